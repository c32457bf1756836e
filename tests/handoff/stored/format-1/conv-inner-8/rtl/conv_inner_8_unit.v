// Adds the lanes of 6 slices over 1 steps, modulo 2^19.
// `add` marks a step behind the cascades, `keep` the last of a sum, and `clear` starts the next.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_inner_8_unit (
    input  wire clk,
    input  wire add,
    input  wire keep,
    input  wire clear,
    input  wire [16:0] weights_0,
    input  wire [16:0] weights_1,
    input  wire [16:0] weights_2,
    input  wire [16:0] weights_3,
    input  wire [16:0] weights_4,
    input  wire [16:0] weights_5,
    input  wire [24:0] pixels_0,
    input  wire [24:0] pixels_1,
    input  wire [24:0] pixels_2,
    input  wire [24:0] pixels_3,
    input  wire [24:0] pixels_4,
    input  wire [24:0] pixels_5,
    output wire [37:0] sums_0
);
  wire [19:0] cascade_0_0_r0;
  wire [19:0] cascade_0_0_r1;
  reg  [18:0] column_0_kept = 19'd0;
  reg  [18:0] column_1_kept = 19'd0;

  conv_inner_8_cascade cascade_0_0 (
      .clk(clk), .a0(pixels_0[16:0]), .w0({weights_0[7], weights_0[7:0]} - {pixels_0[24], pixels_0[24:17]}),
      .d0(weights_0[16:8]), .a1(pixels_1[16:0]), .w1({weights_1[7], weights_1[7:0]} - {pixels_1[24],
      pixels_1[24:17]}), .d1(weights_1[16:8]), .a2(pixels_2[16:0]), .w2({weights_2[7],
      weights_2[7:0]} - {pixels_2[24], pixels_2[24:17]}), .d2(weights_2[16:8]), .a3(pixels_3[16:0]),
      .w3({weights_3[7], weights_3[7:0]} - {pixels_3[24], pixels_3[24:17]}), .d3(weights_3[16:8]),
      .a4(pixels_4[16:0]), .w4({weights_4[7], weights_4[7:0]} - {pixels_4[24], pixels_4[24:17]}),
      .d4(weights_4[16:8]), .a5(pixels_5[16:0]), .w5({weights_5[7], weights_5[7:0]} - {pixels_5[24],
      pixels_5[24:17]}), .d5(weights_5[16:8]), .r0(cascade_0_0_r0), .r1(cascade_0_0_r1)
  );

  // Column 0. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (keep) column_0_kept <= cascade_0_0_r0[18:0] + 19'h3877d;

  // Column 1. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (keep) column_1_kept <= cascade_0_0_r1[18:0] + 19'h38779;
  assign sums_0 = {column_1_kept, column_0_kept};

  wire unused = &{1'b0, add, clear, cascade_0_0_r0[19], cascade_0_0_r1[19]};
endmodule

`default_nettype wire
