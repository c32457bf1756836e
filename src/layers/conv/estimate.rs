//! What a layer on its own takes and gives, without building it.

use super::datapath::Datapath;
use super::memories::Memories;
use super::parts::finish::{Finish, Ranges};
use super::streams::Streams;
use super::timing;
use crate::stream::Shell;
use crate::target::Resources;
use serde::{Deserialize, Serialize};

/// The figures of a plan.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Estimate {
    /// The cycles from frame to frame, when neither stream waits.
    pub cycles: u64,
    /// About the cycles from the first beat of a lone frame to the last beat of its output.
    pub latency: u64,
    pub resources: Resources,
}

impl Estimate {
    pub(super) fn new(datapath: &Datapath, memories: Memories, ranges: Ranges, streams: &Streams) -> Self {
        let Streams { input, output, cycles } = streams;
        let finish = Finish::new(datapath, ranges);
        let mut resources = datapath.logic() + datapath.memories().resources(memories) + finish.resources();
        let entering = crate::stream::AxiStream { format: input.clone(), words: datapath.input_words() };
        let leaving = crate::stream::AxiStream { format: output.clone(), words: datapath.output_channels().words };
        resources += Shell::resources(&[entering], &[leaving], datapath.spec.reloadable);

        let frame_arrives = (input.beats() as u64).max(datapath.input_cycles());
        let first_share = timing::needs(datapath, 0) as f64 / datapath.work.layer.input_pixels() as f64;
        let first_window = (frame_arrives as f64 * first_share) as u64;
        let latency = first_window + cycles + timing::latency(datapath) + u64::from(finish.latency());
        Self { cycles: *cycles, latency, resources: resources.rounded() }
    }

    /// For people.
    pub(super) fn line(&self) -> String {
        let Resources { luts, ffs, brams, urams, .. } = self.resources;
        let ultra = if urams > 0.0 { format!(", {urams} UltraRAMs") } else { String::new() };
        format!(
            "Estimate: {luts} LUTs, {ffs} flip-flops, {brams} block RAMs{ultra}, a latency of {} cycles",
            self.latency
        )
    }
}
