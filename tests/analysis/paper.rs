//! `dsppack paper`.

use crate::support::{self, Scratch, json, json_with_status, refused};
use crate::{assert_near, svg_texts};
use serde_json::Value;

/// The preset, the key and the figure of each cell with this status.
fn cells<'a>(answer: &'a Value, status: &str) -> Vec<(&'a str, &'a str, &'a Value)> {
    let rows = answer.as_object().unwrap().values().filter_map(Value::as_array).flatten();
    let of_row = |row: &'a Value| {
        row.as_object().unwrap().iter().map(|(key, cell)| (row["preset"].as_str().unwrap(), key.as_str(), cell))
    };
    rows.flat_map(of_row).filter(|(_, _, cell)| cell["status"] == status).collect()
}

#[test]
fn all_but_the_known_figures_reproduce_and_the_charts_are_saved() {
    let scratch = Scratch::new();
    let answer = json(&["paper", "--no-synth", "--svg", &scratch.path("charts")]);
    let known = [
        ("int4-approx", "ep", 2.3529, 3.13),
        ("overpacking-2", "ep", 64.9014, 58.64),
        ("add-5x9-none", "ep", 50.0, 51.83),
        ("huang", "density", 28.0 / 48.0, 0.56),
        ("mr-six-s4", "mae", 0.4211, 0.37),
    ];
    assert_eq!(cells(&answer, "known").len(), known.len());
    for ((preset, key, cell), (name, metric, computed, published)) in cells(&answer, "known").into_iter().zip(known) {
        assert_eq!((preset, key, &cell["published"]), (name, metric, &published.into()));
        assert_near(cell["computed"].clone(), computed, 5e-5);
        assert!(cell["reason"].is_string());
    }
    // Three figures in each row of the three tables, five densities, the six products and the worked example.
    assert_eq!(cells(&answer, "reproduced").len() + known.len(), 3 * (9 + 10 + 1) + 5 + 1 + 2);
    assert_eq!(answer["table3"][1]["wce"]["computed"], 511.0);
    assert!(answer["exact"].as_array().unwrap().iter().all(|row| row["wce"]["computed"] == 0.0));
    for (chart, text) in [("errors", "37.35"), ("density", "0.583 (paper: 0.56)"), ("error-against-luts", "six-int4")] {
        assert!(svg_texts(&scratch.path(&format!("charts/{chart}.svg"))).contains(&text.into()), "{chart}");
    }
}

#[test]
fn a_figure_past_the_tolerance_fails_the_command() {
    let answer = json_with_status(1, &["paper", "--no-synth", "--tolerance", "0.0115"]);
    // 49.9619 against the paper's 49.95.
    let differing: Vec<_> = cells(&answer, "differs").into_iter().map(|(preset, key, _)| (preset, key)).collect();
    assert_eq!((differing, &answer["passed"]), (vec![("mr-3", "ep")], &false.into()));
}

#[test]
fn without_yosys_it_passes_and_says_what_is_missing() {
    let assert = support::dsppack().arg("paper").env("PATH", Scratch::new().dir()).assert().success();
    let text = String::from_utf8_lossy(&assert.get_output().stdout);
    for words in ["Table III", "[1] 2.3529 (3.13)", "[1] The paper's figure is the mean", "need yosys", "PASS"] {
        assert!(text.contains(words), "{words:?} is not in\n{text}");
    }
}

#[test]
fn bad_flags_are_refused() {
    let scratch = Scratch::new();
    refused(&["paper", "--tolerance", "NaN"], &["--tolerance NaN"]);
    refused(&["paper", "--tolerance", "-1"], &["--tolerance -1"]);
    refused(&["paper", "--svg", &scratch.write("file", "")], &["--svg", "folder"]);
}

#[test]
#[ignore = "needs yosys"]
fn with_yosys_it_counts_each_scheme_s_own_area() {
    let answer = json(&["paper"]);
    let luts: Vec<f64> = (0..9).map(|row| answer["table1"][row]["luts"]["computed"].as_f64().unwrap()).collect();
    assert_eq!(luts.iter().map(|&luts| luts > 0.0).collect::<Vec<_>>(), [0, 1, 0, 0, 0, 0, 1, 1, 1].map(|x| x == 1));
    assert_eq!(answer["table1"][1]["luts"]["status"], "not_compared");
    let alone = json(&["synth", "mr-3"]);
    for key in ["luts", "ffs"] {
        assert_eq!(answer["table1"][8][key]["computed"].as_f64(), alone[key].as_f64());
    }
}
