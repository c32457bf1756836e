//! The tables of `docs/conv.md`. Rates are counted in the simulated hardware, and areas by yosys.

#[allow(dead_code)] // The tests use the rest.
#[path = "../tests/conv/layers.rs"]
mod layers;
mod support;

use dsp_packing::Traffic;
use dsp_packing::input::{OnnxOptions, read_onnx};
use dsp_packing::model::{ConvSpec, Prefer, Spec};
use layers::{ROWS, benchmark, build, multiplier, padded, picture, sustained, with_thresholds};

const INT4: [&str; 2] = ["u4", "s4"];
const COLUMNS: [&str; 8] =
    ["Layer", "DSPs", "MACs per DSP", "LUTs", "LUTs per MAC", "Flip-flops per MAC", "Block RAMs", "Logic depth"];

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

/// The layers that have been measured, as several tables share one.
#[derive(Default)]
struct Measured(Vec<(ConvSpec, Vec<String>)>);

impl Measured {
    fn row(&mut self, name: &str, spec: &ConvSpec) -> Vec<String> {
        let index = self.0.iter().position(|(known, _)| known == spec).unwrap_or_else(|| {
            let hardware = build(spec);
            let (macs, area) = (sustained(spec, &hardware), hardware.area().unwrap());
            assert!(area.registered);
            let [luts, ffs] = [area.luts, area.ffs].map(|count| format!("{:.2}", count as f64 / macs));
            let (dsps, rate) = (area.dsps.to_string(), format!("{:.2}", macs / area.dsps as f64));
            let cells =
                vec![dsps, rate, area.luts.to_string(), luts, ffs, area.brams.to_string(), area.depth.to_string()];
            self.0.push((spec.clone(), cells));
            self.0.len() - 1
        });
        [&[name.into()], &self.0[index].1[..]].concat()
    }

    fn table(&mut self, name: &str, layers: impl IntoIterator<Item = (String, ConvSpec)>) {
        let rows = || layers.into_iter().map(|(name, spec)| self.row(&name, &spec)).collect();
        support::table("conv.md", name, &COLUMNS, rows);
    }
}

fn typed(types: [&str; 2], kernel: usize) -> (String, ConvSpec) {
    (format!("{} × {}, {kernel}×{kernel}", types[0], types[1]), benchmark(types, kernel, 96))
}

fn options() -> Vec<(String, ConvSpec)> {
    let plain = benchmark(INT4, 3, 96);
    let (mut biased, few) = (plain.clone(), with_thresholds(plain.clone(), 15, 2000));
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
        let mut spec = padded([&format!("u{a}"), &format!("s{w}")], [60, 8, 3, 3], [2, 60], 8);
        spec.prefer = Prefer::Dsp;
        let hardware = build(&spec);
        let rate = sustained(&spec, &hardware) / hardware.circuit().dsps() as f64;
        format!("{} ({})", (rate * 10.0).round() / 10.0, MIXQ[w - 2][a - 2])
    };
    (2..=8).map(|w| [format!("s{w}")].into_iter().chain((2..=8).map(|a| cell(a, w))).collect()).collect()
}

/// `Conv_17` on its whole picture with each multiplier, against the codes that came with the model.
fn paper(measured: &mut Measured) -> Vec<Vec<String>> {
    let mut options = OnnxOptions::default();
    (options.layer, options.dsps) = (Some("Conv_17".into()), 48);
    let layer = read_onnx(support::reference("models/espcn/espcn.onnx"), &options).unwrap();
    let Spec::Conv(mut spec) = layer.design.spec else { panic!("Conv_17 is no conv layer") };
    let (input, exact) = ([picture("conv17_input")], picture("conv17_codes"));
    let names = "int4-none int4-full int4-approx overpacking-1 overpacking-2 overpacking-3 mr-1 mr-2 mr-3 mr-six-s4";
    let row = |name: Option<&str>| {
        spec.packing = name.map(multiplier);
        let codes = build(&spec).stream(&input, &Traffic::default()).unwrap().frames.remove(0);
        let changes: Vec<i64> = codes.iter().zip(&exact).map(|(code, exact)| (code - exact).abs()).collect();
        let share = 100.0 * changes.iter().filter(|&&change| change > 0).count() as f64 / changes.len() as f64;
        // Rate and area depend on the width of a frame, and not on its height.
        let mut strip = spec.clone();
        strip.input[0] = 4;
        let mut row = measured.row(&name.map_or("None: exact".into(), |name| format!("`{name}`")), &strip);
        row.splice(1..1, [format!("{share:.2}%"), changes.iter().max().unwrap().to_string()]);
        row
    };
    [None].into_iter().chain(names.split(' ').map(Some)).map(row).collect()
}

fn main() {
    let mut measured = Measured::default();
    let square = ("u4 × s4, 3×3, 64→64 channels".into(), padded(INT4, [64, 64, 3, 3], [16, 48], 96));
    measured.table("conv-rates", ROWS.map(|(types, kernel, _)| typed(types, kernel)).into_iter().chain([square]));
    measured.table("conv-options", options());
    measured.table(
        "conv-sizes",
        [12, 24, 96, 384, 1728].map(|dsps| (format!("`dsps = {dsps}`"), benchmark(INT4, 3, dsps))),
    );

    let header = ["Weights", "u2", "u3", "u4", "u5", "u6", "u7", "u8"];
    support::table("conv.md", "conv-mixq", &header, mixq);
    let mut dense = [typed(["u2", "s2"], 3), typed(INT4, 3), typed(INT4, 1)];
    dense.iter_mut().for_each(|(_, spec)| spec.prefer = Prefer::Dsp);
    measured.table("conv-dense", dense);

    let header = [&["`packing`", "Codes changed", "By at most"], &COLUMNS[1..]].concat();
    support::table("conv.md", "conv-paper", &header, || paper(&mut measured));
}
