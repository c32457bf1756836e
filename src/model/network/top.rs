//! The greatest of a pixel's channels.

use super::{Fact, Shape};
use crate::model::Range;
use anyhow::Result;
use serde::{Deserialize, Serialize};

/// What the one channel of the output says of the greatest value in a pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Top1 {
    Value,
    /// The lowest channel that holds it.
    FirstIndex,
    /// The highest channel that holds it.
    LastIndex,
}

impl Top1 {
    pub(super) fn of(self, pixel: &[i64]) -> i64 {
        let greatest = pixel.iter().copied().fold(i64::MIN, i64::max);
        let mut holders = (0..pixel.len()).filter(|&channel| pixel[channel] == greatest);
        match self {
            Self::Value => greatest,
            Self::FirstIndex => holders.next().unwrap_or(0) as i64,
            Self::LastIndex => holders.next_back().unwrap_or(0) as i64,
        }
    }

    pub(super) fn fact(self, input: &Fact) -> Result<Fact> {
        let range = match self {
            Self::Value => {
                let always_reached = input.ranges.iter().map(|values| values.lo).fold(i128::MIN, i128::max);
                Range::new(always_reached, input.range().hi)
            }
            Self::FirstIndex | Self::LastIndex => Range::new(0, input.shape.channels as i128 - 1),
        };
        Fact::new(Shape { channels: 1, ..input.shape }, vec![range])
    }
}
