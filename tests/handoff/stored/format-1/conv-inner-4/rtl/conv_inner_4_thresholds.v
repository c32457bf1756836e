// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_inner_4_thresholds (
    input  wire clk,
    input  wire reset,
    input  wire read,
    input  wire [175:0] sums,
    output wire has_room,
    output wire [47:0] out_data,
    output wire out_valid,
    input  wire out_ready,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  reg  [10:0] search_0_field_0_levels_row = 11'd0;
  wire [11:0] search_0_field_0_count_term;
  reg  search_0_field_0_count = 1'b0;
  reg  [10:0] search_0_field_1_levels_row = 11'd0;
  wire [11:0] search_0_field_1_count_term;
  reg  search_0_field_1_count = 1'b0;
  reg  [10:0] search_0_field_2_levels_row = 11'd0;
  wire [11:0] search_0_field_2_count_term;
  reg  search_0_field_2_count = 1'b0;
  reg  [10:0] search_0_field_3_levels_row = 11'd0;
  wire [11:0] search_0_field_3_count_term;
  reg  search_0_field_3_count = 1'b0;
  reg  [10:0] search_0_field_4_levels_row = 11'd0;
  wire [11:0] search_0_field_4_count_term;
  reg  search_0_field_4_count = 1'b0;
  reg  [10:0] search_0_field_5_levels_row = 11'd0;
  wire [11:0] search_0_field_5_count_term;
  reg  search_0_field_5_count = 1'b0;
  reg  [10:0] search_0_field_6_levels_row = 11'd0;
  wire [11:0] search_0_field_6_count_term;
  reg  search_0_field_6_count = 1'b0;
  reg  [10:0] search_0_field_7_levels_row = 11'd0;
  wire [11:0] search_0_field_7_count_term;
  reg  search_0_field_7_count = 1'b0;
  reg  [10:0] search_0_field_8_levels_row = 11'd0;
  wire [11:0] search_0_field_8_count_term;
  reg  search_0_field_8_count = 1'b0;
  reg  [10:0] search_0_field_9_levels_row = 11'd0;
  wire [11:0] search_0_field_9_count_term;
  reg  search_0_field_9_count = 1'b0;
  reg  [10:0] search_0_field_10_levels_row = 11'd0;
  wire [11:0] search_0_field_10_count_term;
  reg  search_0_field_10_count = 1'b0;
  reg  [10:0] search_0_field_11_levels_row = 11'd0;
  wire [11:0] search_0_field_11_count_term;
  reg  search_0_field_11_count = 1'b0;
  reg  [10:0] search_0_field_12_levels_row = 11'd0;
  wire [11:0] search_0_field_12_count_term;
  reg  search_0_field_12_count = 1'b0;
  reg  [10:0] search_0_field_13_levels_row = 11'd0;
  wire [11:0] search_0_field_13_count_term;
  reg  search_0_field_13_count = 1'b0;
  reg  [10:0] search_0_field_14_levels_row = 11'd0;
  wire [11:0] search_0_field_14_count_term;
  reg  search_0_field_14_count = 1'b0;
  reg  [10:0] search_0_field_15_levels_row = 11'd0;
  wire [11:0] search_0_field_15_count_term;
  reg  search_0_field_15_count = 1'b0;
  reg  [10:0] search_1_field_0_levels_row = 11'd0;
  reg  [10:0] search_1_field_0_value_1 = 11'd0;
  reg  [10:0] search_1_field_0_value_2 = 11'd0;
  reg  search_1_field_0_known = 1'b0;
  wire [11:0] search_1_field_0_count_term;
  reg  [1:0] search_1_field_0_count = 2'd0;
  reg  [10:0] search_1_field_1_levels_row = 11'd0;
  reg  [10:0] search_1_field_1_value_1 = 11'd0;
  reg  [10:0] search_1_field_1_value_2 = 11'd0;
  reg  search_1_field_1_known = 1'b0;
  wire [11:0] search_1_field_1_count_term;
  reg  [1:0] search_1_field_1_count = 2'd0;
  reg  [10:0] search_1_field_2_levels_row = 11'd0;
  reg  [10:0] search_1_field_2_value_1 = 11'd0;
  reg  [10:0] search_1_field_2_value_2 = 11'd0;
  reg  search_1_field_2_known = 1'b0;
  wire [11:0] search_1_field_2_count_term;
  reg  [1:0] search_1_field_2_count = 2'd0;
  reg  [10:0] search_1_field_3_levels_row = 11'd0;
  reg  [10:0] search_1_field_3_value_1 = 11'd0;
  reg  [10:0] search_1_field_3_value_2 = 11'd0;
  reg  search_1_field_3_known = 1'b0;
  wire [11:0] search_1_field_3_count_term;
  reg  [1:0] search_1_field_3_count = 2'd0;
  reg  [10:0] search_1_field_4_levels_row = 11'd0;
  reg  [10:0] search_1_field_4_value_1 = 11'd0;
  reg  [10:0] search_1_field_4_value_2 = 11'd0;
  reg  search_1_field_4_known = 1'b0;
  wire [11:0] search_1_field_4_count_term;
  reg  [1:0] search_1_field_4_count = 2'd0;
  reg  [10:0] search_1_field_5_levels_row = 11'd0;
  reg  [10:0] search_1_field_5_value_1 = 11'd0;
  reg  [10:0] search_1_field_5_value_2 = 11'd0;
  reg  search_1_field_5_known = 1'b0;
  wire [11:0] search_1_field_5_count_term;
  reg  [1:0] search_1_field_5_count = 2'd0;
  reg  [10:0] search_1_field_6_levels_row = 11'd0;
  reg  [10:0] search_1_field_6_value_1 = 11'd0;
  reg  [10:0] search_1_field_6_value_2 = 11'd0;
  reg  search_1_field_6_known = 1'b0;
  wire [11:0] search_1_field_6_count_term;
  reg  [1:0] search_1_field_6_count = 2'd0;
  reg  [10:0] search_1_field_7_levels_row = 11'd0;
  reg  [10:0] search_1_field_7_value_1 = 11'd0;
  reg  [10:0] search_1_field_7_value_2 = 11'd0;
  reg  search_1_field_7_known = 1'b0;
  wire [11:0] search_1_field_7_count_term;
  reg  [1:0] search_1_field_7_count = 2'd0;
  reg  [10:0] search_1_field_8_levels_row = 11'd0;
  reg  [10:0] search_1_field_8_value_1 = 11'd0;
  reg  [10:0] search_1_field_8_value_2 = 11'd0;
  reg  search_1_field_8_known = 1'b0;
  wire [11:0] search_1_field_8_count_term;
  reg  [1:0] search_1_field_8_count = 2'd0;
  reg  [10:0] search_1_field_9_levels_row = 11'd0;
  reg  [10:0] search_1_field_9_value_1 = 11'd0;
  reg  [10:0] search_1_field_9_value_2 = 11'd0;
  reg  search_1_field_9_known = 1'b0;
  wire [11:0] search_1_field_9_count_term;
  reg  [1:0] search_1_field_9_count = 2'd0;
  reg  [10:0] search_1_field_10_levels_row = 11'd0;
  reg  [10:0] search_1_field_10_value_1 = 11'd0;
  reg  [10:0] search_1_field_10_value_2 = 11'd0;
  reg  search_1_field_10_known = 1'b0;
  wire [11:0] search_1_field_10_count_term;
  reg  [1:0] search_1_field_10_count = 2'd0;
  reg  [10:0] search_1_field_11_levels_row = 11'd0;
  reg  [10:0] search_1_field_11_value_1 = 11'd0;
  reg  [10:0] search_1_field_11_value_2 = 11'd0;
  reg  search_1_field_11_known = 1'b0;
  wire [11:0] search_1_field_11_count_term;
  reg  [1:0] search_1_field_11_count = 2'd0;
  reg  [10:0] search_1_field_12_levels_row = 11'd0;
  reg  [10:0] search_1_field_12_value_1 = 11'd0;
  reg  [10:0] search_1_field_12_value_2 = 11'd0;
  reg  search_1_field_12_known = 1'b0;
  wire [11:0] search_1_field_12_count_term;
  reg  [1:0] search_1_field_12_count = 2'd0;
  reg  [10:0] search_1_field_13_levels_row = 11'd0;
  reg  [10:0] search_1_field_13_value_1 = 11'd0;
  reg  [10:0] search_1_field_13_value_2 = 11'd0;
  reg  search_1_field_13_known = 1'b0;
  wire [11:0] search_1_field_13_count_term;
  reg  [1:0] search_1_field_13_count = 2'd0;
  reg  [10:0] search_1_field_14_levels_row = 11'd0;
  reg  [10:0] search_1_field_14_value_1 = 11'd0;
  reg  [10:0] search_1_field_14_value_2 = 11'd0;
  reg  search_1_field_14_known = 1'b0;
  wire [11:0] search_1_field_14_count_term;
  reg  [1:0] search_1_field_14_count = 2'd0;
  reg  [10:0] search_1_field_15_levels_row = 11'd0;
  reg  [10:0] search_1_field_15_value_1 = 11'd0;
  reg  [10:0] search_1_field_15_value_2 = 11'd0;
  reg  search_1_field_15_known = 1'b0;
  wire [11:0] search_1_field_15_count_term;
  reg  [1:0] search_1_field_15_count = 2'd0;
  reg  [15:0] falling_row = 16'd0;
  reg  [47:0] codes = 48'd0;
  reg  fifo_write_1 = 1'b0;
  reg  fifo_write_2 = 1'b0;
  reg  fifo_write_3 = 1'b0;
  reg  fifo_write_4 = 1'b0;
  reg  fifo_write_5 = 1'b0;
  reg  fifo_write_6 = 1'b0;
  reg  [4:0] fifo_head = 5'd0;
  reg  fifo_head_last = 1'b0;
  wire fifo_head_wrap;
  wire fifo_read;
  reg  [4:0] fifo_tail = 5'd0;
  reg  fifo_tail_last = 1'b0;
  wire fifo_tail_wrap;
  wire fifo_ready;
  reg  fifo_read_1 = 1'b0;
  reg  [4:0] fifo_booked = 5'd16;
  wire [4:0] fifo_booked_change;
  wire fifo_out_ready;
  reg  fifo_out_valid = 1'b0;
  reg  [47:0] fifo_out_data = 48'd0;
  wire [31:0] table_writer_gathered;
  wire table_writer_row;
  wire [32:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [10:0] search_0_field_0_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_0_field_1_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_0_field_2_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_0_field_3_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_0_field_4_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_0_field_5_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_0_field_6_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_0_field_7_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_0_field_8_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_0_field_9_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_0_field_10_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_0_field_11_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_0_field_12_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_0_field_13_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_0_field_14_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_0_field_15_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_1_field_0_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_1_field_1_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_1_field_2_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_1_field_3_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_1_field_4_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_1_field_5_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_1_field_6_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_1_field_7_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_1_field_8_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_1_field_9_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_1_field_10_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_1_field_11_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_1_field_12_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_1_field_13_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_1_field_14_levels [0:1];
  (* ram_style = "distributed" *) reg [10:0] search_1_field_15_levels [0:1];
  (* ram_style = "distributed" *) reg [15:0] falling [0:1];
  (* ram_style = "distributed" *) reg [47:0] fifo [0:15];

  always @(posedge clk) search_0_field_0_levels_row <= search_0_field_0_levels[1'b0];
  assign search_0_field_0_count_term = {sums[10], sums[10:0]} - {search_0_field_0_levels_row[10],
      search_0_field_0_levels_row};
  always @(posedge clk) search_0_field_0_count <= ~search_0_field_0_count_term[11];
  always @(posedge clk) search_0_field_1_levels_row <= search_0_field_1_levels[1'b0];
  assign search_0_field_1_count_term = {sums[21], sums[21:11]} - {search_0_field_1_levels_row[10],
      search_0_field_1_levels_row};
  always @(posedge clk) search_0_field_1_count <= ~search_0_field_1_count_term[11];
  always @(posedge clk) search_0_field_2_levels_row <= search_0_field_2_levels[1'b0];
  assign search_0_field_2_count_term = {sums[32], sums[32:22]} - {search_0_field_2_levels_row[10],
      search_0_field_2_levels_row};
  always @(posedge clk) search_0_field_2_count <= ~search_0_field_2_count_term[11];
  always @(posedge clk) search_0_field_3_levels_row <= search_0_field_3_levels[1'b0];
  assign search_0_field_3_count_term = {sums[43], sums[43:33]} - {search_0_field_3_levels_row[10],
      search_0_field_3_levels_row};
  always @(posedge clk) search_0_field_3_count <= ~search_0_field_3_count_term[11];
  always @(posedge clk) search_0_field_4_levels_row <= search_0_field_4_levels[1'b0];
  assign search_0_field_4_count_term = {sums[54], sums[54:44]} - {search_0_field_4_levels_row[10],
      search_0_field_4_levels_row};
  always @(posedge clk) search_0_field_4_count <= ~search_0_field_4_count_term[11];
  always @(posedge clk) search_0_field_5_levels_row <= search_0_field_5_levels[1'b0];
  assign search_0_field_5_count_term = {sums[65], sums[65:55]} - {search_0_field_5_levels_row[10],
      search_0_field_5_levels_row};
  always @(posedge clk) search_0_field_5_count <= ~search_0_field_5_count_term[11];
  always @(posedge clk) search_0_field_6_levels_row <= search_0_field_6_levels[1'b0];
  assign search_0_field_6_count_term = {sums[76], sums[76:66]} - {search_0_field_6_levels_row[10],
      search_0_field_6_levels_row};
  always @(posedge clk) search_0_field_6_count <= ~search_0_field_6_count_term[11];
  always @(posedge clk) search_0_field_7_levels_row <= search_0_field_7_levels[1'b0];
  assign search_0_field_7_count_term = {sums[87], sums[87:77]} - {search_0_field_7_levels_row[10],
      search_0_field_7_levels_row};
  always @(posedge clk) search_0_field_7_count <= ~search_0_field_7_count_term[11];
  always @(posedge clk) search_0_field_8_levels_row <= search_0_field_8_levels[1'b0];
  assign search_0_field_8_count_term = {sums[98], sums[98:88]} - {search_0_field_8_levels_row[10],
      search_0_field_8_levels_row};
  always @(posedge clk) search_0_field_8_count <= ~search_0_field_8_count_term[11];
  always @(posedge clk) search_0_field_9_levels_row <= search_0_field_9_levels[1'b0];
  assign search_0_field_9_count_term = {sums[109], sums[109:99]} - {search_0_field_9_levels_row[10],
      search_0_field_9_levels_row};
  always @(posedge clk) search_0_field_9_count <= ~search_0_field_9_count_term[11];
  always @(posedge clk) search_0_field_10_levels_row <= search_0_field_10_levels[1'b0];
  assign search_0_field_10_count_term = {sums[120], sums[120:110]} - {search_0_field_10_levels_row[10],
      search_0_field_10_levels_row};
  always @(posedge clk) search_0_field_10_count <= ~search_0_field_10_count_term[11];
  always @(posedge clk) search_0_field_11_levels_row <= search_0_field_11_levels[1'b0];
  assign search_0_field_11_count_term = {sums[131], sums[131:121]} - {search_0_field_11_levels_row[10],
      search_0_field_11_levels_row};
  always @(posedge clk) search_0_field_11_count <= ~search_0_field_11_count_term[11];
  always @(posedge clk) search_0_field_12_levels_row <= search_0_field_12_levels[1'b0];
  assign search_0_field_12_count_term = {sums[142], sums[142:132]} - {search_0_field_12_levels_row[10],
      search_0_field_12_levels_row};
  always @(posedge clk) search_0_field_12_count <= ~search_0_field_12_count_term[11];
  always @(posedge clk) search_0_field_13_levels_row <= search_0_field_13_levels[1'b0];
  assign search_0_field_13_count_term = {sums[153], sums[153:143]} - {search_0_field_13_levels_row[10],
      search_0_field_13_levels_row};
  always @(posedge clk) search_0_field_13_count <= ~search_0_field_13_count_term[11];
  always @(posedge clk) search_0_field_14_levels_row <= search_0_field_14_levels[1'b0];
  assign search_0_field_14_count_term = {sums[164], sums[164:154]} - {search_0_field_14_levels_row[10],
      search_0_field_14_levels_row};
  always @(posedge clk) search_0_field_14_count <= ~search_0_field_14_count_term[11];
  always @(posedge clk) search_0_field_15_levels_row <= search_0_field_15_levels[1'b0];
  assign search_0_field_15_count_term = {sums[175], sums[175:165]} - {search_0_field_15_levels_row[10],
      search_0_field_15_levels_row};
  always @(posedge clk) search_0_field_15_count <= ~search_0_field_15_count_term[11];
  always @(posedge clk) search_1_field_0_levels_row <= search_1_field_0_levels[search_0_field_0_count];
  always @(posedge clk) search_1_field_0_value_1 <= sums[10:0];
  always @(posedge clk) search_1_field_0_value_2 <= search_1_field_0_value_1;
  always @(posedge clk) search_1_field_0_known <= search_0_field_0_count;
  assign search_1_field_0_count_term = {search_1_field_0_value_2[10],
      search_1_field_0_value_2} - {search_1_field_0_levels_row[10], search_1_field_0_levels_row};
  always @(posedge clk) search_1_field_0_count <= {search_1_field_0_known, ~search_1_field_0_count_term[11]};
  always @(posedge clk) search_1_field_1_levels_row <= search_1_field_1_levels[search_0_field_1_count];
  always @(posedge clk) search_1_field_1_value_1 <= sums[21:11];
  always @(posedge clk) search_1_field_1_value_2 <= search_1_field_1_value_1;
  always @(posedge clk) search_1_field_1_known <= search_0_field_1_count;
  assign search_1_field_1_count_term = {search_1_field_1_value_2[10],
      search_1_field_1_value_2} - {search_1_field_1_levels_row[10], search_1_field_1_levels_row};
  always @(posedge clk) search_1_field_1_count <= {search_1_field_1_known, ~search_1_field_1_count_term[11]};
  always @(posedge clk) search_1_field_2_levels_row <= search_1_field_2_levels[search_0_field_2_count];
  always @(posedge clk) search_1_field_2_value_1 <= sums[32:22];
  always @(posedge clk) search_1_field_2_value_2 <= search_1_field_2_value_1;
  always @(posedge clk) search_1_field_2_known <= search_0_field_2_count;
  assign search_1_field_2_count_term = {search_1_field_2_value_2[10],
      search_1_field_2_value_2} - {search_1_field_2_levels_row[10], search_1_field_2_levels_row};
  always @(posedge clk) search_1_field_2_count <= {search_1_field_2_known, ~search_1_field_2_count_term[11]};
  always @(posedge clk) search_1_field_3_levels_row <= search_1_field_3_levels[search_0_field_3_count];
  always @(posedge clk) search_1_field_3_value_1 <= sums[43:33];
  always @(posedge clk) search_1_field_3_value_2 <= search_1_field_3_value_1;
  always @(posedge clk) search_1_field_3_known <= search_0_field_3_count;
  assign search_1_field_3_count_term = {search_1_field_3_value_2[10],
      search_1_field_3_value_2} - {search_1_field_3_levels_row[10], search_1_field_3_levels_row};
  always @(posedge clk) search_1_field_3_count <= {search_1_field_3_known, ~search_1_field_3_count_term[11]};
  always @(posedge clk) search_1_field_4_levels_row <= search_1_field_4_levels[search_0_field_4_count];
  always @(posedge clk) search_1_field_4_value_1 <= sums[54:44];
  always @(posedge clk) search_1_field_4_value_2 <= search_1_field_4_value_1;
  always @(posedge clk) search_1_field_4_known <= search_0_field_4_count;
  assign search_1_field_4_count_term = {search_1_field_4_value_2[10],
      search_1_field_4_value_2} - {search_1_field_4_levels_row[10], search_1_field_4_levels_row};
  always @(posedge clk) search_1_field_4_count <= {search_1_field_4_known, ~search_1_field_4_count_term[11]};
  always @(posedge clk) search_1_field_5_levels_row <= search_1_field_5_levels[search_0_field_5_count];
  always @(posedge clk) search_1_field_5_value_1 <= sums[65:55];
  always @(posedge clk) search_1_field_5_value_2 <= search_1_field_5_value_1;
  always @(posedge clk) search_1_field_5_known <= search_0_field_5_count;
  assign search_1_field_5_count_term = {search_1_field_5_value_2[10],
      search_1_field_5_value_2} - {search_1_field_5_levels_row[10], search_1_field_5_levels_row};
  always @(posedge clk) search_1_field_5_count <= {search_1_field_5_known, ~search_1_field_5_count_term[11]};
  always @(posedge clk) search_1_field_6_levels_row <= search_1_field_6_levels[search_0_field_6_count];
  always @(posedge clk) search_1_field_6_value_1 <= sums[76:66];
  always @(posedge clk) search_1_field_6_value_2 <= search_1_field_6_value_1;
  always @(posedge clk) search_1_field_6_known <= search_0_field_6_count;
  assign search_1_field_6_count_term = {search_1_field_6_value_2[10],
      search_1_field_6_value_2} - {search_1_field_6_levels_row[10], search_1_field_6_levels_row};
  always @(posedge clk) search_1_field_6_count <= {search_1_field_6_known, ~search_1_field_6_count_term[11]};
  always @(posedge clk) search_1_field_7_levels_row <= search_1_field_7_levels[search_0_field_7_count];
  always @(posedge clk) search_1_field_7_value_1 <= sums[87:77];
  always @(posedge clk) search_1_field_7_value_2 <= search_1_field_7_value_1;
  always @(posedge clk) search_1_field_7_known <= search_0_field_7_count;
  assign search_1_field_7_count_term = {search_1_field_7_value_2[10],
      search_1_field_7_value_2} - {search_1_field_7_levels_row[10], search_1_field_7_levels_row};
  always @(posedge clk) search_1_field_7_count <= {search_1_field_7_known, ~search_1_field_7_count_term[11]};
  always @(posedge clk) search_1_field_8_levels_row <= search_1_field_8_levels[search_0_field_8_count];
  always @(posedge clk) search_1_field_8_value_1 <= sums[98:88];
  always @(posedge clk) search_1_field_8_value_2 <= search_1_field_8_value_1;
  always @(posedge clk) search_1_field_8_known <= search_0_field_8_count;
  assign search_1_field_8_count_term = {search_1_field_8_value_2[10],
      search_1_field_8_value_2} - {search_1_field_8_levels_row[10], search_1_field_8_levels_row};
  always @(posedge clk) search_1_field_8_count <= {search_1_field_8_known, ~search_1_field_8_count_term[11]};
  always @(posedge clk) search_1_field_9_levels_row <= search_1_field_9_levels[search_0_field_9_count];
  always @(posedge clk) search_1_field_9_value_1 <= sums[109:99];
  always @(posedge clk) search_1_field_9_value_2 <= search_1_field_9_value_1;
  always @(posedge clk) search_1_field_9_known <= search_0_field_9_count;
  assign search_1_field_9_count_term = {search_1_field_9_value_2[10],
      search_1_field_9_value_2} - {search_1_field_9_levels_row[10], search_1_field_9_levels_row};
  always @(posedge clk) search_1_field_9_count <= {search_1_field_9_known, ~search_1_field_9_count_term[11]};
  always @(posedge clk) search_1_field_10_levels_row <= search_1_field_10_levels[search_0_field_10_count];
  always @(posedge clk) search_1_field_10_value_1 <= sums[120:110];
  always @(posedge clk) search_1_field_10_value_2 <= search_1_field_10_value_1;
  always @(posedge clk) search_1_field_10_known <= search_0_field_10_count;
  assign search_1_field_10_count_term = {search_1_field_10_value_2[10],
      search_1_field_10_value_2} - {search_1_field_10_levels_row[10], search_1_field_10_levels_row};
  always @(posedge clk) search_1_field_10_count <= {search_1_field_10_known,
      ~search_1_field_10_count_term[11]};
  always @(posedge clk) search_1_field_11_levels_row <= search_1_field_11_levels[search_0_field_11_count];
  always @(posedge clk) search_1_field_11_value_1 <= sums[131:121];
  always @(posedge clk) search_1_field_11_value_2 <= search_1_field_11_value_1;
  always @(posedge clk) search_1_field_11_known <= search_0_field_11_count;
  assign search_1_field_11_count_term = {search_1_field_11_value_2[10],
      search_1_field_11_value_2} - {search_1_field_11_levels_row[10], search_1_field_11_levels_row};
  always @(posedge clk) search_1_field_11_count <= {search_1_field_11_known,
      ~search_1_field_11_count_term[11]};
  always @(posedge clk) search_1_field_12_levels_row <= search_1_field_12_levels[search_0_field_12_count];
  always @(posedge clk) search_1_field_12_value_1 <= sums[142:132];
  always @(posedge clk) search_1_field_12_value_2 <= search_1_field_12_value_1;
  always @(posedge clk) search_1_field_12_known <= search_0_field_12_count;
  assign search_1_field_12_count_term = {search_1_field_12_value_2[10],
      search_1_field_12_value_2} - {search_1_field_12_levels_row[10], search_1_field_12_levels_row};
  always @(posedge clk) search_1_field_12_count <= {search_1_field_12_known,
      ~search_1_field_12_count_term[11]};
  always @(posedge clk) search_1_field_13_levels_row <= search_1_field_13_levels[search_0_field_13_count];
  always @(posedge clk) search_1_field_13_value_1 <= sums[153:143];
  always @(posedge clk) search_1_field_13_value_2 <= search_1_field_13_value_1;
  always @(posedge clk) search_1_field_13_known <= search_0_field_13_count;
  assign search_1_field_13_count_term = {search_1_field_13_value_2[10],
      search_1_field_13_value_2} - {search_1_field_13_levels_row[10], search_1_field_13_levels_row};
  always @(posedge clk) search_1_field_13_count <= {search_1_field_13_known,
      ~search_1_field_13_count_term[11]};
  always @(posedge clk) search_1_field_14_levels_row <= search_1_field_14_levels[search_0_field_14_count];
  always @(posedge clk) search_1_field_14_value_1 <= sums[164:154];
  always @(posedge clk) search_1_field_14_value_2 <= search_1_field_14_value_1;
  always @(posedge clk) search_1_field_14_known <= search_0_field_14_count;
  assign search_1_field_14_count_term = {search_1_field_14_value_2[10],
      search_1_field_14_value_2} - {search_1_field_14_levels_row[10], search_1_field_14_levels_row};
  always @(posedge clk) search_1_field_14_count <= {search_1_field_14_known,
      ~search_1_field_14_count_term[11]};
  always @(posedge clk) search_1_field_15_levels_row <= search_1_field_15_levels[search_0_field_15_count];
  always @(posedge clk) search_1_field_15_value_1 <= sums[175:165];
  always @(posedge clk) search_1_field_15_value_2 <= search_1_field_15_value_1;
  always @(posedge clk) search_1_field_15_known <= search_0_field_15_count;
  assign search_1_field_15_count_term = {search_1_field_15_value_2[10],
      search_1_field_15_value_2} - {search_1_field_15_levels_row[10], search_1_field_15_levels_row};
  always @(posedge clk) search_1_field_15_count <= {search_1_field_15_known,
      ~search_1_field_15_count_term[11]};
  always @(posedge clk) falling_row <= falling[1'b0];
  always @(posedge clk) codes <= {({1'b0,
      search_1_field_15_count} ^ {3{falling_row[15]}}) + (falling_row[15] ? 3'd3 : 3'd7), ({1'b0,
      search_1_field_14_count} ^ {3{falling_row[14]}}) + (falling_row[14] ? 3'd3 : 3'd7), ({1'b0,
      search_1_field_13_count} ^ {3{falling_row[13]}}) + (falling_row[13] ? 3'd3 : 3'd7), ({1'b0,
      search_1_field_12_count} ^ {3{falling_row[12]}}) + (falling_row[12] ? 3'd3 : 3'd7), ({1'b0,
      search_1_field_11_count} ^ {3{falling_row[11]}}) + (falling_row[11] ? 3'd3 : 3'd7), ({1'b0,
      search_1_field_10_count} ^ {3{falling_row[10]}}) + (falling_row[10] ? 3'd3 : 3'd7), ({1'b0,
      search_1_field_9_count} ^ {3{falling_row[9]}}) + (falling_row[9] ? 3'd3 : 3'd7), ({1'b0,
      search_1_field_8_count} ^ {3{falling_row[8]}}) + (falling_row[8] ? 3'd3 : 3'd7), ({1'b0,
      search_1_field_7_count} ^ {3{falling_row[7]}}) + (falling_row[7] ? 3'd3 : 3'd7), ({1'b0,
      search_1_field_6_count} ^ {3{falling_row[6]}}) + (falling_row[6] ? 3'd3 : 3'd7), ({1'b0,
      search_1_field_5_count} ^ {3{falling_row[5]}}) + (falling_row[5] ? 3'd3 : 3'd7), ({1'b0,
      search_1_field_4_count} ^ {3{falling_row[4]}}) + (falling_row[4] ? 3'd3 : 3'd7), ({1'b0,
      search_1_field_3_count} ^ {3{falling_row[3]}}) + (falling_row[3] ? 3'd3 : 3'd7), ({1'b0,
      search_1_field_2_count} ^ {3{falling_row[2]}}) + (falling_row[2] ? 3'd3 : 3'd7), ({1'b0,
      search_1_field_1_count} ^ {3{falling_row[1]}}) + (falling_row[1] ? 3'd3 : 3'd7), ({1'b0,
      search_1_field_0_count} ^ {3{falling_row[0]}}) + (falling_row[0] ? 3'd3 : 3'd7)};
  always @(posedge clk) if (reset) fifo_write_1 <= 1'b0; else fifo_write_1 <= read;
  always @(posedge clk) if (reset) fifo_write_2 <= 1'b0; else fifo_write_2 <= fifo_write_1;
  always @(posedge clk) if (reset) fifo_write_3 <= 1'b0; else fifo_write_3 <= fifo_write_2;
  always @(posedge clk) if (reset) fifo_write_4 <= 1'b0; else fifo_write_4 <= fifo_write_3;
  always @(posedge clk) if (reset) fifo_write_5 <= 1'b0; else fifo_write_5 <= fifo_write_4;
  always @(posedge clk) if (reset) fifo_write_6 <= 1'b0; else fifo_write_6 <= fifo_write_5;
  always @(posedge clk) if (reset) fifo_head <= 5'd0; else if (fifo_write_6) fifo_head <= fifo_head + 5'd1;
  always @(posedge clk) if (reset) fifo_head_last <= 1'b0;
      else if (fifo_write_6) fifo_head_last <= fifo_head == 5'd30;
  assign fifo_head_wrap = fifo_write_6 & fifo_head_last;
  assign fifo_read = ~(fifo_head == fifo_tail) & fifo_ready;
  always @(posedge clk) if (reset) fifo_tail <= 5'd0; else if (fifo_read) fifo_tail <= fifo_tail + 5'd1;
  always @(posedge clk) if (reset) fifo_tail_last <= 1'b0;
      else if (fifo_read) fifo_tail_last <= fifo_tail == 5'd30;
  assign fifo_tail_wrap = fifo_read & fifo_tail_last;
  assign fifo_ready = ~fifo_out_valid | fifo_out_ready;
  always @(posedge clk) if (reset) fifo_read_1 <= 1'b0; else fifo_read_1 <= fifo_read;
  always @(posedge clk) if (reset) fifo_booked <= 5'd16; else fifo_booked <= fifo_booked + fifo_booked_change;
  assign fifo_booked_change = read ? (fifo_read_1 ? 5'd0 : 5'd1) : (fifo_read_1 ? 5'd31 : 5'd0);
  assign fifo_out_ready = out_ready;
  always @(posedge clk) if (reset) fifo_out_valid <= 1'b0; else if (~fifo_out_valid |
      fifo_out_ready) fifo_out_valid <= ~(fifo_head == fifo_tail);
  always @(posedge clk) if (~(fifo_head == fifo_tail) & fifo_ready) fifo_out_data <= fifo[fifo_tail[3:0]];
  assign has_room = fifo_booked[4];
  assign out_data = fifo_out_data;
  assign out_valid = fifo_out_valid;

  // A load's way into the tables.
  conv_inner_4_table_writer_v3 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) search_0_field_0_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_0_field_0_levels.
  initial begin
    search_0_field_0_levels[1'd0] = 11'h00d;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) search_0_field_1_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_0_field_1_levels.
  initial begin
    search_0_field_1_levels[1'd0] = 11'h036;
  end

  always @(posedge clk) begin
    if (table_writer_write[2]) search_0_field_2_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_0_field_2_levels.
  initial begin
    search_0_field_2_levels[1'd0] = 11'h054;
  end

  always @(posedge clk) begin
    if (table_writer_write[3]) search_0_field_3_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_0_field_3_levels.
  initial begin
    search_0_field_3_levels[1'd0] = 11'h010;
  end

  always @(posedge clk) begin
    if (table_writer_write[4]) search_0_field_4_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_0_field_4_levels.
  initial begin
    search_0_field_4_levels[1'd0] = 11'h7d5;
  end

  always @(posedge clk) begin
    if (table_writer_write[5]) search_0_field_5_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_0_field_5_levels.
  initial begin
    search_0_field_5_levels[1'd0] = 11'h7ad;
  end

  always @(posedge clk) begin
    if (table_writer_write[6]) search_0_field_6_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_0_field_6_levels.
  initial begin
    search_0_field_6_levels[1'd0] = 11'h064;
  end

  always @(posedge clk) begin
    if (table_writer_write[7]) search_0_field_7_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_0_field_7_levels.
  initial begin
    search_0_field_7_levels[1'd0] = 11'h7f7;
  end

  always @(posedge clk) begin
    if (table_writer_write[8]) search_0_field_8_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_0_field_8_levels.
  initial begin
    search_0_field_8_levels[1'd0] = 11'h022;
  end

  always @(posedge clk) begin
    if (table_writer_write[9]) search_0_field_9_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_0_field_9_levels.
  initial begin
    search_0_field_9_levels[1'd0] = 11'h02b;
  end

  always @(posedge clk) begin
    if (table_writer_write[10]) search_0_field_10_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_0_field_10_levels.
  initial begin
    search_0_field_10_levels[1'd0] = 11'h7e6;
  end

  always @(posedge clk) begin
    if (table_writer_write[11]) search_0_field_11_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_0_field_11_levels.
  initial begin
    search_0_field_11_levels[1'd0] = 11'h063;
  end

  always @(posedge clk) begin
    if (table_writer_write[12]) search_0_field_12_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_0_field_12_levels.
  initial begin
    search_0_field_12_levels[1'd0] = 11'h7f7;
  end

  always @(posedge clk) begin
    if (table_writer_write[13]) search_0_field_13_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_0_field_13_levels.
  initial begin
    search_0_field_13_levels[1'd0] = 11'h05a;
  end

  always @(posedge clk) begin
    if (table_writer_write[14]) search_0_field_14_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_0_field_14_levels.
  initial begin
    search_0_field_14_levels[1'd0] = 11'h089;
  end

  always @(posedge clk) begin
    if (table_writer_write[15]) search_0_field_15_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_0_field_15_levels.
  initial begin
    search_0_field_15_levels[1'd0] = 11'h778;
  end

  always @(posedge clk) begin
    if (table_writer_write[16]) search_1_field_0_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_1_field_0_levels.
  initial begin
    search_1_field_0_levels[1'd0] = 11'h797;
    search_1_field_0_levels[1'd1] = 11'h277;
  end

  always @(posedge clk) begin
    if (table_writer_write[17]) search_1_field_1_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_1_field_1_levels.
  initial begin
    search_1_field_1_levels[1'd0] = 11'h780;
    search_1_field_1_levels[1'd1] = 11'h05e;
  end

  always @(posedge clk) begin
    if (table_writer_write[18]) search_1_field_2_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_1_field_2_levels.
  initial begin
    search_1_field_2_levels[1'd0] = 11'h04c;
    search_1_field_2_levels[1'd1] = 11'h06e;
  end

  always @(posedge clk) begin
    if (table_writer_write[19]) search_1_field_3_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_1_field_3_levels.
  initial begin
    search_1_field_3_levels[1'd0] = 11'h7a4;
    search_1_field_3_levels[1'd1] = 11'h059;
  end

  always @(posedge clk) begin
    if (table_writer_write[20]) search_1_field_4_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_1_field_4_levels.
  initial begin
    search_1_field_4_levels[1'd0] = 11'h7a4;
    search_1_field_4_levels[1'd1] = 11'h7f9;
  end

  always @(posedge clk) begin
    if (table_writer_write[21]) search_1_field_5_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_1_field_5_levels.
  initial begin
    search_1_field_5_levels[1'd0] = 11'h784;
    search_1_field_5_levels[1'd1] = 11'h069;
  end

  always @(posedge clk) begin
    if (table_writer_write[22]) search_1_field_6_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_1_field_6_levels.
  initial begin
    search_1_field_6_levels[1'd0] = 11'h031;
    search_1_field_6_levels[1'd1] = 11'h06a;
  end

  always @(posedge clk) begin
    if (table_writer_write[23]) search_1_field_7_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_1_field_7_levels.
  initial begin
    search_1_field_7_levels[1'd0] = 11'h7c7;
    search_1_field_7_levels[1'd1] = 11'h06f;
  end

  always @(posedge clk) begin
    if (table_writer_write[24]) search_1_field_8_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_1_field_8_levels.
  initial begin
    search_1_field_8_levels[1'd0] = 11'h7bd;
    search_1_field_8_levels[1'd1] = 11'h07c;
  end

  always @(posedge clk) begin
    if (table_writer_write[25]) search_1_field_9_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_1_field_9_levels.
  initial begin
    search_1_field_9_levels[1'd0] = 11'h76e;
    search_1_field_9_levels[1'd1] = 11'h064;
  end

  always @(posedge clk) begin
    if (table_writer_write[26]) search_1_field_10_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_1_field_10_levels.
  initial begin
    search_1_field_10_levels[1'd0] = 11'h7b6;
    search_1_field_10_levels[1'd1] = 11'h041;
  end

  always @(posedge clk) begin
    if (table_writer_write[27]) search_1_field_11_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_1_field_11_levels.
  initial begin
    search_1_field_11_levels[1'd0] = 11'h7bf;
    search_1_field_11_levels[1'd1] = 11'h093;
  end

  always @(posedge clk) begin
    if (table_writer_write[28]) search_1_field_12_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_1_field_12_levels.
  initial begin
    search_1_field_12_levels[1'd0] = 11'h7ab;
    search_1_field_12_levels[1'd1] = 11'h038;
  end

  always @(posedge clk) begin
    if (table_writer_write[29]) search_1_field_13_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_1_field_13_levels.
  initial begin
    search_1_field_13_levels[1'd0] = 11'h029;
    search_1_field_13_levels[1'd1] = 11'h065;
  end

  always @(posedge clk) begin
    if (table_writer_write[30]) search_1_field_14_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_1_field_14_levels.
  initial begin
    search_1_field_14_levels[1'd0] = 11'h074;
    search_1_field_14_levels[1'd1] = 11'h08d;
  end

  always @(posedge clk) begin
    if (table_writer_write[31]) search_1_field_15_levels[table_writer_row] <= table_writer_gathered[10:0];
  end

  // The contents of search_1_field_15_levels.
  initial begin
    search_1_field_15_levels[1'd0] = 11'h530;
    search_1_field_15_levels[1'd1] = 11'h798;
  end

  always @(posedge clk) begin
    if (table_writer_write[32]) falling[table_writer_row] <= table_writer_gathered[15:0];
  end

  // The contents of falling.
  initial begin
    falling[1'd0] = 16'haa08;
  end

  always @(posedge clk) begin
    if (fifo_write_6) fifo[fifo_head[3:0]] <= codes;
  end

  wire unused = &{1'b0, fifo_head_wrap, fifo_tail_wrap, table_writer_gathered[31:16], table_writer_restart,
      search_0_field_0_count_term[10:0], search_0_field_1_count_term[10:0], search_0_field_2_count_term[10:0],
      search_0_field_3_count_term[10:0], search_0_field_4_count_term[10:0], search_0_field_5_count_term[10:0],
      search_0_field_6_count_term[10:0], search_0_field_7_count_term[10:0], search_0_field_8_count_term[10:0],
      search_0_field_9_count_term[10:0], search_0_field_10_count_term[10:0],
      search_0_field_11_count_term[10:0], search_0_field_12_count_term[10:0],
      search_0_field_13_count_term[10:0], search_0_field_14_count_term[10:0],
      search_0_field_15_count_term[10:0], search_1_field_0_count_term[10:0],
      search_1_field_1_count_term[10:0], search_1_field_2_count_term[10:0], search_1_field_3_count_term[10:0],
      search_1_field_4_count_term[10:0], search_1_field_5_count_term[10:0], search_1_field_6_count_term[10:0],
      search_1_field_7_count_term[10:0], search_1_field_8_count_term[10:0], search_1_field_9_count_term[10:0],
      search_1_field_10_count_term[10:0], search_1_field_11_count_term[10:0],
      search_1_field_12_count_term[10:0], search_1_field_13_count_term[10:0],
      search_1_field_14_count_term[10:0], search_1_field_15_count_term[10:0]};
endmodule

`default_nettype wire
