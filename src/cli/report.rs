//! `dsppack report`.

use super::Outcome;
use crate::board::device;
use crate::handoff::{Folder, Manifest};
use crate::report::{spinner, table};
use crate::run::vivado_report::{Reports, Slack};
use crate::run::{Tool, synth};
use anyhow::Result;
use serde_json::json;
use std::path::{Path, PathBuf};

/// Read Vivado's reports, and set them beside our estimates
///
/// It reads the newest utilisation and timing reports in the folder or below it. Missed timing exits with status 1.
#[derive(clap::Args, Debug)]
#[command(after_help = "Example: dsppack report export/demo")]
pub(super) struct Args {
    /// An export folder in which Vivado has run, or any folder with its reports
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Leave out the LUTs and flip-flops that yosys estimates, which takes a while for a large layer
    #[arg(long)]
    no_yosys: bool,
}

/// DSPs, LUTs, flip-flops and block RAMs, as far as they are known, and how.
type Estimate = ([Option<f64>; 4], String);

/// `design` is the top that Vivado built.
fn estimate(root: &Path, design: Option<&str>, yosys: bool) -> Result<Estimate> {
    if !root.join(Manifest::FILE).exists() {
        return Ok(([None; 4], "There are no estimates, since this folder is no export.".into()));
    }
    let manifest = Manifest::read(root)?;
    if !yosys || !Tool::YOSYS.is_installed() {
        let brams = device::block_rams(manifest.hardware(root)?.circuit());
        return Ok((
            [Some(manifest.dsps as f64), None, None, Some(brams)],
            format!("Estimated for {} alone, without yosys.", manifest.top),
        ));
    }
    let board = manifest.board.as_ref().filter(|_| design != Some(&manifest.top));
    let (top, paths) = manifest.sources(board);
    let _waiting = spinner("yosys");
    let area = synth::of_export(&Folder::read(root, &paths)?, &paths, top)?;
    let figures = [area.dsps as f64, area.luts as f64, area.ffs as f64, area.brams];
    Ok((figures.map(Some), format!("Estimated by yosys for {top}, which leaves out any IP core.")))
}

pub(super) fn run(args: &Args) -> Result<Outcome> {
    let Reports { utilization, timing, design } = Reports::find(&args.folder)?;
    let (estimates, method) = estimate(&args.folder, design.as_deref(), !args.no_yosys)?;
    let used = utilization.as_ref().map(|(_, used)| [used.dsps, used.luts, used.ffs, used.brams]);
    let shown = |figure: Option<f64>| figure.map_or("-".into(), |figure| figure.to_string());
    let names = ["DSPs", "LUTs", "flip-flops", "block RAMs"];
    let rows = (0..4).map(|k| vec![names[k].into(), shown(used.map(|used| used[k])), shown(estimates[k])]);
    let mut lines = vec![table(&["", "Vivado", "estimate"], rows), String::new(), method];
    let met = timing.as_ref().map(|(_, slack)| slack.is_met());
    lines.push(match &timing {
        Some((_, slack @ Slack { setup, hold, pulse_width })) => {
            let verdict = if slack.is_met() { "is met" } else { "is NOT met" };
            format!(
                "Timing {verdict}. The worst slack in ns: setup {}, hold {}, pulse width {}.",
                shown(*setup),
                shown(*hold),
                shown(*pulse_width)
            )
        }
        None => "There is no timing report.".into(),
    });
    let paths = utilization.iter().map(|report| &report.0).chain(timing.iter().map(|report| &report.0));
    let paths: Vec<String> = paths.map(|path| path.display().to_string()).collect();
    lines.push(format!("Read {}.", paths.join(" and ")));
    let [dsps, luts, ffs, brams] = estimates;
    let json = json!({
        "vivado": utilization.map(|report| report.1), "slack": timing.map(|report| report.1), "timing_met": met,
        "estimate": { "dsps": dsps, "luts": luts, "ffs": ffs, "brams": brams }, "reports": paths,
    });
    Ok(Outcome::new(lines.join("\n"), json).passing(met != Some(false)))
}
