// 9 stages on 22 DSPs, with about 3496 LUTs and 8 block RAMs
// 216 cycles from frame to frame, and about 829 through the network
// The slowest stage is conv1
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_8 (
    input  wire aclk,
    input  wire aresetn,
    input  wire [31:0] s_axis_tdata,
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
  wire [15:0] stream_in_out_data;
  wire stream_in_out_valid;
  wire input_buffer_out_ready;
  wire input_buffer_in_ready;
  wire [15:0] input_buffer_out_data;
  wire input_buffer_out_valid;
  wire [31:0] conv1_load_word;
  wire conv1_load_valid;
  wire conv1_load_restart;
  wire conv1_out_ready;
  wire conv1_in0_ready;
  wire [43:0] conv1_out_data;
  wire conv1_out_valid;
  wire [31:0] rescale2_load_word;
  wire rescale2_load_valid;
  wire rescale2_load_restart;
  wire rescale2_in0_repack_out_ready;
  wire rescale2_in0_repack_in_ready;
  wire [21:0] rescale2_in0_repack_out_data;
  wire rescale2_in0_repack_out_valid;
  wire rescale2_out_ready;
  wire rescale2_in0_ready;
  wire [7:0] rescale2_out_data;
  wire rescale2_out_valid;
  wire rescale2_fork_out0_ready;
  wire rescale2_fork_out1_ready;
  wire rescale2_fork_in_ready;
  wire [7:0] rescale2_fork_out0_data;
  wire rescale2_fork_out0_valid;
  wire [7:0] rescale2_fork_out1_data;
  wire rescale2_fork_out1_valid;
  wire [31:0] conv3_load_word;
  wire conv3_load_valid;
  wire conv3_load_restart;
  wire conv3_in0_buffer_out_ready;
  wire conv3_in0_buffer_in_ready;
  wire [7:0] conv3_in0_buffer_out_data;
  wire conv3_in0_buffer_out_valid;
  wire conv3_in0_repack_out_ready;
  wire conv3_in0_repack_in_ready;
  wire [23:0] conv3_in0_repack_out_data;
  wire conv3_in0_repack_out_valid;
  wire conv3_out_ready;
  wire conv3_in0_ready;
  wire [18:0] conv3_out_data;
  wire conv3_out_valid;
  wire [31:0] add4_load_word;
  wire add4_load_valid;
  wire add4_load_restart;
  wire add4_in0_buffer_out_ready;
  wire add4_in0_buffer_in_ready;
  wire [18:0] add4_in0_buffer_out_data;
  wire add4_in0_buffer_out_valid;
  wire add4_in1_buffer_out_ready;
  wire add4_in1_buffer_in_ready;
  wire [7:0] add4_in1_buffer_out_data;
  wire add4_in1_buffer_out_valid;
  wire add4_out_ready;
  wire add4_in0_ready;
  wire add4_in1_ready;
  wire [29:0] add4_out_data;
  wire add4_out_valid;
  wire [31:0] rescale5_load_word;
  wire rescale5_load_valid;
  wire rescale5_load_restart;
  wire rescale5_out_ready;
  wire rescale5_in0_ready;
  wire [7:0] rescale5_out_data;
  wire rescale5_out_valid;
  wire pool6_out_ready;
  wire pool6_in0_ready;
  wire [9:0] pool6_out_data;
  wire pool6_out_valid;
  wire [31:0] rescale7_load_word;
  wire rescale7_load_valid;
  wire rescale7_load_restart;
  wire rescale7_out_ready;
  wire rescale7_in0_ready;
  wire [7:0] rescale7_out_data;
  wire rescale7_out_valid;
  wire [31:0] rescale8_load_word;
  wire rescale8_load_valid;
  wire rescale8_load_restart;
  wire rescale8_out_ready;
  wire rescale8_in0_ready;
  wire [7:0] rescale8_out_data;
  wire rescale8_out_valid;
  wire [31:0] conv10_load_word;
  wire conv10_load_valid;
  wire conv10_load_restart;
  wire conv10_out_ready;
  wire conv10_in0_ready;
  wire [20:0] conv10_out_data;
  wire conv10_out_valid;
  wire m_axis_ready;
  wire stream_out_in_ready;
  wire [31:0] stream_out_tdata;
  wire stream_out_tvalid;
  wire stream_out_tlast;
  wire [31:0] top_load_word;
  wire top_load_valid;
  wire top_load_restart;
  wire [31:0] table_writer_gathered;
  wire [11:0] table_writer_row;
  wire [7:0] table_writer_write;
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
  network_8_stream_in stream_in (
      .clk(aclk), .reset(reset), .waits(frames_wait), .tdata(s_axis_tdata), .tvalid(s_axis_tvalid),
      .tready(stream_in_tready), .moves(stream_in_moves), .out_data(stream_in_out_data),
      .out_valid(stream_in_out_valid), .out_ready(stream_in_out_ready)
  );
  assign s_axis_tready = stream_in_tready;
  assign input_buffer_out_ready = conv1_in0_ready;
  network_8_buffer input_buffer (
      .clk(aclk), .reset(reset), .in_data(stream_in_out_data), .in_valid(stream_in_out_valid),
      .in_ready(input_buffer_in_ready), .out_data(input_buffer_out_data), .out_valid(input_buffer_out_valid),
      .out_ready(input_buffer_out_ready)
  );

  // conv1: three rows in six; 1 pixel x 2 filters; 18 DSPs = 3 units x 3 kernel pieces x 2 inputs
  assign conv1_load_word = table_writer_gathered;
  assign conv1_load_valid = table_writer_write[0];
  assign conv1_load_restart = table_writer_restart;
  assign conv1_out_ready = rescale2_in0_repack_in_ready;
  network_8_conv1 conv1 (
      .clk(aclk), .reset(reset), .in0_data(input_buffer_out_data), .in0_valid(input_buffer_out_valid),
      .in0_ready(conv1_in0_ready), .out_data(conv1_out_data), .out_valid(conv1_out_valid),
      .out_ready(conv1_out_ready), .load_word(conv1_load_word), .load_valid(conv1_load_valid),
      .load_restart(conv1_load_restart)
  );

  // rescale2: 1 a cycle, by a search among 255 loaded thresholds
  assign rescale2_load_word = table_writer_gathered;
  assign rescale2_load_valid = table_writer_write[1];
  assign rescale2_load_restart = table_writer_restart;
  assign rescale2_in0_repack_out_ready = rescale2_in0_ready;
  network_8_repack rescale2_in0_repack (
      .clk(aclk), .reset(reset), .in_data(conv1_out_data), .in_valid(conv1_out_valid),
      .in_ready(rescale2_in0_repack_in_ready), .out_data(rescale2_in0_repack_out_data),
      .out_valid(rescale2_in0_repack_out_valid), .out_ready(rescale2_in0_repack_out_ready)
  );
  assign rescale2_out_ready = rescale2_fork_in_ready;
  network_8_rescale2 rescale2 (
      .clk(aclk), .reset(reset), .in0_data(rescale2_in0_repack_out_data),
      .in0_valid(rescale2_in0_repack_out_valid), .in0_ready(rescale2_in0_ready), .out_data(rescale2_out_data),
      .out_valid(rescale2_out_valid), .out_ready(rescale2_out_ready), .load_word(rescale2_load_word),
      .load_valid(rescale2_load_valid), .load_restart(rescale2_load_restart)
  );
  assign rescale2_fork_out0_ready = conv3_in0_buffer_in_ready;
  assign rescale2_fork_out1_ready = add4_in1_buffer_in_ready;
  network_8_stream_fork rescale2_fork (
      .clk(aclk), .reset(reset), .in_data(rescale2_out_data), .in_valid(rescale2_out_valid),
      .in_ready(rescale2_fork_in_ready), .out0_data(rescale2_fork_out0_data),
      .out0_valid(rescale2_fork_out0_valid), .out0_ready(rescale2_fork_out0_ready),
      .out1_data(rescale2_fork_out1_data), .out1_valid(rescale2_fork_out1_valid),
      .out1_ready(rescale2_fork_out1_ready)
  );

  // conv3: 1 pixel x 2 filters; 3 DSPs = 1 unit x 1 kernel piece x 3 inputs
  assign conv3_load_word = table_writer_gathered;
  assign conv3_load_valid = table_writer_write[2];
  assign conv3_load_restart = table_writer_restart;
  assign conv3_in0_buffer_out_ready = conv3_in0_repack_in_ready;
  network_8_buffer_v2 conv3_in0_buffer (
      .clk(aclk), .reset(reset), .in_data(rescale2_fork_out0_data), .in_valid(rescale2_fork_out0_valid),
      .in_ready(conv3_in0_buffer_in_ready), .out_data(conv3_in0_buffer_out_data),
      .out_valid(conv3_in0_buffer_out_valid), .out_ready(conv3_in0_buffer_out_ready)
  );
  assign conv3_in0_repack_out_ready = conv3_in0_ready;
  network_8_repack_v2 conv3_in0_repack (
      .clk(aclk), .reset(reset), .in_data(conv3_in0_buffer_out_data), .in_valid(conv3_in0_buffer_out_valid),
      .in_ready(conv3_in0_repack_in_ready), .out_data(conv3_in0_repack_out_data),
      .out_valid(conv3_in0_repack_out_valid), .out_ready(conv3_in0_repack_out_ready)
  );
  assign conv3_out_ready = add4_in0_buffer_in_ready;
  network_8_conv3 conv3 (
      .clk(aclk), .reset(reset), .in0_data(conv3_in0_repack_out_data), .in0_valid(conv3_in0_repack_out_valid),
      .in0_ready(conv3_in0_ready), .out_data(conv3_out_data), .out_valid(conv3_out_valid),
      .out_ready(conv3_out_ready), .load_word(conv3_load_word), .load_valid(conv3_load_valid),
      .load_restart(conv3_load_restart)
  );

  // add4: 1 a cycle, as factor * in0 + table[in1]
  assign add4_load_word = table_writer_gathered;
  assign add4_load_valid = table_writer_write[3];
  assign add4_load_restart = table_writer_restart;
  assign add4_in0_buffer_out_ready = add4_in0_ready;
  network_8_buffer_v3 add4_in0_buffer (
      .clk(aclk), .reset(reset), .in_data(conv3_out_data), .in_valid(conv3_out_valid),
      .in_ready(add4_in0_buffer_in_ready), .out_data(add4_in0_buffer_out_data),
      .out_valid(add4_in0_buffer_out_valid), .out_ready(add4_in0_buffer_out_ready)
  );
  assign add4_in1_buffer_out_ready = add4_in1_ready;
  network_8_buffer_v4 add4_in1_buffer (
      .clk(aclk), .reset(reset), .in_data(rescale2_fork_out1_data), .in_valid(rescale2_fork_out1_valid),
      .in_ready(add4_in1_buffer_in_ready), .out_data(add4_in1_buffer_out_data),
      .out_valid(add4_in1_buffer_out_valid), .out_ready(add4_in1_buffer_out_ready)
  );
  assign add4_out_ready = rescale5_in0_ready;
  network_8_add4 add4 (
      .clk(aclk), .reset(reset), .in0_data(add4_in0_buffer_out_data), .in0_valid(add4_in0_buffer_out_valid),
      .in0_ready(add4_in0_ready), .in1_data(add4_in1_buffer_out_data), .in1_valid(add4_in1_buffer_out_valid),
      .in1_ready(add4_in1_ready), .out_data(add4_out_data), .out_valid(add4_out_valid),
      .out_ready(add4_out_ready), .load_word(add4_load_word), .load_valid(add4_load_valid),
      .load_restart(add4_load_restart)
  );

  // rescale5: 1 a cycle, by a search among 255 loaded thresholds
  assign rescale5_load_word = table_writer_gathered;
  assign rescale5_load_valid = table_writer_write[4];
  assign rescale5_load_restart = table_writer_restart;
  assign rescale5_out_ready = pool6_in0_ready;
  network_8_rescale5 rescale5 (
      .clk(aclk), .reset(reset), .in0_data(add4_out_data), .in0_valid(add4_out_valid),
      .in0_ready(rescale5_in0_ready), .out_data(rescale5_out_data), .out_valid(rescale5_out_valid),
      .out_ready(rescale5_out_ready), .load_word(rescale5_load_word), .load_valid(rescale5_load_valid),
      .load_restart(rescale5_load_restart)
  );

  // pool6: mean of 2x2 at stride 2x2, 1 of 6 channels a cycle
  assign pool6_out_ready = rescale7_in0_ready;
  network_8_pool6 pool6 (
      .clk(aclk), .reset(reset), .in0_data(rescale5_out_data), .in0_valid(rescale5_out_valid),
      .in0_ready(pool6_in0_ready), .out_data(pool6_out_data), .out_valid(pool6_out_valid),
      .out_ready(pool6_out_ready)
  );

  // rescale7: 1 a cycle, by a search among 255 loaded thresholds
  assign rescale7_load_word = table_writer_gathered;
  assign rescale7_load_valid = table_writer_write[5];
  assign rescale7_load_restart = table_writer_restart;
  assign rescale7_out_ready = rescale8_in0_ready;
  network_8_rescale7 rescale7 (
      .clk(aclk), .reset(reset), .in0_data(pool6_out_data), .in0_valid(pool6_out_valid),
      .in0_ready(rescale7_in0_ready), .out_data(rescale7_out_data), .out_valid(rescale7_out_valid),
      .out_ready(rescale7_out_ready), .load_word(rescale7_load_word), .load_valid(rescale7_load_valid),
      .load_restart(rescale7_load_restart)
  );

  // rescale8: 1 a cycle, by a table of 256 loaded codes
  assign rescale8_load_word = table_writer_gathered;
  assign rescale8_load_valid = table_writer_write[6];
  assign rescale8_load_restart = table_writer_restart;
  assign rescale8_out_ready = conv10_in0_ready;
  network_8_rescale8 rescale8 (
      .clk(aclk), .reset(reset), .in0_data(rescale7_out_data), .in0_valid(rescale7_out_valid),
      .in0_ready(rescale8_in0_ready), .out_data(rescale8_out_data), .out_valid(rescale8_out_valid),
      .out_ready(rescale8_out_ready), .load_word(rescale8_load_word), .load_valid(rescale8_load_valid),
      .load_restart(rescale8_load_restart)
  );

  // conv10: 1 pixel x 1 filter; 1 DSP = 1 unit x 1 kernel piece x 1 input
  assign conv10_load_word = table_writer_gathered;
  assign conv10_load_valid = table_writer_write[7];
  assign conv10_load_restart = table_writer_restart;
  assign conv10_out_ready = stream_out_in_ready;
  network_8_conv10 conv10 (
      .clk(aclk), .reset(reset), .in0_data(rescale8_out_data), .in0_valid(rescale8_out_valid),
      .in0_ready(conv10_in0_ready), .out_data(conv10_out_data), .out_valid(conv10_out_valid),
      .out_ready(conv10_out_ready), .load_word(conv10_load_word), .load_valid(conv10_load_valid),
      .load_restart(conv10_load_restart)
  );

  // The output stream.
  assign m_axis_ready = m_axis_tready;
  network_8_stream_out stream_out (
      .clk(aclk), .reset(reset), .in_data(conv10_out_data), .in_valid(conv10_out_valid),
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
  network_8_table_writer_v10 table_writer (
      .clk(aclk), .load_word(top_load_word), .load_valid(top_load_valid), .load_restart(top_load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  // The stream of loads.
  assign s_axis_weights_ready = load_receiver_tready;
  assign s_axis_weights_tready = s_axis_weights_ready;
  network_8_load_receiver load_receiver (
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
