// 5 units of 6 slices.
// A step reaches their accumulators 15 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_inner_8_array (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire step,
    input  wire [127:0] pixels_0,
    output wire completes,
    output wire [37:0] sums_0,
    output wire [37:0] sums_1,
    output wire [37:0] sums_2,
    output wire [37:0] sums_3,
    output wire [37:0] reference,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire [8:0] packed_0_01_carried;
  reg  [24:0] packed_0_0 = 25'd0;
  wire [8:0] packed_0_11_carried;
  reg  [24:0] packed_0_1 = 25'd0;
  reg  [24:0] packed_0_1_1 = 25'd0;
  wire [8:0] packed_0_21_carried;
  reg  [24:0] packed_0_2 = 25'd0;
  reg  [24:0] packed_0_2_1 = 25'd0;
  reg  [24:0] packed_0_2_2 = 25'd0;
  wire [8:0] packed_0_31_carried;
  reg  [24:0] packed_0_3 = 25'd0;
  reg  [24:0] packed_0_3_1 = 25'd0;
  reg  [24:0] packed_0_3_2 = 25'd0;
  reg  [24:0] packed_0_3_3 = 25'd0;
  wire [8:0] packed_0_41_carried;
  reg  [24:0] packed_0_4 = 25'd0;
  reg  [24:0] packed_0_4_1 = 25'd0;
  reg  [24:0] packed_0_4_2 = 25'd0;
  reg  [24:0] packed_0_4_3 = 25'd0;
  reg  [24:0] packed_0_4_4 = 25'd0;
  wire [8:0] packed_0_51_carried;
  reg  [24:0] packed_0_5 = 25'd0;
  reg  [24:0] packed_0_5_1 = 25'd0;
  reg  [24:0] packed_0_5_2 = 25'd0;
  reg  [24:0] packed_0_5_3 = 25'd0;
  reg  [24:0] packed_0_5_4 = 25'd0;
  reg  [24:0] packed_0_5_5 = 25'd0;
  reg  weights_0_address_1 = 1'b0;
  reg  weights_0_address_2 = 1'b0;
  reg  weights_0_address_3 = 1'b0;
  reg  weights_0_address_4 = 1'b0;
  reg  [67:0] weights_0_row = {4'd0, 64'd0};
  reg  weights_1_address_1 = 1'b0;
  reg  [67:0] weights_1_row = {4'd0, 64'd0};
  reg  weights_2_address_1 = 1'b0;
  reg  [67:0] weights_2_row = {4'd0, 64'd0};
  reg  weights_3_address_1 = 1'b0;
  reg  [67:0] weights_3_row = {4'd0, 64'd0};
  reg  weights_4_address_1 = 1'b0;
  reg  [67:0] weights_4_row = {4'd0, 64'd0};
  reg  weights_5_address_1 = 1'b0;
  reg  [67:0] weights_5_row = {4'd0, 64'd0};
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
  wire [37:0] unit_0_sums_0;
  wire [37:0] unit_1_sums_0;
  wire [37:0] unit_2_sums_0;
  wire [37:0] unit_3_sums_0;
  wire [37:0] reference_unit_sums_0;
  wire [95:0] table_writer_gathered;
  wire table_writer_row;
  wire [5:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [67:0] weights_0 [0:1];
  (* ram_style = "distributed" *) reg [67:0] weights_1 [0:1];
  (* ram_style = "distributed" *) reg [67:0] weights_2 [0:1];
  (* ram_style = "distributed" *) reg [67:0] weights_3 [0:1];
  (* ram_style = "distributed" *) reg [67:0] weights_4 [0:1];
  (* ram_style = "distributed" *) reg [67:0] weights_5 [0:1];

  // Each slice's pixels, packed, and delayed by its skew.
  assign packed_0_01_carried = {pixels_0[71], pixels_0[71:64]} + {{8{pixels_0[7]}}, pixels_0[7]};
  always @(posedge clk) packed_0_0 <= {pixels_0[23:16], packed_0_01_carried, pixels_0[7:0]};
  assign packed_0_11_carried = {pixels_0[79], pixels_0[79:72]} + {{8{pixels_0[15]}}, pixels_0[15]};
  always @(posedge clk) packed_0_1 <= {pixels_0[87:80], packed_0_11_carried, pixels_0[15:8]};
  always @(posedge clk) packed_0_1_1 <= packed_0_1;
  assign packed_0_21_carried = {pixels_0[95], pixels_0[95:88]} + {{8{pixels_0[31]}}, pixels_0[31]};
  always @(posedge clk) packed_0_2 <= {pixels_0[47:40], packed_0_21_carried, pixels_0[31:24]};
  always @(posedge clk) packed_0_2_1 <= packed_0_2;
  always @(posedge clk) packed_0_2_2 <= packed_0_2_1;
  assign packed_0_31_carried = {pixels_0[103], pixels_0[103:96]} + {{8{pixels_0[39]}}, pixels_0[39]};
  always @(posedge clk) packed_0_3 <= {pixels_0[111:104], packed_0_31_carried, pixels_0[39:32]};
  always @(posedge clk) packed_0_3_1 <= packed_0_3;
  always @(posedge clk) packed_0_3_2 <= packed_0_3_1;
  always @(posedge clk) packed_0_3_3 <= packed_0_3_2;
  assign packed_0_41_carried = {pixels_0[119], pixels_0[119:112]} + {{8{pixels_0[55]}}, pixels_0[55]};
  always @(posedge clk) packed_0_4 <= {8'd0, packed_0_41_carried, pixels_0[55:48]};
  always @(posedge clk) packed_0_4_1 <= packed_0_4;
  always @(posedge clk) packed_0_4_2 <= packed_0_4_1;
  always @(posedge clk) packed_0_4_3 <= packed_0_4_2;
  always @(posedge clk) packed_0_4_4 <= packed_0_4_3;
  assign packed_0_51_carried = {pixels_0[127], pixels_0[127:120]} + {{8{pixels_0[63]}}, pixels_0[63]};
  always @(posedge clk) packed_0_5 <= {8'd0, packed_0_51_carried, pixels_0[63:56]};
  always @(posedge clk) packed_0_5_1 <= packed_0_5;
  always @(posedge clk) packed_0_5_2 <= packed_0_5_1;
  always @(posedge clk) packed_0_5_3 <= packed_0_5_2;
  always @(posedge clk) packed_0_5_4 <= packed_0_5_3;
  always @(posedge clk) packed_0_5_5 <= packed_0_5_4;

  // The weights.
  always @(posedge clk) weights_0_address_1 <= step;
  always @(posedge clk) weights_0_address_2 <= weights_0_address_1;
  always @(posedge clk) weights_0_address_3 <= weights_0_address_2;
  always @(posedge clk) weights_0_address_4 <= weights_0_address_3;
  always @(posedge clk) weights_0_row <= weights_0[weights_0_address_4];
  always @(posedge clk) weights_1_address_1 <= weights_0_address_4;
  always @(posedge clk) weights_1_row <= weights_1[weights_1_address_1];
  always @(posedge clk) weights_2_address_1 <= weights_1_address_1;
  always @(posedge clk) weights_2_row <= weights_2[weights_2_address_1];
  always @(posedge clk) weights_3_address_1 <= weights_2_address_1;
  always @(posedge clk) weights_3_row <= weights_3[weights_3_address_1];
  always @(posedge clk) weights_4_address_1 <= weights_3_address_1;
  always @(posedge clk) weights_4_row <= weights_4[weights_4_address_1];
  always @(posedge clk) weights_5_address_1 <= weights_4_address_1;
  always @(posedge clk) weights_5_row <= weights_5[weights_5_address_1];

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
  conv_inner_8_unit unit_0 (
      .clk(clk), .add(unit_add_15), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[16:0]),
      .weights_1(weights_1_row[16:0]), .weights_2(weights_2_row[16:0]), .weights_3(weights_3_row[16:0]),
      .weights_4(weights_4_row[16:0]), .weights_5(weights_5_row[16:0]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3_3), .pixels_4(packed_0_4_4),
      .pixels_5(packed_0_5_5), .sums_0(unit_0_sums_0)
  );
  assign sums_0 = unit_0_sums_0;
  conv_inner_8_unit unit_1 (
      .clk(clk), .add(unit_add_15), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[33:17]),
      .weights_1(weights_1_row[33:17]), .weights_2(weights_2_row[33:17]), .weights_3(weights_3_row[33:17]),
      .weights_4(weights_4_row[33:17]), .weights_5(weights_5_row[33:17]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3_3), .pixels_4(packed_0_4_4),
      .pixels_5(packed_0_5_5), .sums_0(unit_1_sums_0)
  );
  assign sums_1 = unit_1_sums_0;
  conv_inner_8_unit unit_2 (
      .clk(clk), .add(unit_add_15), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[50:34]),
      .weights_1(weights_1_row[50:34]), .weights_2(weights_2_row[50:34]), .weights_3(weights_3_row[50:34]),
      .weights_4(weights_4_row[50:34]), .weights_5(weights_5_row[50:34]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3_3), .pixels_4(packed_0_4_4),
      .pixels_5(packed_0_5_5), .sums_0(unit_2_sums_0)
  );
  assign sums_2 = unit_2_sums_0;
  conv_inner_8_unit unit_3 (
      .clk(clk), .add(unit_add_15), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[67:51]),
      .weights_1(weights_1_row[67:51]), .weights_2(weights_2_row[67:51]), .weights_3(weights_3_row[67:51]),
      .weights_4(weights_4_row[67:51]), .weights_5(weights_5_row[67:51]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3_3), .pixels_4(packed_0_4_4),
      .pixels_5(packed_0_5_5), .sums_0(unit_3_sums_0)
  );
  assign sums_3 = unit_3_sums_0;
  conv_inner_8_unit reference_unit (
      .clk(clk), .add(unit_add_15), .keep(unit_keep_1), .clear(unit_clear), .weights_0(17'd0),
      .weights_1(17'd0), .weights_2(17'd0), .weights_3(17'd0), .weights_4(17'd0), .weights_5(17'd0),
      .pixels_0(packed_0_0), .pixels_1(packed_0_1_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3_3),
      .pixels_4(packed_0_4_4), .pixels_5(packed_0_5_5), .sums_0(reference_unit_sums_0)
  );
  assign reference = reference_unit_sums_0;

  // A load's way into the tables.
  conv_inner_8_table_writer table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) weights_0[table_writer_row] <= table_writer_gathered[67:0];
  end

  // The contents of weights_0.
  initial begin
    weights_0[1'd0] = 68'h06a89ac93457fbff9;
    weights_0[1'd1] = 68'h171c9a4fce30a1e7a;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) weights_1[table_writer_row] <= table_writer_gathered[67:0];
  end

  // The contents of weights_1.
  initial begin
    weights_1[1'd0] = 68'h06ea1ac33459fbf03;
    weights_1[1'd1] = 68'h17549a5d8e2801ea2;
  end

  always @(posedge clk) begin
    if (table_writer_write[2]) weights_2[table_writer_row] <= table_writer_gathered[67:0];
  end

  // The contents of weights_2.
  initial begin
    weights_2[1'd0] = 68'h19a4f021f5bd85c73;
    weights_2[1'd1] = 68'hfe3c7d8e4098e4ce7;
  end

  always @(posedge clk) begin
    if (table_writer_write[3]) weights_3[table_writer_row] <= table_writer_gathered[67:0];
  end

  // The contents of weights_3.
  initial begin
    weights_3[1'd0] = 68'h19cff01775b8a5c88;
    weights_3[1'd1] = 68'hfe75fdb2c09fe4c67;
  end

  always @(posedge clk) begin
    if (table_writer_write[4]) weights_4[table_writer_row] <= table_writer_gathered[67:0];
  end

  // The contents of weights_4.
  initial begin
    weights_4[1'd0] = 68'h004f8015801820052;
    weights_4[1'd1] = 68'h0065001b0013a0000;
  end

  always @(posedge clk) begin
    if (table_writer_write[5]) weights_5[table_writer_row] <= table_writer_gathered[67:0];
  end

  // The contents of weights_5.
  initial begin
    weights_5[1'd0] = 68'h007a0002401d00072;
    weights_5[1'd1] = 68'h004e8031800f600c3;
  end

  wire unused = &{1'b0, table_writer_gathered[95:68], table_writer_restart};
endmodule

`default_nettype wire
