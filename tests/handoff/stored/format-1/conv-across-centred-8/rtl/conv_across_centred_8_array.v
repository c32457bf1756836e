// 3 units of 4 slices.
// A step reaches their accumulators 12 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_across_centred_8_array (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire [5:0] step,
    input  wire [71:0] pixels_0,
    output wire completes,
    output wire [45:0] sums_0,
    output wire [45:0] sums_1,
    output wire [45:0] sums_2,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire [8:0] packed_0_01_carried;
  reg  [17:0] packed_0_0 = 18'd0;
  wire [8:0] packed_0_11_carried;
  reg  [17:0] packed_0_1 = 18'd0;
  wire [8:0] packed_0_21_carried;
  reg  [17:0] packed_0_2 = 18'd0;
  reg  [17:0] packed_0_2_1 = 18'd0;
  reg  [17:0] packed_0_2_2 = 18'd0;
  wire [8:0] packed_0_31_carried;
  reg  [17:0] packed_0_3 = 18'd0;
  reg  [17:0] packed_0_3_1 = 18'd0;
  reg  [17:0] packed_0_3_2 = 18'd0;
  reg  [5:0] weights_0_address_1 = 6'd0;
  reg  [5:0] weights_0_address_2 = 6'd0;
  reg  [5:0] weights_0_address_3 = 6'd0;
  reg  [59:0] weights_0_row = 60'd0;
  reg  [59:0] weights_0_output_1 = 60'd0;
  reg  [5:0] weights_2_address_1 = 6'd0;
  reg  [5:0] weights_2_address_2 = 6'd0;
  reg  [59:0] weights_2_row = 60'd0;
  reg  [59:0] weights_2_output_1 = 60'd0;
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
  reg  unit_keep_1 = 1'b0;
  reg  unit_clear = 1'b0;
  wire [45:0] unit_0_sums_0;
  wire [45:0] unit_1_sums_0;
  wire [45:0] unit_2_sums_0;
  wire [63:0] table_writer_gathered;
  wire [5:0] table_writer_row;
  wire [1:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "block" *) reg [59:0] weights_0 [0:63];
  (* ram_style = "block" *) reg [59:0] weights_2 [0:63];

  // Each slice's pixels, packed, and delayed by its skew.
  assign packed_0_01_carried = pixels_0[44:36] + {{8{pixels_0[8]}}, pixels_0[8]};
  always @(posedge clk) packed_0_0 <= {packed_0_01_carried, pixels_0[8:0]};
  assign packed_0_11_carried = pixels_0[53:45] + {{8{pixels_0[17]}}, pixels_0[17]};
  always @(posedge clk) packed_0_1 <= {packed_0_11_carried, pixels_0[17:9]};
  assign packed_0_21_carried = pixels_0[62:54] + {{8{pixels_0[26]}}, pixels_0[26]};
  always @(posedge clk) packed_0_2 <= {packed_0_21_carried, pixels_0[26:18]};
  always @(posedge clk) packed_0_2_1 <= packed_0_2;
  always @(posedge clk) packed_0_2_2 <= packed_0_2_1;
  assign packed_0_31_carried = pixels_0[71:63] + {{8{pixels_0[35]}}, pixels_0[35]};
  always @(posedge clk) packed_0_3 <= {packed_0_31_carried, pixels_0[35:27]};
  always @(posedge clk) packed_0_3_1 <= packed_0_3;
  always @(posedge clk) packed_0_3_2 <= packed_0_3_1;

  // The weights.
  always @(posedge clk) weights_0_address_1 <= step;
  always @(posedge clk) weights_0_address_2 <= weights_0_address_1;
  always @(posedge clk) weights_0_address_3 <= weights_0_address_2;
  always @(posedge clk) weights_0_row <= weights_0[weights_0_address_3];
  always @(posedge clk) weights_0_output_1 <= weights_0_row;
  always @(posedge clk) weights_2_address_1 <= weights_0_address_3;
  always @(posedge clk) weights_2_address_2 <= weights_2_address_1;
  always @(posedge clk) weights_2_row <= weights_2[weights_2_address_2];
  always @(posedge clk) weights_2_output_1 <= weights_2_row;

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
  always @(posedge clk) if (reset) unit_keep_1 <= 1'b0; else unit_keep_1 <= unit_ends_11;
  always @(posedge clk) unit_clear <= unit_ends_11 | reset;
  assign completes = unit_keep_1;
  conv_across_centred_8_unit unit_0 (
      .clk(clk), .add(unit_add_12), .keep(unit_keep_1), .clear(unit_clear),
      .weights_0(weights_0_output_1[9:0]), .weights_1(weights_0_output_1[19:10]),
      .weights_2(weights_2_output_1[9:0]), .weights_3(weights_2_output_1[19:10]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3_2), .sums_0(unit_0_sums_0)
  );
  assign sums_0 = unit_0_sums_0;
  conv_across_centred_8_unit unit_1 (
      .clk(clk), .add(unit_add_12), .keep(unit_keep_1), .clear(unit_clear),
      .weights_0(weights_0_output_1[29:20]), .weights_1(weights_0_output_1[39:30]),
      .weights_2(weights_2_output_1[29:20]), .weights_3(weights_2_output_1[39:30]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3_2), .sums_0(unit_1_sums_0)
  );
  assign sums_1 = unit_1_sums_0;
  conv_across_centred_8_unit unit_2 (
      .clk(clk), .add(unit_add_12), .keep(unit_keep_1), .clear(unit_clear),
      .weights_0(weights_0_output_1[49:40]), .weights_1(weights_0_output_1[59:50]),
      .weights_2(weights_2_output_1[49:40]), .weights_3(weights_2_output_1[59:50]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3_2), .sums_0(unit_2_sums_0)
  );
  assign sums_2 = unit_2_sums_0;

  // A load's way into the tables.
  conv_across_centred_8_table_writer table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) weights_0[table_writer_row] <= table_writer_gathered[59:0];
  end

  // The contents of weights_0.
  initial begin
    weights_0[6'd0] = 60'h2931c1c88039bf2;
    weights_0[6'd1] = 60'hcabb8cf3d8f4b8c;
    weights_0[6'd2] = 60'hc103c03bda250a2;
    weights_0[6'd3] = 60'h123f0e1b6ee18ce;
    weights_0[6'd4] = 60'h2bb7211038f63b0;
    weights_0[6'd5] = 60'hda34c110c4310e6;
    weights_0[6'd6] = 60'h23348df884c80be;
    weights_0[6'd7] = 60'h000f6d0b58d7312;
    weights_0[6'd8] = 60'h000003e0ec248d4;
    weights_0[6'd9] = 60'h0000000bb0f3b2e;
    weights_0[6'd10] = 60'h00000f8808f2866;
    weights_0[6'd11] = 60'h00000e1be018b06;
    weights_0[6'd12] = 60'h04f3f03c4ee843d;
    weights_0[6'd13] = 60'hea788eabbb06fdc;
    weights_0[6'd14] = 60'hff44f173b0ee01a;
    weights_0[6'd15] = 60'h32be0fc81de241c;
    weights_0[6'd16] = 60'h313c41239505889;
    weights_0[6'd17] = 60'hd96ce01c91078bd;
    weights_0[6'd18] = 60'h0e47dc9c550a084;
    weights_0[6'd19] = 60'he9087c8c24e8ff8;
    weights_0[6'd20] = 60'h000003abb222833;
    weights_0[6'd21] = 60'h00000c33f1fb80b;
    weights_0[6'd22] = 60'h00000f78a50484f;
    weights_0[6'd23] = 60'h00000f6052143f1;
    weights_0[6'd24] = 60'h3bff31e76223c37;
    weights_0[6'd25] = 60'h0dc26f43b3f4734;
    weights_0[6'd26] = 60'hd44c3e789a1e070;
    weights_0[6'd27] = 60'h0687210bed1f4b4;
    weights_0[6'd28] = 60'h17b98f005dfc3bf;
    weights_0[6'd29] = 60'he579636fd53e017;
    weights_0[6'd30] = 60'h39f8df6f57e7bdc;
    weights_0[6'd31] = 60'he1027f7fc0e1796;
    weights_0[6'd32] = 60'h000002484ae802f;
    weights_0[6'd33] = 60'h000000002dde31d;
    weights_0[6'd34] = 60'h00000dc027cc0ef;
    weights_0[6'd35] = 60'h0000018354073b1;
    weights_0[6'd36] = 60'h1781605b30d2882;
    weights_0[6'd37] = 60'h2dbf60fb9606b84;
    weights_0[6'd38] = 60'h128d6fb070e73e8;
    weights_0[6'd39] = 60'h270622b89c20002;
    weights_0[6'd40] = 60'h1d3eaf13ba0b898;
    weights_0[6'd41] = 60'he4b1827ba214bee;
    weights_0[6'd42] = 60'h250c2e132829ba2;
    weights_0[6'd43] = 60'hca3b8f008cf307c;
    weights_0[6'd44] = 60'h0000021310e638e;
    weights_0[6'd45] = 60'h00000c286ee63fa;
    weights_0[6'd46] = 60'h00000db0c4de0d8;
    weights_0[6'd47] = 60'h000002cbc60289c;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) weights_2[table_writer_row] <= table_writer_gathered[59:0];
  end

  // The contents of weights_2.
  initial begin
    weights_2[6'd0] = 60'hd8884d48d8e80a4;
    weights_2[6'd1] = 60'h300560ebea20b2c;
    weights_2[6'd2] = 60'h2b382123bcd1b40;
    weights_2[6'd3] = 60'hd38f40182afe320;
    weights_2[6'd4] = 60'hf982413b0e160c8;
    weights_2[6'd5] = 60'he835c05b8a2238a;
    weights_2[6'd6] = 60'h0c866e13a0f03ec;
    weights_2[6'd7] = 60'hdbb2e15324e1800;
    weights_2[6'd8] = 60'h00000120a0038cc;
    weights_2[6'd9] = 60'h000003c364d0046;
    weights_2[6'd10] = 60'h00000c2becf2330;
    weights_2[6'd11] = 60'h000002736ef2812;
    weights_2[6'd12] = 60'h030eafd06d06884;
    weights_2[6'd13] = 60'h0a4de334192877b;
    weights_2[6'd14] = 60'h277e330f63db00e;
    weights_2[6'd15] = 60'hcb5552fc4305758;
    weights_2[6'd16] = 60'hf8fb8efbc122fe8;
    weights_2[6'd17] = 60'h13fb607814177b2;
    weights_2[6'd18] = 60'h170ab1c3c8fcf46;
    weights_2[6'd19] = 60'hc77a40c779ef7a4;
    weights_2[6'd20] = 60'h000000ac8905cf6;
    weights_2[6'd21] = 60'h00000223c9150c8;
    weights_2[6'd22] = 60'h00000e743f35804;
    weights_2[6'd23] = 60'h0000029f8f21f7d;
    weights_2[6'd24] = 60'hfc058138dfd7ba0;
    weights_2[6'd25] = 60'h224261078bfd46b;
    weights_2[6'd26] = 60'he7f730e443ea026;
    weights_2[6'd27] = 60'h05c69f243f367c8;
    weights_2[6'd28] = 60'hefffc1b34f28cda;
    weights_2[6'd29] = 60'hde414d7864e5c34;
    weights_2[6'd30] = 60'h2b027e68a2dbff2;
    weights_2[6'd31] = 60'he57aa037a1e84a0;
    weights_2[6'd32] = 60'h00000f84d1d146c;
    weights_2[6'd33] = 60'h00000febcdd9018;
    weights_2[6'd34] = 60'h00000c2771f9356;
    weights_2[6'd35] = 60'h000000df5908fdf;
    weights_2[6'd36] = 60'h268be3c074f6380;
    weights_2[6'd37] = 60'hfc8ae353ba050ba;
    weights_2[6'd38] = 60'he43d42d3eaf38f4;
    weights_2[6'd39] = 60'hfd8ca208583d800;
    weights_2[6'd40] = 60'hef390f700235bfa;
    weights_2[6'd41] = 60'h0a06ed98eedb05c;
    weights_2[6'd42] = 60'h3586c218cae8b4c;
    weights_2[6'd43] = 60'hd1020fabf6f6044;
    weights_2[6'd44] = 60'h00000f10bad3896;
    weights_2[6'd45] = 60'h00000e48321e09a;
    weights_2[6'd46] = 60'h00000e73c43c82a;
    weights_2[6'd47] = 60'h0000010b7a3834a;
  end

  wire unused = &{1'b0, table_writer_gathered[63:60], table_writer_restart};
endmodule

`default_nettype wire
