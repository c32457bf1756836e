//! The hand-off of a preset's block, as rust-hdl prints it.

use super::table::{RUST_HDL_PRESETS, hand_off_by_name};
use anyhow::{Context, Result, ensure};
use rust_hdl::prelude::{Constraint, PeriodicTiming, PinConstraint, Timing};
use std::path::Path;

/// Writes the folder of [`hand_off`](crate::hand_off) for the component of one of the [`RUST_HDL_PRESETS`], with a clock
/// of `clock_mhz` in its XDC. Returns the copies made of files that were edited since an earlier hand-off.
pub fn hand_off_preset(name: &str, clock_mhz: f64, folder: impl AsRef<Path>) -> Result<Vec<String>> {
    ensure!((1.0..=1000.0).contains(&clock_mhz), "clock_mhz = {clock_mhz}: a clock is 1 to 1000 MHz");
    let presets = RUST_HDL_PRESETS.join(", ");
    hand_off_by_name(&name.to_ascii_lowercase(), period(clock_mhz), folder.as_ref())
        .with_context(|| format!("{name} is not written in rust-hdl. Only these presets are: {presets}"))?
}

/// The annotation for the port `clk`, in whole picoseconds.
fn period(clock_mhz: f64) -> PinConstraint {
    let period_nanoseconds = (1e6 / clock_mhz).round() / 1e3;
    let clock = PeriodicTiming { net: "clk".into(), period_nanoseconds, duty_cycle: 50.0 };
    PinConstraint { index: 0, constraint: Constraint::Timing(Timing::Periodic(clock)) }
}
