//! Constant weights.

use super::Pipeline;

pub(crate) fn build(_spec: &crate::model::MultiplierSpec, _constants: &[i64]) -> anyhow::Result<Pipeline> {
    anyhow::bail!("not built yet")
}
