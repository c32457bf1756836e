// Moves tiles of 3 channels out of the units, 1 a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_across_centred_8_drain (
    input  wire clk,
    input  wire reset,
    input  wire completes,
    input  wire [45:0] sums_0,
    input  wire [45:0] sums_1,
    input  wire [45:0] sums_2,
    output wire coming,
    output wire [45:0] columns,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  reg  draining = 1'b0;
  reg  [2:0] in_run = 3'd0;
  reg  in_run_last = 1'b0;
  wire in_run_wrap;
  reg  [1:0] in_tile = 2'd0;
  reg  in_tile_last = 1'b0;
  wire in_tile_wrap;
  reg  [45:0] chosen0_1 = 46'd0;
  reg  [4:0] word = 5'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [22:0] constants_row = 23'd0;
  reg  [45:0] plus_constants = 46'd0;
  reg  drained_1 = 1'b0;
  wire [31:0] table_writer_gathered;
  wire [4:0] table_writer_row;
  wire table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [22:0] constants [0:31];

  always @(posedge clk) if (reset) draining <= 1'b0; else draining <= completes |
      (draining & ~in_tile_last & ~in_run_wrap);
  always @(posedge clk) if (reset) in_run <= 3'd0; else if (draining) in_run <= in_run + 3'd1;
  always @(posedge clk) if (reset) in_run_last <= 1'b0; else if (draining) in_run_last <= in_run == 3'd6;
  assign in_run_wrap = draining & in_run_last;
  always @(posedge clk) if (reset | in_run_wrap | in_tile_wrap) in_tile <= 2'd0;
      else if (draining) in_tile <= in_tile + 2'd1;
  always @(posedge clk) if (reset | in_run_wrap) in_tile_last <= 1'b0;
      else if (draining) in_tile_last <= in_tile == 2'd1;
  assign in_tile_wrap = draining & in_tile_last;
  always @(posedge clk) chosen0_1 <= in_tile[1] ? sums_2 : (in_tile[0] ? sums_1 : sums_0);
  always @(posedge clk) if (reset) word <= 5'd0; else if (draining) word <= word + 5'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (draining) word_last <= word == 5'd30;
  assign word_wrap = draining & word_last;
  always @(posedge clk) constants_row <= constants[word];
  always @(posedge clk) plus_constants <= {chosen0_1[45:23] + constants_row, chosen0_1[22:0] + constants_row};
  always @(posedge clk) if (reset) drained_1 <= 1'b0; else drained_1 <= draining;
  assign coming = drained_1;
  assign columns = plus_constants;

  // A load's way into the tables.
  conv_across_centred_8_table_writer_v2 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write) constants[table_writer_row] <= table_writer_gathered[22:0];
  end

  // The contents of constants.
  initial begin
    constants[5'd0] = 23'h000000;
    constants[5'd1] = 23'h000000;
    constants[5'd2] = 23'h000000;
    constants[5'd3] = 23'h000000;
    constants[5'd4] = 23'h000000;
    constants[5'd5] = 23'h000000;
    constants[5'd6] = 23'h000000;
    constants[5'd7] = 23'h000000;
    constants[5'd8] = 23'h7eee13;
    constants[5'd9] = 23'h0249b4;
    constants[5'd10] = 23'h027588;
    constants[5'd11] = 23'h00dc23;
    constants[5'd12] = 23'h7ecc35;
    constants[5'd13] = 23'h7f04fc;
    constants[5'd14] = 23'h045aa1;
    constants[5'd15] = 23'h015ba3;
    constants[5'd16] = 23'h000000;
    constants[5'd17] = 23'h000000;
    constants[5'd18] = 23'h000000;
    constants[5'd19] = 23'h000000;
    constants[5'd20] = 23'h000000;
    constants[5'd21] = 23'h000000;
    constants[5'd22] = 23'h000000;
    constants[5'd23] = 23'h000000;
    constants[5'd24] = 23'h000000;
    constants[5'd25] = 23'h000000;
    constants[5'd26] = 23'h000000;
    constants[5'd27] = 23'h000000;
    constants[5'd28] = 23'h000000;
    constants[5'd29] = 23'h000000;
    constants[5'd30] = 23'h000000;
    constants[5'd31] = 23'h000000;
  end

  wire unused = &{1'b0, word_wrap, table_writer_gathered[31:23], table_writer_restart};
endmodule

`default_nettype wire
