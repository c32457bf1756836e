// Repacks words of 2 values into beats of 1.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_both_centred_8_stream_out (
    input  wire clk,
    input  wire reset,
    input  wire [65:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire [63:0] tdata,
    output wire tvalid,
    input  wire tready,
    output wire tlast
);
  wire in_accepts;
  wire beats_push;
  wire beats_pop;
  reg  [1:0] beats_surplus = 2'd3;
  wire [1:0] beats_surplus_change;
  reg  [65:0] beats_held = {2'd0, 64'd0};
  wire beats_held_ready;
  wire [32:0] beats_window_0;
  wire beats_ready;
  reg  beats_valid = 1'b0;
  reg  [32:0] beats_data = 33'd0;
  reg  [7:0] beat = 8'd0;
  reg  beat_last = 1'b0;
  wire beat_wrap;

  assign in_accepts = beats_surplus[1] | (beats_held_ready & (beats_surplus < 2'd1));
  assign in_ready = in_accepts;
  assign beats_push = in_valid & in_accepts;
  assign beats_pop = ~beats_surplus[1] & beats_held_ready;
  always @(posedge clk) if (reset) beats_surplus <= 2'd3;
      else beats_surplus <= beats_surplus + beats_surplus_change;
  assign beats_surplus_change = beats_push ? (beats_pop ? 2'd1 : 2'd2) : (beats_pop ? 2'd3 : 2'd0);
  always @(posedge clk) if (beats_push) beats_held <= in_data;
  assign beats_held_ready = ~beats_valid | beats_ready;
  assign beats_window_0 = beats_surplus[0] ? beats_held[32:0] : beats_held[65:33];
  assign beats_ready = tready;
  always @(posedge clk) if (reset) beats_valid <= 1'b0; else if (~beats_valid |
      beats_ready) beats_valid <= ~beats_surplus[1];
  always @(posedge clk) if (~beats_surplus[1] & beats_held_ready) beats_data <= beats_window_0;
  assign tdata = {{31{beats_data[32]}}, beats_data};
  assign tvalid = beats_valid & ~reset;
  always @(posedge clk) if (reset | beat_wrap) beat <= 8'd0;
      else if (beats_valid & beats_ready) beat <= beat + 8'd1;
  always @(posedge clk) if (reset) beat_last <= 1'b0;
      else if (beats_valid & beats_ready) beat_last <= beat == 8'd190;
  assign beat_wrap = beats_valid & beats_ready & beat_last;
  assign tlast = beat_last;
endmodule

`default_nettype wire
