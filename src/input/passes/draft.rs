//! A graph while a pass edits it.

use crate::model::network::{Conv, Fact, Network, Node, NodeId, Operation, Staircase, Terminal};
use anyhow::Result;

/// Nodes whose operations and inputs may change. Their facts stay those from before the pass.
pub(super) struct Draft {
    pub nodes: Vec<Node>,
    pub outputs: Vec<Terminal>,
}

impl Draft {
    /// The network after `pass`, with new facts, and only with the nodes that an output depends on.
    pub fn rewrite(network: Network, pass: impl FnOnce(&mut Self) -> Result<()>) -> Result<Network> {
        let mut draft = Self { nodes: network.graph.nodes().to_vec(), outputs: network.outputs.clone() };
        pass(&mut draft)?;
        if draft.nodes == network.graph.nodes() && draft.outputs == network.outputs {
            return Ok(network);
        }
        Ok(Network { notes: network.notes, ..Network::of_nodes(draft.nodes, network.inputs, draft.outputs)? })
    }

    pub fn ids(&self) -> std::ops::Range<NodeId> {
        0..self.nodes.len()
    }

    /// The nodes that are not inputs.
    pub fn operations(&self) -> Vec<NodeId> {
        self.ids().filter(|&node| !self.nodes[node].is_input()).collect()
    }

    pub fn is_output(&self, node: NodeId) -> bool {
        self.outputs.iter().any(|output| output.node == node)
    }

    /// The node at one input of `node`.
    pub fn source(&self, node: NodeId, input: usize) -> NodeId {
        self.nodes[node].inputs[input]
    }

    pub fn input_fact(&self, node: NodeId, input: usize) -> &Fact {
        &self.nodes[self.source(node, input)].fact
    }

    /// The nodes that take the output of `node`.
    pub fn consumers(&self, node: NodeId) -> Vec<NodeId> {
        (node + 1..self.nodes.len()).filter(|&later| self.nodes[later].inputs.contains(&node)).collect()
    }

    /// The one node that takes the output of `node`, unless it is also an output of the network.
    pub fn sole_consumer(&self, node: NodeId) -> Option<NodeId> {
        match self.consumers(node)[..] {
            [only] if !self.is_output(node) => Some(only),
            _ => None,
        }
    }

    pub fn staircases(&self, node: NodeId) -> Option<&[Staircase]> {
        match &self.nodes[node].operation {
            Operation::Rescale(staircases) => Some(staircases),
            _ => None,
        }
    }

    /// A convolution in which every output channel reads every input channel.
    pub fn ungrouped_conv(&self, node: NodeId) -> Option<&Conv> {
        match &self.nodes[node].operation {
            Operation::Conv(spec) if spec.groups == 1 => Some(spec),
            _ => None,
        }
    }

    /// Gives all that take the output of `node` its first input instead.
    pub fn bypass(&mut self, node: NodeId) {
        let source = self.source(node, 0);
        let inputs = self.nodes.iter_mut().flat_map(|later| &mut later.inputs);
        let outputs = self.outputs.iter_mut().map(|output| &mut output.node);
        inputs.chain(outputs).filter(|taken| **taken == node).for_each(|taken| *taken = source);
        self.nodes[node].inputs.clear();
    }
}
