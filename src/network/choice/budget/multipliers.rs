//! Finds the Lagrange multipliers of the budgets, by Kelley's cutting planes.
//!
//! At any multipliers λ, the cheapest solution gives a lower bound on the cost within the budgets:
//!
//! ```text
//! bound(λ) = min over all solutions of (objective + λ · excess)        excess = taken - budget
//! ```
//!
//! The best multipliers give the highest bound. Each solution that has been seen is one plane above that function.
//! The next multipliers are those where the lowest of these planes is highest, which is a small linear program.
//!
//! A few planes say little about far multipliers. So each has a limit, which grows while its resource runs out there.

use crate::target::Resources;
use microlp::{ComparisonOp, OptimizationDirection, Problem};

/// A number for each of DSPs, LUTs, block RAMs and UltraRAMs.
pub(super) type PerResource = [f64; 4];

/// The first limits of the multipliers, in LUTs.
pub(super) const FIRST_LIMITS: PerResource = [64.0, 0.5, 80.0, 640.0];
const LIMIT_GROWTH: f64 = 4.0;
/// A budget that is missed at this multiple of its first limit cannot be kept.
const MOST_GROWTH: f64 = 4096.0;
/// The search ends once the bound can rise by no more than this share.
const TOLERANCE: f64 = 5e-4;

pub(super) fn amounts(resources: Resources) -> PerResource {
    [resources.dsps as f64, resources.luts, resources.brams, resources.urams]
}

/// What one solution says about the bound.
pub(super) struct Plane {
    pub objective: f64,
    pub excess: PerResource,
}

#[derive(Default)]
pub(super) struct Search {
    planes: Vec<Plane>,
    /// One is 0 until its resource first runs out.
    pub limits: PerResource,
    /// Those to try next.
    pub next: PerResource,
    /// Those that gave the highest bound.
    pub best: PerResource,
    bound: Option<f64>,
}

impl Search {
    /// Takes in the cheapest solution at [`next`](Self::next). Returns whether there are more multipliers to try.
    pub fn goes_on(&mut self, plane: Plane) -> bool {
        let priced = (0..self.next.len()).filter(|&kind| self.next[kind] > 0.0);
        let bound = plane.objective + priced.map(|kind| self.next[kind] * plane.excess[kind]).sum::<f64>();
        if self.bound.is_none_or(|highest| bound > highest) {
            (self.bound, self.best) = (Some(bound), self.next);
        }
        let highest = self.bound.unwrap_or(bound);
        self.planes.push(plane);
        self.raise_limits(self.planes.len() - 1);
        while let Some(most) = self.highest_point() {
            if most - highest > TOLERANCE * highest.abs() {
                return true;
            }
            if !self.raise_limits(0) {
                break;
            }
        }
        false
    }

    /// Further solutions are admitted from now on, so the bounds so far are too high.
    pub fn forget_bounds(&mut self) {
        self.bound = None;
    }

    /// Raises each limit that its multiplier has reached, if a plane from the `first` on lacks that resource.
    fn raise_limits(&mut self, first: usize) -> bool {
        let before = self.limits;
        for (kind, limit) in self.limits.iter_mut().enumerate() {
            let is_lacking = self.planes[first..].iter().any(|plane| plane.excess[kind] > 0.0);
            if is_lacking && self.next[kind] >= *limit * (1.0 - TOLERANCE) {
                *limit = (*limit * LIMIT_GROWTH).clamp(FIRST_LIMITS[kind], FIRST_LIMITS[kind] * MOST_GROWTH);
            }
        }
        self.limits != before
    }

    /// Moves [`next`](Self::next) to where the lowest plane is highest, and returns that height.
    fn highest_point(&mut self) -> Option<f64> {
        // The solver works best with numbers near 1.
        let unit = self.planes[0].objective.max(1.0);
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let height = problem.add_var(1.0, (f64::NEG_INFINITY, f64::INFINITY));
        let shares = self.limits.map(|limit| (limit > 0.0).then(|| problem.add_var(0.0, (0.0, 1.0))));
        for plane in &self.planes {
            let term = |kind: usize| Some((shares[kind]?, -self.limits[kind] * plane.excess[kind] / unit));
            let terms: Vec<_> = (0..shares.len()).filter_map(term).chain([(height, 1.0)]).collect();
            problem.add_constraint(terms, ComparisonOp::Le, plane.objective / unit);
        }
        let solution = problem.solve().ok()?.into_solution().ok()?;
        for (kind, share) in shares.into_iter().enumerate() {
            self.next[kind] = share.map_or(0.0, |share| solution.var_value(share) * self.limits[kind]);
        }
        Some(solution.objective() * unit)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two nodes, each of which can save a DSP for 300 LUTs or a block RAM for 1,000. One of each must be saved.
    #[test]
    fn the_multipliers_are_the_prices_at_which_the_budgets_are_just_kept() {
        let mut search = Search::default();
        let cheapest = |[dsp, _, block_ram, _]: PerResource| {
            let [dsps, block_rams] = [dsp > 300.0, block_ram > 1000.0].map(|saves| if saves { 2.0 } else { 0.0 });
            let objective = 5000.0 + 300.0 * dsps + 1000.0 * block_rams;
            Plane { objective, excess: [1.0 - dsps, -9.0, 1.0 - block_rams, f64::NEG_INFINITY] }
        };
        let tries = (0..20).position(|_| !search.goes_on(cheapest(search.next)));
        assert!(tries.is_some());
        assert_eq!(search.best.map(f64::round), [300.0, 0.0, 1000.0, 0.0]);
    }
}
