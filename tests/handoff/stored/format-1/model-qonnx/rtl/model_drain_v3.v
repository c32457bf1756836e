// Moves tiles of 1 channels out of the units, 1 a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module model_drain_v3 (
    input  wire clk,
    input  wire reset,
    input  wire completes,
    input  wire [12:0] sums_0,
    output wire coming,
    output wire [12:0] columns
);
  reg  draining = 1'b0;
  reg  [12:0] chosen0_1 = 13'd0;

  always @(posedge clk) if (reset) draining <= 1'b0; else draining <= completes;
  always @(posedge clk) chosen0_1 <= sums_0;
  assign coming = draining;
  assign columns = chosen0_1;
endmodule

`default_nettype wire
