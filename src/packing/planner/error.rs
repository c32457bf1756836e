//! The error of a plan, and the budget for it.

use crate::model::{Correction, Range};
use crate::packing::analysis::Analysis;
use crate::packing::description::Packing;
use anyhow::{Result, ensure};

/// The most inputs that are all tried.
const EXHAUSTIVE_INPUTS: u64 = 1 << 16;
/// The size of a sample, in inputs of one DSP.
const SAMPLED_DSPS: u64 = 1 << 13;
/// The smallest sample, however long the cascade is.
const FEWEST_SAMPLES: u64 = 1 << 10;
/// The lowest bit of a result is set in about a quarter of all inputs. Half of that is safely too low.
const LOW_BIT_CHANCE: f64 = 1.0 / 8.0;

/// The most error that a plan may have.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Budget {
    pub mae: Option<f64>,
    pub wce: Option<u64>,
}

impl Budget {
    pub fn validate(self) -> Result<()> {
        let mae = self.mae.unwrap_or(0.0);
        ensure!(mae.is_finite() && mae >= 0.0, "an MAE of {mae}: an error budget is a number, 0 or more");
        Ok(())
    }

    fn allows(self, error: Error) -> bool {
        self.mae.is_none_or(|most| error.mae <= most) && self.wce.is_none_or(|most| error.wce <= most)
    }
}

/// The mean absolute error and the worst case of a plan.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Error {
    pub mae: f64,
    pub wce: u64,
    /// Whether `mae` comes from a sample. `wce` is then a bound that holds for every input.
    pub sampled: bool,
}

impl Error {
    /// A packing's error, unless it is past the budget. Without a budget none is looked for.
    pub(super) fn within(packing: &Packing, budget: Option<Budget>) -> Result<Option<Self>> {
        let Some(budget) = budget.filter(|_| !packing.is_exact()) else { return Ok(Some(Self::default())) };
        let inputs = packing.operands().iter().map(|(_, ty)| ty.range().span() + 1).fold(1, u128::saturating_mul);
        let sampled = inputs > EXHAUSTIVE_INPUTS.into();
        let bound = worst_case(packing);
        let at_least = Self { mae: least_mae(packing), wce: if sampled { bound } else { 0 }, sampled };
        if !budget.allows(at_least) {
            return Ok(None);
        }
        let sample = (SAMPLED_DSPS / packing.cascade as u64).max(FEWEST_SAMPLES);
        let found = Analysis::new().samples(if sampled { sample } else { EXHAUSTIVE_INPUTS }).run(packing)?.overall;
        let error = Self { mae: found.mae, wce: if sampled { bound } else { found.wce }, sampled };
        Ok(budget.allows(error).then_some(error))
    }
}

/// A low guess at the MAE that overlap causes where nothing restores the top bits, which spares an analysis. The
/// lowest bit of a result adds its weight to the result below.
fn least_mae(packing: &Packing) -> f64 {
    if packing.correction == Correction::Mr {
        return 0.0;
    }
    let overlapping = packing.lanes.windows(2).filter(|pair| pair[0].overlap(&pair[1]) > 0);
    let weights = overlapping.map(|pair| f64::from(pair[1].offset - pair[0].offset).exp2());
    weights.sum::<f64>() * LOW_BIT_CHANCE / packing.lanes.len() as f64
}

/// No error of `none`, `approx` or `mr` is greater. A result errs by the carry from below, unless a higher result
/// spoils its top bits or the carry makes it wrap: then it may err by all that its width allows.
pub(super) fn worst_case(packing: &Packing) -> u64 {
    let mut worst = 0;
    // What the lanes so far add to P, from the offset of the last of them up.
    let mut below = Range::point(0);
    let mut below_offset = 0;
    for (k, lane) in packing.lanes.iter().enumerate() {
        let added_signs = if packing.correction == Correction::Approx && k > 0 { packing.cascade as i128 } else { 0 };
        let error = (below >> (lane.offset - below_offset)) + Range::new(0, added_signs);
        below = lane.range + error;
        below_offset = lane.offset;

        let wraps = !lane.port_range().covers(below);
        let overlaps = packing.lanes.get(k + 1).is_some_and(|above| lane.overlap(above) > 0);
        let is_spoilt = wraps || (overlaps && packing.correction != Correction::Mr);
        let lane_worst = if is_spoilt { lane.port_range().span() as u64 } else { error.hi.max(-error.lo) as u64 };
        worst = worst.max(lane_worst);
    }
    worst
}
