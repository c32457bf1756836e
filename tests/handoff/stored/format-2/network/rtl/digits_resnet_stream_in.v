// Repacks beats of 8 values into words of 1.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_stream_in (
    input  wire clk,
    input  wire reset,
    input  wire waits,
    input  wire [31:0] tdata,
    input  wire tvalid,
    output wire tready,
    output wire [3:0] out_data,
    output wire out_valid,
    input  wire out_ready
);
  wire beat_ready;
  wire words_push;
  wire words_pop;
  reg  [3:0] words_surplus = 4'd15;
  wire [3:0] words_surplus_change;
  reg  [3:0] words_beyond_two = 4'd14;
  wire [3:0] words_beyond_two_change;
  wire [31:0] words_gathered;
  wire words_held_ready;
  reg  [3:0] words_held_from0_count = 4'd14;
  wire [3:0] words_held_from0_count_change;
  reg  [31:0] words_held_from0 = 32'd0;
  wire [15:0] words_window_2;
  wire [7:0] words_window_1;
  wire [3:0] words_window_0;
  wire words_ready;
  (* keep = "true" *) reg  words_valid = 1'b0;
  reg  [3:0] words_data = 4'd0;
  (* keep = "true" *) reg  words_full = 1'b0;

  assign beat_ready = words_surplus[3] | (words_beyond_two[3] & words_held_ready);
  assign tready = beat_ready & ~waits & ~reset;
  assign words_push = tvalid & ~waits & beat_ready;
  assign words_pop = ~words_surplus[3] & words_held_ready;
  always @(posedge clk) if (reset) words_surplus <= 4'd15;
      else words_surplus <= words_surplus + words_surplus_change;
  assign words_surplus_change = words_push ? (words_pop ? 4'd7 : 4'd8) : (words_pop ? 4'd15 : 4'd0);
  always @(posedge clk) if (reset) words_beyond_two <= 4'd14;
      else words_beyond_two <= words_beyond_two + words_beyond_two_change;
  assign words_beyond_two_change = words_push ? (words_pop ? 4'd7 : 4'd8) : (words_pop ? 4'd15 : 4'd0);
  assign words_gathered = words_held_from0;
  assign words_held_ready = ~words_full | words_ready;
  always @(posedge clk) if (reset) words_held_from0_count <= 4'd14;
      else words_held_from0_count <= words_held_from0_count + words_held_from0_count_change;
  assign words_held_from0_count_change = words_push ? (words_pop ? 4'd7 : 4'd8) : (words_pop ? 4'd15 : 4'd0);
  always @(posedge clk) if (tvalid & ~waits & (words_surplus[3] |
      (words_held_from0_count[3] & words_held_ready))) words_held_from0 <= tdata;
  assign words_window_2 = words_surplus[2] ? words_gathered[15:0] : words_gathered[31:16];
  assign words_window_1 = words_surplus[1] ? words_window_2[7:0] : words_window_2[15:8];
  assign words_window_0 = words_surplus[0] ? words_window_1[3:0] : words_window_1[7:4];
  assign words_ready = out_ready;
  (* keep = "true" *) always @(posedge clk) if (reset) words_valid <= 1'b0; else if (~words_valid |
      words_ready) words_valid <= ~words_surplus[3];
  always @(posedge clk) if (~words_surplus[3] & (~words_valid | words_ready)) words_data <= words_window_0;
  (* keep = "true" *) always @(posedge clk) if (reset) words_full <= 1'b0; else if (~words_valid |
      words_ready) words_full <= ~words_surplus[3];
  assign out_data = words_data;
  assign out_valid = words_valid;
endmodule

`default_nettype wire
