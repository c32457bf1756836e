// Puts the sums in the order of the output. They are there 3 cycles after `read`.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_results (
    input  wire clk,
    input  wire reset,
    input  wire reserve,
    input  wire coming,
    input  wire [9:0] columns,
    input  wire wanted,
    output wire has_room,
    output wire read,
    output wire [9:0] sums
);
  wire ends_row;
  wire row_0_has_room;
  wire row_0_has_word;
  wire row_0_ends_row;
  wire [9:0] row_0_sums;

  assign ends_row = row_0_ends_row;
  digits_resnet_ring row_0 (
      .clk(clk), .reset(reset), .reserve(reserve), .coming(coming), .columns(columns), .wanted(wanted),
      .has_room(row_0_has_room), .has_word(row_0_has_word), .ends_row(row_0_ends_row), .sums(row_0_sums)
  );
  assign has_room = row_0_has_room;
  assign read = row_0_has_word & wanted;
  assign sums = row_0_sums;

  wire unused = &{1'b0, ends_row};
endmodule

`default_nettype wire
