// Gathers the words of a load into rows, for 2 memories or instances in turn.
// Bit k of `write` says that the top of `gathered` is row `row` of number k.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_4_table_writer_v4 (
    input  wire clk,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart,
    output wire [31:0] gathered,
    output wire [2:0] row,
    output wire [1:0] write,
    output wire restart
);
  wire portion_ends;
  reg  portion = 1'b0;
  wire portion_wrap;
  reg  [2:0] row_number = 3'd0;
  reg  [2:0] row_number_last = 3'd5;
  wire row_number_wrap;
  reg  [31:0] gathered_1 = 32'd0;
  reg  [2:0] row_1 = 3'd0;
  reg  [1:0] write_1 = 2'd0;
  reg  restart_1 = 1'b0;

  assign portion_ends = row_number_wrap;
  always @(posedge clk) if (load_restart) portion <= 1'b0; else if (portion_ends) portion <= portion + 1'b1;
  assign portion_wrap = portion_ends & portion;
  always @(posedge clk) if (load_restart | row_number_wrap) row_number <= 3'd0;
      else if (load_valid) row_number <= row_number + 3'd1;
  always @(posedge clk) if (load_restart) row_number_last <= 3'd5;
      else if (portion_ends) row_number_last <= 3'd5;
  assign row_number_wrap = load_valid & (row_number == row_number_last);
  always @(posedge clk) if (load_valid) gathered_1 <= load_word;
  assign gathered = gathered_1;
  always @(posedge clk) row_1 <= row_number;
  assign row = row_1;
  always @(posedge clk) write_1 <= {load_valid & (portion == 1'b1), load_valid & (portion == 1'b0)};
  assign write = write_1;
  always @(posedge clk) restart_1 <= load_restart;
  assign restart = restart_1;

  wire unused = &{1'b0, portion_wrap};
endmodule

`default_nettype wire
