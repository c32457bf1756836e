// Repacks beats of 8 values into words of 6.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_4_stream_in (
    input  wire clk,
    input  wire reset,
    input  wire waits,
    input  wire [31:0] tdata,
    input  wire tvalid,
    output wire tready,
    output wire moves,
    output wire [23:0] out_data,
    output wire out_valid,
    input  wire out_ready
);
  wire beat_ready;
  wire words_push;
  wire words_pop;
  reg  [2:0] words_surplus = 3'd5;
  wire [2:0] words_surplus_change;
  reg  [47:0] words_held = 48'd0;
  wire words_held_ready;
  wire [31:0] words_window_1;
  wire [23:0] words_window_0;
  wire words_ready;
  reg  words_valid = 1'b0;
  reg  [23:0] words_data = 24'd0;

  assign beat_ready = words_surplus[2] | (words_held_ready & (words_surplus < 3'd3));
  assign tready = beat_ready & ~waits & ~reset;
  assign moves = tvalid & ~waits & beat_ready & ~reset;
  assign words_push = tvalid & ~waits & beat_ready;
  assign words_pop = ~words_surplus[2] & words_held_ready;
  always @(posedge clk) if (reset) words_surplus <= 3'd5;
      else words_surplus <= words_surplus + words_surplus_change;
  assign words_surplus_change = words_push ? (words_pop ? 3'd1 : 3'd4) : (words_pop ? 3'd5 : 3'd0);
  always @(posedge clk) if (words_push) words_held <= {tdata, words_held[47:32]};
  assign words_held_ready = ~words_valid | words_ready;
  assign words_window_1 = words_surplus[1] ? words_held[31:0] : words_held[47:16];
  assign words_window_0 = words_surplus[0] ? words_window_1[23:0] : words_window_1[31:8];
  assign words_ready = out_ready;
  always @(posedge clk) if (reset) words_valid <= 1'b0; else if (~words_valid |
      words_ready) words_valid <= ~words_surplus[2];
  always @(posedge clk) if (~words_surplus[2] & words_held_ready) words_data <= words_window_0;
  assign out_data = words_data;
  assign out_valid = words_valid;
endmodule

`default_nettype wire
