// Moves tiles of 2 channels out of the units, 2 a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_inner_4_drain_v2 (
    input  wire clk,
    input  wire reset,
    input  wire completes,
    input  wire [23:0] sums_0,
    input  wire [23:0] sums_1,
    output wire coming,
    output wire [47:0] columns
);
  reg  draining = 1'b0;
  reg  [47:0] chosen0_1 = 48'd0;

  always @(posedge clk) if (reset) draining <= 1'b0; else draining <= completes;
  always @(posedge clk) chosen0_1 <= {sums_1[23:12], sums_0[23:12], sums_1[11:0], sums_0[11:0]};
  assign coming = draining;
  assign columns = chosen0_1;
endmodule

`default_nettype wire
