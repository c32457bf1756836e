//! The error of a plan, and the budget for it.

use crate::model::{Correction, Range};
use crate::packing::lanes::Lane;
use crate::packing::{Analysis, Packing};
use anyhow::{Result, ensure};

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
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Error {
    pub mae: f64,
    pub wce: u64,
    /// Whether `mae` comes from a sample. `wce` is then a bound that holds for every input.
    pub sampled: bool,
}

impl Error {
    /// The most inputs that are all tried. Past that, a sample has an eighth as many slices' worth.
    const INPUTS: u64 = 1 << 16;
    const FEWEST: u64 = 1 << 10;

    /// A packing's error, unless it is past the budget. Without a budget none is looked for.
    pub fn within(packing: &Packing, budget: Option<Budget>) -> Result<Option<Self>> {
        let Some(Budget { mae: most_mae, wce: most_wce }) = budget.filter(|_| packing.correction != Correction::Exact)
        else {
            return Ok(Some(Self::default()));
        };
        let all = packing.operands().iter().try_fold(1u128, |all, (_, kind)| all.checked_mul(kind.range().span() + 1));
        let (sampled, bound) = (all.is_none_or(|all| all > Self::INPUTS.into()), worst_case(packing));
        if sampled && most_wce.is_some_and(|most| bound > most) {
            return Ok(None);
        }
        if most_mae.is_some_and(|most| spoilage(packing) > most) {
            return Ok(None);
        }
        let inputs = if sampled { (Self::INPUTS / 8 / packing.cascade as u64).max(Self::FEWEST) } else { Self::INPUTS };
        let found = Analysis::new().samples(inputs).run(packing)?.overall;
        let error = Self { mae: found.mae, wce: if sampled { bound } else { found.wce }, sampled };
        Ok((most_mae.is_none_or(|most| error.mae <= most) && most_wce.is_none_or(|most| error.wce <= most))
            .then_some(error))
    }
}

/// A low guess at the MAE that overlap causes where nothing restores the top bits, which spares an analysis. The
/// lowest bit of a result is set in about a quarter of all inputs, and then adds its weight to the result below.
fn spoilage(packing: &Packing) -> f64 {
    let spoilt =
        |pair: &&[Lane]| packing.correction != Correction::Mr && pair[1].offset < pair[0].offset + pair[0].width;
    let weights = packing.lanes.windows(2).filter(spoilt).map(|pair| f64::from(pair[1].offset - pair[0].offset).exp2());
    weights.sum::<f64>() / 8.0 / packing.lanes.len() as f64
}

/// No error of `none`, `approx` or `mr` is greater. A result errs by the carry from below, unless a higher result
/// spoils its top bits or the carry makes it wrap: then it may err by all that its width allows.
pub(super) fn worst_case(packing: &Packing) -> u64 {
    let (mut below, mut last, mut worst) = (Range::point(0), 0, 0);
    for (k, lane) in packing.lanes.iter().enumerate() {
        let signs = if packing.correction == Correction::Approx && k > 0 { packing.cascade as i128 } else { 0 };
        let error = (below >> (lane.offset - last)) + Range::new(0, signs);
        (below, last) = (lane.range + error, lane.offset);
        let output = if lane.range.is_signed() { Range::signed(lane.width) } else { Range::unsigned(lane.width) };
        let reached = packing.lanes.get(k + 1).is_some_and(|above| above.offset < lane.offset + lane.width);
        let spoilt = !output.covers(below) || (reached && packing.correction != Correction::Mr);
        worst = worst.max(if spoilt { output.span() as u64 } else { error.hi.max(-error.lo) as u64 });
    }
    worst
}
