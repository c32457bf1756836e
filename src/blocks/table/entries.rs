//! The table: which value a weight becomes, and how that value is split for the slice.

use crate::model::{OperandType, Range};

/// The value `±2^s * (1 + 2^n * m)` with `m` in {0, 1, 3, 5, 7}, or zero, that is nearest to `weight`. Of two that are
/// equally near, the one nearer to zero.
pub(super) fn nearest(weight: i128) -> i128 {
    let odd = |value: i128| value.checked_shr(value.trailing_zeros()).unwrap_or(0);
    let listed = |value: &i128| *value == 0 || odd(odd(*value) - 1) <= 7;
    let mut outwards = (0..).flat_map(|distance| [weight.abs() - distance, weight.abs() + distance]);
    weight.signum() * outwards.find(listed).unwrap_or(0)
}

/// A value's magnitude as `2^shift * (m + 2^-n)`: a floating-point number whose last 1 goes around the multiplier.
///
/// This is the same value as the table's own form gives, but `m` is filled up to the bits that a lane has room for.
/// That leaves few different shifts, and the shifters are most of the block's LUTs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    /// With the value's sign.
    pub m: i128,
    pub shift: u32,
    pub n: u32,
}

/// The entries for every weight of one type.
#[derive(Clone, Debug)]
pub(super) struct Table {
    pub ty: OperandType,
    /// For each bit pattern of a weight, its value and, unless that is zero, its entry.
    rows: Vec<(i128, Option<Entry>)>,
    /// The different shifts and the different `n`, rising.
    pub shifts: Vec<u32>,
    pub ns: Vec<u32>,
}

impl Table {
    /// The table with `m` of this many bits beside its sign, if those are enough for all values. Three always are.
    pub fn new(ty: OperandType, precision: u32) -> Option<Self> {
        let row = |pattern: i128| {
            let weight = if pattern > ty.range().hi { pattern - (1 << ty.bits()) } else { pattern };
            // A narrow type's one missing pattern reads as its neighbour.
            let value = nearest(weight.max(ty.range().lo));
            if value == 0 {
                return Some((0, None));
            }
            let shift = Range::point(value.abs()).bits().saturating_sub(precision).max(1);
            let m = (value.abs() - 1) >> shift;
            let last = (value.abs() - (m << shift)).unsigned_abs();
            last.is_power_of_two()
                .then(|| (value, Some(Entry { m: value.signum() * m, shift, n: shift - last.ilog2() })))
        };
        let rows: Vec<_> = (0..1 << ty.bits()).map(row).collect::<Option<_>>()?;
        let distinct = |field: fn(Entry) -> u32| {
            let set: std::collections::BTreeSet<u32> = rows.iter().filter_map(|row| row.1.map(field)).collect();
            set.into_iter().collect()
        };
        Some(Self { ty, shifts: distinct(|entry| entry.shift), ns: distinct(|entry| entry.n), rows })
    }

    /// The entry for a bit pattern. Zero has `m = 0`, and borrows the rest from its neighbour, which keeps the logic small.
    pub fn entry(&self, pattern: u64) -> Entry {
        let neighbour = || self.rows[1].1.map(|entry| Entry { m: 0, ..entry });
        self.rows[pattern as usize].1.or_else(neighbour).unwrap_or(Entry { m: 0, shift: 1, n: 1 })
    }

    /// The range of `figure(value, entry)` over all weights but zero, and of 0.
    pub fn range(&self, figure: impl Fn(i128, Entry) -> Range) -> Range {
        self.rows.iter().filter_map(|&(value, entry)| Some(figure(value, entry?))).fold(Range::point(0), Range::union)
    }
}
