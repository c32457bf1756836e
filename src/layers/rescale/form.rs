//! What each way to compute a function offers to the stage.

use super::function::Function;
use super::pipeline::{Deal, WordIndex};
use super::rom::{Rom, Storage};
use super::search::{Levels, Place};
use crate::hdl::{Builder, Expr, Num};
use crate::target::Resources;
use anyhow::Result;
use serde::{Deserialize, Serialize};

/// The ways to compute a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Method {
    /// A code for each value.
    Table,
    /// A binary search among the steps.
    Thresholds,
    /// A product, an offset, a shift and a clamp, as far as they are needed.
    Lines {
        #[serde(rename = "slices")]
        dsps: u32,
    },
}

/// A function, with the choices of a plan.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub function: &'a Function,
    pub deal: Deal,
    pub storage: Storage,
}

/// The values of a word in a pipeline.
pub(super) struct Arrival {
    pub values: Vec<Num>,
    /// The cycle that they are in: at least 1.
    pub cycle: u32,
    pub word: WordIndex,
}

/// One method, fitted to one function.
pub(super) trait Form: Send + Sync {
    fn method(&self) -> Method;

    /// The cycles from the values to their codes.
    fn latency(&self) -> u32;

    /// What all fields take.
    fn resources(&self, setting: Setting) -> Resources;

    /// As in `a table of 256 codes`.
    fn summary(&self) -> String;

    /// Each field's code.
    fn build(&self, b: &mut Builder, setting: Setting, arrival: Arrival) -> Result<Vec<Num>>;
}

/// The thresholds of a search in fixed memories. `of` gives one for a channel and a rank.
pub(super) struct FixedLevels<'a, F> {
    pub setting: Setting<'a>,
    pub of: F,
}

impl<F: Fn(usize, usize) -> i64> Levels for FixedLevels<'_, F> {
    fn threshold(&self, place: Place) -> i64 {
        (self.of)(self.setting.deal.channel(place.word, place.field), place.rank)
    }

    fn read(&mut self, b: &mut Builder, name: &str, rows: Vec<i64>, address: &Expr) -> Num {
        Rom::new(rows).read(b, name, address, self.setting.storage)
    }
}

impl Setting<'_> {
    /// One field's list of `entry(channel, index)`. Its address is an index of `bits` bits, with the word above it.
    pub fn rom(&self, field: usize, bits: u32, entry: impl Fn(usize, usize) -> i64) -> Rom {
        let entry = &entry;
        Rom::new(
            self.deal.channels_of(field).flat_map(|channel| (0..1 << bits).map(move |index| entry(channel, index))),
        )
    }
}
