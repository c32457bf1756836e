// Repacks words of 16 values into beats of 16.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_inner_4_stream_out (
    input  wire clk,
    input  wire reset,
    input  wire [47:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire [63:0] tdata,
    output wire tvalid,
    input  wire tready,
    output wire tlast
);
  wire in_accepts;
  wire beats_ready;
  reg  beats_valid = 1'b0;
  reg  [47:0] beats_data = 48'd0;
  reg  [5:0] beat = 6'd0;
  reg  beat_last = 1'b0;
  wire beat_wrap;

  assign in_accepts = ~beats_valid | beats_ready;
  assign in_ready = in_accepts;
  assign beats_ready = tready;
  always @(posedge clk) if (reset) beats_valid <= 1'b0; else if (~beats_valid |
      beats_ready) beats_valid <= in_valid;
  always @(posedge clk) if (in_valid & in_accepts) beats_data <= in_data;
  assign tdata = {beats_data[47], beats_data[47:44], beats_data[44:41], beats_data[41:38], beats_data[38:35],
      beats_data[35:32], beats_data[32:29], beats_data[29:26], beats_data[26:23], beats_data[23:20],
      beats_data[20:17], beats_data[17:14], beats_data[14:11], beats_data[11:8], beats_data[8:5],
      beats_data[5:2], beats_data[2:0]};
  assign tvalid = beats_valid & ~reset;
  always @(posedge clk) if (reset | beat_wrap) beat <= 6'd0;
      else if (beats_valid & beats_ready) beat <= beat + 6'd1;
  always @(posedge clk) if (reset) beat_last <= 1'b0;
      else if (beats_valid & beats_ready) beat_last <= beat == 6'd46;
  assign beat_wrap = beats_valid & beats_ready & beat_last;
  assign tlast = beat_last;
endmodule

`default_nettype wire
