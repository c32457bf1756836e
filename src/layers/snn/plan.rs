//! Chooses the lanes, and folds the layer onto its budget of slices.

use super::lanes::{Lanes, WORDS};
use super::neurons::LOOP;
use crate::model::{AdderSpec, Prefer, SnnSpec};
use anyhow::{Result, bail};

/// The most neurons that take turns at one update unit: two levels of LUTs choose among them.
const MAX_TURNS: usize = 16;

/// What a slice and an update unit weigh, in LUTs.
const SLICE_COST: usize = 100;
const UNIT_COST: usize = 90;

/// Lanes and a cascade that cost less may be slower than the fastest by one part in this many.
const TOLERANCE: usize = 32;

/// A step works through the neurons group by group, and for each group through the inputs chunk by chunk.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    pub lanes: Lanes,
    /// The cascades that share the same spikes, each with neurons of its own.
    pub columns: usize,
    /// The cascades that share the same neurons, each with inputs of its own.
    pub rows: usize,
    /// The neurons in a group.
    pub group: usize,
    pub groups: usize,
    pub chunks: usize,
}

impl Plan {
    /// The fastest plan, where the streams need `floor` cycles a step.
    pub fn choose(spec: &SnnSpec, floor: usize) -> Result<Self> {
        let floor = floor.max(LOOP);
        let lanes = cheapest(spec, &candidates(spec)?, floor, |fastest| fastest + fastest / TOLERANCE).lanes;
        // Folding these lanes afresh gives what a design that names them gets.
        Ok(cheapest(spec, &[lanes], floor, |fastest| fastest))
    }

    /// The fewest cascades that take `chunks` chunks or fewer, in `columns` columns.
    fn new(spec: &SnnSpec, lanes: Lanes, columns: usize, chunks: usize) -> Self {
        let runs = spec.inputs().div_ceil(lanes.inputs());
        let (rows, group) = (runs.div_ceil(chunks), (columns * lanes.count).min(spec.neurons()));
        Self { lanes, columns, rows, group, groups: spec.neurons().div_ceil(group), chunks: runs.div_ceil(rows) }
    }

    /// The inputs in a chunk.
    pub fn chunk(&self) -> usize {
        self.rows * self.lanes.inputs()
    }

    pub fn slices(&self) -> usize {
        self.columns * self.rows * self.lanes.slices
    }

    /// The cycles in which a step adds weights.
    pub fn busy(&self) -> usize {
        self.groups * self.chunks
    }

    /// The cycles from one step to the next.
    pub fn period(&self) -> usize {
        self.busy().max(LOOP)
    }

    /// The update units that finish one group while the next is summed.
    pub fn units(&self) -> usize {
        self.group.div_ceil(self.chunks.min(MAX_TURNS))
    }

    /// The neurons of a group that each unit updates.
    pub fn turns(&self) -> usize {
        self.group.div_ceil(self.units())
    }

    /// Roughly the LUTs, with the slices at their weight.
    fn cost(&self) -> usize {
        let adders = self.group * self.rows * (self.lanes.range.bits() as usize + 1);
        let repacker = |bits: usize| bits * (2 + 5usize.saturating_sub(bits.trailing_zeros() as usize) / 2);
        adders + repacker(self.chunk()) + repacker(self.group) + UNIT_COST * self.units() + SLICE_COST * self.slices()
    }
}

/// The lanes and cascades that the spec allows.
fn candidates(spec: &SnnSpec) -> Result<Vec<Lanes>> {
    let longest = SnnSpec::MAX_CASCADE.min(spec.dsps).min(spec.inputs().div_ceil(WORDS));
    let (shortest, longest) = spec.cascade.map_or((1, longest), |slices| (slices, slices));
    // Lanes with room for only one slice's sum leave half of all additions to the fabric.
    let thrifty = spec.prefer == Prefer::Fabric && spec.cascade.is_none();
    let most = if thrifty { Lanes::densest(spec, 2).count.max(1) } else { usize::MAX };
    let counts = spec.lanes.map_or(1..=most.min(spec.neurons()), |count| count..=count);
    let mut all = Vec::new();
    for slices in shortest..=longest {
        let densest = Lanes::densest(spec, slices);
        all.extend(counts.clone().take_while(|&count| count <= densest.count).map(|count| densest.with(count)));
        if all.is_empty() {
            let (count, bits, inputs) = (*counts.start(), densest.range.bits(), densest.inputs());
            let keys = [spec.lanes.map(|n| format!("lanes = {n}")), spec.cascade.map(|n| format!("cascade = {n}"))];
            let keys: Vec<String> =
                [format!("w = \"{}\"", spec.w)].into_iter().chain(keys.into_iter().flatten()).collect();
            bail!(
                "{}: a sum of {inputs} weights needs a lane of {bits} bits, and {count} × {bits} is past the {} bits of the slice's adder",
                keys.join(", "),
                AdderSpec::BITS
            );
        }
    }
    Ok(all)
}

/// The cheapest plan whose step takes at most `limit(the fastest step)` cycles.
fn cheapest(spec: &SnnSpec, candidates: &[Lanes], floor: usize, limit: impl Fn(usize) -> usize) -> Plan {
    let fastest = || {
        candidates.iter().flat_map(|&lanes| {
            let (cascades, runs) = (spec.dsps / lanes.slices, spec.inputs().div_ceil(lanes.inputs()));
            let columns = 1..=cascades.min(spec.neurons().div_ceil(lanes.count));
            columns.map(move |columns| Plan::new(spec, lanes, columns, runs.div_ceil(cascades / columns)))
        })
    };
    let limit = limit(fastest().map(|plan| plan.busy()).min().unwrap_or(0).max(floor));
    fastest()
        .filter(|plan| plan.busy() <= limit)
        .flat_map(|plan| [plan, Plan::new(spec, plan.lanes, plan.columns, limit / plan.groups)])
        .min_by_key(|plan| (plan.cost(), plan.busy()))
        .expect("a budget holds one cascade, and the fastest plan is within its own limit")
}
