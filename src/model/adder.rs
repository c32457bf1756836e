//! `kind = "adder"`.

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

/// What becomes of a lane's carry where no guard bit catches it: the key `correction`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Carries {
    /// It never changes another lane.
    #[default]
    #[serde(rename = "exact")]
    Exact,
    /// It crosses into the next lane, as in the paper.
    #[serde(rename = "none")]
    Cross,
}

/// Several sums in one slice's 48-bit adder.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AdderSpec {
    /// The lanes' widths, lowest lane first.
    pub widths: Vec<u32>,
    /// The guard bits above each lane but the last, if they are not to be chosen.
    pub guards: Option<Vec<u32>>,
    /// Whether carries cross between lanes.
    pub correction: Carries,
    /// Whether each lane adds to its own last sum.
    pub accumulate: bool,
}

impl AdderSpec {
    /// Exact adders of these widths.
    pub fn new(widths: Vec<u32>) -> Self {
        Self { widths, guards: None, correction: Carries::Exact, accumulate: false }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        ensure!(!self.widths.is_empty(), "widths = []: an adder has at least one lane");
        Ok(())
    }
}
