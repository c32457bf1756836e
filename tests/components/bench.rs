//! Runs a design in rust-hdl's `Simulation`, and plays that run again in Icarus or Verilator.

use assert_cmd::{Command, assert::Assert};
use dsp_packing::dsp48e2::Attributes;
use rust_hdl::core::atom::{Atom, AtomKind};
use rust_hdl::core::probe::Probe;
use rust_hdl::prelude::*;
use std::sync::{Arc, Mutex};
use tempfile::TempDir;

/// A design with its stimulus and its checks.
pub trait Bench: Send {
    fn design(&mut self) -> &mut dyn Block;

    fn shown(&self) -> &dyn Block;

    fn clock(&mut self) -> &mut Signal<In, Clock>;

    /// Sets the inputs of the next cycle. Returns whether there is one.
    fn drive(&mut self) -> bool;

    /// Checks the outputs ahead of the rising edge.
    fn check(&mut self);
}

/// The first three methods of a [`Bench`] whose field `top` has the signal `clk`.
#[macro_export]
macro_rules! bench_of_top {
    () => {
        fn design(&mut self) -> &mut dyn Block {
            &mut self.top
        }
        fn shown(&self) -> &dyn Block {
            &self.top
        }
        fn clock(&mut self) -> &mut Signal<In, Clock> {
            &mut self.top.clk
        }
    };
}

/// Any bench as one type, so that the simulator is compiled once.
struct Top(Box<dyn Bench>);

impl Logic for Top {
    fn update(&mut self) {}
}

impl Block for Top {
    fn connect_all(&mut self) {
        self.0.design().connect_all();
    }
    fn update_all(&mut self) {
        self.0.design().update_all();
    }
    fn has_changed(&self) -> bool {
        self.0.shown().has_changed()
    }
    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.0.shown().accept(name, probe);
    }
}

/// A port of the top, with its value as a Verilog literal.
struct Level {
    name: String,
    is_input: bool,
    width: usize,
    literal: String,
}

/// Collects the ports of the top.
#[derive(Default)]
struct Levels {
    depth: usize,
    ports: Vec<Level>,
}

impl Probe for Levels {
    fn visit_start_scope(&mut self, _: &str, _: &dyn Block) {
        self.depth += 1;
    }
    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        self.depth -= 1;
    }
    fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
        if self.depth == 1 && signal.kind().is_parameter() && name != "clk" {
            let bits = match signal.vcd() {
                VCDValue::Single(bit) => vec![bit],
                VCDValue::Vector(bits) => bits,
                other => panic!("{name} is {other:?}"),
            };
            let digits: String = bits.iter().map(ToString::to_string).collect();
            let width = signal.bits();
            let is_input = signal.kind() == AtomKind::InputParameter;
            self.ports.push(Level { name: name.into(), is_input, width, literal: format!("{width}'b{digits}") });
        }
    }
}

/// What rust-hdl prints for a design, and its ports ahead of each rising edge.
pub struct Recording {
    verilog: String,
    cycles: Vec<Vec<Level>>,
}

pub fn simulate_bench(bench: Box<dyn Bench>) -> Recording {
    let mut top = Top(bench);
    top.connect_all();
    let verilog = generate_verilog(&top);
    let cycles = Arc::new(Mutex::new(Vec::new()));
    let recorded = cycles.clone();
    let mut simulation = Simulation::new();
    simulation.add_testbench(move |mut sim: Sim<Top>| {
        let mut top = sim.init()?;
        while top.0.drive() {
            top.0.clock().next = false.into();
            top = sim.wait(5, top)?;
            top.0.check();
            let mut levels = Levels::default();
            top.accept("top", &mut levels);
            recorded.lock().unwrap().push(levels.ports);
            top.0.clock().next = true.into();
            top = sim.wait(5, top)?;
        }
        sim.done(top)
    });
    simulation.run(Box::new(top), 1_000_000).unwrap();
    let cycles = std::mem::take(&mut *cycles.lock().unwrap());
    Recording { verilog, cycles }
}

/// A folder with the file `all.v`: the DSP's model, and `verilog`.
fn with_models(verilog: &str) -> TempDir {
    let dsp = Attributes::default().circuit().unwrap();
    let models: String = dsp.models().map(|(_, model)| model).collect();
    let scratch = tempfile::tempdir().unwrap();
    std::fs::write(scratch.path().join("all.v"), models + verilog).unwrap();
    scratch
}

fn run(folder: &TempDir, line: &str) -> Assert {
    let mut words = line.split(' ');
    Command::new(words.next().unwrap()).args(words).current_dir(folder).assert().success()
}

impl Recording {
    /// Checks that the Verilog shows the recorded outputs, and no X.
    /// A stream's data is checked only while it is valid.
    pub fn assert_in_icarus(&self) {
        let scratch = with_models(&(self.verilog.clone() + &self.testbench()));
        run(&scratch, "iverilog -g2001 -s bench all.v").stderr("");
        run(&scratch, "vvp -n a.out").stdout("done\n");
    }

    /// The same for several designs in one build of Verilator, which is slow to compile.
    pub fn assert_in_verilator(recordings: &[Self]) {
        let mut modules = String::new();
        let mut instances = String::new();
        for (k, recording) in recordings.iter().enumerate() {
            let mut text = recording.verilog.clone() + &recording.testbench();
            // rust-hdl names every design `top`.
            for name in ["top$", "top(", "top under_test", "bench;"] {
                text = text.replace(name, &format!("design{k}_{name}"));
            }
            modules += &text;
            instances += &format!("design{k}_bench bench{k}();\n");
        }
        let scratch = with_models(&format!("{modules}module benches;\n{instances}endmodule\n"));
        run(&scratch, "verilator --binary -Wno-fatal -MAKEFLAGS OPT_FAST=-O0 --top-module benches all.v");
        let output = Command::new(scratch.path().join("obj_dir/Vbenches")).assert().success();
        let shown = String::from_utf8_lossy(&output.get_output().stdout);
        assert!(shown.matches("done").count() == recordings.len() && !shown.contains("cycle"), "{shown}");
    }

    fn testbench(&self) -> String {
        let mut text = String::from("\nmodule bench;\nreg clk;\n");
        let mut pins = String::from(".clk(clk)");
        for Level { name, is_input, width, .. } in &self.cycles[0] {
            text += &format!("{} [{}:0] {name};\n", if *is_input { "reg" } else { "wire" }, width - 1);
            pins += &format!(", .{name}({name})");
        }
        text += &format!("top under_test ({pins});\ninitial begin\n#1;\n");
        for (cycle, ports) in self.cycles.iter().enumerate() {
            for Level { name, literal, .. } in ports.iter().filter(|port| port.is_input) {
                text += &format!("{name} = {literal};\n");
            }
            text += "clk = 0;\n#1;\n";
            for Level { name, literal, .. } in ports.iter().filter(|port| !port.is_input) {
                let matters = if name == "out_data" { "out_valid" } else { "1" };
                let complaint = format!("$display(\"cycle {cycle}: {name} is %b\", {name})");
                text += &format!("if ({matters} && {name} !== {literal}) {complaint};\n");
            }
            text += "clk = 1;\n#1;\n";
        }
        text + "$display(\"done\");\nend\nendmodule\n"
    }
}
