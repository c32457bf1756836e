//! What a packing costs in fabric, as yosys counts it.

use super::Packing;
use super::heap::{Heap, Source};
use super::lanes::{Lane, Term};
use super::side::{Feed, Side};
use crate::model::{Correction, Range};

/// An estimate. Fewer LUTs come first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cost {
    pub luts: u32,
    pub ffs: u32,
}

/// The inputs of a LUT.
pub(crate) const LUT_INPUTS: u32 = 6;

/// The LUTs of a function that can be taken apart freely, such as an OR.
fn gates(inputs: u32) -> u32 {
    inputs.saturating_sub(1).div_ceil(LUT_INPUTS - 1)
}

/// The operand bits that the low `bits` bits of a product depend on.
pub(crate) fn low_inputs(term: &Term, bits: u32) -> u32 {
    term.a.bits().min(bits) + term.w.bits().min(bits)
}

/// Computing a lane's low `count` bits.
pub(crate) fn low_bits(lane: &Lane, count: u32) -> u32 {
    let bit = |bit: u32| {
        let inputs: u32 = lane.terms.iter().map(|term| low_inputs(term, bit + 1)).sum();
        match lane.terms.len() {
            _ if inputs <= LUT_INPUTS => 1,
            1 => 2 + 3 * bit.saturating_sub(3),
            _ if bit == 0 => gates(inputs),
            _ => (inputs * (bit + 6) + 8) / 17,
        }
    };
    (0..count).map(bit).sum()
}

/// Computing a product's sign: the signed operand is negative, and the other is not zero.
pub(crate) fn sign(lane: &Lane) -> u32 {
    let Term { a, w, .. } = lane.terms[0];
    gates(1 + if a.is_signed() { w.bits() } else { a.bits() })
}

/// Subtracting `bias` from a field, for an output of `bits` bits.
pub(crate) fn unbias(bits: u32, field: u32, bias: i128) -> u32 {
    let zeros = bias.trailing_zeros().min(bits);
    // A carry chain needs an inverter at each 1 of the constant.
    if field.min(bits).saturating_sub(zeros) <= LUT_INPUTS {
        bits - zeros
    } else {
        (-bias & Range::unsigned(bits).hi).count_ones()
    }
}

/// The inverters and adders ahead of C.
pub(crate) fn heap(heap: &Heap) -> u32 {
    let (mut inverted, mut adders): (Vec<Source>, u32) = (Vec::new(), 0);
    for column in heap.columns() {
        adders += column.len() as u32 - 1;
        // An adder's own LUT inverts one of its bits.
        if column.iter().all(|addend| addend.inverted) && !inverted.contains(&column[0].source) {
            inverted.push(column[0].source);
        }
    }
    adders + inverted.len() as u32
}

/// Bringing one side to its port.
pub(crate) fn side(side: &Side) -> u32 {
    let flips = side.slots.iter().filter(|slot| slot.flipped).count() as u32;
    if side.feed != Feed::Fabric {
        return flips;
    }
    let sums = side.slots.iter().zip(side.carries()).filter(|(_, carry)| carry.span() > 0);
    flips + sums.map(|(slot, carry)| (slot.entering() + carry).bits()).sum::<u32>()
}

/// One result with no DSP. Small products are tables, and the formula is fitted to yosys's count of `a * w`.
pub(super) fn fabric(lane: &Lane) -> u32 {
    let product = |term: &Term| {
        let (a, w) = (term.a.bits(), term.w.bits());
        if a + w <= LUT_INPUTS || a.min(w) == 1 {
            (term.a.range() * term.w.range()).bits()
        } else {
            a * w * (a.min(w).min(8) + 6) / 8
        }
    };
    lane.terms.iter().map(product).sum::<u32>() + (lane.terms.len() as u32 - 1) * lane.width
}

impl Packing {
    /// An estimate for the whole block.
    pub(crate) fn cost(&self) -> Cost {
        let bits: u32 = self.a.slots.iter().chain(&self.w.slots).map(|slot| slot.kind.bits()).sum();
        // Each slice's operands wait an edge longer. A delay of three or more becomes shift-register LUTs.
        (1..self.cascade as u32).fold(self.cost_in_step(), |Cost { luts, ffs }, edges| match edges {
            ..3 => Cost { luts, ffs: ffs + bits * edges },
            _ => Cost { luts: luts + bits * edges.div_ceil(32), ffs },
        })
    }

    /// The same if each slice's operands come when it needs them, as they do from memories.
    pub(crate) fn cost_in_step(&self) -> Cost {
        let (slices, stages) = (self.cascade as u32, self.stages());
        let mut cost = Cost { luts: slices * (side(&self.a) + side(&self.w) + heap(&self.heap)), ffs: 0 };
        let mut raw: Vec<Source> = self.heap.addends.iter().map(|addend| addend.source).collect();
        raw.retain(|source| matches!(source, Source::Operand(_)));
        raw.sort_unstable();
        raw.dedup();
        cost.ffs += slices * raw.len() as u32 * (stages - 2);
        for (k, lane) in self.lanes.iter().enumerate() {
            cost.ffs += (lane.low + u32::from(lane.sign)) * stages;
            cost.luts += low_bits(lane, lane.low);
            cost.luts += match self.correction {
                Correction::Exact if lane.sign => sign(lane),
                Correction::Exact => unbias(lane.width - lane.low, lane.field, lane.bias),
                Correction::Full => u32::from(k > 0),
                Correction::Mr => {
                    let end = lane.offset + lane.width;
                    self.lanes[k + 1..].iter().map(|above| end.saturating_sub(above.offset)).sum()
                }
                _ => 0,
            };
        }
        cost
    }

    /// The LUTs of the same results with no DSP.
    pub(crate) fn fabric_luts(&self) -> u32 {
        let slices = self.cascade as u32;
        self.lanes.iter().map(|lane| slices * fabric(lane) + (slices - 1) * lane.width).sum()
    }
}
