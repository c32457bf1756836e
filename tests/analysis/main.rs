//! Error analysis, the commands `analyze`, `paper` and `sweep`, and their pictures.

#[path = "../support/mod.rs"]
mod support;

mod analyze;
mod brute;
mod exhaustive;
mod paper;
mod sampled;
mod sweep;

use dsp_packing::model::Spec;
use dsp_packing::packing::Packing;

fn preset(name: &str) -> Packing {
    let Spec::Multiplier(spec) = dsp_packing::input::preset(name).unwrap().spec else { panic!("{name}") };
    Packing::new(&spec).unwrap()
}

#[track_caller]
fn assert_near(actual: impl Into<serde_json::Value>, expected: f64, distance: f64) {
    let actual = actual.into().as_f64().expect("a number");
    assert!((actual - expected).abs() <= distance, "{actual} is not within {distance} of {expected}");
}

/// The texts in an SVG file, which must be whole and start with a white page.
#[track_caller]
fn svg_texts(path: &str) -> Vec<String> {
    let svg = std::fs::read_to_string(path).unwrap();
    assert!(svg.starts_with("<svg") && svg.trim_end().ends_with("</svg>"), "{svg}");
    assert!(svg.lines().nth(1).unwrap().contains("fill=\"#FFFFFF\""), "{svg}");
    svg.lines().filter(|line| !line.starts_with('<')).map(String::from).collect()
}
