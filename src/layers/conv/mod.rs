//! The conv stage: one architecture for every geometry and type. [`datapath`] draws it.
//!
//! | Word | Means |
//! | --- | --- |
//! | step | One cycle of the schedule. |
//! | piece | The neighbouring taps of a kernel row that a DSP takes at once. |
//! | term | One input channel under one piece: what a DSP adds to its sums in a step. |
//! | unit | The DSPs and accumulators that sum the filters which share a DSP. |
//! | strip | The neighbouring pixels of a row that a unit takes at once. |
//! | abreast | Said of DSPs that stand side by side along a strip, and share their weights. |
//! | tile | The output channels whose sums are completed together. |

// What is computed, and in which order.
mod approximate;
mod array;
mod bundles;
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
mod pricer;
mod scheme;
mod search;

#[cfg(test)]
mod tests;

pub(crate) use approximate::Approximate;
pub(crate) use stage::ConvStage;
