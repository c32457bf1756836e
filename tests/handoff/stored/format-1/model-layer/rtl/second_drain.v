// Moves tiles of 2 channels out of the units, 2 a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module second_drain (
    input  wire clk,
    input  wire reset,
    input  wire completes,
    input  wire [55:0] sums_0,
    input  wire [55:0] sums_1,
    output wire coming,
    output wire [111:0] columns
);
  reg  draining = 1'b0;
  reg  [111:0] chosen0_1 = {48'd0, 64'd0};

  always @(posedge clk) if (reset) draining <= 1'b0; else draining <= completes;
  always @(posedge clk) chosen0_1 <= {sums_1[55:42], sums_0[55:42], sums_1[41:28], sums_0[41:28],
      sums_1[27:14], sums_0[27:14], sums_1[13:0], sums_0[13:0]};
  assign coming = draining;
  assign columns = chosen0_1;
endmodule

`default_nettype wire
