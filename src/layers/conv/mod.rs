//! The conv layer: one architecture for every geometry and type.
//!
//! Input goes into a line buffer ([`window`]). Its windows go through the slices ([`array`]) with no stall, into a
//! ring of [`results`], which is read in the order of the output and given its bias or thresholds ([`finish`]).
//! [`search`] chooses the packing ([`scheme`]) and the folding ([`plan`]).

mod array;
mod finish;
mod plan;
mod results;
mod scheme;
mod search;
mod sweep;
mod weights;
mod window;

use super::Layer;
use super::stream::{self, Shell, Words};
use crate::hdl::Builder;
use crate::model::{ConvSpec, Range, Spec, StreamFormat};
use anyhow::{Context, Result};
use finish::Ranges;
use plan::Plan;
use scheme::{Scheme, Slices};
use sweep::Sweep;
use weights::{Cascades, Weights};

pub(crate) fn build(spec: &ConvSpec) -> Result<Layer> {
    let swept = |scheme: Scheme| {
        let sweep = Sweep::new(spec, scheme.shape);
        (scheme, sweep)
    };
    let schemes: Vec<_> = Scheme::candidates(spec, weights::range(spec))?.into_iter().map(swept).collect();
    let plan = search::best(spec, &schemes)?;
    let ranges = Ranges::new(spec, Range::point(0))?;
    let (input, output, cycles) = streams(&plan, ranges)?;
    let weights = Weights::new(&plan);
    let Slices::Plain(layout) = &plan.scheme.slices;
    let cascades = weights.cascades(&plan, layout);
    let summary = summary(&plan, &cascades);

    let mut b = Builder::new("conv", "aclk");
    b.note(&describe(spec));
    summary.iter().for_each(|line| b.note(line));
    let (mut shell, words) = Shell::open(&mut b, &input, plan.input_words(), spec.reloadable);
    let (room, wanted, reset) =
        (b.forward("results_have_room", 1), b.forward("output_has_room", 1), shell.reset.clone());
    let steps = window::build(&mut b, &plan, words, &room, &reset);
    let sums = array::build(&mut b, &mut shell, &plan, (&weights, &cascades), &steps, ranges.sums.bits())?;
    let results = results::build(&mut b, &plan, &sums, &steps.ends_block, &wanted, &reset);
    b.drive(&room, &results.room);
    let (word, latency) = finish::build(&mut b, &mut shell, &plan, ranges, &results);
    let (words, has_room) = stream::fifo(&mut b, "output_fifo", &results.read, (&word, latency), 0, &reset);
    b.drive(&wanted, &has_room);
    let layout = format!("{} {} Outputs are {}.", describe(spec), summary.join(". "), output.ty);
    let load = shell.close(&mut b, (words, plan.output_words()), &output, &layout)?;

    let fixed = ConvSpec { input_stream: input.fixed(), output_stream: output.fixed(), ..spec.clone() };
    let exact = spec.clone();
    Ok(Layer {
        circuit: b.finish()?,
        spec: Spec::Conv(Box::new(fixed)),
        input,
        output,
        operations: spec.macs(),
        cycles,
        summary,
        reference: Box::new(move |frame| exact.compute(frame)),
        load,
    })
}

/// The input and output streams, and the cycles from frame to frame through them.
fn streams(plan: &Plan, ranges: Ranges) -> Result<(StreamFormat, StreamFormat, u64)> {
    let (spec, cycles) = (plan.spec, plan.cycles());
    let entering = |format: &StreamFormat| Words::from(format).cycles(plan.input_words(), format.values());
    let leaving = |format: &StreamFormat| plan.output_words().cycles(format.into(), format.values());
    // The input is given twice the width that it needs, so that the first window is soon there.
    let ample = |format: &StreamFormat| 2 * format.beats() as u64 <= cycles && entering(format) <= cycles;
    let shape = |size: [usize; 2], channels| vec![size[0], size[1], channels];
    let input =
        stream::format(shape(spec.input, spec.inputs()), spec.a, spec.input_stream, ample).context("input_stream")?;
    let output = stream::format(shape(spec.output(), spec.outputs()), ranges.output, spec.output_stream, |f| {
        leaving(f) <= cycles
    });
    let output = output.context("output_stream")?;
    let cycles = cycles.max(entering(&input)).max(leaving(&output));
    Ok((input, output, cycles))
}

/// The layer without its numbers.
fn describe(spec: &ConvSpec) -> String {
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

fn summary(plan: &Plan, cascades: &Cascades) -> Vec<String> {
    let (shape, fold) = (plan.scheme.shape, plan.fold);
    let count = |n: usize, noun: &str| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
    let weights = if shape.taps > 1 { count(shape.taps, "tap") } else { count(shape.filters, "filter") };
    let products = format!(
        "{} x {weights}, {} a slice",
        count(shape.pixels, "pixel"),
        count(shape.pixels * shape.weights(), "MAC")
    );
    let groups = if fold.groups > 1 { format!("{} x ", count(fold.groups, "group")) } else { String::new() };
    vec![
        format!("Packing: {products}, exact, in cascades of {}", cascades.length),
        format!(
            "Folding: {} = {groups}{} x {} x {}; {} a cycle leave them",
            count(plan.dsps(), "DSP"),
            count(fold.units, "unit"),
            count(fold.pieces, "kernel piece"),
            count(fold.inputs, "input"),
            count(plan.drain, "output")
        ),
    ]
}
