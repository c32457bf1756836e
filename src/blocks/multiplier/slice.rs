//! One slice of a packing, and all that feeds it.

use super::logic;
use crate::dsp48e2::{
    AluMode, Attributes, InMode, NarrowOperand, OpMode, Operation, Pin, PreAdderInput, Slice, W, WideOperand, Z,
};
use crate::hdl::{Builder, Expr, Num};
use crate::model::{Correction, Range};
use crate::packing::heap::{Heap, Source};
use crate::packing::side::{Feed, Side, Slot};
use crate::packing::{Bit, Packing};
use anyhow::Result;
use std::collections::BTreeMap;

const P_BITS: u32 = 48;

/// A slice's place in its cascade.
pub(super) enum Link {
    /// It adds the constant for all.
    First,
    /// It adds this PCOUT, and its operands come one edge after those of the slice below.
    After(Expr),
}

pub(super) struct Placed {
    pub p: Expr,
    pub pcout: Expr,
    /// The activations and the weights as they came in.
    pub operands: (Vec<Expr>, Vec<Expr>),
    /// The low bits and the sign that C cancels in each lane, as they stand at C. Either may have no bits.
    pub cancelled: Vec<(Expr, Expr)>,
}

/// The edges from the operands to port C. Its own register and P's follow.
pub(super) fn edges_to_c(packing: &Packing) -> u32 {
    packing.stages() - 2
}

pub(super) fn place(
    b: &mut Builder,
    name: &str,
    packing: &Packing,
    (a, w): (&[Expr], &[Expr]),
    link: Link,
    ce: &Expr,
) -> Result<Placed> {
    let mut cancelled = vec![(Expr::zeros(0), Expr::zeros(0)); packing.lanes.len()];
    let helped = packing.lanes.iter().any(|lane| lane.low > 0 || lane.sign) && packing.correction == Correction::Exact;
    if helped {
        b.heading("The bits by which the results overlap. C takes them out of P, and they rejoin the results later.");
    }
    for (lane, (low, sign)) in packing.lanes.iter().zip(&mut cancelled).filter(|_| helped) {
        let mut ahead =
            |what: &str, bits: Expr| b.delay(&format!("r{}_{what}", lane.index), &bits, edges_to_c(packing), ce);
        *low = ahead("low", logic::low_bits(lane, a, w));
        if lane.sign {
            *sign = ahead("sign", logic::sign(lane, a, w));
        }
    }
    let c = port_c(b, name, packing, (a, w), &cancelled, ce);

    let subtracted = packing.heap.subtracted;
    // The slice subtracts C as N - C - 1.
    let rnd = (packing.constant().wrapping_add(subtracted.into()) & Range::unsigned(P_BITS).hi) as u64;
    let uses_c = !packing.heap.addends.is_empty();
    let (rnd, opmode) = match link {
        Link::First => {
            (rnd, OpMode::product(if rnd == 0 { W::Zero } else { W::Rnd }, if uses_c { Z::C } else { Z::Zero }))
        }
        Link::After(_) => (0, OpMode::product(if uses_c { W::C } else { W::Zero }, Z::Pcin)),
    };
    let mut attributes =
        Attributes { rnd, creg: uses_c, dreg: packing.pre_adds(), adreg: packing.pre_adds(), ..Attributes::default() };
    let (mut inmode, mut pins) = (InMode::default(), vec![(Pin::C, c)]);
    for (key, side, operands) in [("a", &packing.a, a), ("w", &packing.w, w)] {
        let bits = packing.ports.operand(side.wide).1;
        let direct = if side.feed == Feed::PreAdder {
            let (d, other, subtract) = pre_adder_inputs(side, operands, bits);
            inmode = InMode { d: true, subtract, ..inmode };
            pins.push((Pin::D, b.wire(&format!("{name}_{key}_on_d"), &d.extend(27, true))));
            if side.wide {
                (attributes.amultsel, attributes.breg, attributes.bcascreg) = (WideOperand::PreAdder, 2, 2);
            } else {
                (attributes.bmultsel, attributes.preaddinsel) = (NarrowOperand::PreAdder, PreAdderInput::B);
                (attributes.areg, attributes.acascreg) = (2, 2);
            }
            other
        } else {
            packed(b, &format!("{name}_{key}"), side, operands, bits)
        };
        let (pin, port, width) = if side.wide { (Pin::A, "a", 30) } else { (Pin::B, "b", 18) };
        pins.push((pin, b.wire(&format!("{name}_{key}_on_{port}"), &direct.extend(width, true))));
    }
    if let Link::After(pcin) = link {
        pins.push((Pin::PCIN, pcin));
    }
    let alumode = if subtracted { AluMode::NotZAdd } else { AluMode::Add };
    let slice = Slice::fixed(attributes, Operation { inmode, opmode, alumode, ..Operation::default() }, ce);
    let outputs = pins.iter().fold(slice, |slice, (pin, value)| slice.drive(*pin, value)).place(b, name)?;
    Ok(Placed { p: outputs.get("P"), pcout: outputs.get("PCOUT"), operands: (a.to_vec(), w.to_vec()), cancelled })
}

/// An operand as it enters its port.
fn entering(slot: &Slot, operands: &[Expr]) -> Num {
    let (raw, bits) = (&operands[slot.index], slot.kind.bits());
    let value = if slot.flipped { Expr::concat([raw.slice(0, bits - 1), !raw.msb()]) } else { raw.clone() };
    Num::new(&value, slot.entering())
}

/// The sum of a side's operands at their offsets. It is only wires where none has a carry for the next.
pub(crate) fn packed(b: &mut Builder, name: &str, side: &Side, operands: &[Expr], bits: u32) -> Expr {
    let (mut parts, mut carry) = (vec![Expr::zeros(side.slots[0].offset)], Num::constant(0));
    for (k, slot) in side.slots.iter().enumerate() {
        let mut sum = logic::add(&entering(slot, operands), &carry);
        if carry.range().span() > 0 {
            sum = sum.map(|sum| b.wire(&format!("{name}{}_carried", slot.index), sum));
        }
        let gap = side.slots.get(k + 1).map_or(bits, |next| next.offset) - slot.offset;
        let range = sum.range() >> gap;
        parts.push(sum.resize(gap));
        carry = Num::new(&sum.resize(gap + range.bits()).slice(gap, range.bits()), range);
    }
    Expr::concat(parts)
}

/// D, the pre-adder's other input, and whether that is subtracted.
fn pre_adder_inputs(side: &Side, operands: &[Expr], bits: u32) -> (Expr, Expr, bool) {
    let alone = |slot: &Slot| entering(slot, operands).resize(bits - slot.offset).shifted(slot.offset);
    if let [low, high] = &side.slots[..] {
        return (alone(high), alone(low), false);
    }
    let (d, signs) = sign_difference(side, operands, bits);
    (d, signs, true)
}

/// Two words of `bits` bits whose difference is the side's sum: the operands without their sign bits, and those.
pub(crate) fn sign_difference(side: &Side, operands: &[Expr], bits: u32) -> (Expr, Expr) {
    let (mut d, mut signs) = (Expr::zeros(0), Expr::zeros(0));
    let append = |word: &Expr, at: u32, part: Expr| Expr::concat([word.extend(at, false), part]);
    for (k, slot) in side.slots.iter().enumerate() {
        let value = entering(slot, operands);
        let top = value.bits().width() - 1;
        if k + 1 == side.slots.len() {
            d = append(&d, slot.offset, value.resize(bits - slot.offset));
        } else if value.range().is_signed() {
            d = append(&d, slot.offset, value.bits().slice(0, top));
            signs = append(&signs, slot.offset + top, value.bits().msb());
        } else {
            d = append(&d, slot.offset, value.bits().clone());
        }
    }
    (d, signs.extend(bits, false))
}

/// The heap, in step with the product.
fn port_c(
    b: &mut Builder,
    name: &str,
    packing: &Packing,
    (a, w): (&[Expr], &[Expr]),
    cancelled: &[(Expr, Expr)],
    ce: &Expr,
) -> Expr {
    let operand = |bit: Bit| match bit {
        Bit::A(i, k) => (format!("{name}_a{i}_bit{k}"), a[i].bit(k)),
        Bit::W(j, k) => (format!("{name}_w{j}_bit{k}"), w[j].bit(k)),
        Bit::P(_) => (String::new(), Expr::flag(false)),
    };
    let mut late: BTreeMap<Source, Expr> = BTreeMap::new();
    let mut delayed = |source: Source| {
        let (name, bit) = match source {
            Source::Low(lane, bit) => return cancelled[lane].0.bit(bit),
            Source::Sign(lane) => return cancelled[lane].1.clone(),
            Source::Operand(bit) => operand(bit),
            Source::Table(k, bit) => {
                let table = &packing.custom.before[k];
                let value = logic::lookup(table, table.inputs.iter().map(|&bit| operand(bit).1));
                (format!("before{k}_bit{bit}"), value.bits().bit(bit))
            }
        };
        b.delay(&name, &bit, edges_to_c(packing), ce)
    };
    let c = c_word(&packing.heap, |source| late.entry(source).or_insert_with(|| delayed(source)).clone());
    b.wire(&format!("{name}_on_c"), &c)
}

/// A heap as one word, added up where its bits share a position.
pub(crate) fn c_word(heap: &Heap, mut bit: impl FnMut(Source) -> Expr) -> Expr {
    let mut rows: Vec<Vec<Expr>> = Vec::new();
    for column in heap.columns() {
        // The carry chain reads the first row itself, so an inverter is free only in the later ones.
        let mut column = column.to_vec();
        column.sort_by_key(|addend| addend.inverted);
        for (row, addend) in column.iter().enumerate() {
            let bit = bit(addend.source);
            rows.resize(rows.len().max(row + 1), vec![Expr::flag(false); P_BITS as usize]);
            rows[row][addend.position as usize] = if addend.inverted { !bit } else { bit };
        }
    }
    let from = heap.columns().find(|column| column.len() > 1).map_or(P_BITS, |column| column[0].position);
    // `x + y` as `2x - !(2y)`, halved: synthesis may swap the operands of a sum, but not those of a difference.
    let doubled = |row: &Expr| row.slice(from, P_BITS - from).shifted(1);
    let add = |x: Expr, y: Expr| Expr::concat([x.slice(0, from), (doubled(&x) - !doubled(&y)).slice(1, P_BITS - from)]);
    rows.into_iter().map(Expr::concat).reduce(add).unwrap_or(Expr::zeros(P_BITS))
}
