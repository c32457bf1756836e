//! Writing the hand-off folder.

use super::Project;
use crate::handoff::{Export, Manifest};
use crate::report::spinner;
use anyhow::{Context, Result};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// An export folder that has been written.
#[derive(Debug)]
pub struct Exported {
    pub(crate) manifest: Manifest,
    edited: Vec<String>,
}

impl Exported {
    /// What its `manifest.json` holds.
    pub fn manifest(&self) -> Value {
        json!(self.manifest)
    }

    /// The copies that were kept of files which had been edited since an earlier export.
    pub fn edited(&self) -> &[String] {
        &self.edited
    }
}

impl Project {
    /// Writes the hand-off folder. An earlier export there is replaced, and files that no export wrote are kept.
    pub fn export(&self, folder: impl AsRef<Path>) -> Result<Exported> {
        let hardware = self.plan()?;
        let _waiting = spinner("writing the Verilog");
        let mut export = Export::new(hardware, &self.request).with_context(|| self.source.to_string())?;
        let edited = export.write(folder.as_ref())?;
        Ok(Exported { manifest: export.manifest, edited })
    }

    /// Where `dsppack export` writes unless it is told.
    pub(crate) fn default_folder(&self) -> Result<PathBuf> {
        Ok(Path::new("export").join(self.plan()?.top()))
    }
}
