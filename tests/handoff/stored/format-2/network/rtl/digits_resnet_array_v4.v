// 1 units of 1 DSPs.
// A step reaches their accumulators 7 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_array_v4 (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire [9:0] step,
    input  wire [3:0] pixels_0,
    output wire completes,
    output wire [12:0] sums_0,
    output wire [12:0] sums_1
);
  wire [3:0] packed_0_0;
  reg  [9:0] weights_0_address_1 = 10'd0;
  reg  [9:0] weights_0_address_2 = 10'd0;
  reg  [8:0] weights_0_row = 9'd0;
  reg  [8:0] weights_0_output_1 = 9'd0;
  reg  unit_add_1 = 1'b0;
  reg  unit_add_2 = 1'b0;
  reg  unit_add_3 = 1'b0;
  reg  unit_add_4 = 1'b0;
  reg  unit_add_5 = 1'b0;
  reg  unit_add_6 = 1'b0;
  reg  unit_keep_1 = 1'b0;
  reg  unit_keep_2 = 1'b0;
  reg  unit_keep_3 = 1'b0;
  reg  unit_keep_4 = 1'b0;
  reg  unit_keep_5 = 1'b0;
  reg  unit_keep_6 = 1'b0;
  wire unit_clear;
  reg  unit_kept_1 = 1'b0;
  wire [12:0] unit_0_sums_0;
  wire [12:0] unit_0_sums_1;
  (* rom_style = "block" *) reg [8:0] weights_0 [0:1023];

  // Each DSP's pixels, packed, and delayed by its skew.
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
  always @(posedge clk) if (reset) unit_keep_1 <= 1'b0; else unit_keep_1 <= ends_sum;
  always @(posedge clk) if (reset) unit_keep_2 <= 1'b0; else unit_keep_2 <= unit_keep_1;
  always @(posedge clk) if (reset) unit_keep_3 <= 1'b0; else unit_keep_3 <= unit_keep_2;
  always @(posedge clk) if (reset) unit_keep_4 <= 1'b0; else unit_keep_4 <= unit_keep_3;
  always @(posedge clk) if (reset) unit_keep_5 <= 1'b0; else unit_keep_5 <= unit_keep_4;
  always @(posedge clk) if (reset) unit_keep_6 <= 1'b0; else unit_keep_6 <= unit_keep_5;
  assign unit_clear = unit_keep_6 | reset;
  always @(posedge clk) if (reset) unit_kept_1 <= 1'b0; else unit_kept_1 <= unit_keep_6;
  assign completes = unit_kept_1;
  digits_resnet_unit_v3 unit_0 (
      .clk(clk), .add(unit_add_6), .keep(unit_keep_6), .clear(unit_clear), .weights_0(weights_0_output_1),
      .pixels_0(packed_0_0), .sums_0(unit_0_sums_0), .sums_1(unit_0_sums_1)
  );
  assign sums_0 = unit_0_sums_0;
  assign sums_1 = unit_0_sums_1;

  // The contents of weights_0.
  initial $readmemh("digits_resnet_array_weights_0.mem", weights_0);
endmodule

`default_nettype wire
