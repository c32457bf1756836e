//! The arithmetic of a layer whose multiplier errs.
//!
//! A result's error depends on the other operands in its DSP, and on nothing else. So the folding does not matter:
//! only which pixels share a strip, and which filters or taps share a DSP.

use super::geometry::{ACROSS, DOWN, Geometry, Shape};
use super::sweep::Sweep;
use crate::model::{ConvSpec, Correction, Frame, Range, Visit};
use crate::packing::Packing;

/// The DSPs' worth of operands that go through the multiplier's model at once.
const BATCH: usize = 64;

/// One operand of each DSP of a batch.
type Row = [i64; BATCH];

/// The software model of such a layer.
pub(super) struct Approximate {
    spec: ConvSpec,
    packing: Packing,
    sweep: Sweep,
}

/// The filters that share DSPs.
struct Filters {
    channels: std::ops::Range<usize>,
    weights: Vec<Row>,
}

impl Approximate {
    /// The model, if the packing has one of the paper's corrections, which may leave errors.
    pub fn new(spec: &ConvSpec, shape: Shape, packing: &Packing) -> Option<Self> {
        let model =
            || Self { spec: spec.clone(), packing: packing.clone(), sweep: Sweep::new(Geometry::of(spec), shape) };
        (packing.correction != Correction::Exact).then(model)
    }

    /// The DSPs' results that a lane sums: one for each piece of the kernel and each input of a group.
    fn terms(&self) -> usize {
        self.sweep.pieces() * self.spec.inputs_per_group()
    }

    /// The values that a channel's sum of results can take. An approximate result may fill its port.
    pub fn range(&self) -> Range {
        let result = self.packing.outputs().iter().map(|lane| lane.range).fold(Range::point(0), Range::union);
        result.times(self.terms() * self.sweep.strip.overlap())
    }

    /// Batches of `operands` rows that hold `value(piece, input, operand)` for all terms, and zeros after the last.
    fn batches(&self, operands: usize, value: impl Fn(usize, usize, usize) -> i64) -> Vec<Row> {
        let inputs = self.spec.inputs_per_group();
        let mut batches = vec![[0; BATCH]; self.terms().div_ceil(BATCH) * operands];
        for term in 0..self.terms() {
            for operand in 0..operands {
                batches[term / BATCH * operands + operand][term % BATCH] = value(term / inputs, term % inputs, operand);
            }
        }
        batches
    }

    /// The filters of a group, in the runs that share DSPs.
    fn filters(&self, group: usize) -> Vec<Filters> {
        let shape = self.sweep.strip;
        let Geometry { group_outputs, kernel, .. } = self.sweep.geometry;
        let end = (group + 1) * group_outputs;
        let run = |first: usize| {
            let channels = first..end.min(first + shape.filters);
            let weight = |piece, input: usize, slot: usize| {
                let piece = self.sweep.piece(piece)?;
                let channel = channels.clone().nth(slot / shape.taps)?;
                let column = self.sweep.tap(piece.index, slot % shape.taps)?;
                Some(self.spec.filter(channel)[(input * kernel[DOWN] + piece.row) * kernel[ACROSS] + column])
            };
            let weights = self.batches(shape.weights(), |piece, input, slot| weight(piece, input, slot).unwrap_or(0));
            Filters { channels, weights }
        };
        (group * group_outputs..end).step_by(shape.filters).map(run).collect()
    }

    /// The pixels that a group's DSPs see for a strip of an output row.
    fn pixels(&self, frame: &Frame, group: usize, output_row: usize, strip: usize) -> Vec<Row> {
        let Self { spec, sweep, .. } = self;
        let width = spec.input[ACROSS];
        let pixel = |piece, input: usize, pixel| {
            let piece = sweep.piece(piece)?;
            let row = spec.source(DOWN, output_row, piece.row)?;
            let column =
                usize::try_from(sweep.column(piece.index, strip, pixel)).ok().filter(|&column| column < width)?;
            Some(frame.get((row * width + column) * spec.inputs() + group * spec.inputs_per_group() + input))
        };
        self.batches(sweep.strip.pixels, |piece, input, index| pixel(piece, input, index).unwrap_or(spec.pad_value))
    }

    /// Each lane's sum of results.
    fn lanes(&self, pixels: &[Row], weights: &[Row]) -> Vec<i64> {
        let shape = self.sweep.strip;
        let mut sums = vec![0; shape.lanes()];
        let mut exact = vec![[0; BATCH]; shape.lanes()];
        let mut actual = exact.clone();
        for (pixels, weights) in pixels.chunks(shape.pixels).zip(weights.chunks(shape.weights())) {
            self.packing.model().run(&[pixels, weights].concat(), &mut exact, &mut actual);
            sums.iter_mut().zip(&actual).for_each(|(sum, results)| *sum += results.iter().sum::<i64>());
        }
        sums
    }

    /// Adds what a strip gives for some filters to `sums`, `[column, channel]`, which start at the strip's first column.
    fn add_strip(&self, sums: &mut [i64], pixels: &[Row], filters: &Filters) {
        let lanes = self.lanes(pixels, &filters.weights);
        for (channel, of_filter) in filters.channels.clone().zip(lanes.chunks(self.sweep.strip.columns())) {
            for (column, sum) in of_filter.iter().enumerate() {
                sums[column * self.spec.outputs() + channel] += sum;
            }
        }
    }

    /// Shows the output frame for an input frame to `visit`, pixel by pixel.
    pub fn compute(&self, frame: &Frame, visit: Visit) {
        let geometry = &self.sweep.geometry;
        let groups: Vec<Vec<Filters>> = (0..geometry.groups).map(|group| self.filters(group)).collect();
        for output_row in 0..geometry.output[DOWN] {
            self.compute_row(frame, &groups, output_row, visit);
        }
    }

    /// Only the columns under one strip are held, since no later strip adds to those before it.
    fn compute_row(&self, frame: &Frame, groups: &[Vec<Filters>], output_row: usize, visit: Visit) {
        let Sweep { strip: shape, strips, skip, .. } = self.sweep;
        let width = self.sweep.geometry.output[ACROSS];
        let outputs = self.spec.outputs();
        let mut sums = vec![0; shape.columns() * outputs];
        for position in 0..skip + width {
            let strip = position / shape.pixels;
            if position.is_multiple_of(shape.pixels) && strip < strips {
                for (group, runs) in groups.iter().enumerate() {
                    let pixels = self.pixels(frame, group, output_row, strip);
                    runs.iter().for_each(|filters| self.add_strip(&mut sums, &pixels, filters));
                }
            }
            let finished = sums.drain(..outputs).enumerate().map(|(channel, sum)| self.spec.finish(channel, sum));
            let pixel: Vec<i64> = finished.collect();
            sums.resize(shape.columns() * outputs, 0);
            if let Some(column) = position.checked_sub(skip) {
                visit((output_row * width + column) * outputs, &pixel);
            }
        }
    }
}
