//! What enters through C: a heap of weighted bits. Constants go to RND.

use super::custom::Bit;
use super::{Packing, side::Slot};
use crate::model::Correction;

/// A bit that the fabric has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Source {
    /// A bit of an operand.
    Operand(Bit),
    /// A low bit of the lane at this place.
    Low(usize, u32),
    /// The sign of the lane at this place.
    Sign(usize),
    /// A bit of a custom correction's table.
    Table(usize, u32),
}

/// One bit on C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Addend {
    pub source: Source,
    pub position: u32,
    pub inverted: bool,
}

/// `P = product + constant + sum of the addends`, or minus that sum where `subtracted`, in each slice.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Heap {
    /// Lowest first. Where several have one position, the fabric adds them.
    pub addends: Vec<Addend>,
    pub subtracted: bool,
    /// Modulo 2^128.
    pub constant: i128,
}

/// `value * 2^shift`, modulo 2^128.
pub(crate) fn weighted(value: i128, shift: u32) -> i128 {
    value.checked_shl(shift).unwrap_or(0)
}

impl Heap {
    /// What `packing` needs, with C added or subtracted.
    pub fn new(packing: &Packing, subtracted: bool) -> Self {
        let mut heap = Self { subtracted, ..Self::default() };
        heap.repair(packing);
        for (k, lane) in packing.lanes.iter().enumerate() {
            if packing.correction == Correction::Exact {
                (0..lane.low).for_each(|bit| heap.add(Source::Low(k, bit), lane.offset + bit, true));
                if lane.sign {
                    heap.add(Source::Sign(k), lane.start() + lane.field, false);
                }
            } else if packing.correction == Correction::Approx && k > 0 {
                let below = packing.lanes[k - 1].terms[0];
                heap.add(Source::Operand(Bit::W(below.j, below.w.bits() - 1)), lane.offset, false);
            }
        }
        for (k, table) in packing.custom.before.iter().enumerate() {
            let (bits, signed) = (table.range().bits(), table.range().is_signed());
            (0..bits).for_each(|bit| heap.add(Source::Table(k, bit), table.at as u32 + bit, signed && bit + 1 == bits));
        }
        heap.addends.retain(|addend| addend.position < packing.ports.p);
        heap.addends.sort_by_key(|addend| addend.position);
        heap
    }

    /// A bit of weight `2^position`, or minus that. Against C's own sign it is inverted: `x = 1 - !x`.
    fn add(&mut self, source: Source, position: u32, negative: bool) {
        let inverted = negative != self.subtracted;
        if inverted {
            self.constant = self.constant.wrapping_add(weighted(if negative { -1 } else { 1 }, position));
        }
        self.addends.push(Addend { source, position, inverted });
    }

    /// With `a - x` and `w - y` on the ports, the product lacks `x*w + y*a - x*y`.
    fn repair(&mut self, packing: &Packing) {
        for (a, w) in packing.a.slots.iter().flat_map(|a| packing.w.slots.iter().map(move |w| (a, w))) {
            let at = a.offset + w.offset;
            self.times_excess(a, w, Bit::W, at);
            self.times_excess(w, a, Bit::A, at);
            self.constant = self.constant.wrapping_sub(weighted(a.excess() * w.excess(), at));
        }
    }

    fn times_excess(&mut self, flipped: &Slot, other: &Slot, name: fn(usize, u32) -> Bit, at: u32) {
        for bit in (0..other.kind.bits()).filter(|_| flipped.flipped) {
            let negative = flipped.kind.is_signed() != (other.kind.is_signed() && bit + 1 == other.kind.bits());
            self.add(Source::Operand(name(other.index, bit)), at + flipped.kind.bits() - 1 + bit, negative);
        }
    }

    /// The addends of each position that has any.
    pub fn columns(&self) -> impl Iterator<Item = &[Addend]> {
        self.addends.chunk_by(|x, y| x.position == y.position)
    }
}
