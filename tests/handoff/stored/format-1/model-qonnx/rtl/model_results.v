// Puts the sums in the order of the output. They are there 3 cycles after `read`.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module model_results (
    input  wire clk,
    input  wire reset,
    input  wire reserve,
    input  wire coming,
    input  wire [377:0] columns,
    input  wire wanted,
    output wire has_room,
    output wire read,
    output wire [41:0] sums
);
  wire ends_row;
  reg  [1:0] turn = 2'd0;
  reg  turn_last = 1'b0;
  wire turn_wrap;
  wire row_0_has_room;
  wire row_0_has_word;
  wire row_0_ends_row;
  wire [41:0] row_0_sums;
  wire row_1_has_room;
  wire row_1_has_word;
  wire row_1_ends_row;
  wire [41:0] row_1_sums;
  wire row_2_has_room;
  wire row_2_has_word;
  wire row_2_ends_row;
  wire [41:0] row_2_sums;
  reg  [1:0] turn_1 = 2'd0;
  reg  [1:0] turn_2 = 2'd0;
  reg  [41:0] chosen = 42'd0;

  assign ends_row = ~({row_2_ends_row, row_1_ends_row, row_0_ends_row} == 3'd0);
  always @(posedge clk) if (reset | turn_wrap) turn <= 2'd0; else if (ends_row) turn <= turn + 2'd1;
  always @(posedge clk) if (reset) turn_last <= 1'b0; else if (ends_row) turn_last <= turn == 2'd1;
  assign turn_wrap = ends_row & turn_last;
  model_ring row_0 (
      .clk(clk), .reset(reset), .reserve(reserve), .coming(coming), .columns(columns[125:0]),
      .wanted((turn == 2'd0) & wanted), .has_room(row_0_has_room), .has_word(row_0_has_word),
      .ends_row(row_0_ends_row), .sums(row_0_sums)
  );
  model_ring_v2 row_1 (
      .clk(clk), .reset(reset), .reserve(reserve), .coming(coming), .columns(columns[251:126]),
      .wanted((turn == 2'd1) & wanted), .has_room(row_1_has_room), .has_word(row_1_has_word),
      .ends_row(row_1_ends_row), .sums(row_1_sums)
  );
  model_ring_v2 row_2 (
      .clk(clk), .reset(reset), .reserve(reserve), .coming(coming), .columns(columns[377:252]),
      .wanted((turn == 2'd2) & wanted), .has_room(row_2_has_room), .has_word(row_2_has_word),
      .ends_row(row_2_ends_row), .sums(row_2_sums)
  );
  assign has_room = {row_2_has_room, row_1_has_room, row_0_has_room} == 3'd7;
  assign read = (turn[1] ? row_2_has_word : (turn[0] ? row_1_has_word : row_0_has_word)) & wanted;
  always @(posedge clk) turn_1 <= turn;
  always @(posedge clk) turn_2 <= turn_1;
  always @(posedge clk) chosen <= turn_2[1] ? row_2_sums : (turn_2[0] ? row_1_sums : row_0_sums);
  assign sums = chosen;
endmodule

`default_nettype wire
