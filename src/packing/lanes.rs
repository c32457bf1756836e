//! The results' places in P.

use crate::model::Range;

/// One product `a[i] * w[j]`, with the ranges of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub i: usize,
    pub j: usize,
    pub a: Range,
    pub w: Range,
}

/// One result.
///
/// In the paper's schemes the result is cut out of P as `width` bits from `offset` up. In an exact packing its low
/// bits and its sign may go around the DSP:
///
/// ```text
/// result    | sign |  upper_bits()  |   low   |
/// P           | (result >> low) + bias        |
///             |<----- field ------->|         |
///                                start()    offset
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lane {
    /// The result's number.
    pub index: usize,
    /// The products that one DSP adds to it.
    pub terms: Vec<Term>,
    pub offset: u32,
    /// The true values, summed over the cascade or the accumulator's terms.
    pub range: Range,
    /// The bits of the result, which is signed if `range` is.
    pub width: u32,
    /// The low bits that the fabric computes too: to cancel them through C, or for MR to subtract them.
    pub low: u32,
    /// Whether the fabric computes the sign, and C cancels it.
    pub sign: bool,
    /// The bits of P that the lane has to itself.
    pub field: u32,
    /// What is added to the field once in each sum.
    pub bias: i128,
}

/// The most low bits that an exact packing cancels in a lane.
pub(crate) const MAX_LOW: u32 = 4;

impl Lane {
    /// The lowest bit of the field.
    pub fn start(&self) -> u32 {
        self.offset + self.low
    }

    /// The bit of P above the whole result.
    pub fn end(&self) -> u32 {
        self.offset + self.width
    }

    /// The bits that go around the DSP: the low bits and the sign.
    pub fn cancelled_bits(&self) -> u32 {
        self.low + u32::from(self.sign)
    }

    /// The bits of the result that come from P.
    pub fn upper_bits(&self) -> u32 {
        self.width.saturating_sub(self.cancelled_bits())
    }

    /// The bits of this result that reach into the lane `above`.
    pub fn overlap(&self, above: &Self) -> u32 {
        self.end().saturating_sub(above.offset)
    }

    /// The values that the result's port can show. An approximate result may be any of them.
    pub fn port_range(&self) -> Range {
        if self.range.is_signed() { Range::signed(self.width) } else { Range::unsigned(self.width) }
    }

    /// What one DSP adds to the result for these operands.
    pub fn addition(&self, a: &[i128], w: &[i128]) -> i128 {
        self.terms.iter().map(|term| a[term.i] * w[term.j]).sum()
    }
}

/// The paper sizes a result by its operands' bits, and not by its range.
pub(super) fn paper_width(terms: &[Term], cascade: usize) -> u32 {
    let widest = terms.iter().map(|term| term.a.bits() + term.w.bits()).max().unwrap_or(0);
    widest + (terms.len() * cascade).next_power_of_two().ilog2()
}
