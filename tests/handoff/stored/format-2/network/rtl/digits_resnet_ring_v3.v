// 6 slots, each for a strip of 1 pixels.
// The sums are there 3 cycles after a read.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_ring_v3 (
    input  wire clk,
    input  wire reset,
    input  wire reserve,
    input  wire coming,
    input  wire [12:0] columns,
    input  wire wanted,
    output wire has_room,
    output wire has_word,
    output wire ends_row,
    output wire [12:0] sums
);
  (* keep = "true" *) reg  write_1 = 1'b0;
  (* keep = "true" *) reg  write_enable_1 = 1'b0;
  reg  [5:0] head_0 = 6'd0;
  reg  head_0_last = 1'b0;
  wire head_0_wrap;
  reg  [3:0] write_word = 4'd0;
  reg  write_word_last = 1'b0;
  wire write_word_wrap;
  wire read;
  reg  [3:0] word = 4'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  (* keep = "true" *) reg  stored = 1'b0;
  reg  [3:0] strips_ahead = 4'd15;
  wire [3:0] strips_ahead_change;
  wire [3:0] strips_ahead_ungated_change;
  reg  passed_row_1 = 1'b0;
  reg  passed_strip_1 = 1'b0;
  reg  [3:0] slots_free = 4'd5;
  wire [3:0] slots_free_change;
  reg  [5:0] read_address = 6'd0;
  wire [5:0] read_address_change;
  (* keep = "true" *) reg  [5:0] memory_0_columns_address_1 = 6'd0;
  reg  [12:0] memory_0_columns_2 = 13'd0;
  reg  [12:0] memory_0_column_3 = 13'd0;
  (* ram_style = "distributed" *) reg [12:0] memory_0 [0:63];

  // The writer.
  (* keep = "true" *) always @(posedge clk) if (reset) write_1 <= 1'b0; else write_1 <= coming;
  (* keep = "true" *) always @(posedge clk) if (reset) write_enable_1 <= 1'b0; else write_enable_1 <= coming;
  always @(posedge clk) if (reset) head_0 <= 6'd0; else if (write_enable_1) head_0 <= head_0 + 6'd1;
  always @(posedge clk) if (reset) head_0_last <= 1'b0;
      else if (write_enable_1) head_0_last <= head_0 == 6'd62;
  assign head_0_wrap = write_enable_1 & head_0_last;
  always @(posedge clk) if (reset | write_word_wrap) write_word <= 4'd0;
      else if (write_1) write_word <= write_word + 4'd1;
  always @(posedge clk) if (reset) write_word_last <= 1'b0;
      else if (write_1) write_word_last <= write_word == 4'd8;
  assign write_word_wrap = write_1 & write_word_last;

  // The reader: words of a pixel, pixels of a slot, and columns of the row.
  assign read = has_word & wanted;
  always @(posedge clk) if (reset | word_wrap) word <= 4'd0; else if (read) word <= word + 4'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (read) word_last <= word == 4'd8;
  assign word_wrap = read & word_last;
  (* keep = "true" *) always @(posedge clk) stored <= (reset ? 1'b0 : coming) & (reset ? 1'b0 : (write_1 ?
      (write_word == 4'd8) : write_word_last));

  // The strips that are stored ahead of the reader, and the slots that are free.
  always @(posedge clk) if (reset) strips_ahead <= 4'd15;
      else strips_ahead <= ((strips_ahead + strips_ahead_change) & {4{word_wrap}}) |
      ((strips_ahead + strips_ahead_ungated_change) & ~{4{word_wrap}});
  assign strips_ahead_change = stored ? 4'd0 : 4'd15;
  assign strips_ahead_ungated_change = stored ? 4'd1 : 4'd0;
  always @(posedge clk) if (reset) passed_row_1 <= 1'b0; else passed_row_1 <= word_wrap;
  always @(posedge clk) if (reset) passed_strip_1 <= 1'b0; else passed_strip_1 <= 1'b0;
  always @(posedge clk) if (reset) slots_free <= 4'd5; else slots_free <= slots_free + slots_free_change;
  assign slots_free_change = reserve ? (passed_row_1 ? 4'd0 : (passed_strip_1 ?
      4'd0 : 4'd15)) : (passed_row_1 ? 4'd1 : (passed_strip_1 ? 4'd1 : 4'd0));
  assign has_room = ~slots_free[3];
  assign has_word = ~strips_ahead[3];
  assign ends_row = word_wrap;

  // Pipeline stages 1 to 3: a slot's columns, and the reader's column. Then their sum.
  always @(posedge clk) if (reset) read_address <= 6'd0;
      else if (read) read_address <= read_address + read_address_change;
  assign read_address_change = word_last ? 6'd1 : (word_last ? 6'd1 : (word_last ? 6'd55 : 6'd1));
  (* keep = "true" *) always @(posedge clk) memory_0_columns_address_1 <= read_address;
  always @(posedge clk) memory_0_columns_2 <= memory_0[memory_0_columns_address_1];
  always @(posedge clk) memory_0_column_3 <= memory_0_columns_2;
  assign sums = memory_0_column_3;

  always @(posedge clk) begin
    if (write_enable_1) memory_0[head_0] <= columns;
  end

  wire unused = &{1'b0, head_0_wrap};
endmodule

`default_nettype wire
