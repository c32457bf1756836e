//! The least hardware for a given initiation interval: one candidate for each stage, chosen together with the links.
//!
//! ```text
//! minimise     the cost of all stages, links and streams
//! subject to   each of them takes at most `cycles` for a frame
//!              the stages have at most `budget` DSPs in all
//! ```
//!
//! The method is Lagrangian relaxation over a dynamic program on a tree:
//!
//! 1. This file drops the candidates that are too slow, and charges the network's inputs and outputs for their streams.
//! 2. [`tree`] is the dynamic program. It finds the cheapest candidates, but knows no budget.
//! 3. [`budget`] relaxes the budget into a price for each DSP, and searches for that price.

mod budget;
mod tree;

use super::candidates::{self, Candidate};
use super::links::{Link, Links};
use super::stages::Offer;
use super::streams;
use crate::layers::stage::FlowFormat;
use crate::model::network::NodeId;
use crate::model::{NetworkSpec, Side};
use crate::stream::Words;
use crate::target::{Resources, Scarcity};
use anyhow::Result;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::collections::hash_map::Entry;
use tree::{Repacking, Repackings, Tree};

/// An offer for each stage.
#[derive(Clone)]
pub(super) struct Choice {
    /// For each node, the number of its offer. A node without a stage has none.
    pub offers: Vec<Option<usize>>,
    /// The flow in which each input of the network enters.
    pub inputs: Vec<FlowFormat>,
    /// The most cycles that a stage, a link or a stream may take.
    pub cycles: u64,
    /// The cycles that the slowest stage does take.
    pub slowest_stage: u64,
    /// Of the stages, without their links.
    pub resources: Resources,
}

/// Solves the problem for one network, at one initiation interval after another.
pub(super) struct Chooser<'a> {
    spec: &'a NetworkSpec,
    links: &'a Links,
    offers: &'a [Vec<Offer>],
    budget: usize,
    scarcity: Scarcity,
    repackings: Repackings,
}

impl<'a> Chooser<'a> {
    pub fn new(
        spec: &'a NetworkSpec,
        links: &'a Links,
        offers: &'a [Vec<Offer>],
        budget: usize,
        scarcity: Scarcity,
    ) -> Self {
        Self { spec, links, offers, budget, scarcity, repackings: Repackings::default() }
    }

    pub fn budget(&self) -> usize {
        self.budget
    }

    pub fn set_budget(&mut self, budget: usize) {
        self.budget = budget;
    }

    pub fn set_scarcity(&mut self, scarcity: Scarcity) {
        self.scarcity = scarcity;
    }

    /// The cheapest choice in which nothing takes more than `cycles`, if the budget allows one.
    pub fn within(&mut self, cycles: u64) -> Result<Option<Choice>> {
        let Some(candidates) = self.candidates(cycles)? else { return Ok(None) };
        let budget = self.budget;
        let solution = budget::solve(&mut self.tree(&candidates, cycles), budget);
        Ok(solution.map(|solution| self.choice(&candidates, &solution.picks, cycles)))
    }

    /// The least budget for which there is such a choice, if any is enough.
    pub fn fewest_dsps(&mut self, cycles: u64) -> Result<Option<usize>> {
        let Some(candidates) = self.candidates(cycles)? else { return Ok(None) };
        Ok(budget::fewest_dsps(&mut self.tree(&candidates, cycles)))
    }

    fn tree<'b>(&'b mut self, candidates: &'b [Vec<Candidate<'b>>], max_cycles: u64) -> Tree<'b> {
        Tree { links: self.links, candidates, max_cycles, repackings: &mut self.repackings }
    }

    /// The candidates of every stage and input, with the cost of their streams, unless a stage has none.
    fn candidates(&self, cycles: u64) -> Result<Option<Vec<Vec<Candidate<'a>>>>> {
        let Some(mut candidates) = self.fast_enough(cycles) else { return Ok(None) };
        let Links { entries, exits, .. } = self.links;
        for &entry in entries {
            candidates[entry] = self.input_candidates(entry, &candidates);
        }
        for &end in entries.iter().chain(exits).collect::<BTreeSet<_>>() {
            self.charge_for_streams(end, &mut candidates[end], cycles)?;
        }
        Ok(Some(candidates))
    }

    /// Each node's candidates that take at most `cycles`, unless a stage has none.
    fn fast_enough(&self, cycles: u64) -> Option<Vec<Vec<Candidate<'a>>>> {
        let of_node = |offers: &'a Vec<Offer>| {
            let candidates = candidates::keeping_rate(offers, cycles, self.scarcity);
            (offers.is_empty() || !candidates.is_empty()).then_some(candidates)
        };
        self.offers.iter().map(of_node).collect()
    }

    /// The flows that the input `entry` could enter in. Among them is each flow that a candidate of its consumers takes.
    fn input_candidates(&self, entry: NodeId, candidates: &[Vec<Candidate>]) -> Vec<Candidate<'static>> {
        let of_link = |&number: &usize| {
            let Link { consumer, input, .. } = self.links.all()[number];
            candidates[consumer].iter().map(move |candidate| candidate.inputs[input].words)
        };
        let taken = self.links.leaving(entry).iter().flat_map(of_link).collect();
        candidates::of_input(self.spec.network.graph.fact(entry), taken)
    }

    /// Adds the cost of the streams at the node `end` to each of that node's candidates.
    fn charge_for_streams(&self, end: NodeId, candidates: &mut [Candidate], cycles: u64) -> Result<()> {
        let mut costs: FxHashMap<Words, f64> = FxHashMap::default();
        for candidate in candidates {
            candidate.cost += match costs.entry(candidate.output.words) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => *new.insert(self.cost_of_streams(end, candidate.output, cycles)?),
            };
        }
        Ok(())
    }

    /// What the streams at the node `end` cost if that node gives `flow`.
    fn cost_of_streams(&self, end: NodeId, flow: FlowFormat, cycles: u64) -> Result<f64> {
        let mut cost = 0.0;
        for (side, nodes) in [(Side::Input, &self.links.entries), (Side::Output, &self.links.exits)] {
            for number in (0..nodes.len()).filter(|&number| nodes[number] == end) {
                let stream = streams::narrowest(self.spec, side, number, flow.words, cycles)?;
                let repacking = Repacking { cycles: stream.cycles(side), cost: stream.repack(side).resources().cost() };
                cost += repacking.cost_within(cycles);
            }
        }
        Ok(cost)
    }

    /// The choice in which each node takes its candidate `picks[node]`.
    fn choice(&self, candidates: &[Vec<Candidate>], picks: &[usize], cycles: u64) -> Choice {
        let picked = || candidates.iter().zip(picks).map(|(of_node, &pick)| of_node.get(pick));
        let offers: Vec<Option<usize>> = picked().map(|candidate| candidate?.offer).collect();
        let stage_cycles = |(all, offer): (&Vec<Offer>, &Option<usize>)| Some(all[(*offer)?].terms.cycles);
        Choice {
            inputs: self.links.entries.iter().map(|&entry| candidates[entry][picks[entry]].output).collect(),
            cycles,
            slowest_stage: self.offers.iter().zip(&offers).filter_map(stage_cycles).max().unwrap_or(0),
            resources: picked().flatten().map(|candidate| candidate.resources).sum(),
            offers,
        }
    }
}
