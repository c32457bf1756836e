//! Streaming designs made of packed DSPs.

pub(crate) mod add;
#[cfg(test)]
mod bench;
pub(crate) mod bias;
mod built;
pub(crate) mod combine;
pub(crate) mod concat;
pub(crate) mod conv;
pub(crate) mod interpolate;
pub(crate) mod pool;
pub(crate) mod rearrange;
pub(crate) mod rescale;
mod ring;
pub(crate) mod snn;
pub(crate) mod stage;
pub(crate) mod top;

pub(crate) use built::{BuiltStage, Probe, Stages};

use crate::hdl::Circuit;
use crate::model::{Frame, Spec, StreamFormat, Visit};
use crate::stream::Load;
use anyhow::Result;

/// A layer with the ports `aclk`, `aresetn`, `s_axis_{tdata,tvalid,tready,tlast}` and
/// `m_axis_{tdata,tvalid,tready,tlast}`. One that is reloadable also has
/// `s_axis_weights_{tdata,tvalid,tready,tlast}` and the output `load_error`.
pub(crate) struct Layer {
    pub circuit: Circuit,
    /// The spec with the streams' widths written out.
    pub spec: Spec,
    pub input: StreamFormat,
    pub output: StreamFormat,
    /// The multiply-accumulates or synaptic additions in a frame.
    pub operations: u64,
    /// The cycles from one frame to the next when neither stream waits, as planned.
    pub cycles: u64,
    /// The packing and the folding, in a line each.
    pub summary: Vec<String>,
    pub reference: Reference,
    /// The words that load this design's own weights, if it takes any.
    pub load: Option<Load>,
    /// What it is made of, if it is a network.
    pub stages: Option<Stages>,
}

impl Layer {
    /// The output frame that the reference gives for an input frame.
    pub fn expected(&self, input: &[i64]) -> Result<Vec<i64>> {
        let mut output = Vec::with_capacity(self.output.values());
        (self.reference)(&Frame::of(input, self.input.ty)?, &mut |_, values| output.extend(values))?;
        Ok(output)
    }

    /// The cycles without a beat on any stream after which it hangs. A network is silent for up to its latency.
    pub fn patience(&self) -> u64 {
        patience(self.cycles.max(self.stages.as_ref().map_or(0, |stages| stages.latency)))
    }

    /// The load that it needs before its first frame, if any of its weights lie in UltraRAM.
    pub fn first_load(&self) -> Option<&Load> {
        self.load.as_ref().filter(|load| load.is_required)
    }

    /// Whether tensor files have the channels ahead of the rows, unlike the streams.
    pub fn has_channels_first(&self) -> bool {
        match &self.spec {
            Spec::Conv(spec) => !spec.channels_last,
            Spec::Network(spec) => spec.single_layer.as_ref().is_some_and(|layer| !layer.channels_last),
            _ => false,
        }
    }

    /// What [`operations`](Self::operations) counts.
    pub fn operation_name(&self) -> &'static str {
        if matches!(self.spec, Spec::Snn(_)) { "synaptic additions" } else { "MACs" }
    }
}

/// Shows the output frame for an input frame, in plain integers. It fails only where memory is short.
pub(crate) type Reference = Box<dyn Fn(&Frame, Visit) -> Result<()> + Send + Sync>;

/// The cycles without a beat on any stream after which a layer hangs, given those that it plans for a frame.
pub(crate) fn patience(cycles_per_frame: u64) -> u64 {
    cycles_per_frame.saturating_mul(3).saturating_add(2000)
}
