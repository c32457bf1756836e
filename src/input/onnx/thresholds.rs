//! Finds the sums at which a quantiser's code changes, by evaluating the model itself: no formula is inverted.

use super::array::Dtype;
use super::tail::{End, Tail};
use crate::model::{ConvSpec, Tensor, Thresholds};
use anyhow::{Result, ensure};

/// How the way from a sum to a code is rounded. It matters only within a rounding error of a tie.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arithmetic {
    /// In doubles.
    Real,
    /// In floats, node by node, which is all that a model can do after an integer operator.
    Single,
    /// As onnxruntime's integer kernels do: one float multiplication by the ratio of the scales.
    Requantised,
}

impl Tail<'_> {
    fn after_steps(&self, end: &End, channel: usize, value: f64, precision: Dtype) -> f64 {
        let step = |value, step: &super::tail::Step| precision.round((step.function)(channel, value));
        let value = self.steps.iter().fold(precision.round(value), step);
        end.quantiser.code(precision.round(value / end.scale[channel]), end.zero[channel], precision)
    }

    /// A channel's code as a function of its sum of products.
    fn code(&self, end: &End, channel: usize, arithmetic: Arithmetic) -> impl Fn(i64) -> f64 {
        let (single, double, scale) = (Dtype::SINGLE, Dtype::Float(64), self.scale[channel]);
        let ratio = single.round(single.round(scale) / end.scale[channel]);
        let ends = [f64::NEG_INFINITY, f64::INFINITY].map(|value| self.after_steps(end, channel, value, single));
        let (least, most) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
        move |sum| {
            let sum = (i128::from(sum) + i128::from(self.bias[channel])) as f64;
            match arithmetic {
                Arithmetic::Real => self.after_steps(end, channel, sum * scale, double),
                Arithmetic::Single => self.after_steps(end, channel, sum * scale, single),
                Arithmetic::Requantised => {
                    let code = end.quantiser.code(single.round(single.round(sum) * ratio), end.zero[channel], single);
                    if code.is_nan() { code } else { code.max(least).min(most) }
                }
            }
        }
    }

    /// Thresholds that give the model's code for every sum of products from `-reach` to `reach`.
    pub fn thresholds(&self, end: &End, arithmetic: Arithmetic, reach: i64) -> Result<Thresholds> {
        let (codes, node) = (end.quantiser.codes, end.node);
        ensure!(
            codes.span() <= ConvSpec::MAX_LEVELS as u128 && codes.lo.abs() <= 256,
            "{node} gives codes of {} bits, past the limit of 8",
            codes.bits()
        );
        let (offset, count, outputs) = (codes.lo as i64, (codes.span() as usize).max(1), self.scale.len());
        let (mut levels, mut falling) = (Vec::with_capacity(Tensor::count(&[outputs, count])?), Vec::new());
        for channel in 0..outputs {
            let code = self.code(end, channel, arithmetic);
            let (first, last) = (code(-reach), code(reach));
            ensure!(!first.is_nan() && !last.is_nan(), "the way to {node} gives NaN in channel {channel}");
            let falls = first > last;
            falling.extend(falls.then_some(channel));
            let mut from = -reach;
            for index in 0..count as i64 {
                let level = (offset + if falls { count as i64 - index } else { index + 1 }) as f64;
                from = first_where(from, reach + 1, |sum| (code(sum) >= level) != falls);
                levels.push(from);
            }
        }
        Ok(Thresholds { levels: Tensor::new(vec![outputs, count], levels)?, falling, offset })
    }
}

/// The first of `from..to` at which a condition holds that goes on holding, or else `to`.
fn first_where(mut from: i64, mut to: i64, holds: impl Fn(i64) -> bool) -> i64 {
    while from < to {
        let middle = from + (to - from) / 2;
        if holds(middle) { to = middle } else { from = middle + 1 }
    }
    from
}
