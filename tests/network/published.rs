//! The trained networks of the reference data, each with its budget and what it must reach.
#![allow(dead_code)] // The tests and the benchmark each use a part.

use crate::support::{Scratch, json, reference};
use serde_json::Value;

pub struct Trained {
    pub name: &'static str,
    pub file: &'static str,
    pub dsps: usize,
    /// The most cycles from frame to frame.
    pub cycles: u64,
    pub flags: &'static [&'static str],
    /// How many outputs its runtime's float rounding may change, each by one step of its quantiser.
    pub rounded_otherwise: usize,
}

const fn trained(name: &'static str, file: &'static str, dsps: usize, cycles: u64) -> Trained {
    Trained { name, file, dsps, cycles, flags: &[], rounded_otherwise: 0 }
}

pub const NETWORKS: [Trained; 10] = [
    trained("resnet8-w8a8", "model.onnx", 767, 4_350),
    trained("resnet8-w4a4", "model.onnx", 794, 2_240),
    trained("ultranet", "model.onnx", 360, 76_800),
    trained("resnet8-int8", "model.tflite", 400, 8_192),
    trained("dscnn-int8", "model.tflite", 128, 8_500),
    trained("mobilenet-int8", "model.tflite", 256, 7_100),
    trained("digits-brevitas", "model.onnx", 400, 650),
    trained("digits-onnxruntime", "model.onnx", 400, 1_568),
    trained("kws-mlp-w3a3", "model.onnx", 64, 946),
    Trained {
        flags: &["--input-type", "u8", "--input-scale", "1/255"],
        rounded_otherwise: 10,
        ..trained("espcn", "espcn.onnx", 600, 73_728)
    },
];

const fn on_zcu104_pynq(name: &'static str, file: &'static str, cycles: u64) -> Trained {
    Trained { flags: &["--board", "zcu104-pynq"], ..trained(name, file, 1728, cycles) }
}

/// Networks of the usual kinds on large budgets, where each must still fit the ZCU104.
pub const ORDINARY: [Trained; 10] = [
    trained("autoencoder-int8", "model.tflite", 512, 192),
    trained("dscnn-int8", "model.tflite", 128, 8_500),
    trained("mobilenet-int8", "model.tflite", 512, 3_456),
    trained("mobilenet-v1-uint8", "model.tflite", 512, 9_950),
    trained("mobilenet-v2-small-int8", "model.tflite", 512, 26_400),
    trained("kws-mlp-w3a3", "model.onnx", 512, 132),
    Trained { flags: &["--reloadable"], ..trained("resnet8-w4a4", "model.onnx", 400, 4_608) },
    trained("ultranet", "model.onnx", 1728, 13_400),
    on_zcu104_pynq("mobilenet-v2-int8", "model.tflite", 81_500),
    on_zcu104_pynq("yolov8n-int8", "model.onnx", 246_000),
];

const fn on_pynq_z2(name: &'static str, file: &'static str, cycles: u64) -> Trained {
    Trained { flags: &["--board", "pynq-z2"], ..trained(name, file, 220, cycles) }
}

/// Three of them on the smallest board.
pub const ON_PYNQ_Z2: [Trained; 3] = [
    on_pynq_z2("resnet8-int8", "model.tflite", 16_900),
    on_pynq_z2("resnet8-w4a4", "model.onnx", 8_700),
    on_pynq_z2("ultranet", "model.onnx", 144_000),
];

/// Whether an estimate or a count is within 90% of the XC7Z020's LUTs and block RAM.
pub fn fits_pynq_z2(area: &Value) -> bool {
    area["luts"].as_f64().unwrap() <= 0.9 * 53_200.0 && area["brams"].as_f64().unwrap() <= 0.9 * 140.0
}

/// The shape and the values of a `.npy` file.
pub fn read(path: &str) -> (Vec<u64>, Vec<f64>) {
    let bytes = std::fs::read(path).unwrap();
    let file = npyz::NpyFile::new(&bytes[..]).unwrap();
    let shape = file.shape().to_vec();
    let values = match file.dtype().descr().trim_matches('\'') {
        "<f4" => file.into_vec::<f32>().unwrap().into_iter().map(f64::from).collect(),
        "|i1" => file.into_vec::<i8>().unwrap().into_iter().map(f64::from).collect(),
        "|u1" => file.into_vec::<u8>().unwrap().into_iter().map(f64::from).collect(),
        other => panic!("{path} holds {other}"),
    };
    (shape, values)
}

impl Trained {
    pub fn named(name: &str) -> &'static Self {
        NETWORKS.iter().find(|network| network.name == name).unwrap()
    }

    /// Its name, with the flags that change its hardware.
    pub fn title(&self) -> String {
        let flags = self.flags.iter().take_while(|flag| !flag.starts_with("--input"));
        [&self.name].into_iter().chain(flags).copied().collect::<Vec<_>>().join(" ")
    }

    pub fn path(&self, file: &str) -> String {
        reference(&format!("models/{}/{file}", self.name))
    }

    /// A command on this network and its budget.
    pub fn arguments(&self, command: &str, more: &[&str]) -> Vec<String> {
        let start = [command.into(), self.path(self.file), "--dsps".into(), self.dsps.to_string()];
        start.into_iter().chain(self.flags.iter().chain(more).map(|&word| word.into())).collect()
    }

    pub fn run(&self, command: &str, more: &[&str]) -> Value {
        json(&self.arguments(command, more).iter().map(String::as_str).collect::<Vec<_>>())
    }

    /// Simulates the network's own inputs in an engine, and holds the outputs to its runtime's.
    pub fn check_in(&self, engine: &str) -> Value {
        self.check_with(&["--engine", engine])
    }

    /// The same with any flags.
    pub fn check_with(&self, flags: &[&str]) -> Value {
        let scratch = Scratch::new();
        let output = scratch.path("y.npy");
        let run = self
            .run("simulate", &[&["--input", &self.path("input.npy"), "--output", &output, "--logits"], flags].concat());
        let (shape, values) = read(&output);
        let (expected_shape, expected) = read(&self.path("expected.npy"));
        assert_eq!(shape, expected_shape);
        // The runtimes sum in 32-bit floats. That error is far below one step of any of these outputs.
        let tolerance = 1e-5 * expected.iter().fold(0.0, |largest, value| value.abs().max(largest));
        let errors = values.iter().zip(&expected).map(|(value, expected)| (value - expected).abs());
        let differing = errors.filter(|&error| error > tolerance).count();
        assert!(differing <= self.rounded_otherwise, "{differing} outputs of {} differ with {flags:?}", self.name);
        run
    }
}
