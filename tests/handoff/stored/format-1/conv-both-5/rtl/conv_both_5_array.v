// 2 units of 6 slices.
// A step reaches their accumulators 9 cycles after it is issued.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_both_5_array (
    input  wire clk,
    input  wire reset,
    input  wire issued,
    input  wire ends_sum,
    input  wire [6:0] step,
    input  wire [47:0] pixels_0,
    output wire completes,
    output wire [37:0] sums_0,
    output wire [37:0] sums_1,
    output wire [37:0] sums_2,
    output wire [37:0] sums_3,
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
  reg  [6:0] weights_0_address_1 = 7'd0;
  reg  [6:0] weights_0_address_2 = 7'd0;
  reg  [107:0] weights_0_row = {44'd0, 64'd0};
  reg  [107:0] weights_0_output_1 = {44'd0, 64'd0};
  reg  [17:0] weights_0_2_1 = 18'd0;
  reg  [17:0] weights_0_2_2 = 18'd0;
  reg  [17:0] weights_1_2_1 = 18'd0;
  reg  [17:0] weights_1_2_2 = 18'd0;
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
  wire [37:0] unit_0_sums_0;
  wire [37:0] unit_0_sums_1;
  wire [37:0] unit_1_sums_0;
  wire [37:0] unit_1_sums_1;
  wire [127:0] table_writer_gathered;
  wire [6:0] table_writer_row;
  wire table_writer_write;
  wire table_writer_restart;
  (* ram_style = "block" *) reg [107:0] weights_0 [0:127];

  // Each slice's pixels, packed, and delayed by its skew.
  assign packed_0_0 = pixels_0[7:0];
  assign packed_0_1 = pixels_0[15:8];
  assign packed_0_2 = pixels_0[23:16];
  always @(posedge clk) packed_0_2_1 <= packed_0_2;
  always @(posedge clk) packed_0_2_2 <= packed_0_2_1;
  assign packed_0_3 = pixels_0[31:24];
  assign packed_0_4 = pixels_0[39:32];
  assign packed_0_5 = pixels_0[47:40];
  always @(posedge clk) packed_0_5_1 <= packed_0_5;
  always @(posedge clk) packed_0_5_2 <= packed_0_5_1;

  // The weights.
  always @(posedge clk) weights_0_address_1 <= step;
  always @(posedge clk) weights_0_address_2 <= weights_0_address_1;
  always @(posedge clk) weights_0_row <= weights_0[weights_0_address_2];
  always @(posedge clk) weights_0_output_1 <= weights_0_row;
  always @(posedge clk) weights_0_2_1 <= weights_0_output_1[53:36];
  always @(posedge clk) weights_0_2_2 <= weights_0_2_1;
  always @(posedge clk) weights_1_2_1 <= weights_0_output_1[107:90];
  always @(posedge clk) weights_1_2_2 <= weights_1_2_1;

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
  conv_both_5_unit unit_0 (
      .clk(clk), .add(unit_add_9), .keep(unit_keep_1), .clear(unit_clear),
      .weights_0(weights_0_output_1[17:0]), .weights_1(weights_0_output_1[35:18]), .weights_2(weights_0_2_2),
      .pixels_0(packed_0_0), .pixels_1(packed_0_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3),
      .pixels_4(packed_0_4), .pixels_5(packed_0_5_2), .sums_0(unit_0_sums_0), .sums_1(unit_0_sums_1)
  );
  assign sums_0 = unit_0_sums_0;
  assign sums_1 = unit_0_sums_1;
  conv_both_5_unit unit_1 (
      .clk(clk), .add(unit_add_9), .keep(unit_keep_1), .clear(unit_clear),
      .weights_0(weights_0_output_1[71:54]), .weights_1(weights_0_output_1[89:72]), .weights_2(weights_1_2_2),
      .pixels_0(packed_0_0), .pixels_1(packed_0_1), .pixels_2(packed_0_2_2), .pixels_3(packed_0_3),
      .pixels_4(packed_0_4), .pixels_5(packed_0_5_2), .sums_0(unit_1_sums_0), .sums_1(unit_1_sums_1)
  );
  assign sums_2 = unit_1_sums_0;
  assign sums_3 = unit_1_sums_1;

  // A load's way into the tables.
  conv_both_5_table_writer table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write) weights_0[table_writer_row] <= table_writer_gathered[107:0];
  end

  // The contents of weights_0.
  initial begin
    weights_0[7'd0] = 108'h13f23dfe0e0083bfc817f93d7fc;
    weights_0[7'd1] = 108'hdffa3ffd0000a027fcf60c02024;
    weights_0[7'd2] = 108'h120d04000ec06387f4e3f33c034;
    weights_0[7'd3] = 108'h1bfc3c010120002028e0023c010;
    weights_0[7'd4] = 108'hf1f6047c8e1f93a018f9f507804;
    weights_0[7'd5] = 108'h1bff38ff407f439038e1f8017d4;
    weights_0[7'd6] = 108'h02003d7fc0a0e3efc001f307834;
    weights_0[7'd7] = 108'hf7fb3ffcc160d387c4140d3dfc0;
    weights_0[7'd8] = 108'h0ff70401afd04befda0400bc00e;
    weights_0[7'd9] = 108'hf20484bb0e00b84002100105fea;
    weights_0[7'd10] = 108'hf802bcfe6f00a3f7e803f9bd018;
    weights_0[7'd11] = 108'h0a00bb0300d00bfc02f703bd82e;
    weights_0[7'd12] = 108'h08f101fb0f7f9bd036f2f9bdbfe;
    weights_0[7'd13] = 108'h21ff3e00402023dc14f5fe39fe4;
    weights_0[7'd14] = 108'hfd0602c040a0980fe8010185002;
    weights_0[7'd15] = 108'h00053fc0a0203bc7b6160682bba;
    weights_0[7'd16] = 108'h19fa00fe6f4f5bb81a11f58100e;
    weights_0[7'd17] = 108'hdff7813e4000585036f80b0081e;
    weights_0[7'd18] = 108'h1002befe2ea023c824f3fc81838;
    weights_0[7'd19] = 108'h13f2be8040af386c3ae903bd00e;
    weights_0[7'd20] = 108'h02f909fe0ebfe8381eeb0983c3a;
    weights_0[7'd21] = 108'h16013902cfdfb023e4ebf03ffc8;
    weights_0[7'd22] = 108'h18fc023e81dfcb9ff402f880ff6;
    weights_0[7'd23] = 108'hf9f73cbfaf60eb6fd6f9fabbbce;
    weights_0[7'd24] = 108'h15ff0702011f23e82cfdfd3f820;
    weights_0[7'd25] = 108'hf20205fc4e0070683c1200047e4;
    weights_0[7'd26] = 108'hf5f837fc8ee060381814030281c;
    weights_0[7'd27] = 108'h01f73d82405f40481400053e82c;
    weights_0[7'd28] = 108'h19f4077c801ff0683ce40e3a034;
    weights_0[7'd29] = 108'h1c013e03cf80906fc0fff6387d8;
    weights_0[7'd30] = 108'h1402077f01df83c01c02073e7c4;
    weights_0[7'd31] = 108'h02013c838e2053afc8fbf4007c8;
    weights_0[7'd32] = 108'h07f7063c2f6fc00408fef73c82e;
    weights_0[7'd33] = 108'he5fb3efbe050507c1a03fa81be0;
    weights_0[7'd34] = 108'hf4113dbd0fc0c397f0ebfa02bfe;
    weights_0[7'd35] = 108'h0ef5007fa08f73f410fff9bfbe4;
    weights_0[7'd36] = 108'he5f5013e6f3ee3dbdc0bff027e8;
    weights_0[7'd37] = 108'h100a3d7de07f23f3f8ff0283bee;
    weights_0[7'd38] = 108'hf5f502ffaf402bf7da06fb8381a;
    weights_0[7'd39] = 108'hfcf03dff80504833f20204bd7c6;
    weights_0[7'd40] = 108'h07fa83ff4f9f8c120204ff7fc09;
    weights_0[7'd41] = 108'hfa87825b9f4020520905f6849e1;
    weights_0[7'd42] = 108'hec8cbd9c7048bbc7e7f48301a00;
    weights_0[7'd43] = 108'h09067ea2a00ff0021dff013de15;
    weights_0[7'd44] = 108'hee7bc01de09ee7f7e3007c3e5f6;
    weights_0[7'd45] = 108'h1902fb3e20f00001d5f9040280c;
    weights_0[7'd46] = 108'h067c805f0fc7f01bcb057b003fb;
    weights_0[7'd47] = 108'hfb803e7fbfd79fd3fcf704001b1;
    weights_0[7'd48] = 108'h0cfa03be6f9fe7e21a09f2c1c0b;
    weights_0[7'd49] = 108'heb7f3c1e5fd0086a15080782207;
    weights_0[7'd50] = 108'h0881bb5d70087bec0def7cbe61c;
    weights_0[7'd51] = 108'hfbf2c1a0a02ee02625f7ffbee0b;
    weights_0[7'd52] = 108'he87dc4e12e8ff7e3fbe086bf21a;
    weights_0[7'd53] = 108'h1a027b40cfafd04deff8fa03bde;
    weights_0[7'd54] = 108'h057903df2fb7b3e7effe75bf3f9;
    weights_0[7'd55] = 108'hf47f3f40bf48940be000f73bded;
    weights_0[7'd56] = 108'h0cfd81818fcfb3f0140ffb04fe6;
    weights_0[7'd57] = 108'h000bbf7e0ebfd840040a0385008;
    weights_0[7'd58] = 108'h00fd3b3ce090701c04f805bd41e;
    weights_0[7'd59] = 108'hf6043fc3afaf603432f7073d03c;
    weights_0[7'd60] = 108'hf10483c0afeff80002d503bb028;
    weights_0[7'd61] = 108'h22fb39010020b05bccf2fb827fc;
    weights_0[7'd62] = 108'h1600813e803f780be0fcf53bfda;
    weights_0[7'd63] = 108'hf30f3fc0eecfebabeaf5f6be7d8;
    weights_0[7'd64] = 108'hfff23f3eeeb053b3e8f8ff037f6;
    weights_0[7'd65] = 108'hea073ffe6190300bfe0a02ba414;
    weights_0[7'd66] = 108'h060803c08ea093eff0effc3ec2a;
    weights_0[7'd67] = 108'h0d033c02e1705033f0f7f9be40c;
    weights_0[7'd68] = 108'hf5fc02beadffd3ebfcf3f604814;
    weights_0[7'd69] = 108'hfbfd3e802f7f700c2cf2f9823de;
    weights_0[7'd70] = 108'h0a043bffe0002807c6f4fa8a83a;
    weights_0[7'd71] = 108'heafe018080d06bcbf2fa0abc7ee;
    weights_0[7'd72] = 108'h03f806feef1077c9dcfd0242c23;
    weights_0[7'd73] = 108'hf18003de1fc073f9fb04feba5e1;
    weights_0[7'd74] = 108'h0084819e3f186bffd50d82bf204;
    weights_0[7'd75] = 108'h0e077c21807ff801e508f581a13;
    weights_0[7'd76] = 108'hff7bc25dcf7fac0011f77b0160c;
    weights_0[7'd77] = 108'hfc02fe80ceaf93c601f2ffbc80e;
    weights_0[7'd78] = 108'hf985be5def27fbc3ed037f85811;
    weights_0[7'd79] = 108'h0881007fdfd837bbcefb0d3f9e1;
    weights_0[7'd80] = 108'h10f981bf8f700c121cf1ffc03e9;
    weights_0[7'd81] = 108'h008680a0103008623f0affbedff;
    weights_0[7'd82] = 108'h0487be5eff97c82c27f28401e08;
    weights_0[7'd83] = 108'h10fdc3a341ffcbf611ec033c211;
    weights_0[7'd84] = 108'h017ac21f0f0fdc5c1df1798121c;
    weights_0[7'd85] = 108'h04f87d00af500031e708f0823e4;
    weights_0[7'd86] = 108'h08753c5ec0f81bffe5fa7e06823;
    weights_0[7'd87] = 108'heb7d00c05fe87f93eaf1043cdf5;
    weights_0[7'd88] = 108'h14ff897f8fd0302810f6033f816;
    weights_0[7'd89] = 108'h07ff847fce6048503c05fbbefcc;
    weights_0[7'd90] = 108'hff043c3ca00fa03c0c100a823e2;
    weights_0[7'd91] = 108'h120203c1e10f73c406fcff3f818;
    weights_0[7'd92] = 108'h0afa81be208fb87032f4febe014;
    weights_0[7'd93] = 108'h04fe3d014e8023ebbc08f6bc814;
    weights_0[7'd94] = 108'hf7f6bebcc01febbc0c0903017fa;
    weights_0[7'd95] = 108'h09003fbfaef04b83c6f206bffe8;
    weights_0[7'd96] = 108'hf3f7077d001f93f828dffd02828;
    weights_0[7'd97] = 108'hf0083efd41dfe0601c17f139fd0;
    weights_0[7'd98] = 108'he80c3d7d8fa0f3ffecf803057f4;
    weights_0[7'd99] = 108'hfffc008180dfc007d817f101fe0;
    weights_0[7'd100] = 108'he9fb3f808f1f2027c006003f7f8;
    weights_0[7'd101] = 108'hf00802fecf7f506fec1004047f8;
    weights_0[7'd102] = 108'hfdf9017fce9f700fe0fa0306820;
    weights_0[7'd103] = 108'heff33f834fbfe07820e8023bff4;
    weights_0[7'd104] = 108'hfbfb86fc8edfbbec04fe010681e;
    weights_0[7'd105] = 108'hfa03017ea0ffd80c02faf438fd8;
    weights_0[7'd106] = 108'hf50e823c406083cfd4fe0c03bec;
    weights_0[7'd107] = 108'h0d0d3fc12fbfe0080010f301ffa;
    weights_0[7'd108] = 108'he5068080a09ef827be04fd82004;
    weights_0[7'd109] = 108'hf306bbbeaf7f73ebc2f60585036;
    weights_0[7'd110] = 108'h02fc3bfcae4f53cfd007f900c0a;
    weights_0[7'd111] = 108'h03fc3f3eef8f9bc814dc0abcfd8;
    weights_0[7'd112] = 108'h03f9847f8fc0983c1ce9fd00fe6;
    weights_0[7'd113] = 108'h0c0e3b802fffb87c1e1afc007e8;
    weights_0[7'd114] = 108'hfd06babe4100205010ee043ebec;
    weights_0[7'd115] = 108'hf8fe06c3a17f73affcfaff3e00e;
    weights_0[7'd116] = 108'he6ffbd022edfe807fae6f6bc7fc;
    weights_0[7'd117] = 108'h08f9bf3eaf20205bf215fa85ffa;
    weights_0[7'd118] = 108'hf4f23dff6ed00047e0f5fb04c26;
    weights_0[7'd119] = 108'he60503416fd0282ff4f800bd014;
    weights_0[7'd120] = 108'h0bfe03ff0e80c02ff8080104fdc;
    weights_0[7'd121] = 108'h16093e018f1fb02804fdff3f7f0;
    weights_0[7'd122] = 108'h0a093f7d01bfb01ff8f40d3cfe4;
    weights_0[7'd123] = 108'h060f0603405f93b024f4013e028;
    weights_0[7'd124] = 108'he20b3e02405fc007f8e5f43f008;
    weights_0[7'd125] = 108'h0bf837fe8f2043d7c8fbfc06838;
    weights_0[7'd126] = 108'hf9f5387c4e7fe007d003f13f010;
    weights_0[7'd127] = 108'hfa0e02fd0f9fe37fe8ec093dff8;
  end

  wire unused = &{1'b0, table_writer_gathered[127:108], table_writer_restart};
endmodule

`default_nettype wire
