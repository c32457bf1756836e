// Gathers the words of a load into rows, for 1 memories or instances in turn.
// Bit k of `write` says that the top of `gathered` is row `row` of number k.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_inner_4_table_writer_v6 (
    input  wire clk,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart,
    output wire [31:0] gathered,
    output wire [3:0] row,
    output wire write,
    output wire restart
);
  wire portion_ends;
  reg  [3:0] row_number = 4'd0;
  reg  [3:0] row_number_last = 4'd11;
  wire row_number_wrap;
  reg  [31:0] gathered_1 = 32'd0;
  reg  [3:0] row_1 = 4'd0;
  reg  write_1 = 1'b0;
  reg  restart_1 = 1'b0;

  assign portion_ends = row_number_wrap;
  always @(posedge clk) if (load_restart | row_number_wrap) row_number <= 4'd0;
      else if (load_valid) row_number <= row_number + 4'd1;
  always @(posedge clk) if (load_restart) row_number_last <= 4'd11;
      else if (portion_ends) row_number_last <= 4'd11;
  assign row_number_wrap = load_valid & (row_number == row_number_last);
  always @(posedge clk) if (load_valid) gathered_1 <= load_word;
  assign gathered = gathered_1;
  always @(posedge clk) row_1 <= row_number;
  assign row = row_1;
  always @(posedge clk) write_1 <= load_valid;
  assign write = write_1;
  always @(posedge clk) restart_1 <= load_restart;
  assign restart = restart_1;
endmodule

`default_nettype wire
