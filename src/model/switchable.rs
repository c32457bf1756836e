//! `kind = "switchable"`.

use super::OperandType;
use anyhow::{Result, ensure};

/// One packing of a switchable block: the outer product of `a` and `w`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mode {
    /// The activations.
    pub a: Vec<OperandType>,
    /// The weights.
    pub w: Vec<OperandType>,
}

impl Mode {
    /// The outer product of these operands.
    pub fn new(a: Vec<OperandType>, w: Vec<OperandType>) -> Self {
        Self { a, w }
    }
}

/// One slice whose packing is chosen anew on every cycle.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SwitchableSpec {
    /// The packings, in the order of their numbers on the `mode` port.
    pub modes: Vec<Mode>,
}

impl SwitchableSpec {
    /// A block with these modes.
    pub fn new(modes: Vec<Mode>) -> Self {
        Self { modes }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        ensure!(!self.modes.is_empty(), "modes = []: a switchable block has at least one mode");
        Ok(())
    }
}
