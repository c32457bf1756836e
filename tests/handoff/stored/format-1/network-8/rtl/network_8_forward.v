// Turns each patch of pixels into 6 points, one a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_8_forward (
    input  wire clk,
    input  wire reset,
    input  wire has_space,
    input  wire [15:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire write,
    output wire [19:0] points
);
  wire in_accepts;
  reg  in_patch = 1'b0;
  wire patches_in_ready;
  wire [15:0] patches_pixels_0;
  wire patches_issued;
  wire patches_ends_sum;
  wire patches_ends_strip;
  wire [4:0] patches_step;
  reg  issued_1 = 1'b0;
  reg  [2:0] row = 3'd0;
  reg  row_last = 1'b0;
  wire row_wrap;
  reg  [2:0] down_number_1 = 3'd0;
  reg  [2:0] down_number_2 = 3'd0;
  reg  [2:0] down_number_3 = 3'd0;
  reg  [15:0] down_1_ago_1 = 16'd0;
  reg  [15:0] down_2_ago_1 = 16'd0;
  reg  [15:0] down_3_ago_1 = 16'd0;
  reg  [15:0] down_4_ago_1 = 16'd0;
  reg  [2:0] down_point_1 = 3'd0;
  localparam [7:0] TRUTH_0 = 8'h38;
  reg  down_operand_0_choice = 1'b0;
  reg  [19:0] down_operand_0 = 20'd0;
  reg  down_operand_1_absent = 1'b0;
  reg  [19:0] down_operand_1 = 20'd0;
  reg  down_operand_2_absent = 1'b0;
  reg  [19:0] down_operand_2 = 20'd0;
  reg  [19:0] down_points = 20'd0;
  reg  writes_1 = 1'b0;
  reg  writes_2 = 1'b0;
  reg  writes_3 = 1'b0;
  reg  writes_4 = 1'b0;
  reg  writes_5 = 1'b0;
  reg  writes_6 = 1'b0;
  reg  writes_7 = 1'b0;

  assign in_accepts = patches_in_ready;
  assign in_ready = in_accepts;
  always @(posedge clk) if (reset) in_patch <= 1'b0; else in_patch <= patches_issued & ~patches_ends_sum;
  network_8_patch_buffer patches (
      .clk(clk), .reset(reset), .has_room(has_space | in_patch), .in_data(in_data), .in_valid(in_valid),
      .in_ready(patches_in_ready), .pixels_0(patches_pixels_0), .issued(patches_issued),
      .ends_sum(patches_ends_sum), .ends_strip(patches_ends_strip), .step(patches_step)
  );
  always @(posedge clk) if (reset) issued_1 <= 1'b0; else issued_1 <= patches_issued;
  always @(posedge clk) if (reset | row_wrap) row <= 3'd0; else if (issued_1) row <= row + 3'd1;
  always @(posedge clk) if (reset) row_last <= 1'b0; else if (issued_1) row_last <= row == 3'd4;
  assign row_wrap = issued_1 & row_last;

  // The transform down.
  always @(posedge clk) down_number_1 <= row;
  always @(posedge clk) down_number_2 <= down_number_1;
  always @(posedge clk) down_number_3 <= down_number_2;
  always @(posedge clk) down_1_ago_1 <= patches_pixels_0;
  always @(posedge clk) down_2_ago_1 <= down_1_ago_1;
  always @(posedge clk) down_3_ago_1 <= down_2_ago_1;
  always @(posedge clk) down_4_ago_1 <= down_3_ago_1;
  always @(posedge clk) down_point_1 <= down_number_3;
  always @(posedge clk) down_operand_0_choice <= TRUTH_0[down_point_1];
  always @(posedge clk) down_operand_0 <= down_operand_0_choice ? {2'd0, down_4_ago_1[15:8], 2'd0,
      down_4_ago_1[7:0]} : {2'd0, down_2_ago_1[15:8], 2'd0, down_2_ago_1[7:0]};
  always @(posedge clk) down_operand_1_absent <= TRUTH_0[down_point_1];
  always @(posedge clk) if (down_operand_1_absent) down_operand_1 <= 20'd0; else down_operand_1 <= {2'd0,
      down_1_ago_1[15:8], 2'd0, down_1_ago_1[7:0]};
  always @(posedge clk) down_operand_2_absent <= TRUTH_0[down_point_1];
  always @(posedge clk) if (down_operand_2_absent) down_operand_2 <= 20'd0; else down_operand_2 <= {2'd0,
      patches_pixels_0[15:8], 2'd0, patches_pixels_0[7:0]};
  always @(posedge clk) down_points <= {down_operand_0[19:10] + down_operand_1[19:10] + down_operand_2[19:10],
      down_operand_0[9:0] + down_operand_1[9:0] + down_operand_2[9:0]};
  always @(posedge clk) if (reset) writes_1 <= 1'b0; else writes_1 <= issued_1;
  always @(posedge clk) if (reset) writes_2 <= 1'b0; else writes_2 <= writes_1;
  always @(posedge clk) if (reset) writes_3 <= 1'b0; else writes_3 <= writes_2;
  always @(posedge clk) if (reset) writes_4 <= 1'b0; else writes_4 <= writes_3;
  always @(posedge clk) if (reset) writes_5 <= 1'b0; else writes_5 <= writes_4;
  always @(posedge clk) if (reset) writes_6 <= 1'b0; else writes_6 <= writes_5;
  always @(posedge clk) if (reset) writes_7 <= 1'b0; else writes_7 <= writes_6;
  assign write = writes_7;
  assign points = down_points;

  wire unused = &{1'b0, patches_ends_strip, patches_step};
endmodule

`default_nettype wire
