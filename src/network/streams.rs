//! The widths of a network's two AXI4-Stream ports.

use crate::layers::stage::FlowFormat;
use crate::model::network::Fact;
use crate::model::{NetworkSpec, StreamFormat, StreamWidth};
use crate::stream::{self, Repack, Words};
use crate::target::Resources;
use anyhow::{Context, Result};

/// One of the two streams, with the repacking between its beats and the flow of the stages.
pub(super) struct Stream {
    pub format: StreamFormat,
    /// The cycles in which a frame passes.
    pub cycles: u64,
    /// Of the repacking.
    pub resources: Resources,
}

impl Stream {
    /// The narrowest input stream that fills `flow` with a frame in `cycles`. Where none does, the widest.
    pub fn input(spec: &NetworkSpec, flow: FlowFormat, cycles: u64) -> Result<Self> {
        let keeps_up = |format: &StreamFormat| Self::entering(format.clone(), flow).cycles <= cycles;
        let format = format(spec.network.input_fact(0), spec.input_stream, keeps_up).context("input_stream")?;
        Ok(Self::entering(format, flow))
    }

    /// The narrowest output stream that empties `flow` of a frame in `cycles`. Where none does, the widest.
    pub fn output(spec: &NetworkSpec, flow: FlowFormat, cycles: u64) -> Result<Self> {
        let keeps_up = |format: &StreamFormat| Self::leaving(flow, format.clone()).cycles <= cycles;
        let format = format(spec.network.output_fact(0), spec.output_stream, keeps_up).context("output_stream")?;
        Ok(Self::leaving(flow, format))
    }

    /// The cycles that no plan can get below: a frame's beats on the widest streams that the spec allows.
    pub fn least_cycles(spec: &NetworkSpec) -> Result<u64> {
        let input = format(spec.network.input_fact(0), spec.input_stream, |_| false).context("input_stream")?;
        let output = format(spec.network.output_fact(0), spec.output_stream, |_| false).context("output_stream")?;
        Ok(input.beats().max(output.beats()) as u64)
    }

    /// The input stream of this format.
    pub fn entering(format: StreamFormat, flow: FlowFormat) -> Self {
        Self::new(Repack { from: Words::from(&format), to: flow.words, value_bits: format.ty.bits() }, format)
    }

    /// The output stream of this format.
    pub fn leaving(flow: FlowFormat, format: StreamFormat) -> Self {
        Self::new(Repack { from: flow.words, to: Words::from(&format), value_bits: format.ty.bits() }, format)
    }

    fn new(repack: Repack, format: StreamFormat) -> Self {
        Self { cycles: repack.cycles(format.values()), resources: repack.resources(), format }
    }
}

fn format(fact: &Fact, fixed: StreamWidth, keeps_up: impl Fn(&StreamFormat) -> bool) -> Result<StreamFormat> {
    stream::format(fact.shape.axes().to_vec(), fact.ty, fixed, keeps_up)
}
