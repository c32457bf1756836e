// Turns values into codes: 1 a cycle, by a search among 15 loaded thresholds.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_outer_codes (
    input  wire clk,
    input  wire reset,
    input  wire [23:0] in0_data,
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
  reg  [23:0] in0_taken = 24'd0;
  reg  [2:0] word = 3'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [23:0] search_0_field_0_levels_row = 24'd0;
  wire [24:0] search_0_field_0_count_term;
  reg  search_0_field_0_count = 1'b0;
  reg  [2:0] word_1 = 3'd0;
  reg  [2:0] word_2 = 3'd0;
  reg  [23:0] search_1_field_0_levels_row = 24'd0;
  reg  [23:0] search_1_field_0_value_1 = 24'd0;
  reg  [23:0] search_1_field_0_value_2 = 24'd0;
  reg  search_1_field_0_known = 1'b0;
  wire [24:0] search_1_field_0_count_term;
  reg  [1:0] search_1_field_0_count = 2'd0;
  reg  [2:0] word_3 = 3'd0;
  reg  [2:0] word_4 = 3'd0;
  reg  [23:0] search_2_field_0_levels_row = 24'd0;
  reg  [23:0] search_2_field_0_value_1 = 24'd0;
  reg  [23:0] search_2_field_0_value_2 = 24'd0;
  reg  [1:0] search_2_field_0_known = 2'd0;
  wire [24:0] search_2_field_0_count_term;
  reg  [2:0] search_2_field_0_count = 3'd0;
  reg  [2:0] word_5 = 3'd0;
  reg  [2:0] word_6 = 3'd0;
  reg  [23:0] search_3_field_0_levels_row = 24'd0;
  reg  [23:0] search_3_field_0_value_1 = 24'd0;
  reg  [23:0] search_3_field_0_value_2 = 24'd0;
  reg  [2:0] search_3_field_0_known = 3'd0;
  wire [24:0] search_3_field_0_count_term;
  reg  [3:0] search_3_field_0_count = 4'd0;
  reg  [2:0] word_7 = 3'd0;
  reg  [2:0] word_8 = 3'd0;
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
  wire [6:0] table_writer_row;
  wire [4:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [23:0] search_0_field_0_levels [0:7];
  (* ram_style = "distributed" *) reg [23:0] search_1_field_0_levels [0:15];
  (* ram_style = "distributed" *) reg [23:0] search_2_field_0_levels [0:31];
  (* ram_style = "distributed" *) reg [23:0] search_3_field_0_levels [0:63];
  (* ram_style = "distributed" *) reg [3:0] field_0_codes [0:127];
  (* ram_style = "distributed" *) reg [3:0] results [0:15];

  assign in0_accepts = has_room;
  assign in0_ready = in0_accepts;
  assign has_room = results_booked[4];
  assign takes = in0_valid & has_room;
  always @(posedge clk) in0_taken <= in0_data;
  always @(posedge clk) if (reset) word <= 3'd0; else if (takes) word <= word + 3'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (takes) word_last <= word == 3'd6;
  assign word_wrap = takes & word_last;

  // A binary search among the thresholds.
  always @(posedge clk) search_0_field_0_levels_row <= search_0_field_0_levels[word];
  assign search_0_field_0_count_term = {in0_taken[23], in0_taken} - {search_0_field_0_levels_row[23],
      search_0_field_0_levels_row};
  always @(posedge clk) search_0_field_0_count <= ~search_0_field_0_count_term[24];
  always @(posedge clk) word_1 <= word;
  always @(posedge clk) word_2 <= word_1;
  always @(posedge clk) search_1_field_0_levels_row <= search_1_field_0_levels[{word_2,
      search_0_field_0_count}];
  always @(posedge clk) search_1_field_0_value_1 <= in0_taken;
  always @(posedge clk) search_1_field_0_value_2 <= search_1_field_0_value_1;
  always @(posedge clk) search_1_field_0_known <= search_0_field_0_count;
  assign search_1_field_0_count_term = {search_1_field_0_value_2[23],
      search_1_field_0_value_2} - {search_1_field_0_levels_row[23], search_1_field_0_levels_row};
  always @(posedge clk) search_1_field_0_count <= {search_1_field_0_known, ~search_1_field_0_count_term[24]};
  always @(posedge clk) word_3 <= word_2;
  always @(posedge clk) word_4 <= word_3;
  always @(posedge clk) search_2_field_0_levels_row <= search_2_field_0_levels[{word_4,
      search_1_field_0_count}];
  always @(posedge clk) search_2_field_0_value_1 <= search_1_field_0_value_2;
  always @(posedge clk) search_2_field_0_value_2 <= search_2_field_0_value_1;
  always @(posedge clk) search_2_field_0_known <= search_1_field_0_count;
  assign search_2_field_0_count_term = {search_2_field_0_value_2[23],
      search_2_field_0_value_2} - {search_2_field_0_levels_row[23], search_2_field_0_levels_row};
  always @(posedge clk) search_2_field_0_count <= {search_2_field_0_known, ~search_2_field_0_count_term[24]};
  always @(posedge clk) word_5 <= word_4;
  always @(posedge clk) word_6 <= word_5;
  always @(posedge clk) search_3_field_0_levels_row <= search_3_field_0_levels[{word_6,
      search_2_field_0_count}];
  always @(posedge clk) search_3_field_0_value_1 <= search_2_field_0_value_2;
  always @(posedge clk) search_3_field_0_value_2 <= search_3_field_0_value_1;
  always @(posedge clk) search_3_field_0_known <= search_2_field_0_count;
  assign search_3_field_0_count_term = {search_3_field_0_value_2[23],
      search_3_field_0_value_2} - {search_3_field_0_levels_row[23], search_3_field_0_levels_row};
  always @(posedge clk) search_3_field_0_count <= {search_3_field_0_known, ~search_3_field_0_count_term[24]};

  // The code of each rank.
  always @(posedge clk) word_7 <= word_6;
  always @(posedge clk) word_8 <= word_7;
  always @(posedge clk) field_0_codes_row <= field_0_codes[{word_8, search_3_field_0_count}];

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
  digits_resnet_table_writer_v2 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) search_0_field_0_levels[table_writer_row[2:0]] <= table_writer_gathered[23:0];
  end

  // The contents of search_0_field_0_levels.
  initial begin
    search_0_field_0_levels[3'd0] = 24'h000102;
    search_0_field_0_levels[3'd1] = 24'h00010c;
    search_0_field_0_levels[3'd2] = 24'h000102;
    search_0_field_0_levels[3'd3] = 24'h000103;
    search_0_field_0_levels[3'd4] = 24'h000104;
    search_0_field_0_levels[3'd5] = 24'h000105;
    search_0_field_0_levels[3'd6] = 24'h00010d;
    search_0_field_0_levels[3'd7] = 24'h00010a;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) search_1_field_0_levels[table_writer_row[3:0]] <= table_writer_gathered[23:0];
  end

  // The contents of search_1_field_0_levels.
  initial begin
    search_1_field_0_levels[4'd0] = 24'h000082;
    search_1_field_0_levels[4'd1] = 24'h000182;
    search_1_field_0_levels[4'd2] = 24'h00008c;
    search_1_field_0_levels[4'd3] = 24'h00018c;
    search_1_field_0_levels[4'd4] = 24'h000082;
    search_1_field_0_levels[4'd5] = 24'h000182;
    search_1_field_0_levels[4'd6] = 24'h000083;
    search_1_field_0_levels[4'd7] = 24'h000183;
    search_1_field_0_levels[4'd8] = 24'h000084;
    search_1_field_0_levels[4'd9] = 24'h000184;
    search_1_field_0_levels[4'd10] = 24'h000085;
    search_1_field_0_levels[4'd11] = 24'h000185;
    search_1_field_0_levels[4'd12] = 24'h00008d;
    search_1_field_0_levels[4'd13] = 24'h00018d;
    search_1_field_0_levels[4'd14] = 24'h00008a;
    search_1_field_0_levels[4'd15] = 24'h00018a;
  end

  always @(posedge clk) begin
    if (table_writer_write[2]) search_2_field_0_levels[table_writer_row[4:0]] <= table_writer_gathered[23:0];
  end

  // The contents of search_2_field_0_levels.
  initial begin
    search_2_field_0_levels[5'd0] = 24'h000042;
    search_2_field_0_levels[5'd1] = 24'h0000c2;
    search_2_field_0_levels[5'd2] = 24'h000142;
    search_2_field_0_levels[5'd3] = 24'h0001c2;
    search_2_field_0_levels[5'd4] = 24'h00004c;
    search_2_field_0_levels[5'd5] = 24'h0000cc;
    search_2_field_0_levels[5'd6] = 24'h00014c;
    search_2_field_0_levels[5'd7] = 24'h0001cc;
    search_2_field_0_levels[5'd8] = 24'h000042;
    search_2_field_0_levels[5'd9] = 24'h0000c2;
    search_2_field_0_levels[5'd10] = 24'h000142;
    search_2_field_0_levels[5'd11] = 24'h0001c2;
    search_2_field_0_levels[5'd12] = 24'h000043;
    search_2_field_0_levels[5'd13] = 24'h0000c3;
    search_2_field_0_levels[5'd14] = 24'h000143;
    search_2_field_0_levels[5'd15] = 24'h0001c3;
    search_2_field_0_levels[5'd16] = 24'h000044;
    search_2_field_0_levels[5'd17] = 24'h0000c4;
    search_2_field_0_levels[5'd18] = 24'h000144;
    search_2_field_0_levels[5'd19] = 24'h0001c4;
    search_2_field_0_levels[5'd20] = 24'h000045;
    search_2_field_0_levels[5'd21] = 24'h0000c5;
    search_2_field_0_levels[5'd22] = 24'h000145;
    search_2_field_0_levels[5'd23] = 24'h0001c5;
    search_2_field_0_levels[5'd24] = 24'h00004d;
    search_2_field_0_levels[5'd25] = 24'h0000cd;
    search_2_field_0_levels[5'd26] = 24'h00014d;
    search_2_field_0_levels[5'd27] = 24'h0001cd;
    search_2_field_0_levels[5'd28] = 24'h00004a;
    search_2_field_0_levels[5'd29] = 24'h0000ca;
    search_2_field_0_levels[5'd30] = 24'h00014a;
    search_2_field_0_levels[5'd31] = 24'h0001ca;
  end

  always @(posedge clk) begin
    if (table_writer_write[3]) search_3_field_0_levels[table_writer_row[5:0]] <= table_writer_gathered[23:0];
  end

  // The contents of search_3_field_0_levels.
  initial begin
    search_3_field_0_levels[6'd0] = 24'h000022;
    search_3_field_0_levels[6'd1] = 24'h000062;
    search_3_field_0_levels[6'd2] = 24'h0000a2;
    search_3_field_0_levels[6'd3] = 24'h0000e2;
    search_3_field_0_levels[6'd4] = 24'h000122;
    search_3_field_0_levels[6'd5] = 24'h000162;
    search_3_field_0_levels[6'd6] = 24'h0001a2;
    search_3_field_0_levels[6'd7] = 24'h0001e2;
    search_3_field_0_levels[6'd8] = 24'h00002c;
    search_3_field_0_levels[6'd9] = 24'h00006c;
    search_3_field_0_levels[6'd10] = 24'h0000ac;
    search_3_field_0_levels[6'd11] = 24'h0000ec;
    search_3_field_0_levels[6'd12] = 24'h00012c;
    search_3_field_0_levels[6'd13] = 24'h00016c;
    search_3_field_0_levels[6'd14] = 24'h0001ac;
    search_3_field_0_levels[6'd15] = 24'h0001ec;
    search_3_field_0_levels[6'd16] = 24'h000022;
    search_3_field_0_levels[6'd17] = 24'h000062;
    search_3_field_0_levels[6'd18] = 24'h0000a2;
    search_3_field_0_levels[6'd19] = 24'h0000e2;
    search_3_field_0_levels[6'd20] = 24'h000122;
    search_3_field_0_levels[6'd21] = 24'h000162;
    search_3_field_0_levels[6'd22] = 24'h0001a2;
    search_3_field_0_levels[6'd23] = 24'h0001e2;
    search_3_field_0_levels[6'd24] = 24'h000023;
    search_3_field_0_levels[6'd25] = 24'h000063;
    search_3_field_0_levels[6'd26] = 24'h0000a3;
    search_3_field_0_levels[6'd27] = 24'h0000e3;
    search_3_field_0_levels[6'd28] = 24'h000123;
    search_3_field_0_levels[6'd29] = 24'h000163;
    search_3_field_0_levels[6'd30] = 24'h0001a3;
    search_3_field_0_levels[6'd31] = 24'h0001e3;
    search_3_field_0_levels[6'd32] = 24'h000024;
    search_3_field_0_levels[6'd33] = 24'h000064;
    search_3_field_0_levels[6'd34] = 24'h0000a4;
    search_3_field_0_levels[6'd35] = 24'h0000e4;
    search_3_field_0_levels[6'd36] = 24'h000124;
    search_3_field_0_levels[6'd37] = 24'h000164;
    search_3_field_0_levels[6'd38] = 24'h0001a4;
    search_3_field_0_levels[6'd39] = 24'h0001e4;
    search_3_field_0_levels[6'd40] = 24'h000025;
    search_3_field_0_levels[6'd41] = 24'h000065;
    search_3_field_0_levels[6'd42] = 24'h0000a5;
    search_3_field_0_levels[6'd43] = 24'h0000e5;
    search_3_field_0_levels[6'd44] = 24'h000125;
    search_3_field_0_levels[6'd45] = 24'h000165;
    search_3_field_0_levels[6'd46] = 24'h0001a5;
    search_3_field_0_levels[6'd47] = 24'h0001e5;
    search_3_field_0_levels[6'd48] = 24'h00002d;
    search_3_field_0_levels[6'd49] = 24'h00006d;
    search_3_field_0_levels[6'd50] = 24'h0000ad;
    search_3_field_0_levels[6'd51] = 24'h0000ed;
    search_3_field_0_levels[6'd52] = 24'h00012d;
    search_3_field_0_levels[6'd53] = 24'h00016d;
    search_3_field_0_levels[6'd54] = 24'h0001ad;
    search_3_field_0_levels[6'd55] = 24'h0001ed;
    search_3_field_0_levels[6'd56] = 24'h00002a;
    search_3_field_0_levels[6'd57] = 24'h00006a;
    search_3_field_0_levels[6'd58] = 24'h0000aa;
    search_3_field_0_levels[6'd59] = 24'h0000ea;
    search_3_field_0_levels[6'd60] = 24'h00012a;
    search_3_field_0_levels[6'd61] = 24'h00016a;
    search_3_field_0_levels[6'd62] = 24'h0001aa;
    search_3_field_0_levels[6'd63] = 24'h0001ea;
  end

  always @(posedge clk) begin
    if (table_writer_write[4]) field_0_codes[table_writer_row] <= table_writer_gathered[3:0];
  end

  // The contents of field_0_codes.
  initial begin
    field_0_codes[7'd0] = 4'h0;
    field_0_codes[7'd1] = 4'h1;
    field_0_codes[7'd2] = 4'h2;
    field_0_codes[7'd3] = 4'h3;
    field_0_codes[7'd4] = 4'h4;
    field_0_codes[7'd5] = 4'h5;
    field_0_codes[7'd6] = 4'h6;
    field_0_codes[7'd7] = 4'h7;
    field_0_codes[7'd8] = 4'h8;
    field_0_codes[7'd9] = 4'h9;
    field_0_codes[7'd10] = 4'ha;
    field_0_codes[7'd11] = 4'hb;
    field_0_codes[7'd12] = 4'hc;
    field_0_codes[7'd13] = 4'hd;
    field_0_codes[7'd14] = 4'he;
    field_0_codes[7'd15] = 4'hf;
    field_0_codes[7'd16] = 4'h0;
    field_0_codes[7'd17] = 4'h1;
    field_0_codes[7'd18] = 4'h2;
    field_0_codes[7'd19] = 4'h3;
    field_0_codes[7'd20] = 4'h4;
    field_0_codes[7'd21] = 4'h5;
    field_0_codes[7'd22] = 4'h6;
    field_0_codes[7'd23] = 4'h7;
    field_0_codes[7'd24] = 4'h8;
    field_0_codes[7'd25] = 4'h9;
    field_0_codes[7'd26] = 4'ha;
    field_0_codes[7'd27] = 4'hb;
    field_0_codes[7'd28] = 4'hc;
    field_0_codes[7'd29] = 4'hd;
    field_0_codes[7'd30] = 4'he;
    field_0_codes[7'd31] = 4'hf;
    field_0_codes[7'd32] = 4'h0;
    field_0_codes[7'd33] = 4'h1;
    field_0_codes[7'd34] = 4'h2;
    field_0_codes[7'd35] = 4'h3;
    field_0_codes[7'd36] = 4'h4;
    field_0_codes[7'd37] = 4'h5;
    field_0_codes[7'd38] = 4'h6;
    field_0_codes[7'd39] = 4'h7;
    field_0_codes[7'd40] = 4'h8;
    field_0_codes[7'd41] = 4'h9;
    field_0_codes[7'd42] = 4'ha;
    field_0_codes[7'd43] = 4'hb;
    field_0_codes[7'd44] = 4'hc;
    field_0_codes[7'd45] = 4'hd;
    field_0_codes[7'd46] = 4'he;
    field_0_codes[7'd47] = 4'hf;
    field_0_codes[7'd48] = 4'h0;
    field_0_codes[7'd49] = 4'h1;
    field_0_codes[7'd50] = 4'h2;
    field_0_codes[7'd51] = 4'h3;
    field_0_codes[7'd52] = 4'h4;
    field_0_codes[7'd53] = 4'h5;
    field_0_codes[7'd54] = 4'h6;
    field_0_codes[7'd55] = 4'h7;
    field_0_codes[7'd56] = 4'h8;
    field_0_codes[7'd57] = 4'h9;
    field_0_codes[7'd58] = 4'ha;
    field_0_codes[7'd59] = 4'hb;
    field_0_codes[7'd60] = 4'hc;
    field_0_codes[7'd61] = 4'hd;
    field_0_codes[7'd62] = 4'he;
    field_0_codes[7'd63] = 4'hf;
    field_0_codes[7'd64] = 4'h0;
    field_0_codes[7'd65] = 4'h1;
    field_0_codes[7'd66] = 4'h2;
    field_0_codes[7'd67] = 4'h3;
    field_0_codes[7'd68] = 4'h4;
    field_0_codes[7'd69] = 4'h5;
    field_0_codes[7'd70] = 4'h6;
    field_0_codes[7'd71] = 4'h7;
    field_0_codes[7'd72] = 4'h8;
    field_0_codes[7'd73] = 4'h9;
    field_0_codes[7'd74] = 4'ha;
    field_0_codes[7'd75] = 4'hb;
    field_0_codes[7'd76] = 4'hc;
    field_0_codes[7'd77] = 4'hd;
    field_0_codes[7'd78] = 4'he;
    field_0_codes[7'd79] = 4'hf;
    field_0_codes[7'd80] = 4'h0;
    field_0_codes[7'd81] = 4'h1;
    field_0_codes[7'd82] = 4'h2;
    field_0_codes[7'd83] = 4'h3;
    field_0_codes[7'd84] = 4'h4;
    field_0_codes[7'd85] = 4'h5;
    field_0_codes[7'd86] = 4'h6;
    field_0_codes[7'd87] = 4'h7;
    field_0_codes[7'd88] = 4'h8;
    field_0_codes[7'd89] = 4'h9;
    field_0_codes[7'd90] = 4'ha;
    field_0_codes[7'd91] = 4'hb;
    field_0_codes[7'd92] = 4'hc;
    field_0_codes[7'd93] = 4'hd;
    field_0_codes[7'd94] = 4'he;
    field_0_codes[7'd95] = 4'hf;
    field_0_codes[7'd96] = 4'h0;
    field_0_codes[7'd97] = 4'h1;
    field_0_codes[7'd98] = 4'h2;
    field_0_codes[7'd99] = 4'h3;
    field_0_codes[7'd100] = 4'h4;
    field_0_codes[7'd101] = 4'h5;
    field_0_codes[7'd102] = 4'h6;
    field_0_codes[7'd103] = 4'h7;
    field_0_codes[7'd104] = 4'h8;
    field_0_codes[7'd105] = 4'h9;
    field_0_codes[7'd106] = 4'ha;
    field_0_codes[7'd107] = 4'hb;
    field_0_codes[7'd108] = 4'hc;
    field_0_codes[7'd109] = 4'hd;
    field_0_codes[7'd110] = 4'he;
    field_0_codes[7'd111] = 4'hf;
    field_0_codes[7'd112] = 4'h0;
    field_0_codes[7'd113] = 4'h1;
    field_0_codes[7'd114] = 4'h2;
    field_0_codes[7'd115] = 4'h3;
    field_0_codes[7'd116] = 4'h4;
    field_0_codes[7'd117] = 4'h5;
    field_0_codes[7'd118] = 4'h6;
    field_0_codes[7'd119] = 4'h7;
    field_0_codes[7'd120] = 4'h8;
    field_0_codes[7'd121] = 4'h9;
    field_0_codes[7'd122] = 4'ha;
    field_0_codes[7'd123] = 4'hb;
    field_0_codes[7'd124] = 4'hc;
    field_0_codes[7'd125] = 4'hd;
    field_0_codes[7'd126] = 4'he;
    field_0_codes[7'd127] = 4'hf;
  end

  always @(posedge clk) begin
    if (results_write_9) results[results_head[3:0]] <= field_0_codes_row;
  end

  wire unused = &{1'b0, word_wrap, results_head_wrap, results_tail_wrap, table_writer_gathered[31:24],
      table_writer_restart, search_0_field_0_count_term[23:0], search_1_field_0_count_term[23:0],
      search_2_field_0_count_term[23:0], search_3_field_0_count_term[23:0]};
endmodule

`default_nettype wire
