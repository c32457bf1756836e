//! The weights in the order that the slices meet them, and the ranges that follow from them.

use super::layout::Layout;
use super::plan::Plan;
use super::search::ranked_cascades;
use crate::model::{ConvSpec, Range};

/// The range that the slices are laid out for. It holds 0, which fills the slots that have no weight.
pub(super) fn range(spec: &ConvSpec) -> Range {
    let own = Range::of(spec.weights.values().iter().copied()).map(|range| range.union(Range::point(0)));
    own.filter(|range| !spec.reloadable && range.span() > 0).unwrap_or(spec.w.range())
}

/// For each step of a block, each unit and each of its slices: that slice's weights.
pub(super) struct Weights {
    values: Vec<i32>,
    /// The units, the slices in a unit, and the weights in a slice.
    sizes: [usize; 3],
}

/// How a unit's slices are summed over PCOUT.
#[derive(Clone, Debug)]
pub(super) struct Cascades {
    /// The slices in each but the first, which may have fewer.
    pub length: usize,
    /// The values that each lane takes at the end of a cascade.
    pub lanes: Vec<Range>,
}

impl Weights {
    pub fn new(plan: &Plan) -> Self {
        let Plan { spec, sweep, fold, .. } = plan;
        let (shape, [rows, columns]) = (plan.scheme.shape, spec.kernel());
        let mut values = Vec::with_capacity(plan.block_steps() * plan.dsps() * shape.weights());
        for (step, unit) in (0..plan.block_steps()).flat_map(|step| (0..plan.units()).map(move |unit| (step, unit))) {
            let filter = |n| plan.output(step, unit, n).map(|channel| spec.filter(channel));
            let filters: Vec<_> = (0..shape.filters).map(filter).collect();
            for copy in 0..fold.pieces {
                let piece = plan.piece(copy, step % plan.sum_steps() / plan.word_steps());
                for input in (0..fold.inputs).map(|slice| plan.input(step, unit, slice)) {
                    let weight = |filter: Option<&[i64]>, slot| {
                        let row = input?.1 * rows + piece?.row;
                        Some(filter?[row * columns + sweep.tap(spec, piece?.index, slot)?] as i32)
                    };
                    for &filter in &filters {
                        values.extend((0..shape.taps).map(|slot| weight(filter, slot).unwrap_or(0)));
                    }
                }
            }
        }
        Self { values, sizes: [plan.units(), plan.unit_slices(), shape.weights()] }
    }

    pub fn of(&self, step: usize, unit: usize, slice: usize) -> &[i32] {
        let [units, slices, weights] = self.sizes;
        &self.values[((step * units + unit) * slices + slice) * weights..][..weights]
    }

    /// The cheapest cascades whose lanes cannot overflow: with these weights, or with any if they can be reloaded.
    pub fn cascades(&self, plan: &Plan, layout: &Layout) -> Cascades {
        let terms = plan.scheme.shape.terms();
        let any = |length: usize| {
            let lanes = terms.iter().map(|terms| (layout.a.range * layout.w.range).times(terms.len() * length));
            Cascades { length, lanes: lanes.collect() }
        };
        let fitting = ranked_cascades(plan).into_iter().find_map(|length| match plan.spec.reloadable {
            true => (length <= layout.headroom).then(|| any(length)),
            false => self.lanes(layout, &terms, length).map(|lanes| Cascades { length, lanes }),
        });
        fitting.unwrap_or_else(|| any(1))
    }

    /// The lanes' ranges in cascades of this length, unless one overflows.
    fn lanes(&self, layout: &Layout, terms: &[Vec<(usize, usize)>], length: usize) -> Option<Vec<Range>> {
        let ([_, slices, weights], a) = (self.sizes, [layout.a.range.lo as i64, layout.a.range.hi as i64]);
        let (mut lanes, mut slots) = (vec![(0, 0); terms.len()], vec![(0, 0); weights]);
        for cascade in self.values.chunks(slices * weights).flat_map(|unit| unit.rchunks(length * weights)) {
            slots.fill((0, 0));
            for slice in cascade.chunks(weights) {
                for (slot, &weight) in slots.iter_mut().zip(slice) {
                    let [x, y] = a.map(|a| a * i64::from(weight));
                    *slot = (slot.0 + x.min(y), slot.1 + x.max(y));
                }
            }
            for ((lane, terms), (_, room)) in lanes.iter_mut().zip(terms).zip(&layout.lanes) {
                let (lo, hi) = terms.iter().fold((0, 0), |(lo, hi), &(_, j)| (lo + slots[j].0, hi + slots[j].1));
                *lane = (lo.min(lane.0), hi.max(lane.1));
                if (lane.1 - lane.0) >> room > 0 {
                    return None;
                }
            }
        }
        Some(lanes.into_iter().map(|(lo, hi)| Range::new(lo.into(), hi.into())).collect())
    }
}
