// Joins 2 words of 1 channels into one.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module model_gather (
    input  wire clk,
    input  wire reset,
    input  wire coming,
    input  wire [69:0] parts,
    output wire completes,
    output wire [139:0] columns
);
  reg  there_1 = 1'b0;
  reg  part = 1'b0;
  wire part_wrap;
  reg  [69:0] part_0 = {6'd0, 64'd0};
  reg  [69:0] part_1 = {6'd0, 64'd0};

  always @(posedge clk) if (reset) there_1 <= 1'b0; else there_1 <= coming;
  always @(posedge clk) if (reset) part <= 1'b0; else if (there_1) part <= part + 1'b1;
  assign part_wrap = there_1 & part;
  assign completes = part_wrap;
  always @(posedge clk) if (there_1 & (part == 1'b0)) part_0 <= parts;
  always @(posedge clk) if (there_1 & (part == 1'b1)) part_1 <= parts;
  assign columns = {part_1[69:56], part_0[69:56], part_1[55:42], part_0[55:42], part_1[41:28], part_0[41:28],
      part_1[27:14], part_0[27:14], part_1[13:0], part_0[13:0]};
endmodule

`default_nettype wire
