//! Whole models, against values that are worked out by hand.

use crate::layers;
use crate::model::{FLOAT, FLOAT16, INT8, INT64, Model, UINT8, float, int, ints, pointwise, text};
use crate::reals::{Reals, simulate};
use crate::support::{Scratch, dsppack, json, refused};
use serde_json::json;

/// The outputs of a model for one input, through the simulated hardware.
#[track_caller]
pub fn outputs(model: &Model, shape: &[usize], input: &[f64], flags: &[&str]) -> Vec<f64> {
    let scratch = Scratch::new();
    let x = Reals { shape: shape.into(), values: input.into() }.save(&scratch);
    simulate(&scratch.write("model.onnx", model.bytes()), &x, &[&["--dsps", "8"], flags].concat()).values
}

#[track_caller]
pub fn is_refused(model: &Model, flags: &[&str], words: &[&str]) {
    let scratch = Scratch::new();
    refused(
        &[&["export", &scratch.write("model.onnx", model.bytes()), "--out", &scratch.path("out")], flags].concat(),
        words,
    );
}

/// What the import says on standard error.
pub fn notes(model: &Model, flags: &[&str]) -> String {
    let scratch = Scratch::new();
    let path = scratch.write("model.onnx", model.bytes());
    let run = dsppack().args(["export", &path, "--dsps", "8", "--out", &scratch.path("out")]).args(flags).assert();
    String::from_utf8_lossy(&run.success().get_output().stderr).into()
}

/// s8 codes of scale 1 in one row of four, through a 1x1 `Conv` with one of these weights for each output.
pub fn row(weights: &[i64]) -> (Model, String) {
    let mut model = Model::new(FLOAT, &[0, 1, 1, 4]);
    let x = model.quant("x", "s8", 1.0, 0.0);
    let w = model.weights(&[weights.len() as i64, 1, 1, 1], weights, "s4", 1.0);
    let sums = model.node("Conv", &[&x, &w], &[]);
    (model, sums)
}

pub const ROW: &[usize] = &[1, 1, 1, 4];

#[test]
fn a_max_pool_follows_the_real_values_whatever_the_sign_of_a_scale() {
    let pool = [ints("kernel_shape", &[1, 2]), ints("strides", &[1, 2])];
    for flips_before in [true, false] {
        let (mut model, mut value) = row(&[1, 1]);
        let signs = model.floats(&[2, 1, 1], &[1.0, -1.0]);
        for step in if flips_before { ["Mul", "MaxPool"] } else { ["MaxPool", "Mul"] } {
            value = if step == "Mul" {
                model.node(step, &[&value, &signs], &[])
            } else {
                model.node(step, &[&value], &pool)
            };
        }
        model.quant(&value, "s8", 1.0, 0.0);
        let second_channel = if flips_before { [3.0, -2.0] } else { [-5.0, -7.0] };
        assert_eq!(outputs(&model, ROW, &[5.0, -3.0, 2.0, 7.0], &[]), [[5.0, 7.0], second_channel].concat());
    }
}

#[test]
fn a_frame_may_be_larger_than_any_constant() {
    let (mut model, sums) = row(&[1; 64]);
    let gains: Vec<f32> = (1..=64).map(|channel| channel as f32).collect();
    let gains = model.floats(&[64, 1, 1], &gains);
    let scaled = model.node("Mul", &[&sums, &gains], &[]);
    model.quant(&scaled, "s8", 64.0, 0.0);
    let scratch = Scratch::new();
    let path = scratch.write("model.onnx", model.bytes());
    let answer = json(&["inspect", &path, "--input-size", "600x900", "--dsps", "8"]);
    assert_eq!(answer["output"]["shape"], json!([600, 900, 64]));
}

#[test]
fn an_add_rounds_the_sum_of_real_values_once() {
    let (mut model, sums) = row(&[3]);
    let branch = model.quant(&sums, "s8", 0.37, 0.0);
    let added = model.node("Add", &[&branch, "Quant_0"], &[]);
    model.quant(&added, "s8", 0.9, 0.0);
    // The branch gives 8, -16, 57 and 0 steps of 0.37, so the sums are 3.96, -7.92, 28.09 and 0.
    let expected = [4.0, -9.0, 31.0, 0.0].map(|code: f32| f64::from(code * 0.9));
    assert_eq!(outputs(&model, ROW, &[1.0, -2.0, 7.0, 0.0], &[]), expected);
}

#[test]
fn a_layer_behind_a_concat_takes_each_branch_at_its_own_scale() {
    let (mut model, sums) = row(&[1]);
    let coarse = model.quant(&sums, "u4", 3.0, 2.0);
    let joined = model.node("Concat", &["Quant_0", &coarse], &[int("axis", 1)]);
    let w = model.weights(&[1, 2, 1, 2], &[1, 0, 0, 2], "s4", 1.0);
    model.node("Conv", &[&joined, &w], &[ints("pads", &[0, 0, 0, 1])]);
    // The coarse branch is 0, 6, -6 and 9, and each output adds twice the next of those.
    assert_eq!(outputs(&model, ROW, &[1.0, 5.0, -20.0, 10.0], &[]), [13.0, -7.0, -2.0, 10.0]);
}

/// Two channels of four pixels, flattened, and weights that pick the second and the fifth value.
pub fn flattening() -> Model {
    let (mut model, sums) = row(&[1, -1]);
    let codes = model.quant(&sums, "s8", 1.0, 0.0);
    let shape = model.node("Shape", &[&codes], &[]);
    let [first, rest] = [0, -1].map(|number| model.integers(INT64, &[1], &[number]));
    let batch = model.node("Gather", &[&shape, &first], &[]);
    let flat_shape = model.node("Concat", &[&batch, &rest], &[int("axis", 0)]);
    let flat = model.node("Reshape", &[&codes, &flat_shape], &[]);
    let w = model.weights(&[2, 8], &[0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0], "s4", 1.0);
    model.node("Gemm", &[&flat, &w], &[int("transB", 1)]);
    model
}

#[test]
fn a_flatten_keeps_the_models_order_and_costs_no_stage() {
    let model = flattening();
    assert_eq!(outputs(&model, ROW, &[5.0, -3.0, 2.0, 7.0], &[]), [-3.0, -5.0]);
    let report = json(&["inspect", &Scratch::new().write("model.onnx", model.bytes())]);
    assert!(!report["stages"].to_string().contains("channels\""), "{report}");
    let alone = model.import_with(|options| options.layer = Some("Gemm_9".into())).unwrap();
    assert!(alone.notes.concat().contains("[2, 1, 4] flattened"), "{:?}", alone.notes);
}

#[test]
fn both_versions_of_trunc_shorten_a_mean() {
    for has_output_scale in [false, true] {
        let mut model = Model::new(FLOAT, &[1, 1, 1, 4]);
        let x = model.quant("x", "u4", 1.0, 0.0);
        let mean = model.node("AveragePool", &[&x], &[ints("kernel_shape", &[1, 2]), ints("strides", &[1, 2])]);
        let [half, zero, five, two, three] = [0.5, 0.0, 5.0, 2.0, 3.0].map(|value| model.scalar(value));
        match has_output_scale {
            true => model.node("Trunc", &[&mean, &half, &zero, &five, &two, &three], &[int("signed", 0)]),
            false => model.node("Trunc", &[&mean, &half, &zero, &five, &three], &[]),
        };
        // The sums 7 and 29 lose two bits. The first version keeps the scale that they had.
        let expected = if has_output_scale { [2.0, 14.0] } else { [0.5, 3.5] };
        assert_eq!(outputs(&model, ROW, &[3.0, 4.0, 14.0, 15.0], &[]), expected);
    }
}

/// FINN's streamlined form: annotated integers with the channels last, windows, a matrix, and thresholds.
pub fn streamlined(matrix: &[f32]) -> Model {
    let mut model = Model::new(FLOAT, &[1, 1, 3, 2]);
    model.annotate("x", "UINT4");
    let windows = model.node("Im2Col", &["x"], &[ints("kernel_size", &[1, 2]), ints("stride", &[1, 1])]);
    let w = model.floats(&[4, 2], matrix);
    model.annotate(&w, "INT3");
    let sums = model.node("MatMul", &[&windows, &w], &[]);
    let first = model.node("Transpose", &[&sums], &[ints("perm", &[0, 3, 1, 2])]);
    let levels = model.floats(&[2, 3], &[0.0, 4.0, 8.0, -5.0, -2.5, 0.0]);
    model.node("MultiThreshold", &[&first, &levels], &[float("out_bias", -2.0)]);
    model
}

#[test]
fn im2col_and_a_matrix_are_a_convolution() {
    let input = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0];
    // The windows are 1, 2, 3, 4 and 3, 4, 5, 6. The sums are 3 and 5, and -2 and -6.
    let full = streamlined(&[1.0, 0.0, -1.0, -1.0, 0.0, -4.0, 1.0, 3.0]);
    assert_eq!(outputs(&full, &[1, 1, 3, 2], &input, &[]), [-1.0, 0.0, 0.0, -2.0]);
    let alone = layers::conv(&full, &[]);
    assert_eq!((alone.weights.shape(), alone.weights.values()), (&[2, 2, 1, 2][..], &[1, 0, -1, 1, 0, -4, -1, 3][..]));
    let depthwise = streamlined(&[1.0, 0.0, 0.0, -2.0, 3.0, 0.0, 0.0, 1.0]);
    assert_eq!(layers::conv(&depthwise, &[]).groups, 2);
    crate::fails(streamlined(&[0.5; 8]).import(), &["0.5", "annotation"]);
}

#[test]
fn a_channels_last_layer_has_its_weights_that_way_too() {
    let mut model = Model::new(FLOAT, &[1, 1, 3, 2]);
    let x = model.quant("x", "u4", 1.0, 0.0);
    let w = model.weights(&[1, 1, 2, 2], &[1, 2, 3, -4], "s4", 1.0);
    model.node("Conv", &[&x, &w], &[]);
    model.last().domain = "qonnx.custom_op.channels_last".into();
    assert_eq!(outputs(&model, &[1, 1, 3, 2], &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0], &[]), [-2.0, 2.0]);
    let alone = layers::conv(&model, &[]);
    assert_eq!((alone.input, alone.weights.values(), alone.channels_last), ([1, 3], &[1, 3, 2, -4][..], true));
}

#[test]
fn an_activation_that_turns_gives_a_layers_codes() {
    let (mut model, sums) = row(&[1]);
    let half = model.scalar(0.5);
    let real = model.node("Mul", &[&sums, &half], &[]);
    let gate = model.node("Sigmoid", &[&real], &[]);
    let silu = model.node("Mul", &[&real, &gate], &[]);
    model.quant(&silu, "s8", 0.0625, 0.0);
    // SiLU of -6, -1.5, -0.5 and 2 is -0.015, -0.274, -0.189 and 1.762.
    assert_eq!(outputs(&model, ROW, &[-12.0, -3.0, -1.0, 4.0], &["--layer", "Conv_2"]), [0.0, -4.0, -3.0, 28.0]);
    assert_eq!(
        outputs(&model, ROW, &[-12.0, -3.0, -1.0, 4.0], &["--layer", "Conv_2", "--sums"]),
        [-12.0, -3.0, -1.0, 4.0]
    );
}

/// A strided layer whose padding is computed from its input's size, as torch's exporters write "same".
pub fn computed_padding(input: &[i64]) -> Model {
    let mut model = Model::new(FLOAT, input);
    let x = model.quant("x", "u4", 1.0, 0.0);
    let sizes = model.node("Shape", &[&x], &[int("start", 2)]);
    let [zero, two, end, axes] =
        [&[0][..], &[2], &[i64::MAX], &[-2, -1]].map(|list| model.integers(INT64, &[list.len() as i64], list));
    let odd = model.node("Mod", &[&sizes, &two], &[]);
    let none = model.node("Expand", &[&zero, &two], &[]);
    let amounts = model.node("Concat", &[&none, &odd], &[int("axis", 0)]);
    let padded = model.node("Pad", &[&x, &amounts, "", &axes], &[]);
    let [root, square] = [1.5, 2.0].map(|value| model.scalar(value));
    let power = model.node("Pow", &[&root, &square], &[]);
    let scale = model.node("CastLike", &[&power, &x], &[]);
    let stored = model.floats(&[1, 1, 2, 2], &[2.25; 4]);
    let whole = model.node("Slice", &[&stored, &zero, &end, &zero], &[]);
    let w = model.quant(&whole, "s4", 1.0, 0.0);
    model.last().input[1] = scale;
    model.node("Conv", &[&padded, &w], &[ints("strides", &[2, 2])]);
    model
}

#[test]
fn computed_constants_are_folded_or_refused_and_never_ignored() {
    let layer = computed_padding(&[1, 1, 4, 5]).import().unwrap();
    assert_eq!(layer.sum_scale, Some(vec![2.25]));
    let spec = layers::conv(&computed_padding(&[1, 1, 4, 5]), &[]);
    assert_eq!((spec.input, spec.padding, spec.weights.values()), ([4, 5], [0, 0, 0, 1], &[1; 4][..]));

    let open = computed_padding(&[0, 1, 0, 0]);
    crate::fails(open.import_with(|options| options.input = Some([1, 3])), &["Pad_5", "open", "whole network"]);
    is_refused(&open, &[], &["--input-size"]);
    assert_eq!(outputs(&open, &[1, 1, 1, 3], &[1.0, 3.0, 2.0], &["--input-size", "1x3"]), [9.0, 4.5]);
}

#[test]
fn the_host_preprocesses_and_scales_and_a_final_softmax_can_be_left_out() {
    let mut model = Model::new(FLOAT, &[1, 2, 1, 1]);
    let mean = model.floats(&[2, 1, 1], &[1.0, 2.0]);
    let deviation = model.floats(&[2, 1, 1], &[0.5, 4.0]);
    let centred = model.node("Sub", &["x", &mean], &[]);
    let normal = model.node("Div", &[&centred, &deviation], &[]);
    let x = model.quant(&normal, "s4", 0.5, 0.0);
    let w = model.weights(&[1, 2, 1, 1], &[1, 2], "s4", 0.25);
    let bias = model.floats(&[1], &[0.0625]);
    let sums = model.node("Conv", &[&x, &w, &bias], &[]);
    model.node("Softmax", &[&sums], &[]);
    // The codes are 4 and -3.
    assert_eq!(outputs(&model, &[1, 2, 1, 1], &[2.0, -4.0], &["--logits"]), [-0.1875]);
    assert_eq!(outputs(&model, &[1, 2, 1, 1], &[2.0, -4.0], &[]), [1.0]);
    let scratch = Scratch::new();
    let path = scratch.write("model.onnx", model.bytes());
    let manifest = json(&["export", &path, "--network", "--dsps", "4", "--out", &scratch.path("out")]);
    assert_eq!([&manifest["input"]["scale"], &manifest["input"]["offset"]], [&json!([0.25, 2.0]), &json!([1.0, 2.0])]);
}

#[test]
fn a_refusal_names_the_node_and_a_remedy_that_works() {
    let (mut model, sums) = row(&[2]);
    let squashed = model.node("Tanh", &[&sums], &[]);
    model.node("LRN", &[&squashed], &[]);
    is_refused(&model, &[], &["LRN_4 cannot be built", "--until \"Conv_2\""]);
    assert_eq!(outputs(&model, ROW, &[1.0, 2.0, 3.0, 4.0], &["--until", "Conv_2"]), [2.0, 4.0, 6.0, 8.0]);
    is_refused(&model, &["--until", "Tanh_3"], &["Tanh_3 has no quantiser", "--until \"Conv_2\""]);
    is_refused(&model, &["--until", "conv_2"], &["did you mean Conv_2"]);

    model.0.node.truncate(3);
    model.0.node[2].input[0] = "x".into();
    is_refused(&model, &[], &["Conv_2", "--input-type"]);
    let flags = ["--input-type", "u2", "--input-scale", "1/4"];
    assert_eq!(outputs(&model, ROW, &[0.0, 0.25, 0.75, 9.0], &flags), [0.0, 0.5, 1.5, 1.5]);
    assert!(notes(&model, &flags).contains("no output depends on them: Quant_0"));

    let (mut cubic, sums) = row(&[1]);
    let scales = cubic.floats(&[4], &[1.0, 1.0, 2.0, 2.0]);
    cubic.node("Resize", &[&sums, "", &scales], &[text("mode", "cubic")]);
    is_refused(&cubic, &[], &["Resize_3", "use nearest"]);
}

#[test]
fn float16_is_divided_in_float16() {
    let halved = |attributes: &[_]| {
        let mut model = Model::new(UINT8, &[1, 1, 1, 1]);
        let [one, scale] = [1.0, 0.2].map(|value| model.half(value));
        let weight = model.integers(INT8, &[1; 4], &[1]);
        let x = model.node("DequantizeLinear", &["x", &one], &[]);
        let w = model.node("DequantizeLinear", &[&weight, &one], &[]);
        let sums = model.node("Conv", &[&x, &w], &[]);
        let half = model.half(0.5);
        let real = model.node("Mul", &[&sums, &half], &[]);
        model.node("QuantizeLinear", &[&real, &scale], attributes);
        let layer = model.import().unwrap();
        assert!(layer.notes.concat().contains("16-bit floats"), "{:?}", layer.notes);
        layers::outputs(&model, &[1; 4], &[65])[0]
    };
    // 32.5 / 0.199951 is 162.54, which is 162.5 in 16 bits: a tie, that goes to the even code.
    assert_eq!(halved(&[]), 162);
    assert_eq!(halved(&[int("precision", FLOAT16.into())]), 162);
    assert_eq!(halved(&[int("precision", FLOAT.into())]), 163);
}

#[test]
fn ties_that_floats_break_either_way_are_noted() {
    let tied = |sum_scale: f32, output_scale: f32| {
        let (mut model, sums) = pointwise(&[1]);
        model.0.node[0].input[1] = model.scalar(sum_scale);
        model.quant(&sums, "u4", output_scale, 0.0);
        [model.import().unwrap().notes.concat(), notes(&model, &[])].map(|notes| notes.contains("tie"))
    };
    assert_eq!(tied(0.25, 0.4), [true; 2]);
    assert_eq!(tied(0.25, 0.5), [false; 2], "floats are exact here");
    assert_eq!(tied(0.25, 0.4123), [false; 2]);
}
