// Adds the lanes of 3 slices over 2 steps, modulo 2^24.
// `add` marks a step behind the cascades, `keep` the last of a sum, and `clear` starts the next.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_both_centred_8_unit (
    input  wire clk,
    input  wire add,
    input  wire keep,
    input  wire clear,
    input  wire [11:0] weights_0,
    input  wire [11:0] weights_1,
    input  wire [11:0] weights_2,
    input  wire [23:0] pixels_0,
    input  wire [23:0] pixels_1,
    input  wire [23:0] pixels_2,
    output wire [47:0] sums_0
);
  wire [21:0] cascade_0_0_r0;
  wire [21:0] cascade_0_0_r1;
  reg  [23:0] column_0_so_far = 24'hcaa194;
  wire [23:0] column_0_total;
  reg  [23:0] column_0_kept = 24'd0;
  reg  [23:0] column_1_so_far = 24'hcaa0f8;
  wire [23:0] column_1_total;
  reg  [23:0] column_1_kept = 24'd0;

  conv_both_centred_8_cascade cascade_0_0 (
      .clk(clk), .a0(pixels_0), .w0(weights_0), .a1(pixels_1), .w1(weights_1), .a2(pixels_2), .w2(weights_2),
      .r0(cascade_0_0_r0), .r1(cascade_0_0_r1)
  );

  // Column 0. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_0_so_far <= 24'hcaa194;
      else if (add) column_0_so_far <= column_0_total;
  assign column_0_total = column_0_so_far + {2'd0, cascade_0_0_r0};
  always @(posedge clk) if (keep) column_0_kept <= column_0_total;

  // Column 1. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_1_so_far <= 24'hcaa0f8;
      else if (add) column_1_so_far <= column_1_total;
  assign column_1_total = column_1_so_far + {2'd0, cascade_0_0_r1};
  always @(posedge clk) if (keep) column_1_kept <= column_1_total;
  assign sums_0 = {column_1_kept, column_0_kept};
endmodule

`default_nettype wire
