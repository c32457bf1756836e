// 1 units of 3 slices.
// A step reaches their accumulators 9 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_8_array_v2 (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire [2:0] step,
    input  wire [23:0] pixels_0,
    output wire completes,
    output wire [18:0] sums_0,
    output wire [18:0] sums_1,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire [7:0] packed_0_0;
  wire [7:0] packed_0_1;
  wire [7:0] packed_0_2;
  reg  [7:0] packed_0_2_1 = 8'd0;
  reg  [7:0] packed_0_2_2 = 8'd0;
  reg  [2:0] weights_0_address_1 = 3'd0;
  reg  [2:0] weights_0_address_2 = 3'd0;
  reg  [2:0] weights_0_address_3 = 3'd0;
  reg  [31:0] weights_0_row = 32'd0;
  reg  [2:0] weights_2_address_1 = 3'd0;
  reg  [2:0] weights_2_address_2 = 3'd0;
  reg  [15:0] weights_2_row = 16'd0;
  reg  unit_add_1 = 1'b0;
  reg  unit_add_2 = 1'b0;
  reg  unit_add_3 = 1'b0;
  reg  unit_add_4 = 1'b0;
  reg  unit_add_5 = 1'b0;
  reg  unit_add_6 = 1'b0;
  reg  unit_add_7 = 1'b0;
  reg  unit_add_8 = 1'b0;
  reg  unit_add_9 = 1'b0;
  reg  unit_ends_1 = 1'b0;
  reg  unit_ends_2 = 1'b0;
  reg  unit_ends_3 = 1'b0;
  reg  unit_ends_4 = 1'b0;
  reg  unit_ends_5 = 1'b0;
  reg  unit_ends_6 = 1'b0;
  reg  unit_ends_7 = 1'b0;
  reg  unit_ends_8 = 1'b0;
  reg  unit_keep_1 = 1'b0;
  reg  unit_clear = 1'b0;
  wire [18:0] unit_0_sums_0;
  wire [18:0] unit_0_sums_1;
  wire [31:0] table_writer_gathered;
  wire [2:0] table_writer_row;
  wire [1:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [31:0] weights_0 [0:5];
  (* ram_style = "distributed" *) reg [15:0] weights_2 [0:5];

  // Each slice's pixels, packed, and delayed by its skew.
  assign packed_0_0 = pixels_0[7:0];
  assign packed_0_1 = pixels_0[15:8];
  assign packed_0_2 = pixels_0[23:16];
  always @(posedge clk) packed_0_2_1 <= packed_0_2;
  always @(posedge clk) packed_0_2_2 <= packed_0_2_1;

  // The weights.
  always @(posedge clk) weights_0_address_1 <= step;
  always @(posedge clk) weights_0_address_2 <= weights_0_address_1;
  always @(posedge clk) weights_0_address_3 <= weights_0_address_2;
  always @(posedge clk) weights_0_row <= weights_0[weights_0_address_3];
  always @(posedge clk) weights_2_address_1 <= weights_0_address_3;
  always @(posedge clk) weights_2_address_2 <= weights_2_address_1;
  always @(posedge clk) weights_2_row <= weights_2[weights_2_address_2];

  // The units.
  always @(posedge clk) if (reset) unit_add_1 <= 1'b0; else unit_add_1 <= issued;
  always @(posedge clk) if (reset) unit_add_2 <= 1'b0; else unit_add_2 <= unit_add_1;
  always @(posedge clk) if (reset) unit_add_3 <= 1'b0; else unit_add_3 <= unit_add_2;
  always @(posedge clk) if (reset) unit_add_4 <= 1'b0; else unit_add_4 <= unit_add_3;
  always @(posedge clk) if (reset) unit_add_5 <= 1'b0; else unit_add_5 <= unit_add_4;
  always @(posedge clk) if (reset) unit_add_6 <= 1'b0; else unit_add_6 <= unit_add_5;
  always @(posedge clk) if (reset) unit_add_7 <= 1'b0; else unit_add_7 <= unit_add_6;
  always @(posedge clk) if (reset) unit_add_8 <= 1'b0; else unit_add_8 <= unit_add_7;
  always @(posedge clk) if (reset) unit_add_9 <= 1'b0; else unit_add_9 <= unit_add_8;
  always @(posedge clk) if (reset) unit_ends_1 <= 1'b0; else unit_ends_1 <= ends_sum;
  always @(posedge clk) if (reset) unit_ends_2 <= 1'b0; else unit_ends_2 <= unit_ends_1;
  always @(posedge clk) if (reset) unit_ends_3 <= 1'b0; else unit_ends_3 <= unit_ends_2;
  always @(posedge clk) if (reset) unit_ends_4 <= 1'b0; else unit_ends_4 <= unit_ends_3;
  always @(posedge clk) if (reset) unit_ends_5 <= 1'b0; else unit_ends_5 <= unit_ends_4;
  always @(posedge clk) if (reset) unit_ends_6 <= 1'b0; else unit_ends_6 <= unit_ends_5;
  always @(posedge clk) if (reset) unit_ends_7 <= 1'b0; else unit_ends_7 <= unit_ends_6;
  always @(posedge clk) if (reset) unit_ends_8 <= 1'b0; else unit_ends_8 <= unit_ends_7;
  always @(posedge clk) if (reset) unit_keep_1 <= 1'b0; else unit_keep_1 <= unit_ends_8;
  always @(posedge clk) unit_clear <= unit_ends_8 | reset;
  assign completes = unit_keep_1;
  network_8_unit_v2 unit_0 (
      .clk(clk), .add(unit_add_9), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[15:0]),
      .weights_1(weights_0_row[31:16]), .weights_2(weights_2_row), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1), .pixels_2(packed_0_2_2), .sums_0(unit_0_sums_0), .sums_1(unit_0_sums_1)
  );
  assign sums_0 = unit_0_sums_0;
  assign sums_1 = unit_0_sums_1;

  // A load's way into the tables.
  network_8_table_writer_v4 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) weights_0[table_writer_row] <= table_writer_gathered;
  end

  // The contents of weights_0.
  initial begin
    weights_0[3'd0] = 32'hdae23607;
    weights_0[3'd1] = 32'h0e5207ed;
    weights_0[3'd2] = 32'h9953e6ac;
    weights_0[3'd3] = 32'ha92c0c2f;
    weights_0[3'd4] = 32'h9aa49345;
    weights_0[3'd5] = 32'hee92a063;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) weights_2[table_writer_row] <= table_writer_gathered[15:0];
  end

  // The contents of weights_2.
  initial begin
    weights_2[3'd0] = 16'h728c;
    weights_2[3'd1] = 16'h4f51;
    weights_2[3'd2] = 16'h137d;
    weights_2[3'd3] = 16'h1936;
    weights_2[3'd4] = 16'h5a20;
    weights_2[3'd5] = 16'h9b2d;
  end

  wire unused = &{1'b0, table_writer_restart};
endmodule

`default_nettype wire
