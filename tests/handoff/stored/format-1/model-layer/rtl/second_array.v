// 2 units of 6 slices.
// A step reaches their accumulators 10 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module second_array (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire [3:0] step,
    input  wire [47:0] pixels_0,
    output wire completes,
    output wire [55:0] sums_0,
    output wire [55:0] sums_1,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire [7:0] packed_0_0;
  wire [7:0] packed_0_1;
  wire [7:0] packed_0_2;
  reg  [7:0] packed_0_2_1 = 8'd0;
  reg  [7:0] packed_0_2_2 = 8'd0;
  wire [7:0] packed_0_3;
  wire [7:0] packed_0_4;
  wire [7:0] packed_0_5;
  reg  [7:0] packed_0_5_1 = 8'd0;
  reg  [7:0] packed_0_5_2 = 8'd0;
  reg  [3:0] weights_0_address_1 = 4'd0;
  reg  [3:0] weights_0_address_2 = 4'd0;
  reg  [3:0] weights_0_address_3 = 4'd0;
  reg  [111:0] weights_0_row = {48'd0, 64'd0};
  reg  [3:0] weights_2_address_1 = 4'd0;
  reg  [3:0] weights_2_address_2 = 4'd0;
  reg  [55:0] weights_2_row = 56'd0;
  reg  unit_add_1 = 1'b0;
  reg  unit_add_2 = 1'b0;
  reg  unit_add_3 = 1'b0;
  reg  unit_add_4 = 1'b0;
  reg  unit_add_5 = 1'b0;
  reg  unit_add_6 = 1'b0;
  reg  unit_add_7 = 1'b0;
  reg  unit_add_8 = 1'b0;
  reg  unit_add_9 = 1'b0;
  reg  unit_ends_1 = 1'b0;
  reg  unit_ends_2 = 1'b0;
  reg  unit_ends_3 = 1'b0;
  reg  unit_ends_4 = 1'b0;
  reg  unit_ends_5 = 1'b0;
  reg  unit_ends_6 = 1'b0;
  reg  unit_ends_7 = 1'b0;
  reg  unit_ends_8 = 1'b0;
  reg  unit_keep_1 = 1'b0;
  reg  unit_clear = 1'b0;
  reg  unit_kept_1 = 1'b0;
  wire [55:0] unit_0_sums_0;
  wire [55:0] unit_1_sums_0;
  wire [127:0] table_writer_gathered;
  wire [3:0] table_writer_row;
  wire [1:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [111:0] weights_0 [0:8];
  (* ram_style = "distributed" *) reg [55:0] weights_2 [0:8];

  // Each slice's pixels, packed, and delayed by its skew.
  assign packed_0_0 = {pixels_0[27:24], pixels_0[3:0]};
  assign packed_0_1 = {pixels_0[31:28], pixels_0[7:4]};
  assign packed_0_2 = {pixels_0[35:32], pixels_0[11:8]};
  always @(posedge clk) packed_0_2_1 <= packed_0_2;
  always @(posedge clk) packed_0_2_2 <= packed_0_2_1;
  assign packed_0_3 = {pixels_0[39:36], pixels_0[15:12]};
  assign packed_0_4 = {pixels_0[43:40], pixels_0[19:16]};
  assign packed_0_5 = {pixels_0[47:44], pixels_0[23:20]};
  always @(posedge clk) packed_0_5_1 <= packed_0_5;
  always @(posedge clk) packed_0_5_2 <= packed_0_5_1;

  // The weights.
  always @(posedge clk) weights_0_address_1 <= step;
  always @(posedge clk) weights_0_address_2 <= weights_0_address_1;
  always @(posedge clk) weights_0_address_3 <= weights_0_address_2;
  always @(posedge clk) weights_0_row <= weights_0[weights_0_address_3];
  always @(posedge clk) weights_2_address_1 <= weights_0_address_3;
  always @(posedge clk) weights_2_address_2 <= weights_2_address_1;
  always @(posedge clk) weights_2_row <= weights_2[weights_2_address_2];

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
  always @(posedge clk) if (reset) unit_ends_1 <= 1'b0; else unit_ends_1 <= ends_sum;
  always @(posedge clk) if (reset) unit_ends_2 <= 1'b0; else unit_ends_2 <= unit_ends_1;
  always @(posedge clk) if (reset) unit_ends_3 <= 1'b0; else unit_ends_3 <= unit_ends_2;
  always @(posedge clk) if (reset) unit_ends_4 <= 1'b0; else unit_ends_4 <= unit_ends_3;
  always @(posedge clk) if (reset) unit_ends_5 <= 1'b0; else unit_ends_5 <= unit_ends_4;
  always @(posedge clk) if (reset) unit_ends_6 <= 1'b0; else unit_ends_6 <= unit_ends_5;
  always @(posedge clk) if (reset) unit_ends_7 <= 1'b0; else unit_ends_7 <= unit_ends_6;
  always @(posedge clk) if (reset) unit_ends_8 <= 1'b0; else unit_ends_8 <= unit_ends_7;
  always @(posedge clk) if (reset) unit_keep_1 <= 1'b0; else unit_keep_1 <= unit_ends_8;
  always @(posedge clk) unit_clear <= unit_ends_8 | reset;
  always @(posedge clk) if (reset) unit_kept_1 <= 1'b0; else unit_kept_1 <= unit_keep_1;
  assign completes = unit_kept_1;
  second_unit unit_0 (
      .clk(clk), .add(unit_add_9), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[13:0]),
      .weights_1(weights_0_row[27:14]), .weights_2(weights_2_row[13:0]), .weights_3(weights_0_row[41:28]),
      .weights_4(weights_0_row[55:42]), .weights_5(weights_2_row[27:14]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3), .pixels_4(packed_0_4),
      .pixels_5(packed_0_5_2), .sums_0(unit_0_sums_0)
  );
  assign sums_0 = unit_0_sums_0;
  second_unit unit_1 (
      .clk(clk), .add(unit_add_9), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[69:56]),
      .weights_1(weights_0_row[83:70]), .weights_2(weights_2_row[41:28]), .weights_3(weights_0_row[97:84]),
      .weights_4(weights_0_row[111:98]), .weights_5(weights_2_row[55:42]), .pixels_0(packed_0_0),
      .pixels_1(packed_0_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3), .pixels_4(packed_0_4),
      .pixels_5(packed_0_5_2), .sums_0(unit_1_sums_0)
  );
  assign sums_1 = unit_1_sums_0;

  // A load's way into the tables.
  second_table_writer table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) weights_0[table_writer_row] <= table_writer_gathered[111:0];
  end

  // The contents of weights_0.
  initial begin
    weights_0[4'd0] = 112'hd0346301f7bde0e847c20003fe0f;
    weights_0[4'd1] = 112'h0efc1c2f7f3e40eeff622f06c00e;
    weights_0[4'd2] = 112'h0880014fed022ff0c3df1e7f03ee;
    weights_0[4'd3] = 112'hf80bfcd000341dffbc5cf18743d2;
    weights_0[4'd4] = 112'h30bfbe3f887dd3d844032089be23;
    weights_0[4'd5] = 112'hffb8821f8b83e3f073c22d7d3c00;
    weights_0[4'd6] = 112'h190860d1ee83d3e170031e04be10;
    weights_0[4'd7] = 112'h080402ddf783c4e74fff2004bdf0;
    weights_0[4'd8] = 112'hf08fbdc1034be0f08b410efc41e0;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) weights_2[table_writer_row] <= table_writer_gathered[119:64];
  end

  // The contents of weights_2.
  initial begin
    weights_2[4'd0] = 56'hef8bfdd1004003;
    weights_2[4'd1] = 56'hfecbdedf0979e1;
    weights_2[4'd2] = 56'h087f9eff78326e;
    weights_2[4'd3] = 56'hf854214efdb7d1;
    weights_2[4'd4] = 56'h0117e50e08c5e2;
    weights_2[4'd5] = 56'h010bde208b4040;
    weights_2[4'd6] = 56'h17c045306f8617;
    weights_2[4'd7] = 56'h014460326f8034;
    weights_2[4'd8] = 56'hd857a200087fdd;
  end

  wire unused = &{1'b0, table_writer_gathered[127:120], table_writer_restart};
endmodule

`default_nettype wire
