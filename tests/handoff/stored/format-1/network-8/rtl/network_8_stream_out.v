// Repacks words of 1 values into beats of 1.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_8_stream_out (
    input  wire clk,
    input  wire reset,
    input  wire [20:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire [31:0] tdata,
    output wire tvalid,
    input  wire tready,
    output wire tlast
);
  wire in_accepts;
  wire beats_ready;
  reg  beats_valid = 1'b0;
  reg  [20:0] beats_data = 21'd0;
  reg  [1:0] beat = 2'd0;
  reg  beat_last = 1'b0;
  wire beat_wrap;

  assign in_accepts = ~beats_valid | beats_ready;
  assign in_ready = in_accepts;
  assign beats_ready = tready;
  always @(posedge clk) if (reset) beats_valid <= 1'b0; else if (~beats_valid |
      beats_ready) beats_valid <= in_valid;
  always @(posedge clk) if (in_valid & in_accepts) beats_data <= in_data;
  assign tdata = {{11{beats_data[20]}}, beats_data};
  assign tvalid = beats_valid & ~reset;
  always @(posedge clk) if (reset | beat_wrap) beat <= 2'd0;
      else if (beats_valid & beats_ready) beat <= beat + 2'd1;
  always @(posedge clk) if (reset) beat_last <= 1'b0;
      else if (beats_valid & beats_ready) beat_last <= beat == 2'd1;
  assign beat_wrap = beats_valid & beats_ready & beat_last;
  assign tlast = beat_last;
endmodule

`default_nettype wire
