//! Parsers of what users bring, into specs and tensors.

mod design;
mod file;
mod labels;
mod lowering;
pub(crate) mod models;
mod npy;
pub(crate) mod onnx;
pub(crate) mod passes;
mod picture;
pub(crate) mod presets;
mod refusal;
mod tail;
pub(crate) mod tflite;

pub(crate) use design::{DesignFile, block_toml, design_files, load_packing};
pub(crate) use file::{read_limited, read_text};
pub(crate) use labels::{LabelRow, LabelTable};
pub use models::{OnnxLayer, OnnxOptions, read_onnx};
pub use npy::{Array, read_npy};
pub(crate) use npy::{ArrayReader, Number, write_npy, write_npz};
pub(crate) use picture::{Picture, PictureFolder};

use crate::model::Design;
use anyhow::{Context, Result, ensure};
use file::{Opened, open, refuse_lookalike};
use std::path::Path;

/// The design in a preset, or in a `.toml` file.
pub fn load(design: impl AsRef<Path>) -> Result<Design> {
    load_as(design.as_ref(), false)
}

/// The same. With `as_reloadable`, the model of a network's design file is read as that of a reloadable network.
pub(crate) fn load_as(source: &Path, as_reloadable: bool) -> Result<Design> {
    ensure!(!is_onnx(source), "{}: it is an ONNX model, not a design file", source.display());
    match presets::named_by(source, Path::new(""))? {
        Some(preset) => preset.design(),
        None => design::read_file(source, as_reloadable).with_context(|| source.display().to_string()),
    }
}

/// The built-in design with this name. `dsppack presets` lists them.
pub fn preset(name: &str) -> Result<Design> {
    presets::find(name)?.design()
}

/// The design in the text of a design file. Its paths are relative to `folder`, and `name` holds unless it has its own.
///
/// ```
/// let design = dsp_packing::input::parse_toml("kind = 'adder'\nwidths = [12, 12]", "pair", ".")?;
/// assert_eq!(design.spec.kind(), "adder");
/// # anyhow::Ok(())
/// ```
pub fn parse_toml(text: &str, name: &str, folder: impl AsRef<Path>) -> Result<Design> {
    design::parse(text, name, folder.as_ref())
}

/// Whether a path is named as ONNX models are.
pub(crate) fn is_onnx(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("onnx") || ending.eq_ignore_ascii_case("qonnx"))
}

/// ` (did you mean x?)` if one of `names` is near to `word`.
fn nearest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    const LONGEST_WORD: usize = 200;
    const NEAR: f64 = 0.8;
    let word: String = word.to_lowercase().chars().take(LONGEST_WORD).collect();
    let likeness = |name: &str| strsim::jaro_winkler(&word, &name.to_lowercase());
    match names.into_iter().max_by(|one, other| likeness(one).total_cmp(&likeness(other))) {
        Some(name) if likeness(name) > NEAR => format!(" (did you mean {name}?)"),
        _ => String::new(),
    }
}
