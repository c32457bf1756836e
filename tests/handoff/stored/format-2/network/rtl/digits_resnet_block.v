// The multiplier block, with its operands side by side. Latency 4.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_block (
    input  wire clk,
    input  wire [3:0] a0,
    input  wire [15:0] w0,
    output wire [7:0] r0,
    output wire [7:0] r1,
    output wire [7:0] r2,
    output wire [7:0] r3
);
  wire [7:0] multiplier_r0;
  wire [7:0] multiplier_r1;
  wire [7:0] multiplier_r2;
  wire [7:0] multiplier_r3;

  digits_resnet_multiplier multiplier (
      .clk(clk), .ce(1'b1), .a0(a0), .w0(w0[3:0]), .w1(w0[7:4]), .w2(w0[11:8]), .w3(w0[15:12]),
      .r0(multiplier_r0), .r1(multiplier_r1), .r2(multiplier_r2), .r3(multiplier_r3)
  );
  assign r0 = multiplier_r0;
  assign r1 = multiplier_r1;
  assign r2 = multiplier_r2;
  assign r3 = multiplier_r3;
endmodule

`default_nettype wire
