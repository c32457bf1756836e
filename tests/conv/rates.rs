//! The rates that the layer promises. They are counts of cycles, so they do not depend on the machine.

use crate::layers::{ROWS, benchmark, build, dense_rows, direct, padded, sustained};
use crate::support::{Scratch, json, random};
use dsp_packing::model::{ConvSpec, Prefer};

#[track_caller]
fn assert_rate(spec: &ConvSpec, macs_per_dsp: f64) {
    let hardware = build(spec);
    let dsps = hardware.circuit().dsps();
    assert!((spec.dsps * 3 / 4..=spec.dsps).contains(&dsps), "{dsps} of {} DSPs", spec.dsps);
    let rate = sustained(spec, &hardware) / dsps as f64;
    assert!(rate >= macs_per_dsp, "{} x {}: {rate} MACs per DSP, not {macs_per_dsp}", spec.a, spec.w);
}

/// The benchmark with fewer rows, which leaves the rate as it is.
fn short(types: [&str; 2], kernel: usize, dsps: usize) -> ConvSpec {
    let mut spec = benchmark(types, kernel, dsps);
    spec.input[0] = 3;
    spec
}

#[test]
fn each_type_sustains_its_packing() {
    for (types, kernel, rate) in ROWS {
        assert_rate(&direct(short(types, kernel, 96)), rate);
    }
}

#[test]
fn the_denser_algorithms_sustain_their_rates() {
    for (_, spec, rate) in dense_rows([6, 16]) {
        assert_rate(&spec, rate);
    }
}

#[test]
fn the_rate_holds_at_any_size_and_when_reloadable() {
    assert_rate(&short(["u4", "s4"], 3, 12), 6.0);
    assert_rate(&short(["u4", "s4"], 3, 1728), 6.0);
    let mut spec = padded(["u4", "s4"], [64, 64, 3, 3], [3, 48], 96);
    assert_rate(&spec, 6.0);
    spec.reloadable = true;
    assert_rate(&spec, 6.0);
}

#[test]
fn tiny_layers_pack_six_products_too() {
    for (inputs, dsps) in [(1, 1), (1, 4), (3, 6), (3, 12)] {
        assert_rate(&padded(["u4", "s4"], [4, inputs, 3, 3], [8, 16], dsps), 6.0);
    }
}

#[test]
fn preferring_dsps_buys_denser_packings() {
    let mut spec = padded(["u4", "s4"], [8, 16, 1, 1], [4, 12], 8);
    assert_rate(&spec, 4.0);
    spec.prefer = Prefer::Dsp;
    assert_rate(&spec, 6.0);
    for (types, rate) in [(["u2", "s4"], 18.0), (["u4", "s5"], 9.0)] {
        let mut spec = direct(padded(types, [12, 8, 3, 3], [2, 60], 8));
        spec.prefer = Prefer::Dsp;
        assert_rate(&spec, rate);
    }
}

#[test]
fn a_dense_layer_puts_five_filters_into_a_dsp_unless_it_is_direct() {
    let dense = padded(["u4", "s4"], [10, 512, 1, 1], [1, 1], 32);
    assert_rate(&dense, 5.0);
    let plain = direct(dense);
    assert_eq!(sustained(&plain, &build(&plain)), 2.5 * 32.0);
}

/// Few filters and many DSPs make the input the bottleneck, and padding gives outputs that take no input.
#[test]
fn a_layer_whose_input_is_its_bottleneck_keeps_its_planned_rate() {
    const FRAMES: usize = 60;
    let scratch = Scratch::new();
    let mut misses = Vec::new();
    for seed in 0..40 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let shape = [rng.usize(1..=9), 8, rng.usize(1..=2), rng.usize(1..=3)];
        let [height, width] = [rng.usize(2..=5), rng.usize(6..=16)];
        let padding = [0; 4].map(|_| rng.usize(0..=2));
        scratch.npy("w.npy", &shape, &random(seed, shape.iter().product(), -128, 127));
        let design = scratch.write(
            "layer.toml",
            format!(
                "kind = 'conv'\na = 'u8'\nw = 's8'\nweights = 'w.npy'\ninput = [{height}, {width}]\n\
                 padding = {padding:?}\ndsps = {}\ninput_stream = {{ values_per_beat = {} }}",
                rng.usize(8..=48),
                [2, 4][rng.usize(..2)]
            ),
        );
        let input =
            scratch.npy("x.npy", &[FRAMES, 8, height, width], &random(seed, FRAMES * 8 * height * width, 0, 255));
        let printed = crate::support::dsppack().args(["simulate", &design, "--input", &input, "--json"]).output();
        let run: serde_json::Value = serde_json::from_slice(&printed.unwrap().stdout).unwrap();
        let measured = run["cycles_per_frame"].as_f64().unwrap();
        let planned = json(&["inspect", &design])["cycles_per_frame"].as_f64().unwrap();
        if measured > 1.01 * planned || run["passed"] != true {
            misses.push(format!("seed {seed}: {measured} cycles, not {planned}"));
        }
    }
    assert!(misses.is_empty(), "{misses:#?}");
}
