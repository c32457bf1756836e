// A u4 x s4 convolution: weights [8, 8, 3, 3], input [8, 8].
// Stride [1, 1], padding [1, 1, 1, 1] of 0, dilation [1, 1], groups 1.
// 4 pixels x 3 taps; 3 DSPs = 1 unit x 1 kernel piece x 3 inputs
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_outer (
    input  wire clk,
    input  wire reset,
    input  wire [11:0] in0_data,
    input  wire in0_valid,
    output wire in0_ready,
    output wire [12:0] out_data,
    output wire out_valid,
    input  wire out_ready
);
  wire in0_accepts;
  wire output_has_room;
  wire results_have_room;
  wire line_buffer_in_ready;
  wire [47:0] line_buffer_pixels_0;
  wire line_buffer_issued;
  wire line_buffer_ends_sum;
  wire line_buffer_ends_strip;
  wire [6:0] line_buffer_step;
  wire array_completes;
  wire [77:0] array_sums_0;
  wire drain_coming;
  wire [77:0] drain_columns;
  wire results_has_room;
  wire results_read;
  wire [12:0] results_sums;
  reg  output_fifo_write_1 = 1'b0;
  reg  output_fifo_write_2 = 1'b0;
  reg  output_fifo_write_3 = 1'b0;
  reg  output_fifo_write_4 = 1'b0;
  reg  [3:0] output_fifo_head = 4'd0;
  reg  output_fifo_head_last = 1'b0;
  wire output_fifo_head_wrap;
  wire output_fifo_read;
  reg  [3:0] output_fifo_tail = 4'd0;
  reg  output_fifo_tail_last = 1'b0;
  wire output_fifo_tail_wrap;
  wire output_fifo_ready;
  reg  output_fifo_read_1 = 1'b0;
  reg  [3:0] output_fifo_booked = 4'd8;
  wire [3:0] output_fifo_booked_change;
  wire output_fifo_out_ready;
  (* keep = "true" *) reg  output_fifo_out_valid = 1'b0;
  reg  [12:0] output_fifo_out_data = 13'd0;
  (* keep = "true" *) reg  output_fifo_out_full = 1'b0;
  (* ram_style = "distributed" *) reg [12:0] output_fifo [0:7];

  assign in0_accepts = line_buffer_in_ready;
  assign in0_ready = in0_accepts;
  assign output_has_room = output_fifo_booked[3];
  assign results_have_room = results_has_room;
  digits_resnet_line_buffer_v2 line_buffer (
      .clk(clk), .reset(reset), .has_room(results_have_room), .in_data(in0_data), .in_valid(in0_valid),
      .in_ready(line_buffer_in_ready), .pixels_0(line_buffer_pixels_0), .issued(line_buffer_issued),
      .ends_sum(line_buffer_ends_sum), .ends_strip(line_buffer_ends_strip), .step(line_buffer_step)
  );
  digits_resnet_array_v3 array (
      .clk(clk), .reset(reset), .issued(line_buffer_issued), .ends_sum(line_buffer_ends_sum),
      .step(line_buffer_step), .pixels_0(line_buffer_pixels_0), .completes(array_completes),
      .sums_0(array_sums_0)
  );
  digits_resnet_drain_v2 drain (
      .clk(clk), .reset(reset), .completes(array_completes), .sums_0(array_sums_0), .coming(drain_coming),
      .columns(drain_columns)
  );
  digits_resnet_results_v2 results (
      .clk(clk), .reset(reset), .reserve(line_buffer_ends_strip), .coming(drain_coming),
      .columns(drain_columns), .wanted(output_has_room), .has_room(results_has_room), .read(results_read),
      .sums(results_sums)
  );
  always @(posedge clk) if (reset) output_fifo_write_1 <= 1'b0; else output_fifo_write_1 <= results_read;
  always @(posedge clk) if (reset) output_fifo_write_2 <= 1'b0;
      else output_fifo_write_2 <= output_fifo_write_1;
  always @(posedge clk) if (reset) output_fifo_write_3 <= 1'b0;
      else output_fifo_write_3 <= output_fifo_write_2;
  always @(posedge clk) if (reset) output_fifo_write_4 <= 1'b0;
      else output_fifo_write_4 <= output_fifo_write_3;
  always @(posedge clk) if (reset) output_fifo_head <= 4'd0;
      else if (output_fifo_write_4) output_fifo_head <= output_fifo_head + 4'd1;
  always @(posedge clk) if (reset) output_fifo_head_last <= 1'b0;
      else if (output_fifo_write_4) output_fifo_head_last <= output_fifo_head == 4'd14;
  assign output_fifo_head_wrap = output_fifo_write_4 & output_fifo_head_last;
  assign output_fifo_read = ~(output_fifo_head == output_fifo_tail) & output_fifo_ready;
  always @(posedge clk) if (reset) output_fifo_tail <= 4'd0;
      else if (output_fifo_read) output_fifo_tail <= output_fifo_tail + 4'd1;
  always @(posedge clk) if (reset) output_fifo_tail_last <= 1'b0;
      else if (output_fifo_read) output_fifo_tail_last <= output_fifo_tail == 4'd14;
  assign output_fifo_tail_wrap = output_fifo_read & output_fifo_tail_last;
  assign output_fifo_ready = ~output_fifo_out_full | output_fifo_out_ready;
  always @(posedge clk) if (reset) output_fifo_read_1 <= 1'b0; else output_fifo_read_1 <= output_fifo_read;
  always @(posedge clk) if (reset) output_fifo_booked <= 4'd8;
      else output_fifo_booked <= output_fifo_booked + output_fifo_booked_change;
  assign output_fifo_booked_change = results_read ? (output_fifo_read_1 ? 4'd0 : 4'd1) : (output_fifo_read_1 ?
      4'd15 : 4'd0);
  assign output_fifo_out_ready = out_ready;
  (* keep = "true" *) always @(posedge clk) if (reset) output_fifo_out_valid <= 1'b0;
      else if (~output_fifo_out_valid |
      output_fifo_out_ready) output_fifo_out_valid <= ~(output_fifo_head == output_fifo_tail);
  always @(posedge clk) if (~output_fifo_out_valid |
      output_fifo_out_ready) output_fifo_out_data <= output_fifo[output_fifo_tail[2:0]];
  (* keep = "true" *) always @(posedge clk) if (reset) output_fifo_out_full <= 1'b0;
      else if (~output_fifo_out_valid |
      output_fifo_out_ready) output_fifo_out_full <= ~(output_fifo_head == output_fifo_tail);
  assign out_data = output_fifo_out_data;
  assign out_valid = output_fifo_out_valid;

  always @(posedge clk) begin
    if (output_fifo_write_4) output_fifo[output_fifo_head[2:0]] <= results_sums;
  end

  wire unused = &{1'b0, output_fifo_head_wrap, output_fifo_tail_wrap};
endmodule

`default_nettype wire
