// Moves tiles of 2 channels out of the units, 1 a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_8_drain_v2 (
    input  wire clk,
    input  wire reset,
    input  wire completes,
    input  wire [18:0] sums_0,
    input  wire [18:0] sums_1,
    output wire coming,
    output wire [18:0] columns
);
  reg  draining = 1'b0;
  reg  in_tile = 1'b0;
  wire in_tile_wrap;
  reg  [18:0] chosen0_1 = 19'd0;

  always @(posedge clk) if (reset) draining <= 1'b0; else draining <= completes | (draining & ~in_tile);
  always @(posedge clk) if (reset) in_tile <= 1'b0; else if (draining) in_tile <= in_tile + 1'b1;
  assign in_tile_wrap = draining & in_tile;
  always @(posedge clk) chosen0_1 <= in_tile ? sums_1 : sums_0;
  assign coming = draining;
  assign columns = chosen0_1;

  wire unused = &{1'b0, in_tile_wrap};
endmodule

`default_nettype wire
