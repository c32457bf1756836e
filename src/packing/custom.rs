//! Corrections that are defined outside the crate.

use super::Packing;
use crate::model::Range;
use anyhow::{Result, ensure};

/// A bit that a correction can look at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Bit {
    /// `A(i, k)` is bit `k` of `a[i]`.
    A(usize, u32),
    /// `W(j, k)` is bit `k` of `w[j]`.
    W(usize, u32),
    /// A bit of P, which is known only after the slice.
    P(u32),
}

/// A function of a few bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Table {
    /// The bit of P, or the result, that it is added to.
    pub at: usize,
    pub inputs: Vec<Bit>,
    pub values: Vec<i32>,
}

impl Table {
    fn new(at: usize, inputs: &[Bit], value: impl Fn(u32) -> i32) -> Self {
        let rows = 1 << inputs.len().min(CustomCorrection::MAX_INPUTS);
        Self { at, inputs: inputs.to_vec(), values: (0..rows).map(value).collect() }
    }

    pub fn range(&self) -> Range {
        Range::of(self.values.iter().map(|&value| value.into())).unwrap_or(Range::point(0))
    }

    pub fn read(&self, level: impl Fn(Bit) -> bool) -> i128 {
        self.values[self.inputs.iter().rev().fold(0, |row, &bit| row << 1 | usize::from(level(bit)))].into()
    }
}

/// A correction of your own: small functions of operand bits and bits of P, added before or after the results
/// are cut out of P. The one description gives both the error statistics and the hardware.
///
/// Each function takes up to 12 bits, the first as its argument's lowest.
///
/// ```
/// use dsp_packing::model::Spec;
/// use dsp_packing::packing::{Bit, CustomCorrection, Packing};
///
/// let Spec::Multiplier(spec) = dsp_packing::input::preset("int4-none")?.spec else { unreachable!() };
/// // Round only the highest result.
/// let rounding = CustomCorrection::new().after(3, &[Bit::P(32)], |half| half as i32);
/// let packing = Packing::new(&spec)?.corrected(rounding)?;
/// assert_eq!(packing.results(&[1, 1], &[-1, -1])?, [-1, -2, -2, -1]);
/// # anyhow::Ok(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CustomCorrection {
    pub(crate) before: Vec<Table>,
    pub(crate) after: Vec<Table>,
}

impl CustomCorrection {
    const MAX_INPUTS: usize = 12;

    /// A correction that changes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds `value(bits) * 2^position` to P, through C. A function of no bits is a constant.
    pub fn before(mut self, position: u32, bits: &[Bit], value: impl Fn(u32) -> i32) -> Self {
        self.before.push(Table::new(position as usize, bits, value));
        self
    }

    /// Adds `value(bits)` to a result once it is cut out of P. The sum wraps at the result's width.
    pub fn after(mut self, result: usize, bits: &[Bit], value: impl Fn(u32) -> i32) -> Self {
        self.after.push(Table::new(result, bits, value));
        self
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.before.is_empty() && self.after.is_empty()
    }

    pub(super) fn validate(&self, packing: &Packing) -> Result<()> {
        let (a, w, p) = (packing.a_types(), packing.w_types(), packing.ports.p.min(Packing::MAX_TRACED));
        let (results, most) = (packing.lanes.len(), Self::MAX_INPUTS);
        ensure!(packing.is_traceable(), "a custom correction needs results that end by bit {p} of P");
        for table in &self.before {
            ensure!(table.at < p as usize, "before({}, ..): P has {p} bits", table.at);
            ensure!(
                !table.inputs.iter().any(|bit| matches!(bit, Bit::P(_))),
                "before(..) cannot read P: use after(..)"
            );
        }
        for table in &self.after {
            ensure!(table.at < results, "after({}, ..): there are {results} results", table.at);
        }
        for table in self.before.iter().chain(&self.after) {
            ensure!(table.inputs.len() <= most, "a function of {} bits: the limit is {most}", table.inputs.len());
            for &bit in &table.inputs {
                let exists = match bit {
                    Bit::A(i, k) => a.get(i).is_some_and(|kind| k < kind.bits()),
                    Bit::W(j, k) => w.get(j).is_some_and(|kind| k < kind.bits()),
                    Bit::P(k) => k < p,
                };
                ensure!(exists, "{} has no bit {bit:?}", packing.title());
            }
        }
        Ok(())
    }
}
