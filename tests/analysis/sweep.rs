//! `dsppack sweep`.

use crate::assert_near;
use crate::brute::{Case, mean, values};
use crate::support::{self, Scratch, json, refused};
use std::collections::HashMap;

fn rows(csv: &[u8]) -> Vec<HashMap<String, String>> {
    csv::Reader::from_reader(csv).deserialize().map(Result::unwrap).collect()
}

#[test]
fn every_combination_has_a_row_with_its_figures_or_its_reason() {
    let arguments = ["sweep", "--a", "u2..u3,s2", "--w", "s3", "--delta", "-5..-4,-1..1", "--correction", "approx,mr"];
    let rows = rows(&support::dsppack().args(arguments).assert().success().get_output().stdout);
    assert_eq!(rows.len(), 3 * 5 * 2);
    for row in rows {
        let correction = serde_json::from_value(row["correction"].as_str().into()).unwrap();
        let case = Case::new(&row["a"], &row["w"], [2, 2], row["delta"].parse().unwrap(), correction);
        if case.a.bits() == 2 && case.delta == -5 {
            assert!(row["refused"].contains("cannot overlap by more than 4") && row["mae"].is_empty(), "{row:?}");
        } else if case.a.is_signed() && row["correction"] == "approx" {
            assert!(row["refused"].contains("unsigned activations") && row["mae"].is_empty(), "{row:?}");
        } else {
            let lanes = case.distribution(&values(case.a), &values(case.w));
            assert_eq!((row["refused"].as_str(), row["sampled"].as_str()), ("", "false"));
            let mae = lanes.iter().map(|lane| mean(lane, i64::abs)).sum::<f64>() / 4.0;
            assert_near(row["mae"].parse::<f64>().unwrap(), mae, 1e-9);
        }
    }
}

#[test]
fn the_file_and_the_json_hold_the_same_rows() {
    let scratch = Scratch::new();
    let out = scratch.path("sweep.csv");
    let answer = json(&[
        "sweep",
        "--delta",
        "4..2",
        "--correction",
        "none",
        "--cascade",
        "1,8",
        "--samples",
        "70000",
        "--out",
        &out,
    ]);
    let rows = rows(&std::fs::read(out).unwrap());
    let column = |name: &str| rows.iter().map(|row| row[name].as_str()).collect::<Vec<_>>();
    // δ = 4 overflows port A, and δ = 2 holds four results.
    assert_eq!(column("sampled"), ["", "false", "false", "", "true", ""]);
    assert!(column("refused")[0].contains("port A") && column("refused")[5].contains("at most 4"), "{rows:?}");
    assert_near(answer["rows"][1]["ep"].clone(), 37.3535, 5e-5);
    assert_eq!(answer["rows"][4]["mae_high"].as_f64(), column("mae_high")[4].parse().ok());
}

#[test]
fn bad_ranges_are_refused() {
    refused(&["sweep", "--delta", "1..x"], &["--delta", "\"x\""]);
    refused(&["sweep", "--delta", "0..99999999999"], &["-128 to 128"]);
    refused(&["sweep", "--a", "u2..s4"], &["u2", "s4", "width"]);
    refused(&["sweep", "--a-count", "0"], &["1 to 32"]);
    refused(&["sweep", "--correction", "table"], &["table", "approx"]);
    refused(&["sweep", "--a", "u1..u60", "--w", "s1..s60"], &["126000 rows", "limit"]);
    refused(&["sweep", "--samples", "5"], &["samples = 5"]);
}
