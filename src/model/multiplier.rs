//! `kind = "multiplier"`.

use super::OperandType;
use anyhow::{Result, bail, ensure};
use serde::{Deserialize, Serialize};
use std::fmt;

/// One side of a packed multiplication.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operands {
    /// As many operands of one type as pay.
    Any(OperandType),
    /// These operands.
    List(Vec<OperandType>),
    /// Weights that are known when the hardware is built.
    Constants(Vec<i64>),
}

/// Where each operand's lowest bit lies in its port.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Offsets {
    /// One for each activation.
    pub a: Vec<u32>,
    /// One for each weight.
    pub w: Vec<u32>,
}

impl Offsets {
    /// The paper's even layout of `a` activations and `w` weights, with the results `stride` bits apart.
    /// For padding δ, the stride is a result's width plus δ.
    pub fn even(a: usize, w: usize, product: Product, stride: u32) -> Self {
        let every = |count: usize, step: u32| (0..count).map(|k| step.saturating_mul(k as u32)).collect();
        let rows = if product == Product::Outer { a as u32 } else { 1 };
        Self { a: every(a, stride), w: every(w, stride.saturating_mul(rows)) }
    }
}

/// Which sums of products are the results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Product {
    /// `r[j * len(a) + i] = a[i] * w[j]`.
    #[default]
    Outer,
    /// `r[k]` is the sum of `a[i] * w[j]` with `i + j = k`.
    Polynomial,
}

impl Product {
    /// For each result, the pairs `(i, j)` whose products `a[i] * w[j]` it sums.
    pub fn terms(self, a: usize, w: usize) -> Vec<Vec<(usize, usize)>> {
        let pairs = (0..w).flat_map(|j| (0..a).map(move |i| (i, j)));
        match self {
            Self::Outer => pairs.map(|pair| vec![pair]).collect(),
            Self::Polynomial => (1..a + w).map(|k| pairs.clone().filter(|(i, j)| i + j + 1 == k).collect()).collect(),
        }
    }

    /// The exact results for these operands.
    pub fn results(self, a: &[i128], w: &[i128]) -> Vec<i128> {
        let sum = |terms: Vec<(usize, usize)>| terms.iter().map(|&(i, j)| a[i] * w[j]).sum();
        self.terms(a.len(), w.len()).into_iter().map(sum).collect()
    }
}

/// How the lanes' effect on each other is dealt with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Correction {
    /// Every result is right.
    #[default]
    Exact,
    /// Lanes are cut out of P as they are: Xilinx's INT4 and INT8, and Overpacking.
    None,
    /// Lanes are rounded half up.
    Full,
    /// The weights' signs are added through C.
    Approx,
    /// MR-Overpacking: the overlapping low bits of higher lanes are subtracted.
    Mr,
    /// Weights are rounded through a table, and the product with the rounded weight is right.
    Table,
}

/// Its word in a design file.
impl fmt::Display for Correction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// Several products in one slice, or summed over a cascade of slices.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MultiplierSpec {
    /// The activations.
    pub a: Operands,
    /// The weights.
    pub w: Operands,
    /// The layout, if the planner is not to find it.
    pub offsets: Option<Offsets>,
    /// Which sums of products are the results.
    pub product: Product,
    /// Exact, or one of the approximate schemes.
    pub correction: Correction,
    /// The slices whose results are summed.
    pub cascade: usize,
}

impl MultiplierSpec {
    /// The most operands on one side.
    pub(crate) const MAX_OPERANDS: usize = 32;
    /// The most constants in one block.
    pub(crate) const MAX_CONSTANTS: usize = 256;
    /// The longest column of slices in an XCZU7EV.
    pub(crate) const MAX_CASCADE: usize = 144;

    /// An exact outer product in one slice, with the layout left to the planner.
    pub fn new(a: Operands, w: Operands) -> Self {
        Self { a, w, offsets: None, product: Product::Outer, correction: Correction::Exact, cascade: 1 }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let (cascade, longest) = (self.cascade, Self::MAX_CASCADE);
        ensure!((1..=longest).contains(&cascade), "cascade = {cascade}: a cascade has 1 to {longest} slices");
        ensure!(!matches!(self.a, Operands::Constants(_)), "a: only weights can be constants");
        let offsets = self.offsets.as_ref();
        for (key, side, offsets) in [("a", &self.a, offsets.map(|o| &o.a)), ("w", &self.w, offsets.map(|o| &o.w))] {
            let (key, count, most) = match side {
                Operands::Any(_) => (key, offsets.map_or(1, Vec::len), Self::MAX_OPERANDS),
                Operands::List(types) => (key, types.len(), Self::MAX_OPERANDS),
                Operands::Constants(_) if offsets.is_some() => {
                    bail!("w_offsets: constants are placed by the planner, so give no offsets")
                }
                Operands::Constants(values) => ("constants", values.len(), Self::MAX_CONSTANTS),
            };
            ensure!((1..=most).contains(&count), "{key} has {count} entries: it takes 1 to {most}");
            if let Some(offsets) = offsets {
                ensure!(
                    offsets.len() == count,
                    "{key}_offsets = {offsets:?}: {key} has {count} operands, and each needs one offset"
                );
            }
        }
        Ok(())
    }
}
