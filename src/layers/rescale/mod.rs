//! The stage that turns each value into a code, in the cheapest form that gives every code exactly.

mod clamp;
mod corridor;
mod fit;
mod form;
mod function;
mod lines;
pub(super) mod list;
pub(super) mod multiplier;
pub(super) mod pipeline;
pub(crate) mod reloadable;
pub(super) mod rom;
pub(super) mod search;
pub(super) mod table;
#[cfg(test)]
pub(super) mod tests;
mod thresholds;
mod way;

use super::stage::{Job, Stage, Terms, Timing};
use crate::model::Range;
use crate::model::network::{Fact, Shape, Staircase};
use crate::stream::WithTables;
use crate::target::{Resources, UltraUse};
use anyhow::{Context, Result};
use form::Method;
use function::Function;
use pipeline::Site;
use rom::Storage;
use serde::{Deserialize, Serialize};
use way::Way;

/// The channels by which the cost of a rescale is judged.
const JUDGED_CHANNELS: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Plan {
    /// The values that are rescaled in each cycle.
    fields: usize,
    method: Method,
    storage: Storage,
}

pub(crate) struct RescaleStage {
    site: Site,
    /// The cheapest way of each method that serves the node.
    ways: Vec<Way>,
    most_dsps: usize,
}

impl RescaleStage {
    /// Fits every form to the staircases, once for all plans.
    pub fn new(staircases: &[Staircase], job: Job) -> Result<Self> {
        let whole = Function::new(staircases, &job.inputs[0].ranges);
        let functions = [Some(whole.clone()), whole.narrowed()];
        let all = functions.iter().flatten().flat_map(|function| Way::all(whole.values, function));
        let mut all: Vec<(f64, Way)> = all.map(|way| (way.cost(), way)).collect();
        all.sort_by(|(one, _), (other, _)| one.total_cmp(other));
        let mut ways: Vec<Way> = Vec::new();
        for (_, way) in all {
            if ways.iter().all(|cheaper| cheaper.method() != way.method()) {
                ways.push(way);
            }
        }
        Ok(Self { site: Site::new(job), ways, most_dsps: job.dsps })
    }

    /// The cost of the cheapest stage for these staircases, at one value a cycle. The first channels stand for all.
    pub fn least_cost(staircases: &[Staircase], values: &[Range]) -> Result<f64> {
        let judged = values.len().min(JUDGED_CHANNELS);
        let staircases = &staircases[..judged];
        let values = &values[..judged];
        let shape = Shape::new(1, 1, values.len());
        let input = Fact::new(shape, values.to_vec())?;
        let output = Fact::new(shape, staircases.iter().map(Staircase::codes).collect())?;
        let job =
            Job { name: "rescale", inputs: &[&input], output: &output, dsps: usize::MAX, ultra_use: UltraUse::Nothing };
        let stage = Self::new(staircases, job)?;
        let cheapest = Plan { fields: 1, method: stage.ways[0].method(), storage: Storage::BlockRam };
        Ok(stage.terms(&cheapest)?.resources.cost())
    }

    fn way(&self, plan: &Plan) -> Result<&Way> {
        self.site.check_word(plan.fields)?;
        let way = self.ways.iter().find(|way| way.method() == plan.method);
        way.with_context(|| format!("its codes cannot be computed by the method {:?}", plan.method))
    }

    /// The plans for words of this size, but for those that another beats in cost, DSPs and block RAM.
    fn plans_of(&self, fields: usize) -> Vec<Plan> {
        let with_storage =
            |way: &Way, storage| (Plan { fields, method: way.method(), storage }, way.resources(fields, storage));
        let all = self
            .ways
            .iter()
            .flat_map(|way| [Storage::Luts, Storage::BlockRam].map(|storage| with_storage(way, storage)));
        let mut all: Vec<(Plan, Resources)> = all.filter(|(_, taken)| taken.dsps <= self.most_dsps).collect();
        all.sort_by(|(_, one), (_, other)| one.cost().total_cmp(&other.cost()));
        let is_beaten = |place: usize| {
            let own = all[place].1;
            all[..place].iter().any(|(_, cheaper)| cheaper.dsps <= own.dsps && cheaper.brams <= own.brams)
        };
        (0..all.len()).filter(|&place| !is_beaten(place)).map(|place| all[place].0).collect()
    }
}

impl Stage for RescaleStage {
    type Plan = Plan;

    fn plans(&self) -> Vec<Plan> {
        self.site.word_sizes().flat_map(|fields| self.plans_of(fields)).collect()
    }

    fn terms(&self, plan: &Plan) -> Result<Terms> {
        let way = self.way(plan)?;
        Ok(way.pipeline(&self.site, plan.fields).terms(way.resources(plan.fields, plan.storage)))
    }

    fn timing(&self, plan: &Plan) -> Timing {
        self.way(plan).unwrap_or(&self.ways[0]).pipeline(&self.site, plan.fields).timing()
    }

    fn summary(&self, plan: &Plan) -> String {
        let way = self.way(plan).unwrap_or(&self.ways[0]);
        format!("{} a cycle, by {}", plan.fields, way.summary())
    }

    fn build(&self, plan: &Plan) -> Result<WithTables> {
        let way = self.way(plan)?;
        let note = format!("Turns values into codes: {}.", self.summary(plan));
        way.pipeline(&self.site, plan.fields).build(&note, |b, taken| way.build(b, taken, plan.storage))
    }
}
