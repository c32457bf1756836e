//! What a folding takes, without building it.

use super::folding::Folding;
use super::ranges::Ranges;
use super::streams::Streams;
use super::{neurons, schedule, synapses};
use crate::stream::{AxiStream, Fifo, Repack, Shell, Words};
use crate::target::Resources;
use anyhow::Result;
use serde::{Deserialize, Serialize};

/// The narrowest beat that a layer chooses.
const USUAL_BEAT_BITS: usize = 32;

/// The figures of a plan.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Estimate {
    /// The cycles from frame to frame, when neither stream waits.
    pub cycles: u64,
    /// The cycles from the first beat of a lone frame to the last beat of its output.
    pub latency: u64,
    pub resources: Resources,
}

impl Estimate {
    pub(super) fn new(folding: &Folding) -> Result<Self> {
        let ranges = Ranges::new(folding.spec)?;
        let Streams { input, output, cycles } = Streams::narrowest(folding)?;
        let mut resources = between_streams(folding, &ranges);
        let entering = AxiStream { format: input.clone(), words: folding.input_words() };
        let leaving = AxiStream { format: output.clone(), words: folding.output_words() };
        resources += Shell::resources(&[entering], &[leaving], folding.spec.reloadable);

        // The first step is stored before any of it is added, and the last group passes the whole pipeline.
        let first_step = folding.chunks().max(folding.spec.inputs().div_ceil(input.values_per_beat));
        let stream_in = Repack { from: (&input).into(), to: folding.input_words(), value_bits: 1 };
        let stream_out = Repack { from: folding.output_words(), to: (&output).into(), value_bits: 1 };
        let pipeline = stream_in.latency() + folding.fifo().latency + Fifo::DELAY + stream_out.latency();
        Ok(Self { cycles, latency: first_step as u64 + cycles + u64::from(pipeline), resources: resources.rounded() })
    }
}

/// What a folding takes if each beat is the least power of two that holds a word.
///
/// Plans are compared by this, so that writing a layer's streams into its design does not change its plan.
pub(super) fn on_usual_streams(folding: &Folding, ranges: &Ranges) -> Resources {
    let beats = |words: Words| Words {
        fields: words.fields.next_power_of_two().max(USUAL_BEAT_BITS),
        run: words.run * folding.spec.steps,
    };
    let stream_in = Repack { from: beats(folding.input_words()), to: folding.input_words(), value_bits: 1 };
    let stream_out = Repack { from: folding.output_words(), to: beats(folding.output_words()), value_bits: 1 };
    between_streams(folding, ranges) + stream_in.resources() + stream_out.resources()
}

fn between_streams(folding: &Folding, ranges: &Ranges) -> Resources {
    schedule::resources(folding) + synapses::resources(folding, ranges) + neurons::resources(folding, ranges)
}
