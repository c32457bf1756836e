// Gives each word to 2 branches, and lets it go when all have taken it.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_stream_fork (
    input  wire clk,
    input  wire reset,
    input  wire [3:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire [3:0] out0_data,
    output wire out0_valid,
    input  wire out0_ready,
    output wire [3:0] out1_data,
    output wire out1_valid,
    input  wire out1_ready
);
  wire in_accepts;
  reg  branch0_has_taken = 1'b0;
  wire branch0_ready;
  reg  branch1_has_taken = 1'b0;
  wire branch1_ready;

  assign in_accepts = (branch0_has_taken | branch0_ready) & (branch1_has_taken | branch1_ready);
  assign in_ready = in_accepts;
  always @(posedge clk) if (reset) branch0_has_taken <= 1'b0;
      else branch0_has_taken <= in_valid & (branch0_has_taken | branch0_ready) & ~in_accepts;
  assign branch0_ready = out0_ready;
  always @(posedge clk) if (reset) branch1_has_taken <= 1'b0;
      else branch1_has_taken <= in_valid & (branch1_has_taken | branch1_ready) & ~in_accepts;
  assign branch1_ready = out1_ready;
  assign out0_data = in_data;
  assign out0_valid = in_valid & ~branch0_has_taken;
  assign out1_data = in_data;
  assign out1_valid = in_valid & ~branch1_has_taken;
endmodule

`default_nettype wire
