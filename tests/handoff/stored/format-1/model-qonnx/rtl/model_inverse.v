// Sums 6 points into 3 x 1 outputs.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module model_inverse (
    input  wire clk,
    input  wire reset,
    input  wire coming,
    input  wire [167:0] points,
    output wire completes,
    output wire [377:0] columns
);
  reg  word = 1'b0;
  wire word_wrap;
  reg  [2:0] point = 3'd0;
  reg  point_last = 1'b0;
  wire point_wrap;
  reg  there_1 = 1'b0;
  wire [503:0] totals;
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
  wire [14:0] totals_term_v25;
  wire [14:0] totals_term_v26;
  wire [14:0] totals_term_v27;
  wire [14:0] totals_term_v28;
  wire [14:0] totals_term_v29;
  wire [14:0] totals_term_v30;
  wire [14:0] totals_term_v31;
  wire [14:0] totals_term_v32;
  wire [14:0] totals_term_v33;
  wire [14:0] totals_term_v34;
  wire [14:0] totals_term_v35;
  wire [14:0] totals_term_v36;
  reg  [1:0] strip = 2'd0;
  reg  strip_last = 1'b0;
  wire strip_wrap;
  reg  carries = 1'b0;
  reg  lower_clear = 1'b0;
  reg  [251:0] lower_1_ago = {60'd0, 64'd0, 64'd0, 64'd0};
  reg  [251:0] lower_2_ago = {60'd0, 64'd0, 64'd0, 64'd0};
  reg  upper_clear = 1'b0;
  reg  [251:0] upper_1_ago = {60'd0, 64'd0, 64'd0, 64'd0};
  reg  [251:0] upper_2_ago = {60'd0, 64'd0, 64'd0, 64'd0};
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

  always @(posedge clk) if (reset) word <= 1'b0; else if (coming) word <= word + 1'b1;
  assign word_wrap = coming & word;
  always @(posedge clk) if (reset | point_wrap) point <= 3'd0; else if (word_wrap) point <= point + 3'd1;
  always @(posedge clk) if (reset) point_last <= 1'b0; else if (word_wrap) point_last <= point == 3'd4;
  assign point_wrap = word_wrap & point_last;
  assign completes = coming & point_last;
  always @(posedge clk) if (reset) there_1 <= 1'b0; else there_1 <= coming;
  assign totals_term = {upper_2_ago[251:238],
      1'b0} - ~{(points[167:154] & {14{output_2_takes}}) ^ {14{output_2_negates}}, output_2_negates};
  assign totals_term_v2 = {upper_2_ago[237:224],
      1'b0} - ~{(points[153:140] & {14{output_2_takes}}) ^ {14{output_2_negates}}, output_2_negates};
  assign totals_term_v3 = {upper_2_ago[223:210],
      1'b0} - ~{(points[139:126] & {14{output_2_takes}}) ^ {14{output_2_negates}}, output_2_negates};
  assign totals_term_v4 = {upper_2_ago[209:196],
      1'b0} - ~{(points[167:154] & {14{output_1_takes}}) ^ {14{output_1_negates}}, output_1_negates};
  assign totals_term_v5 = {upper_2_ago[195:182],
      1'b0} - ~{(points[153:140] & {14{output_1_takes}}) ^ {14{output_1_negates}}, output_1_negates};
  assign totals_term_v6 = {upper_2_ago[181:168],
      1'b0} - ~{(points[139:126] & {14{output_1_takes}}) ^ {14{output_1_negates}}, output_1_negates};
  assign totals_term_v7 = {upper_2_ago[167:154],
      1'b0} - ~{(points[167:154] & {14{output_0_takes}}) ^ {14{output_0_negates}}, output_0_negates};
  assign totals_term_v8 = {upper_2_ago[153:140],
      1'b0} - ~{(points[153:140] & {14{output_0_takes}}) ^ {14{output_0_negates}}, output_0_negates};
  assign totals_term_v9 = {upper_2_ago[139:126],
      1'b0} - ~{(points[139:126] & {14{output_0_takes}}) ^ {14{output_0_negates}}, output_0_negates};
  assign totals_term_v10 = {upper_2_ago[125:112],
      1'b0} - ~{(points[125:112] & {14{output_2_takes}}) ^ {14{output_2_negates}}, output_2_negates};
  assign totals_term_v11 = {upper_2_ago[111:98],
      1'b0} - ~{(points[111:98] & {14{output_2_takes}}) ^ {14{output_2_negates}}, output_2_negates};
  assign totals_term_v12 = {upper_2_ago[97:84],
      1'b0} - ~{(points[97:84] & {14{output_2_takes}}) ^ {14{output_2_negates}}, output_2_negates};
  assign totals_term_v13 = {upper_2_ago[83:70],
      1'b0} - ~{(points[125:112] & {14{output_1_takes}}) ^ {14{output_1_negates}}, output_1_negates};
  assign totals_term_v14 = {upper_2_ago[69:56],
      1'b0} - ~{(points[111:98] & {14{output_1_takes}}) ^ {14{output_1_negates}}, output_1_negates};
  assign totals_term_v15 = {upper_2_ago[55:42],
      1'b0} - ~{(points[97:84] & {14{output_1_takes}}) ^ {14{output_1_negates}}, output_1_negates};
  assign totals_term_v16 = {upper_2_ago[41:28],
      1'b0} - ~{(points[125:112] & {14{output_0_takes}}) ^ {14{output_0_negates}}, output_0_negates};
  assign totals_term_v17 = {upper_2_ago[27:14],
      1'b0} - ~{(points[111:98] & {14{output_0_takes}}) ^ {14{output_0_negates}}, output_0_negates};
  assign totals_term_v18 = {upper_2_ago[13:0],
      1'b0} - ~{(points[97:84] & {14{output_0_takes}}) ^ {14{output_0_negates}}, output_0_negates};
  assign totals_term_v19 = {lower_2_ago[251:238],
      1'b0} - ~{(points[83:70] & {14{output_2_takes}}) ^ {14{output_2_negates}}, output_2_negates};
  assign totals_term_v20 = {lower_2_ago[237:224],
      1'b0} - ~{(points[69:56] & {14{output_2_takes}}) ^ {14{output_2_negates}}, output_2_negates};
  assign totals_term_v21 = {lower_2_ago[223:210],
      1'b0} - ~{(points[55:42] & {14{output_2_takes}}) ^ {14{output_2_negates}}, output_2_negates};
  assign totals_term_v22 = {lower_2_ago[209:196],
      1'b0} - ~{(points[83:70] & {14{output_1_takes}}) ^ {14{output_1_negates}}, output_1_negates};
  assign totals_term_v23 = {lower_2_ago[195:182],
      1'b0} - ~{(points[69:56] & {14{output_1_takes}}) ^ {14{output_1_negates}}, output_1_negates};
  assign totals_term_v24 = {lower_2_ago[181:168],
      1'b0} - ~{(points[55:42] & {14{output_1_takes}}) ^ {14{output_1_negates}}, output_1_negates};
  assign totals_term_v25 = {lower_2_ago[167:154],
      1'b0} - ~{(points[83:70] & {14{output_0_takes}}) ^ {14{output_0_negates}}, output_0_negates};
  assign totals_term_v26 = {lower_2_ago[153:140],
      1'b0} - ~{(points[69:56] & {14{output_0_takes}}) ^ {14{output_0_negates}}, output_0_negates};
  assign totals_term_v27 = {lower_2_ago[139:126],
      1'b0} - ~{(points[55:42] & {14{output_0_takes}}) ^ {14{output_0_negates}}, output_0_negates};
  assign totals_term_v28 = {lower_2_ago[125:112],
      1'b0} - ~{(points[41:28] & {14{output_2_takes}}) ^ {14{output_2_negates}}, output_2_negates};
  assign totals_term_v29 = {lower_2_ago[111:98],
      1'b0} - ~{(points[27:14] & {14{output_2_takes}}) ^ {14{output_2_negates}}, output_2_negates};
  assign totals_term_v30 = {lower_2_ago[97:84],
      1'b0} - ~{(points[13:0] & {14{output_2_takes}}) ^ {14{output_2_negates}}, output_2_negates};
  assign totals_term_v31 = {lower_2_ago[83:70],
      1'b0} - ~{(points[41:28] & {14{output_1_takes}}) ^ {14{output_1_negates}}, output_1_negates};
  assign totals_term_v32 = {lower_2_ago[69:56],
      1'b0} - ~{(points[27:14] & {14{output_1_takes}}) ^ {14{output_1_negates}}, output_1_negates};
  assign totals_term_v33 = {lower_2_ago[55:42],
      1'b0} - ~{(points[13:0] & {14{output_1_takes}}) ^ {14{output_1_negates}}, output_1_negates};
  assign totals_term_v34 = {lower_2_ago[41:28],
      1'b0} - ~{(points[41:28] & {14{output_0_takes}}) ^ {14{output_0_negates}}, output_0_negates};
  assign totals_term_v35 = {lower_2_ago[27:14],
      1'b0} - ~{(points[27:14] & {14{output_0_takes}}) ^ {14{output_0_negates}}, output_0_negates};
  assign totals_term_v36 = {lower_2_ago[13:0],
      1'b0} - ~{(points[13:0] & {14{output_0_takes}}) ^ {14{output_0_negates}}, output_0_negates};
  assign totals = {totals_term[14:1], totals_term_v2[14:1], totals_term_v3[14:1], totals_term_v4[14:1],
      totals_term_v5[14:1], totals_term_v6[14:1], totals_term_v7[14:1], totals_term_v8[14:1],
      totals_term_v9[14:1], totals_term_v10[14:1], totals_term_v11[14:1], totals_term_v12[14:1],
      totals_term_v13[14:1], totals_term_v14[14:1], totals_term_v15[14:1], totals_term_v16[14:1],
      totals_term_v17[14:1], totals_term_v18[14:1], totals_term_v19[14:1], totals_term_v20[14:1],
      totals_term_v21[14:1], totals_term_v22[14:1], totals_term_v23[14:1], totals_term_v24[14:1],
      totals_term_v25[14:1], totals_term_v26[14:1], totals_term_v27[14:1], totals_term_v28[14:1],
      totals_term_v29[14:1], totals_term_v30[14:1], totals_term_v31[14:1], totals_term_v32[14:1],
      totals_term_v33[14:1], totals_term_v34[14:1], totals_term_v35[14:1], totals_term_v36[14:1]};
  always @(posedge clk) if (reset | strip_wrap) strip <= 2'd0; else if (point_wrap) strip <= strip + 2'd1;
  always @(posedge clk) if (reset) strip_last <= 1'b0; else if (point_wrap) strip_last <= strip == 2'd1;
  assign strip_wrap = point_wrap & strip_last;
  always @(posedge clk) carries <= point_last;
  always @(posedge clk) lower_clear <= (coming & (point_last & strip_last)) | reset;
  always @(posedge clk) if (lower_clear) lower_1_ago <= {60'd0, 64'd0, 64'd0, 64'd0};
      else if (there_1) lower_1_ago <= carries ? totals[503:252] : totals[251:0];
  always @(posedge clk) if (reset) lower_2_ago <= {60'd0, 64'd0, 64'd0, 64'd0};
      else if (there_1) lower_2_ago <= lower_1_ago;
  always @(posedge clk) upper_clear <= (coming & point_last) | reset;
  always @(posedge clk) if (upper_clear) upper_1_ago <= {60'd0, 64'd0, 64'd0, 64'd0};
      else if (there_1) upper_1_ago <= totals[503:252];
  always @(posedge clk) if (reset) upper_2_ago <= {60'd0, 64'd0, 64'd0, 64'd0};
      else if (there_1) upper_2_ago <= upper_1_ago;
  always @(posedge clk) output_0_takes <= TRUTH_0[point];
  always @(posedge clk) output_0_negates <= 1'b0;
  always @(posedge clk) output_1_takes <= point[0];
  always @(posedge clk) output_1_negates <= TRUTH_1[point];
  always @(posedge clk) output_2_takes <= TRUTH_2[point];
  always @(posedge clk) output_2_negates <= TRUTH_3[point[2:1]];
  assign columns = {totals[377:336], totals[251:210], totals[125:84], totals[335:294], totals[209:168],
      totals[83:42], totals[293:252], totals[167:126], totals[41:0]};

  wire unused = &{1'b0, totals_term[0], totals_term_v2[0], totals_term_v3[0], totals_term_v4[0],
      totals_term_v5[0], totals_term_v6[0], totals_term_v7[0], totals_term_v8[0], totals_term_v9[0],
      totals_term_v10[0], totals_term_v11[0], totals_term_v12[0], totals_term_v13[0], totals_term_v14[0],
      totals_term_v15[0], totals_term_v16[0], totals_term_v17[0], totals_term_v18[0], totals_term_v19[0],
      totals_term_v20[0], totals_term_v21[0], totals_term_v22[0], totals_term_v23[0], totals_term_v24[0],
      totals_term_v25[0], totals_term_v26[0], totals_term_v27[0], totals_term_v28[0], totals_term_v29[0],
      totals_term_v30[0], totals_term_v31[0], totals_term_v32[0], totals_term_v33[0], totals_term_v34[0],
      totals_term_v35[0], totals_term_v36[0]};
endmodule

`default_nettype wire
