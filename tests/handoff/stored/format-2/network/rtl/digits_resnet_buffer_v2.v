// A buffer of 16 words of 13 bits.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_buffer_v2 (
    input  wire clk,
    input  wire reset,
    input  wire [12:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire [12:0] out_data,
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
  reg  words_read_1 = 1'b0;
  reg  [4:0] words_over_full = 5'd16;
  wire [4:0] words_over_full_change;
  reg  words_holds_any = 1'b0;
  wire words_ready;
  wire words_out_ready;
  (* keep = "true" *) reg  words_out_valid = 1'b0;
  reg  [12:0] words_out_data = 13'd0;
  (* keep = "true" *) reg  words_out_full = 1'b0;
  (* ram_style = "distributed" *) reg [12:0] words [0:15];

  assign in_accepts = words_over_full[4];
  assign in_ready = in_accepts;
  assign words_write = in_valid & in_accepts;
  always @(posedge clk) if (reset) words_head <= 4'd0; else if (words_write) words_head <= words_head + 4'd1;
  always @(posedge clk) if (reset) words_head_last <= 1'b0;
      else if (words_write) words_head_last <= words_head == 4'd14;
  assign words_head_wrap = words_write & words_head_last;
  assign words_read = words_holds_any & words_ready;
  always @(posedge clk) if (reset) words_tail <= 4'd0; else if (words_read) words_tail <= words_tail + 4'd1;
  always @(posedge clk) if (reset) words_tail_last <= 1'b0;
      else if (words_read) words_tail_last <= words_tail == 4'd14;
  assign words_tail_wrap = words_read & words_tail_last;
  always @(posedge clk) if (reset) words_read_1 <= 1'b0; else words_read_1 <= words_read;
  always @(posedge clk) if (reset) words_over_full <= 5'd16;
      else words_over_full <= words_over_full + words_over_full_change;
  assign words_over_full_change = words_read_1 ? (words_write ? 5'd0 : 5'd31) : (words_write ? 5'd1 : 5'd0);
  always @(posedge clk) if (reset) words_holds_any <= 1'b0; else words_holds_any <= words_write |
      (words_holds_any & ~(words_read & (words_read_1 ?
      (words_over_full == 5'd18) : (words_over_full == 5'd17))));
  assign words_ready = ~words_out_full | words_out_ready;
  assign words_out_ready = out_ready;
  (* keep = "true" *) always @(posedge clk) if (reset) words_out_valid <= 1'b0; else if (~words_out_valid |
      words_out_ready) words_out_valid <= words_holds_any;
  always @(posedge clk) if (words_holds_any & (~words_out_valid |
      words_out_ready)) words_out_data <= words[words_tail];
  (* keep = "true" *) always @(posedge clk) if (reset) words_out_full <= 1'b0; else if (~words_out_valid |
      words_out_ready) words_out_full <= words_holds_any;
  assign out_data = words_out_data;
  assign out_valid = words_out_valid;

  always @(posedge clk) begin
    if (words_write) words[words_head] <= in_data;
  end

  wire unused = &{1'b0, words_head_wrap, words_tail_wrap};
endmodule

`default_nettype wire
