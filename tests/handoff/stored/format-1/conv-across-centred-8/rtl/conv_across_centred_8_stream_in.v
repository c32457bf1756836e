// Repacks beats of 4 values into words of 4.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_across_centred_8_stream_in (
    input  wire clk,
    input  wire reset,
    input  wire waits,
    input  wire [31:0] tdata,
    input  wire tvalid,
    output wire tready,
    output wire moves,
    output wire [31:0] out_data,
    output wire out_valid,
    input  wire out_ready
);
  wire beat_ready;
  wire words_ready;
  reg  words_valid = 1'b0;
  reg  [31:0] words_data = 32'd0;

  assign beat_ready = ~words_valid | words_ready;
  assign tready = beat_ready & ~waits & ~reset;
  assign moves = tvalid & ~waits & beat_ready & ~reset;
  assign words_ready = out_ready;
  always @(posedge clk) if (reset) words_valid <= 1'b0; else if (~words_valid |
      words_ready) words_valid <= tvalid & ~waits;
  always @(posedge clk) if (tvalid & ~waits & beat_ready) words_data <= tdata;
  assign out_data = words_data;
  assign out_valid = words_valid;
endmodule

`default_nettype wire
