// Moves tiles of 4 channels out of the units, 1 a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_drain (
    input  wire clk,
    input  wire reset,
    input  wire completes,
    input  wire [9:0] sums_0,
    input  wire [9:0] sums_1,
    input  wire [9:0] sums_2,
    input  wire [9:0] sums_3,
    output wire coming,
    output wire [9:0] columns
);
  reg  draining = 1'b0;
  reg  [1:0] in_tile = 2'd0;
  reg  in_tile_last = 1'b0;
  wire in_tile_wrap;
  reg  [1:0] chosen_word = 2'd0;
  reg  [9:0] chosen_from0_0_1 = 10'd0;

  always @(posedge clk) if (reset) draining <= 1'b0; else draining <= completes | (draining & ~in_tile_last);
  always @(posedge clk) if (reset) in_tile <= 2'd0; else if (draining) in_tile <= in_tile + 2'd1;
  always @(posedge clk) if (reset) in_tile_last <= 1'b0; else if (draining) in_tile_last <= in_tile == 2'd2;
  assign in_tile_wrap = draining & in_tile_last;
  always @(posedge clk) if (reset) chosen_word <= 2'd0; else if (draining) chosen_word <= in_tile_last ?
      2'd0 : (in_tile + 2'd1);
  always @(posedge clk) chosen_from0_0_1 <= chosen_word[1] ? (chosen_word[0] ?
      sums_3 : sums_2) : (chosen_word[0] ? sums_1 : sums_0);
  assign coming = draining;
  assign columns = chosen_from0_0_1;

  wire unused = &{1'b0, in_tile_wrap};
endmodule

`default_nettype wire
