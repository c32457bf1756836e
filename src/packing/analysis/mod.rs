//! The error statistics of a packing, from its bit-exact model.

mod batch;
mod counter;
mod inputs;
mod intervals;
mod job;
mod tally;

use super::description::Packing;
use super::statistics::Statistics;
use anyhow::{Result, ensure};
use inputs::Values;
use job::{Job, Progress};

/// The most inputs that are all tried, unless more samples are asked for.
const EXHAUSTIVE_INPUTS: u64 = 1 << 32;
/// The sample of one DSP, unless another is asked for. A cascade's is smaller in step with its length.
const DEFAULT_SAMPLES: u64 = 1 << 24;
const FEWEST_SAMPLES: u64 = 1000;
const MOST_SAMPLES: u64 = 1 << 40;

/// Finds a packing's error on all cores: over every input up to 2^32 of them, and over a seeded sample past that.
/// The figures do not depend on the number of cores.
///
/// ```
/// use dsp_packing::model::Spec;
/// use dsp_packing::packing::{Analysis, Packing};
///
/// let Spec::Multiplier(spec) = dsp_packing::input::preset("int4-none")?.spec else { unreachable!() };
/// let packing = Packing::new(&spec)?;
/// assert_eq!(Analysis::new().run(&packing)?.lanes[1].ep, 46.875);
/// // Only a negative result borrows from the one above it.
/// assert_eq!(Analysis::new().weights(&[0, 1, 1, 7]).run(&packing)?.overall.wce, 0);
/// # anyhow::Ok(())
/// ```
#[derive(Clone, Copy, Default)]
pub struct Analysis<'a> {
    samples: Option<u64>,
    seed: u64,
    activations: Option<&'a [i64]>,
    weights: Option<&'a [i64]>,
    progress: Option<Progress<'a>>,
}

impl<'a> Analysis<'a> {
    /// An analysis with every value of every operand equally likely.
    pub fn new() -> Self {
        Self::default()
    }

    /// Tries at most this many inputs, 1000 to 2^40: all of them if there are no more, else a sample.
    pub fn samples(self, count: u64) -> Self {
        Self { samples: Some(count), ..self }
    }

    /// Chooses another sample.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Gives each activation, independently, these values as often as they occur here.
    pub fn activations(self, values: &'a [i64]) -> Self {
        Self { activations: Some(values), ..self }
    }

    /// The same for the weights.
    pub fn weights(self, values: &'a [i64]) -> Self {
        Self { weights: Some(values), ..self }
    }

    /// Calls `report` from time to time, on any thread, with the inputs done and the inputs in all.
    pub fn progress(self, report: &'a (dyn Fn(u64, u64) + Sync)) -> Self {
        Self { progress: Some(report), ..self }
    }

    /// The sides whose values are given, by name.
    fn given(&self) -> impl Iterator<Item = (&'static str, &[i64])> {
        let sides = [("activations", self.activations), ("weights", self.weights)];
        sides.into_iter().filter_map(|(side, values)| Some((side, values?)))
    }

    /// Refuses what no packing can be analysed with.
    pub(crate) fn validate(&self) -> Result<()> {
        let samples = self.samples.unwrap_or(DEFAULT_SAMPLES);
        let is_allowed = (FEWEST_SAMPLES..=MOST_SAMPLES).contains(&samples);
        ensure!(is_allowed, "samples = {samples}: a sample has {FEWEST_SAMPLES} to 2^40 inputs");
        for (side, values) in self.given() {
            ensure!(!values.is_empty(), "{side}: there are no values");
        }
        Ok(())
    }

    /// The statistics of a packing, with its custom correction if it has one. Of an accumulator they are those of
    /// a first term.
    pub fn run(&self, packing: &Packing) -> Result<Statistics> {
        self.validate()?;
        let a = Values::of_side("activations", &packing.a_types(), self.activations)?;
        let w = Values::of_side("weights", &packing.w_types(), self.weights)?;
        let in_every_dsp = |side: &[Values]| vec![side.to_vec(); packing.cascade].concat();
        let operands = [in_every_dsp(&a), in_every_dsp(&w)].concat();
        let combinations = operands.iter().try_fold(1u64, |count, values| count.checked_mul(values.count()));
        let few_combinations = combinations.filter(|&count| count <= self.samples.unwrap_or(EXHAUSTIVE_INPUTS));
        let sample = self.samples.unwrap_or(DEFAULT_SAMPLES / packing.cascade.next_power_of_two() as u64);
        let job = Job::new(packing, operands, few_combinations.unwrap_or(sample), self.progress);
        let mut statistics = job.run(few_combinations.is_none().then_some(self.seed));
        let given: Vec<&str> = self.given().map(|(side, _)| side).collect();
        if !given.is_empty() {
            statistics.method += &format!(", {} distributed as given", given.join(" and "));
        }
        Ok(statistics)
    }
}
