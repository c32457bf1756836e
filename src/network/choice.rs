//! The least hardware for a given rate: one offer for each stage, chosen together with the links between them.
//!
//! The links into each stage's first input form a tree, on which the cheapest offers are found exactly. The other links
//! are priced against the choice of the round before. The budget is kept by [`Rationing`], in the better of two ways.

use super::allot;
use super::candidates::{self, Candidate};
use super::links::{self, Link, Links};
use super::stages::Offer;
use super::streams::Stream;
use crate::layers::stage::FlowFormat;
use crate::model::NetworkSpec;
use crate::model::network::{Graph, NodeId};
use crate::stream::Words;
use crate::target::{Resources, Scarcity};
use anyhow::Result;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::collections::hash_map::Entry;

/// What a link that cannot keep the rate counts as, in LUTs: more than any network at any price of a DSP.
const TOO_SLOW: f64 = 1e15;
/// What a DSP costs on top of its worth, in LUTs, where nothing but the number of DSPs counts.
const HIGHEST_PRICE: f64 = 1e7;
/// The halvings that find the lowest price that keeps the budget, on a logarithmic scale.
const PRICE_STEPS: usize = 10;
/// The rounds in which the links outside the tree are priced.
const ROUNDS: usize = 3;

/// An offer for each stage.
#[derive(Clone)]
pub(super) struct Choice {
    /// For each node, the number of its offer. A node without a stage has none.
    pub offers: Vec<Option<usize>>,
    /// The flow in which the network's input enters.
    pub input: FlowFormat,
    /// The most cycles that a stage, a link or a stream may take.
    pub cycles: u64,
    /// The cycles that the slowest stage does take.
    pub slowest_stage: u64,
    /// Of the stages, without their links.
    pub resources: Resources,
}

/// One candidate for each node that has any, with their sums.
struct Selection {
    picks: Vec<usize>,
    dsps: usize,
    worth: f64,
}

/// How a selection is held to the budget.
#[derive(Clone, Copy)]
enum Rationing<'a> {
    /// Each DSP costs this many LUTs. That weighs the links, but may leave much of the budget unused.
    Price(f64),
    /// Each node has this many DSPs.
    Allotted(&'a [usize]),
}

impl Rationing<'_> {
    fn charge(self, node: NodeId, candidate: &Candidate) -> f64 {
        match self {
            Self::Price(price) => price * candidate.dsps as f64,
            Self::Allotted(dsps) => HIGHEST_PRICE * candidate.dsps.saturating_sub(dsps[node]) as f64,
        }
    }
}

/// What a repacking takes.
#[derive(Clone, Copy)]
struct Toll {
    cycles: u64,
    worth: f64,
}

pub(super) struct Chooser<'a> {
    spec: &'a NetworkSpec,
    links: &'a Links,
    offers: &'a [Vec<Offer>],
    budget: usize,
    /// The rate that is being tried.
    cycles: u64,
    scarcity: Scarcity,
    /// For each node.
    candidates: Vec<Vec<Candidate<'a>>>,
    /// By a link's producer and the words on its two sides.
    tolls: FxHashMap<(NodeId, Words, Words), Toll>,
}

impl<'a> Chooser<'a> {
    pub fn new(
        spec: &'a NetworkSpec,
        links: &'a Links,
        offers: &'a [Vec<Offer>],
        budget: usize,
        scarcity: Scarcity,
    ) -> Self {
        Self { spec, links, offers, budget, cycles: 0, scarcity, candidates: Vec::new(), tolls: FxHashMap::default() }
    }

    pub fn budget(&self) -> usize {
        self.budget
    }

    pub fn set_scarcity(&mut self, scarcity: Scarcity) {
        self.scarcity = scarcity;
    }

    /// The cheapest choice in which nothing takes more than `cycles`, if the budget allows one.
    pub fn within(&mut self, cycles: u64) -> Result<Option<Choice>> {
        self.cycles = cycles;
        self.candidates =
            self.offers.iter().map(|offers| candidates::keeping_rate(offers, cycles, self.scarcity)).collect();
        let stages = || self.offers.iter().zip(&self.candidates);
        if stages().any(|(offers, candidates)| !offers.is_empty() && candidates.is_empty()) {
            return Ok(None);
        }
        self.add_streams()?;
        let Some(selection) = self.within_budget() else { return Ok(None) };
        let picked = |(candidates, &pick): (&Vec<Candidate>, &usize)| candidates.get(pick)?.offer;
        let offers: Vec<Option<usize>> = self.candidates.iter().zip(&selection.picks).map(picked).collect();
        let input = self.candidates[Graph::INPUT][selection.picks[Graph::INPUT]].output;
        let resources = self.picked(&selection.picks).map(|candidate| candidate.resources).sum();
        let stage_cycles = |(all, offer): (&Vec<Offer>, &Option<usize>)| Some(all[(*offer)?].terms.cycles);
        let slowest_stage = self.offers.iter().zip(&offers).filter_map(stage_cycles).max().unwrap_or(0);
        Ok(Some(Choice { offers, input, cycles, slowest_stage, resources }))
    }

    /// Gives the input its candidates, and charges both ends of the network for their streams.
    fn add_streams(&mut self) -> Result<()> {
        let of_link = |&number: &usize| {
            let Link { consumer, input, .. } = self.links.all()[number];
            self.candidates[consumer].iter().map(move |candidate| candidate.inputs[input].words)
        };
        let taken = self.links.leaving(Graph::INPUT).iter().flat_map(of_link).collect();
        self.candidates[Graph::INPUT] = candidates::of_input(self.spec.network.input_fact(0), taken);
        for end in BTreeSet::from([Graph::INPUT, self.links.last]) {
            let mut charges: FxHashMap<Words, f64> = FxHashMap::default();
            for index in 0..self.candidates[end].len() {
                let flow = self.candidates[end][index].output;
                if let Entry::Vacant(entry) = charges.entry(flow.words) {
                    entry.insert(self.stream_charge(end, flow)?);
                }
                self.candidates[end][index].worth += charges[&flow.words];
            }
        }
        Ok(())
    }

    /// What the stream at one end of the network costs if the stages have `flow` there.
    fn stream_charge(&self, end: NodeId, flow: FlowFormat) -> Result<f64> {
        let mut worth = 0.0;
        if end == Graph::INPUT {
            let stream = Stream::input(self.spec, flow, self.cycles)?;
            worth += self.charged(stream.cycles, stream.resources.worth());
        }
        if end == self.links.last {
            let stream = Stream::output(self.spec, flow, self.cycles)?;
            worth += self.charged(stream.cycles, stream.resources.worth());
        }
        Ok(worth)
    }

    fn charged(&self, cycles: u64, worth: f64) -> f64 {
        if cycles <= self.cycles { worth } else { TOO_SLOW }
    }

    /// The cheapest selection that keeps the rate and the budget.
    fn within_budget(&mut self) -> Option<Selection> {
        let budget = self.budget;
        let fits = |selection: &Selection| selection.dsps <= budget && selection.worth < TOO_SLOW;
        if let Some(free) = Some(self.cheapest(Rationing::Price(0.0))).filter(fits) {
            return Some(free);
        }
        let mut best = Some(self.cheapest(Rationing::Price(HIGHEST_PRICE))).filter(fits)?;
        let mut too_low: f64 = 1.0;
        let mut high_enough = HIGHEST_PRICE;
        for _ in 0..PRICE_STEPS {
            let price = (too_low * high_enough).sqrt();
            let selection = self.cheapest(Rationing::Price(price));
            if !fits(&selection) {
                too_low = price;
                continue;
            }
            high_enough = price;
            if selection.worth < best.worth {
                best = selection;
            }
        }
        let by_price = self.with_spare_dsps(best);
        let allotted = allot::dsps(&self.candidates, budget)?;
        let by_allotment = self.cheapest(Rationing::Allotted(&allotted));
        Some(if fits(&by_allotment) && by_allotment.worth < by_price.worth { by_allotment } else { by_price })
    }

    /// The cheapest selection where DSPs cost what `rationing` says on top of their worth.
    fn cheapest(&mut self, rationing: Rationing) -> Selection {
        let mut best = self.on_tree(rationing, None);
        let has_other_links = self.links.all().iter().any(|link| link.input > 0);
        let mut before = best.picks.clone();
        for _ in (1..ROUNDS).filter(|_| has_other_links) {
            let selection = self.on_tree(rationing, Some(&before));
            before.clone_from(&selection.picks);
            if self.cost(&selection, rationing) < self.cost(&best, rationing) {
                best = selection;
            }
        }
        best
    }

    fn cost(&self, selection: &Selection, rationing: Rationing) -> f64 {
        let of_node = |(node, &pick): (usize, &usize)| Some(rationing.charge(node, self.candidates[node].get(pick)?));
        selection.worth + selection.picks.iter().enumerate().filter_map(of_node).sum::<f64>()
    }

    /// The cheapest selection on the tree. A link outside it is charged to its consumer, as if its producer kept its
    /// pick of `before`. Without `before`, the producer is charged, as if the consumer took its cheapest candidate.
    fn on_tree(&mut self, rationing: Rationing, before: Option<&[usize]>) -> Selection {
        let own = |(node, all): (usize, &Vec<Candidate>)| {
            all.iter().map(|candidate| candidate.worth + rationing.charge(node, candidate)).collect()
        };
        // For each candidate, its cost with the cheapest of all that hangs below it in the tree.
        let mut costs: Vec<Vec<f64>> = self.candidates.iter().enumerate().map(own).collect();
        for &link in self.links.all().iter().rev() {
            match before {
                Some(before) if link.input > 0 => {
                    let given = self.candidates[link.producer][before[link.producer]].output;
                    for pick in 0..costs[link.consumer].len() {
                        costs[link.consumer][pick] += self.toll(link, given, pick);
                    }
                }
                _ => {
                    let least = costs[link.consumer].iter().copied().fold(f64::MAX, f64::min);
                    // What hangs below a join is counted once, on its link in the tree.
                    let counted_elsewhere = if link.input > 0 { least } else { 0.0 };
                    let mut below: FxHashMap<Words, f64> = FxHashMap::default();
                    for pick in 0..costs[link.producer].len() {
                        let given = self.candidates[link.producer][pick].output;
                        let cheapest = || self.follower(link, given, &costs[link.consumer]).cost;
                        let cost = *below.entry(given.words).or_insert_with(cheapest);
                        costs[link.producer][pick] += cost - counted_elsewhere;
                    }
                }
            }
        }
        let mut picks = vec![0; self.candidates.len()];
        picks[Graph::INPUT] = Follower::cheapest(costs[Graph::INPUT].iter().copied()).pick;
        for &link in self.links.all().iter().filter(|link| link.input == 0) {
            let given = self.candidates[link.producer][picks[link.producer]].output;
            picks[link.consumer] = self.follower(link, given, &costs[link.consumer]).pick;
        }
        self.selection(picks)
    }

    /// The consumer's cheapest candidate behind a producer that gives `given`.
    fn follower(&mut self, link: Link, given: FlowFormat, costs: &[f64]) -> Follower {
        Follower::cheapest(costs.iter().enumerate().map(|(pick, cost)| cost + self.toll(link, given, pick)))
    }

    /// What a link costs between the flow `given` and one candidate of its consumer.
    fn toll(&mut self, link: Link, given: FlowFormat, pick: usize) -> f64 {
        let repack = links::repack(given, self.candidates[link.consumer][pick].inputs[link.input]);
        let measure = || Toll { cycles: repack.cycles(link.given.values()), worth: repack.resources().worth() };
        let toll = *self.tolls.entry((link.producer, repack.from, repack.to)).or_insert_with(measure);
        self.charged(toll.cycles, toll.worth)
    }

    /// The tolls of the links with these numbers.
    fn tolls_of(&mut self, numbers: impl Iterator<Item = usize>, picks: &[usize]) -> f64 {
        let toll = |number: usize| {
            let link = self.links.all()[number];
            self.toll(link, self.candidates[link.producer][picks[link.producer]].output, picks[link.consumer])
        };
        numbers.map(toll).sum()
    }

    fn picked(&self, picks: &[usize]) -> impl Iterator<Item = &Candidate<'a>> {
        self.candidates.iter().zip(picks).filter_map(|(all, &pick)| all.get(pick))
    }

    fn selection(&mut self, picks: Vec<usize>) -> Selection {
        let tolls = self.tolls_of(0..self.links.all().len(), &picks);
        let dsps = self.picked(&picks).map(|candidate| candidate.dsps).sum();
        let worth = tolls + self.picked(&picks).map(|candidate| candidate.worth).sum::<f64>();
        Selection { picks, dsps, worth }
    }

    /// A price leaves some of the budget unused. Each stage in turn takes of it what saves most fabric.
    fn with_spare_dsps(&mut self, mut selection: Selection) -> Selection {
        let links = self.links;
        for node in 0..self.candidates.len() {
            let Some(current) = self.candidates[node].get(selection.picks[node]) else { continue };
            let allowed = current.dsps + self.budget - selection.dsps;
            let count = self.candidates[node].len();
            let mut picks = selection.picks;
            let cost_of = |pick: usize| {
                let Candidate { dsps, worth, .. } = self.candidates[node][pick];
                picks[node] = pick;
                let around = links.entering(node).iter().chain(links.leaving(node)).copied();
                if dsps <= allowed { worth + self.tolls_of(around, &picks) } else { TOO_SLOW }
            };
            let best = Follower::cheapest((0..count).map(cost_of)).pick;
            picks[node] = best;
            selection = self.selection(picks);
        }
        selection
    }
}

/// One of a node's candidates, with its cost.
struct Follower {
    pick: usize,
    cost: f64,
}

impl Follower {
    /// The first of the cheapest.
    fn cheapest(costs: impl Iterator<Item = f64>) -> Self {
        let all = costs.enumerate().map(|(pick, cost)| Self { pick, cost });
        all.min_by(|one, other| one.cost.total_cmp(&other.cost)).unwrap_or(Self { pick: 0, cost: 0.0 })
    }
}
