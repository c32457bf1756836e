//! Max and mean pooling.

use super::{Fact, Shape};
use crate::model::{Frame, Range};
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::ops;

/// The most rows or columns in a window, a stride or a padding.
const MAX_EXTENT: usize = 1 << 20;
/// Why a mean has no denominator.
const TOO_MANY_SIZES: &str = "its windows have too many different sizes: pad the frame, and count the padding";

/// What a window's values are reduced to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Reduction {
    /// The greatest value in the frame. Padding is ignored.
    Max,
    /// The mean times [`Pool::denominator`], which makes it an integer. With a `pad_value` the padding holds that
    /// value and is counted. Without one it is not counted.
    Mean { pad_value: Option<i64> },
}

/// Reduces a window of each channel to one value. Pairs are down, then across.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Pool {
    pub reduction: Reduction,
    pub window: [usize; 2],
    pub stride: [usize; 2],
    /// Top, left, bottom, right.
    pub padding: [usize; 4],
    /// The output's height and width. With ONNX's `ceil_mode` the last windows reach past the padding, and what lies
    /// there is never counted.
    pub output: [usize; 2],
}

impl Pool {
    /// The two axes, as places in a pair.
    pub const DOWN: usize = 0;
    pub const ACROSS: usize = 1;

    /// One window over the whole of a frame.
    pub fn global(reduction: Reduction, input: Shape) -> Self {
        Self { reduction, window: [input.height, input.width], stride: [1, 1], padding: [0; 4], output: [1, 1] }
    }

    /// The input rows or columns in the window at one position of the output.
    pub fn covered(&self, input: Shape, axis: usize, position: usize) -> ops::Range<usize> {
        let start = position * self.stride[axis];
        let in_frame = |padded: usize| padded.saturating_sub(self.padding[axis]).min(input.axes()[axis]);
        in_frame(start)..in_frame(start + self.window[axis])
    }

    /// The rows or columns that a mean counts at one position of the output.
    pub fn counted(&self, input: Shape, axis: usize, position: usize) -> usize {
        match self.reduction {
            Reduction::Mean { pad_value: Some(_) } => {
                let padded = self.padding[axis] + input.axes()[axis] + self.padding[axis + 2];
                self.window[axis].min(padded.saturating_sub(position * self.stride[axis]))
            }
            Reduction::Mean { pad_value: None } | Reduction::Max => self.covered(input, axis, position).len(),
        }
    }

    /// A multiple of every window's count. It is the window's size where all windows are whole.
    pub fn denominator(&self, input: Shape) -> Result<i64> {
        let down = self.axis_denominator(input, Self::DOWN)?;
        let across = self.axis_denominator(input, Self::ACROSS)?;
        down.checked_mul(across).context(TOO_MANY_SIZES)
    }

    /// The least multiple of the rows or columns that each window counts.
    pub fn axis_denominator(&self, input: Shape, axis: usize) -> Result<i64> {
        let mut counts = (0..self.output[axis]).map(|position| self.counted(input, axis, position) as i64);
        counts.try_fold(1, least_common_multiple).context(TOO_MANY_SIZES)
    }

    pub(super) fn fact(&self, input: &Fact) -> Result<Fact> {
        let shape = Shape::new(self.output[0], self.output[1], input.shape.channels);
        shape.validate()?;
        self.validate(input.shape)?;
        let ranges = match self.reduction {
            Reduction::Max => input.ranges.clone(),
            Reduction::Mean { pad_value } => {
                let denominator = Range::point(self.denominator(input.shape)?.into());
                let padding = pad_value.filter(|_| self.padding != [0; 4]).map(|value| Range::point(value.into()));
                input.ranges.iter().map(|&range| range.union(padding.unwrap_or(range)) * denominator).collect()
            }
        };
        Fact::new(shape, ranges)
    }

    fn validate(&self, input: Shape) -> Result<()> {
        let Self { window, stride, padding, .. } = self;
        let sizes_fit = window.iter().chain(stride).all(|size| (1..=MAX_EXTENT).contains(size));
        ensure!(sizes_fit, "window {window:?}, stride {stride:?}: each is 1 to the limit of {MAX_EXTENT}");
        ensure!(
            padding.iter().all(|&size| size <= MAX_EXTENT),
            "padding {padding:?} is past the limit of {MAX_EXTENT}"
        );
        for axis in [Self::DOWN, Self::ACROSS] {
            let ends = [0, self.output[axis] - 1];
            let sees_frame = ends.iter().all(|&position| !self.covered(input, axis, position).is_empty());
            ensure!(sees_frame, "a window of {window:?} lies wholly in the padding {padding:?}: pad less");
        }
        Ok(())
    }

    /// These pixels of the output.
    pub(super) fn evaluate(
        &self,
        input: Shape,
        denominator: i64,
        frame: &Frame,
        pixels: ops::Range<usize>,
    ) -> Vec<i64> {
        let mut output = Vec::with_capacity(pixels.len() * input.channels);
        for pixel in pixels {
            let y = pixel / self.output[Self::ACROSS];
            let x = pixel % self.output[Self::ACROSS];
            let mut values = self.reduced(input, frame, y, x);
            if let Reduction::Mean { pad_value } = self.reduction {
                let in_frame =
                    (self.covered(input, Self::DOWN, y).len() * self.covered(input, Self::ACROSS, x).len()) as i64;
                let counted = (self.counted(input, Self::DOWN, y) * self.counted(input, Self::ACROSS, x)) as i64;
                let padding = (counted - in_frame) * pad_value.unwrap_or(0);
                values.iter_mut().for_each(|sum| *sum = (*sum + padding) * (denominator / counted));
            }
            output.extend(values);
        }
        output
    }

    /// For each channel, the greatest value or the sum of what one window covers of the frame.
    fn reduced(&self, input: Shape, frame: &Frame, y: usize, x: usize) -> Vec<i64> {
        let takes_max = self.reduction == Reduction::Max;
        let mut reduced = vec![if takes_max { i64::MIN } else { 0 }; input.channels];
        let mut pixel = Vec::new();
        for row in self.covered(input, Self::DOWN, y) {
            for column in self.covered(input, Self::ACROSS, x) {
                let start = input.index(row, column, 0);
                pixel.clear();
                frame.append_to(&mut pixel, start..start + input.channels, |value| value);
                for (so_far, &value) in reduced.iter_mut().zip(&pixel) {
                    *so_far = if takes_max { value.max(*so_far) } else { *so_far + value };
                }
            }
        }
        reduced
    }
}

/// Of two positive numbers, unless it overflows.
fn least_common_multiple(a: i64, b: i64) -> Option<i64> {
    (1..=b).map_while(|times| a.checked_mul(times)).find(|multiple| multiple % b == 0)
}
