//! Packed multipliers.

use super::Preset;

/// Each row is a name, the types, the offsets of `a` and of `w`, further keys, and a summary.
macro_rules! presets {
    ($($name:literal: $a:literal x $w:literal at $a_at:literal, $w_at:literal $(, $key:ident = $value:literal)*; $summary:literal)*) => {
        &[$(Preset::toml($name, $summary, concat!(
            "kind = 'multiplier'\na = '", $a, "'\nw = '", $w, "'\na_offsets = [", $a_at, "]\nw_offsets = [", $w_at, "]\n",
            $(stringify!($key), " = '", $value, "'\n"),*
        ))),*]
    };
}

pub(super) const PRESETS: &[Preset] = presets! {
    "int4": "u4" x "s4" at "0, 11", "0, 22";
        "Two u4 by two s4 in Xilinx's INT4 layout, exact with no fabric"
    "int8": "u8" x "s8" at "0", "0, 18";
        "One u8 by two s8 in Xilinx's INT8 layout, exact with no fabric"
    "int8-signed": "s8" x "s8" at "0", "0, 18";
        "One s8 by two s8 in Xilinx's INT8 layout, exact with no fabric"
    "double-mac": "u8" x "s8" at "0", "0, 17";
        "Lee et al.'s Double MAC: one u8 by two s8 with one guard bit, exact with no fabric"
    "huang": "u5" x "s4" at "0, 11", "0, 11", product = "polynomial";
        "Huang et al.: two u5 by two s4 as a polynomial product, exact"
    "six-int4": "u4" x "s4" at "0, 7, 14", "0, 21";
        "Three u4 by two s4: six exact products"
    "int6": "u6" x "s6" at "0, 10", "0, 20";
        "Two u6 by two s6: four exact products"
    "fir3": "u4" x "s4" at "0, 11", "0, 11, 22", product = "polynomial";
        "Two u4 pixels by three s4 taps as a polynomial product, exact"
    "int4-none": "u4" x "s4" at "0, 11", "0, 22", correction = "none";
        "Approximate: Xilinx's INT4 as published"
    "int4-full": "u4" x "s4" at "0, 11", "0, 22", correction = "full";
        "INT4 with the paper's full correction, which rounds after extraction"
    "int4-approx": "u4" x "s4" at "0, 11", "0, 22", correction = "approx";
        "Approximate: INT4 with the weights' signs added through C"
    "int8-none": "u8" x "s8" at "0", "0, 18", correction = "none";
        "Approximate: Xilinx's INT8 as published"
    "overpacking-1": "u4" x "s4" at "0, 7", "0, 14", correction = "none";
        "Approximate: Overpacking with δ = -1"
    "overpacking-2": "u4" x "s4" at "0, 6", "0, 12", correction = "none";
        "Approximate: Overpacking with δ = -2"
    "overpacking-3": "u4" x "s4" at "0, 5", "0, 10", correction = "none";
        "Approximate: Overpacking with δ = -3"
    "mr-1": "u4" x "s4" at "0, 7", "0, 14", correction = "mr";
        "Approximate: MR-Overpacking with δ = -1"
    "mr-2": "u4" x "s4" at "0, 6", "0, 12", correction = "mr";
        "Approximate: MR-Overpacking with δ = -2"
    "mr-3": "u4" x "s4" at "0, 5", "0, 10", correction = "mr";
        "Approximate: MR-Overpacking with δ = -3"
    "mr-4": "u4" x "s4" at "0, 4", "0, 8", correction = "mr";
        "Approximate: MR-Overpacking with δ = -4"
    "int-n": "u4" x "s3" at "0, 7, 14", "0, 21", correction = "none";
        "Approximate: the paper's INT-N example, three u4 by two s3"
    "mr-six-s4": "u4" x "s4" at "0, 7, 14", "0, 21", correction = "mr";
        "Approximate: the paper's six 4-bit products, MR-Overpacking with δ = -1"
    "mr-six-s5": "u4" x "s5" at "0, 7, 14", "0, 21", correction = "mr";
        "Approximate: the paper's densest layout, three u4 by two s5, MR-Overpacking with δ = -2"
    "mr-6bit": "u6" x "s6" at "0, 10", "0, 20", correction = "mr";
        "Approximate: the paper's four 6-bit products, MR-Overpacking with δ = -2"
};
