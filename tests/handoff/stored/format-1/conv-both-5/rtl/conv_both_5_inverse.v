// Sums 16 points into 2 x 2 outputs.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_both_5_inverse (
    input  wire clk,
    input  wire reset,
    input  wire coming,
    input  wire [37:0] points,
    output wire completes,
    output wire [135:0] columns
);
  reg  [2:0] word = 3'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [3:0] point = 4'd0;
  reg  point_last = 1'b0;
  wire point_wrap;
  reg  there_1 = 1'b0;
  reg  [2:0] word_1 = 3'd0;
  wire [151:0] totals;
  wire [19:0] totals_term;
  wire [19:0] totals_term_v2;
  wire [19:0] totals_term_v3;
  wire [19:0] totals_term_v4;
  wire [19:0] totals_term_v5;
  wire [19:0] totals_term_v6;
  wire [19:0] totals_term_v7;
  wire [19:0] totals_term_v8;
  reg  upper_starts = 1'b1;
  reg  [151:0] upper_so_far = {24'd0, 64'd0, 64'd0};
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
  (* ram_style = "distributed" *) reg [151:0] upper_accumulators [0:7];

  always @(posedge clk) if (reset) word <= 3'd0; else if (coming) word <= word + 3'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (coming) word_last <= word == 3'd6;
  assign word_wrap = coming & word_last;
  always @(posedge clk) if (reset) point <= 4'd0; else if (word_wrap) point <= point + 4'd1;
  always @(posedge clk) if (reset) point_last <= 1'b0; else if (word_wrap) point_last <= point == 4'd14;
  assign point_wrap = word_wrap & point_last;
  assign completes = coming & point_last;
  always @(posedge clk) if (reset) there_1 <= 1'b0; else there_1 <= coming;
  always @(posedge clk) word_1 <= word;
  assign totals_term = {upper_so_far[151:133],
      1'b0} - ~{(points[37:19] & {19{output_3_takes}}) ^ {19{output_3_negates}}, output_3_negates};
  assign totals_term_v2 = {upper_so_far[132:114],
      1'b0} - ~{(points[37:19] & {19{output_2_takes}}) ^ {19{output_2_negates}}, output_2_negates};
  assign totals_term_v3 = {upper_so_far[113:95],
      1'b0} - ~{(points[37:19] & {19{output_1_takes}}) ^ {19{output_1_negates}}, output_1_negates};
  assign totals_term_v4 = {upper_so_far[94:76],
      1'b0} - ~{(points[37:19] & {19{output_0_takes}}) ^ {19{output_0_negates}}, output_0_negates};
  assign totals_term_v5 = {upper_so_far[75:57],
      1'b0} - ~{(points[18:0] & {19{output_3_takes}}) ^ {19{output_3_negates}}, output_3_negates};
  assign totals_term_v6 = {upper_so_far[56:38],
      1'b0} - ~{(points[18:0] & {19{output_2_takes}}) ^ {19{output_2_negates}}, output_2_negates};
  assign totals_term_v7 = {upper_so_far[37:19],
      1'b0} - ~{(points[18:0] & {19{output_1_takes}}) ^ {19{output_1_negates}}, output_1_negates};
  assign totals_term_v8 = {upper_so_far[18:0],
      1'b0} - ~{(points[18:0] & {19{output_0_takes}}) ^ {19{output_0_negates}}, output_0_negates};
  assign totals = {totals_term[19:1], totals_term_v2[19:1], totals_term_v3[19:1], totals_term_v4[19:1],
      totals_term_v5[19:1], totals_term_v6[19:1], totals_term_v7[19:1], totals_term_v8[19:1]};
  always @(posedge clk) if (reset) upper_starts <= 1'b1; else if (word_wrap) upper_starts <= point_last;
  always @(posedge clk) if (upper_starts) upper_so_far <= {24'd0, 64'd0, 64'd0};
      else upper_so_far <= upper_accumulators[word];
  always @(posedge clk) output_0_takes <= TRUTH_0[point];
  always @(posedge clk) output_0_negates <= 1'b0;
  always @(posedge clk) output_1_takes <= TRUTH_1[point];
  always @(posedge clk) output_1_negates <= TRUTH_2[point];
  always @(posedge clk) output_2_takes <= TRUTH_3[point];
  always @(posedge clk) output_2_negates <= TRUTH_4[point];
  always @(posedge clk) output_3_takes <= TRUTH_5[point];
  always @(posedge clk) output_3_negates <= TRUTH_6[point];
  assign columns = {totals[151:135], totals[132:116], totals[75:59], totals[56:40], totals[113:97],
      totals[94:78], totals[37:21], totals[18:2]};

  always @(posedge clk) begin
    if (there_1) upper_accumulators[word_1] <= totals;
  end

  wire unused = &{1'b0, point_wrap, totals_term[0], totals_term_v2[0], totals_term_v3[0], totals_term_v4[0],
      totals_term_v5[0], totals_term_v6[0], totals_term_v7[0], totals_term_v8[0]};
endmodule

`default_nettype wire
