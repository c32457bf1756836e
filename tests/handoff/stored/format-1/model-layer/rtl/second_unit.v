// Adds the lanes of 6 slices over 3 steps, modulo 2^14.
// `add` marks a step behind the cascades, `keep` the last of a sum, and `clear` starts the next.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module second_unit (
    input  wire clk,
    input  wire add,
    input  wire keep,
    input  wire clear,
    input  wire [13:0] weights_0,
    input  wire [13:0] weights_1,
    input  wire [13:0] weights_2,
    input  wire [13:0] weights_3,
    input  wire [13:0] weights_4,
    input  wire [13:0] weights_5,
    input  wire [7:0] pixels_0,
    input  wire [7:0] pixels_1,
    input  wire [7:0] pixels_2,
    input  wire [7:0] pixels_3,
    input  wire [7:0] pixels_4,
    input  wire [7:0] pixels_5,
    output wire [55:0] sums_0
);
  reg  [2:0] controls_1 = 3'd0;
  wire [9:0] cascade_0_0_r0;
  wire [10:0] cascade_0_0_r1;
  wire [10:0] cascade_0_0_r2;
  wire [9:0] cascade_0_0_r3;
  wire [9:0] cascade_0_1_r0;
  wire [10:0] cascade_0_1_r1;
  wire [10:0] cascade_0_1_r2;
  wire [9:0] cascade_0_1_r3;
  reg  [10:0] column_0_sum0_1 = 11'd0;
  reg  [13:0] column_0_so_far = 14'h3790;
  wire [13:0] column_0_total;
  reg  [13:0] column_0_kept = 14'd0;
  reg  [11:0] column_1_sum0_1 = 12'd0;
  reg  [13:0] column_1_so_far = 14'h2f20;
  wire [13:0] column_1_total;
  reg  [13:0] column_1_kept = 14'd0;
  reg  [11:0] column_2_sum0_1 = 12'd0;
  reg  [13:0] column_2_so_far = 14'h2f20;
  wire [13:0] column_2_total;
  reg  [13:0] column_2_kept = 14'd0;
  reg  [10:0] column_3_sum0_1 = 11'd0;
  reg  [13:0] column_3_so_far = 14'h3790;
  wire [13:0] column_3_total;
  reg  [13:0] column_3_kept = 14'd0;

  always @(posedge clk) controls_1 <= {clear, keep, add};
  second_cascade cascade_0_0 (
      .clk(clk), .a0(pixels_0), .w0(weights_0), .a1(pixels_1), .w1(weights_1), .a2(pixels_2), .w2(weights_2),
      .r0(cascade_0_0_r0), .r1(cascade_0_0_r1), .r2(cascade_0_0_r2), .r3(cascade_0_0_r3)
  );
  second_cascade cascade_0_1 (
      .clk(clk), .a0(pixels_3), .w0(weights_3), .a1(pixels_4), .w1(weights_4), .a2(pixels_5), .w2(weights_5),
      .r0(cascade_0_1_r0), .r1(cascade_0_1_r1), .r2(cascade_0_1_r2), .r3(cascade_0_1_r3)
  );

  // Column 0. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) column_0_sum0_1 <= {1'b0, cascade_0_0_r0} + {1'b0, cascade_0_1_r0};
  always @(posedge clk) if (controls_1[2]) column_0_so_far <= 14'h3790;
      else if (controls_1[0]) column_0_so_far <= column_0_total;
  assign column_0_total = column_0_so_far + {3'd0, column_0_sum0_1};
  always @(posedge clk) if (controls_1[1]) column_0_kept <= column_0_total;

  // Column 1. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) column_1_sum0_1 <= {1'b0, cascade_0_0_r1} + {1'b0, cascade_0_1_r1};
  always @(posedge clk) if (controls_1[2]) column_1_so_far <= 14'h2f20;
      else if (controls_1[0]) column_1_so_far <= column_1_total;
  assign column_1_total = column_1_so_far + {2'd0, column_1_sum0_1};
  always @(posedge clk) if (controls_1[1]) column_1_kept <= column_1_total;

  // Column 2. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) column_2_sum0_1 <= {1'b0, cascade_0_0_r2} + {1'b0, cascade_0_1_r2};
  always @(posedge clk) if (controls_1[2]) column_2_so_far <= 14'h2f20;
      else if (controls_1[0]) column_2_so_far <= column_2_total;
  assign column_2_total = column_2_so_far + {2'd0, column_2_sum0_1};
  always @(posedge clk) if (controls_1[1]) column_2_kept <= column_2_total;

  // Column 3. Its sum starts at minus the excess of all its lanes.
  always @(posedge clk) column_3_sum0_1 <= {1'b0, cascade_0_0_r3} + {1'b0, cascade_0_1_r3};
  always @(posedge clk) if (controls_1[2]) column_3_so_far <= 14'h3790;
      else if (controls_1[0]) column_3_so_far <= column_3_total;
  assign column_3_total = column_3_so_far + {3'd0, column_3_sum0_1};
  always @(posedge clk) if (controls_1[1]) column_3_kept <= column_3_total;
  assign sums_0 = {column_3_kept, column_2_kept, column_1_kept, column_0_kept};
endmodule

`default_nettype wire
