//! Adders and spiking layers through `dsppack`.

use crate::software::{file, frames, layer, spikes, with_weights};
use crate::support::{Scratch, json, refused};
use dsp_packing::input::{load, preset, read_npy};
use dsp_packing::{Hardware, Traffic};
use serde_json::Value;

/// Each lane's errors over every input, as plain numbers.
fn errors(widths: &[u32], guards: &[u32]) -> Vec<Vec<i64>> {
    let mut errors = vec![Vec::new(); widths.len()];
    for mut input in 0..1i64 << (2 * widths.iter().sum::<u32>()) {
        let mut carry = 0;
        for (lane, &width) in widths.iter().enumerate() {
            let size = 1 << width;
            let sum = input % size + input / size % size;
            input /= size * size;
            errors[lane].push((sum + carry) % size - sum % size);
            carry = if guards.get(lane) == Some(&0) { (sum + carry) / size } else { 0 };
        }
    }
    errors
}

#[track_caller]
fn assert_figures(figures: &Value, errors: &[i64]) {
    let mean = |figure: fn(i64) -> i64| errors.iter().map(|&e| figure(e)).sum::<i64>() as f64 / errors.len() as f64;
    let expected = [("mae", mean(i64::abs)), ("ep", 100.0 * mean(|e| (e != 0).into())), ("mean_error", mean(|e| e))];
    for (key, value) in expected {
        assert!((figures[key].as_f64().unwrap() - value).abs() < 1e-9, "{key} is not {value} in {figures}");
    }
    assert_eq!(figures["wce"], errors.iter().map(|e| e.abs()).max().unwrap());
}

#[test]
fn the_closed_form_matches_every_input_of_small_layouts() {
    let scratch = Scratch::new();
    for (widths, guards) in [(&[3, 2, 3][..], &[0, 0][..]), (&[1, 1, 2, 1, 3], &[0, 0, 2, 0]), (&[4, 3], &[1])] {
        let keys = format!("kind = 'adder'\nwidths = {widths:?}\nguards = {guards:?}\ncorrection = 'none'");
        let report = json(&["analyze", &scratch.write("adder.toml", keys)]);
        let plain = errors(widths, guards);
        let wrap = |(errors, width): (&Vec<i64>, &u32)| errors.iter().map(|e| e.rem_euclid(1 << width)).collect();
        let modular: Vec<Vec<i64>> = plain.iter().zip(widths).map(wrap).collect();
        for (figures, errors) in [(&report, modular), (&report["plain"], plain)] {
            assert_figures(figures, &errors.concat());
            for (lane, errors) in errors.iter().enumerate() {
                assert_figures(&figures["lanes"][lane], errors);
            }
        }
    }
}

#[test]
fn the_worst_input_turns_511_into_0() {
    let report = json(&["analyze", "add-5x9-none"]);
    assert_eq!((&report["wce"], &report["plain"]["wce"]), (&1.into(), &511.into()));
    let ports = ["x", "y"].iter().flat_map(|letter| (0..5).map(move |lane| format!("{letter}{lane}")));
    let input: Vec<i128> = ports.map(|port| report["worst_input"][port].as_i64().unwrap().into()).collect();
    assert_eq!(input[4] + input[9], 511);
    let hardware = Hardware::build(&preset("add-5x9-none").unwrap()).unwrap();
    assert_eq!(hardware.evaluate([input]).unwrap()[0][4], 0);
}

#[test]
fn adders_that_cannot_be_built_are_refused() {
    let scratch = Scratch::new();
    let cases: [(&str, &[&str]); 6] = [
        ("widths = [10, 10, 10, 10, 9]", &["widths", "49 bits", "48"]),
        ("widths = [4294967295, 2]", &["widths", "4294967297 bits"]),
        ("widths = [9, 0]", &["widths", "at least one bit"]),
        ("widths = []", &["at least one lane"]),
        ("widths = [9, 9, 9, 9, 9]\nguards = [1, 1, 1, 1]", &["guards", "49 bits"]),
        ("widths = [9, 9]\nguards = [1, 1]", &["guards", "2 entries", "needs 1"]),
    ];
    for (keys, words) in cases {
        refused(&["analyze", &scratch.write("bad.toml", format!("kind = 'adder'\n{keys}"))], words);
    }
}

#[test]
fn simulate_writes_the_spikes_and_refuses_what_is_no_spike() {
    let scratch = Scratch::new();
    let spec = layer("s4", [10, 19], 6, 3, 1);
    let design = file(&scratch, "snn", &spec, "");
    let output = scratch.path("y.npy");
    let mut frames = frames(&spec);
    json(&["simulate", &design, "--input", &scratch.npy("x.npy", &[3, 6, 19], &frames.concat()), "--output", &output]);
    let written = read_npy(&output).unwrap();
    assert_eq!(written.shape(), [3, 6, 10]);
    assert_eq!(written.values(), frames.iter().flat_map(|frame| spikes(&spec, frame)).collect::<Vec<_>>());

    frames[1][20] = 2;
    let input = scratch.npy("x.npy", &[3, 6, 19], &frames.concat());
    refused(&["simulate", &design, "--input", &input, "--output", &output], &["2", "[1, 1, 1]"]);
}

#[test]
fn simulate_agrees_with_crossing_carries() {
    let scratch = Scratch::new();
    let spec = layer("s4", [20, 33], 8, 8, 1);
    let design = file(&scratch, "snn", &spec, "correction = 'none'");
    let output = scratch.path("y.npy");
    let frames = frames(&spec);
    json(&["simulate", &design, "--input", &scratch.npy("x.npy", &[3, 8, 33], &frames.concat()), "--output", &output]);
    assert_ne!(read_npy(&output).unwrap().values()[..8 * 20], spikes(&spec, &frames[0]));
}

#[test]
fn layers_that_cannot_be_built_are_refused() {
    let scratch = Scratch::new();
    let out = scratch.path("out");
    // With `v >> 1` leaking away, 12 a step gives 12, 18 and 21.
    let cases: [(i64, usize, &str, &[&str]); 9] = [
        (37, 3, "", &["threshold = 37", "no potential can reach", "36"]),
        (22, 3, "leak_shift = 1", &["threshold = 22", "21"]),
        (0, 3, "", &["threshold = 0", "at least 1"]),
        (5, 0, "", &["steps = 0"]),
        (5, 3, "leak_shift = 64", &["leak_shift = 64"]),
        (5, 3, "lanes = 13", &["lanes = 13", "5 bits", "48"]),
        (5, 3, "cascade = 25", &["cascade = 25", "24"]),
        (5, 3, "cascade = 3", &["cascade = 3", "dsps = 2"]),
        (5, 3, "adders = 'fabric'\ncorrection = 'none'", &["correction", "fabric"]),
    ];
    for (threshold, steps, keys, words) in cases {
        let mut spec = with_weights("s4", 3, vec![7, 5, -8, -8, -8, 1], steps, 2);
        spec.threshold = threshold;
        refused(&["export", &file(&scratch, "bad", &spec, keys), "--out", &out], words);
    }
    let wide = with_weights("s50", 2, vec![1 << 48, 1], 3, 2);
    refused(&["export", &file(&scratch, "bad", &wide, ""), "--out", &out], &["s50", "49 bits", "48"]);
    let long = with_weights("s48", 2, vec![1 << 46, 1], 1 << 17, 2);
    refused(&["export", &file(&scratch, "bad", &long, ""), "--out", &out], &["steps", "a potential needs"]);
}

#[test]
fn the_manifest_predicts_the_cycles_of_a_frame() {
    let scratch = Scratch::new();
    let mut rng = fastrand::Rng::with_seed(1);
    for case in 0..24 {
        let shape = [rng.usize(1..60), rng.usize(1..90)];
        let steps = rng.usize(1..12);
        let spec = layer(["s4", "s8"][case % 2], shape, steps, rng.usize(1..40), 1);
        let mut fixed = |key: &str| match rng.usize(..40) {
            values @ 1..14 => format!("{key} = {{ values_per_beat = {values} }}\n"),
            _ => String::new(),
        };
        let keys = fixed("input_stream") + &fixed("output_stream");
        let design = file(&scratch, "snn", &spec, &keys);
        let planned = json(&["export", &design, "--out", &scratch.path("out")])["cycles_per_frame"].as_f64().unwrap();
        let hardware = Hardware::build(&load(&design).unwrap()).unwrap();
        let ends = hardware.stream(&vec![vec![0; steps * shape[1]]; 25], &Traffic::default()).unwrap().frame_cycles;
        let measured = (ends[24] - ends[12]) as f64 / 12.0;
        assert_eq!(measured, planned, "{shape:?}, {steps} steps, {} DSPs, {keys}", spec.dsps);
    }
}
