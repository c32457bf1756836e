//! The conv layer: one architecture for every geometry and type.
//!
//! ```text
//! spec --plan--> Plan --build--> s_axis -> datapath -> bias or thresholds -> m_axis
//! ```
//!
//! A [`ConvStage`] is the same datapath inside a network.

// What is computed, and in which order.
mod approximate;
mod array;
mod geometry;
mod inner_product;
mod operands;
mod schedule;
mod sweep;
mod transform;
mod weights;
mod work;

// The hardware.
mod cascade;
mod datapath;
mod layer;
mod memories;
mod parts;
mod stage;
mod streams;
mod summary;
mod timing;

// The plans.
mod choice;
mod estimate;
mod first_release;
mod offers;
mod plan;
mod scheme;
mod search;

#[cfg(test)]
mod tests;

pub(crate) use plan::Plan;
pub(crate) use stage::ConvStage;

use super::Layer;
use crate::model::ConvSpec;
use crate::target::Target;
use anyhow::Result;

/// The plan of a layer on its own.
pub(crate) fn plan(spec: &ConvSpec, target: Target) -> Result<Plan> {
    if spec.reloadable && spec.algorithm.is_none() { first_release_plan(spec) } else { choice::choose(spec, target) }
}

/// The plan that the first release chose for this layer.
pub(crate) fn first_release_plan(spec: &ConvSpec) -> Result<Plan> {
    first_release::plan(spec)
}

/// The layer that `plan` describes, or the reason why that plan does not suit `spec`.
pub(crate) fn build(spec: &ConvSpec, plan: &Plan) -> Result<Layer> {
    layer::build(spec, plan)
}
