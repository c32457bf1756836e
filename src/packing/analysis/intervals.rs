//! Confidence intervals, from the spread between independent samples.
//!
//! The lanes of one input err together, so the overall figures vary more than independent lanes would make them.
//! Taking every figure in each group first, and its spread over the groups after, accounts for that.

use super::tally::Tally;
use crate::packing::{Confidence, Intervals, LaneStatistics, Statistics};

/// The parts that a sample is drawn in.
pub(super) const GROUPS: u64 = 64;
/// Student's t for 95% and `GROUPS - 1` degrees of freedom.
const T: f64 = 1.9983;

pub(super) fn confidence(whole: &Statistics, groups: &[Tally], inputs: u64) -> Confidence {
    let groups: Vec<Statistics> = groups.iter().map(|group| Statistics::new(group.lanes(), 0.0, "")).collect();
    let of = |pick: &dyn Fn(&Statistics) -> &LaneStatistics| {
        intervals(pick(whole), &groups.iter().map(pick).collect::<Vec<_>>(), inputs)
    };
    let lanes = (0..whole.lanes.len()).map(|lane| of(&|statistics| &statistics.lanes[lane])).collect();
    Confidence { overall: of(&|statistics| &statistics.overall), lanes }
}

fn intervals(whole: &LaneStatistics, groups: &[&LaneStatistics], inputs: u64) -> Intervals {
    // What a sample never showed may still happen 3 times in as many inputs: the rule of three.
    let (unseen, size) = (3.0 / inputs as f64, whole.wce.max(1) as f64);
    let interval = |figure: fn(&LaneStatistics) -> f64, effect: f64, least: f64, most: f64| {
        let squares: f64 = groups.iter().map(|group| (figure(group) - figure(whole)).powi(2)).sum();
        let margin = (T * (squares / (GROUPS * (GROUPS - 1)) as f64).sqrt()).max(unseen * effect);
        [(figure(whole) - margin).max(least), (figure(whole) + margin).min(most)]
    };
    Intervals {
        mae: interval(|lane| lane.mae, size, 0.0, f64::MAX),
        ep: interval(|lane| lane.ep, 100.0, 0.0, 100.0),
        mean_error: interval(|lane| lane.mean_error, size, f64::MIN, f64::MAX),
    }
}
