//! A convolution's sums, with its weights laid out for a processor's vector instructions.

use super::{Conv, Fact};
use crate::model::{Frame, Range};
use std::num::Wrapping;
use std::ops::{self, AddAssign, Mul};

/// A convolution that is ready to run, in the narrowest integers that hold its values.
pub(super) enum Products {
    Short(Filters<i16>),
    Long(Filters<i64>),
}

impl Products {
    /// `sums` holds every sum of the convolution.
    pub fn new(conv: &Conv, input: &Fact, sums: Range) -> Self {
        let operands = input.range().union(Range::point(conv.pad_value.into())).union(conv.w.range());
        if Range::signed(i16::BITS).covers(operands) && Range::signed(i32::BITS).covers(sums) {
            Self::Short(Filters::new(conv, input.shape.size()))
        } else {
            Self::Long(Filters::new(conv, input.shape.size()))
        }
    }

    /// The sums of these pixels of the output, for a frame of activations. `conv` is the one that this was made from.
    pub fn sums(&self, conv: &Conv, frame: &Frame, pixels: ops::Range<usize>) -> Vec<i64> {
        match self {
            Self::Short(filters) => filters.sums(conv, frame, pixels),
            Self::Long(filters) => filters.sums(conv, frame, pixels),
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
    /// The input's height and width.
    input: [usize; 2],
}

impl<T: Operand> Filters<T> {
    fn new(conv: &Conv, input: [usize; 2]) -> Self {
        let taps = conv.kernel()[0] * conv.kernel()[1];
        let weight = |output: usize, input: usize, tap: usize| T::narrow(conv.filter(output)[input * taps + tap]);
        let mut weights = Vec::with_capacity(conv.weights.values().len());
        if is_depthwise(conv) {
            for tap in 0..taps {
                weights.extend((0..conv.outputs()).map(|output| weight(output, 0, tap)));
            }
        } else {
            for (output, tap) in (0..conv.outputs()).flat_map(|output| (0..taps).map(move |tap| (output, tap))) {
                weights.extend((0..conv.inputs_per_group()).map(|input| weight(output, input, tap)));
            }
        }
        Self { weights, input }
    }

    fn sums(&self, conv: &Conv, frame: &Frame, pixels: ops::Range<usize>) -> Vec<i64> {
        let width = conv.output(self.input)[1];
        let inputs = conv.inputs_per_group();
        let mut sums = Vec::with_capacity(pixels.len() * conv.outputs());
        let mut window = Vec::new();
        let mut totals = Vec::new();
        for pixel in pixels {
            let position = [pixel / width, pixel % width];
            if is_depthwise(conv) {
                fill_window(&mut window, conv, self.input, frame, position, 0..conv.inputs());
                self.sum_channels(&window, conv.outputs(), &mut totals);
                sums.extend(totals.iter().map(|&total| T::finish(total)));
                continue;
            }
            for (group, filters) in self.weights.chunks_exact(self.weights.len() / conv.groups).enumerate() {
                fill_window(&mut window, conv, self.input, frame, position, group * inputs..(group + 1) * inputs);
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
    conv: &Conv,
    input: [usize; 2],
    frame: &Frame,
    [y, x]: [usize; 2],
    channels: ops::Range<usize>,
) {
    let [rows, columns] = conv.kernel();
    let inputs = conv.inputs();
    window.clear();
    for row in (0..rows).map(|tap| conv.source(input, 0, y, tap)) {
        for column in (0..columns).map(|tap| conv.source(input, 1, x, tap)) {
            match row.zip(column) {
                Some((row, column)) => {
                    let pixel = (row * input[1] + column) * inputs;
                    frame.append_to(window, pixel + channels.start..pixel + channels.end, T::narrow);
                }
                None => window.resize(window.len() + channels.len(), T::narrow(conv.pad_value)),
            }
        }
    }
}

fn dot_product<T: Operand>(window: &[T], filter: &[T]) -> i64 {
    let mut total = T::Sum::default();
    window.iter().zip(filter).for_each(|(value, weight)| total += value.widen() * weight.widen());
    T::finish(total)
}

fn is_depthwise(conv: &Conv) -> bool {
    conv.groups == conv.outputs() && conv.inputs_per_group() == 1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::network::Shape;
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
            let mut conv = Conv::new(ty, weights);
            conv.groups = groups;
            conv.stride = [0; 2].map(|_| rng.usize(1..=2));
            conv.dilation = [0; 2].map(|_| rng.usize(1..=2));
            conv.padding = [0; 4].map(|_| rng.usize(0..=2));
            conv.pad_value = rng.i64(-128..0);
            let pixels = 0..conv.output([5, 6]).iter().product();
            let input = Fact::new(Shape::new(5, 6, conv.inputs()), vec![ty.range(); conv.inputs()]).unwrap();
            let sums = Products::new(&conv, &input, conv.fact(&input).unwrap().range()).sums(
                &conv,
                &Frame::of(&frame, ty).unwrap(),
                pixels,
            );
            assert_eq!(sums, conv.plain_sums([5, 6], &frame), "seed {seed}");
        }
    }
}
