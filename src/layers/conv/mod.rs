//! The conv stage: one architecture for every geometry and type. [`datapath`] draws it.

// What is computed, and in which order.
mod approximate;
mod array;
mod geometry;
mod inner_product;
mod node;
mod operands;
mod schedule;
mod sweep;
mod transform;
mod weights;
mod work;

// The hardware.
mod cascade;
mod datapath;
mod memories;
mod parts;
mod stage;
mod summary;
mod timing;

// The plans.
mod candidates;
mod plan;
mod scheme;
mod search;

#[cfg(test)]
mod tests;

pub(crate) use approximate::Approximate;
pub(crate) use stage::ConvStage;
