// The multiplier block, with its operands side by side. Latency 3.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_block_v2 (
    input  wire clk,
    input  wire [15:0] a0,
    input  wire [11:0] w0,
    output wire [7:0] r0,
    output wire [8:0] r1,
    output wire [9:0] r2,
    output wire [9:0] r3,
    output wire [8:0] r4,
    output wire [7:0] r5
);
  wire [7:0] multiplier_r0;
  wire [8:0] multiplier_r1;
  wire [9:0] multiplier_r2;
  wire [9:0] multiplier_r3;
  wire [8:0] multiplier_r4;
  wire [7:0] multiplier_r5;

  digits_resnet_multiplier_v2 multiplier (
      .clk(clk), .ce(1'b1), .a0(a0[3:0]), .a1(a0[7:4]), .a2(a0[11:8]), .a3(a0[15:12]), .w0(w0[3:0]),
      .w1(w0[7:4]), .w2(w0[11:8]), .r0(multiplier_r0), .r1(multiplier_r1), .r2(multiplier_r2),
      .r3(multiplier_r3), .r4(multiplier_r4), .r5(multiplier_r5)
  );
  assign r0 = multiplier_r0;
  assign r1 = multiplier_r1;
  assign r2 = multiplier_r2;
  assign r3 = multiplier_r3;
  assign r4 = multiplier_r4;
  assign r5 = multiplier_r5;
endmodule

`default_nettype wire
