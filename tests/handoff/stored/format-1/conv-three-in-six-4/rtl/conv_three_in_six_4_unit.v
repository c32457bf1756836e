// Adds the lanes of 6 slices over 1 steps, modulo 2^14.
// `add` marks a step behind the cascades, `keep` the last of a sum, and `clear` starts the next.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_three_in_six_4_unit (
    input  wire clk,
    input  wire add,
    input  wire keep,
    input  wire clear,
    input  wire [14:0] weights_0,
    input  wire [14:0] weights_1,
    input  wire [14:0] weights_2,
    input  wire [14:0] weights_3,
    input  wire [14:0] weights_4,
    input  wire [14:0] weights_5,
    input  wire [11:0] pixels_0,
    input  wire [11:0] pixels_1,
    input  wire [11:0] pixels_2,
    input  wire [11:0] pixels_3,
    input  wire [11:0] pixels_4,
    input  wire [11:0] pixels_5,
    output wire [55:0] sums_0
);
  wire [11:0] cascade_0_0_r0;
  wire [12:0] cascade_0_0_r1;
  wire [12:0] cascade_0_0_r2;
  wire [11:0] cascade_0_0_r3;
  reg  [13:0] column_0_kept = 14'd0;
  reg  [13:0] column_1_kept = 14'd0;
  reg  [13:0] column_2_kept = 14'd0;
  reg  [13:0] column_3_kept = 14'd0;

  conv_three_in_six_4_cascade cascade_0_0 (
      .clk(clk), .a0(pixels_0), .w0(weights_0), .a1(pixels_1), .w1(weights_1), .a2(pixels_2), .w2(weights_2),
      .a3(pixels_3), .w3(weights_3), .a4(pixels_4), .w4(weights_4), .a5(pixels_5), .w5(weights_5),
      .r0(cascade_0_0_r0), .r1(cascade_0_0_r1), .r2(cascade_0_0_r2), .r3(cascade_0_0_r3)
  );

  // Column 0. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (keep) column_0_kept <= {2'd0, cascade_0_0_r0} + 14'h3790;

  // Column 1. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (keep) column_1_kept <= {1'b0, cascade_0_0_r1} + 14'h2f1e;

  // Column 2. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (keep) column_2_kept <= {1'b0, cascade_0_0_r2} + 14'h2f1c;

  // Column 3. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (keep) column_3_kept <= {2'd0, cascade_0_0_r3} + 14'h378c;
  assign sums_0 = {column_3_kept, column_2_kept, column_1_kept, column_0_kept};

  wire unused = &{1'b0, add, clear};
endmodule

`default_nettype wire
