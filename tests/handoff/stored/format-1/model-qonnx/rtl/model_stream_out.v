// Repacks words of 1 values into beats of 2.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module model_stream_out (
    input  wire clk,
    input  wire reset,
    input  wire [12:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire [31:0] tdata,
    output wire tvalid,
    input  wire tready,
    output wire tlast
);
  wire in_accepts;
  wire beats_push;
  wire beats_pop;
  reg  [1:0] beats_popped = 2'd1;
  reg  beats_popped_last = 1'b0;
  wire beats_popped_wrap;
  reg  beats_short = 1'b0;
  reg  [1:0] beats_surplus = 2'd2;
  wire [1:0] beats_surplus_change;
  reg  [25:0] beats_held = 26'd0;
  wire beats_held_ready;
  wire beats_ready;
  reg  beats_valid = 1'b0;
  reg  [25:0] beats_data = 26'd0;
  reg  [1:0] beat = 2'd0;
  reg  beat_last = 1'b0;
  wire beat_wrap;

  assign in_accepts = beats_surplus[1] | beats_held_ready;
  assign in_ready = in_accepts;
  assign beats_push = in_valid & in_accepts;
  assign beats_pop = ~beats_surplus[1] & beats_held_ready;
  always @(posedge clk) if (reset) beats_popped <= 2'd1;
      else if (beats_pop) beats_popped <= beats_popped_last ? 2'd0 : (beats_popped + 2'd1);
  always @(posedge clk) if (reset) beats_popped_last <= 1'b0;
      else if (beats_pop) beats_popped_last <= beats_popped == 2'd1;
  assign beats_popped_wrap = beats_pop & beats_popped_last;
  always @(posedge clk) if (reset) beats_short <= 1'b0; else if (beats_pop) beats_short <= beats_popped_last;
  always @(posedge clk) if (reset) beats_surplus <= 2'd2;
      else beats_surplus <= beats_surplus + beats_surplus_change;
  assign beats_surplus_change = beats_push ? ((beats_pop & beats_popped_last) ? 2'd0 : (beats_pop ?
      2'd3 : 2'd1)) : ((beats_pop & beats_popped_last) ? 2'd3 : (beats_pop ? 2'd2 : 2'd0));
  always @(posedge clk) if (beats_push) beats_held <= {in_data, beats_held[25:13]};
  assign beats_held_ready = ~beats_valid | beats_ready;
  assign beats_ready = tready;
  always @(posedge clk) if (reset) beats_valid <= 1'b0; else if (~beats_valid |
      beats_ready) beats_valid <= ~beats_surplus[1];
  always @(posedge clk) if (~beats_surplus[1] & beats_held_ready) beats_data <= beats_short ? {13'd0,
      beats_held[25:13]} : beats_held;
  assign tdata = {{3{beats_data[25]}}, beats_data[25:13], {3{beats_data[12]}}, beats_data[12:0]};
  assign tvalid = beats_valid & ~reset;
  always @(posedge clk) if (reset | beat_wrap) beat <= 2'd0;
      else if (beats_valid & beats_ready) beat <= beat + 2'd1;
  always @(posedge clk) if (reset) beat_last <= 1'b0;
      else if (beats_valid & beats_ready) beat_last <= beat == 2'd1;
  assign beat_wrap = beats_valid & beats_ready & beat_last;
  assign tlast = beat_last;

  wire unused = &{1'b0, beats_popped_wrap};
endmodule

`default_nettype wire
