// Moves tiles of 2 channels out of the units, 1 a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_drain_v3 (
    input  wire clk,
    input  wire reset,
    input  wire completes,
    input  wire [12:0] sums_0,
    input  wire [12:0] sums_1,
    output wire coming,
    output wire [12:0] columns
);
  reg  draining = 1'b0;
  reg  in_tile = 1'b0;
  wire in_tile_wrap;
  reg  chosen_word = 1'b0;
  reg  [12:0] chosen_from0_0_1 = 13'd0;

  always @(posedge clk) if (reset) draining <= 1'b0; else draining <= completes | (draining & ~in_tile);
  always @(posedge clk) if (reset) in_tile <= 1'b0; else if (draining) in_tile <= in_tile + 1'b1;
  assign in_tile_wrap = draining & in_tile;
  always @(posedge clk) if (reset) chosen_word <= 1'b0; else if (draining) chosen_word <= in_tile ?
      1'b0 : (in_tile + 1'b1);
  always @(posedge clk) chosen_from0_0_1 <= chosen_word ? sums_1 : sums_0;
  assign coming = draining;
  assign columns = chosen_from0_0_1;

  wire unused = &{1'b0, in_tile_wrap};
endmodule

`default_nettype wire
