// 1 units of 1 slices.
// A step reaches their accumulators 7 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module model_array_v3 (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire [6:0] step,
    input  wire [3:0] pixels_0,
    output wire completes,
    output wire [12:0] sums_0,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire [3:0] packed_0_0;
  reg  [6:0] weights_0_address_1 = 7'd0;
  reg  [6:0] weights_0_address_2 = 7'd0;
  reg  [6:0] weights_0_address_3 = 7'd0;
  reg  [3:0] weights_0_row = 4'd0;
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
  wire [31:0] table_writer_gathered;
  wire [6:0] table_writer_row;
  wire table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [3:0] weights_0 [0:119];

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
  model_unit_v3 unit_0 (
      .clk(clk), .add(unit_add_7), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row),
      .pixels_0(packed_0_0), .sums_0(unit_0_sums_0)
  );
  assign sums_0 = unit_0_sums_0;

  // A load's way into the tables.
  model_table_writer_v8 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write) weights_0[table_writer_row] <= table_writer_gathered[3:0];
  end

  // The contents of weights_0.
  initial begin
    weights_0[7'd0] = 4'h6;
    weights_0[7'd1] = 4'he;
    weights_0[7'd2] = 4'hb;
    weights_0[7'd3] = 4'h2;
    weights_0[7'd4] = 4'h3;
    weights_0[7'd5] = 4'h2;
    weights_0[7'd6] = 4'h0;
    weights_0[7'd7] = 4'h7;
    weights_0[7'd8] = 4'h0;
    weights_0[7'd9] = 4'h2;
    weights_0[7'd10] = 4'hf;
    weights_0[7'd11] = 4'hf;
    weights_0[7'd12] = 4'hf;
    weights_0[7'd13] = 4'hb;
    weights_0[7'd14] = 4'h3;
    weights_0[7'd15] = 4'h1;
    weights_0[7'd16] = 4'he;
    weights_0[7'd17] = 4'h7;
    weights_0[7'd18] = 4'hb;
    weights_0[7'd19] = 4'h0;
    weights_0[7'd20] = 4'hf;
    weights_0[7'd21] = 4'h6;
    weights_0[7'd22] = 4'hd;
    weights_0[7'd23] = 4'h6;
    weights_0[7'd24] = 4'hf;
    weights_0[7'd25] = 4'hf;
    weights_0[7'd26] = 4'hf;
    weights_0[7'd27] = 4'h2;
    weights_0[7'd28] = 4'hb;
    weights_0[7'd29] = 4'h3;
    weights_0[7'd30] = 4'hf;
    weights_0[7'd31] = 4'h3;
    weights_0[7'd32] = 4'h2;
    weights_0[7'd33] = 4'h0;
    weights_0[7'd34] = 4'ha;
    weights_0[7'd35] = 4'h1;
    weights_0[7'd36] = 4'h5;
    weights_0[7'd37] = 4'hd;
    weights_0[7'd38] = 4'h0;
    weights_0[7'd39] = 4'h4;
    weights_0[7'd40] = 4'hb;
    weights_0[7'd41] = 4'he;
    weights_0[7'd42] = 4'ha;
    weights_0[7'd43] = 4'he;
    weights_0[7'd44] = 4'h1;
    weights_0[7'd45] = 4'he;
    weights_0[7'd46] = 4'he;
    weights_0[7'd47] = 4'hd;
    weights_0[7'd48] = 4'he;
    weights_0[7'd49] = 4'he;
    weights_0[7'd50] = 4'h9;
    weights_0[7'd51] = 4'h0;
    weights_0[7'd52] = 4'h0;
    weights_0[7'd53] = 4'hb;
    weights_0[7'd54] = 4'hf;
    weights_0[7'd55] = 4'h3;
    weights_0[7'd56] = 4'h1;
    weights_0[7'd57] = 4'h6;
    weights_0[7'd58] = 4'h9;
    weights_0[7'd59] = 4'h3;
    weights_0[7'd60] = 4'he;
    weights_0[7'd61] = 4'h9;
    weights_0[7'd62] = 4'he;
    weights_0[7'd63] = 4'h0;
    weights_0[7'd64] = 4'h2;
    weights_0[7'd65] = 4'h1;
    weights_0[7'd66] = 4'hb;
    weights_0[7'd67] = 4'hf;
    weights_0[7'd68] = 4'h9;
    weights_0[7'd69] = 4'h4;
    weights_0[7'd70] = 4'hf;
    weights_0[7'd71] = 4'he;
    weights_0[7'd72] = 4'h3;
    weights_0[7'd73] = 4'h2;
    weights_0[7'd74] = 4'h5;
    weights_0[7'd75] = 4'h8;
    weights_0[7'd76] = 4'h3;
    weights_0[7'd77] = 4'hc;
    weights_0[7'd78] = 4'hd;
    weights_0[7'd79] = 4'hc;
    weights_0[7'd80] = 4'hd;
    weights_0[7'd81] = 4'hd;
    weights_0[7'd82] = 4'hf;
    weights_0[7'd83] = 4'ha;
    weights_0[7'd84] = 4'h2;
    weights_0[7'd85] = 4'h5;
    weights_0[7'd86] = 4'he;
    weights_0[7'd87] = 4'h3;
    weights_0[7'd88] = 4'h2;
    weights_0[7'd89] = 4'he;
    weights_0[7'd90] = 4'hd;
    weights_0[7'd91] = 4'h1;
    weights_0[7'd92] = 4'h3;
    weights_0[7'd93] = 4'h2;
    weights_0[7'd94] = 4'he;
    weights_0[7'd95] = 4'he;
    weights_0[7'd96] = 4'he;
    weights_0[7'd97] = 4'h1;
    weights_0[7'd98] = 4'h7;
    weights_0[7'd99] = 4'h1;
    weights_0[7'd100] = 4'h1;
    weights_0[7'd101] = 4'h6;
    weights_0[7'd102] = 4'h8;
    weights_0[7'd103] = 4'he;
    weights_0[7'd104] = 4'hc;
    weights_0[7'd105] = 4'he;
    weights_0[7'd106] = 4'h0;
    weights_0[7'd107] = 4'hf;
    weights_0[7'd108] = 4'h9;
    weights_0[7'd109] = 4'hd;
    weights_0[7'd110] = 4'h5;
    weights_0[7'd111] = 4'h0;
    weights_0[7'd112] = 4'h2;
    weights_0[7'd113] = 4'h3;
    weights_0[7'd114] = 4'he;
    weights_0[7'd115] = 4'h8;
    weights_0[7'd116] = 4'h5;
    weights_0[7'd117] = 4'hc;
    weights_0[7'd118] = 4'h3;
    weights_0[7'd119] = 4'hd;
  end

  wire unused = &{1'b0, table_writer_gathered[31:4], table_writer_restart};
endmodule

`default_nettype wire
