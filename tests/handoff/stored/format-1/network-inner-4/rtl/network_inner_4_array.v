// 4 units of 6 slices.
// A step reaches their accumulators 15 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_inner_4_array (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire [1:0] step,
    input  wire [71:0] pixels_0,
    output wire completes,
    output wire [25:0] sums_0,
    output wire [25:0] sums_1,
    output wire [25:0] sums_2,
    output wire [25:0] sums_3,
    output wire [25:0] sums_4,
    output wire [25:0] sums_5,
    output wire [51:0] reference,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire [4:0] packed_0_01_carried;
  localparam [31:0] TRUTH_0 = 32'hff01ff00;
  localparam [31:0] TRUTH_1 = 32'hfe01ff00;
  localparam [15:0] TRUTH_2 = 16'he1f0;
  localparam [7:0] TRUTH_3 = 8'h9c;
  localparam [3:0] TRUTH_4 = 4'h6;
  wire [4:0] packed_0_0_shared1_carried;
  localparam [63:0] TRUTH_5 = 64'hfffe0001ffff0000;
  localparam [15:0] TRUTH_6 = 16'hfe;
  localparam [15:0] TRUTH_7 = 16'h1fe;
  localparam [7:0] TRUTH_8 = 8'h1e;
  reg  [19:0] packed_0_0 = 20'd0;
  wire [4:0] packed_0_11_carried;
  wire [4:0] packed_0_1_shared2_carried;
  reg  [18:0] packed_0_1 = 19'd0;
  reg  [18:0] packed_0_1_1 = 19'd0;
  wire [4:0] packed_0_21_carried;
  wire [4:0] packed_0_2_shared1_carried;
  reg  [19:0] packed_0_2 = 20'd0;
  reg  [19:0] packed_0_2_1 = 20'd0;
  reg  [19:0] packed_0_2_2 = 20'd0;
  wire [4:0] packed_0_31_carried;
  wire [4:0] packed_0_3_shared2_carried;
  reg  [18:0] packed_0_3 = 19'd0;
  reg  [18:0] packed_0_3_1 = 19'd0;
  reg  [18:0] packed_0_3_2 = 19'd0;
  reg  [18:0] packed_0_3_3 = 19'd0;
  wire [4:0] packed_0_41_carried;
  wire [4:0] packed_0_4_shared1_carried;
  reg  [19:0] packed_0_4 = 20'd0;
  reg  [19:0] packed_0_4_1 = 20'd0;
  reg  [19:0] packed_0_4_2 = 20'd0;
  reg  [19:0] packed_0_4_3 = 20'd0;
  reg  [19:0] packed_0_4_4 = 20'd0;
  wire [4:0] packed_0_51_carried;
  wire [4:0] packed_0_5_shared2_carried;
  reg  [18:0] packed_0_5 = 19'd0;
  reg  [18:0] packed_0_5_1 = 19'd0;
  reg  [18:0] packed_0_5_2 = 19'd0;
  reg  [18:0] packed_0_5_3 = 19'd0;
  reg  [18:0] packed_0_5_4 = 19'd0;
  reg  [18:0] packed_0_5_5 = 19'd0;
  reg  [1:0] weights_0_address_1 = 2'd0;
  reg  [1:0] weights_0_address_2 = 2'd0;
  reg  [1:0] weights_0_address_3 = 2'd0;
  reg  [1:0] weights_0_address_4 = 2'd0;
  reg  [38:0] weights_0_row = 39'd0;
  reg  [1:0] weights_1_address_1 = 2'd0;
  reg  [38:0] weights_1_row = 39'd0;
  reg  [1:0] weights_2_address_1 = 2'd0;
  reg  [38:0] weights_2_row = 39'd0;
  reg  [1:0] weights_3_address_1 = 2'd0;
  reg  [38:0] weights_3_row = 39'd0;
  reg  [1:0] weights_4_address_1 = 2'd0;
  reg  [38:0] weights_4_row = 39'd0;
  reg  [1:0] weights_5_address_1 = 2'd0;
  reg  [38:0] weights_5_row = 39'd0;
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
  reg  unit_add_14 = 1'b0;
  reg  unit_add_15 = 1'b0;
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
  reg  unit_ends_13 = 1'b0;
  reg  unit_ends_14 = 1'b0;
  reg  unit_keep_1 = 1'b0;
  reg  unit_clear = 1'b0;
  wire [25:0] unit_0_sums_0;
  wire [25:0] unit_0_sums_1;
  wire [25:0] unit_1_sums_0;
  wire [25:0] unit_1_sums_1;
  wire [25:0] unit_2_sums_0;
  wire [25:0] unit_2_sums_1;
  wire [25:0] reference_unit_sums_0;
  wire [25:0] reference_unit_sums_1;
  wire [63:0] table_writer_gathered;
  wire [1:0] table_writer_row;
  wire [5:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [38:0] weights_0 [0:3];
  (* ram_style = "distributed" *) reg [38:0] weights_1 [0:3];
  (* ram_style = "distributed" *) reg [38:0] weights_2 [0:3];
  (* ram_style = "distributed" *) reg [38:0] weights_3 [0:3];
  (* ram_style = "distributed" *) reg [38:0] weights_4 [0:3];
  (* ram_style = "distributed" *) reg [38:0] weights_5 [0:3];

  // Each slice's pixels, packed, and delayed by its skew.
  assign packed_0_01_carried = {TRUTH_0[{pixels_0[3], pixels_0[39:36]}], TRUTH_1[{pixels_0[3],
      pixels_0[39:36]}], TRUTH_2[{pixels_0[3], pixels_0[38:36]}], TRUTH_3[{pixels_0[3], pixels_0[37:36]}],
      TRUTH_4[{pixels_0[3], pixels_0[36]}]};
  assign packed_0_0_shared1_carried = {TRUTH_5[{TRUTH_6[pixels_0[11:8]], TRUTH_6[pixels_0[47:44]],
      TRUTH_7[pixels_0[47:44]], TRUTH_8[pixels_0[46:44]], TRUTH_4[pixels_0[45:44]], pixels_0[44]}],
      TRUTH_1[{TRUTH_6[pixels_0[11:8]], TRUTH_7[pixels_0[47:44]], TRUTH_8[pixels_0[46:44]],
      TRUTH_4[pixels_0[45:44]], pixels_0[44]}], TRUTH_2[{TRUTH_6[pixels_0[11:8]], TRUTH_8[pixels_0[46:44]],
      TRUTH_4[pixels_0[45:44]], pixels_0[44]}], TRUTH_3[{TRUTH_6[pixels_0[11:8]], TRUTH_4[pixels_0[45:44]],
      pixels_0[44]}], TRUTH_4[{TRUTH_6[pixels_0[11:8]], pixels_0[44]}]};
  always @(posedge clk) packed_0_0 <= {packed_0_0_shared1_carried, TRUTH_6[pixels_0[11:8]],
      TRUTH_7[pixels_0[11:8]], TRUTH_8[pixels_0[10:8]], TRUTH_4[pixels_0[9:8]], pixels_0[8],
      packed_0_01_carried, pixels_0[3], pixels_0[3:0]};
  assign packed_0_11_carried = {TRUTH_5[{pixels_0[7], pixels_0[43], pixels_0[43:40]}], TRUTH_1[{pixels_0[7],
      pixels_0[43:40]}], TRUTH_2[{pixels_0[7], pixels_0[42:40]}], TRUTH_3[{pixels_0[7], pixels_0[41:40]}],
      TRUTH_4[{pixels_0[7], pixels_0[40]}]};
  assign packed_0_1_shared2_carried = {TRUTH_5[{TRUTH_6[pixels_0[11:8]], TRUTH_6[pixels_0[47:44]],
      TRUTH_7[pixels_0[47:44]], TRUTH_8[pixels_0[46:44]], TRUTH_4[pixels_0[45:44]], pixels_0[44]}],
      TRUTH_1[{TRUTH_6[pixels_0[11:8]], TRUTH_7[pixels_0[47:44]], TRUTH_8[pixels_0[46:44]],
      TRUTH_4[pixels_0[45:44]], pixels_0[44]}], TRUTH_2[{TRUTH_6[pixels_0[11:8]], TRUTH_8[pixels_0[46:44]],
      TRUTH_4[pixels_0[45:44]], pixels_0[44]}], TRUTH_3[{TRUTH_6[pixels_0[11:8]], TRUTH_4[pixels_0[45:44]],
      pixels_0[44]}], TRUTH_4[{TRUTH_6[pixels_0[11:8]], pixels_0[44]}]};
  always @(posedge clk) packed_0_1 <= {packed_0_1_shared2_carried, TRUTH_6[pixels_0[11:8]],
      TRUTH_7[pixels_0[11:8]], TRUTH_8[pixels_0[10:8]], TRUTH_4[pixels_0[9:8]], pixels_0[8],
      packed_0_11_carried, pixels_0[7:4]};
  always @(posedge clk) packed_0_1_1 <= packed_0_1;
  assign packed_0_21_carried = {TRUTH_0[{pixels_0[15], pixels_0[51:48]}], TRUTH_1[{pixels_0[15],
      pixels_0[51:48]}], TRUTH_2[{pixels_0[15], pixels_0[50:48]}], TRUTH_3[{pixels_0[15], pixels_0[49:48]}],
      TRUTH_4[{pixels_0[15], pixels_0[48]}]};
  assign packed_0_2_shared1_carried = {TRUTH_5[{TRUTH_6[pixels_0[23:20]], TRUTH_6[pixels_0[59:56]],
      TRUTH_7[pixels_0[59:56]], TRUTH_8[pixels_0[58:56]], TRUTH_4[pixels_0[57:56]], pixels_0[56]}],
      TRUTH_1[{TRUTH_6[pixels_0[23:20]], TRUTH_7[pixels_0[59:56]], TRUTH_8[pixels_0[58:56]],
      TRUTH_4[pixels_0[57:56]], pixels_0[56]}], TRUTH_2[{TRUTH_6[pixels_0[23:20]], TRUTH_8[pixels_0[58:56]],
      TRUTH_4[pixels_0[57:56]], pixels_0[56]}], TRUTH_3[{TRUTH_6[pixels_0[23:20]], TRUTH_4[pixels_0[57:56]],
      pixels_0[56]}], TRUTH_4[{TRUTH_6[pixels_0[23:20]], pixels_0[56]}]};
  always @(posedge clk) packed_0_2 <= {packed_0_2_shared1_carried, TRUTH_6[pixels_0[23:20]],
      TRUTH_7[pixels_0[23:20]], TRUTH_8[pixels_0[22:20]], TRUTH_4[pixels_0[21:20]], pixels_0[20],
      packed_0_21_carried, pixels_0[15], pixels_0[15:12]};
  always @(posedge clk) packed_0_2_1 <= packed_0_2;
  always @(posedge clk) packed_0_2_2 <= packed_0_2_1;
  assign packed_0_31_carried = {TRUTH_5[{pixels_0[19], pixels_0[55], pixels_0[55:52]}], TRUTH_1[{pixels_0[19],
      pixels_0[55:52]}], TRUTH_2[{pixels_0[19], pixels_0[54:52]}], TRUTH_3[{pixels_0[19], pixels_0[53:52]}],
      TRUTH_4[{pixels_0[19], pixels_0[52]}]};
  assign packed_0_3_shared2_carried = {TRUTH_5[{TRUTH_6[pixels_0[23:20]], TRUTH_6[pixels_0[59:56]],
      TRUTH_7[pixels_0[59:56]], TRUTH_8[pixels_0[58:56]], TRUTH_4[pixels_0[57:56]], pixels_0[56]}],
      TRUTH_1[{TRUTH_6[pixels_0[23:20]], TRUTH_7[pixels_0[59:56]], TRUTH_8[pixels_0[58:56]],
      TRUTH_4[pixels_0[57:56]], pixels_0[56]}], TRUTH_2[{TRUTH_6[pixels_0[23:20]], TRUTH_8[pixels_0[58:56]],
      TRUTH_4[pixels_0[57:56]], pixels_0[56]}], TRUTH_3[{TRUTH_6[pixels_0[23:20]], TRUTH_4[pixels_0[57:56]],
      pixels_0[56]}], TRUTH_4[{TRUTH_6[pixels_0[23:20]], pixels_0[56]}]};
  always @(posedge clk) packed_0_3 <= {packed_0_3_shared2_carried, TRUTH_6[pixels_0[23:20]],
      TRUTH_7[pixels_0[23:20]], TRUTH_8[pixels_0[22:20]], TRUTH_4[pixels_0[21:20]], pixels_0[20],
      packed_0_31_carried, pixels_0[19:16]};
  always @(posedge clk) packed_0_3_1 <= packed_0_3;
  always @(posedge clk) packed_0_3_2 <= packed_0_3_1;
  always @(posedge clk) packed_0_3_3 <= packed_0_3_2;
  assign packed_0_41_carried = {TRUTH_0[{pixels_0[27], pixels_0[63:60]}], TRUTH_1[{pixels_0[27],
      pixels_0[63:60]}], TRUTH_2[{pixels_0[27], pixels_0[62:60]}], TRUTH_3[{pixels_0[27], pixels_0[61:60]}],
      TRUTH_4[{pixels_0[27], pixels_0[60]}]};
  assign packed_0_4_shared1_carried = {TRUTH_5[{TRUTH_6[pixels_0[35:32]], TRUTH_6[pixels_0[71:68]],
      TRUTH_7[pixels_0[71:68]], TRUTH_8[pixels_0[70:68]], TRUTH_4[pixels_0[69:68]], pixels_0[68]}],
      TRUTH_1[{TRUTH_6[pixels_0[35:32]], TRUTH_7[pixels_0[71:68]], TRUTH_8[pixels_0[70:68]],
      TRUTH_4[pixels_0[69:68]], pixels_0[68]}], TRUTH_2[{TRUTH_6[pixels_0[35:32]], TRUTH_8[pixels_0[70:68]],
      TRUTH_4[pixels_0[69:68]], pixels_0[68]}], TRUTH_3[{TRUTH_6[pixels_0[35:32]], TRUTH_4[pixels_0[69:68]],
      pixels_0[68]}], TRUTH_4[{TRUTH_6[pixels_0[35:32]], pixels_0[68]}]};
  always @(posedge clk) packed_0_4 <= {packed_0_4_shared1_carried, TRUTH_6[pixels_0[35:32]],
      TRUTH_7[pixels_0[35:32]], TRUTH_8[pixels_0[34:32]], TRUTH_4[pixels_0[33:32]], pixels_0[32],
      packed_0_41_carried, pixels_0[27], pixels_0[27:24]};
  always @(posedge clk) packed_0_4_1 <= packed_0_4;
  always @(posedge clk) packed_0_4_2 <= packed_0_4_1;
  always @(posedge clk) packed_0_4_3 <= packed_0_4_2;
  always @(posedge clk) packed_0_4_4 <= packed_0_4_3;
  assign packed_0_51_carried = {TRUTH_5[{pixels_0[31], pixels_0[67], pixels_0[67:64]}], TRUTH_1[{pixels_0[31],
      pixels_0[67:64]}], TRUTH_2[{pixels_0[31], pixels_0[66:64]}], TRUTH_3[{pixels_0[31], pixels_0[65:64]}],
      TRUTH_4[{pixels_0[31], pixels_0[64]}]};
  assign packed_0_5_shared2_carried = {TRUTH_5[{TRUTH_6[pixels_0[35:32]], TRUTH_6[pixels_0[71:68]],
      TRUTH_7[pixels_0[71:68]], TRUTH_8[pixels_0[70:68]], TRUTH_4[pixels_0[69:68]], pixels_0[68]}],
      TRUTH_1[{TRUTH_6[pixels_0[35:32]], TRUTH_7[pixels_0[71:68]], TRUTH_8[pixels_0[70:68]],
      TRUTH_4[pixels_0[69:68]], pixels_0[68]}], TRUTH_2[{TRUTH_6[pixels_0[35:32]], TRUTH_8[pixels_0[70:68]],
      TRUTH_4[pixels_0[69:68]], pixels_0[68]}], TRUTH_3[{TRUTH_6[pixels_0[35:32]], TRUTH_4[pixels_0[69:68]],
      pixels_0[68]}], TRUTH_4[{TRUTH_6[pixels_0[35:32]], pixels_0[68]}]};
  always @(posedge clk) packed_0_5 <= {packed_0_5_shared2_carried, TRUTH_6[pixels_0[35:32]],
      TRUTH_7[pixels_0[35:32]], TRUTH_8[pixels_0[34:32]], TRUTH_4[pixels_0[33:32]], pixels_0[32],
      packed_0_51_carried, pixels_0[31:28]};
  always @(posedge clk) packed_0_5_1 <= packed_0_5;
  always @(posedge clk) packed_0_5_2 <= packed_0_5_1;
  always @(posedge clk) packed_0_5_3 <= packed_0_5_2;
  always @(posedge clk) packed_0_5_4 <= packed_0_5_3;
  always @(posedge clk) packed_0_5_5 <= packed_0_5_4;

  // The weights.
  always @(posedge clk) weights_0_address_1 <= step;
  always @(posedge clk) weights_0_address_2 <= weights_0_address_1;
  always @(posedge clk) weights_0_address_3 <= weights_0_address_2;
  always @(posedge clk) weights_0_address_4 <= weights_0_address_3;
  always @(posedge clk) weights_0_row <= weights_0[weights_0_address_4];
  always @(posedge clk) weights_1_address_1 <= weights_0_address_4;
  always @(posedge clk) weights_1_row <= weights_1[weights_1_address_1];
  always @(posedge clk) weights_2_address_1 <= weights_1_address_1;
  always @(posedge clk) weights_2_row <= weights_2[weights_2_address_1];
  always @(posedge clk) weights_3_address_1 <= weights_2_address_1;
  always @(posedge clk) weights_3_row <= weights_3[weights_3_address_1];
  always @(posedge clk) weights_4_address_1 <= weights_3_address_1;
  always @(posedge clk) weights_4_row <= weights_4[weights_4_address_1];
  always @(posedge clk) weights_5_address_1 <= weights_4_address_1;
  always @(posedge clk) weights_5_row <= weights_5[weights_5_address_1];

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
  always @(posedge clk) if (reset) unit_add_14 <= 1'b0; else unit_add_14 <= unit_add_13;
  always @(posedge clk) if (reset) unit_add_15 <= 1'b0; else unit_add_15 <= unit_add_14;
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
  always @(posedge clk) if (reset) unit_ends_13 <= 1'b0; else unit_ends_13 <= unit_ends_12;
  always @(posedge clk) if (reset) unit_ends_14 <= 1'b0; else unit_ends_14 <= unit_ends_13;
  always @(posedge clk) if (reset) unit_keep_1 <= 1'b0; else unit_keep_1 <= unit_ends_14;
  always @(posedge clk) unit_clear <= unit_ends_14 | reset;
  assign completes = unit_keep_1;
  network_inner_4_unit unit_0 (
      .clk(clk), .add(unit_add_15), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[12:0]),
      .weights_1(weights_1_row[12:0]), .weights_2(weights_2_row[12:0]), .weights_3(weights_3_row[12:0]),
      .weights_4(weights_4_row[12:0]), .weights_5(weights_5_row[12:0]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3_3), .pixels_4(packed_0_4_4),
      .pixels_5(packed_0_5_5), .sums_0(unit_0_sums_0), .sums_1(unit_0_sums_1)
  );
  assign sums_0 = unit_0_sums_0;
  assign sums_1 = unit_0_sums_1;
  network_inner_4_unit unit_1 (
      .clk(clk), .add(unit_add_15), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[25:13]),
      .weights_1(weights_1_row[25:13]), .weights_2(weights_2_row[25:13]), .weights_3(weights_3_row[25:13]),
      .weights_4(weights_4_row[25:13]), .weights_5(weights_5_row[25:13]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3_3), .pixels_4(packed_0_4_4),
      .pixels_5(packed_0_5_5), .sums_0(unit_1_sums_0), .sums_1(unit_1_sums_1)
  );
  assign sums_2 = unit_1_sums_0;
  assign sums_3 = unit_1_sums_1;
  network_inner_4_unit unit_2 (
      .clk(clk), .add(unit_add_15), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[38:26]),
      .weights_1(weights_1_row[38:26]), .weights_2(weights_2_row[38:26]), .weights_3(weights_3_row[38:26]),
      .weights_4(weights_4_row[38:26]), .weights_5(weights_5_row[38:26]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3_3), .pixels_4(packed_0_4_4),
      .pixels_5(packed_0_5_5), .sums_0(unit_2_sums_0), .sums_1(unit_2_sums_1)
  );
  assign sums_4 = unit_2_sums_0;
  assign sums_5 = unit_2_sums_1;
  network_inner_4_unit reference_unit (
      .clk(clk), .add(unit_add_15), .keep(unit_keep_1), .clear(unit_clear), .weights_0(13'd0),
      .weights_1(13'd0), .weights_2(13'd0), .weights_3(13'd0), .weights_4(13'd0), .weights_5(13'd0),
      .pixels_0(packed_0_0), .pixels_1(packed_0_1_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3_3),
      .pixels_4(packed_0_4_4), .pixels_5(packed_0_5_5), .sums_0(reference_unit_sums_0),
      .sums_1(reference_unit_sums_1)
  );
  assign reference = {reference_unit_sums_1, reference_unit_sums_0};

  // A load's way into the tables.
  network_inner_4_table_writer table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) weights_0[table_writer_row] <= table_writer_gathered[38:0];
  end

  // The contents of weights_0.
  initial begin
    weights_0[2'd0] = 39'h18380cc98f;
    weights_0[2'd1] = 39'h2949f1fc3c;
    weights_0[2'd2] = 39'h1de137bfbd;
    weights_0[2'd3] = 39'h7071b25e26;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) weights_1[table_writer_row] <= table_writer_gathered[38:0];
  end

  // The contents of weights_1.
  initial begin
    weights_1[2'd0] = 39'h17e0f76b80;
    weights_1[2'd1] = 39'h16507b3995;
    weights_1[2'd2] = 39'h00ccb6dc2b;
    weights_1[2'd3] = 39'h264147e84c;
  end

  always @(posedge clk) begin
    if (table_writer_write[2]) weights_2[table_writer_row] <= table_writer_gathered[38:0];
  end

  // The contents of weights_2.
  initial begin
    weights_2[2'd0] = 39'h7801339447;
    weights_2[2'd1] = 39'h20ee7e798c;
    weights_2[2'd2] = 39'h706847ca49;
    weights_2[2'd3] = 39'h6f07feec71;
  end

  always @(posedge clk) begin
    if (table_writer_write[3]) weights_3[table_writer_row] <= table_writer_gathered[38:0];
  end

  // The contents of weights_3.
  initial begin
    weights_3[2'd0] = 39'h21d5f90048;
    weights_3[2'd1] = 39'h290748eff5;
    weights_3[2'd2] = 39'h7682cc386b;
    weights_3[2'd3] = 39'h3f26b4ac6c;
  end

  always @(posedge clk) begin
    if (table_writer_write[4]) weights_4[table_writer_row] <= table_writer_gathered[38:0];
  end

  // The contents of weights_4.
  initial begin
    weights_4[2'd0] = 39'h7df7fb1655;
    weights_4[2'd1] = 39'h2eb002619e;
    weights_4[2'd2] = 39'h1183cacbf2;
    weights_4[2'd3] = 39'h7008bcc598;
  end

  always @(posedge clk) begin
    if (table_writer_write[5]) weights_5[table_writer_row] <= table_writer_gathered[38:0];
  end

  // The contents of weights_5.
  initial begin
    weights_5[2'd0] = 39'h06633f9fd7;
    weights_5[2'd1] = 39'h27f5879de2;
    weights_5[2'd2] = 39'h69234907b5;
    weights_5[2'd3] = 39'h5953473f85;
  end

  wire unused = &{1'b0, table_writer_gathered[63:39], table_writer_restart};
endmodule

`default_nettype wire
