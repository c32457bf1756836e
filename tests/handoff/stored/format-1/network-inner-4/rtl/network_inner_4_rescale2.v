// Turns values into codes: 6 a cycle, by a search among 15 loaded thresholds.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_inner_4_rescale2 (
    input  wire clk,
    input  wire reset,
    input  wire [77:0] in0_data,
    input  wire in0_valid,
    output wire in0_ready,
    output wire [23:0] out_data,
    output wire out_valid,
    input  wire out_ready,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire in0_accepts;
  wire has_room;
  wire takes;
  reg  [77:0] in0_taken = {14'd0, 64'd0};
  reg  word = 1'b0;
  wire word_wrap;
  reg  [12:0] search_0_field_0_levels_row = 13'd0;
  wire [12:0] search_0_field_0_count_term;
  reg  search_0_field_0_count = 1'b0;
  reg  [12:0] search_0_field_1_levels_row = 13'd0;
  wire [12:0] search_0_field_1_count_term;
  reg  search_0_field_1_count = 1'b0;
  reg  [12:0] search_0_field_2_levels_row = 13'd0;
  wire [12:0] search_0_field_2_count_term;
  reg  search_0_field_2_count = 1'b0;
  reg  [12:0] search_0_field_3_levels_row = 13'd0;
  wire [12:0] search_0_field_3_count_term;
  reg  search_0_field_3_count = 1'b0;
  reg  [12:0] search_0_field_4_levels_row = 13'd0;
  wire [12:0] search_0_field_4_count_term;
  reg  search_0_field_4_count = 1'b0;
  reg  [12:0] search_0_field_5_levels_row = 13'd0;
  wire [12:0] search_0_field_5_count_term;
  reg  search_0_field_5_count = 1'b0;
  reg  word_1 = 1'b0;
  reg  word_2 = 1'b0;
  reg  [12:0] search_1_field_0_levels_row = 13'd0;
  reg  [12:0] search_1_field_0_value_1 = 13'd0;
  reg  [12:0] search_1_field_0_value_2 = 13'd0;
  reg  search_1_field_0_known = 1'b0;
  wire [12:0] search_1_field_0_count_term;
  reg  [1:0] search_1_field_0_count = 2'd0;
  reg  [12:0] search_1_field_1_levels_row = 13'd0;
  reg  [12:0] search_1_field_1_value_1 = 13'd0;
  reg  [12:0] search_1_field_1_value_2 = 13'd0;
  reg  search_1_field_1_known = 1'b0;
  wire [12:0] search_1_field_1_count_term;
  reg  [1:0] search_1_field_1_count = 2'd0;
  reg  [12:0] search_1_field_2_levels_row = 13'd0;
  reg  [12:0] search_1_field_2_value_1 = 13'd0;
  reg  [12:0] search_1_field_2_value_2 = 13'd0;
  reg  search_1_field_2_known = 1'b0;
  wire [12:0] search_1_field_2_count_term;
  reg  [1:0] search_1_field_2_count = 2'd0;
  reg  [12:0] search_1_field_3_levels_row = 13'd0;
  reg  [12:0] search_1_field_3_value_1 = 13'd0;
  reg  [12:0] search_1_field_3_value_2 = 13'd0;
  reg  search_1_field_3_known = 1'b0;
  wire [12:0] search_1_field_3_count_term;
  reg  [1:0] search_1_field_3_count = 2'd0;
  reg  [12:0] search_1_field_4_levels_row = 13'd0;
  reg  [12:0] search_1_field_4_value_1 = 13'd0;
  reg  [12:0] search_1_field_4_value_2 = 13'd0;
  reg  search_1_field_4_known = 1'b0;
  wire [12:0] search_1_field_4_count_term;
  reg  [1:0] search_1_field_4_count = 2'd0;
  reg  [12:0] search_1_field_5_levels_row = 13'd0;
  reg  [12:0] search_1_field_5_value_1 = 13'd0;
  reg  [12:0] search_1_field_5_value_2 = 13'd0;
  reg  search_1_field_5_known = 1'b0;
  wire [12:0] search_1_field_5_count_term;
  reg  [1:0] search_1_field_5_count = 2'd0;
  reg  word_3 = 1'b0;
  reg  word_4 = 1'b0;
  reg  [12:0] search_2_field_0_levels_row = 13'd0;
  reg  [12:0] search_2_field_0_value_1 = 13'd0;
  reg  [12:0] search_2_field_0_value_2 = 13'd0;
  reg  [1:0] search_2_field_0_known = 2'd0;
  wire [12:0] search_2_field_0_count_term;
  reg  [2:0] search_2_field_0_count = 3'd0;
  reg  [12:0] search_2_field_1_levels_row = 13'd0;
  reg  [12:0] search_2_field_1_value_1 = 13'd0;
  reg  [12:0] search_2_field_1_value_2 = 13'd0;
  reg  [1:0] search_2_field_1_known = 2'd0;
  wire [12:0] search_2_field_1_count_term;
  reg  [2:0] search_2_field_1_count = 3'd0;
  reg  [12:0] search_2_field_2_levels_row = 13'd0;
  reg  [12:0] search_2_field_2_value_1 = 13'd0;
  reg  [12:0] search_2_field_2_value_2 = 13'd0;
  reg  [1:0] search_2_field_2_known = 2'd0;
  wire [12:0] search_2_field_2_count_term;
  reg  [2:0] search_2_field_2_count = 3'd0;
  reg  [12:0] search_2_field_3_levels_row = 13'd0;
  reg  [12:0] search_2_field_3_value_1 = 13'd0;
  reg  [12:0] search_2_field_3_value_2 = 13'd0;
  reg  [1:0] search_2_field_3_known = 2'd0;
  wire [12:0] search_2_field_3_count_term;
  reg  [2:0] search_2_field_3_count = 3'd0;
  reg  [12:0] search_2_field_4_levels_row = 13'd0;
  reg  [12:0] search_2_field_4_value_1 = 13'd0;
  reg  [12:0] search_2_field_4_value_2 = 13'd0;
  reg  [1:0] search_2_field_4_known = 2'd0;
  wire [12:0] search_2_field_4_count_term;
  reg  [2:0] search_2_field_4_count = 3'd0;
  reg  [12:0] search_2_field_5_levels_row = 13'd0;
  reg  [12:0] search_2_field_5_value_1 = 13'd0;
  reg  [12:0] search_2_field_5_value_2 = 13'd0;
  reg  [1:0] search_2_field_5_known = 2'd0;
  wire [12:0] search_2_field_5_count_term;
  reg  [2:0] search_2_field_5_count = 3'd0;
  reg  word_5 = 1'b0;
  reg  word_6 = 1'b0;
  reg  [12:0] search_3_field_0_levels_row = 13'd0;
  reg  [12:0] search_3_field_0_value_1 = 13'd0;
  reg  [12:0] search_3_field_0_value_2 = 13'd0;
  reg  [2:0] search_3_field_0_known = 3'd0;
  wire [12:0] search_3_field_0_count_term;
  reg  [3:0] search_3_field_0_count = 4'd0;
  reg  [12:0] search_3_field_1_levels_row = 13'd0;
  reg  [12:0] search_3_field_1_value_1 = 13'd0;
  reg  [12:0] search_3_field_1_value_2 = 13'd0;
  reg  [2:0] search_3_field_1_known = 3'd0;
  wire [12:0] search_3_field_1_count_term;
  reg  [3:0] search_3_field_1_count = 4'd0;
  reg  [12:0] search_3_field_2_levels_row = 13'd0;
  reg  [12:0] search_3_field_2_value_1 = 13'd0;
  reg  [12:0] search_3_field_2_value_2 = 13'd0;
  reg  [2:0] search_3_field_2_known = 3'd0;
  wire [12:0] search_3_field_2_count_term;
  reg  [3:0] search_3_field_2_count = 4'd0;
  reg  [12:0] search_3_field_3_levels_row = 13'd0;
  reg  [12:0] search_3_field_3_value_1 = 13'd0;
  reg  [12:0] search_3_field_3_value_2 = 13'd0;
  reg  [2:0] search_3_field_3_known = 3'd0;
  wire [12:0] search_3_field_3_count_term;
  reg  [3:0] search_3_field_3_count = 4'd0;
  reg  [12:0] search_3_field_4_levels_row = 13'd0;
  reg  [12:0] search_3_field_4_value_1 = 13'd0;
  reg  [12:0] search_3_field_4_value_2 = 13'd0;
  reg  [2:0] search_3_field_4_known = 3'd0;
  wire [12:0] search_3_field_4_count_term;
  reg  [3:0] search_3_field_4_count = 4'd0;
  reg  [12:0] search_3_field_5_levels_row = 13'd0;
  reg  [12:0] search_3_field_5_value_1 = 13'd0;
  reg  [12:0] search_3_field_5_value_2 = 13'd0;
  reg  [2:0] search_3_field_5_known = 3'd0;
  wire [12:0] search_3_field_5_count_term;
  reg  [3:0] search_3_field_5_count = 4'd0;
  reg  word_7 = 1'b0;
  reg  word_8 = 1'b0;
  reg  [3:0] field_0_codes_row = 4'd0;
  reg  [3:0] field_1_codes_row = 4'd0;
  reg  [3:0] field_2_codes_row = 4'd0;
  reg  [3:0] field_3_codes_row = 4'd0;
  reg  [3:0] field_4_codes_row = 4'd0;
  reg  [3:0] field_5_codes_row = 4'd0;
  reg  results_write_1 = 1'b0;
  reg  results_write_2 = 1'b0;
  reg  results_write_3 = 1'b0;
  reg  results_write_4 = 1'b0;
  reg  results_write_5 = 1'b0;
  reg  results_write_6 = 1'b0;
  reg  results_write_7 = 1'b0;
  reg  results_write_8 = 1'b0;
  reg  results_write_9 = 1'b0;
  reg  [4:0] results_head = 5'd0;
  reg  results_head_last = 1'b0;
  wire results_head_wrap;
  wire results_read;
  reg  [4:0] results_tail = 5'd0;
  reg  results_tail_last = 1'b0;
  wire results_tail_wrap;
  wire results_ready;
  reg  results_read_1 = 1'b0;
  reg  [4:0] results_booked = 5'd16;
  wire [4:0] results_booked_change;
  wire results_out_ready;
  reg  results_out_valid = 1'b0;
  reg  [23:0] results_out_data = 24'd0;
  wire [31:0] table_writer_gathered;
  wire [4:0] table_writer_row;
  wire [29:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [12:0] search_0_field_0_levels [0:1];
  (* ram_style = "distributed" *) reg [12:0] search_0_field_1_levels [0:1];
  (* ram_style = "distributed" *) reg [12:0] search_0_field_2_levels [0:1];
  (* ram_style = "distributed" *) reg [12:0] search_0_field_3_levels [0:1];
  (* ram_style = "distributed" *) reg [12:0] search_0_field_4_levels [0:1];
  (* ram_style = "distributed" *) reg [12:0] search_0_field_5_levels [0:1];
  (* ram_style = "distributed" *) reg [12:0] search_1_field_0_levels [0:3];
  (* ram_style = "distributed" *) reg [12:0] search_1_field_1_levels [0:3];
  (* ram_style = "distributed" *) reg [12:0] search_1_field_2_levels [0:3];
  (* ram_style = "distributed" *) reg [12:0] search_1_field_3_levels [0:3];
  (* ram_style = "distributed" *) reg [12:0] search_1_field_4_levels [0:3];
  (* ram_style = "distributed" *) reg [12:0] search_1_field_5_levels [0:3];
  (* ram_style = "distributed" *) reg [12:0] search_2_field_0_levels [0:7];
  (* ram_style = "distributed" *) reg [12:0] search_2_field_1_levels [0:7];
  (* ram_style = "distributed" *) reg [12:0] search_2_field_2_levels [0:7];
  (* ram_style = "distributed" *) reg [12:0] search_2_field_3_levels [0:7];
  (* ram_style = "distributed" *) reg [12:0] search_2_field_4_levels [0:7];
  (* ram_style = "distributed" *) reg [12:0] search_2_field_5_levels [0:7];
  (* ram_style = "distributed" *) reg [12:0] search_3_field_0_levels [0:15];
  (* ram_style = "distributed" *) reg [12:0] search_3_field_1_levels [0:15];
  (* ram_style = "distributed" *) reg [12:0] search_3_field_2_levels [0:15];
  (* ram_style = "distributed" *) reg [12:0] search_3_field_3_levels [0:15];
  (* ram_style = "distributed" *) reg [12:0] search_3_field_4_levels [0:15];
  (* ram_style = "distributed" *) reg [12:0] search_3_field_5_levels [0:15];
  (* ram_style = "distributed" *) reg [3:0] field_0_codes [0:31];
  (* ram_style = "distributed" *) reg [3:0] field_1_codes [0:31];
  (* ram_style = "distributed" *) reg [3:0] field_2_codes [0:31];
  (* ram_style = "distributed" *) reg [3:0] field_3_codes [0:31];
  (* ram_style = "distributed" *) reg [3:0] field_4_codes [0:31];
  (* ram_style = "distributed" *) reg [3:0] field_5_codes [0:31];
  (* ram_style = "distributed" *) reg [23:0] results [0:15];

  assign in0_accepts = has_room;
  assign in0_ready = in0_accepts;
  assign has_room = results_booked[4];
  assign takes = in0_valid & has_room;
  always @(posedge clk) in0_taken <= in0_data;
  always @(posedge clk) if (reset) word <= 1'b0; else if (takes) word <= word + 1'b1;
  assign word_wrap = takes & word;

  // A binary search among the thresholds.
  always @(posedge clk) search_0_field_0_levels_row <= search_0_field_0_levels[word];
  assign search_0_field_0_count_term = in0_taken[12:0] - search_0_field_0_levels_row;
  always @(posedge clk) search_0_field_0_count <= ~search_0_field_0_count_term[12];
  always @(posedge clk) search_0_field_1_levels_row <= search_0_field_1_levels[word];
  assign search_0_field_1_count_term = in0_taken[25:13] - search_0_field_1_levels_row;
  always @(posedge clk) search_0_field_1_count <= ~search_0_field_1_count_term[12];
  always @(posedge clk) search_0_field_2_levels_row <= search_0_field_2_levels[word];
  assign search_0_field_2_count_term = in0_taken[38:26] - search_0_field_2_levels_row;
  always @(posedge clk) search_0_field_2_count <= ~search_0_field_2_count_term[12];
  always @(posedge clk) search_0_field_3_levels_row <= search_0_field_3_levels[word];
  assign search_0_field_3_count_term = in0_taken[51:39] - search_0_field_3_levels_row;
  always @(posedge clk) search_0_field_3_count <= ~search_0_field_3_count_term[12];
  always @(posedge clk) search_0_field_4_levels_row <= search_0_field_4_levels[word];
  assign search_0_field_4_count_term = in0_taken[64:52] - search_0_field_4_levels_row;
  always @(posedge clk) search_0_field_4_count <= ~search_0_field_4_count_term[12];
  always @(posedge clk) search_0_field_5_levels_row <= search_0_field_5_levels[word];
  assign search_0_field_5_count_term = in0_taken[77:65] - search_0_field_5_levels_row;
  always @(posedge clk) search_0_field_5_count <= ~search_0_field_5_count_term[12];
  always @(posedge clk) word_1 <= word;
  always @(posedge clk) word_2 <= word_1;
  always @(posedge clk) search_1_field_0_levels_row <= search_1_field_0_levels[{word_2,
      search_0_field_0_count}];
  always @(posedge clk) search_1_field_0_value_1 <= in0_taken[12:0];
  always @(posedge clk) search_1_field_0_value_2 <= search_1_field_0_value_1;
  always @(posedge clk) search_1_field_0_known <= search_0_field_0_count;
  assign search_1_field_0_count_term = search_1_field_0_value_2 - search_1_field_0_levels_row;
  always @(posedge clk) search_1_field_0_count <= {search_1_field_0_known, ~search_1_field_0_count_term[12]};
  always @(posedge clk) search_1_field_1_levels_row <= search_1_field_1_levels[{word_2,
      search_0_field_1_count}];
  always @(posedge clk) search_1_field_1_value_1 <= in0_taken[25:13];
  always @(posedge clk) search_1_field_1_value_2 <= search_1_field_1_value_1;
  always @(posedge clk) search_1_field_1_known <= search_0_field_1_count;
  assign search_1_field_1_count_term = search_1_field_1_value_2 - search_1_field_1_levels_row;
  always @(posedge clk) search_1_field_1_count <= {search_1_field_1_known, ~search_1_field_1_count_term[12]};
  always @(posedge clk) search_1_field_2_levels_row <= search_1_field_2_levels[{word_2,
      search_0_field_2_count}];
  always @(posedge clk) search_1_field_2_value_1 <= in0_taken[38:26];
  always @(posedge clk) search_1_field_2_value_2 <= search_1_field_2_value_1;
  always @(posedge clk) search_1_field_2_known <= search_0_field_2_count;
  assign search_1_field_2_count_term = search_1_field_2_value_2 - search_1_field_2_levels_row;
  always @(posedge clk) search_1_field_2_count <= {search_1_field_2_known, ~search_1_field_2_count_term[12]};
  always @(posedge clk) search_1_field_3_levels_row <= search_1_field_3_levels[{word_2,
      search_0_field_3_count}];
  always @(posedge clk) search_1_field_3_value_1 <= in0_taken[51:39];
  always @(posedge clk) search_1_field_3_value_2 <= search_1_field_3_value_1;
  always @(posedge clk) search_1_field_3_known <= search_0_field_3_count;
  assign search_1_field_3_count_term = search_1_field_3_value_2 - search_1_field_3_levels_row;
  always @(posedge clk) search_1_field_3_count <= {search_1_field_3_known, ~search_1_field_3_count_term[12]};
  always @(posedge clk) search_1_field_4_levels_row <= search_1_field_4_levels[{word_2,
      search_0_field_4_count}];
  always @(posedge clk) search_1_field_4_value_1 <= in0_taken[64:52];
  always @(posedge clk) search_1_field_4_value_2 <= search_1_field_4_value_1;
  always @(posedge clk) search_1_field_4_known <= search_0_field_4_count;
  assign search_1_field_4_count_term = search_1_field_4_value_2 - search_1_field_4_levels_row;
  always @(posedge clk) search_1_field_4_count <= {search_1_field_4_known, ~search_1_field_4_count_term[12]};
  always @(posedge clk) search_1_field_5_levels_row <= search_1_field_5_levels[{word_2,
      search_0_field_5_count}];
  always @(posedge clk) search_1_field_5_value_1 <= in0_taken[77:65];
  always @(posedge clk) search_1_field_5_value_2 <= search_1_field_5_value_1;
  always @(posedge clk) search_1_field_5_known <= search_0_field_5_count;
  assign search_1_field_5_count_term = search_1_field_5_value_2 - search_1_field_5_levels_row;
  always @(posedge clk) search_1_field_5_count <= {search_1_field_5_known, ~search_1_field_5_count_term[12]};
  always @(posedge clk) word_3 <= word_2;
  always @(posedge clk) word_4 <= word_3;
  always @(posedge clk) search_2_field_0_levels_row <= search_2_field_0_levels[{word_4,
      search_1_field_0_count}];
  always @(posedge clk) search_2_field_0_value_1 <= search_1_field_0_value_2;
  always @(posedge clk) search_2_field_0_value_2 <= search_2_field_0_value_1;
  always @(posedge clk) search_2_field_0_known <= search_1_field_0_count;
  assign search_2_field_0_count_term = search_2_field_0_value_2 - search_2_field_0_levels_row;
  always @(posedge clk) search_2_field_0_count <= {search_2_field_0_known, ~search_2_field_0_count_term[12]};
  always @(posedge clk) search_2_field_1_levels_row <= search_2_field_1_levels[{word_4,
      search_1_field_1_count}];
  always @(posedge clk) search_2_field_1_value_1 <= search_1_field_1_value_2;
  always @(posedge clk) search_2_field_1_value_2 <= search_2_field_1_value_1;
  always @(posedge clk) search_2_field_1_known <= search_1_field_1_count;
  assign search_2_field_1_count_term = search_2_field_1_value_2 - search_2_field_1_levels_row;
  always @(posedge clk) search_2_field_1_count <= {search_2_field_1_known, ~search_2_field_1_count_term[12]};
  always @(posedge clk) search_2_field_2_levels_row <= search_2_field_2_levels[{word_4,
      search_1_field_2_count}];
  always @(posedge clk) search_2_field_2_value_1 <= search_1_field_2_value_2;
  always @(posedge clk) search_2_field_2_value_2 <= search_2_field_2_value_1;
  always @(posedge clk) search_2_field_2_known <= search_1_field_2_count;
  assign search_2_field_2_count_term = search_2_field_2_value_2 - search_2_field_2_levels_row;
  always @(posedge clk) search_2_field_2_count <= {search_2_field_2_known, ~search_2_field_2_count_term[12]};
  always @(posedge clk) search_2_field_3_levels_row <= search_2_field_3_levels[{word_4,
      search_1_field_3_count}];
  always @(posedge clk) search_2_field_3_value_1 <= search_1_field_3_value_2;
  always @(posedge clk) search_2_field_3_value_2 <= search_2_field_3_value_1;
  always @(posedge clk) search_2_field_3_known <= search_1_field_3_count;
  assign search_2_field_3_count_term = search_2_field_3_value_2 - search_2_field_3_levels_row;
  always @(posedge clk) search_2_field_3_count <= {search_2_field_3_known, ~search_2_field_3_count_term[12]};
  always @(posedge clk) search_2_field_4_levels_row <= search_2_field_4_levels[{word_4,
      search_1_field_4_count}];
  always @(posedge clk) search_2_field_4_value_1 <= search_1_field_4_value_2;
  always @(posedge clk) search_2_field_4_value_2 <= search_2_field_4_value_1;
  always @(posedge clk) search_2_field_4_known <= search_1_field_4_count;
  assign search_2_field_4_count_term = search_2_field_4_value_2 - search_2_field_4_levels_row;
  always @(posedge clk) search_2_field_4_count <= {search_2_field_4_known, ~search_2_field_4_count_term[12]};
  always @(posedge clk) search_2_field_5_levels_row <= search_2_field_5_levels[{word_4,
      search_1_field_5_count}];
  always @(posedge clk) search_2_field_5_value_1 <= search_1_field_5_value_2;
  always @(posedge clk) search_2_field_5_value_2 <= search_2_field_5_value_1;
  always @(posedge clk) search_2_field_5_known <= search_1_field_5_count;
  assign search_2_field_5_count_term = search_2_field_5_value_2 - search_2_field_5_levels_row;
  always @(posedge clk) search_2_field_5_count <= {search_2_field_5_known, ~search_2_field_5_count_term[12]};
  always @(posedge clk) word_5 <= word_4;
  always @(posedge clk) word_6 <= word_5;
  always @(posedge clk) search_3_field_0_levels_row <= search_3_field_0_levels[{word_6,
      search_2_field_0_count}];
  always @(posedge clk) search_3_field_0_value_1 <= search_2_field_0_value_2;
  always @(posedge clk) search_3_field_0_value_2 <= search_3_field_0_value_1;
  always @(posedge clk) search_3_field_0_known <= search_2_field_0_count;
  assign search_3_field_0_count_term = search_3_field_0_value_2 - search_3_field_0_levels_row;
  always @(posedge clk) search_3_field_0_count <= {search_3_field_0_known, ~search_3_field_0_count_term[12]};
  always @(posedge clk) search_3_field_1_levels_row <= search_3_field_1_levels[{word_6,
      search_2_field_1_count}];
  always @(posedge clk) search_3_field_1_value_1 <= search_2_field_1_value_2;
  always @(posedge clk) search_3_field_1_value_2 <= search_3_field_1_value_1;
  always @(posedge clk) search_3_field_1_known <= search_2_field_1_count;
  assign search_3_field_1_count_term = search_3_field_1_value_2 - search_3_field_1_levels_row;
  always @(posedge clk) search_3_field_1_count <= {search_3_field_1_known, ~search_3_field_1_count_term[12]};
  always @(posedge clk) search_3_field_2_levels_row <= search_3_field_2_levels[{word_6,
      search_2_field_2_count}];
  always @(posedge clk) search_3_field_2_value_1 <= search_2_field_2_value_2;
  always @(posedge clk) search_3_field_2_value_2 <= search_3_field_2_value_1;
  always @(posedge clk) search_3_field_2_known <= search_2_field_2_count;
  assign search_3_field_2_count_term = search_3_field_2_value_2 - search_3_field_2_levels_row;
  always @(posedge clk) search_3_field_2_count <= {search_3_field_2_known, ~search_3_field_2_count_term[12]};
  always @(posedge clk) search_3_field_3_levels_row <= search_3_field_3_levels[{word_6,
      search_2_field_3_count}];
  always @(posedge clk) search_3_field_3_value_1 <= search_2_field_3_value_2;
  always @(posedge clk) search_3_field_3_value_2 <= search_3_field_3_value_1;
  always @(posedge clk) search_3_field_3_known <= search_2_field_3_count;
  assign search_3_field_3_count_term = search_3_field_3_value_2 - search_3_field_3_levels_row;
  always @(posedge clk) search_3_field_3_count <= {search_3_field_3_known, ~search_3_field_3_count_term[12]};
  always @(posedge clk) search_3_field_4_levels_row <= search_3_field_4_levels[{word_6,
      search_2_field_4_count}];
  always @(posedge clk) search_3_field_4_value_1 <= search_2_field_4_value_2;
  always @(posedge clk) search_3_field_4_value_2 <= search_3_field_4_value_1;
  always @(posedge clk) search_3_field_4_known <= search_2_field_4_count;
  assign search_3_field_4_count_term = search_3_field_4_value_2 - search_3_field_4_levels_row;
  always @(posedge clk) search_3_field_4_count <= {search_3_field_4_known, ~search_3_field_4_count_term[12]};
  always @(posedge clk) search_3_field_5_levels_row <= search_3_field_5_levels[{word_6,
      search_2_field_5_count}];
  always @(posedge clk) search_3_field_5_value_1 <= search_2_field_5_value_2;
  always @(posedge clk) search_3_field_5_value_2 <= search_3_field_5_value_1;
  always @(posedge clk) search_3_field_5_known <= search_2_field_5_count;
  assign search_3_field_5_count_term = search_3_field_5_value_2 - search_3_field_5_levels_row;
  always @(posedge clk) search_3_field_5_count <= {search_3_field_5_known, ~search_3_field_5_count_term[12]};

  // The code of each rank.
  always @(posedge clk) word_7 <= word_6;
  always @(posedge clk) word_8 <= word_7;
  always @(posedge clk) field_0_codes_row <= field_0_codes[{word_8, search_3_field_0_count}];
  always @(posedge clk) field_1_codes_row <= field_1_codes[{word_8, search_3_field_1_count}];
  always @(posedge clk) field_2_codes_row <= field_2_codes[{word_8, search_3_field_2_count}];
  always @(posedge clk) field_3_codes_row <= field_3_codes[{word_8, search_3_field_3_count}];
  always @(posedge clk) field_4_codes_row <= field_4_codes[{word_8, search_3_field_4_count}];
  always @(posedge clk) field_5_codes_row <= field_5_codes[{word_8, search_3_field_5_count}];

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
  always @(posedge clk) if (reset) results_head <= 5'd0;
      else if (results_write_9) results_head <= results_head + 5'd1;
  always @(posedge clk) if (reset) results_head_last <= 1'b0;
      else if (results_write_9) results_head_last <= results_head == 5'd30;
  assign results_head_wrap = results_write_9 & results_head_last;
  assign results_read = ~(results_head == results_tail) & results_ready;
  always @(posedge clk) if (reset) results_tail <= 5'd0;
      else if (results_read) results_tail <= results_tail + 5'd1;
  always @(posedge clk) if (reset) results_tail_last <= 1'b0;
      else if (results_read) results_tail_last <= results_tail == 5'd30;
  assign results_tail_wrap = results_read & results_tail_last;
  assign results_ready = ~results_out_valid | results_out_ready;
  always @(posedge clk) if (reset) results_read_1 <= 1'b0; else results_read_1 <= results_read;
  always @(posedge clk) if (reset) results_booked <= 5'd16;
      else results_booked <= results_booked + results_booked_change;
  assign results_booked_change = takes ? (results_read_1 ? 5'd0 : 5'd1) : (results_read_1 ? 5'd31 : 5'd0);
  assign results_out_ready = out_ready;
  always @(posedge clk) if (reset) results_out_valid <= 1'b0; else if (~results_out_valid |
      results_out_ready) results_out_valid <= ~(results_head == results_tail);
  always @(posedge clk) if (~(results_head == results_tail) & results_ready) results_out_data <= results[results_tail[3:0]];
  assign out_data = results_out_data;
  assign out_valid = results_out_valid;

  // A load's way into the tables.
  network_inner_4_table_writer_v4 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) search_0_field_0_levels[table_writer_row[0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_0_field_0_levels.
  initial begin
    search_0_field_0_levels[1'd0] = 13'h1fbd;
    search_0_field_0_levels[1'd1] = 13'h0763;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) search_0_field_1_levels[table_writer_row[0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_0_field_1_levels.
  initial begin
    search_0_field_1_levels[1'd0] = 13'h1ffd;
    search_0_field_1_levels[1'd1] = 13'h1fc1;
  end

  always @(posedge clk) begin
    if (table_writer_write[2]) search_0_field_2_levels[table_writer_row[0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_0_field_2_levels.
  initial begin
    search_0_field_2_levels[1'd0] = 13'h0763;
    search_0_field_2_levels[1'd1] = 13'h0001;
  end

  always @(posedge clk) begin
    if (table_writer_write[3]) search_0_field_3_levels[table_writer_row[0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_0_field_3_levels.
  initial begin
    search_0_field_3_levels[1'd0] = 13'h0038;
    search_0_field_3_levels[1'd1] = 13'h1ff0;
  end

  always @(posedge clk) begin
    if (table_writer_write[4]) search_0_field_4_levels[table_writer_row[0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_0_field_4_levels.
  initial begin
    search_0_field_4_levels[1'd0] = 13'h1fe9;
    search_0_field_4_levels[1'd1] = 13'h1ff5;
  end

  always @(posedge clk) begin
    if (table_writer_write[5]) search_0_field_5_levels[table_writer_row[0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_0_field_5_levels.
  initial begin
    search_0_field_5_levels[1'd0] = 13'h1fe5;
    search_0_field_5_levels[1'd1] = 13'h000a;
  end

  always @(posedge clk) begin
    if (table_writer_write[6]) search_1_field_0_levels[table_writer_row[1:0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_1_field_0_levels.
  initial begin
    search_1_field_0_levels[2'd0] = 13'h1f90;
    search_1_field_0_levels[2'd1] = 13'h005e;
    search_1_field_0_levels[2'd2] = 13'h0763;
    search_1_field_0_levels[2'd3] = 13'h0763;
  end

  always @(posedge clk) begin
    if (table_writer_write[7]) search_1_field_1_levels[table_writer_row[1:0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_1_field_1_levels.
  initial begin
    search_1_field_1_levels[2'd0] = 13'h1f9e;
    search_1_field_1_levels[2'd1] = 13'h009a;
    search_1_field_1_levels[2'd2] = 13'h1f85;
    search_1_field_1_levels[2'd3] = 13'h1ff1;
  end

  always @(posedge clk) begin
    if (table_writer_write[8]) search_1_field_2_levels[table_writer_row[1:0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_1_field_2_levels.
  initial begin
    search_1_field_2_levels[2'd0] = 13'h0763;
    search_1_field_2_levels[2'd1] = 13'h0763;
    search_1_field_2_levels[2'd2] = 13'h1f8d;
    search_1_field_2_levels[2'd3] = 13'h005d;
  end

  always @(posedge clk) begin
    if (table_writer_write[9]) search_1_field_3_levels[table_writer_row[1:0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_1_field_3_levels.
  initial begin
    search_1_field_3_levels[2'd0] = 13'h1fbb;
    search_1_field_3_levels[2'd1] = 13'h007e;
    search_1_field_3_levels[2'd2] = 13'h1f89;
    search_1_field_3_levels[2'd3] = 13'h0067;
  end

  always @(posedge clk) begin
    if (table_writer_write[10]) search_1_field_4_levels[table_writer_row[1:0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_1_field_4_levels.
  initial begin
    search_1_field_4_levels[2'd0] = 13'h1fcc;
    search_1_field_4_levels[2'd1] = 13'h005f;
    search_1_field_4_levels[2'd2] = 13'h1fc1;
    search_1_field_4_levels[2'd3] = 13'h005d;
  end

  always @(posedge clk) begin
    if (table_writer_write[11]) search_1_field_5_levels[table_writer_row[1:0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_1_field_5_levels.
  initial begin
    search_1_field_5_levels[2'd0] = 13'h1f85;
    search_1_field_5_levels[2'd1] = 13'h0043;
    search_1_field_5_levels[2'd2] = 13'h1fa3;
    search_1_field_5_levels[2'd3] = 13'h008e;
  end

  always @(posedge clk) begin
    if (table_writer_write[12]) search_2_field_0_levels[table_writer_row[2:0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_2_field_0_levels.
  initial begin
    search_2_field_0_levels[3'd0] = 13'h1f6f;
    search_2_field_0_levels[3'd1] = 13'h1fab;
    search_2_field_0_levels[3'd2] = 13'h004e;
    search_2_field_0_levels[3'd3] = 13'h008d;
    search_2_field_0_levels[3'd4] = 13'h0763;
    search_2_field_0_levels[3'd5] = 13'h0763;
    search_2_field_0_levels[3'd6] = 13'h0763;
    search_2_field_0_levels[3'd7] = 13'h0763;
  end

  always @(posedge clk) begin
    if (table_writer_write[13]) search_2_field_1_levels[table_writer_row[2:0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_2_field_1_levels.
  initial begin
    search_2_field_1_levels[3'd0] = 13'h1f73;
    search_2_field_1_levels[3'd1] = 13'h1fcd;
    search_2_field_1_levels[3'd2] = 13'h0014;
    search_2_field_1_levels[3'd3] = 13'h0763;
    search_2_field_1_levels[3'd4] = 13'h1f67;
    search_2_field_1_levels[3'd5] = 13'h1f97;
    search_2_field_1_levels[3'd6] = 13'h1fd5;
    search_2_field_1_levels[3'd7] = 13'h0080;
  end

  always @(posedge clk) begin
    if (table_writer_write[14]) search_2_field_2_levels[table_writer_row[2:0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_2_field_2_levels.
  initial begin
    search_2_field_2_levels[3'd0] = 13'h0763;
    search_2_field_2_levels[3'd1] = 13'h0763;
    search_2_field_2_levels[3'd2] = 13'h0763;
    search_2_field_2_levels[3'd3] = 13'h0763;
    search_2_field_2_levels[3'd4] = 13'h1f61;
    search_2_field_2_levels[3'd5] = 13'h1fee;
    search_2_field_2_levels[3'd6] = 13'h003e;
    search_2_field_2_levels[3'd7] = 13'h0084;
  end

  always @(posedge clk) begin
    if (table_writer_write[15]) search_2_field_3_levels[table_writer_row[2:0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_2_field_3_levels.
  initial begin
    search_2_field_3_levels[3'd0] = 13'h1f85;
    search_2_field_3_levels[3'd1] = 13'h1fd8;
    search_2_field_3_levels[3'd2] = 13'h0057;
    search_2_field_3_levels[3'd3] = 13'h0097;
    search_2_field_3_levels[3'd4] = 13'h1f6b;
    search_2_field_3_levels[3'd5] = 13'h1f9b;
    search_2_field_3_levels[3'd6] = 13'h0021;
    search_2_field_3_levels[3'd7] = 13'h008d;
  end

  always @(posedge clk) begin
    if (table_writer_write[16]) search_2_field_4_levels[table_writer_row[2:0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_2_field_4_levels.
  initial begin
    search_2_field_4_levels[3'd0] = 13'h1f86;
    search_2_field_4_levels[3'd1] = 13'h1fd4;
    search_2_field_4_levels[3'd2] = 13'h1ff5;
    search_2_field_4_levels[3'd3] = 13'h00a5;
    search_2_field_4_levels[3'd4] = 13'h1f9d;
    search_2_field_4_levels[3'd5] = 13'h1fe2;
    search_2_field_4_levels[3'd6] = 13'h0002;
    search_2_field_4_levels[3'd7] = 13'h008a;
  end

  always @(posedge clk) begin
    if (table_writer_write[17]) search_2_field_5_levels[table_writer_row[2:0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_2_field_5_levels.
  initial begin
    search_2_field_5_levels[3'd0] = 13'h1f65;
    search_2_field_5_levels[3'd1] = 13'h1f97;
    search_2_field_5_levels[3'd2] = 13'h002c;
    search_2_field_5_levels[3'd3] = 13'h0052;
    search_2_field_5_levels[3'd4] = 13'h1f6b;
    search_2_field_5_levels[3'd5] = 13'h1fe3;
    search_2_field_5_levels[3'd6] = 13'h003f;
    search_2_field_5_levels[3'd7] = 13'h009a;
  end

  always @(posedge clk) begin
    if (table_writer_write[18]) search_3_field_0_levels[table_writer_row[3:0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_3_field_0_levels.
  initial begin
    search_3_field_0_levels[4'd0] = 13'h1f6e;
    search_3_field_0_levels[4'd1] = 13'h1f86;
    search_3_field_0_levels[4'd2] = 13'h1fa6;
    search_3_field_0_levels[4'd3] = 13'h1fac;
    search_3_field_0_levels[4'd4] = 13'h0043;
    search_3_field_0_levels[4'd5] = 13'h0058;
    search_3_field_0_levels[4'd6] = 13'h0083;
    search_3_field_0_levels[4'd7] = 13'h009d;
    search_3_field_0_levels[4'd8] = 13'h1f91;
    search_3_field_0_levels[4'd9] = 13'h0763;
    search_3_field_0_levels[4'd10] = 13'h0763;
    search_3_field_0_levels[4'd11] = 13'h0763;
    search_3_field_0_levels[4'd12] = 13'h0763;
    search_3_field_0_levels[4'd13] = 13'h0763;
    search_3_field_0_levels[4'd14] = 13'h0763;
    search_3_field_0_levels[4'd15] = 13'h0763;
  end

  always @(posedge clk) begin
    if (table_writer_write[19]) search_3_field_1_levels[table_writer_row[3:0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_3_field_1_levels.
  initial begin
    search_3_field_1_levels[4'd0] = 13'h1f6f;
    search_3_field_1_levels[4'd1] = 13'h1f83;
    search_3_field_1_levels[4'd2] = 13'h1faf;
    search_3_field_1_levels[4'd3] = 13'h1ffb;
    search_3_field_1_levels[4'd4] = 13'h0011;
    search_3_field_1_levels[4'd5] = 13'h003a;
    search_3_field_1_levels[4'd6] = 13'h0763;
    search_3_field_1_levels[4'd7] = 13'h0763;
    search_3_field_1_levels[4'd8] = 13'h1f5d;
    search_3_field_1_levels[4'd9] = 13'h1f71;
    search_3_field_1_levels[4'd10] = 13'h1f89;
    search_3_field_1_levels[4'd11] = 13'h1f9d;
    search_3_field_1_levels[4'd12] = 13'h1fcd;
    search_3_field_1_levels[4'd13] = 13'h1fe0;
    search_3_field_1_levels[4'd14] = 13'h0035;
    search_3_field_1_levels[4'd15] = 13'h0087;
  end

  always @(posedge clk) begin
    if (table_writer_write[20]) search_3_field_2_levels[table_writer_row[3:0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_3_field_2_levels.
  initial begin
    search_3_field_2_levels[4'd0] = 13'h002b;
    search_3_field_2_levels[4'd1] = 13'h0763;
    search_3_field_2_levels[4'd2] = 13'h0763;
    search_3_field_2_levels[4'd3] = 13'h0763;
    search_3_field_2_levels[4'd4] = 13'h0763;
    search_3_field_2_levels[4'd5] = 13'h0763;
    search_3_field_2_levels[4'd6] = 13'h0763;
    search_3_field_2_levels[4'd7] = 13'h0763;
    search_3_field_2_levels[4'd8] = 13'h1f5e;
    search_3_field_2_levels[4'd9] = 13'h1f6c;
    search_3_field_2_levels[4'd10] = 13'h1fa9;
    search_3_field_2_levels[4'd11] = 13'h1ff2;
    search_3_field_2_levels[4'd12] = 13'h0035;
    search_3_field_2_levels[4'd13] = 13'h0058;
    search_3_field_2_levels[4'd14] = 13'h007a;
    search_3_field_2_levels[4'd15] = 13'h0763;
  end

  always @(posedge clk) begin
    if (table_writer_write[21]) search_3_field_3_levels[table_writer_row[3:0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_3_field_3_levels.
  initial begin
    search_3_field_3_levels[4'd0] = 13'h1f60;
    search_3_field_3_levels[4'd1] = 13'h1f99;
    search_3_field_3_levels[4'd2] = 13'h1fd0;
    search_3_field_3_levels[4'd3] = 13'h0005;
    search_3_field_3_levels[4'd4] = 13'h003d;
    search_3_field_3_levels[4'd5] = 13'h006a;
    search_3_field_3_levels[4'd6] = 13'h008f;
    search_3_field_3_levels[4'd7] = 13'h00a3;
    search_3_field_3_levels[4'd8] = 13'h1f67;
    search_3_field_3_levels[4'd9] = 13'h1f85;
    search_3_field_3_levels[4'd10] = 13'h1f96;
    search_3_field_3_levels[4'd11] = 13'h1f9d;
    search_3_field_3_levels[4'd12] = 13'h0019;
    search_3_field_3_levels[4'd13] = 13'h002d;
    search_3_field_3_levels[4'd14] = 13'h007a;
    search_3_field_3_levels[4'd15] = 13'h008e;
  end

  always @(posedge clk) begin
    if (table_writer_write[22]) search_3_field_4_levels[table_writer_row[3:0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_3_field_4_levels.
  initial begin
    search_3_field_4_levels[4'd0] = 13'h1f80;
    search_3_field_4_levels[4'd1] = 13'h1fa1;
    search_3_field_4_levels[4'd2] = 13'h1fd1;
    search_3_field_4_levels[4'd3] = 13'h1fda;
    search_3_field_4_levels[4'd4] = 13'h1fee;
    search_3_field_4_levels[4'd5] = 13'h0015;
    search_3_field_4_levels[4'd6] = 13'h009d;
    search_3_field_4_levels[4'd7] = 13'h00aa;
    search_3_field_4_levels[4'd8] = 13'h1f8e;
    search_3_field_4_levels[4'd9] = 13'h1fb4;
    search_3_field_4_levels[4'd10] = 13'h1fce;
    search_3_field_4_levels[4'd11] = 13'h1ff1;
    search_3_field_4_levels[4'd12] = 13'h1ff8;
    search_3_field_4_levels[4'd13] = 13'h000b;
    search_3_field_4_levels[4'd14] = 13'h0087;
    search_3_field_4_levels[4'd15] = 13'h009a;
  end

  always @(posedge clk) begin
    if (table_writer_write[23]) search_3_field_5_levels[table_writer_row[3:0]] <= table_writer_gathered[12:0];
  end

  // The contents of search_3_field_5_levels.
  initial begin
    search_3_field_5_levels[4'd0] = 13'h1f5b;
    search_3_field_5_levels[4'd1] = 13'h1f82;
    search_3_field_5_levels[4'd2] = 13'h1f91;
    search_3_field_5_levels[4'd3] = 13'h1fb2;
    search_3_field_5_levels[4'd4] = 13'h1fed;
    search_3_field_5_levels[4'd5] = 13'h003d;
    search_3_field_5_levels[4'd6] = 13'h0047;
    search_3_field_5_levels[4'd7] = 13'h00a1;
    search_3_field_5_levels[4'd8] = 13'h1f67;
    search_3_field_5_levels[4'd9] = 13'h1f7e;
    search_3_field_5_levels[4'd10] = 13'h1fd0;
    search_3_field_5_levels[4'd11] = 13'h0009;
    search_3_field_5_levels[4'd12] = 13'h0033;
    search_3_field_5_levels[4'd13] = 13'h0071;
    search_3_field_5_levels[4'd14] = 13'h0090;
    search_3_field_5_levels[4'd15] = 13'h00a5;
  end

  always @(posedge clk) begin
    if (table_writer_write[24]) field_0_codes[table_writer_row] <= table_writer_gathered[3:0];
  end

  // The contents of field_0_codes.
  initial begin
    field_0_codes[5'd0] = 4'h0;
    field_0_codes[5'd1] = 4'h1;
    field_0_codes[5'd2] = 4'h2;
    field_0_codes[5'd3] = 4'h3;
    field_0_codes[5'd4] = 4'h4;
    field_0_codes[5'd5] = 4'h5;
    field_0_codes[5'd6] = 4'h6;
    field_0_codes[5'd7] = 4'h7;
    field_0_codes[5'd8] = 4'h8;
    field_0_codes[5'd9] = 4'h9;
    field_0_codes[5'd10] = 4'ha;
    field_0_codes[5'd11] = 4'hb;
    field_0_codes[5'd12] = 4'hc;
    field_0_codes[5'd13] = 4'hd;
    field_0_codes[5'd14] = 4'he;
    field_0_codes[5'd15] = 4'hf;
    field_0_codes[5'd16] = 4'h0;
    field_0_codes[5'd17] = 4'hf;
    field_0_codes[5'd18] = 4'h0;
    field_0_codes[5'd19] = 4'h0;
    field_0_codes[5'd20] = 4'h0;
    field_0_codes[5'd21] = 4'h0;
    field_0_codes[5'd22] = 4'h0;
    field_0_codes[5'd23] = 4'h0;
    field_0_codes[5'd24] = 4'h0;
    field_0_codes[5'd25] = 4'h0;
    field_0_codes[5'd26] = 4'h0;
    field_0_codes[5'd27] = 4'h0;
    field_0_codes[5'd28] = 4'h0;
    field_0_codes[5'd29] = 4'h0;
    field_0_codes[5'd30] = 4'h0;
    field_0_codes[5'd31] = 4'h0;
  end

  always @(posedge clk) begin
    if (table_writer_write[25]) field_1_codes[table_writer_row] <= table_writer_gathered[3:0];
  end

  // The contents of field_1_codes.
  initial begin
    field_1_codes[5'd0] = 4'h0;
    field_1_codes[5'd1] = 4'h1;
    field_1_codes[5'd2] = 4'h2;
    field_1_codes[5'd3] = 4'h3;
    field_1_codes[5'd4] = 4'h4;
    field_1_codes[5'd5] = 4'h5;
    field_1_codes[5'd6] = 4'h6;
    field_1_codes[5'd7] = 4'h7;
    field_1_codes[5'd8] = 4'h8;
    field_1_codes[5'd9] = 4'hb;
    field_1_codes[5'd10] = 4'hc;
    field_1_codes[5'd11] = 4'hd;
    field_1_codes[5'd12] = 4'hf;
    field_1_codes[5'd13] = 4'h0;
    field_1_codes[5'd14] = 4'h0;
    field_1_codes[5'd15] = 4'h0;
    field_1_codes[5'd16] = 4'hf;
    field_1_codes[5'd17] = 4'he;
    field_1_codes[5'd18] = 4'hd;
    field_1_codes[5'd19] = 4'hc;
    field_1_codes[5'd20] = 4'hb;
    field_1_codes[5'd21] = 4'ha;
    field_1_codes[5'd22] = 4'h9;
    field_1_codes[5'd23] = 4'h8;
    field_1_codes[5'd24] = 4'h7;
    field_1_codes[5'd25] = 4'h6;
    field_1_codes[5'd26] = 4'h5;
    field_1_codes[5'd27] = 4'h4;
    field_1_codes[5'd28] = 4'h3;
    field_1_codes[5'd29] = 4'h2;
    field_1_codes[5'd30] = 4'h1;
    field_1_codes[5'd31] = 4'h0;
  end

  always @(posedge clk) begin
    if (table_writer_write[26]) field_2_codes[table_writer_row] <= table_writer_gathered[3:0];
  end

  // The contents of field_2_codes.
  initial begin
    field_2_codes[5'd0] = 4'h0;
    field_2_codes[5'd1] = 4'hf;
    field_2_codes[5'd2] = 4'h0;
    field_2_codes[5'd3] = 4'h0;
    field_2_codes[5'd4] = 4'h0;
    field_2_codes[5'd5] = 4'h0;
    field_2_codes[5'd6] = 4'h0;
    field_2_codes[5'd7] = 4'h0;
    field_2_codes[5'd8] = 4'h0;
    field_2_codes[5'd9] = 4'h0;
    field_2_codes[5'd10] = 4'h0;
    field_2_codes[5'd11] = 4'h0;
    field_2_codes[5'd12] = 4'h0;
    field_2_codes[5'd13] = 4'h0;
    field_2_codes[5'd14] = 4'h0;
    field_2_codes[5'd15] = 4'h0;
    field_2_codes[5'd16] = 4'h0;
    field_2_codes[5'd17] = 4'h1;
    field_2_codes[5'd18] = 4'h2;
    field_2_codes[5'd19] = 4'h3;
    field_2_codes[5'd20] = 4'h4;
    field_2_codes[5'd21] = 4'h5;
    field_2_codes[5'd22] = 4'h6;
    field_2_codes[5'd23] = 4'h7;
    field_2_codes[5'd24] = 4'h8;
    field_2_codes[5'd25] = 4'ha;
    field_2_codes[5'd26] = 4'hb;
    field_2_codes[5'd27] = 4'hc;
    field_2_codes[5'd28] = 4'hd;
    field_2_codes[5'd29] = 4'he;
    field_2_codes[5'd30] = 4'hf;
    field_2_codes[5'd31] = 4'h0;
  end

  always @(posedge clk) begin
    if (table_writer_write[27]) field_3_codes[table_writer_row] <= table_writer_gathered[3:0];
  end

  // The contents of field_3_codes.
  initial begin
    field_3_codes[5'd0] = 4'h0;
    field_3_codes[5'd1] = 4'h1;
    field_3_codes[5'd2] = 4'h2;
    field_3_codes[5'd3] = 4'h3;
    field_3_codes[5'd4] = 4'h4;
    field_3_codes[5'd5] = 4'h5;
    field_3_codes[5'd6] = 4'h6;
    field_3_codes[5'd7] = 4'h7;
    field_3_codes[5'd8] = 4'h8;
    field_3_codes[5'd9] = 4'h9;
    field_3_codes[5'd10] = 4'ha;
    field_3_codes[5'd11] = 4'hb;
    field_3_codes[5'd12] = 4'hc;
    field_3_codes[5'd13] = 4'hd;
    field_3_codes[5'd14] = 4'he;
    field_3_codes[5'd15] = 4'hf;
    field_3_codes[5'd16] = 4'hf;
    field_3_codes[5'd17] = 4'he;
    field_3_codes[5'd18] = 4'hd;
    field_3_codes[5'd19] = 4'hc;
    field_3_codes[5'd20] = 4'hb;
    field_3_codes[5'd21] = 4'ha;
    field_3_codes[5'd22] = 4'h9;
    field_3_codes[5'd23] = 4'h8;
    field_3_codes[5'd24] = 4'h7;
    field_3_codes[5'd25] = 4'h6;
    field_3_codes[5'd26] = 4'h5;
    field_3_codes[5'd27] = 4'h4;
    field_3_codes[5'd28] = 4'h3;
    field_3_codes[5'd29] = 4'h2;
    field_3_codes[5'd30] = 4'h1;
    field_3_codes[5'd31] = 4'h0;
  end

  always @(posedge clk) begin
    if (table_writer_write[28]) field_4_codes[table_writer_row] <= table_writer_gathered[3:0];
  end

  // The contents of field_4_codes.
  initial begin
    field_4_codes[5'd0] = 4'hf;
    field_4_codes[5'd1] = 4'he;
    field_4_codes[5'd2] = 4'hd;
    field_4_codes[5'd3] = 4'hc;
    field_4_codes[5'd4] = 4'hb;
    field_4_codes[5'd5] = 4'ha;
    field_4_codes[5'd6] = 4'h9;
    field_4_codes[5'd7] = 4'h8;
    field_4_codes[5'd8] = 4'h7;
    field_4_codes[5'd9] = 4'h6;
    field_4_codes[5'd10] = 4'h5;
    field_4_codes[5'd11] = 4'h4;
    field_4_codes[5'd12] = 4'h3;
    field_4_codes[5'd13] = 4'h2;
    field_4_codes[5'd14] = 4'h1;
    field_4_codes[5'd15] = 4'h0;
    field_4_codes[5'd16] = 4'h0;
    field_4_codes[5'd17] = 4'h1;
    field_4_codes[5'd18] = 4'h2;
    field_4_codes[5'd19] = 4'h3;
    field_4_codes[5'd20] = 4'h4;
    field_4_codes[5'd21] = 4'h5;
    field_4_codes[5'd22] = 4'h6;
    field_4_codes[5'd23] = 4'h7;
    field_4_codes[5'd24] = 4'h8;
    field_4_codes[5'd25] = 4'h9;
    field_4_codes[5'd26] = 4'ha;
    field_4_codes[5'd27] = 4'hb;
    field_4_codes[5'd28] = 4'hc;
    field_4_codes[5'd29] = 4'hd;
    field_4_codes[5'd30] = 4'he;
    field_4_codes[5'd31] = 4'hf;
  end

  always @(posedge clk) begin
    if (table_writer_write[29]) field_5_codes[table_writer_row] <= table_writer_gathered[3:0];
  end

  // The contents of field_5_codes.
  initial begin
    field_5_codes[5'd0] = 4'h0;
    field_5_codes[5'd1] = 4'h1;
    field_5_codes[5'd2] = 4'h2;
    field_5_codes[5'd3] = 4'h3;
    field_5_codes[5'd4] = 4'h4;
    field_5_codes[5'd5] = 4'h5;
    field_5_codes[5'd6] = 4'h6;
    field_5_codes[5'd7] = 4'h7;
    field_5_codes[5'd8] = 4'h8;
    field_5_codes[5'd9] = 4'h9;
    field_5_codes[5'd10] = 4'ha;
    field_5_codes[5'd11] = 4'hb;
    field_5_codes[5'd12] = 4'hc;
    field_5_codes[5'd13] = 4'hd;
    field_5_codes[5'd14] = 4'he;
    field_5_codes[5'd15] = 4'hf;
    field_5_codes[5'd16] = 4'h0;
    field_5_codes[5'd17] = 4'h1;
    field_5_codes[5'd18] = 4'h2;
    field_5_codes[5'd19] = 4'h3;
    field_5_codes[5'd20] = 4'h4;
    field_5_codes[5'd21] = 4'h5;
    field_5_codes[5'd22] = 4'h6;
    field_5_codes[5'd23] = 4'h7;
    field_5_codes[5'd24] = 4'h8;
    field_5_codes[5'd25] = 4'h9;
    field_5_codes[5'd26] = 4'ha;
    field_5_codes[5'd27] = 4'hb;
    field_5_codes[5'd28] = 4'hc;
    field_5_codes[5'd29] = 4'hd;
    field_5_codes[5'd30] = 4'he;
    field_5_codes[5'd31] = 4'hf;
  end

  always @(posedge clk) begin
    if (results_write_9) results[results_head[3:0]] <= {field_5_codes_row, field_4_codes_row,
      field_3_codes_row, field_2_codes_row, field_1_codes_row, field_0_codes_row};
  end

  wire unused = &{1'b0, word_wrap, results_head_wrap, results_tail_wrap, table_writer_gathered[31:13],
      table_writer_restart, search_0_field_0_count_term[11:0], search_0_field_1_count_term[11:0],
      search_0_field_2_count_term[11:0], search_0_field_3_count_term[11:0], search_0_field_4_count_term[11:0],
      search_0_field_5_count_term[11:0], search_1_field_0_count_term[11:0], search_1_field_1_count_term[11:0],
      search_1_field_2_count_term[11:0], search_1_field_3_count_term[11:0], search_1_field_4_count_term[11:0],
      search_1_field_5_count_term[11:0], search_2_field_0_count_term[11:0], search_2_field_1_count_term[11:0],
      search_2_field_2_count_term[11:0], search_2_field_3_count_term[11:0], search_2_field_4_count_term[11:0],
      search_2_field_5_count_term[11:0], search_3_field_0_count_term[11:0], search_3_field_1_count_term[11:0],
      search_3_field_2_count_term[11:0], search_3_field_3_count_term[11:0], search_3_field_4_count_term[11:0],
      search_3_field_5_count_term[11:0]};
endmodule

`default_nettype wire
