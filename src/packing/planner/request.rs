//! What the planner is asked for, and the operands that it may choose among.

use super::error::Budget;
use super::search::Search;
use crate::model::{Correction, MultiplierSpec, Offsets, OperandType, Operands, Product};
use crate::packing::description::Packing;
use crate::packing::lanes::MAX_LOW;
use crate::target::Ports;
use anyhow::{Result, ensure};

/// The most results that a lane may be asked to sum.
const MAX_SUMS: usize = 1 << 16;
const MAX_KERNEL: usize = 1024;
/// The overlap that the paper recommends for MR.
const MR_OVERLAP: u32 = 2;
/// The default rule gives each product this many LUTs more than its narrowest operand has bits.
const RULE_EXTRA_LUTS: u32 = 2;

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
    /// The most LUTs a DSP may have, in the place of the default rule.
    pub luts: Option<u32>,
    /// The taps of a row of the kernel that a polynomial product serves.
    pub kernel: Option<usize>,
    /// Admits the paper's approximate schemes beside `correction`.
    pub error: Option<Budget>,
}

/// Operands that the ports might hold.
pub(super) struct Candidate {
    pub a: Vec<OperandType>,
    pub w: Vec<OperandType>,
    /// Their useful multiplications.
    pub macs: f64,
}

impl Request {
    pub fn new(spec: &MultiplierSpec, ports: Ports) -> Self {
        Self {
            a: spec.a.clone(),
            w: spec.w.clone(),
            products: vec![spec.product],
            correction: spec.correction,
            sums: spec.cascade,
            ports,
            luts: None,
            kernel: None,
            error: None,
        }
    }

    pub(super) fn validate(&self) -> Result<()> {
        MultiplierSpec::new(self.a.clone(), self.w.clone()).validate()?;
        let a = self.a.fewest();
        let w = self.w.fewest();
        ensure!(!w.is_empty(), "constants have no layout of plain operands");
        ensure!(
            self.ports != Ports::UNLIMITED,
            "unlimited ports hold any layout, so there is none to find: give offsets"
        );
        let sums = self.sums;
        ensure!((1..=MAX_SUMS).contains(&sums), "sums of {sums}: a lane sums 1 to {MAX_SUMS} results");
        let kernel = self.kernel.unwrap_or(1);
        ensure!((1..=MAX_KERNEL).contains(&kernel), "a kernel of {kernel}: it has 1 to {MAX_KERNEL} taps");
        if let Some(budget) = self.error {
            budget.validate()?;
            let longest = MultiplierSpec::MAX_CASCADE;
            ensure!(sums <= longest, "sums of {sums}: with an error budget, the limit is {longest}");
        }
        let offsets = Offsets::even(a.len(), w.len(), self.products[0], 1);
        self.first_search().layout(&a, &w, offsets).check_correction()
    }

    /// Whether the planner chooses how many operands there are.
    pub(super) fn is_open(&self) -> bool {
        matches!(self.a, Operands::Any(_)) || matches!(self.w, Operands::Any(_))
    }

    pub(super) fn search(&self, product: Product, correction: Correction) -> Search {
        // Left to choose the counts, the paper's schemes overlap only as far as the paper recommends.
        let overlap = match correction {
            _ if !self.is_open() => u32::MAX,
            _ if self.error.is_some() => MAX_LOW + 1,
            Correction::Mr => MR_OVERLAP,
            _ => 0,
        };
        Search::new(product, correction, self.sums, self.ports, overlap)
    }

    /// The search for the first product and the correction that is asked for.
    pub(super) fn first_search(&self) -> Search {
        self.search(self.products[0], self.correction)
    }

    /// The default rule's LUTs for each product.
    pub fn rule(&self) -> u32 {
        let types = self.a.fewest().into_iter().chain(self.w.fewest());
        types.map(OperandType::bits).min().unwrap_or(0) + RULE_EXTRA_LUTS
    }

    /// The most LUTs that this many products may have in all DSPs.
    pub(super) fn allowance(&self, products: usize) -> u32 {
        let by_rule = if self.is_open() { self.rule() * products as u32 } else { u32::MAX };
        self.luts.unwrap_or(by_rule).saturating_mul(self.sums as u32)
    }

    /// Whether a DSP saves fabric. One product, and operands that were listed, are built whatever they cost.
    pub(super) fn pays(&self, packing: &Packing) -> bool {
        !self.is_open() || packing.products() == 1 || packing.cost_in_step().luts < packing.fabric_luts()
    }

    /// Every pair of counts that the ports might hold, densest first.
    pub(super) fn candidates(&self, product: Product) -> Vec<Candidate> {
        let lists = |side: &Operands| -> Vec<Vec<OperandType>> {
            side.lists().take_while(|types| OperandType::total_bits(types) <= self.ports.wide).collect()
        };
        let weight_lists = lists(&self.w);
        let mut candidates = Vec::new();
        for a in lists(&self.a).into_iter().rev() {
            for w in &weight_lists {
                if OperandType::total_bits(&a).min(OperandType::total_bits(w)) <= self.ports.narrow {
                    let macs = a.len() as f64 * self.useful_weights(product, w.len());
                    candidates.push(Candidate { a: a.clone(), w: w.clone(), macs });
                }
            }
        }
        candidates.sort_by(|first, second| second.macs.total_cmp(&first.macs));
        candidates
    }

    /// The mean number of a DSP's `weights` that are in use. A kernel that they do not divide wastes some.
    fn useful_weights(&self, product: Product, weights: usize) -> f64 {
        match self.kernel {
            Some(taps) if product == Product::Polynomial => taps as f64 / taps.div_ceil(weights) as f64,
            _ => weights as f64,
        }
    }

    /// Whether the fewest operands that it allows fit at any cost.
    pub(super) fn fits(&self) -> bool {
        self.first_search().best(&self.a.fewest(), &self.w.fewest(), u32::MAX).is_some()
    }
}
