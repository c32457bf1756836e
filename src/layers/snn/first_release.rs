//! The choice that the first release made. **Never retune this.**
//!
//! The words of a load depend on the folding. Bitstreams of that release keep no plan, so loads for them are written by
//! making its choice again. The tests hold this file and [`search`] to loads that the first release wrote.

use super::folding::Folding;
use super::search::{self, Taste};
use crate::model::SnnSpec;
use anyhow::Result;

const TOLERANCE: usize = 32;
/// What a DSP and an update unit weigh, in LUTs.
const DSP_COST: usize = 100;
const UPDATE_UNIT_COST: usize = 90;
/// What repacking weighs for each bit of a word, before its shifter. Two steps of the shifter weigh one more.
const REPACKING_COST: usize = 2;
/// The steps of the shifter between a beat of 32 bits and a word of an odd width.
const MOST_SHIFTER_STEPS: usize = 5;

pub(super) fn folding(spec: &SnnSpec) -> Result<Folding<'_>> {
    search::best(spec, Taste { tolerance: TOLERANCE, cost, device: None })
}

fn cost(folding: &Folding) -> u64 {
    let adders = folding.group() * folding.rows * (folding.lanes.range.bits() as usize + 1);
    let repacking = repacking_cost(folding.chunk()) + repacking_cost(folding.group());
    (adders + repacking + UPDATE_UNIT_COST * folding.update_units() + DSP_COST * folding.dsps()) as u64
}

fn repacking_cost(word_bits: usize) -> usize {
    let shifter_steps = MOST_SHIFTER_STEPS.saturating_sub(word_bits.trailing_zeros() as usize);
    word_bits * (REPACKING_COST + shifter_steps / 2)
}
