//! Imported layers, simulated, against other tools' answers.

use crate::support::{Scratch, checkout, json, reference};
use dsp_packing::input::read_npy;

/// Simulates a layer, and checks every output.
fn check(model: &str, layer: &str, input: &str, expected: &str, flags: &[&str]) {
    let scratch = Scratch::new();
    let output = scratch.path("y.npy");
    json(&[&["simulate", model, "--layer", layer, "--input", input, "--output", &output], flags].concat());
    let (got, expected) = (read_npy(output).unwrap(), read_npy(expected).unwrap());
    assert_eq!(got.shape(), expected.shape(), "{model}, {layer}");
    let wrong = got.values().iter().zip(expected.values()).filter(|(got, expected)| got != expected).count();
    assert_eq!(wrong, 0, "{model}, {layer}: of {} outputs", got.values().len());
}

/// Checks the cases that `onnx_cases.py` writes for a suite, of which there are at least `least`.
fn suite(name: &str, least: usize) {
    let python = std::env::var("DSPPACK_PYTHON").expect("DSPPACK_PYTHON names a Python with onnx and onnxruntime");
    let scratch = Scratch::new();
    let mut command = assert_cmd::Command::new(python);
    let run = command.arg(checkout("tests/input/onnx_cases.py")).arg(name).arg(scratch.dir()).assert().success();
    let cases: Vec<[String; 4]> = serde_json::from_slice(&run.get_output().stdout).unwrap();
    assert!(cases.len() >= least, "{} cases", cases.len());
    for [model, layer, input, expected] in cases {
        check(&model, &layer, &input, &expected, &["--dsps", "8"]);
    }
}

#[test]
#[ignore = "needs DSPPACK_PYTHON"]
fn the_onnx_packages_test_vectors() {
    suite("vectors", 12);
}

#[test]
#[ignore = "needs DSPPACK_PYTHON"]
fn operators_against_onnxruntime() {
    suite("operators", 48);
}

#[test]
#[ignore = "needs DSPPACK_PYTHON"]
fn a_network_from_onnxruntimes_quantiser() {
    suite("quantiser", 20);
}

#[test]
#[ignore = "needs the reference data"]
fn espcn_gives_every_one_of_qonnxs_codes() {
    let file = |name: &str| reference(&format!("models/espcn/{name}"));
    let model = file("espcn.onnx");
    check(&model, "Conv_17", &file("conv17_input.npy"), &file("conv17_codes.npy"), &[]);
    check(&model, "Conv_29", &file("conv17_codes.npy"), &file("conv29_codes.npy"), &[]);
}
