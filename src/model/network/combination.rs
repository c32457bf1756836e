//! The product, the maximum or the minimum of two frames, value by value.

use super::Fact;
use crate::model::Range;
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

/// What is made of a value `x` of the first input, and the value `y` at the same place of the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
pub(crate) enum Combination {
    /// `(x - zero_points[0]) * (y - zero_points[1])`.
    Product {
        zero_points: [i64; 2],
    },
    Max,
    Min,
}

impl Combination {
    pub fn of(self, x: i64, y: i64) -> i64 {
        match self {
            Self::Product { zero_points } => (x - zero_points[0]) * (y - zero_points[1]),
            Self::Max => x.max(y),
            Self::Min => x.min(y),
        }
    }

    pub(super) fn fact(self, first: &Fact, second: &Fact) -> Result<Fact> {
        let shape = first.shape;
        ensure!(second.shape == shape, "it combines a frame of {} with one of {shape}", second.shape);
        let in_each_channel = |first: &Fact, second: &Fact, range_of: fn(Range, Range) -> Range| {
            Fact::new(shape, first.ranges.iter().zip(&second.ranges).map(|(&x, &y)| range_of(x, y)).collect())
        };
        match self {
            Self::Product { zero_points } => {
                in_each_channel(&centred(first, zero_points[0])?, &centred(second, zero_points[1])?, |x, y| x * y)
            }
            Self::Max => in_each_channel(first, second, |x, y| Range::new(x.lo.max(y.lo), x.hi.max(y.hi))),
            Self::Min => in_each_channel(first, second, |x, y| Range::new(x.lo.min(y.lo), x.hi.min(y.hi))),
        }
    }
}

/// The values of `input` less a zero point. Like any fact, they are held to the limit of width.
fn centred(input: &Fact, zero_point: i64) -> Result<Fact> {
    Fact::new(input.shape, input.ranges.iter().map(|&values| values - Range::point(zero_point.into())).collect())
}
