// Repacks values of 8 bits from 1 a word to 3 a word.
// A fresh word starts after 6 values on the way in, and 6 on the way out.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_8_repack_v2 (
    input  wire clk,
    input  wire reset,
    input  wire [7:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire [23:0] out_data,
    output wire out_valid,
    input  wire out_ready
);
  wire in_accepts;
  wire words_push;
  wire words_pop;
  reg  [2:0] words_surplus = 3'd5;
  wire [2:0] words_surplus_change;
  reg  [23:0] words_held = 24'd0;
  wire words_held_ready;

  assign in_accepts = words_surplus[2] | words_held_ready;
  assign in_ready = in_accepts;
  assign words_push = in_valid & in_accepts;
  assign words_pop = ~words_surplus[2] & words_held_ready;
  always @(posedge clk) if (reset) words_surplus <= 3'd5;
      else words_surplus <= words_surplus + words_surplus_change;
  assign words_surplus_change = words_push ? (words_pop ? 3'd6 : 3'd1) : (words_pop ? 3'd5 : 3'd0);
  always @(posedge clk) if (words_push) words_held <= {in_data, words_held[23:8]};
  assign words_held_ready = out_ready;
  assign out_data = words_held;
  assign out_valid = ~words_surplus[2];
endmodule

`default_nettype wire
