// Gathers the words of a load into rows, for 10 memories or instances in turn.
// Bit k of `write` says that the top of `gathered` is row `row` of number k.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_4_table_writer_v3 (
    input  wire clk,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart,
    output wire [31:0] gathered,
    output wire [5:0] row,
    output wire [9:0] write,
    output wire restart
);
  wire portion_ends;
  reg  [3:0] portion = 4'd0;
  reg  portion_last = 1'b0;
  wire portion_wrap;
  reg  [5:0] row_number = 6'd0;
  reg  [5:0] row_number_last = 6'd2;
  wire row_number_wrap;
  reg  [31:0] gathered_1 = 32'd0;
  reg  [5:0] row_1 = 6'd0;
  reg  [9:0] write_1 = 10'd0;
  reg  restart_1 = 1'b0;

  assign portion_ends = row_number_wrap;
  always @(posedge clk) if (load_restart | portion_wrap) portion <= 4'd0;
      else if (portion_ends) portion <= portion + 4'd1;
  always @(posedge clk) if (load_restart) portion_last <= 1'b0;
      else if (portion_ends) portion_last <= portion == 4'd8;
  assign portion_wrap = portion_ends & portion_last;
  always @(posedge clk) if (load_restart | row_number_wrap) row_number <= 6'd0;
      else if (load_valid) row_number <= row_number + 6'd1;
  always @(posedge clk) if (load_restart) row_number_last <= 6'd2;
      else if (portion_ends) row_number_last <= portion[3] ? 6'd47 : (portion[2] ? (portion[1] ? (portion[0] ?
      6'd47 : 6'd23) : (portion[0] ? 6'd23 : 6'd11)) : (portion[1] ? (portion[0] ?
      6'd11 : 6'd5) : (portion[0] ? 6'd5 : 6'd2)));
  assign row_number_wrap = load_valid & (row_number == row_number_last);
  always @(posedge clk) if (load_valid) gathered_1 <= load_word;
  assign gathered = gathered_1;
  always @(posedge clk) row_1 <= row_number;
  assign row = row_1;
  always @(posedge clk) write_1 <= {load_valid & (portion == 4'd9), load_valid & (portion == 4'd8),
      load_valid & (portion == 4'd7), load_valid & (portion == 4'd6), load_valid & (portion == 4'd5),
      load_valid & (portion == 4'd4), load_valid & (portion == 4'd3), load_valid & (portion == 4'd2),
      load_valid & (portion == 4'd1), load_valid & (portion == 4'd0)};
  assign write = write_1;
  always @(posedge clk) restart_1 <= load_restart;
  assign restart = restart_1;
endmodule

`default_nettype wire
