//! Keeps the buffer of a squeeze-and-excite block near one frame.
//!
//! ```text
//! --+--> global pool --> dense --> dense --> broadcast --+
//!   |                                                    +--> product
//!   +--> the frame waits here ---------------------------+
//! ```
//!
//! Frames keep coming while the dense layers work on one pixel. So the buffer holds one frame, and as much more as
//! comes in their time. If each were relaxed to the network's rate, as other stages are, it would hold three.

use super::stages::Candidate;
use crate::model::network::{Graph, NodeId, Operation, Rearrange};
use crate::target::BLOCK_RAM_BITS;
use std::collections::BTreeSet;

/// The dense layers before a broadcast get one part in this many of a frame's cycles.
const PARTS_OF_A_FRAME: u64 = 3;

/// Counts the cycles of those layers' candidates several times over. A layer's fastest one still bounds the rate alone.
pub(super) fn hasten(graph: &Graph, candidates: &mut [Vec<Candidate>]) {
    let mut factors = vec![1; candidates.len()];
    for broadcast in (0..candidates.len()).filter(|&node| broadcasts_a_large_frame(graph, node)) {
        let layers = dense_layers_before(graph, broadcast);
        for &layer in &layers {
            factors[layer] = factors[layer].max(PARTS_OF_A_FRAME * layers.len() as u64);
        }
    }
    for (candidates, factor) in candidates.iter_mut().zip(factors) {
        let fastest = candidates.iter().map(|candidate| candidate.terms.cycles).min().unwrap_or(0);
        candidates
            .iter_mut()
            .for_each(|candidate| candidate.terms.cycles = fastest + factor * (candidate.terms.cycles - fastest));
    }
}

/// Whether a node repeats one pixel over a frame that fills a block RAM.
fn broadcasts_a_large_frame(graph: &Graph, node: NodeId) -> bool {
    let node = &graph.nodes()[node];
    let bits = node.fact.shape.values() as f64 * f64::from(node.fact.ty.bits());
    let is_resize = matches!(node.operation, Operation::Rearrange(Rearrange::Resize { .. }));
    is_resize && graph.fact(node.inputs[0]).shape.pixels() == 1 && bits >= BLOCK_RAM_BITS
}

/// The convolutions from which only frames of one pixel lead to `broadcast`.
fn dense_layers_before(graph: &Graph, broadcast: NodeId) -> Vec<NodeId> {
    let mut waiting = BTreeSet::from([broadcast]);
    let mut layers = Vec::new();
    while let Some(id) = waiting.pop_last() {
        let node = &graph.nodes()[id];
        let single_pixels: Vec<NodeId> =
            node.inputs.iter().copied().filter(|&input| graph.fact(input).shape.pixels() == 1).collect();
        if matches!(node.operation, Operation::Conv(_)) && !single_pixels.is_empty() {
            layers.push(id);
        }
        waiting.extend(single_pixels);
    }
    layers
}
