// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module second_thresholds (
    input  wire clk,
    input  wire reset,
    input  wire read,
    input  wire [27:0] sums,
    output wire has_room,
    output wire [7:0] out_data,
    output wire out_valid,
    input  wire out_ready,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  reg  [1:0] word = 2'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [1:0] word_1 = 2'd0;
  reg  [1:0] word_2 = 2'd0;
  reg  [13:0] search_0_field_0_levels_row = 14'd0;
  wire [14:0] search_0_field_0_count_term;
  reg  search_0_field_0_count = 1'b0;
  reg  [13:0] search_0_field_1_levels_row = 14'd0;
  wire [14:0] search_0_field_1_count_term;
  reg  search_0_field_1_count = 1'b0;
  reg  [1:0] word_1_v2 = 2'd0;
  reg  [1:0] word_2_v2 = 2'd0;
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
  reg  [1:0] falling_row = 2'd0;
  reg  [7:0] codes = 8'd0;
  reg  fifo_write_1 = 1'b0;
  reg  fifo_write_2 = 1'b0;
  reg  fifo_write_3 = 1'b0;
  reg  fifo_write_4 = 1'b0;
  reg  fifo_write_5 = 1'b0;
  reg  fifo_write_6 = 1'b0;
  reg  fifo_write_7 = 1'b0;
  reg  fifo_write_8 = 1'b0;
  reg  fifo_write_9 = 1'b0;
  reg  fifo_write_10 = 1'b0;
  reg  fifo_write_11 = 1'b0;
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
  reg  [7:0] fifo_out_data = 8'd0;
  wire [31:0] table_writer_gathered;
  wire [4:0] table_writer_row;
  wire [8:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [13:0] search_0_field_0_levels [0:2];
  (* ram_style = "distributed" *) reg [13:0] search_0_field_1_levels [0:2];
  (* ram_style = "distributed" *) reg [13:0] search_1_field_0_levels [0:5];
  (* ram_style = "distributed" *) reg [13:0] search_1_field_1_levels [0:5];
  (* ram_style = "distributed" *) reg [13:0] search_2_field_0_levels [0:11];
  (* ram_style = "distributed" *) reg [13:0] search_2_field_1_levels [0:11];
  (* ram_style = "distributed" *) reg [13:0] search_3_field_0_levels [0:23];
  (* ram_style = "distributed" *) reg [13:0] search_3_field_1_levels [0:23];
  (* ram_style = "distributed" *) reg [1:0] falling [0:2];
  (* ram_style = "distributed" *) reg [7:0] fifo [0:15];

  always @(posedge clk) if (reset | word_wrap) word <= 2'd0; else if (read) word <= word + 2'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (read) word_last <= word == 2'd1;
  assign word_wrap = read & word_last;
  always @(posedge clk) word_1 <= word;
  always @(posedge clk) word_2 <= word_1;
  always @(posedge clk) search_0_field_0_levels_row <= search_0_field_0_levels[word_2];
  assign search_0_field_0_count_term = {sums[13], sums[13:0]} - {search_0_field_0_levels_row[13],
      search_0_field_0_levels_row};
  always @(posedge clk) search_0_field_0_count <= ~search_0_field_0_count_term[14];
  always @(posedge clk) search_0_field_1_levels_row <= search_0_field_1_levels[word_2];
  assign search_0_field_1_count_term = {sums[27], sums[27:14]} - {search_0_field_1_levels_row[13],
      search_0_field_1_levels_row};
  always @(posedge clk) search_0_field_1_count <= ~search_0_field_1_count_term[14];
  always @(posedge clk) word_1_v2 <= word_2;
  always @(posedge clk) word_2_v2 <= word_1_v2;
  always @(posedge clk) search_1_field_0_levels_row <= search_1_field_0_levels[{word_2_v2,
      search_0_field_0_count}];
  always @(posedge clk) search_1_field_0_value_1 <= sums[13:0];
  always @(posedge clk) search_1_field_0_value_2 <= search_1_field_0_value_1;
  always @(posedge clk) search_1_field_0_known <= search_0_field_0_count;
  assign search_1_field_0_count_term = {search_1_field_0_value_2[13],
      search_1_field_0_value_2} - {search_1_field_0_levels_row[13], search_1_field_0_levels_row};
  always @(posedge clk) search_1_field_0_count <= {search_1_field_0_known, ~search_1_field_0_count_term[14]};
  always @(posedge clk) search_1_field_1_levels_row <= search_1_field_1_levels[{word_2_v2,
      search_0_field_1_count}];
  always @(posedge clk) search_1_field_1_value_1 <= sums[27:14];
  always @(posedge clk) search_1_field_1_value_2 <= search_1_field_1_value_1;
  always @(posedge clk) search_1_field_1_known <= search_0_field_1_count;
  assign search_1_field_1_count_term = {search_1_field_1_value_2[13],
      search_1_field_1_value_2} - {search_1_field_1_levels_row[13], search_1_field_1_levels_row};
  always @(posedge clk) search_1_field_1_count <= {search_1_field_1_known, ~search_1_field_1_count_term[14]};
  always @(posedge clk) word_3 <= word_2_v2;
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
  always @(posedge clk) word_7 <= word_6;
  always @(posedge clk) falling_row <= falling[word_7];
  always @(posedge clk) codes <= {(search_3_field_1_count ^ {4{falling_row[1]}}) + 4'd8,
      (search_3_field_0_count ^ {4{falling_row[0]}}) + 4'd8};
  always @(posedge clk) if (reset) fifo_write_1 <= 1'b0; else fifo_write_1 <= read;
  always @(posedge clk) if (reset) fifo_write_2 <= 1'b0; else fifo_write_2 <= fifo_write_1;
  always @(posedge clk) if (reset) fifo_write_3 <= 1'b0; else fifo_write_3 <= fifo_write_2;
  always @(posedge clk) if (reset) fifo_write_4 <= 1'b0; else fifo_write_4 <= fifo_write_3;
  always @(posedge clk) if (reset) fifo_write_5 <= 1'b0; else fifo_write_5 <= fifo_write_4;
  always @(posedge clk) if (reset) fifo_write_6 <= 1'b0; else fifo_write_6 <= fifo_write_5;
  always @(posedge clk) if (reset) fifo_write_7 <= 1'b0; else fifo_write_7 <= fifo_write_6;
  always @(posedge clk) if (reset) fifo_write_8 <= 1'b0; else fifo_write_8 <= fifo_write_7;
  always @(posedge clk) if (reset) fifo_write_9 <= 1'b0; else fifo_write_9 <= fifo_write_8;
  always @(posedge clk) if (reset) fifo_write_10 <= 1'b0; else fifo_write_10 <= fifo_write_9;
  always @(posedge clk) if (reset) fifo_write_11 <= 1'b0; else fifo_write_11 <= fifo_write_10;
  always @(posedge clk) if (reset) fifo_head <= 5'd0; else if (fifo_write_11) fifo_head <= fifo_head + 5'd1;
  always @(posedge clk) if (reset) fifo_head_last <= 1'b0;
      else if (fifo_write_11) fifo_head_last <= fifo_head == 5'd30;
  assign fifo_head_wrap = fifo_write_11 & fifo_head_last;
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
  second_table_writer_v2 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) search_0_field_0_levels[table_writer_row[1:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_0_field_0_levels.
  initial begin
    search_0_field_0_levels[2'd0] = 14'h3fba;
    search_0_field_0_levels[2'd1] = 14'h0004;
    search_0_field_0_levels[2'd2] = 14'h3fc8;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) search_0_field_1_levels[table_writer_row[1:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_0_field_1_levels.
  initial begin
    search_0_field_1_levels[2'd0] = 14'h3fe7;
    search_0_field_1_levels[2'd1] = 14'h3fea;
    search_0_field_1_levels[2'd2] = 14'h0004;
  end

  always @(posedge clk) begin
    if (table_writer_write[2]) search_1_field_0_levels[table_writer_row[2:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_1_field_0_levels.
  initial begin
    search_1_field_0_levels[3'd0] = 14'h3f28;
    search_1_field_0_levels[3'd1] = 14'h004c;
    search_1_field_0_levels[3'd2] = 14'h3f6e;
    search_1_field_0_levels[3'd3] = 14'h009a;
    search_1_field_0_levels[3'd4] = 14'h3ef8;
    search_1_field_0_levels[3'd5] = 14'h0099;
  end

  always @(posedge clk) begin
    if (table_writer_write[3]) search_1_field_1_levels[table_writer_row[2:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_1_field_1_levels.
  initial begin
    search_1_field_1_levels[3'd0] = 14'h3f73;
    search_1_field_1_levels[3'd1] = 14'h005a;
    search_1_field_1_levels[3'd2] = 14'h3f55;
    search_1_field_1_levels[3'd3] = 14'h007f;
    search_1_field_1_levels[3'd4] = 14'h3f7e;
    search_1_field_1_levels[3'd5] = 14'h0089;
  end

  always @(posedge clk) begin
    if (table_writer_write[4]) search_2_field_0_levels[table_writer_row[3:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_2_field_0_levels.
  initial begin
    search_2_field_0_levels[4'd0] = 14'h3edf;
    search_2_field_0_levels[4'd1] = 14'h3f71;
    search_2_field_0_levels[4'd2] = 14'h0003;
    search_2_field_0_levels[4'd3] = 14'h0095;
    search_2_field_0_levels[4'd4] = 14'h3f23;
    search_2_field_0_levels[4'd5] = 14'h3fb9;
    search_2_field_0_levels[4'd6] = 14'h004f;
    search_2_field_0_levels[4'd7] = 14'h00e5;
    search_2_field_0_levels[4'd8] = 14'h3e8f;
    search_2_field_0_levels[4'd9] = 14'h3f60;
    search_2_field_0_levels[4'd10] = 14'h0030;
    search_2_field_0_levels[4'd11] = 14'h0101;
  end

  always @(posedge clk) begin
    if (table_writer_write[5]) search_2_field_1_levels[table_writer_row[3:0]] <= table_writer_gathered[13:0];
  end

  // The contents of search_2_field_1_levels.
  initial begin
    search_2_field_1_levels[4'd0] = 14'h3f3a;
    search_2_field_1_levels[4'd1] = 14'h3fad;
    search_2_field_1_levels[4'd2] = 14'h0020;
    search_2_field_1_levels[4'd3] = 14'h0093;
    search_2_field_1_levels[4'd4] = 14'h3f0a;
    search_2_field_1_levels[4'd5] = 14'h3f9f;
    search_2_field_1_levels[4'd6] = 14'h0034;
    search_2_field_1_levels[4'd7] = 14'h00c9;
    search_2_field_1_levels[4'd8] = 14'h3f3c;
    search_2_field_1_levels[4'd9] = 14'h3fc1;
    search_2_field_1_levels[4'd10] = 14'h0047;
    search_2_field_1_levels[4'd11] = 14'h00cc;
  end

  always @(posedge clk) begin
    if (table_writer_write[6]) search_3_field_0_levels[table_writer_row] <= table_writer_gathered[13:0];
  end

  // The contents of search_3_field_0_levels.
  initial begin
    search_3_field_0_levels[5'd0] = 14'h3ebb;
    search_3_field_0_levels[5'd1] = 14'h3f04;
    search_3_field_0_levels[5'd2] = 14'h3f4d;
    search_3_field_0_levels[5'd3] = 14'h3f96;
    search_3_field_0_levels[5'd4] = 14'h3fde;
    search_3_field_0_levels[5'd5] = 14'h0027;
    search_3_field_0_levels[5'd6] = 14'h0070;
    search_3_field_0_levels[5'd7] = 14'h00b9;
    search_3_field_0_levels[5'd8] = 14'h3efd;
    search_3_field_0_levels[5'd9] = 14'h3f48;
    search_3_field_0_levels[5'd10] = 14'h3f93;
    search_3_field_0_levels[5'd11] = 14'h3fde;
    search_3_field_0_levels[5'd12] = 14'h0029;
    search_3_field_0_levels[5'd13] = 14'h0074;
    search_3_field_0_levels[5'd14] = 14'h00bf;
    search_3_field_0_levels[5'd15] = 14'h010a;
    search_3_field_0_levels[5'd16] = 14'h3e5b;
    search_3_field_0_levels[5'd17] = 14'h3ec4;
    search_3_field_0_levels[5'd18] = 14'h3f2c;
    search_3_field_0_levels[5'd19] = 14'h3f94;
    search_3_field_0_levels[5'd20] = 14'h3ffc;
    search_3_field_0_levels[5'd21] = 14'h0065;
    search_3_field_0_levels[5'd22] = 14'h00cd;
    search_3_field_0_levels[5'd23] = 14'h0135;
  end

  always @(posedge clk) begin
    if (table_writer_write[7]) search_3_field_1_levels[table_writer_row] <= table_writer_gathered[13:0];
  end

  // The contents of search_3_field_1_levels.
  initial begin
    search_3_field_1_levels[5'd0] = 14'h3f1d;
    search_3_field_1_levels[5'd1] = 14'h3f56;
    search_3_field_1_levels[5'd2] = 14'h3f90;
    search_3_field_1_levels[5'd3] = 14'h3fca;
    search_3_field_1_levels[5'd4] = 14'h0003;
    search_3_field_1_levels[5'd5] = 14'h003d;
    search_3_field_1_levels[5'd6] = 14'h0077;
    search_3_field_1_levels[5'd7] = 14'h00b0;
    search_3_field_1_levels[5'd8] = 14'h3ee5;
    search_3_field_1_levels[5'd9] = 14'h3f30;
    search_3_field_1_levels[5'd10] = 14'h3f7a;
    search_3_field_1_levels[5'd11] = 14'h3fc5;
    search_3_field_1_levels[5'd12] = 14'h000f;
    search_3_field_1_levels[5'd13] = 14'h0059;
    search_3_field_1_levels[5'd14] = 14'h00a4;
    search_3_field_1_levels[5'd15] = 14'h00ee;
    search_3_field_1_levels[5'd16] = 14'h3f1a;
    search_3_field_1_levels[5'd17] = 14'h3f5d;
    search_3_field_1_levels[5'd18] = 14'h3fa0;
    search_3_field_1_levels[5'd19] = 14'h3fe2;
    search_3_field_1_levels[5'd20] = 14'h0025;
    search_3_field_1_levels[5'd21] = 14'h0068;
    search_3_field_1_levels[5'd22] = 14'h00ab;
    search_3_field_1_levels[5'd23] = 14'h00ed;
  end

  always @(posedge clk) begin
    if (table_writer_write[8]) falling[table_writer_row[1:0]] <= table_writer_gathered[1:0];
  end

  // The contents of falling.
  initial begin
    falling[2'd0] = 2'h0;
    falling[2'd1] = 2'h1;
    falling[2'd2] = 2'h0;
  end

  always @(posedge clk) begin
    if (fifo_write_11) fifo[fifo_head[3:0]] <= codes;
  end

  wire unused = &{1'b0, fifo_head_wrap, fifo_tail_wrap, table_writer_gathered[31:14], table_writer_restart,
      search_0_field_0_count_term[13:0], search_0_field_1_count_term[13:0], search_1_field_0_count_term[13:0],
      search_1_field_1_count_term[13:0], search_2_field_0_count_term[13:0], search_2_field_1_count_term[13:0],
      search_3_field_0_count_term[13:0], search_3_field_1_count_term[13:0]};
endmodule

`default_nettype wire
