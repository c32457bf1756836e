// 16 slots, each for a strip of 2 pixels.
// The sums are there 2 cycles after a read.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_inner_4_ring_v2 (
    input  wire clk,
    input  wire reset,
    input  wire reserve,
    input  wire coming,
    input  wire [47:0] columns,
    input  wire wanted,
    output wire has_room,
    output wire has_word,
    output wire ends_row,
    output wire [23:0] sums
);
  reg  write_1 = 1'b0;
  reg  [4:0] head_0 = 5'd0;
  reg  head_0_last = 1'b0;
  wire head_0_wrap;
  reg  write_word = 1'b0;
  wire write_word_wrap;
  wire read;
  reg  word = 1'b0;
  wire word_wrap;
  reg  [1:0] column = 2'd0;
  reg  column_last = 1'b0;
  wire column_wrap;
  reg  pixel = 1'b0;
  wire pixel_wrap;
  reg  before_last_strip = 1'b1;
  wire passes_strip;
  reg  [5:0] strips_ahead = 6'd63;
  wire [5:0] strips_ahead_change;
  reg  passed_row_1 = 1'b0;
  reg  passed_strip_1 = 1'b0;
  reg  [5:0] slots_free = 6'd15;
  wire [5:0] slots_free_change;
  reg  [4:0] read_address = 5'd0;
  wire [4:0] read_address_change;
  reg  pixel_1 = 1'b0;
  reg  [47:0] memory_0_columns_1 = 48'd0;
  reg  [23:0] memory_0_column_2 = 24'd0;
  (* ram_style = "distributed" *) reg [47:0] memory_0 [0:31];

  // The writer.
  always @(posedge clk) if (reset) write_1 <= 1'b0; else write_1 <= coming;
  always @(posedge clk) if (reset) head_0 <= 5'd0; else if (write_1) head_0 <= head_0 + 5'd1;
  always @(posedge clk) if (reset) head_0_last <= 1'b0; else if (write_1) head_0_last <= head_0 == 5'd30;
  assign head_0_wrap = write_1 & head_0_last;
  always @(posedge clk) if (reset) write_word <= 1'b0; else if (write_1) write_word <= write_word + 1'b1;
  assign write_word_wrap = write_1 & write_word;

  // The reader: words of a pixel, pixels of a slot, and columns of the row.
  assign read = has_word & wanted;
  always @(posedge clk) if (reset) word <= 1'b0; else if (read) word <= word + 1'b1;
  assign word_wrap = read & word;
  always @(posedge clk) if (reset) column <= 2'd0; else if (word_wrap) column <= column + 2'd1;
  always @(posedge clk) if (reset) column_last <= 1'b0; else if (word_wrap) column_last <= column == 2'd2;
  assign column_wrap = word_wrap & column_last;
  always @(posedge clk) if (reset) pixel <= 1'b0; else if (word_wrap) pixel <= pixel + 1'b1;
  assign pixel_wrap = word_wrap & pixel;

  // The strips that are stored ahead of the reader, and the slots that are free.
  always @(posedge clk) if (reset) before_last_strip <= 1'b1;
      else if (word_wrap) before_last_strip <= column_last | (before_last_strip & ~(column == 2'd1));
  assign passes_strip = pixel_wrap & before_last_strip;
  always @(posedge clk) if (reset) strips_ahead <= 6'd63;
      else strips_ahead <= strips_ahead + strips_ahead_change;
  assign strips_ahead_change = write_word_wrap ? (column_wrap ? 6'd0 : (passes_strip ?
      6'd0 : 6'd1)) : (column_wrap ? 6'd63 : (passes_strip ? 6'd63 : 6'd0));
  always @(posedge clk) if (reset) passed_row_1 <= 1'b0; else passed_row_1 <= column_wrap;
  always @(posedge clk) if (reset) passed_strip_1 <= 1'b0; else passed_strip_1 <= passes_strip;
  always @(posedge clk) if (reset) slots_free <= 6'd15; else slots_free <= slots_free + slots_free_change;
  assign slots_free_change = reserve ? (passed_row_1 ? 6'd0 : (passed_strip_1 ?
      6'd0 : 6'd63)) : (passed_row_1 ? 6'd1 : (passed_strip_1 ? 6'd1 : 6'd0));
  assign has_room = ~slots_free[5];
  assign has_word = ~strips_ahead[5];
  assign ends_row = column_wrap;

  // Pipeline stages 1 and 2: a slot's columns, and the reader's column. Then their sum.
  always @(posedge clk) if (reset) read_address <= 5'd0;
      else read_address <= read_address + read_address_change;
  assign read_address_change = column_wrap ? 5'd1 : (pixel_wrap ? 5'd1 : (word_wrap ? 5'd31 : (read ?
      5'd1 : 5'd0)));
  always @(posedge clk) pixel_1 <= pixel;
  always @(posedge clk) memory_0_columns_1 <= memory_0[read_address];
  always @(posedge clk) memory_0_column_2 <= pixel_1 ? memory_0_columns_1[47:24] : memory_0_columns_1[23:0];
  assign sums = memory_0_column_2;

  always @(posedge clk) begin
    if (write_1) memory_0[head_0] <= columns;
  end

  wire unused = &{1'b0, head_0_wrap};
endmodule

`default_nettype wire
