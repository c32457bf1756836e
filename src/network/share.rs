//! Shares out the DSPs: the fewest cycles a frame within the budget, and then the least hardware for that rate.

use super::choice::{Choice, Chooser};
use super::stages::Offer;
use super::streams;
use crate::model::{MAX_DSPS, NetworkSpec};
use crate::target::{Resources, Target};
use anyhow::{Result, bail, ensure};

/// Where the stages can keep a rate and the links between them cannot, the next try is slower by one part in this many.
const RETRY_PARTS: u64 = 200;
/// Each further try takes a step this many times as long.
const RETRY_GROWTH: f64 = 1.5;
/// The multiples of the fewest cycles at which a much smaller network is looked for.
const NEARLY_AS_FAST: [f64; 3] = [1.04, 1.1, 1.15];
/// A choice's score is its cycles times its fabric and memory to this power. So 1% more cycles must save 4% of them.
const COST_EXPONENT: f64 = 0.25;

/// The offers of every node. A node without a stage has none.
pub(super) struct Offers(pub Vec<Vec<Offer>>);

impl Offers {
    fn of_stages(&self) -> impl Iterator<Item = &Vec<Offer>> {
        self.0.iter().filter(|offers| !offers.is_empty())
    }

    /// The fewest DSPs with which every stage takes at most `cycles`, if every stage can.
    fn fewest_dsps(&self, cycles: u64) -> Option<usize> {
        let of_stage = |offers: &Vec<Offer>| {
            let terms = offers.iter().map(|offer| &offer.terms);
            terms.filter(|terms| terms.cycles <= cycles).map(|terms| terms.resources.dsps).min()
        };
        self.of_stages().map(of_stage).sum()
    }

    /// The fewest DSPs at any rate.
    fn least_dsps(&self) -> usize {
        self.fewest_dsps(u64::MAX).unwrap_or(0)
    }

    /// The fewest cycles that every stage can keep with `dsps` DSPs in all, if those are enough for any.
    fn fewest_cycles(&self, dsps: usize) -> Option<u64> {
        let mut rates: Vec<u64> = self.of_stages().flatten().map(|offer| offer.terms.cycles).chain([1]).collect();
        rates.sort_unstable();
        let too_fast = rates.partition_point(|&cycles| self.fewest_dsps(cycles).is_none_or(|needed| needed > dsps));
        rates.get(too_fast).copied()
    }
}

/// The most DSPs that the network may take.
pub(super) fn budget(spec: &NetworkSpec, offers: &Offers, target: Target) -> usize {
    match (spec.dsps, spec.cycles) {
        (Some(dsps), _) => dsps,
        (None, Some(cycles)) => {
            // Where a board has too few, the network is planned without it, so that the refusal can name its stages.
            let on_device = target.device.resources.dsps;
            let are_enough = offers.fewest_dsps(cycles).is_some_and(|needed| needed <= on_device);
            if are_enough && !target.is_only_assumed() { on_device } else { MAX_DSPS }
        }
        (None, None) => NetworkSpec::DEFAULT_DSPS.max(offers.least_dsps()),
    }
}

/// One offer for each stage, whatever memory that takes.
pub(super) fn choose(spec: &NetworkSpec, offers: &Offers, chooser: &mut Chooser) -> Result<Choice> {
    let budget = chooser.budget();
    let Some(stage_cycles) = offers.fewest_cycles(budget) else {
        let least_dsps = offers.least_dsps();
        bail!("dsps = {budget}: the network needs at least {least_dsps} DSPs, since each layer has its own");
    };
    let least_cycles = stage_cycles.max(streams::least_cycles(spec)?);
    let choice = match spec.cycles {
        None => {
            let fastest = fastest(chooser, least_cycles)?;
            trade_speed_for_area(chooser, fastest)?
        }
        Some(asked) => as_asked(chooser, asked, least_cycles)?,
    };
    if let Some(asked) = spec.cycles.filter(|&asked| choice.cycles > asked) {
        let reached = choice.cycles;
        let more_dsps = offers.fewest_dsps(asked).filter(|&needed| needed > budget);
        let or_else = more_dsps.map_or(String::new(), |needed| format!(", or {needed} DSPs"));
        bail!("cycles = {asked}: within {budget} DSPs a frame takes at least {reached}; allow that many{or_else}");
    }
    Ok(choice)
}

/// The cheapest choice for the cycles that were `asked` for. Where there is none, the fastest.
fn as_asked(chooser: &mut Chooser, asked: u64, least_cycles: u64) -> Result<Choice> {
    match chooser.within(asked)? {
        Some(choice) => Ok(choice),
        None => fastest(chooser, least_cycles.max(asked.saturating_add(1))),
    }
}

/// The last few percent of the rate can take half as much fabric again. A choice that is nearly as fast as `fastest`
/// takes its place if it has the lower score.
fn trade_speed_for_area(chooser: &mut Chooser, fastest: Choice) -> Result<Choice> {
    let score = |choice: &Choice, cycles: u64| {
        cycles as f64 * Resources { dsps: 0, ..choice.resources }.cost().powf(COST_EXPONENT)
    };
    let mut best_cycles = fastest.cycles;
    let mut best_score = score(&fastest, fastest.cycles);
    for slowing in NEARLY_AS_FAST {
        let Some(slower) = chooser.within((fastest.cycles as f64 * slowing) as u64)? else { continue };
        let cycles = slower.slowest_stage.max(fastest.cycles);
        if score(&slower, cycles) < best_score {
            best_score = score(&slower, cycles);
            best_cycles = cycles;
        }
    }
    if best_cycles == fastest.cycles {
        return Ok(fastest);
    }
    // At just its stages' rate, the links may cost more.
    let slower = chooser.within(best_cycles)?;
    Ok(slower.filter(|slower| score(slower, best_cycles) < score(&fastest, fastest.cycles)).unwrap_or(fastest))
}

/// The first choice that is found from `cycles` upwards.
fn fastest(chooser: &mut Chooser, mut cycles: u64) -> Result<Choice> {
    let mut step = cycles.div_ceil(RETRY_PARTS) as f64;
    loop {
        if let Some(choice) = chooser.within(cycles)? {
            return Ok(choice);
        }
        ensure!(cycles < u64::MAX, "no plan fits the budget");
        cycles = cycles.saturating_add(step as u64);
        step *= RETRY_GROWTH;
    }
}
