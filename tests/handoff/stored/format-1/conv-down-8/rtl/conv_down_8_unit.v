// Adds the lanes of 6 slices over 1 steps, modulo 2^22.
// `add` marks a step behind the cascades, `keep` the last of a sum, and `clear` starts the next.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_down_8_unit (
    input  wire clk,
    input  wire add,
    input  wire keep,
    input  wire clear,
    input  wire [9:0] weights_0,
    input  wire [9:0] weights_1,
    input  wire [9:0] weights_2,
    input  wire [9:0] weights_3,
    input  wire [9:0] weights_4,
    input  wire [9:0] weights_5,
    input  wire [21:0] pixels_0,
    input  wire [21:0] pixels_1,
    input  wire [21:0] pixels_2,
    input  wire [21:0] pixels_3,
    input  wire [21:0] pixels_4,
    input  wire [21:0] pixels_5,
    output wire [43:0] sums_0
);
  wire [21:0] cascade_0_0_r0;
  wire [21:0] cascade_0_0_r1;
  reg  [21:0] column_0_kept = 22'd0;
  reg  [21:0] column_1_kept = 22'd0;

  conv_down_8_cascade cascade_0_0 (
      .clk(clk), .a0(pixels_0), .w0(weights_0), .a1(pixels_1), .w1(weights_1), .a2(pixels_2), .w2(weights_2),
      .a3(pixels_3), .w3(weights_3), .a4(pixels_4), .w4(weights_4), .a5(pixels_5), .w5(weights_5),
      .r0(cascade_0_0_r0), .r1(cascade_0_0_r1)
  );

  // Column 0. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (keep) column_0_kept <= cascade_0_0_r0 + 22'h2e35dc;

  // Column 1. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (keep) column_1_kept <= cascade_0_0_r1 + 22'h2e35ae;
  assign sums_0 = {column_1_kept, column_0_kept};

  wire unused = &{1'b0, add, clear};
endmodule

`default_nettype wire
