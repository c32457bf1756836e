//! The error of crossing carries, in closed form.
//!
//! Lanes that carries join are one long adder, so a lane errs as often as the bits below it carry. Its own sum is
//! uniform and independent of that carry. The carry adds 1, unless the sum is all ones, which it turns into 0.

use super::layout::{Carry, Lane, Layout, carry_chance};
use crate::packing::{LaneStatistics, Statistics};
use crate::target::dsp::P_BITS;
use serde_json::json;

/// The figures modulo `2^width`, with those of the results as plain numbers under `plain`.
pub(super) fn of(layout: &Layout, accumulate: bool) -> Statistics {
    let density = f64::from(layout.lanes.iter().map(|lane| lane.width).sum::<u32>()) / f64::from(P_BITS);
    let method = "exact, from the carry probabilities, modulo 2^width";
    let mut statistics = Statistics::new(layout.lanes.iter().map(modular).collect(), density, method);
    if statistics.overall.wce > 0 {
        statistics.worst_input = worst_input(layout, if accumulate { 's' } else { 'y' });
        if accumulate {
            statistics.method += "; the error of one addition, which adds up until `clear`";
        }
    }
    let as_plain_numbers = Statistics::new(layout.lanes.iter().map(plain).collect(), density, "");
    let mut plain = json!(as_plain_numbers.overall);
    plain["lanes"] = json!(as_plain_numbers.lanes);
    statistics.extra.insert("plain".into(), plain);
    statistics
}

/// A lane's error modulo `2^width`, which is 1 wherever a carry enters.
fn modular(lane: &Lane) -> LaneStatistics {
    let chance = carry_chance(lane.chained_bits);
    LaneStatistics { mae: chance, ep: 100.0 * chance, wce: (lane.chained_bits > 0).into(), mean_error: chance }
}

/// A lane's error as a plain number. The one sum that wraps loses as much as all the others gain.
fn plain(lane: &Lane) -> LaneStatistics {
    let modular = modular(lane);
    let does_not_wrap = 2.0 * carry_chance(lane.width);
    let wce = modular.wce * ((1 << lane.width) - 1);
    LaneStatistics { mae: 2.0 * modular.mae * does_not_wrap, wce, mean_error: 0.0, ..modular }
}

/// All ones in every lane, and a 1 added where a chain of crossing carries starts: every lane above it wraps.
fn worst_input(layout: &Layout, addend: char) -> Vec<(String, i64)> {
    let starts_chain = |lane: &Lane| lane.chained_bits == 0 && lane.carry == Carry::Crosses;
    let lanes = || layout.lanes.iter().enumerate();
    let all_ones = lanes().map(|(k, lane)| (format!("x{k}"), (1 << lane.width) - 1));
    let starts = lanes().map(|(k, lane)| (format!("{addend}{k}"), starts_chain(lane).into()));
    all_ones.chain(starts).collect()
}
