//! The least hardware for a given initiation interval: one candidate for each stage, chosen together with the links.
//!
//! ```text
//! minimise     the cost of all stages, links and streams
//! subject to   each of them takes at most `cycles` for a frame
//!              they keep the budgets of DSPs, LUTs, block RAM and UltraRAM
//! ```
//!
//! The method is Lagrangian relaxation over a dynamic program on a tree:
//!
//! 1. [`front`] drops the candidates that are too slow, or worse than another.
//! 2. This file charges the network's inputs and outputs for their streams, and [`edge`] prices the links.
//! 3. [`tree`] is the dynamic program. It finds the cheapest candidates, but knows no budget.
//! 4. [`budget`] relaxes each budget into a price, and searches for those prices.

mod budget;
mod edge;
mod front;
mod knapsack;
mod tree;

pub(super) use budget::Budgets;

use super::links::{Link, Links};
use super::stages::Candidate;
use super::streams;
use crate::layers::stage::FlowFormat;
use crate::model::network::NodeId;
use crate::model::{NetworkSpec, Side};
use crate::stream::Words;
use crate::target::{Resources, Scarcity};
use anyhow::Result;
use edge::{Repacking, Repackings};
use front::{Fronts, Priced};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::collections::hash_map::Entry;
use tree::{Solution, Tree};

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
    /// Of the repacking on links and at streams.
    pub link_luts: f64,
}

impl Choice {
    /// All but the buffers, which only the schedule tells.
    pub fn taken(&self) -> Resources {
        self.resources + Resources::luts(self.link_luts)
    }
}

/// What a choice is made for. One that cannot fit the fabric comes as near as it can.
#[derive(Clone, Copy)]
pub(super) enum Aim {
    /// The fewest DSPs, whatever fabric that takes.
    FewestDsps,
    /// The fewest DSPs with which the fabric is enough.
    FewestDspsThatFit,
    /// The least cost within all budgets.
    LeastCost,
}

/// Solves the problem for one network, at one initiation interval after another.
pub(super) struct Chooser<'a> {
    spec: &'a NetworkSpec,
    links: &'a Links,
    candidates: &'a [Vec<Candidate>],
    fronts: Vec<Fronts<'a>>,
    repackings: Repackings,
    /// The problem for the cycles that were last asked for.
    latest: Option<(u64, Option<Tree<'a>>)>,
}

impl<'a> Chooser<'a> {
    pub fn new(spec: &'a NetworkSpec, links: &'a Links, candidates: &'a [Vec<Candidate>], scarcity: Scarcity) -> Self {
        let fronts = candidates.iter().map(|own| Fronts::new(own, scarcity)).collect();
        Self { spec, links, candidates, fronts, repackings: Repackings::default(), latest: None }
    }

    /// A choice in which nothing takes more than `cycles`, if there is one within the budget of DSPs.
    pub fn choose(&mut self, cycles: u64, aim: Aim, budgets: Budgets) -> Result<Option<Choice>> {
        if self.latest.as_ref().is_none_or(|latest| latest.0 != cycles) {
            let tree = self.priced(cycles)?.map(|priced| Tree::new(self.links, priced, cycles, &mut self.repackings));
            self.latest = Some((cycles, tree));
        }
        let Some((_, Some(tree))) = &self.latest else { return Ok(None) };
        let solution = match aim {
            Aim::FewestDsps => budget::leanest(tree, budgets),
            Aim::FewestDspsThatFit => budget::leanest_fitting(tree, budgets),
            Aim::LeastCost => budget::cheapest(tree, budgets),
        };
        let within_budget = solution.filter(|solution| solution.taken.dsps <= budgets.most.dsps);
        Ok(within_budget.map(|solution| self.choice(tree, &solution, cycles)))
    }

    /// The candidates of every stage and input, with their streams, unless one has none that is fast enough.
    fn priced(&self, cycles: u64) -> Result<Option<Vec<Vec<Priced<'a>>>>> {
        let fronts: Option<Vec<_>> = self.fronts.iter().map(|fronts| fronts.at(cycles)).collect();
        let Some(mut priced) = fronts else { return Ok(None) };
        let Links { entries, exits, .. } = self.links;
        for &entry in entries {
            priced[entry] = self.input_candidates(entry, &priced);
        }
        for &end in entries.iter().chain(exits).collect::<BTreeSet<_>>() {
            priced[end] = self.with_streams(end, &priced[end], cycles)?;
            if priced[end].is_empty() {
                return Ok(None);
            }
        }
        Ok(Some(priced))
    }

    /// The flows that the input `entry` could enter in: whole pixels, single values, or what a consumer's candidate takes.
    fn input_candidates(&self, entry: NodeId, priced: &[Vec<Priced>]) -> Vec<Priced<'static>> {
        let fact = self.spec.network.graph.fact(entry);
        let channels = fact.shape.channels;
        let of_link = |&number: &usize| {
            let Link { consumer, input, .. } = self.links.all()[number];
            priced[consumer].iter().map(move |one| one.inputs[input].words)
        };
        let mut all: Vec<Words> = self.links.leaving(entry).iter().flat_map(of_link).collect();
        all.extend([channels, 1].map(|fields| Words { fields, run: channels }));
        all.retain(|&words| streams::can_enter(fact.shape, words));
        all.sort_by_key(|words| (words.fields, words.run));
        all.dedup();
        all.into_iter().map(|words| Priced::of_input(FlowFormat { words, ty: fact.ty })).collect()
    }

    /// The candidates of the node `end` whose streams are fast enough, each with what its streams take.
    fn with_streams(&self, end: NodeId, priced: &[Priced<'a>], cycles: u64) -> Result<Vec<Priced<'a>>> {
        let mut known: FxHashMap<Words, Option<Repacking>> = FxHashMap::default();
        let mut kept = Vec::new();
        for one in priced {
            let streams = match known.entry(one.output.words) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => *new.insert(self.streams_at(end, one.output, cycles)?),
            };
            if let Some(Repacking { luts, cost }) = streams {
                kept.push(Priced { taken: one.taken + Resources::luts(luts), cost: one.cost + cost, ..*one });
            }
        }
        Ok(kept)
    }

    /// What the streams at the node `end` take if that node gives `flow`, unless one of them is too slow.
    fn streams_at(&self, end: NodeId, flow: FlowFormat, cycles: u64) -> Result<Option<Repacking>> {
        let mut total = Repacking { luts: 0.0, cost: 0.0 };
        for (side, nodes) in [(Side::Input, &self.links.entries), (Side::Output, &self.links.exits)] {
            for number in (0..nodes.len()).filter(|&number| nodes[number] == end) {
                let stream = streams::narrowest(self.spec, side, number, flow.words, cycles)?;
                if stream.cycles(side) > cycles {
                    return Ok(None);
                }
                let own = Repacking::of(stream.repack(side));
                total.luts += own.luts;
                total.cost += own.cost;
            }
        }
        Ok(Some(total))
    }

    fn choice(&self, tree: &Tree, solution: &Solution, cycles: u64) -> Choice {
        let picked = |node: NodeId| tree.candidates[node].get(solution.picks[node]);
        let candidates: Vec<Option<usize>> = (0..self.candidates.len()).map(|node| picked(node)?.candidate).collect();
        let terms = || self.candidates.iter().zip(&candidates).filter_map(|(all, &own)| Some(&all[own?].terms));
        let resources: Resources = terms().map(|terms| terms.resources).sum();
        Choice {
            inputs: self.links.entries.iter().filter_map(|&entry| picked(entry)).map(|one| one.output).collect(),
            cycles,
            slowest_stage: terms().map(|terms| terms.cycles).max().unwrap_or(0),
            resources,
            link_luts: solution.taken.luts - resources.luts,
            candidates,
        }
    }
}
