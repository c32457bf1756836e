// Moves tiles of 6 channels out of the units, 2 a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_8_drain (
    input  wire clk,
    input  wire reset,
    input  wire completes,
    input  wire [21:0] sums_0,
    input  wire [21:0] sums_1,
    input  wire [21:0] sums_2,
    input  wire [21:0] sums_3,
    input  wire [21:0] sums_4,
    input  wire [21:0] sums_5,
    output wire coming,
    output wire [43:0] columns
);
  reg  draining = 1'b0;
  reg  [1:0] in_tile = 2'd0;
  reg  in_tile_last = 1'b0;
  wire in_tile_wrap;
  reg  [43:0] chosen0_1 = 44'd0;

  always @(posedge clk) if (reset) draining <= 1'b0; else draining <= completes | (draining & ~in_tile_last);
  always @(posedge clk) if (reset | in_tile_wrap) in_tile <= 2'd0;
      else if (draining) in_tile <= in_tile + 2'd1;
  always @(posedge clk) if (reset) in_tile_last <= 1'b0; else if (draining) in_tile_last <= in_tile == 2'd1;
  assign in_tile_wrap = draining & in_tile_last;
  always @(posedge clk) chosen0_1 <= in_tile[1] ? {sums_5, sums_4} : (in_tile[0] ? {sums_3, sums_2} : {sums_1,
      sums_0});
  assign coming = draining;
  assign columns = chosen0_1;
endmodule

`default_nettype wire
