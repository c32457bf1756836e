//! Looks into the only layer of an ONNX model.

use crate::model::Model;
use crate::reals::{Reals, simulate};
use crate::support::{Scratch, json};
use dsp_packing::input::read_npy;
use dsp_packing::model::{ConvSpec, Tensor};
use serde_json::Value;

/// The path of the model, and the name of its layer.
fn saved(model: &Model, scratch: &Scratch) -> [String; 2] {
    let name = model.0.node.iter().find(|node| ["Conv", "Gemm", "MatMul"].iter().any(|op| node.op_type.contains(op)));
    [scratch.write("model.onnx", model.bytes()), name.unwrap().name.clone()]
}

/// What the layer gives for one frame of codes, in plain integers.
#[track_caller]
pub fn outputs(model: &Model, shape: &[usize], codes: &[i64]) -> Vec<i64> {
    let scratch = Scratch::new();
    let [path, layer] = saved(model, &scratch);
    let x = Reals { shape: shape.into(), values: codes.iter().map(|&code| code as f64).collect() }.save(&scratch);
    simulate(&path, &x, &["--layer", &layer, "--engine", "model"]).values.into_iter().map(|code| code as i64).collect()
}

/// The layer's convolution and its bias, as its export stores them.
#[track_caller]
pub fn conv(model: &Model, flags: &[&str]) -> ConvSpec {
    let scratch = Scratch::new();
    let [path, layer] = saved(model, &scratch);
    let manifest =
        json(&[&["export", &path, "--layer", &layer, "--dsps", "2", "--out", &scratch.path("out")], flags].concat());
    assert_eq!(manifest["kind"], "conv");
    let stored = |name: &str| scratch.path(&format!("out/design/{name}"));
    let table = |name: &str| toml::from_str::<Value>(&std::fs::read_to_string(stored(name)).unwrap()).unwrap();
    let graph = table("graph.toml");
    let node = |operation: &str| graph["nodes"].as_array().unwrap().iter().find(|node| node["operation"] == operation);
    let tensor =
        |value: &Value| value.as_str().map_or_else(|| from_lists(value), |file| read_npy(stored(file)).unwrap());

    let conv = node("conv").unwrap();
    let [a, w] = [&manifest["input"]["type"], &conv["w"]].map(|ty| ty.as_str().unwrap().parse().unwrap());
    let [height, width, _]: [usize; 3] = given(&manifest["input"]["shape"]).unwrap();
    let mut spec = ConvSpec::new(a, w, tensor(&conv["weights"]), [height, width], 2);
    spec.stride = given(&conv["stride"]).unwrap_or(spec.stride);
    spec.padding = given(&conv["padding"]).unwrap_or(spec.padding);
    spec.pad_value = given(&conv["pad_value"]).unwrap_or(spec.pad_value);
    spec.dilation = given(&conv["dilation"]).unwrap_or(spec.dilation);
    spec.groups = given(&conv["groups"]).unwrap_or(spec.groups);
    spec.bias = node("bias").map(|bias| tensor(&bias["bias"]).values().into());
    spec.channels_last = table("design.toml")["single_layer"]["channels_last"] == true;
    spec
}

fn given<T: serde::de::DeserializeOwned>(value: &Value) -> Option<T> {
    serde_json::from_value(value.clone()).unwrap()
}

fn from_lists(lists: &Value) -> Tensor {
    let mut shape = Vec::new();
    let mut entries = vec![lists];
    while let Some(first) = entries[0].as_array() {
        shape.push(first.len());
        entries = entries.into_iter().flat_map(|entry| entry.as_array().unwrap()).collect();
    }
    Tensor::new(shape, entries.into_iter().map(|entry| entry.as_i64().unwrap()).collect()).unwrap()
}
