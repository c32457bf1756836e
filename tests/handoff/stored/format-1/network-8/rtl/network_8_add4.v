// Adds its inputs: 1 a cycle, as factor * in0 + table[in1].
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_8_add4 (
    input  wire clk,
    input  wire reset,
    input  wire [18:0] in0_data,
    input  wire in0_valid,
    output wire in0_ready,
    input  wire [7:0] in1_data,
    input  wire in1_valid,
    output wire in1_ready,
    output wire [29:0] out_data,
    output wire out_valid,
    input  wire out_ready,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire in0_accepts;
  wire in0_waiting_ready;
  reg  in0_waiting_valid = 1'b0;
  reg  [18:0] in0_waiting_data = 19'd0;
  wire in1_accepts;
  wire in1_waiting_ready;
  reg  in1_waiting_valid = 1'b0;
  reg  [7:0] in1_waiting_data = 8'd0;
  wire has_room;
  wire takes;
  reg  [18:0] in0_taken = 19'd0;
  reg  [7:0] in1_taken = 8'd0;
  reg  [2:0] word = 3'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [12:0] field_0_in0_factors_row = 13'd0;
  wire [30:0] field_0_in0_row_0_sum_term;
  reg  [29:0] field_0_in0_row_0_sum = 30'd0;
  reg  [18:0] field_0_in0_row_1_operand = 19'd0;
  reg  [1:0] field_0_in0_row_1_digit_1 = 2'd0;
  wire [28:0] field_0_in0_row_1_sum_term;
  reg  [29:0] field_0_in0_row_1_sum = 30'd0;
  reg  [18:0] field_0_in0_row_2_operand = 19'd0;
  reg  [1:0] field_0_in0_row_2_digit_1 = 2'd0;
  reg  [1:0] field_0_in0_row_2_digit_2 = 2'd0;
  wire [26:0] field_0_in0_row_2_sum_term;
  reg  [29:0] field_0_in0_row_2_sum = 30'd0;
  reg  [18:0] field_0_in0_row_3_operand = 19'd0;
  reg  [1:0] field_0_in0_row_3_digit_1 = 2'd0;
  reg  [1:0] field_0_in0_row_3_digit_2 = 2'd0;
  reg  [1:0] field_0_in0_row_3_digit_3 = 2'd0;
  wire [24:0] field_0_in0_row_3_sum_term;
  reg  [29:0] field_0_in0_row_3_sum = 30'd0;
  reg  [18:0] field_0_in0_row_4_operand = 19'd0;
  reg  [1:0] field_0_in0_row_4_digit_1 = 2'd0;
  reg  [1:0] field_0_in0_row_4_digit_2 = 2'd0;
  reg  [1:0] field_0_in0_row_4_digit_3 = 2'd0;
  reg  [1:0] field_0_in0_row_4_digit_4 = 2'd0;
  wire [22:0] field_0_in0_row_4_sum_term;
  reg  [29:0] field_0_in0_row_4_sum = 30'd0;
  reg  [18:0] field_0_in0_row_5_operand = 19'd0;
  reg  [1:0] field_0_in0_row_5_digit_1 = 2'd0;
  reg  [1:0] field_0_in0_row_5_digit_2 = 2'd0;
  reg  [1:0] field_0_in0_row_5_digit_3 = 2'd0;
  reg  [1:0] field_0_in0_row_5_digit_4 = 2'd0;
  reg  [1:0] field_0_in0_row_5_digit_5 = 2'd0;
  wire [20:0] field_0_in0_row_5_sum_term;
  reg  [29:0] field_0_in0_row_5_sum = 30'd0;
  reg  [18:0] field_0_in0_row_6_operand = 19'd0;
  reg  [1:0] field_0_in0_row_6_digit_1 = 2'd0;
  reg  [1:0] field_0_in0_row_6_digit_2 = 2'd0;
  reg  [1:0] field_0_in0_row_6_digit_3 = 2'd0;
  reg  [1:0] field_0_in0_row_6_digit_4 = 2'd0;
  reg  [1:0] field_0_in0_row_6_digit_5 = 2'd0;
  reg  [1:0] field_0_in0_row_6_digit_6 = 2'd0;
  wire [18:0] field_0_in0_row_6_sum_term;
  reg  [29:0] field_0_in0_row_6_sum = 30'd0;
  reg  [7:0] field_0_in1_1 = 8'd0;
  reg  [7:0] field_0_in1_2 = 8'd0;
  reg  [7:0] field_0_in1_3 = 8'd0;
  reg  [7:0] field_0_in1_4 = 8'd0;
  reg  [7:0] field_0_in1_5 = 8'd0;
  reg  [7:0] field_0_in1_6 = 8'd0;
  reg  [2:0] word_1 = 3'd0;
  reg  [2:0] word_2 = 3'd0;
  reg  [2:0] word_3 = 3'd0;
  reg  [2:0] word_4 = 3'd0;
  reg  [2:0] word_5 = 3'd0;
  reg  [2:0] word_6 = 3'd0;
  reg  [18:0] field_0_in1_terms_row = 19'd0;
  reg  [29:0] field_0_sum0_1 = 30'd0;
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
  reg  [29:0] results_out_data = 30'd0;
  wire [31:0] table_writer_gathered;
  wire [7:0] table_writer_row;
  wire [1:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [12:0] field_0_in0_factors [0:5];
  (* ram_style = "block" *) reg [18:0] field_0_in1_terms [0:255];
  (* ram_style = "distributed" *) reg [29:0] results [0:15];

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
  always @(posedge clk) if (reset | word_wrap) word <= 3'd0; else if (takes) word <= word + 3'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (takes) word_last <= word == 3'd4;
  assign word_wrap = takes & word_last;

  // Field 0.
  always @(posedge clk) field_0_in0_factors_row <= field_0_in0_factors[word];
  assign field_0_in0_row_0_sum_term = 31'd0 - {field_0_in0_factors_row[1] ? (field_0_in0_factors_row[0] ?
      ~{{10{in0_taken[18]}}, in0_taken, 1'b0} : ~{{11{in0_taken[18]}},
      in0_taken}) : (field_0_in0_factors_row[0] ? 30'd0 : {{11{in0_taken[18]}}, in0_taken}),
      field_0_in0_factors_row[1]};
  always @(posedge clk) field_0_in0_row_0_sum <= field_0_in0_row_0_sum_term[30:1];
  always @(posedge clk) field_0_in0_row_1_operand <= in0_taken;
  always @(posedge clk) field_0_in0_row_1_digit_1 <= field_0_in0_factors_row[3:2];
  assign field_0_in0_row_1_sum_term = {field_0_in0_row_0_sum[29:2], 1'b0} - {field_0_in0_row_1_digit_1[1] ?
      (field_0_in0_row_1_digit_1[0] ? ~{{8{field_0_in0_row_1_operand[18]}}, field_0_in0_row_1_operand,
      1'b0} : ~{{9{field_0_in0_row_1_operand[18]}},
      field_0_in0_row_1_operand}) : (field_0_in0_row_1_digit_1[0] ?
      28'd0 : {{9{field_0_in0_row_1_operand[18]}}, field_0_in0_row_1_operand}), field_0_in0_row_1_digit_1[1]};
  always @(posedge clk) field_0_in0_row_1_sum <= {field_0_in0_row_1_sum_term[28:1],
      field_0_in0_row_0_sum[1:0]};
  always @(posedge clk) field_0_in0_row_2_operand <= field_0_in0_row_1_operand;
  always @(posedge clk) field_0_in0_row_2_digit_1 <= field_0_in0_factors_row[5:4];
  always @(posedge clk) field_0_in0_row_2_digit_2 <= field_0_in0_row_2_digit_1;
  assign field_0_in0_row_2_sum_term = {field_0_in0_row_1_sum[29:4], 1'b0} - {field_0_in0_row_2_digit_2[1] ?
      (field_0_in0_row_2_digit_2[0] ? ~{{6{field_0_in0_row_2_operand[18]}}, field_0_in0_row_2_operand,
      1'b0} : ~{{7{field_0_in0_row_2_operand[18]}},
      field_0_in0_row_2_operand}) : (field_0_in0_row_2_digit_2[0] ?
      26'd0 : {{7{field_0_in0_row_2_operand[18]}}, field_0_in0_row_2_operand}), field_0_in0_row_2_digit_2[1]};
  always @(posedge clk) field_0_in0_row_2_sum <= {field_0_in0_row_2_sum_term[26:1],
      field_0_in0_row_1_sum[3:0]};
  always @(posedge clk) field_0_in0_row_3_operand <= field_0_in0_row_2_operand;
  always @(posedge clk) field_0_in0_row_3_digit_1 <= field_0_in0_factors_row[7:6];
  always @(posedge clk) field_0_in0_row_3_digit_2 <= field_0_in0_row_3_digit_1;
  always @(posedge clk) field_0_in0_row_3_digit_3 <= field_0_in0_row_3_digit_2;
  assign field_0_in0_row_3_sum_term = {field_0_in0_row_2_sum[29:6], 1'b0} - {field_0_in0_row_3_digit_3[1] ?
      (field_0_in0_row_3_digit_3[0] ? ~{{4{field_0_in0_row_3_operand[18]}}, field_0_in0_row_3_operand,
      1'b0} : ~{{5{field_0_in0_row_3_operand[18]}},
      field_0_in0_row_3_operand}) : (field_0_in0_row_3_digit_3[0] ?
      24'd0 : {{5{field_0_in0_row_3_operand[18]}}, field_0_in0_row_3_operand}), field_0_in0_row_3_digit_3[1]};
  always @(posedge clk) field_0_in0_row_3_sum <= {field_0_in0_row_3_sum_term[24:1],
      field_0_in0_row_2_sum[5:0]};
  always @(posedge clk) field_0_in0_row_4_operand <= field_0_in0_row_3_operand;
  always @(posedge clk) field_0_in0_row_4_digit_1 <= field_0_in0_factors_row[9:8];
  always @(posedge clk) field_0_in0_row_4_digit_2 <= field_0_in0_row_4_digit_1;
  always @(posedge clk) field_0_in0_row_4_digit_3 <= field_0_in0_row_4_digit_2;
  always @(posedge clk) field_0_in0_row_4_digit_4 <= field_0_in0_row_4_digit_3;
  assign field_0_in0_row_4_sum_term = {field_0_in0_row_3_sum[29:8], 1'b0} - {field_0_in0_row_4_digit_4[1] ?
      (field_0_in0_row_4_digit_4[0] ? ~{{2{field_0_in0_row_4_operand[18]}}, field_0_in0_row_4_operand,
      1'b0} : ~{{3{field_0_in0_row_4_operand[18]}},
      field_0_in0_row_4_operand}) : (field_0_in0_row_4_digit_4[0] ?
      22'd0 : {{3{field_0_in0_row_4_operand[18]}}, field_0_in0_row_4_operand}), field_0_in0_row_4_digit_4[1]};
  always @(posedge clk) field_0_in0_row_4_sum <= {field_0_in0_row_4_sum_term[22:1],
      field_0_in0_row_3_sum[7:0]};
  always @(posedge clk) field_0_in0_row_5_operand <= field_0_in0_row_4_operand;
  always @(posedge clk) field_0_in0_row_5_digit_1 <= field_0_in0_factors_row[11:10];
  always @(posedge clk) field_0_in0_row_5_digit_2 <= field_0_in0_row_5_digit_1;
  always @(posedge clk) field_0_in0_row_5_digit_3 <= field_0_in0_row_5_digit_2;
  always @(posedge clk) field_0_in0_row_5_digit_4 <= field_0_in0_row_5_digit_3;
  always @(posedge clk) field_0_in0_row_5_digit_5 <= field_0_in0_row_5_digit_4;
  assign field_0_in0_row_5_sum_term = {field_0_in0_row_4_sum[29:10], 1'b0} - {field_0_in0_row_5_digit_5[1] ?
      (field_0_in0_row_5_digit_5[0] ? ~{field_0_in0_row_5_operand, 1'b0} : ~{field_0_in0_row_5_operand[18],
      field_0_in0_row_5_operand}) : (field_0_in0_row_5_digit_5[0] ? 20'd0 : {field_0_in0_row_5_operand[18],
      field_0_in0_row_5_operand}), field_0_in0_row_5_digit_5[1]};
  always @(posedge clk) field_0_in0_row_5_sum <= {field_0_in0_row_5_sum_term[20:1],
      field_0_in0_row_4_sum[9:0]};
  always @(posedge clk) field_0_in0_row_6_operand <= field_0_in0_row_5_operand;
  always @(posedge clk) field_0_in0_row_6_digit_1 <= {1'b0, field_0_in0_factors_row[12]};
  always @(posedge clk) field_0_in0_row_6_digit_2 <= field_0_in0_row_6_digit_1;
  always @(posedge clk) field_0_in0_row_6_digit_3 <= field_0_in0_row_6_digit_2;
  always @(posedge clk) field_0_in0_row_6_digit_4 <= field_0_in0_row_6_digit_3;
  always @(posedge clk) field_0_in0_row_6_digit_5 <= field_0_in0_row_6_digit_4;
  always @(posedge clk) field_0_in0_row_6_digit_6 <= field_0_in0_row_6_digit_5;
  assign field_0_in0_row_6_sum_term = {field_0_in0_row_5_sum[29:12], 1'b0} - {field_0_in0_row_6_digit_6[1] ?
      (field_0_in0_row_6_digit_6[0] ? ~{field_0_in0_row_6_operand[16:0],
      1'b0} : ~field_0_in0_row_6_operand[17:0]) : (field_0_in0_row_6_digit_6[0] ?
      18'd0 : field_0_in0_row_6_operand[17:0]), field_0_in0_row_6_digit_6[1]};
  always @(posedge clk) field_0_in0_row_6_sum <= {field_0_in0_row_6_sum_term[18:1],
      field_0_in0_row_5_sum[11:0]};
  always @(posedge clk) field_0_in1_1 <= in1_taken;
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
  always @(posedge clk) field_0_sum0_1 <= field_0_in0_row_6_sum + {{11{field_0_in1_terms_row[18]}},
      field_0_in1_terms_row};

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
  network_8_table_writer_v6 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) field_0_in0_factors[table_writer_row[2:0]] <= table_writer_gathered[12:0];
  end

  // The contents of field_0_in0_factors.
  initial begin
    field_0_in0_factors[3'd0] = 13'h1556;
    field_0_in0_factors[3'd1] = 13'h155a;
    field_0_in0_factors[3'd2] = 13'h1558;
    field_0_in0_factors[3'd3] = 13'h1558;
    field_0_in0_factors[3'd4] = 13'h1556;
    field_0_in0_factors[3'd5] = 13'h1556;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) field_0_in1_terms[table_writer_row] <= table_writer_gathered[18:0];
  end

  // The contents of field_0_in1_terms.
  initial begin
    field_0_in1_terms[8'd0] = 19'h00000;
    field_0_in1_terms[8'd1] = 19'h00003;
    field_0_in1_terms[8'd2] = 19'h00006;
    field_0_in1_terms[8'd3] = 19'h0000a;
    field_0_in1_terms[8'd4] = 19'h0000d;
    field_0_in1_terms[8'd5] = 19'h00010;
    field_0_in1_terms[8'd6] = 19'h00013;
    field_0_in1_terms[8'd7] = 19'h00017;
    field_0_in1_terms[8'd8] = 19'h0001a;
    field_0_in1_terms[8'd9] = 19'h0001d;
    field_0_in1_terms[8'd10] = 19'h00020;
    field_0_in1_terms[8'd11] = 19'h00023;
    field_0_in1_terms[8'd12] = 19'h00027;
    field_0_in1_terms[8'd13] = 19'h0002a;
    field_0_in1_terms[8'd14] = 19'h0002d;
    field_0_in1_terms[8'd15] = 19'h00030;
    field_0_in1_terms[8'd16] = 19'h00034;
    field_0_in1_terms[8'd17] = 19'h00037;
    field_0_in1_terms[8'd18] = 19'h0003a;
    field_0_in1_terms[8'd19] = 19'h0003d;
    field_0_in1_terms[8'd20] = 19'h00041;
    field_0_in1_terms[8'd21] = 19'h00044;
    field_0_in1_terms[8'd22] = 19'h00047;
    field_0_in1_terms[8'd23] = 19'h0004a;
    field_0_in1_terms[8'd24] = 19'h0004d;
    field_0_in1_terms[8'd25] = 19'h00051;
    field_0_in1_terms[8'd26] = 19'h00054;
    field_0_in1_terms[8'd27] = 19'h00057;
    field_0_in1_terms[8'd28] = 19'h0005a;
    field_0_in1_terms[8'd29] = 19'h0005e;
    field_0_in1_terms[8'd30] = 19'h00061;
    field_0_in1_terms[8'd31] = 19'h00064;
    field_0_in1_terms[8'd32] = 19'h00067;
    field_0_in1_terms[8'd33] = 19'h0006a;
    field_0_in1_terms[8'd34] = 19'h0006e;
    field_0_in1_terms[8'd35] = 19'h00071;
    field_0_in1_terms[8'd36] = 19'h00074;
    field_0_in1_terms[8'd37] = 19'h00077;
    field_0_in1_terms[8'd38] = 19'h0007b;
    field_0_in1_terms[8'd39] = 19'h0007e;
    field_0_in1_terms[8'd40] = 19'h00081;
    field_0_in1_terms[8'd41] = 19'h00084;
    field_0_in1_terms[8'd42] = 19'h00088;
    field_0_in1_terms[8'd43] = 19'h0008b;
    field_0_in1_terms[8'd44] = 19'h0008e;
    field_0_in1_terms[8'd45] = 19'h00091;
    field_0_in1_terms[8'd46] = 19'h00094;
    field_0_in1_terms[8'd47] = 19'h00098;
    field_0_in1_terms[8'd48] = 19'h0009b;
    field_0_in1_terms[8'd49] = 19'h0009e;
    field_0_in1_terms[8'd50] = 19'h000a1;
    field_0_in1_terms[8'd51] = 19'h000a5;
    field_0_in1_terms[8'd52] = 19'h000a8;
    field_0_in1_terms[8'd53] = 19'h000ab;
    field_0_in1_terms[8'd54] = 19'h000ae;
    field_0_in1_terms[8'd55] = 19'h000b1;
    field_0_in1_terms[8'd56] = 19'h000b5;
    field_0_in1_terms[8'd57] = 19'h000b8;
    field_0_in1_terms[8'd58] = 19'h000bb;
    field_0_in1_terms[8'd59] = 19'h000be;
    field_0_in1_terms[8'd60] = 19'h000c2;
    field_0_in1_terms[8'd61] = 19'h000c5;
    field_0_in1_terms[8'd62] = 19'h000c8;
    field_0_in1_terms[8'd63] = 19'h000cb;
    field_0_in1_terms[8'd64] = 19'h000ce;
    field_0_in1_terms[8'd65] = 19'h000d2;
    field_0_in1_terms[8'd66] = 19'h000d5;
    field_0_in1_terms[8'd67] = 19'h000d8;
    field_0_in1_terms[8'd68] = 19'h000db;
    field_0_in1_terms[8'd69] = 19'h000df;
    field_0_in1_terms[8'd70] = 19'h000e2;
    field_0_in1_terms[8'd71] = 19'h000e5;
    field_0_in1_terms[8'd72] = 19'h000e8;
    field_0_in1_terms[8'd73] = 19'h000ec;
    field_0_in1_terms[8'd74] = 19'h000ef;
    field_0_in1_terms[8'd75] = 19'h000f2;
    field_0_in1_terms[8'd76] = 19'h000f5;
    field_0_in1_terms[8'd77] = 19'h000f8;
    field_0_in1_terms[8'd78] = 19'h000fc;
    field_0_in1_terms[8'd79] = 19'h000ff;
    field_0_in1_terms[8'd80] = 19'h00102;
    field_0_in1_terms[8'd81] = 19'h00105;
    field_0_in1_terms[8'd82] = 19'h00109;
    field_0_in1_terms[8'd83] = 19'h0010c;
    field_0_in1_terms[8'd84] = 19'h0010f;
    field_0_in1_terms[8'd85] = 19'h00112;
    field_0_in1_terms[8'd86] = 19'h00115;
    field_0_in1_terms[8'd87] = 19'h00119;
    field_0_in1_terms[8'd88] = 19'h0011c;
    field_0_in1_terms[8'd89] = 19'h0011f;
    field_0_in1_terms[8'd90] = 19'h00122;
    field_0_in1_terms[8'd91] = 19'h00126;
    field_0_in1_terms[8'd92] = 19'h00129;
    field_0_in1_terms[8'd93] = 19'h0012c;
    field_0_in1_terms[8'd94] = 19'h0012f;
    field_0_in1_terms[8'd95] = 19'h00133;
    field_0_in1_terms[8'd96] = 19'h00136;
    field_0_in1_terms[8'd97] = 19'h00139;
    field_0_in1_terms[8'd98] = 19'h0013c;
    field_0_in1_terms[8'd99] = 19'h0013f;
    field_0_in1_terms[8'd100] = 19'h00143;
    field_0_in1_terms[8'd101] = 19'h00146;
    field_0_in1_terms[8'd102] = 19'h00149;
    field_0_in1_terms[8'd103] = 19'h0014c;
    field_0_in1_terms[8'd104] = 19'h00150;
    field_0_in1_terms[8'd105] = 19'h00153;
    field_0_in1_terms[8'd106] = 19'h00156;
    field_0_in1_terms[8'd107] = 19'h00159;
    field_0_in1_terms[8'd108] = 19'h0015c;
    field_0_in1_terms[8'd109] = 19'h00160;
    field_0_in1_terms[8'd110] = 19'h00163;
    field_0_in1_terms[8'd111] = 19'h00166;
    field_0_in1_terms[8'd112] = 19'h00169;
    field_0_in1_terms[8'd113] = 19'h0016d;
    field_0_in1_terms[8'd114] = 19'h00170;
    field_0_in1_terms[8'd115] = 19'h00173;
    field_0_in1_terms[8'd116] = 19'h00176;
    field_0_in1_terms[8'd117] = 19'h00179;
    field_0_in1_terms[8'd118] = 19'h0017d;
    field_0_in1_terms[8'd119] = 19'h00180;
    field_0_in1_terms[8'd120] = 19'h00183;
    field_0_in1_terms[8'd121] = 19'h00186;
    field_0_in1_terms[8'd122] = 19'h0018a;
    field_0_in1_terms[8'd123] = 19'h0018d;
    field_0_in1_terms[8'd124] = 19'h00190;
    field_0_in1_terms[8'd125] = 19'h00193;
    field_0_in1_terms[8'd126] = 19'h00197;
    field_0_in1_terms[8'd127] = 19'h0019a;
    field_0_in1_terms[8'd128] = 19'h0019d;
    field_0_in1_terms[8'd129] = 19'h001a0;
    field_0_in1_terms[8'd130] = 19'h001a3;
    field_0_in1_terms[8'd131] = 19'h001a7;
    field_0_in1_terms[8'd132] = 19'h001aa;
    field_0_in1_terms[8'd133] = 19'h001ad;
    field_0_in1_terms[8'd134] = 19'h001b0;
    field_0_in1_terms[8'd135] = 19'h001b4;
    field_0_in1_terms[8'd136] = 19'h001b7;
    field_0_in1_terms[8'd137] = 19'h001ba;
    field_0_in1_terms[8'd138] = 19'h001bd;
    field_0_in1_terms[8'd139] = 19'h001c0;
    field_0_in1_terms[8'd140] = 19'h001c4;
    field_0_in1_terms[8'd141] = 19'h001c7;
    field_0_in1_terms[8'd142] = 19'h001ca;
    field_0_in1_terms[8'd143] = 19'h001cd;
    field_0_in1_terms[8'd144] = 19'h001d1;
    field_0_in1_terms[8'd145] = 19'h001d4;
    field_0_in1_terms[8'd146] = 19'h001d7;
    field_0_in1_terms[8'd147] = 19'h001da;
    field_0_in1_terms[8'd148] = 19'h001dd;
    field_0_in1_terms[8'd149] = 19'h001e1;
    field_0_in1_terms[8'd150] = 19'h001e4;
    field_0_in1_terms[8'd151] = 19'h001e7;
    field_0_in1_terms[8'd152] = 19'h001ea;
    field_0_in1_terms[8'd153] = 19'h001ee;
    field_0_in1_terms[8'd154] = 19'h001f1;
    field_0_in1_terms[8'd155] = 19'h001f4;
    field_0_in1_terms[8'd156] = 19'h001f7;
    field_0_in1_terms[8'd157] = 19'h001fb;
    field_0_in1_terms[8'd158] = 19'h001fe;
    field_0_in1_terms[8'd159] = 19'h00201;
    field_0_in1_terms[8'd160] = 19'h00204;
    field_0_in1_terms[8'd161] = 19'h00207;
    field_0_in1_terms[8'd162] = 19'h0020b;
    field_0_in1_terms[8'd163] = 19'h0020e;
    field_0_in1_terms[8'd164] = 19'h00211;
    field_0_in1_terms[8'd165] = 19'h00214;
    field_0_in1_terms[8'd166] = 19'h00218;
    field_0_in1_terms[8'd167] = 19'h0021b;
    field_0_in1_terms[8'd168] = 19'h0021e;
    field_0_in1_terms[8'd169] = 19'h00221;
    field_0_in1_terms[8'd170] = 19'h00224;
    field_0_in1_terms[8'd171] = 19'h00228;
    field_0_in1_terms[8'd172] = 19'h0022b;
    field_0_in1_terms[8'd173] = 19'h0022e;
    field_0_in1_terms[8'd174] = 19'h00231;
    field_0_in1_terms[8'd175] = 19'h00235;
    field_0_in1_terms[8'd176] = 19'h00238;
    field_0_in1_terms[8'd177] = 19'h0023b;
    field_0_in1_terms[8'd178] = 19'h0023e;
    field_0_in1_terms[8'd179] = 19'h00242;
    field_0_in1_terms[8'd180] = 19'h00245;
    field_0_in1_terms[8'd181] = 19'h00248;
    field_0_in1_terms[8'd182] = 19'h0024b;
    field_0_in1_terms[8'd183] = 19'h0024e;
    field_0_in1_terms[8'd184] = 19'h00252;
    field_0_in1_terms[8'd185] = 19'h00255;
    field_0_in1_terms[8'd186] = 19'h00258;
    field_0_in1_terms[8'd187] = 19'h0025b;
    field_0_in1_terms[8'd188] = 19'h0025f;
    field_0_in1_terms[8'd189] = 19'h00262;
    field_0_in1_terms[8'd190] = 19'h00265;
    field_0_in1_terms[8'd191] = 19'h00268;
    field_0_in1_terms[8'd192] = 19'h0026b;
    field_0_in1_terms[8'd193] = 19'h0026f;
    field_0_in1_terms[8'd194] = 19'h00272;
    field_0_in1_terms[8'd195] = 19'h00275;
    field_0_in1_terms[8'd196] = 19'h00278;
    field_0_in1_terms[8'd197] = 19'h0027c;
    field_0_in1_terms[8'd198] = 19'h0027f;
    field_0_in1_terms[8'd199] = 19'h00282;
    field_0_in1_terms[8'd200] = 19'h00285;
    field_0_in1_terms[8'd201] = 19'h00288;
    field_0_in1_terms[8'd202] = 19'h0028c;
    field_0_in1_terms[8'd203] = 19'h0028f;
    field_0_in1_terms[8'd204] = 19'h00292;
    field_0_in1_terms[8'd205] = 19'h00295;
    field_0_in1_terms[8'd206] = 19'h00299;
    field_0_in1_terms[8'd207] = 19'h0029c;
    field_0_in1_terms[8'd208] = 19'h0029f;
    field_0_in1_terms[8'd209] = 19'h002a2;
    field_0_in1_terms[8'd210] = 19'h002a6;
    field_0_in1_terms[8'd211] = 19'h002a9;
    field_0_in1_terms[8'd212] = 19'h002ac;
    field_0_in1_terms[8'd213] = 19'h002af;
    field_0_in1_terms[8'd214] = 19'h002b2;
    field_0_in1_terms[8'd215] = 19'h002b6;
    field_0_in1_terms[8'd216] = 19'h002b9;
    field_0_in1_terms[8'd217] = 19'h002bc;
    field_0_in1_terms[8'd218] = 19'h002bf;
    field_0_in1_terms[8'd219] = 19'h002c3;
    field_0_in1_terms[8'd220] = 19'h002c6;
    field_0_in1_terms[8'd221] = 19'h002c9;
    field_0_in1_terms[8'd222] = 19'h002cc;
    field_0_in1_terms[8'd223] = 19'h002cf;
    field_0_in1_terms[8'd224] = 19'h002d3;
    field_0_in1_terms[8'd225] = 19'h002d6;
    field_0_in1_terms[8'd226] = 19'h002d9;
    field_0_in1_terms[8'd227] = 19'h002dc;
    field_0_in1_terms[8'd228] = 19'h002e0;
    field_0_in1_terms[8'd229] = 19'h002e3;
    field_0_in1_terms[8'd230] = 19'h002e6;
    field_0_in1_terms[8'd231] = 19'h002e9;
    field_0_in1_terms[8'd232] = 19'h002ed;
    field_0_in1_terms[8'd233] = 19'h002f0;
    field_0_in1_terms[8'd234] = 19'h002f3;
    field_0_in1_terms[8'd235] = 19'h002f6;
    field_0_in1_terms[8'd236] = 19'h002f9;
    field_0_in1_terms[8'd237] = 19'h002fd;
    field_0_in1_terms[8'd238] = 19'h00300;
    field_0_in1_terms[8'd239] = 19'h00303;
    field_0_in1_terms[8'd240] = 19'h00306;
    field_0_in1_terms[8'd241] = 19'h0030a;
    field_0_in1_terms[8'd242] = 19'h0030d;
    field_0_in1_terms[8'd243] = 19'h00310;
    field_0_in1_terms[8'd244] = 19'h00313;
    field_0_in1_terms[8'd245] = 19'h00316;
    field_0_in1_terms[8'd246] = 19'h0031a;
    field_0_in1_terms[8'd247] = 19'h0031d;
    field_0_in1_terms[8'd248] = 19'h00320;
    field_0_in1_terms[8'd249] = 19'h00323;
    field_0_in1_terms[8'd250] = 19'h00327;
    field_0_in1_terms[8'd251] = 19'h0032a;
    field_0_in1_terms[8'd252] = 19'h0032d;
    field_0_in1_terms[8'd253] = 19'h00330;
    field_0_in1_terms[8'd254] = 19'h00333;
    field_0_in1_terms[8'd255] = 19'h00337;
  end

  always @(posedge clk) begin
    if (results_write_9) results[results_head[3:0]] <= field_0_sum0_1;
  end

  wire unused = &{1'b0, field_0_in0_row_6_operand[18], word_6, results_head_wrap, results_tail_wrap,
      table_writer_gathered[31:19], table_writer_restart, field_0_in0_row_0_sum_term[0],
      field_0_in0_row_1_sum_term[0], field_0_in0_row_2_sum_term[0], field_0_in0_row_3_sum_term[0],
      field_0_in0_row_4_sum_term[0], field_0_in0_row_5_sum_term[0], field_0_in0_row_6_sum_term[0]};
endmodule

`default_nettype wire
