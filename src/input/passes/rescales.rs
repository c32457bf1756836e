//! Drops the nodes that change nothing, and makes one rescale of two where that is cheaper.

use super::draft::Draft;
use crate::layers::rescale::RescaleStage;
use crate::model::network::{Fact, Operation, Rearrange, Staircase, Term};
use anyhow::Result;

/// A merged rescale is first priced for so many of its channels. That is quick, and mostly costs too much already.
const FEW_CHANNELS: usize = 16;

/// Drops each node that gives its input as it is. An output keeps at least one node between it and an input.
pub(super) fn drop_identities(draft: &mut Draft) -> Result<()> {
    drop_identities_among(draft, |_| true)
}

/// The same for the nodes that have no numbers. Retraining can make any other change its input.
pub(super) fn drop_idle_moves(draft: &mut Draft) -> Result<()> {
    drop_identities_among(draft, |operation| !matches!(operation, Operation::Rescale(_) | Operation::Add(_)))
}

fn drop_identities_among(draft: &mut Draft, may_go: fn(&Operation) -> bool) -> Result<()> {
    for node in draft.operations() {
        let operation = &draft.nodes[node].operation;
        let is_only_node = draft.is_output(node) && draft.nodes[draft.source(node, 0)].is_input();
        let keeps_shape = draft.nodes[node].fact.shape == draft.input_fact(node, 0).shape;
        if may_go(operation) && keeps_shape && !is_only_node && keeps_values(operation, draft.input_fact(node, 0)) {
            draft.bypass(node);
        }
    }
    Ok(())
}

/// Whether an operation whose output has its input's shape leaves every value where and as it is.
fn keeps_values(operation: &Operation, input: &Fact) -> bool {
    let counts_up = |places: &[usize]| places.iter().copied().eq(0..places.len());
    match operation {
        Operation::Rescale(staircases) => staircases.iter().zip(&input.ranges).all(|(staircase, values)| {
            let steps = staircase.steps();
            let steps_everywhere =
                steps.len() as u128 == values.span() && steps.iter().all(|step| step.code == step.from);
            steps_everywhere && i128::from(staircase.first()) == values.lo
        }),
        Operation::Add(terms) => {
            matches!(&terms[..], [Term::Scaled(factors)] if factors.iter().all(|&factor| factor == 1))
        }
        Operation::Pool(pool) => pool.window == [1, 1] && pool.stride == [1, 1],
        Operation::Rearrange(Rearrange::Resize { rows, columns }) => counts_up(rows) && counts_up(columns),
        Operation::Rearrange(Rearrange::Channels(sources)) => counts_up(sources),
        Operation::Rearrange(Rearrange::Transpose { axes }) => counts_up(axes),
        Operation::Rearrange(_) | Operation::Concat | Operation::Reshape(_) => true,
        Operation::Combine(_) | Operation::Top1(_) | Operation::Interpolate(_) => false,
        Operation::Input { .. } | Operation::Conv(_) | Operation::Bias(_) => false,
    }
}

/// Makes one rescale of two in a row, unless two simple forms are cheaper than one that is not.
pub(super) fn merge_chains(draft: &mut Draft) -> Result<()> {
    for first in draft.ids() {
        let Some(second) = draft.staircases(first).and_then(|_| draft.sole_consumer(first)) else { continue };
        let (Some(earlier), Some(later)) = (draft.staircases(first), draft.staircases(second)) else { continue };
        let values = &draft.input_fact(first, 0).ranges;
        let between = &draft.nodes[first].fact.ranges;
        let apart = RescaleStage::least_cost(earlier, values)? + RescaleStage::least_cost(later, between)?;
        let merged_if_cheaper = |channels: usize| -> Result<Option<Vec<Staircase>>> {
            let pairs = earlier.iter().zip(later).take(channels);
            let merged =
                pairs.map(|(earlier, later)| earlier.then(|code| later.code(code))).collect::<Result<Vec<_>>>()?;
            Ok((RescaleStage::least_cost(&merged, &values[..channels])? <= apart).then_some(merged))
        };
        if values.len() > FEW_CHANNELS && merged_if_cheaper(FEW_CHANNELS)?.is_none() {
            continue;
        }
        if let Some(merged) = merged_if_cheaper(values.len())? {
            draft.nodes[second].operation = Operation::Rescale(merged);
            draft.bypass(first);
        }
    }
    Ok(())
}
