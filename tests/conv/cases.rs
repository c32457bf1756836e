//! The layers that users bring, and the places where other tools go wrong.

use crate::layers::{ROWS, build, ends, layer, padded, summary, try_build, with_thresholds, write};
use crate::plain::{check, check_under, convolve};
use crate::support::{Scratch, json, strings};
use dsp_packing::Traffic;
use dsp_packing::hdl::MemoryStyle;
use dsp_packing::model::{Algorithm, ConvSpec, StreamWidth, Tensor};

const INT4: [&str; 2] = ["u4", "s4"];

fn filled(mut spec: ConvSpec, weight: impl Fn(usize) -> i64) -> ConvSpec {
    let values = (0..spec.weights.values().len()).map(weight).collect();
    spec.weights = Tensor::new(spec.weights.shape().into(), values).unwrap();
    spec
}

#[test]
fn a_small_filter_gives_sums_worked_out_by_hand() {
    let spec = filled(padded(INT4, [1, 1, 3, 3], [2, 3], 1), |k| [1, 0, -1, 2, 0, -2, 1, 0, -1][k]);
    let frame = vec![1, 2, 3, 4, 5, 15];
    let sums = [-9, -15, 9, -12, -24, 12];
    assert_eq!(convolve(&spec, &frame), sums);
    assert_eq!(build(&spec).stream(&[frame], &Traffic::default()).unwrap().frames, [sums]);
}

#[test]
fn thousands_of_extreme_products_overflow_no_lane() {
    for (types, kernel, _) in ROWS {
        let spec = padded(types, [4, 256, kernel, kernel], [3, 8], 48);
        let [lo, hi] = ends(spec.w);
        let size = 256 * kernel * kernel;
        let weight = |k: usize| [lo, hi, [lo, hi][k % 2], [hi, lo][k / kernel % 2]][k / size];
        check_under(&filled(spec, weight), &[Traffic::default()]);
    }
}

#[test]
fn known_weights_give_longer_cascades_and_narrower_sums() {
    let mut spec = filled(padded(INT4, [13, 48, 3, 3], [2, 2], 312), |k| [-8, 7, 0][(k % 432 % 50).min(2)]);
    // Nine weights of -8 and nine of 7 sum to [-1080, 945], and any 432 weights to [-51840, 45360].
    for (reloadable, cascade, sums) in [(false, "cascades of 24\n", "s12"), (true, "that count wraps", "s17")] {
        spec.reloadable = reloadable;
        spec.algorithm = Some(Algorithm::Direct);
        assert_eq!(check(&spec).streams().unwrap().1.ty.to_string(), sums);
        let summary = summary(&spec, "");
        assert!(summary.contains(cascade), "{summary}");
    }
}

#[test]
fn every_budget_works_and_is_kept() {
    for dsps in 1..=40 {
        check_under(&padded(INT4, [5, 7, 3, 3], [3, 5], dsps), &[Traffic::new(0.2, 0.2, 1)]);
    }
}

#[test]
fn strides_on_odd_sizes_drop_the_right_pixels() {
    for (input, stride, kernel) in
        [([7, 9], [2, 2], 3), ([8, 11], [3, 2], 3), ([9, 7], [2, 3], 1), ([6, 13], [5, 4], 2)]
    {
        let mut spec = layer(INT4, [5, 3, kernel, kernel], input, 6);
        spec.stride = stride;
        spec.padding = [0, 1, 1, 0];
        check(&spec);
    }
}

#[test]
fn a_depthwise_layer_waits_for_a_slow_producer() {
    for (multiplier, stride) in [(1, 1), (1, 2), (2, 1)] {
        let mut spec = padded(INT4, [11 * multiplier, 1, 3, 3], [5, 7], 8);
        (spec.groups, spec.stride) = (11, [stride; 2]);
        let hardware = check_under(&spec, &[Traffic::new(0.99, 0.0, 1), Traffic::default()]);
        assert!(hardware.circuit().dsps() >= 6);
    }
}

#[test]
fn dense_layers_lines_and_kernels_as_large_as_the_frame_work() {
    check(&layer(["u8", "s8"], [10, 67, 1, 1], [1, 1], 16));
    for a in ["s4n", "s8n"] {
        check(&layer([a, "s4"], [10, 64, 1, 1], [1, 1], 1));
    }
    check(&padded(INT4, [3, 2, 1, 7], [1, 101], 8));
    check(&layer(INT4, [3, 2, 6, 7], [6, 7], 8));
    check(&padded(["s3", "s5"], [3, 2, 5, 5], [1, 1], 8));
}

#[test]
fn narrow_thresholds_do_not_cut_the_sums() {
    let spec =
        with_thresholds(filled(padded(["u8", "s8"], [3, 16, 3, 3], [3, 4], 8), |k| [-128, 127, 1][k / 144]), 15, 100);
    check(&spec);
}

#[test]
fn a_bias_of_32_bits_is_kept() {
    let mut spec = padded(INT4, [3, 2, 3, 3], [3, 4], 4);
    spec.bias = Some(vec![i32::MIN.into(), i32::MAX.into(), -1]);
    assert_eq!(check(&spec).streams().unwrap().1.ty.to_string(), "s33");
}

#[test]
fn the_widest_operands_fill_the_dsp() {
    for types in [["u17", "s27"], ["u26", "s18"], ["s18", "u26"]] {
        check(&padded(types, [2, 9, 1, 3], [2, 3], 9));
    }
}

#[test]
fn fixed_stream_widths_are_kept() {
    let mut spec = padded(INT4, [7, 5, 3, 3], [3, 5], 12);
    spec.input_stream = StreamWidth { values_per_beat: Some(3), field_bits: Some(5) };
    spec.output_stream = StreamWidth { values_per_beat: Some(11), field_bits: Some(19) };
    let hardware = check(&spec);
    let (input, output) = hardware.streams().unwrap();
    assert_eq!([input, output].map(|format| (format.values_per_beat, format.tdata_bits())), [(3, 16), (11, 216)]);
}

#[test]
fn long_rows_pass_through_every_page_of_their_buffers() {
    let direct = (Algorithm::Direct, MemoryStyle::Block, 4200, &["line_buffer"][..]);
    let fast = (Algorithm::Auto, MemoryStyle::Ultra, 1100, &["patch_buffer", "ring"][..]);
    for (algorithm, style, width, paged_parts) in [direct, fast] {
        let mut spec = padded(INT4, [8, 4, 3, 3], [3, width], 1);
        spec.algorithm = Some(algorithm);
        spec.buffer_memory = Some(style);
        check_under(&spec, &[Traffic::default()]);
        let scratch = Scratch::new();
        let out = scratch.path("export");
        let manifest = json(&["export", &write(&spec, &scratch, "layer", ""), "--out", &out]);
        let is_paged = |file: &String| std::fs::read_to_string(format!("{out}/{file}")).unwrap().contains("_page1");
        let paged: Vec<String> = strings(&manifest["rtl"]).into_iter().filter(is_paged).collect();
        assert!(paged_parts.iter().all(|part| paged.iter().any(|file| file.contains(part))), "{paged:?}");
    }
}

#[test]
fn memories_are_built_from_what_the_design_names() {
    let scratch = Scratch::new();
    let mut spec = padded(INT4, [8, 8, 3, 3], [6, 8], 8);
    for style in [MemoryStyle::Block, MemoryStyle::Distributed] {
        spec.weight_memory = Some(style);
        spec.buffer_memory = Some(style);
        let out = scratch.path("export");
        let manifest = json(&["export", &write(&spec, &scratch, "layer", ""), "--out", &out]);
        for part in ["_array.v", "_ring.v"] {
            let file = strings(&manifest["rtl"]).into_iter().find(|file| file.ends_with(part)).unwrap();
            let text = std::fs::read_to_string(format!("{out}/{file}")).unwrap();
            assert_eq!(text.contains("_style = \"block\""), style == MemoryStyle::Block, "{file}");
        }
    }
    spec.weight_memory = Some(MemoryStyle::Ultra);
    assert!(try_build(&spec).err().unwrap().to_string().starts_with("weight_memory = \"ultra\""));
}

#[test]
fn what_cannot_be_built_is_refused_by_name() {
    let refusal = |spec: &ConvSpec| format!("{:#}", try_build(spec).err().unwrap());
    assert!(
        refusal(&layer(["u18", "s19"], [1; 4], [1, 1], 1)).contains("a = \"u18\", w = \"s19\": too wide for the DSP")
    );
    assert!(refusal(&layer(["u27", "s2"], [1; 4], [1, 1], 1)).contains("too wide"));

    let mut spec = layer(["u8", "s8"], [1, 1, 2, 1], [16_000, 16_000], 1);
    spec.dilation = [15_000, 1];
    assert!(refusal(&spec).contains("the line buffer needs"));

    let mut spec = layer(INT4, [2, 9, 1, 1], [1, 1], 1);
    spec.output_stream.field_bits = Some(4);
    assert!(refusal(&spec).starts_with("output_stream: field_bits = 4"));

    spec.reloadable = true;
    spec.bias = Some(vec![0, 1 << 31]);
    assert!(refusal(&spec).starts_with("bias: the value 2147483648 at index [1]"));
}
