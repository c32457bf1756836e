//! Tables, notes, progress bars and pictures.

pub(crate) mod pictures;

use crate::model::StreamFormat;
use comfy_table::{CellAlignment, Table, presets};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use serde::Serialize;
use serde_json::{Value, json};
use std::fmt::Display;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

const SPINNER_TICK: Duration = Duration::from_millis(200);

/// The library prints nothing, so only the command line sets this.
static SHOWS_PROGRESS: AtomicBool = AtomicBool::new(false);

/// A table for the terminal, with the first column to the left and the others to the right.
pub(crate) fn table<H: ToString>(header: &[H], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut table = Table::new();
    table.load_style(presets::NOTHING).set_header(header.iter().map(H::to_string)).add_rows(rows);
    for column in table.column_iter_mut().skip(1) {
        column.set_cell_alignment(CellAlignment::Right);
    }
    table.trim_fmt()
}

/// As in `1 frame` and `2 frames`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Text as one line without control characters, which XML forbids and terminals obey.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

/// As in `[8, 8, 1] of u4, 2 values of 4 bits a beat`.
pub(crate) fn stream_in_words(format: &StreamFormat) -> String {
    let StreamFormat { shape, ty, values_per_beat, field_bits, .. } = format;
    format!("{shape:?} of {ty}, {values_per_beat} values of {field_bits} bits a beat")
}

/// One JSON object with the keys of both. Where they share a key, the second's value holds.
pub(crate) fn merged(first: impl Serialize, second: impl Serialize) -> Value {
    let mut all = json!(first);
    if let (Value::Object(all), Value::Object(more)) = (&mut all, json!(second)) {
        all.extend(more);
    }
    all
}

/// A line on standard error. Unlike `eprintln!`, it does not panic where that is closed or full.
pub(crate) fn tell(line: impl Display) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

/// Tells the user something that is not an error.
pub(crate) fn note(text: impl Display) {
    tell(format_args!("note: {text}"));
}

/// Lets progress bars show from now on.
pub(crate) fn show_progress() {
    SHOWS_PROGRESS.store(true, Ordering::Relaxed);
}

fn bar(total: Option<u64>) -> ProgressBar {
    let is_shown = SHOWS_PROGRESS.load(Ordering::Relaxed);
    let target = if is_shown { ProgressDrawTarget::stderr() } else { ProgressDrawTarget::hidden() };
    ProgressBar::with_draw_target(total, target).with_finish(ProgressFinish::AndClear)
}

/// A progress bar on standard error, which shows only in a terminal and clears itself.
pub(crate) fn progress(total: u64, unit: &'static str) -> ProgressBar {
    let template = "{wide_bar} {human_pos}/{human_len} {msg}, {eta} left";
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    bar(Some(total)).with_style(style).with_message(unit)
}

/// The same for a job of unknown length.
pub(crate) fn spinner(job: &'static str) -> ProgressBar {
    let template = "{spinner} {msg}, {elapsed}";
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner());
    let bar = bar(None).with_style(style).with_message(job);
    bar.enable_steady_tick(SPINNER_TICK);
    bar
}
