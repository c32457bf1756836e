//! Networks and single layers from ONNX and QONNX models.
//!
//! ```text
//! file       the nodes in order; `shape` adds what is known of each tensor
//! constant   folds weights, biases and sizes
//! function   what a model does to each value, as data; `quantiser` and `activation` read it from nodes
//! product    a convolution or a dense layer, and the `meaning` of its sums
//! network    a whole model, or one of its layers
//! ```

mod activation;
mod array;
mod boundary;
mod constant;
mod doubts;
mod dtype;
mod file;
mod function;
mod input_size;
mod meaning;
mod network;
mod parameters;
mod product;
mod proto;
mod quantiser;
mod resize;
mod shape;
mod tail;
mod window;

use super::models::OnnxLayer;
use crate::model::OperandType;
use crate::model::network::{Network, NetworkOptions};
use anyhow::{Context, Result, bail};
use constant::Folder;
use file::{Graph, Node};
use product::{InputCodes, Product};
use std::collections::HashSet;
use std::fmt;
use std::path::Path;

pub(crate) struct Model(Graph);

/// A node of a model, whether it can be built as a layer or not.
#[derive(Clone, Copy)]
pub(crate) struct Candidate<'a> {
    graph: &'a Graph,
    node: &'a Node,
}

/// A layer's types and the shape of its weights, as far as they are known.
#[derive(Default)]
pub(crate) struct Operands {
    pub a: Option<OperandType>,
    pub w: Option<OperandType>,
    pub weights: Option<Vec<usize>>,
}

impl Model {
    pub fn read(path: &Path) -> Result<Self> {
        let mut graph = Graph::read(path)?;
        shape::infer(&mut graph);
        Ok(Self(graph))
    }

    /// The part of the model that the options name, before any pass.
    pub fn network(mut self, options: &NetworkOptions) -> Result<Network> {
        if let Some(name) = &options.layer {
            let layer = self.find(Some(name))?;
            return network::from_layer(&self.0, layer.node, options)
                .with_context(|| format!("layer {}", layer.name()));
        }
        options.input_size.map_or(Ok(()), |size| input_size::apply(&mut self.0, size))?;
        network::whole(&self.0, options)
    }

    /// The layer that the options name, or the only one.
    pub fn layer(&self, options: &NetworkOptions) -> Result<OnnxLayer> {
        let layer = self.find(options.layer.as_deref())?;
        layer.import(options).with_context(|| format!("layer {}", layer.name()))
    }

    pub fn layers(&self) -> impl Iterator<Item = Candidate<'_>> {
        self.0.nodes.iter().filter(|node| node.is_layer()).map(|node| Candidate { graph: &self.0, node })
    }

    /// The layer with this name, or the only one.
    pub fn find(&self, name: Option<&str>) -> Result<Candidate<'_>> {
        let names: Vec<&str> = self.layers().map(Candidate::name).collect();
        let list = match names.len() {
            0 => "the model has no convolution and no dense layer".into(),
            _ => format!("the layers are {}", names.join(", ")),
        };
        let Some(name) = name else {
            return self.layers().next().filter(|_| names.len() == 1).context(format!("name one with --layer: {list}"));
        };
        let named = self.0.nodes.iter().find(|node| node.name == name);
        match named.or_else(|| self.0.producer(name)) {
            Some(node) if node.is_layer() => Ok(Candidate { graph: &self.0, node }),
            Some(node) => bail!("--layer {name}: that is a {} node, not a layer: {list}", node.op),
            None => bail!("--layer {name}: there is no such node{}: {list}", super::nearest(name, names)),
        }
    }

    /// Each node that works on a frame, is not a layer and is not among `done`. A `DequantizeLinear` only says what codes
    /// mean.
    pub fn others(&self, done: &HashSet<&str>) -> impl Iterator<Item = Candidate<'_>> {
        let is_idle = |node: &Node| node.is("DequantizeLinear") || self.0.is_constant(node.output());
        let is_other = move |node: &&Node| !node.is_layer() && !done.contains(node.name.as_str()) && !is_idle(node);
        self.0.nodes.iter().filter(is_other).map(|node| Candidate { graph: &self.0, node })
    }
}

impl fmt::Display for Candidate<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.node.fmt(f)
    }
}

impl<'a> Candidate<'a> {
    pub fn name(self) -> &'a str {
        &self.node.name
    }

    pub fn op(self) -> &'a str {
        &self.node.op
    }

    pub fn is_convolution(self) -> bool {
        let is_unrolled =
            self.node.optional(0).and_then(|input| self.graph.producer(input)).is_some_and(|node| node.is("Im2Col"));
        self.op().contains("Conv") || is_unrolled
    }

    pub fn import(self, options: &NetworkOptions) -> Result<OnnxLayer> {
        network::single_layer(self.graph, self.node, options)?.finish(options)
    }

    /// What can be told of a layer that cannot be imported.
    pub fn operands(self) -> Operands {
        let folder = &Folder::new(self.graph);
        let Ok(product) = Product::read(folder, self.node) else { return Operands::default() };
        let a = InputCodes::read(folder, &product).and_then(|input| OperandType::holding(input.quantiser.codes));
        let weights = product.weights(folder).ok();
        let w = weights.as_ref().and_then(|weights| weights.ty(false).ok());
        Operands { a: a.ok(), w, weights: weights.map(|weights| weights.steps.shape().into()) }
    }
}
