// Turns values into codes: 1 a cycle, by a shift.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_outer_codes (
    input  wire clk,
    input  wire reset,
    input  wire [12:0] in0_data,
    input  wire in0_valid,
    output wire in0_ready,
    output wire [3:0] out_data,
    output wire out_valid,
    input  wire out_ready
);
  wire in0_accepts;
  wire has_room;
  wire takes;
  reg  [12:0] in0_taken = 13'd0;
  reg  [2:0] word = 3'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [4:0] field_0_offsets_row = 5'd0;
  wire [12:0] field_0_row_0_sum_term;
  reg  [10:0] field_0_row_0_sum = 11'd0;
  localparam [15:0] TRUTH_0 = 16'hfe00;
  reg  [3:0] field_0_code = 4'd0;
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
  (* keep = "true" *) reg  results_out_valid = 1'b0;
  reg  [3:0] results_out_data = 4'd0;
  (* keep = "true" *) reg  results_out_full = 1'b0;
  `ifdef YOSYS (* rom_style = "logic" *)
  `else (* rom_style = "distributed" *)
  `endif
  reg [4:0] field_0_offsets [0:7];
  (* ram_style = "distributed" *) reg [3:0] results [0:7];

  assign in0_accepts = has_room;
  assign in0_ready = in0_accepts;
  assign has_room = results_booked[3];
  assign takes = in0_valid & has_room;
  always @(posedge clk) in0_taken <= in0_data;
  always @(posedge clk) if (reset) word <= 3'd0; else if (takes) word <= word + 3'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (takes) word_last <= word == 3'd6;
  assign word_wrap = takes & word_last;

  // Field 0: (slope * value + offset) >> 5.
  always @(posedge clk) field_0_offsets_row <= field_0_offsets[word];
  assign field_0_row_0_sum_term = {{8{field_0_offsets_row[4]}}, field_0_offsets_row} + in0_taken;
  always @(posedge clk) field_0_row_0_sum <= field_0_row_0_sum_term[12:2];
  always @(posedge clk) field_0_code <= ~field_0_row_0_sum[10] ? (TRUTH_0[{~field_0_row_0_sum[10],
      field_0_row_0_sum[9:7]}] ? 4'd15 : field_0_row_0_sum[6:3]) : 4'd0;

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
  assign results_ready = ~results_out_full | results_out_ready;
  always @(posedge clk) if (reset) results_read_1 <= 1'b0; else results_read_1 <= results_read;
  always @(posedge clk) if (reset) results_booked <= 4'd8;
      else results_booked <= results_booked + results_booked_change;
  assign results_booked_change = takes ? (results_read_1 ? 4'd0 : 4'd1) : (results_read_1 ? 4'd15 : 4'd0);
  assign results_out_ready = out_ready;
  (* keep = "true" *) always @(posedge clk) if (reset) results_out_valid <= 1'b0;
      else if (~results_out_valid | results_out_ready) results_out_valid <= ~(results_head == results_tail);
  always @(posedge clk) if (~results_out_valid |
      results_out_ready) results_out_data <= results[results_tail[2:0]];
  (* keep = "true" *) always @(posedge clk) if (reset) results_out_full <= 1'b0; else if (~results_out_valid |
      results_out_ready) results_out_full <= ~(results_head == results_tail);
  assign out_data = results_out_data;
  assign out_valid = results_out_valid;

  // The contents of field_0_offsets.
  initial begin
    field_0_offsets[3'd0] = 5'h1e;
    field_0_offsets[3'd1] = 5'h14;
    field_0_offsets[3'd2] = 5'h1e;
    field_0_offsets[3'd3] = 5'h1d;
    field_0_offsets[3'd4] = 5'h1c;
    field_0_offsets[3'd5] = 5'h1b;
    field_0_offsets[3'd6] = 5'h13;
    field_0_offsets[3'd7] = 5'h16;
  end

  always @(posedge clk) begin
    if (results_write_3) results[results_head[2:0]] <= field_0_code;
  end

  wire unused = &{1'b0, word_wrap, field_0_row_0_sum[2:0], results_head_wrap, results_tail_wrap,
      field_0_row_0_sum_term[1:0]};
endmodule

`default_nettype wire
