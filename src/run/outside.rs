//! Runs exported Verilog in Verilator or Icarus, in a scratch folder.

use super::stream::{Collector, Job, Streamed};
use super::tools::{Tool, complaint};
use crate::failure::CheckFailed;
use crate::handoff::{Folder, Manifest, testbench};
use anyhow::{Context, Result, bail, ensure};
use std::path::Path;
use std::process::{Command, Output};

/// An outside simulator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Simulator {
    /// Compiles the Verilog: slow to start, then fast
    Verilator,
    /// Starts at once, and shows X
    Icarus,
}

impl Simulator {
    pub fn require(self) -> Result<()> {
        match self {
            Self::Verilator => [Tool::VERILATOR, Tool::MAKE, Tool::CXX].into_iter().try_for_each(Tool::require),
            Self::Icarus => Tool::IVERILOG.require(),
        }
    }
}

/// Builds `obj_dir/Vbench` in `folder` from Verilog `sources` and the C++ program `main`.
pub(crate) fn verilate(folder: &Path, top: &str, main: &str, sources: &[String], options: &[String]) -> Result<()> {
    Simulator::Verilator.require()?;
    std::fs::write(folder.join("bench.cpp"), main)?;
    let fixed = "--cc --exe --build -j 0 -O3 --prefix Vbench --x-assign unique --x-initial unique -Wno-fatal -Wno-lint -Wno-style \
                 -MAKEFLAGS OPT_FAST=-O1 -MAKEFLAGS OPT_GLOBAL=-O1 -DDSPPACK_EXTERNAL_CLOCK bench.cpp --top-module";
    let arguments = fixed.split_whitespace().chain([top]).map(String::from).chain(options.iter().cloned());
    compiled("Verilator", Tool::VERILATOR.run(folder, arguments.chain(sources.iter().map(|path| format!("./{path}"))))?)
}

fn compiled(simulator: &str, output: Output) -> Result<()> {
    ensure!(
        output.status.success(),
        CheckFailed(format!("{simulator} cannot build the Verilog: {}", complaint(&output)))
    );
    Ok(())
}

/// A design and its testbench, compiled.
pub(crate) struct Bench {
    scratch: tempfile::TempDir,
    simulator: Simulator,
    manifest: Manifest,
}

impl Bench {
    /// `sources` holds the manifest's `rtl` and `sim`.
    pub fn new(manifest: &Manifest, sources: &Folder, simulator: Simulator) -> Result<Self> {
        let (scratch, top) = (tempfile::tempdir()?, testbench::name(manifest));
        let mut folder = sources.clone();
        let paths = [&[folder.add("tb/bench.v", testbench::text(manifest))], &manifest.rtl[..], &manifest.sim].concat();
        folder.write_into(scratch.path())?;
        match simulator {
            Simulator::Verilator => verilate(scratch.path(), &top, include_str!("bench.cpp"), &paths, &[])?,
            Simulator::Icarus => {
                let arguments = ["-g2001", "-o", "bench.vvp", "-s", &top].map(String::from).into_iter();
                compiled(
                    "Icarus",
                    Tool::IVERILOG
                        .run(scratch.path(), arguments.chain(paths.iter().map(|path| format!("./{path}"))))?,
                )?;
            }
        }
        Ok(Self { scratch, simulator, manifest: manifest.clone() })
    }

    pub fn put(&self, path: &str, text: String) -> Result<()> {
        Ok(std::fs::write(self.scratch.path().join(path), text)?)
    }

    /// Runs the testbench. Returns what follows `FAIL: `, if it failed.
    pub fn run(&self, arguments: &[String]) -> Result<Option<String>> {
        let folder = self.scratch.path();
        let output = match self.simulator {
            Simulator::Verilator => {
                Command::new(folder.join("obj_dir/Vbench")).args(arguments).current_dir(folder).output()?
            }
            Simulator::Icarus => {
                Tool::VVP.run(folder, ["-n", "bench.vvp"].into_iter().chain(arguments.iter().map(String::as_str)))?
            }
        };
        let text = String::from_utf8_lossy(&output.stdout);
        Ok(match text.lines().find_map(|line| line.strip_prefix("FAIL: ")) {
            Some(why) => Some(why.into()),
            None if text.lines().any(|line| line.starts_with("PASS: ")) => None,
            None => Some(format!("the simulation ended early: {}", complaint(&output))),
        })
    }

    /// Streams frames through a layer.
    pub fn stream(&self, job: Job) -> Result<Streamed> {
        let (Some(input), Some(output)) = (&self.manifest.input, &self.manifest.output) else {
            bail!("the export is no layer")
        };
        self.put(testbench::INPUT, testbench::beats(input, job.frames))?;
        if let Some(load) = job.load {
            self.put(testbench::WEIGHTS, testbench::beats(&load.format, std::slice::from_ref(&load.values)))?;
        }
        let of_256 = |share: f64| (share * 256.0) as usize;
        let (traffic, beats) = (job.traffic, output.beats() * job.frames.len());
        let settings = [
            ("idle", of_256(traffic.idle)),
            ("stall", of_256(traffic.stall)),
            ("seed", traffic.seed as u16 as usize),
            ("record", beats),
        ];
        let loads = format!("+load={}", u8::from(job.load.is_some()));
        if let Some(why) =
            self.run(&[&settings.map(|(name, value)| format!("+{name}={value}"))[..], &[loads]].concat())?
        {
            bail!(CheckFailed(why));
        }
        let mut collector = Collector::new(output);
        for line in std::fs::read_to_string(self.scratch.path().join(testbench::RECORDED))?.lines() {
            let (cycle, last, beat) = recorded(line).with_context(|| format!("the testbench recorded {line:?}"))?;
            // The testbench decides in one cycle what it drives in the next, so it starts a cycle late.
            collector.take(cycle.saturating_sub(1), last, &beat)?;
        }
        Ok(collector.streamed)
    }
}

fn recorded(line: &str) -> Option<(u64, bool, Vec<u8>)> {
    let [cycle, last, data] = line.split(' ').collect::<Vec<_>>()[..] else { return None };
    let bytes = data.as_bytes().rchunks(2).map(|pair| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok());
    Some((cycle.parse().ok()?, last == "1", bytes.collect::<Option<_>>()?))
}
