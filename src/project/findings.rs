//! What a simulation gave: its outputs, and its figures as text and as JSON.

use super::host::Accuracy;
use super::{Engine, HostTensors, Simulation};
use crate::failure::CheckFailed;
use crate::input::Array;
use crate::layers::Layer;
use crate::report::counted;
use crate::run::simulate::Run;
use anyhow::{Result, bail, ensure};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;

/// The share by which hardware may take more cycles than planned.
const RATE_TOLERANCE: f64 = 0.01;

/// The outputs and the figures of a simulation. It prints as `dsppack simulate` does.
pub struct Simulated {
    engine: Engine,
    /// Whether no neighbour holds the hardware up, so that it must keep its planned rate.
    runs_freely: bool,
    output: Option<PathBuf>,
    vcd: Option<PathBuf>,
    tensors: HostTensors,
    /// The multiply-accumulates or synaptic additions in a frame.
    operations: u64,
    seconds: f64,
    accuracy: Option<Accuracy>,
    /// There is none with [`Engine::Model`].
    pub(super) hardware: Option<HardwareRun>,
    /// For an approximate layer: the outputs that differ from the exact layer's.
    pub(super) changed_percent: Option<f64>,
}

pub(super) struct HardwareRun {
    run: Run,
    dsps: usize,
    planned_cycles: u64,
    operations: u64,
    operation_name: &'static str,
    summary: Vec<String>,
}

impl HardwareRun {
    pub fn new(layer: &Layer, run: Run) -> Self {
        Self {
            run,
            dsps: layer.circuit.dsps(),
            planned_cycles: layer.cycles,
            operations: layer.operations,
            operation_name: layer.operation_name(),
            summary: layer.summary.clone(),
        }
    }

    /// The operations for each DSP and cycle, if a frame takes this many cycles.
    fn per_dsp(&self, cycles_per_frame: f64) -> Option<f64> {
        (self.dsps > 0).then(|| self.operations as f64 / cycles_per_frame / self.dsps as f64)
    }

    /// Each instance's first frame finds the buffers empty, and may come early by up to a frame.
    fn missed_rate(&self, frames: usize) -> Option<String> {
        let planned = self.planned_cycles;
        let measured = self.run.timing.period()?;
        let allowed = planned as f64 * (1.0 + RATE_TOLERANCE + self.run.batches as f64 / (frames - 1) as f64);
        (measured > allowed).then(|| format!("a frame takes {measured:.1} cycles, and the plan promises {planned}"))
    }

    /// With filling and draining included.
    fn overall(&self, frames: usize) -> Option<f64> {
        self.per_dsp(self.run.timing.cycles as f64 / frames as f64)
    }

    fn sustained(&self) -> Option<f64> {
        self.per_dsp(self.run.timing.period()?)
    }

    fn lines(&self, frames: usize) -> Vec<String> {
        let Run { timing, batches, seconds, .. } = &self.run;
        let cores = if *batches > 1 { format!(" on {batches} cores") } else { String::new() };
        let mut lines = self.summary.clone();
        lines.push(format!(
            "{} in {} cycles on {}, simulated in {seconds:.1} s{cores}.",
            counted(frames, "frame"),
            timing.cycles,
            counted(self.dsps, "DSP")
        ));
        if let Some(period) = timing.period() {
            let first = timing.first_frame;
            lines
                .push(format!("Measured: {period:.0} cycles from frame to frame, and {first} until the first is out."));
        }
        if let Some(rate) = self.overall(frames) {
            lines.push(format!("{rate:.2} {} per DSP and cycle, filling and draining included.", self.operation_name));
        }
        lines.extend(self.sustained().map(|rate| format!("{rate:.2} sustained, from one frame to the next.")));
        lines
    }
}

impl Simulated {
    pub(super) fn new(simulation: &Simulation, tensors: HostTensors, operations: u64, seconds: f64) -> Self {
        Self {
            engine: simulation.engine,
            runs_freely: simulation.traffic.idle == 0.0 && simulation.traffic.stall == 0.0,
            output: simulation.output.clone(),
            vcd: simulation.vcd.clone(),
            tensors,
            operations,
            seconds,
            accuracy: None,
            hardware: None,
            changed_percent: None,
        }
    }

    /// Saves the outputs, and scores them.
    pub(super) fn finish(self) -> Result<Self> {
        self.tensors.save()?;
        Ok(Self { accuracy: self.tensors.accuracy()?, ..self })
    }

    /// Each output under the model's name for it. A layer's is `output`. They are refused if one is wrong.
    pub fn outputs(&self) -> Result<BTreeMap<String, Array>> {
        if let Some(failure) = self.mismatch() {
            bail!(CheckFailed(failure));
        }
        let outputs = &self.tensors.outputs;
        outputs.names().into_iter().enumerate().map(|(index, name)| Ok((name.into(), outputs.array(index)?))).collect()
    }

    /// The output of a design that has only one.
    pub fn output(&self) -> Result<Array> {
        let mut outputs: Vec<Array> = self.outputs()?.into_values().collect();
        ensure!(outputs.len() == 1, "the network has {} outputs: take them by name", outputs.len());
        Ok(outputs.remove(0))
    }

    /// Top-1 accuracy from 0 to 1, if there were labels.
    pub fn accuracy(&self) -> Option<f64> {
        self.accuracy.map(Accuracy::share)
    }

    /// The measured mean of the cycles from one frame to the next, if hardware ran several.
    pub fn cycles_per_frame(&self) -> Option<f64> {
        self.hardware.as_ref()?.run.timing.period()
    }

    /// The first output of the hardware that differs from plain integer arithmetic, or else a rate below the plan's.
    pub fn failure(&self) -> Option<String> {
        self.mismatch().or_else(|| self.hardware.as_ref().filter(|_| self.runs_freely)?.missed_rate(self.frames()))
    }

    fn mismatch(&self) -> Option<String> {
        Some(self.hardware.as_ref()?.run.mismatch.as_ref()?.to_string())
    }

    /// How the input was understood. Show them to the user.
    pub fn notes(&self) -> &[String] {
        &self.tensors.inputs.notes
    }

    fn frames(&self) -> usize {
        self.tensors.inputs.count()
    }

    fn lines(&self) -> Vec<String> {
        let frames = self.frames();
        let mut lines = match &self.hardware {
            Some(hardware) => hardware.lines(frames),
            None => vec![format!("{} in plain integers, in {:.1} s.", counted(frames, "frame"), self.seconds)],
        };
        lines.push(match (self.failure(), self.changed_percent, &self.hardware) {
            (Some(failure), ..) => format!("FAIL: {failure}."),
            (None, Some(share), _) => {
                format!(
                    "Every output follows the approximation's equations; {share:.2}% differ from the exact layer's."
                )
            }
            (None, None, Some(_)) => "Every output equals plain integer arithmetic.".into(),
            (None, None, None) => "No hardware was run.".into(),
        });
        lines.extend(self.accuracy.map(|accuracy| accuracy.to_string()));
        lines.extend(self.output.iter().map(|path| format!("Wrote {}.", path.display())));
        if let Some((path, hardware)) = self.vcd.as_ref().zip(self.hardware.as_ref()) {
            lines.push(format!("Wrote the first {} cycles to {}.", hardware.run.traced, path.display()));
        }
        lines
    }

    /// What `dsppack simulate --json` prints.
    pub fn json(&self) -> Value {
        let hardware = self.hardware.as_ref();
        let run = hardware.map(|hardware| &hardware.run);
        let culprit = run.and_then(|run| run.mismatch.as_ref()?.stage.as_ref());
        let pictures: Vec<_> = self.tensors.inputs.pictures.iter().map(|path| path.to_string_lossy()).collect();
        json!({
            "engine": self.engine,
            "frames": self.frames(),
            "cycles": run.map(|run| run.timing.cycles),
            "cycles_per_frame": self.cycles_per_frame(),
            "planned_cycles_per_frame": hardware.map(|hardware| hardware.planned_cycles),
            "latency_cycles": run.map(|run| run.timing.first_frame),
            "dsps": hardware.map(|hardware| hardware.dsps),
            "macs": self.operations * self.frames() as u64,
            "macs_per_dsp": hardware.and_then(|hardware| hardware.overall(self.frames())),
            "sustained_macs_per_dsp": hardware.and_then(HardwareRun::sustained),
            "seconds": self.seconds,
            "instances": run.map(|run| run.batches),
            "passed": self.failure().is_none(),
            "failure": self.failure(),
            "failing_stage": culprit.map(|culprit| &culprit.name),
            "changed_percent": self.changed_percent,
            "accuracy": self.accuracy(),
            "output": self.output.as_ref().map(|path| path.to_string_lossy()),
            "pictures": pictures,
            "notes": self.notes(),
        })
    }
}

impl fmt::Display for Simulated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.lines().join("\n"))
    }
}
