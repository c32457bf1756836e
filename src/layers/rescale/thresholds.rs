//! Any requantisation at all, by a binary search among its thresholds.

use super::form::{Arrival, Form, Method, Setting};
use super::list::List;
use super::pipeline::register;
use super::requantisation::Requantisation;
use super::search::Search;
use crate::hdl::{Builder, Expr, Num, index_bits};
use crate::model::Range;
use crate::model::network::{Staircase, Step};
use crate::stream::Tables;
use crate::target::Resources;
use anyhow::Result;

pub(super) struct Thresholds {
    count_bits: u32,
    codes: Codes,
}

/// How a count of thresholds becomes a code.
enum Codes {
    /// The count is the code less the lowest one. In the channels that fall, its bits are inverted.
    Counted { falls: Vec<bool> },
    /// The count is that of the steps, and a table has the code behind each.
    Listed,
}

impl Thresholds {
    /// The form that serves every requantisation, and the one without a table of codes if it serves this one.
    pub fn all(function: &Requantisation) -> Vec<Self> {
        let listed = Self { count_bits: index_bits(function.most_steps() + 1), codes: Codes::Listed };
        let is_monotonic = match function.family {
            Some(family) => family.course.is_monotonic(),
            None => function.staircases.iter().all(Staircase::is_monotonic),
        };
        if !is_monotonic || function.codes.span() >= Staircase::MAX_STEPS as u128 {
            return vec![listed];
        }
        let falls = function.staircases.iter().map(|staircase| !staircase.never_falls()).collect();
        let counted =
            Self { count_bits: index_bits(function.codes.span() as usize + 1), codes: Codes::Counted { falls } };
        // The layout of a load must not hang on estimates, so it has only one of the two.
        match function.family {
            Some(_) if counted.count_bits <= listed.count_bits => vec![counted],
            Some(_) => vec![listed],
            None => vec![listed, counted],
        }
    }

    fn search(&self) -> Search {
        Search { count_bits: self.count_bits }
    }

    /// The least value whose count is above `rank`, or one past the greatest value.
    fn threshold(&self, function: &Requantisation, channel: usize, rank: usize) -> i64 {
        let staircase = &function.staircases[channel];
        let from = |step: Option<&Step>| step.map_or(function.thresholds().hi as i64, |step| step.from);
        let Codes::Counted { falls } = &self.codes else { return from(staircase.steps().get(rank)) };
        let inverted_bits = if falls[channel] { (1 << self.count_bits) - 1 } else { 0 };
        let is_above = |code: i64| (code - function.codes.lo as i64) as usize ^ inverted_bits > rank;
        if is_above(staircase.first()) {
            return function.values.lo as i64;
        }
        from(staircase.steps().get(staircase.steps().partition_point(|step| !is_above(step.code))))
    }

    fn listed_codes(&self, setting: Setting, field: usize) -> List<impl Fn(usize) -> i64> {
        setting.list(field, self.count_bits, setting.function.codes, move |channel, count| {
            let staircase = &setting.function.staircases[channel];
            staircase.steps().iter().take(count).next_back().map_or(staircase.first(), |step| step.code)
        })
    }
}

fn falling_flags(setting: Setting, field: usize, falls: &[bool]) -> List<impl Fn(usize) -> i64> {
    setting.list(field, 0, Range::unsigned(1), |channel, _| falls[channel].into())
}

impl Form for Thresholds {
    fn method(&self) -> Method {
        Method::Thresholds
    }

    fn latency(&self, setting: Setting) -> u32 {
        self.search().latency(setting) + 1
    }

    fn resources(&self, setting: Setting) -> Resources {
        let Setting { function, deal, .. } = setting;
        let is_fixed = function.family.is_none();
        let code_bits = function.codes.bits();
        let codes = deal.resources(|field| match &self.codes {
            Codes::Listed => self.listed_codes(setting, field).rough_resources(code_bits),
            Codes::Counted { falls } => {
                let flags = falling_flags(setting, field, falls);
                let is_wired = is_fixed
                    && flags.rom().values().iter().all(|&flag| flag == 0)
                    && function.codes.lo % (1 << self.count_bits >> 1) == 0;
                let luts = if is_wired { 0 } else { code_bits };
                flags.resources() + Resources::luts(luts.into()) + Resources::ffs(code_bits.into())
            }
        });
        let search = self.search().resources(setting);
        let has_steps = |field| deal.channels_of(field).any(|channel| !function.staircases[channel].steps().is_empty());
        codes + deal.resources(|field| if is_fixed && !has_steps(field) { Resources::default() } else { search })
    }

    fn summary(&self) -> String {
        format!("a search among {} thresholds", (1 << self.count_bits) - 1)
    }

    fn build(&self, b: &mut Builder, tables: &mut Tables, setting: Setting, mut arrival: Arrival) -> Result<Vec<Num>> {
        let function = setting.function;
        b.heading("A binary search among the thresholds.");
        let search = self.search();
        let found =
            search.build(b, tables, setting, &mut arrival, |channel, rank| self.threshold(function, channel, rank));
        let Arrival { cycle, mut word, .. } = arrival;

        b.heading("From the counts to the codes.");
        let counted = cycle + search.latency(setting);
        let code_bits = function.codes.bits();
        let mut codes = Vec::new();
        for (field, count) in found.into_iter().map(|found| found.count).enumerate() {
            let name = format!("field_{field}");
            codes.push(match &self.codes {
                Codes::Listed => {
                    let address = Expr::concat([count, word.at(b, counted)]);
                    self.listed_codes(setting, field).look_up(b, tables, &format!("{name}_codes"), &address)
                }
                Codes::Counted { falls } => {
                    let address = word.at(b, counted - 1);
                    let flags = falling_flags(setting, field, falls);
                    let falls = flags.read(b, tables, &format!("{name}_falls"), &address);
                    let above_lowest = (&count ^ falls.bits().fill(self.count_bits)).resize(code_bits, false);
                    let code = above_lowest + Expr::wrapped(code_bits, function.codes.lo);
                    Num::new(&register(b, &format!("{name}_code"), &code), function.codes)
                }
            });
        }
        Ok(codes)
    }
}
