//! An export fits the part that its scripts name, or is refused.

use crate::support::{Scratch, json, random, refused};
use crate::tcl::{MET, tclsh_with};

/// A small layer whose line buffer takes more RAM than the XCZU7EV has.
fn wide_layer(scratch: &Scratch) -> String {
    scratch.npy("w.npy", &[1, 8, 9, 1], &random(1, 72, -128, 127));
    scratch.write("wide.toml", "kind = 'conv'\na = 'u8'\nw = 's8'\nweights = 'w.npy'\ninput = [9, 500000]\ndsps = 1")
}

#[test]
fn without_a_board_the_default_part_must_hold_the_design() {
    let scratch = Scratch::new();
    let wide = wide_layer(&scratch);
    let out = scratch.path("out");
    refused(&["export", &wide, "--out", &out], &["block RAMs", "XCZU7EV has 312", "--brams"]);
    assert!(!std::path::Path::new(&out).exists());
    for board in [&[][..], &["--board", "kv260-pynq"]] {
        let report = json(&[&["inspect", &wide], board].concat());
        assert_eq!(report["fits"], false);
        assert!(report["misfit"].as_str().unwrap().contains("block RAMs"), "{report}");
    }
    assert_eq!(json(&["inspect", "digits-resnet", "--dsps", "8"])["fits"], true);
}

#[test]
#[ignore = "needs tclsh"]
fn the_scripts_of_a_design_for_a_larger_device_ask_for_its_part() {
    let scratch = Scratch::new();
    let out = scratch.path("out");
    json(&["export", &wide_layer(&scratch), "--brams", "20000", "--out", &out]);
    for script in ["ooc.tcl", "package_ip.tcl"] {
        let script = format!("{out}/{script}");
        let (status, text) = tclsh_with(&script, MET, &[]);
        assert!(status == 1 && text.contains("-tclargs PART"), "{text}");
        let (status, text) = tclsh_with(&script, MET, &["xcvu13p-fhga2104-2-e"]);
        assert!(status == 0 && text.contains("-part xcvu13p-fhga2104-2-e"), "{text}");
    }
}

#[test]
fn caps_bound_the_plan() {
    let estimate = |flags: &[&str]| json(&[&["inspect", "digits-resnet", "--dsps", "64"], flags].concat());
    let free = estimate(&[]);
    let luts = free["estimate"]["luts"].as_f64().unwrap();
    let cap = (0.8 * luts).floor();
    let capped = estimate(&["--luts", &cap.to_string()]);
    assert!(capped["estimate"]["luts"].as_f64().unwrap() <= cap && capped["fits"] == true, "{capped}");
    let out = Scratch::new();
    refused(&["export", "digits-resnet", "--luts", "500", "--out", &out.path("out")], &["--luts allows 500"]);
}

#[test]
fn weights_that_no_plan_can_hold_are_named_as_the_cause() {
    let scratch = Scratch::new();
    scratch.npy("w.npy", &[512, 512], &random(1, 512 * 512, -128, 127));
    let dense = scratch.write("dense.toml", "kind = 'conv'\na = 'u8'\nw = 's8'\nweights = 'w.npy'\ndsps = 4");
    let flags = ["--brams", "10", "--luts", "5000", "--out", &scratch.path("out")];
    refused(&[&["export", &dense], &flags[..]].concat(), &["the weights alone are 2.1 Mbit", "0.7 Mbit"]);
}
