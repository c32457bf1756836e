//! Layers.

use super::Preset;
use crate::model::{ConvSpec, Spec, Tensor};
use anyhow::Result;

pub(super) const PRESETS: &[Preset] =
    &[Preset::built("demo", "conv layer: eight picture filters (blur, edges, sharpen, emboss) on 64x96 RGB", demo)];

/// Each filter's 3×3 kernel, and how much of it applies to red, green and blue.
const FILTERS: [([i64; 9], [i64; 3]); 8] = [
    ([1, 2, 1, 2, 4, 2, 1, 2, 1], [1, 1, 1]),     // Gaussian blur
    ([-1, 0, 1, -2, 0, 2, -1, 0, 1], [1, 2, 1]),  // Sobel: vertical edges
    ([-1, -2, -1, 0, 0, 0, 1, 2, 1], [1, 2, 1]),  // Sobel: horizontal edges
    ([1, 1, 1, 1, -8, 1, 1, 1, 1], [1, 1, 1]),    // Laplacian: outlines
    ([0, -1, 0, -1, 5, -1, 0, -1, 0], [1, 1, 1]), // sharpen
    ([-2, -1, 0, -1, 1, 1, 0, 1, 2], [1, 2, 1]),  // emboss
    ([1, 1, 1, 1, 1, 1, 1, 1, 1], [7, -7, 0]),    // red against green
    ([1, 1, 1, 1, 1, 1, 1, 1, 1], [-3, -3, 6]),   // blue against yellow
];

fn demo() -> Result<Spec> {
    let weights =
        FILTERS.iter().flat_map(|(kernel, colours)| colours.map(|gain| kernel.map(|tap| tap * gain))).flatten();
    let weights = Tensor::new(vec![FILTERS.len(), 3, 3, 3], weights.collect())?;
    let spec = ConvSpec::new("u4".parse()?, "s4".parse()?, weights, [64, 96], 24);
    Ok(Spec::Conv(Box::new(ConvSpec { padding: [1; 4], ..spec })))
}
