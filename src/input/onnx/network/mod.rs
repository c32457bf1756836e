//! A model as a network. The walk keeps, for each tensor, which integers of the network it is a function of and in
//! what order, and adds a node only where integers must be computed.

mod add;
mod builder;
mod conv;
mod finish;
mod import;
mod moves;
mod operators;
mod pool;
mod site;
mod start;
mod value;
mod walk;

pub(super) use import::{first_layer_input, of_layer, whole};
pub(super) use start::resize_input;
