//! The commands where memory is short, or where their output cannot be written.
#![cfg(target_os = "linux")]

#[path = "../input/model.rs"]
mod model;

use crate::layer::{self, assert_holds_sums};
use crate::support::{Scratch, json};
use dsp_packing::input::read_npy;
use model::{INT8, Model, UINT8, ints};
use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

const PROGRAM: &str = env!("CARGO_BIN_EXE_dsppack");

fn full_device() -> Stdio {
    File::options().write(true).open("/dev/full").unwrap().into()
}

/// A pipe whose reader has gone.
fn broken_pipe() -> Stdio {
    std::io::pipe().unwrap().1.into()
}

#[test]
fn an_answer_that_cannot_be_written_is_a_failure() {
    for arguments in [&["plan", "u4", "s4", "--json"][..], &["presets"], &["--help"]] {
        let output = Command::new(PROGRAM).args(arguments).stdout(full_device()).output().unwrap();
        assert_eq!(output.status.code(), Some(2), "{arguments:?}");
        assert!(String::from_utf8_lossy(&output.stderr).contains("standard output"));
        assert!(Command::new(PROGRAM).args(arguments).stdout(broken_pipe()).status().unwrap().success());
    }
}

#[test]
fn a_closed_standard_error_changes_nothing() {
    let scratch = Scratch::new();
    let y = scratch.path("y.npy");
    let picture = crate::support::checkout("docs/img/demo-input.png");
    for stderr in [full_device, broken_pipe] {
        let status =
            |arguments: &[&str]| Command::new(PROGRAM).args(arguments).stderr(stderr()).output().unwrap().status;
        assert_eq!(status(&["export", "no-such-preset"]).code(), Some(2));
        assert_eq!(status(&["export", "--no-such-flag"]).code(), Some(2));
        // A picture comes with a note on standard error.
        let input = picture.to_str().unwrap();
        assert!(
            status(&["simulate", "demo", "--input", input, "--fit", "--engine", "model", "--output", &y]).success()
        );
        std::fs::remove_file(&y).unwrap();
    }
}

#[test]
fn a_tensor_comes_through_a_pipe() {
    let scratch = Scratch::new();
    let (design, weights) = layer::design(&scratch, "small", 1, "");
    let (x, frames) = layer::input(&scratch);
    let y = scratch.path("y.npy");
    let mut simulate = crate::support::dsppack();
    simulate.args(["simulate", &design, "--input", "/dev/stdin", "--output", &y]);
    simulate.write_stdin(std::fs::read(x).unwrap()).assert().success();
    assert_holds_sums(&y, &weights, &frames);
}

/// Writes a tensor of bytes that are 0 after the first few. The file takes no room on most disks.
fn sparse_bytes(scratch: &Scratch, shape: &[u64], first: &[u8]) -> String {
    let sizes: String = shape.iter().map(|size| format!("{size}, ")).collect();
    let header = format!("{{'descr': '|u1', 'fortran_order': False, 'shape': ({sizes})}}");
    let start = [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes()].concat();
    let mut file = File::create(scratch.path("x.npy")).unwrap();
    file.write_all(&[&start, first].concat()).unwrap();
    file.set_len(start.len() as u64 + shape.iter().product::<u64>()).unwrap();
    scratch.path("x.npy")
}

/// Runs `dsppack` on one core, with this many MiB of address space.
fn capped(mebibytes: u64, arguments: &[&str]) -> Output {
    let script = format!("ulimit -v {} && exec \"$@\"", mebibytes * 1024);
    let mut shell = Command::new("sh");
    // glibc would reserve 64 MiB for a thread's own heap in some runs, and not in others.
    shell.env("MALLOC_ARENA_MAX", "1");
    shell.args(["-c", &script, "sh", PROGRAM]).args(arguments).env("RAYON_NUM_THREADS", "1").output().unwrap()
}

#[test]
fn a_byte_of_input_is_not_held_in_eight() {
    // In 64-bit values either input would fill the cap alone.
    const CAP_MIB: u64 = 256;
    let scratch = Scratch::new();
    scratch.npy("w.npy", &[1, 1, 1, 1], &[3]);
    let y = scratch.path("y.npy");
    for [frames, height] in [[1, 8192], [64, 128]] {
        let keys = format!("input = [{height}, 4096]\nstride = [64, 64]\ndsps = 1");
        let design = scratch.write("l.toml", format!("kind = 'conv'\na = 'u8'\nw = 's4'\nweights = 'w.npy'\n{keys}"));
        let x = sparse_bytes(&scratch, &[frames, 1, height, 4096], &[200]);
        let output = capped(CAP_MIB, &["simulate", &design, "--input", &x, "--output", &y, "--engine", "model"]);
        assert!(output.status.success(), "{output:?}");
        let sums = read_npy(&y).unwrap();
        assert_eq!(sums.shape(), [frames as usize, 1, height as usize / 64, 64]);
        assert!(sums.values()[0] == 600 && sums.values()[1..].iter().all(|&sum| sum == 0));
    }
}

/// In 64-bit values a frame of this many would fill the cap alone.
const LARGE_VALUES: u64 = 1 << 24;
const SMALL_CAP_MIB: u64 = 128;

/// Simulates a design in plain integers under the small cap, and gives its output.
fn capped_model(scratch: &Scratch, design: &[&str], shape: &[u64], first: &[u8]) -> Vec<i64> {
    let x = sparse_bytes(scratch, shape, first);
    let y = scratch.path("y.npy");
    let files = ["--input", &x, "--output", &y, "--engine", "model"];
    let output = capped(SMALL_CAP_MIB, &[&["simulate"], design, &files].concat());
    assert!(output.status.success(), "{output:?}");
    read_npy(&y).unwrap().values().to_vec()
}

/// Multiplies square frames by 3 into `channels` channels of bytes, and sums those at every 64th row and column.
fn wide_in_the_middle(scratch: &Scratch, side: u64, channels: i64) -> String {
    let mut model = Model::new(UINT8, &[1, 1, side as i64, side as i64]);
    let one = model.scalar(1.0);
    let zero = model.integers(UINT8, &[], &[0]);
    let threes = model.integers(UINT8, &[channels, 1, 1, 1], &vec![3; channels as usize]);
    let wide = model.node("QLinearConv", &["x", &one, &zero, &threes, &one, &zero, &one, &zero], &[]);
    let ones = model.integers(INT8, &[1, channels, 1, 1], &vec![1; channels as usize]);
    model.node("ConvInteger", &[&wide, &ones], &[ints("strides", &[64, 64])]);
    scratch.write("wide.onnx", model.bytes())
}

#[test]
fn a_network_holds_neither_its_sums_nor_its_codes_in_eight_bytes() {
    const SIDE: u64 = 512;
    let scratch = Scratch::new();
    let channels = (LARGE_VALUES / SIDE / SIDE) as i64;
    let sums = capped_model(&scratch, &[&wide_in_the_middle(&scratch, SIDE, channels)], &[1, 1, SIDE, SIDE], &[20]);
    assert_eq!(sums, [vec![3 * 20 * channels], vec![0; 63]].concat());
}

#[test]
fn a_network_whose_codes_do_not_fit_in_memory_is_refused_before_the_work() {
    let scratch = Scratch::new();
    let model = wide_in_the_middle(&scratch, 1024, 256);
    let x = sparse_bytes(&scratch, &[1, 1, 1024, 1024], &[]);
    for engine in ["model", "rust"] {
        let output = capped(256, &["simulate", &model, "--input", &x, "--engine", engine]);
        assert_eq!(output.status.code(), Some(2), "{output:?}");
        assert!(String::from_utf8_lossy(&output.stderr).contains("no memory for the 257 MiB"), "{output:?}");
    }
}

#[test]
fn a_spike_is_not_held_in_eight_bytes() {
    const INPUTS: usize = 1 << 10;
    let scratch = Scratch::new();
    let steps = LARGE_VALUES / INPUTS as u64;
    scratch.npy("w.npy", &[1, INPUTS], &[2; INPUTS]);
    let keys = format!("kind = 'snn'\nw = 's4'\nweights = 'w.npy'\nsteps = {steps}\nthreshold = 3\ndsps = 1");
    let spikes = capped_model(&scratch, &[&scratch.write("l.toml", keys)], &[1, steps, INPUTS as u64], &[1; 3]);
    assert_eq!(spikes, [vec![1; 2], vec![0; steps as usize - 2]].concat());
}

#[test]
fn an_approximate_layer_does_not_hold_a_byte_in_eight() {
    let scratch = Scratch::new();
    let height = LARGE_VALUES / 4096;
    scratch.npy("w.npy", &[2, 1, 1, 1], &[3, 5]);
    let keys = format!("input = [{height}, 4096]\nstride = [64, 64]\ndsps = 1\npacking = 'int4'");
    let design = scratch.write("l.toml", format!("kind = 'conv'\na = 'u4'\nw = 's4'\nweights = 'w.npy'\n{keys}"));
    let sums = capped_model(&scratch, &[&design], &[1, 1, height, 4096], &[7]);
    // Products that are not negative have no error.
    let channel = |sum: i64| [vec![sum], vec![0; height as usize - 1]].concat();
    assert_eq!(sums, [channel(21), channel(35)].concat());
}

#[test]
fn a_tensor_that_does_not_fit_in_memory_is_refused() {
    let scratch = Scratch::new();
    let x = sparse_bytes(&scratch, &[1, 1, 1 << 14, 1 << 14], &[]);
    let output = capped(2048, &["analyze", "int4", "--activations", &x]);
    assert_eq!(output.status.code(), Some(2), "{output:?}");
    assert!(String::from_utf8_lossy(&output.stderr).contains("no memory"), "{output:?}");
}

#[test]
fn report_goes_on_when_yosys_fails() {
    use std::os::unix::fs::PermissionsExt;
    let scratch = Scratch::new();
    let out = scratch.path("out");
    json(&["export", "int4", "--out", &out]);
    scratch.write("out/a.rpt", "| CLB LUTs | 30 |\n| CLB Registers | 40 |\n| Block RAM Tile | 0 |\n| DSPs | 1 |\n");
    let yosys = scratch.write("yosys", "#!/bin/sh\necho 'ERROR: out of order' >&2\nexit 1\n");
    std::fs::set_permissions(&yosys, std::fs::Permissions::from_mode(0o755)).unwrap();
    let mut report = crate::support::dsppack();
    let run =
        report.args(["report", &out, "--json"]).env("PATH", Path::new(&yosys).parent().unwrap()).assert().success();
    let answer: serde_json::Value = serde_json::from_slice(&run.get_output().stdout).unwrap();
    assert_eq!([&answer["vivado"]["luts"], &answer["estimate"]["dsps"]], [30.0, 1.0]);
    assert!(answer["method"].as_str().unwrap().contains("out of order"), "{answer}");
}
