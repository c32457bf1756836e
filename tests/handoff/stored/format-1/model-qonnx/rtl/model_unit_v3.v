// Adds the lanes of 1 slices over 24 steps, modulo 2^13.
// `add` marks a step behind the cascades, `keep` the last of a sum, and `clear` starts the next.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module model_unit_v3 (
    input  wire clk,
    input  wire add,
    input  wire keep,
    input  wire clear,
    input  wire [3:0] weights_0,
    input  wire [3:0] pixels_0,
    output wire [12:0] sums_0
);
  wire [7:0] cascade_0_0_r0;
  reg  [12:0] column_0_so_far = 13'h14c0;
  wire [12:0] column_0_total;
  reg  [12:0] column_0_kept = 13'd0;

  model_cascade_v2 cascade_0_0 (
      .clk(clk), .a0(pixels_0), .w0(weights_0), .r0(cascade_0_0_r0)
  );

  // Column 0. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_0_so_far <= 13'h14c0;
      else if (add) column_0_so_far <= column_0_total;
  assign column_0_total = column_0_so_far + {5'd0, cascade_0_0_r0};
  always @(posedge clk) if (keep) column_0_kept <= column_0_total;
  assign sums_0 = column_0_kept;
endmodule

`default_nettype wire
