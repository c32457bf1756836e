// Adds its inputs: 2 a cycle, as factor * in0 + table[in1].
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_4_add4 (
    input  wire clk,
    input  wire reset,
    input  wire [21:0] in0_data,
    input  wire in0_valid,
    output wire in0_ready,
    input  wire [7:0] in1_data,
    input  wire in1_valid,
    output wire in1_ready,
    output wire [43:0] out_data,
    output wire out_valid,
    input  wire out_ready,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire in0_accepts;
  wire in0_waiting_ready;
  reg  in0_waiting_valid = 1'b0;
  reg  [21:0] in0_waiting_data = 22'd0;
  wire in1_accepts;
  wire in1_waiting_ready;
  reg  in1_waiting_valid = 1'b0;
  reg  [7:0] in1_waiting_data = 8'd0;
  wire has_room;
  wire takes;
  reg  [21:0] in0_taken = 22'd0;
  reg  [7:0] in1_taken = 8'd0;
  reg  [1:0] word = 2'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [12:0] field_0_in0_factors_row = 13'd0;
  wire [22:0] field_0_in0_row_0_sum_term;
  reg  [21:0] field_0_in0_row_0_sum = 22'd0;
  reg  [10:0] field_0_in0_row_1_operand = 11'd0;
  reg  [1:0] field_0_in0_row_1_digit_1 = 2'd0;
  wire [20:0] field_0_in0_row_1_sum_term;
  reg  [21:0] field_0_in0_row_1_sum = 22'd0;
  reg  [10:0] field_0_in0_row_2_operand = 11'd0;
  reg  [1:0] field_0_in0_row_2_digit_1 = 2'd0;
  reg  [1:0] field_0_in0_row_2_digit_2 = 2'd0;
  wire [18:0] field_0_in0_row_2_sum_term;
  reg  [21:0] field_0_in0_row_2_sum = 22'd0;
  reg  [10:0] field_0_in0_row_3_operand = 11'd0;
  reg  [1:0] field_0_in0_row_3_digit_1 = 2'd0;
  reg  [1:0] field_0_in0_row_3_digit_2 = 2'd0;
  reg  [1:0] field_0_in0_row_3_digit_3 = 2'd0;
  wire [16:0] field_0_in0_row_3_sum_term;
  reg  [21:0] field_0_in0_row_3_sum = 22'd0;
  reg  [10:0] field_0_in0_row_4_operand = 11'd0;
  reg  [1:0] field_0_in0_row_4_digit_1 = 2'd0;
  reg  [1:0] field_0_in0_row_4_digit_2 = 2'd0;
  reg  [1:0] field_0_in0_row_4_digit_3 = 2'd0;
  reg  [1:0] field_0_in0_row_4_digit_4 = 2'd0;
  wire [14:0] field_0_in0_row_4_sum_term;
  reg  [21:0] field_0_in0_row_4_sum = 22'd0;
  reg  [10:0] field_0_in0_row_5_operand = 11'd0;
  reg  [1:0] field_0_in0_row_5_digit_1 = 2'd0;
  reg  [1:0] field_0_in0_row_5_digit_2 = 2'd0;
  reg  [1:0] field_0_in0_row_5_digit_3 = 2'd0;
  reg  [1:0] field_0_in0_row_5_digit_4 = 2'd0;
  reg  [1:0] field_0_in0_row_5_digit_5 = 2'd0;
  wire [12:0] field_0_in0_row_5_sum_term;
  reg  [21:0] field_0_in0_row_5_sum = 22'd0;
  reg  [10:0] field_0_in0_row_6_operand = 11'd0;
  reg  [1:0] field_0_in0_row_6_digit_1 = 2'd0;
  reg  [1:0] field_0_in0_row_6_digit_2 = 2'd0;
  reg  [1:0] field_0_in0_row_6_digit_3 = 2'd0;
  reg  [1:0] field_0_in0_row_6_digit_4 = 2'd0;
  reg  [1:0] field_0_in0_row_6_digit_5 = 2'd0;
  reg  [1:0] field_0_in0_row_6_digit_6 = 2'd0;
  wire [10:0] field_0_in0_row_6_sum_term;
  reg  [21:0] field_0_in0_row_6_sum = 22'd0;
  reg  [3:0] field_0_in1_1 = 4'd0;
  reg  [3:0] field_0_in1_2 = 4'd0;
  reg  [3:0] field_0_in1_3 = 4'd0;
  reg  [3:0] field_0_in1_4 = 4'd0;
  reg  [3:0] field_0_in1_5 = 4'd0;
  reg  [3:0] field_0_in1_6 = 4'd0;
  reg  [1:0] word_1 = 2'd0;
  reg  [1:0] word_2 = 2'd0;
  reg  [1:0] word_3 = 2'd0;
  reg  [1:0] word_4 = 2'd0;
  reg  [1:0] word_5 = 2'd0;
  reg  [1:0] word_6 = 2'd0;
  reg  [14:0] field_0_in1_terms_row = 15'd0;
  reg  [21:0] field_0_sum0_1 = 22'd0;
  reg  [12:0] field_1_in0_factors_row = 13'd0;
  wire [22:0] field_1_in0_row_0_sum_term;
  reg  [21:0] field_1_in0_row_0_sum = 22'd0;
  reg  [10:0] field_1_in0_row_1_operand = 11'd0;
  reg  [1:0] field_1_in0_row_1_digit_1 = 2'd0;
  wire [20:0] field_1_in0_row_1_sum_term;
  reg  [21:0] field_1_in0_row_1_sum = 22'd0;
  reg  [10:0] field_1_in0_row_2_operand = 11'd0;
  reg  [1:0] field_1_in0_row_2_digit_1 = 2'd0;
  reg  [1:0] field_1_in0_row_2_digit_2 = 2'd0;
  wire [18:0] field_1_in0_row_2_sum_term;
  reg  [21:0] field_1_in0_row_2_sum = 22'd0;
  reg  [10:0] field_1_in0_row_3_operand = 11'd0;
  reg  [1:0] field_1_in0_row_3_digit_1 = 2'd0;
  reg  [1:0] field_1_in0_row_3_digit_2 = 2'd0;
  reg  [1:0] field_1_in0_row_3_digit_3 = 2'd0;
  wire [16:0] field_1_in0_row_3_sum_term;
  reg  [21:0] field_1_in0_row_3_sum = 22'd0;
  reg  [10:0] field_1_in0_row_4_operand = 11'd0;
  reg  [1:0] field_1_in0_row_4_digit_1 = 2'd0;
  reg  [1:0] field_1_in0_row_4_digit_2 = 2'd0;
  reg  [1:0] field_1_in0_row_4_digit_3 = 2'd0;
  reg  [1:0] field_1_in0_row_4_digit_4 = 2'd0;
  wire [14:0] field_1_in0_row_4_sum_term;
  reg  [21:0] field_1_in0_row_4_sum = 22'd0;
  reg  [10:0] field_1_in0_row_5_operand = 11'd0;
  reg  [1:0] field_1_in0_row_5_digit_1 = 2'd0;
  reg  [1:0] field_1_in0_row_5_digit_2 = 2'd0;
  reg  [1:0] field_1_in0_row_5_digit_3 = 2'd0;
  reg  [1:0] field_1_in0_row_5_digit_4 = 2'd0;
  reg  [1:0] field_1_in0_row_5_digit_5 = 2'd0;
  wire [12:0] field_1_in0_row_5_sum_term;
  reg  [21:0] field_1_in0_row_5_sum = 22'd0;
  reg  [10:0] field_1_in0_row_6_operand = 11'd0;
  reg  [1:0] field_1_in0_row_6_digit_1 = 2'd0;
  reg  [1:0] field_1_in0_row_6_digit_2 = 2'd0;
  reg  [1:0] field_1_in0_row_6_digit_3 = 2'd0;
  reg  [1:0] field_1_in0_row_6_digit_4 = 2'd0;
  reg  [1:0] field_1_in0_row_6_digit_5 = 2'd0;
  reg  [1:0] field_1_in0_row_6_digit_6 = 2'd0;
  wire [10:0] field_1_in0_row_6_sum_term;
  reg  [21:0] field_1_in0_row_6_sum = 22'd0;
  reg  [3:0] field_1_in1_1 = 4'd0;
  reg  [3:0] field_1_in1_2 = 4'd0;
  reg  [3:0] field_1_in1_3 = 4'd0;
  reg  [3:0] field_1_in1_4 = 4'd0;
  reg  [3:0] field_1_in1_5 = 4'd0;
  reg  [3:0] field_1_in1_6 = 4'd0;
  reg  [14:0] field_1_in1_terms_row = 15'd0;
  reg  [21:0] field_1_sum0_1 = 22'd0;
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
  reg  [43:0] results_out_data = 44'd0;
  wire [31:0] table_writer_gathered;
  wire [3:0] table_writer_row;
  wire [3:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [12:0] field_0_in0_factors [0:2];
  (* ram_style = "distributed" *) reg [14:0] field_0_in1_terms [0:15];
  (* ram_style = "distributed" *) reg [12:0] field_1_in0_factors [0:2];
  (* ram_style = "distributed" *) reg [14:0] field_1_in1_terms [0:15];
  (* ram_style = "distributed" *) reg [43:0] results [0:15];

  assign in0_accepts = ~in0_waiting_valid | in0_waiting_ready;
  assign in0_ready = in0_accepts;
  assign in0_waiting_ready = takes;
  always @(posedge clk) if (reset) in0_waiting_valid <= 1'b0; else if (~in0_waiting_valid |
      in0_waiting_ready) in0_waiting_valid <= in0_valid;
  always @(posedge clk) if (in0_valid & in0_accepts) in0_waiting_data <= in0_data;
  assign in1_accepts = ~in1_waiting_valid | in1_waiting_ready;
  assign in1_ready = in1_accepts;
  assign in1_waiting_ready = takes;
  always @(posedge clk) if (reset) in1_waiting_valid <= 1'b0; else if (~in1_waiting_valid |
      in1_waiting_ready) in1_waiting_valid <= in1_valid;
  always @(posedge clk) if (in1_valid & in1_accepts) in1_waiting_data <= in1_data;
  assign has_room = results_booked[4];
  assign takes = in0_waiting_valid & in1_waiting_valid & has_room;
  always @(posedge clk) in0_taken <= in0_waiting_data;
  always @(posedge clk) in1_taken <= in1_waiting_data;
  always @(posedge clk) if (reset | word_wrap) word <= 2'd0; else if (takes) word <= word + 2'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (takes) word_last <= word == 2'd1;
  assign word_wrap = takes & word_last;

  // Field 0.
  always @(posedge clk) field_0_in0_factors_row <= field_0_in0_factors[word];
  assign field_0_in0_row_0_sum_term = 23'd0 - {field_0_in0_factors_row[1] ? (field_0_in0_factors_row[0] ?
      ~{{10{in0_taken[10]}}, in0_taken[10:0], 1'b0} : ~{{11{in0_taken[10]}},
      in0_taken[10:0]}) : (field_0_in0_factors_row[0] ? 22'd0 : {{11{in0_taken[10]}}, in0_taken[10:0]}),
      field_0_in0_factors_row[1]};
  always @(posedge clk) field_0_in0_row_0_sum <= field_0_in0_row_0_sum_term[22:1];
  always @(posedge clk) field_0_in0_row_1_operand <= in0_taken[10:0];
  always @(posedge clk) field_0_in0_row_1_digit_1 <= field_0_in0_factors_row[3:2];
  assign field_0_in0_row_1_sum_term = {field_0_in0_row_0_sum[21:2], 1'b0} - {field_0_in0_row_1_digit_1[1] ?
      (field_0_in0_row_1_digit_1[0] ? ~{{8{field_0_in0_row_1_operand[10]}}, field_0_in0_row_1_operand,
      1'b0} : ~{{9{field_0_in0_row_1_operand[10]}},
      field_0_in0_row_1_operand}) : (field_0_in0_row_1_digit_1[0] ?
      20'd0 : {{9{field_0_in0_row_1_operand[10]}}, field_0_in0_row_1_operand}), field_0_in0_row_1_digit_1[1]};
  always @(posedge clk) field_0_in0_row_1_sum <= {field_0_in0_row_1_sum_term[20:1],
      field_0_in0_row_0_sum[1:0]};
  always @(posedge clk) field_0_in0_row_2_operand <= field_0_in0_row_1_operand;
  always @(posedge clk) field_0_in0_row_2_digit_1 <= field_0_in0_factors_row[5:4];
  always @(posedge clk) field_0_in0_row_2_digit_2 <= field_0_in0_row_2_digit_1;
  assign field_0_in0_row_2_sum_term = {field_0_in0_row_1_sum[21:4], 1'b0} - {field_0_in0_row_2_digit_2[1] ?
      (field_0_in0_row_2_digit_2[0] ? ~{{6{field_0_in0_row_2_operand[10]}}, field_0_in0_row_2_operand,
      1'b0} : ~{{7{field_0_in0_row_2_operand[10]}},
      field_0_in0_row_2_operand}) : (field_0_in0_row_2_digit_2[0] ?
      18'd0 : {{7{field_0_in0_row_2_operand[10]}}, field_0_in0_row_2_operand}), field_0_in0_row_2_digit_2[1]};
  always @(posedge clk) field_0_in0_row_2_sum <= {field_0_in0_row_2_sum_term[18:1],
      field_0_in0_row_1_sum[3:0]};
  always @(posedge clk) field_0_in0_row_3_operand <= field_0_in0_row_2_operand;
  always @(posedge clk) field_0_in0_row_3_digit_1 <= field_0_in0_factors_row[7:6];
  always @(posedge clk) field_0_in0_row_3_digit_2 <= field_0_in0_row_3_digit_1;
  always @(posedge clk) field_0_in0_row_3_digit_3 <= field_0_in0_row_3_digit_2;
  assign field_0_in0_row_3_sum_term = {field_0_in0_row_2_sum[21:6], 1'b0} - {field_0_in0_row_3_digit_3[1] ?
      (field_0_in0_row_3_digit_3[0] ? ~{{4{field_0_in0_row_3_operand[10]}}, field_0_in0_row_3_operand,
      1'b0} : ~{{5{field_0_in0_row_3_operand[10]}},
      field_0_in0_row_3_operand}) : (field_0_in0_row_3_digit_3[0] ?
      16'd0 : {{5{field_0_in0_row_3_operand[10]}}, field_0_in0_row_3_operand}), field_0_in0_row_3_digit_3[1]};
  always @(posedge clk) field_0_in0_row_3_sum <= {field_0_in0_row_3_sum_term[16:1],
      field_0_in0_row_2_sum[5:0]};
  always @(posedge clk) field_0_in0_row_4_operand <= field_0_in0_row_3_operand;
  always @(posedge clk) field_0_in0_row_4_digit_1 <= field_0_in0_factors_row[9:8];
  always @(posedge clk) field_0_in0_row_4_digit_2 <= field_0_in0_row_4_digit_1;
  always @(posedge clk) field_0_in0_row_4_digit_3 <= field_0_in0_row_4_digit_2;
  always @(posedge clk) field_0_in0_row_4_digit_4 <= field_0_in0_row_4_digit_3;
  assign field_0_in0_row_4_sum_term = {field_0_in0_row_3_sum[21:8], 1'b0} - {field_0_in0_row_4_digit_4[1] ?
      (field_0_in0_row_4_digit_4[0] ? ~{{2{field_0_in0_row_4_operand[10]}}, field_0_in0_row_4_operand,
      1'b0} : ~{{3{field_0_in0_row_4_operand[10]}},
      field_0_in0_row_4_operand}) : (field_0_in0_row_4_digit_4[0] ?
      14'd0 : {{3{field_0_in0_row_4_operand[10]}}, field_0_in0_row_4_operand}), field_0_in0_row_4_digit_4[1]};
  always @(posedge clk) field_0_in0_row_4_sum <= {field_0_in0_row_4_sum_term[14:1],
      field_0_in0_row_3_sum[7:0]};
  always @(posedge clk) field_0_in0_row_5_operand <= field_0_in0_row_4_operand;
  always @(posedge clk) field_0_in0_row_5_digit_1 <= field_0_in0_factors_row[11:10];
  always @(posedge clk) field_0_in0_row_5_digit_2 <= field_0_in0_row_5_digit_1;
  always @(posedge clk) field_0_in0_row_5_digit_3 <= field_0_in0_row_5_digit_2;
  always @(posedge clk) field_0_in0_row_5_digit_4 <= field_0_in0_row_5_digit_3;
  always @(posedge clk) field_0_in0_row_5_digit_5 <= field_0_in0_row_5_digit_4;
  assign field_0_in0_row_5_sum_term = {field_0_in0_row_4_sum[21:10], 1'b0} - {field_0_in0_row_5_digit_5[1] ?
      (field_0_in0_row_5_digit_5[0] ? ~{field_0_in0_row_5_operand, 1'b0} : ~{field_0_in0_row_5_operand[10],
      field_0_in0_row_5_operand}) : (field_0_in0_row_5_digit_5[0] ? 12'd0 : {field_0_in0_row_5_operand[10],
      field_0_in0_row_5_operand}), field_0_in0_row_5_digit_5[1]};
  always @(posedge clk) field_0_in0_row_5_sum <= {field_0_in0_row_5_sum_term[12:1],
      field_0_in0_row_4_sum[9:0]};
  always @(posedge clk) field_0_in0_row_6_operand <= field_0_in0_row_5_operand;
  always @(posedge clk) field_0_in0_row_6_digit_1 <= {1'b0, field_0_in0_factors_row[12]};
  always @(posedge clk) field_0_in0_row_6_digit_2 <= field_0_in0_row_6_digit_1;
  always @(posedge clk) field_0_in0_row_6_digit_3 <= field_0_in0_row_6_digit_2;
  always @(posedge clk) field_0_in0_row_6_digit_4 <= field_0_in0_row_6_digit_3;
  always @(posedge clk) field_0_in0_row_6_digit_5 <= field_0_in0_row_6_digit_4;
  always @(posedge clk) field_0_in0_row_6_digit_6 <= field_0_in0_row_6_digit_5;
  assign field_0_in0_row_6_sum_term = {field_0_in0_row_5_sum[21:12], 1'b0} - {field_0_in0_row_6_digit_6[1] ?
      (field_0_in0_row_6_digit_6[0] ? ~{field_0_in0_row_6_operand[8:0],
      1'b0} : ~field_0_in0_row_6_operand[9:0]) : (field_0_in0_row_6_digit_6[0] ?
      10'd0 : field_0_in0_row_6_operand[9:0]), field_0_in0_row_6_digit_6[1]};
  always @(posedge clk) field_0_in0_row_6_sum <= {field_0_in0_row_6_sum_term[10:1],
      field_0_in0_row_5_sum[11:0]};
  always @(posedge clk) field_0_in1_1 <= in1_taken[3:0];
  always @(posedge clk) field_0_in1_2 <= field_0_in1_1;
  always @(posedge clk) field_0_in1_3 <= field_0_in1_2;
  always @(posedge clk) field_0_in1_4 <= field_0_in1_3;
  always @(posedge clk) field_0_in1_5 <= field_0_in1_4;
  always @(posedge clk) field_0_in1_6 <= field_0_in1_5;
  always @(posedge clk) word_1 <= word;
  always @(posedge clk) word_2 <= word_1;
  always @(posedge clk) word_3 <= word_2;
  always @(posedge clk) word_4 <= word_3;
  always @(posedge clk) word_5 <= word_4;
  always @(posedge clk) word_6 <= word_5;
  always @(posedge clk) field_0_in1_terms_row <= field_0_in1_terms[field_0_in1_6];
  always @(posedge clk) field_0_sum0_1 <= field_0_in0_row_6_sum + {{7{field_0_in1_terms_row[14]}},
      field_0_in1_terms_row};

  // Field 1.
  always @(posedge clk) field_1_in0_factors_row <= field_1_in0_factors[word];
  assign field_1_in0_row_0_sum_term = 23'd0 - {field_1_in0_factors_row[1] ? (field_1_in0_factors_row[0] ?
      ~{{10{in0_taken[21]}}, in0_taken[21:11], 1'b0} : ~{{11{in0_taken[21]}},
      in0_taken[21:11]}) : (field_1_in0_factors_row[0] ? 22'd0 : {{11{in0_taken[21]}}, in0_taken[21:11]}),
      field_1_in0_factors_row[1]};
  always @(posedge clk) field_1_in0_row_0_sum <= field_1_in0_row_0_sum_term[22:1];
  always @(posedge clk) field_1_in0_row_1_operand <= in0_taken[21:11];
  always @(posedge clk) field_1_in0_row_1_digit_1 <= field_1_in0_factors_row[3:2];
  assign field_1_in0_row_1_sum_term = {field_1_in0_row_0_sum[21:2], 1'b0} - {field_1_in0_row_1_digit_1[1] ?
      (field_1_in0_row_1_digit_1[0] ? ~{{8{field_1_in0_row_1_operand[10]}}, field_1_in0_row_1_operand,
      1'b0} : ~{{9{field_1_in0_row_1_operand[10]}},
      field_1_in0_row_1_operand}) : (field_1_in0_row_1_digit_1[0] ?
      20'd0 : {{9{field_1_in0_row_1_operand[10]}}, field_1_in0_row_1_operand}), field_1_in0_row_1_digit_1[1]};
  always @(posedge clk) field_1_in0_row_1_sum <= {field_1_in0_row_1_sum_term[20:1],
      field_1_in0_row_0_sum[1:0]};
  always @(posedge clk) field_1_in0_row_2_operand <= field_1_in0_row_1_operand;
  always @(posedge clk) field_1_in0_row_2_digit_1 <= field_1_in0_factors_row[5:4];
  always @(posedge clk) field_1_in0_row_2_digit_2 <= field_1_in0_row_2_digit_1;
  assign field_1_in0_row_2_sum_term = {field_1_in0_row_1_sum[21:4], 1'b0} - {field_1_in0_row_2_digit_2[1] ?
      (field_1_in0_row_2_digit_2[0] ? ~{{6{field_1_in0_row_2_operand[10]}}, field_1_in0_row_2_operand,
      1'b0} : ~{{7{field_1_in0_row_2_operand[10]}},
      field_1_in0_row_2_operand}) : (field_1_in0_row_2_digit_2[0] ?
      18'd0 : {{7{field_1_in0_row_2_operand[10]}}, field_1_in0_row_2_operand}), field_1_in0_row_2_digit_2[1]};
  always @(posedge clk) field_1_in0_row_2_sum <= {field_1_in0_row_2_sum_term[18:1],
      field_1_in0_row_1_sum[3:0]};
  always @(posedge clk) field_1_in0_row_3_operand <= field_1_in0_row_2_operand;
  always @(posedge clk) field_1_in0_row_3_digit_1 <= field_1_in0_factors_row[7:6];
  always @(posedge clk) field_1_in0_row_3_digit_2 <= field_1_in0_row_3_digit_1;
  always @(posedge clk) field_1_in0_row_3_digit_3 <= field_1_in0_row_3_digit_2;
  assign field_1_in0_row_3_sum_term = {field_1_in0_row_2_sum[21:6], 1'b0} - {field_1_in0_row_3_digit_3[1] ?
      (field_1_in0_row_3_digit_3[0] ? ~{{4{field_1_in0_row_3_operand[10]}}, field_1_in0_row_3_operand,
      1'b0} : ~{{5{field_1_in0_row_3_operand[10]}},
      field_1_in0_row_3_operand}) : (field_1_in0_row_3_digit_3[0] ?
      16'd0 : {{5{field_1_in0_row_3_operand[10]}}, field_1_in0_row_3_operand}), field_1_in0_row_3_digit_3[1]};
  always @(posedge clk) field_1_in0_row_3_sum <= {field_1_in0_row_3_sum_term[16:1],
      field_1_in0_row_2_sum[5:0]};
  always @(posedge clk) field_1_in0_row_4_operand <= field_1_in0_row_3_operand;
  always @(posedge clk) field_1_in0_row_4_digit_1 <= field_1_in0_factors_row[9:8];
  always @(posedge clk) field_1_in0_row_4_digit_2 <= field_1_in0_row_4_digit_1;
  always @(posedge clk) field_1_in0_row_4_digit_3 <= field_1_in0_row_4_digit_2;
  always @(posedge clk) field_1_in0_row_4_digit_4 <= field_1_in0_row_4_digit_3;
  assign field_1_in0_row_4_sum_term = {field_1_in0_row_3_sum[21:8], 1'b0} - {field_1_in0_row_4_digit_4[1] ?
      (field_1_in0_row_4_digit_4[0] ? ~{{2{field_1_in0_row_4_operand[10]}}, field_1_in0_row_4_operand,
      1'b0} : ~{{3{field_1_in0_row_4_operand[10]}},
      field_1_in0_row_4_operand}) : (field_1_in0_row_4_digit_4[0] ?
      14'd0 : {{3{field_1_in0_row_4_operand[10]}}, field_1_in0_row_4_operand}), field_1_in0_row_4_digit_4[1]};
  always @(posedge clk) field_1_in0_row_4_sum <= {field_1_in0_row_4_sum_term[14:1],
      field_1_in0_row_3_sum[7:0]};
  always @(posedge clk) field_1_in0_row_5_operand <= field_1_in0_row_4_operand;
  always @(posedge clk) field_1_in0_row_5_digit_1 <= field_1_in0_factors_row[11:10];
  always @(posedge clk) field_1_in0_row_5_digit_2 <= field_1_in0_row_5_digit_1;
  always @(posedge clk) field_1_in0_row_5_digit_3 <= field_1_in0_row_5_digit_2;
  always @(posedge clk) field_1_in0_row_5_digit_4 <= field_1_in0_row_5_digit_3;
  always @(posedge clk) field_1_in0_row_5_digit_5 <= field_1_in0_row_5_digit_4;
  assign field_1_in0_row_5_sum_term = {field_1_in0_row_4_sum[21:10], 1'b0} - {field_1_in0_row_5_digit_5[1] ?
      (field_1_in0_row_5_digit_5[0] ? ~{field_1_in0_row_5_operand, 1'b0} : ~{field_1_in0_row_5_operand[10],
      field_1_in0_row_5_operand}) : (field_1_in0_row_5_digit_5[0] ? 12'd0 : {field_1_in0_row_5_operand[10],
      field_1_in0_row_5_operand}), field_1_in0_row_5_digit_5[1]};
  always @(posedge clk) field_1_in0_row_5_sum <= {field_1_in0_row_5_sum_term[12:1],
      field_1_in0_row_4_sum[9:0]};
  always @(posedge clk) field_1_in0_row_6_operand <= field_1_in0_row_5_operand;
  always @(posedge clk) field_1_in0_row_6_digit_1 <= {1'b0, field_1_in0_factors_row[12]};
  always @(posedge clk) field_1_in0_row_6_digit_2 <= field_1_in0_row_6_digit_1;
  always @(posedge clk) field_1_in0_row_6_digit_3 <= field_1_in0_row_6_digit_2;
  always @(posedge clk) field_1_in0_row_6_digit_4 <= field_1_in0_row_6_digit_3;
  always @(posedge clk) field_1_in0_row_6_digit_5 <= field_1_in0_row_6_digit_4;
  always @(posedge clk) field_1_in0_row_6_digit_6 <= field_1_in0_row_6_digit_5;
  assign field_1_in0_row_6_sum_term = {field_1_in0_row_5_sum[21:12], 1'b0} - {field_1_in0_row_6_digit_6[1] ?
      (field_1_in0_row_6_digit_6[0] ? ~{field_1_in0_row_6_operand[8:0],
      1'b0} : ~field_1_in0_row_6_operand[9:0]) : (field_1_in0_row_6_digit_6[0] ?
      10'd0 : field_1_in0_row_6_operand[9:0]), field_1_in0_row_6_digit_6[1]};
  always @(posedge clk) field_1_in0_row_6_sum <= {field_1_in0_row_6_sum_term[10:1],
      field_1_in0_row_5_sum[11:0]};
  always @(posedge clk) field_1_in1_1 <= in1_taken[7:4];
  always @(posedge clk) field_1_in1_2 <= field_1_in1_1;
  always @(posedge clk) field_1_in1_3 <= field_1_in1_2;
  always @(posedge clk) field_1_in1_4 <= field_1_in1_3;
  always @(posedge clk) field_1_in1_5 <= field_1_in1_4;
  always @(posedge clk) field_1_in1_6 <= field_1_in1_5;
  always @(posedge clk) field_1_in1_terms_row <= field_1_in1_terms[field_1_in1_6];
  always @(posedge clk) field_1_sum0_1 <= field_1_in0_row_6_sum + {{7{field_1_in1_terms_row[14]}},
      field_1_in1_terms_row};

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
  network_4_table_writer_v6 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) field_0_in0_factors[table_writer_row[1:0]] <= table_writer_gathered[12:0];
  end

  // The contents of field_0_in0_factors.
  initial begin
    field_0_in0_factors[2'd0] = 13'h1556;
    field_0_in0_factors[2'd1] = 13'h155a;
    field_0_in0_factors[2'd2] = 13'h1558;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) field_0_in1_terms[table_writer_row] <= table_writer_gathered[14:0];
  end

  // The contents of field_0_in1_terms.
  initial begin
    field_0_in1_terms[4'd0] = 15'h0000;
    field_0_in1_terms[4'd1] = 15'h0003;
    field_0_in1_terms[4'd2] = 15'h0006;
    field_0_in1_terms[4'd3] = 15'h0009;
    field_0_in1_terms[4'd4] = 15'h000d;
    field_0_in1_terms[4'd5] = 15'h0010;
    field_0_in1_terms[4'd6] = 15'h0013;
    field_0_in1_terms[4'd7] = 15'h0016;
    field_0_in1_terms[4'd8] = 15'h0019;
    field_0_in1_terms[4'd9] = 15'h001c;
    field_0_in1_terms[4'd10] = 15'h0020;
    field_0_in1_terms[4'd11] = 15'h0023;
    field_0_in1_terms[4'd12] = 15'h0026;
    field_0_in1_terms[4'd13] = 15'h0029;
    field_0_in1_terms[4'd14] = 15'h002c;
    field_0_in1_terms[4'd15] = 15'h002f;
  end

  always @(posedge clk) begin
    if (table_writer_write[2]) field_1_in0_factors[table_writer_row[1:0]] <= table_writer_gathered[12:0];
  end

  // The contents of field_1_in0_factors.
  initial begin
    field_1_in0_factors[2'd0] = 13'h155a;
    field_1_in0_factors[2'd1] = 13'h155a;
    field_1_in0_factors[2'd2] = 13'h1556;
  end

  always @(posedge clk) begin
    if (table_writer_write[3]) field_1_in1_terms[table_writer_row] <= table_writer_gathered[14:0];
  end

  // The contents of field_1_in1_terms.
  initial begin
    field_1_in1_terms[4'd0] = 15'h0000;
    field_1_in1_terms[4'd1] = 15'h0003;
    field_1_in1_terms[4'd2] = 15'h0006;
    field_1_in1_terms[4'd3] = 15'h0009;
    field_1_in1_terms[4'd4] = 15'h000d;
    field_1_in1_terms[4'd5] = 15'h0010;
    field_1_in1_terms[4'd6] = 15'h0013;
    field_1_in1_terms[4'd7] = 15'h0016;
    field_1_in1_terms[4'd8] = 15'h0019;
    field_1_in1_terms[4'd9] = 15'h001c;
    field_1_in1_terms[4'd10] = 15'h0020;
    field_1_in1_terms[4'd11] = 15'h0023;
    field_1_in1_terms[4'd12] = 15'h0026;
    field_1_in1_terms[4'd13] = 15'h0029;
    field_1_in1_terms[4'd14] = 15'h002c;
    field_1_in1_terms[4'd15] = 15'h002f;
  end

  always @(posedge clk) begin
    if (results_write_9) results[results_head[3:0]] <= {field_1_sum0_1, field_0_sum0_1};
  end

  wire unused = &{1'b0, field_0_in0_row_6_operand[10], word_6, field_1_in0_row_6_operand[10],
      results_head_wrap, results_tail_wrap, table_writer_gathered[31:15], table_writer_restart,
      field_0_in0_row_0_sum_term[0], field_0_in0_row_1_sum_term[0], field_0_in0_row_2_sum_term[0],
      field_0_in0_row_3_sum_term[0], field_0_in0_row_4_sum_term[0], field_0_in0_row_5_sum_term[0],
      field_0_in0_row_6_sum_term[0], field_1_in0_row_0_sum_term[0], field_1_in0_row_1_sum_term[0],
      field_1_in0_row_2_sum_term[0], field_1_in0_row_3_sum_term[0], field_1_in0_row_4_sum_term[0],
      field_1_in0_row_5_sum_term[0], field_1_in0_row_6_sum_term[0]};
endmodule

`default_nettype wire
