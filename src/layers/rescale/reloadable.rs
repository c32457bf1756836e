//! The rescale of a reloadable network. A load may bring any staircases, so nothing is fitted to them.
//!
//! ```text
//! value --> search among the steps --> rank --> list of codes --> code
//! ```
//!
//! A value that is no wider than a rank is its own rank, and needs no search.

use super::list::{self, LoadedList};
use super::pipeline::{Deal, Pipeline, Site, Taken};
use super::search::{Levels, Place, Search};
use super::table::values_by_pattern;
use crate::hdl::{Builder, Expr, Num, index_bits};
use crate::layers::stage::{Job, Stage, Terms, Timing};
use crate::model::network::{Fact, MAX_STEPS, Staircase};
use crate::model::{OperandType, Range};
use crate::stream::{Tables, WithTables};
use crate::target::{MemoryShape, Resources};
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

/// Codes of up to this many bits may all be reached after a load, even if fewer are now.
const FULLY_RANKED_BITS: u32 = 8;
/// The widest rank. It counts the steps of any staircase.
const MAX_RANK_BITS: u32 = Staircase::MAX_STEPS.ilog2() + 1;

/// The staircases that a load may bring.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Allowance {
    pub codes: OperandType,
    /// A staircase has fewer than 2 to this power of steps.
    rank_bits: u32,
    /// Whether all channels have one staircase.
    pub is_shared: bool,
}

impl Allowance {
    /// For a node with these staircases and this output.
    pub fn new(staircases: &[Staircase], output: &Fact, is_shared: bool) -> Self {
        let reached_bits = index_bits(most_steps(staircases) + 1);
        Self { codes: output.ty, rank_bits: reached_bits.max(output.ty.bits().min(FULLY_RANKED_BITS)), is_shared }
    }
}

fn most_steps(staircases: &[Staircase]) -> usize {
    staircases.iter().map(|staircase| staircase.steps().len()).max().unwrap_or(0)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Plan {
    /// The values that are rescaled in each cycle.
    fields: usize,
}

pub(crate) struct ReloadableRescaleStage {
    site: Site,
    /// One for each channel, or one for all.
    staircases: Vec<Staircase>,
    values: Range,
    rank_bits: u32,
}

impl ReloadableRescaleStage {
    /// Where `allowance` shares a staircase, all of `staircases` are that one.
    pub fn new(staircases: &[Staircase], allowance: Allowance, job: Job) -> Result<Self> {
        ensure!((1..=MAX_RANK_BITS).contains(&allowance.rank_bits), "its ranks have 1 to {MAX_RANK_BITS} bits");
        let staircases = if allowance.is_shared { &staircases[..1] } else { staircases };
        let values = job.inputs[0].range();
        let rank_bits = allowance.rank_bits.min(values.bits());
        let steps = most_steps(staircases);
        let allowed_steps = (1 << rank_bits) - 1;
        ensure!(
            steps <= allowed_steps,
            "its code changes {steps} times, and the hardware has {allowed_steps} thresholds"
        );
        let codes = staircases.len() << rank_bits;
        ensure!(
            codes <= MAX_STEPS,
            "to be reloadable it needs {codes} thresholds, past the limit of {MAX_STEPS}: use narrower codes"
        );
        Ok(Self { site: Site::new(job), staircases: staircases.to_vec(), values, rank_bits })
    }

    fn deal(&self, fields: usize) -> Deal {
        Deal { channels: self.staircases.len(), fields }
    }

    fn search(&self, deal: Deal) -> Option<Search> {
        (self.values.bits() > self.rank_bits).then(|| Search { words: deal.words(), count_bits: self.rank_bits })
    }

    /// One past the greatest value is never reached. It stands for the steps that a staircase lacks.
    fn thresholds(&self) -> Range {
        self.values + Range::new(0, 1)
    }

    fn pipeline(&self, fields: usize) -> Pipeline<'_> {
        let deal = self.deal(fields);
        Pipeline { site: &self.site, deal, body: self.search(deal).map_or(0, Search::latency) + 1 }
    }

    fn resources(&self, deal: Deal) -> Resources {
        let search = self.search(deal);
        let of_search = search.into_iter().flat_map(Search::rows).map(|rows| list::shape(rows, self.thresholds()));
        let of_codes = list::shape(deal.words() << self.rank_bits, self.site.output.range());
        let shapes: Vec<MemoryShape> = of_search.chain([of_codes]).collect();
        let memories: Resources = shapes.iter().map(|shape| shape.resources()).sum();
        let logic = search.map_or(Resources::default(), |search| search.logic(self.values.bits()));
        (memories + logic) * deal.fields + Tables::writer_resources(&shapes.repeat(deal.fields))
    }

    /// The code of each rank of one channel.
    fn codes(&self, staircase: &Staircase) -> Vec<i64> {
        if self.values.bits() == self.rank_bits {
            return values_by_pattern(self.values).into_iter().map(|value| staircase.code(value)).collect();
        }
        let mut codes: Vec<i64> =
            std::iter::once(staircase.first()).chain(staircase.steps().iter().map(|step| step.code)).collect();
        codes.resize(1 << self.rank_bits, staircase.first());
        codes
    }

    fn body(&self, b: &mut Builder, deal: Deal, Taken { mut inputs, mut word, tables }: Taken) -> Vec<Num> {
        let values = inputs.remove(0);
        let search = self.search(deal);
        let ranks: Vec<Expr> = match search {
            Some(search) => {
                b.heading("A binary search among the thresholds.");
                let found = search.build(b, &mut LoadedLevels { stage: self, deal, tables }, &mut word, values, 1);
                found.into_iter().map(|found| found.count).collect()
            }
            None => values.iter().map(|value| value.resize(self.rank_bits)).collect(),
        };

        b.heading("The code of each rank.");
        let word = word.at(b, 1 + search.map_or(0, Search::latency));
        let look_up = |(field, rank): (usize, Expr)| {
            let values = deal.channels_of(field).flat_map(|channel| self.codes(&self.staircases[channel])).collect();
            let codes = LoadedList { values, range: self.site.output.range() };
            codes.read(b, tables, &format!("field_{field}_codes"), &Expr::concat([rank, word.clone()]))
        };
        ranks.into_iter().enumerate().map(look_up).collect()
    }
}

struct LoadedLevels<'a> {
    stage: &'a ReloadableRescaleStage,
    deal: Deal,
    tables: &'a mut Tables,
}

impl Levels for LoadedLevels<'_> {
    fn threshold(&self, place: Place) -> i64 {
        let staircase = &self.stage.staircases[self.deal.channel(place.word, place.field)];
        staircase.steps().get(place.rank).map_or(self.stage.thresholds().hi as i64, |step| step.from)
    }

    fn read(&mut self, b: &mut Builder, name: &str, rows: Vec<i64>, address: &Expr) -> Num {
        LoadedList { values: rows, range: self.stage.thresholds() }.read(b, self.tables, name, address)
    }
}

impl Stage for ReloadableRescaleStage {
    type Plan = Plan;

    fn plans(&self) -> Vec<Plan> {
        self.site.word_sizes().map(|fields| Plan { fields }).collect()
    }

    fn terms(&self, plan: &Plan) -> Result<Terms> {
        self.site.check_word(plan.fields)?;
        Ok(self.pipeline(plan.fields).terms(self.resources(self.deal(plan.fields))))
    }

    fn timing(&self, plan: &Plan) -> Timing {
        self.pipeline(plan.fields).timing()
    }

    fn summary(&self, plan: &Plan) -> String {
        let ranks = 1 << self.rank_bits;
        match self.search(self.deal(plan.fields)) {
            Some(_) => format!("{} a cycle, by a search among {} loaded thresholds", plan.fields, ranks - 1),
            None => format!("{} a cycle, by a table of {ranks} loaded codes", plan.fields),
        }
    }

    fn build(&self, plan: &Plan) -> Result<WithTables> {
        self.site.check_word(plan.fields)?;
        let note = format!("Turns values into codes: {}.", self.summary(plan));
        self.pipeline(plan.fields).build(&note, |b, taken| Ok(self.body(b, self.deal(plan.fields), taken)))
    }
}
