//! The self-checking testbench and its vectors. `verify` and the outside engines run this same testbench.

mod vectors;

pub(crate) use vectors::{beats, data_ports, vectors};

use super::{Folder, Manifest};
use crate::Hardware;
use crate::blocks::Pipeline;
use crate::handoff::stimulus;
use crate::hardware::Form;
use crate::hdl::{Direction, Port};
use crate::layers::Layer;
use crate::model::StreamFormat;
use anyhow::Result;
use rayon::prelude::*;

pub(crate) const VECTORS: &str = "tb/vectors.hex";
pub(crate) const INPUT: &str = "tb/input.hex";
pub(crate) const WEIGHTS: &str = "tb/weights.hex";
pub(crate) const RECORDED: &str = "tb/recorded.hex";
const OUTPUT: &str = "tb/output.hex";

/// The vectors that an exported block comes with.
const EXPORTED_VECTORS: usize = 2000;
/// An exported layer comes with two frames, or with one where a frame takes more cycles than this.
const LONG_FRAME: u64 = 100_000;
const SEED: u64 = 0;

/// Past either of these in a frame, vectors would take minutes to work out or gigabytes to store.
const MAX_OPERATIONS: u64 = 1 << 33;
const MAX_VALUES: usize = 1 << 25;

/// The testbench's module.
pub(crate) fn name(manifest: &Manifest) -> String {
    format!("{}_tb", manifest.top)
}

/// Adds the testbench with vectors from plain integer arithmetic, and returns its path. A huge frame gets none.
pub(super) fn add(folder: &mut Folder, manifest: &Manifest, hardware: &Hardware) -> Result<Option<String>> {
    match &hardware.form {
        Form::Block(block) => add_block_vectors(folder, &manifest.ports, block),
        Form::Layer(layer) if is_huge(layer) => return Ok(None),
        Form::Layer(layer) => add_frames(folder, layer)?,
    }
    Ok(Some(folder.add(format!("tb/{}.v", name(manifest)), text(manifest))))
}

fn is_huge(layer: &Layer) -> bool {
    layer.operations > MAX_OPERATIONS || layer.input.values() + layer.output.values() > MAX_VALUES
}

fn add_block_vectors(folder: &mut Folder, ports: &[Port], block: &Pipeline) {
    let most_listed = EXPORTED_VECTORS as u64;
    let random = most_listed / 2;
    let inputs = stimulus::Inputs::new(&block.operands, most_listed, random, SEED);
    let inputs: Vec<_> = inputs.take(EXPORTED_VECTORS).collect();
    folder.add(VECTORS, vectors(ports, block, &inputs));
}

fn add_frames(folder: &mut Folder, layer: &Layer) -> Result<()> {
    let count = if layer.cycles > LONG_FRAME { 1 } else { 2 };
    let inputs = stimulus::frames(&layer.input, count, SEED);
    let outputs: Vec<_> = inputs.par_iter().map(|frame| layer.expected(frame)).collect::<Result<_>>()?;
    folder.add(INPUT, beats(&layer.input, &inputs));
    folder.add(OUTPUT, beats(&layer.output, &outputs));
    if let Some(load) = &layer.load {
        folder.add(WEIGHTS, beats(&load.format, std::slice::from_ref(&load.values)));
    }
    Ok(())
}

/// The part of the testbench that depends on the design's ports.
struct Harness {
    declarations: String,
    /// One for each port of the design.
    connections: Vec<String>,
    /// What drives and checks those signals.
    body: &'static str,
}

/// The testbench's Verilog.
pub(crate) fn text(manifest: &Manifest) -> String {
    let Harness { declarations, connections, body } = match manifest.streams() {
        Some((input, output)) => stream_harness(manifest, input, output),
        None => block_harness(manifest),
    };
    let name = name(manifest);
    let top = &manifest.top;
    let common = include_str!("common.v");
    let connections = connections.join(",\n      ");
    format!(
        "// Checks {top} against vectors from plain integer arithmetic, and prints PASS or FAIL. In the export's folder:
//   iverilog -o tb.vvp -s {name} tb/{name}.v rtl/*.v sim/*.v && vvp tb.vvp

`timescale 1ns / 1ps

// verilator lint_off WIDTH
`ifdef DSPPACK_EXTERNAL_CLOCK
module {name} (input wire clock);
`else
module {name};
`endif
{common}
{declarations}
  {top} under_test (
      {connections}
  );

{body}endmodule
"
    )
}

fn block_harness(manifest: &Manifest) -> Harness {
    let mut connections = vec![".clk(clock)".to_owned(), ".ce(ce)".to_owned()];
    let mut connect = |direction: Direction, bus: &str| {
        let mut bits = 0;
        for port in data_ports(&manifest.ports, direction) {
            connections.push(format!(".{}({bus}[{}:{bits}])", port.name, bits + port.width - 1));
            bits += port.width;
        }
        bits
    };
    let operand_bits = connect(Direction::In, "operands");
    let result_bits = connect(Direction::Out, "results");
    let latency = manifest.latency.unwrap_or(1);
    let declarations = format!(
        "  localparam OPERAND_BITS = {operand_bits}, RESULT_BITS = {result_bits}, LATENCY = {latency};
  reg ce = 0;
  reg [OPERAND_BITS-1:0] operands = 0;
  wire [RESULT_BITS-1:0] results;
"
    );
    Harness { declarations, connections, body: include_str!("block.v") }
}

fn stream_harness(manifest: &Manifest, input: &StreamFormat, output: &StreamFormat) -> Harness {
    let input_bits = input.tdata_bits();
    let output_bits = output.tdata_bits();
    let weight_bits = manifest.weights.as_ref().map_or(8, |weights| weights.format.tdata_bits());
    let loads = u8::from(manifest.weights.is_some());
    // A Verilog integer must be able to count past it.
    let patience = manifest.patience().min(i32::MAX as u64 - 1);
    let unless_driven = if manifest.weights.is_some() { "" } else { " = 0" };
    let declarations = format!(
        "  localparam INPUT_BITS = {input_bits}, OUTPUT_BITS = {output_bits}, WEIGHT_BITS = {weight_bits};
  localparam LOADS = {loads}, PATIENCE = {patience};
  reg aresetn = 0, m_axis_tready = 0;
  reg s_axis_tvalid = 0, s_axis_tlast, s_axis_weights_tvalid = 0, s_axis_weights_tlast;
  reg [INPUT_BITS-1:0] s_axis_tdata;
  reg [WEIGHT_BITS-1:0] s_axis_weights_tdata;
  wire [OUTPUT_BITS-1:0] m_axis_tdata;
  wire s_axis_tready, m_axis_tvalid, m_axis_tlast;
  wire s_axis_weights_tready{unless_driven}, load_error{unless_driven};
"
    );
    let connection = |port: &Port| {
        let signal = if port.name == "aclk" { "clock" } else { &port.name };
        format!(".{}({signal})", port.name)
    };
    Harness {
        declarations,
        connections: manifest.ports.iter().map(connection).collect(),
        body: include_str!("layer.v"),
    }
}
