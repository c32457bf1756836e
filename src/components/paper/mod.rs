//! The paper's blocks, written in rust-hdl around [`Dsp48e2`](super::Dsp48e2).
//!
//! The paper is "DSP-Packing: Squeezing Low-precision Arithmetic into FPGA DSP Blocks", by Sommer, Özkan, Keszocze and
//! Teich. Sections, equations and figures are cited by its numbers.
//!
//! | Block | In the paper | Presets |
//! | --- | --- | --- |
//! | [`Uncorrected`] | INT-N, Sec. IV; with δ < 0 Overpacking, Sec. VI | `int4-none`, `int-n`, `overpacking-2` |
//! | [`FullCorrection`] | Sec. V-A, Fig. 3 | `int4-full` |
//! | [`ApproximateCorrection`] | Sec. V-B, Fig. 4 | `int4-approx` |
//! | [`MrOverpacking`] | Sec. VI-B, Fig. 6 | `mr-2`, `mr-six-s4` |
//! | [`Exact`], [`ExactBySigns`] | Beyond it | `int4`, `int6`; `six-int4` |
//! | [`AdditionPacking`] | Sec. VII, Figs. 7 and 8 | `add-5x9-none`, `add-5x9-guarded`, `add-5x9` |
//!
//! A multiplier's parameters are `<A, NA, W, NW, R, NR>`: `NA` unsigned activations of `A` bits, `NW` signed weights
//! of `W` bits, and `NR = NA * NW` results of `R = A + W` bits. Its `new` takes the paper's `a_off` and `w_off`.
//!
//! ```
//! use dsp_packing::components::paper::MrOverpacking;
//!
//! // Fig. 6: two u4 by two s4, with δ = -2.
//! assert!(MrOverpacking::<4, 2, 4, 2, 8, 4>::new([0, 6], [0, 12]).is_ok());
//! ```

// Rules for `#[hdl_gen]`, which prints an expression's text and not its value:
//
// - A const generic prints only as a width or as a loop's bound. So an offset is a `Constant`, and an index that needs
//   `NA` takes it from a loop of one turn: `for na in NA..(NA + 1)`.
// - `bit_cast` cannot take an indexed signal, so that is copied into a local signal first.
// - rust-hdl simulates shifts, and all operations on more than 32 bits, slowly. `replace_bit` is fast.
// - Signed arithmetic differs between Rust and Verilog, so all arithmetic is on `Bits`.
// - A port is assigned once. A second assignment is a glitch, with which two `always` blocks can wake each other for ever.

/// Declares a multiplier: the ports that all have, the DSP that computes Eq. (4), and these further fields.
macro_rules! multiplier {
    ($(#[$meta:meta])* $name:ident { $($(#[$field_meta:meta])* $field:ident: $type:ty,)* }) => {
        $(#[$meta])*
        #[derive(LogicBlock)]
        pub struct $name<
            const A: usize,
            const NA: usize,
            const W: usize,
            const NW: usize,
            const R: usize,
            const NR: usize,
            P = $crate::components::Custom,
        > {
            /// The clock.
            pub clk: Signal<In, Clock>,
            /// New operands enter on every rising edge at which this is high. Nothing moves while it is low.
            pub ce: Signal<In, Bit>,
            /// The activations.
            pub a: [Signal<In, Bits<A>>; NA],
            /// The weights.
            pub w: [Signal<In, Signed<W>>; NW],
            /// The outer product, Eq. (2): `r[j * NA + i]` is `a[i] * w[j]`.
            pub r: [Signal<Out, Signed<R>>; NR],
            product: PackedProduct<A, NA, W, NW, R, NR>,
            $($(#[$field_meta])* $field: $type,)*
            _preset: std::marker::PhantomData<P>,
        }

        impl<const A: usize, const NA: usize, const W: usize, const NW: usize, const R: usize, const NR: usize, P>
            $name<A, NA, W, NW, R, NR, P>
        {
            /// The rising edges with `ce` high from operands to results.
            pub const LATENCY: usize = 4;

            /// The multiplier with its operands at these offsets. A layout that it cannot have is an error.
            pub fn new(a_off: [usize; NA], w_off: [usize; NW]) -> anyhow::Result<Self> {
                Self::configured(&Configuration::new::<A, W, R, NR>(&a_off, &w_off)?)
            }

            /// The block around `product`, with no signal driven yet.
            fn around(product: PackedProduct<A, NA, W, NW, R, NR>, $($field: $type),*) -> Self {
                Self {
                    clk: Signal::default(),
                    ce: Signal::default(),
                    a: super::signals(),
                    w: super::signals(),
                    r: super::signals(),
                    product,
                    $($field,)*
                    _preset: std::marker::PhantomData,
                }
            }
        }
    };
}

mod adder;
mod configuration;
mod dsp;
mod exact;
mod int_n;
mod overpacking;
mod product;

pub use adder::AdditionPacking;
pub use exact::{Exact, ExactBySigns};
pub use int_n::{ApproximateCorrection, FullCorrection, Uncorrected};
pub use overpacking::MrOverpacking;

use rust_hdl::prelude::{Bits, Constant, Direction, Signal, Synth, ToBits};

/// The number of a bit. In Verilog it is a `localparam`.
type Offset = Constant<Bits<6>>;

/// As many bits as ports C and P have.
type Word = Bits<48>;

fn offset(bit: usize) -> Offset {
    Constant::new(bit.to_bits())
}

fn offsets<const N: usize>(bits: &[usize]) -> [Offset; N] {
    std::array::from_fn(|k| offset(bits[k]))
}

fn constant<const N: usize>(value: u64) -> Constant<Bits<N>> {
    Constant::new(value.into())
}

/// `count` ones, from bit `lowest` up.
fn ones(count: usize, lowest: usize) -> u64 {
    ((1 << count) - 1) << lowest
}

fn signals<D: Direction, T: Synth, const N: usize>() -> [Signal<D, T>; N] {
    std::array::from_fn(|_| Signal::default())
}
