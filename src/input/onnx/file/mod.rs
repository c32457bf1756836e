//! A model's file as a graph of nodes, before any of them is given a meaning.

pub(super) mod data;
mod functions;
mod graph;
mod node;
mod wire;

pub(super) use graph::{Graph, Info, MAX_CHAIN, MAX_SIZE, Origin, known_size};
pub(super) use node::Node;
