//! The exported reshapes and transposes, in the place of others that put each value where they do.
//!
//! There are many ways to spell one permutation, and the release's need not be the one that a model is now read with.

use crate::model::network::{Graph, Network, Node, NodeId, Operation, Rearrange, Shape};
use anyhow::Result;
use ndarray::ArrayView;

/// None, unless `new` and `built` bring the same values to each other node and to the output.
pub(super) fn as_built(built: &Network, new: &Network) -> Option<Result<Network>> {
    let [built_workers, new_workers] = [built, new].map(|network| workers(&network.graph));
    let is_same = |[of_built, of_new]: [NodeId; 2]| Taken::at(&built.graph, of_built) == Taken::at(&new.graph, of_new);
    if built_workers.len() != new_workers.len() || !is_same([built.outputs[0].node, new.outputs[0].node]) {
        return None;
    }
    let mut nodes = built.graph.nodes().to_vec();
    for (place, worker) in built_workers.into_iter().zip(new_workers) {
        let worker = &new.graph.nodes()[worker];
        let inputs = nodes[place].inputs.clone();
        if inputs.len() != worker.inputs.len() || !inputs.iter().zip(&worker.inputs).all(|(&a, &b)| is_same([a, b])) {
            return None;
        }
        nodes[place] = Node { inputs, ..worker.clone() };
    }
    let mut outputs = new.outputs.clone();
    outputs[0].node = built.outputs[0].node;
    let network = Network::of_nodes(nodes, new.inputs.clone(), outputs);
    Some(network.map(|network| Network { notes: new.notes.clone(), ..network }))
}

fn is_move(node: &Node) -> bool {
    matches!(node.operation, Operation::Reshape(_) | Operation::Rearrange(Rearrange::Transpose { .. }))
}

/// The nodes that are not moves.
fn workers(graph: &Graph) -> Vec<NodeId> {
    (0..graph.nodes().len()).filter(|&node| !is_move(&graph.nodes()[node])).collect()
}

/// Where the values of a node's output come from.
#[derive(PartialEq)]
struct Taken {
    /// The rank of the last worker before it.
    worker: usize,
    shape: Shape,
    /// For each value, its index in that worker's output.
    indices: Vec<usize>,
}

impl Taken {
    fn at(graph: &Graph, id: NodeId) -> Self {
        let node = &graph.nodes()[id];
        let shape = node.fact.shape;
        if !is_move(node) {
            let worker = workers(graph).partition_point(|&earlier| earlier < id);
            return Self { worker, shape, indices: (0..shape.values()).collect() };
        }
        let mut taken = Self::at(graph, node.inputs[0]);
        if let Operation::Rearrange(Rearrange::Transpose { axes }) = node.operation {
            let frame = ArrayView::from_shape(taken.shape.axes(), &taken.indices).expect("each value has an index");
            taken.indices = frame.permuted_axes(axes).iter().copied().collect();
        }
        Self { shape, ..taken }
    }
}
