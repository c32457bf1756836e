// Gathers the words of a load into rows, for 30 memories or instances in turn.
// Bit k of `write` says that the top of `gathered` is row `row` of number k.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_inner_4_table_writer_v4 (
    input  wire clk,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart,
    output wire [31:0] gathered,
    output wire [4:0] row,
    output wire [29:0] write,
    output wire restart
);
  wire portion_ends;
  reg  [4:0] portion = 5'd0;
  reg  portion_last = 1'b0;
  wire portion_wrap;
  reg  [4:0] row_number = 5'd0;
  reg  [4:0] row_number_last = 5'd1;
  wire row_number_wrap;
  reg  [31:0] gathered_1 = 32'd0;
  reg  [4:0] row_1 = 5'd0;
  reg  [29:0] write_1 = 30'd0;
  reg  restart_1 = 1'b0;

  assign portion_ends = row_number_wrap;
  always @(posedge clk) if (load_restart | portion_wrap) portion <= 5'd0;
      else if (portion_ends) portion <= portion + 5'd1;
  always @(posedge clk) if (load_restart) portion_last <= 1'b0;
      else if (portion_ends) portion_last <= portion == 5'd28;
  assign portion_wrap = portion_ends & portion_last;
  always @(posedge clk) if (load_restart | row_number_wrap) row_number <= 5'd0;
      else if (load_valid) row_number <= row_number + 5'd1;
  always @(posedge clk) if (load_restart) row_number_last <= 5'd1;
      else if (portion_ends) row_number_last <= portion[4] ? (portion[3] ? 5'd31 : (portion[2] ? (portion[1] ?
      (portion[0] ? 5'd31 : 5'd15) : 5'd15) : (portion[1] ? 5'd15 : (portion[0] ?
      5'd15 : 5'd7)))) : (portion[3] ? (portion[2] ? 5'd7 : (portion[1] ? (portion[0] ?
      5'd7 : 5'd3) : 5'd3)) : (portion[2] ? (portion[1] ? 5'd3 : (portion[0] ? 5'd3 : 5'd1)) : 5'd1));
  assign row_number_wrap = load_valid & (row_number == row_number_last);
  always @(posedge clk) if (load_valid) gathered_1 <= load_word;
  assign gathered = gathered_1;
  always @(posedge clk) row_1 <= row_number;
  assign row = row_1;
  always @(posedge clk) write_1 <= {load_valid & (portion == 5'd29), load_valid & (portion == 5'd28),
      load_valid & (portion == 5'd27), load_valid & (portion == 5'd26), load_valid & (portion == 5'd25),
      load_valid & (portion == 5'd24), load_valid & (portion == 5'd23), load_valid & (portion == 5'd22),
      load_valid & (portion == 5'd21), load_valid & (portion == 5'd20), load_valid & (portion == 5'd19),
      load_valid & (portion == 5'd18), load_valid & (portion == 5'd17), load_valid & (portion == 5'd16),
      load_valid & (portion == 5'd15), load_valid & (portion == 5'd14), load_valid & (portion == 5'd13),
      load_valid & (portion == 5'd12), load_valid & (portion == 5'd11), load_valid & (portion == 5'd10),
      load_valid & (portion == 5'd9), load_valid & (portion == 5'd8), load_valid & (portion == 5'd7),
      load_valid & (portion == 5'd6), load_valid & (portion == 5'd5), load_valid & (portion == 5'd4),
      load_valid & (portion == 5'd3), load_valid & (portion == 5'd2), load_valid & (portion == 5'd1),
      load_valid & (portion == 5'd0)};
  assign write = write_1;
  always @(posedge clk) restart_1 <= load_restart;
  assign restart = restart_1;
endmodule

`default_nettype wire
