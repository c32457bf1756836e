//! The nodes that work on each value by itself: arithmetic with constants, activations and quantisers.

use super::array::Array;
use super::constant::Folder;
use super::dtype::Dtype;
use super::file::{Graph, MAX_CHAIN, Node};
use super::function::{Binary, Curve, Function, Op, PerChannel};
use super::meaning::{Addend, Meaning};
use super::parameters::{Bounds, Constants};
use super::quantiser::{ByChannel, Quantiser};
use anyhow::{Result, bail, ensure};
use std::collections::{BTreeMap, HashSet};

/// Operators on single values, besides those that `Curve`, `Binary` and `Node` know.
const OTHERS: &str = "BatchNormalization Cast CastLike Celu Clip DequantizeLinear Dropout Elu Gelu HardSigmoid Identity \
    LeakyRelu Neg QuickGelu Reciprocal Relu Selu Swish";

/// Whether a node works on each value by itself.
pub(super) fn is_pointwise(node: &Node) -> bool {
    let op = node.op.as_str();
    Curve::named(op).is_some()
        || Binary::named(op).is_some()
        || node.quantises()
        || OTHERS.split_whitespace().any(|other| other == op)
}

/// The first quantiser that takes a function of nothing but each single value of `tensor`.
pub(super) fn quantiser_after<'a>(graph: &'a Graph, tensor: &'a str) -> Option<&'a Node> {
    let in_order = |nodes: Vec<&'a Node>| nodes.into_iter().map(|node| (graph.position(node), node));
    let mut reached = HashSet::from([tensor]);
    let mut readers: BTreeMap<usize, &Node> = in_order(graph.readers(tensor)).collect();
    for _ in 0..MAX_CHAIN {
        let (_, node) = readers.pop_first()?;
        let keeps_apart = is_pointwise(node) || node.is("Transpose") || node.reshapes();
        if !keeps_apart || !graph.frames(node).iter().all(|frame| reached.contains(frame)) {
            continue;
        }
        if node.quantises() {
            return Some(node);
        }
        reached.insert(node.output());
        readers.extend(in_order(graph.readers(node.output())));
    }
    None
}

/// A tensor that a node takes.
#[derive(Clone, Copy)]
pub(super) struct Operand<'a> {
    pub tensor: &'a str,
    pub meaning: &'a Meaning,
    pub rank: usize,
    pub by_channel: ByChannel<'a>,
}

/// What a pointwise node makes of its one input that is no constant. There is nothing if its constants vary within a
/// channel.
pub(super) fn apply(folder: &Folder, node: &Node, operand: Operand) -> Result<Option<Meaning>> {
    if let Some(operation) = Binary::named(&node.op) {
        return arithmetic(folder, node, operation, operand);
    }
    ensure!(node.input(0)? == operand.tensor, "a parameter of {node} is not a constant: export it as one");
    if node.quantises() || node.is("DequantizeLinear") {
        return quantise(folder, node, operand);
    }
    let mut meaning = operand.meaning.clone();
    match node.op.as_str() {
        "Cast" | "CastLike" => meaning.cast(cast_type(folder.graph, node, meaning.dtype)?),
        _ if node.keeps_values() => {}
        "Relu" => {
            node.allow(&[])?;
            meaning.clamp(Bounds { least: 0.0, most: f64::INFINITY });
        }
        "Clip" => meaning.clamp(folder.bounds(node)?),
        _ if !meaning.dtype.is_float() => bail!("{node} works on integers: cast them to floats before it"),
        "BatchNormalization" => {
            let Some(normalisation) = normalisation(folder, node, operand)? else { return Ok(None) };
            meaning.push(normalisation);
        }
        op => meaning.push(curve(node, op)?),
    }
    Ok(Some(meaning))
}

/// The function of an operator whose only parameters are attributes.
pub(super) fn curve(node: &Node, op: &str) -> Result<Function> {
    let alpha = |default: f32| node.float("alpha", default);
    let attributes: &[&str] = match op {
        "LeakyRelu" | "Elu" | "Celu" | "QuickGelu" | "Swish" => &["alpha"],
        "Selu" => &["alpha", "gamma"],
        "HardSigmoid" => &["alpha", "beta"],
        "Gelu" => &["approximate"],
        _ => &[],
    };
    node.allow(attributes)?;
    let curve = match op {
        "Neg" => return Ok([Op::with(Binary::Mul, -1.0)].into()),
        "Reciprocal" => return Ok([Op::Reversed(Binary::Div, 1.0.into())].into()),
        "LeakyRelu" => return Ok([Op::with(Binary::Leak, alpha(0.01)?)].into()),
        "HardSigmoid" => {
            let slope = Op::with(Binary::Mul, alpha(0.2)?);
            let middle = Op::with(Binary::Add, node.float("beta", 0.5)?);
            return Ok([slope, middle, Op::with(Binary::Max, 0.0), Op::with(Binary::Min, 1.0)].into());
        }
        "Selu" => {
            let elu = Op::Curve(Curve::Elu { alpha: alpha(1.673_263_2)?, width: 1.0 });
            return Ok([elu, Op::with(Binary::Mul, node.float("gamma", 1.050_701)?)].into());
        }
        "Elu" => Curve::Elu { alpha: alpha(1.0)?, width: 1.0 },
        "Celu" => Curve::Elu { alpha: alpha(1.0)?, width: alpha(1.0)? },
        "Gelu" if node.text("approximate", "none")? == "tanh" => Curve::GeluTanh,
        "Gelu" => Curve::Gelu,
        "Swish" | "QuickGelu" => {
            let alpha = alpha(if op == "Swish" { 1.0 } else { 1.702 })?;
            ensure!(alpha > 0.0, "{node} has alpha = {alpha}: write it as a Mul and a Sigmoid");
            Curve::Swish { alpha }
        }
        _ => match Curve::named(op) {
            Some(curve) => curve,
            None => bail!("{node} is set up for training: export the model for inference"),
        },
    };
    Ok([Op::Curve(curve)].into())
}

/// The type that a `Cast` or a `CastLike` gives, which must hold every value of the type `from`.
fn cast_type(graph: &Graph, node: &Node, from: Dtype) -> Result<Dtype> {
    // The last two concern only minifloats.
    node.allow(&["to", "saturate", "round_mode"])?;
    let to = match node.op.as_str() {
        "Cast" => Dtype::numbered(node.int("to", 0)?)?,
        _ => graph.dtype(node.input(1)?).unwrap_or(Dtype::SINGLE),
    };
    let widens = from.range().zip(to.range()).is_some_and(|(from, to)| to.covers(from));
    ensure!(to.is_float() || widens, "{node} casts to integers that may not hold the values: use a QuantizeLinear");
    Ok(to)
}

/// A quantiser or a `DequantizeLinear`.
fn quantise(folder: &Folder, node: &Node, operand: Operand) -> Result<Option<Meaning>> {
    let Operand { meaning, by_channel, .. } = operand;
    node.require("block_size", 0)?;
    let quantiser = Quantiser::read(folder, node, operand.rank)?;
    if node.is("DequantizeLinear") {
        ensure!(!meaning.dtype.is_float(), "{node} takes floats: put a QuantizeLinear before it");
        let dtype = folder.graph.dtype(node.output()).filter(|dtype| dtype.is_float()).unwrap_or(Dtype::SINGLE);
        return Ok(meaning.dequantised(&quantiser, by_channel, dtype));
    }
    ensure!(!quantiser.scale.has_zero(), "{node} has the scale 0: calibrate it again");
    let codes = meaning.quantised(&quantiser, by_channel);
    if node.is("QuantizeLinear") {
        return Ok(codes);
    }
    let dtype = if meaning.dtype.is_float() { meaning.dtype } else { Dtype::SINGLE };
    Ok(codes.and_then(|codes| codes.dequantised(&quantiser, by_channel, dtype)))
}

/// An operator of two inputs, of which one is a constant.
fn arithmetic(folder: &Folder, node: &Node, operation: Binary, operand: Operand) -> Result<Option<Meaning>> {
    node.allow(&[])?;
    ensure!(node.inputs.len() == 2, "{node} has {} inputs: write it as operations on two", node.inputs.len());
    let mut meaning = operand.meaning.clone();
    // An integer division truncates, and narrow integers wrap.
    let is_safe = meaning.dtype.is_float() || meaning.dtype.bits() >= 32 && operation != Binary::Div;
    ensure!(is_safe, "{node} works on integers, which wrap or truncate: cast them to floats before it");
    let value_is_first = node.input(0)? == operand.tensor;
    let position = usize::from(value_is_first);
    let constant = folder.parameter(node, position, "constant")?;
    let Some(values) = (operand.by_channel)(&constant) else { return Ok(None) };
    let tensor = node.input(position)?;
    match operation {
        Binary::Add => meaning.add(folder, Addend { tensor, values, factor: 1.0 }, operand.by_channel)?,
        Binary::Sub if value_is_first => {
            meaning.add(folder, Addend { tensor, values, factor: -1.0 }, operand.by_channel)?;
        }
        Binary::Div if value_is_first && values.numbers().contains(&0.0) => bail!("{node} divides by 0"),
        // Even a single slope is learnt, unlike that of a LeakyRelu.
        Binary::Leak if value_is_first => meaning.push([Op::With(operation, values.by_channel(true))]),
        _ if value_is_first || operation.commutes() => meaning.push([Op::With(operation, values)]),
        _ => meaning.push([Op::Reversed(operation, values)]),
    }
    Ok(Some(meaning))
}

fn normalisation(folder: &Folder, node: &Node, operand: Operand) -> Result<Option<Function>> {
    // `momentum` concerns only training.
    node.allow(&["epsilon", "momentum", "spatial", "training_mode"])?;
    node.require("spatial", 1)?;
    node.require("training_mode", 0)?;
    let epsilon = node.float("epsilon", 1e-5)?;
    let variance = folder.parameter(node, 4, "variance")?;
    let deviation = variance.mapped(Dtype::DOUBLE, |variance| (variance + epsilon).sqrt());
    if let Some(channel) = deviation.values.iter().position(|&deviation| deviation.is_nan() || deviation == 0.0) {
        bail!("the variance of {node} plus its epsilon is not positive in channel {channel}");
    }
    let behind = operand.rank.saturating_sub(1 + node.channel_axis(operand.rank));
    let op = |operation: Binary, list: Array| {
        let values: PerChannel = (operand.by_channel)(&list.along_axis(behind))?;
        Some(Op::With(operation, values))
    };
    let ops = [
        op(Binary::Sub, folder.parameter(node, 3, "mean")?),
        op(Binary::Div, deviation),
        op(Binary::Mul, folder.parameter(node, 1, "scale")?),
        op(Binary::Add, folder.parameter(node, 2, "bias")?),
    ];
    Ok(ops.into_iter().collect::<Option<_>>().map(|ops| Function { ops }))
}
