// Turns values into codes: 2 a cycle, by a search among 15 loaded thresholds.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module model_Quant5 (
    input  wire clk,
    input  wire reset,
    input  wire [27:0] in0_data,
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
  reg  [27:0] in0_taken = 28'd0;
  reg  [1:0] word = 2'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [13:0] search_0_field_0_levels_row = 14'd0;
  wire [13:0] search_0_field_0_count_term;
  reg  search_0_field_0_count = 1'b0;
  reg  [13:0] search_0_field_1_levels_row = 14'd0;
  wire [13:0] search_0_field_1_count_term;
  reg  search_0_field_1_count = 1'b0;
  reg  [1:0] word_1 = 2'd0;
  reg  [1:0] word_2 = 2'd0;
  reg  [13:0] search_1_field_0_levels_row = 14'd0;
  reg  [13:0] search_1_field_0_value_1 = 14'd0;
  reg  [13:0] search_1_field_0_value_2 = 14'd0;
  reg  search_1_field_0_known = 1'b0;
  wire [13:0] search_1_field_0_count_term;
  reg  [1:0] search_1_field_0_count = 2'd0;
  reg  [13:0] search_1_field_1_levels_row = 14'd0;
  reg  [13:0] search_1_field_1_value_1 = 14'd0;
  reg  [13:0] search_1_field_1_value_2 = 14'd0;
  reg  search_1_field_1_known = 1'b0;
  wire [13:0] search_1_field_1_count_term;
  reg  [1:0] search_1_field_1_count = 2'd0;
  reg  [1:0] word_3 = 2'd0;
  reg  [1:0] word_4 = 2'd0;
  reg  [13:0] search_2_field_0_levels_row = 14'd0;
  reg  [13:0] search_2_field_0_value_1 = 14'd0;
  reg  [13:0] search_2_field_0_value_2 = 14'd0;
  reg  [1:0] search_2_field_0_known = 2'd0;
  wire [13:0] search_2_field_0_count_term;
  reg  [2:0] search_2_field_0_count = 3'd0;
  reg  [13:0] search_2_field_1_levels_row = 14'd0;
  reg  [13:0] search_2_field_1_value_1 = 14'd0;
  reg  [13:0] search_2_field_1_value_2 = 14'd0;
  reg  [1:0] search_2_field_1_known = 2'd0;
  wire [13:0] search_2_field_1_count_term;
  reg  [2:0] search_2_field_1_count = 3'd0;
  reg  [1:0] word_5 = 2'd0;
  reg  [1:0] word_6 = 2'd0;
  reg  [13:0] search_3_field_0_levels_row = 14'd0;
  reg  [13:0] search_3_field_0_value_1 = 14'd0;
  reg  [13:0] search_3_field_0_value_2 = 14'd0;
  reg  [2:0] search_3_field_0_known = 3'd0;
  wire [13:0] search_3_field_0_count_term;
  reg  [3:0] search_3_field_0_count = 4'd0;
  reg  [13:0] search_3_field_1_levels_row = 14'd0;
  reg  [13:0] search_3_field_1_value_1 = 14'd0;
  reg  [13:0] search_3_field_1_value_2 = 14'd0;
  reg  [2:0] search_3_field_1_known = 3'd0;
  wire [13:0] search_3_field_1_count_term;
  reg  [3:0] search_3_field_1_count = 4'd0;
  reg  [1:0] word_7 = 2'd0;
  reg  [1:0] word_8 = 2'd0;
  reg  [3:0] field_0_codes_row = 4'd0;
  reg  [3:0] field_1_codes_row = 4'd0;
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
  reg  [7:0] results_out_data = 8'd0;
  wire [31:0] table_writer_gathered;
  wire [5:0] table_writer_row;
  wire [9:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [13:0] search_0_field_0_levels [0:2];
  (* ram_style = "distributed" *) reg [13:0] search_0_field_1_levels [0:2];
  (* ram_style = "distributed" *) reg [13:0] search_1_field_0_levels [0:5];
  (* ram_style = "distributed" *) reg [13:0] search_1_field_1_levels [0:5];
  (* ram_style = "distributed" *) reg [13:0] search_2_field_0_levels [0:11];
  (* ram_style = "distributed" *) reg [13:0] search_2_field_1_levels [0:11];
  (* ram_style = "distributed" *) reg [13:0] search_3_field_0_levels [0:23];
  (* ram_style = "distributed" *) reg [13:0] search_3_field_1_levels [0:23];
  (* ram_style = "distributed" *) reg [3:0] field_0_codes [0:47];
  (* ram_style = "distributed" *) reg [3:0] field_1_codes [0:47];
  (* ram_style = "distributed" *) reg [7:0] results [0:15];

  assign in0_accepts = has_room;
  assign in0_ready = in0_accepts;
  assign has_room = results_booked[4];
  assign takes = in0_valid & has_room;
  always @(posedge clk) in0_taken <= in0_data;
  always @(posedge clk) if (reset | word_wrap) word <= 2'd0; else if (takes) word <= word + 2'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (takes) word_last <= word == 2'd1;
  assign word_wrap = takes & word_last;

  // A binary search among the thresholds.
  always @(posedge clk) search_0_field_0_levels_row <= search_0_field_0_levels[word];
  assign search_0_field_0_count_term = in0_taken[13:0] - search_0_field_0_levels_row;
  always @(posedge clk) search_0_field_0_count <= ~search_0_field_0_count_term[13];
  always @(posedge clk) search_0_field_1_levels_row <= search_0_field_1_levels[word];
  assign search_0_field_1_count_term = in0_taken[27:14] - search_0_field_1_levels_row;
  always @(posedge clk) search_0_field_1_count <= ~search_0_field_1_count_term[13];
  always @(posedge clk) word_1 <= word;
  always @(posedge clk) word_2 <= word_1;
  always @(posedge clk) search_1_field_0_levels_row <= search_1_field_0_levels[{word_2,
      search_0_field_0_count}];
  always @(posedge clk) search_1_field_0_value_1 <= in0_taken[13:0];
  always @(posedge clk) search_1_field_0_value_2 <= search_1_field_0_value_1;
  always @(posedge clk) search_1_field_0_known <= search_0_field_0_count;
  assign search_1_field_0_count_term = search_1_field_0_value_2 - search_1_field_0_levels_row;
  always @(posedge clk) search_1_field_0_count <= {search_1_field_0_known, ~search_1_field_0_count_term[13]};
  always @(posedge clk) search_1_field_1_levels_row <= search_1_field_1_levels[{word_2,
      search_0_field_1_count}];
  always @(posedge clk) search_1_field_1_value_1 <= in0_taken[27:14];
  always @(posedge clk) search_1_field_1_value_2 <= search_1_field_1_value_1;
  always @(posedge clk) search_1_field_1_known <= search_0_field_1_count;
  assign search_1_field_1_count_term = search_1_field_1_value_2 - search_1_field_1_levels_row;
  always @(posedge clk) search_1_field_1_count <= {search_1_field_1_known, ~search_1_field_1_count_term[13]};
  always @(posedge clk) word_3 <= word_2;
  always @(posedge clk) word_4 <= word_3;
  always @(posedge clk) search_2_field_0_levels_row <= search_2_field_0_levels[{word_4,
      search_1_field_0_count}];
  always @(posedge clk) search_2_field_0_value_1 <= search_1_field_0_value_2;
  always @(posedge clk) search_2_field_0_value_2 <= search_2_field_0_value_1;
  always @(posedge clk) search_2_field_0_known <= search_1_field_0_count;
  assign search_2_field_0_count_term = search_2_field_0_value_2 - search_2_field_0_levels_row;
  always @(posedge clk) search_2_field_0_count <= {search_2_field_0_known, ~search_2_field_0_count_term[13]};
  always @(posedge clk) search_2_field_1_levels_row <= search_2_field_1_levels[{word_4,
      search_1_field_1_count}];
  always @(posedge clk) search_2_field_1_value_1 <= search_1_field_1_value_2;
  always @(posedge clk) search_2_field_1_value_2 <= search_2_field_1_value_1;
  always @(posedge clk) search_2_field_1_known <= search_1_field_1_count;
  assign search_2_field_1_count_term = search_2_field_1_value_2 - search_2_field_1_levels_row;
  always @(posedge clk) search_2_field_1_count <= {search_2_field_1_known, ~search_2_field_1_count_term[13]};
  always @(posedge clk) word_5 <= word_4;
  always @(posedge clk) word_6 <= word_5;
  always @(posedge clk) search_3_field_0_levels_row <= search_3_field_0_levels[{word_6,
      search_2_field_0_count}];
  always @(posedge clk) search_3_field_0_value_1 <= search_2_field_0_value_2;
  always @(posedge clk) search_3_field_0_value_2 <= search_3_field_0_value_1;
  always @(posedge clk) search_3_field_0_known <= search_2_field_0_count;
  assign search_3_field_0_count_term = search_3_field_0_value_2 - search_3_field_0_levels_row;
  always @(posedge clk) search_3_field_0_count <= {search_3_field_0_known, ~search_3_field_0_count_term[13]};
  always @(posedge clk) search_3_field_1_levels_row <= search_3_field_1_levels[{word_6,
      search_2_field_1_count}];
  always @(posedge clk) search_3_field_1_value_1 <= search_2_field_1_value_2;
  always @(posedge clk) search_3_field_1_value_2 <= search_3_field_1_value_1;
  always @(posedge clk) search_3_field_1_known <= search_2_field_1_count;
  assign search_3_field_1_count_term = search_3_field_1_value_2 - search_3_field_1_levels_row;
  always @(posedge clk) search_3_field_1_count <= {search_3_field_1_known, ~search_3_field_1_count_term[13]};

  // The code of each rank.
  always @(posedge clk) word_7 <= word_6;
  always @(posedge clk) word_8 <= word_7;
  always @(posedge clk) field_0_codes_row <= field_0_codes[{word_8, search_3_field_0_count}];
  always @(posedge clk) field_1_codes_row <= field_1_codes[{word_8, search_3_field_1_count}];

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
  model_table_writer_v3 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) search_0_field_0_levels[table_writer_row[1:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_0_field_0_levels.
  initial begin
    search_0_field_0_levels[2'd0] = 14'h00d6;
    search_0_field_0_levels[2'd1] = 14'h3f77;
    search_0_field_0_levels[2'd2] = 14'h00b2;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) search_0_field_1_levels[table_writer_row[1:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_0_field_1_levels.
  initial begin
    search_0_field_1_levels[2'd0] = 14'h00a6;
    search_0_field_1_levels[2'd1] = 14'h00d2;
    search_0_field_1_levels[2'd2] = 14'h009a;
  end

  always @(posedge clk) begin
    if (table_writer_write[2]) search_1_field_0_levels[table_writer_row[2:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_1_field_0_levels.
  initial begin
    search_1_field_0_levels[3'd0] = 14'h005b;
    search_1_field_0_levels[3'd1] = 14'h0152;
    search_1_field_0_levels[3'd2] = 14'h3f08;
    search_1_field_0_levels[3'd3] = 14'h3fe6;
    search_1_field_0_levels[3'd4] = 14'h004a;
    search_1_field_0_levels[3'd5] = 14'h011b;
  end

  always @(posedge clk) begin
    if (table_writer_write[3]) search_1_field_1_levels[table_writer_row[2:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_1_field_1_levels.
  initial begin
    search_1_field_1_levels[3'd0] = 14'h001f;
    search_1_field_1_levels[3'd1] = 14'h012d;
    search_1_field_1_levels[3'd2] = 14'h0048;
    search_1_field_1_levels[3'd3] = 14'h015c;
    search_1_field_1_levels[3'd4] = 14'h002d;
    search_1_field_1_levels[3'd5] = 14'h0107;
  end

  always @(posedge clk) begin
    if (table_writer_write[4]) search_2_field_0_levels[table_writer_row[3:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_2_field_0_levels.
  initial begin
    search_2_field_0_levels[4'd0] = 14'h001d;
    search_2_field_0_levels[4'd1] = 14'h0099;
    search_2_field_0_levels[4'd2] = 14'h0114;
    search_2_field_0_levels[4'd3] = 14'h0190;
    search_2_field_0_levels[4'd4] = 14'h3ed0;
    search_2_field_0_levels[4'd5] = 14'h3f3f;
    search_2_field_0_levels[4'd6] = 14'h3fae;
    search_2_field_0_levels[4'd7] = 14'h001d;
    search_2_field_0_levels[4'd8] = 14'h0016;
    search_2_field_0_levels[4'd9] = 14'h007e;
    search_2_field_0_levels[4'd10] = 14'h00e6;
    search_2_field_0_levels[4'd11] = 14'h014f;
  end

  always @(posedge clk) begin
    if (table_writer_write[5]) search_2_field_1_levels[table_writer_row[3:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_2_field_1_levels.
  initial begin
    search_2_field_1_levels[4'd0] = 14'h3fdb;
    search_2_field_1_levels[4'd1] = 14'h0063;
    search_2_field_1_levels[4'd2] = 14'h00ea;
    search_2_field_1_levels[4'd3] = 14'h0171;
    search_2_field_1_levels[4'd4] = 14'h0003;
    search_2_field_1_levels[4'd5] = 14'h008d;
    search_2_field_1_levels[4'd6] = 14'h0117;
    search_2_field_1_levels[4'd7] = 14'h01a1;
    search_2_field_1_levels[4'd8] = 14'h3ff7;
    search_2_field_1_levels[4'd9] = 14'h0064;
    search_2_field_1_levels[4'd10] = 14'h00d1;
    search_2_field_1_levels[4'd11] = 14'h013d;
  end

  always @(posedge clk) begin
    if (table_writer_write[6]) search_3_field_0_levels[table_writer_row[4:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_3_field_0_levels.
  initial begin
    search_3_field_0_levels[5'd0] = 14'h3ffe;
    search_3_field_0_levels[5'd1] = 14'h003c;
    search_3_field_0_levels[5'd2] = 14'h007a;
    search_3_field_0_levels[5'd3] = 14'h00b8;
    search_3_field_0_levels[5'd4] = 14'h00f5;
    search_3_field_0_levels[5'd5] = 14'h0133;
    search_3_field_0_levels[5'd6] = 14'h0171;
    search_3_field_0_levels[5'd7] = 14'h01af;
    search_3_field_0_levels[5'd8] = 14'h3eb4;
    search_3_field_0_levels[5'd9] = 14'h3eec;
    search_3_field_0_levels[5'd10] = 14'h3f23;
    search_3_field_0_levels[5'd11] = 14'h3f5b;
    search_3_field_0_levels[5'd12] = 14'h3f92;
    search_3_field_0_levels[5'd13] = 14'h3fca;
    search_3_field_0_levels[5'd14] = 14'h0002;
    search_3_field_0_levels[5'd15] = 14'h0039;
    search_3_field_0_levels[5'd16] = 14'h3ffc;
    search_3_field_0_levels[5'd17] = 14'h0030;
    search_3_field_0_levels[5'd18] = 14'h0064;
    search_3_field_0_levels[5'd19] = 14'h0098;
    search_3_field_0_levels[5'd20] = 14'h00cc;
    search_3_field_0_levels[5'd21] = 14'h0100;
    search_3_field_0_levels[5'd22] = 14'h0135;
    search_3_field_0_levels[5'd23] = 14'h0169;
  end

  always @(posedge clk) begin
    if (table_writer_write[7]) search_3_field_1_levels[table_writer_row[4:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_3_field_1_levels.
  initial begin
    search_3_field_1_levels[5'd0] = 14'h3fba;
    search_3_field_1_levels[5'd1] = 14'h3ffd;
    search_3_field_1_levels[5'd2] = 14'h0041;
    search_3_field_1_levels[5'd3] = 14'h0084;
    search_3_field_1_levels[5'd4] = 14'h00c8;
    search_3_field_1_levels[5'd5] = 14'h010c;
    search_3_field_1_levels[5'd6] = 14'h014f;
    search_3_field_1_levels[5'd7] = 14'h0193;
    search_3_field_1_levels[5'd8] = 14'h3fe1;
    search_3_field_1_levels[5'd9] = 14'h0026;
    search_3_field_1_levels[5'd10] = 14'h006b;
    search_3_field_1_levels[5'd11] = 14'h00b0;
    search_3_field_1_levels[5'd12] = 14'h00f5;
    search_3_field_1_levels[5'd13] = 14'h013a;
    search_3_field_1_levels[5'd14] = 14'h017f;
    search_3_field_1_levels[5'd15] = 14'h01c4;
    search_3_field_1_levels[5'd16] = 14'h3fdc;
    search_3_field_1_levels[5'd17] = 14'h0012;
    search_3_field_1_levels[5'd18] = 14'h0048;
    search_3_field_1_levels[5'd19] = 14'h007f;
    search_3_field_1_levels[5'd20] = 14'h00b5;
    search_3_field_1_levels[5'd21] = 14'h00ec;
    search_3_field_1_levels[5'd22] = 14'h0122;
    search_3_field_1_levels[5'd23] = 14'h0159;
  end

  always @(posedge clk) begin
    if (table_writer_write[8]) field_0_codes[table_writer_row] <= table_writer_gathered[3:0];
  end

  // The contents of field_0_codes.
  initial begin
    field_0_codes[6'd0] = 4'h0;
    field_0_codes[6'd1] = 4'h1;
    field_0_codes[6'd2] = 4'h2;
    field_0_codes[6'd3] = 4'h3;
    field_0_codes[6'd4] = 4'h4;
    field_0_codes[6'd5] = 4'h5;
    field_0_codes[6'd6] = 4'h6;
    field_0_codes[6'd7] = 4'h7;
    field_0_codes[6'd8] = 4'h8;
    field_0_codes[6'd9] = 4'h9;
    field_0_codes[6'd10] = 4'ha;
    field_0_codes[6'd11] = 4'hb;
    field_0_codes[6'd12] = 4'hc;
    field_0_codes[6'd13] = 4'hd;
    field_0_codes[6'd14] = 4'he;
    field_0_codes[6'd15] = 4'hf;
    field_0_codes[6'd16] = 4'hf;
    field_0_codes[6'd17] = 4'he;
    field_0_codes[6'd18] = 4'hd;
    field_0_codes[6'd19] = 4'hc;
    field_0_codes[6'd20] = 4'hb;
    field_0_codes[6'd21] = 4'ha;
    field_0_codes[6'd22] = 4'h9;
    field_0_codes[6'd23] = 4'h8;
    field_0_codes[6'd24] = 4'h7;
    field_0_codes[6'd25] = 4'h6;
    field_0_codes[6'd26] = 4'h5;
    field_0_codes[6'd27] = 4'h4;
    field_0_codes[6'd28] = 4'h3;
    field_0_codes[6'd29] = 4'h2;
    field_0_codes[6'd30] = 4'h1;
    field_0_codes[6'd31] = 4'h0;
    field_0_codes[6'd32] = 4'h0;
    field_0_codes[6'd33] = 4'h1;
    field_0_codes[6'd34] = 4'h2;
    field_0_codes[6'd35] = 4'h3;
    field_0_codes[6'd36] = 4'h4;
    field_0_codes[6'd37] = 4'h5;
    field_0_codes[6'd38] = 4'h6;
    field_0_codes[6'd39] = 4'h7;
    field_0_codes[6'd40] = 4'h8;
    field_0_codes[6'd41] = 4'h9;
    field_0_codes[6'd42] = 4'ha;
    field_0_codes[6'd43] = 4'hb;
    field_0_codes[6'd44] = 4'hc;
    field_0_codes[6'd45] = 4'hd;
    field_0_codes[6'd46] = 4'he;
    field_0_codes[6'd47] = 4'hf;
  end

  always @(posedge clk) begin
    if (table_writer_write[9]) field_1_codes[table_writer_row] <= table_writer_gathered[3:0];
  end

  // The contents of field_1_codes.
  initial begin
    field_1_codes[6'd0] = 4'h0;
    field_1_codes[6'd1] = 4'h1;
    field_1_codes[6'd2] = 4'h2;
    field_1_codes[6'd3] = 4'h3;
    field_1_codes[6'd4] = 4'h4;
    field_1_codes[6'd5] = 4'h5;
    field_1_codes[6'd6] = 4'h6;
    field_1_codes[6'd7] = 4'h7;
    field_1_codes[6'd8] = 4'h8;
    field_1_codes[6'd9] = 4'h9;
    field_1_codes[6'd10] = 4'ha;
    field_1_codes[6'd11] = 4'hb;
    field_1_codes[6'd12] = 4'hc;
    field_1_codes[6'd13] = 4'hd;
    field_1_codes[6'd14] = 4'he;
    field_1_codes[6'd15] = 4'hf;
    field_1_codes[6'd16] = 4'h0;
    field_1_codes[6'd17] = 4'h1;
    field_1_codes[6'd18] = 4'h2;
    field_1_codes[6'd19] = 4'h3;
    field_1_codes[6'd20] = 4'h4;
    field_1_codes[6'd21] = 4'h5;
    field_1_codes[6'd22] = 4'h6;
    field_1_codes[6'd23] = 4'h7;
    field_1_codes[6'd24] = 4'h8;
    field_1_codes[6'd25] = 4'h9;
    field_1_codes[6'd26] = 4'ha;
    field_1_codes[6'd27] = 4'hb;
    field_1_codes[6'd28] = 4'hc;
    field_1_codes[6'd29] = 4'hd;
    field_1_codes[6'd30] = 4'he;
    field_1_codes[6'd31] = 4'hf;
    field_1_codes[6'd32] = 4'h0;
    field_1_codes[6'd33] = 4'h1;
    field_1_codes[6'd34] = 4'h2;
    field_1_codes[6'd35] = 4'h3;
    field_1_codes[6'd36] = 4'h4;
    field_1_codes[6'd37] = 4'h5;
    field_1_codes[6'd38] = 4'h6;
    field_1_codes[6'd39] = 4'h7;
    field_1_codes[6'd40] = 4'h8;
    field_1_codes[6'd41] = 4'h9;
    field_1_codes[6'd42] = 4'ha;
    field_1_codes[6'd43] = 4'hb;
    field_1_codes[6'd44] = 4'hc;
    field_1_codes[6'd45] = 4'hd;
    field_1_codes[6'd46] = 4'he;
    field_1_codes[6'd47] = 4'hf;
  end

  always @(posedge clk) begin
    if (results_write_9) results[results_head[3:0]] <= {field_1_codes_row, field_0_codes_row};
  end

  wire unused = &{1'b0, results_head_wrap, results_tail_wrap, table_writer_gathered[31:14],
      table_writer_restart, search_0_field_0_count_term[12:0], search_0_field_1_count_term[12:0],
      search_1_field_0_count_term[12:0], search_1_field_1_count_term[12:0], search_2_field_0_count_term[12:0],
      search_2_field_1_count_term[12:0], search_3_field_0_count_term[12:0],
      search_3_field_1_count_term[12:0]};
endmodule

`default_nettype wire
