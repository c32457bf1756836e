// A ring of 4 cells, each of 2 columns.
// Issues 128 steps for each strip, whose pixels follow 4 cycles later.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_both_5_line_buffer (
    input  wire clk,
    input  wire reset,
    input  wire has_room,
    output wire has_space,
    input  wire write,
    input  wire [23:0] data,
    output wire [47:0] pixels_0,
    output wire issued,
    output wire ends_sum,
    output wire ends_strip,
    output wire [6:0] step
);
  reg  ring_has_space = 1'b0;
  wire writes;
  reg  [6:0] write_in_row = 7'd0;
  reg  write_in_row_last = 1'b0;
  wire write_in_row_wrap;
  reg  write_row = 1'b0;
  wire write_row_wrap;
  reg  [5:0] write_in_bank = 6'd0;
  reg  write_in_bank_last = 1'b0;
  wire write_in_bank_wrap;
  reg  write_bank = 1'b0;
  wire write_bank_wrap;
  reg  wrote_frame_1 = 1'b0;
  reg  wrote_row_1 = 1'b0;
  reg  wrote_cell_1 = 1'b0;
  reg  wrote_bank_1 = 1'b0;
  reg  wrote_1 = 1'b0;
  reg  [1:0] write_enable_1 = 2'd0;
  reg  [23:0] write_data_1 = 24'd0;
  reg  [7:0] write_address_1 = 8'd0;
  wire [7:0] write_address_1_change;
  wire issue;
  reg  [1:0] word = 2'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [6:0] strip_step = 7'd0;
  reg  strip_step_last = 1'b0;
  wire strip_step_wrap;
  reg  row = 1'b0;
  wire row_wrap;
  reg  [3:0] cells_ahead = 4'd15;
  wire [3:0] cells_ahead_change;
  reg  [3:0] frames_ahead = 4'd15;
  wire [3:0] frames_ahead_change;
  wire window_ready;
  reg  ended_frame_1 = 1'b0;
  reg  ended_row_1 = 1'b0;
  reg  ended_strip_1 = 1'b0;
  reg  ended_sum_1 = 1'b0;
  reg  ended_piece_1 = 1'b0;
  reg  ended_step_1 = 1'b0;
  reg  tile = 1'b0;
  wire tile_wrap;
  reg  [7:0] window_1 = 8'd0;
  wire [7:0] window_1_change;
  reg  row_1 = 1'b0;
  reg  strip_1 = 1'b0;
  reg  [7:0] address_0_0_2 = 8'd0;
  reg  [23:0] word_0_0_3 = 24'd0;
  reg  [7:0] address_0_1_2 = 8'd0;
  reg  [23:0] word_0_1_3 = 24'd0;
  reg  [23:0] pixel_0_0_4 = 24'd0;
  reg  [23:0] pixel_0_1_4 = 24'd0;
  (* ram_style = "block" *) reg [23:0] copy_0_bank_0 [0:255];
  (* ram_style = "block" *) reg [23:0] copy_0_bank_1 [0:255];

  always @(posedge clk) if (reset) ring_has_space <= 1'b0; else ring_has_space <= cells_ahead[3] |
      (cells_ahead[2:0] < 3'd2);
  assign has_space = ring_has_space;

  // The writer.
  assign writes = write;
  always @(posedge clk) if (reset) write_in_row <= 7'd0; else if (writes) write_in_row <= write_in_row + 7'd1;
  always @(posedge clk) if (reset) write_in_row_last <= 1'b0;
      else if (writes) write_in_row_last <= write_in_row == 7'd126;
  assign write_in_row_wrap = writes & write_in_row_last;
  always @(posedge clk) if (reset) write_row <= 1'b0;
      else if (write_in_row_wrap) write_row <= write_row + 1'b1;
  assign write_row_wrap = write_in_row_wrap & write_row;
  always @(posedge clk) if (reset) write_in_bank <= 6'd0;
      else if (writes) write_in_bank <= write_in_bank + 6'd1;
  always @(posedge clk) if (reset) write_in_bank_last <= 1'b0;
      else if (writes) write_in_bank_last <= write_in_bank == 6'd62;
  assign write_in_bank_wrap = writes & write_in_bank_last;
  always @(posedge clk) if (reset) write_bank <= 1'b0;
      else if (write_in_bank_wrap) write_bank <= write_bank + 1'b1;
  assign write_bank_wrap = write_in_bank_wrap & write_bank;
  always @(posedge clk) if (reset) wrote_frame_1 <= 1'b0; else wrote_frame_1 <= write_row_wrap;
  always @(posedge clk) if (reset) wrote_row_1 <= 1'b0; else wrote_row_1 <= write_in_row_wrap;
  always @(posedge clk) if (reset) wrote_cell_1 <= 1'b0; else wrote_cell_1 <= write_bank_wrap;
  always @(posedge clk) if (reset) wrote_bank_1 <= 1'b0; else wrote_bank_1 <= write_in_bank_wrap;
  always @(posedge clk) if (reset) wrote_1 <= 1'b0; else wrote_1 <= writes;
  always @(posedge clk) if (reset) write_enable_1 <= 2'd0;
      else write_enable_1 <= {writes & (write_bank == 1'b1), writes & (write_bank == 1'b0)};
  always @(posedge clk) write_data_1 <= data;
  always @(posedge clk) if (reset) write_address_1 <= 8'd0;
      else write_address_1 <= write_address_1 + write_address_1_change;
  assign write_address_1_change = wrote_frame_1 ? 8'd1 : (wrote_row_1 ? 8'd1 : (wrote_cell_1 ?
      8'd1 : (wrote_bank_1 ? 8'd193 : (wrote_1 ? 8'd1 : 8'd0))));

  // The schedule: words of inputs, pieces of the kernel, steps of a strip, strips, rows.
  assign issue = window_ready & has_room;
  always @(posedge clk) if (reset) word <= 2'd0; else if (issue) word <= word + 2'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (issue) word_last <= word == 2'd2;
  assign word_wrap = issue & word_last;
  always @(posedge clk) if (reset) strip_step <= 7'd0; else if (issue) strip_step <= strip_step + 7'd1;
  always @(posedge clk) if (reset) strip_step_last <= 1'b0;
      else if (issue) strip_step_last <= strip_step == 7'd126;
  assign strip_step_wrap = issue & strip_step_last;
  always @(posedge clk) if (reset) row <= 1'b0; else if (strip_step_wrap) row <= row + 1'b1;
  assign row_wrap = strip_step_wrap & row;

  // How far the writer is ahead: in cells past the window's last, and in frames.
  always @(posedge clk) if (reset) cells_ahead <= 4'd15; else cells_ahead <= cells_ahead + cells_ahead_change;
  assign cells_ahead_change = wrote_frame_1 ? (row_wrap ? 4'd0 : (strip_step_wrap ? 4'd0 : (strip_step_wrap ?
      4'd0 : 4'd1))) : (wrote_row_1 ? (row_wrap ? 4'd0 : (strip_step_wrap ? 4'd0 : (strip_step_wrap ?
      4'd0 : 4'd1))) : (wrote_cell_1 ? (row_wrap ? 4'd0 : (strip_step_wrap ? 4'd0 : (strip_step_wrap ?
      4'd0 : 4'd1))) : (row_wrap ? 4'd15 : (strip_step_wrap ? 4'd15 : (strip_step_wrap ? 4'd15 : 4'd0)))));
  always @(posedge clk) if (reset) frames_ahead <= 4'd15;
      else frames_ahead <= frames_ahead + frames_ahead_change;
  assign frames_ahead_change = wrote_frame_1 ? (row_wrap ? 4'd0 : 4'd1) : (row_wrap ? 4'd15 : 4'd0);
  assign window_ready = ~cells_ahead[3] | ~frames_ahead[3];

  // Pipeline stages 1 to 4: the window's address, each bank's address, its word, and the pixels.
  always @(posedge clk) if (reset) ended_frame_1 <= 1'b0; else ended_frame_1 <= row_wrap;
  always @(posedge clk) if (reset) ended_row_1 <= 1'b0; else ended_row_1 <= strip_step_wrap;
  always @(posedge clk) if (reset) ended_strip_1 <= 1'b0; else ended_strip_1 <= strip_step_wrap;
  always @(posedge clk) if (reset) ended_sum_1 <= 1'b0; else ended_sum_1 <= word_wrap;
  always @(posedge clk) if (reset) ended_piece_1 <= 1'b0; else ended_piece_1 <= word_wrap;
  always @(posedge clk) if (reset) ended_step_1 <= 1'b0; else ended_step_1 <= issue;
  always @(posedge clk) if (reset) tile <= 1'b0; else if (ended_sum_1) tile <= tile + 1'b1;
  assign tile_wrap = ended_sum_1 & tile;
  always @(posedge clk) if (reset) window_1 <= 8'd0; else window_1 <= window_1 + window_1_change;
  assign window_1_change = ended_frame_1 ? 8'd1 : (ended_row_1 ? 8'd1 : (ended_strip_1 ? 8'd1 : (tile_wrap ?
      8'd209 : (ended_piece_1 ? 8'd208 : (ended_step_1 ? 8'd16 : 8'd0)))));
  always @(posedge clk) row_1 <= row;
  always @(posedge clk) strip_1 <= 1'b0;
  always @(posedge clk) address_0_0_2 <= window_1;
  always @(posedge clk) word_0_0_3 <= copy_0_bank_0[address_0_0_2];
  always @(posedge clk) address_0_1_2 <= window_1;
  always @(posedge clk) word_0_1_3 <= copy_0_bank_1[address_0_1_2];
  always @(posedge clk) pixel_0_0_4 <= word_0_0_3;
  always @(posedge clk) pixel_0_1_4 <= word_0_1_3;
  assign pixels_0 = {pixel_0_1_4, pixel_0_0_4};
  assign issued = issue;
  assign ends_sum = word_wrap;
  assign ends_strip = strip_step_wrap;
  assign step = strip_step;

  always @(posedge clk) begin
    if (write_enable_1[0]) copy_0_bank_0[write_address_1] <= write_data_1;
  end

  always @(posedge clk) begin
    if (write_enable_1[1]) copy_0_bank_1[write_address_1] <= write_data_1;
  end

  wire unused = &{1'b0, row_1, strip_1};
endmodule

`default_nettype wire
