//! Lets a convolution pad its own input, which takes neither a stage nor cycles.

use super::draft::Draft;
use crate::model::network::{Operation, Rearrange};
use anyhow::Result;

pub(super) fn fold_into_convs(draft: &mut Draft) -> Result<()> {
    for node in draft.operations() {
        let pad = draft.source(node, 0);
        let Operation::Rearrange(Rearrange::Pad { amounts, values }) = &draft.nodes[pad].operation else { continue };
        let amounts = *amounts;
        let Some(&value) = values.first().filter(|&first| values.iter().all(|value| value == first)) else { continue };
        let unpadded = draft.source(pad, 0);
        let Operation::Conv(spec) = &mut draft.nodes[node].operation else { continue };
        // Retraining can part two values that are the same now.
        if spec.padding == [0; 4] || (spec.pad_value == value && !spec.reloadable) {
            spec.padding = std::array::from_fn(|side| spec.padding[side] + amounts[side]);
            spec.pad_value = value;
            draft.nodes[node].inputs = vec![unpadded];
        }
    }
    Ok(())
}
