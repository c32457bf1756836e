//! Runs circuits in Icarus or Verilator on listed inputs, and reads back their outputs.

use crate::support::Scratch;
use assert_cmd::Command;
use dsp_packing::hdl::{Circuit, Component, Direction, Port};
use std::collections::BTreeMap;

/// A circuit, the level that its clock idles at, and for each cycle a value for each of its inputs.
pub struct Case {
    pub circuit: Circuit,
    pub idle: u8,
    pub rows: Vec<Vec<u128>>,
}

/// For each cycle, every output before the clock edge and then every output after it.
pub type Samples = Vec<Vec<u128>>;

pub fn ports(circuit: &Circuit, direction: Direction) -> Vec<&Port> {
    circuit
        .ports()
        .iter()
        .filter(|port| port.direction == direction && Some(port.name.as_str()) != circuit.clock())
        .collect()
}

pub fn in_rust(case: &Case) -> Samples {
    let mut component = Component::new(&case.circuit).unwrap();
    let ids = |direction| {
        ports(&case.circuit, direction).iter().map(|port| component.port(&port.name).unwrap()).collect::<Vec<_>>()
    };
    let inputs = ids(Direction::In);
    let outputs = ids(Direction::Out);
    let sample = |row: &Vec<u128>| {
        inputs.iter().zip(row).for_each(|(&port, &value)| component.set(port, value as i128));
        let mut values: Vec<u128> = outputs.iter().map(|&port| component.get(port) as u128).collect();
        component.tick();
        values.extend(outputs.iter().map(|&port| component.get(port) as u128));
        values
    };
    case.rows.iter().map(sample).collect()
}

fn bench(index: usize, case: &Case, scratch: &Scratch) -> String {
    let inputs = ports(&case.circuit, Direction::In);
    let outputs = ports(&case.circuit, Direction::Out);
    let words: String = case.rows.iter().flatten().map(|value| format!("{value:x}\n")).collect();
    scratch.write(&format!("{index}.hex"), words);
    let each = |ports: &[&Port], text: &dyn Fn(usize, &Port) -> String| {
        ports.iter().enumerate().map(|(k, port)| text(k, port)).collect::<String>()
    };
    let show = each(&outputs, &|_, port| format!("$display(\"@ {index} %h\", {});\n", port.name));
    format!(
        "module bench{index};\nreg clock = {idle};\ninteger row;\nreg [127:0] words[0:{last}];\n{regs}{wires}\
         case{index} under_test (.{clock}(clock){pins});\n\
         initial begin\n$readmemh(\"{index}.hex\", words);\n#1;\nfor (row = 0; row < {rows}; row = row + 1) begin\n\
         {apply}#1;\n{show}clock = !clock;\n#1;\n{show}clock = !clock;\n#1;\nend\nend\nendmodule\n",
        idle = case.idle,
        last = case.rows.len() * inputs.len() - 1,
        rows = case.rows.len(),
        clock = case.circuit.clock().unwrap(),
        regs = each(&inputs, &|_, port| format!("reg [{}:0] {} = 0;\n", port.width - 1, port.name)),
        wires = each(&outputs, &|_, port| format!("wire [{}:0] {};\n", port.width - 1, port.name)),
        pins = each(&[inputs.clone(), outputs.clone()].concat(), &|_, port| format!(", .{0}({0})", port.name)),
        apply = each(&inputs, &|k, port| format!("{} = words[row * {} + {k}];\n", port.name, inputs.len())),
    )
}

/// Runs all cases in one simulation. An X fails the test.
pub fn in_verilog(cases: &[Case], simulator: &str) -> Vec<Samples> {
    let scratch = Scratch::new();
    let models: BTreeMap<_, _> = cases.iter().flat_map(|case| case.circuit.models()).collect();
    let mut text: String = models.into_values().collect();
    for (index, case) in cases.iter().enumerate() {
        text += &(case.circuit.verilog(&format!("case{index}")).unwrap() + &bench(index, case, &scratch));
    }
    let end = cases.iter().map(|case| case.rows.len()).max().unwrap() * 3 + 10;
    let benches: String = (0..cases.len()).map(|index| format!("bench{index} b{index} ();\n")).collect();
    scratch.write("all.v", format!("{text}module all;\n{benches}initial #{end} $finish;\nendmodule\n"));
    let run = |line: &str| {
        let words: Vec<&str> = line.split(' ').collect();
        let assert = Command::new(words[0]).args(&words[1..]).current_dir(scratch.dir()).assert().success();
        String::from_utf8(assert.get_output().stdout.clone()).unwrap()
    };
    let printed = if simulator == "icarus" {
        run("iverilog -g2001 -s all all.v");
        run("vvp -n a.out")
    } else {
        run(
            "verilator --binary -j 0 -Wno-fatal -Wno-lint -MAKEFLAGS OPT_FAST=-O0 -MAKEFLAGS OPT_GLOBAL=-O0 --top-module all all.v",
        );
        run(&scratch.path("obj_dir/Vall"))
    };
    let mut values = vec![Vec::new(); cases.len()];
    for (index, hex) in printed.lines().filter_map(|line| line.strip_prefix("@ ")?.split_once(' ')) {
        values[index.parse::<usize>().unwrap()]
            .push(u128::from_str_radix(hex, 16).unwrap_or_else(|_| panic!("case {index} shows {hex}")));
    }
    let rows = |(case, values): (&Case, Vec<u128>)| {
        let samples: Samples =
            values.chunks(2 * ports(&case.circuit, Direction::Out).len()).map(<[u128]>::to_vec).collect();
        assert_eq!(samples.len(), case.rows.len());
        samples
    };
    cases.iter().zip(values).map(rows).collect()
}

pub fn assert_verilog_equals_rust(cases: &[Case], simulator: &str) {
    for (index, (case, samples)) in cases.iter().zip(in_verilog(cases, simulator)).enumerate() {
        for (cycle, (verilog, rust)) in samples.iter().zip(in_rust(case)).enumerate() {
            assert_eq!(
                *verilog,
                rust,
                "case {index}, cycle {cycle} in {simulator}:\n{}",
                case.circuit.verilog("shown").unwrap()
            );
        }
    }
}
