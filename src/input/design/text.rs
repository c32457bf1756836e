//! From a file's bytes to its TOML table.

use super::keys::shorten;
use crate::input::read_text;
use anyhow::{Context, Result, anyhow};
use std::path::Path;

/// The table in a file of at most `limit` bytes.
pub(super) fn read_table(path: &Path, limit: u64) -> Result<toml::Table> {
    const RULE: &str = "a design is a .toml file, or a model whose name ends in .onnx or .tflite";
    let text = read_text(path, limit);
    let is_named_toml = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml"));
    parse_table(&if is_named_toml { text? } else { text.context(RULE)? })
}

/// The table in a text. A refusal quotes the line.
pub(super) fn parse_table(text: &str) -> Result<toml::Table> {
    text.parse().map_err(|error: toml::de::Error| {
        let before_error = text.get(..error.span().map_or(0, |span| span.start)).unwrap_or_default();
        let lines_before = before_error.matches('\n').count();
        let line = text.lines().nth(lines_before).unwrap_or_default().trim();
        let hint = if line.contains('\\') {
            "; write a path with / or in single quotes"
        } else if line.contains(['\u{a0}', '“', '”', '‘', '’']) {
            "; retype its curly quotes and no-break spaces"
        } else {
            ""
        };
        anyhow!("line {} is not valid TOML: `{}`: {}{hint}", lines_before + 1, shorten(line), error.message().trim())
    })
}
