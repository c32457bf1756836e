// The sum of 1 terms in [0, 120], with a register after each level of adders.
// `add` adds that sum to the total. `close` moves the total with it to `sum`, and starts from zero.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module snn_planned_collector (
    input  wire clk,
    input  wire [6:0] terms,
    input  wire add,
    input  wire close,
    output wire [9:0] sum
);
  reg  [9:0] total = 10'd0;
  wire [9:0] next_total;
  reg  [9:0] finished = 10'd0;

  always @(posedge clk) if (close) total <= 10'd0; else if (add) total <= next_total;
  assign next_total = total + {3'd0, terms};
  always @(posedge clk) if (close) finished <= next_total;
  assign sum = finished;
endmodule

`default_nettype wire
