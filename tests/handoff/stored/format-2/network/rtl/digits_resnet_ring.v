// 8 slots, each for a strip of 1 pixels.
// The sums are there 3 cycles after a read.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_ring (
    input  wire clk,
    input  wire reset,
    input  wire reserve,
    input  wire coming,
    input  wire [9:0] columns,
    input  wire wanted,
    output wire has_room,
    output wire has_word,
    output wire ends_row,
    output wire [9:0] sums
);
  (* keep = "true" *) reg  write_1 = 1'b0;
  (* keep = "true" *) reg  write_enable_1 = 1'b0;
  reg  [5:0] head_0 = 6'd0;
  reg  head_0_last = 1'b0;
  wire head_0_wrap;
  reg  [2:0] write_word = 3'd0;
  reg  write_word_last = 1'b0;
  wire write_word_wrap;
  wire read;
  reg  [2:0] word = 3'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [2:0] column = 3'd0;
  reg  column_last = 1'b0;
  wire column_wrap;
  (* keep = "true" *) reg  stored = 1'b0;
  reg  before_last_strip = 1'b1;
  (* keep = "true" *) reg  ends_strip = 1'b0;
  wire passes_strip;
  reg  [4:0] strips_ahead = 5'd31;
  wire [4:0] strips_ahead_change;
  wire [4:0] strips_ahead_ungated_change;
  reg  passed_row_1 = 1'b0;
  reg  passed_strip_1 = 1'b0;
  reg  [4:0] slots_free = 5'd7;
  wire [4:0] slots_free_change;
  reg  [5:0] read_address = 6'd0;
  wire [5:0] read_address_change;
  (* keep = "true" *) reg  [5:0] memory_0_columns_address_1 = 6'd0;
  reg  [9:0] memory_0_columns_2 = 10'd0;
  reg  [9:0] memory_0_column_3 = 10'd0;
  (* ram_style = "distributed" *) reg [9:0] memory_0 [0:63];

  // The writer.
  (* keep = "true" *) always @(posedge clk) if (reset) write_1 <= 1'b0; else write_1 <= coming;
  (* keep = "true" *) always @(posedge clk) if (reset) write_enable_1 <= 1'b0; else write_enable_1 <= coming;
  always @(posedge clk) if (reset) head_0 <= 6'd0; else if (write_enable_1) head_0 <= head_0 + 6'd1;
  always @(posedge clk) if (reset) head_0_last <= 1'b0;
      else if (write_enable_1) head_0_last <= head_0 == 6'd62;
  assign head_0_wrap = write_enable_1 & head_0_last;
  always @(posedge clk) if (reset) write_word <= 3'd0; else if (write_1) write_word <= write_word + 3'd1;
  always @(posedge clk) if (reset) write_word_last <= 1'b0;
      else if (write_1) write_word_last <= write_word == 3'd6;
  assign write_word_wrap = write_1 & write_word_last;

  // The reader: words of a pixel, pixels of a slot, and columns of the row.
  assign read = has_word & wanted;
  always @(posedge clk) if (reset) word <= 3'd0; else if (read) word <= word + 3'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (read) word_last <= word == 3'd6;
  assign word_wrap = read & word_last;
  always @(posedge clk) if (reset) column <= 3'd0; else if (word_wrap) column <= column + 3'd1;
  always @(posedge clk) if (reset) column_last <= 1'b0; else if (word_wrap) column_last <= column == 3'd6;
  assign column_wrap = word_wrap & column_last;
  (* keep = "true" *) always @(posedge clk) stored <= (reset ? 1'b0 : coming) & (reset ? 1'b0 : (write_1 ?
      (write_word == 3'd6) : write_word_last));

  // The strips that are stored ahead of the reader, and the slots that are free.
  always @(posedge clk) if (reset) before_last_strip <= 1'b1;
      else if (word_wrap) before_last_strip <= column_last | (before_last_strip & ~(column == 3'd6));
  (* keep = "true" *) always @(posedge clk) ends_strip <= reset ? 1'b1 : (word_wrap ? (column_last |
      (before_last_strip & ~(column == 3'd6))) : before_last_strip);
  assign passes_strip = word_wrap & ends_strip;
  always @(posedge clk) if (reset) strips_ahead <= 5'd31;
      else strips_ahead <= ((strips_ahead + strips_ahead_change) & {5{word_wrap}}) |
      ((strips_ahead + strips_ahead_ungated_change) & ~{5{word_wrap}});
  assign strips_ahead_change = stored ? (column_last ? 5'd0 : (ends_strip ? 5'd0 : 5'd1)) : (column_last ?
      5'd31 : (ends_strip ? 5'd31 : 5'd0));
  assign strips_ahead_ungated_change = stored ? 5'd1 : 5'd0;
  always @(posedge clk) if (reset) passed_row_1 <= 1'b0; else passed_row_1 <= column_wrap;
  always @(posedge clk) if (reset) passed_strip_1 <= 1'b0; else passed_strip_1 <= passes_strip;
  always @(posedge clk) if (reset) slots_free <= 5'd7; else slots_free <= slots_free + slots_free_change;
  assign slots_free_change = reserve ? (passed_row_1 ? 5'd0 : (passed_strip_1 ?
      5'd0 : 5'd31)) : (passed_row_1 ? 5'd1 : (passed_strip_1 ? 5'd1 : 5'd0));
  assign has_room = ~slots_free[4];
  assign has_word = ~strips_ahead[4];
  assign ends_row = column_wrap;

  // Pipeline stages 1 to 3: a slot's columns, and the reader's column. Then their sum.
  always @(posedge clk) if (reset) read_address <= 6'd0;
      else if (read) read_address <= read_address + read_address_change;
  assign read_address_change = (word_last & column_last) ? 6'd1 : (word_last ? 6'd1 : (word_last ?
      6'd57 : 6'd1));
  (* keep = "true" *) always @(posedge clk) memory_0_columns_address_1 <= read_address;
  always @(posedge clk) memory_0_columns_2 <= memory_0[memory_0_columns_address_1];
  always @(posedge clk) memory_0_column_3 <= memory_0_columns_2;
  assign sums = memory_0_column_3;

  always @(posedge clk) begin
    if (write_enable_1) memory_0[head_0] <= columns;
  end

  wire unused = &{1'b0, head_0_wrap, write_word_wrap};
endmodule

`default_nettype wire
