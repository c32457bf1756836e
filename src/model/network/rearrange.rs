//! Operations that move values and compute nothing.

use super::fact::union;
use super::{Fact, Shape};
use crate::model::{Frame, Range};
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};
use std::ops;

/// Where each value of the output comes from. Pairs are down, then across.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Rearrange {
    /// The input row of each output row, and the input column of each output column, in any order: a nearest resize,
    /// a crop, a broadcast or a mirrored border.
    Resize { rows: Vec<usize>, columns: Vec<usize> },
    /// Each pixel's channels become a square of pixels, row by row. A pixel's channels stay together, as in TFLite
    /// and ONNX's mode DCR.
    DepthToSpace { size: usize },
    /// The inverse.
    SpaceToDepth { size: usize },
    /// A border: top, left, bottom, right. It holds one value for each channel.
    Pad { amounts: [usize; 4], values: Vec<i64> },
    /// The input channel of each output channel.
    Channels(Vec<usize>),
    /// Output axis k is axis `axes[k]` of the input's `[height, width, channels]`.
    Transpose { axes: [usize; 3] },
}

/// How a border mirrors the frame `a b c`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mirror {
    /// `c b | a b c | b a`.
    Reflect,
    /// `b a | a b c | c b`.
    Symmetric,
}

impl Mirror {
    /// The source of a position along an axis of this size. Far outside, the mirror image is mirrored again.
    pub fn source(self, size: usize, position: i64) -> usize {
        let repeated_edge = usize::from(self == Self::Symmetric);
        let period = 2 * (size - 1 + repeated_edge);
        let in_period = position.rem_euclid(period.max(1) as i64) as usize;
        if in_period < size { in_period } else { period - repeated_edge - in_period }
    }
}

impl Rearrange {
    /// Only these rows and columns.
    pub fn crop(rows: ops::Range<usize>, columns: ops::Range<usize>) -> Self {
        Self::Resize { rows: rows.collect(), columns: columns.collect() }
    }

    /// A border that mirrors frames of `input`. Its `amounts` are top, left, bottom, right.
    #[cfg(test)]
    pub fn mirrored(input: Shape, amounts: [usize; 4], mirror: Mirror) -> Result<Self> {
        let sizes = input.size();
        let padded = [0, 1].map(|axis| sizes[axis].saturating_add(amounts[axis]).saturating_add(amounts[axis + 2]));
        Shape::new(padded[0], padded[1], input.channels).validate()?;
        let [rows, columns] = [0, 1].map(|axis| {
            let source = |position: usize| mirror.source(sizes[axis], position as i64 - amounts[axis] as i64);
            (0..padded[axis]).map(source).collect()
        });
        Ok(Self::Resize { rows, columns })
    }

    /// The place in the input frame of one value of the output. A value of a border has none.
    pub fn source(&self, input: Shape, row: usize, column: usize, channel: usize) -> Option<usize> {
        Some(match self {
            Self::Resize { rows, columns } => input.index(rows[row], columns[column], channel),
            Self::DepthToSpace { size } => {
                let in_square = row % size * size + column % size;
                let channels = input.channels / (size * size);
                input.index(row / size, column / size, in_square * channels + channel)
            }
            Self::SpaceToDepth { size } => {
                let in_square = channel / input.channels;
                input.index(row * size + in_square / size, column * size + in_square % size, channel % input.channels)
            }
            Self::Pad { amounts: [top, left, ..], .. } => {
                let row = row.checked_sub(*top).filter(|&row| row < input.height)?;
                let column = column.checked_sub(*left).filter(|&column| column < input.width)?;
                input.index(row, column, channel)
            }
            Self::Channels(sources) => input.index(row, column, sources[channel]),
            Self::Transpose { axes } => {
                let mut at = [0; 3];
                for (&axis, index) in axes.iter().zip([row, column, channel]) {
                    at[axis] = index;
                }
                input.index(at[0], at[1], at[2])
            }
        })
    }

    /// The output's shape, unless the operation does not suit the input.
    fn shape(&self, input: Shape) -> Result<Shape> {
        let Shape { height, width, channels } = input;
        Ok(match self {
            Self::Resize { rows, columns } => {
                let picks = |sources: &[usize], size| sources.iter().all(|&at| at < size);
                ensure!(picks(rows, height) && picks(columns, width), "it picks a row or a column outside {input}");
                Shape::new(rows.len(), columns.len(), channels)
            }
            &Self::DepthToSpace { size } => {
                let square = size.saturating_mul(size);
                ensure!(
                    channels.is_multiple_of(square),
                    "{channels} channels do not divide into squares of {size}x{size}"
                );
                Shape::new(height * size, width * size, channels / square)
            }
            &Self::SpaceToDepth { size } => {
                let divides = height.is_multiple_of(size) && width.is_multiple_of(size);
                ensure!(divides, "a frame of {input} does not divide into squares of {size}x{size}");
                Shape::new(height / size, width / size, channels * size * size)
            }
            Self::Pad { amounts: [top, left, bottom, right], values } => {
                ensure!(values.len() == channels, "it has {} values for {channels} channels", values.len());
                let padded = |size: usize, before: usize, after| size.saturating_add(before).saturating_add(after);
                Shape::new(padded(height, *top, *bottom), padded(width, *left, *right), channels)
            }
            Self::Channels(sources) => {
                ensure!(sources.iter().all(|&source| source < channels), "it picks a channel past the {channels}");
                Shape::new(height, width, sources.len())
            }
            Self::Transpose { axes } => {
                ensure!((0..3).all(|axis| axes.contains(&axis)), "{axes:?} is not a permutation of three axes");
                let [height, width, channels] = axes.map(|axis| input.axes()[axis]);
                Shape::new(height, width, channels)
            }
        })
    }

    pub(super) fn fact(&self, input: &Fact) -> Result<Fact> {
        let shape = self.shape(input.shape)?;
        shape.validate()?;
        let of_any_channel = input.range();
        let range_of = |channel: usize| match self {
            Self::Resize { .. } | Self::Transpose { axes: [_, _, 2] } => input.ranges[channel],
            Self::DepthToSpace { .. } => {
                union(&input.ranges.iter().copied().skip(channel).step_by(shape.channels).collect::<Vec<_>>())
            }
            Self::SpaceToDepth { .. } => input.ranges[channel % input.shape.channels],
            Self::Pad { values, .. } => input.ranges[channel].union(Range::point(values[channel].into())),
            Self::Channels(sources) => input.ranges[sources[channel]],
            Self::Transpose { .. } => of_any_channel,
        };
        Fact::new(shape, (0..shape.channels).map(range_of).collect())
    }

    /// These pixels of the output.
    pub(super) fn evaluate(&self, input: Shape, output: Shape, frame: &Frame, pixels: ops::Range<usize>) -> Vec<i64> {
        let border = |channel: usize| if let Self::Pad { values, .. } = self { values[channel] } else { 0 };
        let mut values = Vec::with_capacity(pixels.len() * output.channels);
        for pixel in pixels {
            let row = pixel / output.width;
            let column = pixel % output.width;
            for channel in 0..output.channels {
                let source = self.source(input, row, column, channel);
                values.push(source.map_or_else(|| border(channel), |at| frame.get(at)));
            }
        }
        values
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected rows and columns are numpy's, from `pad(arange(size), amounts, mode)`.
    #[test]
    fn a_border_mirrors_with_or_without_the_edge() {
        let mirrored = |mirror| Rearrange::mirrored(Shape::new(3, 1, 1), [2, 1, 4, 0], mirror).unwrap();
        let resize = |rows: [usize; 9]| Rearrange::Resize { rows: rows.into(), columns: vec![0, 0] };
        assert_eq!(mirrored(Mirror::Reflect), resize([2, 1, 0, 1, 2, 1, 0, 1, 2]));
        assert_eq!(mirrored(Mirror::Symmetric), resize([1, 0, 0, 1, 2, 2, 1, 0, 0]));
    }
}
