//! `dsppack simulate`.

use super::Outcome;
use super::design::{DesignArgs, DesignFlags};
use crate::handoff::{Export, Manifest};
use crate::layers::Layer;
use crate::model::{Carries, Correction, Design, Spec};
use crate::report::{progress, spinner};
use crate::run::frames::Frames;
use crate::run::outside::{Bench, Simulator};
use crate::run::stream::{self, Job, Streamed, Traffic};
use crate::run::trace::Trace;
use crate::run::verify::Mismatch;
use crate::{Hardware, files, input};
use anyhow::{Context, Result, ensure};
use serde_json::json;
use std::path::PathBuf;
use std::time::Instant;

/// Run a layer's hardware cycle by cycle on a tensor
///
/// A conv layer takes [N, in, H, W] and writes [N, out, H', W']; an snn layer takes [N, steps, inputs] and writes
/// [N, steps, neurons]. Every output is checked against plain integer arithmetic.
#[derive(clap::Args, Debug)]
#[command(after_help = "Example: dsppack simulate conv.toml --input x.npy --output y.npy")]
pub(super) struct Args {
    #[command(flatten)]
    design: DesignArgs,
    /// A .npy tensor, or a .png picture for a conv layer with 1 or 3 input channels
    #[arg(long, value_name = "X.npy")]
    input: PathBuf,
    /// Where to save the result: .npy, or .png for a picture of every channel
    #[arg(long, value_name = "Y.npy")]
    output: PathBuf,
    /// Scale a picture to the layer's frame
    #[arg(long)]
    fit: bool,
    /// What runs the hardware
    #[arg(long, value_enum, default_value_t = Engine::Rust)]
    engine: Engine,
    /// Write a waveform of the first cycles (rust engine only)
    #[arg(long, value_name = "FILE.vcd")]
    vcd: Option<PathBuf>,
    /// The cycles in the waveform
    #[arg(long, value_name = "N", default_value_t = 10_000, requires = "vcd", value_parser = clap::value_parser!(u64).range(1..))]
    vcd_cycles: u64,
    /// The share of cycles on which the input is idle
    #[arg(long, value_name = "SHARE", default_value_t = 0.0)]
    idle: f64,
    /// The share of cycles on which the output is held back
    #[arg(long, value_name = "SHARE", default_value_t = 0.0)]
    stall: f64,
    /// Picks those cycles
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// First send a reloadable layer the weights of this design file
    #[arg(long, value_name = "DESIGN")]
    load: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
enum Engine {
    /// The rust-hdl design itself, with no outside tool
    Rust,
    /// The exported Verilog, in Verilator
    Verilator,
    /// The exported Verilog, in Icarus
    Icarus,
}

pub(super) fn run(args: &Args) -> Result<Outcome> {
    let traffic = Traffic::new(args.idle, args.stall, args.seed);
    traffic.validate()?;
    ensure!(args.vcd.is_none() || args.engine == Engine::Rust, "--vcd needs --engine rust");
    args.vcd.iter().try_for_each(|path| files::check_writable(path))?;
    let hardware = args.design.build()?;
    let not_a_layer = || {
        format!(
            "{} is a {}: `simulate` runs conv and snn layers, and `verify` runs any design",
            args.design.design.display(),
            hardware.spec().kind()
        )
    };
    let layer = hardware.layer().with_context(not_a_layer)?;
    let retrained = args.load.as_ref().map(|path| {
        let flags = if input::is_onnx(path) { &args.design.flags } else { &DesignFlags::default() };
        super::weights::retrained(flags, path, &hardware, &Manifest::new(&hardware))
    });
    let retrained = retrained.transpose()?;
    let loaded = retrained.as_ref().and_then(Hardware::layer);
    let frames = Frames::open(layer, &args.input, args.fit, &args.output)?;

    let job = Job { frames: &frames.frames, traffic, load: loaded.and_then(|layer| layer.load.as_ref()) };
    let (streamed, seconds, traced) = stream(args, &hardware, layer, job)?;
    frames.save(layer, &streamed.frames, &args.output)?;

    let (dsps, count, unit, cycles) = (hardware.circuit().dsps(), frames.frames.len(), layer.unit(), streamed.cycles);
    let per_dsp = |cycles: f64| (dsps > 0).then(|| layer.operations as f64 / cycles / dsps as f64);
    let (overall, sustained) = (per_dsp(cycles as f64 / count as f64), streamed.period().and_then(per_dsp));
    let mismatch = Mismatch::find(loaded.unwrap_or(layer), &frames.frames, &streamed.frames);
    let changed = changed_by_approximation(loaded.unwrap_or(layer), &frames.frames, &streamed.frames)?;
    let frames_word = if count == 1 { "frame" } else { "frames" };
    let mut lines = layer.summary.clone();
    lines.push(format!("{count} {frames_word} in {cycles} cycles on {dsps} DSPs, simulated in {seconds:.1} s."));
    lines.extend(overall.map(|rate| format!("{rate:.2} {unit} per DSP and cycle, filling and draining included.")));
    lines.extend(sustained.map(|rate| format!("{rate:.2} sustained, from one frame to the next.")));
    lines.push(match (&mismatch, changed) {
        (Some(mismatch), _) => format!("FAIL: {mismatch}."),
        (None, None) => "Every output equals plain integer arithmetic.".into(),
        (None, Some(share)) => {
            format!("Every output follows the approximation's equations; {share:.2}% differ from the exact layer's.")
        }
    });
    lines.push(format!("Wrote {}.", args.output.display()));
    lines.extend(args.vcd.iter().map(|path| format!("Wrote the first {traced} cycles to {}.", path.display())));
    let json = json!({
        "engine": args.engine, "frames": count, "cycles": cycles, "dsps": dsps, "macs": layer.operations * count as u64,
        "macs_per_dsp": overall, "sustained_macs_per_dsp": sustained, "seconds": seconds,
        "passed": mismatch.is_none(), "failure": mismatch.as_ref().map(Mismatch::to_string), "changed_percent": changed,
        "output": args.output.to_string_lossy(),
    });
    Ok(Outcome::new(lines.join("\n"), json).passing(mismatch.is_none()))
}

/// The output, the seconds that it took without any compiling, and the cycles that were traced.
fn stream(args: &Args, hardware: &Hardware, layer: &Layer, job: Job) -> Result<(Streamed, f64, u64)> {
    if args.engine != Engine::Rust {
        let simulator = if args.engine == Engine::Icarus { Simulator::Icarus } else { Simulator::Verilator };
        let (export, _waiting) = (Export::verilog(hardware)?, spinner("compiling and running the Verilog"));
        let bench = Bench::new(&export.manifest, &export.folder, simulator)?;
        let start = Instant::now();
        return Ok((bench.stream(job)?, start.elapsed().as_secs_f64(), 0));
    }
    let (start, mut trace) = (Instant::now(), args.vcd.as_ref().map(|_| Trace::new(args.vcd_cycles)));
    let streamed = stream::run(
        layer,
        job,
        trace.as_mut(),
        &progress((layer.output.beats() * job.frames.len()) as u64, "output beats"),
    );
    let (seconds, traced) = (start.elapsed().as_secs_f64(), trace.as_ref().map_or(0, Trace::traced));
    // A waveform is most wanted when the run failed.
    if let Some((path, trace)) = args.vcd.as_ref().zip(trace) {
        files::write(path, trace.into_bytes())?;
    }
    Ok((streamed?, seconds, traced))
}

/// For an approximate layer, the percentage of outputs that differ from those of the exact one.
fn changed_by_approximation(layer: &Layer, inputs: &[Vec<i64>], outputs: &[Vec<i64>]) -> Result<Option<f64>> {
    let exact: Vec<Vec<i64>> = match &layer.spec {
        Spec::Conv(spec) if spec.packing.as_ref().is_some_and(|packing| packing.correction != Correction::Exact) => {
            inputs.iter().map(|frame| spec.compute(frame)).collect()
        }
        Spec::Snn(spec) if spec.correction != Carries::Exact => {
            let mut spec = spec.clone();
            spec.correction = Carries::Exact;
            let exact = Hardware::build(&Design::new("exact", Spec::Snn(spec)))?;
            exact.layer().iter().flat_map(|layer| inputs.iter().map(|frame| (layer.reference)(frame))).collect()
        }
        _ => return Ok(None),
    };
    let changed = exact.iter().flatten().zip(outputs.iter().flatten()).filter(|(a, b)| a != b).count();
    Ok(Some(100.0 * changed as f64 / (outputs.len() * layer.output.values()) as f64))
}
