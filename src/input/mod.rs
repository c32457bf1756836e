//! Parsers of what users bring, into specs and tensors.

use crate::model::{Design, Tensor};
use anyhow::{Result, bail};
use std::path::Path;

/// The design in a preset, or in a `.toml` file.
pub fn load(_design: impl AsRef<Path>) -> Result<Design> {
    bail!("not built yet")
}

/// The integers in a `.npy` file of any numeric dtype.
pub fn read_npy(_path: impl AsRef<Path>) -> Result<Tensor> {
    bail!("not built yet")
}

/// A tensor as the bytes of a `.npy` file.
pub(crate) fn npy_bytes(_tensor: &Tensor) -> Result<Vec<u8>> {
    bail!("not built yet")
}

/// The name and bytes of each file that stores a design: `design.toml` first, then its tensors.
pub(crate) fn design_files(_design: &Design) -> Result<Vec<(String, Vec<u8>)>> {
    bail!("not built yet")
}
