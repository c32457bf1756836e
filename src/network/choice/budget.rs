//! Keeps the budgets of DSPs, LUTs, block RAM and UltraRAM, by Lagrangian relaxation.
//!
//! A budget ties all nodes together, which the dynamic program cannot express. So that constraint moves into the
//! objective: each unit of the resource costs a *multiplier* λ more, in LUTs.
//!
//! ```text
//! minimise cost, subject to dsps <= budget      becomes      minimise cost + λ * dsps
//! ```
//!
//! [`multipliers`] finds them. Scarce block RAM then moves memories into UltraRAM or LUTs, and so on.
//!
//! The candidates are discrete, so there is a *duality gap*: the solution at those multipliers may leave much unused,
//! or miss a budget by little. Two heuristics close the gap, and the better result is taken:
//!
//! 1. A [local search](local_search) lets each node in turn pick again, while a miss costs ever more.
//! 2. A knapsack allots the DSPs to the nodes, without regard to links. The dynamic program then keeps to that.

mod local_search;
mod multipliers;

use super::edge::INFEASIBLE;
use super::front::Priced;
use super::knapsack;
use super::tree::{Solution, Tree};
use crate::model::network::NodeId;
use crate::target::{Resources, UltraUse};
use multipliers::{PerResource, Plane, amounts};

/// At this price of a DSP, in LUTs, nothing but their number counts.
const OVERRIDING_PRICE: f64 = 1e7;
/// That of a candidate whose use of UltraRAM is not wanted yet.
const LAST_RESORT_PRICE: f64 = 1e13;
/// At this price, a DSP is saved wherever the device has the fabric for that.
const THRIFTY_PRICE: f64 = 2000.0;
/// The multiplier of block RAM from which UltraRAM is put to its further use, such as weights that then need a load.
const FURTHER_USE_MULTIPLIER: f64 = 160.0;
const MAX_TRIES: usize = 48;

/// What a solution may take.
#[derive(Clone, Copy)]
pub(in crate::network) struct Budgets {
    pub most: Resources,
    /// What may lie in UltraRAM while block RAM lasts.
    pub usual_use: UltraUse,
    /// What may lie there once it runs out.
    pub further_use: UltraUse,
}

impl Budgets {
    pub fn with_dsps(self, dsps: usize) -> Self {
        Self { most: Resources { dsps, ..self.most }, ..self }
    }

    /// The shares by which LUTs and RAMs are over their budgets, summed.
    fn fabric_excess(self, taken: Resources) -> f64 {
        let excess = |taken: f64, most: f64| (taken - most).max(0.0) / most.max(1.0);
        let most = self.most;
        excess(taken.luts, most.luts) + excess(taken.brams, most.brams) + excess(taken.urams, most.urams)
    }
}

/// The solution with the fewest DSPs, whatever fabric it takes, if any keeps the rate.
pub(super) fn leanest(tree: &Tree, budgets: Budgets) -> Option<Solution> {
    let prices = Prices { multipliers: [OVERRIDING_PRICE, 0.0, 0.0, 0.0], ultra_use: budgets.usual_use };
    Some(prices.minimise(tree)).filter(Solution::keeps_rate)
}

/// The solution with the fewest DSPs among those that fit the fabric. Where none does, the one that comes nearest.
pub(super) fn leanest_fitting(tree: &Tree, budgets: Budgets) -> Option<Solution> {
    let leanest = leanest(tree, budgets)?;
    if leanest.taken.fabric_fits(budgets.most) {
        return Some(leanest);
    }
    let goal = Goal { tree, budgets: budgets.with_dsps(usize::MAX), dsp_price: THRIFTY_PRICE };
    Some(goal.relax(leanest).0)
}

/// The cheapest solution within the budgets. Where only those for fabric are missed, the one that comes nearest.
pub(super) fn cheapest(tree: &Tree, budgets: Budgets) -> Option<Solution> {
    let goal = Goal { tree, budgets, dsp_price: 0.0 };
    let unconstrained = Prices { multipliers: [0.0; 4], ultra_use: budgets.usual_use }.minimise(tree);
    if goal.is_met_by(&unconstrained) {
        return Some(unconstrained);
    }
    let leanest = leanest(tree, budgets).filter(|leanest| leanest.taken.dsps <= budgets.most.dsps)?;
    let (mut best, prices) = goal.relax(leanest);
    if let Some(allotted) = prices.by_knapsack(tree, budgets.most.dsps) {
        best = goal.better(best, allotted);
    }
    if !goal.is_met_by(&best) {
        best = goal.better(best, goal.polished(leanest_fitting(tree, budgets)?));
    }
    Some(best)
}

/// One relaxed problem.
#[derive(Clone, Copy)]
struct Prices {
    multipliers: PerResource,
    ultra_use: UltraUse,
}

impl Prices {
    fn of(self, candidate: &Priced) -> f64 {
        let [dsp, lut, block_ram, ultra_ram] = self.multipliers;
        let Resources { dsps, luts, brams, urams, .. } = candidate.taken;
        let barred = if candidate.ultra_use > self.ultra_use { LAST_RESORT_PRICE } else { 0.0 };
        candidate.cost + dsp * dsps as f64 + lut * luts + block_ram * brams + ultra_ram * urams + barred
    }

    fn link_weight(self) -> f64 {
        1.0 + self.multipliers[1]
    }

    fn minimise(self, tree: &Tree) -> Solution {
        tree.minimise(self.link_weight(), |_, candidate| self.of(candidate))
    }

    /// The solution in which each node is penalised for every DSP beyond its share of the knapsack.
    fn by_knapsack(mut self, tree: &Tree, budget: usize) -> Option<Solution> {
        self.multipliers[0] = 0.0;
        let items = |all: &Vec<Priced>| all.iter().map(|one| (one.taken.dsps, self.of(one))).collect();
        let allotted = knapsack::allot(tree.candidates.iter().map(items).collect(), budget)?;
        let beyond = |node: NodeId, one: &Priced| one.taken.dsps.saturating_sub(allotted[node]) as f64;
        Some(tree.minimise(self.link_weight(), |node, one| self.of(one) + OVERRIDING_PRICE * beyond(node, one)))
    }
}

/// The least `cost + dsp_price * dsps` within the budgets.
struct Goal<'a> {
    tree: &'a Tree<'a>,
    budgets: Budgets,
    dsp_price: f64,
}

/// What solutions are compared by, in this order. Lower is better.
#[derive(PartialEq, PartialOrd)]
struct Rank {
    is_too_slow: bool,
    excess_dsps: usize,
    fabric_excess: f64,
    objective: f64,
}

impl Goal<'_> {
    fn rank(&self, taken: Resources, cost: f64) -> Rank {
        Rank {
            is_too_slow: cost >= INFEASIBLE,
            excess_dsps: taken.dsps.saturating_sub(self.budgets.most.dsps),
            fabric_excess: self.budgets.fabric_excess(taken),
            objective: cost + self.dsp_price * taken.dsps as f64,
        }
    }

    fn is_met_by(&self, solution: &Solution) -> bool {
        let most = self.budgets.most;
        solution.keeps_rate() && solution.taken.dsps <= most.dsps && solution.taken.fabric_fits(most)
    }

    fn better(&self, one: Solution, other: Solution) -> Solution {
        if self.rank(other.taken, other.cost) < self.rank(one.taken, one.cost) { other } else { one }
    }

    fn plane(&self, taken: Resources, cost: f64) -> Plane {
        let [taken, most] = [taken, self.budgets.most].map(amounts);
        Plane {
            objective: cost + self.dsp_price * taken[0],
            excess: std::array::from_fn(|kind| taken[kind] - most[kind]),
        }
    }

    /// The best of `best` and of what the multipliers lead to, and the prices at those multipliers.
    fn relax(&self, mut best: Solution) -> (Solution, Prices) {
        let mut search = multipliers::Search::default();
        let mut ultra_use = self.budgets.usual_use;
        let prices = |mut multipliers: PerResource, ultra_use| {
            multipliers[0] += self.dsp_price;
            Prices { multipliers, ultra_use }
        };
        for _ in 0..MAX_TRIES {
            let solution = prices(search.next, ultra_use).minimise(self.tree);
            let goes_on = solution.keeps_rate() && search.goes_on(self.plane(solution.taken, solution.cost));
            best = self.better(best, solution);
            if search.limits[2] > FURTHER_USE_MULTIPLIER && ultra_use < self.budgets.further_use {
                ultra_use = self.budgets.further_use;
                search.forget_bounds();
            } else if !goes_on {
                break;
            }
        }
        let prices = prices(search.best, ultra_use);
        let rounded = self.rounded(prices.minimise(self.tree), search.best, ultra_use);
        (self.better(self.polished(best), self.polished(rounded)), prices)
    }
}
