//! Error statistics for the terminal.

use super::Findings;
use crate::packing::{Bin, Confidence, Intervals, LaneStatistics};
use crate::report::table;
use serde_json::Value;

/// The most bins that are listed. A chart shows more.
const LISTED: usize = 12;

/// Four decimals, but never 0 for what is not.
fn number(value: f64) -> String {
    if value != 0.0 && value.abs() < 5e-5 { format!("{value:.1e}") } else { format!("{value:.4}") }
}

fn row(name: &str, lane: &LaneStatistics, intervals: Option<&Intervals>) -> Vec<String> {
    let cell = |value: f64, interval: fn(&Intervals) -> [f64; 2]| match intervals.map(interval) {
        Some([low, high]) => format!("{} ± {}", number(value), number((value - low).max(high - value))),
        None => number(value),
    };
    let wce = format!("{}{}", if intervals.is_some() { "≥ " } else { "" }, lane.wce);
    vec![name.into(), cell(lane.mae, |i| i.mae), cell(lane.ep, |i| i.ep), wce, cell(lane.mean_error, |i| i.mean_error)]
}

fn errors(names: &[String], lanes: &[LaneStatistics], all: &LaneStatistics, confidence: Option<&Confidence>) -> String {
    let lane = |(k, lane)| {
        let name = names.get(k).cloned().unwrap_or_else(|| format!("lane {k}"));
        row(&name, lane, confidence.map(|confidence| &confidence.lanes[k]))
    };
    let rows = lanes.iter().enumerate().map(lane).chain([row("overall", all, confidence.map(|c| &c.overall))]);
    table(&["result", "MAE", "EP %", "WCE", "mean error"], rows)
}

fn histogram(bins: &[Bin], worst: u64) -> String {
    let [first, .., last] = bins else { return String::new() };
    if bins.len() > LISTED {
        let [least, most] = [first.from, last.to].map(|end| end.signum() * end.unsigned_abs().min(worst) as i64);
        return format!("Errors: within {least} to {most}; --histogram draws them.\n");
    }
    let errors =
        |bin: &Bin| if bin.from == bin.to { bin.from.to_string() } else { format!("{} to {}", bin.from, bin.to) };
    let shares: Vec<String> = bins.iter().map(|bin| format!("{} in {}%", errors(bin), number(bin.percent))).collect();
    format!("Errors: {}.\n", shares.join(", "))
}

/// A figure that only some kinds of design have: a second set of error statistics, or a plain value.
fn extra(key: &str, value: &Value, names: &[String]) -> String {
    let figures = |value: &Value| {
        let [mae, ep, mean_error] = ["mae", "ep", "mean_error"].map(|key| value[key].as_f64());
        Some(LaneStatistics { mae: mae?, ep: ep?, wce: value["wce"].as_u64()?, mean_error: mean_error? })
    };
    let mut name =
        if key == "plain" { "as plain numbers".into() } else { key.replace('_', " ").replace("dsps", "DSPs") };
    name.get_mut(..1).map(str::make_ascii_uppercase);
    match (figures(value), value) {
        (Some(all), _) => {
            let lanes: Vec<_> = value["lanes"].as_array().into_iter().flatten().filter_map(figures).collect();
            format!("\n{name}:\n{}\n", errors(names, &lanes, &all, None))
        }
        (None, Value::String(text)) => format!("{name}: {text}.\n"),
        (None, _) => format!("{name}: {value}.\n"),
    }
}

pub(super) fn findings(Findings { statistics, lanes, notes, .. }: &Findings) -> String {
    let confidence = statistics.confidence.as_ref();
    let mut text = errors(lanes, &statistics.lanes, &statistics.overall, confidence);
    text += &format!("\n\nMethod: {}.\n", statistics.method);
    if confidence.is_some() {
        text += "± is a 95% confidence interval. WCE is the worst that was seen, corner inputs included.\n";
    }
    text +=
        &format!("Density: {:.4}.\n{}", statistics.density, histogram(&statistics.histogram, statistics.overall.wce));
    if !statistics.worst_input.is_empty() {
        let operands: Vec<String> =
            statistics.worst_input.iter().map(|(port, value)| format!("{port} = {value}")).collect();
        text += &format!("Worst case: {}.\n", operands.join(", "));
    }
    text.extend(notes.iter().map(|note| format!("{note}\n")));
    text.extend(statistics.extra.iter().map(|(key, value)| extra(key, value, lanes)));
    text.trim_end().into()
}
