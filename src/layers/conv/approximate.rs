//! The arithmetic of a layer whose multiplier errs.
//!
//! A result's error depends on the other operands in its slice, and on nothing else. So the folding does not matter:
//! only which pixels share a block, and which filters or taps share a slice.

use super::chain::result_ranges;
use super::plan::Plan;
use super::scheme::Shape;
use super::sweep::Sweep;
use crate::model::{ConvSpec, Range};
use crate::packing::Packing;

/// The slices' worth of operands that go through the multiplier's model at once.
const BATCH: usize = 64;

/// The software model of such a layer.
pub(super) struct Approximate {
    spec: ConvSpec,
    packing: Packing,
    shape: Shape,
    sweep: Sweep,
}

impl Approximate {
    pub fn new(plan: &Plan) -> Option<Self> {
        let packing = plan.scheme.approximate()?.clone();
        Some(Self { spec: plan.spec.clone(), packing, shape: plan.scheme.shape, sweep: plan.sweep.clone() })
    }

    /// The slices' results that a lane sums: one for each piece of the kernel and each input of a group.
    fn terms(&self) -> usize {
        self.sweep.pieces(&self.spec) * self.spec.inputs_per_group()
    }

    /// The values that a channel's sum of results can take.
    pub fn range(&self) -> Range {
        let result = result_ranges(&self.packing).fold(Range::point(0), Range::union);
        result.times(self.terms() * self.shape.overlap())
    }

    /// Batches of `rows` rows that hold `value(piece, input, row)` for all terms, and zeros after the last.
    fn batches(&self, rows: usize, value: impl Fn(usize, usize, usize) -> i64) -> Vec<[i64; BATCH]> {
        let (mut batches, inputs) =
            (vec![[0; BATCH]; self.terms().div_ceil(BATCH) * rows], self.spec.inputs_per_group());
        for (term, row) in (0..self.terms()).flat_map(|term| (0..rows).map(move |row| (term, row))) {
            batches[term / BATCH * rows + row][term % BATCH] = value(term / inputs, term % inputs, row);
        }
        batches
    }

    /// The weights of the slices whose first filter is `first`, in a group that ends before channel `end`.
    fn weights(&self, first: usize, end: usize) -> Vec<[i64; BATCH]> {
        let (Self { spec, sweep, shape, .. }, [rows, columns]) = (self, self.spec.kernel());
        let weight = |piece, input: usize, slot: usize| {
            let (piece, channel) = (sweep.piece(spec, piece)?, Some(first + slot / shape.taps).filter(|&k| k < end)?);
            let column = sweep.tap(spec, piece.index, slot % shape.taps)?;
            Some(spec.filter(channel)[(input * rows + piece.row) * columns + column])
        };
        self.batches(shape.weights(), |piece, input, slot| weight(piece, input, slot).unwrap_or(0))
    }

    /// The pixels that a group's slices see for a block.
    fn pixels(&self, frame: &[i64], group: usize, y: usize, block: usize) -> Vec<[i64; BATCH]> {
        let Self { spec, sweep, shape, .. } = self;
        let pixel = |piece, input: usize, pixel| {
            let piece = sweep.piece(spec, piece)?;
            let row = spec.source(0, y, piece.row)?;
            let column = usize::try_from(sweep.column(spec, piece.index, block, pixel)).ok();
            let at = row * spec.input[1] + column.filter(|&column| column < spec.input[1])?;
            Some(frame[at * spec.inputs() + group * spec.inputs_per_group() + input])
        };
        self.batches(shape.pixels, |piece, input, k| pixel(piece, input, k).unwrap_or(spec.pad_value))
    }

    /// Each lane's sum of results.
    fn lanes(&self, pixels: &[[i64; BATCH]], weights: &[[i64; BATCH]]) -> Vec<i64> {
        let (shape, mut sums) = (self.shape, vec![0; self.shape.lanes()]);
        let (mut exact, mut actual) = (vec![[0; BATCH]; sums.len()], vec![[0; BATCH]; sums.len()]);
        for (pixels, weights) in pixels.chunks(shape.pixels).zip(weights.chunks(shape.weights())) {
            self.packing.model().run(&[pixels, weights].concat(), &mut exact, &mut actual);
            sums.iter_mut().zip(&actual).for_each(|(sum, results)| *sum += results.iter().sum::<i64>());
        }
        sums
    }

    /// The output frame for an input frame.
    pub fn compute(&self, frame: &[i64]) -> Vec<i64> {
        let (Self { spec, sweep, shape, .. }, [height, width]) = (self, self.spec.output());
        let (outputs, per_group) = (spec.outputs(), spec.outputs() / spec.groups);
        let mut sums = vec![0; height * width * outputs];
        for (group, end) in (0..spec.groups).map(|group| (group, (group + 1) * per_group)) {
            let firsts = (end - per_group..end).step_by(shape.filters);
            let weights: Vec<_> = firsts.map(|first| (first, self.weights(first, end))).collect();
            for (y, block) in (0..height).flat_map(|y| (0..sweep.blocks).map(move |block| (y, block))) {
                let pixels = self.pixels(frame, group, y, block);
                for (first, weights) in &weights {
                    for (lane, sum) in self.lanes(&pixels, weights).into_iter().enumerate() {
                        let x = (block * shape.pixels + lane % shape.columns()).wrapping_sub(sweep.skip);
                        let channel = first + lane / shape.columns();
                        if x < width && channel < end {
                            sums[(y * width + x) * outputs + channel] += sum;
                        }
                    }
                }
            }
        }
        sums.into_iter().enumerate().map(|(index, sum)| spec.finish(index % outputs, sum)).collect()
    }
}
