//! That the product, C and the constant add up to the lanes' fields, for every input.
//!
//! Apart from the products of the operands, which must lie at their lanes, both sides of that equation are sums of
//! weighted bits. So the weights of each bit must cancel, and so must the constants.

use super::trace::wrap;
use crate::packing::bit::Bit;
use crate::packing::description::Packing;
use crate::packing::heap::{Source, weighted};
use crate::packing::side::Slot;
use std::collections::BTreeMap;

/// One DSP's share of P less its share of the fields, modulo 2^128.
#[derive(Default)]
struct Difference {
    weights: BTreeMap<Source, i128>,
    constant: i128,
}

impl Difference {
    fn add_bit(&mut self, source: Source, weight: i128, position: u32) {
        let sum = self.weights.entry(source).or_default();
        *sum = sum.wrapping_add(weighted(weight, position));
    }

    fn add_constant(&mut self, value: i128, position: u32) {
        self.constant = self.constant.wrapping_add(weighted(value, position));
    }

    /// Adds `factor` times an operand, whose bits `name` names.
    fn add_operand(&mut self, slot: &Slot, name: fn(usize, u32) -> Bit, factor: i128, position: u32) {
        for bit in (0..slot.bits()).filter(|_| factor != 0) {
            let weight = wrap(1 << bit, slot.bits(), slot.range.is_signed());
            self.add_bit(Source::Operand(name(slot.index, bit)), factor * weight, position);
        }
    }

    /// With `a + s` and `w + t` on the ports, the product has `s*w + t*a + s*t` too much.
    fn add_flips(&mut self, packing: &Packing) {
        let shift = |slot: &Slot| {
            let top_bit = i128::from(slot.flipped) << (slot.bits() - 1);
            wrap(top_bit, slot.bits(), !slot.range.is_signed())
        };
        for a in &packing.a.slots {
            for w in &packing.w.slots {
                let position = a.offset + w.offset;
                self.add_operand(w, Bit::W, shift(a), position);
                self.add_operand(a, Bit::A, shift(w), position);
                self.add_constant(shift(a) * shift(w), position);
            }
        }
    }

    /// A field lacks its result's low bits, and what its sign would borrow.
    fn add_cancelled_bits(&mut self, packing: &Packing) {
        for (k, lane) in packing.lanes.iter().enumerate() {
            for bit in 0..lane.low {
                self.add_bit(Source::Low { lane: k, bit }, 1, lane.offset + bit);
            }
            self.add_bit(Source::Sign { lane: k }, -i128::from(lane.sign), lane.offset + lane.low + lane.field);
        }
    }

    /// An inverted bit is 1 minus the bit.
    fn add_heap(&mut self, packing: &Packing) {
        let sign = packing.heap.sign();
        for bit in &packing.heap.bits {
            self.add_bit(bit.source, if bit.inverted { -sign } else { sign }, bit.position);
            self.add_constant(sign * i128::from(bit.inverted), bit.position);
        }
    }
}

/// Whether every product lies at the lane of the result that sums it.
pub(super) fn products_are_placed(packing: &Packing) -> bool {
    let results = packing.product.terms(packing.a.slots.len(), packing.w.slots.len());
    let is_placed = |a: &Slot, w: &Slot| {
        let mut lanes_there = packing.lanes.iter().filter(|lane| lane.offset == a.offset + w.offset);
        lanes_there.any(|lane| results[lane.index].contains(&(a.index, w.index)))
    };
    packing.a.slots.iter().all(|a| packing.w.slots.iter().all(|w| is_placed(a, w)))
}

/// What is wrong with a packing that counts no wraps, if its equation does not hold.
pub(super) fn fault(packing: &Packing) -> Option<&'static str> {
    let mut difference = Difference::default();
    difference.add_flips(packing);
    difference.add_cancelled_bits(packing);
    difference.add_heap(packing);

    let biases = packing.lanes.iter().map(|lane| weighted(lane.bias, lane.offset + lane.low));
    let all_dsps = difference.constant.wrapping_mul(packing.cascade as i128);
    let constant = biases.fold(all_dsps.wrapping_add(packing.constant()), i128::wrapping_sub);
    let mut left_over = difference.weights.into_values().chain([constant]);
    let cancels = left_over.all(|weight| wrap(weight, packing.ports.p, false) == 0);

    // The bits that rejoin a result are those of one DSP.
    let rejoins = packing.cascade == 1 || packing.lanes.iter().all(|lane| lane.low == 0 && !lane.sign);
    let holds = cancels && rejoins && products_are_placed(packing);
    (!holds).then_some("C and RND do not cancel what they must")
}
