// A buffer of 54 words of 8 bits.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_8_buffer_v4 (
    input  wire clk,
    input  wire reset,
    input  wire [7:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire [7:0] out_data,
    output wire out_valid,
    input  wire out_ready
);
  wire in_accepts;
  wire words_write;
  reg  [5:0] words_head = 6'd0;
  reg  words_head_last = 1'b0;
  wire words_head_wrap;
  wire words_read;
  reg  [5:0] words_tail = 6'd0;
  reg  words_tail_last = 1'b0;
  wire words_tail_wrap;
  reg  [6:0] words_stored = 7'd127;
  wire [6:0] words_stored_change;
  reg  [6:0] words_over_full = 7'd74;
  wire [6:0] words_over_full_change;
  wire words_ready;
  wire words_out_ready;
  reg  words_out_valid = 1'b0;
  reg  [7:0] words_out_data = 8'd0;
  (* ram_style = "distributed" *) reg [7:0] words [0:53];

  assign in_accepts = words_over_full[6];
  assign in_ready = in_accepts;
  assign words_write = in_valid & in_accepts;
  always @(posedge clk) if (reset | words_head_wrap) words_head <= 6'd0;
      else if (words_write) words_head <= words_head + 6'd1;
  always @(posedge clk) if (reset) words_head_last <= 1'b0;
      else if (words_write) words_head_last <= words_head == 6'd52;
  assign words_head_wrap = words_write & words_head_last;
  assign words_read = ~words_stored[6] & words_ready;
  always @(posedge clk) if (reset | words_tail_wrap) words_tail <= 6'd0;
      else if (words_read) words_tail <= words_tail + 6'd1;
  always @(posedge clk) if (reset) words_tail_last <= 1'b0;
      else if (words_read) words_tail_last <= words_tail == 6'd52;
  assign words_tail_wrap = words_read & words_tail_last;
  always @(posedge clk) if (reset) words_stored <= 7'd127;
      else words_stored <= words_stored + words_stored_change;
  assign words_stored_change = words_write ? (words_read ? 7'd0 : 7'd1) : (words_read ? 7'd127 : 7'd0);
  always @(posedge clk) if (reset) words_over_full <= 7'd74;
      else words_over_full <= words_over_full + words_over_full_change;
  assign words_over_full_change = words_write ? (words_read ? 7'd0 : 7'd1) : (words_read ? 7'd127 : 7'd0);
  assign words_ready = ~words_out_valid | words_out_ready;
  assign words_out_ready = out_ready;
  always @(posedge clk) if (reset) words_out_valid <= 1'b0; else if (~words_out_valid |
      words_out_ready) words_out_valid <= ~words_stored[6];
  always @(posedge clk) if (~words_stored[6] & words_ready) words_out_data <= words[words_tail];
  assign out_data = words_out_data;
  assign out_valid = words_out_valid;

  always @(posedge clk) begin
    if (words_write) words[words_head] <= in_data;
  end
endmodule

`default_nettype wire
