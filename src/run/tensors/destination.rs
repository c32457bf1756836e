//! The file that takes a design's outputs.

use super::sheet::Sheet;
use super::{Outputs, names};
use crate::files;
use crate::input::write_npz;
use anyhow::{Context, Result, bail, ensure};
use std::path::{Path, PathBuf};

/// A file that is known to suit the outputs, before any work is done.
pub(crate) struct Destination {
    path: PathBuf,
    format: Format,
}

enum Format {
    Npy,
    Npz,
    Png(Sheet),
}

fn ending(path: &Path) -> Option<String> {
    Some(path.extension()?.to_string_lossy().to_ascii_lowercase())
}

impl Destination {
    /// Refuses a path that cannot be written, or whose ending promises another format.
    pub fn check_path(path: &Path) -> Result<()> {
        if let Some(ending) = ending(path).filter(|ending| !["npy", "npz", "png"].contains(&ending.as_str())) {
            bail!("cannot write {}: .{ending} is not written; end the name in .npz, .npy or .png", path.display());
        }
        files::check_writable(path)
    }

    /// A path without an ending, such as a pipe's, gets a `.npy` tensor, or a `.npz` archive of several.
    pub fn new(path: &Path, outputs: &Outputs) -> Result<Self> {
        Self::check_path(path)?;
        let ends = &outputs.signature.outputs;
        let format = match ending(path).as_deref() {
            Some("npz") => Format::Npz,
            None if ends.len() > 1 => Format::Npz,
            Some("png") => {
                let sheet = Sheet::new(&ends[0].shape, outputs.frames[0].count());
                Format::Png(sheet.with_context(|| path.display().to_string())?)
            }
            _ => Format::Npy,
        };
        ensure!(
            ends.len() == 1 || matches!(format, Format::Npz),
            "cannot write {}: the network has the outputs {}, so end the name in .npz",
            path.display(),
            names(ends)
        );
        Ok(Self { path: path.into(), format })
    }

    /// Replaces the file in one step.
    pub fn save(&self, outputs: &Outputs) -> Result<()> {
        files::write_with(&self.path, &|file| match &self.format {
            Format::Npy => outputs.write_npy(0, file),
            Format::Npz => write_npz(file, &outputs.names(), &|output, member| outputs.write_npy(output, member)),
            Format::Png(sheet) => Ok(file.write_all(&sheet.png(&outputs.frames[0].load(0)?)?)?),
        })
    }
}
