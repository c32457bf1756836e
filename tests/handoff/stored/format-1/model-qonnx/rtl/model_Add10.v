// Adds its inputs: 2 a cycle, as table[in0] + table[in1].
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module model_Add10 (
    input  wire clk,
    input  wire reset,
    input  wire [7:0] in0_data,
    input  wire in0_valid,
    output wire in0_ready,
    input  wire [7:0] in1_data,
    input  wire in1_valid,
    output wire in1_ready,
    output wire [73:0] out_data,
    output wire out_valid,
    input  wire out_ready,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire in0_accepts;
  wire in0_waiting_ready;
  reg  in0_waiting_valid = 1'b0;
  reg  [7:0] in0_waiting_data = 8'd0;
  wire in1_accepts;
  wire in1_waiting_ready;
  reg  in1_waiting_valid = 1'b0;
  reg  [7:0] in1_waiting_data = 8'd0;
  wire has_room;
  wire takes;
  reg  [7:0] in0_taken = 8'd0;
  reg  [7:0] in1_taken = 8'd0;
  reg  [35:0] field_0_in0_terms_row = 36'd0;
  reg  [35:0] field_0_in1_terms_row = 36'd0;
  reg  [36:0] field_0_sum0_1 = 37'd0;
  reg  [35:0] field_1_in0_terms_row = 36'd0;
  reg  [35:0] field_1_in1_terms_row = 36'd0;
  reg  [36:0] field_1_sum0_1 = 37'd0;
  reg  results_write_1 = 1'b0;
  reg  results_write_2 = 1'b0;
  reg  results_write_3 = 1'b0;
  reg  [3:0] results_head = 4'd0;
  reg  results_head_last = 1'b0;
  wire results_head_wrap;
  wire results_read;
  reg  [3:0] results_tail = 4'd0;
  reg  results_tail_last = 1'b0;
  wire results_tail_wrap;
  wire results_ready;
  reg  results_read_1 = 1'b0;
  reg  [3:0] results_booked = 4'd8;
  wire [3:0] results_booked_change;
  wire results_out_ready;
  reg  results_out_valid = 1'b0;
  reg  [73:0] results_out_data = {10'd0, 64'd0};
  wire [63:0] table_writer_gathered;
  wire [3:0] table_writer_row;
  wire [3:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [35:0] field_0_in0_terms [0:15];
  (* ram_style = "distributed" *) reg [35:0] field_0_in1_terms [0:15];
  (* ram_style = "distributed" *) reg [35:0] field_1_in0_terms [0:15];
  (* ram_style = "distributed" *) reg [35:0] field_1_in1_terms [0:15];
  (* ram_style = "distributed" *) reg [73:0] results [0:7];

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
  assign has_room = results_booked[3];
  assign takes = in0_waiting_valid & in1_waiting_valid & has_room;
  always @(posedge clk) in0_taken <= in0_waiting_data;
  always @(posedge clk) in1_taken <= in1_waiting_data;

  // Field 0.
  always @(posedge clk) field_0_in0_terms_row <= field_0_in0_terms[in0_taken[3:0]];
  always @(posedge clk) field_0_in1_terms_row <= field_0_in1_terms[in1_taken[3:0]];
  always @(posedge clk) field_0_sum0_1 <= {field_0_in0_terms_row[35],
      field_0_in0_terms_row} + {field_0_in1_terms_row[35], field_0_in1_terms_row};

  // Field 1.
  always @(posedge clk) field_1_in0_terms_row <= field_1_in0_terms[in0_taken[7:4]];
  always @(posedge clk) field_1_in1_terms_row <= field_1_in1_terms[in1_taken[7:4]];
  always @(posedge clk) field_1_sum0_1 <= {field_1_in0_terms_row[35],
      field_1_in0_terms_row} + {field_1_in1_terms_row[35], field_1_in1_terms_row};

  // The results wait here for the next stage.
  always @(posedge clk) if (reset) results_write_1 <= 1'b0; else results_write_1 <= takes;
  always @(posedge clk) if (reset) results_write_2 <= 1'b0; else results_write_2 <= results_write_1;
  always @(posedge clk) if (reset) results_write_3 <= 1'b0; else results_write_3 <= results_write_2;
  always @(posedge clk) if (reset) results_head <= 4'd0;
      else if (results_write_3) results_head <= results_head + 4'd1;
  always @(posedge clk) if (reset) results_head_last <= 1'b0;
      else if (results_write_3) results_head_last <= results_head == 4'd14;
  assign results_head_wrap = results_write_3 & results_head_last;
  assign results_read = ~(results_head == results_tail) & results_ready;
  always @(posedge clk) if (reset) results_tail <= 4'd0;
      else if (results_read) results_tail <= results_tail + 4'd1;
  always @(posedge clk) if (reset) results_tail_last <= 1'b0;
      else if (results_read) results_tail_last <= results_tail == 4'd14;
  assign results_tail_wrap = results_read & results_tail_last;
  assign results_ready = ~results_out_valid | results_out_ready;
  always @(posedge clk) if (reset) results_read_1 <= 1'b0; else results_read_1 <= results_read;
  always @(posedge clk) if (reset) results_booked <= 4'd8;
      else results_booked <= results_booked + results_booked_change;
  assign results_booked_change = takes ? (results_read_1 ? 4'd0 : 4'd1) : (results_read_1 ? 4'd15 : 4'd0);
  assign results_out_ready = out_ready;
  always @(posedge clk) if (reset) results_out_valid <= 1'b0; else if (~results_out_valid |
      results_out_ready) results_out_valid <= ~(results_head == results_tail);
  always @(posedge clk) if (~(results_head == results_tail) & results_ready) results_out_data <= results[results_tail[2:0]];
  assign out_data = results_out_data;
  assign out_valid = results_out_valid;

  // A load's way into the tables.
  model_table_writer_v6 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) field_0_in0_terms[table_writer_row] <= table_writer_gathered[35:0];
  end

  // The contents of field_0_in0_terms.
  initial begin
    field_0_in0_terms[4'd0] = 36'h000000000;
    field_0_in0_terms[4'd1] = 36'h0005cdb75;
    field_0_in0_terms[4'd2] = 36'h000b9b6ea;
    field_0_in0_terms[4'd3] = 36'h00116925f;
    field_0_in0_terms[4'd4] = 36'h001736dd4;
    field_0_in0_terms[4'd5] = 36'h001d04949;
    field_0_in0_terms[4'd6] = 36'h0022d24be;
    field_0_in0_terms[4'd7] = 36'h0028a0033;
    field_0_in0_terms[4'd8] = 36'h002e6dba8;
    field_0_in0_terms[4'd9] = 36'h00343b71d;
    field_0_in0_terms[4'd10] = 36'h003a09292;
    field_0_in0_terms[4'd11] = 36'h003fd6e07;
    field_0_in0_terms[4'd12] = 36'h0045a497c;
    field_0_in0_terms[4'd13] = 36'h004b724f1;
    field_0_in0_terms[4'd14] = 36'h005140066;
    field_0_in0_terms[4'd15] = 36'h00570dbdb;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) field_0_in1_terms[table_writer_row] <= table_writer_gathered[35:0];
  end

  // The contents of field_0_in1_terms.
  initial begin
    field_0_in1_terms[4'd0] = 36'h000000000;
    field_0_in1_terms[4'd1] = 36'h000de1267;
    field_0_in1_terms[4'd2] = 36'h001bc24ce;
    field_0_in1_terms[4'd3] = 36'h0029a3735;
    field_0_in1_terms[4'd4] = 36'h00378499c;
    field_0_in1_terms[4'd5] = 36'h004565c03;
    field_0_in1_terms[4'd6] = 36'h005346e6a;
    field_0_in1_terms[4'd7] = 36'h0061280d1;
    field_0_in1_terms[4'd8] = 36'hff90f6cc8;
    field_0_in1_terms[4'd9] = 36'hff9ed7f2f;
    field_0_in1_terms[4'd10] = 36'hffacb9196;
    field_0_in1_terms[4'd11] = 36'hffba9a3fd;
    field_0_in1_terms[4'd12] = 36'hffc87b664;
    field_0_in1_terms[4'd13] = 36'hffd65c8cb;
    field_0_in1_terms[4'd14] = 36'hffe43db32;
    field_0_in1_terms[4'd15] = 36'hfff21ed99;
  end

  always @(posedge clk) begin
    if (table_writer_write[2]) field_1_in0_terms[table_writer_row] <= table_writer_gathered[35:0];
  end

  // The contents of field_1_in0_terms.
  initial begin
    field_1_in0_terms[4'd0] = 36'h000000000;
    field_1_in0_terms[4'd1] = 36'h0005cdb75;
    field_1_in0_terms[4'd2] = 36'h000b9b6ea;
    field_1_in0_terms[4'd3] = 36'h00116925f;
    field_1_in0_terms[4'd4] = 36'h001736dd4;
    field_1_in0_terms[4'd5] = 36'h001d04949;
    field_1_in0_terms[4'd6] = 36'h0022d24be;
    field_1_in0_terms[4'd7] = 36'h0028a0033;
    field_1_in0_terms[4'd8] = 36'h002e6dba8;
    field_1_in0_terms[4'd9] = 36'h00343b71d;
    field_1_in0_terms[4'd10] = 36'h003a09292;
    field_1_in0_terms[4'd11] = 36'h003fd6e07;
    field_1_in0_terms[4'd12] = 36'h0045a497c;
    field_1_in0_terms[4'd13] = 36'h004b724f1;
    field_1_in0_terms[4'd14] = 36'h005140066;
    field_1_in0_terms[4'd15] = 36'h00570dbdb;
  end

  always @(posedge clk) begin
    if (table_writer_write[3]) field_1_in1_terms[table_writer_row] <= table_writer_gathered[35:0];
  end

  // The contents of field_1_in1_terms.
  initial begin
    field_1_in1_terms[4'd0] = 36'h000000000;
    field_1_in1_terms[4'd1] = 36'h000de1267;
    field_1_in1_terms[4'd2] = 36'h001bc24ce;
    field_1_in1_terms[4'd3] = 36'h0029a3735;
    field_1_in1_terms[4'd4] = 36'h00378499c;
    field_1_in1_terms[4'd5] = 36'h004565c03;
    field_1_in1_terms[4'd6] = 36'h005346e6a;
    field_1_in1_terms[4'd7] = 36'h0061280d1;
    field_1_in1_terms[4'd8] = 36'hff90f6cc8;
    field_1_in1_terms[4'd9] = 36'hff9ed7f2f;
    field_1_in1_terms[4'd10] = 36'hffacb9196;
    field_1_in1_terms[4'd11] = 36'hffba9a3fd;
    field_1_in1_terms[4'd12] = 36'hffc87b664;
    field_1_in1_terms[4'd13] = 36'hffd65c8cb;
    field_1_in1_terms[4'd14] = 36'hffe43db32;
    field_1_in1_terms[4'd15] = 36'hfff21ed99;
  end

  always @(posedge clk) begin
    if (results_write_3) results[results_head[2:0]] <= {field_1_sum0_1, field_0_sum0_1};
  end

  wire unused = &{1'b0, results_head_wrap, results_tail_wrap, table_writer_gathered[63:36],
      table_writer_restart};
endmodule

`default_nettype wire
