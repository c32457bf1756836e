// A buffer of 392 words of 4 bits.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_buffer_v3 (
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
  wire words_write;
  reg  [8:0] words_head = 9'd0;
  reg  words_head_last = 1'b0;
  wire words_head_wrap;
  wire words_read;
  reg  [8:0] words_tail = 9'd0;
  reg  words_tail_last = 1'b0;
  wire words_tail_wrap;
  reg  words_read_1 = 1'b0;
  reg  [9:0] words_over_full = 10'd632;
  wire [9:0] words_over_full_change;
  reg  words_holds_any = 1'b0;
  wire words_ready;
  reg  [3:0] words_row = 4'd0;
  wire words_row_ready;
  (* keep = "true" *) reg  words_row_valid = 1'b0;
  (* keep = "true" *) reg  words_row_full = 1'b0;
  wire words_out_ready;
  (* keep = "true" *) reg  words_out_valid = 1'b0;
  reg  [3:0] words_out_data = 4'd0;
  (* keep = "true" *) reg  words_out_full = 1'b0;
  (* ram_style = "block" *) reg [3:0] words [0:511];

  assign in_accepts = words_over_full[9];
  assign in_ready = in_accepts;
  assign words_write = in_valid & in_accepts;
  always @(posedge clk) if (reset) words_head <= 9'd0; else if (words_write) words_head <= words_head + 9'd1;
  always @(posedge clk) if (reset) words_head_last <= 1'b0;
      else if (words_write) words_head_last <= words_head == 9'd510;
  assign words_head_wrap = words_write & words_head_last;
  assign words_read = words_holds_any & words_ready;
  always @(posedge clk) if (reset) words_tail <= 9'd0; else if (words_read) words_tail <= words_tail + 9'd1;
  always @(posedge clk) if (reset) words_tail_last <= 1'b0;
      else if (words_read) words_tail_last <= words_tail == 9'd510;
  assign words_tail_wrap = words_read & words_tail_last;
  always @(posedge clk) if (reset) words_read_1 <= 1'b0; else words_read_1 <= words_read;
  always @(posedge clk) if (reset) words_over_full <= 10'd632;
      else words_over_full <= words_over_full + words_over_full_change;
  assign words_over_full_change = words_read_1 ? (words_write ? 10'd0 : 10'd1023) : (words_write ?
      10'd1 : 10'd0);
  always @(posedge clk) if (reset) words_holds_any <= 1'b0; else words_holds_any <= words_write |
      (words_holds_any & ~(words_read & (words_read_1 ?
      (words_over_full == 10'd634) : (words_over_full == 10'd633))));
  assign words_ready = ~words_row_full | words_row_ready;
  always @(posedge clk) if (words_read) words_row <= words[words_tail];
  assign words_row_ready = ~words_out_full | words_out_ready;
  (* keep = "true" *) always @(posedge clk) if (reset) words_row_valid <= 1'b0; else if (~words_row_valid |
      words_row_ready) words_row_valid <= words_holds_any;
  (* keep = "true" *) always @(posedge clk) if (reset) words_row_full <= 1'b0; else if (~words_row_valid |
      words_row_ready) words_row_full <= words_holds_any;
  assign words_out_ready = out_ready;
  (* keep = "true" *) always @(posedge clk) if (reset) words_out_valid <= 1'b0; else if (~words_out_valid |
      words_out_ready) words_out_valid <= words_row_valid;
  always @(posedge clk) if (words_row_valid & (~words_out_valid |
      words_out_ready)) words_out_data <= words_row;
  (* keep = "true" *) always @(posedge clk) if (reset) words_out_full <= 1'b0; else if (~words_out_valid |
      words_out_ready) words_out_full <= words_row_valid;
  assign out_data = words_out_data;
  assign out_valid = words_out_valid;

  always @(posedge clk) begin
    if (words_write) words[words_head] <= in_data;
  end

  wire unused = &{1'b0, words_head_wrap, words_tail_wrap};
endmodule

`default_nettype wire
