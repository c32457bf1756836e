// Repacks beats of 16 values into words of 9.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_inner_4_stream_in (
    input  wire clk,
    input  wire reset,
    input  wire waits,
    input  wire [63:0] tdata,
    input  wire tvalid,
    output wire tready,
    output wire moves,
    output wire [35:0] out_data,
    output wire out_valid,
    input  wire out_ready
);
  wire beat_ready;
  wire words_push;
  wire words_pop;
  reg  [4:0] words_surplus = 5'd23;
  wire [4:0] words_surplus_change;
  reg  [95:0] words_held = {32'd0, 64'd0};
  wire words_held_ready;
  wire [63:0] words_window_3;
  wire [47:0] words_window_2;
  wire [39:0] words_window_1;
  wire [35:0] words_window_0;
  wire words_ready;
  reg  words_valid = 1'b0;
  reg  [35:0] words_data = 36'd0;

  assign beat_ready = words_surplus[4] | (words_held_ready & (words_surplus < 5'd9));
  assign tready = beat_ready & ~waits & ~reset;
  assign moves = tvalid & ~waits & beat_ready & ~reset;
  assign words_push = tvalid & ~waits & beat_ready;
  assign words_pop = ~words_surplus[4] & words_held_ready;
  always @(posedge clk) if (reset) words_surplus <= 5'd23;
      else words_surplus <= words_surplus + words_surplus_change;
  assign words_surplus_change = words_push ? (words_pop ? 5'd7 : 5'd16) : (words_pop ? 5'd23 : 5'd0);
  always @(posedge clk) if (words_push) words_held <= {tdata, words_held[95:64]};
  assign words_held_ready = ~words_valid | words_ready;
  assign words_window_3 = words_surplus[3] ? words_held[63:0] : words_held[95:32];
  assign words_window_2 = words_surplus[2] ? words_window_3[47:0] : words_window_3[63:16];
  assign words_window_1 = words_surplus[1] ? words_window_2[39:0] : words_window_2[47:8];
  assign words_window_0 = words_surplus[0] ? words_window_1[35:0] : words_window_1[39:4];
  assign words_ready = out_ready;
  always @(posedge clk) if (reset) words_valid <= 1'b0; else if (~words_valid |
      words_ready) words_valid <= ~words_surplus[4];
  always @(posedge clk) if (~words_surplus[4] & words_held_ready) words_data <= words_window_0;
  assign out_data = words_data;
  assign out_valid = words_valid;
endmodule

`default_nettype wire
