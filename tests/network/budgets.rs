//! A larger budget is never slower, and the planned rate is kept.

use crate::support::{Scratch, json, json_with_status, random, reference};

fn cycles(design: &str, flags: &[&str]) -> u64 {
    json(&[&["inspect", design], flags].concat())["cycles_per_frame"].as_u64().unwrap()
}

#[test]
fn a_larger_budget_is_never_slower() {
    let of_budget = |dsps: usize| cycles("digits-resnet", &["--dsps", &dsps.to_string()]);
    let by_budget: Vec<u64> = (8..200).step_by(19).map(of_budget).collect();
    assert!(by_budget.is_sorted_by(|smaller, larger| smaller >= larger), "{by_budget:?}");
}

#[test]
fn a_refusal_of_cycles_names_the_least() {
    for dsps in ["9", "70", "900"] {
        let least = |asked: u64| {
            let flags = ["inspect", "digits-resnet", "--dsps", dsps, "--cycles", &asked.to_string()];
            let refusal = json_with_status(2, &flags)["error"].as_str().unwrap().to_owned();
            refusal.split_once("at least ").unwrap().1.split_once(';').unwrap().0.parse::<u64>().unwrap()
        };
        let named = least(1);
        assert_eq!(cycles("digits-resnet", &["--dsps", dsps, "--cycles", &named.to_string()]), named);
        assert_eq!(least(named - 1), named);
    }
}

#[test]
#[ignore = "needs the reference data"]
fn a_budget_that_cannot_be_used_changes_nothing() {
    let model = reference("models/kws-mlp-w3a3/model.onnx");
    assert!(cycles(&model, &["--dsps", "640"]) <= cycles(&model, &["--dsps", "560"]));
}

#[test]
#[ignore = "needs the reference data"]
fn a_network_with_padding_behind_a_busy_input_keeps_its_rate() {
    let scratch = Scratch::new();
    let input = scratch.npy("x.npy", &[40, 8, 3, 13], &random(1, 40 * 8 * 3 * 13, -3, 3));
    let flags = ["--dsps", "172", "--cycles", "128", "--input", &input];
    let run = json(&[&["simulate", &reference("faults/padded.onnx")], &flags[..]].concat());
    assert!(run["cycles_per_frame"].as_f64().unwrap() <= 128.5, "{run}");
}
