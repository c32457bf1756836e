//! Running a layer or a network on the user's tensors.

use super::findings::{HardwareRun, Simulated};
use super::{HostTensors, Project, Source};
use crate::files::{self, ReadFiles};
use crate::model::{NetworkSpec, Spec};
use crate::run::check::changed_by_approximation;
use crate::run::job::{Job, Traffic};
use crate::run::outside::{Bench, Simulator};
use crate::run::simulate::{self, Run, Subject};
use crate::run::tensors::{Destination, Input, PictureOptions, Signature};
use crate::run::trace::Trace;
use crate::{Hardware, Options};
use anyhow::{Context, Result, ensure};
use std::path::PathBuf;
use std::time::Instant;

/// What runs the frames.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Engine {
    /// The hardware in the project's own engine, with no outside tool.
    #[default]
    Rust,
    /// The exported Verilog, in Verilator.
    Verilator,
    /// The exported Verilog, in Icarus.
    Icarus,
    /// Plain integer arithmetic on every core, without the hardware.
    Model,
}

/// What to simulate, and how: the flags of `dsppack simulate`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Simulation {
    /// Without one, a built-in network runs its own labelled test images.
    pub input: Option<Input>,
    /// Each frame's class, to measure top-1 accuracy.
    pub labels: Option<Input>,
    /// How pictures become frames.
    pub pictures: PictureOptions,
    /// What runs the frames.
    pub engine: Engine,
    /// Idle input and back-pressure.
    pub traffic: Traffic,
    /// A design or a model whose weights a reloadable design is sent first.
    pub load: Option<Source>,
    /// Where to save the outputs: a `.npy`, `.npz` or `.png` file.
    pub output: Option<PathBuf>,
    /// Where to write a waveform of the first cycles.
    pub vcd: Option<PathBuf>,
    /// The cycles in the waveform: 10,000 by default.
    pub vcd_cycles: Option<u64>,
}

impl Simulation {
    const DEFAULT_VCD_CYCLES: u64 = 10_000;

    /// The hardware in the project's own engine, on this input.
    pub fn of(input: impl Into<Input>) -> Self {
        Self { input: Some(input.into()), ..Self::default() }
    }

    /// Refuses what can be refused without reading the design.
    pub(crate) fn check(&self) -> Result<()> {
        self.traffic.validate()?;
        let has_traffic = self.traffic.idle > 0.0 || self.traffic.stall > 0.0;
        ensure!(!has_traffic || self.engine != Engine::Model, "--idle and --stall need hardware, not --engine model");
        ensure!(self.vcd.is_none() || self.engine == Engine::Rust, "--vcd needs --engine rust");
        files::check_distinct([("--vcd", self.vcd.as_deref()), ("--output", self.output.as_deref())])?;
        self.vcd.as_deref().map_or(Ok(()), files::check_writable)?;
        self.output.as_deref().map_or(Ok(()), Destination::check_path)
    }

    fn run_own_engine(&self, subject: Subject, job: Job) -> Result<Run> {
        let Some(path) = &self.vcd else { return subject.run(job, simulate::Engine::Own) };
        let mut trace = Trace::new(self.vcd_cycles.unwrap_or(Self::DEFAULT_VCD_CYCLES));
        let run = subject.run(job, simulate::Engine::Traced(&mut trace));
        // A waveform is most wanted when the run failed.
        files::write(path, trace.into_bytes())?;
        run
    }
}

impl Project {
    /// Runs a layer or a network, and holds every output of its hardware to plain integer arithmetic.
    pub fn simulate(&self, simulation: &Simulation) -> Result<Simulated> {
        simulation.check()?;
        let needs_plan =
            simulation.engine != Engine::Model || simulation.load.is_some() || self.options.board.is_some();
        let simulated = match &self.design.spec {
            Spec::Network(spec) if !needs_plan => self.compute(spec, simulation)?,
            _ => self.run(simulation)?,
        };
        simulated.finish()
    }

    /// Runs a network in plain integers.
    fn compute(&self, spec: &NetworkSpec, simulation: &Simulation) -> Result<Simulated> {
        let tensors = HostTensors::open(self, &Signature::of_network(spec), simulation, self.read.clone())?;
        let start = Instant::now();
        simulate::network_model(spec, &tensors.inputs.frames, &tensors.outputs.frames)?;
        Ok(Simulated::new(simulation, tensors, spec.network.graph.macs(), start.elapsed().as_secs_f64()))
    }

    fn run(&self, simulation: &Simulation) -> Result<Simulated> {
        let hardware = if simulation.engine == Engine::Rust { self.plan()? } else { self.as_exported()? };
        let built = hardware.layer().with_context(|| {
            let kind = hardware.spec().kind();
            format!("{} is a {kind}: `simulate` runs networks and layers, and `verify` runs any design", self.source)
        })?;
        let mut read = self.read.clone();
        let retrained =
            simulation.load.as_ref().map(|source| self.retrained(source, simulation.engine, &mut read)).transpose()?;
        let retrained_layer = retrained.as_ref().and_then(Hardware::layer);
        let subject = Subject { built, loaded: retrained_layer.unwrap_or(built) };
        let signature = Signature::of_layer(subject.loaded)?;
        let tensors = HostTensors::open(self, &signature, simulation, read)?;
        let job = Job {
            inputs: &tensors.inputs.frames,
            outputs: &tensors.outputs.frames,
            traffic: simulation.traffic,
            load: retrained_layer.and_then(|layer| layer.load.as_ref()).or(built.first_load()),
        };

        let start = Instant::now();
        let outside =
            |simulator| subject.run(job, simulate::Engine::Outside(&Bench::new(&self.verilog()?, simulator)?));
        let run = match simulation.engine {
            Engine::Rust => Some(simulation.run_own_engine(subject, job)?),
            Engine::Verilator => Some(outside(Simulator::Verilator)?),
            Engine::Icarus => Some(outside(Simulator::Icarus)?),
            Engine::Model => simulate::layer_model(subject.loaded, job.inputs, job.outputs).map(|()| None)?,
        };
        let seconds = run.as_ref().map_or(start.elapsed().as_secs_f64(), |run| run.seconds);
        let changed_percent = changed_by_approximation(subject.loaded, job.inputs, job.outputs)?;
        let mut simulated = Simulated::new(simulation, tensors, built.operations, seconds);
        simulated.hardware = run.map(|run| HardwareRun::new(built, run));
        simulated.changed_percent = changed_percent;
        Ok(simulated)
    }

    /// This hardware with the numbers of another design, whose files are added to `read`.
    fn retrained(&self, source: &Source, engine: Engine, read: &mut ReadFiles) -> Result<Hardware> {
        // Which part of a model is meant is said once, for both designs.
        let options = if source.format().is_some() { &self.options } else { &Options::default() };
        let retrained = self.open_retrained(source.clone(), options)?;
        *read = read.and(&retrained.read);
        let spec = &retrained.design.spec;
        let hardware = match &self.stored {
            Some(stored) if engine != Engine::Rust => stored.retrained(spec),
            Some(stored) => stored.with_own_nodes(spec).and_then(|spec| self.plan()?.retrained(&spec)),
            None => self.plan()?.retrained(spec),
        };
        hardware.with_context(|| source.to_string())
    }
}
