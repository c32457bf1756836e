//! The slices whose products are summed before they reach the fabric.

use super::layout::{Layout, NARROW, P, WIDE};
use super::plan::Plan;
use super::scheme::Slices;
use super::weights::{Cascades, Weights};
use crate::dsp48e2::{Attributes, OpMode, Pin, Slice, W, Z};
use crate::hdl::{Builder, Circuit, Expr, Num, Outputs};
use crate::model::{OperandType, Range};
use crate::packing::Packing;
use anyhow::Result;

/// The edges from a slice's operands to P, with one register on each input.
const SLICE_LATENCY: u32 = 3;

/// A cascade, or one multiplier block. Slice k has the ports `ak` and `wk`, each with its fields side by side, and
/// the lanes are `r0`….
#[derive(Clone)]
pub(super) struct Chain {
    pub circuit: Circuit,
    /// The cycle in which each slice takes its operands.
    pub skews: Vec<u32>,
    /// The cycle in which the lanes are there.
    pub latency: u32,
    /// For each lane: the values on its port, and by how much they lie above the sum.
    pub lanes: Vec<(Range, i128)>,
}

impl Chain {
    /// The chains of a unit. They differ only in that the first may be shorter.
    pub fn all(plan: &Plan, weights: &Weights) -> Result<Vec<Self>> {
        let slices = plan.unit_slices();
        match &plan.scheme.slices {
            Slices::Blocks(packing) => Ok(vec![block(packing, plan.spec.a)?; slices]),
            Slices::Plain(layout) => {
                let cascades = weights.cascades(plan, layout);
                let (length, rest) = (cascades.length, slices % cascades.length);
                let short = (rest > 0).then(|| cascade(layout, &cascades, rest)).transpose()?;
                Ok(short.into_iter().chain(vec![cascade(layout, &cascades, length)?; slices / length]).collect())
            }
        }
    }
}

/// The last `count` slices of a cascade. Two neighbours take their operands in the same cycle, and the upper one
/// holds them in a second register.
fn cascade(layout: &Layout, cascades: &Cascades, count: usize) -> Result<Chain> {
    let (mut b, always) = (Builder::new("cascade", "clk"), Expr::flag(true));
    let places = (cascades.length - count) as u32..cascades.length as u32;
    let (skews, latency) = (places.clone().map(|place| place & !1).collect(), places.end - 1 + SLICE_LATENCY);
    b.note(&format!("Pixels lie at bits {:?} of one port, and weights at {:?}.", layout.a.offsets, layout.w.offsets));
    b.note(&format!("The slices take their operands in cycles {skews:?}, and the sums are there in cycle {latency}."));
    let lanes = || layout.lanes.iter().zip(&cascades.lanes);
    let rnd = lanes().map(|((at, _), range)| (-range.lo as u64) << at).sum();
    let mut below: Option<Outputs> = None;
    for (k, place) in places.enumerate() {
        let mut sides = [("a", &layout.a), ("w", &layout.w)]
            .map(|(name, side)| (side, b.input(&format!("{name}{k}"), side.widths().iter().sum())));
        sides.rotate_left(layout.a_wide.into());
        let [(narrow, on_b), (wide, on_a)] = sides;
        let depth = 1 + place as u8 % 2;
        let registers = Attributes { areg: depth, breg: depth, acascreg: depth, bcascreg: depth, ..Default::default() };
        let slice = match &below {
            None => Slice::fixed(Attributes { rnd, ..registers }, OpMode::product(W::Rnd, Z::Zero), &always),
            Some(below) => Slice::fixed(registers, OpMode::product(W::Zero, Z::Pcin), &always)
                .drive(Pin::PCIN, &below.get("PCOUT")),
        };
        let slice = slice.drive(Pin::A, &wide.spread(&on_a, WIDE).extend(30, false));
        below = Some(slice.drive(Pin::B, &narrow.spread(&on_b, NARROW)).place(&mut b, &format!("slice_{k}"))?);
    }
    let p = below.map_or(Expr::zeros(P), |top| top.get("P"));
    let mut results = Vec::new();
    for (k, ((at, _), sums)) in lanes().enumerate() {
        let range = Range::new(0, sums.hi - sums.lo);
        b.note(&format!("r{k} is P[{}:{at}]: a sum in {sums}, plus {} from RND.", at + range.bits() - 1, -sums.lo));
        b.output(&format!("r{k}"), &p.slice(*at, range.bits()));
        results.push((range, -sums.lo));
    }
    Ok(Chain { circuit: b.finish()?, skews, latency, lanes: results })
}

/// The values that the results of a multiplier block can take. An approximate one may fill its port.
pub(super) fn result_ranges(packing: &Packing) -> impl Iterator<Item = Range> {
    packing.by_result().map(|lane| match lane.range.is_signed() {
        true => Range::signed(lane.width),
        false => Range::unsigned(lane.width),
    })
}

fn block(packing: &Packing, a: OperandType) -> Result<Chain> {
    let mut b = Builder::new("block", "clk");
    b.note(&format!("The multiplier block, with its operands side by side. Latency {}.", packing.latency()));
    let (a_types, w_types) = (packing.a_types(), packing.w_types());
    let pixels = b.input("a0", a_types.len() as u32 * a.bits()).fields(a.bits());
    let (weights, mut at) = (b.input("w0", w_types.iter().map(|ty| ty.bits()).sum()), 0);
    let pixels = pixels.iter().zip(a_types).map(|(pixel, ty)| Num::new(pixel, a.range()).resize(ty.bits()));
    let weights = w_types.iter().map(|ty| {
        at += ty.bits();
        weights.slice(at - ty.bits(), ty.bits())
    });
    let operands = packing.operands().into_iter().map(|(name, _)| name).zip(pixels.chain(weights));
    let results = b.instance("multiplier", &packing.circuit()?, operands.chain([("ce".into(), Expr::flag(true))]));
    let lanes: Vec<_> = result_ranges(packing).map(|range| (range, 0)).collect();
    for name in (0..lanes.len()).map(|k| format!("r{k}")) {
        b.output(&name, &results.get(&name));
    }
    Ok(Chain { circuit: b.finish()?, skews: vec![0], latency: packing.latency(), lanes })
}
