// Sums 4 points into 2 x 1 outputs.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_down_8_inverse (
    input  wire clk,
    input  wire reset,
    input  wire coming,
    input  wire [87:0] points,
    output wire completes,
    output wire [167:0] columns
);
  reg  [1:0] word = 2'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [1:0] point = 2'd0;
  reg  point_last = 1'b0;
  wire point_wrap;
  reg  there_1 = 1'b0;
  wire [175:0] totals;
  wire [22:0] totals_term;
  wire [22:0] totals_term_v2;
  wire [22:0] totals_term_v3;
  wire [22:0] totals_term_v4;
  wire [22:0] totals_term_v5;
  wire [22:0] totals_term_v6;
  wire [22:0] totals_term_v7;
  wire [22:0] totals_term_v8;
  reg  upper_clear = 1'b0;
  reg  [175:0] upper_1_ago = {48'd0, 64'd0, 64'd0};
  reg  [175:0] upper_2_ago = {48'd0, 64'd0, 64'd0};
  reg  [175:0] upper_3_ago = {48'd0, 64'd0, 64'd0};
  localparam [3:0] TRUTH_0 = 4'h7;
  reg  output_0_takes = 1'b0;
  reg  output_0_negates = 1'b0;
  localparam [3:0] TRUTH_1 = 4'he;
  reg  output_1_takes = 1'b0;
  localparam [3:0] TRUTH_2 = 4'h4;
  reg  output_1_negates = 1'b0;

  always @(posedge clk) if (reset | word_wrap) word <= 2'd0; else if (coming) word <= word + 2'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (coming) word_last <= word == 2'd1;
  assign word_wrap = coming & word_last;
  always @(posedge clk) if (reset) point <= 2'd0; else if (word_wrap) point <= point + 2'd1;
  always @(posedge clk) if (reset) point_last <= 1'b0; else if (word_wrap) point_last <= point == 2'd2;
  assign point_wrap = word_wrap & point_last;
  assign completes = coming & point_last;
  always @(posedge clk) if (reset) there_1 <= 1'b0; else there_1 <= coming;
  assign totals_term = {upper_3_ago[175:154],
      1'b0} - ~{(points[87:66] & {22{output_1_takes}}) ^ {22{output_1_negates}}, output_1_negates};
  assign totals_term_v2 = {upper_3_ago[153:132],
      1'b0} - ~{(points[65:44] & {22{output_1_takes}}) ^ {22{output_1_negates}}, output_1_negates};
  assign totals_term_v3 = {upper_3_ago[131:110],
      1'b0} - ~{(points[87:66] & {22{output_0_takes}}) ^ {22{output_0_negates}}, output_0_negates};
  assign totals_term_v4 = {upper_3_ago[109:88],
      1'b0} - ~{(points[65:44] & {22{output_0_takes}}) ^ {22{output_0_negates}}, output_0_negates};
  assign totals_term_v5 = {upper_3_ago[87:66],
      1'b0} - ~{(points[43:22] & {22{output_1_takes}}) ^ {22{output_1_negates}}, output_1_negates};
  assign totals_term_v6 = {upper_3_ago[65:44],
      1'b0} - ~{(points[21:0] & {22{output_1_takes}}) ^ {22{output_1_negates}}, output_1_negates};
  assign totals_term_v7 = {upper_3_ago[43:22],
      1'b0} - ~{(points[43:22] & {22{output_0_takes}}) ^ {22{output_0_negates}}, output_0_negates};
  assign totals_term_v8 = {upper_3_ago[21:0],
      1'b0} - ~{(points[21:0] & {22{output_0_takes}}) ^ {22{output_0_negates}}, output_0_negates};
  assign totals = {totals_term[22:1], totals_term_v2[22:1], totals_term_v3[22:1], totals_term_v4[22:1],
      totals_term_v5[22:1], totals_term_v6[22:1], totals_term_v7[22:1], totals_term_v8[22:1]};
  always @(posedge clk) upper_clear <= (coming & point_last) | reset;
  always @(posedge clk) if (upper_clear) upper_1_ago <= {48'd0, 64'd0, 64'd0};
      else if (there_1) upper_1_ago <= totals;
  always @(posedge clk) if (reset) upper_2_ago <= {48'd0, 64'd0, 64'd0};
      else if (there_1) upper_2_ago <= upper_1_ago;
  always @(posedge clk) if (reset) upper_3_ago <= {48'd0, 64'd0, 64'd0};
      else if (there_1) upper_3_ago <= upper_2_ago;
  always @(posedge clk) output_0_takes <= TRUTH_0[point];
  always @(posedge clk) output_0_negates <= 1'b0;
  always @(posedge clk) output_1_takes <= TRUTH_1[point];
  always @(posedge clk) output_1_negates <= TRUTH_2[point];
  assign columns = {totals[175:155], totals[153:133], totals[87:67], totals[65:45], totals[131:111],
      totals[109:89], totals[43:23], totals[21:1]};

  wire unused = &{1'b0, point_wrap, totals_term[0], totals_term_v2[0], totals_term_v3[0], totals_term_v4[0],
      totals_term_v5[0], totals_term_v6[0], totals_term_v7[0], totals_term_v8[0]};
endmodule

`default_nettype wire
