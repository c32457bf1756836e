// A ring of 8 cells, each of 1 columns.
// Issues 640 steps for each strip, whose pixels follow 4 cycles later.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_line_buffer_v3 (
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
    output wire [9:0] step
);
  reg  ring_has_space = 1'b0;
  wire in_accepts;
  wire writes;
  reg  [6:0] write_in_row = 7'd0;
  reg  write_in_row_last = 1'b0;
  wire write_in_row_wrap;
  reg  [6:0] write_in_bank = 7'd0;
  reg  write_in_bank_last = 1'b0;
  wire write_in_bank_wrap;
  (* keep = "true" *) reg  wrote_frame_1 = 1'b0;
  (* keep = "true" *) reg  wrote_row_1 = 1'b0;
  (* keep = "true" *) reg  wrote_cell_1 = 1'b0;
  (* keep = "true" *) reg  wrote_bank_1 = 1'b0;
  (* keep = "true" *) reg  wrote_1 = 1'b0;
  (* keep = "true" *) reg  write_enable_1 = 1'b0;
  reg  [3:0] write_data_1 = 4'd0;
  reg  [9:0] write_address_1 = 10'd0;
  wire [9:0] write_address_1_change;
  wire issue;
  reg  [6:0] word = 7'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [9:0] strip_step = 10'd0;
  reg  strip_step_last = 1'b0;
  wire strip_step_wrap;
  reg  [4:0] cells_ahead = 5'd31;
  reg  [4:0] cells_ahead_change = 5'd0;
  reg  [4:0] cells_ahead_ungated_change = 5'd0;
  reg  [5:0] frames_ahead = 6'd63;
  wire [5:0] frames_ahead_change;
  wire window_ready;
  reg  ended_frame_1 = 1'b0;
  reg  ended_row_1 = 1'b0;
  reg  ended_strip_1 = 1'b0;
  reg  ended_sum_1 = 1'b0;
  reg  ended_piece_1 = 1'b0;
  reg  ended_step_1 = 1'b0;
  reg  [9:0] window_1 = 10'd0;
  wire [9:0] window_1_change;
  reg  row_1 = 1'b0;
  reg  strip_1 = 1'b0;
  reg  [9:0] address_0_0_2 = 10'd0;
  reg  [3:0] word_0_0_3 = 4'd0;
  reg  [3:0] pixel_0_0_4 = 4'd0;
  (* ram_style = "block" *) reg [3:0] copy_0_bank_0 [0:1023];

  always @(posedge clk) if (reset) ring_has_space <= 1'b0; else ring_has_space <= cells_ahead[4] |
      (cells_ahead[3:0] < 4'd6);
  assign in_accepts = ring_has_space;
  assign in_ready = in_accepts;

  // The writer.
  assign writes = in_valid & in_accepts;
  always @(posedge clk) if (reset) write_in_row <= 7'd0; else if (writes) write_in_row <= write_in_row + 7'd1;
  always @(posedge clk) if (reset) write_in_row_last <= 1'b0;
      else if (writes) write_in_row_last <= write_in_row == 7'd126;
  assign write_in_row_wrap = writes & write_in_row_last;
  always @(posedge clk) if (reset) write_in_bank <= 7'd0;
      else if (writes) write_in_bank <= write_in_bank + 7'd1;
  always @(posedge clk) if (reset) write_in_bank_last <= 1'b0;
      else if (writes) write_in_bank_last <= write_in_bank == 7'd126;
  assign write_in_bank_wrap = writes & write_in_bank_last;
  (* keep = "true" *) always @(posedge clk) if (reset) wrote_frame_1 <= 1'b0;
      else wrote_frame_1 <= write_in_row_wrap;
  (* keep = "true" *) always @(posedge clk) if (reset) wrote_row_1 <= 1'b0;
      else wrote_row_1 <= write_in_row_wrap;
  (* keep = "true" *) always @(posedge clk) if (reset) wrote_cell_1 <= 1'b0;
      else wrote_cell_1 <= write_in_bank_wrap;
  (* keep = "true" *) always @(posedge clk) if (reset) wrote_bank_1 <= 1'b0;
      else wrote_bank_1 <= write_in_bank_wrap;
  (* keep = "true" *) always @(posedge clk) if (reset) wrote_1 <= 1'b0; else wrote_1 <= writes;
  (* keep = "true" *) always @(posedge clk) if (reset) write_enable_1 <= 1'b0; else write_enable_1 <= writes;
  always @(posedge clk) write_data_1 <= in_data;
  always @(posedge clk) if (reset) write_address_1 <= 10'd0;
      else write_address_1 <= write_address_1 + write_address_1_change;
  assign write_address_1_change = wrote_frame_1 ? 10'd1 : (wrote_row_1 ? 10'd1 : (wrote_cell_1 ?
      10'd1 : (wrote_bank_1 ? 10'd897 : (wrote_1 ? 10'd1 : 10'd0))));

  // The schedule: words of inputs, pieces of the kernel, steps of a strip, strips, rows.
  assign issue = window_ready & has_room;
  always @(posedge clk) if (reset) word <= 7'd0; else if (issue) word <= word + 7'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (issue) word_last <= word == 7'd126;
  assign word_wrap = issue & word_last;
  always @(posedge clk) if (reset | strip_step_wrap) strip_step <= 10'd0;
      else if (issue) strip_step <= strip_step + 10'd1;
  always @(posedge clk) if (reset) strip_step_last <= 1'b0;
      else if (issue) strip_step_last <= strip_step == 10'd638;
  assign strip_step_wrap = issue & strip_step_last;

  // How far the writer is ahead: in cells past the window's last, and in frames.
  always @(posedge clk) if (reset) cells_ahead <= 5'd31;
      else cells_ahead <= ((cells_ahead + cells_ahead_change) & {5{strip_step_wrap}}) |
      ((cells_ahead + cells_ahead_ungated_change) & ~{5{strip_step_wrap}});
  always @(posedge clk) if (reset) cells_ahead_change <= 5'd0; else cells_ahead_change <= write_in_row_wrap ?
      5'd0 : (write_in_row_wrap ? 5'd0 : (write_in_bank_wrap ? 5'd0 : 5'd31));
  always @(posedge clk) if (reset) cells_ahead_ungated_change <= 5'd0;
      else cells_ahead_ungated_change <= write_in_row_wrap ? 5'd1 : (write_in_row_wrap ?
      5'd1 : (write_in_bank_wrap ? 5'd1 : 5'd0));
  always @(posedge clk) if (reset) frames_ahead <= 6'd63;
      else frames_ahead <= frames_ahead + frames_ahead_change;
  assign frames_ahead_change = wrote_frame_1 ? (strip_step_wrap ? 6'd0 : 6'd1) : (strip_step_wrap ?
      6'd63 : 6'd0);
  assign window_ready = ~cells_ahead[4] | ~frames_ahead[5];

  // Pipeline stages 1 to 4: the window's address, each bank's address, its word, and the pixels.
  always @(posedge clk) if (reset) ended_frame_1 <= 1'b0; else ended_frame_1 <= strip_step_wrap;
  always @(posedge clk) if (reset) ended_row_1 <= 1'b0; else ended_row_1 <= strip_step_wrap;
  always @(posedge clk) if (reset) ended_strip_1 <= 1'b0; else ended_strip_1 <= strip_step_wrap;
  always @(posedge clk) if (reset) ended_sum_1 <= 1'b0; else ended_sum_1 <= word_wrap;
  always @(posedge clk) if (reset) ended_piece_1 <= 1'b0; else ended_piece_1 <= word_wrap;
  always @(posedge clk) if (reset) ended_step_1 <= 1'b0; else ended_step_1 <= issue;
  always @(posedge clk) if (reset) window_1 <= 10'd0; else window_1 <= window_1 + window_1_change;
  assign window_1_change = ended_frame_1 ? 10'd1 : (ended_row_1 ? 10'd1 : (ended_strip_1 ?
      10'd1 : (ended_piece_1 ? 10'd897 : (ended_step_1 ? 10'd1 : 10'd0))));
  always @(posedge clk) row_1 <= 1'b0;
  always @(posedge clk) strip_1 <= 1'b0;
  always @(posedge clk) address_0_0_2 <= window_1;
  always @(posedge clk) word_0_0_3 <= copy_0_bank_0[address_0_0_2];
  always @(posedge clk) pixel_0_0_4 <= word_0_0_3;
  assign pixels_0 = pixel_0_0_4;
  assign issued = issue;
  assign ends_sum = word_wrap;
  assign ends_strip = strip_step_wrap;
  assign step = strip_step;

  always @(posedge clk) begin
    if (write_enable_1) copy_0_bank_0[write_address_1] <= write_data_1;
  end

  wire unused = &{1'b0, ended_sum_1, row_1, strip_1};
endmodule

`default_nettype wire
