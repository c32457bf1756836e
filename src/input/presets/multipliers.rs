//! Packed multipliers.

use super::Preset;

pub(super) const PRESETS: &[Preset] = &[Preset::toml(
    "int4",
    "Two u4 by two s4: four exact products in one slice",
    r#"kind = "multiplier"
       a = ["u4", "u4"]
       w = ["s4", "s4"]"#,
)];
