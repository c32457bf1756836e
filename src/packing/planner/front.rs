//! The Pareto front of the plans, and the choice among them.

use super::error::Error;
use super::request::{Candidate, Request};
use super::{accumulator, advice, search};
use crate::model::{Correction, MultiplierSpec, Product};
use crate::packing::description::Packing;
use crate::target::Ports;
use anyhow::{Result, bail};
use std::cmp::Ordering;

/// The schemes that an error budget admits.
const APPROXIMATE: [Correction; 3] = [Correction::None, Correction::Approx, Correction::Mr];

/// One point of the Pareto front.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub packing: Packing,
    /// Useful multiplications per DSP and cycle. A kernel that its taps do not divide wastes some.
    pub macs: f64,
    /// In all DSPs, without the registers that skew a cascade.
    pub luts: u32,
    pub error: Error,
}

/// The Pareto front of products, LUTs and error, densest plan first.
#[derive(Clone, Debug)]
pub(crate) struct Front {
    pub plans: Vec<Plan>,
    /// The index of the densest plan within the LUTs allowed.
    pub chosen: usize,
}

/// The packing for a spec without offsets.
pub(crate) fn choose(spec: &MultiplierSpec, ports: Ports) -> Result<Packing> {
    let request = Request::new(spec, ports);
    if let Some(terms) = spec.accumulate {
        return accumulator::choose(&request, terms);
    }
    let mut front = request.front()?;
    Ok(front.plans.swap_remove(front.chosen).packing)
}

impl Plan {
    /// Densest first, and then by LUTs, by error and by flip-flops.
    fn order(&self, other: &Self) -> Ordering {
        let ffs = |plan: &Self| plan.packing.cost_in_step().ffs;
        (other.macs.total_cmp(&self.macs))
            .then(self.luts.cmp(&other.luts))
            .then(self.error.mae.total_cmp(&other.error.mae))
            .then_with(|| ffs(self).cmp(&ffs(other)))
    }
}

impl Request {
    /// The Pareto front, and the plan to build.
    pub fn front(&self) -> Result<Front> {
        self.validate()?;
        let mut found = Vec::new();
        for &product in &self.products {
            self.explore(product, &[self.correction], &mut found)?;
        }
        if self.error.is_some() {
            for &product in &self.products {
                self.explore(product, &APPROXIMATE, &mut found)?;
            }
        }
        found.sort_by(Plan::order);
        let mut plans: Vec<Plan> = Vec::new();
        for plan in found {
            if !plans.iter().any(|denser| denser.luts <= plan.luts && denser.error.mae <= plan.error.mae) {
                plans.push(plan);
            }
        }
        Ok(Front { chosen: self.densest_allowed(&plans)?, plans })
    }

    /// The place of the plan to build. If the default rule allows none, that is the cheapest.
    fn densest_allowed(&self, plans: &[Plan]) -> Result<usize> {
        let Some(cheapest) = (0..plans.len()).min_by_key(|&k| plans[k].luts) else { bail!(advice::nothing_fits(self)) };
        let allowed = plans.iter().position(|plan| plan.luts <= self.allowance(plan.packing.products()));
        match (allowed, self.luts) {
            (Some(allowed), _) => Ok(allowed),
            (None, None) => Ok(cheapest),
            (None, Some(budget)) => bail!(
                "the budget of {budget} LUTs binds: the nearest request that works has {} LUTs, for {}",
                plans[cheapest].luts.div_ceil(self.sums as u32),
                plans[cheapest].packing.title()
            ),
        }
    }

    /// Adds the plans that no exact one in `plans` dominates. One search serves all `corrections`: the approximate
    /// schemes all do best where the results overlap least.
    fn explore(&self, product: Product, corrections: &[Correction], plans: &mut Vec<Plan>) -> Result<()> {
        let mut search = self.search(product, corrections[0]);
        for equally_dense in self.candidates(product).chunk_by(|first, second| first.macs == second.macs) {
            let macs = equally_dense[0].macs;
            let beaten_at = beaten_at(plans, macs);
            if beaten_at == 0 {
                break;
            }
            let best = |Candidate { a, w, .. }: &Candidate| {
                let limit = if self.is_open() { beaten_at.min(search.luts_without_dsp(a, w)) } else { beaten_at };
                search.best(a, w, limit)
            };
            let Some(best) = equally_dense.iter().filter_map(best).min_by_key(search::rank) else { continue };
            let recorrected: Vec<Packing> =
                corrections[1..].iter().filter_map(|&correction| search::recorrected(&best, correction)).collect();
            for packing in [best].into_iter().chain(recorrected) {
                let luts = packing.cost_in_step().luts;
                if luts < beaten_at
                    && self.pays(&packing)
                    && let Some(error) = Error::within(&packing, self.error)?
                {
                    plans.push(Plan { packing, macs, luts, error });
                }
            }
        }
        Ok(())
    }
}

/// The LUTs from which a plan of this density is beaten by an exact one among `plans`.
fn beaten_at(plans: &[Plan], macs: f64) -> u32 {
    let rivals = plans.iter().filter(|plan| plan.macs >= macs && plan.error.wce == 0);
    // A plan as dense as its rival may cost as many LUTs, and win on flip-flops.
    rivals.map(|rival| rival.luts + u32::from(rival.macs == macs)).min().unwrap_or(u32::MAX)
}
