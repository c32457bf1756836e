// 3 stages on 30 DSPs, with about 2516 LUTs and 0 block RAMs
// 32 cycles from frame to frame, and about 148 through the network
// The slowest stage is conv1
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_inner_4 (
    input  wire aclk,
    input  wire aresetn,
    input  wire [63:0] s_axis_tdata,
    input  wire s_axis_tvalid,
    output wire s_axis_tready,
    input  wire s_axis_tlast,
    output wire [31:0] m_axis_tdata,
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
  wire [35:0] stream_in_out_data;
  wire stream_in_out_valid;
  wire input_buffer_out_ready;
  wire input_buffer_in_ready;
  wire [35:0] input_buffer_out_data;
  wire input_buffer_out_valid;
  wire [31:0] conv1_load_word;
  wire conv1_load_valid;
  wire conv1_load_restart;
  wire conv1_in0_buffer_out_ready;
  wire conv1_in0_buffer_in_ready;
  wire [35:0] conv1_in0_buffer_out_data;
  wire conv1_in0_buffer_out_valid;
  wire conv1_out_ready;
  wire conv1_in0_ready;
  wire [77:0] conv1_out_data;
  wire conv1_out_valid;
  wire [31:0] rescale2_load_word;
  wire rescale2_load_valid;
  wire rescale2_load_restart;
  wire rescale2_out_ready;
  wire rescale2_in0_ready;
  wire [23:0] rescale2_out_data;
  wire rescale2_out_valid;
  wire [31:0] conv3_load_word;
  wire conv3_load_valid;
  wire conv3_load_restart;
  wire conv3_in0_buffer_out_ready;
  wire conv3_in0_buffer_in_ready;
  wire [23:0] conv3_in0_buffer_out_data;
  wire conv3_in0_buffer_out_valid;
  wire conv3_out_ready;
  wire conv3_in0_ready;
  wire [23:0] conv3_out_data;
  wire conv3_out_valid;
  wire m_axis_ready;
  wire stream_out_in_ready;
  wire [31:0] stream_out_tdata;
  wire stream_out_tvalid;
  wire stream_out_tlast;
  wire [31:0] top_load_word;
  wire top_load_valid;
  wire top_load_restart;
  wire [31:0] table_writer_gathered;
  wire [8:0] table_writer_row;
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
  assign stream_in_out_ready = input_buffer_in_ready;
  network_inner_4_stream_in stream_in (
      .clk(aclk), .reset(reset), .waits(frames_wait), .tdata(s_axis_tdata), .tvalid(s_axis_tvalid),
      .tready(stream_in_tready), .moves(stream_in_moves), .out_data(stream_in_out_data),
      .out_valid(stream_in_out_valid), .out_ready(stream_in_out_ready)
  );
  assign s_axis_tready = stream_in_tready;
  assign input_buffer_out_ready = conv1_in0_buffer_in_ready;
  network_inner_4_buffer input_buffer (
      .clk(aclk), .reset(reset), .in_data(stream_in_out_data), .in_valid(stream_in_out_valid),
      .in_ready(input_buffer_in_ready), .out_data(input_buffer_out_data), .out_valid(input_buffer_out_valid),
      .out_ready(input_buffer_out_ready)
  );

  // conv1: inner product; 2 pixels x 2 filters; 24 DSPs = (3 + 1) units x 6 slices for 1 kernel piece x 9 inputs
  assign conv1_load_word = table_writer_gathered;
  assign conv1_load_valid = table_writer_write[0];
  assign conv1_load_restart = table_writer_restart;
  assign conv1_in0_buffer_out_ready = conv1_in0_ready;
  network_inner_4_buffer_v2 conv1_in0_buffer (
      .clk(aclk), .reset(reset), .in_data(input_buffer_out_data), .in_valid(input_buffer_out_valid),
      .in_ready(conv1_in0_buffer_in_ready), .out_data(conv1_in0_buffer_out_data),
      .out_valid(conv1_in0_buffer_out_valid), .out_ready(conv1_in0_buffer_out_ready)
  );
  assign conv1_out_ready = rescale2_in0_ready;
  network_inner_4_conv1 conv1 (
      .clk(aclk), .reset(reset), .in0_data(conv1_in0_buffer_out_data), .in0_valid(conv1_in0_buffer_out_valid),
      .in0_ready(conv1_in0_ready), .out_data(conv1_out_data), .out_valid(conv1_out_valid),
      .out_ready(conv1_out_ready), .load_word(conv1_load_word), .load_valid(conv1_load_valid),
      .load_restart(conv1_load_restart)
  );

  // rescale2: 6 a cycle, by a search among 15 loaded thresholds
  assign rescale2_load_word = table_writer_gathered;
  assign rescale2_load_valid = table_writer_write[1];
  assign rescale2_load_restart = table_writer_restart;
  assign rescale2_out_ready = conv3_in0_buffer_in_ready;
  network_inner_4_rescale2 rescale2 (
      .clk(aclk), .reset(reset), .in0_data(conv1_out_data), .in0_valid(conv1_out_valid),
      .in0_ready(rescale2_in0_ready), .out_data(rescale2_out_data), .out_valid(rescale2_out_valid),
      .out_ready(rescale2_out_ready), .load_word(rescale2_load_word), .load_valid(rescale2_load_valid),
      .load_restart(rescale2_load_restart)
  );

  // conv3: 2 pixels x 2 filters; 6 DSPs = 1 unit x 1 kernel piece x 6 inputs
  assign conv3_load_word = table_writer_gathered;
  assign conv3_load_valid = table_writer_write[2];
  assign conv3_load_restart = table_writer_restart;
  assign conv3_in0_buffer_out_ready = conv3_in0_ready;
  network_inner_4_buffer_v3 conv3_in0_buffer (
      .clk(aclk), .reset(reset), .in_data(rescale2_out_data), .in_valid(rescale2_out_valid),
      .in_ready(conv3_in0_buffer_in_ready), .out_data(conv3_in0_buffer_out_data),
      .out_valid(conv3_in0_buffer_out_valid), .out_ready(conv3_in0_buffer_out_ready)
  );
  assign conv3_out_ready = stream_out_in_ready;
  network_inner_4_conv3 conv3 (
      .clk(aclk), .reset(reset), .in0_data(conv3_in0_buffer_out_data), .in0_valid(conv3_in0_buffer_out_valid),
      .in0_ready(conv3_in0_ready), .out_data(conv3_out_data), .out_valid(conv3_out_valid),
      .out_ready(conv3_out_ready), .load_word(conv3_load_word), .load_valid(conv3_load_valid),
      .load_restart(conv3_load_restart)
  );

  // The output stream.
  assign m_axis_ready = m_axis_tready;
  network_inner_4_stream_out stream_out (
      .clk(aclk), .reset(reset), .in_data(conv3_out_data), .in_valid(conv3_out_valid),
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
  network_inner_4_table_writer_v7 table_writer (
      .clk(aclk), .load_word(top_load_word), .load_valid(top_load_valid), .load_restart(top_load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  // The stream of loads.
  assign s_axis_weights_ready = load_receiver_tready;
  assign s_axis_weights_tready = s_axis_weights_ready;
  network_inner_4_load_receiver load_receiver (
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
