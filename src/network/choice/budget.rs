//! Keeps the budget of DSPs, by Lagrangian relaxation.
//!
//! The budget ties all nodes together, which the dynamic program cannot express. So that constraint moves into the
//! objective: each DSP costs a *multiplier* λ more, in LUTs.
//!
//! ```text
//! minimise cost, subject to dsps <= budget      becomes      minimise cost + λ * dsps
//! ```
//!
//! A higher λ gives a solution with fewer DSPs and more fabric. Bisection finds the lowest λ that keeps the budget.
//! The candidates are discrete, so there is a *duality gap*: that solution may leave many DSPs unused. Two heuristics
//! close the gap, and the cheaper result is taken:
//!
//! 1. A greedy pass hands out the unused DSPs.
//! 2. A knapsack allots the DSPs to the nodes, without regard to links. The dynamic program then keeps to that.

use super::tree::{INFEASIBLE, Minimum, Solution, Tree};
use crate::model::network::NodeId;
use crate::network::allot;

/// The bisection's lower end, in LUTs for each DSP.
const MIN_MULTIPLIER: f64 = 1.0;
/// Its upper end, at which nothing but the number of DSPs counts.
const MAX_MULTIPLIER: f64 = 1e7;
/// Its steps, on a logarithmic scale.
const BISECTIONS: usize = 10;

/// The cheapest feasible solution that is found with at most `budget` DSPs.
pub(super) fn solve(tree: &mut Tree, budget: usize) -> Option<Solution> {
    let unconstrained = relaxed(tree, 0.0);
    if is_feasible(&unconstrained, budget) {
        return Some(unconstrained);
    }
    let bisected = bisect(tree, budget)?;
    let greedy = spend_slack(tree, bisected, budget);
    let knapsack = by_knapsack(tree, budget)?;
    let is_knapsack_better = is_feasible(&knapsack, budget) && knapsack.cost < greedy.cost;
    Some(if is_knapsack_better { knapsack } else { greedy })
}

/// The fewest DSPs of any feasible solution.
pub(super) fn fewest_dsps(tree: &mut Tree) -> Option<usize> {
    let leanest = relaxed(tree, MAX_MULTIPLIER);
    (leanest.cost < INFEASIBLE).then_some(leanest.dsps)
}

fn is_feasible(solution: &Solution, budget: usize) -> bool {
    solution.dsps <= budget && solution.cost < INFEASIBLE
}

/// The solution of the relaxed problem for this λ.
fn relaxed(tree: &mut Tree, multiplier: f64) -> Solution {
    tree.minimise(&|_, candidate| multiplier * candidate.dsps as f64)
}

/// The cheapest feasible solution on the way to the lowest λ. There is none if even the highest λ gives none.
fn bisect(tree: &mut Tree, budget: usize) -> Option<Solution> {
    let mut best = relaxed(tree, MAX_MULTIPLIER);
    if !is_feasible(&best, budget) {
        return None;
    }
    let mut too_low = MIN_MULTIPLIER;
    let mut high_enough = MAX_MULTIPLIER;
    for _ in 0..BISECTIONS {
        let multiplier = (too_low * high_enough).sqrt();
        let solution = relaxed(tree, multiplier);
        if !is_feasible(&solution, budget) {
            too_low = multiplier;
            continue;
        }
        high_enough = multiplier;
        if solution.cost < best.cost {
            best = solution;
        }
    }
    Some(best)
}

/// Each node in turn takes as many of the unused DSPs as lower the cost most.
fn spend_slack(tree: &mut Tree, mut solution: Solution, budget: usize) -> Solution {
    for (node, candidates) in tree.candidates.iter().enumerate() {
        let Some(current) = candidates.get(solution.picks[node]) else { continue };
        let slack = budget - solution.dsps;
        let mut picks = solution.picks;
        repick(tree, node, current.dsps + slack, &mut picks);
        solution = tree.solution(picks);
    }
    solution
}

/// Gives `node` its cheapest candidate of at most `max_dsps` DSPs, while its neighbours keep their picks.
fn repick(tree: &mut Tree, node: NodeId, max_dsps: usize, picks: &mut [usize]) {
    let adjacent = tree.links.entering(node).iter().chain(tree.links.leaving(node)).copied();
    let costs = tree.candidates[node].iter().enumerate().map(|(pick, candidate)| {
        if candidate.dsps > max_dsps {
            return INFEASIBLE;
        }
        picks[node] = pick;
        candidate.cost + tree.cost_of_links(adjacent.clone(), picks)
    });
    picks[node] = Minimum::of(costs).pick;
}

/// The solution in which each node is penalised for every DSP beyond its share of the knapsack.
fn by_knapsack(tree: &mut Tree, budget: usize) -> Option<Solution> {
    let allotted = allot::dsps(tree.candidates, budget)?;
    Some(tree.minimise(&|node, candidate| MAX_MULTIPLIER * candidate.dsps.saturating_sub(allotted[node]) as f64))
}
