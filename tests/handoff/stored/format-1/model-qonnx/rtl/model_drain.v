// Moves tiles of 3 channels out of the units, 3 a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module model_drain (
    input  wire clk,
    input  wire reset,
    input  wire completes,
    input  wire [55:0] sums_0,
    input  wire [55:0] sums_1,
    input  wire [55:0] sums_2,
    output wire coming,
    output wire [167:0] columns
);
  reg  draining = 1'b0;
  reg  [167:0] chosen0_1 = {40'd0, 64'd0, 64'd0};

  always @(posedge clk) if (reset) draining <= 1'b0; else draining <= completes;
  always @(posedge clk) chosen0_1 <= {sums_2[55:42], sums_1[55:42], sums_0[55:42], sums_2[41:28],
      sums_1[41:28], sums_0[41:28], sums_2[27:14], sums_1[27:14], sums_0[27:14], sums_2[13:0], sums_1[13:0],
      sums_0[13:0]};
  assign coming = draining;
  assign columns = chosen0_1;
endmodule

`default_nettype wire
