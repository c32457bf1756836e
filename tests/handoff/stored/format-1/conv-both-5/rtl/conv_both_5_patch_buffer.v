// A ring of 32 cells, each of 2 columns.
// Issues 64 steps for each strip, whose pixels follow 4 cycles later.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_both_5_patch_buffer (
    input  wire clk,
    input  wire reset,
    input  wire has_room,
    input  wire [14:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire [14:0] pixels_0,
    output wire issued,
    output wire ends_sum,
    output wire ends_strip,
    output wire [5:0] step
);
  reg  ring_has_space = 1'b0;
  wire in_accepts;
  wire writes;
  reg  [3:0] write_in_row = 4'd0;
  reg  write_in_row_last = 1'b0;
  wire write_in_row_wrap;
  reg  [1:0] write_row = 2'd0;
  reg  write_row_last = 1'b0;
  wire write_row_wrap;
  reg  [2:0] write_in_bank = 3'd0;
  reg  write_in_bank_last = 1'b0;
  wire write_in_bank_wrap;
  reg  wrote_frame_1 = 1'b0;
  reg  wrote_row_1 = 1'b0;
  reg  wrote_cell_1 = 1'b0;
  reg  wrote_bank_1 = 1'b0;
  reg  wrote_1 = 1'b0;
  reg  write_enable_1 = 1'b0;
  reg  [14:0] write_data_1 = 15'd0;
  reg  [7:0] write_address_1 = 8'd24;
  wire [7:0] write_address_1_change;
  wire issue;
  reg  [3:0] piece = 4'd0;
  reg  piece_last = 1'b0;
  wire piece_wrap;
  reg  [5:0] strip_step = 6'd0;
  reg  strip_step_last = 1'b0;
  wire strip_step_wrap;
  reg  strip = 1'b0;
  wire strip_wrap;
  reg  row = 1'b0;
  wire row_wrap;
  reg  [6:0] cells_ahead = 7'd122;
  wire [6:0] cells_ahead_change;
  reg  [4:0] frames_ahead = 5'd31;
  wire [4:0] frames_ahead_change;
  wire window_ready;
  reg  ended_frame_1 = 1'b0;
  reg  ended_row_1 = 1'b0;
  reg  ended_strip_1 = 1'b0;
  reg  ended_sum_1 = 1'b0;
  reg  ended_piece_1 = 1'b0;
  reg  ended_step_1 = 1'b0;
  reg  [7:0] window_1 = 8'd0;
  wire [7:0] window_1_change;
  reg  row_1 = 1'b0;
  reg  strip_1 = 1'b0;
  reg  [7:0] offset_0_0_1 = 8'd0;
  reg  [7:0] address_0_0_2 = 8'd0;
  reg  [14:0] word_0_0_3 = 15'd0;
  reg  in_rows_0_first_1 = 1'b0;
  reg  in_rows_0_last_1 = 1'b0;
  reg  in_rows_0_2 = 1'b0;
  reg  in_columns_0_0_first_1 = 1'b0;
  reg  in_columns_0_0_last_1 = 1'b0;
  reg  in_columns_0_0_2 = 1'b0;
  reg  padding_0_0_1 = 1'b0;
  reg  [14:0] pixel_0_0_4 = 15'd0;
  (* ram_style = "block" *) reg [14:0] copy_0_bank_0 [0:255];
  reg [7:0] offset_0_0 [0:15];
  reg [0:0] in_rows_0_first [0:15];
  reg [0:0] in_rows_0_last [0:15];
  reg [0:0] in_columns_0_0_first [0:15];
  reg [0:0] in_columns_0_0_last [0:15];

  always @(posedge clk) if (reset) ring_has_space <= 1'b0; else ring_has_space <= cells_ahead[6] |
      (cells_ahead[5:0] < 6'd22);
  assign in_accepts = ring_has_space;
  assign in_ready = in_accepts;

  // The writer.
  assign writes = in_valid & in_accepts;
  always @(posedge clk) if (reset) write_in_row <= 4'd0; else if (writes) write_in_row <= write_in_row + 4'd1;
  always @(posedge clk) if (reset) write_in_row_last <= 1'b0;
      else if (writes) write_in_row_last <= write_in_row == 4'd14;
  assign write_in_row_wrap = writes & write_in_row_last;
  always @(posedge clk) if (reset) write_row <= 2'd0;
      else if (write_in_row_wrap) write_row <= write_row + 2'd1;
  always @(posedge clk) if (reset) write_row_last <= 1'b0;
      else if (write_in_row_wrap) write_row_last <= write_row == 2'd2;
  assign write_row_wrap = write_in_row_wrap & write_row_last;
  always @(posedge clk) if (reset) write_in_bank <= 3'd0;
      else if (writes) write_in_bank <= write_in_bank + 3'd1;
  always @(posedge clk) if (reset) write_in_bank_last <= 1'b0;
      else if (writes) write_in_bank_last <= write_in_bank == 3'd6;
  assign write_in_bank_wrap = writes & write_in_bank_last;
  always @(posedge clk) if (reset) wrote_frame_1 <= 1'b0; else wrote_frame_1 <= write_row_wrap;
  always @(posedge clk) if (reset) wrote_row_1 <= 1'b0; else wrote_row_1 <= write_in_row_wrap;
  always @(posedge clk) if (reset) wrote_cell_1 <= 1'b0; else wrote_cell_1 <= write_in_bank_wrap;
  always @(posedge clk) if (reset) wrote_bank_1 <= 1'b0; else wrote_bank_1 <= write_in_bank_wrap;
  always @(posedge clk) if (reset) wrote_1 <= 1'b0; else wrote_1 <= writes;
  always @(posedge clk) if (reset) write_enable_1 <= 1'b0; else write_enable_1 <= writes;
  always @(posedge clk) write_data_1 <= in_data;
  always @(posedge clk) if (reset) write_address_1 <= 8'd24;
      else write_address_1 <= write_address_1 + write_address_1_change;
  assign write_address_1_change = wrote_frame_1 ? 8'd1 : (wrote_row_1 ? 8'd1 : (wrote_cell_1 ?
      8'd1 : (wrote_bank_1 ? 8'd249 : (wrote_1 ? 8'd1 : 8'd0))));

  // The schedule: words of inputs, pieces of the kernel, steps of a strip, strips, rows.
  assign issue = window_ready & has_room;
  always @(posedge clk) if (reset) piece <= 4'd0; else if (issue) piece <= piece + 4'd1;
  always @(posedge clk) if (reset) piece_last <= 1'b0; else if (issue) piece_last <= piece == 4'd14;
  assign piece_wrap = issue & piece_last;
  always @(posedge clk) if (reset) strip_step <= 6'd0; else if (issue) strip_step <= strip_step + 6'd1;
  always @(posedge clk) if (reset) strip_step_last <= 1'b0;
      else if (issue) strip_step_last <= strip_step == 6'd62;
  assign strip_step_wrap = issue & strip_step_last;
  always @(posedge clk) if (reset) strip <= 1'b0; else if (strip_step_wrap) strip <= strip + 1'b1;
  assign strip_wrap = strip_step_wrap & strip;
  always @(posedge clk) if (reset) row <= 1'b0; else if (strip_wrap) row <= row + 1'b1;
  assign row_wrap = strip_wrap & row;

  // How far the writer is ahead: in cells past the window's last, and in frames.
  always @(posedge clk) if (reset) cells_ahead <= 7'd122;
      else cells_ahead <= cells_ahead + cells_ahead_change;
  assign cells_ahead_change = wrote_frame_1 ? (row_wrap ? 7'd126 : (strip_wrap ? 7'd126 : (strip_step_wrap ?
      7'd0 : 7'd1))) : (wrote_row_1 ? (row_wrap ? 7'd126 : (strip_wrap ? 7'd126 : (strip_step_wrap ?
      7'd0 : 7'd1))) : (wrote_cell_1 ? (row_wrap ? 7'd126 : (strip_wrap ? 7'd126 : (strip_step_wrap ?
      7'd0 : 7'd1))) : (row_wrap ? 7'd125 : (strip_wrap ? 7'd125 : (strip_step_wrap ? 7'd127 : 7'd0)))));
  always @(posedge clk) if (reset) frames_ahead <= 5'd31;
      else frames_ahead <= frames_ahead + frames_ahead_change;
  assign frames_ahead_change = wrote_frame_1 ? (row_wrap ? 5'd0 : 5'd1) : (row_wrap ? 5'd31 : 5'd0);
  assign window_ready = ~cells_ahead[6] | ~frames_ahead[4];

  // Pipeline stages 1 to 4: the window's address, each bank's address, its word, and the pixels.
  always @(posedge clk) if (reset) ended_frame_1 <= 1'b0; else ended_frame_1 <= row_wrap;
  always @(posedge clk) if (reset) ended_row_1 <= 1'b0; else ended_row_1 <= strip_wrap;
  always @(posedge clk) if (reset) ended_strip_1 <= 1'b0; else ended_strip_1 <= strip_step_wrap;
  always @(posedge clk) if (reset) ended_sum_1 <= 1'b0; else ended_sum_1 <= piece_wrap;
  always @(posedge clk) if (reset) ended_piece_1 <= 1'b0; else ended_piece_1 <= issue;
  always @(posedge clk) if (reset) ended_step_1 <= 1'b0; else ended_step_1 <= issue;
  always @(posedge clk) if (reset) window_1 <= 8'd0; else window_1 <= window_1 + window_1_change;
  assign window_1_change = ended_frame_1 ? 8'd21 : (ended_row_1 ? 8'd21 : (ended_strip_1 ?
      8'd5 : (ended_sum_1 ? 8'd1 : (ended_piece_1 ? 8'd0 : (ended_step_1 ? 8'd1 : 8'd0)))));
  always @(posedge clk) row_1 <= row;
  always @(posedge clk) strip_1 <= strip;
  always @(posedge clk) offset_0_0_1 <= offset_0_0[piece];
  always @(posedge clk) address_0_0_2 <= window_1 + offset_0_0_1;
  always @(posedge clk) word_0_0_3 <= copy_0_bank_0[address_0_0_2];
  always @(posedge clk) in_rows_0_first_1 <= in_rows_0_first[piece];
  always @(posedge clk) in_rows_0_last_1 <= in_rows_0_last[piece];
  always @(posedge clk) in_rows_0_2 <= ~(row_1 < in_rows_0_first_1) & ~(in_rows_0_last_1 < row_1);
  always @(posedge clk) in_columns_0_0_first_1 <= in_columns_0_0_first[piece];
  always @(posedge clk) in_columns_0_0_last_1 <= in_columns_0_0_last[piece];
  always @(posedge clk) in_columns_0_0_2 <= ~(strip_1 < in_columns_0_0_first_1) & ~(in_columns_0_0_last_1 < strip_1);
  always @(posedge clk) padding_0_0_1 <= ~(in_rows_0_2 & in_columns_0_0_2);
  always @(posedge clk) if (padding_0_0_1) pixel_0_0_4 <= 15'd0; else pixel_0_0_4 <= word_0_0_3;
  assign pixels_0 = pixel_0_0_4;
  assign issued = issue;
  assign ends_sum = piece_wrap;
  assign ends_strip = strip_step_wrap;
  assign step = strip_step;

  always @(posedge clk) begin
    if (write_enable_1) copy_0_bank_0[write_address_1] <= write_data_1;
  end

  // The contents of offset_0_0.
  initial begin
    offset_0_0[4'd0] = 8'h04;
    offset_0_0[4'd1] = 8'h08;
    offset_0_0[4'd2] = 8'h0c;
    offset_0_0[4'd3] = 8'h10;
    offset_0_0[4'd4] = 8'h14;
    offset_0_0[4'd5] = 8'h18;
    offset_0_0[4'd6] = 8'h1c;
    offset_0_0[4'd7] = 8'h20;
    offset_0_0[4'd8] = 8'h24;
    offset_0_0[4'd9] = 8'h28;
    offset_0_0[4'd10] = 8'h2c;
    offset_0_0[4'd11] = 8'h30;
    offset_0_0[4'd12] = 8'h34;
    offset_0_0[4'd13] = 8'h38;
    offset_0_0[4'd14] = 8'h3c;
    offset_0_0[4'd15] = 8'h40;
  end

  // The contents of in_rows_0_first.
  initial begin
    in_rows_0_first[4'd0] = 1'h1;
    in_rows_0_first[4'd1] = 1'h1;
    in_rows_0_first[4'd2] = 1'h1;
    in_rows_0_first[4'd3] = 1'h1;
    in_rows_0_first[4'd4] = 1'h0;
    in_rows_0_first[4'd5] = 1'h0;
    in_rows_0_first[4'd6] = 1'h0;
    in_rows_0_first[4'd7] = 1'h0;
    in_rows_0_first[4'd8] = 1'h0;
    in_rows_0_first[4'd9] = 1'h0;
    in_rows_0_first[4'd10] = 1'h0;
    in_rows_0_first[4'd11] = 1'h0;
    in_rows_0_first[4'd12] = 1'h0;
    in_rows_0_first[4'd13] = 1'h0;
    in_rows_0_first[4'd14] = 1'h0;
    in_rows_0_first[4'd15] = 1'h0;
  end

  // The contents of in_rows_0_last.
  initial begin
    in_rows_0_last[4'd0] = 1'h1;
    in_rows_0_last[4'd1] = 1'h1;
    in_rows_0_last[4'd2] = 1'h1;
    in_rows_0_last[4'd3] = 1'h1;
    in_rows_0_last[4'd4] = 1'h1;
    in_rows_0_last[4'd5] = 1'h1;
    in_rows_0_last[4'd6] = 1'h1;
    in_rows_0_last[4'd7] = 1'h1;
    in_rows_0_last[4'd8] = 1'h1;
    in_rows_0_last[4'd9] = 1'h1;
    in_rows_0_last[4'd10] = 1'h1;
    in_rows_0_last[4'd11] = 1'h1;
    in_rows_0_last[4'd12] = 1'h0;
    in_rows_0_last[4'd13] = 1'h0;
    in_rows_0_last[4'd14] = 1'h0;
    in_rows_0_last[4'd15] = 1'h0;
  end

  // The contents of in_columns_0_0_first.
  initial begin
    in_columns_0_0_first[4'd0] = 1'h1;
    in_columns_0_0_first[4'd1] = 1'h0;
    in_columns_0_0_first[4'd2] = 1'h0;
    in_columns_0_0_first[4'd3] = 1'h0;
    in_columns_0_0_first[4'd4] = 1'h1;
    in_columns_0_0_first[4'd5] = 1'h0;
    in_columns_0_0_first[4'd6] = 1'h0;
    in_columns_0_0_first[4'd7] = 1'h0;
    in_columns_0_0_first[4'd8] = 1'h1;
    in_columns_0_0_first[4'd9] = 1'h0;
    in_columns_0_0_first[4'd10] = 1'h0;
    in_columns_0_0_first[4'd11] = 1'h0;
    in_columns_0_0_first[4'd12] = 1'h1;
    in_columns_0_0_first[4'd13] = 1'h0;
    in_columns_0_0_first[4'd14] = 1'h0;
    in_columns_0_0_first[4'd15] = 1'h0;
  end

  // The contents of in_columns_0_0_last.
  initial begin
    in_columns_0_0_last[4'd0] = 1'h1;
    in_columns_0_0_last[4'd1] = 1'h1;
    in_columns_0_0_last[4'd2] = 1'h1;
    in_columns_0_0_last[4'd3] = 1'h0;
    in_columns_0_0_last[4'd4] = 1'h1;
    in_columns_0_0_last[4'd5] = 1'h1;
    in_columns_0_0_last[4'd6] = 1'h1;
    in_columns_0_0_last[4'd7] = 1'h0;
    in_columns_0_0_last[4'd8] = 1'h1;
    in_columns_0_0_last[4'd9] = 1'h1;
    in_columns_0_0_last[4'd10] = 1'h1;
    in_columns_0_0_last[4'd11] = 1'h0;
    in_columns_0_0_last[4'd12] = 1'h1;
    in_columns_0_0_last[4'd13] = 1'h1;
    in_columns_0_0_last[4'd14] = 1'h1;
    in_columns_0_0_last[4'd15] = 1'h0;
  end
endmodule

`default_nettype wire
