//! The estimate of the clock, beside routed paths and beside another program that has the same delays, and that of links.

use super::delays::{self, SpeedGrade};
use super::netlist::{Kind, Netlist};
use super::yosys::Synthesis;
use super::{Fabric, in_parts};
use crate::Area;
use crate::handoff::Folder;
use crate::hdl::{Builder, Library};
use crate::stream::{Buffer, Fifo, Flow, Repack, Wiring, Words};
use serde::Deserialize;
use std::path::{Path, PathBuf};
use std::process::Command;

fn reference(file: &str) -> PathBuf {
    Path::new(&std::env::var("DSPPACK_REFERENCE").expect("DSPPACK_REFERENCE")).join(file)
}

#[test]
fn a_parts_name_gives_its_speed_grade() {
    let parts = ["xczu7ev-ffvc1156-2-e", "xck26-sfvc784-2LV-c", "xczu3eg-sbva484-1-i", "xc7z020clg400-1"];
    let grades = parts.map(|part| SpeedGrade::of_part(part).map(|grade| grade.name));
    assert_eq!(grades, [Some("-2"), Some("-2LV"), Some("-1"), None]);
}

/// A path of a public design, as Vivado routed it.
#[derive(Deserialize)]
struct Routed {
    repository: String,
    grade: String,
    period_ns: f64,
    slack_ns: f64,
    setup_ns: f64,
    in_net_fit: u8,
    in_long_wire_set: u8,
    /// `CELL:ns` and `kind*fan-out:ns` in turn.
    steps: String,
}

impl Routed {
    /// At grade -2, as is the estimate.
    fn needed_period(&self) -> f64 {
        (self.period_ns - self.slack_ns) / self.slowness()
    }

    fn slowness(&self) -> f64 {
        SpeedGrade::of_part(&format!("part{}-e", self.grade)).unwrap().slowness
    }

    /// The report names no pins, so cells whose delay depends on them keep the one that it gives.
    fn estimate(&self) -> f64 {
        let of_step = |step: &str| {
            let (what, reported) = step.split_once(':').unwrap();
            match what.split_once('*') {
                Some(("net", fan_out)) => delays::net(fan_out.parse().unwrap()),
                Some(("hard", fan_out)) => delays::net(fan_out.parse().unwrap()) + delays::NET_AT_HARD_BLOCK,
                Some(("own", _)) => delays::NET_TO_OWN_FLIP_FLOP,
                None if Kind::of(what) == Kind::Lut => delays::LUT,
                None if Kind::of(what) == Kind::FlipFlop => delays::FLIP_FLOP_OUTPUT,
                _ => reported.parse::<f64>().unwrap() / self.slowness(),
            }
        };
        self.steps.split(' ').map(of_step).sum::<f64>() + self.setup_ns / self.slowness() + delays::CLOCKING
    }
}

/// The 10th, 50th and 90th percentile of a figure. As in the fit, each repository has the same weight.
fn percentiles(mut paths: Vec<&Routed>, figure: impl Fn(&Routed) -> f64) -> [f64; 3] {
    paths.sort_by(|one, other| figure(one).total_cmp(&figure(other)));
    let weight = |path: &Routed| 1.0 / paths.iter().filter(|other| other.repository == path.repository).count() as f64;
    let mut total = 0.0;
    let weights_so_far: Vec<f64> = paths
        .iter()
        .map(|path| {
            total += weight(path);
            total
        })
        .collect();
    [0.1, 0.5, 0.9].map(|share| figure(paths[weights_so_far.partition_point(|&sum| sum < share * total)]))
}

#[test]
#[ignore = "needs the reference data"]
fn the_delays_are_near_those_of_routed_paths() {
    let file = flate2::read::GzDecoder::new(std::fs::File::open(reference("facts/timing-paths.csv.gz")).unwrap());
    let paths: Vec<Routed> = csv::Reader::from_reader(file).deserialize().map(Result::unwrap).collect();
    let tight = paths.iter().filter(|path| path.in_net_fit == 1);
    let [low, median, high] = percentiles(tight.collect(), |path| path.needed_period() / path.estimate());
    println!("routed period over estimate: {low:.2}, {median:.2}, {high:.2}");
    assert!(low >= 0.75 && (0.85..=1.05).contains(&median) && high <= 1.25);

    let worst = paths.iter().filter(|path| path.in_long_wire_set == 1);
    let [_, excess, _] = percentiles(worst.collect(), |path| path.needed_period() - path.estimate());
    assert!((excess - delays::LONG_WIRE).abs() <= 0.1, "{excess}");
}

/// Each module has a slowest path of another kind.
const SAMPLES: &str = "
module counter(input c, e, output reg [39:0] n); always @(posedge c) if (e) n <= n + 1; endmodule
module enable(input c, e, f, input [599:0] d, output reg [599:0] q); always @(posedge c) if (e ^ f) q <= d; endmodule
module block(input c, w, input [9:0] a, input [7:0] d, output reg [7:0] q);
  (* ram_style = \"block\" *) reg [7:0] m [0:1023]; reg [7:0] r;
  always @(posedge c) begin if (w) m[a] <= d; r <= m[a]; q <= r < d ? d : r; end
endmodule
module ultra(input c, w, input [11:0] a, b, input [7:0] d, output reg [7:0] q);
  (* ram_style = \"ultra\" *) reg [7:0] m [0:4095]; reg [7:0] r, s;
  always @(posedge c) begin if (w) m[b] <= d; r <= m[a]; s <= r; q <= s + d; end
endmodule
module spread(input c, w, input [6:0] a, b, input [13:0] d, output reg [13:0] q);
  (* ram_style = \"distributed\" *) reg [13:0] m [0:127]; reg [13:0] r, s, t;
  always @(posedge c) begin r <= d; s <= r; t <= s; if (w) m[b] <= t; q <= m[a] + t; end
endmodule
module dsp(input c, input [17:0] a, b, output [47:0] p);
  DSP48E2 #(.AREG(0), .ACASCREG(0)) d(.CLK(c), .A({12'd0, a ^ b}), .B(a - b), .P(p));
endmodule
";

#[test]
#[ignore = "needs yosys, Python and the reference data"]
fn the_estimate_is_that_of_the_reference_program() {
    const SCRIPT: &str = "import json, sys, clock
modules = json.load(open(sys.argv[1]))['modules']
print(json.dumps([[clock.estimate(modules[top], '-1'), clock.slowest_paths(modules[top], 1, '-1')[0]['ns']] for top in sys.argv[2:]]))";
    let tops = ["counter", "enable", "block", "ultra", "spread", "dsp"];
    let mut folder = Folder::default();
    let sources = [folder.add("samples.v", SAMPLES)];
    let json = Synthesis { dsp: Default::default(), folder: &folder, sources: &sources, black_boxes: &[], tops: &tops }
        .json()
        .unwrap();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &json).unwrap();
    let mut python = Command::new(std::env::var("DSPPACK_PYTHON").expect("DSPPACK_PYTHON"));
    let output = python
        .env("PYTHONPATH", reference(""))
        .args(["-B", "-c", SCRIPT])
        .arg(file.path())
        .args(tops)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let expected: Vec<([u32; 2], f64)> = serde_json::from_slice(&output.stdout).unwrap();

    let mut netlist: Netlist = serde_json::from_slice(&json).unwrap();
    let grade = SpeedGrade::of_part("xczu3eg-sbva484-1-i");
    for (top, (mhz, ns)) in tops.into_iter().zip(expected) {
        let clock = Area::of_netlist(&netlist.take_module(top).unwrap(), grade).unwrap().clock.unwrap();
        assert!(clock.mhz == mhz && (clock.slowest_ns() - ns).abs() < 0.002, "{top}: {mhz:?}, {ns} ns, and {clock:#?}");
    }
}

/// Each part is mapped on its own, as in a network, so `ready` passes the LUTs of all that lie in its way.
#[test]
#[ignore = "needs yosys"]
fn links_of_wide_words_are_shallow_and_fast() {
    const VALUE_BITS: u32 = 20;
    let repack = |[from, to]: [usize; 2]| {
        let [from, to] = [from, to].map(|fields| Words { fields, run: 64 });
        Repack { from, to, value_bits: VALUE_BITS }.circuit().unwrap()
    };
    let buffer = |fields: u32, depth| Buffer::new(fields * VALUE_BITS, depth).circuit().unwrap();
    let fifo = |fields: u32| {
        let mut b = Builder::new("fifo", "clk");
        let reset = b.input("reset", 1);
        let input = Flow::input(&mut b, "in", fields * VALUE_BITS);
        let data = b.reg("taken", &input.data);
        let ends = Fifo { latency: 1, spare: 0 }.build(&mut b, "words", &input.moves(), &data, &reset);
        input.take(&mut b, &ends.has_room);
        ends.output.output(&mut b, "out");
        b.finish().unwrap()
    };
    let parts = [
        [fifo(16), repack([16, 1])],
        [fifo(1), repack([1, 7])],
        [buffer(7, 50), repack([7, 2])],
        [buffer(2, 2), repack([2, 16])],
        [buffer(16, 700), buffer(16, 2)],
        [fifo(16), repack([16, 3])],
        [buffer(3, 20), repack([3, 32])],
        [fifo(32), repack([32, 1])],
        [fifo(1), repack([1, 64])],
        [fifo(64), repack([64, 32])],
    ];
    let mut b = Builder::new("links", "clk");
    let reset = b.input("reset", 1);
    let mut flow = Flow::input(&mut b, "in", 16 * VALUE_BITS);
    for (place, part) in parts.as_flattened().iter().enumerate() {
        flow = Wiring::new(&format!("part_{place}"), part)
            .input("reset", &reset)
            .flow("in", flow)
            .place(&mut b)
            .flow("out");
    }
    flow.output(&mut b, "out");

    let mut folder = Folder::default();
    let sources = Library::new("top").add(&b.finish().unwrap(), "top").unwrap();
    let paths: Vec<String> = sources.into_iter().map(|one| folder.add(format!("{}.v", one.module), one.text)).collect();
    let fabric = Fabric::of_family(Default::default());
    let area = in_parts(&folder, &paths, "top", fabric, &indicatif::ProgressBar::hidden()).unwrap().total;
    let clock = area.clock.as_ref().unwrap();
    clock.slowest_paths.iter().for_each(|path| println!("{path:?}"));
    assert!(area.depth <= 4 && clock.slowest_ns() <= 2.1, "{:?}", area.critical_path);
}
