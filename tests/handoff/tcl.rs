//! Vivado's scripts under tclsh, from another folder and from a path with spaces.

use crate::board::export;
use crate::layer;
use crate::support::{Scratch, checkout};
use std::path::Path;

/// The exit status and what was printed, given the setup and hold slacks.
fn tclsh(script: &str, [setup, hold]: [&str; 2]) -> (i32, String) {
    let mut tclsh = assert_cmd::Command::new("tclsh");
    tclsh.arg(checkout("tests/handoff/vivado_stand_in.tcl")).arg(script).env("SETUP", setup).env("HOLD", hold);
    let output = tclsh.current_dir(std::env::temp_dir()).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

const MET: [&str; 2] = ["0.412", "0.000"];

#[track_caller]
fn assert_calls(script: &str, calls: &[&str]) {
    let (status, text) = tclsh(script, MET);
    assert_eq!(status, 0, "{text}");
    calls.iter().fold(text.as_str(), |rest, call| {
        rest.split_once(call).unwrap_or_else(|| panic!("{call} is not next in {text}")).1
    });
}

#[track_caller]
fn assert_fails(script: &str, slack: [&str; 2], words: &str) {
    let (status, text) = tclsh(script, slack);
    assert!(status == 1 && text.contains(words) && !text.contains("CALL write_bitstream"), "{text}");
}

#[test]
#[ignore = "needs tclsh"]
fn the_board_is_built_only_if_timing_is_met_and_then_loaded() {
    let scratch = Scratch::new();
    let (out, _) = export(&scratch, "demo", "zcu104", &[]);
    let [build, program] = ["build", "program"].map(|name| format!("{out}/{name}.tcl"));
    assert_fails(&program, MET, "run build.tcl first");
    for (slack, words) in [
        (["-0.001", "0.1"], "setup slack is -0.001"),
        (["0.1", "-0.2"], "hold slack is -0.2"),
        (["none", "0.1"], "was timed"),
    ] {
        assert_fails(&build, slack, words);
    }
    let synth = "synth_design -top zcu104_top -part xczu7ev-ffvc1156-2-e\n";
    assert_calls(
        &build,
        &[
            "read_verilog rtl/demo.v",
            "PACKAGE_PIN AH18",
            synth,
            "place_design",
            "route_design",
            "report_timing",
            "write_bitstream",
        ],
    );
    assert!(Path::new(&format!("{out}/bitstreams/demo.bit")).exists());

    // Inside a checkout, the results go to its own folder.
    for path in ["bitstreams/README.md", "constraints/zcu104.xdc"] {
        std::fs::create_dir(Path::new(&scratch.path(path)).parent().unwrap()).unwrap();
        std::fs::copy(checkout(path), scratch.path(path)).unwrap();
    }
    assert_calls(&build, &["write_bitstream"]);
    for name in ["demo.bit", "demo_utilization.rpt", "demo_timing.rpt"] {
        assert!(Path::new(&scratch.path(&format!("bitstreams/{name}"))).exists(), "{name}");
    }
    assert_calls(
        &program,
        &["open_hw_target", "PROGRAM.FILE", &scratch.path("bitstreams/demo.bit"), "program_hw_devices xczu7_0"],
    );

    layer::damage(&out, "endmodule", "initial $readmemh(\"rtl/lost.mem\", m);\nendmodule");
    assert_fails(&build, MET, "rtl/lost.mem is missing");
    std::fs::remove_file(format!("{out}/rtl/demo.v")).unwrap();
    assert_fails(&build, MET, "rtl/demo.v is missing");
}

#[test]
#[ignore = "needs tclsh"]
fn the_design_alone_and_the_overlay_are_built() {
    let scratch = Scratch::new();
    let design =
        layer::design(&scratch, "edge finder", 1, "reloadable = true\ninput_stream = { values_per_beat = 5 }").0;
    let (out, _) = export(&scratch, &design, "zcu104-pynq", &["--clock-mhz", "200"]);
    let [alone, build] = ["ooc", "build"].map(|name| format!("{out}/{name}.tcl"));
    assert_calls(
        &alone,
        &["create_clock -name aclk -period 5.000 aclk", "-top edge_finder", "-mode out_of_context", "route_design"],
    );
    assert_fails(&alone, ["-1", "0"], "setup slack");
    assert_fails(&build, ["-1", "0"], "setup slack");
    let calls = [
        "zynq_ultra_ps_e:10.0 processor",
        "FREQMHZ 187.500",
        "CONFIG.c_sg_length_width 26 CONFIG.c_m_axi_mm2s_data_width 32 CONFIG.c_m_axis_mm2s_tdata_width 32",
        "-reference edge_finder_axi layer",
        "layer/s_axis_weights",
        "validate_bd_design",
        "launch_runs",
    ];
    assert_calls(&build, &calls);
    for name in ["edge_finder.bit", "edge_finder.hwh", "dsppack_driver.py", "layer.json"] {
        assert!(Path::new(&format!("{out}/bitstreams/edge_finder/{name}")).exists(), "{name}");
    }
}
