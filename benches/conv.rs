//! The figures of conv layers. Rates are counted in the simulated hardware, and areas by yosys.

#[allow(dead_code)] // The tests use the rest.
#[path = "../tests/conv/layers.rs"]
mod layers;
mod support;

use dsp_packing::hdl::MemoryStyle;
use dsp_packing::input::{OnnxOptions, load, read_onnx};
use dsp_packing::model::{Algorithm, ConvSpec, Prefer, Spec};
use dsp_packing::{Hardware, Traffic};
use layers::{build, dense_rows, direct, dsp48e1_rows, multiplier, padded, picture, sustained, with_thresholds, write};

const INT4: [&str; 2] = ["u4", "s4"];
const INT8: [&str; 2] = ["u8", "s8"];
const FRAME: [usize; 2] = [18, 48];
const BUDGETS: [usize; 5] = [8, 32, 128, 512, 1728];
const COLUMNS: [&str; 9] = [
    "Layer",
    "DSPs",
    "MACs per DSP",
    "LUTs",
    "LUTs per MAC",
    "Flip-flops per MAC",
    "Block RAMs",
    "Logic depth",
    support::CLOCK,
];

/// The MACs per DSP that MixQ claims for 3×3 kernels: weights of 2 to 8 bits down, and activations across.
const MIXQ: [[f64; 7]; 7] = [
    [18.0, 15.0, 12.0, 7.5, 7.5, 6.0, 6.0],
    [15.0, 12.0, 7.5, 6.0, 6.0, 6.0, 3.0],
    [12.0, 7.5, 6.0, 6.0, 6.0, 6.0, 3.0],
    [9.0, 6.0, 6.0, 6.0, 6.0, 3.0, 3.0],
    [7.5, 6.0, 6.0, 4.5, 3.0, 3.0, 3.0],
    [6.0, 6.0, 4.5, 3.0, 3.0, 3.0, 2.25],
    [6.0, 3.0, 3.0, 3.0, 3.0, 3.0, 2.0],
];

/// The rate and the area of `hardware`, which has the geometry and the types of `spec`.
fn cells(spec: &ConvSpec, hardware: &Hardware) -> Vec<String> {
    let macs = sustained(spec, hardware);
    let area = hardware.area().unwrap();
    assert!(area.registered);
    let [luts, ffs] = [area.luts, area.ffs].map(|count| format!("{:.2}", count as f64 / macs));
    let rate = format!("{:.2}", macs / area.dsps as f64);
    let clock = support::estimated_clock(&serde_json::json!(area));
    vec![
        area.dsps.to_string(),
        rate,
        area.luts.to_string(),
        luts,
        ffs,
        area.brams.to_string(),
        area.depth.to_string(),
        clock,
    ]
}

/// The layers that have been measured, as several tables share one.
#[derive(Default)]
struct Measured(Vec<(ConvSpec, Vec<String>)>);

impl Measured {
    fn row(&mut self, name: &str, spec: &ConvSpec) -> Vec<String> {
        let index = self.0.iter().position(|(known, _)| known == spec).unwrap_or_else(|| {
            self.0.push((spec.clone(), cells(spec, &build(spec))));
            self.0.len() - 1
        });
        [&[name.into()], &self.0[index].1[..]].concat()
    }

    fn table(&mut self, name: &str, layers: impl IntoIterator<Item = (String, ConvSpec)>) {
        let rows = || layers.into_iter().map(|(name, spec)| self.row(&name, &spec)).collect();
        support::table(name, &COLUMNS, rows);
    }
}

/// 64 to 48 channels.
fn layer(types: [&str; 2], kernel: usize, dsps: usize) -> ConvSpec {
    padded(types, [48, 64, kernel, kernel], FRAME, dsps)
}

/// A direct layer that prefers DSPs, with its name.
fn preferring_dsps(types: [&str; 2], kernel: usize) -> (String, ConvSpec) {
    let mut spec = direct(layer(types, kernel, 96));
    spec.prefer = Prefer::Dsp;
    (format!("{} × {}, {kernel}×{kernel}", types[0], types[1]), spec)
}

/// Layers of well-known networks, and some that fold badly.
fn real_layers() -> Vec<(&'static str, ConvSpec)> {
    let strided = |mut spec: ConvSpec| {
        spec.stride = [2, 2];
        spec
    };
    let mut depthwise = padded(INT8, [512, 1, 3, 3], [14, 14], 1);
    depthwise.groups = 512;
    let dense = padded(INT4, [10, 512, 1, 1], [1, 1], 1);
    vec![
        ("3→32, 3×3 at stride 2, 96×96, 8 bits", strided(padded(INT8, [32, 3, 3, 3], [96, 96], 1))),
        ("16→16, 3×3, 32×32, 8 bits", padded(INT8, [16, 16, 3, 3], [32, 32], 1)),
        ("128→128, 3×3, 14×14, 8 bits", padded(INT8, [128, 128, 3, 3], [14, 14], 1)),
        ("24→144, 1×1, 56×56, 8 bits", padded(INT8, [144, 24, 1, 1], [56, 56], 1)),
        ("512 depthwise, 3×3, 14×14, 8 bits", depthwise),
        ("32→64, 3×3, 40×80, 4 bits", padded(INT4, [64, 32, 3, 3], [40, 80], 1)),
        ("Dense 512→10, 4 bits", dense.clone()),
        ("The same, direct", direct(dense)),
        ("1,024 taps, one channel, 4 bits", layers::layer(INT4, [1, 1, 1, 1024], [1, 16_384], 1)),
    ]
}

/// For each budget: the MACs per DSP by the planned cycles, and the DSPs that are used.
fn at_each_budget((name, mut spec): (&str, ConvSpec)) -> Vec<String> {
    let scratch = support::Scratch::new();
    let cell = |dsps: usize| {
        spec.dsps = dsps;
        let manifest =
            support::json(&["export", &write(&spec, &scratch, "layer", ""), "--out", &scratch.path("export")]);
        let [used, cycles] = ["dsps", "cycles_per_frame"].map(|key| manifest[key].as_f64().unwrap());
        let macs = layers::output(&spec).iter().product::<usize>() * spec.weights.values().len();
        format!("{:.2} on {used}", macs as f64 / cycles / used)
    };
    [name.to_string()].into_iter().chain(BUDGETS.map(cell)).collect()
}

fn options() -> Vec<(String, ConvSpec)> {
    let plain = layer(INT4, 3, 96);
    let few = with_thresholds(plain.clone(), 15, 2000);
    let mut biased = plain.clone();
    biased.bias = Some(support::random(1, 48, i32::MIN.into(), i32::MAX.into()));
    let reloadable = |spec: &ConvSpec| {
        let mut spec = spec.clone();
        spec.reloadable = true;
        spec
    };
    let rows = [
        ("Sums", plain.clone()),
        ("A 32-bit bias", biased),
        ("15 thresholds", few.clone()),
        ("255 thresholds", with_thresholds(plain.clone(), 255, 2000)),
        ("Sums, reloadable", reloadable(&plain)),
        ("15 thresholds, reloadable", reloadable(&few)),
    ];
    rows.map(|(name, spec)| (name.into(), spec)).into()
}

fn mixq() -> Vec<Vec<String>> {
    let cell = |a: usize, w: usize| {
        let mut spec = direct(padded([&format!("u{a}"), &format!("s{w}")], [60, 8, 3, 3], [2, 60], 8));
        spec.prefer = Prefer::Dsp;
        let hardware = build(&spec);
        let rate = sustained(&spec, &hardware) / hardware.circuit().dsps() as f64;
        format!("{} ({})", (rate * 10.0).round() / 10.0, MIXQ[w - 2][a - 2])
    };
    (2..=8).map(|w| [format!("s{w}")].into_iter().chain((2..=8).map(|a| cell(a, w))).collect()).collect()
}

/// `Conv_17` on its whole picture with each multiplier, against the codes that came with the model.
fn paper() -> Vec<Vec<String>> {
    let imported = |packing: Option<&str>, frame: Option<[usize; 2]>| {
        let mut options = OnnxOptions::default();
        options.layer = Some("Conv_17".into());
        options.input = frame;
        options.dsps = 48;
        let mut design = read_onnx(support::reference("models/espcn/espcn.onnx"), &options).unwrap().design;
        let Spec::Network(spec) = &mut design.spec else { panic!("Conv_17 is not a network of one layer") };
        spec.algorithm = Algorithm::Direct;
        spec.packing = packing.map(multiplier);
        Hardware::build(&design).unwrap()
    };
    let plain = load(support::reference("models/espcn/conv17.toml")).unwrap();
    let Spec::Conv(mut strip) = plain.spec else { panic!("conv17.toml is not a conv layer") };
    // Rate and area depend on the width of a frame, and not on its height.
    strip.input[0] = 4;
    let input = [picture("conv17_input")];
    let exact = picture("conv17_codes");
    let names = "int4-none int4-full int4-approx overpacking-1 overpacking-2 overpacking-3 mr-1 mr-2 mr-3 mr-six-s4";
    let row = |name: Option<&str>| {
        let codes = imported(name, None).stream(&input, &Traffic::default()).unwrap().frames.remove(0);
        let changes: Vec<i64> = codes.iter().zip(&exact).map(|(code, exact)| (code - exact).abs()).collect();
        let share = 100.0 * changes.iter().filter(|&&change| change > 0).count() as f64 / changes.len() as f64;
        let name_cell = name.map_or("None: exact".into(), |name| format!("`{name}`"));
        let errors = vec![name_cell, format!("{share:.2}%"), changes.iter().max().unwrap().to_string()];
        [errors, cells(&strip, &imported(name, Some(strip.input)))].concat()
    };
    [None].into_iter().chain(names.split(' ').map(Some)).map(row).collect()
}

fn main() {
    let mut measured = Measured::default();
    let dense = dense_rows(FRAME).into_iter().map(|(name, spec, _)| (name, spec));
    let two_bits = ("u2 × s2, 3×3, direct".into(), direct(layer(["u2", "s2"], 3, 96)));
    measured.table("conv-rates", dense.chain([two_bits]));
    let named = |spec: ConvSpec| (format!("{0} × {1}, {2}×{2}", spec.a, spec.w, spec.weights.shape()[2]), spec);
    let on_dsp48e1 = dsp48e1_rows(FRAME).map(|row| named(row.spec));
    let mut lean = direct(on_dsp48e1[2].1.clone());
    lean.buffer_memory = Some(MemoryStyle::Block);
    let lean = ("The same, direct, with `buffer_memory = \"block\"`".into(), lean);
    measured.table("conv-dsp48e1", on_dsp48e1.into_iter().chain([lean]));
    measured.table("conv-options", options());
    measured.table("conv-sizes", [12, 24, 96].map(|dsps| (format!("`dsps = {dsps}`"), layer(INT4, 3, dsps))));
    let budgets = BUDGETS.map(|dsps| format!("`dsps = {dsps}`"));
    let header: Vec<&str> = ["Layer"].into_iter().chain(budgets.iter().map(String::as_str)).collect();
    support::table("conv-shapes", &header, || real_layers().into_iter().map(at_each_budget).collect());

    let header = ["Weights", "u2", "u3", "u4", "u5", "u6", "u7", "u8"];
    support::table("conv-mixq", &header, mixq);
    measured
        .table("conv-dense", [preferring_dsps(["u2", "s2"], 3), preferring_dsps(INT4, 3), preferring_dsps(INT4, 1)]);

    let header = [&["`packing`", "Codes changed", "By at most"], &COLUMNS[1..]].concat();
    support::table("conv-paper", &header, paper);
}
