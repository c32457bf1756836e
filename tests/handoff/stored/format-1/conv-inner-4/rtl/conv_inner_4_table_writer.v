// Gathers the words of a load into rows, for 4 memories or instances in turn.
// Bit k of `write` says that the top of `gathered` is row `row` of number k.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_inner_4_table_writer (
    input  wire clk,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart,
    output wire [63:0] gathered,
    output wire row,
    output wire [3:0] write,
    output wire restart
);
  wire portion_ends;
  reg  [1:0] portion = 2'd0;
  reg  portion_last = 1'b0;
  wire portion_wrap;
  reg  word_number = 1'b0;
  reg  word_number_last = 1'b1;
  wire word_number_wrap;
  reg  row_number = 1'b0;
  reg  row_number_last = 1'b1;
  wire row_number_wrap;
  reg  [63:0] gathered_1 = 64'd0;
  reg  row_1 = 1'b0;
  reg  [3:0] write_1 = 4'd0;
  reg  restart_1 = 1'b0;

  assign portion_ends = row_number_wrap;
  always @(posedge clk) if (load_restart) portion <= 2'd0; else if (portion_ends) portion <= portion + 2'd1;
  always @(posedge clk) if (load_restart) portion_last <= 1'b0;
      else if (portion_ends) portion_last <= portion == 2'd2;
  assign portion_wrap = portion_ends & portion_last;
  always @(posedge clk) if (load_restart | word_number_wrap) word_number <= 1'b0;
      else if (load_valid) word_number <= word_number + 1'b1;
  always @(posedge clk) if (load_restart) word_number_last <= 1'b1;
      else if (portion_ends) word_number_last <= 1'b1;
  assign word_number_wrap = load_valid & (word_number == word_number_last);
  always @(posedge clk) if (load_restart | row_number_wrap) row_number <= 1'b0;
      else if (word_number_wrap) row_number <= row_number + 1'b1;
  always @(posedge clk) if (load_restart) row_number_last <= 1'b1;
      else if (portion_ends) row_number_last <= 1'b1;
  assign row_number_wrap = word_number_wrap & (row_number == row_number_last);
  always @(posedge clk) if (load_valid) gathered_1 <= {load_word, gathered_1[63:32]};
  assign gathered = gathered_1;
  always @(posedge clk) row_1 <= row_number;
  assign row = row_1;
  always @(posedge clk) write_1 <= {word_number_wrap & (portion == 2'd3),
      word_number_wrap & (portion == 2'd2), word_number_wrap & (portion == 2'd1),
      word_number_wrap & (portion == 2'd0)};
  assign write = write_1;
  always @(posedge clk) restart_1 <= load_restart;
  assign restart = restart_1;

  wire unused = &{1'b0, portion_wrap};
endmodule

`default_nettype wire
