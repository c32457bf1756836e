//! `dsppack synth`.

use super::Outcome;
use super::source::Source;
use crate::report::{spinner, table};
use crate::run::{Tool, synth};
use anyhow::{Context, Result};
use serde_json::json;

/// Count DSPs, LUTs, flip-flops, block RAM and logic depth with yosys
#[derive(clap::Args, Debug)]
#[command(after_help = "Example: dsppack synth int4")]
pub(super) struct Args {
    #[command(flatten)]
    source: Source,
    /// Count the board's top in an export folder, instead of the design alone
    #[arg(long)]
    board_top: bool,
}

pub(super) fn run(args: &Args) -> Result<Outcome> {
    let (hardware, manifest, folder) = args.source.open()?;
    let board = args
        .board_top
        .then(|| manifest.board.as_ref().context("--board-top needs a folder that was exported with --board"));
    let (top, paths) = manifest.sources(board.transpose()?);
    Tool::YOSYS.require()?;
    let area = {
        let _waiting = spinner("yosys");
        synth::of_export(&folder, &paths, top)?
    };
    let mut json = json!(area);
    (json["top"], json["method"]) = (json!(top), json!(format!("yosys: {}", synth::COMMAND)));
    let registered = if area.registered { "all registered" } else { "not all registered" };
    let row = [
        format!("{} ({registered})", area.dsps),
        area.luts.to_string(),
        area.ffs.to_string(),
        area.brams.to_string(),
        area.depth.to_string(),
    ];
    let mut text = table(&["DSPs", "LUTs", "flip-flops", "block RAMs", "logic depth"], [row.to_vec()]) + "\n\n";
    if let Some(layer) = hardware.layer() {
        let rate = layer.operations as f64 / manifest.cycles_per_frame.unwrap_or(layer.cycles) as f64;
        let (luts, ffs, unit) = (area.luts as f64 / rate, area.ffs as f64 / rate, layer.unit());
        text += &format!("At the planned {rate:.1} {unit} a cycle: {luts:.2} LUTs and {ffs:.2} flip-flops for each.\n");
        (json["macs_per_cycle"], json["luts_per_mac"], json["ffs_per_mac"]) = (json!(rate), json!(luts), json!(ffs));
    }
    Ok(Outcome::new(text + &format!("Counted by yosys ({}). Vivado's figures will differ.", synth::COMMAND), json))
}
