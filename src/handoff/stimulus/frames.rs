//! Frames for a layer or a network.

use crate::model::StreamFormat;
use fastrand::Rng;

/// What a frame holds.
#[derive(Clone, Copy)]
enum Pattern {
    /// Random values, with the third eighth of the frame at the greatest and the sixth at the least.
    Mixed,
    Greatest,
    /// Each value is the least or the greatest, at random.
    Extremes,
    Least,
}

const PATTERNS: [Pattern; 4] = [Pattern::Mixed, Pattern::Greatest, Pattern::Extremes, Pattern::Least];

/// Draws frames of each pattern in turn.
pub(crate) struct FrameSource {
    values: usize,
    least: i64,
    greatest: i64,
    drawn: usize,
    rng: Rng,
}

impl FrameSource {
    pub fn new(format: &StreamFormat, seed: u64) -> Self {
        let range = format.ty.range();
        let rng = Rng::with_seed(seed);
        Self { values: format.values(), least: range.lo as i64, greatest: range.hi as i64, drawn: 0, rng }
    }

    pub fn next_frame(&mut self) -> impl Iterator<Item = i64> {
        let Self { values, least, greatest, .. } = *self;
        let pattern = PATTERNS[self.drawn % PATTERNS.len()];
        self.drawn += 1;
        (0..values).map(move |position| match (pattern, position * 8 / values) {
            (Pattern::Greatest, _) | (Pattern::Mixed, 2) => greatest,
            (Pattern::Least, _) | (Pattern::Mixed, 5) => least,
            (Pattern::Mixed, _) => self.rng.i64(least..=greatest),
            (Pattern::Extremes, _) => [least, greatest][self.rng.usize(..2)],
        })
    }
}

/// The first `count` frames of a [`FrameSource`].
pub(crate) fn frames(format: &StreamFormat, count: usize, seed: u64) -> Vec<Vec<i64>> {
    let mut source = FrameSource::new(format, seed);
    (0..count).map(|_| source.next_frame().collect()).collect()
}
