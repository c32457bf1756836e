// Turns each patch of pixels into 16 points, one a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_both_centred_8_forward (
    input  wire clk,
    input  wire reset,
    input  wire has_space,
    input  wire [23:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire write,
    output wire [29:0] points
);
  wire in_accepts;
  reg  in_patch = 1'b0;
  wire patches_in_ready;
  wire [23:0] patches_pixels_0;
  wire patches_issued;
  wire patches_ends_sum;
  wire patches_ends_strip;
  wire [4:0] patches_step;
  reg  issued_1 = 1'b0;
  reg  [1:0] column = 2'd0;
  reg  column_last = 1'b0;
  wire column_wrap;
  reg  [1:0] row = 2'd0;
  reg  row_last = 1'b0;
  wire row_wrap;
  reg  [1:0] down_number_1 = 2'd0;
  reg  [1:0] down_number_2 = 2'd0;
  reg  [1:0] down_number_3 = 2'd0;
  reg  [23:0] down_1_ago_1 = 24'd0;
  reg  [23:0] down_1_ago_2 = 24'd0;
  reg  [23:0] down_1_ago_3 = 24'd0;
  reg  [23:0] down_1_ago_4 = 24'd0;
  reg  [23:0] down_2_ago_1 = 24'd0;
  reg  [23:0] down_2_ago_2 = 24'd0;
  reg  [23:0] down_2_ago_3 = 24'd0;
  reg  [23:0] down_2_ago_4 = 24'd0;
  reg  [23:0] down_3_ago_1 = 24'd0;
  reg  [23:0] down_3_ago_2 = 24'd0;
  reg  [23:0] down_3_ago_3 = 24'd0;
  reg  [23:0] down_3_ago_4 = 24'd0;
  reg  [23:0] down_4_ago_1 = 24'd0;
  reg  [23:0] down_4_ago_2 = 24'd0;
  reg  [23:0] down_4_ago_3 = 24'd0;
  reg  [23:0] down_4_ago_4 = 24'd0;
  reg  [1:0] down_point_1 = 2'd0;
  reg  [1:0] down_point_2 = 2'd0;
  reg  [1:0] down_point_3 = 2'd0;
  reg  [1:0] down_point_4 = 2'd0;
  reg  [1:0] down_point_5 = 2'd0;
  reg  [1:0] down_point_6 = 2'd0;
  reg  [1:0] down_point_7 = 2'd0;
  localparam [3:0] TRUTH_0 = 4'h2;
  reg  down_operand_0_carries = 1'b0;
  reg  [26:0] down_operand_0 = 27'd0;
  reg  down_operand_0_carry_1 = 1'b0;
  reg  [1:0] down_operand_1_choice = 2'd0;
  reg  [26:0] down_operand_1 = 27'd0;
  reg  [26:0] down_points = 27'd0;
  reg  [1:0] across_number_1 = 2'd0;
  reg  [1:0] across_number_2 = 2'd0;
  reg  [1:0] across_number_3 = 2'd0;
  reg  [1:0] across_number_4 = 2'd0;
  reg  [1:0] across_number_5 = 2'd0;
  reg  [1:0] across_number_6 = 2'd0;
  reg  [1:0] across_number_7 = 2'd0;
  reg  [1:0] across_number_8 = 2'd0;
  reg  [1:0] across_number_9 = 2'd0;
  reg  [1:0] across_number_10 = 2'd0;
  reg  [1:0] across_number_11 = 2'd0;
  reg  [1:0] across_number_12 = 2'd0;
  reg  [1:0] across_number_13 = 2'd0;
  reg  [26:0] across_1_ago_1 = 27'd0;
  reg  [26:0] across_2_ago_1 = 27'd0;
  reg  [26:0] across_3_ago_1 = 27'd0;
  reg  [26:0] across_4_ago_1 = 27'd0;
  reg  [1:0] across_point_1 = 2'd0;
  reg  [29:0] across_operand_0 = 30'd0;
  reg  [1:0] across_operand_1_choice = 2'd0;
  localparam [3:0] TRUTH_1 = 4'hd;
  reg  across_operand_1_carries = 1'b0;
  reg  [29:0] across_operand_1 = 30'd0;
  reg  across_operand_1_carry_1 = 1'b0;
  wire [10:0] across_points_term;
  wire [10:0] across_points_term_v2;
  wire [10:0] across_points_term_v3;
  reg  [29:0] across_points = 30'd0;
  reg  writes_1 = 1'b0;
  reg  writes_2 = 1'b0;
  reg  writes_3 = 1'b0;
  reg  writes_4 = 1'b0;
  reg  writes_5 = 1'b0;
  reg  writes_6 = 1'b0;
  reg  writes_7 = 1'b0;
  reg  writes_8 = 1'b0;
  reg  writes_9 = 1'b0;
  reg  writes_10 = 1'b0;
  reg  writes_11 = 1'b0;
  reg  writes_12 = 1'b0;
  reg  writes_13 = 1'b0;
  reg  writes_14 = 1'b0;
  reg  writes_15 = 1'b0;
  reg  writes_16 = 1'b0;
  reg  writes_17 = 1'b0;

  assign in_accepts = patches_in_ready;
  assign in_ready = in_accepts;
  always @(posedge clk) if (reset) in_patch <= 1'b0; else in_patch <= patches_issued & ~patches_ends_sum;
  conv_both_centred_8_patch_buffer patches (
      .clk(clk), .reset(reset), .has_room(has_space | in_patch), .in_data(in_data), .in_valid(in_valid),
      .in_ready(patches_in_ready), .pixels_0(patches_pixels_0), .issued(patches_issued),
      .ends_sum(patches_ends_sum), .ends_strip(patches_ends_strip), .step(patches_step)
  );
  always @(posedge clk) if (reset) issued_1 <= 1'b0; else issued_1 <= patches_issued;
  always @(posedge clk) if (reset) column <= 2'd0; else if (issued_1) column <= column + 2'd1;
  always @(posedge clk) if (reset) column_last <= 1'b0; else if (issued_1) column_last <= column == 2'd2;
  assign column_wrap = issued_1 & column_last;
  always @(posedge clk) if (reset) row <= 2'd0; else if (column_wrap) row <= row + 2'd1;
  always @(posedge clk) if (reset) row_last <= 1'b0; else if (column_wrap) row_last <= row == 2'd2;
  assign row_wrap = column_wrap & row_last;

  // The transform down.
  always @(posedge clk) down_number_1 <= row;
  always @(posedge clk) down_number_2 <= down_number_1;
  always @(posedge clk) down_number_3 <= down_number_2;
  always @(posedge clk) down_1_ago_1 <= patches_pixels_0;
  always @(posedge clk) down_1_ago_2 <= down_1_ago_1;
  always @(posedge clk) down_1_ago_3 <= down_1_ago_2;
  always @(posedge clk) down_1_ago_4 <= down_1_ago_3;
  always @(posedge clk) down_2_ago_1 <= down_1_ago_4;
  always @(posedge clk) down_2_ago_2 <= down_2_ago_1;
  always @(posedge clk) down_2_ago_3 <= down_2_ago_2;
  always @(posedge clk) down_2_ago_4 <= down_2_ago_3;
  always @(posedge clk) down_3_ago_1 <= down_2_ago_4;
  always @(posedge clk) down_3_ago_2 <= down_3_ago_1;
  always @(posedge clk) down_3_ago_3 <= down_3_ago_2;
  always @(posedge clk) down_3_ago_4 <= down_3_ago_3;
  always @(posedge clk) down_4_ago_1 <= down_3_ago_4;
  always @(posedge clk) down_4_ago_2 <= down_4_ago_1;
  always @(posedge clk) down_4_ago_3 <= down_4_ago_2;
  always @(posedge clk) down_4_ago_4 <= down_4_ago_3;
  always @(posedge clk) down_point_1 <= down_number_3;
  always @(posedge clk) down_point_2 <= down_point_1;
  always @(posedge clk) down_point_3 <= down_point_2;
  always @(posedge clk) down_point_4 <= down_point_3;
  always @(posedge clk) down_point_5 <= down_point_4;
  always @(posedge clk) down_point_6 <= down_point_5;
  always @(posedge clk) down_point_7 <= down_point_6;
  always @(posedge clk) down_operand_0_carries <= TRUTH_0[down_point_7];
  always @(posedge clk) down_operand_0 <= {down_2_ago_4[23], down_2_ago_4[23:15], down_2_ago_4[15:7],
      down_2_ago_4[7:0]};
  always @(posedge clk) down_operand_0_carry_1 <= down_operand_0_carries;
  always @(posedge clk) down_operand_1_choice <= down_point_7;
  always @(posedge clk) down_operand_1 <= down_operand_1_choice[1] ? (down_operand_1_choice[0] ?
      ~{down_4_ago_4[23], down_4_ago_4[23:15], down_4_ago_4[15:7], down_4_ago_4[7:0]} : ~{down_3_ago_4[23],
      down_3_ago_4[23:15], down_3_ago_4[15:7], down_3_ago_4[7:0]}) : (down_operand_1_choice[0] ?
      {down_1_ago_4[23], down_1_ago_4[23:15], down_1_ago_4[15:7], down_1_ago_4[7:0]} : ~{patches_pixels_0[23],
      patches_pixels_0[23:15], patches_pixels_0[15:7], patches_pixels_0[7:0]});
  always @(posedge clk) down_points <= {down_operand_0[26:18] - ~down_operand_1[26:18],
      down_operand_0[17:9] - ~down_operand_1[17:9], down_operand_0[8:0] - ~down_operand_1[8:0]};

  // The transform across.
  always @(posedge clk) across_number_1 <= column;
  always @(posedge clk) across_number_2 <= across_number_1;
  always @(posedge clk) across_number_3 <= across_number_2;
  always @(posedge clk) across_number_4 <= across_number_3;
  always @(posedge clk) across_number_5 <= across_number_4;
  always @(posedge clk) across_number_6 <= across_number_5;
  always @(posedge clk) across_number_7 <= across_number_6;
  always @(posedge clk) across_number_8 <= across_number_7;
  always @(posedge clk) across_number_9 <= across_number_8;
  always @(posedge clk) across_number_10 <= across_number_9;
  always @(posedge clk) across_number_11 <= across_number_10;
  always @(posedge clk) across_number_12 <= across_number_11;
  always @(posedge clk) across_number_13 <= across_number_12;
  always @(posedge clk) across_1_ago_1 <= down_points;
  always @(posedge clk) across_2_ago_1 <= across_1_ago_1;
  always @(posedge clk) across_3_ago_1 <= across_2_ago_1;
  always @(posedge clk) across_4_ago_1 <= across_3_ago_1;
  always @(posedge clk) across_point_1 <= across_number_13;
  always @(posedge clk) across_operand_0 <= {across_2_ago_1[26], across_2_ago_1[26:17], across_2_ago_1[17:8],
      across_2_ago_1[8:0]};
  always @(posedge clk) across_operand_1_choice <= across_point_1;
  always @(posedge clk) across_operand_1_carries <= TRUTH_1[across_point_1];
  always @(posedge clk) across_operand_1 <= across_operand_1_choice[1] ? (across_operand_1_choice[0] ?
      ~{across_4_ago_1[26], across_4_ago_1[26:17], across_4_ago_1[17:8],
      across_4_ago_1[8:0]} : ~{across_3_ago_1[26], across_3_ago_1[26:17], across_3_ago_1[17:8],
      across_3_ago_1[8:0]}) : (across_operand_1_choice[0] ? {across_1_ago_1[26], across_1_ago_1[26:17],
      across_1_ago_1[17:8], across_1_ago_1[8:0]} : ~{down_points[26], down_points[26:17], down_points[17:8],
      down_points[8:0]});
  always @(posedge clk) across_operand_1_carry_1 <= across_operand_1_carries;
  assign across_points_term = {across_operand_0[29:20], 1'b0} - ~{across_operand_1[29:20],
      across_operand_1_carry_1};
  assign across_points_term_v2 = {across_operand_0[19:10], 1'b0} - ~{across_operand_1[19:10],
      across_operand_1_carry_1};
  assign across_points_term_v3 = {across_operand_0[9:0], 1'b0} - ~{across_operand_1[9:0],
      across_operand_1_carry_1};
  always @(posedge clk) across_points <= {across_points_term[10:1], across_points_term_v2[10:1],
      across_points_term_v3[10:1]};
  always @(posedge clk) if (reset) writes_1 <= 1'b0; else writes_1 <= issued_1;
  always @(posedge clk) if (reset) writes_2 <= 1'b0; else writes_2 <= writes_1;
  always @(posedge clk) if (reset) writes_3 <= 1'b0; else writes_3 <= writes_2;
  always @(posedge clk) if (reset) writes_4 <= 1'b0; else writes_4 <= writes_3;
  always @(posedge clk) if (reset) writes_5 <= 1'b0; else writes_5 <= writes_4;
  always @(posedge clk) if (reset) writes_6 <= 1'b0; else writes_6 <= writes_5;
  always @(posedge clk) if (reset) writes_7 <= 1'b0; else writes_7 <= writes_6;
  always @(posedge clk) if (reset) writes_8 <= 1'b0; else writes_8 <= writes_7;
  always @(posedge clk) if (reset) writes_9 <= 1'b0; else writes_9 <= writes_8;
  always @(posedge clk) if (reset) writes_10 <= 1'b0; else writes_10 <= writes_9;
  always @(posedge clk) if (reset) writes_11 <= 1'b0; else writes_11 <= writes_10;
  always @(posedge clk) if (reset) writes_12 <= 1'b0; else writes_12 <= writes_11;
  always @(posedge clk) if (reset) writes_13 <= 1'b0; else writes_13 <= writes_12;
  always @(posedge clk) if (reset) writes_14 <= 1'b0; else writes_14 <= writes_13;
  always @(posedge clk) if (reset) writes_15 <= 1'b0; else writes_15 <= writes_14;
  always @(posedge clk) if (reset) writes_16 <= 1'b0; else writes_16 <= writes_15;
  always @(posedge clk) if (reset) writes_17 <= 1'b0; else writes_17 <= writes_16;
  assign write = writes_17;
  assign points = across_points;

  wire unused = &{1'b0, patches_ends_strip, patches_step, row_wrap, down_operand_0_carry_1,
      across_points_term[0], across_points_term_v2[0], across_points_term_v3[0]};
endmodule

`default_nettype wire
