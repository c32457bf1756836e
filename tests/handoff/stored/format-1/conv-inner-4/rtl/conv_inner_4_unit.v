// Adds the lanes of 4 slices over 1 steps, modulo 2^11.
// `add` marks a step behind the cascades, `keep` the last of a sum, and `clear` starts the next.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_inner_4_unit (
    input  wire clk,
    input  wire add,
    input  wire keep,
    input  wire clear,
    input  wire [12:0] weights_0,
    input  wire [12:0] weights_1,
    input  wire [12:0] weights_2,
    input  wire [12:0] weights_3,
    input  wire [19:0] pixels_0,
    input  wire [18:0] pixels_1,
    input  wire [19:0] pixels_2,
    input  wire [18:0] pixels_3,
    output wire [21:0] sums_0,
    output wire [21:0] sums_1
);
  wire [10:0] cascade_0_0_r0;
  wire [10:0] cascade_0_0_r1;
  wire [10:0] cascade_0_0_r2;
  wire [10:0] cascade_0_0_r3;
  reg  [10:0] column_0_kept = 11'd0;
  reg  [10:0] column_1_kept = 11'd0;
  reg  [10:0] column_2_kept = 11'd0;
  reg  [10:0] column_3_kept = 11'd0;

  conv_inner_4_cascade cascade_0_0 (
      .clk(clk), .a0(pixels_0[9:0] - {{6{weights_0[12]}}, weights_0[12:9]}), .w0(weights_0[8:0]),
      .d0(pixels_0[19:10]), .a1({pixels_1[8:4] - {weights_1[12], weights_1[12:9]}, pixels_1[3:0]}),
      .w1(weights_1[8:0]), .d1(pixels_1[18:9]), .a2(pixels_2[9:0] - {{6{weights_2[12]}}, weights_2[12:9]}),
      .w2(weights_2[8:0]), .d2(pixels_2[19:10]), .a3({pixels_3[8:4] - {weights_3[12], weights_3[12:9]},
      pixels_3[3:0]}), .w3(weights_3[8:0]), .d3(pixels_3[18:9]), .r0(cascade_0_0_r0), .r1(cascade_0_0_r1),
      .r2(cascade_0_0_r2), .r3(cascade_0_0_r3)
  );

  // Column 0. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (keep) column_0_kept <= cascade_0_0_r0 + 11'd1486;

  // Column 1. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (keep) column_1_kept <= cascade_0_0_r1 + 11'd1200;

  // Column 2. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (keep) column_2_kept <= cascade_0_0_r2 + 11'd1200;

  // Column 3. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (keep) column_3_kept <= cascade_0_0_r3 + 11'd1486;
  assign sums_0 = {column_1_kept, column_0_kept};
  assign sums_1 = {column_3_kept, column_2_kept};

  wire unused = &{1'b0, add, clear};
endmodule

`default_nettype wire
