//! An exported board top, running in Verilator behind a pseudo-terminal.

use super::host::Pace;
use super::outside::verilate;
use crate::board::Mmcm;
use crate::handoff::{BoardEntry, Sources, Stored};
use anyhow::{Context, Result, ensure};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

/// The UART is as fast as it can be, since every cycle of it costs a cycle of the whole design.
const CYCLES_PER_BIT: f64 = 6.0;
/// A tenth of the DSPs' cycles that Verilator does in a second on a slow machine.
const DSP_CYCLES_PER_SECOND: f64 = 2e5;
/// What the top, and each stage of a network, cost Verilator beside their DSPs, in DSPs.
const FABRIC_DSPS: usize = 20;

/// The simulation ends when this is dropped.
pub(crate) struct SimulatedBoard {
    child: Child,
    /// The pseudo-terminal.
    pub port: String,
    pub pace: Pace,
    _scratch: tempfile::TempDir,
}

impl SimulatedBoard {
    pub fn start(stored: &Stored, board: &BoardEntry, slack: Duration) -> Result<Self> {
        ensure!(cfg!(unix), "--simulate needs pseudo-terminals: use Linux, macOS or WSL");
        let manifest = &stored.manifest;
        let scratch = tempfile::tempdir()?;
        stored.sources()?.write_into(scratch.path())?;
        let Sources { top, paths } = manifest.sources(Some(board));
        let verilog = [&paths[..], &manifest.sim].concat();
        let baud = (board.clock_mhz * 1e6 / CYCLES_PER_BIT).ceil();
        verilate(scratch.path(), top, include_str!("board.cpp"), &verilog, &[format!("-GBAUD={baud}")])?;

        // The MMCM's model is never faster than the board's clock.
        let edges_per_cycle = 2.0 * (Mmcm::BOARD_MHZ / board.clock_mhz).max(1.0);
        let mut child = Command::new(scratch.path().join("obj_dir/Vbench"))
            .arg((CYCLES_PER_BIT * edges_per_cycle).to_string())
            .current_dir(scratch.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let first_line = child.stdout.take().and_then(|out| BufReader::new(out).lines().next());
        let port = first_line.context("the simulation opened no pseudo-terminal")??;

        let stages = manifest.stages.as_ref().map_or(0, Vec::len);
        let dsps = manifest.dsps + FABRIC_DSPS * (1 + stages);
        let pace = Pace::new(manifest, slack, DSP_CYCLES_PER_SECOND / dsps as f64, CYCLES_PER_BIT);
        Ok(Self { child, port, pace, _scratch: scratch })
    }
}

impl Drop for SimulatedBoard {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
