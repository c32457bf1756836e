// Moves tiles of 1 channels out of the units, 1 a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_drain_v2 (
    input  wire clk,
    input  wire reset,
    input  wire completes,
    input  wire [77:0] sums_0,
    output wire coming,
    output wire [77:0] columns
);
  reg  draining = 1'b0;
  reg  chosen_word = 1'b0;
  reg  [77:0] chosen_from0_0_1 = {14'd0, 64'd0};

  always @(posedge clk) if (reset) draining <= 1'b0; else draining <= completes;
  always @(posedge clk) if (reset) chosen_word <= 1'b0; else if (draining) chosen_word <= 1'b0;
  always @(posedge clk) chosen_from0_0_1 <= sums_0;
  assign coming = draining;
  assign columns = chosen_from0_0_1;

  wire unused = &{1'b0, chosen_word};
endmodule

`default_nettype wire
