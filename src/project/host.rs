//! The tensors of one run, whatever runs the hardware.

use super::{Project, Simulation};
use crate::files::ReadFiles;
use crate::input::presets::Samples;
use crate::run::tensors::{Destination, Input, Inputs, Labels, Outputs, Signature};
use anyhow::{Context, Result};

/// The user's tensors, read and checked before the work, and room for the outputs.
pub(crate) struct HostTensors {
    pub inputs: Inputs,
    pub outputs: Outputs,
    labels: Option<Labels>,
    destination: Option<Destination>,
}

impl HostTensors {
    /// `read` has the files that the job has read so far. None of them is taken as an output.
    pub fn open(
        project: &Project,
        signature: &Signature,
        simulation: &Simulation,
        mut read: ReadFiles,
    ) -> Result<Self> {
        let (inputs, labels) = read.record(|| match &simulation.input {
            Some(input) => read_inputs(signature, input, simulation.labels.as_ref(), simulation),
            None => read_samples(project, signature, simulation),
        })?;
        simulation.output.iter().chain(&simulation.vcd).try_for_each(|path| read.check_output(path))?;
        let outputs = Outputs::zeros(signature, &inputs)?;
        let destination = simulation.output.as_ref().map(|path| Destination::new(path, &outputs)).transpose()?;
        Ok(Self { inputs, outputs, labels, destination })
    }

    /// Saves the outputs, if that was asked for.
    pub fn save(&self) -> Result<()> {
        self.destination.as_ref().map_or(Ok(()), |destination| destination.save(&self.outputs))
    }

    /// How the outputs score, if there are labels.
    pub fn accuracy(&self) -> Result<Option<Accuracy>> {
        let right = self.labels.as_ref().map(|labels| labels.count_right(&self.outputs)).transpose()?;
        Ok(right.map(|right| Accuracy { right, frames: self.inputs.count() }))
    }
}

fn read_inputs(
    signature: &Signature,
    input: &Input,
    labels: Option<&Input>,
    simulation: &Simulation,
) -> Result<(Inputs, Option<Labels>)> {
    let mut inputs = Inputs::read(signature, input, &simulation.pictures)?;
    let labels = Labels::read(signature, labels, &mut inputs)?;
    Ok((inputs, labels))
}

/// The test images that come with a preset.
fn read_samples(project: &Project, signature: &Signature, simulation: &Simulation) -> Result<(Inputs, Option<Labels>)> {
    let name = &project.source;
    let samples: Option<&Samples> = name.preset().and_then(|preset| preset.samples.as_ref());
    let samples = samples.with_context(|| format!("{name} comes with no test input: give one with --input"))?;
    let own_labels = samples.labels()?.into();
    let labels = simulation.labels.as_ref().unwrap_or(&own_labels);
    let (mut inputs, labels) = read_inputs(signature, &samples.images()?.into(), Some(labels), simulation)?;
    inputs.notes.push(format!("there is no --input, so these are the test images that come with {name}"));
    Ok((inputs, labels))
}

/// How many frames got the class of their label.
#[derive(Clone, Copy)]
pub(crate) struct Accuracy {
    right: usize,
    frames: usize,
}

impl Accuracy {
    /// From 0 to 1.
    pub fn share(self) -> f64 {
        self.right as f64 / self.frames as f64
    }
}

impl std::fmt::Display for Accuracy {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Top-1 accuracy: {:.2}%, {} of {}.", 100.0 * self.share(), self.right, self.frames)
    }
}
