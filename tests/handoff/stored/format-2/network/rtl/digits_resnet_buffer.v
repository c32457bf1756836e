// A buffer of 2 words of 4 bits.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_buffer (
    input  wire clk,
    input  wire reset,
    input  wire [3:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire [3:0] out_data,
    output wire out_valid,
    input  wire out_ready
);
  wire in_accepts;
  (* keep = "true" *) reg  words_spare_is_empty = 1'b1;
  (* keep = "true" *) reg  words_takes = 1'b1;
  reg  [3:0] words_spare = 4'd0;
  wire words_ready;
  wire words_out_ready;
  (* keep = "true" *) reg  words_out_valid = 1'b0;
  reg  [3:0] words_out_data = 4'd0;
  (* keep = "true" *) reg  words_out_full = 1'b0;

  assign in_accepts = words_takes;
  assign in_ready = in_accepts;
  (* keep = "true" *) always @(posedge clk) if (reset) words_spare_is_empty <= 1'b1;
      else words_spare_is_empty <= ~(in_valid | ~words_takes) | words_ready;
  (* keep = "true" *) always @(posedge clk) if (reset) words_takes <= 1'b1; else words_takes <= ~(in_valid |
      ~words_takes) | words_ready;
  always @(posedge clk) if (words_spare_is_empty) words_spare <= in_data;
  assign words_ready = ~words_out_full | words_out_ready;
  assign words_out_ready = out_ready;
  (* keep = "true" *) always @(posedge clk) if (reset) words_out_valid <= 1'b0; else if (~words_out_valid |
      words_out_ready) words_out_valid <= in_valid | ~words_takes;
  always @(posedge clk) if ((in_valid | ~words_takes) & (~words_out_valid |
      words_out_ready)) words_out_data <= words_spare_is_empty ? in_data : words_spare;
  (* keep = "true" *) always @(posedge clk) if (reset) words_out_full <= 1'b0; else if (~words_out_valid |
      words_out_ready) words_out_full <= in_valid | ~words_takes;
  assign out_data = words_out_data;
  assign out_valid = words_out_valid;
endmodule

`default_nettype wire
