// Adds the lanes of 3 slices over 2 steps, modulo 2^11.
// `add` marks a step behind the cascades, `keep` the last of a sum, and `clear` starts the next.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_4_unit_v2 (
    input  wire clk,
    input  wire add,
    input  wire keep,
    input  wire clear,
    input  wire [8:0] weights_0,
    input  wire [8:0] weights_1,
    input  wire [8:0] weights_2,
    input  wire [7:0] pixels_0,
    input  wire [7:0] pixels_1,
    input  wire [7:0] pixels_2,
    output wire [21:0] sums_0,
    output wire [21:0] sums_1
);
  wire [9:0] cascade_0_0_r0;
  wire [9:0] cascade_0_0_r1;
  wire [9:0] cascade_0_0_r2;
  wire [9:0] cascade_0_0_r3;
  reg  [10:0] column_0_so_far = 11'd1328;
  wire [10:0] column_0_total;
  reg  [10:0] column_0_kept = 11'd0;
  reg  [10:0] column_1_so_far = 11'd1328;
  wire [10:0] column_1_total;
  reg  [10:0] column_1_kept = 11'd0;
  reg  [10:0] column_2_so_far = 11'd1328;
  wire [10:0] column_2_total;
  reg  [10:0] column_2_kept = 11'd0;
  reg  [10:0] column_3_so_far = 11'd1328;
  wire [10:0] column_3_total;
  reg  [10:0] column_3_kept = 11'd0;

  network_4_cascade cascade_0_0 (
      .clk(clk), .a0(pixels_0), .w0(weights_0), .a1(pixels_1), .w1(weights_1), .a2(pixels_2), .w2(weights_2),
      .r0(cascade_0_0_r0), .r1(cascade_0_0_r1), .r2(cascade_0_0_r2), .r3(cascade_0_0_r3)
  );

  // Column 0. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_0_so_far <= 11'd1328;
      else if (add) column_0_so_far <= column_0_total;
  assign column_0_total = column_0_so_far + {1'b0, cascade_0_0_r0};
  always @(posedge clk) if (keep) column_0_kept <= column_0_total;

  // Column 1. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_1_so_far <= 11'd1328;
      else if (add) column_1_so_far <= column_1_total;
  assign column_1_total = column_1_so_far + {1'b0, cascade_0_0_r1};
  always @(posedge clk) if (keep) column_1_kept <= column_1_total;

  // Column 2. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_2_so_far <= 11'd1328;
      else if (add) column_2_so_far <= column_2_total;
  assign column_2_total = column_2_so_far + {1'b0, cascade_0_0_r2};
  always @(posedge clk) if (keep) column_2_kept <= column_2_total;

  // Column 3. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_3_so_far <= 11'd1328;
      else if (add) column_3_so_far <= column_3_total;
  assign column_3_total = column_3_so_far + {1'b0, cascade_0_0_r3};
  always @(posedge clk) if (keep) column_3_kept <= column_3_total;
  assign sums_0 = {column_1_kept, column_0_kept};
  assign sums_1 = {column_3_kept, column_2_kept};
endmodule

`default_nettype wire
