//! Layers that name their multiplier.

use crate::drawn::draw;
use crate::layers::{build, frames, multiplier, output, padded, summary, try_build, write};
use crate::plain::{check, convolve, hard_frames, seen};
use crate::support::{Scratch, json, random};
use dsp_packing::Traffic;
use dsp_packing::model::{ConvSpec, Correction, MultiplierSpec, Offsets, Operands, Product, Tensor, Thresholds};

fn named(types: [&str; 2], name: &str) -> ConvSpec {
    let mut spec = padded(types, [5, 3, 3, 3], [3, 7], 6);
    spec.packing = Some(multiplier(name));
    spec
}

/// The same layer with u4 activations and s4 weights.
fn as_int4(mut spec: ConvSpec) -> ConvSpec {
    spec.a = "u4".parse().unwrap();
    spec.w = "s4".parse().unwrap();
    spec.pad_value &= 15;
    spec.input_stream.field_bits = None;
    spec.weights = Tensor::new(spec.weights.shape().into(), random(7, spec.weights.values().len(), -8, 7)).unwrap();
    spec
}

/// The paper's layer: each DSP's 8-bit results are cut out of P, and then summed. MR takes out of a result what
/// the results above it put there. Pixels share a DSP from column 0 on, and filters in pairs from channel 0 on.
fn cut_and_summed(spec: &ConvSpec, frame: &[i64], (pixels, spacing): (usize, usize), mr: bool) -> Vec<i64> {
    let [height, width] = output(spec);
    let outputs = spec.weights.shape()[0];
    let size = spec.weights.values().len() / outputs;
    let value = |index: usize| {
        let [y, x, out] = [index / outputs / width, index / outputs % width, index % outputs];
        let lane = out % 2 * pixels + x % pixels;
        let result = |k: usize| {
            let product = |other: usize| {
                let a = seen(spec, frame, [y, x - x % pixels + other % pixels], [k / 3 % 3, k % 3], k / 9);
                let w = spec.weights.values().get((out - out % 2 + other / pixels) * size + k).unwrap_or(&0);
                (a * w) << (other * spacing)
            };
            let p: i64 = (0..if mr { lane + 1 } else { 2 * pixels }).map(product).sum();
            i64::from((p >> (lane * spacing)) as i8)
        };
        (0..size).map(result).sum()
    };
    (0..height * width * outputs).map(value).collect()
}

#[test]
fn approximate_layers_sum_what_is_cut_out_of_each_dsp() {
    let layouts = [("int4-none", (2, 11)), ("overpacking-2", (2, 6)), ("mr-2", (2, 6)), ("mr-six-s4", (3, 7))];
    for (name, layout) in layouts {
        let spec = named(["u4", "s4"], name);
        let frames = hard_frames(&spec);
        let expected: Vec<_> =
            frames.iter().map(|f| cut_and_summed(&spec, f, layout, name.starts_with("mr"))).collect();
        assert_ne!(expected[3], convolve(&spec, &frames[3]));
        assert_eq!(build(&spec).stream(&frames, &Traffic::new(0.3, 0.3, 1)).unwrap().frames, expected, "{name}");
    }
}

#[test]
fn thresholds_count_for_an_approximate_sum_that_no_exact_sum_reaches() {
    // The second filter's exact sums are 0, and a borrow from the first filter's lanes lowers them.
    let mut spec = named(["u4", "s4"], "int4-none");
    spec.weights = Tensor::new(vec![2, 1, 3, 3], [[-8; 9], [0; 9]].concat()).unwrap();
    spec.thresholds = Some(Thresholds::new(Tensor::new(vec![2, 1], vec![0, 0]).unwrap()));
    let frames = frames(&spec, 1);
    let sums = cut_and_summed(&spec, &frames[0], (2, 11), false);
    let expected: Vec<i64> = sums.iter().map(|&sum| (sum >= 0).into()).collect();
    assert_ne!(expected, convolve(&spec, &frames[0]));
    assert_eq!(build(&spec).stream(&frames, &Traffic::default()).unwrap().frames, [expected]);
}

/// A 3 by 3 layer with padding 1, from DSPs that multiply 2 pixels by 3 taps at a spacing of 9 bits and whose four
/// results are cut out of P. Pixels share a DSP from column 0 on, and result k of columns 2s and 2s + 1 belongs to
/// output 2s + k - 1.
fn polynomials_cut_and_summed(spec: &ConvSpec, frame: &[i64]) -> Vec<i64> {
    const SPACING: usize = 9;
    let [height, width] = spec.input;
    let [outputs, inputs] = [0, 1].map(|axis| spec.weights.shape()[axis]);
    let mut sums = vec![0; height * width * outputs];
    for (index, taps) in spec.weights.values().chunks(3).enumerate() {
        let [out, input, kernel_row] = [index / (3 * inputs), index / 3 % inputs, index % 3];
        let weights = taps[2] + (taps[1] << SPACING) + (taps[0] << (2 * SPACING));
        for (y, first) in (0..height).flat_map(|y| (0..width).step_by(2).map(move |first| (y, first))) {
            let pixel = |x: usize| seen(spec, frame, [y, x], [kernel_row, 1], input);
            let p = (pixel(first) + (pixel(first + 1) << SPACING)) * weights;
            for lane in (0..4).filter(|lane| (1..=width).contains(&(first + lane))) {
                let result = p >> (lane * SPACING) << (64 - SPACING) >> (64 - SPACING);
                sums[(y * width + first + lane - 1) * outputs + out] += result;
            }
        }
    }
    sums
}

#[test]
fn approximate_polynomial_layers_sum_what_is_cut_out_of_each_dsp() {
    let mut packing = MultiplierSpec::new(Operands::Any("u4".parse().unwrap()), Operands::Any("s4".parse().unwrap()));
    packing.offsets = Some(Offsets { a: vec![0, 9], w: vec![0, 9, 18] });
    packing.product = Product::Polynomial;
    packing.correction = Correction::None;
    for (width, dsps) in [(7, 1), (8, 6), (1, 45)] {
        let mut spec = padded(["u4", "s4"], [5, 3, 3, 3], [3, width], dsps);
        spec.packing = Some(packing.clone());
        let frames = hard_frames(&spec);
        let expected: Vec<_> = frames.iter().map(|frame| polynomials_cut_and_summed(&spec, frame)).collect();
        assert_ne!(expected[3], convolve(&spec, &frames[3]));
        assert_eq!(build(&spec).stream(&frames, &Traffic::new(0.3, 0.3, 1)).unwrap().frames, expected);
    }
}

#[test]
fn exact_multipliers_give_exact_layers() {
    let int4 = ["int4", "int4-full", "six-int4", "fir3", "huang", "int6"].map(|name| (["u4", "s4"], name));
    for (types, name) in int4.into_iter().chain([(["u8", "s8"], "double-mac"), (["u3", "s2"], "int8-signed")]) {
        check(&named(types, name));
    }
}

/// `simulate` holds the hardware to the layer's software model.
#[test]
fn the_model_of_an_approximate_layer_is_its_hardware() {
    let polynomial = "{ a = 'u4', w = 's4', a_offsets = [0, 9], w_offsets = [0, 9, 18], product = 'polynomial', correction = 'none' }";
    let scratch = Scratch::new();
    for seed in 0..24 {
        let mut spec = as_int4(draw(seed));
        let packing = [polynomial, "'mr-3'", "'mr-six-s4'"][seed as usize % 3];
        if seed < 3 {
            // The model works out some thousand values at a time, which here end inside rows and inside strips.
            spec = padded(["u4", "s4"], [7, 1, 3, 3], [3, 500], 4);
        }
        let shape = spec.weights.shape().to_vec();
        if packing == polynomial {
            spec.stride[1] = 1;
            spec.dilation[1] = 1;
        }
        let design = write(&spec, &scratch, "layer", &format!("packing = {packing}"));
        let x = scratch.npy("x.npy", &[1, shape[1] * spec.groups, spec.input[0], spec.input[1]], &frames(&spec, 1)[0]);
        let answer = json(&["simulate", &design, "--input", &x, "--output", &scratch.path("y.npy")]);
        assert!(answer["passed"] == true && answer["changed_percent"].is_number(), "{answer}");
    }
}

#[test]
fn an_approximate_layer_says_so_with_the_papers_figures() {
    let said = summary(&padded(["u4", "s4"], [2, 1, 1, 1], [1, 2], 1), "packing = 'mr-2'");
    assert!(said.contains("approximate, correction mr: the multiplier has MAE 0.4782, EP 41.49%, WCE 2"), "{said}");
}

#[test]
fn a_multiplier_that_does_not_suit_is_refused_by_name() {
    let refusal = |spec: &ConvSpec| format!("{:#}", try_build(spec).err().unwrap());
    assert!(refusal(&named(["s4", "s4"], "mr-2")).starts_with("packing: the multiplier takes a = \"u4\""));
    assert!(refusal(&named(["u4", "s5"], "int4")).starts_with("node conv: packing: the multiplier takes w = \"s4\""));

    let mut spec = named(["u4", "s4"], "fir3");
    spec.stride = [1, 2];
    assert!(refusal(&spec).contains("not stride = [1, 2]"));

    let mut spec = named(["u4", "s4"], "int4-none");
    spec.packing.as_mut().unwrap().cascade = 2;
    assert!(refusal(&spec).starts_with("packing: cascade = 2"));
}
