//! One operation on a value, with its constants for each channel.

use super::arithmetic::{Binary, Curve};
use crate::input::onnx::dtype::Dtype;
use crate::model::Range;
use std::sync::Arc;

/// One number for all channels, or one for each.
#[derive(Clone, Debug, PartialEq)]
pub struct PerChannel {
    numbers: Arc<[f64]>,
    /// Whether the model has a number for each channel. Training can part them, even if all are the same now.
    is_by_channel: bool,
}

impl PerChannel {
    pub fn of(&self, channel: usize) -> f64 {
        if let [only] = *self.numbers { only } else { self.numbers[channel] }
    }

    pub fn numbers(&self) -> &[f64] {
        &self.numbers
    }

    pub fn is_uniform(&self) -> bool {
        self.numbers.len() == 1
    }

    /// The same numbers, where the model has one for each channel or not.
    pub fn by_channel(self, is_by_channel: bool) -> Self {
        Self { is_by_channel, ..self }
    }

    pub fn times(&self, factor: f64) -> Self {
        Self::from_iter(self.numbers.iter().map(|number| number * factor)).by_channel(self.is_by_channel)
    }

    /// With channel k taking the number of channel `sources[k]`.
    pub fn selected(&self, sources: &[usize]) -> Self {
        if self.is_uniform() {
            return self.clone();
        }
        Self::from_iter(sources.iter().map(|&source| self.of(source))).by_channel(self.is_by_channel)
    }
}

impl From<f64> for PerChannel {
    fn from(number: f64) -> Self {
        Self::from_iter([number])
    }
}

impl FromIterator<f64> for PerChannel {
    fn from_iter<T: IntoIterator<Item = f64>>(numbers: T) -> Self {
        let mut numbers: Vec<f64> = numbers.into_iter().collect();
        if numbers.iter().all(|&number| number == numbers[0]) {
            numbers.truncate(1);
        }
        Self { numbers: numbers.into(), is_by_channel: false }
    }
}

/// The real values from `least` to `most`.
#[derive(Clone, Copy)]
pub struct Interval {
    pub least: f64,
    pub most: f64,
}

impl Interval {
    const ALL: Self = Self { least: f64::NEG_INFINITY, most: f64::INFINITY };

    /// The smallest that holds `values`. A NaN could be anything.
    fn holding(values: &[f64]) -> Self {
        if values.iter().any(|value| value.is_nan()) {
            return Self::ALL;
        }
        let least = values.iter().copied().fold(f64::INFINITY, f64::min);
        let most = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        Self { least, most }
    }

    fn contains(self, value: f64) -> bool {
        self.least <= value && value <= self.most
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    Curve(Curve),
    /// The value is the first operand, and the constant the second.
    With(Binary, PerChannel),
    /// The constant is the first operand.
    Reversed(Binary, PerChannel),
    /// Rounds to a float type, as a runtime does when it stores a result.
    Hold(Dtype),
    /// Clamps an integer to a quantiser's codes.
    Codes(Range),
    /// How many thresholds the value reaches. Each list is sorted, and `list_of` has each channel's index into them.
    Count {
        lists: Arc<[Vec<f64>]>,
        list_of: PerChannel,
    },
    /// Two functions of the same value are the operands, as in `x * sigmoid(x)`.
    Join(Binary, [Arc<[Op]>; 2]),
}

/// The result of `ops`, one after another.
pub fn apply_all(ops: &[Op], channel: usize, value: f64) -> f64 {
    ops.iter().fold(value, |value, op| op.apply(channel, value))
}

/// An interval that holds the result of `ops` for every one of `values`.
pub fn bound_all(ops: &[Op], channel: usize, values: Interval) -> Interval {
    ops.iter().fold(values, |values, op| op.bound(channel, values))
}

impl Op {
    pub fn with(operation: Binary, constant: impl Into<PerChannel>) -> Self {
        Self::With(operation, constant.into())
    }

    #[inline]
    pub fn apply(&self, channel: usize, value: f64) -> f64 {
        match self {
            Self::Curve(curve) => curve.apply(value),
            Self::With(operation, constant) => operation.apply(value, constant.of(channel)),
            Self::Reversed(operation, constant) => operation.apply(constant.of(channel), value),
            Self::Hold(dtype) => dtype.hold(value),
            Self::Codes(codes) => value.clamp(codes.lo as i64 as f64, codes.hi as i64 as f64),
            Self::Count { lists, list_of } => {
                lists[list_of.of(channel) as usize].partition_point(|&threshold| value >= threshold) as f64
            }
            Self::Join(operation, [first, second]) => {
                operation.apply(apply_all(first, channel, value), apply_all(second, channel, value))
            }
        }
    }

    fn bound(&self, channel: usize, values: Interval) -> Interval {
        if let Self::Join(operation, sides) = self {
            let [first, second] = sides.each_ref().map(|side| bound_all(side, channel, values));
            if *operation == Binary::Div && second.contains(0.0) {
                return Interval::ALL;
            }
            let with = |first: f64| [second.least, second.most].map(|second| operation.apply(first, second));
            return Interval::holding([with(first.least), with(first.most)].as_flattened());
        }
        // Whatever else changes its direction does so at zero. A pole there is met from both sides.
        let turn = if let Self::Curve(curve) = self { curve.turn().unwrap_or(0.0) } else { 0.0 };
        let mut extremes = [values.least, values.most, values.least, values.most];
        if values.contains(turn) {
            extremes[2] = turn;
            extremes[3] = if turn == 0.0 { -0.0 } else { turn };
        }
        Interval::holding(&extremes.map(|value| self.apply(channel, value)))
    }

    /// 1 if it never falls in a channel, -1 if it never rises, and nothing if it may do both.
    pub fn direction(&self, channel: usize) -> Option<i64> {
        match self {
            Self::Curve(curve) => curve.turn().is_none().then_some(1),
            Self::With(Binary::Mul | Binary::Div, by) => Some(if by.of(channel) < 0.0 { -1 } else { 1 }),
            Self::With(Binary::Leak, slope) => (slope.of(channel) >= 0.0).then_some(1),
            Self::Reversed(Binary::Sub, _) => Some(-1),
            Self::With(Binary::Pow, _) | Self::Reversed(..) | Self::Join(..) => None,
            Self::With(..) | Self::Hold(_) | Self::Codes(_) | Self::Count { .. } => Some(1),
        }
    }

    /// Whether it is `scale * value + offset`, but for a float's rounding.
    pub fn is_affine(&self) -> bool {
        use Binary::{Add, Div, Mul, Sub};
        matches!(self, Self::With(Add | Sub | Mul | Div, _) | Self::Reversed(Sub, _) | Self::Hold(_))
    }

    pub fn clamps(&self) -> bool {
        matches!(self, Self::With(Binary::Min | Binary::Max, _))
    }

    pub fn gives_integers(&self) -> bool {
        match self {
            Self::Curve(curve) => curve.gives_integers(),
            Self::Codes(_) | Self::Count { .. } => true,
            _ => false,
        }
    }

    /// All its constants that may differ from channel to channel.
    pub fn constants(&self) -> Vec<&PerChannel> {
        match self {
            Self::With(_, constant) | Self::Reversed(_, constant) | Self::Count { list_of: constant, .. } => {
                vec![constant]
            }
            Self::Join(_, sides) => sides.iter().flat_map(|side| side.iter()).flat_map(Self::constants).collect(),
            Self::Curve(_) | Self::Hold(_) | Self::Codes(_) => Vec::new(),
        }
    }

    /// Whether the model has one of its constants for each channel.
    pub fn is_by_channel(&self) -> bool {
        self.constants().iter().any(|constant| constant.is_by_channel)
    }

    /// The operations in it, itself included.
    pub fn size(&self) -> usize {
        let Self::Join(_, sides) = self else { return 1 };
        1 + sides.iter().flat_map(|side| side.iter()).map(Self::size).sum::<usize>()
    }

    /// With channel k doing what channel `sources[k]` does here.
    pub fn selected(&self, sources: &[usize]) -> Self {
        match self {
            Self::With(operation, constant) => Self::With(*operation, constant.selected(sources)),
            Self::Reversed(operation, constant) => Self::Reversed(*operation, constant.selected(sources)),
            Self::Count { lists, list_of } => Self::Count { lists: lists.clone(), list_of: list_of.selected(sources) },
            Self::Join(operation, sides) => {
                let select = |side: &Arc<[Op]>| side.iter().map(|op| op.selected(sources)).collect();
                Self::Join(*operation, sides.each_ref().map(select))
            }
            Self::Curve(_) | Self::Hold(_) | Self::Codes(_) => self.clone(),
        }
    }
}
