// 32 slots, each for a strip of 2 pixels.
// The sums are there 2 cycles after a read.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_inner_8_ring (
    input  wire clk,
    input  wire reset,
    input  wire reserve,
    input  wire coming,
    input  wire [303:0] columns,
    input  wire wanted,
    output wire has_room,
    output wire has_word,
    output wire ends_row,
    output wire [151:0] sums
);
  reg  write_1 = 1'b0;
  reg  [4:0] head_0 = 5'd0;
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
  reg  [6:0] strips_ahead = 7'd127;
  wire [6:0] strips_ahead_change;
  reg  passed_row_1 = 1'b0;
  reg  passed_strip_1 = 1'b0;
  reg  [6:0] slots_free = 7'd31;
  wire [6:0] slots_free_change;
  reg  [4:0] read_address = 5'd0;
  wire [4:0] read_address_change;
  reg  pixel_1 = 1'b0;
  reg  [303:0] memory_0_columns_1 = {48'd0, 64'd0, 64'd0, 64'd0, 64'd0};
  reg  [151:0] memory_0_column_2 = {24'd0, 64'd0, 64'd0};
  (* ram_style = "distributed" *) reg [303:0] memory_0 [0:31];

  // The writer.
  always @(posedge clk) if (reset) write_1 <= 1'b0; else write_1 <= coming;
  always @(posedge clk) if (reset) head_0 <= 5'd0; else if (write_1) head_0 <= head_0 + 5'd1;
  always @(posedge clk) if (reset) head_0_last <= 1'b0; else if (write_1) head_0_last <= head_0 == 5'd30;
  assign head_0_wrap = write_1 & head_0_last;

  // The reader: words of a pixel, pixels of a slot, and columns of the row.
  assign read = has_word & wanted;
  always @(posedge clk) if (reset | column_wrap) column <= 3'd0; else if (read) column <= column + 3'd1;
  always @(posedge clk) if (reset) column_last <= 1'b0; else if (read) column_last <= column == 3'd4;
  assign column_wrap = read & column_last;
  always @(posedge clk) if (reset) pixel <= 1'b0; else if (read) pixel <= pixel + 1'b1;
  assign pixel_wrap = read & pixel;

  // The strips that are stored ahead of the reader, and the slots that are free.
  always @(posedge clk) if (reset) before_last_strip <= 1'b1;
      else if (read) before_last_strip <= column_last | (before_last_strip & ~(column == 3'd3));
  assign passes_strip = pixel_wrap & before_last_strip;
  always @(posedge clk) if (reset) strips_ahead <= 7'd127;
      else strips_ahead <= strips_ahead + strips_ahead_change;
  assign strips_ahead_change = write_1 ? (column_wrap ? 7'd0 : (passes_strip ? 7'd0 : 7'd1)) : (column_wrap ?
      7'd127 : (passes_strip ? 7'd127 : 7'd0));
  always @(posedge clk) if (reset) passed_row_1 <= 1'b0; else passed_row_1 <= column_wrap;
  always @(posedge clk) if (reset) passed_strip_1 <= 1'b0; else passed_strip_1 <= passes_strip;
  always @(posedge clk) if (reset) slots_free <= 7'd31; else slots_free <= slots_free + slots_free_change;
  assign slots_free_change = reserve ? (passed_row_1 ? 7'd0 : (passed_strip_1 ?
      7'd0 : 7'd127)) : (passed_row_1 ? 7'd1 : (passed_strip_1 ? 7'd1 : 7'd0));
  assign has_room = ~slots_free[6];
  assign has_word = ~strips_ahead[6];
  assign ends_row = column_wrap;

  // Pipeline stages 1 and 2: a slot's columns, and the reader's column. Then their sum.
  always @(posedge clk) if (reset) read_address <= 5'd0;
      else read_address <= read_address + read_address_change;
  assign read_address_change = column_wrap ? 5'd1 : (pixel_wrap ? 5'd1 : (read ? 5'd0 : (read ?
      5'd1 : 5'd0)));
  always @(posedge clk) pixel_1 <= pixel;
  always @(posedge clk) memory_0_columns_1 <= memory_0[read_address];
  always @(posedge clk) memory_0_column_2 <= pixel_1 ?
      memory_0_columns_1[303:152] : memory_0_columns_1[151:0];
  assign sums = memory_0_column_2;

  always @(posedge clk) begin
    if (write_1) memory_0[head_0] <= columns;
  end

  wire unused = &{1'b0, head_0_wrap};
endmodule

`default_nettype wire
