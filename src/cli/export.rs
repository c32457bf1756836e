//! `dsppack export`.

use super::Outcome;
use super::design::DesignFlags;
use crate::handoff::{DEFAULT_CLOCK_MHZ, Export};
use anyhow::Result;
use std::path::PathBuf;

/// Write the hand-off folder for Vivado
#[derive(clap::Args, Debug)]
pub(super) struct Args {
    /// A preset's name, a .toml file, or an .onnx file with --layer
    design: PathBuf,
    #[command(flatten)]
    flags: DesignFlags,
    /// The folder to write [default: export/NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub(super) fn run(args: &Args) -> Result<Outcome> {
    let hardware = args.flags.build(&args.design)?;
    let mut export = Export::new(&hardware, DEFAULT_CLOCK_MHZ)?;
    let out = args.out.clone().unwrap_or_else(|| PathBuf::from("export").join(&export.manifest.top));
    export.write(&out)?;
    Ok(Outcome::new(format!("Exported to {}", out.display()), serde_json::to_value(&export.manifest)?))
}
