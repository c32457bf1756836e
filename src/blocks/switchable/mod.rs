//! One slice whose packing is chosen anew on every cycle.
//!
//! Each mode is an exact [`Packing`](crate::packing::Packing), wired by the multiplier block's own parts. This block
//! adds the choice among them, and a [`search`] for layouts that leave little to choose.

mod choice;
mod circuit;
mod search;
mod wiring;

use super::table::measure::{Outer, measure};
use super::{Operand, Pipeline};
use crate::hdl::index_bits;
use crate::model::{Mode, OperandType, Product, Range, Spec, SwitchableSpec};

use anyhow::{Result, bail};
use circuit::LATENCY;
use std::collections::BTreeSet;
use std::sync::Arc;

/// The widest result bus.
const MAX_RESULT_BITS: u32 = 126;

/// The widths of the ports.
#[derive(Clone, Copy, Debug)]
struct Shape {
    mode: u32,
    a: u32,
    w: u32,
    r: u32,
}

impl Shape {
    fn has_unused_modes(self, modes: usize) -> bool {
        modes < 1 << self.mode
    }
}

pub(crate) fn build(spec: &SwitchableSpec) -> Result<Pipeline> {
    // A bus can hold any pattern, so a narrow type's lane must take its most negative value too.
    let full =
        |side: &[OperandType]| side.iter().map(|ty| OperandType::new(ty.bits(), ty.is_signed())).collect::<Result<_>>();
    let modes =
        spec.modes.iter().map(|mode| Ok(Mode::new(full(&mode.a)?, full(&mode.w)?))).collect::<Result<Vec<_>>>()?;
    let widest = |bits: fn(&Mode) -> u32| modes.iter().map(bits).max().unwrap_or(1);
    let (a, w, r) = (widest(|mode| bits(&mode.a)), widest(|mode| bits(&mode.w)), widest(Mode::result_bits));
    let shape = Shape { mode: index_bits(modes.len()), a, w, r };
    let settings = search::choose(&modes, shape)?;
    if let Some(k) = modes.iter().position(|mode| mode.result_bits() > MAX_RESULT_BITS) {
        bail!(
            "modes[{k}]: its results have {} bits in all, and r has at most {MAX_RESULT_BITS}",
            modes[k].result_bits()
        );
    }
    let circuit = circuit::build(&modes, &settings, shape)?;
    let operands = vec![
        Operand { range: Range::unsigned(shape.mode), corners: (0..1 << shape.mode).collect() },
        extremes(a, modes.iter().map(|mode| &mode.a)),
        extremes(w, modes.iter().map(|mode| &mode.w)),
    ];
    let (measured, outers) = (circuit.clone(), modes.iter().enumerate().map(outer).collect::<Vec<_>>());
    let reference = move |ports: &[i128], _: &[i128]| {
        let results = |mode: &Mode| {
            let products =
                Product::Outer.results(&from_bus(ports[1], lanes(&mode.a)), &from_bus(ports[2], lanes(&mode.w)));
            to_bus(&products, result_lanes(mode))
        };
        vec![modes.get(ports[0] as usize).map_or(0, results)]
    };
    Ok(Pipeline {
        circuit,
        spec: Spec::Switchable(spec.clone()),
        latency: LATENCY,
        operands,
        reference: Box::new(reference),
        diagrams: settings.iter().enumerate().map(|(k, setting)| setting.diagram(k)).collect(),
        statistics: Some(Box::new(move || measure(&measured, LATENCY, &outers, 1))),
    })
}

fn bits(types: &[OperandType]) -> u32 {
    types.iter().map(|ty| ty.bits()).sum()
}

/// The width of each lane of a bus, and whether it is signed.
fn lanes(types: &[OperandType]) -> impl Iterator<Item = (u32, bool)> {
    types.iter().map(|ty| (ty.bits(), ty.is_signed()))
}

fn result_lanes(mode: &Mode) -> impl Iterator<Item = (u32, bool)> {
    lanes(&mode.w).flat_map(|w| lanes(&mode.a).map(move |a| (a.0 + w.0, a.1 || w.1)))
}

fn to_bus(values: &[i128], lanes: impl Iterator<Item = (u32, bool)>) -> i128 {
    let place = |(bus, at), (value, (bits, _)): (&i128, (u32, bool))| {
        (bus | (value & Range::unsigned(bits).hi) << at, at + bits)
    };
    values.iter().zip(lanes).fold((0, 0), place).0
}

fn from_bus(mut bus: i128, lanes: impl Iterator<Item = (u32, bool)>) -> Vec<i128> {
    let take = |(bits, signed): (u32, bool)| {
        let raw = bus & Range::unsigned(bits).hi;
        bus >>= bits;
        if signed && raw >> (bits - 1) == 1 { raw - (1 << bits) } else { raw }
    };
    lanes.map(take).collect()
}

/// A bus, with the values that put every mode's lanes at their ends: each mixture of four lanes, repeated above them.
fn extremes<'a>(width: u32, sides: impl Iterator<Item = &'a Vec<OperandType>>) -> Operand {
    let range = Range::unsigned(width);
    let mut corners = BTreeSet::from([0, range.hi]);
    for (types, mixture) in sides.flat_map(|types| (0..16).map(move |mixture| (types, mixture))) {
        let end =
            |(k, ty): (usize, &OperandType)| if mixture >> (k % 4) & 1 == 1 { ty.range().hi } else { ty.range().lo };
        corners.insert(to_bus(&types.iter().enumerate().map(end).collect::<Vec<_>>(), lanes(types)));
    }
    Operand { range, corners: corners.into_iter().collect() }
}

/// A mode as [`measure`] drives it.
fn outer((number, mode): (usize, &Mode)) -> Outer {
    let ranges = |types: &[OperandType]| types.iter().map(|ty| ty.range()).collect();
    let (fed, read) = (mode.clone(), mode.clone());
    let inputs = move |operands: &[i128]| {
        let (a, w) = operands.split_at(fed.a.len());
        vec![number as i128, to_bus(a, lanes(&fed.a)), to_bus(w, lanes(&fed.w))]
    };
    let results = move |ports: &[i128]| from_bus(ports[0], result_lanes(&read));
    Outer { a: ranges(&mode.a), w: ranges(&mode.w), inputs: Arc::new(inputs), results: Arc::new(results) }
}
