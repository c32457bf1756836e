//! Finds the integers at which a function's code changes, by evaluating the function itself: no formula is inverted.

use super::chain::Function;
use super::op::{Interval, bound_all};
use crate::interrupt;
use crate::model::Range;
use crate::model::network::{MAX_STEPS, Staircase, Step};
use anyhow::{Result, ensure};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::cell::Cell;

/// The most stretches that are looked at in one channel of a function that both rises and falls.
const MAX_STRETCHES: usize = 1 << 21;

/// For each channel, `coding` on that channel's values. It gives integers. `steps_so_far` counts the steps of all
/// searches, so that none starts that would pass the limit.
pub fn staircases(coding: &Function, values: &[Range], steps_so_far: &mut usize) -> Result<Vec<Staircase>> {
    let steps_at_least = |(channel, values): (usize, &Range)| {
        let [first, last] = [values.lo, values.hi].map(|value| coding.apply(channel, value as f64));
        values.span().min((last - first).abs() as u128)
    };
    let steps = *steps_so_far as u128 + values.iter().enumerate().map(steps_at_least).sum::<u128>();
    ensure!(steps <= MAX_STEPS as u128, "that makes {steps} thresholds, past the limit of {MAX_STEPS}: use fewer bits");
    *steps_so_far = steps as usize;
    // Channels with the same function and the same values are searched once.
    let is_uniform = coding.is_uniform();
    let mut firsts = FxHashMap::default();
    let first_alike = |(channel, values): (usize, &Range)| match is_uniform {
        true => *firsts.entry([values.lo, values.hi]).or_insert(channel),
        false => channel,
    };
    let firsts: Vec<usize> = values.iter().enumerate().map(first_alike).collect();
    let search = |(channel, &first): (usize, &usize)| {
        (first == channel).then(|| staircase(coding, channel, values[channel])).transpose()
    };
    let found: Vec<Option<Staircase>> = firsts.par_iter().enumerate().map(search).collect::<Result<_>>()?;
    Ok(firsts.iter().filter_map(|&first| found[first].clone()).collect())
}

fn staircase(coding: &Function, channel: usize, values: Range) -> Result<Staircase> {
    interrupt::checkpoint();
    let all_are_numbers = Cell::new(true);
    let code_of = |value: i64| {
        let code = coding.apply(channel, value as f64);
        all_are_numbers.set(all_are_numbers.get() && !code.is_nan());
        code as i64
    };
    let staircase = match coding.direction(channel) {
        Some(_) => Staircase::monotonic(values, code_of),
        None => turning(values, code_of, |stretch| bound_all(&coding.ops, channel, stretch)),
    };
    ensure!(all_are_numbers.get(), "the way to its codes gives NaN in channel {channel}");
    staircase
}

/// A function that may rise and fall. `bound` holds all its codes on a stretch, so a stretch is halved until that
/// shows it to be flat.
fn turning(values: Range, code_of: impl Fn(i64) -> i64, bound: impl Fn(Interval) -> Interval) -> Result<Staircase> {
    let mut steps: Vec<Step> = Vec::new();
    // The stretches that are still to be looked at, with the lowest on top.
    let mut stretches = vec![[values.lo as i64, values.hi as i64]];
    let mut looked_at = 0;
    while let Some([from, to]) = stretches.pop() {
        looked_at += 1;
        ensure!(looked_at <= MAX_STRETCHES, "its activation is too uneven to search: quantise the values before it");
        let codes = bound(Interval { least: from as f64, most: to as f64 });
        if from == to || codes.least == codes.most {
            steps.push(Step { from, code: code_of(from) });
        } else {
            let middle = from + (to - from) / 2;
            stretches.extend([[middle + 1, to], [from, middle]]);
        }
    }
    Staircase::new(code_of(values.lo as i64), steps)
}
