//! Switchable packing.

use super::Pipeline;

pub(crate) fn build(_spec: &crate::model::SwitchableSpec) -> anyhow::Result<Pipeline> {
    anyhow::bail!("not built yet")
}
