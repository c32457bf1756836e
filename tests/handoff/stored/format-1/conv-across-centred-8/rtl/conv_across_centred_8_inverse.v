// Sums 4 points into 1 x 2 outputs.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_across_centred_8_inverse (
    input  wire clk,
    input  wire reset,
    input  wire coming,
    input  wire [45:0] points,
    output wire completes,
    output wire [87:0] columns
);
  reg  [2:0] word = 3'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [1:0] point = 2'd0;
  reg  point_last = 1'b0;
  wire point_wrap;
  reg  there_1 = 1'b0;
  reg  [2:0] word_1 = 3'd0;
  wire [91:0] totals;
  wire [23:0] totals_term;
  wire [23:0] totals_term_v2;
  wire [23:0] totals_term_v3;
  wire [23:0] totals_term_v4;
  reg  upper_starts = 1'b1;
  reg  [91:0] upper_so_far = {28'd0, 64'd0};
  localparam [3:0] TRUTH_0 = 4'h7;
  reg  output_0_takes = 1'b0;
  reg  output_0_negates = 1'b0;
  localparam [3:0] TRUTH_1 = 4'he;
  reg  output_1_takes = 1'b0;
  localparam [3:0] TRUTH_2 = 4'h4;
  reg  output_1_negates = 1'b0;
  (* ram_style = "distributed" *) reg [91:0] upper_accumulators [0:7];

  always @(posedge clk) if (reset) word <= 3'd0; else if (coming) word <= word + 3'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (coming) word_last <= word == 3'd6;
  assign word_wrap = coming & word_last;
  always @(posedge clk) if (reset) point <= 2'd0; else if (word_wrap) point <= point + 2'd1;
  always @(posedge clk) if (reset) point_last <= 1'b0; else if (word_wrap) point_last <= point == 2'd2;
  assign point_wrap = word_wrap & point_last;
  assign completes = coming & point_last;
  always @(posedge clk) if (reset) there_1 <= 1'b0; else there_1 <= coming;
  always @(posedge clk) word_1 <= word;
  assign totals_term = {upper_so_far[91:69],
      1'b0} - ~{(points[45:23] & {23{output_1_takes}}) ^ {23{output_1_negates}}, output_1_negates};
  assign totals_term_v2 = {upper_so_far[68:46],
      1'b0} - ~{(points[45:23] & {23{output_0_takes}}) ^ {23{output_0_negates}}, output_0_negates};
  assign totals_term_v3 = {upper_so_far[45:23],
      1'b0} - ~{(points[22:0] & {23{output_1_takes}}) ^ {23{output_1_negates}}, output_1_negates};
  assign totals_term_v4 = {upper_so_far[22:0],
      1'b0} - ~{(points[22:0] & {23{output_0_takes}}) ^ {23{output_0_negates}}, output_0_negates};
  assign totals = {totals_term[23:1], totals_term_v2[23:1], totals_term_v3[23:1], totals_term_v4[23:1]};
  always @(posedge clk) if (reset) upper_starts <= 1'b1; else if (word_wrap) upper_starts <= point_last;
  always @(posedge clk) if (upper_starts) upper_so_far <= {28'd0, 64'd0};
      else upper_so_far <= upper_accumulators[word];
  always @(posedge clk) output_0_takes <= TRUTH_0[point];
  always @(posedge clk) output_0_negates <= 1'b0;
  always @(posedge clk) output_1_takes <= TRUTH_1[point];
  always @(posedge clk) output_1_negates <= TRUTH_2[point];
  assign columns = {totals[91:70], totals[68:47], totals[45:24], totals[22:1]};

  always @(posedge clk) begin
    if (there_1) upper_accumulators[word_1] <= totals;
  end

  wire unused = &{1'b0, point_wrap, totals_term[0], totals_term_v2[0], totals_term_v3[0], totals_term_v4[0]};
endmodule

`default_nettype wire
