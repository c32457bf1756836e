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
    Preset::built("snn", "A spiking layer: 64 inputs, 24 leaky neurons, made-up s4 weights, 8 DSPs", snn),
];

fn snn() -> Result<Spec> {
    const NEURONS: usize = 24;
    const INPUTS: usize = 64;
    const STEPS: usize = 16;
    const THRESHOLD: i64 = 20;
    const DSPS: usize = 8;
    /// 2^32 over the golden ratio. The top four bits of its multiples spread evenly over s4.
    const GOLDEN: i32 = 0x9e37_79b9_u32.cast_signed();

    let weight = |index: i32| i64::from((index * index).wrapping_mul(GOLDEN) >> 28);
    let weights = Tensor::new(vec![NEURONS, INPUTS], (0..).map(weight).take(NEURONS * INPUTS).collect())?;
    let mut spec = SnnSpec::new("s4".parse()?, weights, STEPS, THRESHOLD, DSPS);
    spec.leak_shift = Some(3);
    Ok(Spec::Snn(Box::new(spec)))
}
