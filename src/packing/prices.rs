//! What each part of a packing costs in fabric, as yosys counts it.

use super::heap::{Heap, Source};
use super::lanes::{Lane, Term};
use super::side::{Feed, Side};
use super::wraps::Looks;
use crate::model::Range;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul};

/// The inputs of a LUT.
pub(crate) const LUT_INPUTS: u32 = crate::target::lut::INPUTS;
/// The most edges that one LUT delays a bit by, as a shift register.
const SHIFT_REGISTER_DEPTH: u32 = 32;
/// Synthesis makes a longer delay a shift register.
const LONGEST_PLAIN_DELAY: u32 = 2;
/// Comparing two looks that one LUT cannot see together.
const WIDE_COMPARISON_LUTS: u32 = 3;

/// An estimate. Fewer LUTs come first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cost {
    pub luts: u32,
    pub ffs: u32,
}

impl Cost {
    pub fn luts(luts: u32) -> Self {
        Self { luts, ffs: 0 }
    }

    pub fn ffs(ffs: u32) -> Self {
        Self { luts: 0, ffs }
    }
}

impl Add for Cost {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { luts: self.luts + other.luts, ffs: self.ffs + other.ffs }
    }
}

impl AddAssign for Cost {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

/// That many copies.
impl Mul<u32> for Cost {
    type Output = Self;
    fn mul(self, copies: u32) -> Self {
        Self { luts: self.luts * copies, ffs: self.ffs * copies }
    }
}

impl Sum for Cost {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), Add::add)
    }
}

/// The LUTs of a function that can be taken apart freely, such as an OR.
pub(super) fn gates(inputs: u32) -> u32 {
    inputs.saturating_sub(1).div_ceil(LUT_INPUTS - 1)
}

/// Delaying one bit.
pub(super) fn delay(edges: u32) -> Cost {
    if edges <= LONGEST_PLAIN_DELAY { Cost::ffs(edges) } else { Cost::luts(edges.div_ceil(SHIFT_REGISTER_DEPTH)) }
}

/// The operand bits that the low `bits` bits of a product depend on.
pub(crate) fn low_inputs(term: &Term, bits: u32) -> u32 {
    term.a.bits().min(bits) + term.w.bits().min(bits)
}

/// Computing a lane's low `count` bits. Past what one LUT sees, the formulas are fitted to yosys's counts.
pub(super) fn low_bits(lane: &Lane, count: u32) -> u32 {
    let of_bit = |bit: u32| {
        let inputs: u32 = lane.terms.iter().map(|term| low_inputs(term, bit + 1)).sum();
        if inputs <= LUT_INPUTS {
            1
        } else if lane.terms.len() == 1 {
            2 + 3 * bit.saturating_sub(3)
        } else if bit == 0 {
            gates(inputs)
        } else {
            (inputs * (bit + 6) + 8) / 17
        }
    };
    (0..count).map(of_bit).sum()
}

/// Computing a product's sign: the signed operand is negative, and the other is not zero.
pub(super) fn sign(lane: &Lane) -> u32 {
    let Term { a, w, .. } = lane.terms[0];
    let unsigned = if a.is_signed() { w } else { a };
    gates(1 + unsigned.bits())
}

/// Subtracting `bias` from a field of `field` bits, for an output of `bits` bits.
pub(super) fn unbias(bits: u32, field: u32, bias: i128) -> u32 {
    let untouched = bias.trailing_zeros().min(bits);
    let fits_a_table = field.min(bits).saturating_sub(untouched) <= LUT_INPUTS;
    if fits_a_table {
        bits - untouched
    } else {
        // A carry chain needs an inverter at each 1 of the constant.
        (-bias & Range::unsigned(bits).hi).count_ones()
    }
}

/// The inverters and adders ahead of C.
pub(super) fn heap(heap: &Heap) -> u32 {
    let mut adders = 0;
    let mut inverted: Vec<Source> = Vec::new();
    let mut carried_to = None;
    for column in heap.columns() {
        // Where three bits have left a carry, two more take a half adder to make room for it.
        let has_half_adder = column.len() == 2 && carried_to == Some(column[0].position);
        carried_to = (column.len() > 2 || has_half_adder).then_some(column[0].position + 1);
        adders += column.len() as u32 - 1 + u32::from(has_half_adder);
        // An adder's own LUT inverts one of its bits.
        if column.iter().all(|bit| bit.inverted) && !inverted.contains(&column[0].source) {
            inverted.push(column[0].source);
        }
    }
    adders + inverted.len() as u32
}

/// Bringing one side to its port.
pub(super) fn side(side: &Side) -> u32 {
    let inverters = side.slots.iter().filter(|slot| slot.flipped).count() as u32;
    if side.feed != Feed::Fabric {
        return inverters;
    }
    let fields = side.fields();
    let sums = fields.all().iter().filter(|field| field.carry.span() > 0);
    inverters + sums.map(|field| field.range().bits()).sum::<u32>()
}

/// One result with no DSP. Small products are tables, and the formula is fitted to yosys's count of `a * w`.
pub(super) fn without_dsp(lane: &Lane) -> u32 {
    let product = |term: &Term| {
        let a_bits = term.a.bits();
        let w_bits = term.w.bits();
        let narrower = a_bits.min(w_bits);
        if a_bits + w_bits <= LUT_INPUTS || narrower == 1 {
            (term.a * term.w).bits()
        } else {
            a_bits * w_bits * (narrower.min(8) + 6) / 8
        }
    };
    let adders = (lane.terms.len() as u32 - 1) * lane.width;
    lane.terms.iter().map(product).sum::<u32>() + adders
}

/// One bit of the wraps between two looks.
pub(super) fn comparison(looks: &Looks) -> u32 {
    if 2 * looks.top_bits <= LUT_INPUTS { 1 } else { WIDE_COMPARISON_LUTS }
}

/// Whether one LUT sees a DSP's operands for the low `bits` bits of a lane, and the sum so far.
pub(crate) fn tracks_in_one_lut(lane: &Lane, bits: u32) -> bool {
    bits * (2 * lane.terms.len() as u32 + 1) <= LUT_INPUTS
}

/// Tracking the low `bits` bits of `lane` along a cascade, and taking them off P at the `looks` at the lane below.
pub(super) fn tracking(lane: &Lane, bits: u32, dsps: usize, looks: Option<&Looks>) -> Cost {
    let operand_bits = 2 * bits * lane.terms.len() as u32;
    let adder_bits = if tracks_in_one_lut(lane, bits) { 0 } else { bits };
    // Half of the operands have a borrow to give back, or a subtrahend.
    let of_dsp =
        Cost { luts: low_bits(lane, bits) + adder_bits + operand_bits / 4, ffs: operand_bits + adder_bits + bits };
    let of_look = Cost { luts: bits, ffs: 3 * bits };
    of_dsp * dsps as u32 + of_look * looks.map_or(1, |looks| looks.places.len() as u32)
}

/// Finding one lane's wraps along a cascade, and counting them at its end.
pub(super) fn looks(looks: &Looks, wraps: Range) -> Cost {
    let last = looks.places[looks.places.len() - 1];
    let flag = |pair: &[usize]| {
        let earlier_look = delay((pair[1] - pair[0]) as u32) * looks.top_bits;
        earlier_look + Cost::luts(comparison(looks)) + delay((last - pair[1]) as u32)
    };
    let flags = looks.places.len() as u32 - 1;
    let groups = flags.div_ceil(LUT_INPUTS);
    let tables = if flags > 1 { flags.div_ceil(2) } else { 0 };
    let adders = groups.saturating_sub(1) * wraps.bits();
    looks.places.windows(2).map(flag).sum::<Cost>() + Cost { luts: tables + adders, ffs: groups * wraps.bits() }
}
