//! How a convolution is to be built. These options lie beside the graph, which says only what is computed.

use super::MultiplierSpec;
use crate::target::MemoryStyle;
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

/// What a layer saves first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Prefer {
    /// The densest packing that needs little fabric.
    #[default]
    Fabric,
    /// The densest packing, for more fabric.
    Dsp,
}

/// The ways of convolving that the planner may choose among. All are exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Algorithm {
    /// Also those that trade fabric and memory for DSPs: fast convolution, and Winograd's inner product.
    #[default]
    Auto,
    /// One multiplication for each multiply-accumulate.
    Direct,
}

/// The options of one convolution. Each that is left open is its network's, or else is chosen.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct NodeOptions {
    /// The multiplier to build it from.
    pub packing: Option<MultiplierSpec>,
    /// What to save first.
    pub prefer: Option<Prefer>,
    /// What the planner may choose among.
    pub algorithm: Option<Algorithm>,
    /// What the weights are stored in.
    pub weight_memory: Option<MemoryStyle>,
    /// What the line buffers and the results are stored in.
    pub buffer_memory: Option<MemoryStyle>,
}

impl NodeOptions {
    /// These options, with `defaults` for those that are left open.
    pub(crate) fn or(self, defaults: Self) -> Self {
        Self {
            packing: self.packing.or(defaults.packing),
            prefer: self.prefer.or(defaults.prefer),
            algorithm: self.algorithm.or(defaults.algorithm),
            weight_memory: self.weight_memory.or(defaults.weight_memory),
            buffer_memory: self.buffer_memory.or(defaults.buffer_memory),
        }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        ensure!(
            self.weight_memory != Some(MemoryStyle::Ultra),
            "weight_memory = \"ultra\": UltraRAM powers up empty, so write \"block\" or \"distributed\""
        );
        self.packing.as_ref().map_or(Ok(()), MultiplierSpec::validate).context("packing")
    }
}
