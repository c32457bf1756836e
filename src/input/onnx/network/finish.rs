//! The tensor that a network ends with, and what its integers stand for.

use super::builder::Integers;
use super::operators::dequantised;
use super::walk::Walk;
use crate::input::nearest;
use crate::input::onnx::boundary::End;
use crate::input::onnx::constant::Folder;
use crate::input::onnx::doubts::listed;
use crate::input::onnx::dtype::Dtype;
use crate::input::onnx::file::{Graph, Node};
use crate::input::onnx::function::Affine;
use crate::input::onnx::product::Product;
use crate::input::onnx::quantiser::{Positions, Quantiser};
use crate::input::passes;
use crate::model::network::Network;
use anyhow::{Context, Result, anyhow, bail};

/// Where a network ends.
pub struct Finish<'a> {
    pub tensor: &'a str,
    /// The softmax that takes that tensor and is left out, and the nodes from there to the model's output.
    pub left_out: Vec<&'a Node>,
    /// Whether to give codes even where the tensor holds their real values.
    pub as_codes: bool,
}

impl<'a> Finish<'a> {
    /// At the tensor or the node that `until` names, or else at the model's one output. A final softmax is left out.
    pub fn of_model(graph: &'a Graph, until: Option<&'a str>) -> Result<Self> {
        let output = match (until, &graph.outputs[..]) {
            (Some(name), _) => named(graph, name)?,
            (None, [only]) => only,
            (None, []) => graph.nodes.last().context("the model has no node: export it again")?.output(),
            (None, several) => {
                bail!("the model has the outputs {}: name one with --until", listed(several).unwrap_or_default())
            }
        };
        let mut left_out = Vec::new();
        for node in graph.nodes_before(output) {
            left_out.insert(0, node);
            if matches!(node.op.as_str(), "Softmax" | "LogSoftmax" | "QLinearSoftmax") {
                return Ok(Self { tensor: node.input(0)?, left_out, as_codes: false });
            }
            if !(node.quantises() || node.is("DequantizeLinear") || node.keeps_values() || node.reshapes()) {
                break;
            }
        }
        Ok(Self { tensor: output, left_out: Vec::new(), as_codes: false })
    }

    /// The network that `walk` has built up to here.
    pub fn network(&self, mut walk: Walk<'a, '_>) -> Result<Network> {
        let tensor = self.tensor;
        let mut value = walk.tensors.get(tensor).with_context(|| format!("the network cannot end at {tensor:?}"))?;
        if let [softmax, .., last] = self.left_out[..]
            && softmax.is("QLinearSoftmax")
            && last.is("DequantizeLinear")
        {
            value = dequantised(&walk.site(softmax), value, 0)?;
        }
        let Integers { node, affines } = walk.builder.integers(&value).map_err(|error| {
            anyhow!("the network cannot end at {tensor:?}: {error:#}{}", walk.earlier_end(tensor).unwrap_or_default())
        })?;
        let channels = value.frame.channels;
        let mut end = End { tensor: tensor.into(), dtype: value.meaning.dtype, layout: value.view.layout(), channels };
        let holds_codes =
            !end.dtype.is_float() && affines.iter().all(|&affine| affine == Affine { scale: 1.0, offset: 0.0 });
        let output = if holds_codes {
            end.of_codes(made_as(walk.folder, tensor, channels).as_deref())
        } else if self.as_codes {
            end.dtype = Dtype::holding(walk.builder.graph.fact(node).range());
            end.of_codes(Some(&affines))
        } else {
            end.holding(&affines)
        };
        let input = walk.builder.boundary.context("the model's input is not quantised: give --input-type")?;
        let as_spelled = Network::single(walk.builder.graph, node, input, output)?;
        let mut network = if walk.builder.reloadable {
            passes::simplify_structure(as_spelled)?
        } else {
            passes::simplify(as_spelled)?
        };
        let left_out: Vec<String> = self.left_out.iter().map(|node| node.to_string()).collect();
        network.notes.extend(listed(&left_out).map(|nodes| {
            format!("the final softmax is left out ({nodes}): the network gives {tensor:?}, whose greatest value is the same")
        }));
        network.notes.extend(walk.builder.doubts.notes());
        Ok(network)
    }
}

/// The tensor of this name, or the output of the node of this name.
fn named<'a>(graph: &'a Graph, name: &'a str) -> Result<&'a str> {
    if graph.producer(name).is_some() {
        return Ok(name);
    }
    let node = graph.nodes.iter().find(|node| node.name == name).with_context(|| {
        let tensors = graph.nodes.iter().map(Node::output).filter(|tensor| !graph.is_constant(tensor));
        format!("--until {name}: no node gives such a tensor{}", nearest(name, tensors))
    })?;
    Ok(node.output())
}

/// What the codes of a quantiser with one scale and one zero point stand for.
fn uniform_affines(quantiser: &Quantiser, channels: usize) -> Option<Vec<Affine>> {
    let scale = quantiser.scale.uniform()?;
    Some(vec![Affine { scale, offset: -quantiser.zero.uniform()? * scale }; channels])
}

/// What the codes in an integer tensor stand for, by the node that makes them.
fn made_as(folder: &Folder, tensor: &str, channels: usize) -> Option<Vec<Affine>> {
    let graph = folder.graph;
    let node = graph.nodes_before(tensor).find(|node| !node.moves_values() && !node.is("Clip"))?;
    let scale_at = match node.op.as_str() {
        "QLinearConcat" => 0,
        "QuantizeLinear" => 1,
        "QLinearAdd" | "QLinearMul" | "QLinearConv" | "QLinearMatMul" => 6,
        "QGemm" => 7,
        op if op.starts_with("QLinear") => 3,
        _ => return None,
    };
    uniform_affines(&Quantiser::of_integers(folder, node, Positions::at(scale_at), tensor).ok()?, channels)
}

/// What the codes in an integer tensor stand for, by the first node that reads them.
pub fn read_as(folder: &Folder, tensor: &str, channels: usize) -> Option<Vec<Affine>> {
    let node = folder.graph.nodes_after(tensor).find(|node| !node.moves_values())?;
    let quantiser = match node.op.as_str() {
        "DequantizeLinear" => Quantiser::of_integers(folder, node, Positions::at(1), tensor).ok()?,
        _ => Product::read(folder, node).ok()?.own_quantiser(folder).ok()??,
    };
    uniform_affines(&quantiser, channels)
}
