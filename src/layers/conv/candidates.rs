//! The plans that the network chooses among: the Pareto front of cycles, DSPs and cost.
//!
//! A plan is a folding with a style for each memory. Its cost depends on how scarce RAM is, which only the network
//! knows. So a plan is dominated only by one that costs no more at each of the [`SCARCITIES`].

use super::datapath::Datapath;
use super::memories::Memories;
use super::node::ConvNode;
use super::pricer::Pricer;
use super::search::{Priced, Search};
use crate::interrupt;
use crate::model::{MAX_DSPS, Prefer};
use crate::target::{Resources, Scarcity, UltraUse};
use std::rc::Rc;

const SCARCITIES: [Scarcity; 8] = [
    Scarcity::USUAL,
    Scarcity::of_block_ram(4.0),
    Scarcity::of_block_ram(0.5),
    Scarcity::WITH_IDLE_ULTRA_RAM,
    Scarcity { block: 4.0, ultra: 1.5, ultra_use: UltraUse::Buffers },
    Scarcity { block: 2.0, ultra: 1.0, ultra_use: UltraUse::BuffersAndWeights },
    Scarcity { block: 4.0, ultra: 4.0, ultra_use: UltraUse::BuffersAndWeights },
    Scarcity { block: 12.0, ultra: 12.0, ultra_use: UltraUse::BuffersAndWeights },
];

/// A dense plan is compared with the plain ones that have at most this many times its DSPs.
const MOST_DSPS_SAVED: usize = 3;

/// What all candidates of a stage have in common.
pub(super) struct Candidates<'a> {
    pub node: &'a ConvNode,
    pub sum_bits: u32,
    /// The most DSPs.
    pub budget: usize,
    pub ultra_use: UltraUse,
    /// What a dense packing may cost for each DSP that it saves, beyond that DSP's own cost.
    pub saved_dsp_luts: f64,
}

struct Candidate<'a> {
    priced: Rc<Priced<'a>>,
    memories: Memories,
    cycles: u64,
    dsps: usize,
    usual_cost: f64,
    /// At each of the [`SCARCITIES`]. It is infinite where the plan asks more of UltraRAM than that one allows.
    costs: [f64; SCARCITIES.len()],
}

impl<'a> Candidate<'a> {
    fn new(priced: &Rc<Priced<'a>>, memories: Memories, of_memories: Resources) -> Self {
        let resources = priced.logic + of_memories;
        let cost = |scarcity: Scarcity| match memories.ultra_use() <= scarcity.ultra_use {
            true => scarcity.cost(resources),
            false => f64::INFINITY,
        };
        Self {
            priced: Rc::clone(priced),
            memories,
            cycles: priced.cycles,
            dsps: resources.dsps,
            usual_cost: resources.cost(),
            costs: SCARCITIES.map(cost),
        }
    }

    fn dominates(&self, other: &Self) -> bool {
        let costs_no_more = || self.costs.iter().zip(&other.costs).all(|(own, other)| own <= other);
        self.cycles <= other.cycles && self.dsps <= other.dsps && costs_no_more()
    }

    /// Whether the DSPs that this plan saves, against the cheapest of `plain` that is as fast, cost it no more than
    /// `saved_dsp_luts` each.
    fn pays_against(&self, plain: &[Self], saved_dsp_luts: f64) -> bool {
        let cost = |candidate: &Self| candidate.usual_cost + saved_dsp_luts * candidate.dsps as f64;
        let rivals =
            plain.iter().filter(|plain| plain.cycles <= self.cycles && plain.dsps <= MOST_DSPS_SAVED * self.dsps);
        rivals.map(cost).reduce(f64::min).is_some_and(|least| cost(self) <= least)
    }
}

impl Candidates<'_> {
    /// A dense packing multiplies partly in fabric, and a planner that is short of DSPs would take it at any price.
    /// So it is admitted where the node prefers DSPs, and else only where it [pays](Candidate::pays_against).
    ///
    /// Whether a plan is admitted does not depend on the budget, as long as it fits.
    pub fn pareto_front<T>(&self, search: &Search, describe: impl Fn(&Datapath, Memories) -> T) -> Vec<T> {
        let prefers_dsps = self.node.options.prefer == Some(Prefer::Dsp);
        let dense_search = (prefers_dsps || !self.node.is_direct()).then(|| Search::dense(self.node)).flatten();
        let dense: Vec<Candidate> = dense_search.iter().flat_map(|search| self.all(search, self.budget)).collect();
        let needs_rivals = !dense.is_empty() && !prefers_dsps;
        let plain_budget = if needs_rivals { self.budget.saturating_mul(MOST_DSPS_SAVED) } else { self.budget };

        let mut front = Vec::new();
        self.all(search, plain_budget.min(MAX_DSPS)).for_each(|candidate| add_to_front(&mut front, candidate));
        let is_admitted = |candidate: &Candidate| prefers_dsps || candidate.pays_against(&front, self.saved_dsp_luts);
        let admitted: Vec<Candidate> = dense.into_iter().filter(is_admitted).collect();
        front.retain(|candidate| candidate.dsps <= self.budget);
        admitted.into_iter().for_each(|candidate| add_to_front(&mut front, candidate));
        front.iter().map(|own| describe(&own.priced.datapath(self.node, self.sum_bits), own.memories)).collect()
    }

    /// Each folding within `budget`, with each choice of memories that is the cheapest at some scarcity.
    fn all<'a>(&'a self, search: &'a Search, budget: usize) -> impl Iterator<Item = Candidate<'a>> {
        interrupt::checkpoint();
        let scarcities: Vec<Scarcity> =
            SCARCITIES.into_iter().filter(|scarcity| scarcity.ultra_use <= self.ultra_use).collect();
        let pricer = Pricer::new(self.node);
        search.foldings(budget).into_iter().flat_map(move |folding| {
            let priced = search.price(&pricer, &folding, self.sum_bits).ok().map(Rc::new);
            let choices = priced.as_ref().map_or(Vec::new(), |priced| pricer.styles(&priced.memories, &scarcities));
            choices
                .into_iter()
                .filter_map(move |(memories, taken)| Some(Candidate::new(priced.as_ref()?, memories, taken)))
        })
    }
}

/// Adds `candidate` unless one of `front` dominates it, and drops those that it dominates.
fn add_to_front<'a>(front: &mut Vec<Candidate<'a>>, candidate: Candidate<'a>) {
    if !front.iter().rev().any(|other| other.dominates(&candidate)) {
        front.retain(|other| !candidate.dominates(other));
        front.push(candidate);
    }
}
