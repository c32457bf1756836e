//! A network's row in a table of areas, with the limits that it must keep.

use crate::support::{CLOCK, assert_fast, estimated_clock, grouped};
use serde_json::Value;

pub const HEADER: [&str; 6] = ["Network", "LUTs", "Flip-flops", "Block RAMs", "Logic depth", CLOCK];
/// The deepest logic, in LUTs.
const MAX_DEPTH: f64 = 4.0;
/// How far an estimate may be from yosys, as a share of what yosys counts.
const TOLERANCE: f64 = 0.25;

/// `area` is what `dsppack synth --json` prints.
pub fn row(title: &str, area: &Value) -> Vec<String> {
    let number = |value: &Value| value.as_f64().unwrap();
    assert_eq!(area["registered"], true, "{title}");
    assert!(number(&area["depth"]) <= MAX_DEPTH, "{title}: {}", area["critical_path"]);
    assert_fast(title, area);
    // yosys counts an UltraRAM as eight block RAMs.
    let mut estimate = area["estimate"].clone();
    estimate["brams"] = (number(&estimate["brams"]) + 8.0 * number(&estimate["urams"])).into();
    for key in ["luts", "ffs", "brams"] {
        let error = number(&estimate[key]) / number(&area[key]) - 1.0;
        assert!(error.abs() <= TOLERANCE, "{title}: {} {key}, and the estimate is {estimate}", area[key]);
    }
    vec![
        format!("`{title}`"),
        format!("{} ({})", grouped(number(&area["luts"])), grouped(number(&estimate["luts"]))),
        format!("{} ({})", grouped(number(&area["ffs"])), grouped(number(&estimate["ffs"]))),
        format!("{} ({})", number(&area["brams"]), number(&estimate["brams"])),
        area["depth"].to_string(),
        estimated_clock(area),
    ]
}
