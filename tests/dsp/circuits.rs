//! Memories, hierarchy, mistakes, and life inside a rust-hdl design.

use crate::support::Scratch;
use crate::verilog::{Case, assert_verilog_equals_rust, in_rust};
use dsp_packing::hdl::{Builder, Circuit, Component, Expr, MemoryStyle, Next};
use rust_hdl::prelude::*;

/// A RAM of 100-bit words whose upper part is written, read through a register with an enable and a reset.
fn memory_case() -> Case {
    let mut b = Builder::new("store", "clk");
    let [address, data, write, read, clear] = [("address", 2), ("data", 50), ("write", 1), ("read", 1), ("clear", 1)]
        .map(|(name, width)| b.input(name, width));
    let ram = b.rom("ram", &[50, 50], 3, MemoryStyle::Block, |address, field| [address as i64, -1][field]);
    b.write(&ram, &address, 50, &data, &write);
    let word = b.register("word", Next::to(&ram.read(&address)).when(&read).reset(&clear, 7));
    b.output("q", &word);
    let rows = [[2, 9, 1, 1, 0], [2, 0, 0, 1, 0], [1, 0, 0, 0, 0], [1, 0, 0, 0, 1], [1, 0, 0, 1, 0]];
    Case { circuit: b.finish().unwrap(), idle: 0, rows: rows.map(Vec::from).to_vec() }
}

#[test]
fn a_memory_is_read_before_it_is_written() {
    let ones = ((1 << 50) - 1) << 50;
    let after: Vec<u128> = in_rust(&memory_case()).iter().map(|sample| sample[1]).collect();
    assert_eq!(after, [ones | 2, 9 << 50 | 2, 9 << 50 | 2, 7, ones | 1]);
}

#[test]
#[ignore = "needs Icarus"]
fn a_memory_behaves_the_same_in_verilog() {
    assert_verilog_equals_rust(&[memory_case()], "icarus");
}

/// Three registers in a row, each in a module that is built anew.
fn chain() -> Circuit {
    let mut b = Builder::new("chain", "clk");
    let mut value = b.input("d", 4);
    for _ in 0..3 {
        let mut stage = Builder::new("stage", "clk");
        stage.note("verilator lint_off\nsecond\rline");
        let d = stage.input("d", 4);
        let held = stage.reg("reg", &d);
        stage.output("q", &held);
        value = b.instance("stage", &stage.finish().unwrap(), [("d", value)]).get("q");
    }
    b.output("q", &value);
    b.finish().unwrap()
}

#[test]
fn equal_blocks_share_a_module_and_notes_stay_comments() {
    let text = chain().verilog("my chain").unwrap();
    let modules: Vec<&str> = text.lines().filter(|line| line.starts_with("module ")).collect();
    assert_eq!(modules, ["module my_chain (", "module my_chain_stage ("]);
    assert!(text.contains("// | verilator lint_off\n// second?line\n"), "{text}");
    assert_eq!(text, chain().verilog("my chain").unwrap());
}

#[test]
fn mistakes_are_errors_and_not_panics() {
    type Mistake = fn(&mut Builder, &Expr) -> Expr;
    let cases: [(Mistake, &str); 6] = [
        (|_, x| x + x.slice(0, 3), "Add of 4 and 3 bits at tests/dsp/circuits.rs"),
        (|_, x| x.slice(2, 3), "3 bits from bit 2 of 4"),
        (|_, x| x.is(16), "16 does not fit 4 bits"),
        (|b, _| b.forward("open", 1), "open is never given a value"),
        (|b, _| b.input("x", 1), "the port x"),
        (|_, _| Builder::unclocked("other").input("y", 1), "another module"),
    ];
    for (mistake, words) in cases {
        let mut b = Builder::unclocked("faulty");
        let x = b.input("x", 4);
        let value = mistake(&mut b, &x);
        b.output("z", &value);
        let message = b.finish().unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    let mut b = Builder::unclocked("ring");
    let wire = b.forward("ring", 1);
    b.drive(&wire, &!&wire);
    b.output("z", &wire);
    assert!(format!("{:#}", Component::new(&b.finish().unwrap()).err().unwrap()).contains("depends on itself"));
}

dsp_packing::component! {
    struct Chain {
        inputs { clk: Clock, d: Bits<4> }
        outputs { q: Bits<4> }
    }
}

/// A counter that feeds two chains in a row, and a register behind them.
#[derive(LogicBlock)]
struct Outer {
    clock: Signal<In, Clock>,
    late: Signal<Out, Bits<4>>,
    count: DFF<Bits<4>>,
    first: Chain,
    second: Chain,
    last: DFF<Bits<4>>,
}

impl Logic for Outer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count, last);
        self.first.clk.next = self.clock.val();
        self.second.clk.next = self.clock.val();
        self.count.d.next = self.count.q.val() + 1;
        self.first.d.next = self.count.q.val();
        self.second.d.next = self.first.q.val();
        self.last.d.next = self.second.q.val();
        self.late.next = self.last.q.val();
    }
}

fn outer() -> Outer {
    let first = Chain::new(&chain()).unwrap();
    let second = Chain::new(&chain()).unwrap();
    let mut outer = Outer {
        clock: Signal::default(),
        late: Signal::default(),
        count: DFF::default(),
        first,
        second,
        last: DFF::default(),
    };
    outer.connect_all();
    outer
}

#[test]
fn no_pipeline_stage_vanishes_among_rust_hdl_blocks() {
    let mut outer = outer();
    for edge in 1..=12u64 {
        for level in [false, true] {
            outer.clock.next = level.into();
            assert!(simulate(&mut outer, 100));
        }
        assert_eq!(outer.late.val().to_u64(), edge.saturating_sub(7));
    }
    assert!(Chain::new(&memory_case().circuit).err().unwrap().to_string().contains("address"));
}

#[test]
#[ignore = "needs Icarus"]
fn rust_hdl_prints_a_design_that_holds_one_circuit_twice() {
    let scratch = Scratch::new();
    let bench = "module bench; reg clock = 0; wire [3:0] late; top t (clock, late);\n\
                 initial begin repeat (24) #1 clock = !clock; #1 $display(\"%0d\", late); end endmodule\n";
    let source = scratch.write("all.v", generate_verilog(&outer()) + bench);
    let program = scratch.path("all.vvp");
    assert_cmd::Command::new("iverilog").args(["-o", &program, &source]).assert().success();
    assert_cmd::Command::new("vvp").arg(program).assert().stdout("5\n");
}
