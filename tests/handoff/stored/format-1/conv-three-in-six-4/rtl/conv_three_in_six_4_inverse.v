// Sums 6 points into 3 x 1 outputs.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_three_in_six_4_inverse (
    input  wire clk,
    input  wire reset,
    input  wire coming,
    input  wire [111:0] points,
    output wire completes,
    output wire [251:0] columns
);
  reg  [1:0] word = 2'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [2:0] point = 3'd0;
  reg  point_last = 1'b0;
  wire point_wrap;
  reg  there_1 = 1'b0;
  reg  [1:0] word_1 = 2'd0;
  wire [335:0] totals;
  wire [14:0] totals_term;
  wire [14:0] totals_term_v2;
  wire [14:0] totals_term_v3;
  wire [14:0] totals_term_v4;
  wire [14:0] totals_term_v5;
  wire [14:0] totals_term_v6;
  wire [14:0] totals_term_v7;
  wire [14:0] totals_term_v8;
  wire [14:0] totals_term_v9;
  wire [14:0] totals_term_v10;
  wire [14:0] totals_term_v11;
  wire [14:0] totals_term_v12;
  wire [14:0] totals_term_v13;
  wire [14:0] totals_term_v14;
  wire [14:0] totals_term_v15;
  wire [14:0] totals_term_v16;
  wire [14:0] totals_term_v17;
  wire [14:0] totals_term_v18;
  wire [14:0] totals_term_v19;
  wire [14:0] totals_term_v20;
  wire [14:0] totals_term_v21;
  wire [14:0] totals_term_v22;
  wire [14:0] totals_term_v23;
  wire [14:0] totals_term_v24;
  reg  [1:0] strip = 2'd0;
  reg  strip_last = 1'b0;
  wire strip_wrap;
  reg  carries = 1'b0;
  reg  lower_starts = 1'b1;
  reg  [167:0] lower_so_far = {40'd0, 64'd0, 64'd0};
  reg  upper_starts = 1'b1;
  reg  [167:0] upper_so_far = {40'd0, 64'd0, 64'd0};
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
  (* ram_style = "distributed" *) reg [167:0] lower_accumulators [0:3];
  (* ram_style = "distributed" *) reg [167:0] upper_accumulators [0:3];

  always @(posedge clk) if (reset) word <= 2'd0; else if (coming) word <= word + 2'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (coming) word_last <= word == 2'd2;
  assign word_wrap = coming & word_last;
  always @(posedge clk) if (reset | point_wrap) point <= 3'd0; else if (word_wrap) point <= point + 3'd1;
  always @(posedge clk) if (reset) point_last <= 1'b0; else if (word_wrap) point_last <= point == 3'd4;
  assign point_wrap = word_wrap & point_last;
  assign completes = coming & point_last;
  always @(posedge clk) if (reset) there_1 <= 1'b0; else there_1 <= coming;
  always @(posedge clk) word_1 <= word;
  assign totals_term = {upper_so_far[167:154],
      1'b0} - ~{(points[111:98] & {14{output_2_takes}}) ^ {14{output_2_negates}}, output_2_negates};
  assign totals_term_v2 = {upper_so_far[153:140],
      1'b0} - ~{(points[97:84] & {14{output_2_takes}}) ^ {14{output_2_negates}}, output_2_negates};
  assign totals_term_v3 = {upper_so_far[139:126],
      1'b0} - ~{(points[111:98] & {14{output_1_takes}}) ^ {14{output_1_negates}}, output_1_negates};
  assign totals_term_v4 = {upper_so_far[125:112],
      1'b0} - ~{(points[97:84] & {14{output_1_takes}}) ^ {14{output_1_negates}}, output_1_negates};
  assign totals_term_v5 = {upper_so_far[111:98],
      1'b0} - ~{(points[111:98] & {14{output_0_takes}}) ^ {14{output_0_negates}}, output_0_negates};
  assign totals_term_v6 = {upper_so_far[97:84],
      1'b0} - ~{(points[97:84] & {14{output_0_takes}}) ^ {14{output_0_negates}}, output_0_negates};
  assign totals_term_v7 = {upper_so_far[83:70],
      1'b0} - ~{(points[83:70] & {14{output_2_takes}}) ^ {14{output_2_negates}}, output_2_negates};
  assign totals_term_v8 = {upper_so_far[69:56],
      1'b0} - ~{(points[69:56] & {14{output_2_takes}}) ^ {14{output_2_negates}}, output_2_negates};
  assign totals_term_v9 = {upper_so_far[55:42],
      1'b0} - ~{(points[83:70] & {14{output_1_takes}}) ^ {14{output_1_negates}}, output_1_negates};
  assign totals_term_v10 = {upper_so_far[41:28],
      1'b0} - ~{(points[69:56] & {14{output_1_takes}}) ^ {14{output_1_negates}}, output_1_negates};
  assign totals_term_v11 = {upper_so_far[27:14],
      1'b0} - ~{(points[83:70] & {14{output_0_takes}}) ^ {14{output_0_negates}}, output_0_negates};
  assign totals_term_v12 = {upper_so_far[13:0],
      1'b0} - ~{(points[69:56] & {14{output_0_takes}}) ^ {14{output_0_negates}}, output_0_negates};
  assign totals_term_v13 = {lower_so_far[167:154],
      1'b0} - ~{(points[55:42] & {14{output_2_takes}}) ^ {14{output_2_negates}}, output_2_negates};
  assign totals_term_v14 = {lower_so_far[153:140],
      1'b0} - ~{(points[41:28] & {14{output_2_takes}}) ^ {14{output_2_negates}}, output_2_negates};
  assign totals_term_v15 = {lower_so_far[139:126],
      1'b0} - ~{(points[55:42] & {14{output_1_takes}}) ^ {14{output_1_negates}}, output_1_negates};
  assign totals_term_v16 = {lower_so_far[125:112],
      1'b0} - ~{(points[41:28] & {14{output_1_takes}}) ^ {14{output_1_negates}}, output_1_negates};
  assign totals_term_v17 = {lower_so_far[111:98],
      1'b0} - ~{(points[55:42] & {14{output_0_takes}}) ^ {14{output_0_negates}}, output_0_negates};
  assign totals_term_v18 = {lower_so_far[97:84],
      1'b0} - ~{(points[41:28] & {14{output_0_takes}}) ^ {14{output_0_negates}}, output_0_negates};
  assign totals_term_v19 = {lower_so_far[83:70],
      1'b0} - ~{(points[27:14] & {14{output_2_takes}}) ^ {14{output_2_negates}}, output_2_negates};
  assign totals_term_v20 = {lower_so_far[69:56],
      1'b0} - ~{(points[13:0] & {14{output_2_takes}}) ^ {14{output_2_negates}}, output_2_negates};
  assign totals_term_v21 = {lower_so_far[55:42],
      1'b0} - ~{(points[27:14] & {14{output_1_takes}}) ^ {14{output_1_negates}}, output_1_negates};
  assign totals_term_v22 = {lower_so_far[41:28],
      1'b0} - ~{(points[13:0] & {14{output_1_takes}}) ^ {14{output_1_negates}}, output_1_negates};
  assign totals_term_v23 = {lower_so_far[27:14],
      1'b0} - ~{(points[27:14] & {14{output_0_takes}}) ^ {14{output_0_negates}}, output_0_negates};
  assign totals_term_v24 = {lower_so_far[13:0],
      1'b0} - ~{(points[13:0] & {14{output_0_takes}}) ^ {14{output_0_negates}}, output_0_negates};
  assign totals = {totals_term[14:1], totals_term_v2[14:1], totals_term_v3[14:1], totals_term_v4[14:1],
      totals_term_v5[14:1], totals_term_v6[14:1], totals_term_v7[14:1], totals_term_v8[14:1],
      totals_term_v9[14:1], totals_term_v10[14:1], totals_term_v11[14:1], totals_term_v12[14:1],
      totals_term_v13[14:1], totals_term_v14[14:1], totals_term_v15[14:1], totals_term_v16[14:1],
      totals_term_v17[14:1], totals_term_v18[14:1], totals_term_v19[14:1], totals_term_v20[14:1],
      totals_term_v21[14:1], totals_term_v22[14:1], totals_term_v23[14:1], totals_term_v24[14:1]};
  always @(posedge clk) if (reset | strip_wrap) strip <= 2'd0; else if (point_wrap) strip <= strip + 2'd1;
  always @(posedge clk) if (reset) strip_last <= 1'b0; else if (point_wrap) strip_last <= strip == 2'd1;
  assign strip_wrap = point_wrap & strip_last;
  always @(posedge clk) carries <= point_last;
  always @(posedge clk) if (reset) lower_starts <= 1'b1;
      else if (word_wrap) lower_starts <= point_last & strip_last;
  always @(posedge clk) if (lower_starts) lower_so_far <= {40'd0, 64'd0, 64'd0};
      else lower_so_far <= lower_accumulators[word];
  always @(posedge clk) if (reset) upper_starts <= 1'b1; else if (word_wrap) upper_starts <= point_last;
  always @(posedge clk) if (upper_starts) upper_so_far <= {40'd0, 64'd0, 64'd0};
      else upper_so_far <= upper_accumulators[word];
  always @(posedge clk) output_0_takes <= TRUTH_0[point];
  always @(posedge clk) output_0_negates <= 1'b0;
  always @(posedge clk) output_1_takes <= point[0];
  always @(posedge clk) output_1_negates <= TRUTH_1[point];
  always @(posedge clk) output_2_takes <= TRUTH_2[point];
  always @(posedge clk) output_2_negates <= TRUTH_3[point[2:1]];
  assign columns = {totals[251:224], totals[167:140], totals[83:56], totals[223:196], totals[139:112],
      totals[55:28], totals[195:168], totals[111:84], totals[27:0]};

  always @(posedge clk) begin
    if (there_1) lower_accumulators[word_1] <= carries ? totals[335:168] : totals[167:0];
  end

  always @(posedge clk) begin
    if (there_1) upper_accumulators[word_1] <= totals[335:168];
  end

  wire unused = &{1'b0, totals_term[0], totals_term_v2[0], totals_term_v3[0], totals_term_v4[0],
      totals_term_v5[0], totals_term_v6[0], totals_term_v7[0], totals_term_v8[0], totals_term_v9[0],
      totals_term_v10[0], totals_term_v11[0], totals_term_v12[0], totals_term_v13[0], totals_term_v14[0],
      totals_term_v15[0], totals_term_v16[0], totals_term_v17[0], totals_term_v18[0], totals_term_v19[0],
      totals_term_v20[0], totals_term_v21[0], totals_term_v22[0], totals_term_v23[0], totals_term_v24[0]};
endmodule

`default_nettype wire
