//! Holds output frames to plain integer arithmetic.

use super::culprit::Culprit;
use super::frames::Frames;
use crate::layers::Layer;
use crate::model::network::{Evaluator, Network};
use crate::model::{Carries, Correction, Design, Frame, Side, Spec, StreamFormat, Tensor, VisitOutputs};
use crate::{Hardware, network};
use anyhow::{Context, Result};
use indicatif::ProgressBar;
use rayon::prelude::*;

/// What a core needs beside whole frames: spans, and the allocator's own room.
const WORKING_BYTES: usize = 1 << 26;

/// Shows each output's frame, given a frame for each input.
type Compute<'a> = &'a (dyn Fn(&[Frame], VisitOutputs) -> Result<()> + Sync);

/// What a design must give for some frames.
pub(crate) struct Arithmetic<'a> {
    compute: Compute<'a>,
    inputs: &'a [Frames],
    outputs: &'a [Frames],
    /// The fewest frames that one core takes, so that no more are worked out at once than there is memory for.
    share: usize,
}

impl<'a> Arithmetic<'a> {
    /// Refuses a frame that there is no memory to work out, so that a long run does not fail at its end.
    /// `network` is the one that `compute` runs, if it runs one.
    pub fn new(
        compute: Compute<'a>,
        network: Option<&Network>,
        inputs: &'a [Frames],
        outputs: &'a [Frames],
    ) -> Result<Self> {
        let at_ports: usize = inputs.iter().chain(outputs).map(Frames::frame_bytes).sum();
        let bytes = at_ports + network.map_or(0, Evaluator::bytes_held);
        let cores = rayon::current_num_threads().min(inputs[0].count()).max(1);
        let fits = |&frames: &usize| has_memory_for(frames * bytes + WORKING_BYTES);
        let at_once = (1..=cores).rev().find(fits).with_context(|| {
            format!(
                "there is no memory for the {} MiB that working out one frame takes: use smaller frames",
                bytes >> 20
            )
        })?;
        let share = if at_once == cores { 1 } else { inputs[0].count().div_ceil(at_once) };
        Ok(Self { compute, inputs, outputs, share })
    }

    pub fn of(layer: &'a Layer, inputs: &'a [Frames], outputs: &'a [Frames]) -> Result<Self> {
        Self::new(&layer.reference, layer.spec.network(), inputs, outputs)
    }

    fn frames(&self) -> impl ParallelIterator<Item = usize> {
        (0..self.inputs[0].count()).into_par_iter().with_min_len(self.share)
    }

    /// Works out every output frame, on every core.
    pub fn store(&self, progress: &ProgressBar) -> Result<()> {
        self.frames().try_for_each(|index| {
            let mut frames = self.outputs.iter().map(Frames::blank).collect::<Result<Vec<_>>>()?;
            let inputs = Frames::load_each(self.inputs, index)?;
            (self.compute)(&inputs, &mut |output, start, values| frames[output].fill(start, values))?;
            progress.inc(1);
            self.outputs.iter().zip(&frames).try_for_each(|(output, frame)| output.store(index, frame))
        })
    }

    /// Compares every output frame, on every core. `formats` are those of the outputs.
    pub fn compare(&self, formats: &[StreamFormat]) -> Result<Differences> {
        self.frames().map(|frame| self.compare_frame(frame, formats)).try_reduce(
            Differences::default,
            |earlier, later| {
                Ok(Differences { count: earlier.count + later.count, first: earlier.first.or(later.first) })
            },
        )
    }

    fn compare_frame(&self, frame: usize, formats: &[StreamFormat]) -> Result<Differences> {
        let outputs = Frames::load_each(self.outputs, frame)?;
        let mut differences = Differences::default();
        (self.compute)(&Frames::load_each(self.inputs, frame)?, &mut |output, start, values| {
            for (position, &expected) in (start..).zip(values) {
                let got = outputs[output].get(position);
                if got != expected {
                    let index = || Tensor::index_in(&formats[output].shape, position);
                    let port = || (formats.len() > 1).then(|| Side::Output.ports(formats.len()).remove(output));
                    let mismatch = || Mismatch { frame, port: port(), index: index(), got, expected, stage: None };
                    differences.count += 1;
                    differences.first.get_or_insert_with(mismatch);
                }
            }
        })?;
        Ok(differences)
    }
}

fn has_memory_for(bytes: usize) -> bool {
    let mut room = Vec::<u8>::new();
    let reserved = room.try_reserve_exact(bytes);
    // The compiler would drop a reservation that nothing looks at.
    std::hint::black_box(&room);
    reserved.is_ok()
}

/// Where output frames are not what arithmetic gives.
#[derive(Default)]
pub(crate) struct Differences {
    pub count: u64,
    pub first: Option<Mismatch>,
}

/// An output value that differs from the layer's arithmetic.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Mismatch {
    pub frame: usize,
    /// The output, if there are several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub port: Option<String>,
    /// In the shape of the stream.
    pub index: Vec<usize>,
    pub got: i64,
    pub expected: i64,
    /// In a network: the first stage that differs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stage: Option<Culprit>,
}

impl std::fmt::Display for Mismatch {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { frame, port, index, got, expected, stage } = self;
        let place = port.as_ref().map_or(String::new(), |port| format!(" on {port}"));
        write!(f, "output frame {frame}{place} has {got} at {index:?}, and plain integer arithmetic gives {expected}")?;
        let Some(Culprit { name, index, got, expected }) = stage else { return Ok(()) };
        write!(f, ". The first stage that differs is {name}: it gives {got} at {index:?}, not {expected}")
    }
}

fn is_approximate(spec: &Spec) -> bool {
    match spec {
        Spec::Conv(spec) => spec.packing.as_ref().is_some_and(|packing| packing.correction != Correction::Exact),
        Spec::Snn(spec) => spec.correction != Carries::Exact,
        Spec::Multiplier(spec) => spec.correction != Correction::Exact,
        Spec::Adder(spec) => spec.correction != Carries::Exact,
        Spec::Network(spec) => spec.is_approximate(),
        Spec::Switchable(_) => false,
    }
}

/// For an approximate layer, the percentage of its outputs that differ from those of the exact one.
pub(crate) fn changed_by_approximation(layer: &Layer, inputs: &[Frames], outputs: &[Frames]) -> Result<Option<f64>> {
    if !is_approximate(&layer.spec) {
        return Ok(None);
    }
    let differences = match &layer.spec {
        Spec::Conv(_) | Spec::Network(_) => {
            let network = &network::of(&layer.spec)?.network;
            let evaluator = Evaluator::new(network);
            let exact = |inputs: &[Frame], visit: VisitOutputs| evaluator.compute(inputs, visit);
            Arithmetic::new(&exact, Some(network), inputs, outputs)?.compare(&layer.outputs)?
        }
        Spec::Snn(spec) => {
            let mut exact = spec.clone();
            exact.correction = Carries::Exact;
            let hardware = Hardware::build(&Design::new("exact", Spec::Snn(exact)))?;
            Arithmetic::of(hardware.layer().context("it is not a layer")?, inputs, outputs)?.compare(&layer.outputs)?
        }
        Spec::Multiplier(_) | Spec::Adder(_) | Spec::Switchable(_) => return Ok(None),
    };
    let values: usize = layer.outputs.iter().map(StreamFormat::values).sum();
    Ok(Some(100.0 * differences.count as f64 / (outputs[0].count() * values) as f64))
}
