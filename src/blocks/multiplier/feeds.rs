//! From a block's operands to the ports of one DSP.

use super::fields;
use super::logic::{self, Operands};
use crate::dsp::{Mac, PreAdder};
use crate::hdl::{Builder, Expr, Num};
use crate::packing::Packing;
use crate::packing::heap::{Heap, Source};
use crate::packing::side::{Feed, Side, Slot};
use crate::target::dsp::{A_BITS, NARROW_BITS, P_BITS};
use std::collections::BTreeMap;

/// The bits of one lane that C cancels. Either part may have none.
#[derive(Clone)]
pub(super) struct CancelledBits {
    pub low: Expr,
    pub sign: Expr,
}

/// The two inputs of the pre-adder.
pub(crate) struct PreAdderInputs {
    pub d: Expr,
    /// For port A or port B.
    pub other: Expr,
}

/// One DSP of a block, as it is being fed.
pub(super) struct Feeder<'a> {
    pub packing: &'a Packing,
    /// The DSP's name.
    pub name: &'a str,
    pub operands: &'a Operands,
    pub ce: &'a Expr,
}

impl Feeder<'_> {
    /// The cancelled bits of each lane, as they stand at port C.
    pub fn cancelled_bits(&self, b: &mut Builder) -> Vec<CancelledBits> {
        let lanes = &self.packing.lanes;
        if !self.packing.is_exact() || lanes.iter().all(|lane| lane.cancelled_bits() == 0) {
            return vec![CancelledBits { low: Expr::zeros(0), sign: Expr::zeros(0) }; lanes.len()];
        }
        b.heading("The bits by which the results overlap. C takes them out of P, and they rejoin the results later.");
        let of_lanes = lanes.iter().map(|lane| CancelledBits {
            low: self.at_c(b, &format!("r{}_low", lane.index), &logic::low_bits(lane, self.operands)),
            sign: self.at_c(b, &format!("r{}_sign", lane.index), &logic::sign(lane, self.operands)),
        });
        of_lanes.collect()
    }

    pub fn feeds(&self, b: &mut Builder, cancelled: &[CancelledBits]) -> Mac {
        let c = (!self.packing.heap.bits.is_empty()).then(|| self.port_c(b, cancelled));
        let mut feeds = Mac { c, ..Mac::new(self.packing.family(), Expr::zeros(A_BITS), Expr::zeros(NARROW_BITS)) };
        self.feed_side(b, "a", &self.packing.a, &self.operands.a, &mut feeds);
        self.feed_side(b, "w", &self.packing.w, &self.operands.w, &mut feeds);
        feeds
    }

    /// Puts one side on its port, and on D if the pre-adder sums it.
    fn feed_side(&self, b: &mut Builder, letter: &str, side: &Side, operands: &[Expr], feeds: &mut Mac) {
        let name = format!("{}_{letter}", self.name);
        let bits = self.packing.port_bits(side);
        let on_port = if side.feed == Feed::PreAdder {
            let subtracts = side.slots.len() != 2;
            let inputs = if subtracts { sign_difference(side, operands, bits) } else { pair(side, operands, bits) };
            let d = b.wire(&format!("{name}_on_d"), &inputs.d.extend(self.packing.ports.wide, true));
            feeds.pre_adder = Some(PreAdder { d, on_wide_port: side.wide, subtracts });
            inputs.other
        } else {
            packed(b, &name, side, operands, bits)
        };
        if side.wide {
            feeds.wide = b.wire(&format!("{name}_on_a"), &on_port.extend(A_BITS, true));
        } else {
            feeds.narrow = b.wire(&format!("{name}_on_b"), &on_port);
        }
    }

    /// `bits`, which come from the operands, in step with the product.
    fn at_c(&self, b: &mut Builder, name: &str, bits: &Expr) -> Expr {
        b.delay(name, bits, self.packing.edges_to_c(), self.ce)
    }

    fn port_c(&self, b: &mut Builder, cancelled: &[CancelledBits]) -> Expr {
        let mut known: BTreeMap<Source, Expr> = BTreeMap::new();
        let bit = |source| known.entry(source).or_insert_with(|| self.heap_bit(b, source, cancelled)).clone();
        let c = c_word(&self.packing.heap, bit);
        b.wire(&format!("{}_on_c", self.name), &c)
    }

    fn heap_bit(&self, b: &mut Builder, source: Source, cancelled: &[CancelledBits]) -> Expr {
        match source {
            Source::Low { lane, bit } => cancelled[lane].low.bit(bit),
            Source::Sign { lane } => cancelled[lane].sign.clone(),
            Source::Operand(bit) => {
                self.at_c(b, &format!("{}_{}", self.name, logic::bit_name(bit)), &self.operands.bit(bit))
            }
            Source::Table { table, bit } => {
                let function = &self.packing.custom.before[table];
                let value = logic::lookup(function, function.inputs.iter().map(|&input| self.operands.bit(input)));
                self.at_c(b, &format!("before{table}_bit{bit}"), &value.bits().bit(bit))
            }
        }
    }
}

/// An operand as it enters its port.
fn entering(slot: &Slot, operands: &[Expr]) -> Num {
    let raw = &operands[slot.index];
    Num::new(&if slot.flipped { logic::flip_top(raw) } else { raw.clone() }, slot.entering())
}

/// The sum of a side's operands at their offsets, in `bits` bits.
pub(crate) fn packed(b: &mut Builder, name: &str, side: &Side, operands: &[Expr], bits: u32) -> Expr {
    let fields = side.fields();
    let entering = side.each(|slot| entering(slot, operands).bits().clone());
    fields::spread(&fields, &fields::encode(b, name, &fields, &entering), bits)
}

/// Two numbers of `bits` bits whose sum is that of a side of two operands: each operand alone.
fn pair(side: &Side, operands: &[Expr], bits: u32) -> PreAdderInputs {
    let alone = |slot: &Slot| entering(slot, operands).resize(bits - slot.offset).shifted(slot.offset);
    PreAdderInputs { d: alone(&side.slots[1]), other: alone(&side.slots[0]) }
}

/// Two numbers of `bits` bits whose difference is the side's sum: the operands without their sign bits, and those.
pub(crate) fn sign_difference(side: &Side, operands: &[Expr], bits: u32) -> PreAdderInputs {
    let mut d = Expr::zeros(0);
    let mut signs = Expr::zeros(0);
    for (k, slot) in side.slots.iter().enumerate() {
        let operand = entering(slot, operands);
        let sign_bit = operand.bits().width() - 1;
        if k + 1 == side.slots.len() {
            d = appended(&d, slot.offset, operand.resize(bits - slot.offset));
        } else if operand.range().is_signed() {
            d = appended(&d, slot.offset, operand.bits().slice(0, sign_bit));
            signs = appended(&signs, slot.offset + sign_bit, operand.bits().msb());
        } else {
            d = appended(&d, slot.offset, operand.bits().clone());
        }
    }
    PreAdderInputs { d, other: signs.extend(bits, false) }
}

/// `lower`, then zeros up to bit `offset`, and then `upper`.
pub(crate) fn appended(lower: &Expr, offset: u32, upper: Expr) -> Expr {
    Expr::concat([lower.extend(offset, false), upper])
}

/// A heap as one number, added up where its bits share a position. `wire` gives each bit.
pub(crate) fn c_word(heap: &Heap, mut wire: impl FnMut(Source) -> Expr) -> Expr {
    let mut columns: Vec<Vec<Expr>> = vec![Vec::new(); P_BITS as usize];
    for column in heap.columns() {
        // The carry chain reads the first row itself, so an inverter is free only in the second.
        let mut column = column.to_vec();
        column.sort_by_key(|bit| bit.inverted);
        for bit in column {
            let upright = wire(bit.source);
            columns[bit.position as usize].push(if bit.inverted { !upright } else { upright });
        }
    }
    while columns.iter().any(|column| column.len() > 2) {
        columns = carry_saved(&columns);
    }
    let row =
        |row: usize| Expr::concat(columns.iter().map(|column| column.get(row).cloned().unwrap_or(Expr::flag(false))));
    let Some(lowest_sum) = columns.iter().position(|column| column.len() > 1) else { return row(0) };
    let lowest_sum = lowest_sum as u32;
    let summed_bits = P_BITS - lowest_sum;
    // `x + y` as `2x - !(2y)`, halved: synthesis may swap the operands of a sum, but not those of a difference.
    let doubled = |row: Expr| row.slice(lowest_sum, summed_bits).shifted(1);
    Expr::concat([row(0).slice(0, lowest_sum), (doubled(row(0)) - !doubled(row(1))).slice(1, summed_bits)])
}

/// The same sum after one level of a Wallace tree. A second carry chain would be too slow before port C.
fn carry_saved(columns: &[Vec<Expr>]) -> Vec<Vec<Expr>> {
    let mut carries: Vec<Expr> = Vec::new();
    let reduce = |column: &Vec<Expr>| {
        let from_below = std::mem::take(&mut carries);
        let mut sums = Vec::new();
        for bits in column.chunks(3) {
            match bits {
                [x, y, z] => {
                    sums.push(x ^ y ^ z);
                    carries.push((x & y) | (z & (x | y)));
                }
                [x, y] if !from_below.is_empty() => {
                    sums.push(x ^ y);
                    carries.push(x & y);
                }
                rest => sums.extend_from_slice(rest),
            }
        }
        [sums, from_below].concat()
    };
    columns.iter().map(reduce).collect()
}
