//! The straight lines that pass through some bins of a requantisation: the feasible region of a linear program.
//!
//! A line gives the code `(slope * value + offset) >> shift`. In each bin it must reach the bin's code, and stay
//! below the next. Only the corners on the convex hulls of those floors and ceilings can stop it.

use super::requantisation::Bin;
use crate::model::Range;

/// Stands for no bound at all.
const UNBOUNDED: i128 = 1 << 100;

#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    pub value: i128,
    pub level: i128,
}

/// The room between some floors, which a line must reach, and some ceilings, which it must stay below.
#[derive(Clone, Debug, Default)]
struct Passage {
    floors: Vec<Corner>,
    ceilings: Vec<Corner>,
}

/// The room for a line over some bins.
#[derive(Clone, Debug)]
pub(super) struct Corridor {
    /// One for all levels, or one for the even levels and one for the odd, whose offsets may differ.
    passages: Vec<Passage>,
}

impl Corridor {
    /// A line may leave `codes`, since a clamp follows it.
    pub fn new(bins: &[Bin], codes: Range, alternates: bool) -> Self {
        let mut passages = vec![Passage::default(); if alternates { 2 } else { 1 }];
        let passage_of = |level: i128| if alternates { (level & 1) as usize } else { 0 };
        for bin in bins {
            let level = i128::from(bin.code);
            for value in [bin.first, bin.last].map(i128::from) {
                if level > codes.lo {
                    extend_hull(&mut passages[passage_of(level)].floors, Corner { value, level }, 1);
                }
                if level < codes.hi {
                    extend_hull(&mut passages[passage_of(level + 1)].ceilings, Corner { value, level: level + 1 }, -1);
                }
            }
        }
        Self { passages }
    }

    /// Between any floors and ceilings, each in rising order of their values.
    pub fn between(floors: impl Iterator<Item = Corner>, ceilings: impl Iterator<Item = Corner>) -> Self {
        let mut passage = Passage::default();
        floors.for_each(|floor| extend_hull(&mut passage.floors, floor, 1));
        ceilings.for_each(|ceiling| extend_hull(&mut passage.ceilings, ceiling, -1));
        Self { passages: vec![passage] }
    }

    /// The slopes for which some offset fits, unless there are none.
    pub fn slopes(&self, shift: u32) -> Option<Range> {
        let mut slopes = Range::new(-UNBOUNDED, UNBOUNDED);
        for Passage { floors, ceilings } in &self.passages {
            for floor in floors {
                for ceiling in ceilings {
                    // The line must gain more than `rise` from the ceiling to the floor.
                    let rise = (floor.level - ceiling.level) << shift;
                    match floor.value - ceiling.value {
                        0 if rise >= 0 => return None,
                        0 => {}
                        run @ 1.. => slopes.lo = slopes.lo.max(rise.div_euclid(run) + 1),
                        run => slopes.hi = slopes.hi.min(-rise.div_euclid(-run) - 1),
                    }
                }
                if slopes.lo > slopes.hi {
                    return None;
                }
            }
        }
        Some(slopes)
    }

    /// The offsets that fit one of the [`slopes`](Self::slopes): at the even levels, and at the odd ones.
    pub fn offsets(&self, shift: u32, slope: i128) -> [Range; 2] {
        let touching = |corner: &Corner| (corner.level << shift) - slope * corner.value;
        let of_passage = |passage: &Passage| Range {
            lo: passage.floors.iter().map(touching).max().unwrap_or(-UNBOUNDED),
            hi: passage.ceilings.iter().map(touching).min().unwrap_or(UNBOUNDED) - 1,
        };
        [0, self.passages.len() - 1].map(|passage| of_passage(&self.passages[passage]))
    }
}

/// Adds a corner at the right end of an upper hull (`side` 1) or of a lower one (`side` -1).
fn extend_hull(hull: &mut Vec<Corner>, next: Corner, side: i128) {
    while let [.., before, last] = hull[..] {
        let to_last = (last.level - before.level) * (next.value - before.value);
        let to_next = (next.level - before.level) * (last.value - before.value);
        if side * (to_last - to_next) > 0 {
            break;
        }
        hull.pop();
    }
    hull.push(next);
}
