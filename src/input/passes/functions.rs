//! Makes one function of a node whose inputs are all functions of the same values, as in SiLU's `x * sigmoid(x)`.
//!
//! ```text
//! x --+--> rescale --+
//!     |              +--> product --> rescale      becomes      x --> rescale
//!     +--------------+
//! ```

use super::draft::Draft;
use crate::model::Range;
use crate::model::network::{Course, Family, MAX_STEPS, NodeId, Operation, Staircase, Step};
use anyhow::Result;

/// The most values that a function is worked out for, in all channels.
const MAX_VALUES: u128 = MAX_STEPS as u128 / 8;

/// Fuses products, maxima, minima and adds.
pub(super) fn fuse(draft: &mut Draft) -> Result<()> {
    fuse_where(draft, |operation| matches!(operation, Operation::Combine(_) | Operation::Add(_)))
}

/// Leaves adds, whose terms a load replaces.
pub(super) fn fuse_combinations(draft: &mut Draft) -> Result<()> {
    fuse_where(draft, |operation| matches!(operation, Operation::Combine(_)))
}

fn fuse_where(draft: &mut Draft, is_fusible: fn(&Operation) -> bool) -> Result<()> {
    for node in draft.operations() {
        if draft.nodes[node].inputs.len() < 2 || !is_fusible(&draft.nodes[node].operation) {
            continue;
        }
        let Some(function) = Function::of(draft, node) else { continue };
        let Some(staircases) = function.staircases(draft) else { continue };
        let family = function.family(draft, &staircases);
        let fused = &mut draft.nodes[function.last()];
        fused.family = family;
        fused.operation = Operation::Rescale(staircases);
        fused.inputs = vec![function.origin];
    }
    Ok(())
}

/// The nodes from the last values that all inputs of a node are functions of.
struct Function {
    origin: NodeId,
    /// For each input, the rescales that lead from the origin to it.
    branches: Vec<Vec<NodeId>>,
    node: NodeId,
    /// The one consumer of the node, if it is a rescale.
    rescale: Option<NodeId>,
}

impl Function {
    fn of(draft: &Draft, node: NodeId) -> Option<Self> {
        let earlier = |&later: &NodeId| draft.staircases(later).map(|_| draft.source(later, 0));
        let lineage = |&input: &NodeId| std::iter::successors(Some(input), earlier).collect();
        let lineages: Vec<Vec<NodeId>> = draft.nodes[node].inputs.iter().map(lineage).collect();
        let origin = *lineages[0].iter().find(|origin| lineages.iter().all(|lineage| lineage.contains(origin)))?;
        let branch = |lineage: &Vec<NodeId>| lineage.iter().copied().filter(|&later| later > origin).rev().collect();
        let rescale = draft.sole_consumer(node).filter(|&consumer| draft.staircases(consumer).is_some());
        Some(Self { origin, branches: lineages.iter().map(branch).collect(), node, rescale })
    }

    /// The node that the function replaces.
    fn last(&self) -> NodeId {
        self.rescale.unwrap_or(self.node)
    }

    /// What retraining can make of the function, where that is known of its rescales.
    fn family(&self, draft: &Draft, staircases: &[Staircase]) -> Option<Family> {
        let rescales = self.branches.iter().flatten().chain(&self.rescale);
        let families: Vec<Family> = rescales.filter_map(|&rescale| draft.nodes[rescale].family).collect();
        let codes = draft.nodes[self.last()].fact.range();
        let is_shared = families.iter().all(|family| family.is_shared);
        (!families.is_empty()).then(|| Family { codes, course: Course::turning(codes, staircases), is_shared })
    }

    /// For each channel. None where they would be too long.
    fn staircases(&self, draft: &Draft) -> Option<Vec<Staircase>> {
        let mut values_left = MAX_VALUES;
        let of_channel = |(channel, &values): (usize, &Range)| {
            let changes = self.changes(draft, channel, values)?;
            values_left = values_left.checked_sub(changes.len() as u128)?;
            let steps = changes.into_iter().map(|from| Step { from, code: self.code(draft, channel, from) });
            Staircase::new(self.code(draft, channel, values.lo as i64), steps).ok()
        };
        draft.nodes[self.origin].fact.ranges.iter().enumerate().map(of_channel).collect()
    }

    /// The `values` at which an input of the node changes, in rising order, unless they are too many.
    fn changes(&self, draft: &Draft, channel: usize, values: Range) -> Option<Vec<i64>> {
        let mut changes = Vec::new();
        for branch in &self.branches {
            match branch.first().and_then(|&first| draft.staircases(first)) {
                Some(staircases) => changes.extend(staircases[channel].steps().iter().map(|step| step.from)),
                None if values.span() > Staircase::MAX_STEPS as u128 => return None,
                None => changes.extend(values.lo as i64 + 1..=values.hi as i64),
            }
        }
        changes.sort();
        changes.dedup();
        Some(changes)
    }

    fn code(&self, draft: &Draft, channel: usize, value: i64) -> i64 {
        let rescaled =
            |value: i64, &node: &NodeId| draft.staircases(node).map_or(value, |all| all[channel].code(value));
        let input = |input: usize| self.branches[input].iter().fold(value, rescaled);
        let result = match &draft.nodes[self.node].operation {
            Operation::Combine(combination) => combination.of(input(0), input(1)),
            Operation::Add(terms) => terms.iter().enumerate().map(|(at, term)| term.of(channel, input(at))).sum(),
            _ => unreachable!("no other node is fused"),
        };
        self.rescale.iter().fold(result, rescaled)
    }
}
