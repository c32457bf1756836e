// Gathers the words of a load into rows, for 1 memories or instances in turn.
// Bit k of `write` says that the top of `gathered` is row `row` of number k.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_inner_8_table_writer_v3 (
    input  wire clk,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart,
    output wire [255:0] gathered,
    output wire row,
    output wire write,
    output wire restart
);
  wire portion_ends;
  reg  [2:0] word_number = 3'd0;
  reg  [2:0] word_number_last = 3'd7;
  wire word_number_wrap;
  reg  [255:0] gathered_1 = {64'd0, 64'd0, 64'd0, 64'd0};
  reg  row_1 = 1'b0;
  reg  write_1 = 1'b0;
  reg  restart_1 = 1'b0;

  assign portion_ends = word_number_wrap;
  always @(posedge clk) if (load_restart | word_number_wrap) word_number <= 3'd0;
      else if (load_valid) word_number <= word_number + 3'd1;
  always @(posedge clk) if (load_restart) word_number_last <= 3'd7;
      else if (portion_ends) word_number_last <= 3'd7;
  assign word_number_wrap = load_valid & (word_number == word_number_last);
  always @(posedge clk) if (load_valid) gathered_1 <= {load_word, gathered_1[255:32]};
  assign gathered = gathered_1;
  always @(posedge clk) row_1 <= 1'b0;
  assign row = row_1;
  always @(posedge clk) write_1 <= word_number_wrap;
  assign write = write_1;
  always @(posedge clk) restart_1 <= load_restart;
  assign restart = restart_1;
endmodule

`default_nettype wire
