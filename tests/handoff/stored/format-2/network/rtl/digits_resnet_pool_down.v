// Reduces 8 positions down to 4 windows.
// A position is 32 words. Each of 1 slots holds an open window.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_pool_down (
    input  wire clk,
    input  wire reset,
    input  wire [3:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire [3:0] out_data,
    output wire out_valid,
    input  wire out_ready
);
  wire in_accepts;
  wire takes;
  wire gives;
  wire has_room;
  reg  [4:0] position_word = 5'd0;
  reg  position_word_last = 1'b0;
  wire position_word_wrap;
  reg  [2:0] position = 3'd0;
  reg  position_last = 1'b0;
  wire position_wrap;
  reg  closes = 1'b0;
  reg  [3:0] word_1 = 4'd0;
  (* keep = "true" *) reg  takes_1 = 1'b0;
  reg  [3:0] slot0_partial_1 = 4'd0;
  wire [3:0] slot0_result_1;
  reg  slot0_clears = 1'b1;
  (* keep = "true" *) reg  slots_move_1 = 1'b0;
  reg  [4:0] partial_address = 5'd0;
  reg  partial_address_last = 1'b0;
  wire partial_address_wrap;
  reg  results_write_1 = 1'b0;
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
  reg [0:0] closes_next [0:1];
  `ifdef YOSYS (* rom_style = "logic" *)
  `else (* rom_style = "distributed" *)
  `endif
  reg [0:0] slot0_clears_next [0:1];
  (* ram_style = "distributed" *) reg [3:0] slot0_partials [0:30];
  (* ram_style = "distributed" *) reg [3:0] results [0:7];

  assign in_accepts = ~closes | has_room;
  assign in_ready = in_accepts;

  // Cycle 0: a word that closes a window waits for room, and for the late results of the line before.
  assign takes = in_valid & in_accepts;
  assign gives = has_room & (in_valid & closes);
  assign has_room = results_booked[3];
  always @(posedge clk) if (reset) position_word <= 5'd0;
      else if (takes) position_word <= position_word + 5'd1;
  always @(posedge clk) if (reset) position_word_last <= 1'b0;
      else if (takes) position_word_last <= position_word == 5'd30;
  assign position_word_wrap = takes & position_word_last;
  always @(posedge clk) if (reset) position <= 3'd0; else if (position_word_wrap) position <= position + 3'd1;
  always @(posedge clk) if (reset) position_last <= 1'b0;
      else if (position_word_wrap) position_last <= position == 3'd6;
  assign position_wrap = position_word_wrap & position_last;
  always @(posedge clk) if (reset | position_wrap) closes <= 1'b0;
      else if (position_word_wrap) closes <= closes_next[position[0]];
  always @(posedge clk) word_1 <= in_data;

  // Cycle 1: the word joins the open windows.
  (* keep = "true" *) always @(posedge clk) if (reset) takes_1 <= 1'b0; else takes_1 <= takes;
  always @(posedge clk) if (reset | (takes_1 & slot0_clears)) slot0_partial_1 <= 4'd0;
      else if (slots_move_1) slot0_partial_1 <= slot0_partials[partial_address];
  assign slot0_result_1 = (slot0_partial_1 < word_1) ? word_1 : slot0_partial_1;
  always @(posedge clk) if (reset | position_wrap) slot0_clears <= 1'b1;
      else if (position_word_wrap) slot0_clears <= slot0_clears_next[position[0]];
  (* keep = "true" *) always @(posedge clk) if (reset) slots_move_1 <= 1'b0; else slots_move_1 <= takes;
  always @(posedge clk) if (reset | partial_address_wrap) partial_address <= 5'd0;
      else if (slots_move_1) partial_address <= partial_address + 5'd1;
  always @(posedge clk) if (reset) partial_address_last <= 1'b0;
      else if (slots_move_1) partial_address_last <= partial_address == 5'd29;
  assign partial_address_wrap = slots_move_1 & partial_address_last;

  // The results.
  always @(posedge clk) if (reset) results_write_1 <= 1'b0; else results_write_1 <= gives;
  always @(posedge clk) if (reset) results_head <= 4'd0;
      else if (results_write_1) results_head <= results_head + 4'd1;
  always @(posedge clk) if (reset) results_head_last <= 1'b0;
      else if (results_write_1) results_head_last <= results_head == 4'd14;
  assign results_head_wrap = results_write_1 & results_head_last;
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
  assign results_booked_change = gives ? (results_read_1 ? 4'd0 : 4'd1) : (results_read_1 ? 4'd15 : 4'd0);
  assign results_out_ready = out_ready;
  (* keep = "true" *) always @(posedge clk) if (reset) results_out_valid <= 1'b0;
      else if (~results_out_valid | results_out_ready) results_out_valid <= ~(results_head == results_tail);
  always @(posedge clk) if (~results_out_valid |
      results_out_ready) results_out_data <= results[results_tail[2:0]];
  (* keep = "true" *) always @(posedge clk) if (reset) results_out_full <= 1'b0; else if (~results_out_valid |
      results_out_ready) results_out_full <= ~(results_head == results_tail);
  assign out_data = results_out_data;
  assign out_valid = results_out_valid;

  // The contents of closes_next.
  initial begin
    closes_next[1'd0] = 1'h1;
    closes_next[1'd1] = 1'h0;
  end

  // The contents of slot0_clears_next.
  initial begin
    slot0_clears_next[1'd0] = 1'h0;
    slot0_clears_next[1'd1] = 1'h1;
  end

  always @(posedge clk) begin
    if (slots_move_1) slot0_partials[partial_address] <= slot0_result_1;
  end

  always @(posedge clk) begin
    if (results_write_1) results[results_head[2:0]] <= slot0_result_1;
  end

  wire unused = &{1'b0, results_head_wrap, results_tail_wrap};
endmodule

`default_nettype wire
