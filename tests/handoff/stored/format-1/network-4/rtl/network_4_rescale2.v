// Turns values into codes: 2 a cycle, by a search among 15 loaded thresholds.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_4_rescale2 (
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
  wire [14:0] search_0_field_0_count_term;
  reg  search_0_field_0_count = 1'b0;
  reg  [13:0] search_0_field_1_levels_row = 14'd0;
  wire [14:0] search_0_field_1_count_term;
  reg  search_0_field_1_count = 1'b0;
  reg  [1:0] word_1 = 2'd0;
  reg  [1:0] word_2 = 2'd0;
  reg  [13:0] search_1_field_0_levels_row = 14'd0;
  reg  [13:0] search_1_field_0_value_1 = 14'd0;
  reg  [13:0] search_1_field_0_value_2 = 14'd0;
  reg  search_1_field_0_known = 1'b0;
  wire [14:0] search_1_field_0_count_term;
  reg  [1:0] search_1_field_0_count = 2'd0;
  reg  [13:0] search_1_field_1_levels_row = 14'd0;
  reg  [13:0] search_1_field_1_value_1 = 14'd0;
  reg  [13:0] search_1_field_1_value_2 = 14'd0;
  reg  search_1_field_1_known = 1'b0;
  wire [14:0] search_1_field_1_count_term;
  reg  [1:0] search_1_field_1_count = 2'd0;
  reg  [1:0] word_3 = 2'd0;
  reg  [1:0] word_4 = 2'd0;
  reg  [13:0] search_2_field_0_levels_row = 14'd0;
  reg  [13:0] search_2_field_0_value_1 = 14'd0;
  reg  [13:0] search_2_field_0_value_2 = 14'd0;
  reg  [1:0] search_2_field_0_known = 2'd0;
  wire [14:0] search_2_field_0_count_term;
  reg  [2:0] search_2_field_0_count = 3'd0;
  reg  [13:0] search_2_field_1_levels_row = 14'd0;
  reg  [13:0] search_2_field_1_value_1 = 14'd0;
  reg  [13:0] search_2_field_1_value_2 = 14'd0;
  reg  [1:0] search_2_field_1_known = 2'd0;
  wire [14:0] search_2_field_1_count_term;
  reg  [2:0] search_2_field_1_count = 3'd0;
  reg  [1:0] word_5 = 2'd0;
  reg  [1:0] word_6 = 2'd0;
  reg  [13:0] search_3_field_0_levels_row = 14'd0;
  reg  [13:0] search_3_field_0_value_1 = 14'd0;
  reg  [13:0] search_3_field_0_value_2 = 14'd0;
  reg  [2:0] search_3_field_0_known = 3'd0;
  wire [14:0] search_3_field_0_count_term;
  reg  [3:0] search_3_field_0_count = 4'd0;
  reg  [13:0] search_3_field_1_levels_row = 14'd0;
  reg  [13:0] search_3_field_1_value_1 = 14'd0;
  reg  [13:0] search_3_field_1_value_2 = 14'd0;
  reg  [2:0] search_3_field_1_known = 3'd0;
  wire [14:0] search_3_field_1_count_term;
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
  assign search_0_field_0_count_term = {in0_taken[13], in0_taken[13:0]} - {search_0_field_0_levels_row[13],
      search_0_field_0_levels_row};
  always @(posedge clk) search_0_field_0_count <= ~search_0_field_0_count_term[14];
  always @(posedge clk) search_0_field_1_levels_row <= search_0_field_1_levels[word];
  assign search_0_field_1_count_term = {in0_taken[27], in0_taken[27:14]} - {search_0_field_1_levels_row[13],
      search_0_field_1_levels_row};
  always @(posedge clk) search_0_field_1_count <= ~search_0_field_1_count_term[14];
  always @(posedge clk) word_1 <= word;
  always @(posedge clk) word_2 <= word_1;
  always @(posedge clk) search_1_field_0_levels_row <= search_1_field_0_levels[{word_2,
      search_0_field_0_count}];
  always @(posedge clk) search_1_field_0_value_1 <= in0_taken[13:0];
  always @(posedge clk) search_1_field_0_value_2 <= search_1_field_0_value_1;
  always @(posedge clk) search_1_field_0_known <= search_0_field_0_count;
  assign search_1_field_0_count_term = {search_1_field_0_value_2[13],
      search_1_field_0_value_2} - {search_1_field_0_levels_row[13], search_1_field_0_levels_row};
  always @(posedge clk) search_1_field_0_count <= {search_1_field_0_known, ~search_1_field_0_count_term[14]};
  always @(posedge clk) search_1_field_1_levels_row <= search_1_field_1_levels[{word_2,
      search_0_field_1_count}];
  always @(posedge clk) search_1_field_1_value_1 <= in0_taken[27:14];
  always @(posedge clk) search_1_field_1_value_2 <= search_1_field_1_value_1;
  always @(posedge clk) search_1_field_1_known <= search_0_field_1_count;
  assign search_1_field_1_count_term = {search_1_field_1_value_2[13],
      search_1_field_1_value_2} - {search_1_field_1_levels_row[13], search_1_field_1_levels_row};
  always @(posedge clk) search_1_field_1_count <= {search_1_field_1_known, ~search_1_field_1_count_term[14]};
  always @(posedge clk) word_3 <= word_2;
  always @(posedge clk) word_4 <= word_3;
  always @(posedge clk) search_2_field_0_levels_row <= search_2_field_0_levels[{word_4,
      search_1_field_0_count}];
  always @(posedge clk) search_2_field_0_value_1 <= search_1_field_0_value_2;
  always @(posedge clk) search_2_field_0_value_2 <= search_2_field_0_value_1;
  always @(posedge clk) search_2_field_0_known <= search_1_field_0_count;
  assign search_2_field_0_count_term = {search_2_field_0_value_2[13],
      search_2_field_0_value_2} - {search_2_field_0_levels_row[13], search_2_field_0_levels_row};
  always @(posedge clk) search_2_field_0_count <= {search_2_field_0_known, ~search_2_field_0_count_term[14]};
  always @(posedge clk) search_2_field_1_levels_row <= search_2_field_1_levels[{word_4,
      search_1_field_1_count}];
  always @(posedge clk) search_2_field_1_value_1 <= search_1_field_1_value_2;
  always @(posedge clk) search_2_field_1_value_2 <= search_2_field_1_value_1;
  always @(posedge clk) search_2_field_1_known <= search_1_field_1_count;
  assign search_2_field_1_count_term = {search_2_field_1_value_2[13],
      search_2_field_1_value_2} - {search_2_field_1_levels_row[13], search_2_field_1_levels_row};
  always @(posedge clk) search_2_field_1_count <= {search_2_field_1_known, ~search_2_field_1_count_term[14]};
  always @(posedge clk) word_5 <= word_4;
  always @(posedge clk) word_6 <= word_5;
  always @(posedge clk) search_3_field_0_levels_row <= search_3_field_0_levels[{word_6,
      search_2_field_0_count}];
  always @(posedge clk) search_3_field_0_value_1 <= search_2_field_0_value_2;
  always @(posedge clk) search_3_field_0_value_2 <= search_3_field_0_value_1;
  always @(posedge clk) search_3_field_0_known <= search_2_field_0_count;
  assign search_3_field_0_count_term = {search_3_field_0_value_2[13],
      search_3_field_0_value_2} - {search_3_field_0_levels_row[13], search_3_field_0_levels_row};
  always @(posedge clk) search_3_field_0_count <= {search_3_field_0_known, ~search_3_field_0_count_term[14]};
  always @(posedge clk) search_3_field_1_levels_row <= search_3_field_1_levels[{word_6,
      search_2_field_1_count}];
  always @(posedge clk) search_3_field_1_value_1 <= search_2_field_1_value_2;
  always @(posedge clk) search_3_field_1_value_2 <= search_3_field_1_value_1;
  always @(posedge clk) search_3_field_1_known <= search_2_field_1_count;
  assign search_3_field_1_count_term = {search_3_field_1_value_2[13],
      search_3_field_1_value_2} - {search_3_field_1_levels_row[13], search_3_field_1_levels_row};
  always @(posedge clk) search_3_field_1_count <= {search_3_field_1_known, ~search_3_field_1_count_term[14]};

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
  network_4_table_writer_v3 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) search_0_field_0_levels[table_writer_row[1:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_0_field_0_levels.
  initial begin
    search_0_field_0_levels[2'd0] = 14'h0010;
    search_0_field_0_levels[2'd1] = 14'h1627;
    search_0_field_0_levels[2'd2] = 14'h1627;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) search_0_field_1_levels[table_writer_row[1:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_0_field_1_levels.
  initial begin
    search_0_field_1_levels[2'd0] = 14'h3fe9;
    search_0_field_1_levels[2'd1] = 14'h3fd4;
    search_0_field_1_levels[2'd2] = 14'h0001;
  end

  always @(posedge clk) begin
    if (table_writer_write[2]) search_1_field_0_levels[table_writer_row[2:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_1_field_0_levels.
  initial begin
    search_1_field_0_levels[3'd0] = 14'h3f50;
    search_1_field_0_levels[3'd1] = 14'h0071;
    search_1_field_0_levels[3'd2] = 14'h0015;
    search_1_field_0_levels[3'd3] = 14'h1627;
    search_1_field_0_levels[3'd4] = 14'h1627;
    search_1_field_0_levels[3'd5] = 14'h1627;
  end

  always @(posedge clk) begin
    if (table_writer_write[3]) search_1_field_1_levels[table_writer_row[2:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_1_field_1_levels.
  initial begin
    search_1_field_1_levels[3'd0] = 14'h3fb5;
    search_1_field_1_levels[3'd1] = 14'h1627;
    search_1_field_1_levels[3'd2] = 14'h3f32;
    search_1_field_1_levels[3'd3] = 14'h006e;
    search_1_field_1_levels[3'd4] = 14'h3f2a;
    search_1_field_1_levels[3'd5] = 14'h00bc;
  end

  always @(posedge clk) begin
    if (table_writer_write[4]) search_2_field_0_levels[table_writer_row[3:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_2_field_0_levels.
  initial begin
    search_2_field_0_levels[4'd0] = 14'h3eeb;
    search_2_field_0_levels[4'd1] = 14'h3fc1;
    search_2_field_0_levels[4'd2] = 14'h0042;
    search_2_field_0_levels[4'd3] = 14'h0102;
    search_2_field_0_levels[4'd4] = 14'h0011;
    search_2_field_0_levels[4'd5] = 14'h00cb;
    search_2_field_0_levels[4'd6] = 14'h1627;
    search_2_field_0_levels[4'd7] = 14'h1627;
    search_2_field_0_levels[4'd8] = 14'h3f6d;
    search_2_field_0_levels[4'd9] = 14'h1627;
    search_2_field_0_levels[4'd10] = 14'h1627;
    search_2_field_0_levels[4'd11] = 14'h1627;
  end

  always @(posedge clk) begin
    if (table_writer_write[5]) search_2_field_1_levels[table_writer_row[3:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_2_field_1_levels.
  initial begin
    search_2_field_1_levels[4'd0] = 14'h3f25;
    search_2_field_1_levels[4'd1] = 14'h3fd1;
    search_2_field_1_levels[4'd2] = 14'h0103;
    search_2_field_1_levels[4'd3] = 14'h1627;
    search_2_field_1_levels[4'd4] = 14'h3ef4;
    search_2_field_1_levels[4'd5] = 14'h3f4a;
    search_2_field_1_levels[4'd6] = 14'h0016;
    search_2_field_1_levels[4'd7] = 14'h008d;
    search_2_field_1_levels[4'd8] = 14'h3efe;
    search_2_field_1_levels[4'd9] = 14'h3f7a;
    search_2_field_1_levels[4'd10] = 14'h0057;
    search_2_field_1_levels[4'd11] = 14'h00e5;
  end

  always @(posedge clk) begin
    if (table_writer_write[6]) search_3_field_0_levels[table_writer_row[4:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_3_field_0_levels.
  initial begin
    search_3_field_0_levels[5'd0] = 14'h3ee0;
    search_3_field_0_levels[5'd1] = 14'h3f2d;
    search_3_field_0_levels[5'd2] = 14'h3f8e;
    search_3_field_0_levels[5'd3] = 14'h0009;
    search_3_field_0_levels[5'd4] = 14'h0036;
    search_3_field_0_levels[5'd5] = 14'h006b;
    search_3_field_0_levels[5'd6] = 14'h00ac;
    search_3_field_0_levels[5'd7] = 14'h0110;
    search_3_field_0_levels[5'd8] = 14'h3f02;
    search_3_field_0_levels[5'd9] = 14'h0014;
    search_3_field_0_levels[5'd10] = 14'h00a0;
    search_3_field_0_levels[5'd11] = 14'h1627;
    search_3_field_0_levels[5'd12] = 14'h1627;
    search_3_field_0_levels[5'd13] = 14'h1627;
    search_3_field_0_levels[5'd14] = 14'h1627;
    search_3_field_0_levels[5'd15] = 14'h1627;
    search_3_field_0_levels[5'd16] = 14'h3f35;
    search_3_field_0_levels[5'd17] = 14'h3fbd;
    search_3_field_0_levels[5'd18] = 14'h1627;
    search_3_field_0_levels[5'd19] = 14'h1627;
    search_3_field_0_levels[5'd20] = 14'h1627;
    search_3_field_0_levels[5'd21] = 14'h1627;
    search_3_field_0_levels[5'd22] = 14'h1627;
    search_3_field_0_levels[5'd23] = 14'h1627;
  end

  always @(posedge clk) begin
    if (table_writer_write[7]) search_3_field_1_levels[table_writer_row[4:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_3_field_1_levels.
  initial begin
    search_3_field_1_levels[5'd0] = 14'h3ee9;
    search_3_field_1_levels[5'd1] = 14'h3fad;
    search_3_field_1_levels[5'd2] = 14'h3fbf;
    search_3_field_1_levels[5'd3] = 14'h3fe0;
    search_3_field_1_levels[5'd4] = 14'h0096;
    search_3_field_1_levels[5'd5] = 14'h1627;
    search_3_field_1_levels[5'd6] = 14'h1627;
    search_3_field_1_levels[5'd7] = 14'h1627;
    search_3_field_1_levels[5'd8] = 14'h3ee2;
    search_3_field_1_levels[5'd9] = 14'h3f28;
    search_3_field_1_levels[5'd10] = 14'h3f40;
    search_3_field_1_levels[5'd11] = 14'h3f7a;
    search_3_field_1_levels[5'd12] = 14'h3fe0;
    search_3_field_1_levels[5'd13] = 14'h004a;
    search_3_field_1_levels[5'd14] = 14'h0078;
    search_3_field_1_levels[5'd15] = 14'h011b;
    search_3_field_1_levels[5'd16] = 14'h3ee6;
    search_3_field_1_levels[5'd17] = 14'h3f10;
    search_3_field_1_levels[5'd18] = 14'h3f56;
    search_3_field_1_levels[5'd19] = 14'h3f91;
    search_3_field_1_levels[5'd20] = 14'h0028;
    search_3_field_1_levels[5'd21] = 14'h00a6;
    search_3_field_1_levels[5'd22] = 14'h00d9;
    search_3_field_1_levels[5'd23] = 14'h0112;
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
    field_0_codes[6'd16] = 4'h0;
    field_0_codes[6'd17] = 4'h4;
    field_0_codes[6'd18] = 4'h6;
    field_0_codes[6'd19] = 4'h8;
    field_0_codes[6'd20] = 4'h9;
    field_0_codes[6'd21] = 4'hd;
    field_0_codes[6'd22] = 4'hf;
    field_0_codes[6'd23] = 4'h0;
    field_0_codes[6'd24] = 4'h0;
    field_0_codes[6'd25] = 4'h0;
    field_0_codes[6'd26] = 4'h0;
    field_0_codes[6'd27] = 4'h0;
    field_0_codes[6'd28] = 4'h0;
    field_0_codes[6'd29] = 4'h0;
    field_0_codes[6'd30] = 4'h0;
    field_0_codes[6'd31] = 4'h0;
    field_0_codes[6'd32] = 4'h0;
    field_0_codes[6'd33] = 4'h2;
    field_0_codes[6'd34] = 4'h5;
    field_0_codes[6'd35] = 4'hf;
    field_0_codes[6'd36] = 4'h0;
    field_0_codes[6'd37] = 4'h0;
    field_0_codes[6'd38] = 4'h0;
    field_0_codes[6'd39] = 4'h0;
    field_0_codes[6'd40] = 4'h0;
    field_0_codes[6'd41] = 4'h0;
    field_0_codes[6'd42] = 4'h0;
    field_0_codes[6'd43] = 4'h0;
    field_0_codes[6'd44] = 4'h0;
    field_0_codes[6'd45] = 4'h0;
    field_0_codes[6'd46] = 4'h0;
    field_0_codes[6'd47] = 4'h0;
  end

  always @(posedge clk) begin
    if (table_writer_write[9]) field_1_codes[table_writer_row] <= table_writer_gathered[3:0];
  end

  // The contents of field_1_codes.
  initial begin
    field_1_codes[6'd0] = 4'hf;
    field_1_codes[6'd1] = 4'he;
    field_1_codes[6'd2] = 4'hd;
    field_1_codes[6'd3] = 4'hb;
    field_1_codes[6'd4] = 4'ha;
    field_1_codes[6'd5] = 4'h7;
    field_1_codes[6'd6] = 4'h6;
    field_1_codes[6'd7] = 4'h5;
    field_1_codes[6'd8] = 4'h4;
    field_1_codes[6'd9] = 4'h3;
    field_1_codes[6'd10] = 4'h0;
    field_1_codes[6'd11] = 4'hf;
    field_1_codes[6'd12] = 4'hf;
    field_1_codes[6'd13] = 4'hf;
    field_1_codes[6'd14] = 4'hf;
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
      table_writer_restart, search_0_field_0_count_term[13:0], search_0_field_1_count_term[13:0],
      search_1_field_0_count_term[13:0], search_1_field_1_count_term[13:0], search_2_field_0_count_term[13:0],
      search_2_field_1_count_term[13:0], search_3_field_0_count_term[13:0],
      search_3_field_1_count_term[13:0]};
endmodule

`default_nettype wire
