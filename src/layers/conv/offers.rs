//! The plans that a conv stage offers to its network: those than which no other is better in every way.

use super::datapath::Datapath;
use super::memories::Memories;
use super::plan::DatapathPlan;
use super::search::{Priced, Search};
use crate::model::{Algorithm, ConvSpec};
use crate::target::{Resources, Scarcity, UltraUse};

/// The memories of each folding are chosen at each of these. Only the network knows which comes nearest.
const SCARCITIES: [Scarcity; 7] = [
    Scarcity::USUAL,
    Scarcity::of_block_ram(4.0),
    Scarcity::of_block_ram(0.5),
    Scarcity::WITH_IDLE_ULTRA_RAM,
    Scarcity { block: 4.0, ultra: 1.5, ultra_use: UltraUse::Buffers },
    Scarcity { block: 2.0, ultra: 1.0, ultra_use: UltraUse::BuffersAndWeights },
    Scarcity { block: 4.0, ultra: 4.0, ultra_use: UltraUse::BuffersAndWeights },
];

/// What saving a DSP may cost beyond the DSP itself. Together they are the 110 LUTs of eight 4-bit MACs in fabric.
const SAVED_DSP_LUTS: f64 = 70.0;

/// What all offers of a stage have in common.
pub(super) struct Offering<'a> {
    pub spec: &'a ConvSpec,
    pub sum_bits: u32,
    /// The most DSPs.
    pub budget: usize,
    pub ultra_use: UltraUse,
    /// What the stage takes beside a datapath.
    pub around: &'a dyn Fn(&Datapath) -> Resources,
}

/// A plan that may be offered.
struct Offer<'a> {
    datapath: Datapath<'a>,
    memories: Memories,
    cycles: u64,
    dsps: usize,
    usual_cost: f64,
    /// At each of the [`SCARCITIES`]. It is infinite where the plan asks more of UltraRAM than that one allows.
    costs: [f64; SCARCITIES.len()],
}

impl<'a> Offer<'a> {
    fn new(datapath: Datapath<'a>, memories: Memories, resources: Resources) -> Self {
        let cost = |scarcity: Scarcity| match memories.ultra_use() <= scarcity.ultra_use {
            true => scarcity.cost(resources),
            false => f64::INFINITY,
        };
        Self {
            datapath,
            memories,
            cycles: datapath.cycles(),
            dsps: resources.dsps,
            usual_cost: resources.cost(),
            costs: SCARCITIES.map(cost),
        }
    }

    /// Its cost, with [`SAVED_DSP_LUTS`] more for each DSP.
    fn with_costly_dsps(&self) -> f64 {
        self.usual_cost + SAVED_DSP_LUTS * self.dsps as f64
    }

    /// Whether `other` is no better in any way.
    fn beats(&self, other: &Self) -> bool {
        let is_no_costlier = || self.costs.iter().zip(&other.costs).all(|(own, other)| own <= other);
        self.cycles <= other.cycles && self.dsps <= other.dsps && is_no_costlier()
    }
}

impl Offering<'_> {
    /// A dense scheme multiplies partly in fabric, and a network that is short of DSPs would take it at any price.
    /// So it is offered only where the DSPs that it saves cost no more than [`SAVED_DSP_LUTS`] each.
    pub fn plans(&self, search: &Search) -> Vec<DatapathPlan> {
        let plain = self.priced(search);
        let mut kept = Vec::new();
        self.offers(&plain).for_each(|offer| keep_if_unbeaten(&mut kept, offer));

        let may_be_dense = self.spec.algorithm != Some(Algorithm::Direct);
        let dense_search = may_be_dense.then(|| Search::of_dense_schemes(self.spec).ok()).flatten();
        let dense = dense_search.as_ref().map_or(Vec::new(), |search| self.priced(search));
        let pays = |offer: &Offer| {
            let as_fast = kept.iter().filter(|plain| plain.cycles <= offer.cycles);
            as_fast.map(Offer::with_costly_dsps).reduce(f64::min).is_some_and(|least| offer.with_costly_dsps() <= least)
        };
        let paying: Vec<Offer> = self.offers(&dense).filter(pays).collect();
        paying.into_iter().for_each(|offer| keep_if_unbeaten(&mut kept, offer));
        kept.iter().map(|offer| DatapathPlan::new(&offer.datapath, offer.memories)).collect()
    }

    fn priced<'a>(&self, search: &'a Search) -> Vec<Priced<'a>> {
        let candidates = search.candidates(self.budget, 1);
        candidates.iter().filter_map(|candidate| search.price(self.spec, candidate, self.sum_bits).ok()).collect()
    }

    /// Each folding with each choice of memories that is the cheapest somewhere.
    fn offers<'a>(&'a self, priced: &'a [Priced]) -> impl Iterator<Item = Offer<'a>> {
        priced.iter().flat_map(|priced| {
            let datapath = priced.datapath(self.spec, self.sum_bits);
            let logic = priced.logic + (self.around)(&datapath);
            let mut choices: Vec<Memories> = Vec::new();
            for scarcity in SCARCITIES.into_iter().filter(|scarcity| scarcity.ultra_use <= self.ultra_use) {
                let memories = priced.memories.styles(self.spec, scarcity);
                if !choices.contains(&memories) {
                    choices.push(memories);
                }
            }
            let offer = move |memories| Offer::new(datapath, memories, logic + priced.memories.resources(memories));
            choices.into_iter().map(offer)
        })
    }
}

/// Adds `offer` unless one of `kept` beats it, and drops those that it beats.
fn keep_if_unbeaten<'a>(kept: &mut Vec<Offer<'a>>, offer: Offer<'a>) {
    if !kept.iter().rev().any(|other| other.beats(&offer)) {
        kept.retain(|other| !offer.beats(other));
        kept.push(offer);
    }
}
