//! `verify` and `synth`.

use crate::layer::{self, damage};
use crate::support::{Scratch, dsppack, json, json_with_status};
use dsp_packing::Area;
use dsp_packing::hdl::{Builder, Expr, MemoryStyle};

#[test]
fn a_missing_tool_is_named_with_its_package() {
    let scratch = Scratch::new();
    let (design, x, y) = (layer::design(&scratch, "small", 1, "").0, layer::input(&scratch).0, scratch.path("y.npy"));
    let cases: [(&[&str], &str); 4] = [
        (&["synth", "int4"], "apt install yosys"),
        (&["verify", "int4"], "apt install verilator"),
        (&["verify", "int4", "--engine", "icarus"], "apt install iverilog"),
        (&["simulate", &design, "--input", &x, "--output", &y, "--engine", "verilator"], "apt install verilator"),
    ];
    for (arguments, advice) in cases {
        let assert = dsppack().args(arguments).env("PATH", scratch.dir()).assert().code(2);
        assert!(String::from_utf8_lossy(&assert.get_output().stderr).contains(advice), "{arguments:?}");
    }
}

#[test]
#[ignore = "needs Verilator"]
fn a_fault_on_one_input_in_65536_is_found_with_that_input() {
    let scratch = Scratch::new();
    let out = scratch.path("out");
    json(&["export", "int4", "--out", &out]);
    let sound = json(&["verify", &out]);
    assert_eq!((&sound["exhaustive"], &sound["inputs"]), (&true.into(), &65536.into()));

    // The carry input reaches P two edges sooner than the operands do.
    damage(&out, ".CARRYIN(1'b0)", ".CARRYIN(rare[1])");
    damage(
        &out,
        "r3\n);\n",
        "r3\n);\nreg [1:0] rare = 0;\nalways @(posedge clk) if (ce) rare <= {rare[0], {a0, a1, w0, w1} == 16'h3b5d};\n",
    );
    let found = &json_with_status(1, &["verify", &out])["counterexample"];
    assert_eq!(found["input"], serde_json::json!({"a0": 3, "a1": 11, "w0": 5, "w1": -3}));
    assert_eq!(found["expected"], serde_json::json!({"r0": 15, "r1": 55, "r2": -9, "r3": -33}));
    assert_eq!(found["got"]["r0"], 16);
}

#[test]
#[ignore = "needs Icarus"]
fn every_kind_of_damage_fails() {
    let scratch = Scratch::new();
    let small = layer::design(&scratch, "small", 1, "").0;
    let cases = [
        ("int4", ".CEP(ce)", ".CEP(1'b1)", "gives"),
        ("int4", ".CARRYIN(1'b0)", ".CARRYIN(1'bx)", "X"),
        ("int4", "endmodule", "", "cannot build"),
        (&small, ".CARRYIN(1'b0)", ".CARRYIN(1'b1)", "plain integer arithmetic gives"),
        (&small, "assign m_axis_tvalid = ", "assign m_axis_tvalid = 1'b0 && ", "hangs"),
        (&small, "assign m_axis_tlast = ", "assign m_axis_tlast = 1'b0 && ", "tlast"),
        (&small, "assign m_axis_tvalid = ", "assign m_axis_tvalid = !m_axis_tready || ", "cycle"),
    ];
    for (index, (design, from, to, words)) in cases.into_iter().enumerate() {
        let out = scratch.path(&index.to_string());
        json(&["export", design, "--out", &out]);
        damage(&out, from, to);
        let verdict =
            json_with_status(1, &["verify", &out, "--engine", "icarus", "--exhaustive", "1000", "--random", "100"]);
        assert!(verdict["failure"].as_str().unwrap().contains(words), "{to}: {verdict}");
    }
}

#[test]
#[ignore = "needs yosys"]
fn area_is_counted_as_documented() {
    // 36 bits of parity take six LUTs and one more behind them.
    let mut parity = Builder::new("parity", "clk");
    let bits = parity.input("x", 36);
    let first = Expr::concat(bits.fields(6).iter().map(Expr::parity));
    let first = parity.reg("first", &first);
    let late = parity.delay("late", &first.parity(), 16, &Expr::flag(true));
    parity.output("y", &late);

    // A read of distributed RAM addresses another, and that a block RAM.
    let mut chain = Builder::new("chain", "clk");
    let [mut address, target, data, write] =
        [("address", 6), ("target", 6), ("data", 6), ("write", 1)].map(|(name, width)| chain.input(name, width));
    for style in [MemoryStyle::Distributed, MemoryStyle::Distributed, MemoryStyle::Block] {
        let memory = chain.memory("memory", 6, 64, style);
        chain.write(&memory, &target, 0, &data, &write);
        address = chain.wire("read", &memory.read(&address));
    }
    let word = chain.reg("word", &address);
    chain.output("y", &word);

    let areas = Area::of(&[&parity.finish().unwrap(), &chain.finish().unwrap()]).unwrap();
    assert_eq!((areas[0].luts, areas[0].ffs, areas[0].depth, areas[0].dsps), (6 + 1 + 1, 6, 1, 0), "{:?}", areas[0]);
    assert_eq!((areas[1].brams, areas[1].depth, areas[1].cells["RAM64M8"]), (0.5, 2, 2), "{:?}", areas[1]);
    assert!(areas[1].luts >= 16);

    let scratch = Scratch::new();
    json(&["export", "int4", "--out", &scratch.path("out")]);
    damage(&scratch.path("out"), ".MREG(1)", ".MREG(0)");
    assert_eq!(json(&["synth", &scratch.path("out")])["registered"], false);
}
