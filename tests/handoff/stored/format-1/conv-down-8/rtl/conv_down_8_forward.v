// Turns each patch of pixels into 4 points, one a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_down_8_forward (
    input  wire clk,
    input  wire reset,
    input  wire has_space,
    input  wire [47:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire write,
    output wire [59:0] points
);
  wire in_accepts;
  reg  in_patch = 1'b0;
  wire patches_in_ready;
  wire [47:0] patches_pixels_0;
  wire patches_issued;
  wire patches_ends_sum;
  wire patches_ends_strip;
  wire [1:0] patches_step;
  reg  issued_1 = 1'b0;
  reg  [1:0] row = 2'd0;
  reg  row_last = 1'b0;
  wire row_wrap;
  reg  [1:0] down_number_1 = 2'd0;
  reg  [1:0] down_number_2 = 2'd0;
  reg  [1:0] down_number_3 = 2'd0;
  reg  [47:0] down_1_ago_1 = 48'd0;
  reg  [47:0] down_2_ago_1 = 48'd0;
  reg  [47:0] down_3_ago_1 = 48'd0;
  reg  [47:0] down_4_ago_1 = 48'd0;
  reg  [1:0] down_point_1 = 2'd0;
  reg  [59:0] down_operand_0 = 60'd0;
  reg  [1:0] down_operand_1_choice = 2'd0;
  localparam [3:0] TRUTH_0 = 4'hd;
  reg  down_operand_1_carries = 1'b0;
  reg  [59:0] down_operand_1 = 60'd0;
  reg  down_operand_1_carry_1 = 1'b0;
  wire [10:0] down_points_term;
  wire [10:0] down_points_term_v2;
  wire [10:0] down_points_term_v3;
  wire [10:0] down_points_term_v4;
  wire [10:0] down_points_term_v5;
  wire [10:0] down_points_term_v6;
  reg  [59:0] down_points = 60'd0;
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
  conv_down_8_patch_buffer patches (
      .clk(clk), .reset(reset), .has_room(has_space | in_patch), .in_data(in_data), .in_valid(in_valid),
      .in_ready(patches_in_ready), .pixels_0(patches_pixels_0), .issued(patches_issued),
      .ends_sum(patches_ends_sum), .ends_strip(patches_ends_strip), .step(patches_step)
  );
  always @(posedge clk) if (reset) issued_1 <= 1'b0; else issued_1 <= patches_issued;
  always @(posedge clk) if (reset) row <= 2'd0; else if (issued_1) row <= row + 2'd1;
  always @(posedge clk) if (reset) row_last <= 1'b0; else if (issued_1) row_last <= row == 2'd2;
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
  always @(posedge clk) down_operand_0 <= {2'd0, down_2_ago_1[47:40], 2'd0, down_2_ago_1[39:32], 2'd0,
      down_2_ago_1[31:24], 2'd0, down_2_ago_1[23:16], 2'd0, down_2_ago_1[15:8], 2'd0, down_2_ago_1[7:0]};
  always @(posedge clk) down_operand_1_choice <= down_point_1;
  always @(posedge clk) down_operand_1_carries <= TRUTH_0[down_point_1];
  always @(posedge clk) down_operand_1 <= down_operand_1_choice[1] ? (down_operand_1_choice[0] ? ~{2'd0,
      down_4_ago_1[47:40], 2'd0, down_4_ago_1[39:32], 2'd0, down_4_ago_1[31:24], 2'd0, down_4_ago_1[23:16],
      2'd0, down_4_ago_1[15:8], 2'd0, down_4_ago_1[7:0]} : ~{2'd0, down_3_ago_1[47:40], 2'd0,
      down_3_ago_1[39:32], 2'd0, down_3_ago_1[31:24], 2'd0, down_3_ago_1[23:16], 2'd0, down_3_ago_1[15:8],
      2'd0, down_3_ago_1[7:0]}) : (down_operand_1_choice[0] ? {2'd0, down_1_ago_1[47:40], 2'd0,
      down_1_ago_1[39:32], 2'd0, down_1_ago_1[31:24], 2'd0, down_1_ago_1[23:16], 2'd0, down_1_ago_1[15:8],
      2'd0, down_1_ago_1[7:0]} : ~{2'd0, patches_pixels_0[47:40], 2'd0, patches_pixels_0[39:32], 2'd0,
      patches_pixels_0[31:24], 2'd0, patches_pixels_0[23:16], 2'd0, patches_pixels_0[15:8], 2'd0,
      patches_pixels_0[7:0]});
  always @(posedge clk) down_operand_1_carry_1 <= down_operand_1_carries;
  assign down_points_term = {down_operand_0[59:50], 1'b0} - ~{down_operand_1[59:50], down_operand_1_carry_1};
  assign down_points_term_v2 = {down_operand_0[49:40], 1'b0} - ~{down_operand_1[49:40],
      down_operand_1_carry_1};
  assign down_points_term_v3 = {down_operand_0[39:30], 1'b0} - ~{down_operand_1[39:30],
      down_operand_1_carry_1};
  assign down_points_term_v4 = {down_operand_0[29:20], 1'b0} - ~{down_operand_1[29:20],
      down_operand_1_carry_1};
  assign down_points_term_v5 = {down_operand_0[19:10], 1'b0} - ~{down_operand_1[19:10],
      down_operand_1_carry_1};
  assign down_points_term_v6 = {down_operand_0[9:0], 1'b0} - ~{down_operand_1[9:0], down_operand_1_carry_1};
  always @(posedge clk) down_points <= {down_points_term[10:1], down_points_term_v2[10:1],
      down_points_term_v3[10:1], down_points_term_v4[10:1], down_points_term_v5[10:1],
      down_points_term_v6[10:1]};
  always @(posedge clk) if (reset) writes_1 <= 1'b0; else writes_1 <= issued_1;
  always @(posedge clk) if (reset) writes_2 <= 1'b0; else writes_2 <= writes_1;
  always @(posedge clk) if (reset) writes_3 <= 1'b0; else writes_3 <= writes_2;
  always @(posedge clk) if (reset) writes_4 <= 1'b0; else writes_4 <= writes_3;
  always @(posedge clk) if (reset) writes_5 <= 1'b0; else writes_5 <= writes_4;
  always @(posedge clk) if (reset) writes_6 <= 1'b0; else writes_6 <= writes_5;
  always @(posedge clk) if (reset) writes_7 <= 1'b0; else writes_7 <= writes_6;
  assign write = writes_7;
  assign points = down_points;

  wire unused = &{1'b0, patches_ends_strip, patches_step, row_wrap, down_points_term[0],
      down_points_term_v2[0], down_points_term_v3[0], down_points_term_v4[0], down_points_term_v5[0],
      down_points_term_v6[0]};
endmodule

`default_nettype wire
