//! What a rescale must compute: a function from a wide value to a code, for each channel.
//!
//! The graph holds each such function as a [`Staircase`], which lists the thresholds at which the code changes.

use super::pipeline::Deal;
use crate::model::Range;
use crate::model::network::{Family, Staircase};
use std::collections::BTreeSet;
use std::sync::Arc;

/// The most codes that are looked up by their ranks.
const MAX_RANKS: usize = 256;

/// A quantisation bin: the values for which a channel gives one code.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bin {
    pub first: i64,
    pub last: i64,
    pub code: i64,
}

/// The staircase of each channel, or one for all.
#[derive(Clone, Debug)]
pub(super) struct Requantisation {
    pub staircases: Arc<[Staircase]>,
    /// The values that each staircase gets.
    pub ranges: Vec<Range>,
    /// The values that any gets.
    pub values: Range,
    /// The codes that any gives.
    pub codes: Range,
    /// What a load may bring in the place of the staircases, if one can.
    pub family: Option<Family>,
}

/// A requantisation as two: from a value to a rank, and from that rank to a code.
pub(super) struct Ranked {
    pub ranks: Requantisation,
    pub codes: Vec<i64>,
}

impl Requantisation {
    pub fn new(staircases: &[Staircase], ranges: &[Range]) -> Self {
        let values = ranges.iter().copied().fold(ranges[0], Range::union);
        let codes = staircases.iter().map(Staircase::codes).fold(staircases[0].codes(), Range::union);
        let family = None;
        match Staircase::common(staircases, ranges) {
            Some(common) => Self { staircases: [common].into(), ranges: vec![values], values, codes, family },
            None => Self { staircases: staircases.into(), ranges: ranges.to_vec(), values, codes, family },
        }
    }

    /// One that a load replaces with any other of its family. Where that is shared, all of `staircases` are the same.
    pub fn loaded(staircases: &[Staircase], values: Range, family: Family) -> Self {
        let staircases = if family.is_shared { &staircases[..1] } else { staircases };
        let ranges = vec![values; staircases.len()];
        Self { staircases: staircases.into(), ranges, values, codes: family.codes, family: Some(family) }
    }

    /// The same function on the values of the narrowest type that holds both sides of every step, if that type is
    /// narrower than the values'. A value outside it has the code of the nearest one inside.
    pub fn narrowed(&self) -> Option<Self> {
        let ends = self.staircases.iter().flat_map(|staircase| [staircase.steps().first(), staircase.steps().last()]);
        let stepped = Range::of(ends.flatten().flat_map(|step| [step.from - 1, step.from]))?;
        let window = if stepped.is_signed() { Range::signed(stepped.bits()) } else { Range::unsigned(stepped.bits()) };
        let inside =
            |range: Range| Range::new(range.lo.clamp(window.lo, window.hi), range.hi.clamp(window.lo, window.hi));
        let ranges = self.ranges.iter().map(|&range| inside(range)).collect();
        let values = inside(self.values);
        (values.bits() < self.values.bits()).then(|| Self { ranges, values, ..self.clone() })
    }

    /// The codes in rising order, and the function that gives a code's place among them, if the codes have many gaps.
    pub fn ranked(&self) -> Option<Ranked> {
        let is_sparse = |count: usize| count <= MAX_RANKS && (count as u128) < self.codes.span() * 3 / 4;
        if !is_sparse(self.most_steps()) {
            return None;
        }
        let bins = (0..self.staircases.len()).flat_map(|channel| self.bins(channel));
        let codes = Vec::from_iter(bins.map(|bin| bin.code).collect::<BTreeSet<_>>());
        if !is_sparse(codes.len()) {
            return None;
        }
        let rank_of = |code: i64| codes.partition_point(|&lower| lower < code) as i64;
        let staircases = self.staircases.iter().map(|staircase| staircase.then(rank_of).ok()).collect::<Option<_>>()?;
        let ranks = Range::new(0, codes.len() as i128 - 1);
        Some(Ranked { ranks: Self { staircases, codes: ranks, ..self.clone() }, codes })
    }

    pub fn deal(&self, fields: usize) -> Deal {
        Deal { channels: self.staircases.len(), fields }
    }

    /// The most steps that a channel has, or may get by a load.
    pub fn most_steps(&self) -> usize {
        match self.family {
            Some(family) => family.most_steps(self.values).min(Staircase::MAX_STEPS as u128) as usize,
            None => Staircase::most_steps(&self.staircases),
        }
    }

    /// The values of a threshold. One past the greatest value is never reached.
    pub fn thresholds(&self) -> Range {
        self.values + Range::new(0, 1)
    }

    /// Whether `code(channel, value)` is right at both ends of every bin. If it never turns within a bin, that proves
    /// it for every value.
    pub fn is_given_by(&self, code: impl Fn(usize, i64) -> Option<i128>) -> bool {
        let agrees = |channel: usize, bin: &Bin| {
            [bin.first, bin.last].into_iter().all(|end| code(channel, end) == Some(bin.code.into()))
        };
        (0..self.staircases.len()).all(|channel| self.bins(channel).iter().all(|bin| agrees(channel, bin)))
    }

    /// In rising order of their values.
    pub fn bins(&self, channel: usize) -> Vec<Bin> {
        let staircase = &self.staircases[channel];
        let last = self.ranges[channel].hi as i64;
        let mut bin = Bin { first: self.ranges[channel].lo as i64, last, code: staircase.first() };
        let mut bins = Vec::with_capacity(staircase.steps().len() + 1);
        for step in staircase.steps() {
            bins.push(Bin { last: step.from - 1, ..bin });
            bin = Bin { first: step.from, last, code: step.code };
        }
        bins.push(bin);
        bins
    }
}
