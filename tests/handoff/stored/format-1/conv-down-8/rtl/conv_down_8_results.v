// Puts the sums in the order of the output. They are there 3 cycles after `read`.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_down_8_results (
    input  wire clk,
    input  wire reset,
    input  wire reserve,
    input  wire coming,
    input  wire [167:0] columns,
    input  wire wanted,
    output wire has_room,
    output wire read,
    output wire [41:0] sums
);
  wire ends_row;
  reg  turn = 1'b0;
  wire turn_wrap;
  wire row_0_has_room;
  wire row_0_has_word;
  wire row_0_ends_row;
  wire [41:0] row_0_sums;
  wire row_1_has_room;
  wire row_1_has_word;
  wire row_1_ends_row;
  wire [41:0] row_1_sums;
  reg  turn_1 = 1'b0;
  reg  turn_2 = 1'b0;
  reg  [41:0] chosen = 42'd0;

  assign ends_row = ~({row_1_ends_row, row_0_ends_row} == 2'd0);
  always @(posedge clk) if (reset) turn <= 1'b0; else if (ends_row) turn <= turn + 1'b1;
  assign turn_wrap = ends_row & turn;
  conv_down_8_ring row_0 (
      .clk(clk), .reset(reset), .reserve(reserve), .coming(coming), .columns(columns[83:0]),
      .wanted((turn == 1'b0) & wanted), .has_room(row_0_has_room), .has_word(row_0_has_word),
      .ends_row(row_0_ends_row), .sums(row_0_sums)
  );
  conv_down_8_ring row_1 (
      .clk(clk), .reset(reset), .reserve(reserve), .coming(coming), .columns(columns[167:84]),
      .wanted((turn == 1'b1) & wanted), .has_room(row_1_has_room), .has_word(row_1_has_word),
      .ends_row(row_1_ends_row), .sums(row_1_sums)
  );
  assign has_room = {row_1_has_room, row_0_has_room} == 2'd3;
  assign read = (turn ? row_1_has_word : row_0_has_word) & wanted;
  always @(posedge clk) turn_1 <= turn;
  always @(posedge clk) turn_2 <= turn_1;
  always @(posedge clk) chosen <= turn_2 ? row_1_sums : row_0_sums;
  assign sums = chosen;

  wire unused = &{1'b0, turn_wrap};
endmodule

`default_nettype wire
