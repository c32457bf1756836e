// 1 units of 3 DSPs.
// A step reaches their accumulators 9 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_array_v2 (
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
    weights_0[7'd0] = 36'h70230ebb0;
    weights_0[7'd1] = 36'hc883d1122;
    weights_0[7'd2] = 36'h000106337;
    weights_0[7'd3] = 36'hdae030131;
    weights_0[7'd4] = 36'h513caa1fc;
    weights_0[7'd5] = 36'h0003f4767;
    weights_0[7'd6] = 36'hb0edc8302;
    weights_0[7'd7] = 36'h7770332aa;
    weights_0[7'd8] = 36'h000cc1a88;
    weights_0[7'd9] = 36'h1e801dcb4;
    weights_0[7'd10] = 36'h1c40e8f10;
    weights_0[7'd11] = 36'h00011eb07;
    weights_0[7'd12] = 36'hbf52fa570;
    weights_0[7'd13] = 36'hf172d3fbb;
    weights_0[7'd14] = 36'h000ecc00e;
    weights_0[7'd15] = 36'h0615f0f42;
    weights_0[7'd16] = 36'h622173021;
    weights_0[7'd17] = 36'h00012f3b0;
    weights_0[7'd18] = 36'h0124f310e;
    weights_0[7'd19] = 36'hf11022012;
    weights_0[7'd20] = 36'h000016730;
    weights_0[7'd21] = 36'he9fe201af;
    weights_0[7'd22] = 36'h1fafdd31d;
    weights_0[7'd23] = 36'h000367775;
    weights_0[7'd24] = 36'hfe2ef1103;
    weights_0[7'd25] = 36'h3aefe62fd;
    weights_0[7'd26] = 36'h000421770;
    weights_0[7'd27] = 36'h373113b4a;
    weights_0[7'd28] = 36'h699753016;
    weights_0[7'd29] = 36'h000fc5f66;
    weights_0[7'd30] = 36'hd8f2e027e;
    weights_0[7'd31] = 36'heb30e8c0e;
    weights_0[7'd32] = 36'h000317734;
    weights_0[7'd33] = 36'h0e5fe0073;
    weights_0[7'd34] = 36'h077e41fb3;
    weights_0[7'd35] = 36'h000c9e68a;
    weights_0[7'd36] = 36'h012340e54;
    weights_0[7'd37] = 36'h030003360;
    weights_0[7'd38] = 36'h000ebacac;
    weights_0[7'd39] = 36'h735366836;
    weights_0[7'd40] = 36'ha92430214;
    weights_0[7'd41] = 36'h0005e858f;
    weights_0[7'd42] = 36'he91083f10;
    weights_0[7'd43] = 36'hdccd361d2;
    weights_0[7'd44] = 36'h00071b31f;
    weights_0[7'd45] = 36'hd518ccecc;
    weights_0[7'd46] = 36'h72ed0fc9d;
    weights_0[7'd47] = 36'h0003c6ffe;
    weights_0[7'd48] = 36'hfefe1c363;
    weights_0[7'd49] = 36'h632718fa0;
    weights_0[7'd50] = 36'h000e5e52b;
    weights_0[7'd51] = 36'h12395f165;
    weights_0[7'd52] = 36'hc17057b11;
    weights_0[7'd53] = 36'h0001aa2cb;
    weights_0[7'd54] = 36'h20c303ea2;
    weights_0[7'd55] = 36'h1f1eed3e1;
    weights_0[7'd56] = 36'h0002d7377;
    weights_0[7'd57] = 36'hb942b970d;
    weights_0[7'd58] = 36'h4773daed8;
    weights_0[7'd59] = 36'h000027362;
    weights_0[7'd60] = 36'hb5711e640;
    weights_0[7'd61] = 36'h773154e24;
    weights_0[7'd62] = 36'h000cd5e8c;
    weights_0[7'd63] = 36'h200e0fd5e;
    weights_0[7'd64] = 36'h41c40bd1f;
    weights_0[7'd65] = 36'h000018c12;
    weights_0[7'd66] = 36'h5c0fef066;
    weights_0[7'd67] = 36'h8f721dec7;
    weights_0[7'd68] = 36'h00053f2a8;
    weights_0[7'd69] = 36'h651c12f23;
    weights_0[7'd70] = 36'ha21ff7943;
    weights_0[7'd71] = 36'h00010ace0;
  end
endmodule

`default_nettype wire
