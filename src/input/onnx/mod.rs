//! Quantised layers from ONNX and QONNX models.

mod array;
mod constant;
mod data;
mod graph;
mod layer;
mod node;
mod notes;
mod operands;
mod operator;
mod proto;
mod quantiser;
mod shape;
mod tail;
mod thresholds;
mod window;

use crate::model::{Design, OperandType};
use anyhow::{Context, Result, bail};
use graph::Graph;
use layer::Import;
use node::Node;
use std::collections::HashSet;
use std::path::Path;

/// What to take from an ONNX model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OnnxOptions {
    /// The node's name, or its output's. A model with one layer needs none.
    pub layer: Option<String>,
    /// The layer's frame, in the place of the one that the model gives it.
    pub input: Option<[usize; 2]>,
    /// The most slices to use: 96 by default.
    pub dsps: usize,
    /// Whether to give the integer sums even if a quantiser follows.
    pub sums: bool,
    /// Whether other weights of the same quantiser can be loaded.
    pub reloadable: bool,
}

impl Default for OnnxOptions {
    fn default() -> Self {
        Self { layer: None, input: None, dsps: 96, sums: false, reloadable: false }
    }
}

/// A layer from an ONNX model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OnnxLayer {
    /// A conv layer, named after the node.
    pub design: Design,
    /// What the model does around the layer and the design does not. Show them to the user.
    pub notes: Vec<String>,
    /// If the layer gives sums: the real value of one step of each channel's sum.
    pub sum_scale: Option<Vec<f64>>,
    /// The nodes whose work it does.
    pub(crate) nodes: Vec<String>,
}

/// One layer of an ONNX model.
///
/// ```no_run
/// use dsp_packing::input::{OnnxOptions, read_onnx};
/// let mut options = OnnxOptions::default();
/// options.layer = Some("Conv_17".into());
/// let hardware = dsp_packing::Hardware::build(&read_onnx("espcn.onnx", &options)?.design)?;
/// # anyhow::Ok(())
/// ```
pub fn read_onnx(path: impl AsRef<Path>, options: &OnnxOptions) -> Result<OnnxLayer> {
    let path = path.as_ref();
    let read = || {
        let model = Model::read(path)?;
        let layer = model.find(options.layer.as_deref())?;
        layer.import(options).with_context(|| format!("layer {}", layer.name()))
    };
    read().with_context(|| path.display().to_string())
}

pub(crate) struct Model(Graph);

/// A node that multiplies and accumulates, whether it can be built or not.
#[derive(Clone, Copy)]
pub(crate) struct Candidate<'a> {
    graph: &'a Graph,
    node: &'a Node,
}

impl Model {
    pub fn read(path: &Path) -> Result<Self> {
        Graph::read(path).map(Self)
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

    /// The name, the operator, and both as text, of each node that works on a frame and is not among `done`.
    /// A `DequantizeLinear` only says what codes mean.
    pub fn others(&self, done: &HashSet<&str>) -> impl Iterator<Item = (&str, &str, String)> {
        let idle = |node: &Node| node.is("DequantizeLinear") || self.0.is_constant(node.output());
        let nodes = self
            .0
            .nodes
            .iter()
            .filter(move |node| !node.is_layer() && !done.contains(node.name.as_str()) && !idle(node));
        nodes.map(|node| (node.name.as_str(), node.op.as_str(), node.to_string()))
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
        self.op().contains("Conv")
    }

    pub fn import(self, options: &OnnxOptions) -> Result<OnnxLayer> {
        Import::new(self.graph, self.node, options)?.layer()
    }

    /// What can be told of a layer that cannot be imported: its input's type, and its weights' type and shape.
    pub fn operands(self) -> (Option<OperandType>, Option<(OperandType, Vec<usize>)>) {
        let options = OnnxOptions::default();
        let Ok(import) = Import::new(self.graph, self.node, &options) else { return (None, None) };
        let a = import.activations().and_then(|input| OperandType::holding(input.quantiser.codes));
        let w = import.weights().and_then(|weights| Ok((weights.ty(false)?, weights.steps.shape().into())));
        (a.ok(), w.ok())
    }
}
