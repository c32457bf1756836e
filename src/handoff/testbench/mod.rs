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
use crate::model::{Side, StreamFormat, numbered};
use anyhow::Result;

pub(crate) const VECTORS: &str = "tb/vectors.hex";
pub(crate) const WEIGHTS: &str = "tb/weights.hex";
pub(crate) const RECORDED: &str = "tb/recorded.hex";

/// The vectors that an exported block comes with.
const EXPORTED_VECTORS: usize = 2000;
/// An exported layer comes with two frames, or with one where a frame takes more cycles than this.
const LONG_FRAME: u64 = 100_000;
const SEED: u64 = 0;

/// Past either of these in a frame, vectors would take minutes to work out or gigabytes to store.
const MAX_OPERATIONS: u64 = 1 << 33;
const MAX_VALUES: usize = 1 << 25;

/// The file with the beats of one of the `count` streams of a side.
pub(crate) fn beats_file(side: Side, stream: usize, count: usize) -> String {
    format!("tb/{}.hex", numbered(if side == Side::Input { "input" } else { "output" }, stream, count))
}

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
    layer.operations > MAX_OPERATIONS || layer.streams().map(StreamFormat::values).sum::<usize>() > MAX_VALUES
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
    let drawn = |(format, seed): (&StreamFormat, u64)| stimulus::frames(format, count, seed);
    let inputs: Vec<_> = layer.inputs.iter().zip(SEED..).map(drawn).collect();
    let outputs = layer.expected(&inputs)?;
    for (side, formats, frames) in [(Side::Input, &layer.inputs, inputs), (Side::Output, &layer.outputs, outputs)] {
        for (stream, (format, frames)) in formats.iter().zip(frames).enumerate() {
            folder.add(beats_file(side, stream, formats.len()), beats(format, &frames));
        }
    }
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
    let Harness { declarations, connections, body } =
        if manifest.streams(Side::Input).is_empty() { block_harness(manifest) } else { stream_harness(manifest) };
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

/// The streams of a side lie next to each other in lanes of one width. A load has the lane after the inputs'.
fn stream_harness(manifest: &Manifest) -> Harness {
    let lanes = |side: Side| {
        let formats = manifest.streams(side);
        side.ports(formats.len()).into_iter().zip(formats.into_iter().map(StreamFormat::tdata_bits)).collect::<Vec<_>>()
    };
    let mut senders = lanes(Side::Input);
    let receivers = lanes(Side::Output);
    let inputs = senders.len();
    let outputs = receivers.len();
    senders.extend(manifest.weights.iter().map(|weights| ("s_axis_weights".into(), weights.format.tdata_bits())));
    let loads = senders.len() - inputs;
    let widest = |lanes: &[(String, u32)]| lanes.iter().map(|(_, bits)| *bits).max().unwrap_or(1);
    let input_bits = widest(&senders);
    let output_bits = widest(&receivers);
    // A Verilog integer must be able to count past it.
    let patience = manifest.patience().min(i32::MAX as u64 - 1);
    let mut declarations = format!(
        "  localparam INPUTS = {inputs}, LOADS = {loads}, OUTPUTS = {outputs};
  localparam INPUT_BITS = {input_bits}, OUTPUT_BITS = {output_bits}, PATIENCE = {patience};
  reg aresetn = 0;
  // A lane for each input, and then one for loads.
  reg [(INPUTS+1)*INPUT_BITS-1:0] s_data;
  reg [INPUTS:0] s_valid = 0, s_last;
  wire [INPUTS:0] s_ready;
  wire load_error;
  // A lane for each output.
  wire [OUTPUTS*OUTPUT_BITS-1:0] m_data;
  wire [OUTPUTS-1:0] m_valid, m_last;
  reg [OUTPUTS-1:0] m_ready = 0;
"
    );
    let mut connections = vec![".aclk(clock)".to_owned(), ".aresetn(aresetn)".to_owned()];
    for (side, lanes, lane_bits) in [("s", &senders, input_bits), ("m", &receivers, output_bits)] {
        for (lane, (port, bits)) in (0..).zip(lanes) {
            let lowest = lane * lane_bits;
            connections.push(format!(".{port}_tdata({side}_data[{lowest} +: {bits}])"));
            connections
                .extend(["valid", "ready", "last"].map(|name| format!(".{port}_t{name}({side}_{name}[{lane}])")));
            if side == "m" && *bits < lane_bits {
                declarations += &format!("  assign m_data[{} +: {}] = 0;\n", lowest + bits, lane_bits - bits);
            }
        }
    }
    match manifest.weights {
        Some(_) => connections.push(".load_error(load_error)".into()),
        None => declarations += "  assign s_ready[INPUTS] = 0;\n  assign load_error = 0;\n",
    }
    Harness { declarations, connections, body: include_str!("layer.v") }
}
