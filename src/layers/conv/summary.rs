//! A layer and its plan, in words.

use super::chain::Chain;
use super::plan::Plan;
use super::scheme::Slices;
use crate::model::ConvSpec;
use crate::packing::Analysis;
use anyhow::Result;

/// The inputs on which an approximate multiplier's error is measured: all, if it has no more.
const SAMPLES: u64 = 1 << 22;

/// The layer without its numbers.
pub(super) fn describe(spec: &ConvSpec) -> String {
    let ConvSpec { a, w, input, stride, padding, pad_value, dilation, groups, .. } = spec;
    let ending = match (&spec.thresholds, &spec.bias) {
        (Some(thresholds), _) => format!("{} thresholds, codes from {}", thresholds.count(), thresholds.offset),
        (None, Some(_)) => "a bias".into(),
        (None, None) => "no bias".into(),
    };
    format!(
        "A {a} x {w} convolution: weights {:?}, input {input:?}, {ending}.\n\
         Stride {stride:?}, padding {padding:?} of {pad_value}, dilation {dilation:?}, groups {groups}.",
        spec.weights.shape()
    )
}

fn count(n: usize, noun: &str) -> String {
    format!("{n} {noun}{}", if n == 1 { "" } else { "s" })
}

/// What each slice does.
pub(super) fn packing(plan: &Plan, chains: &[Chain]) -> Result<String> {
    let shape = plan.scheme.shape;
    let weights = if shape.taps > 1 { count(shape.taps, "tap") } else { count(shape.filters, "filter") };
    let manner = match (&plan.scheme.slices, plan.scheme.approximate()) {
        (_, Some(packing)) => {
            let (error, correction) = (Analysis::new().samples(SAMPLES).run(packing)?, packing.correction);
            let sampled = if error.confidence.is_some() { " in a sample" } else { "" };
            let (mae, ep, wce) = (error.overall.mae, error.overall.ep, error.overall.wce);
            let kind = if wce == 0 && sampled.is_empty() { "exact" } else { "approximate" };
            format!("{kind}, correction {correction}: the multiplier has MAE {mae:.4}, EP {ep:.2}%, WCE {wce}{sampled}")
        }
        (Slices::Blocks(_), None) => "exact, with fabric that keeps the lanes apart".into(),
        (Slices::Plain(_), None) => match chains.iter().map(|chain| chain.skews.len()).max() {
            Some(length @ 2..) => format!("exact, in cascades of {length}"),
            _ => "exact".into(),
        },
    };
    let products = count(shape.pixels * shape.weights(), "product");
    Ok(format!("Packing: {} x {weights}, {products} a slice, {manner}", count(shape.pixels, "pixel")))
}

/// How the slices share the work.
pub(super) fn folding(plan: &Plan) -> String {
    let fold = plan.fold;
    let groups = if fold.groups > 1 { format!("{} x ", count(fold.groups, "group")) } else { String::new() };
    format!(
        "Folding: {} = {groups}{} x {} x {}, draining {} a cycle",
        count(plan.dsps(), "DSP"),
        count(fold.units, "unit"),
        count(fold.pieces, "kernel piece"),
        count(fold.inputs, "input"),
        count(plan.drain, "channel")
    )
}
