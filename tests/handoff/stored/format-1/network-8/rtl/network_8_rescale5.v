// Turns values into codes: 1 a cycle, by a search among 255 loaded thresholds.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_8_rescale5 (
    input  wire clk,
    input  wire reset,
    input  wire [29:0] in0_data,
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
  reg  [29:0] in0_taken = 30'd0;
  reg  [2:0] word = 3'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [29:0] search_0_field_0_levels_row = 30'd0;
  wire [30:0] search_0_field_0_count_term;
  reg  search_0_field_0_count = 1'b0;
  reg  [2:0] word_1 = 3'd0;
  reg  [2:0] word_2 = 3'd0;
  reg  [29:0] search_1_field_0_levels_row = 30'd0;
  reg  [29:0] search_1_field_0_value_1 = 30'd0;
  reg  [29:0] search_1_field_0_value_2 = 30'd0;
  reg  search_1_field_0_known = 1'b0;
  wire [30:0] search_1_field_0_count_term;
  reg  [1:0] search_1_field_0_count = 2'd0;
  reg  [2:0] word_3 = 3'd0;
  reg  [2:0] word_4 = 3'd0;
  reg  [29:0] search_2_field_0_levels_row = 30'd0;
  reg  [29:0] search_2_field_0_value_1 = 30'd0;
  reg  [29:0] search_2_field_0_value_2 = 30'd0;
  reg  [1:0] search_2_field_0_known = 2'd0;
  wire [30:0] search_2_field_0_count_term;
  reg  [2:0] search_2_field_0_count = 3'd0;
  reg  [2:0] word_5 = 3'd0;
  reg  [2:0] word_6 = 3'd0;
  reg  [29:0] search_3_field_0_levels_row = 30'd0;
  reg  [29:0] search_3_field_0_value_1 = 30'd0;
  reg  [29:0] search_3_field_0_value_2 = 30'd0;
  reg  [2:0] search_3_field_0_known = 3'd0;
  wire [30:0] search_3_field_0_count_term;
  reg  [3:0] search_3_field_0_count = 4'd0;
  reg  [2:0] word_7 = 3'd0;
  reg  [2:0] word_8 = 3'd0;
  reg  [29:0] search_4_field_0_levels_row = 30'd0;
  reg  [29:0] search_4_field_0_value_1 = 30'd0;
  reg  [29:0] search_4_field_0_value_2 = 30'd0;
  reg  [3:0] search_4_field_0_known = 4'd0;
  wire [30:0] search_4_field_0_count_term;
  reg  [4:0] search_4_field_0_count = 5'd0;
  reg  [2:0] word_9 = 3'd0;
  reg  [2:0] word_10 = 3'd0;
  reg  [29:0] search_5_field_0_levels_row = 30'd0;
  reg  [29:0] search_5_field_0_value_1 = 30'd0;
  reg  [29:0] search_5_field_0_value_2 = 30'd0;
  reg  [4:0] search_5_field_0_known = 5'd0;
  wire [30:0] search_5_field_0_count_term;
  reg  [5:0] search_5_field_0_count = 6'd0;
  reg  [2:0] word_11 = 3'd0;
  reg  [2:0] word_12 = 3'd0;
  reg  [29:0] search_6_field_0_levels_row = 30'd0;
  reg  [29:0] search_6_field_0_value_1 = 30'd0;
  reg  [29:0] search_6_field_0_value_2 = 30'd0;
  reg  [5:0] search_6_field_0_known = 6'd0;
  wire [30:0] search_6_field_0_count_term;
  reg  [6:0] search_6_field_0_count = 7'd0;
  reg  [2:0] word_13 = 3'd0;
  reg  [2:0] word_14 = 3'd0;
  reg  [29:0] search_7_field_0_levels_row = 30'd0;
  reg  [29:0] search_7_field_0_value_1 = 30'd0;
  reg  [29:0] search_7_field_0_value_2 = 30'd0;
  reg  [6:0] search_7_field_0_known = 7'd0;
  wire [30:0] search_7_field_0_count_term;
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
  (* ram_style = "distributed" *) reg [29:0] search_0_field_0_levels [0:5];
  (* ram_style = "distributed" *) reg [29:0] search_1_field_0_levels [0:11];
  (* ram_style = "distributed" *) reg [29:0] search_2_field_0_levels [0:23];
  (* ram_style = "distributed" *) reg [29:0] search_3_field_0_levels [0:47];
  (* ram_style = "block" *) reg [29:0] search_4_field_0_levels [0:127];
  (* ram_style = "block" *) reg [29:0] search_5_field_0_levels [0:255];
  (* ram_style = "block" *) reg [29:0] search_6_field_0_levels [0:511];
  (* ram_style = "block" *) reg [29:0] search_7_field_0_levels [0:1023];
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
  assign search_0_field_0_count_term = {in0_taken[29], in0_taken} - {search_0_field_0_levels_row[29],
      search_0_field_0_levels_row};
  always @(posedge clk) search_0_field_0_count <= ~search_0_field_0_count_term[30];
  always @(posedge clk) word_1 <= word;
  always @(posedge clk) word_2 <= word_1;
  always @(posedge clk) search_1_field_0_levels_row <= search_1_field_0_levels[{word_2,
      search_0_field_0_count}];
  always @(posedge clk) search_1_field_0_value_1 <= in0_taken;
  always @(posedge clk) search_1_field_0_value_2 <= search_1_field_0_value_1;
  always @(posedge clk) search_1_field_0_known <= search_0_field_0_count;
  assign search_1_field_0_count_term = {search_1_field_0_value_2[29],
      search_1_field_0_value_2} - {search_1_field_0_levels_row[29], search_1_field_0_levels_row};
  always @(posedge clk) search_1_field_0_count <= {search_1_field_0_known, ~search_1_field_0_count_term[30]};
  always @(posedge clk) word_3 <= word_2;
  always @(posedge clk) word_4 <= word_3;
  always @(posedge clk) search_2_field_0_levels_row <= search_2_field_0_levels[{word_4,
      search_1_field_0_count}];
  always @(posedge clk) search_2_field_0_value_1 <= search_1_field_0_value_2;
  always @(posedge clk) search_2_field_0_value_2 <= search_2_field_0_value_1;
  always @(posedge clk) search_2_field_0_known <= search_1_field_0_count;
  assign search_2_field_0_count_term = {search_2_field_0_value_2[29],
      search_2_field_0_value_2} - {search_2_field_0_levels_row[29], search_2_field_0_levels_row};
  always @(posedge clk) search_2_field_0_count <= {search_2_field_0_known, ~search_2_field_0_count_term[30]};
  always @(posedge clk) word_5 <= word_4;
  always @(posedge clk) word_6 <= word_5;
  always @(posedge clk) search_3_field_0_levels_row <= search_3_field_0_levels[{word_6,
      search_2_field_0_count}];
  always @(posedge clk) search_3_field_0_value_1 <= search_2_field_0_value_2;
  always @(posedge clk) search_3_field_0_value_2 <= search_3_field_0_value_1;
  always @(posedge clk) search_3_field_0_known <= search_2_field_0_count;
  assign search_3_field_0_count_term = {search_3_field_0_value_2[29],
      search_3_field_0_value_2} - {search_3_field_0_levels_row[29], search_3_field_0_levels_row};
  always @(posedge clk) search_3_field_0_count <= {search_3_field_0_known, ~search_3_field_0_count_term[30]};
  always @(posedge clk) word_7 <= word_6;
  always @(posedge clk) word_8 <= word_7;
  always @(posedge clk) search_4_field_0_levels_row <= search_4_field_0_levels[{word_8,
      search_3_field_0_count}];
  always @(posedge clk) search_4_field_0_value_1 <= search_3_field_0_value_2;
  always @(posedge clk) search_4_field_0_value_2 <= search_4_field_0_value_1;
  always @(posedge clk) search_4_field_0_known <= search_3_field_0_count;
  assign search_4_field_0_count_term = {search_4_field_0_value_2[29],
      search_4_field_0_value_2} - {search_4_field_0_levels_row[29], search_4_field_0_levels_row};
  always @(posedge clk) search_4_field_0_count <= {search_4_field_0_known, ~search_4_field_0_count_term[30]};
  always @(posedge clk) word_9 <= word_8;
  always @(posedge clk) word_10 <= word_9;
  always @(posedge clk) search_5_field_0_levels_row <= search_5_field_0_levels[{word_10,
      search_4_field_0_count}];
  always @(posedge clk) search_5_field_0_value_1 <= search_4_field_0_value_2;
  always @(posedge clk) search_5_field_0_value_2 <= search_5_field_0_value_1;
  always @(posedge clk) search_5_field_0_known <= search_4_field_0_count;
  assign search_5_field_0_count_term = {search_5_field_0_value_2[29],
      search_5_field_0_value_2} - {search_5_field_0_levels_row[29], search_5_field_0_levels_row};
  always @(posedge clk) search_5_field_0_count <= {search_5_field_0_known, ~search_5_field_0_count_term[30]};
  always @(posedge clk) word_11 <= word_10;
  always @(posedge clk) word_12 <= word_11;
  always @(posedge clk) search_6_field_0_levels_row <= search_6_field_0_levels[{word_12,
      search_5_field_0_count}];
  always @(posedge clk) search_6_field_0_value_1 <= search_5_field_0_value_2;
  always @(posedge clk) search_6_field_0_value_2 <= search_6_field_0_value_1;
  always @(posedge clk) search_6_field_0_known <= search_5_field_0_count;
  assign search_6_field_0_count_term = {search_6_field_0_value_2[29],
      search_6_field_0_value_2} - {search_6_field_0_levels_row[29], search_6_field_0_levels_row};
  always @(posedge clk) search_6_field_0_count <= {search_6_field_0_known, ~search_6_field_0_count_term[30]};
  always @(posedge clk) word_13 <= word_12;
  always @(posedge clk) word_14 <= word_13;
  always @(posedge clk) search_7_field_0_levels_row <= search_7_field_0_levels[{word_14,
      search_6_field_0_count}];
  always @(posedge clk) search_7_field_0_value_1 <= search_6_field_0_value_2;
  always @(posedge clk) search_7_field_0_value_2 <= search_7_field_0_value_1;
  always @(posedge clk) search_7_field_0_known <= search_6_field_0_count;
  assign search_7_field_0_count_term = {search_7_field_0_value_2[29],
      search_7_field_0_value_2} - {search_7_field_0_levels_row[29], search_7_field_0_levels_row};
  always @(posedge clk) search_7_field_0_count <= {search_7_field_0_known, ~search_7_field_0_count_term[30]};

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
    if (table_writer_write[0]) search_0_field_0_levels[table_writer_row[2:0]] <= table_writer_gathered[29:0];
  end

  // The contents of search_0_field_0_levels.
  initial begin
    search_0_field_0_levels[3'd0] = 30'h00001274;
    search_0_field_0_levels[3'd1] = 30'h00001a2b;
    search_0_field_0_levels[3'd2] = 30'h0000117f;
    search_0_field_0_levels[3'd3] = 30'h00000923;
    search_0_field_0_levels[3'd4] = 30'h00005243;
    search_0_field_0_levels[3'd5] = 30'h00012498;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) search_1_field_0_levels[table_writer_row[3:0]] <= table_writer_gathered[29:0];
  end

  // The contents of search_1_field_0_levels.
  initial begin
    search_1_field_0_levels[4'd0] = 30'h3fff63e7;
    search_1_field_0_levels[4'd1] = 30'h0000b2db;
    search_1_field_0_levels[4'd2] = 30'h3fff7da0;
    search_1_field_0_levels[4'd3] = 30'h0000b5c8;
    search_1_field_0_levels[4'd4] = 30'h3fff7bf2;
    search_1_field_0_levels[4'd5] = 30'h0000da6f;
    search_1_field_0_levels[4'd6] = 30'h3fff798b;
    search_1_field_0_levels[4'd7] = 30'h00009c0d;
    search_1_field_0_levels[4'd8] = 30'h3fff7238;
    search_1_field_0_levels[4'd9] = 30'h00011872;
    search_1_field_0_levels[4'd10] = 30'h0000131f;
    search_1_field_0_levels[4'd11] = 30'h17bc3000;
  end

  always @(posedge clk) begin
    if (table_writer_write[2]) search_2_field_0_levels[table_writer_row[4:0]] <= table_writer_gathered[29:0];
  end

  // The contents of search_2_field_0_levels.
  initial begin
    search_2_field_0_levels[5'd0] = 30'h3fff0d48;
    search_2_field_0_levels[5'd1] = 30'h3fffc518;
    search_2_field_0_levels[5'd2] = 30'h000071df;
    search_2_field_0_levels[5'd3] = 30'h0000fad7;
    search_2_field_0_levels[5'd4] = 30'h3fff235b;
    search_2_field_0_levels[5'd5] = 30'h3fffc293;
    search_2_field_0_levels[5'd6] = 30'h00005fb5;
    search_2_field_0_levels[5'd7] = 30'h00010274;
    search_2_field_0_levels[5'd8] = 30'h3fff3032;
    search_2_field_0_levels[5'd9] = 30'h3fffd4aa;
    search_2_field_0_levels[5'd10] = 30'h00006ad1;
    search_2_field_0_levels[5'd11] = 30'h00013552;
    search_2_field_0_levels[5'd12] = 30'h3fff27d6;
    search_2_field_0_levels[5'd13] = 30'h3fffac93;
    search_2_field_0_levels[5'd14] = 30'h00004826;
    search_2_field_0_levels[5'd15] = 30'h0000fd2d;
    search_2_field_0_levels[5'd16] = 30'h3fff19da;
    search_2_field_0_levels[5'd17] = 30'h3fffd480;
    search_2_field_0_levels[5'd18] = 30'h0000a990;
    search_2_field_0_levels[5'd19] = 30'h17bc3000;
    search_2_field_0_levels[5'd20] = 30'h3fff9769;
    search_2_field_0_levels[5'd21] = 30'h00008eb8;
    search_2_field_0_levels[5'd22] = 30'h17bc3000;
    search_2_field_0_levels[5'd23] = 30'h17bc3000;
  end

  always @(posedge clk) begin
    if (table_writer_write[3]) search_3_field_0_levels[table_writer_row[5:0]] <= table_writer_gathered[29:0];
  end

  // The contents of search_3_field_0_levels.
  initial begin
    search_3_field_0_levels[6'd0] = 30'h3ffee6bb;
    search_3_field_0_levels[6'd1] = 30'h3fff2cc3;
    search_3_field_0_levels[6'd2] = 30'h3fff8b9f;
    search_3_field_0_levels[6'd3] = 30'h3fffe3d2;
    search_3_field_0_levels[6'd4] = 30'h00004571;
    search_3_field_0_levels[6'd5] = 30'h00009802;
    search_3_field_0_levels[6'd6] = 30'h0000d33f;
    search_3_field_0_levels[6'd7] = 30'h00011e67;
    search_3_field_0_levels[6'd8] = 30'h3ffefe9d;
    search_3_field_0_levels[6'd9] = 30'h3fff4b60;
    search_3_field_0_levels[6'd10] = 30'h3fff9b9b;
    search_3_field_0_levels[6'd11] = 30'h3fffed48;
    search_3_field_0_levels[6'd12] = 30'h000043ab;
    search_3_field_0_levels[6'd13] = 30'h00008c9f;
    search_3_field_0_levels[6'd14] = 30'h0000e3c6;
    search_3_field_0_levels[6'd15] = 30'h00011c2b;
    search_3_field_0_levels[6'd16] = 30'h3ffef814;
    search_3_field_0_levels[6'd17] = 30'h3fff4b05;
    search_3_field_0_levels[6'd18] = 30'h3fffa883;
    search_3_field_0_levels[6'd19] = 30'h3fffe825;
    search_3_field_0_levels[6'd20] = 30'h000043f6;
    search_3_field_0_levels[6'd21] = 30'h0000a8cf;
    search_3_field_0_levels[6'd22] = 30'h00010fdc;
    search_3_field_0_levels[6'd23] = 30'h17bc3000;
    search_3_field_0_levels[6'd24] = 30'h3ffef742;
    search_3_field_0_levels[6'd25] = 30'h3fff44c1;
    search_3_field_0_levels[6'd26] = 30'h3fff9b7b;
    search_3_field_0_levels[6'd27] = 30'h3fffd901;
    search_3_field_0_levels[6'd28] = 30'h00002020;
    search_3_field_0_levels[6'd29] = 30'h000079d4;
    search_3_field_0_levels[6'd30] = 30'h0000c3ed;
    search_3_field_0_levels[6'd31] = 30'h00012111;
    search_3_field_0_levels[6'd32] = 30'h3ffef544;
    search_3_field_0_levels[6'd33] = 30'h3fff3d30;
    search_3_field_0_levels[6'd34] = 30'h3fff94db;
    search_3_field_0_levels[6'd35] = 30'h0000219c;
    search_3_field_0_levels[6'd36] = 30'h0000841c;
    search_3_field_0_levels[6'd37] = 30'h0000e888;
    search_3_field_0_levels[6'd38] = 30'h17bc3000;
    search_3_field_0_levels[6'd39] = 30'h17bc3000;
    search_3_field_0_levels[6'd40] = 30'h3fff2f3c;
    search_3_field_0_levels[6'd41] = 30'h3fffce88;
    search_3_field_0_levels[6'd42] = 30'h0000462d;
    search_3_field_0_levels[6'd43] = 30'h0000d9d3;
    search_3_field_0_levels[6'd44] = 30'h17bc3000;
    search_3_field_0_levels[6'd45] = 30'h17bc3000;
    search_3_field_0_levels[6'd46] = 30'h17bc3000;
    search_3_field_0_levels[6'd47] = 30'h17bc3000;
  end

  always @(posedge clk) begin
    if (table_writer_write[4]) search_4_field_0_levels[table_writer_row[6:0]] <= table_writer_gathered[29:0];
  end

  // The contents of search_4_field_0_levels.
  initial begin
    search_4_field_0_levels[7'd0] = 30'h3ffed87e;
    search_4_field_0_levels[7'd1] = 30'h3fff00d6;
    search_4_field_0_levels[7'd2] = 30'h3fff1331;
    search_4_field_0_levels[7'd3] = 30'h3fff4290;
    search_4_field_0_levels[7'd4] = 30'h3fff7dbd;
    search_4_field_0_levels[7'd5] = 30'h3fffa519;
    search_4_field_0_levels[7'd6] = 30'h3fffd806;
    search_4_field_0_levels[7'd7] = 30'h3ffff22e;
    search_4_field_0_levels[7'd8] = 30'h00002576;
    search_4_field_0_levels[7'd9] = 30'h0000650d;
    search_4_field_0_levels[7'd10] = 30'h00008573;
    search_4_field_0_levels[7'd11] = 30'h0000a3df;
    search_4_field_0_levels[7'd12] = 30'h0000c79b;
    search_4_field_0_levels[7'd13] = 30'h0000e363;
    search_4_field_0_levels[7'd14] = 30'h0001105e;
    search_4_field_0_levels[7'd15] = 30'h000127db;
    search_4_field_0_levels[7'd16] = 30'h3ffee29e;
    search_4_field_0_levels[7'd17] = 30'h3fff0e19;
    search_4_field_0_levels[7'd18] = 30'h3fff399c;
    search_4_field_0_levels[7'd19] = 30'h3fff63b9;
    search_4_field_0_levels[7'd20] = 30'h3fff8fa8;
    search_4_field_0_levels[7'd21] = 30'h3fffa9e3;
    search_4_field_0_levels[7'd22] = 30'h3fffcf87;
    search_4_field_0_levels[7'd23] = 30'h000001b1;
    search_4_field_0_levels[7'd24] = 30'h00002d84;
    search_4_field_0_levels[7'd25] = 30'h00004ca1;
    search_4_field_0_levels[7'd26] = 30'h000072c2;
    search_4_field_0_levels[7'd27] = 30'h00009d45;
    search_4_field_0_levels[7'd28] = 30'h0000ca51;
    search_4_field_0_levels[7'd29] = 30'h0000f62f;
    search_4_field_0_levels[7'd30] = 30'h00011273;
    search_4_field_0_levels[7'd31] = 30'h00012c8a;
    search_4_field_0_levels[7'd32] = 30'h3ffee3ab;
    search_4_field_0_levels[7'd33] = 30'h3fff0ef9;
    search_4_field_0_levels[7'd34] = 30'h3fff385c;
    search_4_field_0_levels[7'd35] = 30'h3fff5e50;
    search_4_field_0_levels[7'd36] = 30'h3fff8921;
    search_4_field_0_levels[7'd37] = 30'h3fffbb05;
    search_4_field_0_levels[7'd38] = 30'h3fffe1a5;
    search_4_field_0_levels[7'd39] = 30'h000003fa;
    search_4_field_0_levels[7'd40] = 30'h000032aa;
    search_4_field_0_levels[7'd41] = 30'h00004c4f;
    search_4_field_0_levels[7'd42] = 30'h00008863;
    search_4_field_0_levels[7'd43] = 30'h0000c1f6;
    search_4_field_0_levels[7'd44] = 30'h0000f87d;
    search_4_field_0_levels[7'd45] = 30'h000121e8;
    search_4_field_0_levels[7'd46] = 30'h17bc3000;
    search_4_field_0_levels[7'd47] = 30'h17bc3000;
    search_4_field_0_levels[7'd48] = 30'h3ffed936;
    search_4_field_0_levels[7'd49] = 30'h3fff0896;
    search_4_field_0_levels[7'd50] = 30'h3fff3293;
    search_4_field_0_levels[7'd51] = 30'h3fff6238;
    search_4_field_0_levels[7'd52] = 30'h3fff8848;
    search_4_field_0_levels[7'd53] = 30'h3fffa2fa;
    search_4_field_0_levels[7'd54] = 30'h3fffcfd2;
    search_4_field_0_levels[7'd55] = 30'h3fffefbc;
    search_4_field_0_levels[7'd56] = 30'h00001344;
    search_4_field_0_levels[7'd57] = 30'h00002dfd;
    search_4_field_0_levels[7'd58] = 30'h00006a08;
    search_4_field_0_levels[7'd59] = 30'h00008e45;
    search_4_field_0_levels[7'd60] = 30'h0000b0b0;
    search_4_field_0_levels[7'd61] = 30'h0000d2aa;
    search_4_field_0_levels[7'd62] = 30'h0001109d;
    search_4_field_0_levels[7'd63] = 30'h00012f81;
    search_4_field_0_levels[7'd64] = 30'h3ffee144;
    search_4_field_0_levels[7'd65] = 30'h3fff0035;
    search_4_field_0_levels[7'd66] = 30'h3fff27ec;
    search_4_field_0_levels[7'd67] = 30'h3fff56dc;
    search_4_field_0_levels[7'd68] = 30'h3fff7ee4;
    search_4_field_0_levels[7'd69] = 30'h3fffba56;
    search_4_field_0_levels[7'd70] = 30'h3ffff440;
    search_4_field_0_levels[7'd71] = 30'h000039a7;
    search_4_field_0_levels[7'd72] = 30'h00006fc3;
    search_4_field_0_levels[7'd73] = 30'h00009635;
    search_4_field_0_levels[7'd74] = 30'h0000c2bc;
    search_4_field_0_levels[7'd75] = 30'h0000fea2;
    search_4_field_0_levels[7'd76] = 30'h17bc3000;
    search_4_field_0_levels[7'd77] = 30'h17bc3000;
    search_4_field_0_levels[7'd78] = 30'h17bc3000;
    search_4_field_0_levels[7'd79] = 30'h17bc3000;
    search_4_field_0_levels[7'd80] = 30'h3ffef715;
    search_4_field_0_levels[7'd81] = 30'h3fff6fb0;
    search_4_field_0_levels[7'd82] = 30'h3fffb427;
    search_4_field_0_levels[7'd83] = 30'h3fffffdf;
    search_4_field_0_levels[7'd84] = 30'h00002d57;
    search_4_field_0_levels[7'd85] = 30'h000060ca;
    search_4_field_0_levels[7'd86] = 30'h0000beae;
    search_4_field_0_levels[7'd87] = 30'h0001072d;
    search_4_field_0_levels[7'd88] = 30'h17bc3000;
    search_4_field_0_levels[7'd89] = 30'h17bc3000;
    search_4_field_0_levels[7'd90] = 30'h17bc3000;
    search_4_field_0_levels[7'd91] = 30'h17bc3000;
    search_4_field_0_levels[7'd92] = 30'h17bc3000;
    search_4_field_0_levels[7'd93] = 30'h17bc3000;
    search_4_field_0_levels[7'd94] = 30'h17bc3000;
    search_4_field_0_levels[7'd95] = 30'h17bc3000;
  end

  always @(posedge clk) begin
    if (table_writer_write[5]) search_5_field_0_levels[table_writer_row[7:0]] <= table_writer_gathered[29:0];
  end

  // The contents of search_5_field_0_levels.
  initial begin
    search_5_field_0_levels[8'd0] = 30'h3ffed10d;
    search_5_field_0_levels[8'd1] = 30'h3ffedd67;
    search_5_field_0_levels[8'd2] = 30'h3ffef458;
    search_5_field_0_levels[8'd3] = 30'h3fff050e;
    search_5_field_0_levels[8'd4] = 30'h3fff0f37;
    search_5_field_0_levels[8'd5] = 30'h3fff1c79;
    search_5_field_0_levels[8'd6] = 30'h3fff3a47;
    search_5_field_0_levels[8'd7] = 30'h3fff5668;
    search_5_field_0_levels[8'd8] = 30'h3fff6a3c;
    search_5_field_0_levels[8'd9] = 30'h3fff81b8;
    search_5_field_0_levels[8'd10] = 30'h3fff9b93;
    search_5_field_0_levels[8'd11] = 30'h3fffb233;
    search_5_field_0_levels[8'd12] = 30'h3fffcb55;
    search_5_field_0_levels[8'd13] = 30'h3fffdfb0;
    search_5_field_0_levels[8'd14] = 30'h3fffea7c;
    search_5_field_0_levels[8'd15] = 30'h00000055;
    search_5_field_0_levels[8'd16] = 30'h00001b17;
    search_5_field_0_levels[8'd17] = 30'h000034be;
    search_5_field_0_levels[8'd18] = 30'h00005495;
    search_5_field_0_levels[8'd19] = 30'h000069d3;
    search_5_field_0_levels[8'd20] = 30'h0000805c;
    search_5_field_0_levels[8'd21] = 30'h00008d9c;
    search_5_field_0_levels[8'd22] = 30'h00009c1d;
    search_5_field_0_levels[8'd23] = 30'h0000acc5;
    search_5_field_0_levels[8'd24] = 30'h0000c56a;
    search_5_field_0_levels[8'd25] = 30'h0000cd64;
    search_5_field_0_levels[8'd26] = 30'h0000e028;
    search_5_field_0_levels[8'd27] = 30'h0000ef53;
    search_5_field_0_levels[8'd28] = 30'h00010522;
    search_5_field_0_levels[8'd29] = 30'h00011a3e;
    search_5_field_0_levels[8'd30] = 30'h000120c2;
    search_5_field_0_levels[8'd31] = 30'h00012eb1;
    search_5_field_0_levels[8'd32] = 30'h3ffed3fd;
    search_5_field_0_levels[8'd33] = 30'h3ffef0a4;
    search_5_field_0_levels[8'd34] = 30'h3fff0702;
    search_5_field_0_levels[8'd35] = 30'h3fff15bc;
    search_5_field_0_levels[8'd36] = 30'h3fff2b39;
    search_5_field_0_levels[8'd37] = 30'h3fff4833;
    search_5_field_0_levels[8'd38] = 30'h3fff4fbc;
    search_5_field_0_levels[8'd39] = 30'h3fff7588;
    search_5_field_0_levels[8'd40] = 30'h3fff827c;
    search_5_field_0_levels[8'd41] = 30'h3fff92b3;
    search_5_field_0_levels[8'd42] = 30'h3fffa301;
    search_5_field_0_levels[8'd43] = 30'h3fffb40c;
    search_5_field_0_levels[8'd44] = 30'h3fffc58e;
    search_5_field_0_levels[8'd45] = 30'h3fffe119;
    search_5_field_0_levels[8'd46] = 30'h3ffff5ee;
    search_5_field_0_levels[8'd47] = 30'h00000ff9;
    search_5_field_0_levels[8'd48] = 30'h00002421;
    search_5_field_0_levels[8'd49] = 30'h000039bc;
    search_5_field_0_levels[8'd50] = 30'h00004974;
    search_5_field_0_levels[8'd51] = 30'h00005aea;
    search_5_field_0_levels[8'd52] = 30'h000063cc;
    search_5_field_0_levels[8'd53] = 30'h000083ce;
    search_5_field_0_levels[8'd54] = 30'h00009195;
    search_5_field_0_levels[8'd55] = 30'h0000ab15;
    search_5_field_0_levels[8'd56] = 30'h0000bdde;
    search_5_field_0_levels[8'd57] = 30'h0000d910;
    search_5_field_0_levels[8'd58] = 30'h0000f16e;
    search_5_field_0_levels[8'd59] = 30'h0000fdad;
    search_5_field_0_levels[8'd60] = 30'h00010707;
    search_5_field_0_levels[8'd61] = 30'h000114e0;
    search_5_field_0_levels[8'd62] = 30'h0001222e;
    search_5_field_0_levels[8'd63] = 30'h0001363a;
    search_5_field_0_levels[8'd64] = 30'h3ffedba0;
    search_5_field_0_levels[8'd65] = 30'h3ffef2fb;
    search_5_field_0_levels[8'd66] = 30'h3fff0c5e;
    search_5_field_0_levels[8'd67] = 30'h3fff234c;
    search_5_field_0_levels[8'd68] = 30'h3fff34b0;
    search_5_field_0_levels[8'd69] = 30'h3fff437e;
    search_5_field_0_levels[8'd70] = 30'h3fff564d;
    search_5_field_0_levels[8'd71] = 30'h3fff6cb9;
    search_5_field_0_levels[8'd72] = 30'h3fff8276;
    search_5_field_0_levels[8'd73] = 30'h3fffa435;
    search_5_field_0_levels[8'd74] = 30'h3fffb573;
    search_5_field_0_levels[8'd75] = 30'h3fffc5a6;
    search_5_field_0_levels[8'd76] = 30'h3fffdc8e;
    search_5_field_0_levels[8'd77] = 30'h3fffe52f;
    search_5_field_0_levels[8'd78] = 30'h3ffff274;
    search_5_field_0_levels[8'd79] = 30'h000009a5;
    search_5_field_0_levels[8'd80] = 30'h00002791;
    search_5_field_0_levels[8'd81] = 30'h00004077;
    search_5_field_0_levels[8'd82] = 30'h00004822;
    search_5_field_0_levels[8'd83] = 30'h00005ee2;
    search_5_field_0_levels[8'd84] = 30'h00007f2c;
    search_5_field_0_levels[8'd85] = 30'h0000978b;
    search_5_field_0_levels[8'd86] = 30'h0000b996;
    search_5_field_0_levels[8'd87] = 30'h0000cf20;
    search_5_field_0_levels[8'd88] = 30'h0000e0d2;
    search_5_field_0_levels[8'd89] = 30'h0000fca3;
    search_5_field_0_levels[8'd90] = 30'h000115a1;
    search_5_field_0_levels[8'd91] = 30'h00012cdb;
    search_5_field_0_levels[8'd92] = 30'h17bc3000;
    search_5_field_0_levels[8'd93] = 30'h17bc3000;
    search_5_field_0_levels[8'd94] = 30'h17bc3000;
    search_5_field_0_levels[8'd95] = 30'h17bc3000;
    search_5_field_0_levels[8'd96] = 30'h3ffecffa;
    search_5_field_0_levels[8'd97] = 30'h3ffee97e;
    search_5_field_0_levels[8'd98] = 30'h3ffefce7;
    search_5_field_0_levels[8'd99] = 30'h3fff166f;
    search_5_field_0_levels[8'd100] = 30'h3fff2a97;
    search_5_field_0_levels[8'd101] = 30'h3fff3ff4;
    search_5_field_0_levels[8'd102] = 30'h3fff488e;
    search_5_field_0_levels[8'd103] = 30'h3fff73c9;
    search_5_field_0_levels[8'd104] = 30'h3fff7eb7;
    search_5_field_0_levels[8'd105] = 30'h3fff8e89;
    search_5_field_0_levels[8'd106] = 30'h3fff9fc9;
    search_5_field_0_levels[8'd107] = 30'h3fffa8bd;
    search_5_field_0_levels[8'd108] = 30'h3fffc2b3;
    search_5_field_0_levels[8'd109] = 30'h3fffd42a;
    search_5_field_0_levels[8'd110] = 30'h3fffe846;
    search_5_field_0_levels[8'd111] = 30'h00000007;
    search_5_field_0_levels[8'd112] = 30'h00001139;
    search_5_field_0_levels[8'd113] = 30'h000019d6;
    search_5_field_0_levels[8'd114] = 30'h000028e9;
    search_5_field_0_levels[8'd115] = 30'h00003b42;
    search_5_field_0_levels[8'd116] = 30'h00005650;
    search_5_field_0_levels[8'd117] = 30'h00007623;
    search_5_field_0_levels[8'd118] = 30'h0000820c;
    search_5_field_0_levels[8'd119] = 30'h0000935b;
    search_5_field_0_levels[8'd120] = 30'h0000a3ed;
    search_5_field_0_levels[8'd121] = 30'h0000bff9;
    search_5_field_0_levels[8'd122] = 30'h0000c81c;
    search_5_field_0_levels[8'd123] = 30'h0000eb95;
    search_5_field_0_levels[8'd124] = 30'h0000ffee;
    search_5_field_0_levels[8'd125] = 30'h000118e4;
    search_5_field_0_levels[8'd126] = 30'h000127c8;
    search_5_field_0_levels[8'd127] = 30'h0001347b;
    search_5_field_0_levels[8'd128] = 30'h3ffeda72;
    search_5_field_0_levels[8'd129] = 30'h3ffeebce;
    search_5_field_0_levels[8'd130] = 30'h3ffef946;
    search_5_field_0_levels[8'd131] = 30'h3fff102a;
    search_5_field_0_levels[8'd132] = 30'h3fff221a;
    search_5_field_0_levels[8'd133] = 30'h3fff2bd5;
    search_5_field_0_levels[8'd134] = 30'h3fff499e;
    search_5_field_0_levels[8'd135] = 30'h3fff6948;
    search_5_field_0_levels[8'd136] = 30'h3fff7db1;
    search_5_field_0_levels[8'd137] = 30'h3fff8b48;
    search_5_field_0_levels[8'd138] = 30'h3fffa317;
    search_5_field_0_levels[8'd139] = 30'h3fffcd3d;
    search_5_field_0_levels[8'd140] = 30'h3fffe8e3;
    search_5_field_0_levels[8'd141] = 30'h3ffffc94;
    search_5_field_0_levels[8'd142] = 30'h0000276d;
    search_5_field_0_levels[8'd143] = 30'h00004e03;
    search_5_field_0_levels[8'd144] = 30'h0000653c;
    search_5_field_0_levels[8'd145] = 30'h00007738;
    search_5_field_0_levels[8'd146] = 30'h000090ad;
    search_5_field_0_levels[8'd147] = 30'h0000a032;
    search_5_field_0_levels[8'd148] = 30'h0000b437;
    search_5_field_0_levels[8'd149] = 30'h0000d959;
    search_5_field_0_levels[8'd150] = 30'h0000f390;
    search_5_field_0_levels[8'd151] = 30'h000111c5;
    search_5_field_0_levels[8'd152] = 30'h00012f3e;
    search_5_field_0_levels[8'd153] = 30'h17bc3000;
    search_5_field_0_levels[8'd154] = 30'h17bc3000;
    search_5_field_0_levels[8'd155] = 30'h17bc3000;
    search_5_field_0_levels[8'd156] = 30'h17bc3000;
    search_5_field_0_levels[8'd157] = 30'h17bc3000;
    search_5_field_0_levels[8'd158] = 30'h17bc3000;
    search_5_field_0_levels[8'd159] = 30'h17bc3000;
    search_5_field_0_levels[8'd160] = 30'h3ffed8bf;
    search_5_field_0_levels[8'd161] = 30'h3fff0f98;
    search_5_field_0_levels[8'd162] = 30'h3fff5aec;
    search_5_field_0_levels[8'd163] = 30'h3fff9004;
    search_5_field_0_levels[8'd164] = 30'h3fff9ec6;
    search_5_field_0_levels[8'd165] = 30'h3fffc002;
    search_5_field_0_levels[8'd166] = 30'h3fffe490;
    search_5_field_0_levels[8'd167] = 30'h000008d5;
    search_5_field_0_levels[8'd168] = 30'h00001f20;
    search_5_field_0_levels[8'd169] = 30'h00003532;
    search_5_field_0_levels[8'd170] = 30'h00004b47;
    search_5_field_0_levels[8'd171] = 30'h00007928;
    search_5_field_0_levels[8'd172] = 30'h0000b1c0;
    search_5_field_0_levels[8'd173] = 30'h0000c3c6;
    search_5_field_0_levels[8'd174] = 30'h0000ebf1;
    search_5_field_0_levels[8'd175] = 30'h0001160b;
    search_5_field_0_levels[8'd176] = 30'h00013030;
    search_5_field_0_levels[8'd177] = 30'h17bc3000;
    search_5_field_0_levels[8'd178] = 30'h17bc3000;
    search_5_field_0_levels[8'd179] = 30'h17bc3000;
    search_5_field_0_levels[8'd180] = 30'h17bc3000;
    search_5_field_0_levels[8'd181] = 30'h17bc3000;
    search_5_field_0_levels[8'd182] = 30'h17bc3000;
    search_5_field_0_levels[8'd183] = 30'h17bc3000;
    search_5_field_0_levels[8'd184] = 30'h17bc3000;
    search_5_field_0_levels[8'd185] = 30'h17bc3000;
    search_5_field_0_levels[8'd186] = 30'h17bc3000;
    search_5_field_0_levels[8'd187] = 30'h17bc3000;
    search_5_field_0_levels[8'd188] = 30'h17bc3000;
    search_5_field_0_levels[8'd189] = 30'h17bc3000;
    search_5_field_0_levels[8'd190] = 30'h17bc3000;
    search_5_field_0_levels[8'd191] = 30'h17bc3000;
  end

  always @(posedge clk) begin
    if (table_writer_write[6]) search_6_field_0_levels[table_writer_row[8:0]] <= table_writer_gathered[29:0];
  end

  // The contents of search_6_field_0_levels.
  initial $readmemh("network_8_rescale5_search_6_field_0_levels.mem", search_6_field_0_levels);

  always @(posedge clk) begin
    if (table_writer_write[7]) search_7_field_0_levels[table_writer_row[9:0]] <= table_writer_gathered[29:0];
  end

  // The contents of search_7_field_0_levels.
  initial $readmemh("network_8_rescale5_search_7_field_0_levels.mem", search_7_field_0_levels);

  always @(posedge clk) begin
    if (table_writer_write[8]) field_0_codes[table_writer_row] <= table_writer_gathered[7:0];
  end

  // The contents of field_0_codes.
  initial $readmemh("network_8_rescale5_field_0_codes.mem", field_0_codes);

  always @(posedge clk) begin
    if (results_write_17) results[results_head[4:0]] <= field_0_codes_row;
  end

  wire unused = &{1'b0, results_head_wrap, results_tail_wrap, table_writer_gathered[31:30],
      table_writer_restart, search_0_field_0_count_term[29:0], search_1_field_0_count_term[29:0],
      search_2_field_0_count_term[29:0], search_3_field_0_count_term[29:0], search_4_field_0_count_term[29:0],
      search_5_field_0_count_term[29:0], search_6_field_0_count_term[29:0],
      search_7_field_0_count_term[29:0]};
endmodule

`default_nettype wire
