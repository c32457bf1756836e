// Turns values into codes: 1 a cycle, by a search among 255 loaded thresholds.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_8_rescale2 (
    input  wire clk,
    input  wire reset,
    input  wire [21:0] in0_data,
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
  reg  [21:0] in0_taken = 22'd0;
  reg  [2:0] word = 3'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [21:0] search_0_field_0_levels_row = 22'd0;
  wire [22:0] search_0_field_0_count_term;
  reg  search_0_field_0_count = 1'b0;
  reg  [2:0] word_1 = 3'd0;
  reg  [2:0] word_2 = 3'd0;
  reg  [21:0] search_1_field_0_levels_row = 22'd0;
  reg  [21:0] search_1_field_0_value_1 = 22'd0;
  reg  [21:0] search_1_field_0_value_2 = 22'd0;
  reg  search_1_field_0_known = 1'b0;
  wire [22:0] search_1_field_0_count_term;
  reg  [1:0] search_1_field_0_count = 2'd0;
  reg  [2:0] word_3 = 3'd0;
  reg  [2:0] word_4 = 3'd0;
  reg  [21:0] search_2_field_0_levels_row = 22'd0;
  reg  [21:0] search_2_field_0_value_1 = 22'd0;
  reg  [21:0] search_2_field_0_value_2 = 22'd0;
  reg  [1:0] search_2_field_0_known = 2'd0;
  wire [22:0] search_2_field_0_count_term;
  reg  [2:0] search_2_field_0_count = 3'd0;
  reg  [2:0] word_5 = 3'd0;
  reg  [2:0] word_6 = 3'd0;
  reg  [21:0] search_3_field_0_levels_row = 22'd0;
  reg  [21:0] search_3_field_0_value_1 = 22'd0;
  reg  [21:0] search_3_field_0_value_2 = 22'd0;
  reg  [2:0] search_3_field_0_known = 3'd0;
  wire [22:0] search_3_field_0_count_term;
  reg  [3:0] search_3_field_0_count = 4'd0;
  reg  [2:0] word_7 = 3'd0;
  reg  [2:0] word_8 = 3'd0;
  reg  [21:0] search_4_field_0_levels_row = 22'd0;
  reg  [21:0] search_4_field_0_value_1 = 22'd0;
  reg  [21:0] search_4_field_0_value_2 = 22'd0;
  reg  [3:0] search_4_field_0_known = 4'd0;
  wire [22:0] search_4_field_0_count_term;
  reg  [4:0] search_4_field_0_count = 5'd0;
  reg  [2:0] word_9 = 3'd0;
  reg  [2:0] word_10 = 3'd0;
  reg  [21:0] search_5_field_0_levels_row = 22'd0;
  reg  [21:0] search_5_field_0_value_1 = 22'd0;
  reg  [21:0] search_5_field_0_value_2 = 22'd0;
  reg  [4:0] search_5_field_0_known = 5'd0;
  wire [22:0] search_5_field_0_count_term;
  reg  [5:0] search_5_field_0_count = 6'd0;
  reg  [2:0] word_11 = 3'd0;
  reg  [2:0] word_12 = 3'd0;
  reg  [21:0] search_6_field_0_levels_row = 22'd0;
  reg  [21:0] search_6_field_0_value_1 = 22'd0;
  reg  [21:0] search_6_field_0_value_2 = 22'd0;
  reg  [5:0] search_6_field_0_known = 6'd0;
  wire [22:0] search_6_field_0_count_term;
  reg  [6:0] search_6_field_0_count = 7'd0;
  reg  [2:0] word_13 = 3'd0;
  reg  [2:0] word_14 = 3'd0;
  reg  [21:0] search_7_field_0_levels_row = 22'd0;
  reg  [21:0] search_7_field_0_value_1 = 22'd0;
  reg  [21:0] search_7_field_0_value_2 = 22'd0;
  reg  [6:0] search_7_field_0_known = 7'd0;
  wire [22:0] search_7_field_0_count_term;
  reg  [7:0] search_7_field_0_count = 8'd0;
  reg  [2:0] word_15 = 3'd0;
  reg  [2:0] word_16 = 3'd0;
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
  wire [10:0] table_writer_row;
  wire [8:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [21:0] search_0_field_0_levels [0:5];
  (* ram_style = "distributed" *) reg [21:0] search_1_field_0_levels [0:11];
  (* ram_style = "distributed" *) reg [21:0] search_2_field_0_levels [0:23];
  (* ram_style = "distributed" *) reg [21:0] search_3_field_0_levels [0:47];
  (* ram_style = "block" *) reg [21:0] search_4_field_0_levels [0:127];
  (* ram_style = "block" *) reg [21:0] search_5_field_0_levels [0:255];
  (* ram_style = "block" *) reg [21:0] search_6_field_0_levels [0:511];
  (* ram_style = "block" *) reg [21:0] search_7_field_0_levels [0:1023];
  (* ram_style = "block" *) reg [7:0] field_0_codes [0:2047];
  (* ram_style = "distributed" *) reg [7:0] results [0:31];

  assign in0_accepts = has_room;
  assign in0_ready = in0_accepts;
  assign has_room = results_booked[5];
  assign takes = in0_valid & has_room;
  always @(posedge clk) in0_taken <= in0_data;
  always @(posedge clk) if (reset | word_wrap) word <= 3'd0; else if (takes) word <= word + 3'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (takes) word_last <= word == 3'd4;
  assign word_wrap = takes & word_last;

  // A binary search among the thresholds.
  always @(posedge clk) search_0_field_0_levels_row <= search_0_field_0_levels[word];
  assign search_0_field_0_count_term = {in0_taken[21], in0_taken} - {search_0_field_0_levels_row[21],
      search_0_field_0_levels_row};
  always @(posedge clk) search_0_field_0_count <= ~search_0_field_0_count_term[22];
  always @(posedge clk) word_1 <= word;
  always @(posedge clk) word_2 <= word_1;
  always @(posedge clk) search_1_field_0_levels_row <= search_1_field_0_levels[{word_2,
      search_0_field_0_count}];
  always @(posedge clk) search_1_field_0_value_1 <= in0_taken;
  always @(posedge clk) search_1_field_0_value_2 <= search_1_field_0_value_1;
  always @(posedge clk) search_1_field_0_known <= search_0_field_0_count;
  assign search_1_field_0_count_term = {search_1_field_0_value_2[21],
      search_1_field_0_value_2} - {search_1_field_0_levels_row[21], search_1_field_0_levels_row};
  always @(posedge clk) search_1_field_0_count <= {search_1_field_0_known, ~search_1_field_0_count_term[22]};
  always @(posedge clk) word_3 <= word_2;
  always @(posedge clk) word_4 <= word_3;
  always @(posedge clk) search_2_field_0_levels_row <= search_2_field_0_levels[{word_4,
      search_1_field_0_count}];
  always @(posedge clk) search_2_field_0_value_1 <= search_1_field_0_value_2;
  always @(posedge clk) search_2_field_0_value_2 <= search_2_field_0_value_1;
  always @(posedge clk) search_2_field_0_known <= search_1_field_0_count;
  assign search_2_field_0_count_term = {search_2_field_0_value_2[21],
      search_2_field_0_value_2} - {search_2_field_0_levels_row[21], search_2_field_0_levels_row};
  always @(posedge clk) search_2_field_0_count <= {search_2_field_0_known, ~search_2_field_0_count_term[22]};
  always @(posedge clk) word_5 <= word_4;
  always @(posedge clk) word_6 <= word_5;
  always @(posedge clk) search_3_field_0_levels_row <= search_3_field_0_levels[{word_6,
      search_2_field_0_count}];
  always @(posedge clk) search_3_field_0_value_1 <= search_2_field_0_value_2;
  always @(posedge clk) search_3_field_0_value_2 <= search_3_field_0_value_1;
  always @(posedge clk) search_3_field_0_known <= search_2_field_0_count;
  assign search_3_field_0_count_term = {search_3_field_0_value_2[21],
      search_3_field_0_value_2} - {search_3_field_0_levels_row[21], search_3_field_0_levels_row};
  always @(posedge clk) search_3_field_0_count <= {search_3_field_0_known, ~search_3_field_0_count_term[22]};
  always @(posedge clk) word_7 <= word_6;
  always @(posedge clk) word_8 <= word_7;
  always @(posedge clk) search_4_field_0_levels_row <= search_4_field_0_levels[{word_8,
      search_3_field_0_count}];
  always @(posedge clk) search_4_field_0_value_1 <= search_3_field_0_value_2;
  always @(posedge clk) search_4_field_0_value_2 <= search_4_field_0_value_1;
  always @(posedge clk) search_4_field_0_known <= search_3_field_0_count;
  assign search_4_field_0_count_term = {search_4_field_0_value_2[21],
      search_4_field_0_value_2} - {search_4_field_0_levels_row[21], search_4_field_0_levels_row};
  always @(posedge clk) search_4_field_0_count <= {search_4_field_0_known, ~search_4_field_0_count_term[22]};
  always @(posedge clk) word_9 <= word_8;
  always @(posedge clk) word_10 <= word_9;
  always @(posedge clk) search_5_field_0_levels_row <= search_5_field_0_levels[{word_10,
      search_4_field_0_count}];
  always @(posedge clk) search_5_field_0_value_1 <= search_4_field_0_value_2;
  always @(posedge clk) search_5_field_0_value_2 <= search_5_field_0_value_1;
  always @(posedge clk) search_5_field_0_known <= search_4_field_0_count;
  assign search_5_field_0_count_term = {search_5_field_0_value_2[21],
      search_5_field_0_value_2} - {search_5_field_0_levels_row[21], search_5_field_0_levels_row};
  always @(posedge clk) search_5_field_0_count <= {search_5_field_0_known, ~search_5_field_0_count_term[22]};
  always @(posedge clk) word_11 <= word_10;
  always @(posedge clk) word_12 <= word_11;
  always @(posedge clk) search_6_field_0_levels_row <= search_6_field_0_levels[{word_12,
      search_5_field_0_count}];
  always @(posedge clk) search_6_field_0_value_1 <= search_5_field_0_value_2;
  always @(posedge clk) search_6_field_0_value_2 <= search_6_field_0_value_1;
  always @(posedge clk) search_6_field_0_known <= search_5_field_0_count;
  assign search_6_field_0_count_term = {search_6_field_0_value_2[21],
      search_6_field_0_value_2} - {search_6_field_0_levels_row[21], search_6_field_0_levels_row};
  always @(posedge clk) search_6_field_0_count <= {search_6_field_0_known, ~search_6_field_0_count_term[22]};
  always @(posedge clk) word_13 <= word_12;
  always @(posedge clk) word_14 <= word_13;
  always @(posedge clk) search_7_field_0_levels_row <= search_7_field_0_levels[{word_14,
      search_6_field_0_count}];
  always @(posedge clk) search_7_field_0_value_1 <= search_6_field_0_value_2;
  always @(posedge clk) search_7_field_0_value_2 <= search_7_field_0_value_1;
  always @(posedge clk) search_7_field_0_known <= search_6_field_0_count;
  assign search_7_field_0_count_term = {search_7_field_0_value_2[21],
      search_7_field_0_value_2} - {search_7_field_0_levels_row[21], search_7_field_0_levels_row};
  always @(posedge clk) search_7_field_0_count <= {search_7_field_0_known, ~search_7_field_0_count_term[22]};

  // The code of each rank.
  always @(posedge clk) word_15 <= word_14;
  always @(posedge clk) word_16 <= word_15;
  always @(posedge clk) field_0_codes_row <= field_0_codes[{word_16, search_7_field_0_count}];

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
  network_8_table_writer_v3 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) search_0_field_0_levels[table_writer_row[2:0]] <= table_writer_gathered[21:0];
  end

  // The contents of search_0_field_0_levels.
  initial begin
    search_0_field_0_levels[3'd0] = 22'h3fed95;
    search_0_field_0_levels[3'd1] = 22'h1aaf37;
    search_0_field_0_levels[3'd2] = 22'h002818;
    search_0_field_0_levels[3'd3] = 22'h3feae5;
    search_0_field_0_levels[3'd4] = 22'h3fecb3;
    search_0_field_0_levels[3'd5] = 22'h3feb9f;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) search_1_field_0_levels[table_writer_row[3:0]] <= table_writer_gathered[21:0];
  end

  // The contents of search_1_field_0_levels.
  initial begin
    search_1_field_0_levels[4'd0] = 22'h3f5116;
    search_1_field_0_levels[4'd1] = 22'h0092ef;
    search_1_field_0_levels[4'd2] = 22'h00a832;
    search_1_field_0_levels[4'd3] = 22'h1aaf37;
    search_1_field_0_levels[4'd4] = 22'h3f8937;
    search_1_field_0_levels[4'd5] = 22'h00c6fe;
    search_1_field_0_levels[4'd6] = 22'h3f4d8f;
    search_1_field_0_levels[4'd7] = 22'h008f40;
    search_1_field_0_levels[4'd8] = 22'h3f5fbc;
    search_1_field_0_levels[4'd9] = 22'h009282;
    search_1_field_0_levels[4'd10] = 22'h3f60fb;
    search_1_field_0_levels[4'd11] = 22'h00a3a7;
  end

  always @(posedge clk) begin
    if (table_writer_write[2]) search_2_field_0_levels[table_writer_row[4:0]] <= table_writer_gathered[21:0];
  end

  // The contents of search_2_field_0_levels.
  initial begin
    search_2_field_0_levels[5'd0] = 22'h3f07cf;
    search_2_field_0_levels[5'd1] = 22'h3fb051;
    search_2_field_0_levels[5'd2] = 22'h0048f2;
    search_2_field_0_levels[5'd3] = 22'h00e7f5;
    search_2_field_0_levels[5'd4] = 22'h3faf03;
    search_2_field_0_levels[5'd5] = 22'h1aaf37;
    search_2_field_0_levels[5'd6] = 22'h1aaf37;
    search_2_field_0_levels[5'd7] = 22'h1aaf37;
    search_2_field_0_levels[5'd8] = 22'h3f3685;
    search_2_field_0_levels[5'd9] = 22'h3fc149;
    search_2_field_0_levels[5'd10] = 22'h006d04;
    search_2_field_0_levels[5'd11] = 22'h010500;
    search_2_field_0_levels[5'd12] = 22'h3f07e4;
    search_2_field_0_levels[5'd13] = 22'h3fa7c0;
    search_2_field_0_levels[5'd14] = 22'h003ca6;
    search_2_field_0_levels[5'd15] = 22'h00e15b;
    search_2_field_0_levels[5'd16] = 22'h3f1447;
    search_2_field_0_levels[5'd17] = 22'h3fa3d2;
    search_2_field_0_levels[5'd18] = 22'h004a1d;
    search_2_field_0_levels[5'd19] = 22'h00d6c4;
    search_2_field_0_levels[5'd20] = 22'h3f0929;
    search_2_field_0_levels[5'd21] = 22'h3f9808;
    search_2_field_0_levels[5'd22] = 22'h003be8;
    search_2_field_0_levels[5'd23] = 22'h00e5b0;
  end

  always @(posedge clk) begin
    if (table_writer_write[3]) search_3_field_0_levels[table_writer_row[5:0]] <= table_writer_gathered[21:0];
  end

  // The contents of search_3_field_0_levels.
  initial begin
    search_3_field_0_levels[6'd0] = 22'h3edef0;
    search_3_field_0_levels[6'd1] = 22'h3f281a;
    search_3_field_0_levels[6'd2] = 22'h3f8070;
    search_3_field_0_levels[6'd3] = 22'h3fd42a;
    search_3_field_0_levels[6'd4] = 22'h00187a;
    search_3_field_0_levels[6'd5] = 22'h00698c;
    search_3_field_0_levels[6'd6] = 22'h00b439;
    search_3_field_0_levels[6'd7] = 22'h0115f5;
    search_3_field_0_levels[6'd8] = 22'h3f5417;
    search_3_field_0_levels[6'd9] = 22'h002d01;
    search_3_field_0_levels[6'd10] = 22'h010387;
    search_3_field_0_levels[6'd11] = 22'h1aaf37;
    search_3_field_0_levels[6'd12] = 22'h1aaf37;
    search_3_field_0_levels[6'd13] = 22'h1aaf37;
    search_3_field_0_levels[6'd14] = 22'h1aaf37;
    search_3_field_0_levels[6'd15] = 22'h1aaf37;
    search_3_field_0_levels[6'd16] = 22'h3f045b;
    search_3_field_0_levels[6'd17] = 22'h3f5dc3;
    search_3_field_0_levels[6'd18] = 22'h3fa1cd;
    search_3_field_0_levels[6'd19] = 22'h3ff3d3;
    search_3_field_0_levels[6'd20] = 22'h0049fc;
    search_3_field_0_levels[6'd21] = 22'h009cea;
    search_3_field_0_levels[6'd22] = 22'h00e433;
    search_3_field_0_levels[6'd23] = 22'h011de6;
    search_3_field_0_levels[6'd24] = 22'h3eeaa6;
    search_3_field_0_levels[6'd25] = 22'h3f2771;
    search_3_field_0_levels[6'd26] = 22'h3f71fe;
    search_3_field_0_levels[6'd27] = 22'h3fc411;
    search_3_field_0_levels[6'd28] = 22'h001fd6;
    search_3_field_0_levels[6'd29] = 22'h005d1f;
    search_3_field_0_levels[6'd30] = 22'h00ae26;
    search_3_field_0_levels[6'd31] = 22'h011340;
    search_3_field_0_levels[6'd32] = 22'h3ef6f0;
    search_3_field_0_levels[6'd33] = 22'h3f2e78;
    search_3_field_0_levels[6'd34] = 22'h3f7d58;
    search_3_field_0_levels[6'd35] = 22'h3fca16;
    search_3_field_0_levels[6'd36] = 22'h0016ba;
    search_3_field_0_levels[6'd37] = 22'h0073a5;
    search_3_field_0_levels[6'd38] = 22'h00b162;
    search_3_field_0_levels[6'd39] = 22'h00fc69;
    search_3_field_0_levels[6'd40] = 22'h3eee3b;
    search_3_field_0_levels[6'd41] = 22'h3f2fe7;
    search_3_field_0_levels[6'd42] = 22'h3f7b07;
    search_3_field_0_levels[6'd43] = 22'h3fb65d;
    search_3_field_0_levels[6'd44] = 22'h00120d;
    search_3_field_0_levels[6'd45] = 22'h006a51;
    search_3_field_0_levels[6'd46] = 22'h00c3ac;
    search_3_field_0_levels[6'd47] = 22'h010947;
  end

  always @(posedge clk) begin
    if (table_writer_write[4]) search_4_field_0_levels[table_writer_row[6:0]] <= table_writer_gathered[21:0];
  end

  // The contents of search_4_field_0_levels.
  initial begin
    search_4_field_0_levels[7'd0] = 22'h3ed703;
    search_4_field_0_levels[7'd1] = 22'h3ef8b1;
    search_4_field_0_levels[7'd2] = 22'h3f1d31;
    search_4_field_0_levels[7'd3] = 22'h3f3dca;
    search_4_field_0_levels[7'd4] = 22'h3f6c62;
    search_4_field_0_levels[7'd5] = 22'h3f9f72;
    search_4_field_0_levels[7'd6] = 22'h3fb9c0;
    search_4_field_0_levels[7'd7] = 22'h3fe6b4;
    search_4_field_0_levels[7'd8] = 22'h000cd6;
    search_4_field_0_levels[7'd9] = 22'h003d78;
    search_4_field_0_levels[7'd10] = 22'h00571f;
    search_4_field_0_levels[7'd11] = 22'h0078ee;
    search_4_field_0_levels[7'd12] = 22'h00a363;
    search_4_field_0_levels[7'd13] = 22'h00c02c;
    search_4_field_0_levels[7'd14] = 22'h00fc6e;
    search_4_field_0_levels[7'd15] = 22'h012370;
    search_4_field_0_levels[7'd16] = 22'h3f1c73;
    search_4_field_0_levels[7'd17] = 22'h3f8f8b;
    search_4_field_0_levels[7'd18] = 22'h3fde5a;
    search_4_field_0_levels[7'd19] = 22'h0074f8;
    search_4_field_0_levels[7'd20] = 22'h00e12e;
    search_4_field_0_levels[7'd21] = 22'h011a7f;
    search_4_field_0_levels[7'd22] = 22'h1aaf37;
    search_4_field_0_levels[7'd23] = 22'h1aaf37;
    search_4_field_0_levels[7'd24] = 22'h1aaf37;
    search_4_field_0_levels[7'd25] = 22'h1aaf37;
    search_4_field_0_levels[7'd26] = 22'h1aaf37;
    search_4_field_0_levels[7'd27] = 22'h1aaf37;
    search_4_field_0_levels[7'd28] = 22'h1aaf37;
    search_4_field_0_levels[7'd29] = 22'h1aaf37;
    search_4_field_0_levels[7'd30] = 22'h1aaf37;
    search_4_field_0_levels[7'd31] = 22'h1aaf37;
    search_4_field_0_levels[7'd32] = 22'h3ee707;
    search_4_field_0_levels[7'd33] = 22'h3f1ab8;
    search_4_field_0_levels[7'd34] = 22'h3f4ebf;
    search_4_field_0_levels[7'd35] = 22'h3f78bc;
    search_4_field_0_levels[7'd36] = 22'h3f96d4;
    search_4_field_0_levels[7'd37] = 22'h3fb05c;
    search_4_field_0_levels[7'd38] = 22'h3fe503;
    search_4_field_0_levels[7'd39] = 22'h0013ef;
    search_4_field_0_levels[7'd40] = 22'h0038f4;
    search_4_field_0_levels[7'd41] = 22'h0056d8;
    search_4_field_0_levels[7'd42] = 22'h007de8;
    search_4_field_0_levels[7'd43] = 22'h00b125;
    search_4_field_0_levels[7'd44] = 22'h00d2ea;
    search_4_field_0_levels[7'd45] = 22'h00f7ad;
    search_4_field_0_levels[7'd46] = 22'h0118c2;
    search_4_field_0_levels[7'd47] = 22'h012b90;
    search_4_field_0_levels[7'd48] = 22'h3edb8f;
    search_4_field_0_levels[7'd49] = 22'h3efbf9;
    search_4_field_0_levels[7'd50] = 22'h3f13f2;
    search_4_field_0_levels[7'd51] = 22'h3f4086;
    search_4_field_0_levels[7'd52] = 22'h3f62ba;
    search_4_field_0_levels[7'd53] = 22'h3f8cfc;
    search_4_field_0_levels[7'd54] = 22'h3fb9ad;
    search_4_field_0_levels[7'd55] = 22'h3fdab6;
    search_4_field_0_levels[7'd56] = 22'h0005b2;
    search_4_field_0_levels[7'd57] = 22'h002e28;
    search_4_field_0_levels[7'd58] = 22'h005519;
    search_4_field_0_levels[7'd59] = 22'h0074cf;
    search_4_field_0_levels[7'd60] = 22'h00a11b;
    search_4_field_0_levels[7'd61] = 22'h00c855;
    search_4_field_0_levels[7'd62] = 22'h00f826;
    search_4_field_0_levels[7'd63] = 22'h011fe5;
    search_4_field_0_levels[7'd64] = 22'h3ee414;
    search_4_field_0_levels[7'd65] = 22'h3f0a42;
    search_4_field_0_levels[7'd66] = 22'h3f1fcd;
    search_4_field_0_levels[7'd67] = 22'h3f4c25;
    search_4_field_0_levels[7'd68] = 22'h3f6dd3;
    search_4_field_0_levels[7'd69] = 22'h3f9501;
    search_4_field_0_levels[7'd70] = 22'h3fb3a9;
    search_4_field_0_levels[7'd71] = 22'h3fdeda;
    search_4_field_0_levels[7'd72] = 22'h3ffb58;
    search_4_field_0_levels[7'd73] = 22'h002f70;
    search_4_field_0_levels[7'd74] = 22'h005e59;
    search_4_field_0_levels[7'd75] = 22'h007c96;
    search_4_field_0_levels[7'd76] = 22'h00a78d;
    search_4_field_0_levels[7'd77] = 22'h00c168;
    search_4_field_0_levels[7'd78] = 22'h00ec0f;
    search_4_field_0_levels[7'd79] = 22'h0119c0;
    search_4_field_0_levels[7'd80] = 22'h3ee74a;
    search_4_field_0_levels[7'd81] = 22'h3ef9c1;
    search_4_field_0_levels[7'd82] = 22'h3f1bf3;
    search_4_field_0_levels[7'd83] = 22'h3f3c5a;
    search_4_field_0_levels[7'd84] = 22'h3f6aa1;
    search_4_field_0_levels[7'd85] = 22'h3f876c;
    search_4_field_0_levels[7'd86] = 22'h3fab9f;
    search_4_field_0_levels[7'd87] = 22'h3fc773;
    search_4_field_0_levels[7'd88] = 22'h3ff747;
    search_4_field_0_levels[7'd89] = 22'h002980;
    search_4_field_0_levels[7'd90] = 22'h004ad8;
    search_4_field_0_levels[7'd91] = 22'h0086d3;
    search_4_field_0_levels[7'd92] = 22'h00b214;
    search_4_field_0_levels[7'd93] = 22'h00d674;
    search_4_field_0_levels[7'd94] = 22'h00f801;
    search_4_field_0_levels[7'd95] = 22'h012422;
  end

  always @(posedge clk) begin
    if (table_writer_write[5]) search_5_field_0_levels[table_writer_row[7:0]] <= table_writer_gathered[21:0];
  end

  // The contents of search_5_field_0_levels.
  initial begin
    search_5_field_0_levels[8'd0] = 22'h3ed47a;
    search_5_field_0_levels[8'd1] = 22'h3edbd7;
    search_5_field_0_levels[8'd2] = 22'h3eea6f;
    search_5_field_0_levels[8'd3] = 22'h3f0332;
    search_5_field_0_levels[8'd4] = 22'h3f188c;
    search_5_field_0_levels[8'd5] = 22'h3f2184;
    search_5_field_0_levels[8'd6] = 22'h3f2c4e;
    search_5_field_0_levels[8'd7] = 22'h3f46a2;
    search_5_field_0_levels[8'd8] = 22'h3f6504;
    search_5_field_0_levels[8'd9] = 22'h3f759f;
    search_5_field_0_levels[8'd10] = 22'h3f96be;
    search_5_field_0_levels[8'd11] = 22'h3fa944;
    search_5_field_0_levels[8'd12] = 22'h3fb64a;
    search_5_field_0_levels[8'd13] = 22'h3fbee5;
    search_5_field_0_levels[8'd14] = 22'h3fdeb7;
    search_5_field_0_levels[8'd15] = 22'h3fe7e8;
    search_5_field_0_levels[8'd16] = 22'h0001e9;
    search_5_field_0_levels[8'd17] = 22'h0016d2;
    search_5_field_0_levels[8'd18] = 22'h002b6d;
    search_5_field_0_levels[8'd19] = 22'h004107;
    search_5_field_0_levels[8'd20] = 22'h005049;
    search_5_field_0_levels[8'd21] = 22'h005d3c;
    search_5_field_0_levels[8'd22] = 22'h007298;
    search_5_field_0_levels[8'd23] = 22'h00865d;
    search_5_field_0_levels[8'd24] = 22'h009cb7;
    search_5_field_0_levels[8'd25] = 22'h00b1ba;
    search_5_field_0_levels[8'd26] = 22'h00bd0c;
    search_5_field_0_levels[8'd27] = 22'h00d57d;
    search_5_field_0_levels[8'd28] = 22'h00f177;
    search_5_field_0_levels[8'd29] = 22'h010654;
    search_5_field_0_levels[8'd30] = 22'h011b4e;
    search_5_field_0_levels[8'd31] = 22'h0132d9;
    search_5_field_0_levels[8'd32] = 22'h3ee5f2;
    search_5_field_0_levels[8'd33] = 22'h3f29ef;
    search_5_field_0_levels[8'd34] = 22'h3f76d5;
    search_5_field_0_levels[8'd35] = 22'h3f9ecd;
    search_5_field_0_levels[8'd36] = 22'h3fd37a;
    search_5_field_0_levels[8'd37] = 22'h3ffffb;
    search_5_field_0_levels[8'd38] = 22'h0056a2;
    search_5_field_0_levels[8'd39] = 22'h008e67;
    search_5_field_0_levels[8'd40] = 22'h00bc69;
    search_5_field_0_levels[8'd41] = 22'h00ef89;
    search_5_field_0_levels[8'd42] = 22'h010c4f;
    search_5_field_0_levels[8'd43] = 22'h012c29;
    search_5_field_0_levels[8'd44] = 22'h1aaf37;
    search_5_field_0_levels[8'd45] = 22'h1aaf37;
    search_5_field_0_levels[8'd46] = 22'h1aaf37;
    search_5_field_0_levels[8'd47] = 22'h1aaf37;
    search_5_field_0_levels[8'd48] = 22'h1aaf37;
    search_5_field_0_levels[8'd49] = 22'h1aaf37;
    search_5_field_0_levels[8'd50] = 22'h1aaf37;
    search_5_field_0_levels[8'd51] = 22'h1aaf37;
    search_5_field_0_levels[8'd52] = 22'h1aaf37;
    search_5_field_0_levels[8'd53] = 22'h1aaf37;
    search_5_field_0_levels[8'd54] = 22'h1aaf37;
    search_5_field_0_levels[8'd55] = 22'h1aaf37;
    search_5_field_0_levels[8'd56] = 22'h1aaf37;
    search_5_field_0_levels[8'd57] = 22'h1aaf37;
    search_5_field_0_levels[8'd58] = 22'h1aaf37;
    search_5_field_0_levels[8'd59] = 22'h1aaf37;
    search_5_field_0_levels[8'd60] = 22'h1aaf37;
    search_5_field_0_levels[8'd61] = 22'h1aaf37;
    search_5_field_0_levels[8'd62] = 22'h1aaf37;
    search_5_field_0_levels[8'd63] = 22'h1aaf37;
    search_5_field_0_levels[8'd64] = 22'h3ed25e;
    search_5_field_0_levels[8'd65] = 22'h3eefea;
    search_5_field_0_levels[8'd66] = 22'h3f13c9;
    search_5_field_0_levels[8'd67] = 22'h3f25dd;
    search_5_field_0_levels[8'd68] = 22'h3f4575;
    search_5_field_0_levels[8'd69] = 22'h3f5605;
    search_5_field_0_levels[8'd70] = 22'h3f653b;
    search_5_field_0_levels[8'd71] = 22'h3f8399;
    search_5_field_0_levels[8'd72] = 22'h3f8fe0;
    search_5_field_0_levels[8'd73] = 22'h3f9941;
    search_5_field_0_levels[8'd74] = 22'h3fac32;
    search_5_field_0_levels[8'd75] = 22'h3fb9dc;
    search_5_field_0_levels[8'd76] = 22'h3fd4ac;
    search_5_field_0_levels[8'd77] = 22'h3fec1a;
    search_5_field_0_levels[8'd78] = 22'h000a52;
    search_5_field_0_levels[8'd79] = 22'h0020aa;
    search_5_field_0_levels[8'd80] = 22'h003156;
    search_5_field_0_levels[8'd81] = 22'h0040bf;
    search_5_field_0_levels[8'd82] = 22'h004f2e;
    search_5_field_0_levels[8'd83] = 22'h006113;
    search_5_field_0_levels[8'd84] = 22'h00726e;
    search_5_field_0_levels[8'd85] = 22'h008d9b;
    search_5_field_0_levels[8'd86] = 22'h00a588;
    search_5_field_0_levels[8'd87] = 22'h00bf19;
    search_5_field_0_levels[8'd88] = 22'h00cada;
    search_5_field_0_levels[8'd89] = 22'h00de2f;
    search_5_field_0_levels[8'd90] = 22'h00e8a0;
    search_5_field_0_levels[8'd91] = 22'h00fcad;
    search_5_field_0_levels[8'd92] = 22'h010bc5;
    search_5_field_0_levels[8'd93] = 22'h011a38;
    search_5_field_0_levels[8'd94] = 22'h0125f6;
    search_5_field_0_levels[8'd95] = 22'h012f55;
    search_5_field_0_levels[8'd96] = 22'h3ed131;
    search_5_field_0_levels[8'd97] = 22'h3edef0;
    search_5_field_0_levels[8'd98] = 22'h3ef6c2;
    search_5_field_0_levels[8'd99] = 22'h3effb8;
    search_5_field_0_levels[8'd100] = 22'h3f0bc7;
    search_5_field_0_levels[8'd101] = 22'h3f2344;
    search_5_field_0_levels[8'd102] = 22'h3f339a;
    search_5_field_0_levels[8'd103] = 22'h3f47a9;
    search_5_field_0_levels[8'd104] = 22'h3f5937;
    search_5_field_0_levels[8'd105] = 22'h3f65ad;
    search_5_field_0_levels[8'd106] = 22'h3f8452;
    search_5_field_0_levels[8'd107] = 22'h3f9a5e;
    search_5_field_0_levels[8'd108] = 22'h3facc2;
    search_5_field_0_levels[8'd109] = 22'h3fc106;
    search_5_field_0_levels[8'd110] = 22'h3fc701;
    search_5_field_0_levels[8'd111] = 22'h3fdf35;
    search_5_field_0_levels[8'd112] = 22'h3ff6e8;
    search_5_field_0_levels[8'd113] = 22'h000ec5;
    search_5_field_0_levels[8'd114] = 22'h002639;
    search_5_field_0_levels[8'd115] = 22'h003025;
    search_5_field_0_levels[8'd116] = 22'h004bcb;
    search_5_field_0_levels[8'd117] = 22'h005acc;
    search_5_field_0_levels[8'd118] = 22'h006458;
    search_5_field_0_levels[8'd119] = 22'h008751;
    search_5_field_0_levels[8'd120] = 22'h0096b7;
    search_5_field_0_levels[8'd121] = 22'h00a5f9;
    search_5_field_0_levels[8'd122] = 22'h00bae7;
    search_5_field_0_levels[8'd123] = 22'h00cf57;
    search_5_field_0_levels[8'd124] = 22'h00eb37;
    search_5_field_0_levels[8'd125] = 22'h010ff6;
    search_5_field_0_levels[8'd126] = 22'h0119a1;
    search_5_field_0_levels[8'd127] = 22'h012436;
    search_5_field_0_levels[8'd128] = 22'h3edb48;
    search_5_field_0_levels[8'd129] = 22'h3eeca3;
    search_5_field_0_levels[8'd130] = 22'h3efe61;
    search_5_field_0_levels[8'd131] = 22'h3f0ffb;
    search_5_field_0_levels[8'd132] = 22'h3f1b78;
    search_5_field_0_levels[8'd133] = 22'h3f2291;
    search_5_field_0_levels[8'd134] = 22'h3f45d8;
    search_5_field_0_levels[8'd135] = 22'h3f5aa8;
    search_5_field_0_levels[8'd136] = 22'h3f6ae9;
    search_5_field_0_levels[8'd137] = 22'h3f7a3c;
    search_5_field_0_levels[8'd138] = 22'h3f872a;
    search_5_field_0_levels[8'd139] = 22'h3f9c93;
    search_5_field_0_levels[8'd140] = 22'h3faa8a;
    search_5_field_0_levels[8'd141] = 22'h3fbc10;
    search_5_field_0_levels[8'd142] = 22'h3fcd99;
    search_5_field_0_levels[8'd143] = 22'h3fe5c9;
    search_5_field_0_levels[8'd144] = 22'h3ff386;
    search_5_field_0_levels[8'd145] = 22'h0003e9;
    search_5_field_0_levels[8'd146] = 22'h001dac;
    search_5_field_0_levels[8'd147] = 22'h003f2b;
    search_5_field_0_levels[8'd148] = 22'h004ff2;
    search_5_field_0_levels[8'd149] = 22'h0069b9;
    search_5_field_0_levels[8'd150] = 22'h00794e;
    search_5_field_0_levels[8'd151] = 22'h0090b1;
    search_5_field_0_levels[8'd152] = 22'h009e16;
    search_5_field_0_levels[8'd153] = 22'h00aac7;
    search_5_field_0_levels[8'd154] = 22'h00bc42;
    search_5_field_0_levels[8'd155] = 22'h00cbe6;
    search_5_field_0_levels[8'd156] = 22'h00e48e;
    search_5_field_0_levels[8'd157] = 22'h00f240;
    search_5_field_0_levels[8'd158] = 22'h010b9d;
    search_5_field_0_levels[8'd159] = 22'h0121ee;
    search_5_field_0_levels[8'd160] = 22'h3ee0f6;
    search_5_field_0_levels[8'd161] = 22'h3eea4c;
    search_5_field_0_levels[8'd162] = 22'h3ef5f9;
    search_5_field_0_levels[8'd163] = 22'h3f0102;
    search_5_field_0_levels[8'd164] = 22'h3f1384;
    search_5_field_0_levels[8'd165] = 22'h3f2900;
    search_5_field_0_levels[8'd166] = 22'h3f35f8;
    search_5_field_0_levels[8'd167] = 22'h3f50f9;
    search_5_field_0_levels[8'd168] = 22'h3f62b8;
    search_5_field_0_levels[8'd169] = 22'h3f728a;
    search_5_field_0_levels[8'd170] = 22'h3f84c8;
    search_5_field_0_levels[8'd171] = 22'h3f9200;
    search_5_field_0_levels[8'd172] = 22'h3f9f23;
    search_5_field_0_levels[8'd173] = 22'h3faf86;
    search_5_field_0_levels[8'd174] = 22'h3fbf6c;
    search_5_field_0_levels[8'd175] = 22'h3fdb7f;
    search_5_field_0_levels[8'd176] = 22'h3ff3bb;
    search_5_field_0_levels[8'd177] = 22'h000ce0;
    search_5_field_0_levels[8'd178] = 22'h001eef;
    search_5_field_0_levels[8'd179] = 22'h0032db;
    search_5_field_0_levels[8'd180] = 22'h004937;
    search_5_field_0_levels[8'd181] = 22'h005435;
    search_5_field_0_levels[8'd182] = 22'h0076a2;
    search_5_field_0_levels[8'd183] = 22'h00920f;
    search_5_field_0_levels[8'd184] = 22'h00ab6b;
    search_5_field_0_levels[8'd185] = 22'h00b5ce;
    search_5_field_0_levels[8'd186] = 22'h00cb15;
    search_5_field_0_levels[8'd187] = 22'h00dc80;
    search_5_field_0_levels[8'd188] = 22'h00f350;
    search_5_field_0_levels[8'd189] = 22'h0101a8;
    search_5_field_0_levels[8'd190] = 22'h011985;
    search_5_field_0_levels[8'd191] = 22'h012cdd;
  end

  always @(posedge clk) begin
    if (table_writer_write[6]) search_6_field_0_levels[table_writer_row[8:0]] <= table_writer_gathered[21:0];
  end

  // The contents of search_6_field_0_levels.
  initial $readmemh("network_8_rescale2_search_6_field_0_levels.mem", search_6_field_0_levels);

  always @(posedge clk) begin
    if (table_writer_write[7]) search_7_field_0_levels[table_writer_row[9:0]] <= table_writer_gathered[21:0];
  end

  // The contents of search_7_field_0_levels.
  initial $readmemh("network_8_rescale2_search_7_field_0_levels.mem", search_7_field_0_levels);

  always @(posedge clk) begin
    if (table_writer_write[8]) field_0_codes[table_writer_row] <= table_writer_gathered[7:0];
  end

  // The contents of field_0_codes.
  initial $readmemh("network_8_rescale2_field_0_codes.mem", field_0_codes);

  always @(posedge clk) begin
    if (results_write_17) results[results_head[4:0]] <= field_0_codes_row;
  end

  wire unused = &{1'b0, results_head_wrap, results_tail_wrap, table_writer_gathered[31:22],
      table_writer_restart, search_0_field_0_count_term[21:0], search_1_field_0_count_term[21:0],
      search_2_field_0_count_term[21:0], search_3_field_0_count_term[21:0], search_4_field_0_count_term[21:0],
      search_5_field_0_count_term[21:0], search_6_field_0_count_term[21:0],
      search_7_field_0_count_term[21:0]};
endmodule

`default_nettype wire
