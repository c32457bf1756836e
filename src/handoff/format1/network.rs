//! The load of a reloadable network: the tables of each node in turn.
//!
//! Each node has two ranges. Its *own* values are those that the new numbers can give, and steps outside them are left
//! out. Its *wide* values are those that any load can give, and they size the fields.

use super::conv::{Folded, Numbers};
use super::graph::{self, Ranges, union};
use super::plan::{Allowance, Datapath, NetworkPlan, TermForm};
use super::tables::{Place, Search, Tables};
use crate::model::network::{Conv, Graph, Node, Operation, Staircase, Term};
use crate::model::{OperandType, Range};
use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use serde_json::Value;

/// The widest value that a list has a row for.
const MAX_LISTED_BITS: u32 = 20;

#[derive(Clone)]
struct Values {
    own: Ranges,
    wide: Ranges,
}

/// Refuses numbers that do not fit the plan's allowances.
pub(super) fn write(graph: &Graph, plan: &NetworkPlan, tables: &mut Tables) -> Result<()> {
    let nodes = graph.nodes();
    let has_all_nodes = plan.allowances.len() == nodes.len() && plan.stages.len() == nodes.len();
    ensure!(has_all_nodes, "the plan is not that of this network");
    let mut values: Vec<Values> = Vec::new();
    for ((node, allowance), plan) in nodes.iter().zip(&plan.allowances).zip(&plan.stages) {
        let inputs = node.inputs.iter().map(|&input| &values[input]).collect();
        let stage = Stage { graph, node, inputs, plan };
        values.push(stage.write(allowance, tables).with_context(|| format!("node {}", node.name))?);
    }
    Ok(())
}

struct Stage<'a> {
    graph: &'a Graph,
    node: &'a Node,
    inputs: Vec<&'a Values>,
    plan: &'a Value,
}

/// How channels are dealt to the fields of a pixel's words.
#[derive(Clone, Copy)]
struct Deal {
    channels: usize,
    fields: usize,
}

impl Deal {
    fn words(self) -> usize {
        self.channels.div_ceil(self.fields)
    }

    /// A field past the last channel repeats an earlier one.
    fn channel(self, word: usize, field: usize) -> usize {
        let channel = word * self.fields + field;
        if channel < self.channels { channel } else { field % self.channels }
    }

    fn channels_of(self, field: usize) -> impl Iterator<Item = usize> {
        (0..self.words()).map(move |word| self.channel(word, field))
    }
}

impl Stage<'_> {
    /// Adds the node's tables, and returns its values.
    fn write(&self, allowance: &Allowance, tables: &mut Tables) -> Result<Values> {
        match (&self.node.operation, allowance) {
            (&Operation::Input { codes, .. }, Allowance::Input(ty)) => {
                ensure!(ty.range().covers(codes), "its input is {}, and the hardware's {ty}", self.node.fact.ty);
                Ok(Values { own: self.everywhere(codes), wide: self.everywhere(ty.range()) })
            }
            (Operation::Conv(conv), &Allowance::Weights(w)) => self.write_conv(conv, w, tables),
            (Operation::Rescale(staircases), &Allowance::Staircases { codes, rank_bits, is_shared }) => {
                let (own, loaded) = self.staircases(staircases, is_shared)?;
                self.write_rescale(&loaded, codes.range(), rank_bits, tables)?;
                Ok(Values { own, wide: self.everywhere(codes.range()) })
            }
            (Operation::Add(terms), Allowance::Terms(forms)) if terms.len() == forms.len() => {
                self.write_add(terms, forms, tables)
            }
            _ => {
                let moved = |of: fn(&Values) -> &Ranges| {
                    graph::moved(self.graph, self.node, &self.inputs.iter().map(|input| of(input)).collect::<Vec<_>>())
                };
                Ok(Values { own: moved(|values| &values.own)?, wide: moved(|values| &values.wide)? })
            }
        }
    }

    fn everywhere(&self, range: Range) -> Ranges {
        vec![range; self.node.fact.shape.channels]
    }

    fn deal(&self, channels: usize) -> Result<Deal> {
        let fields = self.plan["fields"].as_u64().map(|fields| fields as usize);
        let fields = fields.filter(|fields| (1..=self.node.fact.shape.channels).contains(fields));
        Ok(Deal { channels, fields: fields.context("the plan's words do not suit it")? })
    }

    fn write_conv(&self, conv: &Conv, w: OperandType, tables: &mut Tables) -> Result<Values> {
        conv.weights.check_type(w).context("weights")?;
        let plan = Datapath::deserialize(self.plan)?;
        plan.check()?;
        let numbers = |input: &Ranges| {
            anyhow::Ok(Numbers { a: graph::activations(conv, input)?, w, weights: &conv.weights, groups: conv.groups })
        };
        let sums = numbers(&self.inputs[0].own)?.sums();
        let own = self.node.fact.ranges.iter().map(|known| Range::new(known.lo.max(sums.lo), known.hi.min(sums.hi)));
        let own = own.collect();
        let numbers = numbers(&self.inputs[0].wide)?;
        let wide = self.everywhere(numbers.sums());
        Folded::new(numbers, &plan).write(tables);
        Ok(Values { own, wide })
    }

    /// The codes of each channel, and the staircases to load: one for each channel, or one for all.
    fn staircases(&self, staircases: &[Staircase], is_shared: bool) -> Result<(Ranges, Vec<Staircase>)> {
        let values = &self.inputs[0].own;
        let own: Vec<Staircase> = staircases.iter().zip(values).map(|(own, &values)| own.within(values)).collect();
        let codes = own.iter().map(Staircase::codes).collect();
        if !is_shared {
            return Ok((codes, own));
        }
        let shared = Staircase::common(&own, values);
        Ok((codes, vec![shared.context("its channels differ, and the hardware has one staircase for all")?]))
    }

    /// The lists of a search for a value's rank among the steps, and then for each field the code of each rank.
    /// A value that is no wider than a rank is its own rank.
    fn write_rescale(&self, staircases: &[Staircase], codes: Range, rank_bits: u32, tables: &mut Tables) -> Result<()> {
        let values = union(&self.inputs[0].wide);
        let rank_bits = rank_bits.min(values.bits()).min(MAX_LISTED_BITS);
        let ranks = 1 << rank_bits;
        for staircase in staircases {
            let own = staircase.codes();
            ensure!(codes.covers(own), "it gives values in {own}, and the hardware only those in {codes}");
            let steps = staircase.steps().len();
            ensure!(steps < ranks, "its code changes {steps} times, and the hardware has {} thresholds", ranks - 1);
        }
        let deal = self.deal(staircases.len())?;
        let searches = values.bits() > rank_bits;
        if searches {
            let thresholds = values + Range::new(0, 1);
            let search = Search { words: deal.words(), fields: deal.fields, rounds: rank_bits, thresholds };
            tables.search(search, |Place { word, field, rank }| {
                staircases[deal.channel(word, field)].steps().get(rank).map_or(thresholds.hi as i64, |step| step.from)
            });
        }
        let code = |staircase: &Staircase, rank: usize| match searches {
            true => staircase.steps().get(rank.wrapping_sub(1)).map_or(staircase.first(), |step| step.code),
            false => staircase.code(value_of_pattern(values, rank)),
        };
        for field in 0..deal.fields {
            let of_channel = |channel: usize| (0..ranks).map(move |rank| code(&staircases[channel], rank));
            tables.list(codes, deal.channels_of(field).flat_map(of_channel));
        }
        Ok(())
    }

    /// For each field, a list for each input.
    fn write_add(&self, terms: &[Term], forms: &[TermForm], tables: &mut Tables) -> Result<Values> {
        let mut own = self.everywhere(Range::point(0));
        let mut wide = Range::point(0);
        let mut lists = Vec::new();
        for ((term, &form), input) in terms.iter().zip(forms).zip(&self.inputs) {
            lists.push(term_list(term, form, input)?);
            own.iter_mut().zip(graph::added(term, &input.own)).for_each(|(sum, added)| *sum = *sum + added);
            wide = wide
                + match form {
                    TermForm::Factors(ty) => union(&input.wide) * ty.range(),
                    TermForm::Entries(ty) => ty.range(),
                };
        }
        let deal = self.deal(own.len())?;
        for field in 0..deal.fields {
            for (list, form) in lists.iter().zip(forms) {
                match form {
                    TermForm::Factors(_) => tables.list(list.range, deal.channels_of(field).map(|at| list.values[at])),
                    TermForm::Entries(_) => tables.list(list.range, list.values.iter().copied()),
                }
            }
        }
        Ok(Values { own, wide: self.everywhere(wide) })
    }
}

struct List {
    values: Vec<i64>,
    range: Range,
}

/// A factor for each channel, or an entry for each pattern of the input's bits.
fn term_list(term: &Term, form: TermForm, input: &Values) -> Result<List> {
    let (TermForm::Factors(ty) | TermForm::Entries(ty)) = form;
    let wide = union(&input.wide);
    let listed = |entry: &dyn Fn(i64) -> i64| {
        ensure!(wide.bits() <= MAX_LISTED_BITS, "its input is too wide for a table");
        Ok((0..1 << wide.bits()).map(|pattern| entry(value_of_pattern(wide, pattern))).collect())
    };
    let values: Vec<i64> = match (form, term) {
        (TermForm::Factors(_), Term::Scaled(factors)) => factors.clone(),
        (TermForm::Factors(_), _) => bail!("it rounds an input, and the hardware only scales it"),
        (TermForm::Entries(_), Term::Scaled(factors)) => {
            let is_uniform = factors.iter().all(|&factor| factor == factors[0]);
            ensure!(is_uniform, "an input has a scale for each channel, and the hardware has one for all");
            listed(&|value| factors[0].saturating_mul(value))?
        }
        // The values beyond a table cannot occur.
        (TermForm::Entries(_), Term::Table { lowest, entries }) => {
            listed(&|value| term.of(0, value.clamp(*lowest, lowest + entries.len() as i64 - 1)))?
        }
    };
    let is_held = values.iter().all(|&value| ty.range().contains(value.into()));
    ensure!(is_held, "the scales of its inputs lie too far apart for the hardware's terms of {ty}");
    let raised_by = if matches!(form, TermForm::Factors(_)) { digit_excess(ty.range()) } else { 0 };
    let values = values.into_iter().map(|value| value + raised_by as i64).collect();
    Ok(List { values, range: ty.range() + Range::point(raised_by) })
}

/// A factor is stored in the fewest base-4 digits that hold it, each 1 higher than it stands for.
fn digit_excess(factors: Range) -> i128 {
    let excess = |digits: u32| (4i128.pow(digits) - 1) / 3;
    let holds = |&digits: &u32| Range::unsigned(2 * digits).covers(factors + Range::point(excess(digits)));
    (0..i64::BITS / 2).find(holds).map_or(0, excess)
}

/// The value whose bits are `pattern`, or the nearest one in `values`.
fn value_of_pattern(values: Range, pattern: usize) -> i64 {
    let patterns = 1i128 << values.bits();
    let pattern = pattern as i128;
    let value = if values.is_signed() && pattern >= patterns / 2 { pattern - patterns } else { pattern };
    value.clamp(values.lo, values.hi) as i64
}
