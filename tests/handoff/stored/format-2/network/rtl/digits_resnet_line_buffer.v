// A ring of 32 cells, each of 1 columns.
// Issues 18 steps for each strip, whose pixels follow 4 cycles later.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_line_buffer (
    input  wire clk,
    input  wire reset,
    input  wire has_room,
    input  wire [3:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire [3:0] pixels_0,
    output wire issued,
    output wire ends_sum,
    output wire ends_strip,
    output wire [4:0] step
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
  (* keep = "true" *) reg  wrote_frame_1 = 1'b0;
  (* keep = "true" *) reg  wrote_row_1 = 1'b0;
  (* keep = "true" *) reg  wrote_cell_1 = 1'b0;
  (* keep = "true" *) reg  wrote_bank_1 = 1'b0;
  (* keep = "true" *) reg  wrote_1 = 1'b0;
  (* keep = "true" *) reg  write_enable_1 = 1'b0;
  reg  [3:0] write_data_1 = 4'd0;
  reg  [4:0] write_address_1 = 5'd9;
  wire [4:0] write_address_1_change;
  wire issue;
  reg  [3:0] piece = 4'd0;
  reg  piece_last = 1'b0;
  wire piece_wrap;
  reg  [4:0] strip_step = 5'd0;
  reg  strip_step_last = 1'b0;
  wire strip_step_wrap;
  reg  [2:0] strip = 3'd0;
  reg  strip_last = 1'b0;
  wire strip_wrap;
  reg  [2:0] row = 3'd0;
  reg  row_last = 1'b0;
  wire row_wrap;
  reg  [6:0] cells_ahead = 7'd118;
  reg  [6:0] cells_ahead_change = 7'd0;
  reg  [6:0] cells_ahead_ungated_change = 7'd0;
  reg  [2:0] frames_ahead = 3'd7;
  wire [2:0] frames_ahead_change;
  wire window_ready;
  reg  ended_frame_1 = 1'b0;
  reg  ended_row_1 = 1'b0;
  reg  ended_strip_1 = 1'b0;
  reg  ended_sum_1 = 1'b0;
  reg  ended_piece_1 = 1'b0;
  reg  ended_step_1 = 1'b0;
  reg  [4:0] window_1 = 5'd0;
  wire [4:0] window_1_change;
  reg  [2:0] row_1 = 3'd0;
  reg  [2:0] strip_1 = 3'd0;
  reg  [4:0] offset_0_0_1 = 5'd0;
  reg  [4:0] address_0_0_2 = 5'd0;
  reg  [3:0] word_0_0_3 = 4'd0;
  reg  [2:0] in_rows_0_first_1 = 3'd1;
  reg  [2:0] in_rows_0_last_1 = 3'd7;
  reg  in_rows_0_2 = 1'b0;
  reg  [2:0] in_columns_0_0_first_1 = 3'd1;
  reg  [2:0] in_columns_0_0_last_1 = 3'd7;
  reg  in_columns_0_0_2 = 1'b0;
  reg  padding_0_0_1 = 1'b0;
  reg  [3:0] pixel_0_0_4 = 4'd0;
  (* ram_style = "distributed" *) reg [3:0] copy_0_bank_0 [0:31];
  `ifdef YOSYS (* rom_style = "logic" *)
  `else (* rom_style = "distributed" *)
  `endif
  reg [4:0] offset_0_0 [0:8];
  `ifdef YOSYS (* rom_style = "logic" *)
  `else (* rom_style = "distributed" *)
  `endif
  reg [2:0] in_rows_0_first [0:8];
  `ifdef YOSYS (* rom_style = "logic" *)
  `else (* rom_style = "distributed" *)
  `endif
  reg [2:0] in_rows_0_last [0:8];
  `ifdef YOSYS (* rom_style = "logic" *)
  `else (* rom_style = "distributed" *)
  `endif
  reg [2:0] in_columns_0_0_first [0:8];
  `ifdef YOSYS (* rom_style = "logic" *)
  `else (* rom_style = "distributed" *)
  `endif
  reg [2:0] in_columns_0_0_last [0:8];

  always @(posedge clk) if (reset) ring_has_space <= 1'b0; else ring_has_space <= cells_ahead[6] |
      (cells_ahead[5:0] < 6'd11);
  assign in_accepts = ring_has_space;
  assign in_ready = in_accepts;

  // The writer.
  assign writes = in_valid & in_accepts;
  always @(posedge clk) if (reset) write_in_row <= 3'd0; else if (writes) write_in_row <= write_in_row + 3'd1;
  always @(posedge clk) if (reset) write_in_row_last <= 1'b0;
      else if (writes) write_in_row_last <= write_in_row == 3'd6;
  assign write_in_row_wrap = writes & write_in_row_last;
  always @(posedge clk) if (reset) write_row <= 3'd0;
      else if (write_in_row_wrap) write_row <= write_row + 3'd1;
  always @(posedge clk) if (reset) write_row_last <= 1'b0;
      else if (write_in_row_wrap) write_row_last <= write_row == 3'd6;
  assign write_row_wrap = write_in_row_wrap & write_row_last;
  (* keep = "true" *) always @(posedge clk) if (reset) wrote_frame_1 <= 1'b0;
      else wrote_frame_1 <= write_row_wrap;
  (* keep = "true" *) always @(posedge clk) if (reset) wrote_row_1 <= 1'b0;
      else wrote_row_1 <= write_in_row_wrap;
  (* keep = "true" *) always @(posedge clk) if (reset) wrote_cell_1 <= 1'b0; else wrote_cell_1 <= writes;
  (* keep = "true" *) always @(posedge clk) if (reset) wrote_bank_1 <= 1'b0; else wrote_bank_1 <= writes;
  (* keep = "true" *) always @(posedge clk) if (reset) wrote_1 <= 1'b0; else wrote_1 <= writes;
  (* keep = "true" *) always @(posedge clk) if (reset) write_enable_1 <= 1'b0; else write_enable_1 <= writes;
  always @(posedge clk) write_data_1 <= in_data;
  always @(posedge clk) if (reset) write_address_1 <= 5'd9;
      else write_address_1 <= write_address_1 + write_address_1_change;
  assign write_address_1_change = wrote_frame_1 ? 5'd1 : (wrote_row_1 ? 5'd1 : (wrote_cell_1 ?
      5'd1 : (wrote_bank_1 ? 5'd0 : (wrote_1 ? 5'd1 : 5'd0))));

  // The schedule: words of inputs, pieces of the kernel, steps of a strip, strips, rows.
  assign issue = window_ready & has_room;
  always @(posedge clk) if (reset | piece_wrap) piece <= 4'd0; else if (issue) piece <= piece + 4'd1;
  always @(posedge clk) if (reset) piece_last <= 1'b0; else if (issue) piece_last <= piece == 4'd7;
  assign piece_wrap = issue & piece_last;
  always @(posedge clk) if (reset | strip_step_wrap) strip_step <= 5'd0;
      else if (issue) strip_step <= strip_step + 5'd1;
  always @(posedge clk) if (reset) strip_step_last <= 1'b0;
      else if (issue) strip_step_last <= strip_step == 5'd16;
  assign strip_step_wrap = issue & strip_step_last;
  always @(posedge clk) if (reset) strip <= 3'd0; else if (strip_step_wrap) strip <= strip + 3'd1;
  always @(posedge clk) if (reset) strip_last <= 1'b0; else if (strip_step_wrap) strip_last <= strip == 3'd6;
  assign strip_wrap = strip_step_wrap & strip_last;
  always @(posedge clk) if (reset) row <= 3'd0; else if (strip_wrap) row <= row + 3'd1;
  always @(posedge clk) if (reset) row_last <= 1'b0; else if (strip_wrap) row_last <= row == 3'd6;
  assign row_wrap = strip_wrap & row_last;

  // How far the writer is ahead: in cells past the window's last, and in frames.
  always @(posedge clk) if (reset) cells_ahead <= 7'd118;
      else cells_ahead <= ((cells_ahead + cells_ahead_change) & {7{strip_step_wrap}}) |
      ((cells_ahead + cells_ahead_ungated_change) & ~{7{strip_step_wrap}});
  always @(posedge clk) if (reset) cells_ahead_change <= 7'd0; else cells_ahead_change <= write_row_wrap ?
      7'd0 : (write_in_row_wrap ? 7'd0 : (writes ? 7'd0 : 7'd127));
  always @(posedge clk) if (reset) cells_ahead_ungated_change <= 7'd0;
      else cells_ahead_ungated_change <= write_row_wrap ? 7'd1 : (write_in_row_wrap ? 7'd1 : (writes ?
      7'd1 : 7'd0));
  always @(posedge clk) if (reset) frames_ahead <= 3'd7;
      else frames_ahead <= frames_ahead + frames_ahead_change;
  assign frames_ahead_change = wrote_frame_1 ? (row_wrap ? 3'd0 : 3'd1) : (row_wrap ? 3'd7 : 3'd0);
  assign window_ready = ~cells_ahead[6] | ~frames_ahead[2];

  // Pipeline stages 1 to 4: the window's address, each bank's address, its word, and the pixels.
  always @(posedge clk) if (reset) ended_frame_1 <= 1'b0; else ended_frame_1 <= row_wrap;
  always @(posedge clk) if (reset) ended_row_1 <= 1'b0; else ended_row_1 <= strip_wrap;
  always @(posedge clk) if (reset) ended_strip_1 <= 1'b0; else ended_strip_1 <= strip_step_wrap;
  always @(posedge clk) if (reset) ended_sum_1 <= 1'b0; else ended_sum_1 <= piece_wrap;
  always @(posedge clk) if (reset) ended_piece_1 <= 1'b0; else ended_piece_1 <= issue;
  always @(posedge clk) if (reset) ended_step_1 <= 1'b0; else ended_step_1 <= issue;
  always @(posedge clk) if (reset) window_1 <= 5'd0; else window_1 <= window_1 + window_1_change;
  assign window_1_change = ended_frame_1 ? 5'd1 : (ended_row_1 ? 5'd1 : (ended_strip_1 ?
      5'd1 : (ended_piece_1 ? 5'd0 : (ended_step_1 ? 5'd1 : 5'd0))));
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
  always @(posedge clk) if (padding_0_0_1) pixel_0_0_4 <= 4'd0; else pixel_0_0_4 <= word_0_0_3;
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
    offset_0_0[4'd0] = 5'h00;
    offset_0_0[4'd1] = 5'h01;
    offset_0_0[4'd2] = 5'h02;
    offset_0_0[4'd3] = 5'h08;
    offset_0_0[4'd4] = 5'h09;
    offset_0_0[4'd5] = 5'h0a;
    offset_0_0[4'd6] = 5'h10;
    offset_0_0[4'd7] = 5'h11;
    offset_0_0[4'd8] = 5'h12;
  end

  // The contents of in_rows_0_first.
  initial begin
    in_rows_0_first[4'd0] = 3'h1;
    in_rows_0_first[4'd1] = 3'h1;
    in_rows_0_first[4'd2] = 3'h1;
    in_rows_0_first[4'd3] = 3'h0;
    in_rows_0_first[4'd4] = 3'h0;
    in_rows_0_first[4'd5] = 3'h0;
    in_rows_0_first[4'd6] = 3'h0;
    in_rows_0_first[4'd7] = 3'h0;
    in_rows_0_first[4'd8] = 3'h0;
  end

  // The contents of in_rows_0_last.
  initial begin
    in_rows_0_last[4'd0] = 3'h7;
    in_rows_0_last[4'd1] = 3'h7;
    in_rows_0_last[4'd2] = 3'h7;
    in_rows_0_last[4'd3] = 3'h7;
    in_rows_0_last[4'd4] = 3'h7;
    in_rows_0_last[4'd5] = 3'h7;
    in_rows_0_last[4'd6] = 3'h6;
    in_rows_0_last[4'd7] = 3'h6;
    in_rows_0_last[4'd8] = 3'h6;
  end

  // The contents of in_columns_0_0_first.
  initial begin
    in_columns_0_0_first[4'd0] = 3'h1;
    in_columns_0_0_first[4'd1] = 3'h0;
    in_columns_0_0_first[4'd2] = 3'h0;
    in_columns_0_0_first[4'd3] = 3'h1;
    in_columns_0_0_first[4'd4] = 3'h0;
    in_columns_0_0_first[4'd5] = 3'h0;
    in_columns_0_0_first[4'd6] = 3'h1;
    in_columns_0_0_first[4'd7] = 3'h0;
    in_columns_0_0_first[4'd8] = 3'h0;
  end

  // The contents of in_columns_0_0_last.
  initial begin
    in_columns_0_0_last[4'd0] = 3'h7;
    in_columns_0_0_last[4'd1] = 3'h7;
    in_columns_0_0_last[4'd2] = 3'h6;
    in_columns_0_0_last[4'd3] = 3'h7;
    in_columns_0_0_last[4'd4] = 3'h7;
    in_columns_0_0_last[4'd5] = 3'h6;
    in_columns_0_0_last[4'd6] = 3'h7;
    in_columns_0_0_last[4'd7] = 3'h7;
    in_columns_0_0_last[4'd8] = 3'h6;
  end

  wire unused = &{1'b0, ended_sum_1};
endmodule

`default_nettype wire
