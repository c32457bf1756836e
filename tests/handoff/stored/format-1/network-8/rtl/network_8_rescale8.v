// Turns values into codes: 1 a cycle, by a table of 256 loaded codes.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_8_rescale8 (
    input  wire clk,
    input  wire reset,
    input  wire [7:0] in0_data,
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
  reg  [7:0] in0_taken = 8'd0;
  reg  [2:0] word = 3'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [2:0] word_1 = 3'd0;
  reg  [7:0] field_0_codes_row = 8'd0;
  reg  results_write_1 = 1'b0;
  reg  results_write_2 = 1'b0;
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
  reg  [7:0] results_out_data = 8'd0;
  wire [31:0] table_writer_gathered;
  wire [10:0] table_writer_row;
  wire table_writer_write;
  wire table_writer_restart;
  (* ram_style = "block" *) reg [7:0] field_0_codes [0:2047];
  (* ram_style = "distributed" *) reg [7:0] results [0:7];

  assign in0_accepts = has_room;
  assign in0_ready = in0_accepts;
  assign has_room = results_booked[3];
  assign takes = in0_valid & has_room;
  always @(posedge clk) in0_taken <= in0_data;
  always @(posedge clk) if (reset | word_wrap) word <= 3'd0; else if (takes) word <= word + 3'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (takes) word_last <= word == 3'd4;
  assign word_wrap = takes & word_last;

  // The code of each rank.
  always @(posedge clk) word_1 <= word;
  always @(posedge clk) field_0_codes_row <= field_0_codes[{word_1, in0_taken}];

  // The results wait here for the next stage.
  always @(posedge clk) if (reset) results_write_1 <= 1'b0; else results_write_1 <= takes;
  always @(posedge clk) if (reset) results_write_2 <= 1'b0; else results_write_2 <= results_write_1;
  always @(posedge clk) if (reset) results_head <= 4'd0;
      else if (results_write_2) results_head <= results_head + 4'd1;
  always @(posedge clk) if (reset) results_head_last <= 1'b0;
      else if (results_write_2) results_head_last <= results_head == 4'd14;
  assign results_head_wrap = results_write_2 & results_head_last;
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
  network_8_table_writer_v8 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write) field_0_codes[table_writer_row] <= table_writer_gathered[7:0];
  end

  // The contents of field_0_codes.
  initial $readmemh("network_8_rescale8_field_0_codes.mem", field_0_codes);

  always @(posedge clk) begin
    if (results_write_2) results[results_head[2:0]] <= field_0_codes_row;
  end

  wire unused = &{1'b0, results_head_wrap, results_tail_wrap, table_writer_gathered[31:8],
      table_writer_restart};
endmodule

`default_nettype wire
