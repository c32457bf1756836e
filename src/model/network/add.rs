//! The terms of a sum of several nodes' outputs.

use super::Fact;
use crate::model::Range;
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

/// What one input adds to a sum, as a function of its value.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Term {
    /// The value times its channel's factor.
    Scaled(Vec<i64>),
    /// `entries[value - lowest]`, in every channel.
    Table { lowest: i64, entries: Vec<i64> },
}

impl Term {
    /// The most bits of a sum of scaled terms from a model, with its sign. A double holds them with room to spare.
    pub const SUM_BITS: u32 = 48;
    /// The most bits of an entry of a table from a model, with its sign: LiteRT's 8-bit codes, raised by 19 bits.
    pub const TABLE_BITS: u32 = 28;

    /// Whether it is the same in every channel.
    pub fn is_uniform(&self) -> bool {
        !matches!(self, Self::Scaled(factors) if factors.iter().any(|&factor| factor != factors[0]))
    }

    pub fn of(&self, channel: usize, value: i64) -> i64 {
        match self {
            Self::Scaled(factors) => factors[channel] * value,
            Self::Table { lowest, entries } => entries[(value - lowest) as usize],
        }
    }

    /// For each channel, what the term can add for this input.
    pub fn ranges(&self, input: &Fact) -> Result<Vec<Range>> {
        match self {
            Self::Scaled(factors) => {
                let channels = input.shape.channels;
                ensure!(factors.len() == channels, "it has {} factors for {channels} channels", factors.len());
                let scaled = |(&range, &factor): (&Range, &i64)| range * Range::point(factor.into());
                Ok(input.ranges.iter().zip(factors).map(scaled).collect())
            }
            Self::Table { lowest, entries } => {
                let lowest = i128::from(*lowest);
                let values = input.range();
                let covered = lowest <= values.lo && values.hi < lowest + entries.len() as i128;
                ensure!(covered, "its table does not cover the values {values}");
                let looked_up = |range: &Range| {
                    let reached = &entries[(range.lo - lowest) as usize..=(range.hi - lowest) as usize];
                    Range::of(reached.iter().copied()).unwrap_or(Range::point(0))
                };
                Ok(input.ranges.iter().map(looked_up).collect())
            }
        }
    }
}
