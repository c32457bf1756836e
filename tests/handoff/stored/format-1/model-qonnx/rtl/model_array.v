// 3 units of 2 slices.
// A step reaches their accumulators 9 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module model_array (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire [4:0] step,
    input  wire [23:0] pixels_0,
    output wire completes,
    output wire [55:0] sums_0,
    output wire [55:0] sums_1,
    output wire [55:0] sums_2,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire [11:0] packed_0_0;
  wire [11:0] packed_0_1;
  reg  [4:0] weights_0_address_1 = 5'd0;
  reg  [4:0] weights_0_address_2 = 5'd0;
  reg  [4:0] weights_0_address_3 = 5'd0;
  reg  [89:0] weights_0_row = {26'd0, 64'd0};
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
  wire [55:0] unit_0_sums_0;
  wire [55:0] unit_1_sums_0;
  wire [55:0] unit_2_sums_0;
  wire [95:0] table_writer_gathered;
  wire [4:0] table_writer_row;
  wire table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [89:0] weights_0 [0:23];

  // Each slice's pixels, packed, and delayed by its skew.
  assign packed_0_0 = {pixels_0[17:12], pixels_0[5:0]};
  assign packed_0_1 = {pixels_0[23:18], pixels_0[11:6]};

  // The weights.
  always @(posedge clk) weights_0_address_1 <= step;
  always @(posedge clk) weights_0_address_2 <= weights_0_address_1;
  always @(posedge clk) weights_0_address_3 <= weights_0_address_2;
  always @(posedge clk) weights_0_row <= weights_0[weights_0_address_3];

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
  assign completes = unit_keep_1;
  model_unit unit_0 (
      .clk(clk), .add(unit_add_9), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[14:0]),
      .weights_1(weights_0_row[29:15]), .pixels_0(packed_0_0), .pixels_1(packed_0_1), .sums_0(unit_0_sums_0)
  );
  assign sums_0 = unit_0_sums_0;
  model_unit unit_1 (
      .clk(clk), .add(unit_add_9), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[44:30]),
      .weights_1(weights_0_row[59:45]), .pixels_0(packed_0_0), .pixels_1(packed_0_1), .sums_0(unit_1_sums_0)
  );
  assign sums_1 = unit_1_sums_0;
  model_unit unit_2 (
      .clk(clk), .add(unit_add_9), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row[74:60]),
      .weights_1(weights_0_row[89:75]), .pixels_0(packed_0_0), .pixels_1(packed_0_1), .sums_0(unit_2_sums_0)
  );
  assign sums_2 = unit_2_sums_0;

  // A load's way into the tables.
  model_table_writer table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write) weights_0[table_writer_row] <= table_writer_gathered[89:0];
  end

  // The contents of weights_0.
  initial begin
    weights_0[5'd0] = 90'h01ae7441fffddd842010461;
    weights_0[5'd1] = 90'h01e18c20e03c2e8fe10f3e0;
    weights_0[5'd2] = 90'h01f2081de7ca1f7c3d117fe;
    weights_0[5'd3] = 90'h0bcf87a60003e08b9eef03d;
    weights_0[5'd4] = 90'h061f0bdb10c3fdfbbef7061;
    weights_0[5'd5] = 90'h00227c590877fdfcdbffc83;
    weights_0[5'd6] = 90'h05801c5ce03210709ac7fe3;
    weights_0[5'd7] = 90'h03df9ba1d8bc2307fbe77e2;
    weights_0[5'd8] = 90'h00117fe2e87dfe803fff841;
    weights_0[5'd9] = 90'h01cdfffb08fe0074e215f3f;
    weights_0[5'd10] = 90'h3640f3fb00be2ef446efffe;
    weights_0[5'd11] = 90'h3bfe77fce089e000a007c1f;
    weights_0[5'd12] = 90'h0471179a10c620779ee6c00;
    weights_0[5'd13] = 90'h3e40f039283bcf70faf08a3;
    weights_0[5'd14] = 90'h038e143ff869f0f45db67e5;
    weights_0[5'd15] = 90'h381013fbd8ba427c5cf87a5;
    weights_0[5'd16] = 90'h3e630ba1e88020fc1fef3e0;
    weights_0[5'd17] = 90'h3fec73db28c3d1e9010eb5f;
    weights_0[5'd18] = 90'h344eebde18f40f7809de800;
    weights_0[5'd19] = 90'h302ef056e087ff790118be2;
    weights_0[5'd20] = 90'h39f27407d7ba008881087e0;
    weights_0[5'd21] = 90'h01ab83a200880278061e2bc;
    weights_0[5'd22] = 90'h30c0d79f208c1e87ac2801b;
    weights_0[5'd23] = 90'h381edc5b07cdbcfca42043d;
  end

  wire unused = &{1'b0, table_writer_gathered[95:90], table_writer_restart};
endmodule

`default_nettype wire
