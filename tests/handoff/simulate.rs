//! `simulate` and `weights`.

use crate::layer::{self, assert_holds_sums};
use crate::support::{Scratch, json, reference, refused};
use dsp_packing::input::read_npy;
use std::path::Path;

#[test]
fn a_tensor_goes_through_the_hardware_with_a_waveform() {
    let scratch = Scratch::new();
    let ((design, weights), (x, frames)) = (layer::design(&scratch, "small", 1, ""), layer::input(&scratch));
    let (y, vcd) = (scratch.path("y.npy"), scratch.path("y.vcd"));
    let free = json(&["simulate", &design, "--input", &x, "--output", &y, "--vcd", &vcd, "--vcd-cycles", "50"]);
    assert_holds_sums(&y, &weights, &frames);
    assert_eq!((&free["macs"], &free["dsps"]), (&(2 * 24 * 9 * 3 * 2).into(), &3.into()));
    assert_eq!(free["macs_per_dsp"], 2592.0 / 2.0 / (free["cycles"].as_f64().unwrap() / 2.0) / 3.0);

    let mut parser = vcd::Parser::new(std::io::BufReader::new(std::fs::File::open(vcd).unwrap()));
    let clock = parser.parse_header().unwrap().find_var(&["uut", "aclk"]).unwrap().code;
    let rises =
        parser.filter(|command| *command.as_ref().unwrap() == vcd::Command::ChangeScalar(clock, vcd::Value::V1));
    assert_eq!(rises.count(), 50);

    let held = json(&["simulate", &design, "--input", &x, "--output", &y, "--idle", "0.9", "--stall", "0.9"]);
    assert_holds_sums(&y, &weights, &frames);
    assert!(held["cycles"].as_u64() > free["cycles"].as_u64());
}

#[test]
fn wrong_input_is_refused_and_nothing_is_written() {
    let scratch = Scratch::new();
    let (design, (x, mut frames), y) =
        (layer::design(&scratch, "small", 1, "").0, layer::input(&scratch), scratch.path("y.npy"));
    frames[72 + 24 + 6 + 2] = 16;
    let cases = [
        (scratch.npy("range.npy", &[2, 3, 4, 6], &frames), "16 at index [1, 1, 1, 2]"),
        (scratch.npy("shape.npy", &[2, 4, 6, 3], &frames), "[N, 3, 4, 6]"),
        (scratch.npy("empty.npy", &[0, 3, 4, 6], &[]), "at least 1"),
        (scratch.write("text.png", "no picture"), "not a PNG"),
        (scratch.path("absent.npy"), "absent.npy"),
    ];
    for (input, words) in &cases {
        refused(&["simulate", &design, "--input", input, "--output", &y], &[input, words]);
    }
    refused(&["simulate", "int4", "--input", &x, "--output", &y], &["multiplier", "verify"]);
    refused(&["simulate", &design, "--input", &x, "--output", &y, "--stall", "1"], &["stall = 1"]);
    refused(&["simulate", &design, "--input", &x, "--output", &scratch.path("no/y.npy")], &["no folder"]);
    refused(&["simulate", &design, "--input", &x, "--output", &scratch.path("y.png")], &["one frame"]);
    assert!(!Path::new(&y).exists());
}

fn png(scratch: &Scratch, width: u32, colour: image::ColorType, bytes: &[u8]) -> String {
    scratch.write("x.PNG", crate::files::picture(image::ImageFormat::Png, colour, width, bytes))
}

#[test]
fn pictures_of_every_kind_become_codes() {
    use image::ColorType::*;
    let scratch = Scratch::new();
    let ((design, weights), y) = (layer::design(&scratch, "small", 1, ""), scratch.path("y.npy"));
    let codes = &layer::input(&scratch).1[..72];
    let (grey, level) = (codes[..24].repeat(3), |at: usize| 17 * codes[at] as u8);
    let pixels = |pixel: &dyn Fn(usize) -> Vec<u8>| (0..24).flat_map(pixel).collect::<Vec<u8>>();
    let cases = [
        (Rgb8, pixels(&|at| vec![level(at), level(24 + at), level(48 + at)]), codes),
        (Rgba8, pixels(&|at| vec![level(at), level(24 + at), level(48 + at), 255]), codes),
        (L16, pixels(&|at| vec![level(at); 2]), &grey),
        (La8, pixels(&|at| vec![0, 255 - level(at)]), &grey),
    ];
    for (colour, bytes, expected) in cases {
        json(&["simulate", &design, "--input", &png(&scratch, 6, colour, &bytes), "--output", &y]);
        assert_holds_sums(&y, &weights, expected);
    }
    let doubled: Vec<u8> = (0..8 * 12).map(|at| level(at / 24 * 6 + at % 12 / 2)).collect();
    let large = png(&scratch, 12, L8, &doubled);
    refused(&["simulate", &design, "--input", &large, "--output", &y], &["8x12", "4x6", "--fit"]);
    json(&["simulate", &design, "--input", &large, "--fit", "--output", &y]);
    assert_holds_sums(&y, &weights, &grey);

    json(&["simulate", &design, "--input", &large, "--fit", "--output", &scratch.path("y.png")]);
    let sheet = image::open(scratch.path("y.png")).unwrap().into_luma8().into_raw();
    let second = &layer::sums(&weights, &grey)[24..];
    let [darkest, brightest] =
        [second.iter().min(), second.iter().max()].map(|end| second.iter().position(|sum| Some(sum) == end).unwrap());
    assert_eq!([darkest, brightest].map(|at| sheet[at / 6 * 14 + 8 + at % 6]), [0, 255]);
}

fn new_weights_are_loaded_in(engine: &str) {
    let scratch = Scratch::new();
    let (built, (retrained, weights)) =
        (layer::design(&scratch, "built", 1, "reloadable = true").0, layer::design(&scratch, "new", 2, ""));
    let ((x, frames), y) = (layer::input(&scratch), scratch.path("y.npy"));
    json(&[
        "simulate", &built, "--load", &retrained, "--input", &x, "--output", &y, "--engine", engine, "--idle", "0.3",
    ]);
    assert_holds_sums(&y, &weights, &frames);
}

#[test]
fn new_weights_are_loaded_in_rust() {
    new_weights_are_loaded_in("rust");
}

#[test]
#[ignore = "needs Icarus"]
fn new_weights_are_loaded_in_verilog() {
    new_weights_are_loaded_in("icarus");
}

#[test]
fn words_are_written_only_for_a_layer_that_can_take_them() {
    let scratch = Scratch::new();
    let [out, fixed, words, own] = ["out", "fixed", "words.hex", "own"].map(|name| scratch.path(name));
    let retrained = layer::design(&scratch, "new", 2, "").0;
    json(&["export", &layer::design(&scratch, "built", 1, "reloadable = true").0, "--out", &out]);
    json(&["export", &retrained, "--out", &fixed]);
    refused(&["weights", &retrained, "--for", &fixed, "--output", &words], &["reloadable = true"]);
    refused(&["weights", &retrained, "--reloadable", "--output", &words], &["not an export folder", "--for"]);
    refused(&["weights", "demo", "--for", &out, "--output", &words], &["does not suit"]);
    assert!(!Path::new(&words).exists());

    json(&["weights", &retrained, "--for", &out, "--output", &words]);
    json(&["export", &retrained, "--reloadable", "--out", &own]);
    let read = |path: &str| std::fs::read_to_string(path).unwrap();
    assert_eq!(read(&words), read(&format!("{own}/tb/weights.hex")));
    assert_ne!(read(&words), read(&format!("{out}/tb/weights.hex")));
}

fn conv17_gives_the_reference_sums_in(engine: &str) {
    let scratch = Scratch::new();
    let [design, x, sums] =
        ["conv17.toml", "conv17_input.npy", "conv17_sums.npy"].map(|name| reference(&format!("models/espcn/{name}")));
    let run = json(&["simulate", &design, "--input", &x, "--output", &scratch.path("y.npy"), "--engine", engine]);
    assert!(read_npy(scratch.path("y.npy")).unwrap() == read_npy(sums).unwrap());
    assert!(run["macs_per_dsp"].as_f64().unwrap() >= 5.7, "{run}");
}

#[test]
#[ignore = "needs the reference data"]
fn conv17_gives_the_reference_sums_in_rust() {
    conv17_gives_the_reference_sums_in("rust");
}

#[test]
#[ignore = "needs the reference data and Verilator"]
fn conv17_gives_the_reference_sums_in_verilator() {
    conv17_gives_the_reference_sums_in("verilator");
}
