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

use super::candidates::{self, Priced};
use super::links::{Link, Links};
use super::stages::Candidate;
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

/// A candidate for each stage.
#[derive(Clone)]
pub(super) struct Choice {
    /// For each node, the number of its candidate. A node without a stage has none.
    pub candidates: Vec<Option<usize>>,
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
    candidates: &'a [Vec<Candidate>],
    budget: usize,
    scarcity: Scarcity,
    repackings: Repackings,
}

impl<'a> Chooser<'a> {
    pub fn new(
        spec: &'a NetworkSpec,
        links: &'a Links,
        candidates: &'a [Vec<Candidate>],
        budget: usize,
        scarcity: Scarcity,
    ) -> Self {
        Self { spec, links, candidates, budget, scarcity, repackings: Repackings::default() }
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
        let Some(priced) = self.priced(cycles)? else { return Ok(None) };
        let budget = self.budget;
        let solution = budget::solve(&mut self.tree(&priced, cycles), budget);
        Ok(solution.map(|solution| self.choice(&priced, &solution.picks, cycles)))
    }

    /// The least budget for which there is such a choice, if any is enough.
    pub fn fewest_dsps(&mut self, cycles: u64) -> Result<Option<usize>> {
        let Some(priced) = self.priced(cycles)? else { return Ok(None) };
        Ok(budget::fewest_dsps(&mut self.tree(&priced, cycles)))
    }

    fn tree<'b>(&'b mut self, priced: &'b [Vec<Priced<'b>>], max_cycles: u64) -> Tree<'b> {
        Tree { links: self.links, candidates: priced, max_cycles, repackings: &mut self.repackings }
    }

    /// The candidates of every stage and input, with the cost of their streams, unless a stage has none.
    fn priced(&self, cycles: u64) -> Result<Option<Vec<Vec<Priced<'a>>>>> {
        let Some(mut priced) = self.fast_enough(cycles) else { return Ok(None) };
        let Links { entries, exits, .. } = self.links;
        for &entry in entries {
            priced[entry] = self.input_candidates(entry, &priced);
        }
        for &end in entries.iter().chain(exits).collect::<BTreeSet<_>>() {
            self.charge_for_streams(end, &mut priced[end], cycles)?;
        }
        Ok(Some(priced))
    }

    /// Each node's candidates that take at most `cycles`, unless a stage has none.
    fn fast_enough(&self, cycles: u64) -> Option<Vec<Vec<Priced<'a>>>> {
        let of_node = |candidates: &'a Vec<Candidate>| {
            let priced = candidates::keeping_rate(candidates, cycles, self.scarcity);
            (candidates.is_empty() || !priced.is_empty()).then_some(priced)
        };
        self.candidates.iter().map(of_node).collect()
    }

    /// The flows that the input `entry` could enter in. Among them is each flow that a candidate of its consumers takes.
    fn input_candidates(&self, entry: NodeId, priced: &[Vec<Priced>]) -> Vec<Priced<'static>> {
        let of_link = |&number: &usize| {
            let Link { consumer, input, .. } = self.links.all()[number];
            priced[consumer].iter().map(move |one| one.inputs[input].words)
        };
        let taken = self.links.leaving(entry).iter().flat_map(of_link).collect();
        candidates::of_input(self.spec.network.graph.fact(entry), taken)
    }

    /// Adds the cost of the streams at the node `end` to each of that node's candidates.
    fn charge_for_streams(&self, end: NodeId, priced: &mut [Priced], cycles: u64) -> Result<()> {
        let mut costs: FxHashMap<Words, f64> = FxHashMap::default();
        for one in priced {
            one.cost += match costs.entry(one.output.words) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => *new.insert(self.cost_of_streams(end, one.output, cycles)?),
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
    fn choice(&self, priced: &[Vec<Priced>], picks: &[usize], cycles: u64) -> Choice {
        let picked = || priced.iter().zip(picks).map(|(of_node, &pick)| of_node.get(pick));
        let candidates: Vec<Option<usize>> = picked().map(|one| one?.candidate).collect();
        let stage_cycles = |(all, candidate): (&Vec<Candidate>, &Option<usize>)| Some(all[(*candidate)?].terms.cycles);
        Choice {
            inputs: self.links.entries.iter().map(|&entry| priced[entry][picks[entry]].output).collect(),
            cycles,
            slowest_stage: self.candidates.iter().zip(&candidates).filter_map(stage_cycles).max().unwrap_or(0),
            resources: picked().flatten().map(|one| one.resources).sum(),
            candidates,
        }
    }
}
