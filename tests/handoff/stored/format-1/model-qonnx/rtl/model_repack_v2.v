// Repacks values of 4 bits from 2 a word to 3 a word.
// A fresh word starts after 6 values on the way in, and 6 on the way out.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module model_repack_v2 (
    input  wire clk,
    input  wire reset,
    input  wire [7:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire [11:0] out_data,
    output wire out_valid,
    input  wire out_ready
);
  wire in_accepts;
  wire words_push;
  wire words_pop;
  reg  [2:0] words_surplus = 3'd5;
  wire [2:0] words_surplus_change;
  reg  [15:0] words_held = 16'd0;
  wire words_held_ready;
  wire [11:0] words_window_0;
  wire words_ready;
  reg  words_valid = 1'b0;
  reg  [11:0] words_data = 12'd0;

  assign in_accepts = words_surplus[2] | words_held_ready;
  assign in_ready = in_accepts;
  assign words_push = in_valid & in_accepts;
  assign words_pop = ~words_surplus[2] & words_held_ready;
  always @(posedge clk) if (reset) words_surplus <= 3'd5;
      else words_surplus <= words_surplus + words_surplus_change;
  assign words_surplus_change = words_push ? (words_pop ? 3'd7 : 3'd2) : (words_pop ? 3'd5 : 3'd0);
  always @(posedge clk) if (words_push) words_held <= {in_data, words_held[15:8]};
  assign words_held_ready = ~words_valid | words_ready;
  assign words_window_0 = words_surplus[0] ? words_held[11:0] : words_held[15:4];
  assign words_ready = out_ready;
  always @(posedge clk) if (reset) words_valid <= 1'b0; else if (~words_valid |
      words_ready) words_valid <= ~words_surplus[2];
  always @(posedge clk) if (~words_surplus[2] & words_held_ready) words_data <= words_window_0;
  assign out_data = words_data;
  assign out_valid = words_valid;
endmodule

`default_nettype wire
