// Gathers the words of a load into rows, for 1 memories or instances in turn.
// Bit k of `write` says that the top of `gathered` is row `row` of number k.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module snn_planned_table_writer_v2 (
    input  wire clk,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart,
    output wire [31:0] gathered,
    output wire row,
    output wire write,
    output wire restart
);
  wire portion_ends;
  reg  [31:0] gathered_1 = 32'd0;
  reg  row_1 = 1'b0;
  reg  write_1 = 1'b0;
  reg  restart_1 = 1'b0;

  assign portion_ends = load_valid;
  always @(posedge clk) if (load_valid) gathered_1 <= load_word;
  assign gathered = gathered_1;
  always @(posedge clk) row_1 <= 1'b0;
  assign row = row_1;
  always @(posedge clk) write_1 <= load_valid;
  assign write = write_1;
  always @(posedge clk) restart_1 <= load_restart;
  assign restart = restart_1;

  wire unused = &{1'b0, portion_ends};
endmodule

`default_nettype wire
