//! A model's final softmax, which the host applies.

use crate::model::{FLOAT, Model, int};
use crate::support::{Scratch, checkout, json, python, reference, refused};
use dsp_packing::Array;

/// Three logits that are the input's codes times a half, through `op` along the channels.
fn three_logits(op: &str) -> Model {
    let mut model = Model::new(FLOAT, &[0, 3, 1, 1]);
    let x = model.quant("x", "s8", 0.5, 0.0);
    let w = model.weights(&[3, 3, 1, 1], &[1, 0, 0, 0, 1, 0, 0, 0, 1], "s4", 1.0);
    let sums = model.node("Conv", &[&x, &w], &[]);
    model.node(op, &[&sums], &[int("axis", 1)]);
    model
}

#[test]
fn the_host_applies_a_final_softmax_unless_logits_are_asked_for() {
    let scratch = Scratch::new();
    let logits = [1, -2, 3, 0, 0, 0];
    let x = scratch.npy("x.npy", &[2, 3, 1, 1], &logits);
    let [y, out, bare] = ["y.npy", "out", "bare"].map(|name| scratch.path(name));
    let output = |design: &str, flags: &[&str]| {
        json(&[&["simulate", design, "--input", &x, "--output", &y], flags].concat());
        Array::read(&y).unwrap().values()
    };
    let probability = |at: usize| {
        let power = |&logit: &i64| (logit as f64).exp();
        power(&logits[at]) / logits[at / 3 * 3..][..3].iter().map(power).sum::<f64>()
    };
    for (op, is_log) in [("Softmax", false), ("LogSoftmax", true)] {
        let model = scratch.write("model.onnx", three_logits(op).bytes());
        let manifest = json(&["export", &model, "--dsps", "2", "--out", &out]);
        assert_eq!(manifest["output"]["softmax"]["log"], is_log);
        assert_eq!(manifest["output"]["softmax"]["classes"], 3);
        for (at, found) in output(&out, &[]).into_iter().enumerate() {
            let expected = if is_log { probability(at).ln() } else { probability(at) };
            assert!((found - expected).abs() < 1e-6, "{op}: {found}, not {expected}");
        }
        assert_eq!(output(&out, &["--logits"]), logits.map(|logit| logit as f64));
        assert!(json(&["export", &model, "--dsps", "2", "--logits", "--out", &bare])["output"]["softmax"].is_null());
        assert_eq!(output(&bare, &[]), logits.map(|logit| logit as f64));
    }
}

#[test]
fn accuracy_is_judged_on_the_logits() {
    let scratch = Scratch::new();
    let mut model = three_logits("Softmax");
    let probabilities = model.last().output[0].clone();
    // Every probability below a half becomes 0.
    model.quant(&probabilities, "u2", 1.0, 0.0);
    let model = scratch.write("model.onnx", model.bytes());
    let x = scratch.npy("x.npy", &[1, 3, 1, 1], &[0, 1, 1]);
    let labels = scratch.npy("labels.npy", &[1], &[1]);
    let y = scratch.path("y.npy");
    let run = json(&["simulate", &model, "--engine", "model", "--input", &x, "--labels", &labels, "--output", &y]);
    assert_eq!(run["accuracy"], 1.0);
    assert_eq!(Array::read(y).unwrap().values(), [0.0; 3]);
}

#[test]
fn a_softmax_across_frames_is_refused() {
    let mut model = three_logits("Softmax");
    model.last().attribute = vec![int("axis", 0)];
    let scratch = Scratch::new();
    let model = scratch.write("model.onnx", model.bytes());
    refused(&["simulate", &model], &["across the frames", "--until"]);
}

#[test]
#[ignore = "needs Python with LiteRT and onnxruntime"]
fn simulate_and_the_driver_give_the_runtimes_probabilities() {
    let scratch = Scratch::new();
    let mut script = assert_cmd::Command::new(python());
    script.arg(checkout("tests/input/softmax.py")).arg(env!("CARGO_BIN_EXE_dsppack")).arg(scratch.dir());
    script.assert().success();
}

#[test]
#[ignore = "needs the reference data"]
fn published_classifiers_give_their_probabilities() {
    let scratch = Scratch::new();
    let y = scratch.path("y.npy");
    for name in ["resnet8-int8", "dscnn-int8", "mobilenet-int8", "mobilenet-v1-uint8"] {
        let [model, x, expected] =
            ["model.tflite", "input.npy", "probabilities.npy"].map(|file| reference(&format!("models/{name}/{file}")));
        json(&["simulate", &model, "--engine", "model", "--input", &x, "--output", &y]);
        assert_eq!(Array::read(&y).unwrap(), Array::read(expected).unwrap(), "{name}");
    }
}
