//! A convolution's sums, with its weights laid out for a processor's vector instructions.

use crate::model::{ConvSpec, Frame, Range};
use std::num::Wrapping;
use std::ops::{self, AddAssign, Mul};

/// A convolution that is ready to run, in the narrowest integers that hold its values.
pub(super) enum Products {
    Short(Filters<i16>),
    Long(Filters<i64>),
}

impl Products {
    /// `sums` holds every sum of the convolution.
    pub fn new(spec: &ConvSpec, sums: Range) -> Self {
        let operands = spec.a.range().union(spec.w.range());
        if Range::signed(i16::BITS).covers(operands) && Range::signed(i32::BITS).covers(sums) {
            Self::Short(Filters::new(spec))
        } else {
            Self::Long(Filters::new(spec))
        }
    }

    /// The sums of these pixels of the output, for a frame of activations. `spec` is the one that this was made from.
    pub fn sums(&self, spec: &ConvSpec, frame: &Frame, pixels: ops::Range<usize>) -> Vec<i64> {
        match self {
            Self::Short(filters) => filters.sums(spec, frame, pixels),
            Self::Long(filters) => filters.sums(spec, frame, pixels),
        }
    }
}

/// An integer type for activations and weights. A sum may wrap on its way, since its type holds where it ends.
pub(super) trait Operand: Copy {
    type Sum: Copy + Default + AddAssign + Mul<Output = Self::Sum>;

    fn narrow(value: i64) -> Self;
    fn widen(self) -> Self::Sum;
    fn finish(sum: Self::Sum) -> i64;
}

impl Operand for i16 {
    type Sum = Wrapping<i32>;

    fn narrow(value: i64) -> Self {
        value as Self
    }

    fn widen(self) -> Self::Sum {
        Wrapping(self.into())
    }

    fn finish(sum: Self::Sum) -> i64 {
        sum.0.into()
    }
}

impl Operand for i64 {
    type Sum = Wrapping<i64>;

    fn narrow(value: i64) -> Self {
        value
    }

    fn widen(self) -> Self::Sum {
        Wrapping(self)
    }

    fn finish(sum: Self::Sum) -> i64 {
        sum.0
    }
}

pub(super) struct Filters<T> {
    /// `[out, tap, in / groups]`. Where each output has an input of its own, `[tap, out]`.
    weights: Vec<T>,
}

impl<T: Operand> Filters<T> {
    fn new(spec: &ConvSpec) -> Self {
        let taps = spec.kernel()[0] * spec.kernel()[1];
        let weight = |output: usize, input: usize, tap: usize| T::narrow(spec.filter(output)[input * taps + tap]);
        let mut weights = Vec::with_capacity(spec.weights.values().len());
        if is_depthwise(spec) {
            for tap in 0..taps {
                weights.extend((0..spec.outputs()).map(|output| weight(output, 0, tap)));
            }
        } else {
            for (output, tap) in (0..spec.outputs()).flat_map(|output| (0..taps).map(move |tap| (output, tap))) {
                weights.extend((0..spec.inputs_per_group()).map(|input| weight(output, input, tap)));
            }
        }
        Self { weights }
    }

    fn sums(&self, spec: &ConvSpec, frame: &Frame, pixels: ops::Range<usize>) -> Vec<i64> {
        let width = spec.output()[1];
        let inputs = spec.inputs_per_group();
        let mut sums = Vec::with_capacity(pixels.len() * spec.outputs());
        let mut window = Vec::new();
        let mut totals = Vec::new();
        for pixel in pixels {
            let position = [pixel / width, pixel % width];
            if is_depthwise(spec) {
                fill_window(&mut window, spec, frame, position, 0..spec.inputs());
                self.sum_channels(&window, spec.outputs(), &mut totals);
                sums.extend(totals.iter().map(|&total| T::finish(total)));
                continue;
            }
            for (group, filters) in self.weights.chunks_exact(self.weights.len() / spec.groups).enumerate() {
                fill_window(&mut window, spec, frame, position, group * inputs..(group + 1) * inputs);
                sums.extend(filters.chunks_exact(window.len()).map(|filter| dot_product(&window, filter)));
            }
        }
        sums
    }

    /// Sets `totals` to one pixel of a depthwise convolution.
    fn sum_channels(&self, window: &[T], channels: usize, totals: &mut Vec<T::Sum>) {
        totals.clear();
        totals.resize(channels, T::Sum::default());
        for (pixel, weights) in window.chunks_exact(channels).zip(self.weights.chunks_exact(channels)) {
            for ((total, value), weight) in totals.iter_mut().zip(pixel).zip(weights) {
                *total += value.widen() * weight.widen();
            }
        }
    }
}

/// Fills `window`, `[tap, channel]`, with what the kernel sees of these channels at one position of the output.
fn fill_window<T: Operand>(
    window: &mut Vec<T>,
    spec: &ConvSpec,
    frame: &Frame,
    [y, x]: [usize; 2],
    channels: ops::Range<usize>,
) {
    let [rows, columns] = spec.kernel();
    let inputs = spec.inputs();
    window.clear();
    for row in (0..rows).map(|tap| spec.source(0, y, tap)) {
        for column in (0..columns).map(|tap| spec.source(1, x, tap)) {
            match row.zip(column) {
                Some((row, column)) => {
                    let pixel = (row * spec.input[1] + column) * inputs;
                    frame.append_to(window, pixel + channels.start..pixel + channels.end, T::narrow);
                }
                None => window.resize(window.len() + channels.len(), T::narrow(spec.pad_value)),
            }
        }
    }
}

fn dot_product<T: Operand>(window: &[T], filter: &[T]) -> i64 {
    let mut total = T::Sum::default();
    window.iter().zip(filter).for_each(|(value, weight)| total += value.widen() * weight.widen());
    T::finish(total)
}

fn is_depthwise(spec: &ConvSpec) -> bool {
    spec.groups == spec.outputs() && spec.inputs_per_group() == 1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{OperandType, Tensor};

    #[test]
    fn drawn_convolutions_give_the_plain_loops_sums() {
        for seed in 0..200 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let ty = OperandType::new([8, 16, 17][rng.usize(..3)], true).unwrap();
            let groups = rng.usize(1..=3);
            let shape = vec![groups * rng.usize(1..=2), rng.usize(1..=2), rng.usize(1..=3), rng.usize(1..=3)];
            let mut values =
                |count: usize| (0..count).map(|_| rng.i128(ty.range().lo..=ty.range().hi) as i64).collect::<Vec<_>>();
            let weights = Tensor::new(shape.clone(), values(shape.iter().product())).unwrap();
            let frame = values(5 * 6 * groups * shape[1]);
            let mut spec = ConvSpec::new(ty, ty, weights, [5, 6], 1);
            spec.groups = groups;
            spec.stride = [0; 2].map(|_| rng.usize(1..=2));
            spec.dilation = [0; 2].map(|_| rng.usize(1..=2));
            spec.padding = [0; 4].map(|_| rng.usize(0..=2));
            spec.pad_value = rng.i64(-128..0);
            let sums = (0..spec.outputs()).map(|channel| spec.sum_range(channel)).reduce(Range::union).unwrap();
            let pixels = 0..spec.output().iter().product();
            let sums = Products::new(&spec, sums).sums(&spec, &Frame::of(&frame, ty).unwrap(), pixels);
            assert_eq!(sums, spec.compute(&frame), "seed {seed}");
        }
    }
}
