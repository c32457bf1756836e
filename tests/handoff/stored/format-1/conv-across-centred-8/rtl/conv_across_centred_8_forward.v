// Turns each patch of pixels into 4 points, one a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_across_centred_8_forward (
    input  wire clk,
    input  wire reset,
    input  wire has_space,
    input  wire [31:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire write,
    output wire [35:0] points
);
  wire in_accepts;
  reg  in_patch = 1'b0;
  wire patches_in_ready;
  wire [31:0] patches_pixels_0;
  wire patches_issued;
  wire patches_ends_sum;
  wire patches_ends_strip;
  wire [3:0] patches_step;
  reg  issued_1 = 1'b0;
  reg  [1:0] column = 2'd0;
  reg  column_last = 1'b0;
  wire column_wrap;
  reg  [1:0] across_number_1 = 2'd0;
  reg  [1:0] across_number_2 = 2'd0;
  reg  [1:0] across_number_3 = 2'd0;
  reg  [31:0] across_1_ago_1 = 32'd0;
  reg  [31:0] across_2_ago_1 = 32'd0;
  reg  [31:0] across_3_ago_1 = 32'd0;
  reg  [31:0] across_4_ago_1 = 32'd0;
  reg  [1:0] across_point_1 = 2'd0;
  localparam [3:0] TRUTH_0 = 4'h2;
  reg  across_operand_0_carries = 1'b0;
  reg  [35:0] across_operand_0 = 36'd0;
  reg  across_operand_0_carry_1 = 1'b0;
  reg  [1:0] across_operand_1_choice = 2'd0;
  reg  [35:0] across_operand_1 = 36'd0;
  reg  [35:0] across_points = 36'd0;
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
  conv_across_centred_8_patch_buffer patches (
      .clk(clk), .reset(reset), .has_room(has_space | in_patch), .in_data(in_data), .in_valid(in_valid),
      .in_ready(patches_in_ready), .pixels_0(patches_pixels_0), .issued(patches_issued),
      .ends_sum(patches_ends_sum), .ends_strip(patches_ends_strip), .step(patches_step)
  );
  always @(posedge clk) if (reset) issued_1 <= 1'b0; else issued_1 <= patches_issued;
  always @(posedge clk) if (reset) column <= 2'd0; else if (issued_1) column <= column + 2'd1;
  always @(posedge clk) if (reset) column_last <= 1'b0; else if (issued_1) column_last <= column == 2'd2;
  assign column_wrap = issued_1 & column_last;

  // The transform across.
  always @(posedge clk) across_number_1 <= column;
  always @(posedge clk) across_number_2 <= across_number_1;
  always @(posedge clk) across_number_3 <= across_number_2;
  always @(posedge clk) across_1_ago_1 <= patches_pixels_0;
  always @(posedge clk) across_2_ago_1 <= across_1_ago_1;
  always @(posedge clk) across_3_ago_1 <= across_2_ago_1;
  always @(posedge clk) across_4_ago_1 <= across_3_ago_1;
  always @(posedge clk) across_point_1 <= across_number_3;
  always @(posedge clk) across_operand_0_carries <= TRUTH_0[across_point_1];
  always @(posedge clk) across_operand_0 <= {across_2_ago_1[31], across_2_ago_1[31:23], across_2_ago_1[23:15],
      across_2_ago_1[15:7], across_2_ago_1[7:0]};
  always @(posedge clk) across_operand_0_carry_1 <= across_operand_0_carries;
  always @(posedge clk) across_operand_1_choice <= across_point_1;
  always @(posedge clk) across_operand_1 <= across_operand_1_choice[1] ? (across_operand_1_choice[0] ?
      ~{across_4_ago_1[31], across_4_ago_1[31:23], across_4_ago_1[23:15], across_4_ago_1[15:7],
      across_4_ago_1[7:0]} : ~{across_3_ago_1[31], across_3_ago_1[31:23], across_3_ago_1[23:15],
      across_3_ago_1[15:7], across_3_ago_1[7:0]}) : (across_operand_1_choice[0] ? {across_1_ago_1[31],
      across_1_ago_1[31:23], across_1_ago_1[23:15], across_1_ago_1[15:7],
      across_1_ago_1[7:0]} : ~{patches_pixels_0[31], patches_pixels_0[31:23], patches_pixels_0[23:15],
      patches_pixels_0[15:7], patches_pixels_0[7:0]});
  always @(posedge clk) across_points <= {across_operand_0[35:27] - ~across_operand_1[35:27],
      across_operand_0[26:18] - ~across_operand_1[26:18], across_operand_0[17:9] - ~across_operand_1[17:9],
      across_operand_0[8:0] - ~across_operand_1[8:0]};
  always @(posedge clk) if (reset) writes_1 <= 1'b0; else writes_1 <= issued_1;
  always @(posedge clk) if (reset) writes_2 <= 1'b0; else writes_2 <= writes_1;
  always @(posedge clk) if (reset) writes_3 <= 1'b0; else writes_3 <= writes_2;
  always @(posedge clk) if (reset) writes_4 <= 1'b0; else writes_4 <= writes_3;
  always @(posedge clk) if (reset) writes_5 <= 1'b0; else writes_5 <= writes_4;
  always @(posedge clk) if (reset) writes_6 <= 1'b0; else writes_6 <= writes_5;
  always @(posedge clk) if (reset) writes_7 <= 1'b0; else writes_7 <= writes_6;
  assign write = writes_7;
  assign points = across_points;

  wire unused = &{1'b0, patches_ends_strip, patches_step, column_wrap, across_operand_0_carry_1};
endmodule

`default_nettype wire
