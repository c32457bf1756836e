//! Switchable, constant and table multipliers.

use super::Preset;

pub(super) const PRESETS: &[Preset] = &[
    Preset::toml(
        "switchable-2",
        "one DSP that switches between two 8-bit and four 4-bit products",
        r#"kind = "switchable"
           modes = [{ a = ["u8"], w = ["s8", "s8"] }, { a = ["u4", "u4"], w = ["s4", "s4"] }]"#,
    ),
    Preset::toml(
        "switchable-4",
        "one DSP that switches between one 16-bit, two 8-bit, six 4-bit and eight 2-bit products",
        r#"kind = "switchable"
           modes = [{ a = ["s16"], w = ["s16"] },
                    { a = ["u8"], w = ["s8", "s8"] },
                    { a = ["u4", "u4", "u4"], w = ["s4", "s4"] },
                    { a = ["u2", "u2", "u2", "u2"], w = ["s2", "s2"] }]"#,
    ),
    Preset::toml(
        "constants-2",
        "s16 times the constants 36 and 904 in one DSP",
        r#"kind = "multiplier"
           a = ["s16"]
           constants = [36, 904]"#,
    ),
    Preset::toml(
        "constants-3",
        "u8 times the constants 80, -36 and 18 in one DSP",
        r#"kind = "multiplier"
           a = ["u8"]
           constants = [80, -36, 18]"#,
    ),
    Preset::toml(
        "hevc-dct",
        "s16 times the 29 constants of the HEVC DCT",
        r#"kind = "multiplier"
           a = ["s16"]
           constants = [64, 83, 36, 89, 75, 50, 18, 90, 87, 80, 70, 57, 43, 25, 9,
                        88, 85, 82, 78, 73, 67, 61, 54, 46, 38, 31, 22, 13, 4]"#,
    ),
    Preset::toml(
        "table-8",
        "s8 times three s8 weights that a table rounds",
        r#"kind = "multiplier"
           a = ["s8"]
           w = ["s8", "s8", "s8"]
           correction = "table""#,
    ),
    Preset::toml(
        "table-6",
        "s6 times four s6 weights that a table rounds",
        r#"kind = "multiplier"
           a = ["s6"]
           w = ["s6", "s6", "s6", "s6"]
           correction = "table""#,
    ),
    Preset::toml(
        "table-4",
        "s4 times six s4 weights through a table, which holds them all",
        r#"kind = "multiplier"
           a = ["s4"]
           w = ["s4", "s4", "s4", "s4", "s4", "s4"]
           correction = "table""#,
    ),
];
