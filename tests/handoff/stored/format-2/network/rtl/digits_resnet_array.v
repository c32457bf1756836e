// 1 units of 1 DSPs.
// A step reaches their accumulators 8 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_array (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire [4:0] step,
    input  wire [3:0] pixels_0,
    output wire completes,
    output wire [9:0] sums_0,
    output wire [9:0] sums_1,
    output wire [9:0] sums_2,
    output wire [9:0] sums_3
);
  wire [3:0] packed_0_0;
  reg  [4:0] weights_0_address_1 = 5'd0;
  reg  [4:0] weights_0_address_2 = 5'd0;
  (* keep = "true" *) reg  [4:0] weights_0_address = 5'd0;
  reg  [15:0] weights_0_row = 16'd0;
  reg  unit_add_1 = 1'b0;
  reg  unit_add_2 = 1'b0;
  reg  unit_add_3 = 1'b0;
  reg  unit_add_4 = 1'b0;
  reg  unit_add_5 = 1'b0;
  reg  unit_add_6 = 1'b0;
  reg  unit_add_7 = 1'b0;
  reg  unit_keep_1 = 1'b0;
  reg  unit_keep_2 = 1'b0;
  reg  unit_keep_3 = 1'b0;
  reg  unit_keep_4 = 1'b0;
  reg  unit_keep_5 = 1'b0;
  reg  unit_keep_6 = 1'b0;
  reg  unit_keep_7 = 1'b0;
  wire unit_clear;
  reg  unit_kept_1 = 1'b0;
  wire [9:0] unit_0_sums_0;
  wire [9:0] unit_0_sums_1;
  wire [9:0] unit_0_sums_2;
  wire [9:0] unit_0_sums_3;
  `ifdef YOSYS (* rom_style = "logic" *)
  `else (* rom_style = "distributed" *)
  `endif
  reg [15:0] weights_0 [0:17];

  // Each DSP's pixels, packed, and delayed by its skew.
  assign packed_0_0 = pixels_0;

  // The weights.
  always @(posedge clk) weights_0_address_1 <= step;
  always @(posedge clk) weights_0_address_2 <= weights_0_address_1;
  (* keep = "true" *) always @(posedge clk) weights_0_address <= weights_0_address_2;
  always @(posedge clk) weights_0_row <= weights_0[weights_0_address];

  // The units.
  always @(posedge clk) if (reset) unit_add_1 <= 1'b0; else unit_add_1 <= issued;
  always @(posedge clk) if (reset) unit_add_2 <= 1'b0; else unit_add_2 <= unit_add_1;
  always @(posedge clk) if (reset) unit_add_3 <= 1'b0; else unit_add_3 <= unit_add_2;
  always @(posedge clk) if (reset) unit_add_4 <= 1'b0; else unit_add_4 <= unit_add_3;
  always @(posedge clk) if (reset) unit_add_5 <= 1'b0; else unit_add_5 <= unit_add_4;
  always @(posedge clk) if (reset) unit_add_6 <= 1'b0; else unit_add_6 <= unit_add_5;
  always @(posedge clk) if (reset) unit_add_7 <= 1'b0; else unit_add_7 <= unit_add_6;
  always @(posedge clk) if (reset) unit_keep_1 <= 1'b0; else unit_keep_1 <= ends_sum;
  always @(posedge clk) if (reset) unit_keep_2 <= 1'b0; else unit_keep_2 <= unit_keep_1;
  always @(posedge clk) if (reset) unit_keep_3 <= 1'b0; else unit_keep_3 <= unit_keep_2;
  always @(posedge clk) if (reset) unit_keep_4 <= 1'b0; else unit_keep_4 <= unit_keep_3;
  always @(posedge clk) if (reset) unit_keep_5 <= 1'b0; else unit_keep_5 <= unit_keep_4;
  always @(posedge clk) if (reset) unit_keep_6 <= 1'b0; else unit_keep_6 <= unit_keep_5;
  always @(posedge clk) if (reset) unit_keep_7 <= 1'b0; else unit_keep_7 <= unit_keep_6;
  assign unit_clear = unit_keep_7 | reset;
  always @(posedge clk) if (reset) unit_kept_1 <= 1'b0; else unit_kept_1 <= unit_keep_7;
  assign completes = unit_kept_1;
  digits_resnet_unit unit_0 (
      .clk(clk), .add(unit_add_7), .keep(unit_keep_7), .clear(unit_clear), .weights_0(weights_0_row),
      .pixels_0(packed_0_0), .sums_0(unit_0_sums_0), .sums_1(unit_0_sums_1), .sums_2(unit_0_sums_2),
      .sums_3(unit_0_sums_3)
  );
  assign sums_0 = unit_0_sums_0;
  assign sums_1 = unit_0_sums_1;
  assign sums_2 = unit_0_sums_2;
  assign sums_3 = unit_0_sums_3;

  // The contents of weights_0.
  initial begin
    weights_0[5'd0] = 16'h7c43;
    weights_0[5'd1] = 16'hcad0;
    weights_0[5'd2] = 16'hf5fb;
    weights_0[5'd3] = 16'h5350;
    weights_0[5'd4] = 16'h4425;
    weights_0[5'd5] = 16'h17fb;
    weights_0[5'd6] = 16'hf3fc;
    weights_0[5'd7] = 16'hced5;
    weights_0[5'd8] = 16'hbae4;
    weights_0[5'd9] = 16'h261f;
    weights_0[5'd10] = 16'hc68f;
    weights_0[5'd11] = 16'h63ae;
    weights_0[5'd12] = 16'h03d3;
    weights_0[5'd13] = 16'heb07;
    weights_0[5'd14] = 16'h0e34;
    weights_0[5'd15] = 16'heb3f;
    weights_0[5'd16] = 16'hd860;
    weights_0[5'd17] = 16'h6d4f;
  end
endmodule

`default_nettype wire
