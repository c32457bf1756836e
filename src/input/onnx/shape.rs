//! Infers what each tensor depends on, its type and its shape, and folds the small constants that shapes are made of.

use super::constant::Folder;
use super::dtype::Dtype;
use super::file::{Graph, Info, Node, Origin, known_size};
use super::function::{Binary, Curve};
use super::parameters::{Constants, reduced};
use super::resize::Stretch;
use super::window::Window;
use crate::input::lowering::axes::{MAX_AXES, Sizes, axis_in};

/// The most values that are computed to learn about one node.
const BUDGET: usize = 1024;
/// The most values in a constant that is kept.
const MAX_FOLDED: usize = 2 * MAX_AXES;

/// Operators whose output has the shape of their first input, besides curves and quantisers.
const SAME_SHAPE: &str = "BatchNormalization Cast CastLike Celu Clip DequantizeLinear Dropout DynamicQuantizeLinear Elu \
    Gelu GroupNormalization HardSigmoid Identity InstanceNormalization LRN LayerNormalization LeakyRelu LogSoftmax Neg \
    QLinearLeakyRelu QLinearSigmoid QLinearSoftmax QuickGelu Reciprocal Relu Selu Softmax Swish";

/// Fills in `graph.info`. A batch of open size has one frame. What cannot be inferred stays as the model declares it.
pub(super) fn infer(graph: &mut Graph) {
    for input in &graph.inputs {
        if let Some([batch @ None, _, ..]) = graph.info.get_mut(input).and_then(|info| info.shape.as_deref_mut()) {
            *batch = Some(1);
            graph.has_open_batch = true;
        }
    }
    (0..graph.nodes.len()).for_each(|index| infer_node(graph, index));
}

/// The same for one node, whose inputs are inferred.
pub(super) fn infer_node(graph: &mut Graph, index: usize) {
    let node = &graph.nodes[index];
    if node.is("Dropout")
        && Folder::within(graph, BUDGET).number(node, 2, "training_mode", 0.0).is_ok_and(|on| on == 0.0)
    {
        graph.nodes[index].inputs.truncate(2);
    }
    let origin = origin(graph, &graph.nodes[index]);
    for output in &graph.nodes[index].outputs {
        graph.info.entry(output.clone()).or_default().origin = origin;
    }
    let inferred = inferred(graph, &graph.nodes[index]);
    merge(graph.info.entry(graph.nodes[index].output().into()).or_default(), inferred);
    let node = &graph.nodes[index];
    if let Some(shapes) = node.is("Split").then(|| parts(&Folder::within(graph, BUDGET), node)).flatten() {
        let dtype = graph.dtype(node.output());
        for (output, shape) in node.outputs.iter().zip(shapes) {
            merge(graph.info.entry(output.clone()).or_default(), Info { dtype, shape: Some(shape), ..Info::default() });
        }
    }
}

/// The outputs of a `Split`.
fn parts(folder: &Folder, node: &Node) -> Option<Vec<Sizes>> {
    let input = folder.graph.shape(node.optional(0)?)?;
    let axis = axis_in(node.int("axis", 0).ok()?, input.len()).ok()?;
    let part = |length: usize| [&input[..axis], &[Some(length)], &input[axis + 1..]].concat();
    Some(folder.lengths(node, input[axis]?).ok()?.into_iter().map(part).collect())
}

fn origin(graph: &Graph, node: &Node) -> Origin {
    let of_input = |(position, tensor): (usize, &str)| {
        let is_only_measured = node.measures() || node.is("CastLike") && position == 1;
        graph.origin(tensor).min(if is_only_measured { Origin::Measured } else { Origin::Frame })
    };
    node.given_inputs().enumerate().map(of_input).max().unwrap_or(Origin::Stored)
}

/// What follows for a node's first output from its inputs.
fn inferred(graph: &Graph, node: &Node) -> Info {
    let folded = Folder::within(graph, BUDGET).constant(node.output()).ok();
    if let Some(array) = folded.filter(|array| array.values.len() <= MAX_FOLDED) {
        let shape = Some(array.shape().iter().copied().map(Some).collect());
        return Info { dtype: Some(array.dtype), shape, folded: Some(array), ..Info::default() };
    }
    if node.is("Constant")
        && let [attribute] = &node.attributes[..]
    {
        return attribute.t.as_deref().map(Info::stored).unwrap_or_default();
    }
    let shape = output_shape(&Folder::within(graph, BUDGET), node).filter(|shape| shape.len() <= MAX_AXES);
    Info { dtype: output_dtype(graph, node), shape, ..Info::default() }
}

fn merge(declared: &mut Info, inferred: Info) {
    declared.dtype = inferred.dtype.or(declared.dtype);
    declared.folded = inferred.folded;
    let Some(shape) = inferred.shape else { return };
    let stated = declared.shape.take().filter(|stated| stated.len() == shape.len());
    let size = |axis: usize| {
        let inferred = shape[axis].and_then(|size| known_size(size as i64));
        inferred.or_else(|| stated.as_ref()?[axis])
    };
    declared.shape = Some((0..shape.len()).map(size).collect());
}

fn output_dtype(graph: &Graph, node: &Node) -> Option<Dtype> {
    let of = |position| graph.dtype(node.optional(position)?);
    let stated = |name: &str| Dtype::numbered(node.int(name, 0).ok()?).ok();
    match node.op.as_str() {
        "Cast" => stated("to"),
        "QuantizeLinear" if node.optional(2).is_some() => of(2),
        "QuantizeLinear" if node.int("output_dtype", 0).ok()? == 0 => Some(Dtype::Unsigned(8)),
        "QuantizeLinear" => stated("output_dtype"),
        "DequantizeLinear" => stated("output_dtype").or(of(1)),
        "QLinearConv" | "QLinearMatMul" => of(7),
        "QGemm" if node.optional(7).is_none() => Some(Dtype::SINGLE),
        "QGemm" => of(8).or(of(0)),
        "ConvInteger" | "MatMulInteger" => Some(Dtype::Signed(32)),
        "CastLike" | "QLinearConcat" | "Where" => of(1),
        "Clip" | "Relu" | "Pad" | "Concat" | "Conv" | "Gemm" | "MatMul" | "BatchNormalization" => of(0),
        op if op.starts_with("QLinear") || Binary::named(op).is_some() || node.moves_values() => of(0),
        _ => None,
    }
}

fn output_shape(folder: &Folder, node: &Node) -> Option<Sizes> {
    let of = |position| folder.graph.shape(node.optional(position)?);
    let op = node.op.as_str();
    // onnxruntime's quantised operators put a scale and a zero point behind each operand.
    let second = if op.starts_with("QLinear") || op == "QGemm" { 3 } else { 1 };
    match op {
        "QLinearConcat" => return concatenated(node, (2..node.inputs.len()).step_by(3).map(of)),
        "Concat" => return concatenated(node, (0..node.inputs.len()).map(of)),
        "ConstantOfShape" => return stated_sizes(folder, node, 0),
        _ => {}
    }
    let input = of(0)?;
    let keeps_shape = Curve::named(op).is_some() || SAME_SHAPE.split_whitespace().any(|same| same == op);
    match op {
        _ if keeps_shape || node.quantises() => Some(input.clone()),
        _ if Binary::named(op.trim_start_matches("QLinear")).is_some() => Some(broadcast(input, of(second)?)),
        "Conv" | "ConvInteger" | "QLinearConv" => convolved(node, input, of(second)?),
        "ConvTranspose" => upsampled(node, input, of(1)?),
        "MaxPool" | "AveragePool" | "LpPool" | "QLinearAveragePool" => slid(node, input, &Window::stated(node).ok()?),
        "Im2Col" => unrolled(node, input),
        "GlobalAveragePool" | "GlobalMaxPool" | "QLinearGlobalAveragePool" => {
            let is_kept = |axis: usize| axis == 0 || axis == node.channel_axis(input.len());
            Some((0..input.len()).map(|axis| if is_kept(axis) { input[axis] } else { Some(1) }).collect())
        }
        "ReduceMean" | "ReduceMax" | "ReduceSum" => {
            reduced(node, input, &folder.reduced_axes(node, input.len()).ok()?, Some(1)).ok()
        }
        "Gemm" | "QGemm" => {
            let rows = *input.get(usize::from(node.int("transA", 0).ok()? != 0))?;
            Some(vec![rows, *of(second)?.get(usize::from(node.int("transB", 0).ok()? == 0))?])
        }
        "MatMul" | "MatMulInteger" | "QLinearMatMul" => match (&input[..], &of(second)?[..]) {
            ([left @ .., rows, _], [right @ .., _, columns]) => {
                Some([broadcast(left, right), vec![*rows, *columns]].concat())
            }
            _ => None,
        },
        _ => rearranged(folder, node, input),
    }
}

/// The output of an operator that moves values and computes none.
fn rearranged(folder: &Folder, node: &Node, input: &Sizes) -> Option<Sizes> {
    let rank = input.len();
    match node.op.as_str() {
        _ if node.reshapes() => folder.reshaping(node).ok()?.sizes(input).ok(),
        "Transpose" => Some(node.order(rank).ok()?.into_iter().map(|axis| input[axis]).collect()),
        "Expand" => Some(broadcast(input, &stated_sizes(folder, node, 1)?)),
        "Tile" => {
            let repeated = |(size, times): (&Option<usize>, Option<usize>)| (*size)?.checked_mul(times?);
            Some(input.iter().zip(stated_sizes(folder, node, 1)?).map(repeated).collect())
        }
        "Slice" => {
            let mut shape = input.clone();
            for cut in folder.cuts(node, rank).ok()? {
                shape[cut.axis] = input[cut.axis].map(|size| cut.count(size));
            }
            Some(shape)
        }
        "Pad" => {
            let padded = |(size, [before, after]): (&Option<usize>, [i64; 2])| {
                known_size(((*size)? as i64).checked_add(before)?.checked_add(after)?)
            };
            Some(input.iter().zip(folder.pads(node, rank).ok()?).map(padded).collect())
        }
        "Resize" | "Upsample" => {
            let stretches = Stretch::read(folder, node, rank).ok()?;
            Some(stretches.into_iter().zip(input).map(|(stretch, &size)| stretch.outputs(size)).collect())
        }
        "DepthToSpace" | "SpaceToDepth" => regrouped(node, input),
        _ => None,
    }
}

/// The shape that a node's input holds as its values.
fn stated_sizes(folder: &Folder, node: &Node, position: usize) -> Option<Sizes> {
    let values = folder.constant(node.optional(position)?).ok()?.values;
    Some(values.into_iter().map(|size| known_size(size as i64)).collect())
}

fn broadcast(a: &[Option<usize>], b: &[Option<usize>]) -> Sizes {
    let at = |shape: &[Option<usize>], from_end: usize| shape.iter().rev().nth(from_end).copied().unwrap_or(Some(1));
    let size = |from_end| match (at(a, from_end), at(b, from_end)) {
        (Some(1), other) | (other, Some(1)) => other,
        (a, b) => a.or(b),
    };
    (0..a.len().max(b.len())).rev().map(size).collect()
}

fn convolved(node: &Node, input: &Sizes, weights: &Sizes) -> Option<Sizes> {
    let mut kernel: Vec<usize> = weights.iter().copied().collect::<Option<_>>().filter(|all: &Vec<_>| all.len() > 2)?;
    kernel.remove(node.channel_axis(kernel.len()));
    let outputs = kernel.remove(0);
    let mut shape = slid(node, input, &Window::read(node, &kernel).ok()?)?;
    shape[node.channel_axis(input.len())] = Some(outputs);
    Some(shape)
}

/// The output of a `ConvTranspose`.
fn upsampled(node: &Node, input: &Sizes, weights: &Sizes) -> Option<Sizes> {
    let weights: Vec<usize> = weights.iter().copied().collect::<Option<_>>()?;
    let pixels: Vec<usize> = input.get(2..)?.iter().copied().collect::<Option<_>>()?;
    let outputs = weights.get(1)?.checked_mul(known_size(node.int("group", 1).ok()?)?);
    let spans = Window::transposed(node, &weights[2..], &pixels).ok()?;
    Some([input[0], outputs].into_iter().chain(spans.iter().map(|span| Some(span.len()))).collect())
}

/// The output of an `Im2Col`, which has a whole window in the channels of each pixel.
fn unrolled(node: &Node, input: &Sizes) -> Option<Sizes> {
    let windows = Window::stated(node).ok()?;
    let mut shape = slid(node, input, &windows)?;
    let channels = shape.last_mut()?;
    *channels = windows.iter().try_fold((*channels)?, |values, window| values.checked_mul(window.size));
    Some(shape)
}

/// The output of windows that slide along all axes but the batch and the channels.
fn slid(node: &Node, input: &Sizes, windows: &[Window]) -> Option<Sizes> {
    if input.len() != windows.len() + 2 {
        return None;
    }
    let ceil = node.int("ceil_mode", 0).ok()? != 0;
    let first_axis = if node.channels_last { 1 } else { 2 };
    let mut shape = input.clone();
    for (size, window) in shape[first_axis..].iter_mut().zip(windows) {
        *size = size.and_then(|size| window.outputs(size, ceil));
    }
    Some(shape)
}

/// The output of a `DepthToSpace` or a `SpaceToDepth`.
fn regrouped(node: &Node, input: &Sizes) -> Option<Sizes> {
    let [batch, channels, height, width] = input[..] else { return None };
    let side = known_size(node.int("blocksize", 0).ok()?)?;
    let times = |size: Option<usize>, factor: usize| size?.checked_mul(factor);
    let over = |size: Option<usize>, divisor: usize| Some(size? / divisor);
    Some(match node.op.as_str() {
        "DepthToSpace" => vec![batch, over(channels, side * side), times(height, side), times(width, side)],
        _ => vec![batch, times(channels, side * side), over(height, side), over(width, side)],
    })
}

fn concatenated<'a>(node: &Node, parts: impl Iterator<Item = Option<&'a Sizes>>) -> Option<Sizes> {
    let parts: Vec<&Sizes> = parts.collect::<Option<_>>()?;
    let mut shape = (*parts.first()?).clone();
    let axis = axis_in(node.int("axis", 1).ok()?, shape.len()).ok()?;
    shape[axis] = parts.iter().map(|part| *part.get(axis)?).sum();
    Some(shape)
}
