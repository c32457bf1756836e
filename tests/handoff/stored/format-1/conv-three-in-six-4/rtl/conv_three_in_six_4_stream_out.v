// Repacks words of 2 values into beats of 2.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_three_in_six_4_stream_out (
    input  wire clk,
    input  wire reset,
    input  wire [65:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire [127:0] tdata,
    output wire tvalid,
    input  wire tready,
    output wire tlast
);
  wire in_accepts;
  wire beats_ready;
  reg  beats_valid = 1'b0;
  reg  [65:0] beats_data = {2'd0, 64'd0};
  reg  [7:0] beat = 8'd0;
  reg  beat_last = 1'b0;
  wire beat_wrap;

  assign in_accepts = ~beats_valid | beats_ready;
  assign in_ready = in_accepts;
  assign beats_ready = tready;
  always @(posedge clk) if (reset) beats_valid <= 1'b0; else if (~beats_valid |
      beats_ready) beats_valid <= in_valid;
  always @(posedge clk) if (in_valid & in_accepts) beats_data <= in_data;
  assign tdata = {{31{beats_data[65]}}, beats_data[65:33], {31{beats_data[32]}}, beats_data[32:0]};
  assign tvalid = beats_valid & ~reset;
  always @(posedge clk) if (reset | beat_wrap) beat <= 8'd0;
      else if (beats_valid & beats_ready) beat <= beat + 8'd1;
  always @(posedge clk) if (reset) beat_last <= 1'b0;
      else if (beats_valid & beats_ready) beat_last <= beat == 8'd142;
  assign beat_wrap = beats_valid & beats_ready & beat_last;
  assign tlast = beat_last;
endmodule

`default_nettype wire
