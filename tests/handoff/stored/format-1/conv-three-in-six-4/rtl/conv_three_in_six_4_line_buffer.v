// A ring of 10 cells, each of 2 columns.
// Issues 24 steps for each strip, whose pixels follow 4 cycles later.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_three_in_six_4_line_buffer (
    input  wire clk,
    input  wire reset,
    input  wire has_room,
    output wire has_space,
    input  wire write,
    input  wire [35:0] data,
    output wire [71:0] pixels_0,
    output wire issued,
    output wire ends_sum,
    output wire ends_strip,
    output wire [4:0] step
);
  reg  ring_has_space = 1'b0;
  wire writes;
  reg  [5:0] write_in_row = 6'd0;
  reg  write_in_row_last = 1'b0;
  wire write_in_row_wrap;
  reg  write_row = 1'b0;
  wire write_row_wrap;
  reg  [2:0] write_in_bank = 3'd0;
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
  reg  [35:0] write_data_1 = 36'd0;
  reg  [5:0] write_address_1 = 6'd0;
  wire [5:0] write_address_1_change;
  wire issue;
  reg  [4:0] strip_step = 5'd0;
  reg  strip_step_last = 1'b0;
  wire strip_step_wrap;
  reg  [1:0] strip = 2'd0;
  reg  strip_last = 1'b0;
  wire strip_wrap;
  reg  row = 1'b0;
  wire row_wrap;
  reg  [4:0] cells_ahead = 5'd31;
  wire [4:0] cells_ahead_change;
  reg  [3:0] frames_ahead = 4'd15;
  wire [3:0] frames_ahead_change;
  wire window_ready;
  reg  ended_frame_1 = 1'b0;
  reg  ended_row_1 = 1'b0;
  reg  ended_strip_1 = 1'b0;
  reg  ended_sum_1 = 1'b0;
  reg  ended_piece_1 = 1'b0;
  reg  ended_step_1 = 1'b0;
  reg  [1:0] tile = 2'd0;
  reg  tile_last = 1'b0;
  wire tile_wrap;
  reg  [5:0] window_1 = 6'd0;
  wire [5:0] window_1_change;
  reg  row_1 = 1'b0;
  reg  [1:0] strip_1 = 2'd0;
  reg  [5:0] address_0_0_2 = 6'd0;
  reg  [35:0] word_0_0_3 = 36'd0;
  reg  [5:0] address_0_1_2 = 6'd0;
  reg  [35:0] word_0_1_3 = 36'd0;
  reg  [35:0] pixel_0_0_4 = 36'd0;
  reg  [35:0] pixel_0_1_4 = 36'd0;
  (* ram_style = "distributed" *) reg [35:0] copy_0_bank_0 [0:63];
  (* ram_style = "distributed" *) reg [35:0] copy_0_bank_1 [0:63];

  always @(posedge clk) if (reset) ring_has_space <= 1'b0; else ring_has_space <= cells_ahead[4] |
      (cells_ahead[3:0] < 4'd6);
  assign has_space = ring_has_space;

  // The writer.
  assign writes = write;
  always @(posedge clk) if (reset | write_in_row_wrap) write_in_row <= 6'd0;
      else if (writes) write_in_row <= write_in_row + 6'd1;
  always @(posedge clk) if (reset) write_in_row_last <= 1'b0;
      else if (writes) write_in_row_last <= write_in_row == 6'd34;
  assign write_in_row_wrap = writes & write_in_row_last;
  always @(posedge clk) if (reset) write_row <= 1'b0;
      else if (write_in_row_wrap) write_row <= write_row + 1'b1;
  assign write_row_wrap = write_in_row_wrap & write_row;
  always @(posedge clk) if (reset | write_in_bank_wrap) write_in_bank <= 3'd0;
      else if (writes) write_in_bank <= write_in_bank + 3'd1;
  always @(posedge clk) if (reset) write_in_bank_last <= 1'b0;
      else if (writes) write_in_bank_last <= write_in_bank == 3'd4;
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
  always @(posedge clk) if (reset) write_address_1 <= 6'd0;
      else write_address_1 <= write_address_1 + write_address_1_change;
  assign write_address_1_change = wrote_frame_1 ? 6'd1 : (wrote_row_1 ? 6'd1 : (wrote_cell_1 ?
      6'd1 : (wrote_bank_1 ? 6'd59 : (wrote_1 ? 6'd1 : 6'd0))));

  // The schedule: words of inputs, pieces of the kernel, steps of a strip, strips, rows.
  assign issue = window_ready & has_room;
  always @(posedge clk) if (reset | strip_step_wrap) strip_step <= 5'd0;
      else if (issue) strip_step <= strip_step + 5'd1;
  always @(posedge clk) if (reset) strip_step_last <= 1'b0;
      else if (issue) strip_step_last <= strip_step == 5'd22;
  assign strip_step_wrap = issue & strip_step_last;
  always @(posedge clk) if (reset | strip_wrap) strip <= 2'd0;
      else if (strip_step_wrap) strip <= strip + 2'd1;
  always @(posedge clk) if (reset) strip_last <= 1'b0; else if (strip_step_wrap) strip_last <= strip == 2'd1;
  assign strip_wrap = strip_step_wrap & strip_last;
  always @(posedge clk) if (reset) row <= 1'b0; else if (strip_wrap) row <= row + 1'b1;
  assign row_wrap = strip_wrap & row;

  // How far the writer is ahead: in cells past the window's last, and in frames.
  always @(posedge clk) if (reset) cells_ahead <= 5'd31; else cells_ahead <= cells_ahead + cells_ahead_change;
  assign cells_ahead_change = wrote_frame_1 ? (row_wrap ? 5'd0 : (strip_wrap ? 5'd0 : (strip_step_wrap ?
      5'd0 : 5'd1))) : (wrote_row_1 ? (row_wrap ? 5'd0 : (strip_wrap ? 5'd0 : (strip_step_wrap ?
      5'd0 : 5'd1))) : (wrote_cell_1 ? (row_wrap ? 5'd0 : (strip_wrap ? 5'd0 : (strip_step_wrap ?
      5'd0 : 5'd1))) : (row_wrap ? 5'd31 : (strip_wrap ? 5'd31 : (strip_step_wrap ? 5'd31 : 5'd0)))));
  always @(posedge clk) if (reset) frames_ahead <= 4'd15;
      else frames_ahead <= frames_ahead + frames_ahead_change;
  assign frames_ahead_change = wrote_frame_1 ? (row_wrap ? 4'd0 : 4'd1) : (row_wrap ? 4'd15 : 4'd0);
  assign window_ready = ~cells_ahead[4] | ~frames_ahead[3];

  // Pipeline stages 1 to 4: the window's address, each bank's address, its word, and the pixels.
  always @(posedge clk) if (reset) ended_frame_1 <= 1'b0; else ended_frame_1 <= row_wrap;
  always @(posedge clk) if (reset) ended_row_1 <= 1'b0; else ended_row_1 <= strip_wrap;
  always @(posedge clk) if (reset) ended_strip_1 <= 1'b0; else ended_strip_1 <= strip_step_wrap;
  always @(posedge clk) if (reset) ended_sum_1 <= 1'b0; else ended_sum_1 <= issue;
  always @(posedge clk) if (reset) ended_piece_1 <= 1'b0; else ended_piece_1 <= issue;
  always @(posedge clk) if (reset) ended_step_1 <= 1'b0; else ended_step_1 <= issue;
  always @(posedge clk) if (reset) tile <= 2'd0; else if (ended_sum_1) tile <= tile + 2'd1;
  always @(posedge clk) if (reset) tile_last <= 1'b0; else if (ended_sum_1) tile_last <= tile == 2'd2;
  assign tile_wrap = ended_sum_1 & tile_last;
  always @(posedge clk) if (reset) window_1 <= 6'd0; else window_1 <= window_1 + window_1_change;
  assign window_1_change = ended_frame_1 ? 6'd1 : (ended_row_1 ? 6'd1 : (ended_strip_1 ? 6'd1 : (tile_wrap ?
      6'd1 : (ended_piece_1 ? 6'd0 : (ended_step_1 ? 6'd6 : 6'd0)))));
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

  wire unused = &{1'b0, row_1, strip_1};
endmodule

`default_nettype wire
