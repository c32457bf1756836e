//! Streams frames through a layer or a network, and holds it to the rules of AXI4-Stream.

pub(super) mod beats;
pub(super) mod driver;
mod sender;

use super::frames::Frames;
use super::job::{Batch, Job, Traffic};
use crate::Hardware;
use crate::model::{Storage, Tensor};
use anyhow::{Context, Result};
use driver::Unwatched;
use indicatif::ProgressBar;

/// What came out of a layer.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Streamed {
    /// An output frame for each input frame, in stream order.
    pub frames: Vec<Vec<i64>>,
    /// The cycles from the end of reset to the last output beat.
    pub cycles: u64,
    /// The same count at the end of each frame. Their differences give the sustained rate.
    pub frame_cycles: Vec<u64>,
}

impl Hardware {
    /// Streams frames through a layer, cycle by cycle. Each frame holds its values in the order of
    /// [`streams`](Self::streams). A layer that hangs or breaks a rule of AXI4-Stream is an error.
    pub fn stream(&self, frames: &[Vec<i64>], traffic: &Traffic) -> Result<Streamed> {
        let layer = self.layer().context("a block takes operands: use `evaluate`")?;
        traffic.validate()?;
        for (index, frame) in frames.iter().enumerate() {
            let tensor = Tensor::new(layer.input.shape.clone(), frame.clone());
            tensor.and_then(|tensor| tensor.check_type(layer.input.ty)).with_context(|| format!("frame {index}"))?;
        }
        let inputs = Frames::of(&layer.input, frames)?;
        let outputs = Frames::zeros(Storage::of_stream(&layer.output), frames.len())?;
        let job = Job { inputs: &inputs, outputs: &outputs, traffic: *traffic, load: layer.first_load() };
        let frame_cycles = driver::run(layer, job, &Batch::all(frames.len()), &mut Unwatched, &ProgressBar::hidden())?;
        let cycles = frame_cycles.last().copied().unwrap_or(0);
        Ok(Streamed { frames: outputs.to_vecs()?, cycles, frame_cycles })
    }
}
