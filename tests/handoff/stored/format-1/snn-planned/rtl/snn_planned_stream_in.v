// Repacks beats of 32 values into words of 8.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module snn_planned_stream_in (
    input  wire clk,
    input  wire reset,
    input  wire waits,
    input  wire [31:0] tdata,
    input  wire tvalid,
    output wire tready,
    output wire moves,
    output wire [7:0] out_data,
    output wire out_valid,
    input  wire out_ready
);
  wire beat_ready;
  wire words_push;
  wire words_pop;
  reg  [2:0] words_pushed = 3'd0;
  reg  words_pushed_last = 1'b0;
  wire words_pushed_wrap;
  reg  [2:0] words_popped = 3'd1;
  reg  words_popped_last = 1'b0;
  wire words_popped_wrap;
  reg  words_short = 1'b0;
  reg  [4:0] words_surplus = 5'd28;
  wire [4:0] words_surplus_change;
  reg  [37:0] words_held = 38'd0;
  wire words_held_ready;
  wire [21:0] words_window_3;
  wire [13:0] words_window_2;
  wire [9:0] words_window_1;
  wire [7:0] words_window_0;
  wire words_ready;
  reg  words_valid = 1'b0;
  reg  [7:0] words_data = 8'd0;

  assign beat_ready = words_surplus[4] | (words_held_ready & (words_popped_last ?
      (words_surplus < 5'd1) : (words_surplus < 5'd4)));
  assign tready = beat_ready & ~waits & ~reset;
  assign moves = tvalid & ~waits & beat_ready & ~reset;
  assign words_push = tvalid & ~waits & beat_ready;
  assign words_pop = ~words_surplus[4] & words_held_ready;
  always @(posedge clk) if (reset) words_pushed <= 3'd0;
      else if (words_push) words_pushed <= words_pushed + 3'd1;
  always @(posedge clk) if (reset) words_pushed_last <= 1'b0;
      else if (words_push) words_pushed_last <= words_pushed == 3'd6;
  assign words_pushed_wrap = words_push & words_pushed_last;
  always @(posedge clk) if (reset) words_popped <= 3'd1;
      else if (words_pop) words_popped <= words_popped_last ? 3'd0 : (words_popped + 3'd1);
  always @(posedge clk) if (reset) words_popped_last <= 1'b0;
      else if (words_pop) words_popped_last <= words_popped == 3'd5;
  assign words_popped_wrap = words_pop & words_popped_last;
  always @(posedge clk) if (reset) words_short <= 1'b0; else if (words_pop) words_short <= words_popped_last;
  always @(posedge clk) if (reset) words_surplus <= 5'd28;
      else words_surplus <= words_surplus + words_surplus_change;
  assign words_surplus_change = (words_push & words_pushed_last) ? ((words_pop & words_popped_last) ?
      5'd12 : (words_pop ? 5'd9 : 5'd13)) : (words_push ? ((words_pop & words_popped_last) ?
      5'd15 : (words_pop ? 5'd12 : 5'd16)) : ((words_pop & words_popped_last) ? 5'd31 : (words_pop ?
      5'd28 : 5'd0)));
  always @(posedge clk) if (words_push) words_held <= words_pushed_last ? {tdata[25:0],
      words_held[37:26]} : {tdata, words_held[37:32]};
  assign words_held_ready = ~words_valid | words_ready;
  assign words_window_3 = words_surplus[3] ? words_held[21:0] : words_held[37:16];
  assign words_window_2 = words_surplus[2] ? words_window_3[13:0] : words_window_3[21:8];
  assign words_window_1 = words_surplus[1] ? words_window_2[9:0] : words_window_2[13:4];
  assign words_window_0 = words_surplus[0] ? words_window_1[7:0] : words_window_1[9:2];
  assign words_ready = out_ready;
  always @(posedge clk) if (reset) words_valid <= 1'b0; else if (~words_valid |
      words_ready) words_valid <= ~words_surplus[4];
  always @(posedge clk) if (~words_surplus[4] & words_held_ready) words_data <= words_short ? {6'd0,
      words_window_0[7:6]} : words_window_0;
  assign out_data = words_data;
  assign out_valid = words_valid;

  wire unused = &{1'b0, words_pushed_wrap, words_popped_wrap};
endmodule

`default_nettype wire
