//! `dsppack analyze`.

use crate::brute::{Case, mean};
use crate::support::{self, Scratch, json, refused};
use crate::{assert_near, svg_texts};
use dsp_packing::model::Correction;
use serde_json::Value;

fn text(arguments: &[&str]) -> String {
    String::from_utf8(support::dsppack().args(arguments).assert().success().get_output().stdout.clone()).unwrap()
}

#[track_caller]
fn assert_says(arguments: &[&str], words: &[&str]) {
    let text = text(arguments);
    words.iter().for_each(|word| assert!(text.contains(word), "{word:?} is not in\n{text}"));
}

fn overall_mae(case: &Case, a: &[i64], w: &[i64]) -> f64 {
    case.distribution(a, w).iter().map(|lane| mean(lane, i64::abs)).sum::<f64>() / 4.0
}

#[test]
fn int4_has_the_documented_keys_and_the_paper_s_figures() {
    let answer = json(&["analyze", "int4-none"]);
    for (key, value) in [("mae", 0.3735), ("ep", 37.3535), ("wce", 1.0), ("density", 0.6667), ("mean_error", -0.3735)] {
        assert_near(answer[key].clone(), value, 5e-5);
    }
    for (lane, ep) in [0.0, 46.875, 49.8047, 52.7344].into_iter().enumerate() {
        assert_near(answer["lanes"][lane]["ep"].clone(), ep, 5e-5);
    }
    assert_eq!((&answer["inputs"], &answer["confidence"]), (&65536.into(), &Value::Null));
    assert_eq!(answer["worst_input"].as_object().unwrap().keys().collect::<Vec<_>>(), ["a0", "a1", "w0", "w1"]);
    assert_says(&["analyze", "int4-none"], &["[--a1--]", "r1 = a1·w0", "46.8750", "exhaustive", "Worst case: a0 = "]);
}

#[test]
fn a_sample_says_so() {
    assert_says(&["analyze", "mr-2", "--samples", "5000", "--seed", "3"], &["sampled", "5,000", "95%", "±", "≥ 2"]);
    let answer = json(&["analyze", "mr-2", "--samples", "5000"]);
    let [low, high] = [0, 1].map(|end| answer["confidence"]["mae"][end].as_f64().unwrap());
    assert!(low < 0.4782 && 0.4782 < high && high - low < 0.05, "{low} to {high}");
}

#[test]
fn other_ports_take_layouts_that_the_dsp48e2_refuses() {
    let scratch = Scratch::new();
    let layout = "a = 'u3'\nw = 's3'\na_offsets = [0, 7, 14, 21]\nw_offsets = [0, 28]\ncorrection = 'none'";
    let design = scratch.write("wide.toml", format!("kind = 'multiplier'\n{layout}"));
    refused(&["analyze", &design], &["wide.toml", "port"]);
    let lanes = Case::new("u3", "s3", [4, 2], 1, Correction::None).distribution(&[0, 1, 2, 3, 4, 5, 6, 7], &[-1, 1]);
    for (ports, bits) in [("32x32x64", 64.0), ("unlimited", 55.0)] {
        let answer = json(&["analyze", &design, "--ports", ports]);
        assert_near(answer["density"].clone(), 48.0 / bits, 1e-9);
        // Of the first weight, only the sign matters to the lanes that it makes.
        assert_near(answer["lanes"][3]["mae"].clone(), mean(&lanes[3], i64::abs), 1e-9);
    }
}

#[test]
fn operands_come_from_npy_files() {
    let scratch = Scratch::new();
    let (a, w) = ([0, 0, 0, 0, 1, 1, 2, 15], [-8, -1, -1, 0, 1, 3]);
    let files = [scratch.npy("a.npy", &[2, 4], &a), scratch.npy("w.npy", &[6], &w)];
    let answer = json(&["analyze", "mr-2", "--activations", &files[0], "--weights", &files[1]]);
    assert_near(answer["mae"].clone(), overall_mae(&Case::new("u4", "s4", [2, 2], -2, Correction::Mr), &a, &w), 1e-9);
    refused(&["analyze", "mr-2", "--activations", &files[1]], &["w.npy", "-8", "u4"]);
    refused(&["analyze", "mr-2", "--weights", &scratch.npy("empty.npy", &[0], &[])], &["weights", "no values"]);
    refused(&["analyze", "mr-2", "--weights", &scratch.path("missing.npy")], &["--weights", "missing.npy"]);
}

#[test]
#[ignore = "needs the reference data"]
fn real_tensors_give_the_error_that_their_shares_predict() {
    let [a, w] = ["input", "weights"].map(|name| support::reference(&format!("models/espcn/conv17_{name}.npy")));
    let share = |path: &str, of: fn(&&i64) -> bool| {
        let tensor = dsp_packing::input::read_npy(path).unwrap();
        tensor.values().iter().filter(of).count() as f64 / tensor.values().len() as f64
    };
    // The second result errs when the first is negative.
    let expected = 100.0 * share(&a, |&&a| a > 0) * share(&w, |&&w| w < 0);
    let answer = json(&["analyze", "int4-none", "--activations", &a, "--weights", &w]);
    assert_near(answer["lanes"][1]["ep"].clone(), expected, 1e-7);
}

#[test]
fn adders_show_their_error_in_both_senses() {
    assert_says(&["analyze", "add-5x9-none"], &["modulo 2^width", "49.9023", "As plain numbers", "511"]);
    let answer = json(&["analyze", "add-5x9-none"]);
    assert_eq!((&answer["wce"], &answer["plain"]["wce"]), (&1.into(), &511.into()));
    refused(&["analyze", "add-5x9-none", "--ports", "dsp58"], &["--ports", "adder"]);
}

#[test]
fn a_picture_is_saved_with_the_design_s_name_as_plain_text() {
    let scratch = Scratch::new();
    let layout = "a = 'u2'\nw = 's2'\na_offsets = [0, 2, 4, 6, 8]\nw_offsets = [0, 10, 20, 30]\ncorrection = 'mr'";
    let design = scratch.write("<b>&.toml", format!("kind = 'multiplier'\n{layout}"));
    let [svg, chart] = ["layout.svg", "errors.svg"].map(|name| scratch.path(name));
    let shown = text(&["analyze", &design, "--ports", "unlimited", "--svg", &svg, "--histogram", &chart]);
    let drawn = svg_texts(&svg);
    for label in (0..20).map(|k| format!("r{k}")).chain(["a4", "w3", "overlap"].map(String::from)) {
        assert!(drawn.contains(&label), "{label} is not in {drawn:?}");
        assert!(shown.split("\n\n").next().unwrap().contains(&label), "{label} is not in {shown}");
    }
    assert!(svg_texts(&chart).iter().any(|text| text.starts_with("&lt;b&gt;&amp;")));
}

#[test]
fn bad_input_is_refused_and_writes_nothing() {
    let scratch = Scratch::new();
    let svg = scratch.path("layout.svg");
    refused(&["analyze", "int4", "--svg", &svg, "--histogram", &scratch.path("no/errors.svg")], &["no folder"]);
    refused(&["analyze", "int4", "--svg", &svg, "--histogram", &svg], &["same file"]);
    refused(&["analyze", "int4", "--svg", &svg, "--samples", "0"], &["samples = 0", "1000"]);
    refused(&["analyze", "int4", "--svg", &svg, "--ports", "9x9"], &["overflow"]);
    refused(&["analyze", "int4", "--ports", "big"], &["big", "dsp58"]);
    assert_eq!(scratch.dir().read_dir().unwrap().count(), 0);
}

#[test]
fn a_conv_layer_s_packing_is_analysed_on_the_layer_s_operands() {
    let scratch = Scratch::new();
    let weights = [-8, -1, 0, 0, 1, 3, 3, 7];
    scratch.npy("w.npy", &[2, 4, 1, 1], &weights);
    let layer = "kind = 'conv'\na = 'u3'\nw = 's4'\nweights = 'w.npy'\ninput = [4, 4]\ndsps = 2";
    let design = scratch.write("layer.toml", layer);
    let expected = overall_mae(&Case::new("u4", "s4", [2, 2], -2, Correction::Mr), &[0, 1, 2, 3, 4, 5, 6, 7], &weights);
    assert_near(json(&["analyze", &design, "--packing", "mr-2"])["mae"].clone(), expected, 1e-9);
    assert_says(&["analyze", &design], &["exact", "dsppack verify", "--packing mr-2"]);
    refused(&["analyze", &design, "--samples", "5000"], &["--samples", "exact layer"]);
}

#[test]
fn a_spiking_layer_is_exact_or_sent_to_simulate() {
    let scratch = Scratch::new();
    scratch.npy("w.npy", &[2, 3], &[1, -2, 3, 4, 5, -6]);
    let layer = "kind = 'snn'\nw = 's4'\nweights = 'w.npy'\nsteps = 4\nthreshold = 3\ndsps = 1";
    assert_eq!(json(&["analyze", &scratch.write("exact.toml", layer)])["wce"], 0);
    refused(&["analyze", &scratch.write("none.toml", format!("{layer}\ncorrection = 'none'"))], &["dsppack simulate"]);
}

#[test]
fn blocks_that_measure_themselves_are_shown_with_their_own_figures() {
    let scratch = Scratch::new();
    let [svg, chart] = ["layout.svg", "errors.svg"].map(|name| scratch.path(name));
    for (preset, label) in [("switchable-2", "r3"), ("constants-3", "a0")] {
        assert_eq!(json(&["analyze", preset, "--svg", &svg])["wce"], 0);
        assert!(svg_texts(&svg).contains(&label.into()), "{preset}");
    }
    assert_says(&["analyze", "table-8", "--histogram", &chart], &["Exact weights: ", "Worst case: "]);
    assert!(svg_texts(&chart).contains(&"table-8: distribution of errors".into()));
    refused(&["analyze", "table-8", "--seed", "1"], &["--seed", "table"]);
}
