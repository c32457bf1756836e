// 1 units of 3 DSPs.
// A step reaches their accumulators 9 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_array_v3 (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire [6:0] step,
    input  wire [47:0] pixels_0,
    output wire completes,
    output wire [77:0] sums_0
);
  wire [15:0] packed_0_0;
  wire [15:0] packed_0_1;
  wire [15:0] packed_0_2;
  reg  [6:0] weights_0_address_1 = 7'd0;
  reg  [6:0] weights_0_address_2 = 7'd0;
  reg  [35:0] weights_0_row = 36'd0;
  reg  [35:0] weights_0_output_1 = 36'd0;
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
  reg  unit_kept_2 = 1'b0;
  reg  unit_kept_3 = 1'b0;
  wire [77:0] unit_0_sums_0;
  (* rom_style = "block" *) reg [35:0] weights_0 [0:127];

  // Each DSP's pixels, packed, and delayed by its skew.
  assign packed_0_0 = {pixels_0[39:36], pixels_0[27:24], pixels_0[15:12], pixels_0[3:0]};
  assign packed_0_1 = {pixels_0[43:40], pixels_0[31:28], pixels_0[19:16], pixels_0[7:4]};
  assign packed_0_2 = {pixels_0[47:44], pixels_0[35:32], pixels_0[23:20], pixels_0[11:8]};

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
  always @(posedge clk) if (reset) unit_kept_2 <= 1'b0; else unit_kept_2 <= unit_kept_1;
  always @(posedge clk) if (reset) unit_kept_3 <= 1'b0; else unit_kept_3 <= unit_kept_2;
  assign completes = unit_kept_3;
  digits_resnet_unit_v2 unit_0 (
      .clk(clk), .add(unit_add_6), .keep(unit_keep_6), .clear(unit_clear),
      .weights_0(weights_0_output_1[11:0]), .weights_1(weights_0_output_1[23:12]),
      .weights_2(weights_0_output_1[35:24]), .pixels_0(packed_0_0), .pixels_1(packed_0_1),
      .pixels_2(packed_0_2), .sums_0(unit_0_sums_0)
  );
  assign sums_0 = unit_0_sums_0;

  // The contents of weights_0.
  initial begin
    weights_0[7'd0] = 36'h4dedd0880;
    weights_0[7'd1] = 36'h02271de18;
    weights_0[7'd2] = 36'h0004de9c2;
    weights_0[7'd3] = 36'h2fda04080;
    weights_0[7'd4] = 36'hb26459f3a;
    weights_0[7'd5] = 36'h0001308e3;
    weights_0[7'd6] = 36'h0fff40b8f;
    weights_0[7'd7] = 36'hdddf2fdea;
    weights_0[7'd8] = 36'h00031afef;
    weights_0[7'd9] = 36'hfae013a9f;
    weights_0[7'd10] = 36'h4b242f288;
    weights_0[7'd11] = 36'h000360efe;
    weights_0[7'd12] = 36'hef6e0caa2;
    weights_0[7'd13] = 36'hfa90431ae;
    weights_0[7'd14] = 36'h0000db8db;
    weights_0[7'd15] = 36'h312ee0477;
    weights_0[7'd16] = 36'h051dce752;
    weights_0[7'd17] = 36'h0001d1a43;
    weights_0[7'd18] = 36'h1f4d504ed;
    weights_0[7'd19] = 36'h7afeff5fa;
    weights_0[7'd20] = 36'h000500232;
    weights_0[7'd21] = 36'hb3f01abcd;
    weights_0[7'd22] = 36'hea8dc2989;
    weights_0[7'd23] = 36'h000f811c8;
    weights_0[7'd24] = 36'h43ece0472;
    weights_0[7'd25] = 36'hb2e0eb271;
    weights_0[7'd26] = 36'h0009da813;
    weights_0[7'd27] = 36'hba08f3c02;
    weights_0[7'd28] = 36'h4426ee23d;
    weights_0[7'd29] = 36'h000610934;
    weights_0[7'd30] = 36'h0cc176991;
    weights_0[7'd31] = 36'h399104c9c;
    weights_0[7'd32] = 36'h0006380ff;
    weights_0[7'd33] = 36'h3f512fae0;
    weights_0[7'd34] = 36'h4fbf1390f;
    weights_0[7'd35] = 36'h0001eca82;
    weights_0[7'd36] = 36'h90e733024;
    weights_0[7'd37] = 36'h047ed8ff1;
    weights_0[7'd38] = 36'h000270637;
    weights_0[7'd39] = 36'hbeac0e00f;
    weights_0[7'd40] = 36'h8df763cd9;
    weights_0[7'd41] = 36'h000f009dd;
    weights_0[7'd42] = 36'h4003d8e10;
    weights_0[7'd43] = 36'h21b33f31e;
    weights_0[7'd44] = 36'h000eebe88;
    weights_0[7'd45] = 36'hded241236;
    weights_0[7'd46] = 36'h476dbb475;
    weights_0[7'd47] = 36'h000f5d024;
    weights_0[7'd48] = 36'hccb5334ee;
    weights_0[7'd49] = 36'h2e10be1a8;
    weights_0[7'd50] = 36'h00069d522;
    weights_0[7'd51] = 36'h000200faa;
    weights_0[7'd52] = 36'he17f10e91;
    weights_0[7'd53] = 36'h000f223dc;
    weights_0[7'd54] = 36'h00fe39fcc;
    weights_0[7'd55] = 36'hcd8e34fae;
    weights_0[7'd56] = 36'h0002bfbd8;
    weights_0[7'd57] = 36'h310912413;
    weights_0[7'd58] = 36'h03cfcda42;
    weights_0[7'd59] = 36'h000c8dae1;
    weights_0[7'd60] = 36'h4fbf66553;
    weights_0[7'd61] = 36'hf25888372;
    weights_0[7'd62] = 36'h000c50336;
    weights_0[7'd63] = 36'h131df213b;
    weights_0[7'd64] = 36'hdfe9451fc;
    weights_0[7'd65] = 36'h000f231ec;
    weights_0[7'd66] = 36'hf6f1c80ec;
    weights_0[7'd67] = 36'h8a2126f8e;
    weights_0[7'd68] = 36'h000cd02d8;
    weights_0[7'd69] = 36'h33aad1ef8;
    weights_0[7'd70] = 36'ha15f21e9d;
    weights_0[7'd71] = 36'h0008261f9;
  end
endmodule

`default_nettype wire
