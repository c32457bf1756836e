//! Improves a solution by letting one node at a time pick again, while all others keep their candidates.

use super::Goal;
use super::multipliers::{FIRST_LIMITS, PerResource, Plane};
use crate::model::network::NodeId;
use crate::network::choice::front::Priced;
use crate::network::choice::tree::Solution;
use crate::target::{Resources, UltraUse};

/// An excess costs these multiples of its multiplier in turn, and what is left of a budget earns as much less.
const PENALTIES: [f64; 4] = [1.1, 1.5, 3.0, 12.0];
const MAX_SWEEPS: usize = 3;

impl Goal<'_> {
    /// Moves the solution at `multipliers` towards the budgets, first by the picks that cost least for what they mend.
    pub(super) fn rounded(&self, mut solution: Solution, multipliers: PerResource, ultra_use: UltraUse) -> Solution {
        for penalty in PENALTIES {
            let penalised = |taken: Resources, cost: f64| {
                let Plane { objective, excess } = self.plane(taken, cost);
                let of_kind = |kind: usize| match (excess[kind], multipliers[kind]) {
                    (excess, multiplier) if excess > 0.0 => excess * multiplier.max(FIRST_LIMITS[kind] / 4.0) * penalty,
                    (_, 0.0) => 0.0,
                    (excess, multiplier) => excess * multiplier / penalty,
                };
                objective + (0..excess.len()).map(of_kind).sum::<f64>()
            };
            (0..solution.picks.len()).for_each(|node| self.repick(node, ultra_use, &mut solution, penalised));
        }
        solution
    }

    /// Each node in turn takes its best candidate, until that gains nothing.
    pub(super) fn polished(&self, mut solution: Solution) -> Solution {
        let picked = self.tree.candidates.iter().zip(&solution.picks).filter_map(|(all, &pick)| all.get(pick));
        let in_use = picked.map(|one| one.ultra_use).fold(self.budgets.usual_use, UltraUse::max);
        let ultra_use = if self.is_met_by(&solution) { in_use } else { self.budgets.further_use };
        for _ in 0..MAX_SWEEPS {
            let before = solution.picks.clone();
            let rank = |taken, cost| self.rank(taken, cost);
            (0..before.len()).for_each(|node| self.repick(node, ultra_use, &mut solution, rank));
            if solution.picks == before {
                break;
            }
        }
        solution
    }

    /// Gives one node its best candidate. `rank` judges what the whole network then takes and costs.
    fn repick<R: PartialOrd>(
        &self,
        node: NodeId,
        ultra_use: UltraUse,
        solution: &mut Solution,
        rank: impl Fn(Resources, f64) -> R,
    ) {
        let candidates = &self.tree.candidates[node];
        let Some(current) = candidates.get(solution.picks[node]) else { return };
        // What the node takes with its links.
        let own = |one: &Priced, picks: &[usize]| {
            let links = self.tree.edges_at(node).map(|edge| edge.between(picks));
            links.fold((one.taken, one.cost), |(taken, cost), link| {
                (taken + Resources::luts(link.luts), cost + link.cost)
            })
        };
        let (own_taken, own_cost) = own(current, &solution.picks);
        let mut picks = solution.picks.clone();
        let mut best = (rank(solution.taken, solution.cost), picks[node]);
        for (pick, candidate) in candidates.iter().enumerate().filter(|(_, one)| one.ultra_use <= ultra_use) {
            picks[node] = pick;
            let (taken, cost) = own(candidate, &picks);
            let rank = rank(solution.taken.less(own_taken) + taken, solution.cost + (cost - own_cost));
            if rank < best.0 {
                best = (rank, pick);
            }
        }
        if best.1 != solution.picks[node] {
            picks[node] = best.1;
            *solution = self.tree.solution(picks);
        }
    }
}
