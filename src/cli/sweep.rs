//! `dsppack sweep`.

use super::Outcome;
use super::analyze::flags::AnalysisFlags;
use crate::files;
use crate::model::{Correction, MultiplierSpec, OperandType};
use crate::run::sweep::Sweep;
use anyhow::{Context, Result, ensure};
use serde_json::json;
use std::path::PathBuf;

/// The most bits between two results, or by which they overlap.
const MAX_PADDING: i32 = 128;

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
    /// How many activations a DSP takes
    #[arg(long, value_name = "COUNTS", default_value = "2", value_parser = operand_counts)]
    a_count: List<usize>,
    /// How many weights a DSP takes
    #[arg(long, value_name = "COUNTS", default_value = "2", value_parser = operand_counts)]
    w_count: List<usize>,
    /// The padding δ between results; they overlap where it is negative
    #[arg(long, value_name = "BITS", default_value = "-3..3", value_parser = paddings, allow_hyphen_values = true)]
    delta: List<i32>,
    /// The corrections
    #[arg(long, value_name = "NAMES", default_value = "none,full,approx,mr,exact", value_parser = corrections)]
    correction: List<Correction>,
    /// The DSPs whose results are summed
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
        value.with_context(|| format!("{word:?} is not a whole number from {least} to {most}"))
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
    numbers(text, -MAX_PADDING, MAX_PADDING)
}

fn types(text: &str) -> Result<List<OperandType>> {
    list(text, |from, to| {
        let from: OperandType = from.parse()?;
        let to: OperandType = to.parse()?;
        let is_narrow = from.narrowed().is_ok_and(|narrowed| narrowed == from);
        let like_from = |bits: u32| {
            let full = OperandType::new(bits, from.is_signed())?;
            if is_narrow { full.narrowed() } else { Ok(full) }
        };
        ensure!(like_from(to.bits())? == to, "{from} and {to} differ in more than their width: write as in u2..u8");
        between(from.bits() as i32, to.bits() as i32).map(|bits| like_from(bits as u32)).collect()
    })
}

fn corrections(text: &str) -> Result<List<Correction>> {
    let correction = |word: &str| {
        let known = serde_json::from_value(json!(word.trim().to_ascii_lowercase())).ok();
        let swept = known.filter(|&correction| correction != Correction::Table);
        swept.with_context(|| format!("{word:?} is none of none, full, approx, mr and exact"))
    };
    text.split(',').map(correction).collect()
}

pub(super) fn run(args: &Args) -> Result<Outcome> {
    let sweep = Sweep {
        a: &args.a,
        w: &args.w,
        a_counts: &args.a_count,
        w_counts: &args.w_count,
        cascades: &args.cascade,
        corrections: &args.correction,
        paddings: &args.delta,
    };
    let count = sweep.count()?;
    let mut read = files::ReadFiles::default();
    let settings = read.record(|| args.analysis.read())?;
    args.out.iter().try_for_each(|path| read.check_output(path))?;
    let rows = sweep.run(&settings)?;
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows.iter().try_for_each(|row| writer.serialize(row))?;
    let csv = String::from_utf8(writer.into_inner()?)?;
    let json = json!({ "rows": rows });
    let Some(path) = &args.out else { return Ok(Outcome::new(csv, json)) };
    files::write(path, csv)?;
    let refused = rows.iter().filter(|row| row.refused.is_some()).count();
    let text = format!("Wrote {}: {count} rows, of which {refused} say why they do not apply.", path.display());
    Ok(Outcome::new(text, json))
}
