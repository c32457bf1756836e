// 1 units of 1 slices.
// A step reaches their accumulators 7 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_4_array_v3 (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire [5:0] step,
    input  wire [3:0] pixels_0,
    output wire completes,
    output wire [12:0] sums_0,
    output wire [12:0] sums_1,
    output wire [12:0] sums_2,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire [3:0] packed_0_0;
  reg  [5:0] weights_0_address_1 = 6'd0;
  reg  [5:0] weights_0_address_2 = 6'd0;
  reg  [5:0] weights_0_address_3 = 6'd0;
  reg  [13:0] weights_0_row = 14'd0;
  reg  unit_add_1 = 1'b0;
  reg  unit_add_2 = 1'b0;
  reg  unit_add_3 = 1'b0;
  reg  unit_add_4 = 1'b0;
  reg  unit_add_5 = 1'b0;
  reg  unit_add_6 = 1'b0;
  reg  unit_add_7 = 1'b0;
  reg  unit_ends_1 = 1'b0;
  reg  unit_ends_2 = 1'b0;
  reg  unit_ends_3 = 1'b0;
  reg  unit_ends_4 = 1'b0;
  reg  unit_ends_5 = 1'b0;
  reg  unit_ends_6 = 1'b0;
  reg  unit_keep_1 = 1'b0;
  reg  unit_clear = 1'b0;
  wire [12:0] unit_0_sums_0;
  wire [12:0] unit_0_sums_1;
  wire [12:0] unit_0_sums_2;
  wire [31:0] table_writer_gathered;
  wire [5:0] table_writer_row;
  wire table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [13:0] weights_0 [0:53];

  // Each slice's pixels, packed, and delayed by its skew.
  assign packed_0_0 = pixels_0;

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
  always @(posedge clk) if (reset) unit_ends_1 <= 1'b0; else unit_ends_1 <= ends_sum;
  always @(posedge clk) if (reset) unit_ends_2 <= 1'b0; else unit_ends_2 <= unit_ends_1;
  always @(posedge clk) if (reset) unit_ends_3 <= 1'b0; else unit_ends_3 <= unit_ends_2;
  always @(posedge clk) if (reset) unit_ends_4 <= 1'b0; else unit_ends_4 <= unit_ends_3;
  always @(posedge clk) if (reset) unit_ends_5 <= 1'b0; else unit_ends_5 <= unit_ends_4;
  always @(posedge clk) if (reset) unit_ends_6 <= 1'b0; else unit_ends_6 <= unit_ends_5;
  always @(posedge clk) if (reset) unit_keep_1 <= 1'b0; else unit_keep_1 <= unit_ends_6;
  always @(posedge clk) unit_clear <= unit_ends_6 | reset;
  assign completes = unit_keep_1;
  network_4_unit_v3 unit_0 (
      .clk(clk), .add(unit_add_7), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row),
      .pixels_0(packed_0_0), .sums_0(unit_0_sums_0), .sums_1(unit_0_sums_1), .sums_2(unit_0_sums_2)
  );
  assign sums_0 = unit_0_sums_0;
  assign sums_1 = unit_0_sums_1;
  assign sums_2 = unit_0_sums_2;

  // A load's way into the tables.
  network_4_table_writer_v9 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write) weights_0[table_writer_row] <= table_writer_gathered[13:0];
  end

  // The contents of weights_0.
  initial begin
    weights_0[6'd0] = 14'h0858;
    weights_0[6'd1] = 14'h0a57;
    weights_0[6'd2] = 14'h3811;
    weights_0[6'd3] = 14'h3bdd;
    weights_0[6'd4] = 14'h3fae;
    weights_0[6'd5] = 14'h05bc;
    weights_0[6'd6] = 14'h0463;
    weights_0[6'd7] = 14'h07d3;
    weights_0[6'd8] = 14'h059d;
    weights_0[6'd9] = 14'h326a;
    weights_0[6'd10] = 14'h3a5d;
    weights_0[6'd11] = 14'h346f;
    weights_0[6'd12] = 14'h0e04;
    weights_0[6'd13] = 14'h078d;
    weights_0[6'd14] = 14'h005f;
    weights_0[6'd15] = 14'h05d0;
    weights_0[6'd16] = 14'h323a;
    weights_0[6'd17] = 14'h3431;
    weights_0[6'd18] = 14'h046e;
    weights_0[6'd19] = 14'h0982;
    weights_0[6'd20] = 14'h0673;
    weights_0[6'd21] = 14'h077e;
    weights_0[6'd22] = 14'h3b9d;
    weights_0[6'd23] = 14'h3986;
    weights_0[6'd24] = 14'h3fb4;
    weights_0[6'd25] = 14'h3a55;
    weights_0[6'd26] = 14'h3673;
    weights_0[6'd27] = 14'h31d6;
    weights_0[6'd28] = 14'h0a25;
    weights_0[6'd29] = 14'h3dcf;
    weights_0[6'd30] = 14'h3c66;
    weights_0[6'd31] = 14'h3243;
    weights_0[6'd32] = 14'h0e04;
    weights_0[6'd33] = 14'h3fce;
    weights_0[6'd34] = 14'h019e;
    weights_0[6'd35] = 14'h022c;
    weights_0[6'd36] = 14'h3409;
    weights_0[6'd37] = 14'h01d2;
    weights_0[6'd38] = 14'h0467;
    weights_0[6'd39] = 14'h31c7;
    weights_0[6'd40] = 14'h057e;
    weights_0[6'd41] = 14'h01e4;
    weights_0[6'd42] = 14'h0a03;
    weights_0[6'd43] = 14'h079c;
    weights_0[6'd44] = 14'h39b1;
    weights_0[6'd45] = 14'h338b;
    weights_0[6'd46] = 14'h0a76;
    weights_0[6'd47] = 14'h0254;
    weights_0[6'd48] = 14'h07f2;
    weights_0[6'd49] = 14'h0a53;
    weights_0[6'd50] = 14'h0266;
    weights_0[6'd51] = 14'h35f5;
    weights_0[6'd52] = 14'h3e4f;
    weights_0[6'd53] = 14'h0c2a;
  end

  wire unused = &{1'b0, table_writer_gathered[31:14], table_writer_restart};
endmodule

`default_nettype wire
