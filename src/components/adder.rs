//! Packed adders and accumulators.

use super::preset::{self, Custom, Preset};
use super::shell::{Bound, shell};
use crate::hardware::Hardware;
use anyhow::Result;
use rust_hdl::prelude::{Bit, Bits, Clock, In, Out, Signal};
use std::marker::PhantomData;

/// `LANES` adders in one DSP, the widest of which has `BITS` bits. Each sum wraps at the width of its own lane.
pub struct PackedAdder<const BITS: usize, const LANES: usize, P = Custom> {
    /// The clock.
    pub clk: Signal<In, Clock>,
    /// New operands enter on every rising edge at which this is high. Nothing moves while it is low.
    pub ce: Signal<In, Bit>,
    /// The first operand of each lane, lowest lane first.
    pub x: [Signal<In, Bits<BITS>>; LANES],
    /// The second operand of each lane.
    pub y: [Signal<In, Bits<BITS>>; LANES],
    /// The sums.
    pub s: [Signal<Out, Bits<BITS>>; LANES],
    bound: Bound,
    preset: PhantomData<P>,
}

/// `LANES` accumulators in one DSP, the widest of which has `BITS` bits. Each wraps at the width of its own lane.
pub struct PackedAccumulator<const BITS: usize, const LANES: usize, P = Custom> {
    /// The clock.
    pub clk: Signal<In, Clock>,
    /// New operands enter on every rising edge at which this is high. Nothing moves while it is low.
    pub ce: Signal<In, Bit>,
    /// What each lane adds, lowest lane first.
    pub x: [Signal<In, Bits<BITS>>; LANES],
    /// Whether this `x` starts new sums.
    pub clear: Signal<In, Bit>,
    /// The sums.
    pub s: [Signal<Out, Bits<BITS>>; LANES],
    bound: Bound,
    preset: PhantomData<P>,
}

/// What both kinds have beside their signals.
macro_rules! adder {
    ($component:ident $fields:tt) => {
        shell!([const BITS: usize, const LANES: usize, P] $component<BITS, LANES, P> $fields preset);

        impl<const BITS: usize, const LANES: usize> $component<BITS, LANES> {
            /// The component of a `kind = "adder"` design. A wrong count or width is an error.
            pub fn new(hardware: &Hardware) -> Result<Self> {
                Self::around(hardware.circuit())
            }
        }

        impl<const BITS: usize, const LANES: usize, P: Preset> $component<BITS, LANES, P> {
            /// The rising edges with `ce` high from operands to sums.
            pub const LATENCY: usize = P::LATENCY;
        }

        impl<const BITS: usize, const LANES: usize, P: Preset> Default for $component<BITS, LANES, P> {
            fn default() -> Self {
                preset::component::<P, _>(Self::around)
            }
        }
    };
}

adder!(PackedAdder { clk, ce, x, y, s });
adder!(PackedAccumulator { clk, ce, x, clear, s });
