// Turns values into codes: 1 a cycle, by a search among 15 loaded thresholds.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_4_rescale7 (
    input  wire clk,
    input  wire reset,
    input  wire [5:0] in0_data,
    input  wire in0_valid,
    output wire in0_ready,
    output wire [3:0] out_data,
    output wire out_valid,
    input  wire out_ready,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire in0_accepts;
  wire has_room;
  wire takes;
  reg  [5:0] in0_taken = 6'd0;
  reg  [5:0] search_0_field_0_levels_row = 6'd0;
  wire [6:0] search_0_field_0_count_term;
  reg  search_0_field_0_count = 1'b0;
  reg  [5:0] search_1_field_0_levels_row = 6'd0;
  reg  [5:0] search_1_field_0_value_1 = 6'd0;
  reg  [5:0] search_1_field_0_value_2 = 6'd0;
  reg  search_1_field_0_known = 1'b0;
  wire [6:0] search_1_field_0_count_term;
  reg  [1:0] search_1_field_0_count = 2'd0;
  reg  [5:0] search_2_field_0_levels_row = 6'd0;
  reg  [5:0] search_2_field_0_value_1 = 6'd0;
  reg  [5:0] search_2_field_0_value_2 = 6'd0;
  reg  [1:0] search_2_field_0_known = 2'd0;
  wire [6:0] search_2_field_0_count_term;
  reg  [2:0] search_2_field_0_count = 3'd0;
  reg  [5:0] search_3_field_0_levels_row = 6'd0;
  reg  [5:0] search_3_field_0_value_1 = 6'd0;
  reg  [5:0] search_3_field_0_value_2 = 6'd0;
  reg  [2:0] search_3_field_0_known = 3'd0;
  wire [6:0] search_3_field_0_count_term;
  reg  [3:0] search_3_field_0_count = 4'd0;
  reg  [3:0] field_0_codes_row = 4'd0;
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
  reg  [3:0] results_out_data = 4'd0;
  wire [31:0] table_writer_gathered;
  wire [3:0] table_writer_row;
  wire [4:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [5:0] search_0_field_0_levels [0:1];
  (* ram_style = "distributed" *) reg [5:0] search_1_field_0_levels [0:1];
  (* ram_style = "distributed" *) reg [5:0] search_2_field_0_levels [0:3];
  (* ram_style = "distributed" *) reg [5:0] search_3_field_0_levels [0:7];
  (* ram_style = "distributed" *) reg [3:0] field_0_codes [0:15];
  (* ram_style = "distributed" *) reg [3:0] results [0:15];

  assign in0_accepts = has_room;
  assign in0_ready = in0_accepts;
  assign has_room = results_booked[4];
  assign takes = in0_valid & has_room;
  always @(posedge clk) in0_taken <= in0_data;

  // A binary search among the thresholds.
  always @(posedge clk) search_0_field_0_levels_row <= search_0_field_0_levels[1'b0];
  assign search_0_field_0_count_term = {1'b0, in0_taken} - {1'b0, search_0_field_0_levels_row};
  always @(posedge clk) search_0_field_0_count <= ~search_0_field_0_count_term[6];
  always @(posedge clk) search_1_field_0_levels_row <= search_1_field_0_levels[search_0_field_0_count];
  always @(posedge clk) search_1_field_0_value_1 <= in0_taken;
  always @(posedge clk) search_1_field_0_value_2 <= search_1_field_0_value_1;
  always @(posedge clk) search_1_field_0_known <= search_0_field_0_count;
  assign search_1_field_0_count_term = {1'b0, search_1_field_0_value_2} - {1'b0, search_1_field_0_levels_row};
  always @(posedge clk) search_1_field_0_count <= {search_1_field_0_known, ~search_1_field_0_count_term[6]};
  always @(posedge clk) search_2_field_0_levels_row <= search_2_field_0_levels[search_1_field_0_count];
  always @(posedge clk) search_2_field_0_value_1 <= search_1_field_0_value_2;
  always @(posedge clk) search_2_field_0_value_2 <= search_2_field_0_value_1;
  always @(posedge clk) search_2_field_0_known <= search_1_field_0_count;
  assign search_2_field_0_count_term = {1'b0, search_2_field_0_value_2} - {1'b0, search_2_field_0_levels_row};
  always @(posedge clk) search_2_field_0_count <= {search_2_field_0_known, ~search_2_field_0_count_term[6]};
  always @(posedge clk) search_3_field_0_levels_row <= search_3_field_0_levels[search_2_field_0_count];
  always @(posedge clk) search_3_field_0_value_1 <= search_2_field_0_value_2;
  always @(posedge clk) search_3_field_0_value_2 <= search_3_field_0_value_1;
  always @(posedge clk) search_3_field_0_known <= search_2_field_0_count;
  assign search_3_field_0_count_term = {1'b0, search_3_field_0_value_2} - {1'b0, search_3_field_0_levels_row};
  always @(posedge clk) search_3_field_0_count <= {search_3_field_0_known, ~search_3_field_0_count_term[6]};

  // The code of each rank.
  always @(posedge clk) field_0_codes_row <= field_0_codes[search_3_field_0_count];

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
  network_4_table_writer_v7 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) search_0_field_0_levels[table_writer_row[0]] <= table_writer_gathered[5:0];
  end

  // The contents of search_0_field_0_levels.
  initial begin
    search_0_field_0_levels[1'd0] = 6'h3c;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) search_1_field_0_levels[table_writer_row[0]] <= table_writer_gathered[5:0];
  end

  // The contents of search_1_field_0_levels.
  initial begin
    search_1_field_0_levels[1'd0] = 6'h22;
    search_1_field_0_levels[1'd1] = 6'h3d;
  end

  always @(posedge clk) begin
    if (table_writer_write[2]) search_2_field_0_levels[table_writer_row[1:0]] <= table_writer_gathered[5:0];
  end

  // The contents of search_2_field_0_levels.
  initial begin
    search_2_field_0_levels[2'd0] = 6'h07;
    search_2_field_0_levels[2'd1] = 6'h29;
    search_2_field_0_levels[2'd2] = 6'h3d;
    search_2_field_0_levels[2'd3] = 6'h3d;
  end

  always @(posedge clk) begin
    if (table_writer_write[3]) search_3_field_0_levels[table_writer_row[2:0]] <= table_writer_gathered[5:0];
  end

  // The contents of search_3_field_0_levels.
  initial begin
    search_3_field_0_levels[3'd0] = 6'h06;
    search_3_field_0_levels[3'd1] = 6'h10;
    search_3_field_0_levels[3'd2] = 6'h26;
    search_3_field_0_levels[3'd3] = 6'h3a;
    search_3_field_0_levels[3'd4] = 6'h3d;
    search_3_field_0_levels[3'd5] = 6'h3d;
    search_3_field_0_levels[3'd6] = 6'h3d;
    search_3_field_0_levels[3'd7] = 6'h3d;
  end

  always @(posedge clk) begin
    if (table_writer_write[4]) field_0_codes[table_writer_row] <= table_writer_gathered[3:0];
  end

  // The contents of field_0_codes.
  initial begin
    field_0_codes[4'd0] = 4'h7;
    field_0_codes[4'd1] = 4'h8;
    field_0_codes[4'd2] = 4'h9;
    field_0_codes[4'd3] = 4'ha;
    field_0_codes[4'd4] = 4'hb;
    field_0_codes[4'd5] = 4'hc;
    field_0_codes[4'd6] = 4'hd;
    field_0_codes[4'd7] = 4'he;
    field_0_codes[4'd8] = 4'hf;
    field_0_codes[4'd9] = 4'h7;
    field_0_codes[4'd10] = 4'h7;
    field_0_codes[4'd11] = 4'h7;
    field_0_codes[4'd12] = 4'h7;
    field_0_codes[4'd13] = 4'h7;
    field_0_codes[4'd14] = 4'h7;
    field_0_codes[4'd15] = 4'h7;
  end

  always @(posedge clk) begin
    if (results_write_9) results[results_head[3:0]] <= field_0_codes_row;
  end

  wire unused = &{1'b0, results_head_wrap, results_tail_wrap, table_writer_gathered[31:6],
      table_writer_restart, search_0_field_0_count_term[5:0], search_1_field_0_count_term[5:0],
      search_2_field_0_count_term[5:0], search_3_field_0_count_term[5:0]};
endmodule

`default_nettype wire
