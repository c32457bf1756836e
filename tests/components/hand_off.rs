//! The hand-off of a design of one's own.

#[path = "../../examples/nested.rs"]
#[expect(dead_code, reason = "its `main` runs as the example")]
mod example;

use crate::bench::{Bench, simulate_bench};
use crate::bench_of_top;
use assert_cmd::Command;
use dsp_packing::components::{Add4x12, Value};
use dsp_packing::hand_off;
use example::DotProducts;
use fastrand::Rng;
use rust_hdl::prelude::*;
use std::path::Path;

/// Adds two switches in a DSP, and shows the sum on two LEDs.
#[derive(LogicBlock, Default)]
struct Lights {
    clk: Signal<In, Clock>,
    switches: [Signal<In, Bits<1>>; 2],
    leds: Signal<Out, Bits<2>>,
    adder: Add4x12,
}

impl Logic for Lights {
    #[hdl_gen]
    fn update(&mut self) {
        self.adder.clk.next = self.clk.val();
        self.adder.ce.next = true;
        for k in 0..4 {
            self.adder.x[k].next = bit_cast::<12, 1>(self.switches[0].val());
            self.adder.y[k].next = bit_cast::<12, 1>(self.switches[1].val());
        }
        self.leds.next = self.adder.s[0].val().get_bits::<2>(0);
    }
}

fn place<D: Direction, T: Synth>(signal: &mut Signal<D, T>, pins: &[&str]) {
    for (bit, pin) in pins.iter().enumerate() {
        signal.add_location(bit, pin);
        signal.add_signal_type(bit, SignalType::LowVoltageCMOS_3v3);
    }
}

fn period(duty_cycle: f64) -> PinConstraint {
    let clock = PeriodicTiming { net: "main".into(), period_nanoseconds: 8.0, duty_cycle };
    PinConstraint { index: 0, constraint: Constraint::Timing(Timing::Periodic(clock)) }
}

/// The design with these pins for its LEDs, and without a clock period.
fn placed(leds: &[&str]) -> Lights {
    let mut lights = Lights::default();
    place(&mut lights.clk, &["F23"]);
    place(&mut lights.switches[0], &["E4"]);
    place(&mut lights.switches[1], &["D4"]);
    place(&mut lights.leds, leds);
    lights
}

fn complete() -> Lights {
    let mut lights = placed(&["D5", "D6"]);
    lights.clk.add_constraint(period(50.0));
    lights
}

fn read(folder: &Path, path: &str) -> String {
    std::fs::read_to_string(folder.join(path)).unwrap()
}

#[test]
fn the_folder_has_the_verilog_the_model_the_pins_and_the_script() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = &scratch.path().join("out");
    assert!(hand_off(&mut complete(), "my lights", folder).unwrap().is_empty());
    assert!(read(folder, "rtl/my_lights.v").contains("module top(clk,switches$0,switches$1,leds);"));
    assert!(read(folder, "sim/DSP48E2.v").contains("module DSP48E2"));
    assert_eq!(std::fs::read_dir(folder.join("sim")).unwrap().count(), 1);
    let xdc = read(folder, "constraints/my_lights.xdc");
    for line in [
        "create_clock -name main -period 8 [get_ports {clk}]",
        "set_property PACKAGE_PIN D4 [get_ports {switches$1}]",
        "set_property IOSTANDARD LVCMOS33 [get_ports {leds[1]}]",
    ] {
        assert!(xdc.contains(line), "{xdc}");
    }
    assert!(!xdc.contains("CFGBVS"), "{xdc}");

    std::fs::write(folder.join("notes.txt"), "mine").unwrap();
    std::fs::write(folder.join("build.tcl"), "edited").unwrap();
    assert_eq!(hand_off(&mut complete(), "again", folder).unwrap(), ["build.tcl.edited-1"]);
    assert_eq!(read(folder, "notes.txt"), "mine");
    assert!(folder.join("rtl/again.v").exists() && !folder.join("rtl/my_lights.v").exists());
}

#[derive(LogicBlock, Default)]
struct Unwired {
    adder: Add4x12,
}

impl Logic for Unwired {
    #[hdl_gen]
    fn update(&mut self) {
        self.adder.ce.next = true;
    }
}

#[test]
fn what_vivado_could_not_build_is_refused_and_nothing_is_written() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join("out");
    let mut uneven = complete();
    uneven.clk.add_constraint(period(40.0));
    let mut inner = complete();
    inner.adder.ce.add_location(0, "A5");
    let cases = [
        (placed(&["D5"]), "bit 1 of leds has no pin"),
        (placed(&["D5", "D6"]), "no port has a clock period"),
        (placed(&["D5", "D6 [x]"]), "leds: \"D6 [x]\" is not a valid name for a pin"),
        (uneven, "clk: rust-hdl takes only a duty cycle of 50"),
        (inner, "ce: only a port of the top can have annotations"),
    ];
    for (mut design, words) in cases {
        let message = format!("{:#}", hand_off(&mut design, "lights", &folder).unwrap_err());
        assert!(message.contains(words), "{message}");
    }
    let message = format!("{:#}", hand_off(&mut Unwired::default(), "open", &folder).unwrap_err());
    assert!(message.contains("nothing drives") && message.contains("adder$clk"), "{message}");
    assert!(!folder.exists());
}

/// The exit status of `build.tcl` with Vivado's commands stubbed, and what it printed.
fn build(folder: &Path, setup_slack: &str) -> (i32, String) {
    let stand_in = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/handoff/vivado_stand_in.tcl");
    let mut tclsh = Command::new("tclsh");
    let output = tclsh.arg(stand_in).arg(folder.join("build.tcl")).env("SETUP", setup_slack).env("HOLD", "0.1");
    let output = output.output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

#[test]
#[ignore = "needs tclsh and Icarus"]
fn the_script_writes_a_bitstream_only_with_pins_and_met_timing() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = &scratch.path().join("with pins");
    hand_off(&mut complete(), "lights", folder).unwrap();
    let mut icarus = Command::new("iverilog");
    icarus.args(["-g2001", "-s", "top", "rtl/lights.v", "sim/DSP48E2.v"]).current_dir(folder).assert().success();
    let (status, text) = build(folder, "-2.0");
    assert!(status == 1 && text.contains("a period of at least 10.000 ns"), "{text}");
    assert!(!folder.join("lights.bit").exists());
    assert_eq!(build(folder, "0.3").0, 0);
    assert!(folder.join("lights.bit").exists());

    let folder = &scratch.path().join("without pins");
    hand_off(&mut DotProducts::default(), "dots", folder).unwrap();
    let (status, text) = build(folder, "0.3");
    assert!(status == 0 && text.contains("-mode out_of_context") && text.contains("-period 6.667"), "{text}");
    assert!(!text.contains("write_bitstream"), "{text}");
}

/// Random operands for the example's design, whose sums follow plain integers.
struct Summing {
    top: DotProducts,
    /// The four products of each cycle so far.
    products: Vec<[i128; 4]>,
    rng: Rng,
}

impl Bench for Summing {
    bench_of_top!();

    fn drive(&mut self) -> bool {
        let a = [0, 1].map(|_| self.rng.i128(0..16));
        let w = [0, 1].map(|_| self.rng.i128(-8..8));
        for k in 0..2 {
            self.top.a[k].next = Bits::from_raw(a[k]);
            self.top.w[k].next = Signed::from_raw(w[k]);
        }
        self.products.push([a[0] * w[0], a[1] * w[0], a[0] * w[1], a[1] * w[1]]);
        self.products.len() < 50
    }

    fn check(&mut self) {
        let summed = &self.products[..self.products.len().saturating_sub(DotProducts::LATENCY)];
        for (k, sum) in self.top.sums.iter().enumerate() {
            assert_eq!(sum.val(), Signed::from_raw(summed.iter().map(|products| products[k]).sum()));
        }
    }
}

#[test]
#[ignore = "needs Icarus"]
fn the_verilog_of_the_nested_example_sums_as_its_simulation_does() {
    let bench = Summing { top: DotProducts::default(), products: Vec::new(), rng: Rng::with_seed(5) };
    simulate_bench(Box::new(bench)).assert_in_icarus();
}
