//! Packed multipliers.

use super::Pipeline;

pub(crate) fn build(_spec: &crate::model::MultiplierSpec) -> anyhow::Result<Pipeline> {
    anyhow::bail!("not built yet")
}
