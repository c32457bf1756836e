//! Packed adders and accumulators: several sums in one slice's 48-bit adder.

mod layout;
mod statistics;

use super::{Operand, Pipeline};
use crate::dsp48e2::{Attributes, OpMode, Operation, Pin, Simd, Slice, UseMult, X, Z};
use crate::hdl::{Builder, Circuit, Expr, Next};
use crate::model::{AdderSpec, Range, Spec};
use anyhow::Result;
use layout::{Carry, Lane, Layout};

/// The slice's input registers, and P.
const LATENCY: u32 = 2;

pub(crate) fn build(spec: &AdderSpec) -> Result<Pipeline> {
    let (layout, accumulate) = (Layout::of(spec), spec.accumulate);
    let addends = || spec.widths.iter().map(|&width| operand(width));
    let operands =
        if accumulate { addends().chain([operand(1)]).collect() } else { addends().chain(addends()).collect() };
    let lanes = layout.lanes.clone();
    Ok(Pipeline {
        circuit: circuit(&layout, accumulate)?,
        spec: Spec::Adder(written_out(spec, &layout)),
        latency: LATENCY,
        operands,
        reference: Box::new(move |operands, before| {
            let (x, rest) = operands.split_at(lanes.len());
            sums(&lanes, x, |k| {
                if !accumulate {
                    rest[k]
                } else if rest[0] == 0 {
                    before[k]
                } else {
                    0
                }
            })
        }),
        diagrams: vec![layout.diagram(accumulate)],
        statistics: Some(Box::new(move || Ok(statistics::of(&layout, accumulate)))),
    })
}

/// The slice as an adder without its multiplier, with carries cut every `segment` bits.
pub(crate) fn attributes(segment: u32) -> Attributes {
    let use_simd = match segment {
        12 => Simd::Four12,
        24 => Simd::Two24,
        _ => Simd::One48,
    };
    Attributes { use_mult: UseMult::None, mreg: false, use_simd, ..Attributes::default() }
}

/// A slice with 48 bits on A:B, and 48 on C.
pub(crate) fn with_addends(slice: Slice, ab: &Expr, c: &Expr) -> Slice {
    slice.drive(Pin::A, &ab.slice(18, 30)).drive(Pin::B, &ab.slice(0, 18)).drive(Pin::C, c)
}

/// An unsigned port. The values around its top bit try the carry into that bit.
fn operand(width: u32) -> Operand {
    let range = Range::unsigned(width);
    let mut corners = vec![0, 1, range.hi / 2, range.hi / 2 + 1, range.hi];
    corners.sort_unstable();
    corners.dedup();
    Operand { range, corners }
}

/// The spec with its guard bits, unless those would build another layout: given guards switch off
/// the SIMD cuts between lanes whose carries may cross.
fn written_out(spec: &AdderSpec, layout: &Layout) -> AdderSpec {
    let guarded = AdderSpec { guards: Some(layout.guards()), ..spec.clone() };
    if Layout::of(&guarded) == *layout { guarded } else { spec.clone() }
}

/// Each lane's `x + y`, with the carries that cross.
fn sums(lanes: &[Lane], x: &[i128], y: impl Fn(usize) -> i128) -> Vec<i128> {
    let mut carry = 0;
    let sum = |(k, lane): (usize, &Lane)| {
        let sum = x[k] + y(k) + carry;
        carry = if lane.carry == Carry::Crosses { sum >> lane.width } else { 0 };
        sum & Range::unsigned(lane.width).hi
    };
    lanes.iter().enumerate().map(sum).collect()
}

/// The bits of `values` that the slice adds, in their places, with zeros between them.
fn word(layout: &Layout, values: &[Expr]) -> Expr {
    let place = |word: Expr, (lane, value): (&Lane, &Expr)| {
        Expr::concat([word.extend(lane.offset, false), value.slice(0, lane.inside())])
    };
    layout.lanes.iter().zip(values).fold(Expr::zeros(0), place).extend(AdderSpec::BITS, false)
}

fn describe(b: &mut Builder, layout: &Layout, accumulate: bool) {
    let sum = if accumulate { "x + (clear ? 0 : s)" } else { "x + y" };
    b.note(&format!("{}.\nIn each lane s = {sum}, modulo 2^width. Latency {LATENCY}.", layout.title(accumulate)));
    for (k, lane) in layout.lanes.iter().enumerate() {
        let carry = match lane.carry {
            Carry::Cut => "its carry is dropped",
            Carry::Guarded => "a guard bit catches its carry",
            Carry::TopInFabric => "the top bit is only the carry into it, and the fabric completes it",
            Carry::Crosses => "its carry crosses into the next lane",
        };
        b.note(&format!("  s{k}: P[{}:{}]; {carry}", lane.offset + lane.width - 1, lane.offset));
    }
    if accumulate && layout.has_guards() {
        b.note("The sums return through port C with their guard bits at zero, so that those never fill up.");
    }
}

fn circuit(layout: &Layout, accumulate: bool) -> Result<Circuit> {
    let mut b = Builder::new("adder", "clk");
    describe(&mut b, layout, accumulate);
    let ce = b.input("ce", 1);
    let ports = |b: &mut Builder, letter: char| -> Vec<Expr> {
        layout.lanes.iter().enumerate().map(|(k, lane)| b.input(&format!("{letter}{k}"), lane.width)).collect()
    };
    let x = ports(&mut b, 'x');
    let y = if accumulate { Vec::new() } else { ports(&mut b, 'y') };
    let clear = if accumulate { b.input("clear", 1) } else { Expr::flag(false) };

    let p = b.forward("p_2", AdderSpec::BITS);
    let fields: Vec<Expr> = layout.lanes.iter().map(|lane| p.slice(lane.offset, lane.width)).collect();
    let plus = |z: Z| Operation::from(OpMode { x: X::AB, z, ..OpMode::default() });
    let attributes = attributes(layout.segment);
    let (slice, c) = if !accumulate {
        (Slice::fixed(attributes, plus(Z::C), &ce), word(layout, &y))
    } else if layout.has_guards() {
        let attributes = Attributes { creg: false, ..attributes };
        (Slice::switched(attributes, &[plus(Z::C), plus(Z::Zero)], &clear, &ce), word(layout, &fields))
    } else {
        (Slice::switched(attributes, &[plus(Z::P), plus(Z::Zero)], &clear, &ce), Expr::zeros(AdderSpec::BITS))
    };
    let (ab, c) = (b.wire("packed_x", &word(layout, &x)), b.wire(if accumulate { "packed_s" } else { "packed_y" }, &c));
    let outputs = with_addends(slice, &ab, &c).place(&mut b, "dsp")?;
    b.drive(&p, &outputs.get("P"));

    let mut cleared = None;
    for (k, (lane, field)) in layout.lanes.iter().zip(&fields).enumerate() {
        let mut sum = field.clone();
        if lane.carry == Carry::TopInFabric {
            b.heading(&format!("The top bit of s{k}"));
            let partial = field.msb() ^ b.delay(&format!("x{k}_top"), &x[k].msb(), LATENCY, &ce);
            let top = if accumulate {
                let cleared = cleared.get_or_insert_with(|| b.delay("clear", &clear, LATENCY, &ce));
                let before = b.state(&format!("s{k}_top_3"), 1, 0);
                let top = b.wire(&format!("s{k}_top_2"), &(partial ^ (&before & !&*cleared)));
                b.update(&before, Next::to(&top).when(&ce));
                top
            } else {
                partial ^ b.delay(&format!("y{k}_top"), &y[k].msb(), LATENCY, &ce)
            };
            sum = Expr::concat([field.slice(0, lane.inside()), top]);
        }
        b.output(&format!("s{k}"), &sum);
    }
    b.finish()
}
