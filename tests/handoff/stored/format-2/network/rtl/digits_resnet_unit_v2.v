// Adds the lanes of 3 DSPs over 9 steps, modulo 2^13.
// `add` marks a step, `keep` the last of a sum, and `clear` starts the next, a cycle before the cascades' results.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_unit_v2 (
    input  wire clk,
    input  wire add,
    input  wire keep,
    input  wire clear,
    input  wire [11:0] weights_0,
    input  wire [11:0] weights_1,
    input  wire [11:0] weights_2,
    input  wire [15:0] pixels_0,
    input  wire [15:0] pixels_1,
    input  wire [15:0] pixels_2,
    output wire [77:0] sums_0
);
  wire [7:0] cascade_0_0_r0;
  wire [8:0] cascade_0_0_r1;
  wire [9:0] cascade_0_0_r2;
  wire [9:0] cascade_0_0_r3;
  wire [8:0] cascade_0_0_r4;
  wire [7:0] cascade_0_0_r5;
  wire [7:0] cascade_0_1_r0;
  wire [8:0] cascade_0_1_r1;
  wire [9:0] cascade_0_1_r2;
  wire [9:0] cascade_0_1_r3;
  wire [8:0] cascade_0_1_r4;
  wire [7:0] cascade_0_1_r5;
  wire [7:0] cascade_0_2_r0;
  wire [8:0] cascade_0_2_r1;
  wire [9:0] cascade_0_2_r2;
  wire [9:0] cascade_0_2_r3;
  wire [8:0] cascade_0_2_r4;
  wire [7:0] cascade_0_2_r5;
  reg  [8:0] column_0_sum0_1 = 9'd0;
  reg  [7:0] column_0_sum1_1 = 8'd0;
  reg  [9:0] column_0_sum0_2 = 10'd0;
  reg  [12:0] column_0_so_far = 13'd0;
  wire [12:0] column_0_total;
  reg  add_behind_2_1 = 1'b0;
  reg  add_behind_2_2 = 1'b0;
  (* keep = "true" *) reg  add_behind_2 = 1'b0;
  reg  clear_behind_2_1 = 1'b0;
  reg  clear_behind_2_2 = 1'b0;
  (* keep = "true" *) reg  clear_behind_2 = 1'b0;
  reg  keep_behind_2_1 = 1'b0;
  reg  keep_behind_2_2 = 1'b0;
  (* keep = "true" *) reg  keep_behind_2 = 1'b0;
  reg  [12:0] column_0_kept = 13'd0;
  reg  [9:0] column_1_sum0_1 = 10'd0;
  reg  [8:0] column_1_sum1_1 = 9'd0;
  reg  [10:0] column_1_sum0_2 = 11'd0;
  reg  [12:0] column_1_so_far = 13'd0;
  wire [12:0] column_1_total;
  reg  [12:0] column_1_kept = 13'd0;
  reg  [10:0] column_2_sum0_1 = 11'd0;
  reg  [9:0] column_2_sum1_1 = 10'd0;
  reg  [11:0] column_2_sum0_2 = 12'd0;
  reg  [12:0] column_2_so_far = 13'd0;
  wire [12:0] column_2_total;
  reg  [12:0] column_2_kept = 13'd0;
  reg  [10:0] column_3_sum0_1 = 11'd0;
  reg  [9:0] column_3_sum1_1 = 10'd0;
  reg  [11:0] column_3_sum0_2 = 12'd0;
  reg  [12:0] column_3_so_far = 13'd0;
  wire [12:0] column_3_total;
  reg  [12:0] column_3_kept = 13'd0;
  reg  [9:0] column_4_sum0_1 = 10'd0;
  reg  [8:0] column_4_sum1_1 = 9'd0;
  reg  [10:0] column_4_sum0_2 = 11'd0;
  reg  [12:0] column_4_so_far = 13'd0;
  wire [12:0] column_4_total;
  reg  [12:0] column_4_kept = 13'd0;
  reg  [8:0] column_5_sum0_1 = 9'd0;
  reg  [7:0] column_5_sum1_1 = 8'd0;
  reg  [9:0] column_5_sum0_2 = 10'd0;
  reg  [12:0] column_5_so_far = 13'd0;
  wire [12:0] column_5_total;
  reg  [12:0] column_5_kept = 13'd0;

  digits_resnet_block_v2 cascade_0_0 (
      .clk(clk), .a0(pixels_0), .w0(weights_0), .r0(cascade_0_0_r0), .r1(cascade_0_0_r1), .r2(cascade_0_0_r2),
      .r3(cascade_0_0_r3), .r4(cascade_0_0_r4), .r5(cascade_0_0_r5)
  );
  digits_resnet_block_v2 cascade_0_1 (
      .clk(clk), .a0(pixels_1), .w0(weights_1), .r0(cascade_0_1_r0), .r1(cascade_0_1_r1), .r2(cascade_0_1_r2),
      .r3(cascade_0_1_r3), .r4(cascade_0_1_r4), .r5(cascade_0_1_r5)
  );
  digits_resnet_block_v2 cascade_0_2 (
      .clk(clk), .a0(pixels_2), .w0(weights_2), .r0(cascade_0_2_r0), .r1(cascade_0_2_r1), .r2(cascade_0_2_r2),
      .r3(cascade_0_2_r3), .r4(cascade_0_2_r4), .r5(cascade_0_2_r5)
  );

  // Column 0. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) column_0_sum0_1 <= {cascade_0_0_r0[7], cascade_0_0_r0} + {cascade_0_1_r0[7],
      cascade_0_1_r0};
  always @(posedge clk) column_0_sum1_1 <= cascade_0_2_r0;
  always @(posedge clk) column_0_sum0_2 <= {column_0_sum0_1[8], column_0_sum0_1} + {{2{column_0_sum1_1[7]}},
      column_0_sum1_1};
  always @(posedge clk) if (clear_behind_2) column_0_so_far <= 13'd0;
      else if (add_behind_2) column_0_so_far <= column_0_total;
  assign column_0_total = column_0_so_far + {{3{column_0_sum0_2[9]}}, column_0_sum0_2};
  always @(posedge clk) add_behind_2_1 <= add;
  always @(posedge clk) add_behind_2_2 <= add_behind_2_1;
  (* keep = "true" *) always @(posedge clk) add_behind_2 <= add_behind_2_2;
  always @(posedge clk) clear_behind_2_1 <= clear;
  always @(posedge clk) clear_behind_2_2 <= clear_behind_2_1;
  (* keep = "true" *) always @(posedge clk) clear_behind_2 <= clear_behind_2_2;
  always @(posedge clk) keep_behind_2_1 <= keep;
  always @(posedge clk) keep_behind_2_2 <= keep_behind_2_1;
  (* keep = "true" *) always @(posedge clk) keep_behind_2 <= keep_behind_2_2;
  always @(posedge clk) if (keep_behind_2) column_0_kept <= column_0_total;

  // Column 1. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) column_1_sum0_1 <= {cascade_0_0_r1[8], cascade_0_0_r1} + {cascade_0_1_r1[8],
      cascade_0_1_r1};
  always @(posedge clk) column_1_sum1_1 <= cascade_0_2_r1;
  always @(posedge clk) column_1_sum0_2 <= {column_1_sum0_1[9], column_1_sum0_1} + {{2{column_1_sum1_1[8]}},
      column_1_sum1_1};
  always @(posedge clk) if (clear_behind_2) column_1_so_far <= 13'd0;
      else if (add_behind_2) column_1_so_far <= column_1_total;
  assign column_1_total = column_1_so_far + {{2{column_1_sum0_2[10]}}, column_1_sum0_2};
  always @(posedge clk) if (keep_behind_2) column_1_kept <= column_1_total;

  // Column 2. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) column_2_sum0_1 <= {cascade_0_0_r2[9], cascade_0_0_r2} + {cascade_0_1_r2[9],
      cascade_0_1_r2};
  always @(posedge clk) column_2_sum1_1 <= cascade_0_2_r2;
  always @(posedge clk) column_2_sum0_2 <= {column_2_sum0_1[10], column_2_sum0_1} + {{2{column_2_sum1_1[9]}},
      column_2_sum1_1};
  always @(posedge clk) if (clear_behind_2) column_2_so_far <= 13'd0;
      else if (add_behind_2) column_2_so_far <= column_2_total;
  assign column_2_total = column_2_so_far + {column_2_sum0_2[11], column_2_sum0_2};
  always @(posedge clk) if (keep_behind_2) column_2_kept <= column_2_total;

  // Column 3. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) column_3_sum0_1 <= {cascade_0_0_r3[9], cascade_0_0_r3} + {cascade_0_1_r3[9],
      cascade_0_1_r3};
  always @(posedge clk) column_3_sum1_1 <= cascade_0_2_r3;
  always @(posedge clk) column_3_sum0_2 <= {column_3_sum0_1[10], column_3_sum0_1} + {{2{column_3_sum1_1[9]}},
      column_3_sum1_1};
  always @(posedge clk) if (clear_behind_2) column_3_so_far <= 13'd0;
      else if (add_behind_2) column_3_so_far <= column_3_total;
  assign column_3_total = column_3_so_far + {column_3_sum0_2[11], column_3_sum0_2};
  always @(posedge clk) if (keep_behind_2) column_3_kept <= column_3_total;

  // Column 4. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) column_4_sum0_1 <= {cascade_0_0_r4[8], cascade_0_0_r4} + {cascade_0_1_r4[8],
      cascade_0_1_r4};
  always @(posedge clk) column_4_sum1_1 <= cascade_0_2_r4;
  always @(posedge clk) column_4_sum0_2 <= {column_4_sum0_1[9], column_4_sum0_1} + {{2{column_4_sum1_1[8]}},
      column_4_sum1_1};
  always @(posedge clk) if (clear_behind_2) column_4_so_far <= 13'd0;
      else if (add_behind_2) column_4_so_far <= column_4_total;
  assign column_4_total = column_4_so_far + {{2{column_4_sum0_2[10]}}, column_4_sum0_2};
  always @(posedge clk) if (keep_behind_2) column_4_kept <= column_4_total;

  // Column 5. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) column_5_sum0_1 <= {cascade_0_0_r5[7], cascade_0_0_r5} + {cascade_0_1_r5[7],
      cascade_0_1_r5};
  always @(posedge clk) column_5_sum1_1 <= cascade_0_2_r5;
  always @(posedge clk) column_5_sum0_2 <= {column_5_sum0_1[8], column_5_sum0_1} + {{2{column_5_sum1_1[7]}},
      column_5_sum1_1};
  always @(posedge clk) if (clear_behind_2) column_5_so_far <= 13'd0;
      else if (add_behind_2) column_5_so_far <= column_5_total;
  assign column_5_total = column_5_so_far + {{3{column_5_sum0_2[9]}}, column_5_sum0_2};
  always @(posedge clk) if (keep_behind_2) column_5_kept <= column_5_total;
  assign sums_0 = {column_5_kept, column_4_kept, column_3_kept, column_2_kept, column_1_kept, column_0_kept};
endmodule

`default_nettype wire
