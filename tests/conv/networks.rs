//! A layer is a network of one layer, and each conv layer of a network takes a layer's options.

use crate::layers::{build, frames, padded, with_thresholds, write};
use crate::support::{Scratch, dsppack, json};
use dsp_packing::Traffic;
use serde_json::Value;

#[test]
fn a_layers_manifest_has_its_stages_and_its_design_stays_a_layer() {
    let scratch = Scratch::new();
    let spec = with_thresholds(padded(["u4", "s4"], [8, 8, 3, 3], [9, 12], 12), 15, 300);
    let manifest = json(&["export", &write(&spec, &scratch, "layer", ""), "--out", &scratch.path("out")]);
    let kinds: Vec<&Value> = manifest["stages"].as_array().unwrap().iter().map(|stage| &stage["kind"]).collect();
    assert_eq!(kinds, ["conv", "rescale"]);
    assert_eq!(manifest["kind"], "conv");
    assert_eq!(manifest["estimate"]["dsps"], manifest["dsps"]);
    assert!(std::fs::read_to_string(scratch.path("out/design/design.toml")).unwrap().starts_with("kind = \"conv\""));

    let measured = build(&spec).stream(&frames(&spec, 1), &Traffic::default()).unwrap().frame_cycles[0] as f64;
    let estimated = manifest["latency_cycles"].as_f64().unwrap();
    // The estimate adds up the most cycles that each part can take.
    assert!((1.0..1.5).contains(&(estimated / measured)), "{estimated} for {measured}");
}

#[test]
fn thresholds_give_their_whole_type_even_if_no_sum_reaches_them() {
    let mut spec = with_thresholds(padded(["s4n", "s4"], [2, 1, 1, 1], [2, 2], 1), 15, 1 << 40);
    for reloadable in [false, true] {
        spec.reloadable = reloadable;
        let hardware = build(&spec);
        let (input, output) = hardware.streams().unwrap();
        assert_eq!([input.ty, output.ty].map(|ty| ty.to_string()), ["s4n", "u4"]);
    }
}

/// The design file of the network preset, with the further lines that `more` makes of its conv layers' names.
fn network(scratch: &Scratch, more: impl Fn(&[String]) -> String) -> String {
    let stages = json(&["inspect", "digits-resnet"])["stages"].take();
    let convs = stages.as_array().unwrap().iter().filter(|stage| stage["kind"] == "conv");
    let names: Vec<String> = convs.map(|stage| stage["node_name"].as_str().unwrap().into()).collect();
    json(&["export", "digits-resnet", "--out", &scratch.path("out")]);
    scratch.write("net.toml", format!("kind = 'network'\ngraph = 'out/design/graph.toml'\ndsps = 32\n{}", more(&names)))
}

/// The plan of each conv stage, in words.
fn plans(arguments: &[&str]) -> Vec<String> {
    let stages = json(&[&["inspect"], arguments].concat())["stages"].take();
    let convs = stages.as_array().unwrap().iter().filter(|stage| stage["kind"] == "conv");
    convs.map(|stage| stage["plan"].as_str().unwrap().into()).collect()
}

#[test]
fn a_node_has_its_own_options_or_else_its_networks() {
    let scratch = Scratch::new();
    let design =
        network(&scratch, |names| format!("packing = 'int4'\n[[nodes]]\nname = '{}'\npacking = 'mr-2'", names[1]));
    json(&["export", &design, "--out", &scratch.path("again")]);
    for source in [design, scratch.path("again/design/design.toml")] {
        let plans = plans(&[&source]);
        assert!(plans.iter().all(|plan| plan.contains("2 pixels x 2 filters")), "{plans:?}");
        let errs: Vec<bool> = plans.iter().map(|plan| plan.contains("correction mr")).collect();
        assert_eq!(errs, [false, true, false, false]);
    }
}

#[test]
fn an_approximate_network_has_the_same_errors_in_hardware_and_in_plain_integers() {
    let scratch = Scratch::new();
    let outputs = [["rust", "mr-2"], ["model", "mr-2"], ["model", "int4"]].map(|[engine, packing]| {
        let y = scratch.path("y.npy");
        let answer = json(&["simulate", "digits-resnet", "--packing", packing, "--engine", engine, "--output", &y]);
        assert!(engine == "model" || (answer["passed"] == true && answer["changed_percent"].as_f64().unwrap() > 0.0));
        std::fs::read(y).unwrap()
    });
    assert!(outputs[0] == outputs[1] && outputs[1] != outputs[2]);
}

#[test]
fn options_for_a_node_that_is_not_there_are_refused() {
    let scratch = Scratch::new();
    let design = network(&scratch, |_| "[[nodes]]\nname = 'missing'\nprefer = 'dsp'".into());
    let output = dsppack().args(["inspect", &design]).assert().code(2).get_output().clone();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(said.contains("nodes: name = \"missing\" is not a conv layer of this network, which has "), "{said}");
}
