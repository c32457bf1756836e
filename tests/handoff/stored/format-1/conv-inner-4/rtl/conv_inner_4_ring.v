// 16 slots, each for a strip of 2 pixels.
// The sums are there 2 cycles after a read.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_inner_4_ring (
    input  wire clk,
    input  wire reset,
    input  wire reserve,
    input  wire coming,
    input  wire [351:0] columns,
    input  wire wanted,
    output wire has_room,
    output wire has_word,
    output wire ends_row,
    output wire [175:0] sums
);
  reg  write_1 = 1'b0;
  reg  [3:0] head_0 = 4'd0;
  reg  head_0_last = 1'b0;
  wire head_0_wrap;
  wire read;
  reg  [2:0] column = 3'd0;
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
  reg  [3:0] read_address = 4'd0;
  wire [3:0] read_address_change;
  reg  pixel_1 = 1'b0;
  reg  [351:0] memory_0_columns_1 = {32'd0, 64'd0, 64'd0, 64'd0, 64'd0, 64'd0};
  reg  [175:0] memory_0_column_2 = {48'd0, 64'd0, 64'd0};
  (* ram_style = "distributed" *) reg [351:0] memory_0 [0:15];

  // The writer.
  always @(posedge clk) if (reset) write_1 <= 1'b0; else write_1 <= coming;
  always @(posedge clk) if (reset) head_0 <= 4'd0; else if (write_1) head_0 <= head_0 + 4'd1;
  always @(posedge clk) if (reset) head_0_last <= 1'b0; else if (write_1) head_0_last <= head_0 == 4'd14;
  assign head_0_wrap = write_1 & head_0_last;

  // The reader: words of a pixel, pixels of a slot, and columns of the row.
  assign read = has_word & wanted;
  always @(posedge clk) if (reset) column <= 3'd0; else if (read) column <= column + 3'd1;
  always @(posedge clk) if (reset) column_last <= 1'b0; else if (read) column_last <= column == 3'd6;
  assign column_wrap = read & column_last;
  always @(posedge clk) if (reset) pixel <= 1'b0; else if (read) pixel <= pixel + 1'b1;
  assign pixel_wrap = read & pixel;

  // The strips that are stored ahead of the reader, and the slots that are free.
  always @(posedge clk) if (reset) before_last_strip <= 1'b1;
      else if (read) before_last_strip <= column_last | (before_last_strip & ~(column == 3'd5));
  assign passes_strip = pixel_wrap & before_last_strip;
  always @(posedge clk) if (reset) strips_ahead <= 6'd63;
      else strips_ahead <= strips_ahead + strips_ahead_change;
  assign strips_ahead_change = write_1 ? (column_wrap ? 6'd0 : (passes_strip ? 6'd0 : 6'd1)) : (column_wrap ?
      6'd63 : (passes_strip ? 6'd63 : 6'd0));
  always @(posedge clk) if (reset) passed_row_1 <= 1'b0; else passed_row_1 <= column_wrap;
  always @(posedge clk) if (reset) passed_strip_1 <= 1'b0; else passed_strip_1 <= passes_strip;
  always @(posedge clk) if (reset) slots_free <= 6'd15; else slots_free <= slots_free + slots_free_change;
  assign slots_free_change = reserve ? (passed_row_1 ? 6'd0 : (passed_strip_1 ?
      6'd0 : 6'd63)) : (passed_row_1 ? 6'd1 : (passed_strip_1 ? 6'd1 : 6'd0));
  assign has_room = ~slots_free[5];
  assign has_word = ~strips_ahead[5];
  assign ends_row = column_wrap;

  // Pipeline stages 1 and 2: a slot's columns, and the reader's column. Then their sum.
  always @(posedge clk) if (reset) read_address <= 4'd0;
      else read_address <= read_address + read_address_change;
  assign read_address_change = column_wrap ? 4'd1 : (pixel_wrap ? 4'd1 : (read ? 4'd0 : (read ?
      4'd1 : 4'd0)));
  always @(posedge clk) pixel_1 <= pixel;
  always @(posedge clk) memory_0_columns_1 <= memory_0[read_address];
  always @(posedge clk) memory_0_column_2 <= pixel_1 ?
      memory_0_columns_1[351:176] : memory_0_columns_1[175:0];
  assign sums = memory_0_column_2;

  always @(posedge clk) begin
    if (write_1) memory_0[head_0] <= columns;
  end

  wire unused = &{1'b0, head_0_wrap};
endmodule

`default_nettype wire
