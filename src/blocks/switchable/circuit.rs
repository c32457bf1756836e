//! The switchable block's hardware.
//!
//! Stage 1 chooses the words for D, A and B, and stages 2 to 5 are the slice's input, pre-adder, product and result
//! registers. C is chosen at stage 3 and the results at stage 6. The mode travels beside its operands.

use super::Shape;
use super::choice::{Chooser, Modes};
use super::wiring::Setting;
use crate::dsp48e2::{Attributes, Operation, Pin, Slice, WideOperand};
use crate::hdl::{Builder, Circuit, Expr, Next};
use crate::model::Mode;
use crate::packing::{Packing, side::Side};
use anyhow::Result;

pub(super) const LATENCY: u32 = 6;

pub(super) fn build(modes: &[Mode], settings: &[Setting], shape: Shape) -> Result<Circuit> {
    let mut b = Builder::new("switchable", "clk");
    b.note(&format!("One slice whose exact packing follows `mode` on every cycle. Latency {LATENCY}."));
    b.note("Lanes lie side by side from bit 0 of a, w and r. Bits of r above a mode's results are 0.");
    for (k, (mode, Setting { packing, .. })) in modes.iter().zip(settings).enumerate() {
        let (a, w) = (packing.a.each(|slot| slot.offset), packing.w.each(|slot| slot.offset));
        b.note(&format!("mode {k}: {mode}; a at bits {a:?}, w at {w:?}, r at {:?} of P", packing.result_offsets()));
    }
    if shape.has_unused_modes(modes.len()) {
        b.note("Any other mode gives r = 0.");
    }
    let ce = b.input("ce", 1);
    let (mode, a, w) = (b.input("mode", shape.mode), b.input("a", shape.a), b.input("w", shape.w));
    // A mode number that is not in use feeds the slice as the last mode does.
    let last = modes.len() - 1;
    let rows = |words: Vec<Expr>| -> Vec<(Modes, Expr)> {
        words.into_iter().enumerate().map(|(k, word)| (if k == last { !0 << k } else { 1 << k }, word)).collect()
    };

    b.heading("The mode, and the bits by which each mode's results overlap, at each stage");
    let mode = stages(&mut b, "mode", &mode, &ce);
    let overlap = |(k, setting): (usize, &Setting)| {
        stages(&mut b, &format!("mode{k}_cancelled"), &setting.cancelled((&a, &w)), &ce)
    };
    let cancelled: Vec<Vec<Expr>> = settings.iter().enumerate().map(overlap).collect();

    b.heading("Stage 1: the multiplier's operands, D - A and B");
    let ports = |(k, setting): (usize, &Setting)| setting.ports(&mut b, &format!("mode{k}"), (&a, &w));
    let ports: Vec<[Expr; 3]> = settings.iter().enumerate().map(ports).collect();
    let mut chooser = Chooser::new("mode", &mode[0], &ce);
    let [port_d, port_a, port_b] = [(0, "port_d_1"), (1, "port_a_1"), (2, "port_b_1")].map(|(port, name)| {
        chooser.register(&mut b, name, &rows(ports.iter().map(|words| words[port].clone()).collect()))
    });

    b.heading("Stage 3: what C adds to keep the lanes apart");
    // C takes one side's bits only where a mode has an operand on the other that enters with its top bit inverted.
    let stages = |side: fn(&Packing) -> &Side| {
        2 * u32::from(settings.iter().flat_map(|setting| &side(&setting.packing).slots).any(|slot| slot.flipped))
    };
    let (a, w) =
        (b.delay("a", &a, stages(|packing| &packing.w), &ce), b.delay("w", &w, stages(|packing| &packing.a), &ce));
    let words = settings.iter().zip(&cancelled).map(|(setting, cancelled)| setting.c((&a, &w), &cancelled[2]));
    let port_c = Chooser::new("mode_2", &mode[2], &ce).register(&mut b, "port_c_3", &rows(words.collect()));

    b.heading("The slice");
    let rnd = settings.iter().find(|setting| setting.owns_rnd).and_then(|owner| owner.constant().value());
    let attributes = Attributes {
        breg: 2,
        bcascreg: 2,
        amultsel: WideOperand::PreAdder,
        inmodereg: false,
        rnd: rnd.unwrap_or(0),
        ..Attributes::default()
    };
    let operations: Vec<Operation> = settings.iter().map(Setting::operation).collect();
    let p = Slice::switched(attributes, &operations, &mode[3], &ce)
        .drive(Pin::D, &port_d)
        .drive(Pin::A, &port_a.extend(30, false))
        .drive(Pin::B, &port_b)
        .drive(Pin::C, &port_c)
        .place(&mut b, "dsp")?
        .get("P");

    b.heading("Stage 6: the results");
    let words = settings.iter().zip(&cancelled).map(|(setting, cancelled)| setting.results(&p, &cancelled[5]));
    let mut rows: Vec<(Modes, Expr)> = words.enumerate().map(|(k, r)| (1 << k, r.extend(shape.r, false))).collect();
    if shape.has_unused_modes(modes.len()) {
        rows.push((!0 << modes.len(), Expr::zeros(shape.r)));
    }
    let r = Chooser::new("mode_5", &mode[5], &ce).register(&mut b, "r_6", &rows);
    b.output("r", &r);
    b.finish()
}

/// `value` at the input and at each stage up to P's.
fn stages(b: &mut Builder, name: &str, value: &Expr, ce: &Expr) -> Vec<Expr> {
    let mut stages = vec![value.clone()];
    for stage in 1..LATENCY as usize {
        stages.push(b.register(&format!("{name}_{stage}"), Next::to(&stages[stage - 1]).when(ce)));
    }
    // Synthesis would make the last three a shift register, which is a LUT.
    b.attribute(&stages[3], "keep", "true");
    stages
}
