// 2 units of 6 slices.
// A step reaches their accumulators 15 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_down_8_array (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire [3:0] step,
    input  wire [119:0] pixels_0,
    output wire completes,
    output wire [43:0] sums_0,
    output wire [43:0] sums_1,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire [9:0] packed_0_01_carried;
  reg  [21:0] packed_0_0 = 22'd0;
  wire [9:0] packed_0_11_carried;
  reg  [21:0] packed_0_1 = 22'd0;
  wire [9:0] packed_0_21_carried;
  reg  [21:0] packed_0_2 = 22'd0;
  reg  [21:0] packed_0_2_1 = 22'd0;
  reg  [21:0] packed_0_2_2 = 22'd0;
  wire [9:0] packed_0_31_carried;
  reg  [21:0] packed_0_3 = 22'd0;
  reg  [21:0] packed_0_3_1 = 22'd0;
  reg  [21:0] packed_0_3_2 = 22'd0;
  wire [9:0] packed_0_41_carried;
  reg  [21:0] packed_0_4 = 22'd0;
  reg  [21:0] packed_0_4_1 = 22'd0;
  reg  [21:0] packed_0_4_2 = 22'd0;
  reg  [21:0] packed_0_4_3 = 22'd0;
  reg  [21:0] packed_0_4_4 = 22'd0;
  wire [9:0] packed_0_51_carried;
  reg  [21:0] packed_0_5 = 22'd0;
  reg  [21:0] packed_0_5_1 = 22'd0;
  reg  [21:0] packed_0_5_2 = 22'd0;
  reg  [21:0] packed_0_5_3 = 22'd0;
  reg  [21:0] packed_0_5_4 = 22'd0;
  reg  [3:0] weights_0_address_1 = 4'd0;
  reg  [3:0] weights_0_address_2 = 4'd0;
  reg  [3:0] weights_0_address_3 = 4'd0;
  reg  [3:0] weights_0_address_4 = 4'd0;
  reg  [39:0] weights_0_row = 40'd0;
  reg  [3:0] weights_2_address_1 = 4'd0;
  reg  [3:0] weights_2_address_2 = 4'd0;
  reg  [39:0] weights_2_row = 40'd0;
  reg  [3:0] weights_4_address_1 = 4'd0;
  reg  [3:0] weights_4_address_2 = 4'd0;
  reg  [39:0] weights_4_row = 40'd0;
  reg  unit_add_1 = 1'b0;
  reg  unit_add_2 = 1'b0;
  reg  unit_add_3 = 1'b0;
  reg  unit_add_4 = 1'b0;
  reg  unit_add_5 = 1'b0;
  reg  unit_add_6 = 1'b0;
  reg  unit_add_7 = 1'b0;
  reg  unit_add_8 = 1'b0;
  reg  unit_add_9 = 1'b0;
  reg  unit_add_10 = 1'b0;
  reg  unit_add_11 = 1'b0;
  reg  unit_add_12 = 1'b0;
  reg  unit_add_13 = 1'b0;
  reg  unit_add_14 = 1'b0;
  reg  unit_add_15 = 1'b0;
  reg  unit_ends_1 = 1'b0;
  reg  unit_ends_2 = 1'b0;
  reg  unit_ends_3 = 1'b0;
  reg  unit_ends_4 = 1'b0;
  reg  unit_ends_5 = 1'b0;
  reg  unit_ends_6 = 1'b0;
  reg  unit_ends_7 = 1'b0;
  reg  unit_ends_8 = 1'b0;
  reg  unit_ends_9 = 1'b0;
  reg  unit_ends_10 = 1'b0;
  reg  unit_ends_11 = 1'b0;
  reg  unit_ends_12 = 1'b0;
  reg  unit_ends_13 = 1'b0;
  reg  unit_ends_14 = 1'b0;
  reg  unit_keep_1 = 1'b0;
  reg  unit_clear = 1'b0;
  wire [43:0] unit_0_sums_0;
  wire [43:0] unit_1_sums_0;
  wire [63:0] table_writer_gathered;
  wire [3:0] table_writer_row;
  wire [2:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [39:0] weights_0 [0:11];
  (* ram_style = "distributed" *) reg [39:0] weights_2 [0:11];
  (* ram_style = "distributed" *) reg [39:0] weights_4 [0:11];

  // Each slice's pixels, packed, and delayed by its skew.
  assign packed_0_01_carried = pixels_0[69:60] + {{9{pixels_0[9]}}, pixels_0[9]};
  always @(posedge clk) packed_0_0 <= {pixels_0[61:60], packed_0_01_carried, pixels_0[9:0]};
  assign packed_0_11_carried = pixels_0[79:70] + {{9{pixels_0[19]}}, pixels_0[19]};
  always @(posedge clk) packed_0_1 <= {pixels_0[71:70], packed_0_11_carried, pixels_0[19:10]};
  assign packed_0_21_carried = pixels_0[89:80] + {{9{pixels_0[29]}}, pixels_0[29]};
  always @(posedge clk) packed_0_2 <= {pixels_0[81:80], packed_0_21_carried, pixels_0[29:20]};
  always @(posedge clk) packed_0_2_1 <= packed_0_2;
  always @(posedge clk) packed_0_2_2 <= packed_0_2_1;
  assign packed_0_31_carried = pixels_0[99:90] + {{9{pixels_0[39]}}, pixels_0[39]};
  always @(posedge clk) packed_0_3 <= {pixels_0[91:90], packed_0_31_carried, pixels_0[39:30]};
  always @(posedge clk) packed_0_3_1 <= packed_0_3;
  always @(posedge clk) packed_0_3_2 <= packed_0_3_1;
  assign packed_0_41_carried = pixels_0[109:100] + {{9{pixels_0[49]}}, pixels_0[49]};
  always @(posedge clk) packed_0_4 <= {pixels_0[101:100], packed_0_41_carried, pixels_0[49:40]};
  always @(posedge clk) packed_0_4_1 <= packed_0_4;
  always @(posedge clk) packed_0_4_2 <= packed_0_4_1;
  always @(posedge clk) packed_0_4_3 <= packed_0_4_2;
  always @(posedge clk) packed_0_4_4 <= packed_0_4_3;
  assign packed_0_51_carried = pixels_0[119:110] + {{9{pixels_0[59]}}, pixels_0[59]};
  always @(posedge clk) packed_0_5 <= {pixels_0[111:110], packed_0_51_carried, pixels_0[59:50]};
  always @(posedge clk) packed_0_5_1 <= packed_0_5;
  always @(posedge clk) packed_0_5_2 <= packed_0_5_1;
  always @(posedge clk) packed_0_5_3 <= packed_0_5_2;
  always @(posedge clk) packed_0_5_4 <= packed_0_5_3;

  // The weights.
  always @(posedge clk) weights_0_address_1 <= step;
  always @(posedge clk) weights_0_address_2 <= weights_0_address_1;
  always @(posedge clk) weights_0_address_3 <= weights_0_address_2;
  always @(posedge clk) weights_0_address_4 <= weights_0_address_3;
  always @(posedge clk) weights_0_row <= weights_0[weights_0_address_4];
  always @(posedge clk) weights_2_address_1 <= weights_0_address_4;
  always @(posedge clk) weights_2_address_2 <= weights_2_address_1;
  always @(posedge clk) weights_2_row <= weights_2[weights_2_address_2];
  always @(posedge clk) weights_4_address_1 <= weights_2_address_2;
  always @(posedge clk) weights_4_address_2 <= weights_4_address_1;
  always @(posedge clk) weights_4_row <= weights_4[weights_4_address_2];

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
  always @(posedge clk) if (reset) unit_add_10 <= 1'b0; else unit_add_10 <= unit_add_9;
  always @(posedge clk) if (reset) unit_add_11 <= 1'b0; else unit_add_11 <= unit_add_10;
  always @(posedge clk) if (reset) unit_add_12 <= 1'b0; else unit_add_12 <= unit_add_11;
  always @(posedge clk) if (reset) unit_add_13 <= 1'b0; else unit_add_13 <= unit_add_12;
  always @(posedge clk) if (reset) unit_add_14 <= 1'b0; else unit_add_14 <= unit_add_13;
  always @(posedge clk) if (reset) unit_add_15 <= 1'b0; else unit_add_15 <= unit_add_14;
  always @(posedge clk) if (reset) unit_ends_1 <= 1'b0; else unit_ends_1 <= ends_sum;
  always @(posedge clk) if (reset) unit_ends_2 <= 1'b0; else unit_ends_2 <= unit_ends_1;
  always @(posedge clk) if (reset) unit_ends_3 <= 1'b0; else unit_ends_3 <= unit_ends_2;
  always @(posedge clk) if (reset) unit_ends_4 <= 1'b0; else unit_ends_4 <= unit_ends_3;
  always @(posedge clk) if (reset) unit_ends_5 <= 1'b0; else unit_ends_5 <= unit_ends_4;
  always @(posedge clk) if (reset) unit_ends_6 <= 1'b0; else unit_ends_6 <= unit_ends_5;
  always @(posedge clk) if (reset) unit_ends_7 <= 1'b0; else unit_ends_7 <= unit_ends_6;
  always @(posedge clk) if (reset) unit_ends_8 <= 1'b0; else unit_ends_8 <= unit_ends_7;
  always @(posedge clk) if (reset) unit_ends_9 <= 1'b0; else unit_ends_9 <= unit_ends_8;
  always @(posedge clk) if (reset) unit_ends_10 <= 1'b0; else unit_ends_10 <= unit_ends_9;
  always @(posedge clk) if (reset) unit_ends_11 <= 1'b0; else unit_ends_11 <= unit_ends_10;
  always @(posedge clk) if (reset) unit_ends_12 <= 1'b0; else unit_ends_12 <= unit_ends_11;
  always @(posedge clk) if (reset) unit_ends_13 <= 1'b0; else unit_ends_13 <= unit_ends_12;
  always @(posedge clk) if (reset) unit_ends_14 <= 1'b0; else unit_ends_14 <= unit_ends_13;
  always @(posedge clk) if (reset) unit_keep_1 <= 1'b0; else unit_keep_1 <= unit_ends_14;
  always @(posedge clk) unit_clear <= unit_ends_14 | reset;
  assign completes = unit_keep_1;
  conv_down_8_unit unit_0 (
      .clk(clk), .add(unit_add_15), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[9:0]),
      .weights_1(weights_0_row[19:10]), .weights_2(weights_2_row[9:0]), .weights_3(weights_2_row[19:10]),
      .weights_4(weights_4_row[9:0]), .weights_5(weights_4_row[19:10]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3_2), .pixels_4(packed_0_4_4),
      .pixels_5(packed_0_5_4), .sums_0(unit_0_sums_0)
  );
  assign sums_0 = unit_0_sums_0;
  conv_down_8_unit unit_1 (
      .clk(clk), .add(unit_add_15), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[29:20]),
      .weights_1(weights_0_row[39:30]), .weights_2(weights_2_row[29:20]), .weights_3(weights_2_row[39:30]),
      .weights_4(weights_4_row[29:20]), .weights_5(weights_4_row[39:30]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3_2), .pixels_4(packed_0_4_4),
      .pixels_5(packed_0_5_4), .sums_0(unit_1_sums_0)
  );
  assign sums_1 = unit_1_sums_0;

  // A load's way into the tables.
  conv_down_8_table_writer table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) weights_0[table_writer_row] <= table_writer_gathered[39:0];
  end

  // The contents of weights_0.
  initial begin
    weights_0[4'd0] = 40'h20b2c39bf2;
    weights_0[4'd1] = 40'hd48d8e18ce;
    weights_0[4'd2] = 40'h0182a03bda;
    weights_0[4'd3] = 40'h2877be843d;
    weights_0[4'd4] = 40'hfd06de241c;
    weights_0[4'd5] = 40'h2fc43173b0;
    weights_0[4'd6] = 40'hfd46b23c37;
    weights_0[4'd7] = 40'h138df1f4b4;
    weights_0[4'd8] = 40'hf243fe789a;
    weights_0[4'd9] = 40'h050bad2882;
    weights_0[4'd10] = 40'h3c07420002;
    weights_0[4'd11] = 40'h20858fb070;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) weights_2[table_writer_row] <= table_writer_gathered[39:0];
  end

  // The contents of weights_2.
  initial begin
    weights_2[4'd0] = 40'h250a2e80a4;
    weights_2[4'd1] = 40'hcf3d8fe320;
    weights_2[4'd2] = 40'h2931c123bc;
    weights_2[4'd3] = 40'hee01a06884;
    weights_2[4'd4] = 40'heabbb05758;
    weights_2[4'd5] = 40'h04f3f30f63;
    weights_2[4'd6] = 40'h1e070d7ba0;
    weights_2[4'd7] = 40'hf43b3367c8;
    weights_2[4'd8] = 40'h3bff30e443;
    weights_2[4'd9] = 40'he73e8f6380;
    weights_2[4'd10] = 40'h0fb963d800;
    weights_2[4'd11] = 40'h178162d3ea;
  end

  always @(posedge clk) begin
    if (table_writer_write[2]) weights_4[table_writer_row] <= table_writer_gathered[39:0];
  end

  // The contents of weights_4.
  initial begin
    weights_4[4'd0] = 40'hd1b40f4b8c;
    weights_4[4'd1] = 40'h0ebea1c880;
    weights_4[4'd2] = 40'hd8884e1b6e;
    weights_4[4'd3] = 40'hdb00e06fdc;
    weights_4[4'd4] = 40'h3341903c4e;
    weights_4[4'd5] = 40'h030eafc81d;
    weights_4[4'd6] = 40'hea026f4734;
    weights_4[4'd7] = 40'h1078b1e762;
    weights_4[4'd8] = 40'hfc05810bed;
    weights_4[4'd9] = 40'hf38f406b84;
    weights_4[4'd10] = 40'h353ba05b30;
    weights_4[4'd11] = 40'h268be2b89c;
  end

  wire unused = &{1'b0, table_writer_gathered[63:40], table_writer_restart};
endmodule

`default_nettype wire
