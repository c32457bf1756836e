//! Integer types as users write them: `u4`, `s8`, `s4n`.

use super::range::Range;
use anyhow::{Result, anyhow, ensure};
use std::{fmt, str::FromStr};

/// An integer type: `u4` is unsigned, `s4` signed, and `s4n` signed without its most negative value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct OperandType {
    bits: u32,
    signed: bool,
    narrow: bool,
}

impl OperandType {
    pub(crate) const MAX_BITS: u32 = 63;

    /// A type of 1 to 63 bits with its full range.
    pub fn new(bits: u32, signed: bool) -> Result<Self> {
        let most = Self::MAX_BITS;
        ensure!((1..=most).contains(&bits), "a type has 1 to {most} bits, not {bits}");
        Ok(Self { bits, signed, narrow: false })
    }

    /// The narrowest full-range type that holds `range`.
    pub fn holding(range: Range) -> Result<Self> {
        Self::new(range.bits(), range.is_signed())
    }

    /// The type with the fewest values that holds `range`, which has at most 63 bits.
    pub(crate) fn around(range: Range) -> Self {
        let bits = range.bits().min(Self::MAX_BITS);
        let signed = range.is_signed();
        Self { bits, signed, narrow: signed && range.lo > Range::signed(bits).lo }
    }

    /// This signed type without its most negative value.
    pub fn narrowed(self) -> Result<Self> {
        ensure!(self.signed && self.bits > 1, "only a signed type of 2 or more bits can be narrow, not {self}");
        Ok(Self { narrow: true, ..self })
    }

    /// The width.
    pub fn bits(self) -> u32 {
        self.bits
    }

    /// Whether it is two's complement.
    pub fn is_signed(self) -> bool {
        self.signed
    }

    /// The values that it holds.
    pub fn range(self) -> Range {
        let full = if self.signed { Range::signed(self.bits) } else { Range::unsigned(self.bits) };
        Range::new(full.lo + i128::from(self.narrow), full.hi)
    }

    /// The range of each type.
    pub(crate) fn ranges(types: &[Self]) -> Vec<Range> {
        types.iter().map(|ty| ty.range()).collect()
    }

    /// The bits of these types side by side.
    pub(crate) fn total_bits(types: &[Self]) -> u32 {
        types.iter().map(|ty| ty.bits).sum()
    }

    /// The last of the types with the most bits.
    pub(crate) fn widest(types: &[Self]) -> Option<Self> {
        types.iter().copied().max_by_key(|ty| ty.bits)
    }

    /// As in `u4, s8`.
    pub(crate) fn joined(types: &[Self]) -> String {
        types.iter().map(Self::to_string).collect::<Vec<_>>().join(", ")
    }
}

impl FromStr for OperandType {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let unknown = || {
            anyhow!("{text:?} is not an operand type: write u (unsigned) or s (signed) and the bits, as in u4 or s8")
        };
        let lower = text.trim().to_ascii_lowercase();
        let digits = lower.strip_prefix(['u', 's']).ok_or_else(unknown)?;
        let narrow = digits.ends_with('n');
        let digits = digits.strip_suffix('n').unwrap_or(digits);
        ensure!(digits.bytes().all(|b| b.is_ascii_digit()), unknown());
        let full = Self::new(digits.parse().map_err(|_| unknown())?, lower.starts_with('s'))?;
        if narrow { full.narrowed() } else { Ok(full) }
    }
}

impl fmt::Display for OperandType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.signed { "s" } else { "u" };
        let narrow = if self.narrow { "n" } else { "" };
        f.pad(&format!("{sign}{}{narrow}", self.bits))
    }
}

impl serde::Serialize for OperandType {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> serde::Deserialize<'de> for OperandType {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn types_parse_in_either_case() {
        for (text, lo, hi) in [("u4", 0, 15), ("S4", -8, 7), ("s4n", -7, 7), ("s1", -1, 0)] {
            assert_eq!(text.parse::<OperandType>().unwrap().range(), Range::new(lo, hi));
        }
        for text in ["", "u", "u0", "u+4", "i4", "u4n", "s1n", "u64", "u99999999999", "é4"] {
            assert!(text.parse::<OperandType>().is_err(), "{text}");
        }
    }
}
