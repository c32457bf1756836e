// A buffer of 9 words of 22 bits.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_4_buffer_v4 (
    input  wire clk,
    input  wire reset,
    input  wire [21:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire [21:0] out_data,
    output wire out_valid,
    input  wire out_ready
);
  wire in_accepts;
  wire words_write;
  reg  [3:0] words_head = 4'd0;
  reg  words_head_last = 1'b0;
  wire words_head_wrap;
  wire words_read;
  reg  [3:0] words_tail = 4'd0;
  reg  words_tail_last = 1'b0;
  wire words_tail_wrap;
  reg  [4:0] words_stored = 5'd31;
  wire [4:0] words_stored_change;
  reg  [4:0] words_over_full = 5'd23;
  wire [4:0] words_over_full_change;
  wire words_ready;
  wire words_out_ready;
  reg  words_out_valid = 1'b0;
  reg  [21:0] words_out_data = 22'd0;
  (* ram_style = "distributed" *) reg [21:0] words [0:8];

  assign in_accepts = words_over_full[4];
  assign in_ready = in_accepts;
  assign words_write = in_valid & in_accepts;
  always @(posedge clk) if (reset | words_head_wrap) words_head <= 4'd0;
      else if (words_write) words_head <= words_head + 4'd1;
  always @(posedge clk) if (reset) words_head_last <= 1'b0;
      else if (words_write) words_head_last <= words_head == 4'd7;
  assign words_head_wrap = words_write & words_head_last;
  assign words_read = ~words_stored[4] & words_ready;
  always @(posedge clk) if (reset | words_tail_wrap) words_tail <= 4'd0;
      else if (words_read) words_tail <= words_tail + 4'd1;
  always @(posedge clk) if (reset) words_tail_last <= 1'b0;
      else if (words_read) words_tail_last <= words_tail == 4'd7;
  assign words_tail_wrap = words_read & words_tail_last;
  always @(posedge clk) if (reset) words_stored <= 5'd31;
      else words_stored <= words_stored + words_stored_change;
  assign words_stored_change = words_write ? (words_read ? 5'd0 : 5'd1) : (words_read ? 5'd31 : 5'd0);
  always @(posedge clk) if (reset) words_over_full <= 5'd23;
      else words_over_full <= words_over_full + words_over_full_change;
  assign words_over_full_change = words_write ? (words_read ? 5'd0 : 5'd1) : (words_read ? 5'd31 : 5'd0);
  assign words_ready = ~words_out_valid | words_out_ready;
  assign words_out_ready = out_ready;
  always @(posedge clk) if (reset) words_out_valid <= 1'b0; else if (~words_out_valid |
      words_out_ready) words_out_valid <= ~words_stored[4];
  always @(posedge clk) if (~words_stored[4] & words_ready) words_out_data <= words[words_tail];
  assign out_data = words_out_data;
  assign out_valid = words_out_valid;

  always @(posedge clk) begin
    if (words_write) words[words_head] <= in_data;
  end
endmodule

`default_nettype wire
