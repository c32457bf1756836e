//! From sums to codes: bias, BatchNorm, activations and quantisers.

use crate::layers;
use crate::model::{FLOAT, INT8, INT32, Model, UINT8, float, text};
use crate::support::{Scratch, json, seeded};
use proptest::prelude::*;

/// A row of `width` s12 codes of scale 1 through a 1x1 `Conv` with these weights, one for each output.
fn wide(weights: &[i64], width: usize) -> (Model, String) {
    let mut model = Model::new(FLOAT, &[0, 1, 1, width as i64]);
    let x = model.quant("x", "s12", 1.0, 0.0);
    let w = model.weights(&[weights.len() as i64, 1, 1, 1], weights, "s8", 1.0);
    let sums = model.node("Conv", &[&x, &w], &[]);
    (model, sums)
}

const WIDTH: usize = 8;

fn pointwise(weights: &[i64]) -> (Model, String) {
    wide(weights, WIDTH)
}

/// The codes of the first channel of a pointwise layer, whose weight is 1.
fn outputs<const N: usize>(model: &Model, sums: [i64; N]) -> [i64; N] {
    let row: Vec<i64> = sums.into_iter().cycle().take(WIDTH).collect();
    layers::outputs(model, &[1, 1, 1, WIDTH], &row)[..N].try_into().unwrap()
}

#[test]
fn every_rounding_mode_has_its_ties() {
    // The sums are quarters: -2.5, -1.5, -1.25, 0.5, 1.5 and 1.75.
    let modes = [
        ("ROUND", [-2, -2, -1, 0, 2, 2]),
        ("half_even", [-2, -2, -1, 0, 2, 2]),
        ("CEIL", [-2, -1, -1, 1, 2, 2]),
        ("FLOOR", [-3, -2, -2, 0, 1, 1]),
        ("UP", [-3, -2, -2, 1, 2, 2]),
        ("DOWN", [-2, -1, -1, 0, 1, 1]),
        ("HALF_UP", [-3, -2, -1, 1, 2, 2]),
        ("HALF_DOWN", [-2, -1, -1, 0, 1, 2]),
    ];
    for (mode, codes) in modes {
        let (mut model, sums) = pointwise(&[1]);
        model.quant(&sums, "s4", 4.0, 0.0);
        model.last().attribute.push(text("rounding_mode", mode));
        assert_eq!(outputs(&model, [-10, -6, -5, 2, 6, 7]), codes, "{mode}");
    }
}

#[test]
fn qonnx_adds_the_zero_point_before_it_rounds_and_onnx_after() {
    let (mut qonnx, sums) = pointwise(&[1]);
    let mut onnx = qonnx.clone();
    qonnx.quant(&sums, "u8", 2.0, 3.0);
    onnx.linear("QuantizeLinear", &sums, UINT8, 2.0, 3);
    assert_eq!(outputs(&qonnx, [1, 3, -100, 1000]), [4, 4, 0, 255]);
    assert_eq!(outputs(&onnx, [1, 3, -100, 1000]), [3, 5, 0, 255]);
}

#[test]
fn narrow_and_one_bit_quantisers_keep_their_ranges() {
    let cases = [("s3n", [-3, -1, 0, 3]), ("u3n", [0, 0, 0, 6]), ("u1", [0, 0, 0, 1]), ("s1", [-1, -1, 1, 1])];
    for (ty, codes) in cases {
        let (mut model, sums) = pointwise(&[1]);
        model.quant(&sums, ty, 1.0, 0.0);
        assert_eq!(outputs(&model, [-99, -1, 0, 99]), codes, "{ty}");
    }
    let (mut model, sums) = pointwise(&[1]);
    let scale = model.scalar(0.3);
    model.node("BipolarQuant", &[&sums, &scale], &[]);
    assert_eq!(outputs(&model, [-1, 0, 1]), [-1, 1, 1]);
}

#[test]
fn a_clip_after_quantize_linear_narrows_its_codes() {
    let (mut model, sums) = pointwise(&[1]);
    let codes = model.linear("QuantizeLinear", &sums, INT8, 1.0, 0);
    let [least, most] = [-7, 7].map(|bound| model.integers(INT8, &[], &[bound]));
    model.node("Clip", &[&codes, &least, &most], &[]);
    assert_eq!(outputs(&model, [-99, -6, 99]), [-7, -6, 7]);
}

#[test]
fn a_layers_output_has_its_quantisers_type_whichever_codes_it_reaches() {
    for scale in [1.0, 4.0] {
        let (mut model, sums) = crate::model::pointwise(&[1]);
        model.quant(&sums, "s7", scale, 0.0);
        let listed = json(&["inspect", &Scratch::new().write("model.onnx", model.bytes()), "--layer", "Conv_2"]);
        assert_eq!(listed["layers"][0]["output_type"], "s7");
    }
}

#[test]
fn activations_and_arithmetic_are_folded_in_order() {
    let (mut model, sums) = pointwise(&[1]);
    let [two, ten] = [2.0, 10.0].map(|value| model.scalar(value));
    let value = model.node("LeakyRelu", &[&sums], &[float("alpha", 0.25)]);
    let value = model.node("Sub", &[&ten, &value], &[]);
    let value = model.node("Div", &[&value, &two], &[]);
    let value = model.node("Clip", &[&value, "", &ten], &[]);
    model.quant(&value, "s8", 1.0, 0.0);
    assert_eq!(outputs(&model, [-400, -8, 4, 30]), [10, 6, 3, -10]);

    for (op, codes) in [("Sigmoid", [0, 50, 73, 100]), ("Tanh", [-100, 0, 76, 100])] {
        let (mut model, sums) = pointwise(&[1]);
        let value = model.node(op, &[&sums], &[]);
        model.quant(&value, "s8", 0.01, 0.0);
        assert_eq!(outputs(&model, [-50, 0, 1, 50]), codes, "{op}");
    }
}

#[test]
fn a_bias_joins_the_sums_if_it_is_whole_steps_and_is_reported_if_not() {
    let biased = |bias: fn(&mut Model) -> String| {
        let mut model = Model::new(FLOAT, &[1, 1, 2, 2]);
        let x = model.quant("x", "u4", 0.1, 0.0);
        let w = model.weights(&[2, 1, 1, 1], &[1, 2], "s4", 0.3);
        let bias = bias(&mut model);
        model.node("Conv", &[&x, &w, &bias], &[]);
        let layer = model.import().unwrap();
        assert_eq!(layer.sum_scale, Some(vec![f64::from(0.1f32) * f64::from(0.3f32); 2]));
        (layers::conv(&model, &[]).bias, layer.notes.concat().contains("float bias"))
    };
    let quantised = biased(|model| {
        let codes = model.integers(INT32, &[2], &[i32::MIN.into(), 2_000_000_001]);
        model.linear("DequantizeLinear", &codes, INT32, 0.1 * 0.3, 0)
    });
    assert_eq!(quantised, (Some(vec![i32::MIN.into(), 2_000_000_001]), false));
    assert_eq!(biased(|model| model.weights(&[2], &[-300, 5], "s16", 0.1 * 0.3)), (Some(vec![-300, 5]), false));
    assert_eq!(biased(|model| model.weights(&[2], &[-300, 5], "s16", 0.01)), (None, true));
    assert_eq!(biased(|model| model.floats(&[2], &[0.5, 0.0])), (None, true));
}

#[test]
fn any_activation_gives_codes_and_a_join_leaves_the_sums() {
    type Follow = fn(&mut Model, &str) -> String;
    let cases: [(Follow, [i64; 3]); 4] = [
        (|model, sums| model.node("HardSwish", &[sums], &[]), [0, 1, 9]),
        (|model, sums| model.node("LeakyRelu", &[sums], &[float("alpha", -2.0)]), [10, 1, 9]),
        (|model, sums| [model.node("Relu", &[sums], &[]), model.node("Neg", &[sums], &[])][0].clone(), [0, 1, 9]),
        (|model, sums| model.node("Add", &[sums, "x"], &[]), [-5, 1, 9]),
    ];
    for (follow, expected) in cases {
        let (mut model, sums) = pointwise(&[1]);
        let value = follow(&mut model, &sums);
        model.quant(&value, "u4", 1.0, 0.0);
        assert_eq!(outputs(&model, [-5, 1, 9]), expected, "{value}");
        assert_eq!(model.import().unwrap().notes.concat().contains("Add_3 and what follows"), value == "Add_3");
    }

    let (mut model, sums) = pointwise(&[1]);
    let by_column = model.floats(&[WIDTH as i64], &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]);
    let value = model.node("Mul", &[&sums, &by_column], &[]);
    model.quant(&value, "u4", 1.0, 0.0);
    crate::fails(model.import(), &["more stages", "--until \"Quant_4\""]);
}

/// `numerator / 64`, rounded half to even.
fn rounded(numerator: i64) -> i64 {
    let whole = numerator.div_euclid(64);
    let rest = numerator.rem_euclid(64);
    whole + i64::from(rest > 32 || rest == 32 && whole % 2 != 0)
}

proptest! {
    #![proptest_config(seeded(48))]

    /// Every parameter is a multiple of a power of two, so that ties are common and integers give the answer.
    #[test]
    fn batch_norm_gives_the_models_code_for_every_sum(
        channels in prop::collection::vec((-8..=8i64, -40..=40i64, -40..=40i64), 1..4),
        (bits, signed, relu, zero) in (2..=8u32, any::<bool>(), any::<bool>(), 0..=3i64),
    ) {
        let row: Vec<i64> = (-300..300).chain([-2048, 2047]).collect();
        let (mut model, sums) = wide(&vec![1; channels.len()], row.len());
        let mut list = |value: fn(&(i64, i64, i64)) -> f32| {
            model.floats(&[channels.len() as i64], &channels.iter().map(value).collect::<Vec<_>>())
        };
        let gain = list(|channel| channel.0 as f32 / 4.0);
        let shift = list(|channel| channel.1 as f32 / 8.0);
        let mean = list(|channel| channel.2 as f32 / 2.0);
        let variance = list(|_| 3.5);
        let mut value = model.node("BatchNormalization", &[&sums, &gain, &shift, &mean, &variance], &[float("epsilon", 0.5)]);
        if relu {
            value = model.node("Relu", &[&value], &[]);
        }
        model.quant(&value, &format!("{}{bits}", if signed { 's' } else { 'u' }), 4.0, zero as f32);
        let codes = layers::outputs(&model, &[1, 1, 1, row.len()], &row);
        let least = if signed { -(1 << (bits - 1)) } else { 0 };
        for (channel, &(gain, shift, mean)) in channels.iter().enumerate() {
            for (column, &sum) in row.iter().enumerate() {
                let sixteenths = (2 * sum - mean) * gain + 2 * shift;
                let code = rounded(if relu { sixteenths.max(0) } else { sixteenths } + 64 * zero);
                prop_assert_eq!(codes[channel * row.len() + column], code.clamp(least, least + (1 << bits) - 1));
            }
        }
    }
}
