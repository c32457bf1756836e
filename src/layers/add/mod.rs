//! The stage that sums one term of each of its inputs.
//!
//! ```text
//! in0 --> term --+
//!                +--> a tree of adders, one level a cycle --> out
//! in1 --> term --+
//! ```

mod allowance;
mod term;
#[cfg(test)]
pub(super) mod tests;

pub(crate) use allowance::Allowance;

use super::rescale::list;
use super::rescale::pipeline::{Deal, Pipeline, Site, Taken, delay, delay_resources};
use super::rescale::rom::Storage;
use super::stage::{Job, Stage, Terms, Timing};
use crate::hdl::{AdderTree, Num};
use crate::model::Range;
use crate::model::network::Term;
use crate::stream::WithTables;
use crate::target::Resources;
use anyhow::Result;
use serde::{Deserialize, Serialize};
use term::{Field, Operand, Summand};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Plan {
    /// The sums in each cycle.
    fields: usize,
    storage: Storage,
}

pub(crate) struct AddStage {
    site: Site,
    /// One for each input.
    summands: Vec<Summand>,
}

impl AddStage {
    pub fn new(terms: &[Term], job: Job) -> Result<Self> {
        Self::reloadable(terms, &[], job)
    }

    /// The stage for any terms within `allowances`. An input without one keeps its term.
    pub fn reloadable(terms: &[Term], allowances: &[Allowance], job: Job) -> Result<Self> {
        let summand = |input: usize| Summand::new(&terms[input], job.inputs[input], allowances.get(input).copied());
        Ok(Self { site: Site::new(job), summands: (0..terms.len()).map(summand).collect::<Result<_>>()? })
    }

    /// The cycles until the slowest term is there.
    fn term_latency(&self) -> u32 {
        self.summands.iter().map(Summand::latency).max().unwrap_or(0)
    }

    fn pipeline(&self, fields: usize) -> Pipeline<'_> {
        let channels = if self.summands.iter().any(Summand::varies) { self.site.output.shape.channels } else { 1 };
        Pipeline {
            site: &self.site,
            deal: Deal { channels, fields },
            body: self.term_latency() + self.tree().latency(),
        }
    }

    fn tree(&self) -> AdderTree {
        AdderTree { terms: self.summands.len(), bits: self.site.output.ty.bits() }
    }

    fn tree_resources(&self) -> Resources {
        let mut total = Resources::default();
        let mut level: Vec<Range> = self.summands.iter().map(Summand::range).collect();
        while level.len() > 1 {
            let sum_of = |pair: &[Range]| {
                let sum = pair.iter().fold(Range::point(0), |sum, &range| sum + range);
                let bits = f64::from(sum.bits().min(self.tree().bits));
                total += Resources::luts(if pair.len() == 2 { bits } else { 0.0 }) + Resources::ffs(bits);
                sum
            };
            level = level.chunks(2).map(sum_of).collect();
        }
        total
    }

    fn resources(&self, plan: &Plan) -> Resources {
        let deal = self.pipeline(plan.fields).deal;
        let terms = deal.resources(|index| {
            let field = Field { index, deal, storage: plan.storage };
            let waiting =
                |summand: &Summand| delay_resources(summand.value_bits(), self.term_latency() - summand.latency());
            self.summands.iter().map(|summand| waiting(summand) + summand.resources(field)).sum()
        });
        let is_loaded = self.summands.iter().any(Summand::is_loaded);
        let writer = is_loaded.then(|| list::writer_resources(deal.words(), self.tree().bits));
        terms + self.tree_resources() * plan.fields + writer.unwrap_or_default()
    }
}

impl Stage for AddStage {
    type Plan = Plan;

    fn plans(&self) -> Vec<Plan> {
        let mut plans = Vec::new();
        for fields in self.site.word_sizes() {
            let in_luts = Plan { fields, storage: Storage::Luts };
            let in_block_ram = Plan { fields, storage: Storage::BlockRam };
            plans.push(in_luts);
            if self.resources(&in_block_ram) != self.resources(&in_luts) {
                plans.push(in_block_ram);
            }
        }
        plans
    }

    fn terms(&self, plan: &Plan) -> Result<Terms> {
        self.site.check_word(plan.fields)?;
        Ok(self.pipeline(plan.fields).terms(self.resources(plan)))
    }

    fn timing(&self, plan: &Plan) -> Timing {
        self.pipeline(plan.fields).timing()
    }

    fn summary(&self, plan: &Plan) -> String {
        let terms: Vec<String> =
            self.summands.iter().enumerate().map(|(input, summand)| summand.summary(input)).collect();
        format!("{} a cycle, as {}", plan.fields, terms.join(" + "))
    }

    fn build(&self, plan: &Plan) -> Result<WithTables> {
        self.site.check_word(plan.fields)?;
        let pipeline = self.pipeline(plan.fields);
        pipeline.build(&format!("Adds its inputs: {}.", self.summary(plan)), |b, Taken { inputs, mut word, tables }| {
            let mut sums = Vec::new();
            for index in 0..plan.fields {
                b.heading(&format!("Field {index}."));
                let field = Field { index, deal: pipeline.deal, storage: plan.storage };
                let mut terms = Vec::new();
                for (input, (summand, values)) in self.summands.iter().zip(&inputs).enumerate() {
                    // A quick term waits as a value, which is narrower.
                    let name = format!("field_{index}_in{input}");
                    let wait = self.term_latency() - summand.latency();
                    let value = values[index].map(|value| delay(b, &name, value, wait));
                    let operand = Operand { field, value: &value, word: &word.at(b, wait) };
                    terms.push(summand.build(b, tables, &name, operand)?);
                }
                let sum = self.tree().build(b, &format!("field_{index}_sum"), terms);
                sums.push(Num::new(&sum, self.site.output.range()));
            }
            Ok(sums)
        })
    }
}
