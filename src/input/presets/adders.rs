//! Packed adders, and the spiking layer.

use super::Preset;
use crate::model::{SnnSpec, Spec, Tensor};
use anyhow::Result;

pub(super) const PRESETS: &[Preset] = &[
    Preset::toml(
        "add-5x9",
        "Five exact 9-bit adders",
        r#"kind = "adder"
           widths = [9, 9, 9, 9, 9]"#,
    ),
    Preset::toml(
        "add-5x9-none",
        "The paper's Table III: five 9-bit adders with no guard bit",
        r#"kind = "adder"
           widths = [9, 9, 9, 9, 9]
           guards = [0, 0, 0, 0]
           correction = "none""#,
    ),
    Preset::toml(
        "add-5x9-guarded",
        "Five 9-bit adders with three guard bits: only the top one errs",
        r#"kind = "adder"
           widths = [9, 9, 9, 9, 9]
           guards = [1, 1, 1, 0]
           correction = "none""#,
    ),
    Preset::toml(
        "add-48",
        "Two 9-bit and three 10-bit exact adders, in all 48 bits",
        r#"kind = "adder"
           widths = [9, 9, 10, 10, 10]"#,
    ),
    Preset::toml(
        "add-48-none",
        "The paper's two 9-bit and three 10-bit adders, whose carries cross",
        r#"kind = "adder"
           widths = [9, 9, 10, 10, 10]
           correction = "none""#,
    ),
    Preset::toml(
        "add-4x12",
        "Four exact 12-bit adders, parted by SIMD cuts",
        r#"kind = "adder"
           widths = [12, 12, 12, 12]"#,
    ),
    Preset::toml(
        "add-6x7",
        "Six exact 7-bit adders, parted by guard bits",
        r#"kind = "adder"
           widths = [7, 7, 7, 7, 7, 7]"#,
    ),
    Preset::toml(
        "acc-4x12",
        "Four exact 12-bit accumulators",
        r#"kind = "adder"
           widths = [12, 12, 12, 12]
           accumulate = true"#,
    ),
    Preset::toml(
        "acc-5x9",
        "Five exact 9-bit accumulators",
        r#"kind = "adder"
           widths = [9, 9, 9, 9, 9]
           accumulate = true"#,
    ),
    Preset::built("snn", "A spiking layer: 64 inputs, 24 leaky neurons, made-up s4 weights, 8 slices", snn),
];

fn snn() -> Result<Spec> {
    let (neurons, inputs) = (24, 64);
    // Multiples of the golden ratio spread evenly over the type.
    let weights = (0..neurons * inputs).map(|k: i32| i64::from((k * k).wrapping_mul(0x9e37_79b9_u32 as i32) >> 28));
    let weights = Tensor::new(vec![neurons as usize, inputs as usize], weights.collect())?;
    let spec = SnnSpec::new("s4".parse()?, weights, 16, 20, 8);
    Ok(Spec::Snn(Box::new(SnnSpec { leak_shift: Some(3), ..spec })))
}
