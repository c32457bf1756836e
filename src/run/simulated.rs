//! An exported board top, running in Verilator behind a pseudo-terminal.

use super::host::Pace;
use super::outside::verilate;
use crate::board::Mmcm;
use crate::handoff::{Board, Folder, Manifest};
use anyhow::{Context, Result, ensure};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

/// The UART is as fast as it can be, since every cycle of it costs a cycle of the whole design.
const CYCLES_PER_BIT: f64 = 6.0;

/// The simulation ends when this is dropped.
pub(crate) struct SimulatedBoard {
    child: Child,
    /// The pseudo-terminal.
    pub port: String,
    pub pace: Pace,
    _scratch: tempfile::TempDir,
}

impl SimulatedBoard {
    pub fn start(root: &Path, manifest: &Manifest, board: &Board, slack: Duration) -> Result<Self> {
        ensure!(cfg!(unix), "--simulate needs pseudo-terminals: use Linux, macOS or WSL");
        let (scratch, (top, rtl)) = (tempfile::tempdir()?, manifest.sources(Some(board)));
        let paths = [&rtl[..], &manifest.sim].concat();
        Folder::read(root, &paths)?.write_into(scratch.path())?;
        let baud = (board.clock_mhz * 1e6 / CYCLES_PER_BIT).ceil();
        verilate(scratch.path(), top, include_str!("board.cpp"), &paths, &[format!("-GBAUD={baud}")])?;
        // The MMCM's model is never faster than the board's clock.
        let edges_per_bit = CYCLES_PER_BIT * 2.0 * (Mmcm::BOARD_MHZ / board.clock_mhz).max(1.0);
        let mut command = Command::new(scratch.path().join("obj_dir/Vbench"));
        let mut child = command.arg(edges_per_bit.to_string()).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let port = child.stdout.take().and_then(|out| BufReader::new(out).lines().next()?.ok());
        let pace = Pace {
            slack,
            // A tenth of what Verilator does on a slow machine.
            cycles_per_second: 2e5 / (manifest.dsps + 20) as f64,
            cycles_per_bit: CYCLES_PER_BIT,
            cycles_per_frame: manifest.cycles_per_frame.unwrap_or(0),
        };
        Ok(Self { child, port: port.context("the simulation opened no pseudo-terminal")?, pace, _scratch: scratch })
    }
}

impl Drop for SimulatedBoard {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
