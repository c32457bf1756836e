// 1 units of 1 slices.
// A step reaches their accumulators 7 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_8_array_v3 (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire [7:0] step,
    input  wire [7:0] pixels_0,
    output wire completes,
    output wire [20:0] sums_0,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire [7:0] packed_0_0;
  reg  [7:0] weights_0_address_1 = 8'd0;
  reg  [7:0] weights_0_address_2 = 8'd0;
  reg  [7:0] weights_0_address_3 = 8'd0;
  reg  [7:0] weights_0_row = 8'd0;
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
  wire [20:0] unit_0_sums_0;
  wire [31:0] table_writer_gathered;
  wire [7:0] table_writer_row;
  wire table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [7:0] weights_0 [0:161];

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
  network_8_unit_v3 unit_0 (
      .clk(clk), .add(unit_add_7), .keep(unit_keep_1), .clear(unit_clear), .weights_0(weights_0_row),
      .pixels_0(packed_0_0), .sums_0(unit_0_sums_0)
  );
  assign sums_0 = unit_0_sums_0;

  // A load's way into the tables.
  network_8_table_writer_v9 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write) weights_0[table_writer_row] <= table_writer_gathered[7:0];
  end

  // The contents of weights_0.
  initial begin
    weights_0[8'd0] = 8'h91;
    weights_0[8'd1] = 8'ha8;
    weights_0[8'd2] = 8'h4b;
    weights_0[8'd3] = 8'h06;
    weights_0[8'd4] = 8'he9;
    weights_0[8'd5] = 8'h88;
    weights_0[8'd6] = 8'h25;
    weights_0[8'd7] = 8'h87;
    weights_0[8'd8] = 8'hc0;
    weights_0[8'd9] = 8'h3e;
    weights_0[8'd10] = 8'h19;
    weights_0[8'd11] = 8'h27;
    weights_0[8'd12] = 8'h75;
    weights_0[8'd13] = 8'hf8;
    weights_0[8'd14] = 8'h1b;
    weights_0[8'd15] = 8'hc7;
    weights_0[8'd16] = 8'h2f;
    weights_0[8'd17] = 8'hd9;
    weights_0[8'd18] = 8'ha0;
    weights_0[8'd19] = 8'h47;
    weights_0[8'd20] = 8'h33;
    weights_0[8'd21] = 8'hac;
    weights_0[8'd22] = 8'heb;
    weights_0[8'd23] = 8'h61;
    weights_0[8'd24] = 8'h34;
    weights_0[8'd25] = 8'h0e;
    weights_0[8'd26] = 8'hfa;
    weights_0[8'd27] = 8'hca;
    weights_0[8'd28] = 8'h59;
    weights_0[8'd29] = 8'h85;
    weights_0[8'd30] = 8'h71;
    weights_0[8'd31] = 8'h95;
    weights_0[8'd32] = 8'hf9;
    weights_0[8'd33] = 8'h5b;
    weights_0[8'd34] = 8'h55;
    weights_0[8'd35] = 8'h3e;
    weights_0[8'd36] = 8'hf0;
    weights_0[8'd37] = 8'h09;
    weights_0[8'd38] = 8'h6d;
    weights_0[8'd39] = 8'hdb;
    weights_0[8'd40] = 8'hbb;
    weights_0[8'd41] = 8'h1e;
    weights_0[8'd42] = 8'h97;
    weights_0[8'd43] = 8'hd8;
    weights_0[8'd44] = 8'h63;
    weights_0[8'd45] = 8'h59;
    weights_0[8'd46] = 8'hf5;
    weights_0[8'd47] = 8'h2c;
    weights_0[8'd48] = 8'hf8;
    weights_0[8'd49] = 8'h2d;
    weights_0[8'd50] = 8'h20;
    weights_0[8'd51] = 8'h9d;
    weights_0[8'd52] = 8'h82;
    weights_0[8'd53] = 8'h67;
    weights_0[8'd54] = 8'h3b;
    weights_0[8'd55] = 8'h85;
    weights_0[8'd56] = 8'h6a;
    weights_0[8'd57] = 8'h98;
    weights_0[8'd58] = 8'h6c;
    weights_0[8'd59] = 8'hef;
    weights_0[8'd60] = 8'h47;
    weights_0[8'd61] = 8'hf7;
    weights_0[8'd62] = 8'ha4;
    weights_0[8'd63] = 8'h37;
    weights_0[8'd64] = 8'hb0;
    weights_0[8'd65] = 8'h1c;
    weights_0[8'd66] = 8'h63;
    weights_0[8'd67] = 8'hc2;
    weights_0[8'd68] = 8'h58;
    weights_0[8'd69] = 8'h9e;
    weights_0[8'd70] = 8'ha3;
    weights_0[8'd71] = 8'hbe;
    weights_0[8'd72] = 8'hf5;
    weights_0[8'd73] = 8'h45;
    weights_0[8'd74] = 8'hcf;
    weights_0[8'd75] = 8'h16;
    weights_0[8'd76] = 8'hd8;
    weights_0[8'd77] = 8'ha8;
    weights_0[8'd78] = 8'h44;
    weights_0[8'd79] = 8'hd0;
    weights_0[8'd80] = 8'h93;
    weights_0[8'd81] = 8'h32;
    weights_0[8'd82] = 8'h79;
    weights_0[8'd83] = 8'hc4;
    weights_0[8'd84] = 8'hf0;
    weights_0[8'd85] = 8'h95;
    weights_0[8'd86] = 8'hee;
    weights_0[8'd87] = 8'h2a;
    weights_0[8'd88] = 8'h29;
    weights_0[8'd89] = 8'hf1;
    weights_0[8'd90] = 8'h73;
    weights_0[8'd91] = 8'hc2;
    weights_0[8'd92] = 8'hfc;
    weights_0[8'd93] = 8'h08;
    weights_0[8'd94] = 8'h39;
    weights_0[8'd95] = 8'h48;
    weights_0[8'd96] = 8'h2a;
    weights_0[8'd97] = 8'h99;
    weights_0[8'd98] = 8'h67;
    weights_0[8'd99] = 8'hf1;
    weights_0[8'd100] = 8'h4d;
    weights_0[8'd101] = 8'h2d;
    weights_0[8'd102] = 8'h0a;
    weights_0[8'd103] = 8'h1f;
    weights_0[8'd104] = 8'h21;
    weights_0[8'd105] = 8'h61;
    weights_0[8'd106] = 8'h43;
    weights_0[8'd107] = 8'h68;
    weights_0[8'd108] = 8'h79;
    weights_0[8'd109] = 8'h6b;
    weights_0[8'd110] = 8'h1e;
    weights_0[8'd111] = 8'h67;
    weights_0[8'd112] = 8'h8e;
    weights_0[8'd113] = 8'h0b;
    weights_0[8'd114] = 8'hb1;
    weights_0[8'd115] = 8'h3c;
    weights_0[8'd116] = 8'h9f;
    weights_0[8'd117] = 8'hb3;
    weights_0[8'd118] = 8'h60;
    weights_0[8'd119] = 8'hb2;
    weights_0[8'd120] = 8'h6a;
    weights_0[8'd121] = 8'hd0;
    weights_0[8'd122] = 8'hc4;
    weights_0[8'd123] = 8'hf1;
    weights_0[8'd124] = 8'ha1;
    weights_0[8'd125] = 8'hbb;
    weights_0[8'd126] = 8'h65;
    weights_0[8'd127] = 8'h1b;
    weights_0[8'd128] = 8'h11;
    weights_0[8'd129] = 8'h2d;
    weights_0[8'd130] = 8'h6b;
    weights_0[8'd131] = 8'hde;
    weights_0[8'd132] = 8'h13;
    weights_0[8'd133] = 8'h4b;
    weights_0[8'd134] = 8'h23;
    weights_0[8'd135] = 8'hac;
    weights_0[8'd136] = 8'h29;
    weights_0[8'd137] = 8'h29;
    weights_0[8'd138] = 8'h73;
    weights_0[8'd139] = 8'h89;
    weights_0[8'd140] = 8'hea;
    weights_0[8'd141] = 8'hd3;
    weights_0[8'd142] = 8'h0a;
    weights_0[8'd143] = 8'ha6;
    weights_0[8'd144] = 8'hed;
    weights_0[8'd145] = 8'h1c;
    weights_0[8'd146] = 8'he0;
    weights_0[8'd147] = 8'h1a;
    weights_0[8'd148] = 8'h2d;
    weights_0[8'd149] = 8'h57;
    weights_0[8'd150] = 8'ha5;
    weights_0[8'd151] = 8'h74;
    weights_0[8'd152] = 8'h3a;
    weights_0[8'd153] = 8'hba;
    weights_0[8'd154] = 8'ha3;
    weights_0[8'd155] = 8'h4f;
    weights_0[8'd156] = 8'h14;
    weights_0[8'd157] = 8'h0f;
    weights_0[8'd158] = 8'h1b;
    weights_0[8'd159] = 8'hd1;
    weights_0[8'd160] = 8'h02;
    weights_0[8'd161] = 8'h40;
  end

  wire unused = &{1'b0, table_writer_gathered[31:8], table_writer_restart};
endmodule

`default_nettype wire
