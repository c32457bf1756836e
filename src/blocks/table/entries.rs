//! The table: which value a weight becomes, and how that value is split for the DSP.

use crate::model::{OperandType, Range};
use std::collections::BTreeSet;

/// The bits of the table's own `m`. A lane with this many always has room for it.
pub(super) const LISTED_M_BITS: u32 = 3;

/// The value `±2^s * (1 + 2^n * m)` with `m` in {0, 1, 3, 5, 7}, or zero, that is nearest to `weight`. Of two that are
/// equally near, the one nearer to zero.
pub(super) fn nearest(weight: i128) -> i128 {
    let odd_part = |value: i128| value.checked_shr(value.trailing_zeros()).unwrap_or(0);
    let is_listed = |&value: &i128| value == 0 || odd_part(odd_part(value) - 1) < 1 << LISTED_M_BITS;
    let mut outwards = (0..).flat_map(|distance| [weight.abs() - distance, weight.abs() + distance]);
    weight.signum() * outwards.find(is_listed).unwrap_or(0)
}

/// A value other than zero, whose magnitude is `2^shift * (|m| + 2^-n)`: a floating-point number whose last 1 goes
/// around the multiplier.
///
/// This is the same value as the table's own form gives, but `m` is filled up to the bits that a lane has room for.
/// That leaves few different shifts, and the shifters are most of the block's LUTs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub value: i128,
    /// With the value's sign.
    pub m: i128,
    pub shift: u32,
    pub n: u32,
}

impl Entry {
    /// The entry with an `m` of `precision` bits beside its sign, if those are enough.
    fn new(value: i128, precision: u32) -> Option<Self> {
        let magnitude = value.abs();
        let shift = Range::point(magnitude).bits().saturating_sub(precision).max(1);
        let m = (magnitude - 1) >> shift;
        let rest = (magnitude - (m << shift)).unsigned_abs();
        rest.is_power_of_two().then(|| Self { value, m: value.signum() * m, shift, n: shift - rest.ilog2() })
    }

    /// What enters the port of `m`, whose top bit may be the `spilt` one.
    pub fn m_in_port(self, spilt: Option<u32>) -> i128 {
        spilt.map_or(self.m, |bit| self.m % (1 << bit))
    }
}

/// The entries for every weight of one type.
#[derive(Clone, Debug)]
pub(super) struct Table {
    pub ty: OperandType,
    /// By the bit pattern of the weight. Zero has no entry.
    rows: Vec<Option<Entry>>,
    /// The different shifts, rising.
    pub shifts: Vec<u32>,
    /// The different `n`, rising.
    pub ns: Vec<u32>,
}

impl Table {
    /// The table with an `m` of `precision` bits beside its sign, if those are enough for all values.
    pub fn new(ty: OperandType, precision: u32) -> Option<Self> {
        let mut rows = Vec::new();
        for pattern in 0..1 << ty.bits() {
            let weight = if pattern > ty.range().hi { pattern - (1 << ty.bits()) } else { pattern };
            // A narrow type's one missing pattern reads as its neighbour.
            let value = nearest(weight.max(ty.range().lo));
            rows.push(if value == 0 { None } else { Some(Entry::new(value, precision)?) });
        }
        let distinct = |figure: fn(&Entry) -> u32| {
            let rising: BTreeSet<u32> = rows.iter().flatten().map(figure).collect();
            rising.into_iter().collect()
        };
        Some(Self { ty, shifts: distinct(|entry| entry.shift), ns: distinct(|entry| entry.n), rows })
    }

    /// The entry for a bit pattern. Zero has `m = 0`, and shares the rest with the next pattern to keep the logic small.
    pub fn entry(&self, pattern: u64) -> Entry {
        let neighbour = self.rows[1].unwrap_or(Entry { value: 0, m: 0, shift: 1, n: 1 });
        self.rows[pattern as usize].unwrap_or(Entry { value: 0, m: 0, ..neighbour })
    }

    /// The range that holds 0, and the `figure` of every entry.
    pub fn range(&self, figure: impl Fn(Entry) -> Range) -> Range {
        self.rows.iter().flatten().copied().map(figure).fold(Range::point(0), Range::union)
    }

    /// The bits of a product that lie below its lane: the greatest `n`.
    pub fn fraction_bits(&self) -> u32 {
        self.ns.last().copied().unwrap_or(0)
    }
}
