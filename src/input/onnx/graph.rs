//! A model's graph, indexed by tensor.

use super::node::Node;
use super::proto;
use super::shape::Info;
use crate::input::{read_limited, refuse_lookalike};
use anyhow::{Context, Result, anyhow, ensure};
use prost::Message;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

/// Protobuf's own limit.
const MAX_BYTES: u64 = 1 << 31;

pub(super) struct Graph {
    pub nodes: Vec<Node>,
    pub initialisers: HashMap<String, proto::Tensor>,
    /// What is known of each tensor's type and shape.
    pub info: HashMap<String, Info>,
    /// Where external data lies.
    pub folder: PathBuf,
    outputs: HashSet<String>,
    producers: HashMap<String, usize>,
    readers: HashMap<String, Vec<usize>>,
}

impl Graph {
    pub fn read(path: &Path) -> Result<Self> {
        const DAMAGED: &str = "the file is truncated, damaged or no ONNX model";
        let bytes = read_limited(path, MAX_BYTES)?;
        refuse_lookalike(&bytes).context("not an ONNX model")?;
        let model =
            proto::Model::decode(prost::bytes::Bytes::from(bytes)).map_err(|error| anyhow!("{DAMAGED}: {error}"))?;
        let graph = model.graph.with_context(|| format!("{DAMAGED}: it has no graph"))?;
        ensure!(!model.opset_import.is_empty(), "{DAMAGED}: it names no operator set");

        let declared = graph.value_info.iter().chain(&graph.output).chain(&graph.input);
        let declared = declared.map(|value| (value.name.clone(), Info::declared(value)));
        let info =
            declared.chain(graph.initializer.iter().map(|tensor| (tensor.name.clone(), Info::of(tensor)))).collect();
        let names = unique_names(&graph.node);
        let nodes: Vec<Node> = graph.node.into_iter().zip(names).map(|(node, name)| Node::new(node, name)).collect();
        let (mut producers, mut readers) = (HashMap::new(), HashMap::<_, Vec<_>>::new());
        for (index, node) in nodes.iter().enumerate() {
            for tensor in node.outputs.iter().filter(|tensor| !tensor.is_empty()) {
                ensure!(producers.insert(tensor.clone(), index).is_none(), "{DAMAGED}: two nodes write {tensor:?}");
            }
            // These two look at no value.
            for tensor in node.inputs.iter().filter(|name| !name.is_empty() && !node.is("Shape") && !node.is("Size")) {
                readers.entry(tensor.clone()).or_default().push(index);
            }
        }
        let mut graph = Self {
            nodes,
            initialisers: graph.initializer.into_iter().map(|tensor| (tensor.name.clone(), tensor)).collect(),
            info,
            folder: crate::files::folder_of(path).into(),
            outputs: graph.output.into_iter().map(|value| value.name).collect(),
            producers,
            readers,
        };
        graph.infer_shapes();
        Ok(graph)
    }

    pub fn producer(&self, tensor: &str) -> Option<&Node> {
        self.producers.get(tensor).map(|&index| &self.nodes[index])
    }

    /// The nodes that read a tensor's values, once for each input that it is.
    pub fn readers(&self, tensor: &str) -> Vec<&Node> {
        self.readers.get(tensor).into_iter().flatten().map(|&index| &self.nodes[index]).collect()
    }

    pub fn is_output(&self, tensor: &str) -> bool {
        self.outputs.contains(tensor)
    }
}

/// A node without a name is called after its operator and position. Nodes that share a name get their positions too.
fn unique_names(nodes: &[proto::Node]) -> Vec<String> {
    let mut uses = HashMap::<String, usize>::new();
    for node in nodes {
        *uses.entry(node.name.clone()).or_default() += 1;
    }
    let name = |(index, node): (usize, &proto::Node)| {
        if !node.name.is_empty() && uses[&node.name] == 1 {
            return node.name.clone();
        }
        let mut name = format!("{}_{index}", if node.name.is_empty() { &node.op_type } else { &node.name });
        while uses.contains_key(&name) {
            name.push('_');
        }
        name
    };
    nodes.iter().enumerate().map(name).collect()
}
