//! `kind = "snn"`: a dense layer of leaky integrate-and-fire neurons.

use super::{Carries, MAX_DSPS, OperandType, StreamWidth, Tensor};
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

/// What a spike does to its neuron's potential.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Reset {
    /// The threshold is subtracted.
    #[default]
    Subtract,
    /// It becomes zero.
    Zero,
}

/// Where the weights are added.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Adders {
    /// Packed into DSP slices.
    #[default]
    Dsp,
    /// In LUTs, at the rate that `dsps` slices would give.
    Fabric,
}

/// A dense layer of leaky integrate-and-fire neurons.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SnnSpec {
    /// The weights' type.
    pub w: OperandType,
    /// `[neurons, inputs]`.
    pub weights: Tensor,
    /// The time steps in a frame.
    pub steps: usize,
    /// A neuron spikes when its potential reaches this.
    pub threshold: i64,
    /// Each step a potential `v` loses `v >> leak_shift`.
    pub leak_shift: Option<u32>,
    /// What a spike does to the potential.
    pub reset: Reset,
    /// The most slices to use.
    pub dsps: usize,
    /// Whether carries cross between lanes.
    pub correction: Carries,
    /// Where the weights are added.
    pub adders: Adders,
    /// What is fixed of the input stream.
    pub input_stream: StreamWidth,
    /// What is fixed of the output stream.
    pub output_stream: StreamWidth,
    /// Whether new weights and a new threshold can be loaded between frames.
    pub reloadable: bool,
}

impl SnnSpec {
    /// An exact layer that does not leak.
    pub fn new(w: OperandType, weights: Tensor, steps: usize, threshold: i64, dsps: usize) -> Self {
        Self {
            w,
            weights,
            steps,
            threshold,
            leak_shift: None,
            reset: Reset::Subtract,
            dsps,
            correction: Carries::Exact,
            adders: Adders::Dsp,
            input_stream: StreamWidth::default(),
            output_stream: StreamWidth::default(),
            reloadable: false,
        }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let shape = self.weights.shape();
        ensure!(shape.len() == 2 && !shape.contains(&0), "weights: the shape is {shape:?}, not [neurons, inputs]");
        ensure!((1..=MAX_DSPS).contains(&self.dsps), "dsps = {}: a budget is 1 to {MAX_DSPS}", self.dsps);
        self.weights.check_type(self.w).context("weights")
    }
}
