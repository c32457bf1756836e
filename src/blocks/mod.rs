//! Pipelined blocks of one DSP, or one cascade, and the fabric around it.

pub(crate) mod adder;
mod constants;
mod measure;
pub(crate) mod multiplier;
mod pipeline;
mod split;
mod sums;
mod switchable;
mod table;

use crate::model::{Correction, MultiplierSpec, Operands};
use anyhow::Result;

pub(crate) use adder::build as adder;
pub(crate) use pipeline::{Operand, Pipeline};
pub(crate) use sums::Sums;
pub(crate) use switchable::build as switchable;

/// Builds any `kind = "multiplier"` design.
pub(crate) fn multiplier(spec: &MultiplierSpec) -> Result<Pipeline> {
    match &spec.w {
        Operands::Constants(constants) => constants::build(spec, constants),
        _ if spec.correction == Correction::Table => table::build(spec),
        _ => multiplier::build(spec),
    }
}
