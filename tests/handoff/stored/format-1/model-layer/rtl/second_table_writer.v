// Gathers the words of a load into rows, for 2 memories or instances in turn.
// Bit k of `write` says that the top of `gathered` is row `row` of number k.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module second_table_writer (
    input  wire clk,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart,
    output wire [127:0] gathered,
    output wire [3:0] row,
    output wire [1:0] write,
    output wire restart
);
  wire portion_ends;
  reg  portion = 1'b0;
  wire portion_wrap;
  reg  [1:0] word_number = 2'd0;
  reg  [1:0] word_number_last = 2'd3;
  wire word_number_wrap;
  reg  [3:0] row_number = 4'd0;
  reg  [3:0] row_number_last = 4'd8;
  wire row_number_wrap;
  reg  [127:0] gathered_1 = {64'd0, 64'd0};
  reg  [3:0] row_1 = 4'd0;
  reg  [1:0] write_1 = 2'd0;
  reg  restart_1 = 1'b0;

  assign portion_ends = row_number_wrap;
  always @(posedge clk) if (load_restart) portion <= 1'b0; else if (portion_ends) portion <= portion + 1'b1;
  assign portion_wrap = portion_ends & portion;
  always @(posedge clk) if (load_restart | word_number_wrap) word_number <= 2'd0;
      else if (load_valid) word_number <= word_number + 2'd1;
  always @(posedge clk) if (load_restart) word_number_last <= 2'd3;
      else if (portion_ends) word_number_last <= 2'd1;
  assign word_number_wrap = load_valid & (word_number == word_number_last);
  always @(posedge clk) if (load_restart | row_number_wrap) row_number <= 4'd0;
      else if (word_number_wrap) row_number <= row_number + 4'd1;
  always @(posedge clk) if (load_restart) row_number_last <= 4'd8;
      else if (portion_ends) row_number_last <= 4'd8;
  assign row_number_wrap = word_number_wrap & (row_number == row_number_last);
  always @(posedge clk) if (load_valid) gathered_1 <= {load_word, gathered_1[127:32]};
  assign gathered = gathered_1;
  always @(posedge clk) row_1 <= row_number;
  assign row = row_1;
  always @(posedge clk) write_1 <= {word_number_wrap & (portion == 1'b1),
      word_number_wrap & (portion == 1'b0)};
  assign write = write_1;
  always @(posedge clk) restart_1 <= load_restart;
  assign restart = restart_1;

  wire unused = &{1'b0, portion_wrap};
endmodule

`default_nettype wire
