//! Lets a rescale take the place of a bias before it, also across the nodes that interleave a transposed convolution's
//! phases. Those then move codes, and not sums.
//!
//! ```text
//! bias --> depth to space --> crop --> rescale      becomes      rescale --> depth to space --> crop
//! ```

use super::draft::Draft;
use crate::model::network::{Family, NodeId, Operation, Rearrange};
use anyhow::Result;

pub(super) fn fold_into_rescales(draft: &mut Draft) -> Result<()> {
    for bias in draft.operations() {
        let Operation::Bias(biases) = &draft.nodes[bias].operation else { continue };
        let mut later = std::iter::successors(draft.sole_consumer(bias), |&node| draft.sole_consumer(node));
        let Some(rescale) = later.find(|&node| !interleaves(draft, node)) else { continue };
        let Some(staircases) = draft.staircases(rescale) else { continue };
        let shifted =
            biases.iter().zip(staircases.iter().cycle()).map(|(&bias, staircase)| staircase.after_adding(bias));
        draft.nodes[bias].operation = Operation::Rescale(shifted.collect());
        draft.nodes[bias].family = draft.nodes[rescale].family.map(|family| Family { is_shared: false, ..family });
        draft.nodes[bias].name = draft.nodes[rescale].name.clone();
        draft.bypass(rescale);
    }
    Ok(())
}

/// Whether a node only moves each input channel to the output channel that is its remainder by their number.
fn interleaves(draft: &Draft, node: NodeId) -> bool {
    match &draft.nodes[node].operation {
        Operation::Rearrange(rearrange) => {
            matches!(rearrange, Rearrange::DepthToSpace { .. } | Rearrange::Resize { .. })
        }
        Operation::Reshape(shape) => draft.input_fact(node, 0).shape.channels.is_multiple_of(shape.channels),
        _ => false,
    }
}
