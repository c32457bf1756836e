//! Puts a max pool on the cheaper side of a rescale that never falls.
//!
//! Ahead of the rescale, the pool compares and stores wide sums, and the rescale gets fewer values.

use super::draft::Draft;
use super::rescales;
use crate::layers::rescale::RescaleStage;
use crate::model::network::{Fact, Node, NodeId, Operation, Pool, Reduction, Staircase};
use crate::target::{MemoryShape, Resources};
use anyhow::Result;

/// The MACs in a cycle that the network's rate is guessed from, since its budget is not known yet.
const USUAL_MACS_PER_CYCLE: u64 = 1024;
/// What a pool takes for each bit of a word: two comparisons and two choices.
const POOL_LUTS_PER_BIT: f64 = 4.0;

pub(super) fn order(draft: &mut Draft) -> Result<()> {
    let cycles = guessed_cycles(draft);
    let mut has_swapped = false;
    for first in draft.operations() {
        let Some(second) = draft.sole_consumer(first) else { continue };
        let (pool, staircases) = match (&draft.nodes[first].operation, &draft.nodes[second].operation) {
            (Operation::Pool(pool), Operation::Rescale(staircases)) => (pool, staircases),
            (Operation::Rescale(staircases), Operation::Pool(pool)) => (pool, staircases),
            _ => continue,
        };
        if pool.reduction != Reduction::Max || !staircases.iter().all(Staircase::never_falls) {
            continue;
        }
        let values = draft.input_fact(first, 0);
        let fields = (values.shape.values() as u64).div_ceil(cycles) as usize;
        let pooled_fields = fields.div_ceil(pool.stride[1]);
        let of_field = RescaleStage::least_cost(staircases, &values.ranges)?;
        let code_bits = draft.nodes[second].fact.ty.bits();
        let pool_first = pool_cost(pool, values, values.ty.bits(), fields) + of_field * pooled_fields as f64;
        let pool_last = pool_cost(pool, values, code_bits, fields) + of_field * fields as f64;
        let is_pool_first = draft.staircases(first).is_none();
        if is_pool_first != (pool_first < pool_last) {
            swap(draft, first, second);
            has_swapped = true;
        }
    }
    // A rescale that has moved may now lie beside another.
    if has_swapped { rescales::merge_chains(draft) } else { Ok(()) }
}

/// No network takes fewer cycles than one of its frames has pixels.
fn guessed_cycles(draft: &Draft) -> u64 {
    let all_macs: u64 = draft.nodes.iter().map(Node::macs).sum();
    draft.nodes.iter().map(|node| node.fact.shape.pixels() as u64).fold(all_macs / USUAL_MACS_PER_CYCLE, u64::max)
}

/// About what a pool over the frames of `input` costs, for words of `fields` values of `bits` bits.
fn pool_cost(pool: &Pool, input: &Fact, bits: u32, fields: usize) -> f64 {
    let width = fields * bits as usize;
    let open_rows = pool.window[0].div_ceil(pool.stride[0]).min(pool.output[0]);
    let partial_results = MemoryShape::ram(width, open_rows * pool.output[1] * input.shape.channels.div_ceil(fields));
    (partial_results.resources() + Resources::luts(POOL_LUTS_PER_BIT) * width).cost()
}

/// Exchanges what two nodes in a row do.
fn swap(draft: &mut Draft, first: NodeId, second: NodeId) {
    let (earlier, later) = draft.nodes.split_at_mut(second);
    std::mem::swap(&mut earlier[first].operation, &mut later[0].operation);
    std::mem::swap(&mut earlier[first].name, &mut later[0].name);
    earlier[first].fact = if matches!(earlier[first].operation, Operation::Pool(_)) {
        Fact { shape: later[0].fact.shape, ..earlier[earlier[first].inputs[0]].fact.clone() }
    } else {
        Fact { shape: earlier[earlier[first].inputs[0]].fact.shape, ..later[0].fact.clone() }
    };
}
