//! Works out what a block's DSP must add through C.

use super::bit::Bit;
use super::description::Packing;
use super::heap::{Heap, Source, weighted};
use super::prices;
use super::side::Slot;
use crate::model::Correction;

impl Packing {
    /// The same packing with the heap that it needs, added or subtracted, whichever takes fewer LUTs.
    pub(super) fn with_cheaper_heap(mut self) -> Self {
        self.heap = self.needed_heap(false);
        // In a cascade Z is taken by PCIN, and only Z can be subtracted.
        if self.cascade == 1 && self.heap.bits.iter().any(|bit| bit.inverted) {
            let subtracted = self.needed_heap(true);
            if prices::heap(&subtracted) < prices::heap(&self.heap) {
                self.heap = subtracted;
            }
        }
        self
    }

    /// The heap that this packing needs, with C added or subtracted.
    pub(crate) fn needed_heap(&self, subtracted: bool) -> Heap {
        let mut heap = Heap { subtracted, ..Heap::default() };
        self.repair_flips(&mut heap);
        match self.correction {
            Correction::Exact => self.cancel_overlaps(&mut heap),
            Correction::Approx => self.add_weights_signs(&mut heap),
            _ => {}
        }
        self.add_custom_functions(&mut heap);
        heap.bits.retain(|bit| bit.position < self.ports.p);
        heap.bits.sort_by_key(|bit| bit.position);
        heap
    }

    /// With `a - x` and `w - y` on the ports, the product lacks `x*w + y*a - x*y`.
    fn repair_flips(&self, heap: &mut Heap) {
        for a in &self.a.slots {
            for w in &self.w.slots {
                add_excess_times_other(heap, a, w, Bit::W);
                add_excess_times_other(heap, w, a, Bit::A);
                heap.constant = heap.constant.wrapping_sub(weighted(a.excess() * w.excess(), a.offset + w.offset));
            }
        }
    }

    /// Takes each lane's low bits out of P, and pays back what its sign borrows from the lane above.
    fn cancel_overlaps(&self, heap: &mut Heap) {
        for (k, lane) in self.lanes.iter().enumerate() {
            for bit in 0..lane.low {
                heap.subtract(Source::Low { lane: k, bit }, lane.offset + bit);
            }
            if lane.sign {
                heap.add(Source::Sign { lane: k }, lane.start() + lane.field);
            }
        }
    }

    /// The paper's approximate correction: a lane probably borrows where its weight is negative.
    fn add_weights_signs(&self, heap: &mut Heap) {
        for pair in self.lanes.windows(2) {
            let below = pair[0].terms[0];
            heap.add(Source::Operand(Bit::W(below.j, below.w.bits() - 1)), pair[1].offset);
        }
    }

    fn add_custom_functions(&self, heap: &mut Heap) {
        for (table, function) in self.custom.before.iter().enumerate() {
            let range = function.range();
            for bit in 0..range.bits() {
                let is_sign = range.is_signed() && bit + 1 == range.bits();
                heap.push(Source::Table { table, bit }, function.at as u32 + bit, is_sign);
            }
        }
    }
}

/// Adds the excess of `slot`, if it is flipped, times the operand in `other`, whose bits `name` names.
fn add_excess_times_other(heap: &mut Heap, slot: &Slot, other: &Slot, name: fn(usize, u32) -> Bit) {
    if !slot.flipped {
        return;
    }
    let lowest = slot.end() - 1 + other.offset;
    for bit in 0..other.bits() {
        let is_sign = other.range.is_signed() && bit + 1 == other.bits();
        let negative = slot.range.is_signed() != is_sign;
        heap.push(Source::Operand(name(other.index, bit)), lowest + bit, negative);
    }
}
