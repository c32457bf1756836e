// Adds the lanes of 1 slices over 72 steps, modulo 2^15.
// `add` marks a step behind the cascades, `keep` the last of a sum, and `clear` starts the next.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_unit_v2 (
    input  wire clk,
    input  wire add,
    input  wire keep,
    input  wire clear,
    input  wire [15:0] weights_0,
    input  wire [7:0] pixels_0,
    output wire [29:0] sums_0,
    output wire [29:0] sums_1,
    output wire [29:0] sums_2,
    output wire [29:0] sums_3
);
  wire [7:0] cascade_0_0_r0;
  wire [7:0] cascade_0_0_r1;
  wire [7:0] cascade_0_0_r2;
  wire [7:0] cascade_0_0_r3;
  wire [7:0] cascade_0_0_r4;
  wire [7:0] cascade_0_0_r5;
  wire [7:0] cascade_0_0_r6;
  wire [7:0] cascade_0_0_r7;
  reg  [14:0] column_0_so_far = 15'd0;
  wire [14:0] column_0_total;
  reg  [14:0] column_0_kept = 15'd0;
  reg  [14:0] column_1_so_far = 15'd0;
  wire [14:0] column_1_total;
  reg  [14:0] column_1_kept = 15'd0;
  reg  [14:0] column_2_so_far = 15'd0;
  wire [14:0] column_2_total;
  reg  [14:0] column_2_kept = 15'd0;
  reg  [14:0] column_3_so_far = 15'd0;
  wire [14:0] column_3_total;
  reg  [14:0] column_3_kept = 15'd0;
  reg  [14:0] column_4_so_far = 15'd0;
  wire [14:0] column_4_total;
  reg  [14:0] column_4_kept = 15'd0;
  reg  [14:0] column_5_so_far = 15'd0;
  wire [14:0] column_5_total;
  reg  [14:0] column_5_kept = 15'd0;
  reg  [14:0] column_6_so_far = 15'd0;
  wire [14:0] column_6_total;
  reg  [14:0] column_6_kept = 15'd0;
  reg  [14:0] column_7_so_far = 15'd0;
  wire [14:0] column_7_total;
  reg  [14:0] column_7_kept = 15'd0;

  digits_resnet_block cascade_0_0 (
      .clk(clk), .a0(pixels_0), .w0(weights_0), .r0(cascade_0_0_r0), .r1(cascade_0_0_r1), .r2(cascade_0_0_r2),
      .r3(cascade_0_0_r3), .r4(cascade_0_0_r4), .r5(cascade_0_0_r5), .r6(cascade_0_0_r6), .r7(cascade_0_0_r7)
  );

  // Column 0. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_0_so_far <= 15'd0; else if (add) column_0_so_far <= column_0_total;
  assign column_0_total = column_0_so_far + {{7{cascade_0_0_r0[7]}}, cascade_0_0_r0};
  always @(posedge clk) if (keep) column_0_kept <= column_0_total;

  // Column 1. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_1_so_far <= 15'd0; else if (add) column_1_so_far <= column_1_total;
  assign column_1_total = column_1_so_far + {{7{cascade_0_0_r1[7]}}, cascade_0_0_r1};
  always @(posedge clk) if (keep) column_1_kept <= column_1_total;

  // Column 2. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_2_so_far <= 15'd0; else if (add) column_2_so_far <= column_2_total;
  assign column_2_total = column_2_so_far + {{7{cascade_0_0_r2[7]}}, cascade_0_0_r2};
  always @(posedge clk) if (keep) column_2_kept <= column_2_total;

  // Column 3. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_3_so_far <= 15'd0; else if (add) column_3_so_far <= column_3_total;
  assign column_3_total = column_3_so_far + {{7{cascade_0_0_r3[7]}}, cascade_0_0_r3};
  always @(posedge clk) if (keep) column_3_kept <= column_3_total;

  // Column 4. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_4_so_far <= 15'd0; else if (add) column_4_so_far <= column_4_total;
  assign column_4_total = column_4_so_far + {{7{cascade_0_0_r4[7]}}, cascade_0_0_r4};
  always @(posedge clk) if (keep) column_4_kept <= column_4_total;

  // Column 5. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_5_so_far <= 15'd0; else if (add) column_5_so_far <= column_5_total;
  assign column_5_total = column_5_so_far + {{7{cascade_0_0_r5[7]}}, cascade_0_0_r5};
  always @(posedge clk) if (keep) column_5_kept <= column_5_total;

  // Column 6. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_6_so_far <= 15'd0; else if (add) column_6_so_far <= column_6_total;
  assign column_6_total = column_6_so_far + {{7{cascade_0_0_r6[7]}}, cascade_0_0_r6};
  always @(posedge clk) if (keep) column_6_kept <= column_6_total;

  // Column 7. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_7_so_far <= 15'd0; else if (add) column_7_so_far <= column_7_total;
  assign column_7_total = column_7_so_far + {{7{cascade_0_0_r7[7]}}, cascade_0_0_r7};
  always @(posedge clk) if (keep) column_7_kept <= column_7_total;
  assign sums_0 = {column_1_kept, column_0_kept};
  assign sums_1 = {column_3_kept, column_2_kept};
  assign sums_2 = {column_5_kept, column_4_kept};
  assign sums_3 = {column_7_kept, column_6_kept};
endmodule

`default_nettype wire
