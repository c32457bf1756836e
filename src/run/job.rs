//! What is sent through a layer, and how that is shared among cores.

use super::frames::Frames;
use crate::stream::Load;
use anyhow::{Result, ensure};
use std::ops::Range;

/// The greatest share of cycles on which a neighbour may hold back.
const MAX_SHARE: f64 = 0.999;
/// The frames of the batch before that a later batch repeats, so that its pipeline is full when its own frames come.
const WARM_UP_FRAMES: usize = 2;
/// With fewer frames than this in a batch, warming up takes too much of the time that it saves.
const MIN_BATCH_FRAMES: usize = 3 * WARM_UP_FRAMES;
/// A batch of fewer cycles than this is not worth an instance of the hardware.
const MIN_BATCH_CYCLES: u64 = 10_000;

/// How the neighbours of a layer hold it up, each stream on cycles of its own. The default is not at all.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Traffic {
    /// The share of cycles on which no new input beat is offered: at least 0, and below 1.
    pub idle: f64,
    /// The share of cycles on which no output beat is taken: at least 0, and below 1.
    pub stall: f64,
    /// Picks those cycles.
    pub seed: u64,
}

impl Traffic {
    /// Idle input and back-pressure, each on a share of the cycles and in occasional long bursts.
    pub fn new(idle: f64, stall: f64, seed: u64) -> Self {
        Self { idle, stall, seed }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        for (name, share) in [("idle", self.idle), ("stall", self.stall)] {
            ensure!((0.0..=MAX_SHARE).contains(&share), "{name} = {share}: a share of cycles is 0 to {MAX_SHARE}");
        }
        Ok(())
    }
}

/// What to send to a layer, and where its output goes.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    /// For each stream. All have the same number of frames.
    pub inputs: &'a [Frames],
    pub outputs: &'a [Frames],
    pub traffic: Traffic,
    /// Sent to a reloadable layer before the frames.
    pub load: Option<&'a Load>,
}

impl Job<'_> {
    /// A batch for each of `cores`, or fewer. Traffic is drawn cycle by cycle, so a job with traffic is one batch.
    pub fn batches(&self, cycles_per_frame: u64, cores: usize) -> Vec<Batch> {
        let frames = self.inputs[0].count();
        let has_traffic = self.traffic.idle > 0.0 || self.traffic.stall > 0.0;
        let worth_running = (cycles_per_frame.saturating_mul(frames as u64) / MIN_BATCH_CYCLES) as usize;
        let count = if has_traffic { 1 } else { cores.min(frames / MIN_BATCH_FRAMES).min(worth_running).max(1) };
        // Every batch sends the same number of frames, its warm-up included.
        let edge = |batch: usize| WARM_UP_FRAMES + (frames - WARM_UP_FRAMES) * batch / count;
        let batch = |index: usize| match index {
            0 if count == 1 => Batch::all(frames),
            0 => Batch::all(edge(1)),
            _ => Batch { sent: edge(index) - WARM_UP_FRAMES..edge(index + 1), warm_up: WARM_UP_FRAMES },
        };
        (0..count).map(batch).collect()
    }
}

/// Frames that go back to back through one instance of the hardware.
///
/// ```text
/// frame      0 1 2 3 4 5 6 7 8 9 10 11
/// batch 0    # # # # # # #
/// batch 1              w w # # # #  #     w: sent, and neither kept nor counted
/// ```
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Batch {
    pub sent: Range<usize>,
    /// The first frames that are sent, which belong to the batch before.
    pub warm_up: usize,
}

impl Batch {
    pub fn all(frames: usize) -> Self {
        Self { sent: 0..frames, warm_up: 0 }
    }

    /// The frames whose output is kept.
    pub fn kept(&self) -> Range<usize> {
        self.sent.start + self.warm_up..self.sent.end
    }
}

/// When frames came out. Every interval was measured between two frames that went back to back through one instance.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Timing {
    frames: usize,
    /// The cycles from the end of reset to the end of the first frame.
    pub first_frame: u64,
    /// The same to the end of the last frame.
    pub cycles: u64,
}

impl Timing {
    /// Goes on with a batch. `ends` has the cycle at which each frame that the batch sent was complete.
    pub fn extend(&mut self, batch: &Batch, ends: &[u64]) {
        let Some(&last) = ends.last() else { return };
        if self.frames == 0 {
            self.first_frame = ends[0];
        }
        let warmed_up = ends[..batch.warm_up].last().copied().unwrap_or(0);
        self.cycles += last - warmed_up;
        self.frames += batch.kept().len();
    }

    /// The mean cycles from one frame's end to the next, if there are several frames.
    pub fn period(&self) -> Option<f64> {
        (self.frames > 1).then(|| (self.cycles - self.first_frame) as f64 / (self.frames - 1) as f64)
    }
}
