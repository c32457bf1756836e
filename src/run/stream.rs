//! Streams frames through a layer or a network, and holds it to the rules of AXI4-Stream.

pub(super) mod beats;
pub(super) mod driver;
mod sender;

use super::frames::Frames;
use super::job::{Batch, Job, Traffic};
use crate::Hardware;
use crate::model::{StreamFormat, Tensor};
use anyhow::{Context, Result, ensure};
use driver::Unwatched;
use indicatif::ProgressBar;

/// What came out of a layer.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Streamed {
    /// An output frame for each input frame, in stream order. It holds the values of each output in turn.
    pub frames: Vec<Vec<i64>>,
    /// The cycles from the end of reset to the last output beat.
    pub cycles: u64,
    /// The same count at the end of each frame. Their differences give the sustained rate.
    pub frame_cycles: Vec<u64>,
}

impl Hardware {
    /// Streams frames through a layer, cycle by cycle. Each frame holds the values of each of the
    /// [`input_streams`](Self::input_streams) in turn. A layer that hangs or breaks a rule of AXI4-Stream is an error.
    pub fn stream(&self, frames: &[Vec<i64>], traffic: &Traffic) -> Result<Streamed> {
        let layer = self.layer().context("a block takes operands: use `evaluate`")?;
        traffic.validate()?;
        let inputs = Frames::of_streams(&layer.inputs, frames.len())?;
        for (index, frame) in frames.iter().enumerate() {
            deal_out(frame, index, &layer.inputs, &inputs).with_context(|| format!("frame {index}"))?;
        }
        let outputs = Frames::of_streams(&layer.outputs, frames.len())?;
        let job = Job { inputs: &inputs, outputs: &outputs, traffic: *traffic, load: layer.first_load() };
        let frame_cycles = driver::run(layer, job, &Batch::all(frames.len()), &mut Unwatched, &ProgressBar::hidden())?;
        let cycles = frame_cycles.last().copied().unwrap_or(0);
        let joined = |index| Ok(Frames::load_each(&outputs, index)?.iter().flat_map(|frame| frame.to_vec()).collect());
        Ok(Streamed { frames: (0..frames.len()).map(joined).collect::<Result<_>>()?, cycles, frame_cycles })
    }
}

/// Stores each input's share of `values` as its frame `index`.
fn deal_out(mut values: &[i64], index: usize, formats: &[StreamFormat], inputs: &[Frames]) -> Result<()> {
    let needed: usize = formats.iter().map(StreamFormat::values).sum();
    ensure!(values.len() == needed, "it has {} values, and the design takes {needed}", values.len());
    for (format, frames) in formats.iter().zip(inputs) {
        let (own, rest) = values.split_at(format.values());
        Tensor::new(format.shape.clone(), own.to_vec())?.check_type(format.ty)?;
        let mut frame = frames.blank()?;
        frame.fill(0, own);
        frames.store(index, &frame)?;
        values = rest;
    }
    Ok(())
}
