//! Exports as a release wrote them, which every later version must open. Never change these files: add a folder.

use crate::layer::{assert_holds_sums, input};
use crate::support::{Scratch, checkout, json, random};
use dsp_packing::input::read_npy;

pub fn stored(name: &str) -> String {
    checkout("tests/handoff/stored/format-1").join(name).display().to_string()
}

pub fn stored_in_format_2(name: &str) -> String {
    checkout("tests/handoff/stored/format-2").join(name).display().to_string()
}

fn conv_weights() -> Vec<i64> {
    (0..54).map(|k| k * 7 % 16 - 8).collect()
}

const EXPORTS: [&str; 5] = ["multiplier", "adder", "switchable", "conv", "snn"];
/// Those whose arithmetic or words depend on a plan that they do not hold.
const PLANNED_EXPORTS: [&str; 4] = ["conv-12", "snn-12", "conv-approximate", "snn-crossing"];

#[test]
fn stored_designs_keep_their_ports_streams_and_arithmetic() {
    let scratch = Scratch::new();
    for name in EXPORTS {
        let old: serde_json::Value =
            serde_json::from_slice(&std::fs::read(stored(&format!("{name}/manifest.json"))).unwrap()).unwrap();
        let new = json(&["export", &stored(&format!("{name}/design/design.toml")), "--out", &scratch.path(name)]);
        for key in ["kind", "top", "ports", "latency"] {
            assert_eq!(new[key], old[key], "{name}: {key}");
        }
        // A stream's entry may gain keys.
        for side in ["input", "output"] {
            assert_eq!(new[side].is_null(), old[side].is_null(), "{name}: {side}");
            for (key, value) in old[side].as_object().into_iter().flatten() {
                assert_eq!(&new[side][key], value, "{name}: {side}.{key}");
            }
        }
    }
    let (x, frames) = input(&scratch);
    let y = scratch.path("y.npy");
    json(&["simulate", &stored("conv/design/design.toml"), "--input", &x, "--output", &y]);
    assert_holds_sums(&y, &conv_weights(), &frames);

    scratch.npy("new.npy", &[2, 3, 3, 3], &random(3, 54, -8, 7));
    let retrained = scratch.write(
        "new.toml",
        "kind = 'conv'\na = 'u4'\nw = 's4'\nweights = 'new.npy'\ninput = [4, 6]\npadding = 1\ndsps = 1",
    );
    let words = json(&["weights", &retrained, "--for", &stored("conv"), "--output", &scratch.path("words.bin")]);
    assert_eq!(words["beats"].as_u64().unwrap() * 4, std::fs::metadata(scratch.path("words.bin")).unwrap().len());
}

/// A whole copy. The exports are kept without the primitives' models, and without the files that no command reads.
pub fn restored(scratch: &Scratch, name: &str) -> String {
    restored_from(scratch, stored(name), name)
}

fn restored_from(scratch: &Scratch, folder: String, name: &str) -> String {
    let copy = scratch.path(name);
    let models = checkout("src/board/models").display().to_string();
    for (from, to) in [(folder, copy.clone()), (models, format!("{copy}/sim"))] {
        assert_cmd::Command::new("cp").args(["-r", &from, &to]).assert().success();
    }
    let dsp = dsp_packing::dsp48e2::Attributes::default().circuit().unwrap();
    dsp.models().for_each(|(name, model)| std::fs::write(format!("{copy}/sim/{name}.v"), model).unwrap());
    copy
}

#[test]
#[ignore = "needs Icarus"]
fn stored_exports_verify() {
    let scratch = Scratch::new();
    for name in EXPORTS.iter().chain(&PLANNED_EXPORTS) {
        let copy = restored(&scratch, name);
        assert_eq!(
            json(&["verify", &copy, "--engine", "icarus", "--exhaustive", "1000", "--random", "500"])["passed"],
            true
        );
    }
}

#[test]
#[ignore = "needs Verilator"]
fn the_host_still_speaks_to_a_stored_board() {
    let scratch = Scratch::new();
    let (x, frames) = input(&scratch);
    let y = scratch.path("y.npy");
    json(&["run", &restored(&scratch, "conv"), "--simulate", "--input", &x, "--output", &y]);
    assert_holds_sums(&y, &conv_weights(), &frames);
}

/// `network` is `dsppack export digits-resnet --dsps 8`, beside one image and the trainer's scores for it.
fn assert_the_stored_network_scores_its_image(engine: &str) {
    for folder in [stored("network"), stored_in_format_2("network")] {
        let scratch = Scratch::new();
        let export = restored_from(&scratch, folder, "network");
        let image = stored("network/images.npy");
        let scores = scratch.path("scores.npy");
        json(&["simulate", &export, "--engine", engine, "--input", &image, "--output", &scores]);
        assert_eq!(read_npy(scores).unwrap(), read_npy(stored("network/scores.npy")).unwrap());
    }
}

#[test]
fn a_stored_network_is_built_from_its_graph_and_its_plan() {
    assert_the_stored_network_scores_its_image("rust");
}

#[test]
#[ignore = "needs Icarus"]
fn a_stored_networks_own_verilog_still_runs() {
    assert_the_stored_network_scores_its_image("icarus");
}

/// `network-reloadable` is that preset with `--dsps 5 --reloadable`. In `retrained/` its filters are in reverse order,
/// beside the scores of its release's plain integers for the same image.
#[test]
#[ignore = "needs Icarus"]
fn new_words_give_new_scores_in_a_stored_networks_own_verilog() {
    let scratch = Scratch::new();
    let export = restored(&scratch, "network-reloadable");
    let retrained = format!("{export}/retrained/design.toml");
    let scores = scratch.path("scores.npy");
    let files = ["--input", &stored("network/images.npy"), "--output", &scores];
    json(&[&["simulate", &export, "--engine", "icarus", "--load", &retrained], &files[..]].concat());
    assert_eq!(read_npy(&scores).unwrap(), read_npy(format!("{export}/retrained/scores.npy")).unwrap());
    assert_ne!(read_npy(&scores).unwrap(), read_npy(stored("network/scores.npy")).unwrap());
}
