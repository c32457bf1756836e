//! A model as a network. The walk keeps, for each tensor, which integers of the network it is a function of and in
//! what order, and adds a node only where integers must be computed.

mod binary;
mod builder;
mod contrib;
mod conv;
mod finish;
mod import;
mod layer;
mod moves;
mod operators;
mod pool;
mod resize;
mod site;
mod softmax;
mod start;
mod top;
mod value;
mod walk;

pub(super) use import::whole;
pub(super) use layer::{from_layer, single_layer};
pub(super) use start::resized;
