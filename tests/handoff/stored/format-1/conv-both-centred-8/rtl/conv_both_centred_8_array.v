// 4 units of 3 slices.
// A step reaches their accumulators 12 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_both_centred_8_array (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire [5:0] step,
    input  wire [59:0] pixels_0,
    output wire completes,
    output wire [47:0] sums_0,
    output wire [47:0] sums_1,
    output wire [47:0] sums_2,
    output wire [47:0] sums_3,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire [9:0] packed_0_01_carried;
  reg  [23:0] packed_0_0 = 24'd0;
  wire [9:0] packed_0_11_carried;
  reg  [23:0] packed_0_1 = 24'd0;
  wire [9:0] packed_0_21_carried;
  reg  [23:0] packed_0_2 = 24'd0;
  reg  [23:0] packed_0_2_1 = 24'd0;
  reg  [23:0] packed_0_2_2 = 24'd0;
  reg  [5:0] weights_0_address_1 = 6'd0;
  reg  [5:0] weights_0_address_2 = 6'd0;
  reg  [5:0] weights_0_address_3 = 6'd0;
  reg  [95:0] weights_0_row = {32'd0, 64'd0};
  reg  [95:0] weights_0_output_1 = {32'd0, 64'd0};
  reg  [5:0] weights_2_address_1 = 6'd0;
  reg  [5:0] weights_2_address_2 = 6'd0;
  reg  [47:0] weights_2_row = 48'd0;
  reg  [47:0] weights_2_output_1 = 48'd0;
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
  wire [47:0] unit_0_sums_0;
  wire [47:0] unit_1_sums_0;
  wire [47:0] unit_2_sums_0;
  wire [47:0] unit_3_sums_0;
  wire [95:0] table_writer_gathered;
  wire [5:0] table_writer_row;
  wire [1:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "block" *) reg [95:0] weights_0 [0:63];
  (* ram_style = "block" *) reg [47:0] weights_2 [0:63];

  // Each slice's pixels, packed, and delayed by its skew.
  assign packed_0_01_carried = pixels_0[39:30] + {{9{pixels_0[9]}}, pixels_0[9]};
  always @(posedge clk) packed_0_0 <= {pixels_0[33:30], packed_0_01_carried, pixels_0[9:0]};
  assign packed_0_11_carried = pixels_0[49:40] + {{9{pixels_0[19]}}, pixels_0[19]};
  always @(posedge clk) packed_0_1 <= {pixels_0[43:40], packed_0_11_carried, pixels_0[19:10]};
  assign packed_0_21_carried = pixels_0[59:50] + {{9{pixels_0[29]}}, pixels_0[29]};
  always @(posedge clk) packed_0_2 <= {pixels_0[53:50], packed_0_21_carried, pixels_0[29:20]};
  always @(posedge clk) packed_0_2_1 <= packed_0_2;
  always @(posedge clk) packed_0_2_2 <= packed_0_2_1;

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
  conv_both_centred_8_unit unit_0 (
      .clk(clk), .add(unit_add_12), .keep(unit_keep_1), .clear(unit_clear),
      .weights_0(weights_0_output_1[11:0]), .weights_1(weights_0_output_1[23:12]),
      .weights_2(weights_2_output_1[11:0]), .pixels_0(packed_0_0), .pixels_1(packed_0_1),
      .pixels_2(packed_0_2_2), .sums_0(unit_0_sums_0)
  );
  assign sums_0 = unit_0_sums_0;
  conv_both_centred_8_unit unit_1 (
      .clk(clk), .add(unit_add_12), .keep(unit_keep_1), .clear(unit_clear),
      .weights_0(weights_0_output_1[35:24]), .weights_1(weights_0_output_1[47:36]),
      .weights_2(weights_2_output_1[23:12]), .pixels_0(packed_0_0), .pixels_1(packed_0_1),
      .pixels_2(packed_0_2_2), .sums_0(unit_1_sums_0)
  );
  assign sums_1 = unit_1_sums_0;
  conv_both_centred_8_unit unit_2 (
      .clk(clk), .add(unit_add_12), .keep(unit_keep_1), .clear(unit_clear),
      .weights_0(weights_0_output_1[59:48]), .weights_1(weights_0_output_1[71:60]),
      .weights_2(weights_2_output_1[35:24]), .pixels_0(packed_0_0), .pixels_1(packed_0_1),
      .pixels_2(packed_0_2_2), .sums_0(unit_2_sums_0)
  );
  assign sums_2 = unit_2_sums_0;
  conv_both_centred_8_unit unit_3 (
      .clk(clk), .add(unit_add_12), .keep(unit_keep_1), .clear(unit_clear),
      .weights_0(weights_0_output_1[83:72]), .weights_1(weights_0_output_1[95:84]),
      .weights_2(weights_2_output_1[47:36]), .pixels_0(packed_0_0), .pixels_1(packed_0_1),
      .pixels_2(packed_0_2_2), .sums_0(unit_3_sums_0)
  );
  assign sums_3 = unit_3_sums_0;

  // A load's way into the tables.
  conv_both_centred_8_table_writer table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) weights_0[table_writer_row] <= table_writer_gathered;
  end

  // The contents of weights_0.
  initial begin
    weights_0[6'd0] = 96'he40f14180f70e781b0f40fe4;
    weights_0[6'd1] = 96'he1cf0cf6009005409019c128;
    weights_0[6'd2] = 96'h10cedcf94e0c0000ccf08108;
    weights_0[6'd3] = 96'hf0412801000408c01ce9815c;
    weights_0[6'd4] = 96'h050f64052f10f540da03407a;
    weights_0[6'd5] = 96'hf82f7a112194086186038f70;
    weights_0[6'd6] = 96'hf5cf1e10efe2f481560e00aa;
    weights_0[6'd7] = 96'hec60e814ae1819002ed9c188;
    weights_0[6'd8] = 96'hf3c06811204cfa01beebc06e;
    weights_0[6'd9] = 96'he9ef42f7e03407e0721680f0;
    weights_0[6'd10] = 96'hfcceb2046f62f0804ef34eae;
    weights_0[6'd11] = 96'hf9e0ac04e000030e8af2c0bc;
    weights_0[6'd12] = 96'h14c0b8fe4fec07c0e8fb0104;
    weights_0[6'd13] = 96'h004fb01301380b0168004f38;
    weights_0[6'd14] = 96'he1cef41c0138e500d810ce50;
    weights_0[6'd15] = 96'hf6006c188e14134e9ce300e8;
    weights_0[6'd16] = 96'hecc0d0000f38f60002efe17c;
    weights_0[6'd17] = 96'h02000205008af4cf3cf74f1a;
    weights_0[6'd18] = 96'hf86fe41aef7ae9c18ee1efa2;
    weights_0[6'd19] = 96'h0260a2fd6056fecf0ae100b8;
    weights_0[6'd20] = 96'hf6109307500f09001c011062;
    weights_0[6'd21] = 96'h010f9a08714c0410d2efdf32;
    weights_0[6'd22] = 96'hf8b073123fbee6518efb7f44;
    weights_0[6'd23] = 96'hfb80380c2f5d16b010de905f;
    weights_0[6'd24] = 96'hefffa709d083f9c0e0e63066;
    weights_0[6'd25] = 96'hf90fbe08909affb0680f9046;
    weights_0[6'd26] = 96'hee90130fffacec30faf39fd4;
    weights_0[6'd27] = 96'h068034f08fc706bddaf3f019;
    weights_0[6'd28] = 96'hf94f6a11215a0cc0faf76f4c;
    weights_0[6'd29] = 96'hf80f560c015c0f01fe08205e;
    weights_0[6'd30] = 96'heee0a2074ff0e8c0fa0d2f76;
    weights_0[6'd31] = 96'hffafcaff4ece1eaee0f18fc0;
    weights_0[6'd32] = 96'hef4fc0f880e4f8c15efe6fb0;
    weights_0[6'd33] = 96'hf84f920a0ea2f4006006809a;
    weights_0[6'd34] = 96'h102eacfd6eb604012af6e0a6;
    weights_0[6'd35] = 96'hf0617201218e16c0aef40070;
    weights_0[6'd36] = 96'h0d5fd9fd70bd05e034059120;
    weights_0[6'd37] = 96'h09407005bea2ec3098febf16;
    weights_0[6'd38] = 96'h079f251bff1ef1d0d6f6f0f6;
    weights_0[6'd39] = 96'hf12088106fcb0c3ffaf1f0ef;
    weights_0[6'd40] = 96'hf1b079f17015086044ffbf48;
    weights_0[6'd41] = 96'heb8f040a9fc806908efffffa;
    weights_0[6'd42] = 96'hf9ffa506bf74f6ffa2fb901e;
    weights_0[6'd43] = 96'h0ea1f402802d1a3fa0015021;
    weights_0[6'd44] = 96'h0fc092f66fee158f1a06e0b8;
    weights_0[6'd45] = 96'hfc8fe2064fc8fec0c6f82e76;
    weights_0[6'd46] = 96'hf1601e254fdce4cf4efba06e;
    weights_0[6'd47] = 96'h0f610a11ce6a0faeecff40a0;
    weights_0[6'd48] = 96'hf8017ce080ac074fb0fa4148;
    weights_0[6'd49] = 96'h188088190e9ce38f0ce40e8c;
    weights_0[6'd50] = 96'hf7cfb41f0024edc1ece84f40;
    weights_0[6'd51] = 96'h0280ecfd81e00ccf9ceb8fcc;
    weights_0[6'd52] = 96'hfe6108ffa1bc19af76036108;
    weights_0[6'd53] = 96'h122090fd0e5ae7efe4eb0ed8;
    weights_0[6'd54] = 96'h0a807a1d4efae3a10ee46f90;
    weights_0[6'd55] = 96'h004fd807e11009efdcf6cfc6;
    weights_0[6'd56] = 96'hedefb8ea204c082f66fa2f40;
    weights_0[6'd57] = 96'hfaaf801b402efe6084f90f50;
    weights_0[6'd58] = 96'hebc106124fbef2a04efbe144;
    weights_0[6'd59] = 96'h1b417cee2ff41deef0028f7e;
    weights_0[6'd60] = 96'hf44f4409415c1a8f2c034f00;
    weights_0[6'd61] = 96'hf44f88ff4fec02c15c000f9c;
    weights_0[6'd62] = 96'hfe81cc108e94e88f70f80194;
    weights_0[6'd63] = 96'h190068f88f241b0f300dcf78;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) weights_2[table_writer_row] <= table_writer_gathered[79:32];
  end

  // The contents of weights_2.
  initial begin
    weights_2[6'd0] = 48'he24f04fb4e58;
    weights_2[6'd1] = 48'h0880b0148ff0;
    weights_2[6'd2] = 48'h12c1401a8e48;
    weights_2[6'd3] = 48'h1d8e14f94f40;
    weights_2[6'd4] = 48'hff0fc6f60ef6;
    weights_2[6'd5] = 48'h00e11602602a;
    weights_2[6'd6] = 48'hf98112066ef2;
    weights_2[6'd7] = 48'h0baf3a02409e;
    weights_2[6'd8] = 48'hf2cee61340d6;
    weights_2[6'd9] = 48'h1b61461de1b2;
    weights_2[6'd10] = 48'h1141a205ef42;
    weights_2[6'd11] = 48'h146e12e60ef2;
    weights_2[6'd12] = 48'h0f8fa80e0174;
    weights_2[6'd13] = 48'h13c1ac0bc1ec;
    weights_2[6'd14] = 48'hf80174f1cfec;
    weights_2[6'd15] = 48'h028f38ef0050;
    weights_2[6'd16] = 48'he6e01efa4050;
    weights_2[6'd17] = 48'hfe420208a0ea;
    weights_2[6'd18] = 48'hf50098232eea;
    weights_2[6'd19] = 48'h10ee70ec2f74;
    weights_2[6'd20] = 48'hf3f060f6f036;
    weights_2[6'd21] = 48'h039166109072;
    weights_2[6'd22] = 48'hef00a51b3f6e;
    weights_2[6'd23] = 48'h0bafc70ec105;
    weights_2[6'd24] = 48'hfbbf8407b0d0;
    weights_2[6'd25] = 48'h09d1b21370b4;
    weights_2[6'd26] = 48'h09e0df03bf46;
    weights_2[6'd27] = 48'hfc4ebde6afed;
    weights_2[6'd28] = 48'h08cfc60460b6;
    weights_2[6'd29] = 48'h0f21161b603c;
    weights_2[6'd30] = 48'h03e0ecfbcfca;
    weights_2[6'd31] = 48'hf7001409417e;
    weights_2[6'd32] = 48'hfb6ec6f88f4c;
    weights_2[6'd33] = 48'h0d0036f82fea;
    weights_2[6'd34] = 48'h06c00810ee42;
    weights_2[6'd35] = 48'h0e6eb00620e4;
    weights_2[6'd36] = 48'hff9f26eb7ef4;
    weights_2[6'd37] = 48'h011fecf35fd6;
    weights_2[6'd38] = 48'h01404f09ff0c;
    weights_2[6'd39] = 48'h0f6f230e400b;
    weights_2[6'd40] = 48'h0b104613f0e6;
    weights_2[6'd41] = 48'hfd51840871f0;
    weights_2[6'd42] = 48'h05611d0fbf2c;
    weights_2[6'd43] = 48'h118015fbe0d3;
    weights_2[6'd44] = 48'h0f40a606e08e;
    weights_2[6'd45] = 48'hf1613a03a1dc;
    weights_2[6'd46] = 48'hffe16408cff6;
    weights_2[6'd47] = 48'h128088040ffa;
    weights_2[6'd48] = 48'h000fe0f78144;
    weights_2[6'd49] = 48'h02c188ec40e4;
    weights_2[6'd50] = 48'he90f60198ee4;
    weights_2[6'd51] = 48'h01cf0cf90118;
    weights_2[6'd52] = 48'hf48fc0ec6034;
    weights_2[6'd53] = 48'h03c03c01801e;
    weights_2[6'd54] = 48'hf6cfe21ecf88;
    weights_2[6'd55] = 48'h0f6fb01ac072;
    weights_2[6'd56] = 48'h1400e40860e0;
    weights_2[6'd57] = 48'hebc1f0fe00f2;
    weights_2[6'd58] = 48'hfe005a0d8f30;
    weights_2[6'd59] = 48'hf960c0fc81ce;
    weights_2[6'd60] = 48'h0880c4fd4fd0;
    weights_2[6'd61] = 48'hecc0a413402c;
    weights_2[6'd62] = 48'h0bc0dc12cfd4;
    weights_2[6'd63] = 48'h0701641e4128;
  end

  wire unused = &{1'b0, table_writer_restart};
endmodule

`default_nettype wire
