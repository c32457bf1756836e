//! Packed adders.

use super::Preset;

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
];
