// 1 units of 1 slices.
// A step reaches their accumulators 8 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_array_v2 (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire [7:0] step,
    input  wire [7:0] pixels_0,
    output wire completes,
    output wire [29:0] sums_0,
    output wire [29:0] sums_1,
    output wire [29:0] sums_2,
    output wire [29:0] sums_3,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire [7:0] packed_0_0;
  reg  [7:0] weights_0_address_1 = 8'd0;
  reg  [7:0] weights_0_address_2 = 8'd0;
  reg  [15:0] weights_0_row = 16'd0;
  reg  [15:0] weights_0_output_1 = 16'd0;
  reg  unit_add_1 = 1'b0;
  reg  unit_add_2 = 1'b0;
  reg  unit_add_3 = 1'b0;
  reg  unit_add_4 = 1'b0;
  reg  unit_add_5 = 1'b0;
  reg  unit_add_6 = 1'b0;
  reg  unit_add_7 = 1'b0;
  reg  unit_add_8 = 1'b0;
  reg  unit_ends_1 = 1'b0;
  reg  unit_ends_2 = 1'b0;
  reg  unit_ends_3 = 1'b0;
  reg  unit_ends_4 = 1'b0;
  reg  unit_ends_5 = 1'b0;
  reg  unit_ends_6 = 1'b0;
  reg  unit_ends_7 = 1'b0;
  reg  unit_keep_1 = 1'b0;
  reg  unit_clear = 1'b0;
  wire [29:0] unit_0_sums_0;
  wire [29:0] unit_0_sums_1;
  wire [29:0] unit_0_sums_2;
  wire [29:0] unit_0_sums_3;
  wire [31:0] table_writer_gathered;
  wire [7:0] table_writer_row;
  wire table_writer_write;
  wire table_writer_restart;
  (* ram_style = "block" *) reg [15:0] weights_0 [0:255];

  // Each slice's pixels, packed, and delayed by its skew.
  assign packed_0_0 = pixels_0;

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
  always @(posedge clk) if (reset) unit_add_7 <= 1'b0; else unit_add_7 <= unit_add_6;
  always @(posedge clk) if (reset) unit_add_8 <= 1'b0; else unit_add_8 <= unit_add_7;
  always @(posedge clk) if (reset) unit_ends_1 <= 1'b0; else unit_ends_1 <= ends_sum;
  always @(posedge clk) if (reset) unit_ends_2 <= 1'b0; else unit_ends_2 <= unit_ends_1;
  always @(posedge clk) if (reset) unit_ends_3 <= 1'b0; else unit_ends_3 <= unit_ends_2;
  always @(posedge clk) if (reset) unit_ends_4 <= 1'b0; else unit_ends_4 <= unit_ends_3;
  always @(posedge clk) if (reset) unit_ends_5 <= 1'b0; else unit_ends_5 <= unit_ends_4;
  always @(posedge clk) if (reset) unit_ends_6 <= 1'b0; else unit_ends_6 <= unit_ends_5;
  always @(posedge clk) if (reset) unit_ends_7 <= 1'b0; else unit_ends_7 <= unit_ends_6;
  always @(posedge clk) if (reset) unit_keep_1 <= 1'b0; else unit_keep_1 <= unit_ends_7;
  always @(posedge clk) unit_clear <= unit_ends_7 | reset;
  assign completes = unit_keep_1;
  digits_resnet_unit_v2 unit_0 (
      .clk(clk), .add(unit_add_8), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_output_1),
      .pixels_0(packed_0_0), .sums_0(unit_0_sums_0), .sums_1(unit_0_sums_1), .sums_2(unit_0_sums_2),
      .sums_3(unit_0_sums_3)
  );
  assign sums_0 = unit_0_sums_0;
  assign sums_1 = unit_0_sums_1;
  assign sums_2 = unit_0_sums_2;
  assign sums_3 = unit_0_sums_3;

  // A load's way into the tables.
  digits_resnet_table_writer_v3 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write) weights_0[table_writer_row] <= table_writer_gathered[15:0];
  end

  // The contents of weights_0.
  initial begin
    weights_0[8'd0] = 16'hb1cb;
    weights_0[8'd1] = 16'h1403;
    weights_0[8'd2] = 16'h3017;
    weights_0[8'd3] = 16'h00f1;
    weights_0[8'd4] = 16'h7003;
    weights_0[8'd5] = 16'h6f1c;
    weights_0[8'd6] = 16'hf7b3;
    weights_0[8'd7] = 16'hf011;
    weights_0[8'd8] = 16'h40bb;
    weights_0[8'd9] = 16'h1f10;
    weights_0[8'd10] = 16'h71e0;
    weights_0[8'd11] = 16'h1112;
    weights_0[8'd12] = 16'h52ed;
    weights_0[8'd13] = 16'h91c8;
    weights_0[8'd14] = 16'h6303;
    weights_0[8'd15] = 16'hc110;
    weights_0[8'd16] = 16'hae40;
    weights_0[8'd17] = 16'h33de;
    weights_0[8'd18] = 16'h3282;
    weights_0[8'd19] = 16'h6202;
    weights_0[8'd20] = 16'h3281;
    weights_0[8'd21] = 16'h9148;
    weights_0[8'd22] = 16'h6077;
    weights_0[8'd23] = 16'h56e6;
    weights_0[8'd24] = 16'h2151;
    weights_0[8'd25] = 16'h2e20;
    weights_0[8'd26] = 16'hdebd;
    weights_0[8'd27] = 16'hc3f1;
    weights_0[8'd28] = 16'h0f2c;
    weights_0[8'd29] = 16'he1f5;
    weights_0[8'd30] = 16'h7707;
    weights_0[8'd31] = 16'h33e3;
    weights_0[8'd32] = 16'h7a73;
    weights_0[8'd33] = 16'he2f3;
    weights_0[8'd34] = 16'h89fa;
    weights_0[8'd35] = 16'h01bf;
    weights_0[8'd36] = 16'hedda;
    weights_0[8'd37] = 16'hbf11;
    weights_0[8'd38] = 16'h3706;
    weights_0[8'd39] = 16'h16cf;
    weights_0[8'd40] = 16'hef01;
    weights_0[8'd41] = 16'h00a0;
    weights_0[8'd42] = 16'hff5e;
    weights_0[8'd43] = 16'hedbc;
    weights_0[8'd44] = 16'h8d3a;
    weights_0[8'd45] = 16'h3a73;
    weights_0[8'd46] = 16'h45e7;
    weights_0[8'd47] = 16'h77c4;
    weights_0[8'd48] = 16'h01f3;
    weights_0[8'd49] = 16'hfe5d;
    weights_0[8'd50] = 16'h0f0b;
    weights_0[8'd51] = 16'hf202;
    weights_0[8'd52] = 16'hef10;
    weights_0[8'd53] = 16'h0367;
    weights_0[8'd54] = 16'h673a;
    weights_0[8'd55] = 16'hc41c;
    weights_0[8'd56] = 16'h7040;
    weights_0[8'd57] = 16'heffc;
    weights_0[8'd58] = 16'hee60;
    weights_0[8'd59] = 16'hbf2a;
    weights_0[8'd60] = 16'h4e73;
    weights_0[8'd61] = 16'h7a27;
    weights_0[8'd62] = 16'h87b8;
    weights_0[8'd63] = 16'h922c;
    weights_0[8'd64] = 16'h3322;
    weights_0[8'd65] = 16'h0108;
    weights_0[8'd66] = 16'h521e;
    weights_0[8'd67] = 16'h3d1a;
    weights_0[8'd68] = 16'h1633;
    weights_0[8'd69] = 16'h7e27;
    weights_0[8'd70] = 16'ha008;
    weights_0[8'd71] = 16'he1f1;
    weights_0[8'd72] = 16'hdeee;
    weights_0[8'd73] = 16'he383;
    weights_0[8'd74] = 16'h22d0;
    weights_0[8'd75] = 16'hd3c3;
    weights_0[8'd76] = 16'h4ed0;
    weights_0[8'd77] = 16'h4170;
    weights_0[8'd78] = 16'hc3fc;
    weights_0[8'd79] = 16'h023e;
    weights_0[8'd80] = 16'h5ac5;
    weights_0[8'd81] = 16'h00c4;
    weights_0[8'd82] = 16'h0051;
    weights_0[8'd83] = 16'h1e96;
    weights_0[8'd84] = 16'h0e00;
    weights_0[8'd85] = 16'h1f23;
    weights_0[8'd86] = 16'h17fa;
    weights_0[8'd87] = 16'h1dcb;
    weights_0[8'd88] = 16'he2c4;
    weights_0[8'd89] = 16'hf3c0;
    weights_0[8'd90] = 16'h0c12;
    weights_0[8'd91] = 16'hf1d0;
    weights_0[8'd92] = 16'hbdf3;
    weights_0[8'd93] = 16'hc1e0;
    weights_0[8'd94] = 16'h27ec;
    weights_0[8'd95] = 16'h876a;
    weights_0[8'd96] = 16'h0738;
    weights_0[8'd97] = 16'hf2e3;
    weights_0[8'd98] = 16'h5bf7;
    weights_0[8'd99] = 16'heef2;
    weights_0[8'd100] = 16'h2374;
    weights_0[8'd101] = 16'h846a;
    weights_0[8'd102] = 16'h2355;
    weights_0[8'd103] = 16'h50e5;
    weights_0[8'd104] = 16'h6063;
    weights_0[8'd105] = 16'heb16;
    weights_0[8'd106] = 16'hc9e3;
    weights_0[8'd107] = 16'hcda1;
    weights_0[8'd108] = 16'h1d13;
    weights_0[8'd109] = 16'hf739;
    weights_0[8'd110] = 16'ha628;
    weights_0[8'd111] = 16'h325e;
    weights_0[8'd112] = 16'h6d36;
    weights_0[8'd113] = 16'hf9c6;
    weights_0[8'd114] = 16'h04f5;
    weights_0[8'd115] = 16'h7804;
    weights_0[8'd116] = 16'hda80;
    weights_0[8'd117] = 16'h7722;
    weights_0[8'd118] = 16'h82bf;
    weights_0[8'd119] = 16'hf7e8;
    weights_0[8'd120] = 16'hf61f;
    weights_0[8'd121] = 16'hc190;
    weights_0[8'd122] = 16'h6b1e;
    weights_0[8'd123] = 16'h9eb1;
    weights_0[8'd124] = 16'hf10d;
    weights_0[8'd125] = 16'ha7cd;
    weights_0[8'd126] = 16'hce23;
    weights_0[8'd127] = 16'h1c17;
    weights_0[8'd128] = 16'h2461;
    weights_0[8'd129] = 16'h1158;
    weights_0[8'd130] = 16'h5529;
    weights_0[8'd131] = 16'h421d;
    weights_0[8'd132] = 16'hf553;
    weights_0[8'd133] = 16'h271c;
    weights_0[8'd134] = 16'he8c1;
    weights_0[8'd135] = 16'h0da1;
    weights_0[8'd136] = 16'h3050;
    weights_0[8'd137] = 16'h2ef3;
    weights_0[8'd138] = 16'h1731;
    weights_0[8'd139] = 16'h3412;
    weights_0[8'd140] = 16'h7476;
    weights_0[8'd141] = 16'h137c;
    weights_0[8'd142] = 16'h0cbf;
    weights_0[8'd143] = 16'ha5ab;
  end

  wire unused = &{1'b0, table_writer_gathered[31:16], table_writer_restart};
endmodule

`default_nettype wire
