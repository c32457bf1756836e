// 2 units of 6 slices.
// A step reaches their accumulators 13 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_three_in_six_4_array (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire [4:0] step,
    input  wire [71:0] pixels_0,
    output wire completes,
    output wire [55:0] sums_0,
    output wire [55:0] sums_1,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire [11:0] packed_0_0;
  wire [11:0] packed_0_1;
  wire [11:0] packed_0_2;
  reg  [11:0] packed_0_2_1 = 12'd0;
  reg  [11:0] packed_0_2_2 = 12'd0;
  wire [11:0] packed_0_3;
  reg  [11:0] packed_0_3_1 = 12'd0;
  reg  [11:0] packed_0_3_2 = 12'd0;
  wire [11:0] packed_0_4;
  reg  [11:0] packed_0_4_1 = 12'd0;
  reg  [11:0] packed_0_4_2 = 12'd0;
  reg  [11:0] packed_0_4_3 = 12'd0;
  reg  [11:0] packed_0_4_4 = 12'd0;
  wire [11:0] packed_0_5;
  reg  [11:0] packed_0_5_1 = 12'd0;
  reg  [11:0] packed_0_5_2 = 12'd0;
  reg  [11:0] packed_0_5_3 = 12'd0;
  reg  [11:0] packed_0_5_4 = 12'd0;
  reg  [4:0] weights_0_address_1 = 5'd0;
  reg  [4:0] weights_0_address_2 = 5'd0;
  reg  [4:0] weights_0_address_3 = 5'd0;
  reg  [59:0] weights_0_row = 60'd0;
  reg  [4:0] weights_2_address_1 = 5'd0;
  reg  [4:0] weights_2_address_2 = 5'd0;
  reg  [59:0] weights_2_row = 60'd0;
  reg  [4:0] weights_4_address_1 = 5'd0;
  reg  [4:0] weights_4_address_2 = 5'd0;
  reg  [59:0] weights_4_row = 60'd0;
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
  reg  unit_keep_1 = 1'b0;
  reg  unit_clear = 1'b0;
  wire [55:0] unit_0_sums_0;
  wire [55:0] unit_1_sums_0;
  wire [63:0] table_writer_gathered;
  wire [4:0] table_writer_row;
  wire [2:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [59:0] weights_0 [0:23];
  (* ram_style = "distributed" *) reg [59:0] weights_2 [0:23];
  (* ram_style = "distributed" *) reg [59:0] weights_4 [0:23];

  // Each slice's pixels, packed, and delayed by its skew.
  assign packed_0_0 = {pixels_0[41:36], pixels_0[5:0]};
  assign packed_0_1 = {pixels_0[47:42], pixels_0[11:6]};
  assign packed_0_2 = {pixels_0[53:48], pixels_0[17:12]};
  always @(posedge clk) packed_0_2_1 <= packed_0_2;
  always @(posedge clk) packed_0_2_2 <= packed_0_2_1;
  assign packed_0_3 = {pixels_0[59:54], pixels_0[23:18]};
  always @(posedge clk) packed_0_3_1 <= packed_0_3;
  always @(posedge clk) packed_0_3_2 <= packed_0_3_1;
  assign packed_0_4 = {pixels_0[65:60], pixels_0[29:24]};
  always @(posedge clk) packed_0_4_1 <= packed_0_4;
  always @(posedge clk) packed_0_4_2 <= packed_0_4_1;
  always @(posedge clk) packed_0_4_3 <= packed_0_4_2;
  always @(posedge clk) packed_0_4_4 <= packed_0_4_3;
  assign packed_0_5 = {pixels_0[71:66], pixels_0[35:30]};
  always @(posedge clk) packed_0_5_1 <= packed_0_5;
  always @(posedge clk) packed_0_5_2 <= packed_0_5_1;
  always @(posedge clk) packed_0_5_3 <= packed_0_5_2;
  always @(posedge clk) packed_0_5_4 <= packed_0_5_3;

  // The weights.
  always @(posedge clk) weights_0_address_1 <= step;
  always @(posedge clk) weights_0_address_2 <= weights_0_address_1;
  always @(posedge clk) weights_0_address_3 <= weights_0_address_2;
  always @(posedge clk) weights_0_row <= weights_0[weights_0_address_3];
  always @(posedge clk) weights_2_address_1 <= weights_0_address_3;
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
  always @(posedge clk) if (reset) unit_keep_1 <= 1'b0; else unit_keep_1 <= unit_ends_12;
  always @(posedge clk) unit_clear <= unit_ends_12 | reset;
  assign completes = unit_keep_1;
  conv_three_in_six_4_unit unit_0 (
      .clk(clk), .add(unit_add_13), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[14:0]),
      .weights_1(weights_0_row[29:15]), .weights_2(weights_2_row[14:0]), .weights_3(weights_2_row[29:15]),
      .weights_4(weights_4_row[14:0]), .weights_5(weights_4_row[29:15]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3_2), .pixels_4(packed_0_4_4),
      .pixels_5(packed_0_5_4), .sums_0(unit_0_sums_0)
  );
  assign sums_0 = unit_0_sums_0;
  conv_three_in_six_4_unit unit_1 (
      .clk(clk), .add(unit_add_13), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[44:30]),
      .weights_1(weights_0_row[59:45]), .weights_2(weights_2_row[44:30]), .weights_3(weights_2_row[59:45]),
      .weights_4(weights_4_row[44:30]), .weights_5(weights_4_row[59:45]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3_2), .pixels_4(packed_0_4_4),
      .pixels_5(packed_0_5_4), .sums_0(unit_1_sums_0)
  );
  assign sums_1 = unit_1_sums_0;

  // A load's way into the tables.
  conv_three_in_six_4_table_writer table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) weights_0[table_writer_row] <= table_writer_gathered[59:0];
  end

  // The contents of weights_0.
  initial begin
    weights_0[5'd0] = 60'hc7825e0f84f7c04;
    weights_0[5'd1] = 60'hc90bbd88bbff35f;
    weights_0[5'd2] = 60'hfff2320f86210d9;
    weights_0[5'd3] = 60'h1f71b06fc33e044;
    weights_0[5'd4] = 60'hf8fb9e9f84e1afa;
    weights_0[5'd5] = 60'hf67442ec1c36365;
    weights_0[5'd6] = 60'hc7c00e9b4326b3c;
    weights_0[5'd7] = 60'hcfbe4188dac0c20;
    weights_0[5'd8] = 60'h090ddff3c2014db;
    weights_0[5'd9] = 60'hf0fa527705108a5;
    weights_0[5'd10] = 60'hd6f4717739f6f26;
    weights_0[5'd11] = 60'he9bfde9ce227f7a;
    weights_0[5'd12] = 60'h31794093fff1ef6;
    weights_0[5'd13] = 60'h2d6a8567603f006;
    weights_0[5'd14] = 60'hc7cfdc8fbd05a63;
    weights_0[5'd15] = 60'hb04e911d178abdc;
    weights_0[5'd16] = 60'h418b81e43d118d7;
    weights_0[5'd17] = 60'h27f094ee4919546;
    weights_0[5'd18] = 60'hd7023f6bb3d5e4d;
    weights_0[5'd19] = 60'hca4e2e311ee9f36;
    weights_0[5'd20] = 60'h101241543d279e1;
    weights_0[5'd21] = 60'hfa860f8ae8e2540;
    weights_0[5'd22] = 60'h0f3462dff6d03ea;
    weights_0[5'd23] = 60'h1a019d14076735a;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) weights_2[table_writer_row] <= table_writer_gathered[59:0];
  end

  // The contents of weights_2.
  initial begin
    weights_2[5'd0] = 60'h110bdc0c78e6305;
    weights_2[5'd1] = 60'hdffd818c452705e;
    weights_2[5'd2] = 60'h01745ff0a31e3bf;
    weights_2[5'd3] = 60'h20023cf7f7c13a5;
    weights_2[5'd4] = 60'hd848027f1f390a0;
    weights_2[5'd5] = 60'h063b9ff8e7314dc;
    weights_2[5'd6] = 60'hc9be43701ce081f;
    weights_2[5'd7] = 60'he135ad035f0883e;
    weights_2[5'd8] = 60'hdf4bcbff3df139f;
    weights_2[5'd9] = 60'h10fdfc0b37ffb63;
    weights_2[5'd10] = 60'hf0b86213e0eec1f;
    weights_2[5'd11] = 60'h16439f08e3e73c3;
    weights_2[5'd12] = 60'hc73e2672a65ad9b;
    weights_2[5'd13] = 60'h263e1e6ca21247e;
    weights_2[5'd14] = 60'hc84be38379ca460;
    weights_2[5'd15] = 60'hc133700f674f499;
    weights_2[5'd16] = 60'hce41eff2c51309a;
    weights_2[5'd17] = 60'h31007a7ef2d8b05;
    weights_2[5'd18] = 60'hef4402233dd0860;
    weights_2[5'd19] = 60'hf6416214ec2601e;
    weights_2[5'd20] = 60'h0703c9801eb82ff;
    weights_2[5'd21] = 60'h0ac25c1250ce687;
    weights_2[5'd22] = 60'h26fa1ea3c40e400;
    weights_2[5'd23] = 60'h350ff20984deb85;
  end

  always @(posedge clk) begin
    if (table_writer_write[2]) weights_4[table_writer_row] <= table_writer_gathered[59:0];
  end

  // The contents of weights_4.
  initial begin
    weights_4[5'd0] = 60'h2644100bd939760;
    weights_4[5'd1] = 60'h0e4981803f374c4;
    weights_4[5'd2] = 60'hf1b62293a60e718;
    weights_4[5'd3] = 60'h3741bdf703e0066;
    weights_4[5'd4] = 60'h210a039066cef04;
    weights_4[5'd5] = 60'hdf4e1cf8e4ff821;
    weights_4[5'd6] = 60'hc943938f4736bbc;
    weights_4[5'd7] = 60'h00f241f3e6f7c5b;
    weights_4[5'd8] = 60'hd8097d005c05f7f;
    weights_4[5'd9] = 60'h01366274b9116ff;
    weights_4[5'd10] = 60'hf1ce2d987a267a3;
    weights_4[5'd11] = 60'h0143fc9b7b2fcbe;
    weights_4[5'd12] = 60'hfac7f3888d957a4;
    weights_4[5'd13] = 60'hd1069b78a5c835d;
    weights_4[5'd14] = 60'hd78d70ffa1284a4;
    weights_4[5'd15] = 60'hc9b283fce317bf5;
    weights_4[5'd16] = 60'hb1c56cf882cc81f;
    weights_4[5'd17] = 60'hf2eee0f479e223b;
    weights_4[5'd18] = 60'h00180b08d41808b;
    weights_4[5'd19] = 60'hca023ea4774fc58;
    weights_4[5'd20] = 60'hb6ff7973f53f07b;
    weights_4[5'd21] = 60'h21e8457fd419ede;
    weights_4[5'd22] = 60'h288c9a0d32f7be7;
    weights_4[5'd23] = 60'h0051baab9438063;
  end

  wire unused = &{1'b0, table_writer_gathered[63:60], table_writer_restart};
endmodule

`default_nettype wire
