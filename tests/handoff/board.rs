//! The ZCU104's top and the PYNQ overlay.

use crate::layer::{self, assert_holds_sums, damage};
use crate::support::{Scratch, checkout, json, json_with_status, lint, python, reference, refused, strings};
use assert_cmd::Command;
use serde_json::Value;
use std::collections::{BTreeMap, HashMap};
use std::fs::read_to_string;

/// Exports with `--board`. Returns the folder, and the top's files with the models.
pub fn export(scratch: &Scratch, design: &str, board: &str, more: &[&str]) -> (String, Vec<String>) {
    let out = scratch.path("my export");
    let manifest = json(&[&["export", design, "--board", board, "--out", &out], more].concat());
    (out, [&manifest["board"]["rtl"], &manifest["rtl"], &manifest["sim"]].map(strings).concat())
}

#[test]
fn the_committed_constraints_are_current_and_give_every_port_its_pin() {
    let scratch = Scratch::new();
    let (out, files) = export(&scratch, "demo", "zcu104", &[]);
    let xdc = read_to_string(format!("{out}/constraints/zcu104.xdc")).unwrap();
    assert_eq!(
        xdc,
        read_to_string(checkout("constraints/zcu104.xdc")).unwrap(),
        "copy it from `cargo run --bin export`"
    );

    let mut ports = Vec::new();
    for line in read_to_string(format!("{out}/{}", files[0])).unwrap().lines().map(|line| line.trim_end_matches(',')) {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["input" | "output", "wire", name] => ports.push(name.to_owned()),
            ["input" | "output", "wire", range, name] => {
                ports
                    .extend((0..=range[1..range.len() - 3].parse::<u8>().unwrap()).map(|bit| format!("{name}[{bit}]")));
            }
            _ => {}
        }
    }
    let mut found: BTreeMap<&str, Vec<&str>> = ports.iter().map(|port| (port.as_str(), Vec::new())).collect();
    for (command, port) in xdc.lines().filter_map(|line| line.strip_suffix("}]")?.split_once(" [get_ports {")) {
        let settings = found.get_mut(port.replace('*', "0").as_str()).unwrap_or_else(|| panic!("{port} is not a port"));
        settings.extend(command.strip_prefix("set_property "));
    }
    let board = [
        ("clk_n", "AH17", "DIFF_SSTL12"),
        ("clk_p", "AH18", "DIFF_SSTL12"),
        ("cpu_reset", "M11", "LVCMOS33"),
        ("led[0]", "D5", "LVCMOS33"),
        ("led[1]", "D6", "LVCMOS33"),
        ("led[2]", "A5", "LVCMOS33"),
        ("led[3]", "B5", "LVCMOS33"),
        ("uart_rx", "A20", "LVCMOS18"),
        ("uart_tx", "C19", "LVCMOS18"),
    ];
    let found: Vec<String> = found.iter().map(|(port, settings)| format!("{port} {}", settings.join(" "))).collect();
    assert_eq!(found, board.map(|(port, pin, standard)| format!("{port} PACKAGE_PIN {pin} IOSTANDARD {standard}")));
    assert!(!xdc.contains("CFGBVS") && !xdc.contains("CONFIG_VOLTAGE"));
}

#[test]
fn what_the_device_cannot_hold_is_refused_with_both_numbers() {
    let scratch = Scratch::new();
    let out = scratch.path("out");
    let small = layer::design(&scratch, "small", 1, "").0;
    for board in ["zcu104", "zcu104-pynq"] {
        let export = |flags: &[&str], words: &[&str]| {
            refused(&[&["export", &small, "--board", board, "--out", &out], flags].concat(), words)
        };
        export(&["--dsps", "1729"], &["1729", "1728"]);
        export(&["--input-size", "4x500000"], &["block RAMs", "312"]);
        export(&["--clock-mhz", "700"], &["--clock-mhz 700"]);
    }
    refused(
        &["export", &small, "--board", "zcu104", "--clock-mhz", "12", "--baud", "2000000", "--out", &out],
        &["--baud", "1000000"],
    );
    refused(
        &["export", &small, "--board", "zcu104-pynq", "--output-stream", "80x16", "--out", &out],
        &["1280", "1024"],
    );
    refused(&["export", &small, "--board", "zcu104-pynq", "--input-size", "20000x1000", "--out", &out], &["67108863"]);
    refused(&["export", "--input-size", "4000x4000", "--out", &out], &["176000000 values", "67108864"]);
    assert!(!std::path::Path::new(&out).exists());
}

#[test]
fn vivado_is_told_where_every_memory_lies() {
    let scratch = Scratch::new();
    let (out, files) = export(&scratch, "digits-resnet", "zcu104", &["--dsps", "8"]);
    let mut roms_in_luts = 0;
    for file in files.iter().filter(|file| file.starts_with("rtl/")) {
        let text = read_to_string(format!("{out}/{file}")).unwrap();
        let text = text.replace("\n  `endif\n ", "");
        for array in text.lines().filter(|line| line.contains("reg [") && line.contains(" [0:")) {
            assert!(array.contains("_style = "), "{file}: {array}");
            roms_in_luts += usize::from(array.contains("rom_style = \"distributed\""));
        }
    }
    assert!(roms_in_luts > 0);
}

#[test]
fn run_refuses_a_wrong_folder_or_port() {
    let scratch = Scratch::new();
    let small = layer::design(&scratch, "small", 1, "").0;
    let port = scratch.path("no-port");
    refused(&["run", &scratch.path(""), "--port", &port], &["not an export folder"]);
    refused(&["run", &export(&scratch, &small, "zcu104-pynq", &[]).0, "--port", &port], &["--board zcu104"]);
    refused(&["run", &export(&scratch, &small, "zcu104", &[]).0, "--port", &port], &["cannot open", "no-port"]);
}

#[test]
#[cfg(unix)]
fn a_silent_board_is_an_error_and_no_hang() {
    use serialport::SerialPort;
    let scratch = Scratch::new();
    let (out, _) = export(&scratch, &layer::design(&scratch, "small", 1, "").0, "zcu104", &[]);
    let (_board, port) = serialport::TTYPort::pair().unwrap();
    let answer = json_with_status(1, &["run", &out, "--port", &port.name().unwrap(), "--timeout", "1"]);
    assert!(answer["error"].as_str().unwrap().contains("does not answer"), "{answer}");
}

/// The lines that `top_tb.v` printed: the text, the microseconds, and the LEDs.
fn lines(mut simulation: Command) -> Vec<(String, u32, String)> {
    let text = String::from_utf8(simulation.output().unwrap().stdout).unwrap();
    let line = |line: &str| {
        let [text, time, leds] = line.split('|').collect::<Vec<_>>()[..] else { return None };
        Some((text.into(), time.parse().unwrap(), leds.into()))
    };
    text.lines().filter_map(line).collect()
}

#[test]
#[ignore = "needs Verilator"]
fn the_demo_passes_within_50_ms_after_power_up_and_after_reset() {
    let scratch = Scratch::new();
    let (out, files) = export(&scratch, "demo", "zcu104", &[]);
    lint(&out, "zcu104_top", &files);
    let options =
        "--binary -j 0 -Wno-fatal -Wno-lint -DOWN_BAUD -GLINES=2 --top-module top_tb -MAKEFLAGS OPT_FAST=-O1 --Mdir";
    let sources = files
        .iter()
        .map(|file| format!("{out}/{file}"))
        .enumerate()
        .map(|(k, path)| scratch.write(&format!("{k}.v"), read_to_string(path).unwrap()));
    let bench = scratch.write("top_tb.v", include_str!("top_tb.v"));
    Command::new("verilator")
        .args(options.split(' '))
        .arg(scratch.path("built"))
        .arg(bench)
        .args(sources)
        .assert()
        .success();
    let [(first, one, leds), (second, two, _)] = &lines(Command::new(scratch.path("built/Vtop_tb")))[..] else {
        panic!("there are not two lines")
    };
    let planned = json(&["inspect", &out])["macs_per_dsp"].as_f64().unwrap();
    let rate = format!("{planned:.2} MACs per DSP and cycle");
    assert!(first.starts_with("PASS: 0 mismatches") && first.ends_with(&rate) && planned >= 6.0, "{first}");
    assert_eq!((second, leds.as_str()), (first, "01"));
    assert!(*one < 50_000 && two - one < 50_000, "{one} and {two} microseconds");
}

#[test]
#[ignore = "needs Icarus"]
fn the_top_shows_no_x_and_fails_when_a_dsp_is_miswired() {
    let scratch = Scratch::new();
    let (out, files) = export(
        &scratch,
        &layer::design(&scratch, "small", 1, "reloadable = true\nalgorithm = 'direct'").0,
        "zcu104",
        &["--clock-mhz", "200"],
    );
    let line = || {
        let options = [
            "-g2001",
            "-Ptop_tb.BAUD=20000000",
            "-o",
            &scratch.path("top.vvp"),
            &scratch.write("top_tb.v", include_str!("top_tb.v")),
        ];
        Command::new("iverilog").current_dir(&out).args(options).args(&files).assert().success();
        let mut vvp = Command::new("vvp");
        vvp.arg(scratch.path("top.vvp"));
        lines(vvp).remove(0)
    };
    assert!(matches!(line(), (text, _, leds) if text.starts_with("PASS: 0 mismatches") && leds == "01"));
    damage(&out, ".CEM(1'b1)", ".CEM(1'b0)");
    assert!(matches!(line(), (text, _, leds) if text.starts_with("FAIL: ") && leds == "10"));
}

#[test]
#[ignore = "needs Verilator"]
fn run_drives_the_exported_top_and_notices_miswired_dsps() {
    let scratch = Scratch::new();
    let (small, weights) = layer::design(&scratch, "small", 1, "");
    let (x, frames) = layer::input(&scratch);
    let y = scratch.path("y.npy");
    let (out, _) = export(&scratch, &small, "zcu104", &["--clock-mhz", "333"]);
    let arguments = ["run", &out, "--simulate", "--input", &x, "--output", &y];
    assert!(json(&arguments)["self_test"].as_str().unwrap().starts_with("PASS"));
    assert_holds_sums(&y, &weights, &frames);

    std::fs::remove_file(&y).unwrap();
    damage(&out, ".CARRYIN(1'b0)", ".CARRYIN(1'b1)");
    let answer = json_with_status(1, &arguments);
    assert!(answer["self_test"].as_str().unwrap().starts_with("FAIL") && answer["failure"].is_string(), "{answer}");
    assert!(!std::path::Path::new(&y).exists());
}

#[test]
#[ignore = "needs Verilator"]
fn a_spiking_layer_passes_its_self_test() {
    let scratch = Scratch::new();
    let line = json(&["run", &export(&scratch, "snn", "zcu104", &[]).0, "--simulate"])["self_test"].to_string();
    assert!(line.contains("PASS: 0 mismatches") && line.contains("synaptic additions"), "{line}");
}

/// The most DSPs in a row that PCOUT and PCIN join, in yosys's netlist.
fn longest_cascade(out: &str, files: &[String]) -> usize {
    let (models, rtl): (Vec<_>, Vec<_>) = files.iter().map(String::as_str).partition(|file| file.starts_with("sim/"));
    assert_eq!(models.len(), 4);
    let libraries = "read_verilog -lib +/xilinx/cells_sim.v +/xilinx/cells_xtra.v";
    let script = format!(
        "{libraries}; read_verilog {}; hierarchy -purge_lib -top zcu104_top; proc; flatten; opt_clean; write_json top.json",
        rtl.join(" ")
    );
    Command::new("yosys").current_dir(out).args(["-q", "-p", &script]).assert().success();
    let netlist: Value = serde_json::from_str(&read_to_string(format!("{out}/top.json")).unwrap()).unwrap();
    let dsps = netlist["modules"]["zcu104_top"]["cells"]
        .as_object()
        .unwrap()
        .values()
        .filter(|cell| cell["type"] == "DSP48E2");
    let below: HashMap<String, String> =
        dsps.map(|cell| (cell["connections"]["PCOUT"].to_string(), cell["connections"]["PCIN"].to_string())).collect();
    below.keys().map(|top| std::iter::successors(Some(top), |net| below.get(*net)).count() - 1).max().unwrap()
}

#[test]
#[ignore = "needs yosys"]
fn the_top_synthesises_within_the_device() {
    let scratch = Scratch::new();
    let (out, files) = export(&scratch, "demo", "zcu104", &[]);
    let area = json(&["synth", &out, "--board-top"]);
    assert_eq!(
        (&area["dsps"], &area["registered"], &area["cells"]["MMCME4_BASE"]),
        (&24.into(), &true.into(), &1.into())
    );
    for (figure, most) in [("luts", 230_400.0), ("ffs", 460_800.0), ("brams", 312.0), ("depth", 8.0)] {
        assert!(area[figure].as_f64().unwrap() <= most, "{area}");
    }
    assert!(area["slowest_paths"][0]["ns"].as_f64().unwrap() <= 2.1, "{}", area["slowest_paths"][0]);
    assert!((2..=24).contains(&longest_cascade(&out, &files)));
}

#[test]
#[ignore = "needs yosys and the reference data"]
fn conv17_fits_the_board_with_short_cascades() {
    let scratch = Scratch::new();
    let (out, files) = export(&scratch, &reference("models/espcn/conv17.toml"), "zcu104", &[]);
    assert!((2..=24).contains(&longest_cascade(&out, &files)));
}

#[test]
#[ignore = "needs Python with NumPy, Icarus and Verilator"]
fn the_pynq_driver_runs_the_simulated_layer() {
    let scratch = Scratch::new();
    let keys = "reloadable = true\ninput_stream = { values_per_beat = 5, field_bits = 4 }\noutput_stream = { values_per_beat = 5, field_bits = 37 }";
    let (small, weights) = layer::design(&scratch, "small", 1, keys);
    let (retrained, new_weights) = layer::design(&scratch, "new", 2, "");
    let (out, files) = export(&scratch, &small, "zcu104-pynq", &[]);
    let frames = layer::input(&scratch).1;
    lint(&out, "small_0_axi", &files);
    json(&["weights", &retrained, "--for", &out, "--output", &scratch.path("words.bin")]);
    Command::new(python())
        .arg("-B")
        .arg(checkout("tests/handoff/pynq_stand_in.py"))
        .arg(&out)
        .current_dir(scratch.dir())
        .assert()
        .success();
    assert_holds_sums(&scratch.path("y.npy"), &weights, &frames);
    assert_holds_sums(&scratch.path("retrained.npy"), &new_weights, &frames);
}
