//! What enters through C: a heap of weighted bits. Constants go to RND.

use super::bit::Bit;

/// A bit that the fabric has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Source {
    /// A bit of an operand.
    Operand(Bit),
    /// A low bit of a lane. Lanes count from the lowest in P.
    Low { lane: usize, bit: u32 },
    /// The sign of a lane.
    Sign { lane: usize },
    /// A bit of one of a custom correction's functions.
    Table { table: usize, bit: u32 },
}

/// One bit on C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct HeapBit {
    pub source: Source,
    pub position: u32,
    pub inverted: bool,
}

/// In each DSP, `P = product + constant + sum of the bits`, or minus that sum where `subtracted`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Heap {
    /// Lowest first. Where several have one position, the fabric adds them.
    pub bits: Vec<HeapBit>,
    pub subtracted: bool,
    /// Modulo 2^128.
    pub constant: i128,
}

/// `value * 2^shift`, modulo 2^128.
pub(crate) fn weighted(value: i128, shift: u32) -> i128 {
    value.checked_shl(shift).unwrap_or(0)
}

impl Heap {
    /// Adds a bit of weight `2^position` to P.
    pub(super) fn add(&mut self, source: Source, position: u32) {
        self.push(source, position, false);
    }

    /// Takes a bit of weight `2^position` from P.
    pub(super) fn subtract(&mut self, source: Source, position: u32) {
        self.push(source, position, true);
    }

    /// A bit whose sign is not that of C enters inverted, as `x = 1 - !x`.
    pub(super) fn push(&mut self, source: Source, position: u32, negative: bool) {
        let inverted = negative != self.subtracted;
        if inverted {
            let one = if negative { -1 } else { 1 };
            self.constant = self.constant.wrapping_add(weighted(one, position));
        }
        self.bits.push(HeapBit { source, position, inverted });
    }

    /// 1 where C is added, and -1 where it is subtracted.
    pub fn sign(&self) -> i128 {
        if self.subtracted { -1 } else { 1 }
    }

    /// The bits of each position that has any.
    pub fn columns(&self) -> impl Iterator<Item = &[HeapBit]> {
        self.bits.chunk_by(|lower, upper| lower.position == upper.position)
    }
}
