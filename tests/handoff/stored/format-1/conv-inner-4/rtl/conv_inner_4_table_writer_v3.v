// Gathers the words of a load into rows, for 33 memories or instances in turn.
// Bit k of `write` says that the top of `gathered` is row `row` of number k.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_inner_4_table_writer_v3 (
    input  wire clk,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart,
    output wire [31:0] gathered,
    output wire row,
    output wire [32:0] write,
    output wire restart
);
  wire portion_ends;
  reg  [5:0] portion = 6'd0;
  reg  portion_last = 1'b0;
  wire portion_wrap;
  reg  row_number = 1'b0;
  reg  row_number_last = 1'b0;
  wire row_number_wrap;
  reg  [31:0] gathered_1 = 32'd0;
  reg  row_1 = 1'b0;
  reg  [32:0] write_1 = 33'd0;
  reg  restart_1 = 1'b0;

  assign portion_ends = row_number_wrap;
  always @(posedge clk) if (load_restart | portion_wrap) portion <= 6'd0;
      else if (portion_ends) portion <= portion + 6'd1;
  always @(posedge clk) if (load_restart) portion_last <= 1'b0;
      else if (portion_ends) portion_last <= portion == 6'd31;
  assign portion_wrap = portion_ends & portion_last;
  always @(posedge clk) if (load_restart | row_number_wrap) row_number <= 1'b0;
      else if (load_valid) row_number <= row_number + 1'b1;
  always @(posedge clk) if (load_restart) row_number_last <= 1'b0;
      else if (portion_ends) row_number_last <= portion[5] ? 1'b0 : (portion[4] ? (portion[3] ? (portion[2] ?
      (portion[1] ? (portion[0] ? 1'b0 : 1'b1) : 1'b1) : 1'b1) : 1'b1) : (portion[3] ? (portion[2] ?
      (portion[1] ? (portion[0] ? 1'b1 : 1'b0) : 1'b0) : 1'b0) : 1'b0));
  assign row_number_wrap = load_valid & (row_number == row_number_last);
  always @(posedge clk) if (load_valid) gathered_1 <= load_word;
  assign gathered = gathered_1;
  always @(posedge clk) row_1 <= row_number;
  assign row = row_1;
  always @(posedge clk) write_1 <= {load_valid & (portion == 6'd32), load_valid & (portion == 6'd31),
      load_valid & (portion == 6'd30), load_valid & (portion == 6'd29), load_valid & (portion == 6'd28),
      load_valid & (portion == 6'd27), load_valid & (portion == 6'd26), load_valid & (portion == 6'd25),
      load_valid & (portion == 6'd24), load_valid & (portion == 6'd23), load_valid & (portion == 6'd22),
      load_valid & (portion == 6'd21), load_valid & (portion == 6'd20), load_valid & (portion == 6'd19),
      load_valid & (portion == 6'd18), load_valid & (portion == 6'd17), load_valid & (portion == 6'd16),
      load_valid & (portion == 6'd15), load_valid & (portion == 6'd14), load_valid & (portion == 6'd13),
      load_valid & (portion == 6'd12), load_valid & (portion == 6'd11), load_valid & (portion == 6'd10),
      load_valid & (portion == 6'd9), load_valid & (portion == 6'd8), load_valid & (portion == 6'd7),
      load_valid & (portion == 6'd6), load_valid & (portion == 6'd5), load_valid & (portion == 6'd4),
      load_valid & (portion == 6'd3), load_valid & (portion == 6'd2), load_valid & (portion == 6'd1),
      load_valid & (portion == 6'd0)};
  assign write = write_1;
  always @(posedge clk) restart_1 <= load_restart;
  assign restart = restart_1;
endmodule

`default_nettype wire
