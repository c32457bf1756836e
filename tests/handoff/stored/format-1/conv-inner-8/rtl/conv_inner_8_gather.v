// Joins 2 words of 4 channels into one.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_inner_8_gather (
    input  wire clk,
    input  wire reset,
    input  wire coming,
    input  wire [151:0] parts,
    output wire completes,
    output wire [303:0] columns
);
  reg  there_1 = 1'b0;
  reg  part = 1'b0;
  wire part_wrap;
  reg  [151:0] part_0 = {24'd0, 64'd0, 64'd0};
  reg  [151:0] part_1 = {24'd0, 64'd0, 64'd0};

  always @(posedge clk) if (reset) there_1 <= 1'b0; else there_1 <= coming;
  always @(posedge clk) if (reset) part <= 1'b0; else if (there_1) part <= part + 1'b1;
  assign part_wrap = there_1 & part;
  assign completes = part_wrap;
  always @(posedge clk) if (there_1 & (part == 1'b0)) part_0 <= parts;
  always @(posedge clk) if (there_1 & (part == 1'b1)) part_1 <= parts;
  assign columns = {part_1[151:76], part_0[151:76], part_1[75:0], part_0[75:0]};
endmodule

`default_nettype wire
