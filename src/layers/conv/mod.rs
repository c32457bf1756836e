//! The conv layer.

use super::Layer;

pub(crate) fn build(_spec: &crate::model::ConvSpec) -> anyhow::Result<Layer> {
    anyhow::bail!("not built yet")
}
