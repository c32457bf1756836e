// Adds the lanes of 1 DSPs over 9 steps, modulo 2^10.
// `add` marks a step, `keep` the last of a sum, and `clear` starts the next, a cycle before the cascades' results.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_unit (
    input  wire clk,
    input  wire add,
    input  wire keep,
    input  wire clear,
    input  wire [15:0] weights_0,
    input  wire [3:0] pixels_0,
    output wire [9:0] sums_0,
    output wire [9:0] sums_1,
    output wire [9:0] sums_2,
    output wire [9:0] sums_3
);
  wire [7:0] cascade_0_0_r0;
  wire [7:0] cascade_0_0_r1;
  wire [7:0] cascade_0_0_r2;
  wire [7:0] cascade_0_0_r3;
  reg  [9:0] column_0_so_far = 10'd0;
  wire [9:0] column_0_total;
  (* keep = "true" *) reg  add_behind_0 = 1'b0;
  (* keep = "true" *) reg  clear_behind_0 = 1'b0;
  (* keep = "true" *) reg  keep_behind_0 = 1'b0;
  reg  [9:0] column_0_kept = 10'd0;
  reg  [9:0] column_1_so_far = 10'd0;
  wire [9:0] column_1_total;
  reg  [9:0] column_1_kept = 10'd0;
  reg  [9:0] column_2_so_far = 10'd0;
  wire [9:0] column_2_total;
  reg  [9:0] column_2_kept = 10'd0;
  reg  [9:0] column_3_so_far = 10'd0;
  wire [9:0] column_3_total;
  reg  [9:0] column_3_kept = 10'd0;

  digits_resnet_block cascade_0_0 (
      .clk(clk), .a0(pixels_0), .w0(weights_0), .r0(cascade_0_0_r0), .r1(cascade_0_0_r1), .r2(cascade_0_0_r2),
      .r3(cascade_0_0_r3)
  );

  // Column 0. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear_behind_0) column_0_so_far <= 10'd0;
      else if (add_behind_0) column_0_so_far <= column_0_total;
  assign column_0_total = column_0_so_far + {{2{cascade_0_0_r0[7]}}, cascade_0_0_r0};
  (* keep = "true" *) always @(posedge clk) add_behind_0 <= add;
  (* keep = "true" *) always @(posedge clk) clear_behind_0 <= clear;
  (* keep = "true" *) always @(posedge clk) keep_behind_0 <= keep;
  always @(posedge clk) if (keep_behind_0) column_0_kept <= column_0_total;

  // Column 1. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear_behind_0) column_1_so_far <= 10'd0;
      else if (add_behind_0) column_1_so_far <= column_1_total;
  assign column_1_total = column_1_so_far + {{2{cascade_0_0_r1[7]}}, cascade_0_0_r1};
  always @(posedge clk) if (keep_behind_0) column_1_kept <= column_1_total;

  // Column 2. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear_behind_0) column_2_so_far <= 10'd0;
      else if (add_behind_0) column_2_so_far <= column_2_total;
  assign column_2_total = column_2_so_far + {{2{cascade_0_0_r2[7]}}, cascade_0_0_r2};
  always @(posedge clk) if (keep_behind_0) column_2_kept <= column_2_total;

  // Column 3. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear_behind_0) column_3_so_far <= 10'd0;
      else if (add_behind_0) column_3_so_far <= column_3_total;
  assign column_3_total = column_3_so_far + {{2{cascade_0_0_r3[7]}}, cascade_0_0_r3};
  always @(posedge clk) if (keep_behind_0) column_3_kept <= column_3_total;
  assign sums_0 = column_0_kept;
  assign sums_1 = column_1_kept;
  assign sums_2 = column_2_kept;
  assign sums_3 = column_3_kept;
endmodule

`default_nettype wire
