//! A binary search that counts the thresholds at or below each field's value.

use super::form::{Arrival, Setting};
use super::list::List;
use super::pipeline::{WordIndex, delay, delay_resources};
use crate::hdl::{Builder, Expr, Num};
use crate::stream::Tables;
use crate::target::Resources;

/// Finds one bit of each count in each round of two cycles, the highest first.
///
/// ```text
/// cycle   start - 1     start     start + 1      start + 2   ...
///         read the      compare   read the one   compare
///         middle one              that follows
/// ```
#[derive(Clone, Copy, Debug)]
pub(crate) struct Search {
    /// The words in a pixel.
    pub words: usize,
    /// Each channel has `2^count_bits - 1` thresholds.
    pub count_bits: u32,
}

/// Which threshold is meant.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub word: usize,
    pub field: usize,
    /// Its place among its channel's thresholds, in rising order.
    pub rank: usize,
}

/// The thresholds of a [`Search`], and the memories that hold them.
pub(crate) trait Levels {
    fn threshold(&self, place: Place) -> i64;

    /// Adds a memory of `rows`, and gives the row at `address` one cycle later.
    fn read(&mut self, b: &mut Builder, name: &str, rows: Vec<i64>, address: &Expr) -> Num;
}

/// What a [`Search`] gives for one field.
pub(crate) struct Found {
    pub count: Expr,
    /// The value, one cycle ahead of its count.
    pub value: Num,
}

impl Search {
    /// The cycles from the values to their counts.
    pub fn latency(self) -> u32 {
        2 * self.count_bits - 1
    }

    /// What one field takes.
    pub(super) fn resources(self, setting: Setting) -> Resources {
        let bits = setting.function.values.bits();
        let of_round = |known_bits: u32| {
            let levels = setting.list(0, known_bits, setting.function.thresholds(), |_, _| 0);
            let waiting = if known_bits == 0 { Resources::default() } else { delay_resources(bits + known_bits, 2) };
            // Against a constant, only its bits that are 1 take a LUT.
            let compared = if levels.rows == 1 && levels.loaded.is_none() { bits / 2 } else { bits };
            levels.rough_resources(bits) + waiting + Resources::luts(compared.into()) + Resources::ffs(1.0)
        };
        (0..self.count_bits).map(of_round).sum()
    }

    /// Searches for `values`, which are in the cycle `start`. The memories are added round by round, field by field.
    pub fn build(
        self,
        b: &mut Builder,
        levels: &mut impl Levels,
        word: &mut WordIndex,
        values: Vec<Num>,
        start: u32,
    ) -> Vec<Found> {
        let mut found: Vec<Found> = values.into_iter().map(|value| Found { count: Expr::zeros(0), value }).collect();
        for round in 0..self.count_bits {
            let word = word.at(b, start + 2 * round - 1);
            for (field, Found { count, value }) in found.iter_mut().enumerate() {
                let name = format!("search_{round}_field_{field}");
                let rows =
                    (0..self.words << round).map(|row| levels.threshold(self.middle(round, field, row))).collect();
                let level =
                    levels.read(b, &format!("{name}_levels"), rows, &Expr::concat([count.clone(), word.clone()]));
                if round > 0 {
                    *value = value.map(|value| delay(b, &format!("{name}_value"), value, 2));
                    *count = b.reg(&format!("{name}_known"), count);
                }
                let is_reached = !value.less(&level);
                *count = b.reg(&format!("{name}_count"), &Expr::concat([is_reached, count.clone()]));
            }
        }
        found
    }

    /// The threshold in one row of a round's memory: the middle of those that the count's known bits leave.
    fn middle(self, round: u32, field: usize, row: usize) -> Place {
        let known = row % (1 << round);
        let rank = ((2 * known + 1) << (self.count_bits - 1 - round)) - 1;
        Place { word: row >> round, field, rank }
    }
}

/// The thresholds of a search in a rescale's lists. `of` gives one for a channel and a rank.
pub(super) struct Listed<'a, F> {
    pub setting: Setting<'a>,
    pub tables: &'a mut Tables,
    pub of: F,
}

impl<F: Fn(usize, usize) -> i64> Levels for Listed<'_, F> {
    fn threshold(&self, place: Place) -> i64 {
        (self.of)(self.setting.deal.channel(place.word, place.field), place.rank)
    }

    fn read(&mut self, b: &mut Builder, name: &str, rows: Vec<i64>, address: &Expr) -> Num {
        let Setting { function, storage, .. } = self.setting;
        let loaded = function.family.map(|_| function.thresholds());
        List { rows: rows.len(), entry: |row| rows[row], loaded, storage }.read(b, self.tables, name, address)
    }
}

/// The choice among a channel's linear pieces, by a search among their starts. One piece needs none.
#[derive(Clone, Copy)]
pub(super) struct Pieces {
    /// The bits of a piece's number.
    pub bits: u32,
}

/// A field's value, and the address of its piece's constants one cycle ahead of it.
pub(super) struct Addressed {
    pub value: Num,
    pub address: Expr,
}

impl Pieces {
    pub fn up_to(count: usize) -> Self {
        Self { bits: count.next_power_of_two().ilog2() }
    }

    pub fn count(self) -> usize {
        1 << self.bits
    }

    fn search(self, words: usize) -> Option<Search> {
        (self.bits > 0).then_some(Search { words, count_bits: self.bits })
    }

    pub fn latency(self) -> u32 {
        self.search(1).map_or(0, |search| search.latency() + 1)
    }

    /// What one field takes.
    pub fn resources(self, setting: Setting) -> Resources {
        let with_wait = |search: Search| search.resources(setting) + delay_resources(setting.function.values.bits(), 2);
        self.search(setting.deal.words()).map(with_wait).unwrap_or_default()
    }

    /// What a form's summary ends with.
    pub fn summary(self) -> String {
        if self.bits == 0 { String::new() } else { format!(", with {} lines for a channel", self.count()) }
    }

    /// `start(channel, piece)` is a piece's least value, if the channel has that piece.
    pub fn choose(
        self,
        b: &mut Builder,
        tables: &mut Tables,
        setting: Setting,
        Arrival { values, cycle, mut word }: Arrival,
        start: impl Fn(usize, usize) -> Option<i64>,
    ) -> Vec<Addressed> {
        let Some(search) = self.search(setting.deal.words()) else {
            let address = word.at(b, cycle - 1);
            return values.into_iter().map(|value| Addressed { value, address: address.clone() }).collect();
        };
        b.heading("Which of its channel's lines each value lies on.");
        let never = setting.function.thresholds().hi as i64;
        let of = |channel: usize, rank: usize| start(channel, rank + 1).unwrap_or(never);
        let found = search.build(b, &mut Listed { setting, tables, of }, &mut word, values, cycle);
        let word = word.at(b, cycle + search.latency());
        let mut addressed = Vec::new();
        for (field, found) in found.into_iter().enumerate() {
            let value = found.value.map(|value| delay(b, &format!("field_{field}_value"), value, 2));
            addressed.push(Addressed { value, address: Expr::concat([found.count, word.clone()]) });
        }
        addressed
    }
}
