// Adds its inputs: 1 a cycle, as factor * in0 + table[in1].
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_add (
    input  wire clk,
    input  wire reset,
    input  wire [14:0] in0_data,
    input  wire in0_valid,
    output wire in0_ready,
    input  wire [3:0] in1_data,
    input  wire in1_valid,
    output wire in1_ready,
    output wire [23:0] out_data,
    output wire out_valid,
    input  wire out_ready,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire in0_accepts;
  wire in0_waiting_ready;
  reg  in0_waiting_valid = 1'b0;
  reg  [14:0] in0_waiting_data = 15'd0;
  wire in1_accepts;
  wire in1_waiting_ready;
  reg  in1_waiting_valid = 1'b0;
  reg  [3:0] in1_waiting_data = 4'd0;
  wire has_room;
  wire takes;
  reg  [14:0] in0_taken = 15'd0;
  reg  [3:0] in1_taken = 4'd0;
  reg  [2:0] word = 3'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [10:0] field_0_in0_factors_row = 11'd0;
  wire [24:0] field_0_in0_row_0_sum_term;
  reg  [23:0] field_0_in0_row_0_sum = 24'd0;
  reg  [14:0] field_0_in0_row_1_operand = 15'd0;
  reg  [1:0] field_0_in0_row_1_digit_1 = 2'd0;
  wire [22:0] field_0_in0_row_1_sum_term;
  reg  [23:0] field_0_in0_row_1_sum = 24'd0;
  reg  [14:0] field_0_in0_row_2_operand = 15'd0;
  reg  [1:0] field_0_in0_row_2_digit_1 = 2'd0;
  reg  [1:0] field_0_in0_row_2_digit_2 = 2'd0;
  wire [20:0] field_0_in0_row_2_sum_term;
  reg  [23:0] field_0_in0_row_2_sum = 24'd0;
  reg  [14:0] field_0_in0_row_3_operand = 15'd0;
  reg  [1:0] field_0_in0_row_3_digit_1 = 2'd0;
  reg  [1:0] field_0_in0_row_3_digit_2 = 2'd0;
  reg  [1:0] field_0_in0_row_3_digit_3 = 2'd0;
  wire [18:0] field_0_in0_row_3_sum_term;
  reg  [23:0] field_0_in0_row_3_sum = 24'd0;
  reg  [14:0] field_0_in0_row_4_operand = 15'd0;
  reg  [1:0] field_0_in0_row_4_digit_1 = 2'd0;
  reg  [1:0] field_0_in0_row_4_digit_2 = 2'd0;
  reg  [1:0] field_0_in0_row_4_digit_3 = 2'd0;
  reg  [1:0] field_0_in0_row_4_digit_4 = 2'd0;
  wire [16:0] field_0_in0_row_4_sum_term;
  reg  [23:0] field_0_in0_row_4_sum = 24'd0;
  reg  [14:0] field_0_in0_row_5_operand = 15'd0;
  reg  [1:0] field_0_in0_row_5_digit_1 = 2'd0;
  reg  [1:0] field_0_in0_row_5_digit_2 = 2'd0;
  reg  [1:0] field_0_in0_row_5_digit_3 = 2'd0;
  reg  [1:0] field_0_in0_row_5_digit_4 = 2'd0;
  reg  [1:0] field_0_in0_row_5_digit_5 = 2'd0;
  wire [14:0] field_0_in0_row_5_sum_term;
  reg  [23:0] field_0_in0_row_5_sum = 24'd0;
  reg  [3:0] field_0_in1_1 = 4'd0;
  reg  [3:0] field_0_in1_2 = 4'd0;
  reg  [3:0] field_0_in1_3 = 4'd0;
  reg  [3:0] field_0_in1_4 = 4'd0;
  reg  [3:0] field_0_in1_5 = 4'd0;
  reg  [2:0] word_1 = 3'd0;
  reg  [2:0] word_2 = 3'd0;
  reg  [2:0] word_3 = 3'd0;
  reg  [2:0] word_4 = 3'd0;
  reg  [2:0] word_5 = 3'd0;
  reg  [17:0] field_0_in1_terms_row = 18'd0;
  reg  [23:0] field_0_sum0_1 = 24'd0;
  reg  results_write_1 = 1'b0;
  reg  results_write_2 = 1'b0;
  reg  results_write_3 = 1'b0;
  reg  results_write_4 = 1'b0;
  reg  results_write_5 = 1'b0;
  reg  results_write_6 = 1'b0;
  reg  results_write_7 = 1'b0;
  reg  results_write_8 = 1'b0;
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
  wire [3:0] table_writer_row;
  wire [1:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [10:0] field_0_in0_factors [0:7];
  (* ram_style = "distributed" *) reg [17:0] field_0_in1_terms [0:15];
  (* ram_style = "distributed" *) reg [23:0] results [0:15];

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
  always @(posedge clk) if (reset) word <= 3'd0; else if (takes) word <= word + 3'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (takes) word_last <= word == 3'd6;
  assign word_wrap = takes & word_last;

  // Field 0.
  always @(posedge clk) field_0_in0_factors_row <= field_0_in0_factors[word];
  assign field_0_in0_row_0_sum_term = 25'd0 - {field_0_in0_factors_row[1] ? (field_0_in0_factors_row[0] ?
      ~{{8{in0_taken[14]}}, in0_taken, 1'b0} : ~{{9{in0_taken[14]}},
      in0_taken}) : (field_0_in0_factors_row[0] ? 24'd0 : {{9{in0_taken[14]}}, in0_taken}),
      field_0_in0_factors_row[1]};
  always @(posedge clk) field_0_in0_row_0_sum <= field_0_in0_row_0_sum_term[24:1];
  always @(posedge clk) field_0_in0_row_1_operand <= in0_taken;
  always @(posedge clk) field_0_in0_row_1_digit_1 <= field_0_in0_factors_row[3:2];
  assign field_0_in0_row_1_sum_term = {field_0_in0_row_0_sum[23:2], 1'b0} - {field_0_in0_row_1_digit_1[1] ?
      (field_0_in0_row_1_digit_1[0] ? ~{{6{field_0_in0_row_1_operand[14]}}, field_0_in0_row_1_operand,
      1'b0} : ~{{7{field_0_in0_row_1_operand[14]}},
      field_0_in0_row_1_operand}) : (field_0_in0_row_1_digit_1[0] ?
      22'd0 : {{7{field_0_in0_row_1_operand[14]}}, field_0_in0_row_1_operand}), field_0_in0_row_1_digit_1[1]};
  always @(posedge clk) field_0_in0_row_1_sum <= {field_0_in0_row_1_sum_term[22:1],
      field_0_in0_row_0_sum[1:0]};
  always @(posedge clk) field_0_in0_row_2_operand <= field_0_in0_row_1_operand;
  always @(posedge clk) field_0_in0_row_2_digit_1 <= field_0_in0_factors_row[5:4];
  always @(posedge clk) field_0_in0_row_2_digit_2 <= field_0_in0_row_2_digit_1;
  assign field_0_in0_row_2_sum_term = {field_0_in0_row_1_sum[23:4], 1'b0} - {field_0_in0_row_2_digit_2[1] ?
      (field_0_in0_row_2_digit_2[0] ? ~{{4{field_0_in0_row_2_operand[14]}}, field_0_in0_row_2_operand,
      1'b0} : ~{{5{field_0_in0_row_2_operand[14]}},
      field_0_in0_row_2_operand}) : (field_0_in0_row_2_digit_2[0] ?
      20'd0 : {{5{field_0_in0_row_2_operand[14]}}, field_0_in0_row_2_operand}), field_0_in0_row_2_digit_2[1]};
  always @(posedge clk) field_0_in0_row_2_sum <= {field_0_in0_row_2_sum_term[20:1],
      field_0_in0_row_1_sum[3:0]};
  always @(posedge clk) field_0_in0_row_3_operand <= field_0_in0_row_2_operand;
  always @(posedge clk) field_0_in0_row_3_digit_1 <= field_0_in0_factors_row[7:6];
  always @(posedge clk) field_0_in0_row_3_digit_2 <= field_0_in0_row_3_digit_1;
  always @(posedge clk) field_0_in0_row_3_digit_3 <= field_0_in0_row_3_digit_2;
  assign field_0_in0_row_3_sum_term = {field_0_in0_row_2_sum[23:6], 1'b0} - {field_0_in0_row_3_digit_3[1] ?
      (field_0_in0_row_3_digit_3[0] ? ~{{2{field_0_in0_row_3_operand[14]}}, field_0_in0_row_3_operand,
      1'b0} : ~{{3{field_0_in0_row_3_operand[14]}},
      field_0_in0_row_3_operand}) : (field_0_in0_row_3_digit_3[0] ?
      18'd0 : {{3{field_0_in0_row_3_operand[14]}}, field_0_in0_row_3_operand}), field_0_in0_row_3_digit_3[1]};
  always @(posedge clk) field_0_in0_row_3_sum <= {field_0_in0_row_3_sum_term[18:1],
      field_0_in0_row_2_sum[5:0]};
  always @(posedge clk) field_0_in0_row_4_operand <= field_0_in0_row_3_operand;
  always @(posedge clk) field_0_in0_row_4_digit_1 <= field_0_in0_factors_row[9:8];
  always @(posedge clk) field_0_in0_row_4_digit_2 <= field_0_in0_row_4_digit_1;
  always @(posedge clk) field_0_in0_row_4_digit_3 <= field_0_in0_row_4_digit_2;
  always @(posedge clk) field_0_in0_row_4_digit_4 <= field_0_in0_row_4_digit_3;
  assign field_0_in0_row_4_sum_term = {field_0_in0_row_3_sum[23:8], 1'b0} - {field_0_in0_row_4_digit_4[1] ?
      (field_0_in0_row_4_digit_4[0] ? ~{field_0_in0_row_4_operand, 1'b0} : ~{field_0_in0_row_4_operand[14],
      field_0_in0_row_4_operand}) : (field_0_in0_row_4_digit_4[0] ? 16'd0 : {field_0_in0_row_4_operand[14],
      field_0_in0_row_4_operand}), field_0_in0_row_4_digit_4[1]};
  always @(posedge clk) field_0_in0_row_4_sum <= {field_0_in0_row_4_sum_term[16:1],
      field_0_in0_row_3_sum[7:0]};
  always @(posedge clk) field_0_in0_row_5_operand <= field_0_in0_row_4_operand;
  always @(posedge clk) field_0_in0_row_5_digit_1 <= {1'b0, field_0_in0_factors_row[10]};
  always @(posedge clk) field_0_in0_row_5_digit_2 <= field_0_in0_row_5_digit_1;
  always @(posedge clk) field_0_in0_row_5_digit_3 <= field_0_in0_row_5_digit_2;
  always @(posedge clk) field_0_in0_row_5_digit_4 <= field_0_in0_row_5_digit_3;
  always @(posedge clk) field_0_in0_row_5_digit_5 <= field_0_in0_row_5_digit_4;
  assign field_0_in0_row_5_sum_term = {field_0_in0_row_4_sum[23:10], 1'b0} - {field_0_in0_row_5_digit_5[1] ?
      (field_0_in0_row_5_digit_5[0] ? ~{field_0_in0_row_5_operand[12:0],
      1'b0} : ~field_0_in0_row_5_operand[13:0]) : (field_0_in0_row_5_digit_5[0] ?
      14'd0 : field_0_in0_row_5_operand[13:0]), field_0_in0_row_5_digit_5[1]};
  always @(posedge clk) field_0_in0_row_5_sum <= {field_0_in0_row_5_sum_term[14:1],
      field_0_in0_row_4_sum[9:0]};
  always @(posedge clk) field_0_in1_1 <= in1_taken;
  always @(posedge clk) field_0_in1_2 <= field_0_in1_1;
  always @(posedge clk) field_0_in1_3 <= field_0_in1_2;
  always @(posedge clk) field_0_in1_4 <= field_0_in1_3;
  always @(posedge clk) field_0_in1_5 <= field_0_in1_4;
  always @(posedge clk) word_1 <= word;
  always @(posedge clk) word_2 <= word_1;
  always @(posedge clk) word_3 <= word_2;
  always @(posedge clk) word_4 <= word_3;
  always @(posedge clk) word_5 <= word_4;
  always @(posedge clk) field_0_in1_terms_row <= field_0_in1_terms[field_0_in1_5];
  always @(posedge clk) field_0_sum0_1 <= field_0_in0_row_5_sum + {{6{field_0_in1_terms_row[17]}},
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
  always @(posedge clk) if (reset) results_head <= 5'd0;
      else if (results_write_8) results_head <= results_head + 5'd1;
  always @(posedge clk) if (reset) results_head_last <= 1'b0;
      else if (results_write_8) results_head_last <= results_head == 5'd30;
  assign results_head_wrap = results_write_8 & results_head_last;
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
  digits_resnet_table_writer_v4 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) field_0_in0_factors[table_writer_row[2:0]] <= table_writer_gathered[10:0];
  end

  // The contents of field_0_in0_factors.
  initial begin
    field_0_in0_factors[3'd0] = 11'h556;
    field_0_in0_factors[3'd1] = 11'h556;
    field_0_in0_factors[3'd2] = 11'h556;
    field_0_in0_factors[3'd3] = 11'h556;
    field_0_in0_factors[3'd4] = 11'h556;
    field_0_in0_factors[3'd5] = 11'h556;
    field_0_in0_factors[3'd6] = 11'h556;
    field_0_in0_factors[3'd7] = 11'h556;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) field_0_in1_terms[table_writer_row] <= table_writer_gathered[17:0];
  end

  // The contents of field_0_in1_terms.
  initial begin
    field_0_in1_terms[4'd0] = 18'h00000;
    field_0_in1_terms[4'd1] = 18'h00020;
    field_0_in1_terms[4'd2] = 18'h00040;
    field_0_in1_terms[4'd3] = 18'h00060;
    field_0_in1_terms[4'd4] = 18'h00080;
    field_0_in1_terms[4'd5] = 18'h000a0;
    field_0_in1_terms[4'd6] = 18'h000c0;
    field_0_in1_terms[4'd7] = 18'h000e0;
    field_0_in1_terms[4'd8] = 18'h00100;
    field_0_in1_terms[4'd9] = 18'h00120;
    field_0_in1_terms[4'd10] = 18'h00140;
    field_0_in1_terms[4'd11] = 18'h00160;
    field_0_in1_terms[4'd12] = 18'h00180;
    field_0_in1_terms[4'd13] = 18'h001a0;
    field_0_in1_terms[4'd14] = 18'h001c0;
    field_0_in1_terms[4'd15] = 18'h001e0;
  end

  always @(posedge clk) begin
    if (results_write_8) results[results_head[3:0]] <= field_0_sum0_1;
  end

  wire unused = &{1'b0, word_wrap, field_0_in0_row_5_operand[14], word_5, results_head_wrap,
      results_tail_wrap, table_writer_gathered[31:18], table_writer_restart, field_0_in0_row_0_sum_term[0],
      field_0_in0_row_1_sum_term[0], field_0_in0_row_2_sum_term[0], field_0_in0_row_3_sum_term[0],
      field_0_in0_row_4_sum_term[0], field_0_in0_row_5_sum_term[0]};
endmodule

`default_nettype wire
