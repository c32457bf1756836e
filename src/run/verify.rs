//! Holds exported Verilog to plain integer arithmetic.

mod counterexample;

use super::frames::Frames;
use super::job::{Job, Traffic};
use super::outside::{Bench, Simulator, Verilog};
use super::simulate::{Engine, Subject};
use crate::Hardware;
use crate::blocks::Pipeline;
use crate::failure::CheckFailed;
use crate::handoff::stimulus::{FrameSource, Inputs};
use crate::handoff::{Manifest, testbench};
use crate::hardware::Form;
use crate::layers::Layer;
use crate::report::progress;
use anyhow::{Result, bail};
use counterexample::Counterexample;
use serde::Serialize;
use serde_json::{Value, json};

/// The most vectors in one run of the simulator.
const VECTORS_PER_RUN: usize = 1 << 18;
const FRAMES_PER_RUN: usize = 4;
/// A run has only one frame where a frame takes more cycles than this.
const LONG_FRAME: u64 = 200_000;
/// The share of cycles on which each neighbour holds back, in the run with traffic.
const PAUSES: f64 = 0.4;

/// How much to check.
pub(crate) struct Effort {
    /// The most inputs to list one by one.
    pub exhaustive: u64,
    pub random: u64,
    pub seed: u64,
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct Verdict {
    pub exhaustive: bool,
    /// Which inputs were run.
    pub method: String,
    /// The inputs or frames that the method covers.
    pub inputs: u64,
    /// What went wrong, if anything did.
    pub failure: Option<String>,
    pub counterexample: Option<Value>,
}

/// `hardware` gives the arithmetic, and `verilog` is what is run.
pub(crate) fn verify(hardware: &Hardware, verilog: &Verilog, simulator: Simulator, effort: &Effort) -> Result<Verdict> {
    let mut verdict = Verdict::default();
    let outcome = Bench::new(verilog, simulator).and_then(|bench| {
        let mut trial = Trial { bench: &bench, manifest: &verilog.manifest, effort, verdict: &mut verdict };
        match &hardware.form {
            Form::Block(block) => trial.block(block),
            Form::Layer(layer) => trial.layer(layer),
        }
    });
    if let Err(error) = outcome {
        verdict.failure = Some(error.downcast::<CheckFailed>()?.0);
    }
    Ok(verdict)
}

/// A compiled design on trial. A wrong result is a [`CheckFailed`].
struct Trial<'a> {
    bench: &'a Bench<'a>,
    manifest: &'a Manifest,
    effort: &'a Effort,
    verdict: &'a mut Verdict,
}

impl Trial<'_> {
    fn block(&mut self, block: &Pipeline) -> Result<()> {
        let Effort { exhaustive, random, seed } = *self.effort;
        let ports = &self.manifest.ports;
        let mut inputs = Inputs::new(&block.operands, exhaustive, random, seed);
        self.verdict.exhaustive = inputs.is_exhaustive();
        self.verdict.inputs = inputs.total();
        self.verdict.method = inputs.method();
        let workplace = self.bench.workplace()?;
        let bar = progress(inputs.total(), "inputs");
        loop {
            let vectors: Vec<Vec<i128>> = inputs.by_ref().take(VECTORS_PER_RUN).collect();
            if vectors.is_empty() {
                return Ok(());
            }
            workplace.put(testbench::VECTORS, testbench::vectors(ports, block, &vectors))?;
            if let Some(why) = workplace.run(&[])? {
                let found = Counterexample::parse(&why, ports, &vectors);
                self.verdict.counterexample = found.as_ref().map(|found| json!(found));
                bail!(CheckFailed(found.map_or(why, |found| found.to_string())));
            }
            bar.inc(vectors.len() as u64);
        }
    }

    fn layer(&mut self, layer: &Layer) -> Result<()> {
        let seed = self.effort.seed;
        let frames = if layer.cycles > LONG_FRAME { 1 } else { FRAMES_PER_RUN };
        let load = layer.load.as_ref();
        self.verdict.inputs = 2 * frames as u64;
        self.verdict.method = format!(
            "{} frames of extreme and random values, half of them with idle input and back-pressure",
            self.verdict.inputs
        );
        let subject = Subject { built: layer, loaded: layer };
        let source = |(format, input)| FrameSource::new(format, seed.wrapping_add(input));
        let mut sources: Vec<FrameSource> = layer.inputs.iter().zip(0..).map(source).collect();
        let inputs = Frames::of_streams(&layer.inputs, frames)?;
        let outputs = Frames::of_streams(&layer.outputs, frames)?;
        let free = Job { inputs: &inputs, outputs: &outputs, traffic: Traffic::default(), load: layer.first_load() };
        let held_up = Job { traffic: Traffic::new(PAUSES, PAUSES, seed), load, ..free };
        for (run, job) in [free, held_up].into_iter().enumerate() {
            sources.iter_mut().zip(&inputs).try_for_each(|(source, frames)| draw(source, frames))?;
            if let Some(mut mismatch) = subject.run(job, Engine::Outside(self.bench))?.mismatch {
                mismatch.frame += run * frames;
                let mut counterexample = json!(mismatch);
                counterexample["seed"] = json!(seed);
                self.verdict.counterexample = Some(counterexample);
                bail!(CheckFailed(mismatch.to_string()));
            }
        }
        Ok(())
    }
}

/// Fills `frames` with the source's next ones.
fn draw(source: &mut FrameSource, frames: &Frames) -> Result<()> {
    let mut frame = frames.blank()?;
    for index in 0..frames.count() {
        source.next_frame().enumerate().for_each(|(position, value)| frame.set(position, value));
        frames.store(index, &frame)?;
    }
    Ok(())
}
