//! How a step's work is laid over the DSPs, and how long each part takes.
//!
//! A step works through the neurons group by group, and for each group through the inputs chunk by chunk. One cycle
//! adds one chunk to one group, in a grid of cascades:
//!
//! ```text
//!                       column 0           column 1
//!                       neurons 0 to 3     neurons 4 to 7     a group of 8
//! row 0   inputs 0, 1   cascade            cascade
//! row 1   inputs 2, 3   cascade            cascade
//!         a chunk of 4
//! ```

use super::lanes::Lanes;
use crate::hdl::AdderTree;
use crate::model::{Adders, Range, SnnSpec};
use crate::stream::{Fifo, Words};

/// The cycles from reading a potential until its successor can be read. No step is shorter.
pub(super) const UPDATE_CYCLES: usize = 5;
/// The cycles from a neuron's sum to its spike.
pub(super) const FIRING_CYCLES: u32 = 3;
/// The most neurons that take turns at one update unit: two levels of LUTs choose among them.
const MAX_TURNS: usize = 16;
/// The cycles from the issue of a chunk to a cascade's lanes, beyond one for each DSP: the memory and P.
const CASCADE_CYCLES: u32 = 2;
/// The cycles from the issue of a chunk to its gated weights, with adders in fabric.
const GATING_CYCLES: u32 = 3;
/// The groups that the output FIFO holds beyond those in the pipeline.
const SPARE_GROUPS: usize = 4;

/// A layer with its lanes and its grid of cascades.
#[derive(Clone, Copy)]
pub(super) struct Folding<'a> {
    pub spec: &'a SnnSpec,
    pub lanes: Lanes,
    /// The cascades that share the same spikes, each with neurons of its own.
    pub columns: usize,
    /// The cascades that share the same neurons, each with inputs of its own.
    pub rows: usize,
}

impl<'a> Folding<'a> {
    /// The fewest rows that take `chunks` chunks or fewer.
    pub fn within(spec: &'a SnnSpec, lanes: Lanes, columns: usize, chunks: usize) -> Self {
        Self { spec, lanes, columns, rows: Self::most_rows(spec, lanes).div_ceil(chunks) }
    }

    /// The columns that take all neurons at once.
    pub fn most_columns(spec: &SnnSpec, lanes: Lanes) -> usize {
        spec.neurons().div_ceil(lanes.count)
    }

    /// The rows that take all inputs at once.
    pub fn most_rows(spec: &SnnSpec, lanes: Lanes) -> usize {
        spec.inputs().div_ceil(lanes.inputs())
    }

    /// The neurons in a group.
    pub fn group(&self) -> usize {
        (self.columns * self.lanes.count).min(self.spec.neurons())
    }

    pub fn groups(&self) -> usize {
        self.spec.neurons().div_ceil(self.group())
    }

    /// The inputs in a chunk.
    pub fn chunk(&self) -> usize {
        self.rows * self.lanes.inputs()
    }

    pub fn chunks(&self) -> usize {
        self.spec.inputs().div_ceil(self.chunk())
    }

    pub fn cascades(&self) -> usize {
        self.columns * self.rows
    }

    pub fn dsps(&self) -> usize {
        self.cascades() * self.lanes.dsps
    }

    /// The cycles in which a step adds weights. Each has a row of the weight memories.
    pub fn busy_cycles(&self) -> usize {
        self.groups() * self.chunks()
    }

    /// The cycles from one step to the next.
    pub fn step_cycles(&self) -> usize {
        self.busy_cycles().max(UPDATE_CYCLES)
    }

    /// The update units that finish one group while the next is summed.
    pub fn update_units(&self) -> usize {
        self.group().div_ceil(self.chunks().min(MAX_TURNS))
    }

    /// The neurons of a group that each update unit serves.
    pub fn turns(&self) -> usize {
        self.group().div_ceil(self.update_units())
    }

    /// The potentials that each update unit keeps.
    pub fn potentials(&self) -> usize {
        self.groups() * self.turns()
    }

    pub fn input_words(&self) -> Words {
        Words { fields: self.chunk(), run: self.spec.inputs() }
    }

    pub fn output_words(&self) -> Words {
        Words { fields: self.group(), run: self.spec.neurons() }
    }

    /// The numbers that one chunk adds to one neuron: a lane of each row, or each gated weight.
    pub fn terms(&self) -> Terms {
        match self.spec.adders {
            Adders::Dsp => {
                Terms { count: self.rows, range: self.lanes.range, latency: self.lanes.dsps as u32 + CASCADE_CYCLES }
            }
            Adders::Fabric => {
                Terms { count: self.chunk().min(self.spec.inputs()), range: self.lanes.weights, latency: GATING_CYCLES }
            }
        }
    }

    /// What the cascades' biases add to a finished sum.
    pub fn bias(&self) -> i128 {
        match self.spec.adders {
            Adders::Dsp => self.lanes.bias * (self.rows * self.chunks()) as i128,
            Adders::Fabric => 0,
        }
    }

    /// The cycles from the issue of a group's last chunk to the group's sums.
    pub fn sums_latency(&self) -> u32 {
        let terms = self.terms();
        let accumulator = u32::from(self.chunks() > 1);
        terms.latency + terms.tree(terms.range.bits()).latency() + accumulator
    }

    /// The FIFO for the groups' spikes. A group reserves its place when its last chunk is issued.
    pub fn fifo(&self) -> Fifo {
        Fifo { latency: self.sums_latency() + FIRING_CYCLES + self.turns() as u32, spare: SPARE_GROUPS }
    }
}

/// The numbers that are added in fabric, for one neuron and one chunk.
#[derive(Clone, Copy)]
pub(super) struct Terms {
    pub count: usize,
    pub range: Range,
    /// The cycles since the chunk was issued.
    pub latency: u32,
}

impl Terms {
    /// The tree that adds them, to a sum of `bits` bits.
    pub fn tree(self, bits: u32) -> AdderTree {
        AdderTree { terms: self.count, bits }
    }
}
