//! A binary search that counts the thresholds at or below each field's value.

use super::form::{Arrival, Setting};
use super::pipeline::{delay, delay_resources};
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
///
/// No comparison fits between one block RAM and the address of the next. So a round in block RAM has a third cycle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Search {
    /// Each channel has `2^count_bits - 1` thresholds.
    pub count_bits: u32,
}

/// What a [`Search`] gives for one field.
pub(super) struct Found {
    pub count: Expr,
    /// The value, one cycle ahead of its count.
    pub value: Num,
}

impl Search {
    /// The cycles from the values to their counts.
    pub fn latency(self, setting: Setting) -> u32 {
        (0..self.count_bits).map(|round| 2 + wait(setting, round)).sum::<u32>() - 1
    }

    /// What one field takes.
    pub fn resources(self, setting: Setting) -> Resources {
        let bits = setting.function.values.bits();
        let of_round = |known_bits: u32| {
            let levels = setting.list(0, known_bits, setting.function.thresholds(), |_, _| 0);
            let waiting = match known_bits {
                0 => Resources::default(),
                _ => delay_resources(bits, 2 + wait(setting, known_bits - 1)) + delay_resources(known_bits, 2),
            };
            // Against a constant, only its bits that are 1 take a LUT. Otherwise 3 bits take 2 LUTs.
            let compared =
                if levels.rows == 1 && levels.loaded.is_none() { bits / 2 } else { 2 * bits.div_ceil(3) + 1 };
            levels.rough_resources(bits) + waiting + Resources::luts(compared.into()) + Resources::ffs(1.0)
        };
        (0..self.count_bits).map(of_round).sum()
    }

    /// Searches among `threshold(channel, rank)`, which rise with their ranks.
    pub fn build(
        self,
        b: &mut Builder,
        tables: &mut Tables,
        setting: Setting,
        arrival: &mut Arrival,
        threshold: impl Fn(usize, usize) -> i64,
    ) -> Vec<Found> {
        let unsearched = |value: &Num| Found { count: Expr::zeros(0), value: value.clone() };
        let mut found: Vec<Found> = arrival.values.iter().map(unsearched).collect();
        let mut cycle = arrival.cycle;
        for round in 0..self.count_bits {
            let word = arrival.word.at(b, cycle - 1);
            let wait = wait(setting, round);
            cycle += 2 + wait;
            // Of the thresholds that the count's known bits leave, the middle one.
            let middle = |channel, inverted: usize| {
                let known = (1 << round) - 1 - inverted;
                threshold(channel, ((2 * known + 1) << (self.count_bits - 1 - round)) - 1)
            };
            for (field, Found { count, value }) in found.iter_mut().enumerate() {
                let name = format!("search_{round}_field_{field}");
                let levels = setting.list(field, round, setting.function.thresholds(), middle);
                let level =
                    levels.read(b, tables, &format!("{name}_levels"), &Expr::concat([count.clone(), word.clone()]));
                if round > 0 {
                    *value = value.map(|value| delay(b, &format!("{name}_value"), value, 2));
                    *count = b.reg(&format!("{name}_known"), count);
                }
                // Until the last round the bits are inverted, so that a comparison's carry is the next address as it is.
                let inverted = Expr::concat([is_below(value, &level), count.clone()]);
                let is_last = round + 1 == self.count_bits;
                *count = b.reg(&format!("{name}_count"), &if is_last { !inverted } else { inverted });
                *count = delay(b, &format!("{name}_late_count"), count, wait);
                *value = value.map(|value| delay(b, &format!("{name}_late_value"), value, wait));
            }
        }
        found
    }
}

/// The cycles that a round takes beyond its two.
fn wait(setting: Setting, round: u32) -> u32 {
    let levels = setting.list(0, round, setting.function.thresholds(), |_, _| 0);
    levels.may_be_in_block_ram(setting.function.values.bits()).into()
}

/// Whether `value` is below `level`. A comparison takes fewer LUTs than the sign of a difference.
fn is_below(value: &Num, level: &Num) -> Expr {
    if level.bits().value().is_some() {
        return value.less(level);
    }
    let both = value.range().union(level.range());
    let unsigned = |number: &Num| {
        let bits = number.resize(both.bits());
        if both.is_signed() { Expr::concat([bits.slice(0, both.bits() - 1), !bits.msb()]) } else { bits }
    };
    unsigned(value).less(&unsigned(level))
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

    fn search(self) -> Option<Search> {
        (self.bits > 0).then_some(Search { count_bits: self.bits })
    }

    pub fn latency(self, setting: Setting) -> u32 {
        self.search().map_or(0, |search| search.latency(setting) + 1)
    }

    /// What one field takes.
    pub fn resources(self, setting: Setting) -> Resources {
        let with_wait = |search: Search| search.resources(setting) + delay_resources(setting.function.values.bits(), 2);
        self.search().map(with_wait).unwrap_or_default()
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
        mut arrival: Arrival,
        start: impl Fn(usize, usize) -> Option<i64>,
    ) -> Vec<Addressed> {
        let Some(search) = self.search() else {
            let address = arrival.word.at(b, arrival.cycle - 1);
            return arrival.values.into_iter().map(|value| Addressed { value, address: address.clone() }).collect();
        };
        b.heading("Which of its channel's lines each value lies on.");
        let never = setting.function.thresholds().hi as i64;
        let found =
            search.build(b, tables, setting, &mut arrival, |channel, rank| start(channel, rank + 1).unwrap_or(never));
        let word = arrival.word.at(b, arrival.cycle + search.latency(setting));
        let mut addressed = Vec::new();
        for (field, found) in found.into_iter().enumerate() {
            let value = found.value.map(|value| delay(b, &format!("field_{field}_value"), value, 2));
            addressed.push(Addressed { value, address: Expr::concat([found.count, word.clone()]) });
        }
        addressed
    }
}
