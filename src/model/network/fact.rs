//! What is known of a node's output before any frame comes.

use crate::model::{OperandType, Range, Tensor};
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};
use std::fmt;

/// The most channels in a frame of a network.
const MAX_CHANNELS: usize = 1 << 20;
/// The widest value between two nodes.
const MAX_VALUE_BITS: u32 = 62;

/// The size of a frame. Its values run through the channels first, then the columns, then the rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Shape {
    pub height: usize,
    pub width: usize,
    pub channels: usize,
}

impl Shape {
    pub fn new(height: usize, width: usize, channels: usize) -> Self {
        Self { height, width, channels }
    }

    /// `[height, width]`.
    pub fn size(self) -> [usize; 2] {
        [self.height, self.width]
    }

    pub fn pixels(self) -> usize {
        self.height.saturating_mul(self.width)
    }

    pub fn values(self) -> usize {
        self.pixels().saturating_mul(self.channels)
    }

    /// The place of one value in the frame.
    pub fn index(self, row: usize, column: usize, channel: usize) -> usize {
        (row * self.width + column) * self.channels + channel
    }

    /// `[height, width, channels]`.
    pub fn axes(self) -> [usize; 3] {
        [self.height, self.width, self.channels]
    }

    /// Refuses a frame that is empty or past a limit.
    pub fn validate(self) -> Result<()> {
        ensure!(self.values() > 0, "a frame of {self} is empty");
        ensure!(self.channels <= MAX_CHANNELS, "a frame of {self} is past the limit of {MAX_CHANNELS} channels");
        Tensor::count(&self.axes()).map(drop)
    }
}

/// As in `32x32x16`.
impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}x{}", self.height, self.width, self.channels)
    }
}

/// The shape of a node's output, and the values that it can take.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fact {
    pub shape: Shape,
    /// For each channel.
    pub ranges: Vec<Range>,
    /// The narrowest type that holds every channel.
    pub ty: OperandType,
}

impl Fact {
    /// `ranges` has one range for each channel of a shape that is not empty.
    pub fn new(shape: Shape, ranges: Vec<Range>) -> Result<Self> {
        let all = union(&ranges);
        let bits = all.signed_bits();
        ensure!(bits <= MAX_VALUE_BITS, "its values need {bits} bits, past the limit of {MAX_VALUE_BITS}");
        Ok(Self { shape, ranges, ty: OperandType::holding(all)? })
    }

    /// The values that any channel can take.
    pub fn range(&self) -> Range {
        union(&self.ranges)
    }
}

/// The smallest range that holds all of `ranges`, or only 0 if there are none.
pub(super) fn union(ranges: &[Range]) -> Range {
    ranges.iter().copied().reduce(Range::union).unwrap_or(Range::point(0))
}
