// Adds the lanes of 1 DSPs over 128 steps, modulo 2^13.
// `add` marks a step, `keep` the last of a sum, and `clear` starts the next, a cycle before the cascades' results.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_unit_v3 (
    input  wire clk,
    input  wire add,
    input  wire keep,
    input  wire clear,
    input  wire [8:0] weights_0,
    input  wire [3:0] pixels_0,
    output wire [12:0] sums_0,
    output wire [12:0] sums_1
);
  wire [7:0] cascade_0_0_r0;
  wire [7:0] cascade_0_0_r1;
  reg  [12:0] column_0_so_far = 13'd1024;
  wire [12:0] column_0_total;
  (* keep = "true" *) reg  add_behind_0 = 1'b0;
  (* keep = "true" *) reg  clear_behind_0 = 1'b0;
  (* keep = "true" *) reg  keep_behind_0 = 1'b0;
  reg  [12:0] column_0_kept = 13'd0;
  reg  [12:0] column_1_so_far = 13'd1024;
  wire [12:0] column_1_total;
  reg  [12:0] column_1_kept = 13'd0;

  digits_resnet_cascade cascade_0_0 (
      .clk(clk), .a0(pixels_0), .w0(weights_0), .r0(cascade_0_0_r0), .r1(cascade_0_0_r1)
  );

  // Column 0. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear_behind_0) column_0_so_far <= 13'd1024;
      else if (add_behind_0) column_0_so_far <= column_0_total;
  assign column_0_total = column_0_so_far + {5'd0, cascade_0_0_r0};
  (* keep = "true" *) always @(posedge clk) add_behind_0 <= add;
  (* keep = "true" *) always @(posedge clk) clear_behind_0 <= clear;
  (* keep = "true" *) always @(posedge clk) keep_behind_0 <= keep;
  always @(posedge clk) if (keep_behind_0) column_0_kept <= column_0_total;

  // Column 1. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear_behind_0) column_1_so_far <= 13'd1024;
      else if (add_behind_0) column_1_so_far <= column_1_total;
  assign column_1_total = column_1_so_far + {5'd0, cascade_0_0_r1};
  always @(posedge clk) if (keep_behind_0) column_1_kept <= column_1_total;
  assign sums_0 = column_0_kept;
  assign sums_1 = column_1_kept;
endmodule

`default_nettype wire
