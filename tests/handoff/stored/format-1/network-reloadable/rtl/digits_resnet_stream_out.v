// Repacks words of 1 values into beats of 2.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_stream_out (
    input  wire clk,
    input  wire reset,
    input  wire [14:0] in_data,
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
  reg  [1:0] beats_surplus = 2'd2;
  wire [1:0] beats_surplus_change;
  reg  [29:0] beats_held = 30'd0;
  wire beats_held_ready;
  reg  [2:0] beat = 3'd0;
  reg  beat_last = 1'b0;
  wire beat_wrap;

  assign in_accepts = beats_surplus[1] | beats_held_ready;
  assign in_ready = in_accepts;
  assign beats_push = in_valid & in_accepts;
  assign beats_pop = ~beats_surplus[1] & beats_held_ready;
  always @(posedge clk) if (reset) beats_surplus <= 2'd2;
      else beats_surplus <= beats_surplus + beats_surplus_change;
  assign beats_surplus_change = beats_push ? (beats_pop ? 2'd3 : 2'd1) : (beats_pop ? 2'd2 : 2'd0);
  always @(posedge clk) if (beats_push) beats_held <= {in_data, beats_held[29:15]};
  assign beats_held_ready = tready;
  assign tdata = {beats_held[29], beats_held[29:14], beats_held[14:0]};
  assign tvalid = ~beats_surplus[1] & ~reset;
  always @(posedge clk) if (reset | beat_wrap) beat <= 3'd0;
      else if (~beats_surplus[1] & beats_held_ready) beat <= beat + 3'd1;
  always @(posedge clk) if (reset) beat_last <= 1'b0;
      else if (~beats_surplus[1] & beats_held_ready) beat_last <= beat == 3'd3;
  assign beat_wrap = ~beats_surplus[1] & beats_held_ready & beat_last;
  assign tlast = beat_last;
endmodule

`default_nettype wire
