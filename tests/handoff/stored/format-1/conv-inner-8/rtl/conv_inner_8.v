// A s8 x s8 convolution: weights [8, 8, 1, 1], input [6, 6], a bias.
// Stride [1, 1], padding [0, 0, 0, 0] of 0, dilation [1, 1], groups 1.
// Algorithm: inner product
// Packing: 2 pixels x 1 filter, 2 products a slice, exact, in cascades of 6 that count wraps
// Folding: 30 DSPs = (4 + 1) units x 6 slices for 1 kernel piece x 8 inputs, draining 8 channels a cycle
// Estimate: 2120 LUTs, 3965 flip-flops, 0 block RAMs, a latency of 83 cycles
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_inner_8 (
    input  wire aclk,
    input  wire aresetn,
    input  wire [127:0] s_axis_tdata,
    input  wire s_axis_tvalid,
    output wire s_axis_tready,
    input  wire s_axis_tlast,
    output wire [511:0] m_axis_tdata,
    output wire m_axis_tvalid,
    input  wire m_axis_tready,
    output wire m_axis_tlast,
    input  wire [31:0] s_axis_weights_tdata,
    input  wire s_axis_weights_tvalid,
    output wire s_axis_weights_tready,
    input  wire s_axis_weights_tlast,
    output wire load_error
);
  reg  reset = 1'b1;
  wire frames_wait;
  wire stream_in_out_ready;
  wire stream_in_tready;
  wire stream_in_moves;
  wire [63:0] stream_in_out_data;
  wire stream_in_out_valid;
  wire output_has_room;
  wire results_have_room;
  wire line_buffer_in_ready;
  wire [127:0] line_buffer_pixels_0;
  wire line_buffer_issued;
  wire line_buffer_ends_sum;
  wire line_buffer_ends_strip;
  wire line_buffer_step;
  wire [31:0] array_load_word;
  wire array_load_valid;
  wire array_load_restart;
  wire array_completes;
  wire [37:0] array_sums_0;
  wire [37:0] array_sums_1;
  wire [37:0] array_sums_2;
  wire [37:0] array_sums_3;
  wire [37:0] array_reference;
  wire [31:0] drain_load_word;
  wire drain_load_valid;
  wire drain_load_restart;
  wire drain_coming;
  wire [151:0] drain_columns;
  wire gather_completes;
  wire [303:0] gather_columns;
  wire results_has_room;
  wire results_read;
  wire [151:0] results_sums;
  wire [31:0] finish_load_word;
  wire finish_load_valid;
  wire finish_load_restart;
  wire finish_out_ready;
  wire finish_has_room;
  wire [263:0] finish_out_data;
  wire finish_out_valid;
  wire m_axis_ready;
  wire stream_out_in_ready;
  wire [511:0] stream_out_tdata;
  wire stream_out_tvalid;
  wire stream_out_tlast;
  wire [31:0] top_load_word;
  wire top_load_valid;
  wire top_load_restart;
  wire [31:0] table_writer_gathered;
  wire [5:0] table_writer_row;
  wire [2:0] table_writer_write;
  wire table_writer_restart;
  wire s_axis_weights_ready;
  wire load_receiver_tready;
  wire [31:0] load_receiver_load_word;
  wire load_receiver_load_restart;
  wire load_receiver_load_valid;
  wire load_receiver_load_error;
  wire load_receiver_frames_wait;

  // The input stream.
  always @(posedge aclk) reset <= ~aresetn;
  assign frames_wait = load_receiver_frames_wait;
  assign stream_in_out_ready = line_buffer_in_ready;
  conv_inner_8_stream_in stream_in (
      .clk(aclk), .reset(reset), .waits(frames_wait), .tdata(s_axis_tdata), .tvalid(s_axis_tvalid),
      .tready(stream_in_tready), .moves(stream_in_moves), .out_data(stream_in_out_data),
      .out_valid(stream_in_out_valid), .out_ready(stream_in_out_ready)
  );
  assign s_axis_tready = stream_in_tready;

  // The layer's parts.
  assign output_has_room = finish_has_room;
  assign results_have_room = results_has_room;
  conv_inner_8_line_buffer line_buffer (
      .clk(aclk), .reset(reset), .has_room(results_have_room), .in_data(stream_in_out_data),
      .in_valid(stream_in_out_valid), .in_ready(line_buffer_in_ready), .pixels_0(line_buffer_pixels_0),
      .issued(line_buffer_issued), .ends_sum(line_buffer_ends_sum), .ends_strip(line_buffer_ends_strip),
      .step(line_buffer_step)
  );
  assign array_load_word = table_writer_gathered;
  assign array_load_valid = table_writer_write[0];
  assign array_load_restart = table_writer_restart;
  conv_inner_8_array array (
      .clk(aclk), .reset(reset), .issued(line_buffer_issued), .ends_sum(line_buffer_ends_sum),
      .step(line_buffer_step), .pixels_0(line_buffer_pixels_0), .completes(array_completes),
      .sums_0(array_sums_0), .sums_1(array_sums_1), .sums_2(array_sums_2), .sums_3(array_sums_3),
      .reference(array_reference), .load_word(array_load_word), .load_valid(array_load_valid),
      .load_restart(array_load_restart)
  );
  assign drain_load_word = table_writer_gathered;
  assign drain_load_valid = table_writer_write[1];
  assign drain_load_restart = table_writer_restart;
  conv_inner_8_drain drain (
      .clk(aclk), .reset(reset), .completes(array_completes), .sums_0(array_sums_0), .sums_1(array_sums_1),
      .sums_2(array_sums_2), .sums_3(array_sums_3), .reference(array_reference), .coming(drain_coming),
      .columns(drain_columns), .load_word(drain_load_word), .load_valid(drain_load_valid),
      .load_restart(drain_load_restart)
  );
  conv_inner_8_gather gather (
      .clk(aclk), .reset(reset), .coming(drain_coming), .parts(drain_columns), .completes(gather_completes),
      .columns(gather_columns)
  );
  conv_inner_8_results results (
      .clk(aclk), .reset(reset), .reserve(line_buffer_ends_strip), .coming(gather_completes),
      .columns(gather_columns), .wanted(output_has_room), .has_room(results_has_room), .read(results_read),
      .sums(results_sums)
  );
  assign finish_load_word = table_writer_gathered;
  assign finish_load_valid = table_writer_write[2];
  assign finish_load_restart = table_writer_restart;
  assign finish_out_ready = stream_out_in_ready;
  conv_inner_8_bias finish (
      .clk(aclk), .reset(reset), .read(results_read), .sums(results_sums), .has_room(finish_has_room),
      .out_data(finish_out_data), .out_valid(finish_out_valid), .out_ready(finish_out_ready),
      .load_word(finish_load_word), .load_valid(finish_load_valid), .load_restart(finish_load_restart)
  );

  // The output stream.
  assign m_axis_ready = m_axis_tready;
  conv_inner_8_stream_out stream_out (
      .clk(aclk), .reset(reset), .in_data(finish_out_data), .in_valid(finish_out_valid),
      .in_ready(stream_out_in_ready), .tdata(stream_out_tdata), .tvalid(stream_out_tvalid),
      .tready(m_axis_ready), .tlast(stream_out_tlast)
  );
  assign m_axis_tdata = stream_out_tdata;
  assign m_axis_tvalid = stream_out_tvalid;
  assign m_axis_tlast = stream_out_tlast;
  assign top_load_word = load_receiver_load_word;
  assign top_load_valid = load_receiver_load_valid;
  assign top_load_restart = load_receiver_load_restart;

  // A load's way into the tables.
  conv_inner_8_table_writer_v4 table_writer (
      .clk(aclk), .load_word(top_load_word), .load_valid(top_load_valid), .load_restart(top_load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  // The stream of loads.
  assign s_axis_weights_ready = load_receiver_tready;
  assign s_axis_weights_tready = s_axis_weights_ready;
  conv_inner_8_load_receiver load_receiver (
      .clk(aclk), .reset(reset), .beat_enters(stream_in_moves),
      .frame_leaves(m_axis_tvalid & m_axis_tready & m_axis_tlast), .tdata(s_axis_weights_tdata),
      .tvalid(s_axis_weights_tvalid), .tlast(s_axis_weights_tlast), .tready(load_receiver_tready),
      .load_word(load_receiver_load_word), .load_restart(load_receiver_load_restart),
      .load_valid(load_receiver_load_valid), .load_error(load_receiver_load_error),
      .frames_wait(load_receiver_frames_wait)
  );
  assign load_error = load_receiver_load_error;

  wire unused = &{1'b0, s_axis_tlast, table_writer_row};
endmodule

`default_nettype wire
