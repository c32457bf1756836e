// Adds the lanes of 6 slices over 4 steps, modulo 2^19.
// `add` marks a step behind the cascades, `keep` the last of a sum, and `clear` starts the next.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_both_5_unit (
    input  wire clk,
    input  wire add,
    input  wire keep,
    input  wire clear,
    input  wire [17:0] weights_0,
    input  wire [17:0] weights_1,
    input  wire [17:0] weights_2,
    input  wire [7:0] pixels_0,
    input  wire [7:0] pixels_1,
    input  wire [7:0] pixels_2,
    input  wire [7:0] pixels_3,
    input  wire [7:0] pixels_4,
    input  wire [7:0] pixels_5,
    output wire [37:0] sums_0,
    output wire [37:0] sums_1
);
  wire [16:0] cascade_0_0_r0;
  wire [16:0] cascade_0_0_r1;
  wire [16:0] cascade_1_0_r0;
  wire [16:0] cascade_1_0_r1;
  reg  [18:0] column_0_so_far = 19'h4bb00;
  wire [18:0] column_0_total;
  reg  [18:0] column_0_kept = 19'd0;
  reg  [18:0] column_1_so_far = 19'h4bb00;
  wire [18:0] column_1_total;
  reg  [18:0] column_1_kept = 19'd0;
  reg  [18:0] column_2_so_far = 19'h4bb00;
  wire [18:0] column_2_total;
  reg  [18:0] column_2_kept = 19'd0;
  reg  [18:0] column_3_so_far = 19'h4bb00;
  wire [18:0] column_3_total;
  reg  [18:0] column_3_kept = 19'd0;

  conv_both_5_cascade cascade_0_0 (
      .clk(clk), .a0(pixels_0), .w0(weights_0), .a1(pixels_1), .w1(weights_1), .a2(pixels_2), .w2(weights_2),
      .r0(cascade_0_0_r0), .r1(cascade_0_0_r1)
  );
  conv_both_5_cascade cascade_1_0 (
      .clk(clk), .a0(pixels_3), .w0(weights_0), .a1(pixels_4), .w1(weights_1), .a2(pixels_5), .w2(weights_2),
      .r0(cascade_1_0_r0), .r1(cascade_1_0_r1)
  );

  // Column 0. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_0_so_far <= 19'h4bb00;
      else if (add) column_0_so_far <= column_0_total;
  assign column_0_total = column_0_so_far + {2'd0, cascade_0_0_r0};
  always @(posedge clk) if (keep) column_0_kept <= column_0_total;

  // Column 1. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_1_so_far <= 19'h4bb00;
      else if (add) column_1_so_far <= column_1_total;
  assign column_1_total = column_1_so_far + {2'd0, cascade_1_0_r0};
  always @(posedge clk) if (keep) column_1_kept <= column_1_total;

  // Column 2. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_2_so_far <= 19'h4bb00;
      else if (add) column_2_so_far <= column_2_total;
  assign column_2_total = column_2_so_far + {2'd0, cascade_0_0_r1};
  always @(posedge clk) if (keep) column_2_kept <= column_2_total;

  // Column 3. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_3_so_far <= 19'h4bb00;
      else if (add) column_3_so_far <= column_3_total;
  assign column_3_total = column_3_so_far + {2'd0, cascade_1_0_r1};
  always @(posedge clk) if (keep) column_3_kept <= column_3_total;
  assign sums_0 = {column_1_kept, column_0_kept};
  assign sums_1 = {column_3_kept, column_2_kept};
endmodule

`default_nettype wire
