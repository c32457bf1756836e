//! `dsppack sweep`.

use super::Outcome;
use super::analyze::flags::AnalysisFlags;
use crate::model::{Correction, MultiplierSpec, Offsets, OperandType, Operands, Product};
use crate::packing::{Analysis, Packing, Ports};
use crate::{files, report};
use anyhow::{Context, Result, anyhow, bail, ensure};
use rayon::prelude::*;
use serde::Serialize;
use serde_json::json;
use std::path::PathBuf;

const MAX_ROWS: usize = 100_000;
/// The most inputs in a row, unless `--samples` says otherwise.
const SAMPLES: u64 = 1 << 24;

/// Error statistics over ranges of padding, widths and corrections, as CSV
///
/// Each row is one INT-N layout: the results lie a + w + δ bits apart, the activations side by side at that spacing,
/// and each weight above all of them. A combination that does not apply keeps its row, with the reason in the
/// column `refused`. A row tries every input up to 2^24, and a sample of that size past it.
///
/// Each flag takes a list with commas, and ranges that include both ends.
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:
  dsppack sweep --delta -4..3 --out sweep.csv
  dsppack sweep --a u2..u6 --w s4,s8 --a-count 2..3 --correction mr,exact --ports unlimited")]
pub(super) struct Args {
    /// The activations' types
    #[arg(long, value_name = "TYPES", default_value = "u4", value_parser = types)]
    a: List<OperandType>,
    /// The weights' types
    #[arg(long, value_name = "TYPES", default_value = "s4", value_parser = types)]
    w: List<OperandType>,
    /// How many activations a slice takes
    #[arg(long, value_name = "COUNTS", default_value = "2", value_parser = operand_counts)]
    a_count: List<usize>,
    /// How many weights a slice takes
    #[arg(long, value_name = "COUNTS", default_value = "2", value_parser = operand_counts)]
    w_count: List<usize>,
    /// The padding δ between results; they overlap where it is negative
    #[arg(long, value_name = "BITS", default_value = "-3..3", value_parser = paddings, allow_hyphen_values = true)]
    delta: List<i32>,
    /// The corrections
    #[arg(long, value_name = "NAMES", default_value = "none,full,approx,mr,exact", value_parser = corrections)]
    correction: List<Correction>,
    /// The slices whose results are summed
    #[arg(long, value_name = "COUNTS", default_value = "1", value_parser = cascades)]
    cascade: List<usize>,
    /// Write the CSV to this file, not to standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    analysis: AnalysisFlags,
}

/// The values of one flag. Under another name than `Vec`, clap takes them as one argument.
type List<T> = Vec<T>;

/// Items with commas between them. `expand` is given the ends of each range, or a single item twice.
fn list<T>(text: &str, expand: impl Fn(&str, &str) -> Result<Vec<T>>) -> Result<List<T>> {
    let mut values = Vec::new();
    for item in text.split(',') {
        let (from, to) = item.split_once("..").unwrap_or((item, item));
        values.extend(expand(from.trim(), to.trim_start_matches('=').trim())?);
    }
    Ok(values)
}

/// The numbers from one to the other, in that order.
fn between(from: i32, to: i32) -> impl Iterator<Item = i32> {
    (0..=(to - from).abs()).map(move |step| from + step * (to - from).signum())
}

fn numbers(text: &str, least: i32, most: i32) -> Result<List<i32>> {
    let number = |word: &str| {
        let value = word.parse().ok().filter(|value| (least..=most).contains(value));
        value.with_context(|| format!("{word:?} is no whole number from {least} to {most}"))
    };
    list(text, |from, to| Ok(between(number(from)?, number(to)?).collect()))
}

fn counts(text: &str, most: usize) -> Result<List<usize>> {
    Ok(numbers(text, 1, most as i32)?.into_iter().map(|count| count as usize).collect())
}

fn operand_counts(text: &str) -> Result<List<usize>> {
    counts(text, MultiplierSpec::MAX_OPERANDS)
}

fn cascades(text: &str) -> Result<List<usize>> {
    counts(text, MultiplierSpec::MAX_CASCADE)
}

fn paddings(text: &str) -> Result<List<i32>> {
    numbers(text, -128, 128)
}

fn types(text: &str) -> Result<List<OperandType>> {
    list(text, |from, to| {
        let (from, to): (OperandType, OperandType) = (from.parse()?, to.parse()?);
        let narrow = from.narrowed().is_ok_and(|narrowed| narrowed == from);
        let like_from = |bits: u32| {
            let full = OperandType::new(bits, from.is_signed())?;
            if narrow { full.narrowed() } else { Ok(full) }
        };
        ensure!(like_from(to.bits())? == to, "{from} and {to} differ in more than their width: write as in u2..u8");
        between(from.bits() as i32, to.bits() as i32).map(|bits| like_from(bits as u32)).collect()
    })
}

fn corrections(text: &str) -> Result<List<Correction>> {
    let correction = |word: &str| {
        let known = serde_json::from_value(json!(word.trim().to_ascii_lowercase())).ok();
        let rule = || anyhow!("{word:?} is none of none, full, approx, mr and exact");
        known.filter(|&correction| correction != Correction::Table).ok_or_else(rule)
    };
    text.split(',').map(correction).collect()
}

/// One line of the CSV.
#[derive(Default, Serialize)]
struct Row {
    a: String,
    w: String,
    a_count: usize,
    w_count: usize,
    delta: i32,
    correction: Correction,
    cascade: usize,
    ports: String,
    a_offsets: Option<String>,
    w_offsets: Option<String>,
    density: Option<f64>,
    estimated_luts: Option<u32>,
    mae: Option<f64>,
    ep: Option<f64>,
    wce: Option<u64>,
    mean_error: Option<f64>,
    inputs: Option<u64>,
    sampled: Option<bool>,
    mae_low: Option<f64>,
    mae_high: Option<f64>,
    ep_low: Option<f64>,
    ep_high: Option<f64>,
    refused: Option<String>,
}

impl Row {
    /// Fills in what follows from the combination, as far as it applies.
    fn analyze(&mut self, a: OperandType, w: OperandType, ports: Ports, analysis: &Analysis) -> Result<()> {
        let (bits, delta) = (a.bits() + w.bits(), self.delta);
        let Some(spacing) = bits.checked_add_signed(delta).filter(|&spacing| spacing > 0) else {
            bail!("delta = {delta}: results of {bits} bits cannot overlap by more than {}", bits - 1);
        };
        let offsets = Offsets::even(self.a_count, self.w_count, Product::Outer, spacing);
        let words = |offsets: &[u32]| Some(offsets.iter().map(u32::to_string).collect::<Vec<_>>().join(" "));
        (self.a_offsets, self.w_offsets) = (words(&offsets.a), words(&offsets.w));
        let mut spec = MultiplierSpec::new(Operands::Any(a), Operands::Any(w));
        (spec.offsets, spec.correction, spec.cascade) = (Some(offsets), self.correction, self.cascade);
        let packing = Packing::with_ports(&spec, ports)?;
        let statistics = analysis.run(&packing)?;
        let (overall, confidence) = (statistics.overall, statistics.confidence);
        (self.density, self.estimated_luts) = (Some(statistics.density), Some(packing.cost().luts));
        (self.mae, self.ep, self.wce) = (Some(overall.mae), Some(overall.ep), Some(overall.wce));
        (self.mean_error, self.inputs) = (Some(overall.mean_error), statistics.inputs);
        self.sampled = Some(confidence.is_some());
        if let Some(intervals) = confidence.map(|confidence| confidence.overall) {
            ([self.mae_low, self.mae_high], [self.ep_low, self.ep_high]) =
                (intervals.mae.map(Some), intervals.ep.map(Some));
        }
        Ok(())
    }
}

pub(super) fn run(args: &Args) -> Result<Outcome> {
    let Args { a, w, a_count, w_count, delta, correction, cascade, .. } = args;
    let sizes = [a.len(), w.len(), a_count.len(), w_count.len(), cascade.len(), correction.len(), delta.len()];
    let count = sizes.iter().fold(1usize, |count, &size| count.saturating_mul(size));
    ensure!(count <= MAX_ROWS, "these ranges make {count} rows, past the limit of {MAX_ROWS}");
    args.out.as_deref().map_or(Ok(()), files::check_writable)?;
    let (settings, ports) = (args.analysis.read()?, args.analysis.ports.unwrap_or_default());
    let analysis = settings.analysis().samples(args.analysis.samples.unwrap_or(SAMPLES));
    let bar = report::progress(count as u64, "rows");
    let row = |index: usize| {
        let at = crate::model::Tensor::index_in(&sizes, index);
        let (a, w) = (a[at[0]], w[at[1]]);
        let mut row = Row { a: a.to_string(), w: w.to_string(), ports: ports.to_string(), ..Row::default() };
        (row.a_count, row.w_count, row.cascade) = (a_count[at[2]], w_count[at[3]], cascade[at[4]]);
        (row.correction, row.delta) = (correction[at[5]], delta[at[6]]);
        row.refused = row.analyze(a, w, ports, &analysis).err().map(|error| format!("{error:#}"));
        bar.inc(1);
        row
    };
    let rows: Vec<Row> = (0..count).into_par_iter().map(row).collect();
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows.iter().try_for_each(|row| writer.serialize(row))?;
    let mut text = String::from_utf8(writer.into_inner()?)?;
    if let Some(path) = &args.out {
        files::write(path, text)?;
        let refused = rows.iter().filter(|row| row.refused.is_some()).count();
        text = format!("Wrote {}: {count} rows, of which {refused} say why they do not apply.", path.display());
    }
    Ok(Outcome::new(text, json!({ "rows": rows })))
}
