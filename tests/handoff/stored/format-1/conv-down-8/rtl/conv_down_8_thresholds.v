// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_down_8_thresholds (
    input  wire clk,
    input  wire reset,
    input  wire read,
    input  wire [41:0] sums,
    output wire has_room,
    output wire [5:0] out_data,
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
  reg  [20:0] search_0_field_0_levels_row = 21'd0;
  wire [21:0] search_0_field_0_count_term;
  reg  search_0_field_0_count = 1'b0;
  reg  [20:0] search_0_field_1_levels_row = 21'd0;
  wire [21:0] search_0_field_1_count_term;
  reg  search_0_field_1_count = 1'b0;
  reg  [1:0] word_1_v2 = 2'd0;
  reg  [1:0] word_2_v2 = 2'd0;
  reg  [20:0] search_1_field_0_levels_row = 21'd0;
  reg  [20:0] search_1_field_0_value_1 = 21'd0;
  reg  [20:0] search_1_field_0_value_2 = 21'd0;
  reg  search_1_field_0_known = 1'b0;
  wire [21:0] search_1_field_0_count_term;
  reg  [1:0] search_1_field_0_count = 2'd0;
  reg  [20:0] search_1_field_1_levels_row = 21'd0;
  reg  [20:0] search_1_field_1_value_1 = 21'd0;
  reg  [20:0] search_1_field_1_value_2 = 21'd0;
  reg  search_1_field_1_known = 1'b0;
  wire [21:0] search_1_field_1_count_term;
  reg  [1:0] search_1_field_1_count = 2'd0;
  reg  [1:0] word_3 = 2'd0;
  reg  [1:0] word_4 = 2'd0;
  reg  [20:0] search_2_field_0_levels_row = 21'd0;
  reg  [20:0] search_2_field_0_value_1 = 21'd0;
  reg  [20:0] search_2_field_0_value_2 = 21'd0;
  reg  [1:0] search_2_field_0_known = 2'd0;
  wire [21:0] search_2_field_0_count_term;
  reg  [2:0] search_2_field_0_count = 3'd0;
  reg  [20:0] search_2_field_1_levels_row = 21'd0;
  reg  [20:0] search_2_field_1_value_1 = 21'd0;
  reg  [20:0] search_2_field_1_value_2 = 21'd0;
  reg  [1:0] search_2_field_1_known = 2'd0;
  wire [21:0] search_2_field_1_count_term;
  reg  [2:0] search_2_field_1_count = 3'd0;
  reg  [1:0] word_5 = 2'd0;
  reg  [1:0] falling_row = 2'd0;
  reg  [5:0] codes = 6'd0;
  reg  fifo_write_1 = 1'b0;
  reg  fifo_write_2 = 1'b0;
  reg  fifo_write_3 = 1'b0;
  reg  fifo_write_4 = 1'b0;
  reg  fifo_write_5 = 1'b0;
  reg  fifo_write_6 = 1'b0;
  reg  fifo_write_7 = 1'b0;
  reg  fifo_write_8 = 1'b0;
  reg  fifo_write_9 = 1'b0;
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
  reg  [5:0] fifo_out_data = 6'd0;
  wire [31:0] table_writer_gathered;
  wire [3:0] table_writer_row;
  wire [6:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [20:0] search_0_field_0_levels [0:2];
  (* ram_style = "distributed" *) reg [20:0] search_0_field_1_levels [0:2];
  (* ram_style = "distributed" *) reg [20:0] search_1_field_0_levels [0:5];
  (* ram_style = "distributed" *) reg [20:0] search_1_field_1_levels [0:5];
  (* ram_style = "distributed" *) reg [20:0] search_2_field_0_levels [0:11];
  (* ram_style = "distributed" *) reg [20:0] search_2_field_1_levels [0:11];
  (* ram_style = "distributed" *) reg [1:0] falling [0:2];
  (* ram_style = "distributed" *) reg [5:0] fifo [0:15];

  always @(posedge clk) if (reset | word_wrap) word <= 2'd0; else if (read) word <= word + 2'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (read) word_last <= word == 2'd1;
  assign word_wrap = read & word_last;
  always @(posedge clk) word_1 <= word;
  always @(posedge clk) word_2 <= word_1;
  always @(posedge clk) search_0_field_0_levels_row <= search_0_field_0_levels[word_2];
  assign search_0_field_0_count_term = {sums[20], sums[20:0]} - {search_0_field_0_levels_row[20],
      search_0_field_0_levels_row};
  always @(posedge clk) search_0_field_0_count <= ~search_0_field_0_count_term[21];
  always @(posedge clk) search_0_field_1_levels_row <= search_0_field_1_levels[word_2];
  assign search_0_field_1_count_term = {sums[41], sums[41:21]} - {search_0_field_1_levels_row[20],
      search_0_field_1_levels_row};
  always @(posedge clk) search_0_field_1_count <= ~search_0_field_1_count_term[21];
  always @(posedge clk) word_1_v2 <= word_2;
  always @(posedge clk) word_2_v2 <= word_1_v2;
  always @(posedge clk) search_1_field_0_levels_row <= search_1_field_0_levels[{word_2_v2,
      search_0_field_0_count}];
  always @(posedge clk) search_1_field_0_value_1 <= sums[20:0];
  always @(posedge clk) search_1_field_0_value_2 <= search_1_field_0_value_1;
  always @(posedge clk) search_1_field_0_known <= search_0_field_0_count;
  assign search_1_field_0_count_term = {search_1_field_0_value_2[20],
      search_1_field_0_value_2} - {search_1_field_0_levels_row[20], search_1_field_0_levels_row};
  always @(posedge clk) search_1_field_0_count <= {search_1_field_0_known, ~search_1_field_0_count_term[21]};
  always @(posedge clk) search_1_field_1_levels_row <= search_1_field_1_levels[{word_2_v2,
      search_0_field_1_count}];
  always @(posedge clk) search_1_field_1_value_1 <= sums[41:21];
  always @(posedge clk) search_1_field_1_value_2 <= search_1_field_1_value_1;
  always @(posedge clk) search_1_field_1_known <= search_0_field_1_count;
  assign search_1_field_1_count_term = {search_1_field_1_value_2[20],
      search_1_field_1_value_2} - {search_1_field_1_levels_row[20], search_1_field_1_levels_row};
  always @(posedge clk) search_1_field_1_count <= {search_1_field_1_known, ~search_1_field_1_count_term[21]};
  always @(posedge clk) word_3 <= word_2_v2;
  always @(posedge clk) word_4 <= word_3;
  always @(posedge clk) search_2_field_0_levels_row <= search_2_field_0_levels[{word_4,
      search_1_field_0_count}];
  always @(posedge clk) search_2_field_0_value_1 <= search_1_field_0_value_2;
  always @(posedge clk) search_2_field_0_value_2 <= search_2_field_0_value_1;
  always @(posedge clk) search_2_field_0_known <= search_1_field_0_count;
  assign search_2_field_0_count_term = {search_2_field_0_value_2[20],
      search_2_field_0_value_2} - {search_2_field_0_levels_row[20], search_2_field_0_levels_row};
  always @(posedge clk) search_2_field_0_count <= {search_2_field_0_known, ~search_2_field_0_count_term[21]};
  always @(posedge clk) search_2_field_1_levels_row <= search_2_field_1_levels[{word_4,
      search_1_field_1_count}];
  always @(posedge clk) search_2_field_1_value_1 <= search_1_field_1_value_2;
  always @(posedge clk) search_2_field_1_value_2 <= search_2_field_1_value_1;
  always @(posedge clk) search_2_field_1_known <= search_1_field_1_count;
  assign search_2_field_1_count_term = {search_2_field_1_value_2[20],
      search_2_field_1_value_2} - {search_2_field_1_levels_row[20], search_2_field_1_levels_row};
  always @(posedge clk) search_2_field_1_count <= {search_2_field_1_known, ~search_2_field_1_count_term[21]};
  always @(posedge clk) word_5 <= word_4;
  always @(posedge clk) falling_row <= falling[word_5];
  always @(posedge clk) codes <= {search_2_field_1_count ^ {3{falling_row[1]}},
      search_2_field_0_count ^ {3{falling_row[0]}}};
  always @(posedge clk) if (reset) fifo_write_1 <= 1'b0; else fifo_write_1 <= read;
  always @(posedge clk) if (reset) fifo_write_2 <= 1'b0; else fifo_write_2 <= fifo_write_1;
  always @(posedge clk) if (reset) fifo_write_3 <= 1'b0; else fifo_write_3 <= fifo_write_2;
  always @(posedge clk) if (reset) fifo_write_4 <= 1'b0; else fifo_write_4 <= fifo_write_3;
  always @(posedge clk) if (reset) fifo_write_5 <= 1'b0; else fifo_write_5 <= fifo_write_4;
  always @(posedge clk) if (reset) fifo_write_6 <= 1'b0; else fifo_write_6 <= fifo_write_5;
  always @(posedge clk) if (reset) fifo_write_7 <= 1'b0; else fifo_write_7 <= fifo_write_6;
  always @(posedge clk) if (reset) fifo_write_8 <= 1'b0; else fifo_write_8 <= fifo_write_7;
  always @(posedge clk) if (reset) fifo_write_9 <= 1'b0; else fifo_write_9 <= fifo_write_8;
  always @(posedge clk) if (reset) fifo_head <= 5'd0; else if (fifo_write_9) fifo_head <= fifo_head + 5'd1;
  always @(posedge clk) if (reset) fifo_head_last <= 1'b0;
      else if (fifo_write_9) fifo_head_last <= fifo_head == 5'd30;
  assign fifo_head_wrap = fifo_write_9 & fifo_head_last;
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
  conv_down_8_table_writer_v2 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) search_0_field_0_levels[table_writer_row[1:0]] <= table_writer_gathered[20:0];
  end

  // The contents of search_0_field_0_levels.
  initial begin
    search_0_field_0_levels[2'd0] = 21'h1ff4fd;
    search_0_field_0_levels[2'd1] = 21'h004e36;
    search_0_field_0_levels[2'd2] = 21'h00b8ed;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) search_0_field_1_levels[table_writer_row[1:0]] <= table_writer_gathered[20:0];
  end

  // The contents of search_0_field_1_levels.
  initial begin
    search_0_field_1_levels[2'd0] = 21'h003f05;
    search_0_field_1_levels[2'd1] = 21'h004ac8;
    search_0_field_1_levels[2'd2] = 21'h1ff673;
  end

  always @(posedge clk) begin
    if (table_writer_write[2]) search_1_field_0_levels[table_writer_row[2:0]] <= table_writer_gathered[20:0];
  end

  // The contents of search_1_field_0_levels.
  initial begin
    search_1_field_0_levels[3'd0] = 21'h1f5a53;
    search_1_field_0_levels[3'd1] = 21'h00bea8;
    search_1_field_0_levels[3'd2] = 21'h1f7b9f;
    search_1_field_0_levels[3'd3] = 21'h00b589;
    search_1_field_0_levels[3'd4] = 21'h1f446e;
    search_1_field_0_levels[3'd5] = 21'h00f8dc;
  end

  always @(posedge clk) begin
    if (table_writer_write[3]) search_1_field_1_levels[table_writer_row[2:0]] <= table_writer_gathered[20:0];
  end

  // The contents of search_1_field_1_levels.
  initial begin
    search_1_field_1_levels[3'd0] = 21'h1f9a50;
    search_1_field_1_levels[3'd1] = 21'h00c1e8;
    search_1_field_1_levels[3'd2] = 21'h1f8aee;
    search_1_field_1_levels[3'd3] = 21'h00b41b;
    search_1_field_1_levels[3'd4] = 21'h1facd0;
    search_1_field_1_levels[3'd5] = 21'h009f5e;
  end

  always @(posedge clk) begin
    if (table_writer_write[4]) search_2_field_0_levels[table_writer_row] <= table_writer_gathered[20:0];
  end

  // The contents of search_2_field_0_levels.
  initial begin
    search_2_field_0_levels[4'd0] = 21'h1f1f69;
    search_2_field_0_levels[4'd1] = 21'h1f69b7;
    search_2_field_0_levels[4'd2] = 21'h0059f7;
    search_2_field_0_levels[4'd3] = 21'h08e513;
    search_2_field_0_levels[4'd4] = 21'h1ef772;
    search_2_field_0_levels[4'd5] = 21'h1fd151;
    search_2_field_0_levels[4'd6] = 21'h007607;
    search_2_field_0_levels[4'd7] = 21'h00e11e;
    search_2_field_0_levels[4'd8] = 21'h1f0a4b;
    search_2_field_0_levels[4'd9] = 21'h00a3ba;
    search_2_field_0_levels[4'd10] = 21'h00d3f3;
    search_2_field_0_levels[4'd11] = 21'h00fff9;
  end

  always @(posedge clk) begin
    if (table_writer_write[5]) search_2_field_1_levels[table_writer_row] <= table_writer_gathered[20:0];
  end

  // The contents of search_2_field_1_levels.
  initial begin
    search_2_field_1_levels[4'd0] = 21'h1f86ba;
    search_2_field_1_levels[4'd1] = 21'h1ff0ec;
    search_2_field_1_levels[4'd2] = 21'h00b67d;
    search_2_field_1_levels[4'd3] = 21'h00ca18;
    search_2_field_1_levels[4'd4] = 21'h1f6726;
    search_2_field_1_levels[4'd5] = 21'h1fefea;
    search_2_field_1_levels[4'd6] = 21'h006757;
    search_2_field_1_levels[4'd7] = 21'h010b6a;
    search_2_field_1_levels[4'd8] = 21'h171aee;
    search_2_field_1_levels[4'd9] = 21'h1fd685;
    search_2_field_1_levels[4'd10] = 21'h00288c;
    search_2_field_1_levels[4'd11] = 21'h00d3d9;
  end

  always @(posedge clk) begin
    if (table_writer_write[6]) falling[table_writer_row[1:0]] <= table_writer_gathered[1:0];
  end

  // The contents of falling.
  initial begin
    falling[2'd0] = 2'h1;
    falling[2'd1] = 2'h0;
    falling[2'd2] = 2'h0;
  end

  always @(posedge clk) begin
    if (fifo_write_9) fifo[fifo_head[3:0]] <= codes;
  end

  wire unused = &{1'b0, fifo_head_wrap, fifo_tail_wrap, table_writer_gathered[31:21], table_writer_restart,
      search_0_field_0_count_term[20:0], search_0_field_1_count_term[20:0], search_1_field_0_count_term[20:0],
      search_1_field_1_count_term[20:0], search_2_field_0_count_term[20:0],
      search_2_field_1_count_term[20:0]};
endmodule

`default_nettype wire
