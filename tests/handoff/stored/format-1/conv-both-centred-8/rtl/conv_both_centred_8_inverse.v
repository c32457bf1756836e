// Sums 16 points into 2 x 2 outputs.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_both_centred_8_inverse (
    input  wire clk,
    input  wire reset,
    input  wire coming,
    input  wire [95:0] points,
    output wire completes,
    output wire [351:0] columns
);
  reg  [1:0] word = 2'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [3:0] point = 4'd0;
  reg  point_last = 1'b0;
  wire point_wrap;
  reg  there_1 = 1'b0;
  reg  [1:0] word_1 = 2'd0;
  wire [383:0] totals;
  wire [24:0] totals_term;
  wire [24:0] totals_term_v2;
  wire [24:0] totals_term_v3;
  wire [24:0] totals_term_v4;
  wire [24:0] totals_term_v5;
  wire [24:0] totals_term_v6;
  wire [24:0] totals_term_v7;
  wire [24:0] totals_term_v8;
  wire [24:0] totals_term_v9;
  wire [24:0] totals_term_v10;
  wire [24:0] totals_term_v11;
  wire [24:0] totals_term_v12;
  wire [24:0] totals_term_v13;
  wire [24:0] totals_term_v14;
  wire [24:0] totals_term_v15;
  wire [24:0] totals_term_v16;
  reg  upper_starts = 1'b1;
  reg  [383:0] upper_so_far = {64'd0, 64'd0, 64'd0, 64'd0, 64'd0, 64'd0};
  localparam [15:0] TRUTH_0 = 16'h777;
  reg  output_0_takes = 1'b0;
  reg  output_0_negates = 1'b0;
  localparam [15:0] TRUTH_1 = 16'heee;
  reg  output_1_takes = 1'b0;
  localparam [15:0] TRUTH_2 = 16'h444;
  reg  output_1_negates = 1'b0;
  localparam [15:0] TRUTH_3 = 16'h7770;
  reg  output_2_takes = 1'b0;
  localparam [15:0] TRUTH_4 = 16'h700;
  reg  output_2_negates = 1'b0;
  localparam [15:0] TRUTH_5 = 16'heee0;
  reg  output_3_takes = 1'b0;
  localparam [15:0] TRUTH_6 = 16'h4a40;
  reg  output_3_negates = 1'b0;
  (* ram_style = "distributed" *) reg [383:0] upper_accumulators [0:3];

  always @(posedge clk) if (reset) word <= 2'd0; else if (coming) word <= word + 2'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (coming) word_last <= word == 2'd2;
  assign word_wrap = coming & word_last;
  always @(posedge clk) if (reset) point <= 4'd0; else if (word_wrap) point <= point + 4'd1;
  always @(posedge clk) if (reset) point_last <= 1'b0; else if (word_wrap) point_last <= point == 4'd14;
  assign point_wrap = word_wrap & point_last;
  assign completes = coming & point_last;
  always @(posedge clk) if (reset) there_1 <= 1'b0; else there_1 <= coming;
  always @(posedge clk) word_1 <= word;
  assign totals_term = {upper_so_far[383:360],
      1'b0} - ~{(points[95:72] & {24{output_3_takes}}) ^ {24{output_3_negates}}, output_3_negates};
  assign totals_term_v2 = {upper_so_far[359:336],
      1'b0} - ~{(points[71:48] & {24{output_3_takes}}) ^ {24{output_3_negates}}, output_3_negates};
  assign totals_term_v3 = {upper_so_far[335:312],
      1'b0} - ~{(points[95:72] & {24{output_2_takes}}) ^ {24{output_2_negates}}, output_2_negates};
  assign totals_term_v4 = {upper_so_far[311:288],
      1'b0} - ~{(points[71:48] & {24{output_2_takes}}) ^ {24{output_2_negates}}, output_2_negates};
  assign totals_term_v5 = {upper_so_far[287:264],
      1'b0} - ~{(points[95:72] & {24{output_1_takes}}) ^ {24{output_1_negates}}, output_1_negates};
  assign totals_term_v6 = {upper_so_far[263:240],
      1'b0} - ~{(points[71:48] & {24{output_1_takes}}) ^ {24{output_1_negates}}, output_1_negates};
  assign totals_term_v7 = {upper_so_far[239:216],
      1'b0} - ~{(points[95:72] & {24{output_0_takes}}) ^ {24{output_0_negates}}, output_0_negates};
  assign totals_term_v8 = {upper_so_far[215:192],
      1'b0} - ~{(points[71:48] & {24{output_0_takes}}) ^ {24{output_0_negates}}, output_0_negates};
  assign totals_term_v9 = {upper_so_far[191:168],
      1'b0} - ~{(points[47:24] & {24{output_3_takes}}) ^ {24{output_3_negates}}, output_3_negates};
  assign totals_term_v10 = {upper_so_far[167:144],
      1'b0} - ~{(points[23:0] & {24{output_3_takes}}) ^ {24{output_3_negates}}, output_3_negates};
  assign totals_term_v11 = {upper_so_far[143:120],
      1'b0} - ~{(points[47:24] & {24{output_2_takes}}) ^ {24{output_2_negates}}, output_2_negates};
  assign totals_term_v12 = {upper_so_far[119:96],
      1'b0} - ~{(points[23:0] & {24{output_2_takes}}) ^ {24{output_2_negates}}, output_2_negates};
  assign totals_term_v13 = {upper_so_far[95:72],
      1'b0} - ~{(points[47:24] & {24{output_1_takes}}) ^ {24{output_1_negates}}, output_1_negates};
  assign totals_term_v14 = {upper_so_far[71:48],
      1'b0} - ~{(points[23:0] & {24{output_1_takes}}) ^ {24{output_1_negates}}, output_1_negates};
  assign totals_term_v15 = {upper_so_far[47:24],
      1'b0} - ~{(points[47:24] & {24{output_0_takes}}) ^ {24{output_0_negates}}, output_0_negates};
  assign totals_term_v16 = {upper_so_far[23:0],
      1'b0} - ~{(points[23:0] & {24{output_0_takes}}) ^ {24{output_0_negates}}, output_0_negates};
  assign totals = {totals_term[24:1], totals_term_v2[24:1], totals_term_v3[24:1], totals_term_v4[24:1],
      totals_term_v5[24:1], totals_term_v6[24:1], totals_term_v7[24:1], totals_term_v8[24:1],
      totals_term_v9[24:1], totals_term_v10[24:1], totals_term_v11[24:1], totals_term_v12[24:1],
      totals_term_v13[24:1], totals_term_v14[24:1], totals_term_v15[24:1], totals_term_v16[24:1]};
  always @(posedge clk) if (reset) upper_starts <= 1'b1; else if (word_wrap) upper_starts <= point_last;
  always @(posedge clk) if (upper_starts) upper_so_far <= {64'd0, 64'd0, 64'd0, 64'd0, 64'd0, 64'd0};
      else upper_so_far <= upper_accumulators[word];
  always @(posedge clk) output_0_takes <= TRUTH_0[point];
  always @(posedge clk) output_0_negates <= 1'b0;
  always @(posedge clk) output_1_takes <= TRUTH_1[point];
  always @(posedge clk) output_1_negates <= TRUTH_2[point];
  always @(posedge clk) output_2_takes <= TRUTH_3[point];
  always @(posedge clk) output_2_negates <= TRUTH_4[point];
  always @(posedge clk) output_3_takes <= TRUTH_5[point];
  always @(posedge clk) output_3_negates <= TRUTH_6[point];
  assign columns = {totals[383:362], totals[359:338], totals[335:314], totals[311:290], totals[191:170],
      totals[167:146], totals[143:122], totals[119:98], totals[287:266], totals[263:242], totals[239:218],
      totals[215:194], totals[95:74], totals[71:50], totals[47:26], totals[23:2]};

  always @(posedge clk) begin
    if (there_1) upper_accumulators[word_1] <= totals;
  end

  wire unused = &{1'b0, point_wrap, totals_term[0], totals_term_v2[0], totals_term_v3[0], totals_term_v4[0],
      totals_term_v5[0], totals_term_v6[0], totals_term_v7[0], totals_term_v8[0], totals_term_v9[0],
      totals_term_v10[0], totals_term_v11[0], totals_term_v12[0], totals_term_v13[0], totals_term_v14[0],
      totals_term_v15[0], totals_term_v16[0]};
endmodule

`default_nettype wire
