// Sums 6 points into 3 x 1 outputs.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_8_inverse (
    input  wire clk,
    input  wire reset,
    input  wire coming,
    input  wire [43:0] points,
    output wire completes,
    output wire [131:0] columns
);
  reg  [1:0] word = 2'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [2:0] point = 3'd0;
  reg  point_last = 1'b0;
  wire point_wrap;
  reg  there_1 = 1'b0;
  wire [131:0] totals;
  wire [22:0] totals_term;
  wire [22:0] totals_term_v2;
  wire [22:0] totals_term_v3;
  wire [22:0] totals_term_v4;
  wire [22:0] totals_term_v5;
  wire [22:0] totals_term_v6;
  reg  upper_clear = 1'b0;
  reg  [131:0] upper_1_ago = {4'd0, 64'd0, 64'd0};
  reg  [131:0] upper_2_ago = {4'd0, 64'd0, 64'd0};
  reg  [131:0] upper_3_ago = {4'd0, 64'd0, 64'd0};
  localparam [7:0] TRUTH_0 = 8'h59;
  reg  output_0_takes = 1'b0;
  reg  output_0_negates = 1'b0;
  reg  output_1_takes = 1'b0;
  localparam [7:0] TRUTH_1 = 8'h8;
  reg  output_1_negates = 1'b0;
  localparam [7:0] TRUTH_2 = 8'h34;
  reg  output_2_takes = 1'b0;
  localparam [3:0] TRUTH_3 = 4'h4;
  reg  output_2_negates = 1'b0;

  always @(posedge clk) if (reset | word_wrap) word <= 2'd0; else if (coming) word <= word + 2'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (coming) word_last <= word == 2'd1;
  assign word_wrap = coming & word_last;
  always @(posedge clk) if (reset | point_wrap) point <= 3'd0; else if (word_wrap) point <= point + 3'd1;
  always @(posedge clk) if (reset) point_last <= 1'b0; else if (word_wrap) point_last <= point == 3'd4;
  assign point_wrap = word_wrap & point_last;
  assign completes = coming & point_last;
  always @(posedge clk) if (reset) there_1 <= 1'b0; else there_1 <= coming;
  assign totals_term = {upper_3_ago[131:110],
      1'b0} - ~{(points[43:22] & {22{output_2_takes}}) ^ {22{output_2_negates}}, output_2_negates};
  assign totals_term_v2 = {upper_3_ago[109:88],
      1'b0} - ~{(points[21:0] & {22{output_2_takes}}) ^ {22{output_2_negates}}, output_2_negates};
  assign totals_term_v3 = {upper_3_ago[87:66],
      1'b0} - ~{(points[43:22] & {22{output_1_takes}}) ^ {22{output_1_negates}}, output_1_negates};
  assign totals_term_v4 = {upper_3_ago[65:44],
      1'b0} - ~{(points[21:0] & {22{output_1_takes}}) ^ {22{output_1_negates}}, output_1_negates};
  assign totals_term_v5 = {upper_3_ago[43:22],
      1'b0} - ~{(points[43:22] & {22{output_0_takes}}) ^ {22{output_0_negates}}, output_0_negates};
  assign totals_term_v6 = {upper_3_ago[21:0],
      1'b0} - ~{(points[21:0] & {22{output_0_takes}}) ^ {22{output_0_negates}}, output_0_negates};
  assign totals = {totals_term[22:1], totals_term_v2[22:1], totals_term_v3[22:1], totals_term_v4[22:1],
      totals_term_v5[22:1], totals_term_v6[22:1]};
  always @(posedge clk) upper_clear <= (coming & point_last) | reset;
  always @(posedge clk) if (upper_clear) upper_1_ago <= {4'd0, 64'd0, 64'd0};
      else if (there_1) upper_1_ago <= totals;
  always @(posedge clk) if (reset) upper_2_ago <= {4'd0, 64'd0, 64'd0};
      else if (there_1) upper_2_ago <= upper_1_ago;
  always @(posedge clk) if (reset) upper_3_ago <= {4'd0, 64'd0, 64'd0};
      else if (there_1) upper_3_ago <= upper_2_ago;
  always @(posedge clk) output_0_takes <= TRUTH_0[point];
  always @(posedge clk) output_0_negates <= 1'b0;
  always @(posedge clk) output_1_takes <= point[0];
  always @(posedge clk) output_1_negates <= TRUTH_1[point];
  always @(posedge clk) output_2_takes <= TRUTH_2[point];
  always @(posedge clk) output_2_negates <= TRUTH_3[point[2:1]];
  assign columns = totals;

  wire unused = &{1'b0, totals_term[0], totals_term_v2[0], totals_term_v3[0], totals_term_v4[0],
      totals_term_v5[0], totals_term_v6[0]};
endmodule

`default_nettype wire
