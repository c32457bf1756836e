//! What retraining can make of a rescale: the staircases that the same operators give with other numbers.

use super::Staircase;
use crate::model::Range;
use serde::{Deserialize, Serialize};

/// The staircases that a rescale's operators give with any scales, zero points and biases.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Family {
    /// Every code of the quantiser.
    pub codes: Range,
    pub course: Course,
    /// Whether all channels have one staircase.
    pub is_shared: bool,
}

/// How the code follows the value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Course {
    /// `clamp(round(scale * value + offset))`, with a scale of either sign. Ties, and a second rounding as in LiteRT,
    /// may delay a step by up to 2 values and half a code.
    Linear,
    /// The same, where the biased value and its product with the scale are each rounded to a float32.
    LinearInFloats,
    /// Two linear pieces that both rise or both fall: a leaky ReLU.
    Leaky,
    /// Any two linear pieces: a PReLU, whose slope may be negative.
    TwoSlopes,
    /// Any that never falls, or never rises.
    Monotonic,
    /// Any with up to this many steps.
    Any { steps: usize },
}

impl Course {
    /// For a function that may turn once, or as often as it does in `staircases`.
    pub fn turning(codes: Range, staircases: &[Staircase]) -> Self {
        let there_and_back = (2 * codes.span()).min(Staircase::MAX_STEPS as u128) as usize;
        Self::Any { steps: there_and_back.max(Staircase::most_steps(staircases)) }
    }

    /// The linear pieces, if it consists of such.
    pub fn pieces(self) -> Option<usize> {
        match self {
            Self::Linear | Self::LinearInFloats => Some(1),
            Self::Leaky | Self::TwoSlopes => Some(2),
            Self::Monotonic | Self::Any { .. } => None,
        }
    }

    pub fn is_monotonic(self) -> bool {
        !matches!(self, Self::TwoSlopes | Self::Any { .. })
    }
}

impl Family {
    /// The most steps that one of its staircases has among `values`.
    pub fn most_steps(self, values: Range) -> u128 {
        let steps = match self.course {
            Course::Any { steps } => steps as u128,
            Course::TwoSlopes => 2 * self.codes.span(),
            Course::Linear | Course::LinearInFloats | Course::Leaky | Course::Monotonic => self.codes.span(),
        };
        steps.min(values.span())
    }
}
