//! Nodes in an order in which they can be computed, between the inputs and the outputs of a network.

use super::{Boundary, Fact, Family, Operation, Shape, Term};
use crate::model::{OperandType, Range};
use anyhow::{Context, Result, ensure};

/// The most nodes in a graph.
const MAX_NODES: usize = 4096;
/// The most weights in a graph: several times what the largest FPGA's memory holds.
pub(crate) const MAX_WEIGHTS: usize = 1 << 26;
/// The most steps in all staircases of a graph: those of 8-bit codes in 131,072 channels.
pub(crate) const MAX_STEPS: usize = 1 << 25;
/// The most inputs of a network, and the most outputs.
const MAX_TERMINALS: usize = 64;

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
    /// For a rescale: what its model's operators give with other numbers, where that is [declared](Graph::declare).
    pub family: Option<Family>,
}

impl Node {
    /// The multiply-accumulates in a frame, those on padding included.
    pub fn macs(&self) -> u64 {
        let Operation::Conv(conv) = &self.operation else { return 0 };
        self.fact.shape.pixels() as u64 * conv.weights.values().len() as u64
    }

    pub fn is_input(&self) -> bool {
        matches!(self.operation, Operation::Input { .. })
    }
}

/// Nodes that each follow their inputs, so that there is no cycle. Only [`push`](Self::push) adds one, so every fact
/// holds. A pass builds a new graph from an old one.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Graph {
    nodes: Vec<Node>,
    weights: usize,
    steps: usize,
}

impl Graph {
    /// The first node, which is always an input. Further inputs are pushed like any other node.
    pub const INPUT: NodeId = 0;

    /// A graph that has only its first input.
    pub fn new(name: &str, shape: Shape, codes: Range) -> Result<Self> {
        let mut graph = Self::default();
        graph.push(name, Operation::Input { shape, codes }, &[])?;
        Ok(graph)
    }

    /// Adds an input that takes every value of a type. A narrow type stays narrow.
    pub fn push_input(&mut self, name: &str, shape: Shape, ty: OperandType) -> Result<NodeId> {
        let node = self.push(name, Operation::Input { shape, codes: ty.range() }, &[])?;
        self.nodes[node].fact.ty = ty;
        Ok(node)
    }

    /// Adds a node, unless its inputs do not suit it or the graph grows past a limit.
    pub fn push(&mut self, name: &str, operation: Operation, inputs: &[NodeId]) -> Result<NodeId> {
        let node = self.node(name, operation, inputs).with_context(|| format!("node {name}"))?;
        match &node.operation {
            Operation::Conv(conv) => self.weights += conv.weights.values().len(),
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
        self.widen(node, values)?;
        Ok(node)
    }

    /// Says of which family a new rescale is. Its fact then holds every code of the family.
    pub fn declare(&mut self, node: NodeId, family: Family) -> Result<()> {
        let Node { name, operation, .. } = &self.nodes[node];
        ensure!(matches!(operation, Operation::Rescale(_)), "node {name}: only a rescale has a family");
        self.widen(node, family.codes)?;
        self.nodes[node].family = Some(family);
        Ok(())
    }

    fn widen(&mut self, node: NodeId, values: Range) -> Result<()> {
        let Node { name, fact, .. } = &mut self.nodes[node];
        let own = fact.range();
        ensure!(values.covers(own), "node {name}: it gives values in {own}, and the hardware only those in {values}");
        *fact = Fact::new(fact.shape, vec![values; fact.shape.channels]).with_context(|| format!("node {name}"))?;
        Ok(())
    }

    fn node(&self, name: &str, mut operation: Operation, inputs: &[NodeId]) -> Result<Node> {
        ensure!(inputs.iter().all(|&input| input < self.nodes.len()), "one of its inputs does not come before it");
        let facts: Vec<&Fact> = inputs.iter().map(|&input| self.fact(input)).collect();
        let fact = operation.attach(&facts)?;
        Ok(Node { name: name.into(), operation, inputs: inputs.to_vec(), fact, family: None })
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn fact(&self, node: NodeId) -> &Fact {
        &self.nodes[node].fact
    }

    /// The nodes that are inputs, in order.
    pub fn inputs(&self) -> impl Iterator<Item = NodeId> {
        (0..self.nodes.len()).filter(|&node| self.nodes[node].is_input())
    }

    /// The newest node.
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

    /// Whether a node's channels may each have a scale and an offset of their own, since no rescale lies between it and
    /// a convolution, a concat or an add with a factor for each channel.
    pub fn differs_by_channel(&self, node: NodeId) -> bool {
        let mut differs = Vec::new();
        for earlier in &self.nodes[..=node] {
            differs.push(match &earlier.operation {
                Operation::Conv(_) | Operation::Bias(_) | Operation::Concat => true,
                Operation::Add(terms) if !terms.iter().all(Term::is_uniform) => true,
                Operation::Rescale(_) => false,
                _ => earlier.inputs.iter().any(|&input| differs[input]),
            });
        }
        differs[node]
    }

    pub fn into_nodes(self) -> Vec<Node> {
        self.nodes
    }

    /// The graph of those of `nodes` that one of `outputs` depends on, and each node's place in it, if it has one.
    /// Their facts are derived anew.
    fn leading_to(nodes: Vec<Node>, outputs: &[Terminal]) -> Result<(Self, Vec<Option<NodeId>>)> {
        let mut needed = vec![false; nodes.len()];
        outputs.iter().for_each(|output| needed[output.node] = true);
        for (id, node) in nodes.iter().enumerate().rev() {
            if needed[id] {
                node.inputs.iter().for_each(|&input| needed[input] = true);
            }
        }
        let mut kept = Self::default();
        let mut places = vec![None; needed.len()];
        for (id, node) in nodes.into_iter().enumerate().filter(|(id, _)| needed[*id]) {
            let inputs: Vec<NodeId> = node.inputs.iter().filter_map(|&input| places[input]).collect();
            let place = kept.push(&node.name, node.operation, &inputs)?;
            node.family.map(|family| kept.declare(place, family)).transpose()?;
            places[id] = Some(place);
        }
        Ok((kept, places))
    }

    /// The multiply-accumulates in a frame.
    pub fn macs(&self) -> u64 {
        self.nodes.iter().map(Node::macs).sum()
    }
}

/// One input or output of a network. Each is a stream of its own.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Terminal {
    pub node: NodeId,
    pub boundary: Boundary,
}

/// A whole model. An output depends on each of its nodes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Network {
    pub graph: Graph,
    /// One for each node that is an input, in any order.
    pub inputs: Vec<Terminal>,
    /// Any nodes: one may also feed later nodes, be an input, or stand here twice under two names.
    pub outputs: Vec<Terminal>,
    /// What the model does and the graph does not. Show them to the user.
    pub notes: Vec<String>,
}

impl Network {
    /// The part of `graph` that leads to `outputs`. An input that none of them depends on is left out.
    pub fn new(graph: Graph, inputs: Vec<Terminal>, outputs: Vec<Terminal>) -> Result<Self> {
        Self::of_nodes(graph.nodes, inputs, outputs)
    }

    /// The same with one input, which is the graph's first node, and one output, which is the node `last`.
    pub fn single(graph: Graph, last: NodeId, input: Boundary, output: Boundary) -> Result<Self> {
        let input = Terminal { node: Graph::INPUT, boundary: input };
        Self::new(graph, vec![input], vec![Terminal { node: last, boundary: output }])
    }

    /// The same for nodes whose facts may be out of date.
    pub fn of_nodes(nodes: Vec<Node>, inputs: Vec<Terminal>, outputs: Vec<Terminal>) -> Result<Self> {
        ensure!(!outputs.is_empty(), "the network has no output");
        for Terminal { node, boundary } in inputs.iter().chain(&outputs) {
            ensure!(*node < nodes.len(), "{:?} is node {node}, and there are only {}", boundary.tensor, nodes.len());
        }
        let (graph, places) = Graph::leading_to(nodes, &outputs)?;
        let moved = |terminal: Terminal| Some(Terminal { node: places[terminal.node]?, ..terminal });
        let inputs = inputs.into_iter().filter_map(moved).collect();
        let outputs = outputs.into_iter().filter_map(moved).collect();
        let network = Self { graph, inputs, outputs, notes: Vec::new() };
        network.validate()?;
        Ok(network)
    }

    fn validate(&self) -> Result<()> {
        let mut named: Vec<NodeId> = self.inputs.iter().map(|input| input.node).collect();
        named.sort_unstable();
        ensure!(self.graph.inputs().eq(named), "the inputs must name each node that is an input once, and no other");
        for (side, terminals) in [("input", &self.inputs), ("output", &self.outputs)] {
            let count = terminals.len();
            ensure!(count <= MAX_TERMINALS, "the network has {count} {side}s, past the limit of {MAX_TERMINALS}");
            for (number, Terminal { node, boundary }) in terminals.iter().enumerate() {
                let tensor = &boundary.tensor;
                let is_new = terminals[..number].iter().all(|earlier| earlier.boundary.tensor != *tensor);
                ensure!(is_new, "two {side}s have the name {tensor:?}: each needs its own");
                boundary.validate(self.graph.fact(*node).shape).with_context(|| format!("the {side} {tensor:?}"))?;
            }
        }
        Ok(())
    }

    pub fn input_fact(&self, input: usize) -> &Fact {
        self.graph.fact(self.inputs[input].node)
    }

    pub fn output_fact(&self, output: usize) -> &Fact {
        self.graph.fact(self.outputs[output].node)
    }

    /// The part of `graph` that leads to these nodes, with tensors that hold the codes: `x0`, `x1`… and `y0`, `y1`….
    #[cfg(test)]
    pub fn of_codes(graph: Graph, outputs: &[NodeId]) -> Self {
        let terminal = |letter: char, number: usize, node: NodeId| {
            let layout = super::Layout::channels_last(graph.fact(node).shape.axes().to_vec());
            Terminal { node, boundary: Boundary::of_codes(&format!("{letter}{number}"), super::Element::Int64, layout) }
        };
        let inputs = graph.inputs().enumerate().map(|(number, node)| terminal('x', number, node)).collect();
        let outputs = outputs.iter().enumerate().map(|(number, &node)| terminal('y', number, node)).collect();
        Self::new(graph, inputs, outputs).unwrap()
    }
}
