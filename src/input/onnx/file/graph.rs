//! A model's graph, indexed by tensor.

use super::node::Node;
use super::{functions, wire};
use crate::input::lowering::axes::{MAX_AXES, Sizes};
use crate::input::onnx::array::Array;
use crate::input::onnx::dtype::Dtype;
use crate::input::onnx::proto;
use crate::input::{read_limited, refuse_lookalike};
use anyhow::{Context, Result, anyhow, ensure};
use prost::Message;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::path::{Path, PathBuf};

/// Protobuf's own limit.
const MAX_BYTES: u64 = 1 << 31;
/// The most nodes in a model, those that compute constants included.
const MAX_NODES: usize = 1 << 17;
/// A larger size counts as unknown, which keeps all arithmetic on sizes far from overflow.
pub const MAX_SIZE: usize = 1 << 30;
/// The most nodes in a row that are followed to find a quantiser or a layer.
pub const MAX_CHAIN: usize = 64;
const DAMAGED: &str = "the file is truncated, damaged or no ONNX model";

/// A size as a model states it, unless it is open.
pub fn known_size(size: i64) -> Option<usize> {
    usize::try_from(size).ok().filter(|size| (1..=MAX_SIZE).contains(size))
}

/// What a tensor's values depend on, from least to most.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    /// Initialisers and `Constant` nodes alone.
    Stored,
    /// Also the shape or the type of a frame.
    Measured,
    /// The values of a frame.
    #[default]
    Frame,
}

/// What is known of a tensor.
#[derive(Clone, Default)]
pub struct Info {
    pub dtype: Option<Dtype>,
    pub shape: Option<Sizes>,
    pub origin: Origin,
    /// The values of a small constant.
    pub folded: Option<Array>,
}

impl Info {
    fn new(dtype: i32, sizes: Option<impl ExactSizeIterator<Item = i64>>) -> Self {
        let shape = sizes.filter(|sizes| sizes.len() <= MAX_AXES).map(|sizes| sizes.map(known_size).collect());
        Self { dtype: Dtype::numbered(dtype.into()).ok(), shape, ..Self::default() }
    }

    fn declared(value: &proto::ValueInfo) -> Self {
        let Some(ty) = value.ty.as_ref().and_then(|ty| ty.tensor_type.as_ref()) else { return Self::default() };
        Self::new(ty.elem_type, ty.shape.as_ref().map(|shape| shape.dim.iter().map(|dim| dim.dim_value)))
    }

    pub fn stored(tensor: &proto::Tensor) -> Self {
        Self { origin: Origin::Stored, ..Self::new(tensor.data_type, Some(tensor.dims.iter().copied())) }
    }
}

pub struct Graph {
    /// Each follows the nodes whose outputs it takes.
    pub nodes: Vec<Node>,
    pub initialisers: HashMap<String, proto::Tensor>,
    pub info: HashMap<String, Info>,
    /// The model's inputs that are not initialisers.
    pub inputs: Vec<String>,
    pub outputs: Vec<String>,
    /// Whether an input leaves the number of its frames open. Shapes are inferred for one.
    pub has_open_batch: bool,
    /// The version of ONNX's own operator set.
    pub opset: i64,
    /// Where external data lies.
    pub folder: PathBuf,
    /// QONNX's type of each tensor that has one, as in `UINT8`.
    annotations: HashMap<String, String>,
    producers: HashMap<String, usize>,
    readers: HashMap<String, Vec<usize>>,
}

impl Graph {
    /// The graph with the types and shapes that the file declares.
    pub fn read(path: &Path) -> Result<Self> {
        let (graph, opset) = decode(path)?;
        let declared = graph.value_info.iter().chain(&graph.output).chain(&graph.input);
        let declared = declared.map(|value| (value.name.clone(), Info::declared(value)));
        let stored = graph.initializer.iter().map(|tensor| (tensor.name.clone(), Info::stored(tensor)));
        let info = declared.chain(stored).collect();

        let names = unique_names(&graph.node);
        let nodes = in_order(graph.node.into_iter().zip(names).map(|(node, name)| Node::new(node, name)).collect())?;
        let initialisers: HashMap<_, _> =
            graph.initializer.into_iter().map(|tensor| (tensor.name.clone(), tensor)).collect();
        let inputs = graph.input.into_iter().map(|value| value.name).filter(|name| !initialisers.contains_key(name));
        Ok(Self {
            inputs: inputs.collect(),
            outputs: graph.output.into_iter().map(|value| value.name).collect(),
            has_open_batch: false,
            opset,
            annotations: graph.quantization_annotation.into_iter().filter_map(annotated_type).collect(),
            producers: producers(&nodes)?,
            readers: readers(&nodes),
            folder: crate::files::folder_of(path).into(),
            nodes,
            initialisers,
            info,
        })
    }

    pub fn producer(&self, tensor: &str) -> Option<&Node> {
        self.producers.get(tensor).map(|&index| &self.nodes[index])
    }

    /// The node that gives a tensor, the node that gives that node's first input, and so on.
    pub fn nodes_before<'a>(&'a self, tensor: &str) -> impl Iterator<Item = &'a Node> + use<'a> {
        std::iter::successors(self.producer(tensor), |node| self.producer(node.optional(0)?)).take(MAX_CHAIN)
    }

    /// The first node that reads a tensor, the first that reads that node's output, and so on.
    pub fn nodes_after<'a>(&'a self, tensor: &str) -> impl Iterator<Item = &'a Node> + use<'a> {
        let first_reader = |tensor: &str| Some(&self.nodes[*self.readers.get(tensor)?.first()?]);
        std::iter::successors(first_reader(tensor), move |node| first_reader(node.output())).take(MAX_CHAIN)
    }

    /// A node's place among the nodes.
    pub fn position(&self, node: &Node) -> usize {
        self.producers.get(node.output()).copied().unwrap_or_default()
    }

    /// The nodes that read a tensor's values, once for each input that it is.
    pub fn readers(&self, tensor: &str) -> Vec<&Node> {
        self.readers.get(tensor).into_iter().flatten().map(|&index| &self.nodes[index]).collect()
    }

    pub fn is_output(&self, tensor: &str) -> bool {
        self.outputs.iter().any(|output| output == tensor)
    }

    pub fn shape(&self, tensor: &str) -> Option<&Sizes> {
        self.info.get(tensor)?.shape.as_ref()
    }

    pub fn dtype(&self, tensor: &str) -> Option<Dtype> {
        self.info.get(tensor)?.dtype
    }

    pub fn origin(&self, tensor: &str) -> Origin {
        self.info.get(tensor).map_or(Origin::Frame, |info| info.origin)
    }

    /// Whether a tensor is the same for every frame.
    pub fn is_constant(&self, tensor: &str) -> bool {
        self.origin(tensor) != Origin::Frame
    }

    /// A node's inputs that change from frame to frame.
    pub fn frames<'a>(&self, node: &'a Node) -> Vec<&'a str> {
        let values = if node.is("CastLike") { 1 } else { usize::MAX };
        node.given_inputs().take(values).filter(|tensor| !self.is_constant(tensor)).collect()
    }

    pub fn annotation(&self, tensor: &str) -> Option<&str> {
        self.annotations.get(tensor).map(String::as_str)
    }
}

/// The graph, and the version of ONNX's own operator set.
fn decode(path: &Path) -> Result<(proto::Graph, i64)> {
    let bytes = read_limited(path, MAX_BYTES)?;
    refuse_lookalike(&bytes).context("not an ONNX model")?;
    wire::check_size(&bytes)?;
    let model =
        proto::Model::decode(prost::bytes::Bytes::from(bytes)).map_err(|error| anyhow!("{DAMAGED}: {error}"))?;
    let mut graph = model.graph.with_context(|| format!("{DAMAGED}: it has no graph"))?;
    ensure!(!model.opset_import.is_empty(), "{DAMAGED}: it names no operator set");
    graph.node = functions::inlined(graph.node, &model.functions)?;
    let nodes = graph.node.len();
    ensure!(nodes <= MAX_NODES, "it has {nodes} nodes, past the limit of {MAX_NODES}");
    for node in &graph.node {
        let longest = node.input.len().max(node.output.len()).max(node.attribute.len());
        let most = Node::MAX_LIST;
        ensure!(longest <= most, "a {} node is past the limit of {most} inputs, outputs or attributes", node.op_type);
    }
    let own_set = model.opset_import.iter().find(|set| matches!(set.domain.as_str(), "" | "ai.onnx"));
    Ok((graph, own_set.map_or(i64::MAX, |set| set.version)))
}

/// A tensor's name and its QONNX type.
fn annotated_type(annotation: proto::Annotation) -> Option<(String, String)> {
    let entry = annotation.entries.into_iter().find(|entry| entry.key == "finn_datatype")?;
    Some((annotation.tensor_name, entry.value))
}

fn producers(nodes: &[Node]) -> Result<HashMap<String, usize>> {
    let mut producers = HashMap::new();
    for (index, node) in nodes.iter().enumerate() {
        for tensor in node.outputs.iter().filter(|tensor| !tensor.is_empty()) {
            ensure!(producers.insert(tensor.clone(), index).is_none(), "{DAMAGED}: two nodes write {tensor:?}");
        }
    }
    Ok(producers)
}

fn readers(nodes: &[Node]) -> HashMap<String, Vec<usize>> {
    let mut readers = HashMap::<_, Vec<_>>::new();
    for (index, node) in nodes.iter().enumerate().filter(|(_, node)| !node.measures()) {
        for tensor in node.given_inputs() {
            readers.entry(tensor.into()).or_default().push(index);
        }
    }
    readers
}

/// The nodes, each behind those whose outputs it takes, and otherwise in the file's order.
fn in_order(nodes: Vec<Node>) -> Result<Vec<Node>> {
    let producers = producers(&nodes)?;
    let mut followers = vec![Vec::new(); nodes.len()];
    let mut awaited = vec![0; nodes.len()];
    for (index, node) in nodes.iter().enumerate() {
        for &producer in node.given_inputs().filter_map(|tensor| producers.get(tensor)) {
            followers[producer].push(index);
            awaited[index] += 1;
        }
    }
    let mut ready: BinaryHeap<_> = (0..nodes.len()).filter(|&index| awaited[index] == 0).map(Reverse).collect();
    let mut waiting: Vec<Option<Node>> = nodes.into_iter().map(Some).collect();
    let mut ordered = Vec::new();
    while let Some(Reverse(index)) = ready.pop() {
        ordered.extend(waiting[index].take());
        for &follower in &followers[index] {
            awaited[follower] -= 1;
            if awaited[follower] == 0 {
                ready.push(Reverse(follower));
            }
        }
    }
    let stuck: Vec<&str> = waiting.iter().flatten().take(5).map(|node| node.name.as_str()).collect();
    ensure!(stuck.is_empty(), "the graph has a cycle, at or before {}: export the model again", stuck.join(", "));
    Ok(ordered)
}

/// A node without a name is called after its operator and position. Nodes that share a name get their positions too.
fn unique_names(nodes: &[proto::Node]) -> Vec<String> {
    let mut uses = HashMap::<&str, usize>::new();
    for node in nodes {
        *uses.entry(&node.name).or_default() += 1;
    }
    let name = |(index, node): (usize, &proto::Node)| {
        if !node.name.is_empty() && uses[node.name.as_str()] == 1 {
            return node.name.clone();
        }
        let stem = if node.name.is_empty() { &node.op_type } else { &node.name };
        let mut name = format!("{stem}_{index}");
        while uses.contains_key(name.as_str()) {
            name.push('_');
        }
        name
    };
    nodes.iter().enumerate().map(name).collect()
}
