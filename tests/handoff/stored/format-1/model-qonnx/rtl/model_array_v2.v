// 1 units of 9 slices.
// A step reaches their accumulators 11 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module model_array_v2 (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire [3:0] step,
    input  wire [35:0] pixels_0,
    input  wire [35:0] pixels_1,
    input  wire [35:0] pixels_2,
    output wire completes,
    output wire [69:0] sums_0,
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
  wire [11:0] packed_0_6;
  wire [11:0] packed_0_7;
  wire [11:0] packed_0_8;
  reg  [3:0] weights_0_address_1 = 4'd0;
  reg  [3:0] weights_0_address_2 = 4'd0;
  reg  [3:0] weights_0_address_3 = 4'd0;
  reg  [107:0] weights_0_row = {44'd0, 64'd0};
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
  reg  unit_kept_4 = 1'b0;
  wire [69:0] unit_0_sums_0;
  wire [127:0] table_writer_gathered;
  wire [3:0] table_writer_row;
  wire table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [107:0] weights_0 [0:11];

  // Each slice's pixels, packed, and delayed by its skew.
  assign packed_0_0 = {pixels_0[27:24], pixels_0[15:12], pixels_0[3:0]};
  assign packed_0_1 = {pixels_0[31:28], pixels_0[19:16], pixels_0[7:4]};
  assign packed_0_2 = {pixels_0[35:32], pixels_0[23:20], pixels_0[11:8]};
  assign packed_0_3 = {pixels_1[27:24], pixels_1[15:12], pixels_1[3:0]};
  assign packed_0_4 = {pixels_1[31:28], pixels_1[19:16], pixels_1[7:4]};
  assign packed_0_5 = {pixels_1[35:32], pixels_1[23:20], pixels_1[11:8]};
  assign packed_0_6 = {pixels_2[27:24], pixels_2[15:12], pixels_2[3:0]};
  assign packed_0_7 = {pixels_2[31:28], pixels_2[19:16], pixels_2[7:4]};
  assign packed_0_8 = {pixels_2[35:32], pixels_2[23:20], pixels_2[11:8]};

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
  always @(posedge clk) if (reset) unit_kept_4 <= 1'b0; else unit_kept_4 <= unit_kept_3;
  assign completes = unit_kept_4;
  model_unit_v2 unit_0 (
      .clk(clk), .add(unit_add_7), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[11:0]),
      .weights_1(weights_0_row[23:12]), .weights_2(weights_0_row[35:24]), .weights_3(weights_0_row[47:36]),
      .weights_4(weights_0_row[59:48]), .weights_5(weights_0_row[71:60]), .weights_6(weights_0_row[83:72]),
      .weights_7(weights_0_row[95:84]), .weights_8(weights_0_row[107:96]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1), .pixels_2(packed_0_2), .pixels_3(packed_0_3), .pixels_4(packed_0_4),
      .pixels_5(packed_0_5), .pixels_6(packed_0_6), .pixels_7(packed_0_7), .pixels_8(packed_0_8),
      .sums_0(unit_0_sums_0)
  );
  assign sums_0 = unit_0_sums_0;

  // A load's way into the tables.
  model_table_writer_v4 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write) weights_0[table_writer_row] <= table_writer_gathered[107:0];
  end

  // The contents of weights_0.
  initial begin
    weights_0[4'd0] = 108'h97ed0c2fede1e2b01e00301ff1f;
    weights_0[4'd1] = 108'hfe0e30ff1e25ecfb22201d11e20;
    weights_0[4'd2] = 108'hdff0b413fffdf0cf400ed4eefe0;
    weights_0[4'd3] = 108'h12f1200140b22cf1c2ee2a1d330;
    weights_0[4'd4] = 108'h040bf4e003e2126f23cd132d2d2;
    weights_0[4'd5] = 108'h13de2ce22c23b11032ef60ff3df;
    weights_0[4'd6] = 108'hfe2f3e2e3f50f21fd3114000a2d;
    weights_0[4'd7] = 108'h0420fe42104563fee3f15f020dd;
    weights_0[4'd8] = 108'h0edef11e0034012ff0317c12f10;
    weights_0[4'd9] = 108'h021e22a105cedd30f21cec6c031;
    weights_0[4'd10] = 108'hd2021d6e0303cee2c42534ca2d3;
    weights_0[4'd11] = 108'hb15e23eec05110103d3f034231d;
  end

  wire unused = &{1'b0, table_writer_gathered[127:108], table_writer_restart};
endmodule

`default_nettype wire
