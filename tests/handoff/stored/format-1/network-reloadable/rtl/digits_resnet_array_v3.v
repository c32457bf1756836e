// 1 units of 1 slices.
// A step reaches their accumulators 8 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_array_v3 (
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
    weights_0[8'd0] = 16'hc4a8;
    weights_0[8'd1] = 16'h8d0d;
    weights_0[8'd2] = 16'hb1f4;
    weights_0[8'd3] = 16'h252e;
    weights_0[8'd4] = 16'h6e47;
    weights_0[8'd5] = 16'h4740;
    weights_0[8'd6] = 16'h92e9;
    weights_0[8'd7] = 16'h6534;
    weights_0[8'd8] = 16'h0e98;
    weights_0[8'd9] = 16'hf51d;
    weights_0[8'd10] = 16'hafad;
    weights_0[8'd11] = 16'h3f81;
    weights_0[8'd12] = 16'hef21;
    weights_0[8'd13] = 16'h4ab2;
    weights_0[8'd14] = 16'h33fc;
    weights_0[8'd15] = 16'h106d;
    weights_0[8'd16] = 16'h2df0;
    weights_0[8'd17] = 16'h3030;
    weights_0[8'd18] = 16'h04ee;
    weights_0[8'd19] = 16'hda88;
    weights_0[8'd20] = 16'heffd;
    weights_0[8'd21] = 16'h2f22;
    weights_0[8'd22] = 16'h42e2;
    weights_0[8'd23] = 16'h000e;
    weights_0[8'd24] = 16'h9ba0;
    weights_0[8'd25] = 16'h10ea;
    weights_0[8'd26] = 16'h0be2;
    weights_0[8'd27] = 16'hc91f;
    weights_0[8'd28] = 16'h1d04;
    weights_0[8'd29] = 16'h3efb;
    weights_0[8'd30] = 16'h0188;
    weights_0[8'd31] = 16'h6f01;
    weights_0[8'd32] = 16'h9ca8;
    weights_0[8'd33] = 16'h7100;
    weights_0[8'd34] = 16'hc3ff;
    weights_0[8'd35] = 16'h98a3;
    weights_0[8'd36] = 16'h0c45;
    weights_0[8'd37] = 16'h9aa2;
    weights_0[8'd38] = 16'hfcde;
    weights_0[8'd39] = 16'h38d3;
    weights_0[8'd40] = 16'h1d20;
    weights_0[8'd41] = 16'h6ac4;
    weights_0[8'd42] = 16'hcf6d;
    weights_0[8'd43] = 16'hc9ea;
    weights_0[8'd44] = 16'h4239;
    weights_0[8'd45] = 16'h9896;
    weights_0[8'd46] = 16'hf8b3;
    weights_0[8'd47] = 16'h81b0;
    weights_0[8'd48] = 16'ha44b;
    weights_0[8'd49] = 16'h1cef;
    weights_0[8'd50] = 16'h3430;
    weights_0[8'd51] = 16'h927d;
    weights_0[8'd52] = 16'hf0df;
    weights_0[8'd53] = 16'h4b0d;
    weights_0[8'd54] = 16'ha8af;
    weights_0[8'd55] = 16'h1913;
    weights_0[8'd56] = 16'he778;
    weights_0[8'd57] = 16'h2ee4;
    weights_0[8'd58] = 16'hf31f;
    weights_0[8'd59] = 16'h075e;
    weights_0[8'd60] = 16'h1ec2;
    weights_0[8'd61] = 16'hf25d;
    weights_0[8'd62] = 16'h814e;
    weights_0[8'd63] = 16'hedd1;
    weights_0[8'd64] = 16'h027f;
    weights_0[8'd65] = 16'hf000;
    weights_0[8'd66] = 16'h5e2f;
    weights_0[8'd67] = 16'hf12a;
    weights_0[8'd68] = 16'h3bef;
    weights_0[8'd69] = 16'hbe1d;
    weights_0[8'd70] = 16'h233f;
    weights_0[8'd71] = 16'hca1a;
    weights_0[8'd72] = 16'h1f20;
    weights_0[8'd73] = 16'hde27;
    weights_0[8'd74] = 16'h10d9;
    weights_0[8'd75] = 16'h1f4f;
    weights_0[8'd76] = 16'h9ede;
    weights_0[8'd77] = 16'hdc40;
    weights_0[8'd78] = 16'h1b06;
    weights_0[8'd79] = 16'hf2f2;
    weights_0[8'd80] = 16'h3c32;
    weights_0[8'd81] = 16'hf343;
    weights_0[8'd82] = 16'h30e0;
    weights_0[8'd83] = 16'hfa7f;
    weights_0[8'd84] = 16'h43bd;
    weights_0[8'd85] = 16'hfd74;
    weights_0[8'd86] = 16'hed23;
    weights_0[8'd87] = 16'h2b57;
    weights_0[8'd88] = 16'hbc64;
    weights_0[8'd89] = 16'h2913;
    weights_0[8'd90] = 16'h1fde;
    weights_0[8'd91] = 16'hce51;
    weights_0[8'd92] = 16'h54b8;
    weights_0[8'd93] = 16'he867;
    weights_0[8'd94] = 16'hc847;
    weights_0[8'd95] = 16'h3fd0;
    weights_0[8'd96] = 16'h0440;
    weights_0[8'd97] = 16'h195c;
    weights_0[8'd98] = 16'hf3cb;
    weights_0[8'd99] = 16'hfa1c;
    weights_0[8'd100] = 16'h1f07;
    weights_0[8'd101] = 16'h8028;
    weights_0[8'd102] = 16'h2a59;
    weights_0[8'd103] = 16'hcc6f;
    weights_0[8'd104] = 16'he1e0;
    weights_0[8'd105] = 16'hc130;
    weights_0[8'd106] = 16'h61ce;
    weights_0[8'd107] = 16'h84ad;
    weights_0[8'd108] = 16'h2cb6;
    weights_0[8'd109] = 16'ha3ed;
    weights_0[8'd110] = 16'hde2d;
    weights_0[8'd111] = 16'hd890;
    weights_0[8'd112] = 16'hc3ef;
    weights_0[8'd113] = 16'h823e;
    weights_0[8'd114] = 16'hf0ba;
    weights_0[8'd115] = 16'he289;
    weights_0[8'd116] = 16'h6de3;
    weights_0[8'd117] = 16'h2c1f;
    weights_0[8'd118] = 16'h812d;
    weights_0[8'd119] = 16'h0dd0;
    weights_0[8'd120] = 16'he5fe;
    weights_0[8'd121] = 16'haf23;
    weights_0[8'd122] = 16'h3404;
    weights_0[8'd123] = 16'he3e3;
    weights_0[8'd124] = 16'hf8f3;
    weights_0[8'd125] = 16'hafe2;
    weights_0[8'd126] = 16'h133e;
    weights_0[8'd127] = 16'h8cfe;
    weights_0[8'd128] = 16'hf5a1;
    weights_0[8'd129] = 16'hd60d;
    weights_0[8'd130] = 16'h3f00;
    weights_0[8'd131] = 16'h9791;
    weights_0[8'd132] = 16'h2813;
    weights_0[8'd133] = 16'h1211;
    weights_0[8'd134] = 16'hf3d8;
    weights_0[8'd135] = 16'h252e;
    weights_0[8'd136] = 16'h83a0;
    weights_0[8'd137] = 16'h1608;
    weights_0[8'd138] = 16'hab00;
    weights_0[8'd139] = 16'hd21e;
    weights_0[8'd140] = 16'h180f;
    weights_0[8'd141] = 16'h557b;
    weights_0[8'd142] = 16'h96c8;
    weights_0[8'd143] = 16'h602b;
  end

  wire unused = &{1'b0, table_writer_gathered[31:16], table_writer_restart};
endmodule

`default_nettype wire
