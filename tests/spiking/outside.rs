//! The exported adders and spiking layers in outside tools.

use crate::software::{build, file, layer};
use crate::support::{Scratch, check_export, check_export_in, checkout};
use dsp_packing::Hardware;
use dsp_packing::input::parse_toml;
use dsp_packing::model::Adders;
use serde_json::Value;

#[test]
#[ignore = "needs Icarus and Verilator"]
fn exported_adders_run() {
    check_export("acc-5x9");
    for preset in ["add-48", "add-5x9-none", "add-4x12", "acc-4x12"] {
        check_export_in(preset, &["icarus"]);
    }
}

#[test]
#[ignore = "needs Icarus and Verilator"]
fn exported_layers_run() {
    check_export("snn");
    let scratch = Scratch::new();
    let cases = [
        ("s8", [9, 21], 4, "reloadable = true\nleak_shift = 2\nreset = 'zero'"),
        ("s4", [11, 13], 3, "correction = 'none'\ninput_stream = { values_per_beat = 5, field_bits = 2 }"),
        ("s4", [5, 7], 2, "adders = 'fabric'"),
        ("u3", [1, 1], 1, ""),
    ];
    for (w, shape, dsps, keys) in cases {
        check_export_in(&file(&scratch, "layer", &layer(w, shape, 5, dsps, 1), keys), &["icarus"]);
    }
}

#[test]
#[ignore = "needs yosys"]
fn adders_keep_to_their_luts() {
    let cases = [
        ("widths = [9, 9, 9, 9, 9]\nguards = [1, 1, 1, 0]\ncorrection = 'none'", 0),
        ("widths = [9, 9, 10, 10, 10]\ncorrection = 'none'", 0),
        ("widths = [12, 12, 12, 12]", 0),
        ("widths = [7, 7, 7, 7, 7, 7]\naccumulate = true", 0),
        ("widths = [9, 9, 9, 9, 9]", 1),
        ("widths = [9, 9, 10, 10, 10]\naccumulate = true", 4),
    ];
    for (keys, luts) in cases {
        let design = parse_toml(&format!("kind = 'adder'\n{keys}"), "adder", "").unwrap();
        let area = Hardware::build(&design).unwrap().area().unwrap();
        assert_eq!((area.dsps, area.luts, area.registered), (1, luts, true), "{keys}");
    }
}

#[test]
#[ignore = "needs yosys"]
fn the_packed_layer_is_shallow_and_needs_under_half_the_luts_of_fabric() {
    let mut spec = layer("s8", [16, 64], 16, 8, 1);
    spec.leak_shift = Some(3);
    let packed = build(&spec).area().unwrap();
    spec.adders = Adders::Fabric;
    let fabric = build(&spec).area().unwrap();
    assert!(packed.dsps == 8 && packed.registered && packed.depth <= 4, "{packed:?}");
    assert!(fabric.dsps == 0 && 2 * packed.luts < fabric.luts, "{} and {} LUTs", packed.luts, fabric.luts);
}

#[test]
#[ignore = "needs DSPPACK_PYTHON, with numpy and scikit-learn"]
fn the_digits_example_matches_its_software_and_reaches_90_percent() {
    let python = std::env::var("DSPPACK_PYTHON").expect("DSPPACK_PYTHON names a Python interpreter");
    let mut example = assert_cmd::Command::new(python);
    let run = example.arg(checkout("examples/digits.py")).args(["--dsppack", env!("CARGO_BIN_EXE_dsppack"), "--json"]);
    let report: Value = serde_json::from_slice(&run.assert().success().get_output().stdout).unwrap();
    assert_eq!(report["exact"]["wrong_spikes"], 0);
    assert!(report["exact"]["accuracy"].as_f64().unwrap() >= 0.9, "{report}");
    assert!(report["none"]["wrong_spikes"].as_u64().unwrap() > 0, "{report}");
}
