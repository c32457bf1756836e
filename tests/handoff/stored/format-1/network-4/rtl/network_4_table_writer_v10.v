// Gathers the words of a load into rows, for 8 memories or instances in turn.
// Bit k of `write` says that the top of `gathered` is row `row` of number k.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_4_table_writer_v10 (
    input  wire clk,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart,
    output wire [31:0] gathered,
    output wire [7:0] row,
    output wire [7:0] write,
    output wire restart
);
  wire portion_ends;
  reg  [2:0] portion = 3'd0;
  reg  portion_last = 1'b0;
  wire portion_wrap;
  reg  [7:0] row_number = 8'd0;
  reg  [7:0] row_number_last = 8'd44;
  wire row_number_wrap;
  reg  [31:0] gathered_1 = 32'd0;
  reg  [7:0] row_1 = 8'd0;
  reg  [7:0] write_1 = 8'd0;
  reg  restart_1 = 1'b0;

  assign portion_ends = row_number_wrap;
  always @(posedge clk) if (load_restart) portion <= 3'd0; else if (portion_ends) portion <= portion + 3'd1;
  always @(posedge clk) if (load_restart) portion_last <= 1'b0;
      else if (portion_ends) portion_last <= portion == 3'd6;
  assign portion_wrap = portion_ends & portion_last;
  always @(posedge clk) if (load_restart | row_number_wrap) row_number <= 8'd0;
      else if (load_valid) row_number <= row_number + 8'd1;
  always @(posedge clk) if (load_restart) row_number_last <= 8'd44;
      else if (portion_ends) row_number_last <= portion[2] ? (portion[1] ? 8'd53 : (portion[0] ?
      8'd95 : 8'd30)) : (portion[1] ? (portion[0] ? 8'd185 : 8'd37) : (portion[0] ? 8'd11 : 8'd185));
  assign row_number_wrap = load_valid & (row_number == row_number_last);
  always @(posedge clk) if (load_valid) gathered_1 <= load_word;
  assign gathered = gathered_1;
  always @(posedge clk) row_1 <= row_number;
  assign row = row_1;
  always @(posedge clk) write_1 <= {load_valid & (portion == 3'd7), load_valid & (portion == 3'd6),
      load_valid & (portion == 3'd5), load_valid & (portion == 3'd4), load_valid & (portion == 3'd3),
      load_valid & (portion == 3'd2), load_valid & (portion == 3'd1), load_valid & (portion == 3'd0)};
  assign write = write_1;
  always @(posedge clk) restart_1 <= load_restart;
  assign restart = restart_1;

  wire unused = &{1'b0, portion_wrap};
endmodule

`default_nettype wire
