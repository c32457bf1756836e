//! `dsppack weights`.

use super::Outcome;
use super::design::{DesignArgs, DesignFlags};
use crate::handoff::{Manifest, testbench};
use crate::model::Spec;
use crate::{Hardware, files};
use anyhow::{Context, Result, ensure};
use serde_json::json;
use std::path::{Path, PathBuf};

/// Write the words that load new weights, biases and thresholds into a reloadable layer
///
/// Send them as one frame on s_axis_weights. DESIGN has the new values, and the same shapes and types as the layer
/// that was exported.
#[derive(clap::Args, Debug)]
#[command(after_help = "Example: dsppack weights retrained.toml --for export/conv --output words.bin")]
pub(super) struct Args {
    #[command(flatten)]
    design: DesignArgs,
    /// The export that is to take the words; they are refused unless they suit it
    #[arg(long = "for", value_name = "DIR")]
    target: Option<PathBuf>,
    /// Where to write them: a line of tlast and tdata for each beat if it ends in .hex, else the beats' bytes, lowest first
    #[arg(long, value_name = "FILE")]
    output: PathBuf,
}

/// The design at `path`, built as the reloadable layer `built` was, and refused unless that can load its words.
pub(super) fn retrained(flags: &DesignFlags, path: &Path, built: &Hardware, manifest: &Manifest) -> Result<Hardware> {
    let taken =
        manifest.weights.as_ref().with_context(|| format!("{} was not built with reloadable = true", manifest.top))?;
    let mut design = flags.load(path)?;
    match (&mut design.spec, built.spec()) {
        (Spec::Conv(new), Spec::Conv(old)) => {
            (new.reloadable, new.dsps, new.prefer, new.packing) = (true, old.dsps, old.prefer, old.packing.clone());
            (new.input_stream, new.output_stream) = (old.input_stream, old.output_stream);
        }
        (Spec::Snn(new), Spec::Snn(old)) => {
            (new.prefer, new.lanes, new.cascade) = (old.prefer, old.lanes, old.cascade);
            (new.adders, new.correction) = (old.adders, old.correction);
            (new.reloadable, new.dsps, new.input_stream, new.output_stream) =
                (true, old.dsps, old.input_stream, old.output_stream);
        }
        _ => {}
    }
    let hardware = Hardware::build(&design).with_context(|| path.display().to_string())?;
    let given = Manifest::new(&hardware);
    let describe = |manifest: &Manifest| {
        let shapes: Vec<_> =
            manifest.input.iter().chain(&manifest.output).map(|format| format!("{:?}", format.shape)).collect();
        format!(
            "{} {} ({})",
            manifest.kind,
            shapes.join(" to "),
            manifest.weights.as_ref().map_or("not reloadable", |weights| &weights.layout)
        )
    };
    ensure!(
        given.weights.as_ref() == Some(taken) && describe(&given) == describe(manifest),
        "{} does not suit {}: it is {}, and the layer is {}",
        path.display(),
        manifest.top,
        describe(&given),
        describe(manifest)
    );
    Ok(hardware)
}

pub(super) fn run(args: &Args) -> Result<Outcome> {
    let DesignArgs { design, flags } = &args.design;
    let hardware = match &args.target {
        Some(folder) => {
            let manifest = Manifest::read(folder)?;
            retrained(flags, design, &manifest.hardware(folder)?, &manifest)?
        }
        None => args.design.build()?,
    };
    let load = hardware.layer().and_then(|layer| layer.load.as_ref());
    let load = load.with_context(|| format!("{} is no conv or snn layer with reloadable = true", design.display()))?;
    let format = &load.format;
    let hex = args.output.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("hex"));
    let bytes = if hex {
        testbench::beats(format, std::slice::from_ref(&load.values)).into()
    } else {
        format.pack(&load.values)
    };
    files::write(&args.output, bytes)?;
    let (beats, bits) = (format.beats(), format.tdata_bits());
    let text = format!(
        "Wrote {beats} beats of {bits} bits to {}. Send them on s_axis_weights, with tlast on the last.",
        args.output.display()
    );
    Ok(Outcome::new(
        text,
        json!({ "beats": beats, "tdata_bits": bits, "layout": load.layout, "output": args.output.to_string_lossy() }),
    ))
}
