// Repacks words of 2 values into beats of 8.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module second_stream_out (
    input  wire clk,
    input  wire reset,
    input  wire [7:0] in_data,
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
  reg  [2:0] beats_surplus = 3'd4;
  wire [2:0] beats_surplus_change;
  reg  [31:0] beats_held = 32'd0;
  wire beats_held_ready;
  reg  [4:0] beat = 5'd0;
  reg  beat_last = 1'b0;
  wire beat_wrap;

  assign in_accepts = beats_surplus[2] | beats_held_ready;
  assign in_ready = in_accepts;
  assign beats_push = in_valid & in_accepts;
  assign beats_pop = ~beats_surplus[2] & beats_held_ready;
  always @(posedge clk) if (reset) beats_surplus <= 3'd4;
      else beats_surplus <= beats_surplus + beats_surplus_change;
  assign beats_surplus_change = beats_push ? (beats_pop ? 3'd5 : 3'd1) : (beats_pop ? 3'd4 : 3'd0);
  always @(posedge clk) if (beats_push) beats_held <= {in_data, beats_held[31:8]};
  assign beats_held_ready = tready;
  assign tdata = beats_held;
  assign tvalid = ~beats_surplus[2] & ~reset;
  always @(posedge clk) if (reset | beat_wrap) beat <= 5'd0;
      else if (~beats_surplus[2] & beats_held_ready) beat <= beat + 5'd1;
  always @(posedge clk) if (reset) beat_last <= 1'b0;
      else if (~beats_surplus[2] & beats_held_ready) beat_last <= beat == 5'd25;
  assign beat_wrap = ~beats_surplus[2] & beats_held_ready & beat_last;
  assign tlast = beat_last;
endmodule

`default_nettype wire
