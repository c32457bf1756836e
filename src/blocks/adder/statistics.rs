//! The error of crossing carries, in closed form.
//!
//! Lanes that carries join are one long adder, so a lane errs as often as the bits below it carry. Its own sum is
//! uniform and independent of that carry. The carry adds 1, unless the sum is all ones, which it turns into 0.

use super::layout::{Carry, Layout, carry_chance};
use crate::model::AdderSpec;
use crate::packing::{LaneStatistics, Statistics};
use serde_json::json;

/// The figures modulo `2^width`, with those of the results as plain numbers under `plain`.
pub(super) fn of(layout: &Layout, accumulate: bool) -> Statistics {
    let figures = |(lane, below): (&super::Lane, u32)| {
        let (chance, errs) = (carry_chance(below), u64::from(below > 0));
        let modular = LaneStatistics { mae: chance, ep: 100.0 * chance, wce: errs, mean_error: chance };
        let mae = 4.0 * chance * carry_chance(lane.width);
        (modular.clone(), LaneStatistics { mae, wce: errs * ((1 << lane.width) - 1), mean_error: 0.0, ..modular })
    };
    let (modular, plain) = layout.lanes.iter().zip(layout.bits_below()).map(figures).unzip();
    let density = f64::from(layout.lanes.iter().map(|lane| lane.width).sum::<u32>()) / f64::from(AdderSpec::BITS);
    let mut statistics = Statistics::new(modular, density, "exact, from the carry probabilities, modulo 2^width");
    if statistics.overall.wce > 0 {
        statistics.worst_input = worst_input(layout, if accumulate { 's' } else { 'y' });
        if accumulate {
            statistics.method += "; the error of one addition, which adds up until `clear`";
        }
    }
    let Statistics { overall, lanes, .. } = Statistics::new(plain, density, "");
    let mut plain = json!(overall);
    plain["lanes"] = json!(lanes);
    statistics.extra.insert("plain".into(), plain);
    statistics
}

/// All ones in every lane, and a 1 added where a chain of crossing carries starts: every lane above it wraps.
fn worst_input(layout: &Layout, addend: char) -> Vec<(String, i64)> {
    let lanes = || layout.lanes.iter().zip(layout.bits_below()).enumerate();
    let ones = lanes().map(|(k, (lane, _))| (format!("x{k}"), (1 << lane.width) - 1));
    let starts =
        lanes().map(|(k, (lane, below))| (format!("{addend}{k}"), (below == 0 && lane.carry == Carry::Crosses).into()));
    ones.chain(starts).collect()
}
