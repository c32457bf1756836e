// Adds the lanes of 1 slices over 54 steps, modulo 2^13.
// `add` marks a step behind the cascades, `keep` the last of a sum, and `clear` starts the next.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_4_unit_v3 (
    input  wire clk,
    input  wire add,
    input  wire keep,
    input  wire clear,
    input  wire [13:0] weights_0,
    input  wire [3:0] pixels_0,
    output wire [12:0] sums_0,
    output wire [12:0] sums_1,
    output wire [12:0] sums_2
);
  wire [6:0] cascade_0_0_r0;
  wire [6:0] cascade_0_0_r1;
  wire [6:0] cascade_0_0_r2;
  reg  [12:0] column_0_so_far = 13'h1430;
  wire [12:0] column_0_total;
  reg  [12:0] column_0_kept = 13'd0;
  reg  [12:0] column_1_so_far = 13'h1430;
  wire [12:0] column_1_total;
  reg  [12:0] column_1_kept = 13'd0;
  reg  [12:0] column_2_so_far = 13'h1430;
  wire [12:0] column_2_total;
  reg  [12:0] column_2_kept = 13'd0;

  network_4_cascade_v2 cascade_0_0 (
      .clk(clk), .a0(pixels_0), .w0(weights_0), .r0(cascade_0_0_r0), .r1(cascade_0_0_r1), .r2(cascade_0_0_r2)
  );

  // Column 0. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_0_so_far <= 13'h1430;
      else if (add) column_0_so_far <= column_0_total;
  assign column_0_total = column_0_so_far + {6'd0, cascade_0_0_r0};
  always @(posedge clk) if (keep) column_0_kept <= column_0_total;

  // Column 1. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_1_so_far <= 13'h1430;
      else if (add) column_1_so_far <= column_1_total;
  assign column_1_total = column_1_so_far + {6'd0, cascade_0_0_r1};
  always @(posedge clk) if (keep) column_1_kept <= column_1_total;

  // Column 2. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_2_so_far <= 13'h1430;
      else if (add) column_2_so_far <= column_2_total;
  assign column_2_total = column_2_so_far + {6'd0, cascade_0_0_r2};
  always @(posedge clk) if (keep) column_2_kept <= column_2_total;
  assign sums_0 = column_0_kept;
  assign sums_1 = column_1_kept;
  assign sums_2 = column_2_kept;
endmodule

`default_nettype wire
