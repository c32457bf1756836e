// Moves tiles of 2 channels out of the units, 2 a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_4_drain_v2 (
    input  wire clk,
    input  wire reset,
    input  wire completes,
    input  wire [21:0] sums_0,
    input  wire [21:0] sums_1,
    output wire coming,
    output wire [43:0] columns
);
  reg  draining = 1'b0;
  reg  [43:0] chosen0_1 = 44'd0;

  always @(posedge clk) if (reset) draining <= 1'b0; else draining <= completes;
  always @(posedge clk) chosen0_1 <= {sums_1[21:11], sums_0[21:11], sums_1[10:0], sums_0[10:0]};
  assign coming = draining;
  assign columns = chosen0_1;
endmodule

`default_nettype wire
