//! A binary search that counts the thresholds at or below each field's value.

use super::pipeline::{WordIndex, delay, delay_resources};
use super::rom::{RomSize, Storage};
use crate::hdl::{Builder, Expr, Num};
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

    /// What one field takes, for values and thresholds of `bits` bits.
    pub fn resources(self, bits: u32, storage: Storage) -> Resources {
        self.logic(bits) + self.rows().map(|rows| RomSize::unknown(rows, bits).resources(storage)).sum()
    }

    /// The rows in the memory of each round.
    pub fn rows(self) -> impl Iterator<Item = usize> {
        (0..self.count_bits).map(move |known_bits| self.words << known_bits)
    }

    /// What one field takes beside those memories.
    pub fn logic(self, bits: u32) -> Resources {
        let of_round = |known_bits: u32| {
            let waiting = if known_bits == 0 { Resources::default() } else { delay_resources(bits + known_bits, 2) };
            // Against a constant, only its bits that are 1 take a LUT.
            let compared = if self.words << known_bits == 1 { bits / 2 } else { bits };
            waiting + Resources::luts(compared.into()) + Resources::ffs(1.0)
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
