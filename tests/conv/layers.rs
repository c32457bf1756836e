//! Layers to test and to measure.

use crate::support::{Scratch, dsppack, random, reference};
use dsp_packing::model::{Algorithm, ConvSpec, Design, MultiplierSpec, OperandType, Prefer, Spec, Tensor, Thresholds};
use dsp_packing::{DspFamily, Hardware, Traffic};
use serde_json::json;

/// The least and the greatest value of a type.
pub fn ends(ty: OperandType) -> [i64; 2] {
    [ty.range().lo as i64, ty.range().hi as i64]
}

/// A layer with seeded weights from the whole of their type.
pub fn layer(types: [&str; 2], weights: [usize; 4], input: [usize; 2], dsps: usize) -> ConvSpec {
    let [a, w] = types.map(|ty| ty.parse::<OperandType>().unwrap());
    let values = random(1, weights.iter().product(), ends(w)[0], ends(w)[1]);
    ConvSpec::new(a, w, Tensor::new(weights.into(), values).unwrap(), input, dsps)
}

/// The same, padded so that its output is as large as its input.
pub fn padded(types: [&str; 2], weights: [usize; 4], input: [usize; 2], dsps: usize) -> ConvSpec {
    let mut spec = layer(types, weights, input, dsps);
    spec.padding = [weights[2] / 2, weights[3] / 2, weights[2] / 2, weights[3] / 2];
    spec
}

/// The benchmark: 64 to 48 channels on frames of 16 by 48.
pub fn benchmark(types: [&str; 2], kernel: usize, dsps: usize) -> ConvSpec {
    padded(types, [48, 64, kernel, kernel], [16, 48], dsps)
}

/// The same layer with one multiplication for each multiply-accumulate.
pub fn direct(mut spec: ConvSpec) -> ConvSpec {
    spec.algorithm = Some(Algorithm::Direct);
    spec
}

/// Layers on frames of `input`, each with its name and the MACs per DSP that it must sustain.
pub fn dense_rows(input: [usize; 2]) -> Vec<(String, ConvSpec, f64)> {
    let three = |types| padded(types, [48, 64, 3, 3], input, 96);
    let wide = |types, kernel| padded(types, [96, 96, kernel, kernel], input, 200);
    let mut strided = wide(["u4", "s4"], 3);
    strided.stride = [2, 2];
    let rows = [
        ("3×3", three(["u4", "s4"]), 8.55),
        ("3×3", three(["u8", "s8"]), 4.27),
        ("3×3", three(["s8", "s8"]), 4.27),
        ("3×3", three(["u8", "s4"]), 4.27),
        ("3×3", three(["u4", "s8"]), 4.27),
        ("3×3, direct", direct(three(["u4", "s4"])), 5.7),
        ("3×3, direct", direct(three(["u4", "s8"])), 2.85),
        ("1×1, 96→96", wide(["u8", "s8"], 1), 2.75),
        ("1×1, 96→96", wide(["u4", "s4"], 1), 5.5),
        ("3×3 at stride 2, 96→96", strided, 5.5),
    ];
    rows.map(|(name, spec, rate)| (format!("{} × {}, {name}", spec.a, spec.w), spec, rate)).into()
}

/// The same layer for the 7 series.
pub fn on_dsp48e1(mut spec: ConvSpec) -> ConvSpec {
    spec.dsp = DspFamily::Dsp48e1;
    spec
}

/// A layer of 60 to 40 channels on 100 DSP48E1s, with what it must reach.
pub struct Dsp48e1Row {
    pub spec: ConvSpec,
    pub least_macs_per_dsp: f64,
    pub most_luts_per_mac: f64,
}

/// Those layers, on frames of `input`.
pub fn dsp48e1_rows(input: [usize; 2]) -> [Dsp48e1Row; 3] {
    let row = |types, kernel, least_macs_per_dsp, most_luts_per_mac| Dsp48e1Row {
        spec: on_dsp48e1(padded(types, [40, 60, kernel, kernel], input, 100)),
        least_macs_per_dsp,
        most_luts_per_mac,
    };
    [row(["u4", "s4"], 3, 8.5, 7.0), row(["u8", "s8"], 3, 4.27, 20.0), row(["u8", "s8"], 1, 2.75, 15.8)]
}

/// Gives a layer `count` seeded thresholds a channel, unsorted, within `reach` of zero.
pub fn with_thresholds(mut spec: ConvSpec, count: usize, reach: i64) -> ConvSpec {
    let outputs = spec.weights.shape()[0];
    let levels = Tensor::new(vec![outputs, count], random(2, outputs * count, -reach, reach)).unwrap();
    spec.thresholds = Some(Thresholds::new(levels));
    spec
}

pub fn try_build(spec: &ConvSpec) -> anyhow::Result<Hardware> {
    Hardware::build(&Design::new("layer", Spec::Conv(Box::new(spec.clone()))))
}

#[track_caller]
pub fn build(spec: &ConvSpec) -> Hardware {
    try_build(spec).unwrap()
}

/// Seeded frames from the whole of the input's type.
pub fn frames(spec: &ConvSpec, count: usize) -> Vec<Vec<i64>> {
    let values = spec.input[0] * spec.input[1] * spec.weights.shape()[1] * spec.groups;
    (0..count as u64).map(|seed| random(seed + 3, values, ends(spec.a)[0], ends(spec.a)[1])).collect()
}

/// Writes a layer as a design file named `name`, and returns its path. `more` is further lines of it.
pub fn write(spec: &ConvSpec, scratch: &Scratch, name: &str, more: &str) -> String {
    let ConvSpec { a, w, input, stride, padding, pad_value, dilation, groups, dsps, reloadable, .. } = spec;
    let mut text = format!(
        "kind = 'conv'\na = '{a}'\nw = '{w}'\ninput = {input:?}\nstride = {stride:?}\npadding = {padding:?}\n\
         pad_value = {pad_value}\ndilation = {dilation:?}\ngroups = {groups}\ndsps = {dsps}\nreloadable = {reloadable}\n{more}\n"
    );
    let mut tensor = |key: &str, shape: &[usize], values: &[i64]| {
        scratch.npy(&format!("{name}_{key}.npy"), shape, values);
        text += &format!("{key} = '{name}_{key}.npy'\n");
    };
    tensor("weights", spec.weights.shape(), spec.weights.values());
    spec.bias.iter().for_each(|bias| tensor("bias", &[bias.len()], bias));
    if let Some(Thresholds { levels, falling, offset, .. }) = &spec.thresholds {
        tensor("thresholds", levels.shape(), levels.values());
        text += &format!("falling = {falling:?}\noutput_offset = {offset}\n");
    }
    text += &format!("dsp = '{}'\n", spec.dsp.key());
    if spec.prefer == Prefer::Dsp {
        text += "prefer = 'dsp'\n";
    }
    let words = [json!(spec.algorithm), json!(spec.weight_memory), json!(spec.buffer_memory)];
    for (key, word) in ["algorithm", "weight_memory", "buffer_memory"].into_iter().zip(words) {
        if !word.is_null() {
            text += &format!("{key} = {word}\n");
        }
    }
    for (key, width) in [("input_stream", spec.input_stream), ("output_stream", spec.output_stream)] {
        width.values_per_beat.iter().for_each(|count| text += &format!("{key}.values_per_beat = {count}\n"));
        width.field_bits.iter().for_each(|bits| text += &format!("{key}.field_bits = {bits}\n"));
    }
    scratch.write(&format!("{name}.toml"), text)
}

/// The multiplier preset with this name.
pub fn multiplier(name: &str) -> MultiplierSpec {
    match dsp_packing::input::preset(name).unwrap().spec {
        Spec::Multiplier(spec) => spec,
        _ => panic!("{name} is not a multiplier"),
    }
}

/// The output's height and width.
pub fn output(spec: &ConvSpec) -> [usize; 2] {
    [0, 1].map(|axis| {
        let padded = spec.input[axis] + spec.padding[axis] + spec.padding[axis + 2];
        (padded - (spec.weights.shape()[axis + 2] - 1) * spec.dilation[axis] - 1) / spec.stride[axis] + 1
    })
}

/// The MACs in a cycle, from the end of one frame to the end of the next.
pub fn sustained(spec: &ConvSpec, hardware: &Hardware) -> f64 {
    let ends = hardware.stream(&frames(spec, 2), &Traffic::default()).unwrap().frame_cycles;
    (output(spec)[0] * output(spec)[1] * spec.weights.values().len()) as f64 / (ends[1] - ends[0]) as f64
}

/// The benchmark's types and kernels, each with the MACs per DSP that it must sustain.
pub const ROWS: [([&str; 2], usize, f64); 7] = [
    (["u4", "s4"], 3, 6.0),
    (["s4", "s4"], 3, 6.0),
    (["u4", "s4"], 1, 4.0),
    (["u2", "s2"], 3, 12.0),
    (["u4", "s8"], 3, 3.0),
    (["u8", "s4"], 3, 3.0),
    (["u8", "s8"], 3, 2.0),
];

/// A picture `[1, channels, height, width]` from the trained network, as a frame.
pub fn picture(name: &str) -> Vec<i64> {
    let path = reference(&format!("models/espcn/{name}.npy"));
    let tensor = dsp_packing::input::read_npy(std::path::Path::new(&path)).unwrap();
    let channels = tensor.shape()[1];
    let pixels = tensor.shape()[2] * tensor.shape()[3];
    (0..channels * pixels).map(|k| tensor.values()[k % channels * pixels + k / channels]).collect()
}

/// What `simulate` says about a layer with these further lines in its design file.
pub fn summary(spec: &ConvSpec, more: &str) -> String {
    let scratch = Scratch::new();
    let shape = [1, spec.weights.shape()[1] * spec.groups, spec.input[0], spec.input[1]];
    let design = write(spec, &scratch, "layer", more);
    let x = scratch.npy("x.npy", &shape, &frames(spec, 1)[0]);
    let said = dsppack().args(["simulate", &design, "--input", &x, "--output", &scratch.path("y.npy")]).unwrap();
    String::from_utf8(said.stdout).unwrap()
}
