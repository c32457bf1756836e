//! The spiking layer.

use super::Layer;

pub(crate) fn build(_spec: &crate::model::SnnSpec) -> anyhow::Result<Layer> {
    anyhow::bail!("not built yet")
}
