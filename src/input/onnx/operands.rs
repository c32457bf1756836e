//! Traces a layer's activations and weights back to their quantisers.

use super::array::Array;
use super::constant::{Grid, Scaled};
use super::graph::Graph;
use super::node::Node;
use super::operator::{Family, Operator};
use super::quantiser::Quantiser;
use crate::model::{OperandType, Range, Tensor};
use anyhow::{Context, Result, bail, ensure};

/// The most nodes between a layer and a quantiser. It also ends a cycle.
pub(super) const MAX_CHAIN: usize = 64;

/// The codes that a layer takes.
pub(super) struct Activations<'a> {
    pub quantiser: Quantiser,
    /// The tensor that holds them, or their real values.
    pub tensor: &'a str,
    /// The node that makes them, unless they come as integers.
    pub source: Option<&'a Node>,
    /// The nodes that rearrange them after that, which are no part of the layer.
    pub between: Vec<&'a Node>,
    /// A `Pad` that becomes the layer's padding, and what it adds before and after each axis of a frame.
    pub pad: Option<(&'a Node, Vec<[usize; 2]>)>,
}

pub(super) struct Weights {
    /// The codes less their zero points: `[out, in / groups, kernel..]`, with no kernel in a dense layer.
    pub steps: Tensor,
    /// One for each output.
    pub scale: Vec<f64>,
    grid: Grid,
}

impl Weights {
    /// The quantiser's type. Zero points can add a bit to it, which is spent only if a weight needs it, or `any` might.
    pub fn ty(&self, any: bool) -> Result<OperandType> {
        let (possible, bits) = (self.grid.codes - self.grid.zeros, self.grid.codes.bits());
        let real = Range::of(self.steps.values().iter().copied()).unwrap_or(possible);
        let fitting = [Range::unsigned(bits), Range::signed(bits)].into_iter().filter(|range| range.covers(real));
        let fitting = fitting.min_by_key(|range| range.is_signed() != possible.is_signed());
        OperandType::holding(fitting.filter(|_| !any).unwrap_or(possible.union(real)))
    }
}

impl Graph {
    /// The part of its type's `range` that an integer tensor can hold after the `Clip` that it comes from.
    pub fn codes(&self, tensor: &str, range: Range) -> Result<Range> {
        let chain = std::iter::successors(self.producer(tensor), |node| self.producer(node.optional(0)?));
        match chain.take(MAX_CHAIN).find(|node| !node.moves_values()) {
            Some(clip) if clip.is("Clip") => self.fold().clipped(clip, range),
            _ => Ok(range),
        }
    }

    /// The input of `node`, which has `rank` axes.
    pub fn activations<'a>(&'a self, node: &'a Node, operator: Operator, rank: usize) -> Result<Activations<'a>> {
        let tensor = node.input(0)?;
        let Some([(scale, zero), _]) = operator.integers else {
            let pad = self.producer(tensor).filter(|pad| pad.is("Pad") && operator.family == Family::Conv);
            let pad = pad.and_then(|pad| Some((pad, self.zero_padding(pad, rank)?)));
            let tensor = pad.as_ref().map_or(Ok(tensor), |(pad, _)| pad.input(0))?;
            let mut between = Vec::new();
            let (source, quantiser) = self.quantiser_before(tensor, rank, &mut between)?;
            between.sort_by_key(|&node| std::ptr::from_ref(node)); // The graph's order.
            between.dedup_by_key(|node| &node.name);
            return Ok(Activations { quantiser, tensor, source: Some(source), between, pad });
        };
        if let Some(dynamic) = node.optional(zero).and_then(|zero| self.producer(zero)) {
            ensure!(
                !dynamic.is("DynamicQuantizeLinear"),
                "its zero point comes from {dynamic} at run time: quantise the model statically"
            );
        }
        let mut quantiser = self.fold().integer(node, scale, zero, tensor)?;
        let single = quantiser.scale.uniform().and(quantiser.zero.uniform()).is_some();
        ensure!(single, "its input has more than one scale or zero point");
        quantiser.codes = self.codes(tensor, quantiser.codes)?;
        Ok(Activations { quantiser, tensor, source: None, between: Vec::new(), pad: None })
    }

    /// Whether a `Pad` adds nothing but zeros or copies.
    fn pads_with_codes(&self, pad: &Node) -> bool {
        let zero = |value: &str| self.constant(value).is_ok_and(|value| value.uniform() == Some(0.0));
        pad.optional(2).is_none_or(zero) && pad.float("value", 0.0).is_ok_and(|value| value == 0.0)
    }

    fn zero_padding(&self, pad: &Node, rank: usize) -> Option<Vec<[usize; 2]>> {
        pad.allow(&["mode", "pads", "value"]).ok()?;
        let constant = pad.text("mode", "constant").ok()? == "constant" && self.pads_with_codes(pad);
        let pads = self.pads(pad).filter(|pads| constant && pads.len() == 2 * rank)?;
        let size = |at: usize| u32::try_from(pads[at]).ok().map(|size| size as usize);
        let pads: Vec<_> = (0..rank).map(|axis| Some([size(axis)?, size(rank + axis)?])).collect::<Option<_>>()?;
        pads.strip_prefix(&[[0, 0]; 2]).map(Vec::from)
    }

    fn quantiser_before<'a>(
        &'a self,
        tensor: &str,
        rank: usize,
        between: &mut Vec<&'a Node>,
    ) -> Result<(&'a Node, Quantiser)> {
        let Some(node) = self.producer(tensor) else {
            bail!("its input is not quantised: {tensor:?} enters the model without a quantiser");
        };
        if node.is_qonnx_quantiser() {
            return Ok((node, self.fold().qonnx(node)?));
        }
        if node.is("DequantizeLinear") {
            node.require("block_size", 0)?;
            let mut quantiser = self.fold().linear(node, self.shape(tensor).map_or(rank, Vec::len))?;
            quantiser.codes = self.codes(node.input(0)?, quantiser.codes)?;
            return Ok((node, quantiser));
        }
        let padded = node.is("Pad") && self.pads_with_codes(node);
        ensure!(
            node.keeps_values() || node.moves_values() || padded || node.is("Concat"),
            "its input is not quantised: {tensor:?} comes from {node}, not from a quantiser"
        );
        ensure!(between.len() < MAX_CHAIN, "its input has no quantiser within the limit of {MAX_CHAIN} nodes");
        between.push(node);
        let (source, mut quantiser) = self.quantiser_before(node.input(0)?, rank, between)?;
        let single = |quantiser: &Quantiser| quantiser.scale.uniform().zip(quantiser.zero.uniform());
        if !node.keeps_values() && !node.is("MaxPool") {
            let (scale, zero) = single(&quantiser)
                .with_context(|| format!("{source} has a scale for each channel, which {node} rearranges"))?;
            quantiser.scale = Array::scalar(scale, quantiser.scale.dtype);
            quantiser.zero = Array::scalar(zero, quantiser.zero.dtype);
            if padded {
                quantiser.codes = quantiser.codes.union(Range::point(zero as i128));
            }
        }
        for part in node.inputs.iter().skip(1).filter(|_| node.is("Concat")) {
            let (other, part) = self.quantiser_before(part, rank, between)?;
            ensure!(
                single(&part) == single(&quantiser),
                "{node} joins {source} and {other}, whose scales or zero points differ"
            );
            quantiser.codes = quantiser.codes.union(part.codes);
        }
        Ok((source, quantiser))
    }

    pub fn weights(&self, node: &Node, operator: Operator) -> Result<Weights> {
        let tensor = node.input(operator.weights)?;
        ensure!(self.is_constant(tensor), "its weights, {tensor:?}, are not a constant of the model");
        let upright = operator.family == Family::Conv || node.int("transB", 0)? != 0;
        let scaled = match operator.integers {
            None => {
                self.fold().scaled(tensor)?.with_context(|| format!("its weights, {tensor:?}, are not quantised"))?
            }
            Some([_, (scale, zero)]) => {
                let (codes, mut quantiser) = (self.constant(tensor)?, self.fold().integer(node, scale, zero, tensor)?);
                quantiser.codes = self.codes(tensor, quantiser.codes)?;
                for parameter in [&mut quantiser.scale, &mut quantiser.zero] {
                    if upright && parameter.shape.len() == 1 {
                        parameter.shape.resize(codes.shape.len().max(1), 1);
                    }
                }
                Scaled::new(codes, quantiser).context("its weights")?
            }
        };
        let shape = scaled.steps.shape.clone();
        let wrong = |rule: &str| format!("its weights have the shape {shape:?}: {rule}");
        ensure!(!shape.contains(&0), wrong("there are none"));
        let Scaled { steps, scale, grid } = match (operator.family, shape.len()) {
            (Family::Conv, 3 | 4) => scaled,
            (Family::Conv, _) => bail!(wrong("only 1-D and 2-D convolutions are built")),
            (_, 2) if upright => scaled,
            (_, 2) => scaled.transposed(&[1, 0])?,
            (Family::MatMul, 3..) => {
                one_matrix(scaled).context(wrong("a layer has one matrix"))?.transposed(&[1, 0])?
            }
            _ => bail!(wrong("a dense layer has a matrix")),
        };
        let scale = scale.per_channel(steps.shape.len() - 1, steps.shape[0]);
        let scale = scale.context("its weights have more than one scale within an output channel")?;
        let values = steps.values.into_iter().map(|step| step as i64).collect();
        Ok(Weights { steps: Tensor::new(steps.shape, values)?, scale, grid })
    }
}

/// A batch of matrices that are all the same, as one.
fn one_matrix(Scaled { steps, scale, grid }: Scaled) -> Option<Scaled> {
    let first = |array: &Array| {
        let shape = array.shape[array.shape.len() - 2..].to_vec();
        let mut matrices = array.values.chunks(shape[0] * shape[1]);
        let values = matrices.next()?.to_vec();
        matrices.all(|matrix| matrix == values).then_some(Array { shape, values, dtype: array.dtype })
    };
    Some(Scaled { steps: first(&steps)?, scale: first(&scale.broadcast(&steps.shape).ok()?)?, grid })
}
