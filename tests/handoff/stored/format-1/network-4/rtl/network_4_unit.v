// Adds the lanes of 6 slices over 3 steps, modulo 2^14.
// `add` marks a step behind the cascades, `keep` the last of a sum, and `clear` starts the next.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_4_unit (
    input  wire clk,
    input  wire add,
    input  wire keep,
    input  wire clear,
    input  wire [11:0] weights_0,
    input  wire [11:0] weights_1,
    input  wire [11:0] weights_2,
    input  wire [11:0] weights_3,
    input  wire [11:0] weights_4,
    input  wire [11:0] weights_5,
    input  wire [11:0] pixels_0,
    input  wire [11:0] pixels_1,
    input  wire [11:0] pixels_2,
    input  wire [11:0] pixels_3,
    input  wire [11:0] pixels_4,
    input  wire [11:0] pixels_5,
    output wire [69:0] sums_0
);
  reg  [2:0] controls_1 = 3'd0;
  reg  [2:0] controls_2 = 3'd0;
  reg  [2:0] controls_3 = 3'd0;
  wire [7:0] cascade_0_0_r0;
  wire [8:0] cascade_0_0_r1;
  wire [9:0] cascade_0_0_r2;
  wire [8:0] cascade_0_0_r3;
  wire [7:0] cascade_0_0_r4;
  wire [7:0] cascade_0_1_r0;
  wire [8:0] cascade_0_1_r1;
  wire [9:0] cascade_0_1_r2;
  wire [8:0] cascade_0_1_r3;
  wire [7:0] cascade_0_1_r4;
  wire [7:0] cascade_0_2_r0;
  wire [8:0] cascade_0_2_r1;
  wire [9:0] cascade_0_2_r2;
  wire [8:0] cascade_0_2_r3;
  wire [7:0] cascade_0_2_r4;
  wire [7:0] cascade_0_3_r0;
  wire [8:0] cascade_0_3_r1;
  wire [9:0] cascade_0_3_r2;
  wire [8:0] cascade_0_3_r3;
  wire [7:0] cascade_0_3_r4;
  wire [7:0] cascade_0_4_r0;
  wire [8:0] cascade_0_4_r1;
  wire [9:0] cascade_0_4_r2;
  wire [8:0] cascade_0_4_r3;
  wire [7:0] cascade_0_4_r4;
  wire [7:0] cascade_0_5_r0;
  wire [8:0] cascade_0_5_r1;
  wire [9:0] cascade_0_5_r2;
  wire [8:0] cascade_0_5_r3;
  wire [7:0] cascade_0_5_r4;
  reg  [8:0] column_0_sum0_1 = 9'd0;
  reg  [8:0] column_0_sum1_1 = 9'd0;
  reg  [8:0] column_0_sum2_1 = 9'd0;
  reg  [9:0] column_0_sum0_2 = 10'd0;
  reg  [8:0] column_0_sum1_2 = 9'd0;
  reg  [10:0] column_0_sum0_3 = 11'd0;
  reg  [13:0] column_0_so_far = 14'd0;
  wire [13:0] column_0_total;
  reg  [13:0] column_0_kept = 14'd0;
  reg  [9:0] column_1_sum0_1 = 10'd0;
  reg  [9:0] column_1_sum1_1 = 10'd0;
  reg  [9:0] column_1_sum2_1 = 10'd0;
  reg  [10:0] column_1_sum0_2 = 11'd0;
  reg  [9:0] column_1_sum1_2 = 10'd0;
  reg  [11:0] column_1_sum0_3 = 12'd0;
  reg  [13:0] column_1_so_far = 14'd0;
  wire [13:0] column_1_total;
  reg  [13:0] column_1_kept = 14'd0;
  reg  [10:0] column_2_sum0_1 = 11'd0;
  reg  [10:0] column_2_sum1_1 = 11'd0;
  reg  [10:0] column_2_sum2_1 = 11'd0;
  reg  [11:0] column_2_sum0_2 = 12'd0;
  reg  [10:0] column_2_sum1_2 = 11'd0;
  reg  [12:0] column_2_sum0_3 = 13'd0;
  reg  [13:0] column_2_so_far = 14'd0;
  wire [13:0] column_2_total;
  reg  [13:0] column_2_kept = 14'd0;
  reg  [9:0] column_3_sum0_1 = 10'd0;
  reg  [9:0] column_3_sum1_1 = 10'd0;
  reg  [9:0] column_3_sum2_1 = 10'd0;
  reg  [10:0] column_3_sum0_2 = 11'd0;
  reg  [9:0] column_3_sum1_2 = 10'd0;
  reg  [11:0] column_3_sum0_3 = 12'd0;
  reg  [13:0] column_3_so_far = 14'd0;
  wire [13:0] column_3_total;
  reg  [13:0] column_3_kept = 14'd0;
  reg  [8:0] column_4_sum0_1 = 9'd0;
  reg  [8:0] column_4_sum1_1 = 9'd0;
  reg  [8:0] column_4_sum2_1 = 9'd0;
  reg  [9:0] column_4_sum0_2 = 10'd0;
  reg  [8:0] column_4_sum1_2 = 9'd0;
  reg  [10:0] column_4_sum0_3 = 11'd0;
  reg  [13:0] column_4_so_far = 14'd0;
  wire [13:0] column_4_total;
  reg  [13:0] column_4_kept = 14'd0;

  always @(posedge clk) controls_1 <= {clear, keep, add};
  always @(posedge clk) controls_2 <= controls_1;
  always @(posedge clk) controls_3 <= controls_2;
  network_4_block cascade_0_0 (
      .clk(clk), .a0(pixels_0), .w0(weights_0), .r0(cascade_0_0_r0), .r1(cascade_0_0_r1), .r2(cascade_0_0_r2),
      .r3(cascade_0_0_r3), .r4(cascade_0_0_r4)
  );
  network_4_block cascade_0_1 (
      .clk(clk), .a0(pixels_1), .w0(weights_1), .r0(cascade_0_1_r0), .r1(cascade_0_1_r1), .r2(cascade_0_1_r2),
      .r3(cascade_0_1_r3), .r4(cascade_0_1_r4)
  );
  network_4_block cascade_0_2 (
      .clk(clk), .a0(pixels_2), .w0(weights_2), .r0(cascade_0_2_r0), .r1(cascade_0_2_r1), .r2(cascade_0_2_r2),
      .r3(cascade_0_2_r3), .r4(cascade_0_2_r4)
  );
  network_4_block cascade_0_3 (
      .clk(clk), .a0(pixels_3), .w0(weights_3), .r0(cascade_0_3_r0), .r1(cascade_0_3_r1), .r2(cascade_0_3_r2),
      .r3(cascade_0_3_r3), .r4(cascade_0_3_r4)
  );
  network_4_block cascade_0_4 (
      .clk(clk), .a0(pixels_4), .w0(weights_4), .r0(cascade_0_4_r0), .r1(cascade_0_4_r1), .r2(cascade_0_4_r2),
      .r3(cascade_0_4_r3), .r4(cascade_0_4_r4)
  );
  network_4_block cascade_0_5 (
      .clk(clk), .a0(pixels_5), .w0(weights_5), .r0(cascade_0_5_r0), .r1(cascade_0_5_r1), .r2(cascade_0_5_r2),
      .r3(cascade_0_5_r3), .r4(cascade_0_5_r4)
  );

  // Column 0. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) column_0_sum0_1 <= {cascade_0_0_r0[7], cascade_0_0_r0} + {cascade_0_1_r0[7],
      cascade_0_1_r0};
  always @(posedge clk) column_0_sum1_1 <= {cascade_0_2_r0[7], cascade_0_2_r0} + {cascade_0_3_r0[7],
      cascade_0_3_r0};
  always @(posedge clk) column_0_sum2_1 <= {cascade_0_4_r0[7], cascade_0_4_r0} + {cascade_0_5_r0[7],
      cascade_0_5_r0};
  always @(posedge clk) column_0_sum0_2 <= {column_0_sum0_1[8], column_0_sum0_1} + {column_0_sum1_1[8],
      column_0_sum1_1};
  always @(posedge clk) column_0_sum1_2 <= column_0_sum2_1;
  always @(posedge clk) column_0_sum0_3 <= {column_0_sum0_2[9], column_0_sum0_2} + {{2{column_0_sum1_2[8]}},
      column_0_sum1_2};
  always @(posedge clk) if (controls_3[2]) column_0_so_far <= 14'd0;
      else if (controls_3[0]) column_0_so_far <= column_0_total;
  assign column_0_total = column_0_so_far + {{3{column_0_sum0_3[10]}}, column_0_sum0_3};
  always @(posedge clk) if (controls_3[1]) column_0_kept <= column_0_total;

  // Column 1. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) column_1_sum0_1 <= {cascade_0_0_r1[8], cascade_0_0_r1} + {cascade_0_1_r1[8],
      cascade_0_1_r1};
  always @(posedge clk) column_1_sum1_1 <= {cascade_0_2_r1[8], cascade_0_2_r1} + {cascade_0_3_r1[8],
      cascade_0_3_r1};
  always @(posedge clk) column_1_sum2_1 <= {cascade_0_4_r1[8], cascade_0_4_r1} + {cascade_0_5_r1[8],
      cascade_0_5_r1};
  always @(posedge clk) column_1_sum0_2 <= {column_1_sum0_1[9], column_1_sum0_1} + {column_1_sum1_1[9],
      column_1_sum1_1};
  always @(posedge clk) column_1_sum1_2 <= column_1_sum2_1;
  always @(posedge clk) column_1_sum0_3 <= {column_1_sum0_2[10], column_1_sum0_2} + {{2{column_1_sum1_2[9]}},
      column_1_sum1_2};
  always @(posedge clk) if (controls_3[2]) column_1_so_far <= 14'd0;
      else if (controls_3[0]) column_1_so_far <= column_1_total;
  assign column_1_total = column_1_so_far + {{2{column_1_sum0_3[11]}}, column_1_sum0_3};
  always @(posedge clk) if (controls_3[1]) column_1_kept <= column_1_total;

  // Column 2. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) column_2_sum0_1 <= {cascade_0_0_r2[9], cascade_0_0_r2} + {cascade_0_1_r2[9],
      cascade_0_1_r2};
  always @(posedge clk) column_2_sum1_1 <= {cascade_0_2_r2[9], cascade_0_2_r2} + {cascade_0_3_r2[9],
      cascade_0_3_r2};
  always @(posedge clk) column_2_sum2_1 <= {cascade_0_4_r2[9], cascade_0_4_r2} + {cascade_0_5_r2[9],
      cascade_0_5_r2};
  always @(posedge clk) column_2_sum0_2 <= {column_2_sum0_1[10], column_2_sum0_1} + {column_2_sum1_1[10],
      column_2_sum1_1};
  always @(posedge clk) column_2_sum1_2 <= column_2_sum2_1;
  always @(posedge clk) column_2_sum0_3 <= {column_2_sum0_2[11], column_2_sum0_2} + {{2{column_2_sum1_2[10]}},
      column_2_sum1_2};
  always @(posedge clk) if (controls_3[2]) column_2_so_far <= 14'd0;
      else if (controls_3[0]) column_2_so_far <= column_2_total;
  assign column_2_total = column_2_so_far + {column_2_sum0_3[12], column_2_sum0_3};
  always @(posedge clk) if (controls_3[1]) column_2_kept <= column_2_total;

  // Column 3. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) column_3_sum0_1 <= {cascade_0_0_r3[8], cascade_0_0_r3} + {cascade_0_1_r3[8],
      cascade_0_1_r3};
  always @(posedge clk) column_3_sum1_1 <= {cascade_0_2_r3[8], cascade_0_2_r3} + {cascade_0_3_r3[8],
      cascade_0_3_r3};
  always @(posedge clk) column_3_sum2_1 <= {cascade_0_4_r3[8], cascade_0_4_r3} + {cascade_0_5_r3[8],
      cascade_0_5_r3};
  always @(posedge clk) column_3_sum0_2 <= {column_3_sum0_1[9], column_3_sum0_1} + {column_3_sum1_1[9],
      column_3_sum1_1};
  always @(posedge clk) column_3_sum1_2 <= column_3_sum2_1;
  always @(posedge clk) column_3_sum0_3 <= {column_3_sum0_2[10], column_3_sum0_2} + {{2{column_3_sum1_2[9]}},
      column_3_sum1_2};
  always @(posedge clk) if (controls_3[2]) column_3_so_far <= 14'd0;
      else if (controls_3[0]) column_3_so_far <= column_3_total;
  assign column_3_total = column_3_so_far + {{2{column_3_sum0_3[11]}}, column_3_sum0_3};
  always @(posedge clk) if (controls_3[1]) column_3_kept <= column_3_total;

  // Column 4. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) column_4_sum0_1 <= {cascade_0_0_r4[7], cascade_0_0_r4} + {cascade_0_1_r4[7],
      cascade_0_1_r4};
  always @(posedge clk) column_4_sum1_1 <= {cascade_0_2_r4[7], cascade_0_2_r4} + {cascade_0_3_r4[7],
      cascade_0_3_r4};
  always @(posedge clk) column_4_sum2_1 <= {cascade_0_4_r4[7], cascade_0_4_r4} + {cascade_0_5_r4[7],
      cascade_0_5_r4};
  always @(posedge clk) column_4_sum0_2 <= {column_4_sum0_1[8], column_4_sum0_1} + {column_4_sum1_1[8],
      column_4_sum1_1};
  always @(posedge clk) column_4_sum1_2 <= column_4_sum2_1;
  always @(posedge clk) column_4_sum0_3 <= {column_4_sum0_2[9], column_4_sum0_2} + {{2{column_4_sum1_2[8]}},
      column_4_sum1_2};
  always @(posedge clk) if (controls_3[2]) column_4_so_far <= 14'd0;
      else if (controls_3[0]) column_4_so_far <= column_4_total;
  assign column_4_total = column_4_so_far + {{3{column_4_sum0_3[10]}}, column_4_sum0_3};
  always @(posedge clk) if (controls_3[1]) column_4_kept <= column_4_total;
  assign sums_0 = {column_4_kept, column_3_kept, column_2_kept, column_1_kept, column_0_kept};
endmodule

`default_nettype wire
