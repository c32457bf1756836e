//! Operators on several tensors, and those that are written for one size or one runtime. The values are worked out by hand.

use crate::model::proto::{Attribute, Function, ValueInfo};
use crate::model::{FLOAT, INT8, INT64, Model, UINT8, float, int, ints, text};
use crate::onnx_networks::{ROW, is_refused, notes, outputs, row};
use crate::reals::{Reals, simulate};
use crate::support::{Scratch, json, refused};
use dsp_packing::input::Array;
use dsp_packing::{Input, Options, Project, Simulation, Source};

/// A model whose input holds s8 codes of scale 1.
fn codes(shape: &[i64]) -> (Model, String) {
    let mut model = Model::new(FLOAT, shape);
    let x = model.quant("x", "s8", 1.0, 0.0);
    (model, x)
}

fn list(model: &mut Model, numbers: &[i64]) -> String {
    model.integers(INT64, &[numbers.len() as i64], numbers)
}

/// A scale and a zero point of type uint8.
fn parameters(model: &mut Model, scale: f32, zero: i64) -> [String; 2] {
    [model.scalar(scale), model.integers(UINT8, &[], &[zero])]
}

#[test]
fn a_model_of_one_layer_keeps_its_other_nodes() {
    let (mut model, sums) = row(&[2]);
    let doubled = model.quant(&sums, "s8", 1.0, 0.0);
    model.node("MaxPool", &[&doubled], &[ints("kernel_shape", &[1, 2]), ints("strides", &[1, 2])]);
    for flags in [&[][..], &["--network"]] {
        assert_eq!(outputs(&model, ROW, &[5.0, -3.0, 2.0, 7.0], flags), [10.0, 14.0]);
    }
}

#[test]
fn onnxruntimes_add_and_product_take_the_zero_point_before_they_round() {
    for (op, expected) in [("QLinearAdd", [128.0, 128.0, 130.0, 130.0]), ("QLinearMul", [127.0, 128.0, 128.0, 128.0])] {
        let mut model = Model::new(UINT8, &[1, 1, 1, 4]);
        let [scale, zero] = parameters(&mut model, 1.0, 0);
        let [output_scale, output_zero] = parameters(&mut model, 2.0, 127);
        let one = model.integers(UINT8, &[], &[1]);
        model.node(op, &["x", &scale, &zero, &one, &scale, &zero, &output_scale, &output_zero], &[]);
        let input = if op == "QLinearAdd" { [0.0, 2.0, 4.0, 6.0] } else { [0.0, 1.0, 2.0, 3.0] };
        assert_eq!(outputs(&model, ROW, &input, &[]), expected, "{op}");
    }
}

#[test]
fn onnxruntimes_pool_counts_a_window_that_overhangs_and_onnxs_does_not() {
    let window =
        [ints("kernel_shape", &[1, 2]), ints("strides", &[1, 2]), int("ceil_mode", 1), int("count_include_pad", 1)];
    let mut model = Model::new(UINT8, &[1, 1, 1, 3]);
    let [scale, zero] = parameters(&mut model, 1.0, 10);
    model.node("QLinearAveragePool", &["x", &scale, &zero, &scale, &zero], &window);
    assert_eq!(outputs(&model, &[1, 1, 1, 3], &[20.0, 40.0, 50.0], &[]), [30.0, 30.0]);

    let (mut model, x) = codes(&[1, 1, 1, 3]);
    model.node("AveragePool", &[&x], &window);
    assert_eq!(outputs(&model, &[1, 1, 1, 3], &[10.0, 30.0, 40.0], &[]), [20.0, 40.0]);
}

#[test]
fn what_a_float_cannot_tell_from_a_tie_rounds_as_one() {
    for scale in [0.1f32, 0.19551, 0.7] {
        let mut model = Model::new(FLOAT, &[1, 1, 1, 12]);
        let x = model.quant("x", "u8", scale, 0.0);
        let mean = model.node("AveragePool", &[&x], &[ints("kernel_shape", &[1, 3]), ints("strides", &[1, 3])]);
        model.linear("QuantizeLinear", &mean, UINT8, scale * 4.0 / 3.0, 0);
        // The sums are 2, 6, 10 and 14, and a code is 4 of their steps.
        let input = [0, 1, 1, 2, 2, 2, 5, 5, 0, 7, 0, 7].map(|code| f64::from(code as f32 * scale));
        assert_eq!(outputs(&model, &[1, 1, 1, 12], &input, &[]), [0.0, 2.0, 2.0, 4.0], "{scale}");
    }
}

#[test]
fn a_sum_that_a_float_can_tell_from_a_tie_rounds_to_its_own_side() {
    let (mut model, sums) = row(&[1]);
    let codes = model.quant(&sums, "s8", 1.0, 0.0);
    let little_more = model.scalar(0.50005);
    let halves = model.node("Mul", &[&codes, &little_more], &[]);
    let added = model.node("Add", &[&halves, "Quant_0"], &[]);
    model.quant(&added, "s8", 1.0, 0.0);
    // The sums are 1.50005, 4.50015, -4.50015 and 3.0001.
    assert_eq!(outputs(&model, ROW, &[1.0, 3.0, -3.0, 2.0], &[]), [2.0, 5.0, -5.0, 3.0]);
}

#[test]
fn another_input_size_keeps_a_resizes_ratio_and_a_pool_whole() {
    let (mut model, x) = codes(&[1, 1, 1, 2]);
    let sizes = list(&mut model, &[1, 1, 1, 3]);
    let modes = [text("coordinate_transformation_mode", "asymmetric"), text("nearest_mode", "floor")];
    model.node("Resize", &[&x, "", "", &sizes], &modes);
    assert_eq!(outputs(&model, ROW, &[1.0, 2.0, 3.0, 4.0], &["--input-size", "1x4"]), [1.0, 1.0, 2.0, 3.0, 3.0, 4.0]);
    is_refused(&model, &["--input-size", "1x5"], &["--input-size 1x5", "Resize_1", "no whole size"]);

    let (mut model, x) = codes(&[1, 1, 1, 2]);
    model.node("AveragePool", &[&x], &[ints("kernel_shape", &[1, 2]), ints("strides", &[1, 2])]);
    assert_eq!(outputs(&model, ROW, &[1.0, 2.0, 3.0, 6.0], &["--input-size", "1x4"]), [3.0]);

    let (mut model, x) = codes(&[1, 1, 1, 2]);
    let rows = list(&mut model, &[-1, 2]);
    model.node("Reshape", &[&x, &rows], &[]);
    is_refused(&model, &["--input-size", "1x4"], &["Reshape_1", "into several"]);
}

#[test]
fn no_operator_moves_the_frames_of_a_batch() {
    type Move = fn(&mut Model, &str) -> String;
    let moves: [Move; 4] = [
        |model, x| {
            let [start, end, axis] = [0, 2, 0].map(|number| list(model, &[number]));
            model.node("Slice", &[x, &start, &end, &axis], &[])
        },
        |model, x| {
            let [start, end, axis, step] = [-1, i64::MIN, 0, -1].map(|number| list(model, &[number]));
            model.node("Slice", &[x, &start, &end, &axis, &step], &[])
        },
        |model, x| {
            let sizes = list(model, &[2, 1, 1, 4]);
            model.node("Resize", &[x, "", "", &sizes], &[])
        },
        |model, x| {
            let scales = model.floats(&[4], &[1.5, 1.0, 1.0, 1.0]);
            model.node("Resize", &[x, "", &scales], &[])
        },
    ];
    for (batch, along_batch) in [4, 0].into_iter().flat_map(|batch| moves.map(|along_batch| (batch, along_batch))) {
        let (mut model, x) = codes(&[batch, 1, 1, 4]);
        let node = along_batch(&mut model, &x);
        is_refused(&model, &[], &[&node, "along the batch"]);
    }

    let (mut model, x) = codes(&[0, 1, 1, 4]);
    let [starts, ends, axes] = [[0, 1], [i64::MAX, 3], [0, 3]].map(|numbers| list(&mut model, &numbers));
    model.node("Slice", &[&x, &starts, &ends, &axes], &[]);
    assert_eq!(outputs(&model, ROW, &[1.0, 2.0, 3.0, 4.0], &[]), [2.0, 3.0]);
}

#[test]
fn a_dropout_is_read_unless_it_trains() {
    const BOOL: i32 = 9;
    let dropout = |trains: bool| {
        let (mut model, sums) = row(&[2]);
        let ratio = model.scalar(0.5);
        let mode = model.integers(BOOL, &[], &[trains.into()]);
        model.node("Dropout", &[&sums, &ratio, &mode], &[]);
        model
    };
    assert_eq!(outputs(&dropout(false), ROW, &[1.0, 2.0, 3.0, 4.0], &[]), [2.0, 4.0, 6.0, 8.0]);
    is_refused(&dropout(true), &[], &["Dropout_3", "training"]);
}

/// A function of `x` in the domain `local`, whose body is that model's nodes.
fn function(name: &str, body: Model) -> Function {
    let output = body.0.node.last().unwrap().output.clone();
    Function {
        name: name.into(),
        domain: "local".into(),
        input: vec!["x".into()],
        output,
        node: body.0.node,
        ..Function::default()
    }
}

fn call(model: &mut Model, name: &str, input: &str, attributes: &[Attribute]) -> String {
    let output = model.node(name, &[input], attributes);
    model.last().domain = "local".into();
    output
}

#[test]
fn local_functions_are_put_in_the_place_of_their_calls() {
    let mut leaky = Model::new(FLOAT, &[]);
    leaky.node("LeakyRelu", &["x"], &[Attribute { ref_attr_name: "slope".into(), ..float("alpha", 0.0) }]);
    let leaky = Function { attribute_proto: vec![float("slope", 3.0)], ..function("Leaky", leaky) };
    let mut twice = Model::new(FLOAT, &[]);
    let once = call(&mut twice, "Leaky", "x", &[]);
    call(&mut twice, "Leaky", &once, &[float("slope", 0.5)]);
    let (mut model, x) = codes(&[1, 1, 1, 4]);
    let first = call(&mut model, "Twice", &x, &[]);
    let second = call(&mut model, "Twice", &first, &[]);
    model.quant(&second, "s8", 1.0, 0.0);

    let scratch = Scratch::new();
    let x = Reals { shape: ROW.into(), values: vec![-4.0, 0.0, 5.0, -8.0] }.save(&scratch);
    let path = scratch.write("model.onnx", model.bytes_with(vec![leaky, function("Twice", twice)]));
    assert_eq!(simulate(&path, &x, &["--engine", "model"]).values, [-9.0, 0.0, 5.0, -18.0]);

    let mut endless = Model::new(FLOAT, &[]);
    call(&mut endless, "Twice", "x", &[]);
    let path = scratch.write("model.onnx", model.bytes_with(vec![function("Twice", endless)]));
    refused(&["verify", &path], &["function Twice", "limit"]);
}

#[test]
fn several_inputs_give_several_outputs_and_constants_are_left_out() {
    let (mut model, x) = codes(&[0, 2, 1, 2]);
    model.0.input.push(ValueInfo { name: "gate".into(), ..Model::new(FLOAT, &[0, 2, 1, 1]).0.input.remove(0) });
    let gate = model.quant("gate", "u4", 0.5, 3.0);
    let product = model.node("Mul", &[&gate, &x], &[]);
    let difference = model.node("Sub", &[&x, &gate], &[]);
    let greater = model.node("Max", &[&x, &gate], &[]);
    let greater = model.quant(&greater, "s8", 0.25, 0.0);
    let constant = model.scalar(8.0);
    model.0.output =
        [&product, &constant, &difference, &greater].map(|name| ValueInfo { name: name.clone(), ty: None }).into();
    assert!(notes(&model, &[]).contains(&format!("constants: the outputs {constant:?}")));

    let mut options = Options::default();
    options.dsps = Some(4);
    let project = Project::open(Source::model("gated", &model.bytes()).unwrap(), &options).unwrap();
    let x = Array::new(&[1, 2, 1, 2], &[1.0f32, 4.0, -3.0, 6.0]).unwrap();
    let gate = Array::new(&[1, 2, 1, 1], &[2.5f32, -1.0]).unwrap();
    let run = project.simulate(&Simulation::of(Input::Named([("x".into(), x), ("gate".into(), gate)].into()))).unwrap();
    assert_eq!(run.failure(), None);
    let outputs = run.outputs().unwrap();
    assert_eq!(outputs.len(), 3);
    assert_eq!(outputs[&product].values(), [2.5, 10.0, 3.0, -6.0]);
    assert_eq!(outputs[&difference].values(), [-1.5, 1.5, -2.0, 7.0]);
    assert_eq!(outputs[&greater].values(), [2.5, 4.0, -1.0, 6.0]);
}

#[test]
fn an_output_joins_heads_of_different_scales_without_a_transposition() {
    let (mut model, sums) = row(&[1, -1]);
    let half = model.floats(&[2, 1, 1], &[0.5, 0.25]);
    let scaled = model.node("Mul", &[&sums, &half], &[]);
    let pooled = model.node("MaxPool", &[&sums], &[ints("kernel_shape", &[1, 4])]);
    model.node("Concat", &[&scaled, &pooled], &[int("axis", 3)]);
    assert_eq!(
        outputs(&model, ROW, &[4.0, 8.0, -4.0, 0.0], &[]),
        [2.0, 4.0, -2.0, 0.0, 8.0, -1.0, -2.0, 1.0, 0.0, 4.0]
    );
    let report = json(&["inspect", &Scratch::new().write("model.onnx", model.bytes())]);
    assert!(!report["stages"].to_string().contains("transpose"), "{report}");
}

#[test]
fn a_transposed_convolution_spreads_each_input_over_its_kernel() {
    let mut model = Model::new(UINT8, &[1, 1, 3]);
    let x = model.linear("DequantizeLinear", "x", UINT8, 1.0, 5);
    let w = model.integers(INT8, &[1, 1, 3], &[1, 10, 100]);
    let w = model.linear("DequantizeLinear", &w, INT8, 1.0, 0);
    model.node(
        "ConvTranspose",
        &[&x, &w],
        &[ints("strides", &[2]), ints("pads", &[1, 0]), ints("output_padding", &[1])],
    );
    // Less the zero point the input is 1, 2 and -3.
    assert_eq!(outputs(&model, &[1, 1, 3], &[6.0, 7.0, 2.0], &[]), [10.0, 102.0, 20.0, 197.0, -30.0, -300.0, 0.0]);
}

#[test]
fn a_linear_resize_and_a_reflected_pad_take_their_neighbours() {
    let cases = [
        ("half_pixel", [0.0, 3.0, 9.0, 12.0]),
        ("asymmetric", [0.0, 6.0, 12.0, 12.0]),
        ("align_corners", [0.0, 4.0, 8.0, 12.0]),
    ];
    for (coordinates, expected) in cases {
        let (mut model, x) = codes(&[1, 1, 1, 2]);
        let scales = model.floats(&[4], &[1.0, 1.0, 1.0, 2.0]);
        let modes = [text("mode", "linear"), text("coordinate_transformation_mode", coordinates)];
        model.node("Resize", &[&x, "", &scales], &modes);
        assert_eq!(outputs(&model, &[1, 1, 1, 2], &[0.0, 12.0], &[]), expected, "{coordinates}");
    }
    let (mut model, x) = codes(&[1, 1, 1, 4]);
    let pads = list(&mut model, &[0, 0, 0, 2, 0, 0, 0, 1]);
    model.node("Pad", &[&x, &pads], &[text("mode", "reflect")]);
    assert_eq!(outputs(&model, ROW, &[1.0, 2.0, 3.0, 4.0], &[]), [3.0, 2.0, 1.0, 2.0, 3.0, 4.0, 3.0]);
}

#[test]
fn the_top_class_is_that_of_the_real_values() {
    let classes = |op: &str, attributes: &[Attribute]| {
        let (mut model, sums) = row(&[1, 1, 1]);
        let gains = model.floats(&[3, 1, 1], &[1.0, 0.5, -1.0]);
        let biases = model.floats(&[3, 1, 1], &[0.0, 1.0, 0.25]);
        let scaled = model.node("Mul", &[&sums, &gains], &[]);
        let scores = model.node("Add", &[&scaled, &biases], &[]);
        let one = list(&mut model, &[1]);
        let inputs = if op == "TopK" { vec![scores.as_str(), &one] } else { vec![scores.as_str()] };
        model.node(op, &inputs, &[&[int("axis", 1)], attributes].concat());
        // The scores are -2, 0, 2.25; 0, 1, 0.25; 2, 2, -1.75; and 6, 4, -5.75.
        outputs(&model, ROW, &[-2.0, 0.0, 2.0, 6.0], &[])
    };
    assert_eq!(classes("ArgMax", &[]), [2.0, 1.0, 0.0, 0.0]);
    assert_eq!(classes("ArgMax", &[int("select_last_index", 1)]), [2.0, 1.0, 1.0, 0.0]);
    assert_eq!(classes("ArgMin", &[]), [0.0, 0.0, 2.0, 2.0]);
    assert_eq!(classes("TopK", &[]), [2.25, 1.0, 2.0, 6.0]);
    assert_eq!(classes("TopK", &[int("largest", 0)]), [-2.0, 0.0, -1.75, -5.75]);
}
