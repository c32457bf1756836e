// Repacks values of 4 bits from 1 a word to 3 a word.
// A fresh word starts after 8 values on the way in, and 8 on the way out.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_repack (
    input  wire clk,
    input  wire reset,
    input  wire [3:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire [11:0] out_data,
    output wire out_valid,
    input  wire out_ready
);
  wire in_accepts;
  wire words_push;
  wire words_pop;
  reg  [1:0] words_popped = 2'd2;
  reg  words_popped_last = 1'b1;
  wire words_popped_wrap;
  reg  words_short_1 = 1'b0;
  reg  words_short_0 = 1'b0;
  reg  [2:0] words_surplus = 3'd5;
  wire [2:0] words_surplus_change;
  wire [11:0] words_gathered;
  wire words_held_ready;
  reg  [11:0] words_held = 12'd0;
  wire words_ready;
  (* keep = "true" *) reg  words_valid = 1'b0;
  reg  [11:0] words_data = 12'd0;
  (* keep = "true" *) reg  words_full = 1'b0;

  assign in_accepts = words_surplus[2] | words_held_ready;
  assign in_ready = in_accepts;
  assign words_push = in_valid & in_accepts;
  assign words_pop = ~words_surplus[2] & words_held_ready;
  always @(posedge clk) if (reset) words_popped <= 2'd2;
      else if (words_pop) words_popped <= words_popped_last ? 2'd0 : (words_popped + 2'd1);
  always @(posedge clk) if (reset) words_popped_last <= 1'b1;
      else if (words_pop) words_popped_last <= words_popped == 2'd1;
  assign words_popped_wrap = words_pop & words_popped_last;
  always @(posedge clk) if (reset) words_short_1 <= 1'b0;
      else if (words_pop) words_short_1 <= words_popped_last;
  always @(posedge clk) if (reset) words_short_0 <= 1'b0; else if (words_pop) words_short_0 <= words_short_1;
  always @(posedge clk) if (reset) words_surplus <= 3'd5;
      else words_surplus <= words_surplus + words_surplus_change;
  assign words_surplus_change = words_push ? ((words_pop & words_short_1) ? 3'd7 : (words_pop ?
      3'd6 : 3'd1)) : ((words_pop & words_short_1) ? 3'd6 : (words_pop ? 3'd5 : 3'd0));
  assign words_gathered = words_held;
  assign words_held_ready = ~words_full | words_ready;
  always @(posedge clk) if (words_push) words_held <= {in_data, words_gathered[11:4]};
  assign words_ready = out_ready;
  (* keep = "true" *) always @(posedge clk) if (reset) words_valid <= 1'b0; else if (~words_valid |
      words_ready) words_valid <= ~words_surplus[2];
  always @(posedge clk) if (~words_surplus[2] & (~words_valid | words_ready)) words_data <= words_short_0 ?
      {4'd0, words_gathered[11:4]} : words_gathered;
  (* keep = "true" *) always @(posedge clk) if (reset) words_full <= 1'b0; else if (~words_valid |
      words_ready) words_full <= ~words_surplus[2];
  assign out_data = words_data;
  assign out_valid = words_valid;

  wire unused = &{1'b0, words_popped_wrap};
endmodule

`default_nettype wire
