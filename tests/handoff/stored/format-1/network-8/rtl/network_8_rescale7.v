// Turns values into codes: 1 a cycle, by a search among 255 loaded thresholds.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_8_rescale7 (
    input  wire clk,
    input  wire reset,
    input  wire [9:0] in0_data,
    input  wire in0_valid,
    output wire in0_ready,
    output wire [7:0] out_data,
    output wire out_valid,
    input  wire out_ready,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire in0_accepts;
  wire has_room;
  wire takes;
  reg  [9:0] in0_taken = 10'd0;
  reg  [9:0] search_0_field_0_levels_row = 10'd0;
  wire [10:0] search_0_field_0_count_term;
  reg  search_0_field_0_count = 1'b0;
  reg  [9:0] search_1_field_0_levels_row = 10'd0;
  reg  [9:0] search_1_field_0_value_1 = 10'd0;
  reg  [9:0] search_1_field_0_value_2 = 10'd0;
  reg  search_1_field_0_known = 1'b0;
  wire [10:0] search_1_field_0_count_term;
  reg  [1:0] search_1_field_0_count = 2'd0;
  reg  [9:0] search_2_field_0_levels_row = 10'd0;
  reg  [9:0] search_2_field_0_value_1 = 10'd0;
  reg  [9:0] search_2_field_0_value_2 = 10'd0;
  reg  [1:0] search_2_field_0_known = 2'd0;
  wire [10:0] search_2_field_0_count_term;
  reg  [2:0] search_2_field_0_count = 3'd0;
  reg  [9:0] search_3_field_0_levels_row = 10'd0;
  reg  [9:0] search_3_field_0_value_1 = 10'd0;
  reg  [9:0] search_3_field_0_value_2 = 10'd0;
  reg  [2:0] search_3_field_0_known = 3'd0;
  wire [10:0] search_3_field_0_count_term;
  reg  [3:0] search_3_field_0_count = 4'd0;
  reg  [9:0] search_4_field_0_levels_row = 10'd0;
  reg  [9:0] search_4_field_0_value_1 = 10'd0;
  reg  [9:0] search_4_field_0_value_2 = 10'd0;
  reg  [3:0] search_4_field_0_known = 4'd0;
  wire [10:0] search_4_field_0_count_term;
  reg  [4:0] search_4_field_0_count = 5'd0;
  reg  [9:0] search_5_field_0_levels_row = 10'd0;
  reg  [9:0] search_5_field_0_value_1 = 10'd0;
  reg  [9:0] search_5_field_0_value_2 = 10'd0;
  reg  [4:0] search_5_field_0_known = 5'd0;
  wire [10:0] search_5_field_0_count_term;
  reg  [5:0] search_5_field_0_count = 6'd0;
  reg  [9:0] search_6_field_0_levels_row = 10'd0;
  reg  [9:0] search_6_field_0_value_1 = 10'd0;
  reg  [9:0] search_6_field_0_value_2 = 10'd0;
  reg  [5:0] search_6_field_0_known = 6'd0;
  wire [10:0] search_6_field_0_count_term;
  reg  [6:0] search_6_field_0_count = 7'd0;
  reg  [9:0] search_7_field_0_levels_row = 10'd0;
  reg  [9:0] search_7_field_0_value_1 = 10'd0;
  reg  [9:0] search_7_field_0_value_2 = 10'd0;
  reg  [6:0] search_7_field_0_known = 7'd0;
  wire [10:0] search_7_field_0_count_term;
  reg  [7:0] search_7_field_0_count = 8'd0;
  reg  [7:0] field_0_codes_row = 8'd0;
  reg  results_write_1 = 1'b0;
  reg  results_write_2 = 1'b0;
  reg  results_write_3 = 1'b0;
  reg  results_write_4 = 1'b0;
  reg  results_write_5 = 1'b0;
  reg  results_write_6 = 1'b0;
  reg  results_write_7 = 1'b0;
  reg  results_write_8 = 1'b0;
  reg  results_write_9 = 1'b0;
  reg  results_write_10 = 1'b0;
  reg  results_write_11 = 1'b0;
  reg  results_write_12 = 1'b0;
  reg  results_write_13 = 1'b0;
  reg  results_write_14 = 1'b0;
  reg  results_write_15 = 1'b0;
  reg  results_write_16 = 1'b0;
  reg  results_write_17 = 1'b0;
  reg  [5:0] results_head = 6'd0;
  reg  results_head_last = 1'b0;
  wire results_head_wrap;
  wire results_read;
  reg  [5:0] results_tail = 6'd0;
  reg  results_tail_last = 1'b0;
  wire results_tail_wrap;
  wire results_ready;
  reg  results_read_1 = 1'b0;
  reg  [5:0] results_booked = 6'd32;
  wire [5:0] results_booked_change;
  wire results_out_ready;
  reg  results_out_valid = 1'b0;
  reg  [7:0] results_out_data = 8'd0;
  wire [31:0] table_writer_gathered;
  wire [7:0] table_writer_row;
  wire [8:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [9:0] search_0_field_0_levels [0:1];
  (* ram_style = "distributed" *) reg [9:0] search_1_field_0_levels [0:1];
  (* ram_style = "distributed" *) reg [9:0] search_2_field_0_levels [0:3];
  (* ram_style = "distributed" *) reg [9:0] search_3_field_0_levels [0:7];
  (* ram_style = "distributed" *) reg [9:0] search_4_field_0_levels [0:15];
  (* ram_style = "distributed" *) reg [9:0] search_5_field_0_levels [0:31];
  (* ram_style = "distributed" *) reg [9:0] search_6_field_0_levels [0:63];
  (* ram_style = "distributed" *) reg [9:0] search_7_field_0_levels [0:127];
  (* ram_style = "distributed" *) reg [7:0] field_0_codes [0:255];
  (* ram_style = "distributed" *) reg [7:0] results [0:31];

  assign in0_accepts = has_room;
  assign in0_ready = in0_accepts;
  assign has_room = results_booked[5];
  assign takes = in0_valid & has_room;
  always @(posedge clk) in0_taken <= in0_data;

  // A binary search among the thresholds.
  always @(posedge clk) search_0_field_0_levels_row <= search_0_field_0_levels[1'b0];
  assign search_0_field_0_count_term = {1'b0, in0_taken} - {1'b0, search_0_field_0_levels_row};
  always @(posedge clk) search_0_field_0_count <= ~search_0_field_0_count_term[10];
  always @(posedge clk) search_1_field_0_levels_row <= search_1_field_0_levels[search_0_field_0_count];
  always @(posedge clk) search_1_field_0_value_1 <= in0_taken;
  always @(posedge clk) search_1_field_0_value_2 <= search_1_field_0_value_1;
  always @(posedge clk) search_1_field_0_known <= search_0_field_0_count;
  assign search_1_field_0_count_term = {1'b0, search_1_field_0_value_2} - {1'b0, search_1_field_0_levels_row};
  always @(posedge clk) search_1_field_0_count <= {search_1_field_0_known, ~search_1_field_0_count_term[10]};
  always @(posedge clk) search_2_field_0_levels_row <= search_2_field_0_levels[search_1_field_0_count];
  always @(posedge clk) search_2_field_0_value_1 <= search_1_field_0_value_2;
  always @(posedge clk) search_2_field_0_value_2 <= search_2_field_0_value_1;
  always @(posedge clk) search_2_field_0_known <= search_1_field_0_count;
  assign search_2_field_0_count_term = {1'b0, search_2_field_0_value_2} - {1'b0, search_2_field_0_levels_row};
  always @(posedge clk) search_2_field_0_count <= {search_2_field_0_known, ~search_2_field_0_count_term[10]};
  always @(posedge clk) search_3_field_0_levels_row <= search_3_field_0_levels[search_2_field_0_count];
  always @(posedge clk) search_3_field_0_value_1 <= search_2_field_0_value_2;
  always @(posedge clk) search_3_field_0_value_2 <= search_3_field_0_value_1;
  always @(posedge clk) search_3_field_0_known <= search_2_field_0_count;
  assign search_3_field_0_count_term = {1'b0, search_3_field_0_value_2} - {1'b0, search_3_field_0_levels_row};
  always @(posedge clk) search_3_field_0_count <= {search_3_field_0_known, ~search_3_field_0_count_term[10]};
  always @(posedge clk) search_4_field_0_levels_row <= search_4_field_0_levels[search_3_field_0_count];
  always @(posedge clk) search_4_field_0_value_1 <= search_3_field_0_value_2;
  always @(posedge clk) search_4_field_0_value_2 <= search_4_field_0_value_1;
  always @(posedge clk) search_4_field_0_known <= search_3_field_0_count;
  assign search_4_field_0_count_term = {1'b0, search_4_field_0_value_2} - {1'b0, search_4_field_0_levels_row};
  always @(posedge clk) search_4_field_0_count <= {search_4_field_0_known, ~search_4_field_0_count_term[10]};
  always @(posedge clk) search_5_field_0_levels_row <= search_5_field_0_levels[search_4_field_0_count];
  always @(posedge clk) search_5_field_0_value_1 <= search_4_field_0_value_2;
  always @(posedge clk) search_5_field_0_value_2 <= search_5_field_0_value_1;
  always @(posedge clk) search_5_field_0_known <= search_4_field_0_count;
  assign search_5_field_0_count_term = {1'b0, search_5_field_0_value_2} - {1'b0, search_5_field_0_levels_row};
  always @(posedge clk) search_5_field_0_count <= {search_5_field_0_known, ~search_5_field_0_count_term[10]};
  always @(posedge clk) search_6_field_0_levels_row <= search_6_field_0_levels[search_5_field_0_count];
  always @(posedge clk) search_6_field_0_value_1 <= search_5_field_0_value_2;
  always @(posedge clk) search_6_field_0_value_2 <= search_6_field_0_value_1;
  always @(posedge clk) search_6_field_0_known <= search_5_field_0_count;
  assign search_6_field_0_count_term = {1'b0, search_6_field_0_value_2} - {1'b0, search_6_field_0_levels_row};
  always @(posedge clk) search_6_field_0_count <= {search_6_field_0_known, ~search_6_field_0_count_term[10]};
  always @(posedge clk) search_7_field_0_levels_row <= search_7_field_0_levels[search_6_field_0_count];
  always @(posedge clk) search_7_field_0_value_1 <= search_6_field_0_value_2;
  always @(posedge clk) search_7_field_0_value_2 <= search_7_field_0_value_1;
  always @(posedge clk) search_7_field_0_known <= search_6_field_0_count;
  assign search_7_field_0_count_term = {1'b0, search_7_field_0_value_2} - {1'b0, search_7_field_0_levels_row};
  always @(posedge clk) search_7_field_0_count <= {search_7_field_0_known, ~search_7_field_0_count_term[10]};

  // The code of each rank.
  always @(posedge clk) field_0_codes_row <= field_0_codes[search_7_field_0_count];

  // The results wait here for the next stage.
  always @(posedge clk) if (reset) results_write_1 <= 1'b0; else results_write_1 <= takes;
  always @(posedge clk) if (reset) results_write_2 <= 1'b0; else results_write_2 <= results_write_1;
  always @(posedge clk) if (reset) results_write_3 <= 1'b0; else results_write_3 <= results_write_2;
  always @(posedge clk) if (reset) results_write_4 <= 1'b0; else results_write_4 <= results_write_3;
  always @(posedge clk) if (reset) results_write_5 <= 1'b0; else results_write_5 <= results_write_4;
  always @(posedge clk) if (reset) results_write_6 <= 1'b0; else results_write_6 <= results_write_5;
  always @(posedge clk) if (reset) results_write_7 <= 1'b0; else results_write_7 <= results_write_6;
  always @(posedge clk) if (reset) results_write_8 <= 1'b0; else results_write_8 <= results_write_7;
  always @(posedge clk) if (reset) results_write_9 <= 1'b0; else results_write_9 <= results_write_8;
  always @(posedge clk) if (reset) results_write_10 <= 1'b0; else results_write_10 <= results_write_9;
  always @(posedge clk) if (reset) results_write_11 <= 1'b0; else results_write_11 <= results_write_10;
  always @(posedge clk) if (reset) results_write_12 <= 1'b0; else results_write_12 <= results_write_11;
  always @(posedge clk) if (reset) results_write_13 <= 1'b0; else results_write_13 <= results_write_12;
  always @(posedge clk) if (reset) results_write_14 <= 1'b0; else results_write_14 <= results_write_13;
  always @(posedge clk) if (reset) results_write_15 <= 1'b0; else results_write_15 <= results_write_14;
  always @(posedge clk) if (reset) results_write_16 <= 1'b0; else results_write_16 <= results_write_15;
  always @(posedge clk) if (reset) results_write_17 <= 1'b0; else results_write_17 <= results_write_16;
  always @(posedge clk) if (reset) results_head <= 6'd0;
      else if (results_write_17) results_head <= results_head + 6'd1;
  always @(posedge clk) if (reset) results_head_last <= 1'b0;
      else if (results_write_17) results_head_last <= results_head == 6'd62;
  assign results_head_wrap = results_write_17 & results_head_last;
  assign results_read = ~(results_head == results_tail) & results_ready;
  always @(posedge clk) if (reset) results_tail <= 6'd0;
      else if (results_read) results_tail <= results_tail + 6'd1;
  always @(posedge clk) if (reset) results_tail_last <= 1'b0;
      else if (results_read) results_tail_last <= results_tail == 6'd62;
  assign results_tail_wrap = results_read & results_tail_last;
  assign results_ready = ~results_out_valid | results_out_ready;
  always @(posedge clk) if (reset) results_read_1 <= 1'b0; else results_read_1 <= results_read;
  always @(posedge clk) if (reset) results_booked <= 6'd32;
      else results_booked <= results_booked + results_booked_change;
  assign results_booked_change = takes ? (results_read_1 ? 6'd0 : 6'd1) : (results_read_1 ? 6'd63 : 6'd0);
  assign results_out_ready = out_ready;
  always @(posedge clk) if (reset) results_out_valid <= 1'b0; else if (~results_out_valid |
      results_out_ready) results_out_valid <= ~(results_head == results_tail);
  always @(posedge clk) if (~(results_head == results_tail) & results_ready) results_out_data <= results[results_tail[4:0]];
  assign out_data = results_out_data;
  assign out_valid = results_out_valid;

  // A load's way into the tables.
  network_8_table_writer_v7 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) search_0_field_0_levels[table_writer_row[0]] <= table_writer_gathered[9:0];
  end

  // The contents of search_0_field_0_levels.
  initial begin
    search_0_field_0_levels[1'd0] = 10'h3fd;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) search_1_field_0_levels[table_writer_row[0]] <= table_writer_gathered[9:0];
  end

  // The contents of search_1_field_0_levels.
  initial begin
    search_1_field_0_levels[1'd0] = 10'h3fd;
    search_1_field_0_levels[1'd1] = 10'h3fd;
  end

  always @(posedge clk) begin
    if (table_writer_write[2]) search_2_field_0_levels[table_writer_row[1:0]] <= table_writer_gathered[9:0];
  end

  // The contents of search_2_field_0_levels.
  initial begin
    search_2_field_0_levels[2'd0] = 10'h2a9;
    search_2_field_0_levels[2'd1] = 10'h3fd;
    search_2_field_0_levels[2'd2] = 10'h3fd;
    search_2_field_0_levels[2'd3] = 10'h3fd;
  end

  always @(posedge clk) begin
    if (table_writer_write[3]) search_3_field_0_levels[table_writer_row[2:0]] <= table_writer_gathered[9:0];
  end

  // The contents of search_3_field_0_levels.
  initial begin
    search_3_field_0_levels[3'd0] = 10'h0f0;
    search_3_field_0_levels[3'd1] = 10'h38a;
    search_3_field_0_levels[3'd2] = 10'h3fd;
    search_3_field_0_levels[3'd3] = 10'h3fd;
    search_3_field_0_levels[3'd4] = 10'h3fd;
    search_3_field_0_levels[3'd5] = 10'h3fd;
    search_3_field_0_levels[3'd6] = 10'h3fd;
    search_3_field_0_levels[3'd7] = 10'h3fd;
  end

  always @(posedge clk) begin
    if (table_writer_write[4]) search_4_field_0_levels[table_writer_row[3:0]] <= table_writer_gathered[9:0];
  end

  // The contents of search_4_field_0_levels.
  initial begin
    search_4_field_0_levels[4'd0] = 10'h070;
    search_4_field_0_levels[4'd1] = 10'h247;
    search_4_field_0_levels[4'd2] = 10'h2f6;
    search_4_field_0_levels[4'd3] = 10'h3fd;
    search_4_field_0_levels[4'd4] = 10'h3fd;
    search_4_field_0_levels[4'd5] = 10'h3fd;
    search_4_field_0_levels[4'd6] = 10'h3fd;
    search_4_field_0_levels[4'd7] = 10'h3fd;
    search_4_field_0_levels[4'd8] = 10'h3fd;
    search_4_field_0_levels[4'd9] = 10'h3fd;
    search_4_field_0_levels[4'd10] = 10'h3fd;
    search_4_field_0_levels[4'd11] = 10'h3fd;
    search_4_field_0_levels[4'd12] = 10'h3fd;
    search_4_field_0_levels[4'd13] = 10'h3fd;
    search_4_field_0_levels[4'd14] = 10'h3fd;
    search_4_field_0_levels[4'd15] = 10'h3fd;
  end

  always @(posedge clk) begin
    if (table_writer_write[5]) search_5_field_0_levels[table_writer_row[4:0]] <= table_writer_gathered[9:0];
  end

  // The contents of search_5_field_0_levels.
  initial begin
    search_5_field_0_levels[5'd0] = 10'h038;
    search_5_field_0_levels[5'd1] = 10'h0b1;
    search_5_field_0_levels[5'd2] = 10'h205;
    search_5_field_0_levels[5'd3] = 10'h26e;
    search_5_field_0_levels[5'd4] = 10'h2e6;
    search_5_field_0_levels[5'd5] = 10'h34d;
    search_5_field_0_levels[5'd6] = 10'h3fd;
    search_5_field_0_levels[5'd7] = 10'h3fd;
    search_5_field_0_levels[5'd8] = 10'h3fd;
    search_5_field_0_levels[5'd9] = 10'h3fd;
    search_5_field_0_levels[5'd10] = 10'h3fd;
    search_5_field_0_levels[5'd11] = 10'h3fd;
    search_5_field_0_levels[5'd12] = 10'h3fd;
    search_5_field_0_levels[5'd13] = 10'h3fd;
    search_5_field_0_levels[5'd14] = 10'h3fd;
    search_5_field_0_levels[5'd15] = 10'h3fd;
    search_5_field_0_levels[5'd16] = 10'h3fd;
    search_5_field_0_levels[5'd17] = 10'h3fd;
    search_5_field_0_levels[5'd18] = 10'h3fd;
    search_5_field_0_levels[5'd19] = 10'h3fd;
    search_5_field_0_levels[5'd20] = 10'h3fd;
    search_5_field_0_levels[5'd21] = 10'h3fd;
    search_5_field_0_levels[5'd22] = 10'h3fd;
    search_5_field_0_levels[5'd23] = 10'h3fd;
    search_5_field_0_levels[5'd24] = 10'h3fd;
    search_5_field_0_levels[5'd25] = 10'h3fd;
    search_5_field_0_levels[5'd26] = 10'h3fd;
    search_5_field_0_levels[5'd27] = 10'h3fd;
    search_5_field_0_levels[5'd28] = 10'h3fd;
    search_5_field_0_levels[5'd29] = 10'h3fd;
    search_5_field_0_levels[5'd30] = 10'h3fd;
    search_5_field_0_levels[5'd31] = 10'h3fd;
  end

  always @(posedge clk) begin
    if (table_writer_write[6]) search_6_field_0_levels[table_writer_row[5:0]] <= table_writer_gathered[9:0];
  end

  // The contents of search_6_field_0_levels.
  initial begin
    search_6_field_0_levels[6'd0] = 10'h010;
    search_6_field_0_levels[6'd1] = 10'h067;
    search_6_field_0_levels[6'd2] = 10'h092;
    search_6_field_0_levels[6'd3] = 10'h0cc;
    search_6_field_0_levels[6'd4] = 10'h153;
    search_6_field_0_levels[6'd5] = 10'h238;
    search_6_field_0_levels[6'd6] = 10'h259;
    search_6_field_0_levels[6'd7] = 10'h284;
    search_6_field_0_levels[6'd8] = 10'h2c9;
    search_6_field_0_levels[6'd9] = 10'h2eb;
    search_6_field_0_levels[6'd10] = 10'h313;
    search_6_field_0_levels[6'd11] = 10'h35e;
    search_6_field_0_levels[6'd12] = 10'h3fd;
    search_6_field_0_levels[6'd13] = 10'h3fd;
    search_6_field_0_levels[6'd14] = 10'h3fd;
    search_6_field_0_levels[6'd15] = 10'h3fd;
    search_6_field_0_levels[6'd16] = 10'h3fd;
    search_6_field_0_levels[6'd17] = 10'h3fd;
    search_6_field_0_levels[6'd18] = 10'h3fd;
    search_6_field_0_levels[6'd19] = 10'h3fd;
    search_6_field_0_levels[6'd20] = 10'h3fd;
    search_6_field_0_levels[6'd21] = 10'h3fd;
    search_6_field_0_levels[6'd22] = 10'h3fd;
    search_6_field_0_levels[6'd23] = 10'h3fd;
    search_6_field_0_levels[6'd24] = 10'h3fd;
    search_6_field_0_levels[6'd25] = 10'h3fd;
    search_6_field_0_levels[6'd26] = 10'h3fd;
    search_6_field_0_levels[6'd27] = 10'h3fd;
    search_6_field_0_levels[6'd28] = 10'h3fd;
    search_6_field_0_levels[6'd29] = 10'h3fd;
    search_6_field_0_levels[6'd30] = 10'h3fd;
    search_6_field_0_levels[6'd31] = 10'h3fd;
    search_6_field_0_levels[6'd32] = 10'h3fd;
    search_6_field_0_levels[6'd33] = 10'h3fd;
    search_6_field_0_levels[6'd34] = 10'h3fd;
    search_6_field_0_levels[6'd35] = 10'h3fd;
    search_6_field_0_levels[6'd36] = 10'h3fd;
    search_6_field_0_levels[6'd37] = 10'h3fd;
    search_6_field_0_levels[6'd38] = 10'h3fd;
    search_6_field_0_levels[6'd39] = 10'h3fd;
    search_6_field_0_levels[6'd40] = 10'h3fd;
    search_6_field_0_levels[6'd41] = 10'h3fd;
    search_6_field_0_levels[6'd42] = 10'h3fd;
    search_6_field_0_levels[6'd43] = 10'h3fd;
    search_6_field_0_levels[6'd44] = 10'h3fd;
    search_6_field_0_levels[6'd45] = 10'h3fd;
    search_6_field_0_levels[6'd46] = 10'h3fd;
    search_6_field_0_levels[6'd47] = 10'h3fd;
    search_6_field_0_levels[6'd48] = 10'h3fd;
    search_6_field_0_levels[6'd49] = 10'h3fd;
    search_6_field_0_levels[6'd50] = 10'h3fd;
    search_6_field_0_levels[6'd51] = 10'h3fd;
    search_6_field_0_levels[6'd52] = 10'h3fd;
    search_6_field_0_levels[6'd53] = 10'h3fd;
    search_6_field_0_levels[6'd54] = 10'h3fd;
    search_6_field_0_levels[6'd55] = 10'h3fd;
    search_6_field_0_levels[6'd56] = 10'h3fd;
    search_6_field_0_levels[6'd57] = 10'h3fd;
    search_6_field_0_levels[6'd58] = 10'h3fd;
    search_6_field_0_levels[6'd59] = 10'h3fd;
    search_6_field_0_levels[6'd60] = 10'h3fd;
    search_6_field_0_levels[6'd61] = 10'h3fd;
    search_6_field_0_levels[6'd62] = 10'h3fd;
    search_6_field_0_levels[6'd63] = 10'h3fd;
  end

  always @(posedge clk) begin
    if (table_writer_write[7]) search_7_field_0_levels[table_writer_row[6:0]] <= table_writer_gathered[9:0];
  end

  // The contents of search_7_field_0_levels.
  initial begin
    search_7_field_0_levels[7'd0] = 10'h002;
    search_7_field_0_levels[7'd1] = 10'h021;
    search_7_field_0_levels[7'd2] = 10'h044;
    search_7_field_0_levels[7'd3] = 10'h06f;
    search_7_field_0_levels[7'd4] = 10'h075;
    search_7_field_0_levels[7'd5] = 10'h0ae;
    search_7_field_0_levels[7'd6] = 10'h0c1;
    search_7_field_0_levels[7'd7] = 10'h0eb;
    search_7_field_0_levels[7'd8] = 10'h110;
    search_7_field_0_levels[7'd9] = 10'h196;
    search_7_field_0_levels[7'd10] = 10'h20d;
    search_7_field_0_levels[7'd11] = 10'h240;
    search_7_field_0_levels[7'd12] = 10'h24e;
    search_7_field_0_levels[7'd13] = 10'h265;
    search_7_field_0_levels[7'd14] = 10'h277;
    search_7_field_0_levels[7'd15] = 10'h291;
    search_7_field_0_levels[7'd16] = 10'h2c0;
    search_7_field_0_levels[7'd17] = 10'h2d5;
    search_7_field_0_levels[7'd18] = 10'h2e8;
    search_7_field_0_levels[7'd19] = 10'h2f4;
    search_7_field_0_levels[7'd20] = 10'h305;
    search_7_field_0_levels[7'd21] = 10'h34b;
    search_7_field_0_levels[7'd22] = 10'h35a;
    search_7_field_0_levels[7'd23] = 10'h380;
    search_7_field_0_levels[7'd24] = 10'h3e7;
    search_7_field_0_levels[7'd25] = 10'h3fd;
    search_7_field_0_levels[7'd26] = 10'h3fd;
    search_7_field_0_levels[7'd27] = 10'h3fd;
    search_7_field_0_levels[7'd28] = 10'h3fd;
    search_7_field_0_levels[7'd29] = 10'h3fd;
    search_7_field_0_levels[7'd30] = 10'h3fd;
    search_7_field_0_levels[7'd31] = 10'h3fd;
    search_7_field_0_levels[7'd32] = 10'h3fd;
    search_7_field_0_levels[7'd33] = 10'h3fd;
    search_7_field_0_levels[7'd34] = 10'h3fd;
    search_7_field_0_levels[7'd35] = 10'h3fd;
    search_7_field_0_levels[7'd36] = 10'h3fd;
    search_7_field_0_levels[7'd37] = 10'h3fd;
    search_7_field_0_levels[7'd38] = 10'h3fd;
    search_7_field_0_levels[7'd39] = 10'h3fd;
    search_7_field_0_levels[7'd40] = 10'h3fd;
    search_7_field_0_levels[7'd41] = 10'h3fd;
    search_7_field_0_levels[7'd42] = 10'h3fd;
    search_7_field_0_levels[7'd43] = 10'h3fd;
    search_7_field_0_levels[7'd44] = 10'h3fd;
    search_7_field_0_levels[7'd45] = 10'h3fd;
    search_7_field_0_levels[7'd46] = 10'h3fd;
    search_7_field_0_levels[7'd47] = 10'h3fd;
    search_7_field_0_levels[7'd48] = 10'h3fd;
    search_7_field_0_levels[7'd49] = 10'h3fd;
    search_7_field_0_levels[7'd50] = 10'h3fd;
    search_7_field_0_levels[7'd51] = 10'h3fd;
    search_7_field_0_levels[7'd52] = 10'h3fd;
    search_7_field_0_levels[7'd53] = 10'h3fd;
    search_7_field_0_levels[7'd54] = 10'h3fd;
    search_7_field_0_levels[7'd55] = 10'h3fd;
    search_7_field_0_levels[7'd56] = 10'h3fd;
    search_7_field_0_levels[7'd57] = 10'h3fd;
    search_7_field_0_levels[7'd58] = 10'h3fd;
    search_7_field_0_levels[7'd59] = 10'h3fd;
    search_7_field_0_levels[7'd60] = 10'h3fd;
    search_7_field_0_levels[7'd61] = 10'h3fd;
    search_7_field_0_levels[7'd62] = 10'h3fd;
    search_7_field_0_levels[7'd63] = 10'h3fd;
    search_7_field_0_levels[7'd64] = 10'h3fd;
    search_7_field_0_levels[7'd65] = 10'h3fd;
    search_7_field_0_levels[7'd66] = 10'h3fd;
    search_7_field_0_levels[7'd67] = 10'h3fd;
    search_7_field_0_levels[7'd68] = 10'h3fd;
    search_7_field_0_levels[7'd69] = 10'h3fd;
    search_7_field_0_levels[7'd70] = 10'h3fd;
    search_7_field_0_levels[7'd71] = 10'h3fd;
    search_7_field_0_levels[7'd72] = 10'h3fd;
    search_7_field_0_levels[7'd73] = 10'h3fd;
    search_7_field_0_levels[7'd74] = 10'h3fd;
    search_7_field_0_levels[7'd75] = 10'h3fd;
    search_7_field_0_levels[7'd76] = 10'h3fd;
    search_7_field_0_levels[7'd77] = 10'h3fd;
    search_7_field_0_levels[7'd78] = 10'h3fd;
    search_7_field_0_levels[7'd79] = 10'h3fd;
    search_7_field_0_levels[7'd80] = 10'h3fd;
    search_7_field_0_levels[7'd81] = 10'h3fd;
    search_7_field_0_levels[7'd82] = 10'h3fd;
    search_7_field_0_levels[7'd83] = 10'h3fd;
    search_7_field_0_levels[7'd84] = 10'h3fd;
    search_7_field_0_levels[7'd85] = 10'h3fd;
    search_7_field_0_levels[7'd86] = 10'h3fd;
    search_7_field_0_levels[7'd87] = 10'h3fd;
    search_7_field_0_levels[7'd88] = 10'h3fd;
    search_7_field_0_levels[7'd89] = 10'h3fd;
    search_7_field_0_levels[7'd90] = 10'h3fd;
    search_7_field_0_levels[7'd91] = 10'h3fd;
    search_7_field_0_levels[7'd92] = 10'h3fd;
    search_7_field_0_levels[7'd93] = 10'h3fd;
    search_7_field_0_levels[7'd94] = 10'h3fd;
    search_7_field_0_levels[7'd95] = 10'h3fd;
    search_7_field_0_levels[7'd96] = 10'h3fd;
    search_7_field_0_levels[7'd97] = 10'h3fd;
    search_7_field_0_levels[7'd98] = 10'h3fd;
    search_7_field_0_levels[7'd99] = 10'h3fd;
    search_7_field_0_levels[7'd100] = 10'h3fd;
    search_7_field_0_levels[7'd101] = 10'h3fd;
    search_7_field_0_levels[7'd102] = 10'h3fd;
    search_7_field_0_levels[7'd103] = 10'h3fd;
    search_7_field_0_levels[7'd104] = 10'h3fd;
    search_7_field_0_levels[7'd105] = 10'h3fd;
    search_7_field_0_levels[7'd106] = 10'h3fd;
    search_7_field_0_levels[7'd107] = 10'h3fd;
    search_7_field_0_levels[7'd108] = 10'h3fd;
    search_7_field_0_levels[7'd109] = 10'h3fd;
    search_7_field_0_levels[7'd110] = 10'h3fd;
    search_7_field_0_levels[7'd111] = 10'h3fd;
    search_7_field_0_levels[7'd112] = 10'h3fd;
    search_7_field_0_levels[7'd113] = 10'h3fd;
    search_7_field_0_levels[7'd114] = 10'h3fd;
    search_7_field_0_levels[7'd115] = 10'h3fd;
    search_7_field_0_levels[7'd116] = 10'h3fd;
    search_7_field_0_levels[7'd117] = 10'h3fd;
    search_7_field_0_levels[7'd118] = 10'h3fd;
    search_7_field_0_levels[7'd119] = 10'h3fd;
    search_7_field_0_levels[7'd120] = 10'h3fd;
    search_7_field_0_levels[7'd121] = 10'h3fd;
    search_7_field_0_levels[7'd122] = 10'h3fd;
    search_7_field_0_levels[7'd123] = 10'h3fd;
    search_7_field_0_levels[7'd124] = 10'h3fd;
    search_7_field_0_levels[7'd125] = 10'h3fd;
    search_7_field_0_levels[7'd126] = 10'h3fd;
    search_7_field_0_levels[7'd127] = 10'h3fd;
  end

  always @(posedge clk) begin
    if (table_writer_write[8]) field_0_codes[table_writer_row] <= table_writer_gathered[7:0];
  end

  // The contents of field_0_codes.
  initial begin
    field_0_codes[8'd0] = 8'h84;
    field_0_codes[8'd1] = 8'h85;
    field_0_codes[8'd2] = 8'h86;
    field_0_codes[8'd3] = 8'h87;
    field_0_codes[8'd4] = 8'h8b;
    field_0_codes[8'd5] = 8'h8d;
    field_0_codes[8'd6] = 8'h92;
    field_0_codes[8'd7] = 8'h94;
    field_0_codes[8'd8] = 8'h9c;
    field_0_codes[8'd9] = 8'ha0;
    field_0_codes[8'd10] = 8'ha2;
    field_0_codes[8'd11] = 8'ha5;
    field_0_codes[8'd12] = 8'ha7;
    field_0_codes[8'd13] = 8'ha8;
    field_0_codes[8'd14] = 8'ha9;
    field_0_codes[8'd15] = 8'haf;
    field_0_codes[8'd16] = 8'hb0;
    field_0_codes[8'd17] = 8'hb1;
    field_0_codes[8'd18] = 8'hb2;
    field_0_codes[8'd19] = 8'hb4;
    field_0_codes[8'd20] = 8'hb5;
    field_0_codes[8'd21] = 8'hb8;
    field_0_codes[8'd22] = 8'hba;
    field_0_codes[8'd23] = 8'hc2;
    field_0_codes[8'd24] = 8'hc5;
    field_0_codes[8'd25] = 8'hc7;
    field_0_codes[8'd26] = 8'hcc;
    field_0_codes[8'd27] = 8'hce;
    field_0_codes[8'd28] = 8'hd0;
    field_0_codes[8'd29] = 8'hd3;
    field_0_codes[8'd30] = 8'hd6;
    field_0_codes[8'd31] = 8'hda;
    field_0_codes[8'd32] = 8'hdb;
    field_0_codes[8'd33] = 8'hdf;
    field_0_codes[8'd34] = 8'he2;
    field_0_codes[8'd35] = 8'he5;
    field_0_codes[8'd36] = 8'he6;
    field_0_codes[8'd37] = 8'he7;
    field_0_codes[8'd38] = 8'he8;
    field_0_codes[8'd39] = 8'hec;
    field_0_codes[8'd40] = 8'hee;
    field_0_codes[8'd41] = 8'hf0;
    field_0_codes[8'd42] = 8'hf1;
    field_0_codes[8'd43] = 8'hf2;
    field_0_codes[8'd44] = 8'hf7;
    field_0_codes[8'd45] = 8'hf8;
    field_0_codes[8'd46] = 8'hfb;
    field_0_codes[8'd47] = 8'hfc;
    field_0_codes[8'd48] = 8'hfd;
    field_0_codes[8'd49] = 8'hff;
    field_0_codes[8'd50] = 8'h84;
    field_0_codes[8'd51] = 8'h84;
    field_0_codes[8'd52] = 8'h84;
    field_0_codes[8'd53] = 8'h84;
    field_0_codes[8'd54] = 8'h84;
    field_0_codes[8'd55] = 8'h84;
    field_0_codes[8'd56] = 8'h84;
    field_0_codes[8'd57] = 8'h84;
    field_0_codes[8'd58] = 8'h84;
    field_0_codes[8'd59] = 8'h84;
    field_0_codes[8'd60] = 8'h84;
    field_0_codes[8'd61] = 8'h84;
    field_0_codes[8'd62] = 8'h84;
    field_0_codes[8'd63] = 8'h84;
    field_0_codes[8'd64] = 8'h84;
    field_0_codes[8'd65] = 8'h84;
    field_0_codes[8'd66] = 8'h84;
    field_0_codes[8'd67] = 8'h84;
    field_0_codes[8'd68] = 8'h84;
    field_0_codes[8'd69] = 8'h84;
    field_0_codes[8'd70] = 8'h84;
    field_0_codes[8'd71] = 8'h84;
    field_0_codes[8'd72] = 8'h84;
    field_0_codes[8'd73] = 8'h84;
    field_0_codes[8'd74] = 8'h84;
    field_0_codes[8'd75] = 8'h84;
    field_0_codes[8'd76] = 8'h84;
    field_0_codes[8'd77] = 8'h84;
    field_0_codes[8'd78] = 8'h84;
    field_0_codes[8'd79] = 8'h84;
    field_0_codes[8'd80] = 8'h84;
    field_0_codes[8'd81] = 8'h84;
    field_0_codes[8'd82] = 8'h84;
    field_0_codes[8'd83] = 8'h84;
    field_0_codes[8'd84] = 8'h84;
    field_0_codes[8'd85] = 8'h84;
    field_0_codes[8'd86] = 8'h84;
    field_0_codes[8'd87] = 8'h84;
    field_0_codes[8'd88] = 8'h84;
    field_0_codes[8'd89] = 8'h84;
    field_0_codes[8'd90] = 8'h84;
    field_0_codes[8'd91] = 8'h84;
    field_0_codes[8'd92] = 8'h84;
    field_0_codes[8'd93] = 8'h84;
    field_0_codes[8'd94] = 8'h84;
    field_0_codes[8'd95] = 8'h84;
    field_0_codes[8'd96] = 8'h84;
    field_0_codes[8'd97] = 8'h84;
    field_0_codes[8'd98] = 8'h84;
    field_0_codes[8'd99] = 8'h84;
    field_0_codes[8'd100] = 8'h84;
    field_0_codes[8'd101] = 8'h84;
    field_0_codes[8'd102] = 8'h84;
    field_0_codes[8'd103] = 8'h84;
    field_0_codes[8'd104] = 8'h84;
    field_0_codes[8'd105] = 8'h84;
    field_0_codes[8'd106] = 8'h84;
    field_0_codes[8'd107] = 8'h84;
    field_0_codes[8'd108] = 8'h84;
    field_0_codes[8'd109] = 8'h84;
    field_0_codes[8'd110] = 8'h84;
    field_0_codes[8'd111] = 8'h84;
    field_0_codes[8'd112] = 8'h84;
    field_0_codes[8'd113] = 8'h84;
    field_0_codes[8'd114] = 8'h84;
    field_0_codes[8'd115] = 8'h84;
    field_0_codes[8'd116] = 8'h84;
    field_0_codes[8'd117] = 8'h84;
    field_0_codes[8'd118] = 8'h84;
    field_0_codes[8'd119] = 8'h84;
    field_0_codes[8'd120] = 8'h84;
    field_0_codes[8'd121] = 8'h84;
    field_0_codes[8'd122] = 8'h84;
    field_0_codes[8'd123] = 8'h84;
    field_0_codes[8'd124] = 8'h84;
    field_0_codes[8'd125] = 8'h84;
    field_0_codes[8'd126] = 8'h84;
    field_0_codes[8'd127] = 8'h84;
    field_0_codes[8'd128] = 8'h84;
    field_0_codes[8'd129] = 8'h84;
    field_0_codes[8'd130] = 8'h84;
    field_0_codes[8'd131] = 8'h84;
    field_0_codes[8'd132] = 8'h84;
    field_0_codes[8'd133] = 8'h84;
    field_0_codes[8'd134] = 8'h84;
    field_0_codes[8'd135] = 8'h84;
    field_0_codes[8'd136] = 8'h84;
    field_0_codes[8'd137] = 8'h84;
    field_0_codes[8'd138] = 8'h84;
    field_0_codes[8'd139] = 8'h84;
    field_0_codes[8'd140] = 8'h84;
    field_0_codes[8'd141] = 8'h84;
    field_0_codes[8'd142] = 8'h84;
    field_0_codes[8'd143] = 8'h84;
    field_0_codes[8'd144] = 8'h84;
    field_0_codes[8'd145] = 8'h84;
    field_0_codes[8'd146] = 8'h84;
    field_0_codes[8'd147] = 8'h84;
    field_0_codes[8'd148] = 8'h84;
    field_0_codes[8'd149] = 8'h84;
    field_0_codes[8'd150] = 8'h84;
    field_0_codes[8'd151] = 8'h84;
    field_0_codes[8'd152] = 8'h84;
    field_0_codes[8'd153] = 8'h84;
    field_0_codes[8'd154] = 8'h84;
    field_0_codes[8'd155] = 8'h84;
    field_0_codes[8'd156] = 8'h84;
    field_0_codes[8'd157] = 8'h84;
    field_0_codes[8'd158] = 8'h84;
    field_0_codes[8'd159] = 8'h84;
    field_0_codes[8'd160] = 8'h84;
    field_0_codes[8'd161] = 8'h84;
    field_0_codes[8'd162] = 8'h84;
    field_0_codes[8'd163] = 8'h84;
    field_0_codes[8'd164] = 8'h84;
    field_0_codes[8'd165] = 8'h84;
    field_0_codes[8'd166] = 8'h84;
    field_0_codes[8'd167] = 8'h84;
    field_0_codes[8'd168] = 8'h84;
    field_0_codes[8'd169] = 8'h84;
    field_0_codes[8'd170] = 8'h84;
    field_0_codes[8'd171] = 8'h84;
    field_0_codes[8'd172] = 8'h84;
    field_0_codes[8'd173] = 8'h84;
    field_0_codes[8'd174] = 8'h84;
    field_0_codes[8'd175] = 8'h84;
    field_0_codes[8'd176] = 8'h84;
    field_0_codes[8'd177] = 8'h84;
    field_0_codes[8'd178] = 8'h84;
    field_0_codes[8'd179] = 8'h84;
    field_0_codes[8'd180] = 8'h84;
    field_0_codes[8'd181] = 8'h84;
    field_0_codes[8'd182] = 8'h84;
    field_0_codes[8'd183] = 8'h84;
    field_0_codes[8'd184] = 8'h84;
    field_0_codes[8'd185] = 8'h84;
    field_0_codes[8'd186] = 8'h84;
    field_0_codes[8'd187] = 8'h84;
    field_0_codes[8'd188] = 8'h84;
    field_0_codes[8'd189] = 8'h84;
    field_0_codes[8'd190] = 8'h84;
    field_0_codes[8'd191] = 8'h84;
    field_0_codes[8'd192] = 8'h84;
    field_0_codes[8'd193] = 8'h84;
    field_0_codes[8'd194] = 8'h84;
    field_0_codes[8'd195] = 8'h84;
    field_0_codes[8'd196] = 8'h84;
    field_0_codes[8'd197] = 8'h84;
    field_0_codes[8'd198] = 8'h84;
    field_0_codes[8'd199] = 8'h84;
    field_0_codes[8'd200] = 8'h84;
    field_0_codes[8'd201] = 8'h84;
    field_0_codes[8'd202] = 8'h84;
    field_0_codes[8'd203] = 8'h84;
    field_0_codes[8'd204] = 8'h84;
    field_0_codes[8'd205] = 8'h84;
    field_0_codes[8'd206] = 8'h84;
    field_0_codes[8'd207] = 8'h84;
    field_0_codes[8'd208] = 8'h84;
    field_0_codes[8'd209] = 8'h84;
    field_0_codes[8'd210] = 8'h84;
    field_0_codes[8'd211] = 8'h84;
    field_0_codes[8'd212] = 8'h84;
    field_0_codes[8'd213] = 8'h84;
    field_0_codes[8'd214] = 8'h84;
    field_0_codes[8'd215] = 8'h84;
    field_0_codes[8'd216] = 8'h84;
    field_0_codes[8'd217] = 8'h84;
    field_0_codes[8'd218] = 8'h84;
    field_0_codes[8'd219] = 8'h84;
    field_0_codes[8'd220] = 8'h84;
    field_0_codes[8'd221] = 8'h84;
    field_0_codes[8'd222] = 8'h84;
    field_0_codes[8'd223] = 8'h84;
    field_0_codes[8'd224] = 8'h84;
    field_0_codes[8'd225] = 8'h84;
    field_0_codes[8'd226] = 8'h84;
    field_0_codes[8'd227] = 8'h84;
    field_0_codes[8'd228] = 8'h84;
    field_0_codes[8'd229] = 8'h84;
    field_0_codes[8'd230] = 8'h84;
    field_0_codes[8'd231] = 8'h84;
    field_0_codes[8'd232] = 8'h84;
    field_0_codes[8'd233] = 8'h84;
    field_0_codes[8'd234] = 8'h84;
    field_0_codes[8'd235] = 8'h84;
    field_0_codes[8'd236] = 8'h84;
    field_0_codes[8'd237] = 8'h84;
    field_0_codes[8'd238] = 8'h84;
    field_0_codes[8'd239] = 8'h84;
    field_0_codes[8'd240] = 8'h84;
    field_0_codes[8'd241] = 8'h84;
    field_0_codes[8'd242] = 8'h84;
    field_0_codes[8'd243] = 8'h84;
    field_0_codes[8'd244] = 8'h84;
    field_0_codes[8'd245] = 8'h84;
    field_0_codes[8'd246] = 8'h84;
    field_0_codes[8'd247] = 8'h84;
    field_0_codes[8'd248] = 8'h84;
    field_0_codes[8'd249] = 8'h84;
    field_0_codes[8'd250] = 8'h84;
    field_0_codes[8'd251] = 8'h84;
    field_0_codes[8'd252] = 8'h84;
    field_0_codes[8'd253] = 8'h84;
    field_0_codes[8'd254] = 8'h84;
    field_0_codes[8'd255] = 8'h84;
  end

  always @(posedge clk) begin
    if (results_write_17) results[results_head[4:0]] <= field_0_codes_row;
  end

  wire unused = &{1'b0, results_head_wrap, results_tail_wrap, table_writer_gathered[31:10],
      table_writer_restart, search_0_field_0_count_term[9:0], search_1_field_0_count_term[9:0],
      search_2_field_0_count_term[9:0], search_3_field_0_count_term[9:0], search_4_field_0_count_term[9:0],
      search_5_field_0_count_term[9:0], search_6_field_0_count_term[9:0], search_7_field_0_count_term[9:0]};
endmodule

`default_nettype wire
