//! `kind = "network"`: a whole model, and what its user asks of the hardware.

use super::Network;
use crate::model::{Algorithm, MAX_DSPS, StreamWidth};
use anyhow::{Result, ensure};

/// A whole quantised network with its budget. It comes from a model, a preset or a design file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NetworkSpec {
    pub(crate) network: Network,
    /// The most DSPs in all, those that rescale included.
    pub dsps: Option<usize>,
    /// The most cycles from frame to frame. Without it the network is as fast as its DSPs allow.
    pub cycles: Option<u64>,
    /// The constructions that its conv layers may use.
    pub algorithm: Algorithm,
    /// What is fixed of the input stream.
    pub input_stream: StreamWidth,
    /// What is fixed of the output stream.
    pub output_stream: StreamWidth,
    /// Whether the weights and the rescalings of a retrained model can be loaded between frames.
    pub reloadable: bool,
}

impl NetworkSpec {
    /// The budget of a network that names neither DSPs nor cycles, unless its layers need more.
    pub(crate) const DEFAULT_DSPS: usize = 256;

    pub(crate) fn new(network: Network) -> Self {
        let open = StreamWidth::default();
        Self {
            network,
            dsps: None,
            cycles: None,
            algorithm: Algorithm::Auto,
            input_stream: open,
            output_stream: open,
            reloadable: false,
        }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        if let Some(dsps) = self.dsps {
            ensure!((1..=MAX_DSPS).contains(&dsps), "dsps = {dsps}: a budget is 1 to {MAX_DSPS}");
        }
        ensure!(self.cycles != Some(0), "cycles = 0: a frame takes at least one cycle");
        Ok(())
    }
}
