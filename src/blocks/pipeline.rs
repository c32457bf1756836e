//! What every kind of block gives.

use crate::hdl::Circuit;
use crate::model::{Range, Spec};
use crate::packing::{Diagram, Statistics};
use anyhow::Result;

/// A block with the ports `clk`, `ce`, its operands and its results. New operands enter on every rising
/// edge with `ce` high, and nothing moves while it is low.
pub(crate) struct Pipeline {
    pub circuit: Circuit,
    /// The spec with every choice written out, which builds this block again.
    pub spec: Spec,
    /// The edges with `ce` high from operands to results. A plain register has 1.
    pub latency: u32,
    /// The input ports after `clk` and `ce`, in their order.
    pub operands: Vec<Operand>,
    pub reference: Reference,
    /// Its bit layouts: one for each mode, or for each DSP that differs.
    pub diagrams: Vec<Diagram>,
    /// Its error over all inputs. `None` for a plain packed multiplier, which is analysed from its packing.
    pub statistics: Option<Box<dyn Fn() -> Result<Statistics> + Send + Sync>>,
}

/// What the output ports must show, in plain integers, given the operands and the outputs an edge earlier.
/// Only an accumulator looks at the earlier outputs, which start at zero.
pub(crate) type Reference = Box<dyn Fn(&[i128], &[i128]) -> Vec<i128> + Send + Sync>;

/// The values that an input port takes.
#[derive(Clone, Debug)]
pub(crate) struct Operand {
    pub range: Range,
    /// The values most likely to break a lane.
    pub corners: Vec<i128>,
    /// If this port starts the sums of a multiplier that accumulates: the most terms in one.
    pub starts_sums_of: Option<usize>,
}

impl Operand {
    pub fn new(range: Range, corners: Vec<i128>) -> Self {
        Self { range, corners, starts_sums_of: None }
    }
}

impl From<Range> for Operand {
    fn from(range: Range) -> Self {
        Self::new(range, range.corners())
    }
}
