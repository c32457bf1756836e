// Adds the lanes of 1 slices over 54 steps, modulo 2^21.
// `add` marks a step behind the cascades, `keep` the last of a sum, and `clear` starts the next.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_8_unit_v3 (
    input  wire clk,
    input  wire add,
    input  wire keep,
    input  wire clear,
    input  wire [7:0] weights_0,
    input  wire [7:0] pixels_0,
    output wire [20:0] sums_0
);
  wire [14:0] cascade_0_0_r0;
  reg  [20:0] column_0_so_far = 21'h129b00;
  wire [20:0] column_0_total;
  reg  [20:0] column_0_kept = 21'd0;

  network_8_cascade_v3 cascade_0_0 (
      .clk(clk), .a0(pixels_0), .w0(weights_0), .r0(cascade_0_0_r0)
  );

  // Column 0. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) if (clear) column_0_so_far <= 21'h129b00;
      else if (add) column_0_so_far <= column_0_total;
  assign column_0_total = column_0_so_far + {6'd0, cascade_0_0_r0};
  always @(posedge clk) if (keep) column_0_kept <= column_0_total;
  assign sums_0 = column_0_kept;
endmodule

`default_nettype wire
