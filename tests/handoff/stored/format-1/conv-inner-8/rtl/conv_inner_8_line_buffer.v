// A ring of 16 cells, each of 2 columns.
// Issues 2 steps for each strip, whose pixels follow 4 cycles later.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_inner_8_line_buffer (
    input  wire clk,
    input  wire reset,
    input  wire has_room,
    input  wire [63:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire [127:0] pixels_0,
    output wire issued,
    output wire ends_sum,
    output wire ends_strip,
    output wire step
);
  reg  ring_has_space = 1'b0;
  wire in_accepts;
  wire writes;
  reg  [2:0] write_in_row = 3'd0;
  reg  write_in_row_last = 1'b0;
  wire write_in_row_wrap;
  reg  [2:0] write_row = 3'd0;
  reg  write_row_last = 1'b0;
  wire write_row_wrap;
  reg  write_bank = 1'b0;
  wire write_bank_wrap;
  reg  wrote_frame_1 = 1'b0;
  reg  wrote_row_1 = 1'b0;
  reg  wrote_cell_1 = 1'b0;
  reg  wrote_bank_1 = 1'b0;
  reg  wrote_1 = 1'b0;
  reg  [1:0] write_enable_1 = 2'd0;
  reg  [63:0] write_data_1 = 64'd0;
  reg  [3:0] write_address_1 = 4'd0;
  wire [3:0] write_address_1_change;
  wire issue;
  reg  strip_step = 1'b0;
  wire strip_step_wrap;
  reg  [1:0] strip = 2'd0;
  reg  strip_last = 1'b0;
  wire strip_wrap;
  reg  [2:0] row = 3'd0;
  reg  row_last = 1'b0;
  wire row_wrap;
  reg  [5:0] cells_ahead = 6'd63;
  wire [5:0] cells_ahead_change;
  reg  [2:0] frames_ahead = 3'd7;
  wire [2:0] frames_ahead_change;
  wire window_ready;
  reg  ended_frame_1 = 1'b0;
  reg  ended_row_1 = 1'b0;
  reg  ended_strip_1 = 1'b0;
  reg  ended_sum_1 = 1'b0;
  reg  ended_piece_1 = 1'b0;
  reg  ended_step_1 = 1'b0;
  reg  [3:0] window_1 = 4'd0;
  wire [3:0] window_1_change;
  reg  [2:0] row_1 = 3'd0;
  reg  [1:0] strip_1 = 2'd0;
  reg  [3:0] address_0_0_2 = 4'd0;
  reg  [63:0] word_0_0_3 = 64'd0;
  reg  [3:0] address_0_1_2 = 4'd0;
  reg  [63:0] word_0_1_3 = 64'd0;
  reg  [63:0] pixel_0_0_4 = 64'd0;
  reg  [63:0] pixel_0_1_4 = 64'd0;
  (* ram_style = "distributed" *) reg [63:0] copy_0_bank_0 [0:15];
  (* ram_style = "distributed" *) reg [63:0] copy_0_bank_1 [0:15];

  always @(posedge clk) if (reset) ring_has_space <= 1'b0; else ring_has_space <= cells_ahead[5] |
      (cells_ahead[4:0] < 5'd13);
  assign in_accepts = ring_has_space;
  assign in_ready = in_accepts;

  // The writer.
  assign writes = in_valid & in_accepts;
  always @(posedge clk) if (reset | write_in_row_wrap) write_in_row <= 3'd0;
      else if (writes) write_in_row <= write_in_row + 3'd1;
  always @(posedge clk) if (reset) write_in_row_last <= 1'b0;
      else if (writes) write_in_row_last <= write_in_row == 3'd4;
  assign write_in_row_wrap = writes & write_in_row_last;
  always @(posedge clk) if (reset | write_row_wrap) write_row <= 3'd0;
      else if (write_in_row_wrap) write_row <= write_row + 3'd1;
  always @(posedge clk) if (reset) write_row_last <= 1'b0;
      else if (write_in_row_wrap) write_row_last <= write_row == 3'd4;
  assign write_row_wrap = write_in_row_wrap & write_row_last;
  always @(posedge clk) if (reset) write_bank <= 1'b0; else if (writes) write_bank <= write_bank + 1'b1;
  assign write_bank_wrap = writes & write_bank;
  always @(posedge clk) if (reset) wrote_frame_1 <= 1'b0; else wrote_frame_1 <= write_row_wrap;
  always @(posedge clk) if (reset) wrote_row_1 <= 1'b0; else wrote_row_1 <= write_in_row_wrap;
  always @(posedge clk) if (reset) wrote_cell_1 <= 1'b0; else wrote_cell_1 <= write_bank_wrap;
  always @(posedge clk) if (reset) wrote_bank_1 <= 1'b0; else wrote_bank_1 <= writes;
  always @(posedge clk) if (reset) wrote_1 <= 1'b0; else wrote_1 <= writes;
  always @(posedge clk) if (reset) write_enable_1 <= 2'd0;
      else write_enable_1 <= {writes & (write_bank == 1'b1), writes & (write_bank == 1'b0)};
  always @(posedge clk) write_data_1 <= in_data;
  always @(posedge clk) if (reset) write_address_1 <= 4'd0;
      else write_address_1 <= write_address_1 + write_address_1_change;
  assign write_address_1_change = wrote_frame_1 ? 4'd1 : (wrote_row_1 ? 4'd1 : (wrote_cell_1 ?
      4'd1 : (wrote_bank_1 ? 4'd0 : (wrote_1 ? 4'd1 : 4'd0))));

  // The schedule: words of inputs, pieces of the kernel, steps of a strip, strips, rows.
  assign issue = window_ready & has_room;
  always @(posedge clk) if (reset) strip_step <= 1'b0; else if (issue) strip_step <= strip_step + 1'b1;
  assign strip_step_wrap = issue & strip_step;
  always @(posedge clk) if (reset | strip_wrap) strip <= 2'd0;
      else if (strip_step_wrap) strip <= strip + 2'd1;
  always @(posedge clk) if (reset) strip_last <= 1'b0; else if (strip_step_wrap) strip_last <= strip == 2'd1;
  assign strip_wrap = strip_step_wrap & strip_last;
  always @(posedge clk) if (reset | row_wrap) row <= 3'd0; else if (strip_wrap) row <= row + 3'd1;
  always @(posedge clk) if (reset) row_last <= 1'b0; else if (strip_wrap) row_last <= row == 3'd4;
  assign row_wrap = strip_wrap & row_last;

  // How far the writer is ahead: in cells past the window's last, and in frames.
  always @(posedge clk) if (reset) cells_ahead <= 6'd63; else cells_ahead <= cells_ahead + cells_ahead_change;
  assign cells_ahead_change = wrote_frame_1 ? (row_wrap ? 6'd0 : (strip_wrap ? 6'd0 : (strip_step_wrap ?
      6'd0 : 6'd1))) : (wrote_row_1 ? (row_wrap ? 6'd0 : (strip_wrap ? 6'd0 : (strip_step_wrap ?
      6'd0 : 6'd1))) : (wrote_cell_1 ? (row_wrap ? 6'd0 : (strip_wrap ? 6'd0 : (strip_step_wrap ?
      6'd0 : 6'd1))) : (row_wrap ? 6'd63 : (strip_wrap ? 6'd63 : (strip_step_wrap ? 6'd63 : 6'd0)))));
  always @(posedge clk) if (reset) frames_ahead <= 3'd7;
      else frames_ahead <= frames_ahead + frames_ahead_change;
  assign frames_ahead_change = wrote_frame_1 ? (row_wrap ? 3'd0 : 3'd1) : (row_wrap ? 3'd7 : 3'd0);
  assign window_ready = ~cells_ahead[5] | ~frames_ahead[2];

  // Pipeline stages 1 to 4: the window's address, each bank's address, its word, and the pixels.
  always @(posedge clk) if (reset) ended_frame_1 <= 1'b0; else ended_frame_1 <= row_wrap;
  always @(posedge clk) if (reset) ended_row_1 <= 1'b0; else ended_row_1 <= strip_wrap;
  always @(posedge clk) if (reset) ended_strip_1 <= 1'b0; else ended_strip_1 <= strip_step_wrap;
  always @(posedge clk) if (reset) ended_sum_1 <= 1'b0; else ended_sum_1 <= issue;
  always @(posedge clk) if (reset) ended_piece_1 <= 1'b0; else ended_piece_1 <= issue;
  always @(posedge clk) if (reset) ended_step_1 <= 1'b0; else ended_step_1 <= issue;
  always @(posedge clk) if (reset) window_1 <= 4'd0; else window_1 <= window_1 + window_1_change;
  assign window_1_change = ended_frame_1 ? 4'd1 : (ended_row_1 ? 4'd1 : (ended_strip_1 ?
      4'd1 : (ended_piece_1 ? 4'd0 : (ended_step_1 ? 4'd1 : 4'd0))));
  always @(posedge clk) row_1 <= row;
  always @(posedge clk) strip_1 <= strip;
  always @(posedge clk) address_0_0_2 <= window_1;
  always @(posedge clk) word_0_0_3 <= copy_0_bank_0[address_0_0_2];
  always @(posedge clk) address_0_1_2 <= window_1;
  always @(posedge clk) word_0_1_3 <= copy_0_bank_1[address_0_1_2];
  always @(posedge clk) pixel_0_0_4 <= word_0_0_3;
  always @(posedge clk) pixel_0_1_4 <= word_0_1_3;
  assign pixels_0 = {pixel_0_1_4, pixel_0_0_4};
  assign issued = issue;
  assign ends_sum = issue;
  assign ends_strip = strip_step_wrap;
  assign step = strip_step;

  always @(posedge clk) begin
    if (write_enable_1[0]) copy_0_bank_0[write_address_1] <= write_data_1;
  end

  always @(posedge clk) begin
    if (write_enable_1[1]) copy_0_bank_1[write_address_1] <= write_data_1;
  end

  wire unused = &{1'b0, ended_sum_1, row_1, strip_1};
endmodule

`default_nettype wire
