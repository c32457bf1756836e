// Repacks words of 8 values into beats of 8.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_inner_8_stream_out (
    input  wire clk,
    input  wire reset,
    input  wire [263:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire [511:0] tdata,
    output wire tvalid,
    input  wire tready,
    output wire tlast
);
  wire in_accepts;
  wire beats_ready;
  reg  beats_valid = 1'b0;
  reg  [263:0] beats_data = {8'd0, 64'd0, 64'd0, 64'd0, 64'd0};
  reg  [5:0] beat = 6'd0;
  reg  beat_last = 1'b0;
  wire beat_wrap;

  assign in_accepts = ~beats_valid | beats_ready;
  assign in_ready = in_accepts;
  assign beats_ready = tready;
  always @(posedge clk) if (reset) beats_valid <= 1'b0; else if (~beats_valid |
      beats_ready) beats_valid <= in_valid;
  always @(posedge clk) if (in_valid & in_accepts) beats_data <= in_data;
  assign tdata = {{31{beats_data[263]}}, beats_data[263:231], {31{beats_data[230]}}, beats_data[230:198],
      {31{beats_data[197]}}, beats_data[197:165], {31{beats_data[164]}}, beats_data[164:132],
      {31{beats_data[131]}}, beats_data[131:99], {31{beats_data[98]}}, beats_data[98:66],
      {31{beats_data[65]}}, beats_data[65:33], {31{beats_data[32]}}, beats_data[32:0]};
  assign tvalid = beats_valid & ~reset;
  always @(posedge clk) if (reset | beat_wrap) beat <= 6'd0;
      else if (beats_valid & beats_ready) beat <= beat + 6'd1;
  always @(posedge clk) if (reset) beat_last <= 1'b0;
      else if (beats_valid & beats_ready) beat_last <= beat == 6'd34;
  assign beat_wrap = beats_valid & beats_ready & beat_last;
  assign tlast = beat_last;
endmodule

`default_nettype wire
