//! MobileNet-v1 at 224×224 and 4 bits, whose 17 Mbit of weights need the ZCU104's UltraRAM.

#[path = "support/areas.rs"]
mod areas;
#[path = "../tests/network/generated.rs"]
mod generated;
mod support;

use serde_json::Value;
use support::{Scratch, json, table};

const SIZE: usize = 224;
/// The fewest from which a rate is measured.
const FRAMES: usize = 3;
const FLAGS: [&[&str]; 2] = [&["--dsps", "1728"], &["--dsps", "1728", "--reloadable"]];

/// Exports the model, and simulates that export. `simulate` holds every output to plain integer arithmetic.
fn row(flags: &[&str]) -> Vec<String> {
    let scratch = Scratch::new();
    let model = scratch.write("mobilenet.onnx", generated::mobilenet(SIZE as i64, 1));
    let out = scratch.path("out");
    let manifest = json(&[&["export", &model, "--board", "zcu104-pynq", "--out", &out], flags].concat());
    let run = json(&["simulate", &out, "--input", &generated::pictures(&scratch, FRAMES, SIZE)]);
    assert_eq!(run["passed"], true);
    let whole = |value: &Value| support::grouped(value.as_f64().unwrap());
    let estimate = &manifest["estimate"];
    vec![
        format!("`{}`", flags.join(" ")),
        whole(&manifest["dsps"]),
        whole(&run["cycles_per_frame"]),
        whole(&estimate["luts"]),
        estimate["brams"].as_f64().unwrap().to_string(),
        whole(&estimate["urams"]),
    ]
}

fn area(flags: &[&str]) -> Vec<String> {
    let scratch = Scratch::new();
    let model = scratch.write("mobilenet.onnx", generated::mobilenet(SIZE as i64, 1));
    areas::row(&flags.join(" "), &json(&[&["synth", &model, "--board", "zcu104-pynq"], flags].concat()))
}

fn main() {
    let header = ["Flags", "DSPs", "Cycles a frame", "LUTs", "Block RAMs", "UltraRAMs"];
    table("mobilenet-rates", &header, || FLAGS.map(row).into());
    table("mobilenet-area", &areas::HEADER, || FLAGS.map(area).into());
}
