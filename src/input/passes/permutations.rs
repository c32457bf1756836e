//! Lets a convolution give or take its channels in another order, which takes no stage.

use super::draft::Draft;
use crate::model::Tensor;
use crate::model::network::{Conv, NodeId, Operation, Rearrange};
use anyhow::Result;

pub(super) fn fold_into_convs(draft: &mut Draft) -> Result<()> {
    for node in draft.ids() {
        let Operation::Rearrange(Rearrange::Channels(sources)) = draft.nodes[node].operation.clone() else { continue };
        let mut sorted = sources.clone();
        sorted.sort_unstable();
        if !sorted.into_iter().eq(0..draft.input_fact(node, 0).shape.channels) {
            continue;
        }
        let reader = draft.sole_consumer(node).filter(|&reader| draft.ungrouped_conv(reader).is_some());
        match (makers(draft, node), reader) {
            (Some(makers), _) => {
                for maker in makers {
                    reorder_outputs(&mut draft.nodes[maker].operation, &sources)?;
                }
            }
            (None, Some(reader)) => {
                if let Operation::Conv(spec) = &mut draft.nodes[reader].operation {
                    reorder_inputs(spec, &sources)?;
                }
            }
            (None, None) => continue,
        }
        draft.bypass(node);
    }
    Ok(())
}

/// The rescales ahead of `node` and the convolution ahead of those, if nothing else takes their outputs.
fn makers(draft: &Draft, mut node: NodeId) -> Option<Vec<NodeId>> {
    let mut makers = Vec::new();
    loop {
        node = draft.source(node, 0);
        draft.sole_consumer(node)?;
        makers.push(node);
        if draft.staircases(node).is_none() {
            return draft.ungrouped_conv(node).map(|_| makers);
        }
    }
}

/// Makes output channel k what channel `sources[k]` was.
fn reorder_outputs(operation: &mut Operation, sources: &[usize]) -> Result<()> {
    match operation {
        Operation::Conv(spec) => {
            let weights = sources.iter().flat_map(|&source| spec.filter(source)).copied().collect();
            spec.weights = Tensor::new(spec.weights.shape().to_vec(), weights)?;
        }
        Operation::Rescale(staircases) => {
            *staircases = sources.iter().map(|&source| staircases[source].clone()).collect()
        }
        _ => {}
    }
    Ok(())
}

/// Gives input channel `sources[k]` the kernels that channel k had.
fn reorder_inputs(spec: &mut Conv, sources: &[usize]) -> Result<()> {
    let taps = spec.kernel()[0] * spec.kernel()[1];
    let mut weights = vec![0; spec.weights.values().len()];
    for (output, filter) in weights.chunks_mut(sources.len() * taps).enumerate() {
        for (kernel, &source) in spec.filter(output).chunks(taps).zip(sources) {
            filter[source * taps..][..taps].copy_from_slice(kernel);
        }
    }
    spec.weights = Tensor::new(spec.weights.shape().to_vec(), weights)?;
    Ok(())
}
