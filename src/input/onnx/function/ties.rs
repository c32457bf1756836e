//! The sums that lie on a quantiser's ties, as nearly as a float32 can tell.
//!
//! Scales in a simple ratio, such as 16/9, put many sums there. The model holds that ratio only nearly, so exact
//! arithmetic would round them all to one side. A runtime rounds most of them as the ties that they are meant to be.

use super::arithmetic::{Binary, Curve};
use super::chain::Function;
use super::op::Op;
use crate::model::network::{Staircase, Step};

/// The relative error of a value that has passed a few scales.
const FLOAT_ERROR: f64 = 4.0 * f32::EPSILON as f64;
/// The most that counts as such an error, in steps of a sum or of a code. So chance puts at most one step in 512 on a tie.
const MOST_ERROR: f64 = 1.0 / 1024.0;
/// Ties are meant if one in this many steps lies on one.
const STEPS_FOR_A_TIE: usize = 32;

/// What all channels' staircases have together.
#[derive(Default)]
pub struct Ties {
    /// The steps whose place a float's rounding can change.
    on_ties: usize,
    steps: usize,
    /// From each staircase's first step to its last.
    values: f64,
    /// The greatest magnitude of a code.
    greatest_code: f64,
}

impl Ties {
    pub fn of(coding: &Function, staircases: &[Staircase]) -> Self {
        let mut ties = Self::default();
        if scales_by_powers_of_two(coding) {
            return ties;
        }
        for (channel, staircase) in staircases.iter().enumerate() {
            let steps = staircase.steps();
            let Some((first, last)) = steps.first().zip(steps.last()) else { continue };
            ties.on_ties += (0..steps.len()).filter(|&step| is_on_tie(coding, channel, staircase, step)).count();
            ties.steps += steps.len();
            ties.values += last.from.abs_diff(first.from) as f64 + 1.0;
            ties.greatest_code = ties.greatest_code.max(first.code.abs().max(last.code.abs()) as f64);
        }
        ties
    }

    /// The share of the values between the codes that lie on a tie.
    pub fn share(&self) -> f64 {
        self.on_ties as f64 / self.values.max(1.0)
    }

    /// `coding` with its first rounding exactly on the ties, if they are meant. One that rounds its results to floats
    /// follows its runtime already.
    pub fn snapped(&self, coding: &Function) -> Option<Function> {
        let rounding = coding.ops.iter().position(|op| op.gives_integers() || matches!(op, Op::Hold(_)))?;
        let are_meant = self.on_ties * STEPS_FOR_A_TIE >= self.steps.max(1);
        (are_meant && matches!(coding.ops[rounding], Op::Curve(Curve::Round(_)))).then(|| {
            let codes_per_value = (self.steps as f64 / self.values).min(1.0);
            let within = (FLOAT_ERROR * 2.0 * self.greatest_code.max(1.0)).min(MOST_ERROR * codes_per_value);
            let mut snapped = coding.clone();
            snapped.ops.insert(rounding, Op::Curve(Curve::Snap { within }));
            snapped
        })
    }
}

/// Whether a float's rounding can change the code of either value beside a step.
fn is_on_tie(coding: &Function, channel: usize, staircase: &Staircase, step: usize) -> bool {
    let steps = staircase.steps();
    let before = step.checked_sub(1).map(|before| steps[before]);
    let Step { from, code } = steps[step];
    let moved = |value: i64, direction: f64| {
        let value = value as f64;
        coding.apply(channel, value + direction * (value.abs().max(1.0) * FLOAT_ERROR).min(MOST_ERROR))
    };
    // A value that moves away from this step keeps its code, unless another step may lie there.
    let below = match before {
        Some(before) if before.from < from - 1 => before.code as f64,
        _ => moved(from - 1, -1.0),
    };
    let above = match steps.get(step + 1) {
        Some(after) if after.from > from + 1 => code as f64,
        _ => moved(from, 1.0),
    };
    moved(from - 1, 1.0) != below || moved(from, -1.0) != above
}

/// Whether floats are exact up to the first quantiser, so that every runtime breaks a tie the same way.
fn scales_by_powers_of_two(coding: &Function) -> bool {
    let is_exact = |op: &Op| match op {
        Op::With(Binary::Mul | Binary::Div, by) => by.numbers().iter().all(|by| by.abs().log2().fract() == 0.0),
        _ => true,
    };
    coding.ops.iter().take_while(|op| !op.gives_integers()).all(is_exact)
}
