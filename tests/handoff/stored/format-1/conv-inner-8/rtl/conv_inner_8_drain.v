// Moves tiles of 4 channels out of the units, 4 a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_inner_8_drain (
    input  wire clk,
    input  wire reset,
    input  wire completes,
    input  wire [37:0] sums_0,
    input  wire [37:0] sums_1,
    input  wire [37:0] sums_2,
    input  wire [37:0] sums_3,
    input  wire [37:0] reference,
    output wire coming,
    output wire [151:0] columns,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  reg  draining = 1'b0;
  reg  [151:0] chosen0_1 = {24'd0, 64'd0, 64'd0};
  reg  [151:0] chosen_reference_1 = {24'd0, 64'd0, 64'd0};
  reg  [151:0] less_reference = {24'd0, 64'd0, 64'd0};
  reg  word = 1'b0;
  wire word_wrap;
  reg  word_1 = 1'b0;
  reg  [151:0] constants_row = {24'd0, 64'd0, 64'd0};
  reg  [151:0] plus_constants = {24'd0, 64'd0, 64'd0};
  reg  drained_1 = 1'b0;
  reg  drained_2 = 1'b0;
  wire [159:0] table_writer_gathered;
  wire table_writer_row;
  wire table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [151:0] constants [0:1];

  always @(posedge clk) if (reset) draining <= 1'b0; else draining <= completes;
  always @(posedge clk) chosen0_1 <= {sums_3[37:19], sums_2[37:19], sums_1[37:19], sums_0[37:19],
      sums_3[18:0], sums_2[18:0], sums_1[18:0], sums_0[18:0]};
  always @(posedge clk) chosen_reference_1 <= {reference[37:19], reference[37:19], reference[37:19],
      reference, reference[18:0], reference[18:0], reference[18:0]};
  always @(posedge clk) less_reference <= {chosen0_1[151:133] - chosen_reference_1[151:133],
      chosen0_1[132:114] - chosen_reference_1[132:114], chosen0_1[113:95] - chosen_reference_1[113:95],
      chosen0_1[94:76] - chosen_reference_1[94:76], chosen0_1[75:57] - chosen_reference_1[75:57],
      chosen0_1[56:38] - chosen_reference_1[56:38], chosen0_1[37:19] - chosen_reference_1[37:19],
      chosen0_1[18:0] - chosen_reference_1[18:0]};
  always @(posedge clk) if (reset) word <= 1'b0; else if (draining) word <= word + 1'b1;
  assign word_wrap = draining & word;
  always @(posedge clk) word_1 <= word;
  always @(posedge clk) constants_row <= constants[word_1];
  always @(posedge clk) plus_constants <= {less_reference[151:133] + constants_row[151:133],
      less_reference[132:114] + constants_row[132:114], less_reference[113:95] + constants_row[113:95],
      less_reference[94:76] + constants_row[94:76], less_reference[75:57] + constants_row[75:57],
      less_reference[56:38] + constants_row[56:38], less_reference[37:19] + constants_row[37:19],
      less_reference[18:0] + constants_row[18:0]};
  always @(posedge clk) if (reset) drained_1 <= 1'b0; else drained_1 <= draining;
  always @(posedge clk) if (reset) drained_2 <= 1'b0; else drained_2 <= drained_1;
  assign coming = drained_2;
  assign columns = plus_constants;

  // A load's way into the tables.
  conv_inner_8_table_writer_v2 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write) constants[table_writer_row] <= table_writer_gathered[151:0];
  end

  // The contents of constants.
  initial begin
    constants[1'd0] = 152'h02b1e048f3ed7082be3fdab1f4ad3f0d37d4e5;
    constants[1'd1] = 152'h01e9df3623f1e27ec70fef45fa18c1b97ff920;
  end

  wire unused = &{1'b0, word_wrap, table_writer_gathered[159:152], table_writer_restart};
endmodule

`default_nettype wire
