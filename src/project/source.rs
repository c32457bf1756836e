//! Where a design comes from.

use crate::files;
use crate::input::models::Format;
use crate::input::presets::{self, Preset};
use anyhow::{Result, anyhow};
use std::fmt;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::sync::Arc;
use tempfile::TempDir;

/// A preset's name; the path of a design file, a model or an export folder; or a model in memory.
#[derive(Clone, Debug)]
pub struct Source {
    path: PathBuf,
    /// The temporary folder that holds a model from memory.
    scratch: Option<Arc<TempDir>>,
}

impl<P: AsRef<Path>> From<P> for Source {
    fn from(path: P) -> Self {
        Self { path: path.as_ref().into(), scratch: None }
    }
}

impl Source {
    /// The bytes of a TFLite model, or of an ONNX model without external data. The design is called `name`.
    pub fn model(name: &str, bytes: &[u8]) -> Result<Self> {
        let ending = if bytes.get(4..8) == Some(b"TFL3") { "tflite" } else { "onnx" };
        let scratch = tempfile::tempdir()?;
        let path = scratch.path().join(format!("{}.{ending}", crate::hdl::identifier(name)));
        files::write(&path, bytes)?;
        Ok(Self { path, scratch: Some(Arc::new(scratch)) })
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn preset(&self) -> Option<&'static Preset> {
        presets::find(&self.path.to_string_lossy()).ok()
    }

    /// The format of the model, if it is one.
    pub(super) fn format(&self) -> Option<Format> {
        Format::of(&self.path)
    }

    pub(super) fn is_export(&self) -> bool {
        self.path.is_dir() && self.preset().is_none()
    }

    /// The same result, whose refusal does not speak of the temporary folder.
    pub(super) fn naming<T>(&self, result: Result<T>) -> Result<T> {
        let Some(scratch) = &self.scratch else { return result };
        let folder = format!("{}{MAIN_SEPARATOR}", scratch.path().display());
        result.map_err(|error| anyhow!(format!("{error:#}").replace(&folder, "")))
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inside = self.scratch.as_ref().and_then(|scratch| self.path.strip_prefix(scratch.path()).ok());
        inside.unwrap_or(&self.path).display().fmt(f)
    }
}
