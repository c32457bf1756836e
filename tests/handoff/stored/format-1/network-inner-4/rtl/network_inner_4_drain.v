// Moves tiles of 6 channels out of the units, 3 a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_inner_4_drain (
    input  wire clk,
    input  wire reset,
    input  wire completes,
    input  wire [25:0] sums_0,
    input  wire [25:0] sums_1,
    input  wire [25:0] sums_2,
    input  wire [25:0] sums_3,
    input  wire [25:0] sums_4,
    input  wire [25:0] sums_5,
    input  wire [51:0] reference,
    output wire coming,
    output wire [77:0] columns,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  reg  draining = 1'b0;
  reg  in_tile = 1'b0;
  wire in_tile_wrap;
  reg  [77:0] chosen0_1 = {14'd0, 64'd0};
  reg  [77:0] chosen_reference_1 = {14'd0, 64'd0};
  reg  [77:0] less_reference = {14'd0, 64'd0};
  reg  [1:0] word = 2'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [1:0] word_1 = 2'd0;
  reg  [77:0] constants_row = {14'd0, 64'd0};
  reg  [77:0] plus_constants = {14'd0, 64'd0};
  reg  drained_1 = 1'b0;
  reg  drained_2 = 1'b0;
  wire [95:0] table_writer_gathered;
  wire [1:0] table_writer_row;
  wire table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [77:0] constants [0:3];

  always @(posedge clk) if (reset) draining <= 1'b0; else draining <= completes | (draining & ~in_tile);
  always @(posedge clk) if (reset) in_tile <= 1'b0; else if (draining) in_tile <= in_tile + 1'b1;
  assign in_tile_wrap = draining & in_tile;
  always @(posedge clk) chosen0_1 <= in_tile ? {sums_5[25:13], sums_4[25:13], sums_3[25:13], sums_5[12:0],
      sums_4[12:0], sums_3[12:0]} : {sums_2[25:13], sums_1[25:13], sums_0[25:13], sums_2[12:0], sums_1[12:0],
      sums_0[12:0]};
  always @(posedge clk) chosen_reference_1 <= in_tile ? {reference[51:39], reference[25:13], reference[51:26],
      reference[12:0], reference[38:26]} : {reference[25:13], reference[51:39], reference[25:0],
      reference[38:26], reference[12:0]};
  always @(posedge clk) less_reference <= {chosen0_1[77:65] - chosen_reference_1[77:65],
      chosen0_1[64:52] - chosen_reference_1[64:52], chosen0_1[51:39] - chosen_reference_1[51:39],
      chosen0_1[38:26] - chosen_reference_1[38:26], chosen0_1[25:13] - chosen_reference_1[25:13],
      chosen0_1[12:0] - chosen_reference_1[12:0]};
  always @(posedge clk) if (reset) word <= 2'd0; else if (draining) word <= word + 2'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (draining) word_last <= word == 2'd2;
  assign word_wrap = draining & word_last;
  always @(posedge clk) word_1 <= word;
  always @(posedge clk) constants_row <= constants[word_1];
  always @(posedge clk) plus_constants <= {less_reference[77:65] + constants_row[77:65],
      less_reference[64:52] + constants_row[64:52], less_reference[51:39] + constants_row[51:39],
      less_reference[38:26] + constants_row[38:26], less_reference[25:13] + constants_row[25:13],
      less_reference[12:0] + constants_row[12:0]};
  always @(posedge clk) if (reset) drained_1 <= 1'b0; else drained_1 <= draining;
  always @(posedge clk) if (reset) drained_2 <= 1'b0; else drained_2 <= drained_1;
  assign coming = drained_2;
  assign columns = plus_constants;

  // A load's way into the tables.
  network_inner_4_table_writer_v2 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write) constants[table_writer_row] <= table_writer_gathered[77:0];
  end

  // The contents of constants.
  initial begin
    constants[2'd0] = 78'h3dfbf64ffe7d13e6ffc9;
    constants[2'd1] = 78'h0105fd5ff481eff5ffc0;
    constants[2'd2] = 78'h01920a5ffc02d4189fd2;
    constants[2'd3] = 78'h3f27efbfdeff63e3bf8a;
  end

  wire unused = &{1'b0, in_tile_wrap, word_wrap, table_writer_gathered[95:78], table_writer_restart};
endmodule

`default_nettype wire
