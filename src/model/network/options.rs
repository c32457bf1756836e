//! What a user can say about how a model is read.

use crate::model::OperandType;
use anyhow::{Result, ensure};

/// Which part of a model becomes the network, and what the model leaves open.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct NetworkOptions {
    /// The codes of an input that has no quantiser.
    pub input_type: Option<OperandType>,
    /// The real value of one step of those codes: 1 by default.
    pub input_scale: Option<f64>,
    /// The input's height and width, in the place of the model's.
    pub input_size: Option<[usize; 2]>,
    /// The tensors at which the network ends: each is an output. Without any, the model's own outputs.
    pub until: Vec<String>,
    /// A layer that is the whole network, from the codes that it takes to those of the quantiser after its activation.
    pub layer: Option<String>,
    /// Whether a retrained model is to have the same graph, so that nothing may follow from the very weights.
    pub reloadable: bool,
}

impl NetworkOptions {
    /// The tensor of `until`, for a reader that gives one output.
    pub fn only_end(&self) -> Result<Option<&str>> {
        ensure!(self.until.len() <= 1, "until = {:?}: a model is read up to one tensor", self.until);
        Ok(self.until.first().map(String::as_str))
    }
}
