use crate::conv_of;
use crate::design_files::CONV;
use crate::model::{pointwise, trained};
use crate::support::{Scratch, dsppack, json, refused};
use dsp_packing::input::load;
use dsp_packing::model::{Prefer, Spec};
use serde_json::{Value, json};
use std::path::Path;

const STORED: &str = "design/design.toml";

fn manifest(folder: &str) -> Value {
    serde_json::from_slice(&std::fs::read(Path::new(folder).join("manifest.json")).unwrap()).unwrap()
}

#[test]
fn flags_override_a_design_file_and_the_export_keeps_them() {
    let scratch = Scratch::new();
    scratch.npy("w.npy", &[2, 2, 1, 1], &[1, 2, 3, 4]);
    scratch.npy("t.npy", &[2, 1], &[0, 0]);
    let (design, out) = (scratch.write("layer.toml", format!("{CONV}thresholds = 't.npy'")), scratch.path("out"));
    let flags = "--dsps 2 --input-size 3x5 --input-stream 2x8 --output-stream x16 --prefer DSP --packing int4 --sums";
    json(&[&["export", &design, "--out", &out], &flags.split(' ').collect::<Vec<_>>()[..]].concat());
    let manifest = manifest(&out);
    let input = ["shape", "type", "field_bits", "values_per_beat"].map(|key| &manifest["input"][key]);
    assert_eq!(json!(input), json!([[3, 5, 2], "u4", 8, 2]));
    assert_eq!(manifest["output"]["field_bits"], 16);
    let spec = conv_of(load(Path::new(&out).join(STORED)).unwrap());
    assert_eq!((spec.dsps, spec.prefer, spec.thresholds, spec.packing.is_some()), (2, Prefer::Dsp, None, true));
}

#[test]
fn an_export_from_onnx_carries_the_imported_design() {
    let (scratch, model) = (Scratch::new(), trained(3, 5, [4, 6]));
    let out = scratch.path("out");
    json(&["export", &scratch.write("model.ONNX", model.bytes()), "--layer", "Conv_2", "--out", &out]);
    let stored = Path::new(&out).join(STORED);
    let Spec::Network(spec) = load(&stored).unwrap().spec else { panic!("a model's layer is a network of one layer") };
    assert_eq!(spec.dsps, Some(96));
    let again = json(&["export", stored.to_str().unwrap(), "--out", &scratch.path("again")]);
    assert_eq!(again["kind"], "conv");
    assert!(["input", "output", "dsps"].iter().all(|&key| again[key] == manifest(&out)[key]), "{again}");
    assert_eq!(manifest(&out)["output"]["type"], "u4");
}

#[test]
fn a_flag_that_does_not_apply_is_refused_and_nothing_is_written() {
    let scratch = Scratch::new();
    let out = scratch.path("out");
    let flags = ["--layer=a", "--dsps=4", "--input-size=4x4", "--input-stream=4", "--output-stream=4x4"];
    for flag in flags.into_iter().chain(["--packing=int4", "--prefer=dsp", "--reloadable", "--sums"]) {
        refused(&["export", "int4", "--out", &out, flag], &["int4", flag.split('=').next().unwrap(), "applies only"]);
    }
    refused(&["export", "int4", "--input-size", "4x4x4"], &["--input-size", "128x128"]);
    refused(&["export", "int4", "--input-stream", "x"], &["--input-stream", "16x4"]);
    let model = scratch.write("model.onnx", pointwise(&[1]).0.bytes());
    refused(
        &["export", &model, "--out", &out, "--layer", "Conv_3"],
        &["model.onnx", "Conv_3", "the layers are Conv_2"],
    );
    refused(&["inspect", &model, "--dsps", "0"], &["dsps = 0"]);
    assert!(!Path::new(&out).exists());
}

#[test]
fn what_is_left_to_apply_is_said_on_standard_error() {
    let scratch = Scratch::new();
    let model = scratch.write("model.onnx", trained(2, 2, [3, 3]).bytes());
    let said = |flags: &[&str]| {
        let run =
            dsppack().args(["export", &model, "--json", "--out", &scratch.path("out")]).args(flags).assert().success();
        assert!(serde_json::from_slice::<Value>(&run.get_output().stdout).unwrap().is_object());
        String::from_utf8(run.get_output().stderr.clone()).unwrap()
    };
    assert_eq!(said(&[]), "");
    let note = said(&["--sums"]);
    for word in ["Conv_2 gives integer sums", "scale 5e-4", "float bias", "BatchNormalization_3", "Relu_4", "Quant_5"] {
        assert!(note.contains(word), "{word:?} is not in {note:?}");
    }
}

#[test]
fn inspect_lists_every_layer_and_accounts_for_every_node() {
    let (scratch, mut model) = (Scratch::new(), trained(4, 6, [8, 8]));
    let w = model.weights(&[2, 6, 1, 1], &[3; 12], "s8", 0.5);
    let pooled = model.node("GlobalAveragePool", &["Quant_5"], &[]);
    let last = model.node("Conv", &[&pooled, &w], &[]);
    model.node("ConvTranspose", &[&last, &w], &[]);
    let path = scratch.write("model.onnx", model.bytes());
    let report = json(&["inspect", &path, "--dsps", "12"]);
    let [first, second, third] = &report["layers"].as_array().unwrap()[..] else { panic!("{report}") };
    assert_eq!([&first["a"], &first["w"], &first["output_type"], &first["gives"]], ["u4", "s4", "u4", "codes"]);
    assert_eq!(first["nodes"], json!(["Conv_2", "BatchNormalization_3", "Relu_4", "Quant_5"]));
    assert_eq!(first["macs"], 8 * 8 * 9 * 4 * 6);
    assert_eq!(
        first["dsps"],
        json(&["export", &path, "--layer=Conv_2", "--dsps=12", "--out", &scratch.path("out")])["dsps"]
    );
    assert!(first["macs_per_dsp"].as_f64().unwrap() > 1.0 && !first["packing"].as_array().unwrap().is_empty());
    assert_eq!((&second["buildable"], &second["a"], &second["w"]), (&json!(false), &Value::Null, &json!("s8")));
    assert!(second["reason"].as_str().unwrap().contains("GlobalAveragePool_7"));
    assert!(third["reason"].as_str().unwrap().contains("not quantised"));
    let others =
        json!([{ "name": "Quant_0", "op": "Quant" }, { "name": "GlobalAveragePool_7", "op": "GlobalAveragePool" }]);
    assert_eq!(report["other_nodes"], others);
}
