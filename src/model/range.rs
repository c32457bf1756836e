//! Closed integer intervals, from which every width is derived.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Shl, Shr, Sub};

/// The integers from `lo` to `hi`, both included.
///
/// Arithmetic saturates at the ends of `i128`, so a result too large to hold fits no port.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range {
    /// The least value.
    pub lo: i128,
    /// The greatest value.
    pub hi: i128,
}

impl Range {
    /// The range between two values, given in either order.
    pub fn new(a: i128, b: i128) -> Self {
        Self { lo: a.min(b), hi: a.max(b) }
    }

    /// The range of one value.
    pub fn point(value: i128) -> Self {
        Self { lo: value, hi: value }
    }

    /// Every value of a two's complement word of 1 to 128 bits.
    pub fn signed(bits: u32) -> Self {
        let hi = i128::MAX >> (i128::BITS - bits.clamp(1, i128::BITS));
        Self { lo: -hi - 1, hi }
    }

    /// Every value of an unsigned word of up to 127 bits.
    pub fn unsigned(bits: u32) -> Self {
        Self { lo: 0, hi: i128::MAX >> (127 - bits.min(127)) }
    }

    /// The smallest range that holds all `values`, if there are any.
    pub fn of(values: impl IntoIterator<Item = i64>) -> Option<Self> {
        values.into_iter().map(|v| Self::point(v.into())).reduce(Self::union)
    }

    /// The smallest range that holds both.
    pub fn union(self, other: Self) -> Self {
        Self { lo: self.lo.min(other.lo), hi: self.hi.max(other.hi) }
    }

    /// Whether `value` lies in the range.
    pub fn contains(self, value: i128) -> bool {
        (self.lo..=self.hi).contains(&value)
    }

    /// Whether all of `other` lies in the range.
    pub fn covers(self, other: Self) -> bool {
        self.lo <= other.lo && other.hi <= self.hi
    }

    /// Whether a value can be negative.
    pub fn is_signed(self) -> bool {
        self.lo < 0
    }

    /// `hi - lo`.
    pub fn span(self) -> u128 {
        self.hi.abs_diff(self.lo)
    }

    /// The bits that hold every value: two's complement if one is negative, else unsigned. At least 1.
    pub fn bits(self) -> u32 {
        if self.is_signed() { self.signed_bits() } else { (self.signed_bits() - 1).max(1) }
    }

    /// The bits that hold every value in two's complement.
    pub fn signed_bits(self) -> u32 {
        let bits = |value: i128| {
            let magnitude = if value < 0 { !value } else { value };
            1 + i128::BITS - magnitude.leading_zeros()
        };
        bits(self.lo).max(bits(self.hi))
    }

    /// The range of a sum of `count` values of this range.
    pub fn times(self, count: usize) -> Self {
        self * Self::point(count as i128)
    }

    /// The ends of the range, and those of -1, 0 and 1 that lie in it, in rising order.
    pub fn corners(self) -> Vec<i128> {
        let mut values = vec![self.lo, -1, 0, 1, self.hi];
        values.retain(|&v| self.contains(v));
        values.dedup();
        values
    }
}

impl Add for Range {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { lo: self.lo.saturating_add(other.lo), hi: self.hi.saturating_add(other.hi) }
    }
}

impl Sum for Range {
    fn sum<I: Iterator<Item = Self>>(ranges: I) -> Self {
        ranges.fold(Self::point(0), Add::add)
    }
}

impl Neg for Range {
    type Output = Self;
    fn neg(self) -> Self {
        Self { lo: self.hi.saturating_neg(), hi: self.lo.saturating_neg() }
    }
}

impl Sub for Range {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Range {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let by = |v: i128| Self::new(saturating_product(other.lo, v), saturating_product(other.hi, v));
        by(self.lo).union(by(self.hi))
    }
}

/// Nearly all factors fit 64 bits. Their product takes one instruction, and no check.
fn saturating_product(a: i128, b: i128) -> i128 {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) => i128::from(a).wrapping_mul(b.into()),
        _ => a.saturating_mul(b),
    }
}

impl Shl<u32> for Range {
    type Output = Self;
    fn shl(self, bits: u32) -> Self {
        Mul::mul(self, Self::point(2i128.saturating_pow(bits)))
    }
}

/// An arithmetic shift, which rounds down.
impl Shr<u32> for Range {
    type Output = Self;
    fn shr(self, bits: u32) -> Self {
        Self { lo: self.lo >> bits.min(127), hi: self.hi >> bits.min(127) }
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}, {}]", self.lo, self.hi)
    }
}

/// A range as it is stored. Its ends have up to 64 bits, which is all that every format holds.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Ends {
    lo: i64,
    hi: i64,
}

impl Serialize for Range {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let [lo, hi] = [self.lo, self.hi].map(|end| i64::try_from(end).map_err(ser::Error::custom));
        Ends { lo: lo?, hi: hi? }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Range {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Ends { lo, hi } = Ends::deserialize(deserializer)?;
        if lo > hi {
            return Err(de::Error::custom(format!("a range from {lo} to {hi}: it must not fall")));
        }
        Ok(Self::new(lo.into(), hi.into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn widths_include_the_most_negative_value() {
        assert_eq!(Range::unsigned(4) * Range::signed(4), Range::new(-120, 105));
        assert_eq!(Range::signed(4) * Range::signed(4), Range::new(-56, 64));
        let cases = [(-128, 127, 8), (-129, 0, 9), (-56, 64, 8), (0, 0, 1), (0, 255, 8), (-1, 0, 1)];
        for (lo, hi, bits) in cases {
            assert_eq!(Range::new(lo, hi).bits(), bits, "[{lo}, {hi}]");
        }
    }

    #[test]
    fn a_huge_shift_fits_no_port() {
        assert_eq!((Range::signed(4) << 500).signed_bits(), 128);
    }
}
