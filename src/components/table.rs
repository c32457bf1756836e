//! A component for each preset of the multipliers and adders.

use super::adder::{PackedAccumulator, PackedAdder};
use super::multiplier::PackedMultiplier;
use super::paper::{
    AdditionPacking, ApproximateCorrection, Exact, ExactBySigns, FullCorrection, MrOverpacking, Uncorrected,
};
use crate::handoff::hand_off_block;
use crate::model::Carries;
use anyhow::Result;
use rust_hdl::prelude::{Bit, Bits, PinConstraint, Signed};
use std::path::Path;

/// Each row has a component's name, its preset's name, and the component's type without the preset.
/// A block in rust-hdl also has the arguments of its `new`, and a shell its latency.
macro_rules! presets {
    (
        rust_hdl { $($block:ident = $block_name:literal: $scheme:ident[$($sizes:tt)*] $arguments:tt;)* }
        shells { $($shell:ident = $shell_name:literal, latency $latency:literal: $kind:ident[$($types:tt)*];)* }
    ) => {
        /// The names of the presets that have a component.
        pub const PRESETS: &[&str] = &[$($block_name,)* $($shell_name),*];

        /// The names of the presets whose component is one of the [paper's blocks](super::paper), written in rust-hdl.
        pub const RUST_HDL_PRESETS: &[&str] = &[$($block_name),*];

        /// A [`Preset`](super::Preset) for each component of the same name.
        pub mod presets {
            $(marker!($block, $block_name, super::$block::LATENCY);)*
            $(marker!($shell, $shell_name, $latency);)*
        }

        $(
            #[doc = concat!("The preset `", $block_name, "`, written in rust-hdl.")]
            pub type $block = $scheme<$($sizes)*, presets::$block>;

            impl Default for $block {
                fn default() -> Self {
                    Self::new $arguments.expect("a preset's layout suits its block")
                }
            }
        )*

        $(
            #[doc = concat!("The preset `", $shell_name, "`, with a latency of ", $latency, ".")]
            pub type $shell = $kind<$($types)*, presets::$shell>;
        )*

        /// Hands off the component of the preset `name` with this `period` on its clock, if it is written in rust-hdl.
        pub(super) fn hand_off_by_name(name: &str, period: PinConstraint, folder: &Path) -> Option<Result<Vec<String>>> {
            match name {
                $($block_name => {
                    let mut block = $block::default();
                    block.clk.add_constraint(period);
                    Some(hand_off_block(&mut block, name, $block::LATENCY, folder))
                })*
                _ => None,
            }
        }
    };
}

/// The type that stands for one preset.
macro_rules! marker {
    ($component:ident, $name:literal, $latency:expr) => {
        #[doc = concat!("`", $name, "`")]
        pub enum $component {}

        impl crate::components::preset::Preset for $component {
            const NAME: &'static str = $name;
            const LATENCY: usize = $latency;
        }
    };
}

presets! {
    rust_hdl {
        Int4 = "int4": Exact[4, 2, 4, 2, 8, 4]([0, 11], [0, 22]);
        Int8 = "int8": Exact[8, 1, 8, 2, 16, 2]([0], [0, 18]);
        DoubleMac = "double-mac": Exact[8, 1, 8, 2, 16, 2]([0], [0, 17]);
        SixInt4 = "six-int4": ExactBySigns[4, 3, 4, 2, 8, 6]([0, 7, 14], [0, 21]);
        Int6 = "int6": Exact[6, 2, 6, 2, 12, 4]([0, 10], [0, 20]);
        Int4None = "int4-none": Uncorrected[4, 2, 4, 2, 8, 4]([0, 11], [0, 22]);
        Int4Full = "int4-full": FullCorrection[4, 2, 4, 2, 8, 4]([0, 11], [0, 22]);
        Int4Approx = "int4-approx": ApproximateCorrection[4, 2, 4, 2, 8, 4]([0, 11], [0, 22]);
        Int8None = "int8-none": Uncorrected[8, 1, 8, 2, 16, 2]([0], [0, 18]);
        Overpacking1 = "overpacking-1": Uncorrected[4, 2, 4, 2, 8, 4]([0, 7], [0, 14]);
        Overpacking2 = "overpacking-2": Uncorrected[4, 2, 4, 2, 8, 4]([0, 6], [0, 12]);
        Overpacking3 = "overpacking-3": Uncorrected[4, 2, 4, 2, 8, 4]([0, 5], [0, 10]);
        Mr1 = "mr-1": MrOverpacking[4, 2, 4, 2, 8, 4]([0, 7], [0, 14]);
        Mr2 = "mr-2": MrOverpacking[4, 2, 4, 2, 8, 4]([0, 6], [0, 12]);
        Mr3 = "mr-3": MrOverpacking[4, 2, 4, 2, 8, 4]([0, 5], [0, 10]);
        Mr4 = "mr-4": MrOverpacking[4, 2, 4, 2, 8, 4]([0, 4], [0, 8]);
        IntN = "int-n": Uncorrected[4, 3, 3, 2, 7, 6]([0, 7, 14], [0, 21]);
        MrSixS4 = "mr-six-s4": MrOverpacking[4, 3, 4, 2, 8, 6]([0, 7, 14], [0, 21]);
        MrSixS5 = "mr-six-s5": MrOverpacking[4, 3, 5, 2, 9, 6]([0, 7, 14], [0, 21]);
        Mr6bit = "mr-6bit": MrOverpacking[6, 2, 6, 2, 12, 4]([0, 10], [0, 20]);
        Add5x9 = "add-5x9": AdditionPacking[9, 5]([9; 5], &[1, 1, 1, 0], Carries::Exact);
        Add5x9None = "add-5x9-none": AdditionPacking[9, 5]([9; 5], &[0; 4], Carries::Cross);
        Add5x9Guarded = "add-5x9-guarded": AdditionPacking[9, 5]([9; 5], &[1, 1, 1, 0], Carries::Cross);
        Add48 = "add-48": AdditionPacking[10, 5]([9, 9, 10, 10, 10], &[0; 4], Carries::Exact);
        Add48None = "add-48-none": AdditionPacking[10, 5]([9, 9, 10, 10, 10], &[0; 4], Carries::Cross);
        Add6x7 = "add-6x7": AdditionPacking[7, 6]([7; 6], &[1; 5], Carries::Exact);
    }
    shells {
        Int8Signed = "int8-signed", latency 4: PackedMultiplier[Signed<8>, 1, Signed<8>, 2, Signed<16>, 2];
        Huang = "huang", latency 4: PackedMultiplier[Bits<5>, 2, Signed<4>, 2, Signed<10>, 3];
        Fir3 = "fir3", latency 4: PackedMultiplier[Bits<4>, 2, Signed<4>, 3, Signed<9>, 4];
        Add4x12 = "add-4x12", latency 2: PackedAdder[12, 4];
        Acc4x12 = "acc-4x12", latency 2: PackedAccumulator[12, 4];
        Acc5x9 = "acc-5x9", latency 2: PackedAccumulator[9, 5];
        Constants2 = "constants-2", latency 3: PackedMultiplier[Signed<16>, 1, Bit, 0, Signed<26>, 2];
        Constants3 = "constants-3", latency 3: PackedMultiplier[Bits<8>, 1, Bit, 0, Signed<16>, 3];
        HevcDct = "hevc-dct", latency 3: PackedMultiplier[Signed<16>, 1, Bit, 0, Signed<23>, 29];
        Table8 = "table-8", latency 4: PackedMultiplier[Signed<8>, 1, Signed<8>, 3, Signed<16>, 3];
        Table6 = "table-6", latency 4: PackedMultiplier[Signed<6>, 1, Signed<6>, 4, Signed<12>, 4];
        Table4 = "table-4", latency 4: PackedMultiplier[Signed<4>, 1, Signed<4>, 6, Signed<8>, 6];
    }
}

#[cfg(test)]
mod tests {
    use crate::input::presets;
    use crate::model::Spec;

    #[test]
    fn every_multiplier_and_adder_preset_has_a_component() {
        for preset in presets::all() {
            let is_fixed = matches!(preset.design().unwrap().spec, Spec::Multiplier(_) | Spec::Adder(_));
            assert_eq!(super::PRESETS.contains(&preset.name), is_fixed, "{}", preset.name);
        }
    }
}
