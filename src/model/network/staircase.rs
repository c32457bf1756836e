//! Any function from an integer to a code, as the places where the code changes.

use crate::model::Range;
use anyhow::{Result, ensure};
use std::collections::BTreeMap;
use std::sync::Arc;

/// A place where a staircase changes its code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Step {
    /// The least value that gets the new code.
    pub from: i64,
    pub code: i64,
}

/// A function of one integer. It may rise, fall, or do both. Cloning is cheap.
///
/// ```text
/// code
///   2 |            +------
///   1 |      +-----+            first: 0
///   0 |------+                  steps: from 5 on 1, from 11 on 2
///     +------5-----11----- value
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Staircase {
    first: i64,
    steps: Arc<[Step]>,
    /// The least code and the greatest.
    ends: [i64; 2],
}

impl Staircase {
    /// The most steps, which gives 16-bit codes.
    pub const MAX_STEPS: usize = 1 << 16;

    /// The code `first` below the first step. Steps that do not change the code are left out.
    pub fn new(first: i64, steps: impl IntoIterator<Item = Step>) -> Result<Self> {
        let mut kept: Vec<Step> = Vec::new();
        for step in steps {
            ensure!(kept.last().is_none_or(|last| last.from < step.from), "a staircase's steps are out of order");
            if step.code != kept.last().map_or(first, |last| last.code) {
                kept.push(step);
                Self::check_length(kept.len())?;
            }
        }
        Ok(Self::of_steps(first, kept.into()))
    }

    /// `steps` are in order, and each changes the code.
    fn of_steps(first: i64, steps: Arc<[Step]>) -> Self {
        let ends = steps.iter().fold([first; 2], |[least, most], step| [least.min(step.code), most.max(step.code)]);
        Self { first, steps, ends }
    }

    /// The function that gives `code` for every value.
    pub fn constant(code: i64) -> Self {
        Self::of_steps(code, Arc::new([]))
    }

    /// The function `code_of` on `values`, where it never falls or never rises. It is called some times for each step.
    pub fn monotonic(values: Range, code_of: impl Fn(i64) -> i64) -> Result<Self> {
        Self::piecewise(values, &[], code_of)
    }

    /// The function `code_of` on `values`, where it changes direction only at `turns`, which are in rising order.
    pub fn piecewise(values: Range, turns: &[i64], code_of: impl Fn(i64) -> i64) -> Result<Self> {
        let sample = |value: i64| Step { from: value, code: code_of(value) };
        let mut reached = sample(values.lo as i64);
        let first = reached.code;
        let inner_turns = turns.iter().copied().filter(|&turn| values.contains(turn.into()));
        // The ends of the stretches that are still to be searched, with the nearest on top.
        let mut ends: Vec<Step> = inner_turns.chain([values.hi as i64]).rev().map(sample).collect();
        let mut steps: Vec<Step> = Vec::new();
        while let Some(&end) = ends.last() {
            let changes = end.code != reached.code;
            if changes && end.from.abs_diff(reached.from) > 1 {
                ends.push(sample(next_probe(&steps, [reached.from, end.from])));
                continue;
            }
            if changes {
                steps.push(end);
                Self::check_length(steps.len())?;
            }
            reached = end;
            ends.pop();
        }
        Self::new(first, steps)
    }

    /// Any function `code_of` on `values`. It is called for every value.
    pub fn tabulated(values: Range, code_of: impl Fn(i64) -> i64) -> Result<Self> {
        let every_value = values.lo as i64..=values.hi as i64;
        Self::new(code_of(values.lo as i64), every_value.map(|value| Step { from: value, code: code_of(value) }))
    }

    fn check_length(steps: usize) -> Result<()> {
        let most = Self::MAX_STEPS;
        ensure!(steps <= most, "its code changes more than {most} times, which is the limit: use 16 bits or fewer");
        Ok(())
    }

    /// The code below the first step.
    pub fn first(&self) -> i64 {
        self.first
    }

    /// In rising order of their values.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The code for `value`.
    pub fn code(&self, value: i64) -> i64 {
        let passed = self.steps.partition_point(|step| step.from <= value);
        self.steps[..passed].last().map_or(self.first, |step| step.code)
    }

    /// The same function on `values`, without the steps that lie outside them.
    pub fn within(&self, values: Range) -> Self {
        let start = self.steps.partition_point(|step| i128::from(step.from) <= values.lo);
        let end = self.steps.partition_point(|step| i128::from(step.from) <= values.hi);
        if end - start == self.steps.len() {
            return self.clone();
        }
        Self::of_steps(self.code(values.lo as i64), self.steps[start..end].into())
    }

    /// The least and the greatest code.
    pub fn codes(&self) -> Range {
        Range::new(self.ends[0].into(), self.ends[1].into())
    }

    /// This function, with `next` applied to its codes.
    pub fn then(&self, next: impl Fn(i64) -> i64) -> Result<Self> {
        Self::new(next(self.first), self.steps.iter().map(|step| Step { from: step.from, code: next(step.code) }))
    }

    /// The function of a value to which `addend` is added first.
    pub fn after_adding(&self, addend: i64) -> Self {
        let steps = self.steps.iter().map(|step| Step { from: step.from - addend, code: step.code });
        Self { steps: steps.collect(), ..*self }
    }

    /// The function of a value that is first multiplied by a positive `factor`.
    pub fn after_multiplying(&self, factor: i64) -> Result<Self> {
        let least_reaching = |step: &Step| -(-step.from).div_euclid(factor);
        let steps =
            self.steps.chunk_by(|one, next| least_reaching(one) == least_reaching(next)).filter_map(<[Step]>::last);
        Self::new(self.first, steps.map(|step| Step { from: least_reaching(step), code: step.code }))
    }

    /// The function that is each of `staircases` on its own range of `values`, if one is.
    pub fn common(staircases: &[Self], values: &[Range]) -> Option<Self> {
        let mut codes = BTreeMap::new();
        let mut distinct: Vec<(&Self, Range)> = staircases.iter().zip(values.iter().copied()).collect();
        distinct.dedup();
        // Mostly the first two differ, which is far quicker to find.
        if let [(one, values), (other, _), ..] = distinct[..]
            && other.steps.iter().any(|step| values.contains(step.from.into()) && one.code(step.from) != step.code)
        {
            return None;
        }
        for (staircase, values) in &distinct {
            let start = Step { from: values.lo as i64, code: staircase.first };
            for step in staircase.steps.iter().chain([&start]) {
                if *codes.entry(step.from).or_insert(step.code) != step.code || codes.len() > Self::MAX_STEPS {
                    return None;
                }
            }
        }
        let first = *codes.values().next()?;
        let common = Self::new(first, codes.into_iter().map(|(from, code)| Step { from, code })).ok()?;
        distinct.into_iter().all(|(staircase, values)| common.within(values) == *staircase).then_some(common)
    }

    /// Whether the code never falls as the value rises.
    pub fn never_falls(&self) -> bool {
        self.all_codes().is_sorted()
    }

    /// Whether the code never rises as the value rises.
    pub fn never_rises(&self) -> bool {
        self.all_codes().is_sorted_by(|earlier, later| earlier >= later)
    }

    pub fn is_monotonic(&self) -> bool {
        self.never_falls() || self.never_rises()
    }

    /// The most steps that one of `staircases` has.
    pub fn most_steps(staircases: &[Self]) -> usize {
        staircases.iter().map(|staircase| staircase.steps.len()).max().unwrap_or(0)
    }

    fn all_codes(&self) -> impl Iterator<Item = i64> {
        std::iter::once(self.first).chain(self.steps.iter().map(|step| step.code))
    }
}

/// The value at which to look for the step that lies between two values. Most functions step evenly, so that is
/// first where the last two of `steps` point, and only then the middle.
fn next_probe(steps: &[Step], [before, behind]: [i64; 2]) -> i64 {
    const MOST_MISS: u64 = 2;
    let near_expected = steps.last_chunk().and_then(|[earlier, last]| {
        let expected = last.from.checked_add_unsigned(last.from.abs_diff(earlier.from))?;
        Some(expected.clamp(before + 1, behind - 1)).filter(|probe| probe.abs_diff(expected) <= MOST_MISS)
    });
    near_expected.unwrap_or(before.midpoint(behind))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_finds_every_step_of_a_function_that_turns() {
        let values = Range::new(-300, 500);
        let valley = |value: i64| ((value - 17).abs() / 7).min(40) - 3;
        let searched = Staircase::piecewise(values, &[-900, 17], valley).unwrap();
        assert!((-300..=500).all(|value| searched.code(value) == valley(value)));
        assert_eq!(searched, Staircase::tabulated(values, valley).unwrap());
        assert_eq!(searched.codes(), Range::new(-3, 37));
        assert_eq!(searched.within(Range::new(17, 31)).codes(), Range::new(-3, -1));
    }

    #[test]
    fn a_function_can_be_taken_after_a_sum_or_a_product() {
        let steep = |value: i64| (value.div_euclid(3)).clamp(-20, 20);
        let staircase = Staircase::monotonic(Range::signed(12), steep).unwrap();
        let multiplied = staircase.after_multiplying(7).unwrap();
        assert!((-99..99).all(|value| multiplied.code(value) == steep(7 * value)));
        assert!((-99..99).all(|value| staircase.after_adding(-11).code(value) == steep(value - 11)));
    }

    #[test]
    fn parts_of_one_function_have_it_in_common() {
        let values = [Range::new(-40, 3), Range::new(-5, 12), Range::new(30, 50)];
        let mut parts = values.map(|values| Staircase::monotonic(values, |value| value >> 2).unwrap());
        let common = Staircase::common(&parts, &values).unwrap();
        assert!((-40..=12).chain(30..=50).all(|value| common.code(value) == value >> 2));
        parts[1] = Staircase::monotonic(values[1], |value| (value + 1) >> 2).unwrap();
        assert_eq!(Staircase::common(&parts, &values), None);
    }

    #[test]
    fn a_function_with_too_many_codes_is_refused() {
        assert!(Staircase::monotonic(Range::signed(40), |value| value).is_err());
    }
}
