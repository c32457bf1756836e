//! Nodes in an order in which they can be computed, between the two boundaries of a network.

use super::{Boundary, Fact, Operation, Shape};
use crate::model::Range;
use anyhow::{Context, Result, ensure};

/// The most nodes in a graph.
const MAX_NODES: usize = 4096;
/// The most weights in a graph: several times what the largest FPGA's memory holds.
pub(crate) const MAX_WEIGHTS: usize = 1 << 26;
/// The most steps in all staircases of a graph: those of 8-bit codes in 131,072 channels.
pub(crate) const MAX_STEPS: usize = 1 << 25;

/// A node's place in its graph.
pub(crate) type NodeId = usize;

/// One operation with its inputs.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Node {
    /// Any text, usually the name of the model's node. Its stage is named after it.
    pub name: String,
    pub operation: Operation,
    /// Earlier nodes. One may stand here twice.
    pub inputs: Vec<NodeId>,
    pub fact: Fact,
}

/// Nodes that each follow their inputs, so that there is no cycle. Only [`push`](Self::push) adds one, so every fact
/// holds. A pass builds a new graph from an old one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Graph {
    nodes: Vec<Node>,
    weights: usize,
    steps: usize,
}

impl Graph {
    /// The one node that is an input.
    pub const INPUT: NodeId = 0;

    /// A graph that has only its input.
    pub fn new(name: &str, shape: Shape, codes: Range) -> Result<Self> {
        let mut graph = Self { nodes: Vec::new(), weights: 0, steps: 0 };
        graph.push(name, Operation::Input { shape, codes }, &[])?;
        Ok(graph)
    }

    /// Adds a node, unless its inputs do not suit it or the graph grows past a limit.
    pub fn push(&mut self, name: &str, operation: Operation, inputs: &[NodeId]) -> Result<NodeId> {
        let node = self.node(name, operation, inputs).with_context(|| format!("node {name}"))?;
        match &node.operation {
            Operation::Conv(spec) => self.weights += spec.weights.values().len(),
            Operation::Rescale(staircases) => {
                self.steps += staircases.iter().map(|staircase| staircase.steps().len()).sum::<usize>();
            }
            _ => {}
        }
        let remedy = "end it earlier with --until";
        ensure!(self.nodes.len() < MAX_NODES, "the network is past the limit of {MAX_NODES} nodes: {remedy}");
        ensure!(self.weights <= MAX_WEIGHTS, "the network is past the limit of {MAX_WEIGHTS} weights: {remedy}");
        ensure!(self.steps <= MAX_STEPS, "the network is past the limit of {MAX_STEPS} thresholds: {remedy}");
        self.nodes.push(node);
        Ok(self.last())
    }

    /// Adds a node whose channels are all taken to reach all of `values`, unless one can lie outside them.
    pub fn push_widened(
        &mut self,
        name: &str,
        operation: Operation,
        inputs: &[NodeId],
        values: Range,
    ) -> Result<NodeId> {
        let node = self.push(name, operation, inputs)?;
        let fact = &mut self.nodes[node].fact;
        let own = fact.range();
        ensure!(values.covers(own), "node {name}: it gives values in {own}, and the hardware only those in {values}");
        *fact = Fact::new(fact.shape, vec![values; fact.shape.channels]).with_context(|| format!("node {name}"))?;
        Ok(node)
    }

    fn node(&self, name: &str, mut operation: Operation, inputs: &[NodeId]) -> Result<Node> {
        ensure!(inputs.iter().all(|&input| input < self.nodes.len()), "one of its inputs does not come before it");
        ensure!(self.nodes.is_empty() || !inputs.is_empty(), "it has no input, and a network has only one of its own");
        let facts: Vec<&Fact> = inputs.iter().map(|&input| self.fact(input)).collect();
        let fact = operation.attach(&facts)?;
        Ok(Node { name: name.into(), operation, inputs: inputs.to_vec(), fact })
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn fact(&self, node: NodeId) -> &Fact {
        &self.nodes[node].fact
    }

    /// The newest node. In a network it is the output.
    pub fn last(&self) -> NodeId {
        self.nodes.len() - 1
    }

    /// The nodes that take the output of `node`, once for each input at which they do.
    pub fn consumers(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let takes = move |(id, consumer): (NodeId, &Node)| {
            std::iter::repeat_n(id, consumer.inputs.iter().filter(|&&input| input == node).count())
        };
        self.nodes.iter().enumerate().skip(node + 1).flat_map(takes)
    }

    /// The graph of only the nodes that `output` depends on, which ends with it.
    pub fn ending_at(self, output: NodeId) -> Result<Self> {
        Self::leading_to(self.nodes, output)
    }

    pub fn into_nodes(self) -> Vec<Node> {
        self.nodes
    }

    /// The graph of those of `nodes` that `output` depends on. Their facts are derived anew.
    pub fn leading_to(nodes: Vec<Node>, output: NodeId) -> Result<Self> {
        let mut needed = vec![false; nodes.len()];
        needed[output] = true;
        for (id, node) in nodes.iter().enumerate().rev() {
            if needed[id] {
                node.inputs.iter().for_each(|&input| needed[input] = true);
            }
        }
        let mut kept = Self { nodes: Vec::new(), weights: 0, steps: 0 };
        let mut new_ids = vec![Self::INPUT; needed.len()];
        for (id, node) in nodes.into_iter().enumerate().filter(|(id, _)| needed[*id]) {
            let inputs: Vec<NodeId> = node.inputs.iter().map(|&input| new_ids[input]).collect();
            new_ids[id] = kept.push(&node.name, node.operation, &inputs)?;
        }
        Ok(kept)
    }

    /// The multiply-accumulates in a frame.
    pub fn macs(&self) -> u64 {
        let of_node = |node: &Node| if let Operation::Conv(spec) = &node.operation { spec.macs() } else { 0 };
        self.nodes.iter().map(of_node).sum()
    }
}

/// A whole model.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Network {
    /// Its last node is the output, which depends on all the others.
    pub graph: Graph,
    pub input: Boundary,
    pub output: Boundary,
    /// What the model does and the graph does not. Show them to the user.
    pub notes: Vec<String>,
}

impl Network {
    /// The part of `graph` that leads to the node `last`, between these boundaries.
    pub fn new(graph: Graph, last: NodeId, input: Boundary, output: Boundary) -> Result<Self> {
        let network = Self { graph: graph.ending_at(last)?, input, output, notes: Vec::new() };
        network.input.validate(network.input_fact().shape).context("the input")?;
        network.output.validate(network.output_fact().shape).context("the output")?;
        Ok(network)
    }

    pub fn input_fact(&self) -> &Fact {
        self.graph.fact(Graph::INPUT)
    }

    pub fn output_fact(&self) -> &Fact {
        self.graph.fact(self.graph.last())
    }
}
