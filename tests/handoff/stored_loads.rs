//! Reloadable exports of earlier releases.
//!
//! Beside each, `retrained/` holds another design or model, and in `words.bin` what that release's `weights` wrote.

use crate::stored::{restored, stored, stored_in_format_2};
use crate::support::{Scratch, json, random, refused, strings};
use assert_cmd::Command;
use dsp_packing::input::read_npy;
use dsp_packing::model::StreamFormat;
use serde_json::Value;
use std::fs;

/// The names of those that have `retrained/`.
fn reloadable_exports() -> Vec<String> {
    let names = fs::read_dir(stored("")).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> =
        names.filter(|name| fs::exists(stored(&format!("{name}/retrained"))).unwrap()).collect();
    names.sort();
    assert_eq!(names.len(), 24);
    names
}

/// The retrained design of an export, with the flags that it is read with.
fn retrained(name: &str) -> Vec<String> {
    let files = ["design.toml", "model.onnx", "model.tflite"].map(|file| stored(&format!("{name}/retrained/{file}")));
    let file = files.into_iter().find(|file| fs::exists(file).unwrap()).unwrap();
    match name {
        "model-layer" => vec![file, "--layer".into(), "second".into()],
        "model-tflite-layer" => vec![file, "--layer".into(), "first".into()],
        _ => vec![file],
    }
}

#[test]
fn they_get_the_words_that_their_release_wrote() {
    let scratch = Scratch::new();
    let words = scratch.path("words.bin");
    for name in reloadable_exports() {
        let design = retrained(&name);
        let design: Vec<&str> = design.iter().map(String::as_str).collect();
        json(&[&["weights", "--for", &stored(&name), "--output", &words], &design[..]].concat());
        let expected = fs::read(stored(&format!("{name}/retrained/words.bin"))).unwrap();
        assert!(fs::read(&words).unwrap() == expected, "{name}");
    }
}

/// Each was exported from the design of its namesake in format 1, or from that one's retrained model. Its `words.bin` is
/// for the namesake's `retrained/`.
#[test]
fn those_of_format_2_get_the_words_that_their_release_wrote() {
    let scratch = Scratch::new();
    let words = scratch.path("words.bin");
    let names = fs::read_dir(stored_in_format_2("")).unwrap().map(|entry| entry.unwrap().file_name().into_string());
    let names: Vec<String> = names.map(Result::unwrap).filter(|name| name != "network").collect();
    assert_eq!(names.len(), 24);
    for name in names {
        let design = retrained(&name);
        let design: Vec<&str> = design.iter().map(String::as_str).collect();
        json(&[&["weights", "--for", &stored_in_format_2(&name), "--output", &words], &design[..]].concat());
        let expected = fs::read(stored_in_format_2(&format!("{name}/words.bin"))).unwrap();
        assert!(fs::read(&words).unwrap() == expected, "{name}");
    }
}

/// The own engine runs a fresh plan, and `--engine model` the arithmetic that the stored Verilog is held to.
#[test]
fn planned_afresh_they_keep_their_streams_and_take_retrained_models() {
    let scratch = Scratch::new();
    for name in ["conv-inner-4", "snn-planned", "network-4", "model-of-one-layer", "model-qonnx", "model-tflite"] {
        let old: Value = serde_json::from_slice(&fs::read(stored(&format!("{name}/manifest.json"))).unwrap()).unwrap();
        let new = json(&["export", &stored(name), "--out", &scratch.path(name)]);
        assert_eq!((&new["format"], &new["ports"]), (&2.into(), &old["ports"]), "{name}");
        for side in ["input", "output"] {
            let format = |manifest: &Value| serde_json::from_value::<StreamFormat>(manifest[side].clone()).unwrap();
            assert_eq!(format(&new), format(&old), "{name}");
        }
    }
    for (name, shape) in
        [("model-of-one-layer", [1, 4, 6, 6]), ("model-qonnx", [1, 4, 6, 6]), ("model-tflite", [1, 4, 4, 4])]
    {
        let x = scratch.npy("x.npy", &shape, &random(3, shape.iter().product(), 0, 2));
        let output = |flags: &[&str]| {
            json(&[&["simulate", &stored(name), "--input", &x, "--output", &scratch.path("y.npy")], flags].concat());
            fs::read(scratch.path("y.npy")).unwrap()
        };
        let model = &retrained(name)[0];
        let loaded = output(&["--load", model]);
        assert!(loaded == output(&["--load", model, "--engine", "model"]) && loaded != output(&[]), "{name}");
    }
}

#[test]
fn inspect_shows_the_stages_that_were_exported() {
    let old: Value = serde_json::from_slice(&fs::read(stored("network-8/manifest.json")).unwrap()).unwrap();
    let shown = json(&["inspect", &stored("network-8")]);
    for key in ["top", "dsps", "cycles_per_frame", "latency_cycles", "estimate"] {
        assert_eq!(shown[key], old[key], "{key}");
    }
    for (stage, old) in old["stages"].as_array().unwrap().iter().enumerate() {
        assert!(old.as_object().unwrap().iter().all(|(key, value)| shown["stages"][stage][key] == *value), "{old}");
    }
}

#[test]
fn what_their_hardware_cannot_hold_is_refused() {
    let scratch = Scratch::new();
    let words = scratch.path("words.bin");
    let cases = [
        ("conv-12", "design.toml", ["padding = 1", "padding = 0"], "padding is [0,0,0,0]"),
        ("conv-inner-4", "design.toml", ["output_offset = -1", ""], "output_offset is 0"),
        ("snn-planned", "design.toml", ["steps = 5", "steps = 6"], "steps is 6"),
        ("network-4", "graph.toml", ["codes = [0, 15]", "codes = [0, 16]"], "its input is u5"),
        ("network-4", "graph.toml", ["scaled = [1, 5", "scaled = [1, 5000"], "too far apart"),
        ("network-reloadable", "graph.toml", ["[15, 18, 0]", "[15, 18, 1]"], "the hardware only those in [0, 15]"),
    ];
    for (name, file, [before, after], why) in cases {
        let place = Scratch::new();
        let copy = restored(&place, name);
        let path = format!("{copy}/retrained/{file}");
        let text = fs::read_to_string(stored(&format!("{name}/retrained/{file}"))).unwrap();
        assert!(text.contains(before), "{name}");
        fs::write(path, text.replace(before, after)).unwrap();
        let design = format!("{copy}/retrained/design.toml");
        refused(&["weights", &design, "--for", &copy, "--output", &words], &["does not suit", why]);
    }
    let fixed = stored("network");
    refused(&["weights", &format!("{fixed}/design/design.toml"), "--for", &fixed, "--output", &words], &["reloadable"]);
    assert!(!fs::exists(words).unwrap());
}

/// Each is run without a load, and then with that of its own numbers.
#[test]
#[ignore = "needs Icarus"]
fn their_own_verilog_verifies() {
    let scratch = Scratch::new();
    for name in reloadable_exports() {
        let is_quick = name != "network-reloadable";
        if is_quick && fs::exists(stored(&format!("{name}/rtl"))).unwrap() {
            assert_eq!(json(&["verify", &restored(&scratch, &name), "--engine", "icarus"])["passed"], true, "{name}");
        }
    }
}

fn retrained_tensor(name: &str, key: &str) -> Vec<i64> {
    read_npy(stored(&format!("{name}/retrained/{key}.npy"))).unwrap().values().to_vec()
}

/// A frame as the testbench reads it: a line of tlast and tdata for each beat.
fn hex(stream: &Value, frame: &[i64]) -> String {
    let format: StreamFormat = serde_json::from_value(stream.clone()).unwrap();
    let line = |(index, beat): (usize, &[u8])| {
        let tdata: String = beat.iter().rev().map(|byte| format!("{byte:02x}")).collect();
        format!("{} {tdata}\n", u8::from(index + 1 == format.beats()))
    };
    format.pack(frame).chunks(format.beat_bytes()).enumerate().map(line).collect()
}

/// Checks that the stored Verilog turns `input` into `output` after today's words for `retrained/`, and not before.
fn assert_load_gives(name: &str, input: &[i64], output: &[i64]) {
    let scratch = Scratch::new();
    let export = restored(&scratch, name);
    let manifest: Value = serde_json::from_slice(&fs::read(format!("{export}/manifest.json")).unwrap()).unwrap();
    let retrained = format!("{export}/retrained/design.toml");
    json(&["weights", &retrained, "--for", &export, "--output", &format!("{export}/tb/weights.hex")]);
    fs::write(format!("{export}/tb/input.hex"), hex(&manifest["input"], input)).unwrap();
    fs::write(format!("{export}/tb/output.hex"), hex(&manifest["output"], output)).unwrap();

    let sources = [strings(&manifest["rtl"]), strings(&manifest["sim"])].concat();
    let testbench = manifest["testbench"].as_str().unwrap();
    Command::new("iverilog").current_dir(&export).arg(testbench).args(sources).assert().success();
    for (load, verdict) in [("+load=1", "PASS: "), ("+load=0", "FAIL: an output beat is wrong")] {
        let printed = Command::new("vvp").current_dir(&export).args(["a.out", load]).output().unwrap().stdout;
        let printed = String::from_utf8(printed).unwrap();
        assert!(printed.starts_with(verdict), "{name} {load}: {printed}");
    }
}

#[test]
#[ignore = "needs Icarus"]
fn new_words_give_new_sums_in_the_stored_conv_layer() {
    const HEIGHT: usize = 5;
    const WIDTH: usize = 8;
    const INPUTS: usize = 4;
    let weights = retrained_tensor("conv-12", "weights");
    let biases = retrained_tensor("conv-12", "bias");
    let frame = random(1, HEIGHT * WIDTH * INPUTS, 0, 15);
    let padded = |row: usize, column: usize, input: usize| {
        let is_inside = (1..=HEIGHT).contains(&row) && (1..=WIDTH).contains(&column);
        if is_inside { frame[((row - 1) * WIDTH + column - 1) * INPUTS + input] } else { 0 }
    };
    let mut sums = Vec::new();
    for pixel in 0..HEIGHT * WIDTH {
        for (filter, bias) in weights.chunks(INPUTS * 9).zip(&biases) {
            let product =
                |tap: usize| filter[tap] * padded(pixel / WIDTH + tap / 3 % 3, pixel % WIDTH + tap % 3, tap / 9);
            sums.push(bias + (0..filter.len()).map(product).sum::<i64>());
        }
    }
    assert_load_gives("conv-12", &frame, &sums);
}

#[test]
#[ignore = "needs Icarus"]
fn new_words_give_new_spikes_in_the_stored_spiking_layer() {
    const STEPS: usize = 6;
    const INPUTS: usize = 48;
    const THRESHOLD: i64 = 13;
    const LEAK_SHIFT: u32 = 3;
    let weights = retrained_tensor("snn-12", "weights");
    let frame = random(2, STEPS * INPUTS, 0, 1);
    let mut potentials = vec![0; weights.len() / INPUTS];
    let mut spikes = Vec::new();
    for step in frame.chunks(INPUTS) {
        for (potential, row) in potentials.iter_mut().zip(weights.chunks(INPUTS)) {
            let sum: i64 = row.iter().zip(step).map(|(weight, spike)| weight * spike).sum();
            *potential += sum - (*potential >> LEAK_SHIFT);
            let spike = i64::from(*potential >= THRESHOLD);
            *potential -= spike * THRESHOLD;
            spikes.push(spike);
        }
    }
    assert!(spikes.contains(&1));
    assert_load_gives("snn-12", &frame, &spikes);
}
