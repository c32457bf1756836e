// 2 units of 6 slices.
// A step reaches their accumulators 10 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_4_array (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire [3:0] step,
    input  wire [71:0] pixels_0,
    output wire completes,
    output wire [69:0] sums_0,
    output wire [69:0] sums_1,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire [11:0] packed_0_0;
  wire [11:0] packed_0_1;
  wire [11:0] packed_0_2;
  wire [11:0] packed_0_3;
  wire [11:0] packed_0_4;
  wire [11:0] packed_0_5;
  reg  [3:0] weights_0_address_1 = 4'd0;
  reg  [3:0] weights_0_address_2 = 4'd0;
  reg  [3:0] weights_0_address_3 = 4'd0;
  reg  [143:0] weights_0_row = {16'd0, 64'd0, 64'd0};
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
  reg  unit_kept_1 = 1'b0;
  reg  unit_kept_2 = 1'b0;
  reg  unit_kept_3 = 1'b0;
  wire [69:0] unit_0_sums_0;
  wire [69:0] unit_1_sums_0;
  wire [159:0] table_writer_gathered;
  wire [3:0] table_writer_row;
  wire table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [143:0] weights_0 [0:8];

  // Each slice's pixels, packed, and delayed by its skew.
  assign packed_0_0 = {pixels_0[51:48], pixels_0[27:24], pixels_0[3:0]};
  assign packed_0_1 = {pixels_0[55:52], pixels_0[31:28], pixels_0[7:4]};
  assign packed_0_2 = {pixels_0[59:56], pixels_0[35:32], pixels_0[11:8]};
  assign packed_0_3 = {pixels_0[63:60], pixels_0[39:36], pixels_0[15:12]};
  assign packed_0_4 = {pixels_0[67:64], pixels_0[43:40], pixels_0[19:16]};
  assign packed_0_5 = {pixels_0[71:68], pixels_0[47:44], pixels_0[23:20]};

  // The weights.
  always @(posedge clk) weights_0_address_1 <= step;
  always @(posedge clk) weights_0_address_2 <= weights_0_address_1;
  always @(posedge clk) weights_0_address_3 <= weights_0_address_2;
  always @(posedge clk) weights_0_row <= weights_0[weights_0_address_3];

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
  always @(posedge clk) if (reset) unit_kept_1 <= 1'b0; else unit_kept_1 <= unit_keep_1;
  always @(posedge clk) if (reset) unit_kept_2 <= 1'b0; else unit_kept_2 <= unit_kept_1;
  always @(posedge clk) if (reset) unit_kept_3 <= 1'b0; else unit_kept_3 <= unit_kept_2;
  assign completes = unit_kept_3;
  network_4_unit unit_0 (
      .clk(clk), .add(unit_add_7), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[11:0]),
      .weights_1(weights_0_row[23:12]), .weights_2(weights_0_row[35:24]), .weights_3(weights_0_row[47:36]),
      .weights_4(weights_0_row[59:48]), .weights_5(weights_0_row[71:60]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1), .pixels_2(packed_0_2), .pixels_3(packed_0_3), .pixels_4(packed_0_4),
      .pixels_5(packed_0_5), .sums_0(unit_0_sums_0)
  );
  assign sums_0 = unit_0_sums_0;
  network_4_unit unit_1 (
      .clk(clk), .add(unit_add_7), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[83:72]),
      .weights_1(weights_0_row[95:84]), .weights_2(weights_0_row[107:96]), .weights_3(weights_0_row[119:108]),
      .weights_4(weights_0_row[131:120]), .weights_5(weights_0_row[143:132]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1), .pixels_2(packed_0_2), .pixels_3(packed_0_3), .pixels_4(packed_0_4),
      .pixels_5(packed_0_5), .sums_0(unit_1_sums_0)
  );
  assign sums_1 = unit_1_sums_0;

  // A load's way into the tables.
  network_4_table_writer table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write) weights_0[table_writer_row] <= table_writer_gathered[143:0];
  end

  // The contents of weights_0.
  initial begin
    weights_0[4'd0] = 144'h592102245e839e16c3f976b049c985c5ef04;
    weights_0[4'd1] = 144'h445074b1405ff4dad7379c849f7450c5c78a;
    weights_0[4'd2] = 144'hb048a0cd5d8f146e0c3c08cfaee5dfe2057b;
    weights_0[4'd3] = 144'h294830c0e833945cb22f6d64254c3e6cfdbf;
    weights_0[4'd4] = 144'hcd72ae19da0efaa46b75fe1177657c1c69b5;
    weights_0[4'd5] = 144'h05b65d24e082e4d55d69268fa8ffb3852255;
    weights_0[4'd6] = 144'he7b25406a60c009343d61a985339efc64479;
    weights_0[4'd7] = 144'h95197397f47c9f01d6a76bec1dc21fa34bac;
    weights_0[4'd8] = 144'he773b6e3c644bca73d4a4ad3f1db1faaec96;
  end

  wire unused = &{1'b0, table_writer_gathered[159:144], table_writer_restart};
endmodule

`default_nettype wire
