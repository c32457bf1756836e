//! `dsppack weights`.

use super::Outcome;
use super::design::DesignArgs;
use super::source::export_at;
use crate::files;
use crate::handoff::{Stored, model_description, testbench};
use anyhow::{Context, Result};
use serde_json::json;
use std::path::PathBuf;

/// Write the words that load new weights, biases and thresholds into a reloadable layer or network
///
/// Send them as one frame on s_axis_weights. DESIGN has the new values, and the same shapes and types as the design
/// that was exported. An export folder as DESIGN gives the words of its own values.
/// For a network, FILE.json says what the new model's input and output codes stand for.
#[derive(clap::Args, Debug)]
#[command(after_help = "Example: dsppack weights retrained.toml --for export/conv --output words.bin")]
pub(super) struct Args {
    #[command(flatten)]
    design: DesignArgs,
    /// The export that is to take the words; they are refused unless they suit it
    #[arg(long = "for", value_name = "DIR")]
    target: Option<PathBuf>,
    /// Where to write them: a line of tlast and tdata for each beat if it ends in .hex, else the beats' bytes,
    /// lowest first
    #[arg(long, value_name = "FILE")]
    output: PathBuf,
}

pub(super) fn run(args: &Args) -> Result<Outcome> {
    let DesignArgs { design, flags } = &args.design;
    let hardware = match &args.target {
        Some(folder) => {
            let stored = Stored::open(folder)?;
            let retrained = flags.load_retrained(design, stored.hardware.spec())?;
            stored.retrained(&retrained.spec).with_context(|| design.display().to_string())?
        }
        None => match export_at(design, flags)? {
            Some(stored) => stored.hardware,
            None => args.design.build()?,
        },
    };
    let load = hardware.layer().and_then(|layer| layer.load.as_ref());
    let load = load.with_context(|| format!("{} is no layer or network with reloadable = true", design.display()))?;
    let format = &load.format;
    let as_hex = args.output.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("hex"));
    let bytes = if as_hex {
        testbench::beats(format, std::slice::from_ref(&load.values)).into()
    } else {
        format.pack(&load.values)
    };
    let model_file = args.output.with_added_extension("json");
    let model = model_description(hardware.spec())?;
    if model.is_some() {
        files::check_writable(&model_file)?;
    }
    files::write(&args.output, bytes)?;
    let beats = format.beats();
    let bits = format.tdata_bits();
    let mut text = format!(
        "Wrote {beats} beats of {bits} bits to {}. Send them on s_axis_weights, with tlast on the last.",
        args.output.display()
    );
    let output = args.output.to_string_lossy();
    let mut json = json!({ "beats": beats, "tdata_bits": bits, "layout": load.layout, "output": output });
    if let Some(model) = model {
        files::write(&model_file, model)?;
        text += &format!("\nWith them, codes go in and come out at the scales in {}.", model_file.display());
        json["model"] = json!(model_file.to_string_lossy());
    }
    Ok(Outcome::new(text, json))
}
