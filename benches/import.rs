//! Time and memory from an ONNX file, at ten times the weights and at ten times the pixels.

#[path = "../tests/input/model.rs"]
mod model;
mod support;

use dsp_packing::input::{OnnxOptions, read_onnx};
use std::process::{Command, ExitCode};
use std::time::Instant;
use support::Scratch;

/// Does one job, and gives its seconds and the process's peak memory on the last line of standard output.
fn job(arguments: &[String]) {
    let start = Instant::now();
    if arguments[0] == "import" {
        read_onnx(&arguments[1], &OnnxOptions::default()).unwrap();
    } else {
        let arguments = ["dsppack"].into_iter().chain(arguments.iter().map(String::as_str));
        assert_eq!(dsp_packing::cli::main(arguments.map(Into::into)), ExitCode::SUCCESS);
    }
    let seconds = start.elapsed().as_secs_f64();
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse().ok());
    println!("{seconds:.3} s{}", peak.map_or(String::new(), |kb: u64| format!(", {} MB", kb.div_ceil(1024))));
}

fn measure(arguments: &[&str]) -> String {
    let output = Command::new(std::env::current_exe().unwrap()).arg("--job").args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().lines().last().unwrap().into()
}

fn row(name: &str, inputs: i64, outputs: i64, [height, width]: [i64; 2]) -> Vec<String> {
    let scratch = Scratch::new();
    let model = scratch.write("model.onnx", model::trained(inputs, outputs, [height, width]).bytes());
    let shape = [1, inputs, height, width].map(|size| size as usize);
    let input = scratch.npy("x.npy", &shape, &support::random(1, shape.iter().product(), 0, 15));
    vec![
        format!("{name}: {inputs}→{outputs}, {height}×{width}"),
        (inputs * outputs * 9).to_string(),
        measure(&["import", &model]),
        measure(&["export", &model, "--out", &scratch.path("out")]),
        measure(&["simulate", &model, "--input", &input, "--output", &scratch.path("y.npy")]),
    ]
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if arguments.first().is_some_and(|first| first == "--job") {
        return job(&arguments[1..]);
    }
    let header = ["Layer", "Weights", "Import alone", "`export`", "`simulate`, one frame"];
    support::table("onnx.md", "import-scaling", &header, || {
        vec![
            row("Base", 64, 48, [16, 24]),
            row("Ten times the weights", 128, 240, [16, 24]),
            row("Ten times the pixels", 64, 48, [32, 120]),
        ]
    });
}
