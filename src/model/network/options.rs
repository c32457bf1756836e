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
    /// The tensor at which the network ends.
    pub until: Option<String>,
    /// A layer that is the whole network, from the codes that it takes to those of the quantiser after its activation.
    pub layer: Option<String>,
    /// Whether a retrained model is to have the same graph, so that nothing may follow from the very weights.
    pub reloadable: bool,
}
