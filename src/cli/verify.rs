//! `dsppack verify`.

use super::Outcome;
use super::design::DesignOrExport;
use super::values::{SIMULATORS, one_of};
use crate::report::merged;
use crate::run::outside::Simulator;
use crate::run::verify::{Effort, verify};
use anyhow::Result;
use clap::value_parser;
use serde_json::json;

const MAX_INPUTS: u64 = 1 << 40;

/// Run exported Verilog against plain integer arithmetic
///
/// A block gets every input where there are few enough, and otherwise all corners and random inputs. A layer or a
/// network gets frames of extreme and random values, with and without idle input and back-pressure. An approximate
/// design is held to its own equations. A wrong result exits with status 1 and a counterexample; in a network, the
/// first stage that differs is named.
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:\n  dsppack verify int4\n  dsppack verify export/demo --engine icarus")]
pub(super) struct Args {
    #[command(flatten)]
    source: DesignOrExport,
    /// The simulator [default: verilator if it is installed, else icarus]
    #[arg(long, value_parser = one_of(SIMULATORS), ignore_case = true)]
    engine: Option<Simulator>,
    /// Run every input of a block that has at most this many
    #[arg(long, value_name = "N", default_value_t = 1 << 24, value_parser = value_parser!(u64).range(..=MAX_INPUTS))]
    exhaustive: u64,
    /// Otherwise, the random inputs to run after the corners
    #[arg(long, value_name = "N", default_value_t = 200_000, value_parser = value_parser!(u64).range(1..=MAX_INPUTS))]
    random: u64,
    /// Picks the random inputs
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

pub(super) fn run(args: &Args) -> Result<Outcome> {
    let project = args.source.open_folder_first()?;
    let hardware = project.as_exported()?;
    let verilog = project.verilog()?;
    let simulator = args.engine.unwrap_or_else(Simulator::preferred);
    simulator.require()?;
    let effort = Effort { exhaustive: args.exhaustive, random: args.random, seed: args.seed };
    let verdict = verify(hardware, &verilog, simulator, &effort)?;
    let top = &verilog.manifest.top;
    let passed = verdict.failure.is_none();
    let text = match &verdict.failure {
        None => {
            format!("PASS: in {simulator:?}, {top} gives what plain integer arithmetic gives on {}.", verdict.method)
        }
        Some(why) => format!("FAIL: in {simulator:?}, {top} is wrong: {why}"),
    };
    let json = merged(&verdict, json!({ "passed": passed, "top": top, "engine": simulator }));
    Ok(Outcome::new(text, json).passing(passed))
}
