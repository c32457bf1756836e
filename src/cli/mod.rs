//! The command line: arguments in, exit status out. It is no part of the library's interface.

mod analyze;
mod design;
mod export;
mod inspect;
mod paper;
mod plan;
mod presets;
mod report;
mod run;
mod simulate;
mod source;
mod sweep;
mod synth;
mod verify;
mod weights;

use crate::failure::CheckFailed;
use anyhow::Result;
use clap::Parser;
use serde_json::{Value, json};
use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

/// Low-precision arithmetic packed into DSP48E2 slices: plan it, simulate it, and hand it to Vivado.
#[derive(Parser)]
#[command(name = "dsppack", version, after_help = "Exit status: 0 done, 1 a check failed, 2 input refused.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON object, and nothing else, on standard output
    #[arg(long, global = true)]
    json: bool,
}

#[derive(clap::Subcommand)]
enum Command {
    Export(export::Args),
    Simulate(simulate::Args),
    Plan(plan::Args),
    Analyze(analyze::Args),
    Synth(synth::Args),
    Verify(verify::Args),
    Paper(paper::Args),
    Sweep(sweep::Args),
    Inspect(inspect::Args),
    Presets(presets::Args),
    Weights(weights::Args),
    Run(run::Args),
    Report(report::Args),
}

/// What a command has to say, for people and as a JSON object.
struct Outcome {
    text: String,
    json: Value,
    passed: bool,
}

impl Outcome {
    fn new(text: impl Into<String>, json: Value) -> Self {
        Self { text: text.into(), json, passed: true }
    }

    /// Exits with status 1 unless `passed`.
    fn passing(self, passed: bool) -> Self {
        Self { passed, ..self }
    }
}

impl Command {
    fn run(self) -> Result<Outcome> {
        match self {
            Self::Export(args) => export::run(&args),
            Self::Simulate(args) => simulate::run(&args),
            Self::Plan(args) => plan::run(&args),
            Self::Analyze(args) => analyze::run(&args),
            Self::Synth(args) => synth::run(&args),
            Self::Verify(args) => verify::run(&args),
            Self::Paper(args) => paper::run(&args),
            Self::Sweep(args) => sweep::run(&args),
            Self::Inspect(args) => inspect::run(&args),
            Self::Presets(args) => presets::run(&args),
            Self::Weights(args) => weights::run(&args),
            Self::Run(args) => run::run(&args),
            Self::Report(args) => report::run(&args),
        }
    }
}

/// A reader that has gone, as `head` does, is no error.
fn say(text: impl std::fmt::Display) {
    let _ = writeln!(std::io::stdout(), "{text}");
}

/// Runs `dsppack` with these arguments, the program's name first.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let arguments: Vec<OsString> = arguments.into_iter().collect();
    let cli = match Cli::try_parse_from(&arguments) {
        Ok(cli) => cli,
        Err(error) => {
            if error.use_stderr() && arguments.iter().any(|argument| argument == "--json") {
                say(json!({ "error": error.to_string().trim() }));
            }
            error.exit()
        }
    };
    match cli.command.run() {
        Ok(Outcome { text, json, passed }) => {
            say(if cli.json { format!("{json:#}") } else { text.trim_end().into() });
            ExitCode::from(u8::from(!passed))
        }
        Err(error) => {
            eprintln!("error: {error:#}");
            if cli.json {
                say(json!({ "error": format!("{error:#}") }));
            }
            ExitCode::from(if error.is::<CheckFailed>() { 1 } else { 2 })
        }
    }
}
