//! Finds counts and offsets: the front of products, LUTs and error, and the plan on it that pays best.

mod advice;
mod error;
mod search;
#[cfg(test)]
mod tests;
mod walk;

use super::lanes::MAX_LOW;
use super::{Packing, Ports};
use crate::model::{Correction, MultiplierSpec, OperandType, Operands, Product};
use anyhow::{Result, bail, ensure};
pub(crate) use error::{Budget, Error};
use search::Search;

/// What the planner is asked for.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub a: Operands,
    pub w: Operands,
    /// Both kinds, where a kernel leaves the choice open.
    pub products: Vec<Product>,
    pub correction: Correction,
    /// The results that each lane must sum.
    pub sums: usize,
    pub ports: Ports,
    /// The most LUTs a slice may have, in the place of the default rule.
    pub luts: Option<u32>,
    /// The taps of a row of the kernel that a polynomial product serves.
    pub kernel: Option<usize>,
    /// Admits the paper's approximate schemes beside `correction`.
    pub error: Option<Budget>,
}

/// One point of the front.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub packing: Packing,
    /// Useful multiplications per slice and cycle. A kernel that its taps do not divide wastes some.
    pub macs: f64,
    /// In all slices, without the registers that skew a cascade.
    pub luts: u32,
    pub error: Error,
}

/// The plans that no other beats in products, LUTs and error together, densest first.
#[derive(Clone, Debug)]
pub(crate) struct Front {
    pub plans: Vec<Plan>,
    /// The place of the densest within the LUTs allowed.
    pub chosen: usize,
}

/// The packing for a spec without offsets.
pub(crate) fn choose(spec: &MultiplierSpec, ports: Ports) -> Result<Packing> {
    let mut front = Request::new(spec, ports).front()?;
    Ok(front.plans.swap_remove(front.chosen).packing)
}

/// A side's types. Of `Any`, this many.
fn types(side: &Operands, count: usize) -> Vec<OperandType> {
    match side {
        Operands::Any(kind) => vec![*kind; count],
        Operands::List(types) => types.clone(),
        Operands::Constants(_) => Vec::new(),
    }
}

impl Request {
    /// The most results that a lane may be asked to sum.
    const MAX_SUMS: usize = 1 << 16;
    const MAX_KERNEL: usize = 1024;

    pub fn new(spec: &MultiplierSpec, ports: Ports) -> Self {
        let MultiplierSpec { a, w, product, correction, cascade: sums, .. } = spec.clone();
        Self { a, w, products: vec![product], correction, sums, ports, luts: None, kernel: None, error: None }
    }

    fn validate(&self) -> Result<()> {
        MultiplierSpec::new(self.a.clone(), self.w.clone()).validate()?;
        let (a, w) = (types(&self.a, 1), types(&self.w, 1));
        ensure!(!w.is_empty(), "constants have no layout of plain operands");
        ensure!(
            self.ports != Ports::UNLIMITED,
            "unlimited ports hold any layout, so there is none to find: give offsets"
        );
        let (sums, kernel) = (self.sums, self.kernel.unwrap_or(1));
        ensure!((1..=Self::MAX_SUMS).contains(&sums), "sums of {sums}: a lane sums 1 to {} results", Self::MAX_SUMS);
        ensure!(
            (1..=Self::MAX_KERNEL).contains(&kernel),
            "a kernel of {kernel}: it has 1 to {} taps",
            Self::MAX_KERNEL
        );
        self.error.map_or(Ok(()), Budget::validate)?;
        let longest = MultiplierSpec::MAX_CASCADE;
        ensure!(
            self.error.is_none() || sums <= longest,
            "sums of {sums}: with an error budget, the limit is {longest}"
        );
        let offsets = crate::model::Offsets::even(a.len(), w.len(), self.products[0], 1);
        self.search(self.products[0], self.correction).layout(&a, &w, offsets).check_correction()
    }

    /// Whether the planner chooses how many operands there are.
    fn is_open(&self) -> bool {
        [&self.a, &self.w].iter().any(|side| matches!(side, Operands::Any(_)))
    }

    fn search(&self, product: Product, correction: Correction) -> Search {
        // Left to choose the counts, the paper's schemes overlap only as far as the paper recommends.
        let overlap = match correction {
            _ if !self.is_open() => u32::MAX,
            _ if self.error.is_some() => MAX_LOW + 1,
            Correction::Mr => 2,
            _ => 0,
        };
        Search::new(product, correction, self.sums, self.ports, overlap)
    }

    /// The default rule's LUTs for each product: the narrowest operand's bits, and two.
    pub fn rule(&self) -> u32 {
        2 + [&self.a, &self.w].iter().flat_map(|side| types(side, 1)).map(OperandType::bits).min().unwrap_or(0)
    }

    /// The most LUTs that this many products may have in all slices.
    fn allowance(&self, products: usize) -> u32 {
        let rule = if self.is_open() { self.rule() * products as u32 } else { u32::MAX };
        self.luts.unwrap_or(rule).saturating_mul(self.sums as u32)
    }

    /// Whether a slice saves fabric. Operands that were asked for one by one are built whatever they cost.
    fn pays(&self, packing: &Packing) -> bool {
        !self.is_open() || packing.cost_in_step().luts < packing.fabric_luts()
    }

    /// Each pair of counts that the ports might hold, with its useful multiplications, densest first.
    fn counts(&self, product: Product) -> Vec<(f64, Vec<OperandType>, Vec<OperandType>)> {
        let bits = |types: &[OperandType]| types.iter().map(|kind| kind.bits()).sum::<u32>();
        let options = |side: &Operands| -> Vec<Vec<OperandType>> {
            let most = if matches!(side, Operands::Any(_)) { MultiplierSpec::MAX_OPERANDS } else { 1 };
            (1..=most).map(|count| types(side, count)).take_while(|types| bits(types) <= self.ports.wide).collect()
        };
        let (mut counts, weights) = (Vec::new(), options(&self.w));
        for a in options(&self.a).into_iter().rev() {
            for w in weights.iter().filter(|w| bits(&a).min(bits(w)) <= self.ports.narrow) {
                let taps = match self.kernel.filter(|_| product == Product::Polynomial) {
                    Some(kernel) => kernel as f64 / kernel.div_ceil(w.len()) as f64,
                    None => w.len() as f64,
                };
                counts.push((a.len() as f64 * taps, a.clone(), w.clone()));
            }
        }
        counts.sort_by(|x, y| y.0.total_cmp(&x.0));
        counts
    }

    /// Whether the fewest operands that it allows fit at any cost.
    fn fits(&self) -> bool {
        self.search(self.products[0], self.correction).best(&types(&self.a, 1), &types(&self.w, 1), u32::MAX).is_some()
    }

    /// Adds the plans that no exact one in `plans` beats. One search serves all `corrections`: the approximate
    /// schemes all do best where the results overlap least.
    fn explore(&self, product: Product, corrections: &[Correction], plans: &mut Vec<Plan>) -> Result<()> {
        let mut search = self.search(product, corrections[0]);
        for tier in self.counts(product).chunk_by(|x, y| x.0 == y.0) {
            let macs = tier[0].0;
            let rivals = plans.iter().filter(|plan| plan.macs >= macs && plan.error.wce == 0);
            // A plan as dense as its rival may cost as many LUTs, and win on flip-flops.
            let beaten_at = rivals.map(|plan| plan.luts + u32::from(plan.macs == macs)).min().unwrap_or(u32::MAX);
            if beaten_at == 0 {
                break;
            }
            let best = |(_, a, w): &(f64, Vec<OperandType>, Vec<OperandType>)| {
                let limit = if self.is_open() { beaten_at.min(search.fabric(a, w)) } else { beaten_at };
                search.best(a, w, limit)
            };
            let Some(first) = tier.iter().filter_map(best).min_by_key(search::rank) else { continue };
            let others: Vec<Packing> =
                corrections[1..].iter().filter_map(|&other| search.recorrect(&first, other)).collect();
            for packing in [first].into_iter().chain(others) {
                let luts = packing.cost_in_step().luts;
                if luts < beaten_at && (self.pays(&packing) || packing.products() == 1) {
                    plans.extend(Error::within(&packing, self.error)?.map(|error| Plan { packing, macs, luts, error }));
                }
            }
        }
        Ok(())
    }

    /// The front, and the plan to build.
    pub fn front(&self) -> Result<Front> {
        self.validate()?;
        let mut plans = Vec::new();
        for &product in &self.products {
            self.explore(product, &[self.correction], &mut plans)?;
        }
        for &product in self.products.iter().filter(|_| self.error.is_some()) {
            self.explore(product, &[Correction::None, Correction::Approx, Correction::Mr], &mut plans)?;
        }
        plans.sort_by(|x, y| {
            let fabric = |plan: &Plan| (plan.luts, plan.error.mae, plan.packing.cost_in_step());
            y.macs.total_cmp(&x.macs).then(fabric(x).partial_cmp(&fabric(y)).unwrap_or(std::cmp::Ordering::Equal))
        });
        let mut front: Vec<Plan> = Vec::new();
        for plan in plans {
            if !front.iter().any(|rival| rival.luts <= plan.luts && rival.error.mae <= plan.error.mae) {
                front.push(plan);
            }
        }
        let Some(cheapest) = (0..front.len()).min_by_key(|&k| front[k].luts) else { bail!(advice::nothing_fits(self)) };
        let chosen =
            match (front.iter().position(|plan| plan.luts <= self.allowance(plan.packing.products())), self.luts) {
                (Some(chosen), _) => chosen,
                (None, None) => cheapest,
                (None, Some(luts)) => bail!(
                    "the budget of {luts} LUTs binds: the nearest request that works has {} LUTs, for {}",
                    front[cheapest].luts.div_ceil(self.sums as u32),
                    front[cheapest].packing.title()
                ),
            };
        Ok(Front { plans: front, chosen })
    }
}
