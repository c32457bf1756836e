//! `--host-tail`, and the refusal that leads to it.

use crate::support::{Scratch, checkout, python, reference};
use assert_cmd::Command;

fn check(case: &str) {
    let mut python = Command::new(python());
    python.arg("-B").arg(checkout("tests/input/tails.py")).args([env!("CARGO_BIN_EXE_dsppack"), case]);
    python.current_dir(Scratch::new().dir()).assert().success();
}

#[test]
#[ignore = "needs Python with onnxruntime"]
fn the_hardware_and_the_tail_are_the_whole_onnx_model() {
    check("onnx");
}

#[test]
#[ignore = "needs Python with LiteRT"]
fn the_hardware_and_the_tail_are_the_whole_tflite_model() {
    check("tflite");
}

#[test]
#[ignore = "needs Python with onnxruntime, and the reference data"]
fn a_yolo_is_cut_ahead_of_its_box_decoding() {
    check(&reference("traits/qdq-yolo-with-decoder"));
}
