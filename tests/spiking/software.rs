//! Spiking layers to test, and their arithmetic as the docs state it.

use crate::support::{Scratch, random};
use dsp_packing::Hardware;
use dsp_packing::model::{Design, OperandType, Reset, SnnSpec, Spec, Tensor};

/// A layer with these weights, whose threshold is a third of what its strongest neuron can take in a step.
pub fn with_weights(w: &str, inputs: usize, weights: Vec<i64>, steps: usize, dsps: usize) -> SnnSpec {
    let strongest = weights.chunks(inputs).map(|row| row.iter().map(|&w| w.max(0)).sum::<i64>()).max().unwrap();
    let weights = Tensor::new(vec![weights.len() / inputs, inputs], weights).unwrap();
    SnnSpec::new(w.parse().unwrap(), weights, steps, (strongest / 3).max(1), dsps)
}

/// A layer with random weights. The first is the highest of its type, so that a neuron can fire.
pub fn layer(w: &str, [neurons, inputs]: [usize; 2], steps: usize, dsps: usize, seed: u64) -> SnnSpec {
    let range = w.parse::<OperandType>().unwrap().range();
    let mut weights = random(seed, neurons * inputs, range.lo as i64, range.hi as i64);
    weights[0] = range.hi as i64;
    let mut spec = with_weights(w, inputs, weights, steps, dsps);
    spec.threshold = (spec.threshold / 4).max(1);
    spec
}

pub fn build(spec: &SnnSpec) -> Hardware {
    Hardware::build(&Design::new("snn", Spec::Snn(Box::new(spec.clone())))).unwrap()
}

/// The spec with the choices that were made for it.
pub fn chosen(hardware: &Hardware) -> SnnSpec {
    let Spec::Snn(spec) = hardware.design().spec else { panic!("not a spiking layer") };
    *spec
}

/// Random spikes, every input firing at every step, and random spikes again.
pub fn frames(spec: &SnnSpec) -> Vec<Vec<i64>> {
    let count = spec.steps * spec.weights.shape()[1];
    vec![random(1, count, 0, 1), vec![1; count], random(2, count, 0, 1)]
}

/// A frame's output, where `sums` gives what a step's spikes add to each neuron.
pub fn spikes_of(spec: &SnnSpec, frame: &[i64], sums: impl Fn(&[i64]) -> Vec<i64>) -> Vec<i64> {
    let mut v = vec![0; spec.weights.shape()[0]];
    let mut spikes = Vec::new();
    for step in frame.chunks(spec.weights.shape()[1]) {
        for (v, sum) in v.iter_mut().zip(sums(step)) {
            *v += sum - spec.leak_shift.map_or(0, |shift| *v >> shift);
            let fires = *v >= spec.threshold;
            if fires {
                *v -= if spec.reset == Reset::Zero { *v } else { spec.threshold };
            }
            spikes.push(fires.into());
        }
    }
    spikes
}

/// A frame's exact output.
pub fn spikes(spec: &SnnSpec, frame: &[i64]) -> Vec<i64> {
    let dot = |row: &[i64], step: &[i64]| row.iter().zip(step).map(|(w, s)| w * s).sum();
    spikes_of(spec, frame, |step| spec.weights.values().chunks(step.len()).map(|row| dot(row, step)).collect())
}

/// Writes the design file `name.toml` with the spec's required keys and `more`, and returns its path.
pub fn file(scratch: &Scratch, name: &str, spec: &SnnSpec, more: &str) -> String {
    scratch.npy(&format!("{name}.npy"), spec.weights.shape(), spec.weights.values());
    let SnnSpec { w, steps, threshold, dsps, .. } = spec;
    let keys = format!("w = '{w}'\nweights = '{name}.npy'\nsteps = {steps}\nthreshold = {threshold}\ndsps = {dsps}");
    scratch.write(&format!("{name}.toml"), format!("kind = 'snn'\n{keys}\n{more}"))
}
