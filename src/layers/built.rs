//! The stages of a network that is built, for those who show, count and probe them.

use super::stage::FlowFormat;
use crate::model::network::NodeId;
use crate::target::Resources;

/// What a network is made of.
pub(crate) struct Stages {
    /// In the order of their nodes.
    pub all: Vec<BuiltStage>,
    /// About the cycles from a frame's first input until its last output, in an idle network.
    pub latency: u64,
    /// Of the whole network: its stages, its links and its streams.
    pub estimate: Resources,
}

impl Stages {
    /// The first of the stages that take the most cycles.
    pub fn slowest(&self) -> Option<&BuiltStage> {
        self.all.iter().rev().max_by_key(|stage| stage.cycles)
    }
}

/// The hardware of one node.
pub(crate) struct BuiltStage {
    /// The name of its instance, and of its module behind the top's prefix.
    pub name: String,
    pub node: NodeId,
    /// The kind of its node's operation.
    pub kind: &'static str,
    /// For each input, the node that feeds it: another stage's, or the network's input.
    pub producers: Vec<NodeId>,
    /// For each input, the words in the buffer before it.
    pub buffers: Vec<usize>,
    /// From frame to frame, if nothing held it up.
    pub cycles: u64,
    /// Of its own module.
    pub resources: Resources,
    /// Of the buffers and repacking before it, and of the fork behind it.
    pub link_resources: Resources,
    /// Its plan in one line.
    pub summary: String,
    /// There is none in a black box.
    pub probe: Option<Probe>,
}

/// A stage's output, and the names of its three signals in the top module.
pub(crate) struct Probe {
    pub format: FlowFormat,
    pub data: String,
    pub valid: String,
    pub ready: String,
}
