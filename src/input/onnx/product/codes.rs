//! Traces the input of a layer that is built alone back to its quantiser.

use super::sums::Product;
use super::weights::Weights;
use crate::input::lowering::axes::joint_shape;
use crate::input::onnx::array::Array;
use crate::input::onnx::constant::Folder;
use crate::input::onnx::dtype::Dtype;
use crate::input::onnx::file::{MAX_CHAIN, Node};
use crate::input::onnx::function::{Affine, Binary, Function, PerChannel};
use crate::input::onnx::parameters::Constants;
use crate::input::onnx::quantiser::{Quantiser, Rule, codes_in};
use crate::model::Range;
use crate::model::network::Rounding;
use anyhow::{Context, Result, bail, ensure};

/// The codes that a layer takes.
pub struct InputCodes<'a> {
    pub quantiser: Quantiser,
    /// The node that makes them, unless the layer takes integers or an annotation says what they are.
    source: Option<&'a Node>,
    /// The nodes that rearrange them after that, which are not part of the layer. They are in the graph's order.
    between: Vec<&'a Node>,
    /// The type of the tensor that holds them or their real values.
    pub dtype: Dtype,
}

/// What the way back from a tensor ends at.
struct Found<'a> {
    quantiser: Quantiser,
    source: Option<&'a Node>,
}

struct Trace<'a, 'b> {
    folder: &'b Folder<'a>,
    rank: usize,
    passed: Vec<&'a Node>,
}

impl<'a> InputCodes<'a> {
    pub fn read(folder: &Folder<'a>, product: &Product<'a>) -> Result<Self> {
        let graph = folder.graph;
        if let Some(quantiser) = product.own_quantiser(folder)? {
            let dtype = graph.dtype(product.input).unwrap_or(quantiser.zero.dtype);
            return Ok(Self { quantiser, source: None, between: Vec::new(), dtype });
        }
        let mut trace = Trace { folder, rank: product.rank(graph), passed: Vec::new() };
        let Found { quantiser, source } = trace.back_from(product.input)?;
        let mut between = trace.passed;
        between.retain(|node| !node.keeps_values() && !scales(node));
        between.sort_by_key(|node| graph.position(node));
        between.dedup_by_key(|node| &node.name);
        let dtype = graph.dtype(product.input).filter(|dtype| dtype.is_coarse()).unwrap_or(Dtype::SINGLE);
        Ok(Self { quantiser, source, between, dtype })
    }

    /// What each input channel's codes stand for.
    pub fn affines(&self, product: &Product, weights: &Weights) -> Result<Vec<Affine>> {
        let zero =
            self.quantiser.zero.uniform().context("its input has more than one zero point: build the whole network")?;
        let is_code = zero.fract() == 0.0 && zero.abs() <= u32::MAX.into();
        ensure!(is_code, "its input's zero point {zero} is not a code: round it in the model");
        let scales = self.quantiser.scale.per_channel(product.axes_behind_channels(weights), weights.inputs());
        let scales = scales.context("its input has more than one scale within a channel: quantise it by tensor")?;
        Ok(scales.into_iter().map(|scale| Affine { scale, offset: -zero * scale }).collect())
    }

    /// The way from the real values that the layer takes to these codes.
    pub fn coding(&self, product: &Product, weights: &Weights) -> Result<Function> {
        let mut quantiser = self.quantiser.clone();
        if matches!(quantiser.rule, Rule::Truncated { .. } | Rule::Counted { .. }) {
            // These two take other values than they give.
            quantiser.rule = Rule::Shifted(Rounding::HalfEven);
        }
        let behind = product.axes_behind_channels(weights);
        let by_channel = |constant: &Array| constant.per_channel(behind, weights.inputs()).map(PerChannel::from_iter);
        quantiser.coding(&by_channel, Dtype::SINGLE).context("its input's scale varies within a channel")
    }

    /// What must be done to the codes before `layer` takes them.
    pub fn note(&self, layer: &Node) -> Option<String> {
        let between: Vec<String> = self.between.iter().map(|node| node.to_string()).collect();
        let source = self.source.map_or("the model's input".into(), Node::to_string);
        let note = format!("{layer} takes the codes of {source} after {}: apply that first", between.join(", "));
        (!between.is_empty()).then_some(note)
    }
}

fn scales(node: &Node) -> bool {
    matches!(node.op.as_str(), "Mul" | "Div" | "Add" | "Sub")
}

/// A quantiser's scale and zero point, if it has only one of each.
fn single(quantiser: &Quantiser) -> Option<[f64; 2]> {
    Some([quantiser.scale.uniform()?, quantiser.zero.uniform()?])
}

impl<'a> Trace<'a, '_> {
    fn back_from(&mut self, tensor: &str) -> Result<Found<'a>> {
        let graph = self.folder.graph;
        let traced = match graph.producer(tensor) {
            Some(node) => self.through(node),
            None => Err(anyhow::anyhow!(
                "its input is not quantised: {tensor:?} enters the model without a quantiser. \
                Give --input-type and --input-scale"
            )),
        };
        match (traced, graph.annotation(tensor).and_then(Quantiser::annotated)) {
            (Err(_), Some(quantiser)) if self.passed.len() < MAX_CHAIN => Ok(Found { quantiser, source: None }),
            (traced, _) => traced,
        }
    }

    /// The codes in a node's output.
    fn through(&mut self, node: &'a Node) -> Result<Found<'a>> {
        let folder = self.folder;
        if node.is_qonnx_quantiser() || node.is("DequantizeLinear") {
            node.require("block_size", 0)?;
            let rank = folder.graph.shape(node.output()).map_or(self.rank, Vec::len);
            let mut quantiser = Quantiser::read(folder, node, rank)?;
            if quantiser.is_linear() {
                quantiser.codes = codes_in(folder, node.input(0)?, quantiser.codes)?;
            }
            return Ok(Found { quantiser, source: Some(node) });
        }
        let pads_with_codes = node.is("Pad") && folder.number(node, 2, "value", 0.0).is_ok_and(|value| value == 0.0);
        let frames = folder.graph.frames(node);
        let rescales = scales(node) && frames.len() == 1 && (node.optional(0) == Some(frames[0]) || node.is("Mul"));
        ensure!(
            node.keeps_values() || node.moves_values() || node.is("Concat") || pads_with_codes || rescales,
            "its input is not quantised: {:?} comes from {node}, not from a quantiser. Put one between them",
            node.output()
        );
        ensure!(self.passed.len() < MAX_CHAIN, "its input has no quantiser within the limit of {MAX_CHAIN} nodes");
        self.passed.push(node);
        let mut found = self.back_from(if rescales { frames[0] } else { node.input(0)? })?;
        if rescales {
            rescale(folder, node, &mut found.quantiser)?;
        } else if !node.keeps_values() && !node.is("MaxPool") {
            self.rearrange(node, &mut found.quantiser)?;
        }
        Ok(found)
    }

    /// Follows codes through a node that may move them to other channels.
    fn rearrange(&mut self, node: &'a Node, quantiser: &mut Quantiser) -> Result<()> {
        let Some([scale, zero]) = single(quantiser) else {
            bail!("its input has a scale for each channel, which {node} rearranges: build the whole network");
        };
        quantiser.scale = Array::scalar(scale, quantiser.scale.dtype);
        quantiser.zero = Array::scalar(zero, quantiser.zero.dtype);
        if node.is("Pad") {
            quantiser.codes = quantiser.codes.union(Range::point((zero as i64).into()));
        }
        for part in node.inputs.iter().skip(1).filter(|_| node.is("Concat")) {
            let part = self.back_from(part)?.quantiser;
            let agrees = single(&part) == Some([scale, zero]);
            ensure!(agrees, "{node} joins codes whose scales or zero points differ: build the whole network");
            quantiser.codes = quantiser.codes.union(part.codes);
        }
        Ok(())
    }
}

/// Takes arithmetic with a constant into what the codes stand for, as FINN writes a quantiser's scale.
fn rescale(folder: &Folder, node: &Node, quantiser: &mut Quantiser) -> Result<()> {
    node.allow(&[])?;
    let position = usize::from(!folder.graph.is_constant(node.input(0)?));
    let constant = folder.parameter(node, position, "constant")?;
    let combined = |a: &Array, operation: Binary, b: &Array| -> Result<Array> {
        folder.budget.allot(&joint_shape(a.shape(), b.shape()))?;
        Ok(Array { dtype: Dtype::DOUBLE, ..a.combined(b, |a, b| operation.apply(a, b))? })
    };
    let steps = combined(&constant, Binary::Div, &quantiser.scale)?.mapped(Dtype::DOUBLE, |steps| {
        let is_whole = (steps - steps.round()).abs() < 1e-4;
        if is_whole { steps.round() } else { steps }
    });
    match node.op.as_str() {
        "Mul" => quantiser.scale = combined(&quantiser.scale, Binary::Mul, &constant)?,
        "Div" => quantiser.scale = combined(&quantiser.scale, Binary::Div, &constant)?,
        "Add" => quantiser.zero = combined(&quantiser.zero, Binary::Sub, &steps)?,
        _ => quantiser.zero = combined(&quantiser.zero, Binary::Add, &steps)?,
    }
    ensure!(quantiser.scale.values.iter().all(|scale| scale.is_normal()), "{node} leaves its input no scale");
    quantiser.rule = Rule::Shifted(Rounding::HalfEven);
    Ok(())
}
