//! The multiplier block: all operands enter in one cycle, and whole results leave.

use super::cascade;
use super::feeds::Feeder;
use super::logic::Operands;
use super::results::LastDsp;
use crate::hdl::{Builder, Circuit, Expr};
use crate::packing::Packing;
use anyhow::Result;

pub(super) fn circuit(packing: &Packing) -> Result<Circuit> {
    let mut b = Builder::new("multiplier", "clk");
    describe(&mut b, packing);
    let ce = b.input("ce", 1);
    let mut dsps = operand_ports(&mut b, packing);
    let mut cancelled = Vec::new();
    let all_p = cascade::place(&mut b, packing, 0, &ce, |b, place| {
        if place > 0 {
            b.heading(&format!("DSP {place} waits for the sums of the DSPs below it."));
        }
        dsps[place] = skewed(b, packing, &dsps[place], place, &ce);
        let name = cascade::dsp_name(packing, place);
        let feeder = Feeder { packing, name: &name, operands: &dsps[place], ce: &ce };
        cancelled = feeder.cancelled_bits(b);
        feeder.feeds(b, &cancelled)
    })?;
    let last = packing.cascade - 1;
    let last = LastDsp { packing, p: &all_p[last], operands: &dsps[last], cancelled: &cancelled, ce: &ce };
    let results = last.results(&mut b);
    result_ports(&mut b, packing, &results);
    b.finish()
}

/// Adds the ports `a0`… and `w0`…, and returns each DSP's operands.
pub(super) fn operand_ports(b: &mut Builder, packing: &Packing) -> Vec<Operands> {
    let ports: Vec<Expr> =
        packing.operands().iter().map(|(name, ty)| b.number_input(name, ty.bits(), ty.is_signed())).collect();
    let (a, w) = ports.split_at(packing.a.slots.len() * packing.cascade);
    let dsps = a.chunks(packing.a.slots.len()).zip(w.chunks(packing.w.slots.len()));
    dsps.map(|(a, w)| Operands { a: a.to_vec(), w: w.to_vec() }).collect()
}

/// Adds the ports `r0`….
pub(super) fn result_ports(b: &mut Builder, packing: &Packing, results: &[Expr]) {
    for (k, (output, result)) in packing.outputs().iter().zip(results).enumerate() {
        b.number_output(&format!("r{k}"), result, output.range.is_signed());
    }
}

/// The operands of the DSP at `place`, in the cycle in which it takes them.
fn skewed(b: &mut Builder, packing: &Packing, operands: &Operands, place: usize, ce: &Expr) -> Operands {
    let mut side = |letter: &str, operands: &[Expr]| {
        let numbers = place * operands.len()..;
        let delayed = |(number, operand)| b.delay(&format!("{letter}{number}"), operand, packing.skew(place), ce);
        numbers.zip(operands).map(delayed).collect()
    };
    Operands { a: side("a", &operands.a), w: side("w", &operands.w) }
}

/// Puts the map of the ports and the lanes at the head of the module.
pub(super) fn describe(b: &mut Builder, packing: &Packing) {
    b.note(&format!("{}. Latency {}.", packing.title().replace('×', "x"), packing.latency()));
    for (letter, side) in packing.sides() {
        let (port, _) = packing.ports.operand(side.wide);
        b.note(&format!("{letter} at bits {:?} of port {port}", side.offsets()));
    }
    let others = match packing.form.terms() {
        Some(_) => " and the same of each earlier term",
        None if packing.cascade > 1 => " and the same of each later DSP",
        None => "",
    };
    for lane in packing.by_result() {
        let terms: Vec<String> = lane.terms.iter().map(|term| format!("a{}*w{}", term.i, term.j)).collect();
        let sum = terms.join(" + ");
        b.note(&format!("r{} = {sum}{others}, in {}, at bit {} of P", lane.index, lane.range, lane.offset));
    }
}
