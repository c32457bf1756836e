//! The key `boundaries` of a conv layer: a file that says what the layer's codes stand for.

use super::{Keys, Writer, text};
use crate::model::network::{Boundaries, Boundary, Shape};
use crate::model::{ConvSpec, Tensor};
use anyhow::{Context, Result, anyhow};

const KEY: &str = "boundaries";
/// Enough for a scale and an offset in each of a million channels.
const MAX_BYTES: u64 = 1 << 26;

pub(super) fn read(keys: &Keys, spec: &ConvSpec) -> Result<Option<Boundaries>> {
    keys.with(KEY, |value| {
        spec.validate()?;
        let table = text::read_table(&keys.folder.join(keys.path(value)?), MAX_BYTES)?;
        let boundaries: Boundaries =
            table.try_into().map_err(|error: toml::de::Error| anyhow!("{}", error.message()))?;
        check(&boundaries.input, spec.conv().inputs()).context("input")?;
        check(&boundaries.output, spec.conv().outputs()).context("output")?;
        if let Some(model_input) = &boundaries.model_input {
            check(model_input, spec.conv().inputs()).context("model_input")?;
        }
        Ok(boundaries)
    })
}

/// Only the channels must be the layer's, since a layer may be given another frame than its model's.
fn check(boundary: &Boundary, channels: usize) -> Result<()> {
    let pixels = Tensor::count(&boundary.layout.shape)? / channels;
    boundary.validate(Shape::new(1, pixels, channels))
}

pub(super) fn write(boundaries: &Boundaries, out: &mut Writer) -> Result<()> {
    out.attach(KEY, "boundaries.toml", toml::to_string(boundaries)?.into())
}
