//! Where each value of a model's tensor lies in a stream's frame.
//!
//! Count a tensor's values in the model's order, and write that number with one digit for each run that stays
//! together. A digit's stride is how far one step of it moves in the frame. A `[1, 4, 2, 3]` tensor in a stream with
//! its 4 channels last has two digits:
//!
//! ```text
//! size 4, stride 1    the channel
//! size 6, stride 4    the pixel
//! ```
//!
//! Reshaping keeps the digits, and transposing reorders them. Neither costs hardware until a stage needs an order.

use super::axes::moving;
use crate::model::network::{Layout, Shape};
use ndarray::{ArrayViewD, Axis};
use std::cmp::Reverse;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Digit {
    size: usize,
    stride: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct View {
    /// The tensor's shape, with a batch of one frame. A scalar has one axis.
    pub shape: Vec<usize>,
    /// Slowest first. None has size 1, and no two neighbours could be one.
    digits: Vec<Digit>,
}

/// A stream is cut into frames of the shape `frame`, whose axes are put in the order `axes`. `view` is the result's.
pub struct Transposition {
    pub frame: Shape,
    pub axes: [usize; 3],
    pub view: View,
}

/// The frame of a tensor whose channels are on this axis. The last of the other axes is the width.
pub fn frame_of(shape: &[usize], channel_axis: usize) -> Shape {
    let mut others = shape.to_vec();
    let channels = others.remove(channel_axis);
    let width = others.pop().unwrap_or(1);
    Shape::new(others.iter().fold(1, |height: usize, &size| height.saturating_mul(size)), width, channels)
}

/// A constant with size 1 on each axis along which its values do not change.
pub fn compacted<T: PartialEq>(mut constant: ArrayViewD<'_, T>) -> ArrayViewD<'_, T> {
    for axis in (0..constant.ndim()).map(Axis) {
        let is_long = constant.len_of(axis) > 1;
        if is_long && constant.slice_axis(axis, (1..).into()) == constant.slice_axis(axis, (..-1).into()) {
            constant.collapse_axis(axis, 0);
        }
    }
    constant
}

impl View {
    fn new(mut shape: Vec<usize>, all_digits: impl IntoIterator<Item = Digit>) -> Self {
        let mut digits: Vec<Digit> = Vec::new();
        for digit in all_digits.into_iter().filter(|digit| digit.size > 1) {
            match digits.last_mut() {
                Some(slower) if slower.stride == digit.size * digit.stride => {
                    *slower = Digit { size: slower.size * digit.size, stride: digit.stride };
                }
                _ => digits.push(digit),
            }
        }
        shape.resize(shape.len().max(1), 1);
        Self { shape, digits }
    }

    /// That of a tensor whose stream runs through its axes in this order, slowest first.
    pub fn streamed_as(shape: Vec<usize>, order: &[usize]) -> Self {
        let mut digits: Vec<Digit> = shape.iter().map(|&size| Digit { size, stride: 1 }).collect();
        let mut stride = 1;
        for &axis in order.iter().rev() {
            digits[axis].stride = stride;
            stride *= shape[axis];
        }
        Self::new(shape, digits)
    }

    /// That of a tensor in the frame [`frame_of`].
    pub fn natural(shape: Vec<usize>, channel_axis: usize) -> Self {
        let order = moving(channel_axis, shape.len() - 1, shape.len());
        Self::streamed_as(shape, &order)
    }

    /// That of a tensor whose values are in the stream's order.
    pub fn plain(shape: Vec<usize>) -> Self {
        let size = shape.iter().product();
        Self::new(shape, [Digit { size, stride: 1 }])
    }

    pub fn rank(&self) -> usize {
        self.shape.len()
    }

    /// Whether the stream runs through this axis fastest, and through the others in order.
    pub fn has_last(&self, axis: usize) -> bool {
        *self == Self::natural(self.shape.clone(), axis)
    }

    /// The axis that has the channels of `frame`, if the frame is that axis's natural one.
    pub fn channel_axis(&self, frame: Shape) -> Option<usize> {
        (1..self.rank()).find(|&axis| frame_of(&self.shape, axis) == frame && self.has_last(axis))
    }

    pub fn reshaped(&self, shape: Vec<usize>) -> Self {
        Self::new(shape, self.digits.iter().copied())
    }

    /// With its axes in this order, unless a reshape has ended one of them in the middle of a run.
    pub fn transposed(&self, order: &[usize]) -> Option<Self> {
        if order.is_sorted() {
            return Some(self.clone());
        }
        let of_axes = self.digits_of_axes()?;
        let shape = order.iter().map(|&axis| self.shape[axis]).collect();
        Some(Self::new(shape, order.iter().flat_map(|&axis| of_axes[axis].iter().copied())))
    }

    /// Each axis's digits, unless an axis ends in the middle of a run.
    fn digits_of_axes(&self) -> Option<Vec<Vec<Digit>>> {
        let mut remaining: Vec<Digit> = self.digits.iter().rev().copied().collect();
        let mut of_axis = |&size: &usize| {
            let mut digits = Vec::new();
            let mut missing = size;
            while missing > 1 {
                let mut digit = remaining.pop()?;
                if digit.size > missing && digit.size.is_multiple_of(missing) {
                    let faster = Digit { size: digit.size / missing, stride: digit.stride };
                    remaining.push(faster);
                    digit = Digit { size: missing, stride: faster.size * faster.stride };
                }
                missing = Some(missing / digit.size).filter(|_| missing.is_multiple_of(digit.size))?;
                digits.push(digit);
            }
            Some(digits)
        };
        self.shape.iter().map(&mut of_axis).collect()
    }

    /// If the stream has the model's order but within each run of `channels` values: for each place in such a run,
    /// the place in the stream's.
    pub fn channel_order(&self, channels: usize) -> Option<Vec<usize>> {
        let pixels = self.shape.iter().product::<usize>() / channels;
        let of_axes = self.reshaped(vec![pixels, channels]).digits_of_axes()?;
        if pixels > 1 && of_axes[0] != [Digit { size: pixels, stride: channels }] {
            return None;
        }
        let with_digit = |places: Vec<usize>, &Digit { size, stride }: &Digit| {
            places.into_iter().flat_map(|start| (0..size).map(move |step| start + step * stride)).collect()
        };
        Some(of_axes[1].iter().fold(vec![0], with_digit))
    }

    /// The values of a constant that is broadcast to the tensor: one for all of a frame's channels, or one for each.
    /// There are none if the constant varies within a channel.
    pub fn by_channel<T: Copy + PartialEq>(&self, constant: ArrayViewD<T>, channels: usize) -> Option<Vec<T>> {
        let broadcasts = constant.len() == 1 || constant.broadcast(&self.shape[..]).is_some();
        let constant = compacted(broadcasts.then_some(constant)?);
        if constant.len() == 1 {
            return Some(constant.iter().copied().collect());
        }
        let mut of_axes = self.digits_of_axes()?.split_off(self.rank() - constant.ndim());
        of_axes.iter_mut().zip(constant.shape()).filter(|(_, size)| **size == 1).for_each(|(digits, _)| digits.clear());
        let is_within_pixel = |digit: &Digit| channels.is_multiple_of(digit.size * digit.stride);
        let of_channel = |channel: usize| {
            let with_digit = |index: usize, digit: &Digit| index * digit.size + channel / digit.stride % digit.size;
            let index: Vec<usize> = of_axes.iter().map(|digits| digits.iter().fold(0, with_digit)).collect();
            constant[&index[..]]
        };
        of_axes.iter().flatten().all(is_within_pixel).then(|| (0..channels).map(of_channel).collect())
    }

    /// The same as a boundary says it. A first axis of size 1 is the batch.
    pub fn layout(&self) -> Layout {
        let shape = self.shape.strip_prefix(&[1]).unwrap_or(&self.shape).to_vec();
        if self.digits.len() <= 1 {
            return Layout::channels_last(shape);
        }
        if self.shape[0] == 1 && self.has_last(1) {
            return Layout::channels_first(shape);
        }
        Layout { shape, view: self.digits.iter().map(|digit| digit.size).collect(), axes: self.stream_order() }
    }

    /// The places of the digits, from the one that the stream runs through slowest.
    fn stream_order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.digits.len()).collect();
        order.sort_by_key(|&digit| Reverse(self.digits[digit].stride));
        order
    }

    /// What brings the stream nearer to the model's order, unless it has that order. One transposition orders three
    /// digits. Of any other number, it puts the slowest misplaced one in its place.
    pub fn next_transposition(&self) -> Option<Transposition> {
        if let [slowest, middle, fastest] = self.stream_order()[..] {
            let frame = Shape::new(self.digits[slowest].size, self.digits[middle].size, self.digits[fastest].size);
            let mut axes = [0; 3];
            axes[middle] = 1;
            axes[fastest] = 2;
            return Some(Transposition { frame, axes, view: Self::plain(self.shape.clone()) });
        }
        let values: usize = self.shape.iter().product();
        // The values in one step of the digits that are in their places.
        let mut run = values;
        let mut digits = self.digits.iter().peekable();
        while let Some(placed) = digits.next_if(|digit| digit.size * digit.stride == run) {
            run = placed.stride;
        }
        let misplaced = digits.next()?;
        let channels = misplaced.size * misplaced.stride;
        let frame = Shape::new(values / run, run / channels, channels);
        let swapped = |digit: &Digit| match digit.stride {
            stride if stride >= run => *digit,
            stride if stride >= channels => Digit { stride: stride / channels, ..*digit },
            stride => Digit { stride: stride * frame.width, ..*digit },
        };
        let view = Self::new(self.shape.clone(), self.digits.iter().map(swapped));
        Some(Transposition { frame, axes: [0, 2, 1], view })
    }
}
