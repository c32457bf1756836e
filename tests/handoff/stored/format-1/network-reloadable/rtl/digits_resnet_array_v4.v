// 1 units of 1 slices.
// A step reaches their accumulators 7 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_array_v4 (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire [10:0] step,
    input  wire [3:0] pixels_0,
    output wire completes,
    output wire [14:0] sums_0,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire [3:0] packed_0_0;
  reg  [10:0] weights_0_address_1 = 11'd0;
  reg  [10:0] weights_0_address_2 = 11'd0;
  reg  [3:0] weights_0_row = 4'd0;
  reg  [3:0] weights_0_output_1 = 4'd0;
  reg  unit_add_1 = 1'b0;
  reg  unit_add_2 = 1'b0;
  reg  unit_add_3 = 1'b0;
  reg  unit_add_4 = 1'b0;
  reg  unit_add_5 = 1'b0;
  reg  unit_add_6 = 1'b0;
  reg  unit_add_7 = 1'b0;
  reg  unit_ends_1 = 1'b0;
  reg  unit_ends_2 = 1'b0;
  reg  unit_ends_3 = 1'b0;
  reg  unit_ends_4 = 1'b0;
  reg  unit_ends_5 = 1'b0;
  reg  unit_ends_6 = 1'b0;
  reg  unit_keep_1 = 1'b0;
  reg  unit_clear = 1'b0;
  wire [14:0] unit_0_sums_0;
  wire [31:0] table_writer_gathered;
  wire [10:0] table_writer_row;
  wire table_writer_write;
  wire table_writer_restart;
  (* ram_style = "block" *) reg [3:0] weights_0 [0:2047];

  // Each slice's pixels, packed, and delayed by its skew.
  assign packed_0_0 = pixels_0;

  // The weights.
  always @(posedge clk) weights_0_address_1 <= step;
  always @(posedge clk) weights_0_address_2 <= weights_0_address_1;
  always @(posedge clk) weights_0_row <= weights_0[weights_0_address_2];
  always @(posedge clk) weights_0_output_1 <= weights_0_row;

  // The units.
  always @(posedge clk) if (reset) unit_add_1 <= 1'b0; else unit_add_1 <= issued;
  always @(posedge clk) if (reset) unit_add_2 <= 1'b0; else unit_add_2 <= unit_add_1;
  always @(posedge clk) if (reset) unit_add_3 <= 1'b0; else unit_add_3 <= unit_add_2;
  always @(posedge clk) if (reset) unit_add_4 <= 1'b0; else unit_add_4 <= unit_add_3;
  always @(posedge clk) if (reset) unit_add_5 <= 1'b0; else unit_add_5 <= unit_add_4;
  always @(posedge clk) if (reset) unit_add_6 <= 1'b0; else unit_add_6 <= unit_add_5;
  always @(posedge clk) if (reset) unit_add_7 <= 1'b0; else unit_add_7 <= unit_add_6;
  always @(posedge clk) if (reset) unit_ends_1 <= 1'b0; else unit_ends_1 <= ends_sum;
  always @(posedge clk) if (reset) unit_ends_2 <= 1'b0; else unit_ends_2 <= unit_ends_1;
  always @(posedge clk) if (reset) unit_ends_3 <= 1'b0; else unit_ends_3 <= unit_ends_2;
  always @(posedge clk) if (reset) unit_ends_4 <= 1'b0; else unit_ends_4 <= unit_ends_3;
  always @(posedge clk) if (reset) unit_ends_5 <= 1'b0; else unit_ends_5 <= unit_ends_4;
  always @(posedge clk) if (reset) unit_ends_6 <= 1'b0; else unit_ends_6 <= unit_ends_5;
  always @(posedge clk) if (reset) unit_keep_1 <= 1'b0; else unit_keep_1 <= unit_ends_6;
  always @(posedge clk) unit_clear <= unit_ends_6 | reset;
  assign completes = unit_keep_1;
  digits_resnet_unit_v3 unit_0 (
      .clk(clk), .add(unit_add_7), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_output_1),
      .pixels_0(packed_0_0), .sums_0(unit_0_sums_0)
  );
  assign sums_0 = unit_0_sums_0;

  // A load's way into the tables.
  digits_resnet_table_writer_v5 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write) weights_0[table_writer_row] <= table_writer_gathered[3:0];
  end

  // The contents of weights_0.
  initial $readmemh("digits_resnet_array_weights_0.mem", weights_0);

  wire unused = &{1'b0, table_writer_gathered[31:4], table_writer_restart};
endmodule

`default_nettype wire
