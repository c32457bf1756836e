//! Operands, geometry and the many ways in which a graph can hold them.

use crate::layers;
use crate::model::proto::{Attribute, Entry};
use crate::model::{FLOAT, INT4, INT8, INT64, Model, UINT8, float, int, ints, pointwise, text, trained};
use crate::support::Scratch;
use dsp_packing::input::{OnnxOptions, read_onnx};
use dsp_packing::model::ConvSpec;

fn spec(model: &Model) -> ConvSpec {
    layers::conv(model, &[])
}

fn types(spec: &ConvSpec) -> String {
    format!("{} {}", spec.a, spec.w)
}

/// A `Conv` of u4 by s4 with weights of 1.
pub fn conv(input: &[i64], weights: &[i64], attributes: &[Attribute]) -> Model {
    let mut model = Model::new(FLOAT, input);
    let x = model.quant("x", "u4", 1.0, 0.0);
    let w = model.weights(weights, &vec![1; weights.iter().product::<i64>() as usize], "s4", 1.0);
    model.node("Conv", &[&x, &w], attributes);
    model
}

#[test]
fn geometry_is_kept() {
    let attributes =
        [ints("strides", &[2, 3]), ints("dilations", &[1, 2]), ints("pads", &[0, 1, 2, 3]), int("group", 2)];
    let flat = spec(&conv(&[0, 4, 9, 11], &[6, 2, 1, 5], &attributes));
    assert_eq!((flat.input, flat.stride, flat.dilation, flat.padding), ([9, 11], [2, 3], [1, 2], [0, 1, 2, 3]));
    assert_eq!((flat.groups, flat.weights.shape()), (2, &[6, 2, 1, 5][..]));
    let line = spec(&conv(&[0, 2, 9], &[3, 2, 4], &[ints("strides", &[2]), ints("pads", &[3, 1])]));
    assert_eq!((line.input, line.stride, line.padding), ([1, 9], [1, 2], [0, 3, 0, 1]));
    assert_eq!(line.weights.shape(), [3, 2, 1, 4]);
}

#[test]
fn auto_pad_follows_the_frame_that_is_built() {
    for (mode, own, given) in [("SAME_UPPER", [0, 1, 1, 2], [1, 1, 1, 1]), ("SAME_LOWER", [1, 2, 0, 1], [1, 1, 1, 1])] {
        let model = conv(&[1, 1, 8, 7], &[1, 1, 3, 4], &[text("auto_pad", mode), ints("strides", &[2, 2])]);
        assert_eq!(spec(&model).padding, own);
        assert_eq!(layers::conv(&model, &["--input-size", "7x8"]).padding, given);
    }
}

#[test]
fn zero_points_become_padding_bias_and_the_weights_range() {
    let integer = |weights: [i64; 4], zeros: [i64; 2]| {
        let mut model = Model::new(UINT8, &[1, 1, 3, 3]);
        let w = model.integers(UINT8, &[2, 1, 1, 2], &weights);
        let a_zero = model.integers(UINT8, &[], &[10]);
        let w_zero = model.integers(UINT8, &[2], &zeros);
        model.node("ConvInteger", &["x", &w, &a_zero, &w_zero], &[ints("pads", &[1; 4])]);
        model
    };
    let model = integer([0, 255, 100, 101], [128, 100]);
    let narrow = spec(&model);
    assert_eq!(narrow.weights.values(), [-128, 127, 0, 1]);
    assert_eq!((types(&narrow), narrow.pad_value, narrow.bias), ("u8 s8".into(), 10, Some(vec![10, -10])));
    assert_eq!(model.import().unwrap().notes, [""; 0]);
    assert_eq!(types(&layers::conv(&model, &["--reloadable"])), "u8 s9");
    assert_eq!(types(&spec(&integer([0, 255, 0, 255], [128, 100]))), "u8 s9");
    assert_eq!(types(&spec(&integer([0, 1, 2, 3], [0, 0]))), "u8 u8");
}

#[test]
fn weights_are_quantised_in_floats_as_the_frameworks_do() {
    let mut model = Model::new(FLOAT, &[1, 1, 1, 6]);
    let x = model.quant("x", "s1", 1.0, 0.0);
    // In floats 0.25 / 0.1 and 0.35 / 0.1 are ties. In doubles the second is just below 3.5.
    let real = model.floats(&[1, 1, 1, 6], &[0.25, 0.35, -0.05, -0.15, -9.0, 9.0]);
    let w = model.quant(&real, "s4n", 0.1, 0.0);
    model.node("Conv", &[&x, &w], &[]);
    assert_eq!((types(&spec(&model)).as_str(), spec(&model).weights.values()), ("s2 s4", &[2, 4, 0, -2, -7, 7][..]));
}

#[test]
fn clips_and_int4_tensors_give_narrow_types() {
    let mut model = Model::new(FLOAT, &[1, 3, 2, 2]);
    let codes = model.linear("QuantizeLinear", "x", UINT8, 0.5, 0);
    let most = model.integers(UINT8, &[], &[7]);
    let clipped = model.node("Clip", &[&codes, "", &most], &[]);
    let x = model.linear("DequantizeLinear", &clipped, UINT8, 0.5, 0);
    let codes = model.integers(INT4, &[3, 3, 1, 1], &[-8, 7, -1, 0, 1, 2, 3, 4, -5]);
    let scales = model.floats(&[3], &[1.0, 2.0, 4.0]);
    let w = model.node("DequantizeLinear", &[&codes, &scales], &[int("axis", 0)]);
    model.node("Conv", &[&x, &w], &[]);
    assert_eq!(types(&spec(&model)), "u3 s4");
    assert_eq!(spec(&model).weights.values(), [-8, 7, -1, 0, 1, 2, 3, 4, -5]);
    assert_eq!(model.import().unwrap().sum_scale.unwrap(), [0.5, 1.0, 2.0]);
}

#[test]
fn dense_layers_take_their_matrix_either_way_round() {
    let dense = |input: &[i64], op: &str, transposed: bool, attributes: &[Attribute]| {
        let mut model = Model::new(FLOAT, input);
        let x = model.quant("x", "u4", 1.0, 0.0);
        let codes = model.integers(INT8, &[2, 3], &[1, 2, 3, 4, 5, 6]);
        let scales = model.floats(&[2], &[1.0, 2.0]);
        let mut w = model.node("DequantizeLinear", &[&codes, &scales], &[int("axis", -2)]);
        if transposed {
            w = model.node("Transpose", &[&w], &[]);
        }
        model.node(op, &[&x, &w], attributes);
        let spec = spec(&model);
        assert_eq!((spec.weights.shape(), spec.weights.values()), (&[2, 3, 1, 1][..], &[1, 2, 3, 4, 5, 6][..]));
        assert_eq!(layers::conv(&model, &["--input-size", "2x7"]).input, [2, 7]);
        (spec.input, spec.channels_last, model.import().unwrap().sum_scale.unwrap())
    };
    assert_eq!(
        dense(&[0, 3], "Gemm", false, &[int("transB", 1), float("alpha", 3.0)]),
        ([1, 1], false, vec![3.0, 6.0])
    );
    assert_eq!(dense(&[0, 3], "Gemm", true, &[]), ([1, 1], false, vec![1.0, 2.0]));
    assert_eq!(dense(&[0, 5, 3], "MatMul", true, &[]), ([1, 5], true, vec![1.0, 2.0]));
}

#[test]
fn a_depthwise_layer_may_have_a_scale_for_each_input_channel() {
    let mut model = conv(&[1, 2, 3, 3], &[4, 1, 1, 1], &[int("group", 2)]);
    model.0.node[0].input[1] = model.floats(&[1, 2, 1, 1], &[0.5, 3.0]);
    assert_eq!(model.import().unwrap().sum_scale.unwrap(), [0.5, 0.5, 3.0, 3.0]);
}

#[test]
fn the_frame_is_inferred_and_nodes_before_the_layer_are_named() {
    let mut model = Model::new(FLOAT, &[0, 1, 21, 20]);
    let same = model.floats(&[8, 1, 3, 3], &[0.5; 72]);
    let doubled = model.floats(&[4], &[1.0, 1.0, 1.0, 2.0]);
    let value = model.node("Conv", &["x", &same], &[ints("strides", &[2, 2])]);
    let value = model.node("DepthToSpace", &[&value], &[int("blocksize", 2)]);
    let value = model.quant(&value, "u4", 1.0, 0.0);
    let pool = [ints("kernel_shape", &[3, 3]), ints("strides", &[2, 2]), int("ceil_mode", 1)];
    let value = model.node("MaxPool", &[&value], &pool);
    let value = model.node("Resize", &[&value, "", &doubled], &[]);
    let value = model.node("Concat", &[&value, &value], &[int("axis", 1)]);
    let pads = model.integers(INT64, &[8], &[0, 0, 1, 2, 0, 0, 3, 4]);
    let value = model.node("Pad", &[&value, &pads], &[]);
    let w = model.weights(&[1, 4, 1, 1], &[1; 4], "s4", 1.0);
    let name = model.node("Conv", &[&value, &w], &[ints("pads", &[1, 0, 0, 0])]);
    let layer = model.import_with(|options| options.layer = Some(name)).unwrap();
    assert_eq!(
        layer.notes,
        ["Conv_8 takes the codes of Quant_2 after MaxPool_3, Resize_4, Concat_5: apply that first"]
    );
    model.0.node.rotate_right(1);
    let spec = spec(&model);
    assert_eq!((spec.input, spec.padding), ([10, 18], [2, 2, 3, 4]));
}

#[test]
fn every_way_to_store_a_model_gives_the_same_layer() {
    let plain = trained(2, 3, [4, 4]);
    let expected = plain.import().unwrap().design;

    let mut nodes = plain.clone();
    for tensor in std::mem::take(&mut nodes.0.initializer) {
        let output = vec![tensor.name.clone()];
        let t = Some(tensor.into());
        nodes.node(
            "Constant",
            &[],
            &[Attribute { name: "value".into(), t, kind: Attribute::TENSOR, ..Default::default() }],
        );
        nodes.last().output = output;
    }
    nodes.0.node.rotate_left(plain.0.node.len());
    let mut typed = plain.clone();
    for tensor in &mut typed.0.initializer {
        tensor.float_data =
            std::mem::take(&mut tensor.raw_data).as_chunks().0.iter().map(|&b| f32::from_le_bytes(b)).collect();
    }
    let mut unnamed = plain.clone();
    let mut renamed = plain.clone();
    unnamed.0.node.iter_mut().for_each(|node| node.name.clear());
    renamed.0.node[0].domain = "onnx.brevitas".into();
    renamed.0.node[1].op_type = "IntQuant".into();
    for model in [nodes, typed, unnamed, renamed] {
        assert_eq!(model.import().unwrap().design, expected);
    }

    let scratch = Scratch::new();
    let mut external = plain;
    let mut data = Vec::new();
    for tensor in &mut external.0.initializer {
        let entry = |key: &str, value: String| Entry { key: key.into(), value };
        tensor.external_data = vec![entry("location", "model.data".into()), entry("offset", data.len().to_string())];
        tensor.data_location = 1;
        data.extend(std::mem::take(&mut tensor.raw_data));
    }
    let import = || read_onnx(scratch.write("model.onnx", external.bytes()), &OnnxOptions::default());
    crate::fails(import(), &["model.data", "no such file"]);
    scratch.write("model.data", &data[..20]);
    crate::fails(import(), &["model.data", "truncated"]);
    scratch.write("model.data", data);
    assert_eq!(import().unwrap().design, expected);
}

#[test]
fn nodes_that_share_a_name_are_told_apart() {
    let (mut model, _) = pointwise(&[1]);
    model.node("Conv", &["Quant_0", "Quant_1"], &[]);
    model.0.node.iter_mut().for_each(|node| node.name = "same".into());
    let import = |name: &str| model.import_with(|options| options.layer = Some(name.into()));
    crate::fails(import("same"), &["the layers are same_2, same_3"]);
    assert_eq!(import("same_3").unwrap().design.name, "same_3");
    assert_eq!(import("Conv_2").unwrap().design.name, "same_2", "a layer is also known by its output");
}
