//! `dsppack simulate`.

mod findings;

use super::Outcome;
use super::board::PlannedFor;
use super::design::DesignFlags;
use super::pictures::PictureFlags;
use super::source::{Source, export_at};
use crate::input::models::Format;
use crate::input::presets::{self, Samples};
use crate::model::network::Network;
use crate::run::check::changed_by_approximation;
use crate::run::frames::Frames;
use crate::run::job::{Job, Traffic};
use crate::run::outside::{Bench, Simulator, Verilog};
use crate::run::simulate::{self, Run, Subject};
use crate::run::tensors::{Destination, Inputs, Labels, Signature};
use crate::run::trace::Trace;
use crate::{Hardware, files, report};
use anyhow::{Context, Result, ensure};
use findings::{Findings, HardwareRun};
use std::path::{Path, PathBuf};
use std::slice::from_ref;
use std::time::Instant;

const EXAMPLES: &str = "Examples:
  dsppack simulate digits-resnet
  dsppack simulate model.tflite --dsps 400 --input x.npy --labels labels.npy --output y.npy
  dsppack simulate model.onnx --engine model --input test-set.npz --labels test-set.npz
  dsppack simulate conv.toml --input photo.jpg --fit --output channels.png";

/// Run a network's or a layer's hardware cycle by cycle on tensors or pictures
///
/// A network takes its model's own input and writes its model's own output, with frames along the first axis. A conv
/// layer takes codes [N, in, H, W] and writes [N, out, H', W']; an snn layer takes [N, steps, inputs] and writes
/// [N, steps, neurons]. Every output of the hardware is checked against plain integer arithmetic.
#[derive(clap::Args, Debug)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    source: Source,
    /// A .npy or .npz tensor (FILE.npz:NAME picks an array), a PNG or JPEG picture, or a folder of pictures
    /// [default for a built-in network: its labelled test images]
    #[arg(long, value_name = "X")]
    input: Option<PathBuf>,
    /// Where to save the result: .npy, or .png for a picture of every channel
    #[arg(long, value_name = "Y")]
    output: Option<PathBuf>,
    /// Report top-1 accuracy against these classes, one for each frame: .npy or .npz
    #[arg(long, value_name = "L")]
    labels: Option<PathBuf>,
    /// What runs the frames
    #[arg(long, value_enum, ignore_case = true, default_value_t = Engine::Rust)]
    engine: Engine,
    /// Write a waveform of the first cycles (rust engine only)
    #[arg(long, value_name = "FILE.vcd")]
    vcd: Option<PathBuf>,
    /// The cycles in the waveform
    #[arg(long, value_name = "N", default_value_t = 10_000, requires = "vcd")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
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
    /// First send a reloadable layer or network the weights of this design file or model
    #[arg(long, value_name = "DESIGN")]
    load: Option<PathBuf>,
    #[command(flatten)]
    board: PlannedFor,
    #[command(flatten)]
    pictures: PictureFlags,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
enum Engine {
    /// The hardware in the project's own engine, with no outside tool
    Rust,
    /// The exported Verilog, in Verilator
    Verilator,
    /// The exported Verilog, in Icarus
    Icarus,
    /// Plain integer arithmetic on every core, without the hardware
    Model,
}

pub(super) fn run(args: &Args) -> Result<Outcome> {
    args.check()?;
    let Source { path, flags } = &args.source;
    if let Some(stored) = export_at(path, flags)? {
        args.board.refuse("an export folder")?;
        return args.simulate(&stored.hardware, &|| Verilog::of_export(&stored));
    }
    let design = flags.load(path)?;
    let needs_hardware = args.engine != Engine::Model || args.load.is_some() || args.board.is_named();
    if let Some(network) = design.spec.network().filter(|_| !needs_hardware) {
        return args.compute(network);
    }
    let hardware = args.board.build(&design).with_context(|| path.display().to_string())?;
    args.simulate(&hardware, &|| Verilog::of(&hardware))
}

/// The user's files, read and checked before the work.
struct Files<'a> {
    inputs: Inputs,
    labels: Option<Labels<'a>>,
    destination: Option<Destination<'a>>,
    outputs: Frames,
}

impl Args {
    fn traffic(&self) -> Traffic {
        Traffic::new(self.idle, self.stall, self.seed)
    }

    /// Refuses what can be refused without reading the design.
    fn check(&self) -> Result<()> {
        self.traffic().validate()?;
        let has_traffic = self.idle > 0.0 || self.stall > 0.0;
        ensure!(!has_traffic || self.engine != Engine::Model, "--idle and --stall need hardware, not --engine model");
        ensure!(self.vcd.is_none() || self.engine == Engine::Rust, "--vcd needs --engine rust");
        ensure!(self.vcd.is_none() || self.vcd != self.output, "--vcd and --output name the same file");
        self.vcd.as_deref().map_or(Ok(()), files::check_writable)?;
        self.output.as_deref().map_or(Ok(()), Destination::check_path)
    }

    fn open<'a>(&self, signature: &'a Signature) -> Result<Files<'a>> {
        match &self.input {
            Some(input) => self.open_files(signature, input, self.labels.as_deref()),
            None => self.open_samples(signature),
        }
    }

    /// The test images that come with a preset.
    fn open_samples<'a>(&self, signature: &'a Signature) -> Result<Files<'a>> {
        let name = self.source.path.to_string_lossy();
        let samples = presets::find(&name).ok().and_then(|preset| preset.samples.as_ref());
        let samples = samples.with_context(|| format!("{name} comes with no test input: give one with --input"))?;
        let scratch = tempfile::tempdir()?;
        for file in samples.files() {
            files::write(&scratch.path().join(file.name), file.bytes)?;
        }
        report::note(format!("there is no --input, so these are the test images that come with {name}"));
        let labels = self.labels.clone().unwrap_or_else(|| scratch.path().join(Samples::LABELS));
        self.open_files(signature, &scratch.path().join(Samples::IMAGES), Some(&labels))
    }

    fn open_files<'a>(&self, signature: &'a Signature, input: &Path, labels: Option<&Path>) -> Result<Files<'a>> {
        let inputs = Inputs::read(signature, input, &self.pictures.options())?;
        let frames = inputs.frames.count();
        let labels = labels.map(|path| Labels::read(signature, path, frames)).transpose()?;
        let destination = self.output.as_ref().map(|path| Destination::new(signature, &inputs, path)).transpose()?;
        inputs.notes.iter().for_each(report::note);
        Ok(Files { inputs, labels, destination, outputs: signature.outputs(frames)? })
    }

    /// Runs a network in plain integers.
    fn compute(&self, network: &Network) -> Result<Outcome> {
        let signature = Signature::of_network(network);
        let files = self.open(&signature)?;
        let start = Instant::now();
        simulate::network_model(network, from_ref(&files.inputs.frames), from_ref(&files.outputs))?;
        Ok(self.finish(&files, network.graph.macs(), start.elapsed().as_secs_f64())?.outcome())
    }

    /// `verilog` is called only for an outside simulator.
    fn simulate(&self, hardware: &Hardware, verilog: &dyn Fn() -> Result<Verilog>) -> Result<Outcome> {
        let built = hardware.layer().with_context(|| {
            let source = self.source.path.display();
            let kind = hardware.spec().kind();
            format!("{source} is a {kind}: `simulate` runs networks and layers, and `verify` runs any design")
        })?;
        let retrained = self.load.as_ref().map(|path| self.retrained(hardware, path)).transpose()?;
        let retrained_layer = retrained.as_ref().and_then(Hardware::layer);
        let subject = Subject { built, loaded: retrained_layer.unwrap_or(built) };
        let signature = Signature::of_layer(subject.loaded, hardware.design().boundaries.as_ref())?;
        let files = self.open(&signature)?;
        let load = retrained_layer.and_then(|layer| layer.load.as_ref()).or(built.first_load());
        let job = Job {
            inputs: from_ref(&files.inputs.frames),
            outputs: from_ref(&files.outputs),
            traffic: self.traffic(),
            load,
        };

        let start = Instant::now();
        let outside = |simulator| subject.run(job, simulate::Engine::Outside(&Bench::new(&verilog()?, simulator)?));
        let run = match self.engine {
            Engine::Rust => Some(self.run_own_engine(subject, job)?),
            Engine::Verilator => Some(outside(Simulator::Verilator)?),
            Engine::Icarus => Some(outside(Simulator::Icarus)?),
            Engine::Model => {
                simulate::layer_model(subject.loaded, job.inputs, job.outputs)?;
                None
            }
        };
        let seconds = run.as_ref().map_or(start.elapsed().as_secs_f64(), |run| run.seconds);
        let mut findings = self.finish(&files, built.operations, seconds)?;
        findings.hardware = run.map(|run| HardwareRun { layer: built, run });
        findings.changed_percent = changed_by_approximation(subject.loaded, job.inputs, job.outputs)?;
        Ok(findings.outcome())
    }

    fn retrained(&self, hardware: &Hardware, path: &Path) -> Result<Hardware> {
        // Which node of a model is meant is said once, for both designs.
        let flags = if Format::of(path).is_some() { &self.source.flags } else { &DesignFlags::default() };
        hardware
            .retrained(&flags.load_retrained(path, hardware.spec())?.spec)
            .with_context(|| path.display().to_string())
    }

    fn run_own_engine(&self, subject: Subject, job: Job) -> Result<Run> {
        let Some(path) = &self.vcd else { return subject.run(job, simulate::Engine::Own) };
        let mut trace = Trace::new(self.vcd_cycles);
        let run = subject.run(job, simulate::Engine::Traced(&mut trace));
        // A waveform is most wanted when the run failed.
        files::write(path, trace.into_bytes())?;
        run
    }

    /// Saves the output, and scores it.
    fn finish<'a>(&'a self, files: &'a Files, operations: u64, seconds: f64) -> Result<Findings<'a>> {
        if let Some(destination) = &files.destination {
            destination.save(&files.outputs)?;
        }
        Ok(Findings {
            args: self,
            inputs: &files.inputs,
            operations,
            seconds,
            right: files.labels.as_ref().map(|labels| labels.count_right(&files.outputs)).transpose()?,
            hardware: None,
            changed_percent: None,
        })
    }
}
