//! The load of a conv layer: the tables of its convolution, and then its biases or its thresholds.

use super::conv::{Channels, Folded, Numbers};
use super::plan::{Datapath, Packing};
use super::tables::{Field, Place, Search, Tables};
use super::{passes, same};
use crate::model::network::{Conv, Graph, Operation, Staircase};
use crate::model::{ConvSpec, Offsets, OperandType, Operands, Product, Range, Spec, Tensor, Thresholds};
use anyhow::{Context, Result, bail, ensure};

const BIAS_BITS: u32 = 32;

/// How the manifest's layout starts.
pub(super) fn description(spec: &ConvSpec) -> String {
    let ConvSpec { a, w, input, stride, padding, pad_value, dilation, groups, .. } = spec;
    let ending = match (&spec.thresholds, &spec.bias) {
        (Some(thresholds), _) => format!("{} thresholds, codes from {}", thresholds.count(), thresholds.offset),
        (None, Some(_)) => "a bias".into(),
        (None, None) => "no bias".into(),
    };
    format!(
        "A {a} x {w} convolution: weights {:?}, input {input:?}, {ending}. \
         Stride {stride:?}, padding {padding:?} of {pad_value}, dilation {dilation:?}, groups {groups}.",
        spec.weights.shape()
    )
}

/// Writes the plan's operands and offsets into an approximate packing. They decide its errors.
pub(super) fn fix_packing(spec: &mut ConvSpec, plan: &Packing) {
    let types = |ranges: &[Range]| Operands::List(ranges.iter().copied().map(OperandType::around).collect());
    if let Some(named) = spec.packing.as_mut().filter(|_| plan.correction != "exact") {
        named.a = types(&plan.a);
        named.w = types(&plan.w);
        named.offsets = Some(Offsets { a: plan.offsets.a.clone(), w: plan.offsets.w.clone() });
    }
}

/// `built` with the numbers of `new`, unless they differ in anything else that is computed.
pub(super) fn retrained(built: &ConvSpec, new: &Spec) -> Result<ConvSpec> {
    let new = match new {
        Spec::Conv(new) => new.as_ref(),
        Spec::Network(new) => &as_layer(built, &passes::with_merged_rescales(new.network.clone())?.graph)?,
        _ => bail!("its kind is {}, not conv", new.kind()),
    };
    same("a", new.a, built.a)?;
    same("w", new.w, built.w)?;
    same("input", new.input, built.input)?;
    same_geometry(&built.conv(), &new.conv())?;
    let levels = |spec: &ConvSpec| spec.thresholds.as_ref().map(Thresholds::count);
    let offset = |spec: &ConvSpec| spec.thresholds.as_ref().map(|thresholds| thresholds.offset);
    same("the number of thresholds", levels(new), levels(built))?;
    same("output_offset", offset(new), offset(built))?;
    // With thresholds there is no table of biases: a bias is taken off the thresholds.
    if built.thresholds.is_none() {
        let biases = |spec: &ConvSpec| spec.bias.as_ref().map(Vec::len);
        same("the length of bias", biases(new), biases(built))?;
    }
    let ConvSpec { weights, bias, thresholds, .. } = new.clone();
    Ok(ConvSpec { weights, bias, thresholds, ..built.clone() })
}

pub(super) fn same_geometry(built: &Conv, new: &Conv) -> Result<()> {
    same("the shape of the weights", new.weights.shape(), built.weights.shape())?;
    same("stride", new.stride, built.stride)?;
    same("padding", new.padding, built.padding)?;
    same("pad_value", new.pad_value, built.pad_value)?;
    same("dilation", new.dilation, built.dilation)?;
    same("groups", new.groups, built.groups)
}

/// The graph of a convolution with its bias and its rescale, in the keys of the layer `built`.
fn as_layer(built: &ConvSpec, graph: &Graph) -> Result<ConvSpec> {
    let operations: Vec<&Operation> = graph.nodes().iter().map(|node| &node.operation).collect();
    let not_a_layer = "its kind is network, not conv: name the layer with --layer";
    let [Operation::Input { shape, .. }, Operation::Conv(conv), ending @ ..] = &operations[..] else {
        bail!(not_a_layer)
    };
    let (bias, staircases) = match ending {
        [] => (None, None),
        [Operation::Bias(bias)] => (Some(bias.clone()), None),
        [Operation::Rescale(staircases)] => (None, Some(staircases)),
        [Operation::Bias(bias), Operation::Rescale(staircases)] => (Some(bias.clone()), Some(staircases)),
        _ => bail!(not_a_layer),
    };
    let a = conv.activations(graph.fact(Graph::INPUT))?;
    let mut spec = ConvSpec::new(a, built.w, conv.weights.clone(), [shape.height, shape.width], built.dsps);
    spec.stride = conv.stride;
    spec.padding = conv.padding;
    spec.pad_value = if conv.padding == [0; 4] { built.pad_value } else { conv.pad_value };
    spec.dilation = conv.dilation;
    spec.groups = conv.groups;
    // A graph need not have a node for biases of zero.
    let zeros = built.bias.as_ref().map(|biases| vec![0; biases.len()]);
    spec.bias = bias.filter(|bias| bias.iter().any(|&value| value != 0)).or(zeros);
    if let Some(staircases) = staircases {
        let codes = built.thresholds.as_ref().context("it gives codes, and the hardware sums: add --sums")?;
        spec.thresholds = Some(as_thresholds(staircases, codes.range())?);
    }
    Spec::Conv(Box::new(spec.clone())).validate()?;
    Ok(spec)
}

/// For each channel, a threshold for each of `codes` but the lowest.
fn as_thresholds(staircases: &[Staircase], codes: Range) -> Result<Thresholds> {
    /// Past every sum, with room for a bias.
    const FAR: i64 = 1 << 62;
    let count = codes.span() as i64;
    let offset = codes.lo as i64;
    let mut levels = Vec::new();
    let mut falling = Vec::new();
    for (channel, staircase) in staircases.iter().enumerate() {
        let own = staircase.codes();
        ensure!(codes.covers(own), "it gives codes in {own}, and the hardware only those in {codes}");
        let falls = !staircase.never_falls();
        ensure!(!falls || staircase.never_rises(), "the code of channel {channel} both rises and falls");
        falling.extend(falls.then_some(channel));
        for code in offset + 1..=offset + count {
            let is_past = |reached: i64| (reached >= code) != falls;
            let steps = staircase.steps();
            let first_past = steps.get(steps.partition_point(|step| !is_past(step.code)));
            levels.push(if is_past(staircase.first()) { -FAR } else { first_past.map_or(FAR, |step| step.from) });
        }
    }
    Ok(Thresholds { levels: Tensor::new(vec![staircases.len(), count as usize], levels)?, falling, offset })
}

pub(super) fn write(spec: &ConvSpec, plan: &Datapath, tables: &mut Tables) -> Result<()> {
    plan.check()?;
    let numbers = Numbers { a: spec.a, w: spec.w, weights: &spec.weights, groups: spec.groups };
    let sums = if plan.packing.correction == "exact" { numbers.sums() } else { approximate_sums(spec, plan) };
    let folded = Folded::new(numbers, plan);
    folded.write(tables);
    match (&spec.thresholds, &spec.bias) {
        (Some(thresholds), bias) => write_thresholds(thresholds, bias.as_deref(), sums, folded.results(), tables),
        (None, Some(biases)) => write_biases(biases, folded.results(), tables)?,
        (None, None) => {}
    }
    Ok(())
}

/// An approximate result may fill its port, which is as wide as the paper makes it.
fn approximate_sums(spec: &ConvSpec, plan: &Datapath) -> Range {
    let Datapath { shape, packing, .. } = plan;
    let product = if shape.taps > 1 { Product::Polynomial } else { Product::Outer };
    let port = |terms: Vec<(usize, usize)>| {
        let widest = terms.iter().map(|&(i, j)| packing.a[i].bits() + packing.w[j].bits()).max().unwrap_or(0);
        let bits = widest + terms.len().next_power_of_two().ilog2();
        let is_signed = terms.iter().any(|&(i, j)| (packing.a[i] * packing.w[j]).is_signed());
        if is_signed { Range::signed(bits) } else { Range::unsigned(bits) }
    };
    let result = product.terms(packing.a.len(), packing.w.len()).into_iter().map(port);
    let size = spec.weights.shape();
    let strips = (shape.pixels + shape.taps - 1).div_ceil(shape.pixels);
    result.fold(Range::point(0), Range::union).times(size[1] * size[2] * size[3].div_ceil(shape.taps) * strips)
}

/// A table with a row for each word of results, and in it `value` of each channel.
fn write_by_channel(channels: Channels, bits: u32, value: impl Fn(usize) -> i64, tables: &mut Tables) {
    let field = |word, field| Field { bits, value: channels.at(word, field).map_or(0, &value) };
    tables.table((0..channels.words()).map(|word| (0..channels.fields).map(|index| field(word, index)).collect()));
}

fn write_biases(biases: &[i64], channels: Channels, tables: &mut Tables) -> Result<()> {
    let range = Range::signed(BIAS_BITS);
    if let Some((at, value)) = biases.iter().enumerate().find(|(_, value)| !range.contains((**value).into())) {
        bail!("bias: the value {value} at index [{at}] is outside {range}, which a reloadable layer holds");
    }
    write_by_channel(channels, BIAS_BITS, |channel| biases[channel], tables);
    Ok(())
}

/// The lists of a search, and then a flag for each channel that falls.
fn write_thresholds(own: &Thresholds, biases: Option<&[i64]>, sums: Range, channels: Channels, tables: &mut Tables) {
    // One past the greatest sum is never reached. It stands for every higher threshold, and fills the lists.
    let thresholds = sums + Range::new(0, 1);
    let less_bias = |(channel, levels): (usize, &[i64])| {
        let bias = i128::from(biases.map_or(0, |biases| biases[channel]));
        let lowered = |&level: &i64| (i128::from(level) - bias).clamp(thresholds.lo, thresholds.hi) as i64;
        let mut row: Vec<i64> = levels.iter().map(lowered).collect();
        row.sort_unstable();
        row
    };
    let rows: Vec<Vec<i64>> = own.levels.values().chunks(own.count()).enumerate().map(less_bias).collect();
    let search =
        Search { words: channels.words(), fields: channels.fields, rounds: own.count().ilog2() + 1, thresholds };
    tables.search(search, |Place { word, field, rank }| {
        channels.at(word, field).and_then(|channel| rows[channel].get(rank).copied()).unwrap_or(thresholds.hi as i64)
    });
    write_by_channel(channels, 1, |channel| own.falling.contains(&channel).into(), tables);
}
