//! What a user can say about how a model is read.

use crate::model::OperandType;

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
    /// The layer at whose codes the network starts. Without `until`, it ends with the next quantiser's codes.
    pub layer: Option<String>,
    /// Whether to take the model's only layer where none is named.
    pub only_layer: bool,
    /// Whether a layer gives its integer sums even if a quantiser follows.
    pub sums: bool,
    /// Whether a retrained model is to have the same graph, so that nothing may follow from the very weights.
    pub reloadable: bool,
}

impl NetworkOptions {
    /// Whether they ask for a network of one layer.
    pub fn is_one_layer(&self) -> bool {
        (self.layer.is_some() || self.only_layer) && self.until.is_empty()
    }
}
