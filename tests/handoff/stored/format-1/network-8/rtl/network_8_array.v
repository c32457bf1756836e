// 3 units of 6 slices.
// A step reaches their accumulators 13 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_8_array (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire [4:0] step,
    input  wire [19:0] pixels_0,
    input  wire [19:0] pixels_1,
    input  wire [19:0] pixels_2,
    output wire completes,
    output wire [21:0] sums_0,
    output wire [21:0] sums_1,
    output wire [21:0] sums_2,
    output wire [21:0] sums_3,
    output wire [21:0] sums_4,
    output wire [21:0] sums_5,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire [9:0] packed_0_0;
  wire [9:0] packed_0_1;
  wire [9:0] packed_0_2;
  reg  [9:0] packed_0_2_1 = 10'd0;
  reg  [9:0] packed_0_2_2 = 10'd0;
  wire [9:0] packed_0_3;
  reg  [9:0] packed_0_3_1 = 10'd0;
  reg  [9:0] packed_0_3_2 = 10'd0;
  wire [9:0] packed_0_4;
  reg  [9:0] packed_0_4_1 = 10'd0;
  reg  [9:0] packed_0_4_2 = 10'd0;
  reg  [9:0] packed_0_4_3 = 10'd0;
  reg  [9:0] packed_0_4_4 = 10'd0;
  wire [9:0] packed_0_5;
  reg  [9:0] packed_0_5_1 = 10'd0;
  reg  [9:0] packed_0_5_2 = 10'd0;
  reg  [9:0] packed_0_5_3 = 10'd0;
  reg  [9:0] packed_0_5_4 = 10'd0;
  reg  [4:0] weights_0_address_1 = 5'd0;
  reg  [4:0] weights_0_address_2 = 5'd0;
  reg  [4:0] weights_0_address_3 = 5'd0;
  reg  [107:0] weights_0_row = {44'd0, 64'd0};
  reg  [4:0] weights_2_address_1 = 5'd0;
  reg  [4:0] weights_2_address_2 = 5'd0;
  reg  [107:0] weights_2_row = {44'd0, 64'd0};
  reg  [4:0] weights_4_address_1 = 5'd0;
  reg  [4:0] weights_4_address_2 = 5'd0;
  reg  [107:0] weights_4_row = {44'd0, 64'd0};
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
  wire [21:0] unit_0_sums_0;
  wire [21:0] unit_0_sums_1;
  wire [21:0] unit_1_sums_0;
  wire [21:0] unit_1_sums_1;
  wire [21:0] unit_2_sums_0;
  wire [21:0] unit_2_sums_1;
  wire [127:0] table_writer_gathered;
  wire [4:0] table_writer_row;
  wire [2:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [107:0] weights_0 [0:17];
  (* ram_style = "distributed" *) reg [107:0] weights_2 [0:17];
  (* ram_style = "distributed" *) reg [107:0] weights_4 [0:17];

  // Each slice's pixels, packed, and delayed by its skew.
  assign packed_0_0 = pixels_0[9:0];
  assign packed_0_1 = pixels_0[19:10];
  assign packed_0_2 = pixels_1[9:0];
  always @(posedge clk) packed_0_2_1 <= packed_0_2;
  always @(posedge clk) packed_0_2_2 <= packed_0_2_1;
  assign packed_0_3 = pixels_1[19:10];
  always @(posedge clk) packed_0_3_1 <= packed_0_3;
  always @(posedge clk) packed_0_3_2 <= packed_0_3_1;
  assign packed_0_4 = pixels_2[9:0];
  always @(posedge clk) packed_0_4_1 <= packed_0_4;
  always @(posedge clk) packed_0_4_2 <= packed_0_4_1;
  always @(posedge clk) packed_0_4_3 <= packed_0_4_2;
  always @(posedge clk) packed_0_4_4 <= packed_0_4_3;
  assign packed_0_5 = pixels_2[19:10];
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
  network_8_unit unit_0 (
      .clk(clk), .add(unit_add_13), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[17:0]),
      .weights_1(weights_0_row[35:18]), .weights_2(weights_2_row[17:0]), .weights_3(weights_2_row[35:18]),
      .weights_4(weights_4_row[17:0]), .weights_5(weights_4_row[35:18]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3_2), .pixels_4(packed_0_4_4),
      .pixels_5(packed_0_5_4), .sums_0(unit_0_sums_0), .sums_1(unit_0_sums_1)
  );
  assign sums_0 = unit_0_sums_0;
  assign sums_1 = unit_0_sums_1;
  network_8_unit unit_1 (
      .clk(clk), .add(unit_add_13), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[53:36]),
      .weights_1(weights_0_row[71:54]), .weights_2(weights_2_row[53:36]), .weights_3(weights_2_row[71:54]),
      .weights_4(weights_4_row[53:36]), .weights_5(weights_4_row[71:54]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3_2), .pixels_4(packed_0_4_4),
      .pixels_5(packed_0_5_4), .sums_0(unit_1_sums_0), .sums_1(unit_1_sums_1)
  );
  assign sums_2 = unit_1_sums_0;
  assign sums_3 = unit_1_sums_1;
  network_8_unit unit_2 (
      .clk(clk), .add(unit_add_13), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[89:72]),
      .weights_1(weights_0_row[107:90]), .weights_2(weights_2_row[89:72]), .weights_3(weights_2_row[107:90]),
      .weights_4(weights_4_row[89:72]), .weights_5(weights_4_row[107:90]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3_2), .pixels_4(packed_0_4_4),
      .pixels_5(packed_0_5_4), .sums_0(unit_2_sums_0), .sums_1(unit_2_sums_1)
  );
  assign sums_4 = unit_2_sums_0;
  assign sums_5 = unit_2_sums_1;

  // A load's way into the tables.
  network_8_table_writer table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) weights_0[table_writer_row] <= table_writer_gathered[107:0];
  end

  // The contents of weights_0.
  initial begin
    weights_0[5'd0] = 108'hfff086642c818389dccef40d7f9;
    weights_0[5'd1] = 108'h0395cd392e189311c11212bd996;
    weights_0[5'd2] = 108'hf274045a6110b30dd828ff02a67;
    weights_0[5'd3] = 108'hcb6b031bffb0788795fa71b5273;
    weights_0[5'd4] = 108'hcb848922a0e1eb5c56db6800e41;
    weights_0[5'd5] = 108'hcbe933fb4e29cc4dec2110005c3;
    weights_0[5'd6] = 108'hdb684f5d0efe08be2b0e7a7d852;
    weights_0[5'd7] = 108'hf37cccbb910e9ffff8e168fbc51;
    weights_0[5'd8] = 108'hf211865ae05988c464d88e71b90;
    weights_0[5'd9] = 108'hcb7abcb7d32ef8fdb92b7da7a7a;
    weights_0[5'd10] = 108'hc7eefbe982c9584a95c955834ab;
    weights_0[5'd11] = 108'hd9752fa0ed191d4014f8113db5c;
    weights_0[5'd12] = 108'hdb77c8f8e27c89344f3f8670059;
    weights_0[5'd13] = 108'hefe73f8272f60cee37cf567e2bb;
    weights_0[5'd14] = 108'hff9d82008f48d9b68caf8f6f129;
    weights_0[5'd15] = 108'h0ffd4c411f4d9036961408c85df;
    weights_0[5'd16] = 108'h27f84398f02cb4a3a20600fae10;
    weights_0[5'd17] = 108'h2628925fa22fbc7678b77e715cd;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) weights_2[table_writer_row] <= table_writer_gathered[107:0];
  end

  // The contents of weights_2.
  initial begin
    weights_2[5'd0] = 108'h081ac847f227437db1f697b8e03;
    weights_2[5'd1] = 108'h348cc03ec071606238226831588;
    weights_2[5'd2] = 108'h389acaf9ccafd07265c8e7803b4;
    weights_2[5'd3] = 108'hfe8cbafa6d4f18c5b923953a589;
    weights_2[5'd4] = 108'h3b778ea12ce1d81e7f0bfd0be56;
    weights_2[5'd5] = 108'h2b9e0efe8ec14f5213249d8f586;
    weights_2[5'd6] = 108'he1e885f9321158a85c230940872;
    weights_2[5'd7] = 108'h1d8488a1621e2f03b7ebf8b1fd5;
    weights_2[5'd8] = 108'h3c6a75fd12fe4cbb8706f2f4bc8;
    weights_2[5'd9] = 108'hf671f2b27b27d948082cfd81786;
    weights_2[5'd10] = 108'h06eace626c707bbc47e9951a8ce;
    weights_2[5'd11] = 108'hf3034404c2117edfae5bb60f1d2;
    weights_2[5'd12] = 108'hd9cdfdb14fea192aab2c71c7a6f;
    weights_2[5'd13] = 108'he8f7c862a1accea17fc99080a4d;
    weights_2[5'd14] = 108'h03cfab03564e7c49223e0b74814;
    weights_2[5'd15] = 108'he35c0afed4c243e2a3ff74462e9;
    weights_2[5'd16] = 108'he20d3a00453c56e538dffba617f;
    weights_2[5'd17] = 108'h10cc66fe943d016974e25565642;
  end

  always @(posedge clk) begin
    if (table_writer_write[2]) weights_4[table_writer_row] <= table_writer_gathered[107:0];
  end

  // The contents of weights_4.
  initial begin
    weights_4[5'd0] = 108'hca10c6b94297e45bfb0f7b07441;
    weights_4[5'd1] = 108'hd38eb8dfbf61387bea2cf38705d;
    weights_4[5'd2] = 108'hde050998c279ac024c179ec5801;
    weights_4[5'd3] = 108'h08118d5c2d31af6c5bee708efa5;
    weights_4[5'd4] = 108'hfe72397f5ee997cbc8271ebec0a;
    weights_4[5'd5] = 108'h0a98477c93b7dfdc172f6608240;
    weights_4[5'd6] = 108'hd0f83b865e8897a2573503795c0;
    weights_4[5'd7] = 108'he5f7895f5f0fec44312b79fe9f4;
    weights_4[5'd8] = 108'h3c928d837d98a7a1fd2682c1600;
    weights_4[5'd9] = 108'h3e00c6a2ea99cb1060def587b64;
    weights_4[5'd10] = 108'h2ae3809faf885f4fdefa2b37bad;
    weights_4[5'd11] = 108'h2c937de3d13e33d9cb17c742a3f;
    weights_4[5'd12] = 108'h06e774cd1bf0b3465c25887217f;
    weights_4[5'd13] = 108'h1269107fafaeb7c847fe8677997;
    weights_4[5'd14] = 108'h5e8d83eabb1efb9fb10ee43bdff;
    weights_4[5'd15] = 108'hc8e6ae2a3156e835fc4692ea61b;
    weights_4[5'd16] = 108'he7858fe00026587869045b7fdea;
    weights_4[5'd17] = 108'h31fa4606e9e0cbc5e6f71cf93c0;
  end

  wire unused = &{1'b0, table_writer_gathered[127:108], table_writer_restart};
endmodule

`default_nettype wire
