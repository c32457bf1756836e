//! Packed adders.

use super::Pipeline;

pub(crate) fn build(_spec: &crate::model::AdderSpec) -> anyhow::Result<Pipeline> {
    anyhow::bail!("not built yet")
}
