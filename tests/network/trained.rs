//! The trained networks of the reference data: exact, within their cycles, and small enough for the XCZU7EV.

use crate::memory::inspect;
use crate::published::{NETWORKS, ON_PYNQ_Z2, ORDINARY, Trained, fits_pynq_z2, read};
use crate::support::{Scratch, json, lint, strings};

/// How far the manifest's cycles may lie from the measured ones.
const RATE_TOLERANCE: f64 = 0.02;

#[test]
#[ignore = "needs the reference data"]
fn every_network_gives_its_runtimes_output_in_plain_integers() {
    for network in &NETWORKS {
        network.check_in("model");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_networks_with_published_peers_are_estimated_within_their_areas() {
    // The 4-bit ResNet's fastest plan takes more LUTs than its peer, and one that is 6% slower takes fewer.
    let limits = [
        ("resnet8-w8a8", &[][..], 35_000.0, 115.0),
        ("resnet8-w4a4", &[], 44_000.0, 55.0),
        ("resnet8-w4a4", &["--cycles", "2304"], 35_000.0, 62.0),
        ("ultranet", &[], 28_000.0, 67.0),
    ];
    for (name, flags, luts, block_rams) in limits {
        let scratch = Scratch::new();
        let manifest = Trained::named(name).run("export", &[&["--out", &scratch.path("out")], flags].concat());
        let estimate = |key: &str| manifest["estimate"][key].as_f64().unwrap();
        let all_rams = estimate("brams") + 8.0 * estimate("urams");
        assert!(estimate("luts") <= luts && all_rams <= block_rams, "{name}: {}", manifest["estimate"]);
    }
}

#[test]
#[ignore = "needs the reference data"]
fn three_networks_are_planned_within_the_pynq_z2() {
    for network in &ON_PYNQ_Z2 {
        let plan = network.run("inspect", &[]);
        let cycles = plan["cycles_per_frame"].as_u64();
        assert!(cycles.is_some_and(|cycles| cycles <= network.cycles), "{}: {cycles:?} cycles", network.name);
        assert!(fits_pynq_z2(&plan["estimate"]), "{}: {}", network.name, plan["estimate"]);
    }
}

#[test]
#[ignore = "needs the reference data"]
fn ordinary_networks_use_their_budgets_and_fit_the_zcu104() {
    // The detector takes too long to plan here. The benchmark runs it.
    for network in ORDINARY.iter().filter(|network| network.name != "yolov8n-int8") {
        let dsps = network.dsps.to_string();
        let flags = [&["--dsps", &dsps], network.flags].concat().join(" ");
        let total = inspect(&format!("models/{}/{}", network.name, network.file), &flags);
        assert!(total.fits && total.cycles <= network.cycles as f64, "{}: {total:?}", network.name);
        assert!(network.name != "mobilenet-v2-small-int8" || total.luts <= 68_000.0, "{total:?}");
    }
}

fn check_hardware(name: &str) {
    let network = Trained::named(name);
    let scratch = Scratch::new();
    let manifest = network.run("export", &["--out", &scratch.path("out")]);
    let planned = manifest["cycles_per_frame"].as_u64().unwrap();
    assert!(planned <= network.cycles, "{planned} cycles a frame");
    assert!(manifest["dsps"].as_u64().unwrap() <= network.dsps as u64);
    for (resource, on_device) in [("luts", 230_400.0), ("ffs", 460_800.0), ("brams", 312.0), ("urams", 96.0)] {
        assert!(manifest["estimate"][resource].as_f64().unwrap() <= on_device, "{}", manifest["estimate"]);
    }

    let run = network.check_in("rust");
    // One frame has no rate. The benchmark measures those networks on several.
    if run["frames"] != 1 {
        let measured = run["cycles_per_frame"].as_f64().unwrap();
        assert!((measured / planned as f64 - 1.0).abs() <= RATE_TOLERANCE, "{measured} cycles, not {planned}");
    }
}

macro_rules! in_hardware {
    ($($test:ident: $name:literal,)*) => {$(
        #[test]
        #[ignore = "needs the reference data"]
        fn $test() {
            check_hardware($name);
        }
    )*};
}

in_hardware! {
    resnet8_w8a8_runs_exactly: "resnet8-w8a8",
    resnet8_w4a4_runs_exactly: "resnet8-w4a4",
    ultranet_runs_exactly: "ultranet",
    resnet8_int8_runs_exactly: "resnet8-int8",
    dscnn_runs_exactly: "dscnn-int8",
    mobilenet_runs_exactly: "mobilenet-int8",
    digits_from_brevitas_run_exactly: "digits-brevitas",
    digits_from_onnxruntime_run_exactly: "digits-onnxruntime",
    the_keyword_mlp_runs_exactly: "kws-mlp-w3a3",
    espcn_runs_exactly: "espcn",
}

#[test]
#[ignore = "needs Verilator and the reference data"]
fn a_classifier_of_signals_takes_four_samples_a_cycle() {
    let file = |name: &str| crate::support::reference(&format!("traits/qonnx-radio-conv1d/{name}"));
    let scratch = Scratch::new();
    let output = scratch.path("y.npy");
    let flags = ["--cycles", "32", "--engine", "verilator", "--input", &file("input.npy"), "--output", &output];
    let run = json(&[&["simulate", &file("model.onnx")], &flags[..]].concat());
    assert_eq!(run["cycles_per_frame"], 32.0);
    let [(_, values), (_, expected)] = [read(&output), read(&file("expected.npy"))];
    assert_eq!(values.len(), expected.len());
    assert!(values.iter().zip(&expected).all(|(value, expected)| (value - expected).abs() < 1e-5));
}

/// The benchmark runs all ten so.
#[test]
#[ignore = "needs Verilator and the reference data"]
fn the_verilog_of_a_tflite_and_an_onnx_network_gives_their_runtimes_output() {
    for name in ["dscnn-int8", "kws-mlp-w3a3"] {
        Trained::named(name).check_in("verilator");
    }
}

#[test]
#[ignore = "needs Verilator, Icarus and the reference data"]
fn an_export_of_a_residual_network_is_clean_and_shows_no_x() {
    let scratch = Scratch::new();
    let out = scratch.path("out");
    let model = crate::support::reference("cases/residual-with-different-scales/model.onnx");
    let manifest = json(&["export", &model, "--network", "--dsps", "6", "--out", &out]);
    lint(&out, manifest["top"].as_str().unwrap(), &[strings(&manifest["rtl"]), strings(&manifest["sim"])].concat());
    assert_eq!(json(&["verify", &out, "--engine", "icarus"])["passed"], true);
}
