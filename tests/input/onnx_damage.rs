//! Damaged and oversized models as whole networks: the answer is a result or a refusal, and it comes quickly.

use crate::damage::{flipped, models, rewired, seeds};
use crate::fails;
use crate::model::{FLOAT, INT8, INT64, Model, UINT8, int, ints, pointwise, proto, text};
use crate::onnx_networks::{computed_padding, flattening, streamlined};
use crate::support::Scratch;
use dsp_packing::input::parse_toml;
use dsp_packing::model::Design;
use fastrand::Rng;
use std::time::{Duration, Instant};

fn read(scratch: &Scratch, bytes: &[u8]) -> anyhow::Result<Design> {
    let path = scratch.write("model.onnx", bytes);
    let design = parse_toml("kind = 'network'\nmodel = 'model.onnx'\ndsps = 8", "damaged", scratch.dir());
    // Some file systems wait for the disk when a file is overwritten.
    std::fs::remove_file(path).unwrap();
    design
}

#[track_caller]
fn is_refused(model: &Model, words: &[&str]) {
    fails(read(&Scratch::new(), &model.bytes()).map(drop), words);
}

/// Forks, moves and pools, with quantisers before and behind them.
fn branching() -> Model {
    let mut model = Model::new(FLOAT, &[1, 2, 4, 4]);
    let x = model.quant("x", "s3", 0.5, 0.0);
    let w = model.weights(&[8, 2, 1, 1], &[1, -2, 3, 1].repeat(4), "s3", 0.25);
    let sums = model.node("Conv", &[&x, &w], &[]);
    let gains = model.floats(&[2, 1, 1], &[1.0, -0.5]);
    let wide = model.node("DepthToSpace", &[&sums], &[int("blocksize", 2), text("mode", "CRD")]);
    let scaled = model.node("Mul", &[&wide, &gains], &[]);
    let pooled = model.node("MaxPool", &[&scaled], &[ints("kernel_shape", &[2, 2]), ints("strides", &[2, 2])]);
    let added = model.node("Add", &[&pooled, &x], &[]);
    let gate = model.node("Sigmoid", &[&added], &[]);
    let gated = model.node("Mul", &[&added, &gate], &[]);
    let codes = model.quant(&gated, "u2", 0.3, 0.0);
    let joined = model.node("Concat", &[&codes, &x], &[int("axis", 1)]);
    let sizes = model.integers(INT64, &[4], &[1, 4, 6, 3]);
    let resized = model.node("Resize", &[&joined, "", "", &sizes], &[]);
    let w = model.weights(&[2, 4, 1, 1], &[1; 8], "s3", 0.25);
    let sums = model.node("Conv", &[&resized, &w], &[ints("pads", &[1, 0, 0, 1])]);
    let turned = model.node("Transpose", &[&sums], &[ints("perm", &[0, 2, 1, 3])]);
    let codes = model.quant(&turned, "s3", 0.7, 0.0);
    let mean = model.node("AveragePool", &[&codes], &[ints("kernel_shape", &[2, 3]), int("ceil_mode", 1)]);
    model.node("ReduceMean", &[&mean], &[ints("axes", &[2, 3])]);
    model
}

/// onnxruntime's operators on codes.
fn on_codes() -> Model {
    let mut model = Model::new(UINT8, &[1, 1, 2, 2]);
    let scale = model.scalar(2.0);
    let zero = model.integers(UINT8, &[], &[3]);
    let w = model.integers(UINT8, &[1; 4], &[4]);
    let y = model.node("QLinearConv", &["x", &scale, &zero, &w, &scale, &zero, &scale, &zero], &[]);
    let y = model.node("QLinearAdd", &[&y, &scale, &zero, "x", &scale, &zero, &scale, &zero], &[]);
    let y = model.node("QLinearConcat", &[&scale, &zero, &y, &scale, &zero, "x", &scale, &zero], &[int("axis", 1)]);
    model.node("QLinearGlobalAveragePool", &[&y, &scale, &zero, &scale, &zero], &[]);
    model
}

#[test]
fn damaged_networks() {
    let scratch = Scratch::new();
    let others = [branching(), on_codes(), flattening(), streamlined(&[1.0; 8]), computed_padding(&[1, 1, 4, 5])];
    for (number, whole) in models().into_iter().chain(others).enumerate() {
        let bytes = whole.bytes();
        read(&scratch, &bytes).unwrap();
        let is_accepted = |&seed: &u64| {
            let rng = &mut Rng::with_seed(seed);
            let damaged = if seed % 4 == 0 { flipped(&bytes, rng) } else { rewired(&whole, rng) };
            let start = Instant::now();
            let outcome = std::panic::catch_unwind(|| read(&scratch, &damaged).is_ok());
            assert!(start.elapsed() < Duration::from_secs(10), "model {number} with the seed {seed}");
            outcome.unwrap_or_else(|_| panic!("model {number} with the seed {seed}"))
        };
        let seeds = seeds(300);
        let accepted = seeds.clone().filter(is_accepted).count();
        assert!(0 < accepted && accepted < seeds.count(), "{accepted} were accepted");
    }
}

#[test]
fn a_cycle_is_refused_wherever_it_is() {
    let (mut model, sums) = pointwise(&[1]);
    model.node("Add", &[&sums, "Relu_4"], &[]);
    model.node("Relu", &["Add_3"], &[]);
    is_refused(&model, &["cycle", "Add_3"]);
}

#[test]
fn sizes_are_refused_from_their_headers() {
    let mut model = Model::new(UINT8, &[1, 1 << 14, 1, 1]);
    let w = model.integers(INT8, &[1 << 14, 1 << 14, 1, 1], &[]);
    model.node("ConvInteger", &["x", &w], &[]);
    is_refused(&model, &["268435456 weights, past the limit"]);
    fails(model.import(), &["past the limit of 33554432 values"]);

    let (mut model, _) = pointwise(&[1]);
    model.0.input = Model::new(FLOAT, &[1, 1, 1 << 20, 1 << 20]).0.input;
    is_refused(&model, &["the input \"x\"", "past the limit"]);
}

#[test]
fn a_small_file_cannot_ask_for_much() {
    // Two bytes in the file are a whole node in memory.
    let mut graph = vec![0x3a];
    let empty_nodes = [0x0a, 0].repeat(3 << 20);
    prost::encode_length_delimiter(empty_nodes.len(), &mut graph).unwrap();
    fails(read(&Scratch::new(), &[graph, empty_nodes].concat()).map(drop), &["past the limit", "nodes"]);

    // Each node takes the one before it twice.
    let doubling = |op: &str, attributes: &[proto::Attribute], start: fn(&mut Model, String) -> String| {
        let (mut model, sums) = pointwise(&[1]);
        let mut value = start(&mut model, sums.clone());
        for _ in 0..60 {
            value = model.node(op, &[&value, &value], attributes);
        }
        model.node("Mul", &[&sums, &value], &[]);
        model
    };
    is_refused(&doubling("Concat", &[int("axis", 2)], |_, sums| sums), &["Concat", "past the limit"]);
    let large = |model: &mut Model, _| {
        let [one, shape] = [model.scalar(1.0), model.integers(INT64, &[1], &[1 << 26])];
        model.node("Expand", &[&one, &shape], &[])
    };
    is_refused(&doubling("Add", &[], large), &["Expand", "past the limit"]);

    let (mut wide, sums) = pointwise(&[127]);
    let gain = wide.scalar(1000.0);
    let large = wide.node("Conv", &[&sums, "Quant_1"], &[]);
    let large = wide.node("Conv", &[&large, "Quant_1"], &[]);
    wide.node("Mul", &[&large, &gain], &[]);
    wide.quant("Mul_5", "s48", 1.0, 0.0);
    is_refused(&wide, &["Quant_6", "limit", "bits"]);
}
