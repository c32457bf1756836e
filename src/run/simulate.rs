//! Runs a job through a design's hardware, or through its plain integer arithmetic alone.

use super::check::{Arithmetic, Mismatch};
use super::culprit::{Culprit, Search};
use super::frames::Frames;
use super::job::{Batch, Job, Timing};
use super::outside::Bench;
use super::stream::driver::{self, Unwatched};
use super::trace::Trace;
use crate::layers::Layer;
use crate::model::{Frame, NetworkSpec, StreamFormat, VisitOutputs};
use crate::network;
use crate::report::{progress, spinner};
use anyhow::Result;
use rayon::prelude::*;
use std::time::Instant;

/// What runs the hardware.
pub(crate) enum Engine<'a> {
    /// The project's own engine, on the description that the Verilog is printed from.
    Own,
    /// The same on one core, writing a waveform.
    Traced(&'a mut Trace),
    /// An outside simulator, on the Verilog.
    Outside(&'a Bench<'a>),
}

/// What a run of the hardware showed.
pub(crate) struct Run {
    pub timing: Timing,
    /// The instances of the hardware that shared the frames.
    pub batches: usize,
    /// Without any compiling or checking.
    pub seconds: f64,
    /// The cycles in the waveform, if one was written.
    pub traced: u64,
    pub mismatch: Option<Mismatch>,
}

/// The layer or network that is run.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    /// Gives the hardware.
    pub built: &'a Layer,
    /// Gives the arithmetic: the layer whose weights the job loads, or the same one.
    pub loaded: &'a Layer,
}

impl Subject<'_> {
    /// Runs the hardware, and compares its output with the arithmetic.
    pub fn run(self, job: Job, mut engine: Engine) -> Result<Run> {
        let arithmetic = Arithmetic::of(self.loaded, job.inputs, job.outputs)?;
        let cores = if matches!(engine, Engine::Traced(_)) { 1 } else { rayon::current_num_threads() };
        let batches = job.batches(self.built.cycles, cores);
        let start = Instant::now();
        let ends = run_batches(self.built, job, &batches, &mut engine)?;
        let seconds = start.elapsed().as_secs_f64();
        let mut timing = Timing::default();
        batches.iter().zip(&ends).for_each(|(batch, ends)| timing.extend(batch, ends));
        let mut mismatch = arithmetic.compare(&self.loaded.outputs)?.first;
        if let Some(mismatch) = &mut mismatch {
            // The mismatch stands even where the search fails, as in Verilog whose wires were renamed.
            mismatch.stage = self.first_wrong_stage(job, &batches, &engine, mismatch).unwrap_or(None);
        }
        let traced = if let Engine::Traced(trace) = &engine { trace.traced() } else { 0 };
        Ok(Run { timing, batches: batches.len(), seconds, traced, mismatch })
    }

    fn first_wrong_stage(
        self,
        job: Job,
        batches: &[Batch],
        engine: &Engine,
        mismatch: &Mismatch,
    ) -> Result<Option<Culprit>> {
        if self.built.stages.is_none() {
            return Ok(None);
        }
        let Some(batch) = batches.iter().find(|batch| batch.kept().contains(&mismatch.frame)) else { return Ok(None) };
        let _waiting = spinner("looking for the first stage that differs");
        let evaluator = network::evaluator(&*network::of(&self.loaded.spec)?)?;
        let search = Search::new(self.built, &evaluator, job, batch, mismatch.frame)?;
        match engine {
            Engine::Own | Engine::Traced(_) => search.in_own_engine(),
            Engine::Outside(bench) => search.in_verilog(bench),
        }
    }
}

/// For each batch, the cycle at which each of its frames was complete.
fn run_batches(layer: &Layer, job: Job, batches: &[Batch], engine: &mut Engine) -> Result<Vec<Vec<u64>>> {
    let frames: usize = batches.iter().map(|batch| batch.sent.len()).sum();
    let beats =
        || progress((frames * layer.outputs.iter().map(StreamFormat::beats).sum::<usize>()) as u64, "output beats");
    match engine {
        Engine::Own => {
            let bar = beats();
            batches.par_iter().map(|batch| driver::run(layer, job, batch, &mut Unwatched, &bar)).collect()
        }
        Engine::Traced(trace) => {
            let bar = beats();
            batches.iter().map(|batch| driver::run(layer, job, batch, *trace, &bar)).collect()
        }
        Engine::Outside(bench) => {
            let _waiting = spinner("running the Verilog");
            batches.par_iter().map(|batch| bench.workplace()?.stream(job, batch)).collect()
        }
    }
}

/// Works out a layer's output in plain integers, on every core.
pub(crate) fn layer_model(layer: &Layer, inputs: &[Frames], outputs: &[Frames]) -> Result<()> {
    Arithmetic::of(layer, inputs, outputs)?.store(&progress(inputs[0].count() as u64, "frames"))
}

/// The same for a network, which needs no plan for it.
pub(crate) fn network_model(spec: &NetworkSpec, inputs: &[Frames], outputs: &[Frames]) -> Result<()> {
    let evaluator = network::evaluator(spec)?;
    let compute = |inputs: &[Frame], visit: VisitOutputs| evaluator.compute(inputs, visit);
    Arithmetic::new(&compute, Some(evaluator.network()), inputs, outputs)?
        .store(&progress(inputs[0].count() as u64, "frames"))
}
