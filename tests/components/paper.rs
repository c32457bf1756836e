//! The paper's blocks in rust-hdl, against the generated circuits and against the paper's equations.

use crate::blocks::{Held, Holder};
use assert_cmd::Command;
use dsp_packing::components::paper::*;
use dsp_packing::components::*;
use dsp_packing::hdl::{Component, Direction, Port, PortId};
use dsp_packing::model::Carries;
use dsp_packing::{Hardware, input};
use fastrand::Rng;
use std::ops::RangeInclusive;

/// Up to this many bits of operands, every input is run.
const EXHAUSTIVE_BITS: u32 = 16;
/// Past that, so many random ones, beside the corners.
const SEEDED_INPUTS: usize = 1000;
/// The deltas in which a block settles, as in the docs' example.
const DELTAS: usize = 10;

fn range(bits: u32, signed: bool) -> RangeInclusive<i128> {
    let least = if signed { -(1 << (bits - 1)) } else { 0 };
    least..=least + (1 << bits) - 1
}

/// Every way to take one value from each list.
fn combinations(lists: impl Iterator<Item = Vec<i128>>) -> Vec<Vec<i128>> {
    lists.fold(vec![Vec::new()], |rows, list| {
        rows.iter().flat_map(|row| list.iter().map(move |&value| [&row[..], &[value]].concat())).collect()
    })
}

fn random(ranges: &[RangeInclusive<i128>], rng: &mut Rng) -> Vec<i128> {
    ranges.iter().map(|range| rng.i128(range.clone())).collect()
}

/// Every combination of the operands' ends and of 0, and `seeded` random inputs.
fn corners_and_seeded(ranges: &[RangeInclusive<i128>], seeded: usize, rng: &mut Rng) -> Vec<Vec<i128>> {
    let corners = |range: &RangeInclusive<i128>| match *range.start() {
        0 => vec![0, *range.end()],
        least => vec![least, -1, 0, *range.end()],
    };
    let mut rows = combinations(ranges.iter().map(corners));
    rows.extend((0..seeded).map(|_| random(ranges, rng)));
    rows
}

/// One clock cycle in rust-hdl's simulator.
fn cycle(block: &mut dyn Holder, ce: bool, operands: &[i128]) {
    block.set(ce, &mut operands.iter().copied());
    for level in [false, true] {
        block.clk().next = level.into();
        assert!(block.settles(DELTAS));
    }
}

/// Runs a block and the generated circuit of its preset side by side, with gaps in `ce`.
fn assert_equals_generated(name: &str, mut block: Box<dyn Holder>, latency: usize) {
    let hardware = Hardware::build(&input::preset(name).unwrap()).unwrap();
    assert_eq!(hardware.latency(), Some(latency as u32));
    let mut generated = Component::new(hardware.circuit()).unwrap();
    let ports = |direction| hardware.circuit().ports().iter().filter(move |port| port.direction == direction);
    let id = |port: &Port| generated.port(&port.name).unwrap();
    let inputs: Vec<PortId> = ports(Direction::In).skip(2).map(id).collect();
    let outputs: Vec<PortId> = ports(Direction::Out).map(id).collect();
    let ce_port = generated.port("ce").unwrap();

    let mut rng = Rng::with_seed(19);
    let ranges: Vec<_> = ports(Direction::In).skip(2).map(|port| range(port.width, port.signed)).collect();
    let bits: u32 = ports(Direction::In).skip(2).map(|port| port.width).sum();
    let mut rows = match bits <= EXHAUSTIVE_BITS {
        true => combinations(ranges.iter().map(|range| range.clone().collect())),
        false => corners_and_seeded(&ranges, SEEDED_INPUTS, &mut rng),
    };
    rng.shuffle(&mut rows);
    // These push the last results out.
    rows.extend((0..latency).map(|_| random(&ranges, &mut rng)));

    for (entered, row) in rows.iter().enumerate() {
        let gap = (rng.u8(..32) == 0).then(|| (false, random(&ranges, &mut rng)));
        for (ce, operands) in [(true, row.clone())].into_iter().chain(gap) {
            cycle(&mut *block, ce, &operands);
            generated.set(ce_port, ce.into());
            inputs.iter().zip(operands).for_each(|(&port, value)| generated.set(port, value));
            generated.tick();
            if let Some(shown) = (entered + 1).checked_sub(latency) {
                let expected: Vec<i128> = outputs.iter().map(|&port| generated.get(port)).collect();
                assert_eq!(block.results(), expected, "{name}: {:?}", rows[shown]);
            }
        }
    }
}

macro_rules! equal_to_generated {
    ($($test:ident: $component:ident),*) => {
        mod equals_the_generated_circuit {
            use super::*;
            $(
                #[test]
                fn $test() {
                    let name = <presets::$component as Preset>::NAME;
                    assert_equals_generated(name, $component::default().held(), $component::LATENCY);
                }
            )*
        }

        #[test]
        fn every_preset_in_rust_hdl_is_held_to_its_generated_circuit() {
            assert_eq!([$(<presets::$component as Preset>::NAME),*], RUST_HDL_PRESETS);
        }
    };
}

equal_to_generated! {
    int4: Int4, int8: Int8, double_mac: DoubleMac, six_int4: SixInt4, int6: Int6,
    int4_none: Int4None, int4_full: Int4Full, int4_approx: Int4Approx, int8_none: Int8None,
    overpacking_1: Overpacking1, overpacking_2: Overpacking2, overpacking_3: Overpacking3,
    mr_1: Mr1, mr_2: Mr2, mr_3: Mr3, mr_4: Mr4, int_n: IntN, mr_six_s4: MrSixS4, mr_six_s5: MrSixS5, mr_6bit: Mr6bit,
    add_5x9: Add5x9, add_5x9_none: Add5x9None, add_5x9_guarded: Add5x9Guarded,
    add_48: Add48, add_48_none: Add48None, add_6x7: Add6x7
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Scheme {
    None,
    Full,
    Approximate,
    Mr,
    Exact,
}

/// The results by the paper's equations, in plain integers.
fn by_equations(scheme: Scheme, r_off: &[usize], r_bits: usize, a: &[i128], w: &[i128]) -> Vec<i128> {
    let products: Vec<i128> = w.iter().flat_map(|w| a.iter().map(move |a| a * w)).collect();
    let repaid = |k: usize| i128::from(scheme == Scheme::Approximate && k > 0 && w[(k - 1) / a.len()] < 0);
    let p: i128 = (0..products.len()).map(|k| (products[k] + repaid(k)) << r_off[k]).sum();
    let result = |k: usize| match scheme {
        Scheme::Exact => products[k],
        Scheme::Full if k > 0 => (p + (1 << (r_off[k] - 1))) >> r_off[k],
        Scheme::Mr if k + 1 < products.len() => (p - (products[k + 1] << r_off[k + 1])) >> r_off[k],
        _ => p >> r_off[k],
    };
    (0..products.len()).map(|k| result(k) << (128 - r_bits) >> (128 - r_bits)).collect()
}

/// Offsets from 0, 1 or 2 up, with steps within `steps`.
fn drawn_offsets<const N: usize>(steps: RangeInclusive<usize>, rng: &mut Rng) -> [usize; N] {
    let mut offsets = [rng.usize(..3); N];
    for k in 1..N {
        offsets[k] = offsets[k - 1] + rng.usize(steps.clone());
    }
    offsets
}

type New<const NA: usize, const NW: usize> = fn([usize; NA], [usize; NW]) -> Option<Box<dyn Holder>>;

/// Draws layouts until `new` has taken some, and holds each to the equations.
fn assert_any_offsets<const NA: usize, const NW: usize>(scheme: Scheme, a_bits: u32, w_bits: u32, new: New<NA, NW>) {
    const LAYOUTS: usize = 4;
    let mut rng = Rng::with_seed(u64::from(a_bits));
    let r_bits = (a_bits + w_bits) as usize;
    let ranges = [vec![range(a_bits, false); NA], vec![range(w_bits, true); NW]].concat();
    let mut layouts = 0;
    for _ in 0..200_000 {
        let a_off: [usize; NA] = drawn_offsets(a_bits as usize..=r_bits + 2, &mut rng);
        let w_off: [usize; NW] = drawn_offsets(w_bits as usize..=22, &mut rng);
        let Some(mut block) = new(a_off, w_off) else { continue };
        let r_off: Vec<usize> = w_off.iter().flat_map(|w| a_off.map(|a| a + w)).collect();
        let rows = corners_and_seeded(&ranges, 30, &mut rng);
        for entered in 0..rows.len() + Int4::LATENCY - 1 {
            cycle(&mut *block, true, &rows[entered % rows.len()]);
            if let Some(shown) = (entered + 1).checked_sub(Int4::LATENCY) {
                let (a, w) = rows[shown].split_at(NA);
                let expected = by_equations(scheme, &r_off, r_bits, a, w);
                assert_eq!(block.results(), expected, "{scheme:?} at {a_off:?}, {w_off:?}: {a:?} by {w:?}");
            }
        }
        layouts += 1;
        if layouts == LAYOUTS {
            return;
        }
    }
    panic!("{scheme:?} took only {layouts} layouts");
}

#[test]
fn multipliers_follow_the_equations_at_other_widths_counts_and_offsets() {
    macro_rules! check {
        ($($block:ident: $scheme:ident),*) => {$(
            assert_any_offsets(Scheme::$scheme, 2, 3, |a, w| Some($block::<2, 1, 3, 3, 5, 3>::new(a, w).ok()?.held()));
            assert_any_offsets(Scheme::$scheme, 4, 4, |a, w| Some($block::<4, 3, 4, 2, 8, 6>::new(a, w).ok()?.held()));
        )*};
    }
    check!(
        Uncorrected: None, FullCorrection: Full, ApproximateCorrection: Approximate, MrOverpacking: Mr,
        Exact: Exact, ExactBySigns: Exact
    );
}

#[test]
fn the_papers_example_of_overpacking_reads_122_and_is_restored_to_minus_70() {
    for (mut block, expected) in [(Overpacking2::default().held(), 122), (Mr2::default().held(), -70)] {
        (0..Mr2::LATENCY).for_each(|_| cycle(&mut *block, true, &[10, 3, -7, -4]));
        assert_eq!(block.results()[0], expected);
    }
}

#[test]
fn adders_give_their_sums_at_any_widths_and_guard_bits() {
    let mut rng = Rng::with_seed(7);
    for carries in [Carries::Exact, Carries::Cross].repeat(10) {
        let widths = [0; 3].map(|_| rng.u32(1..=14));
        let guards = [0; 2].map(|_| rng.u32(0..3));
        let mut block = AdditionPacking::<14, 3>::new(widths, &guards, carries).unwrap().held();
        for row in corners_and_seeded(&vec![range(14, false); 6], 30, &mut rng) {
            (0..Add5x9::LATENCY).for_each(|_| cycle(&mut *block, true, &row));
            let mut carry = 0;
            let sum = |k: usize| {
                let modulus = 1 << widths[k];
                let sum = row[k] % modulus + row[3 + k] % modulus + carry;
                let crosses = carries == Carries::Cross && guards.get(k) == Some(&0);
                carry = if crosses { sum / modulus } else { 0 };
                sum % modulus
            };
            assert_eq!(block.results(), [0, 1, 2].map(sum), "{widths:?}, {guards:?}, {carries:?}: {row:?}");
        }
    }
}

#[test]
fn a_layout_that_a_block_cannot_have_is_an_error() {
    fn refusal<B>(block: anyhow::Result<B>) -> String {
        block.err().unwrap().to_string()
    }
    let cases = [
        (refusal(Uncorrected::<4, 2, 4, 2, 9, 4>::new([0, 11], [0, 22])), "R = 9: a result has A + W = 8 bits"),
        (refusal(Uncorrected::<4, 2, 4, 2, 8, 3>::new([0, 11], [0, 22])), "NR = 3: there are NA * NW = 4 results"),
        (refusal(Int4::new([0, 15], [0, 22])), "a_off = [0, 15]: operands of 4 bits must end by bit 18"),
        (refusal(Int4::new([0, 11], [0, 23])), "w_off = [0, 23]: operands of 4 bits must end by bit 26"),
        (refusal(Int4::new([0, usize::MAX], [0, 22])), "must end by bit 18"),
        (refusal(Int4::new([0, 3], [0, 22])), "each offset must be at least 4 above the one before"),
        (refusal(Int4::new([0, 11], [0, 8])), "the results' offsets [0, 11, 8, 19] must rise"),
        (refusal(Int4::new([0, 4], [0, 8])), "5 low bits of a result, and an operand has only 4"),
        (refusal(Mr2::new([0, 4], [0, 5])), "overlaps more than the next one"),
        (refusal(SixInt4::new([0, 6, 12], [0, 18])), "results overlap by 2 bits"),
        (refusal(Int4Approx::new([0, 14], [0, 18])), "bit 18 of port C is needed both"),
        (refusal(Add5x9::new([9; 5], &[1; 4], Carries::Exact)), "they take 49 bits"),
        (refusal(Add5x9::new([10, 9, 9, 9, 9], &[0; 4], Carries::Exact)), "a lane has at most BITS = 9"),
    ];
    for (message, words) in cases {
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_preset_is_handed_off_as_rust_hdl_prints_it_and_another_design_is_refused() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join("out");
    let message = hand_off_preset("huang", 150.0, &folder).unwrap_err().to_string();
    assert!(message.contains("huang is not written in rust-hdl") && message.contains("mr-2, "), "{message}");
    assert!(hand_off_preset("mr-2", 0.0, &folder).is_err());
    assert!(!folder.exists());

    hand_off_preset("int4", 150.0, &folder).unwrap();
    hand_off_preset("MR-2", 400.0, &folder).unwrap();
    let read = |path: &str| std::fs::read_to_string(folder.join(path)).unwrap();
    let mut block = Mr2::default();
    rust_hdl::prelude::Block::connect_all(&mut block);
    assert!(read("rtl/mr_2.v").ends_with(&rust_hdl::prelude::generate_verilog(&block)));
    assert!(read("constraints/mr_2.xdc").contains("create_clock -name clk -period 2.5 [get_ports {clk}]"));
    assert!(!folder.join("rtl/int4.v").exists());
    let manifest: serde_json::Value = serde_json::from_str(&read("manifest.json")).unwrap();
    assert_eq!(manifest["latency"], 4);
    assert_eq!(manifest["ports"][4], serde_json::json!({"name": "w$0", "direction": "in", "width": 4, "signed": true}));
}

#[test]
#[cfg(feature = "cli")]
fn the_flag_rust_hdl_hands_off_a_preset_and_takes_no_flag_that_changes_a_design() {
    let scratch = tempfile::tempdir().unwrap();
    let export = |arguments: &str| {
        let mut dsppack = Command::new(env!("CARGO_BIN_EXE_dsppack"));
        dsppack.args(["export", "--rust-hdl", "--json"]).args(arguments.split(' ')).current_dir(&scratch).assert()
    };
    for refused in ["demo", "model.onnx", "int4 --board zcu104", "int4 --dsps 2", "int4 --clock-mhz 0"] {
        export(refused).code(2);
    }
    assert_eq!(std::fs::read_dir(&scratch).unwrap().count(), 0);
    let json: serde_json::Value = serde_json::from_slice(&export("add-5x9").success().get_output().stdout).unwrap();
    assert_eq!(json["latency"], 2);
    assert!(scratch.path().join("export/add-5x9-rust-hdl").join(json["xdc"][0].as_str().unwrap()).is_file());
    for command in ["verify", "synth"] {
        let mut dsppack = Command::new(env!("CARGO_BIN_EXE_dsppack"));
        let refusal = dsppack.args([command, "export/add-5x9-rust-hdl"]).current_dir(&scratch).assert().code(2);
        assert!(String::from_utf8_lossy(&refusal.get_output().stderr).contains("a design in rust-hdl"), "{command}");
    }
}

#[test]
#[ignore = "needs yosys"]
fn exact_int4_in_rust_hdl_is_one_dsp_and_no_fabric() {
    let scratch = tempfile::tempdir().unwrap();
    hand_off_preset("int4", 150.0, scratch.path().join("out")).unwrap();
    let script = "read_verilog out/rtl/int4.v; \
        synth_xilinx -family xcup -flatten -noiopad -noclkbuf -nowidelut -top top; \
        select -assert-count 1 top/t:DSP48E2; select -assert-count 1 top/t:*";
    Command::new("yosys").args(["-q", "-p", script]).current_dir(scratch.path()).assert().success();
}
