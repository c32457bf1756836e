// 9 stages on 4 DSPs, with about 2204 LUTs and 2 block RAMs
// 4608 cycles from frame to frame, and about 8033 through the network
// The slowest stage is stem
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet (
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
  wire [3:0] stream_in_out_data;
  wire stream_in_out_valid;
  wire input_buffer_out_ready;
  wire input_buffer_in_ready;
  wire [3:0] input_buffer_out_data;
  wire input_buffer_out_valid;
  wire [31:0] stem_load_word;
  wire stem_load_valid;
  wire stem_load_restart;
  wire stem_out_ready;
  wire stem_in0_ready;
  wire [11:0] stem_out_data;
  wire stem_out_valid;
  wire [31:0] stem_codes_load_word;
  wire stem_codes_load_valid;
  wire stem_codes_load_restart;
  wire stem_codes_out_ready;
  wire stem_codes_in0_ready;
  wire [3:0] stem_codes_out_data;
  wire stem_codes_out_valid;
  wire stem_codes_fork_out0_ready;
  wire stem_codes_fork_out1_ready;
  wire stem_codes_fork_in_ready;
  wire [3:0] stem_codes_fork_out0_data;
  wire stem_codes_fork_out0_valid;
  wire [3:0] stem_codes_fork_out1_data;
  wire stem_codes_fork_out1_valid;
  wire [31:0] inner_load_word;
  wire inner_load_valid;
  wire inner_load_restart;
  wire inner_in0_buffer_out_ready;
  wire inner_in0_buffer_in_ready;
  wire [3:0] inner_in0_buffer_out_data;
  wire inner_in0_buffer_out_valid;
  wire inner_out_ready;
  wire inner_in0_ready;
  wire [14:0] inner_out_data;
  wire inner_out_valid;
  wire [31:0] inner_codes_load_word;
  wire inner_codes_load_valid;
  wire inner_codes_load_restart;
  wire inner_codes_out_ready;
  wire inner_codes_in0_ready;
  wire [3:0] inner_codes_out_data;
  wire inner_codes_out_valid;
  wire [31:0] outer_load_word;
  wire outer_load_valid;
  wire outer_load_restart;
  wire outer_out_ready;
  wire outer_in0_ready;
  wire [14:0] outer_out_data;
  wire outer_out_valid;
  wire [31:0] add_load_word;
  wire add_load_valid;
  wire add_load_restart;
  wire add_in0_buffer_out_ready;
  wire add_in0_buffer_in_ready;
  wire [14:0] add_in0_buffer_out_data;
  wire add_in0_buffer_out_valid;
  wire add_in1_buffer_out_ready;
  wire add_in1_buffer_in_ready;
  wire [3:0] add_in1_buffer_out_data;
  wire add_in1_buffer_out_valid;
  wire add_out_ready;
  wire add_in0_ready;
  wire add_in1_ready;
  wire [23:0] add_out_data;
  wire add_out_valid;
  wire [31:0] outer_codes_load_word;
  wire outer_codes_load_valid;
  wire outer_codes_load_restart;
  wire outer_codes_out_ready;
  wire outer_codes_in0_ready;
  wire [3:0] outer_codes_out_data;
  wire outer_codes_out_valid;
  wire pool_out_ready;
  wire pool_in0_ready;
  wire [3:0] pool_out_data;
  wire pool_out_valid;
  wire [31:0] dense_load_word;
  wire dense_load_valid;
  wire dense_load_restart;
  wire dense_out_ready;
  wire dense_in0_ready;
  wire [14:0] dense_out_data;
  wire dense_out_valid;
  wire m_axis_ready;
  wire stream_out_in_ready;
  wire [31:0] stream_out_tdata;
  wire stream_out_tvalid;
  wire stream_out_tlast;
  wire [31:0] top_load_word;
  wire top_load_valid;
  wire top_load_restart;
  wire [31:0] table_writer_gathered;
  wire [10:0] table_writer_row;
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
  digits_resnet_stream_in stream_in (
      .clk(aclk), .reset(reset), .waits(frames_wait), .tdata(s_axis_tdata), .tvalid(s_axis_tvalid),
      .tready(stream_in_tready), .moves(stream_in_moves), .out_data(stream_in_out_data),
      .out_valid(stream_in_out_valid), .out_ready(stream_in_out_ready)
  );
  assign s_axis_tready = stream_in_tready;
  assign input_buffer_out_ready = stem_in0_ready;
  digits_resnet_buffer input_buffer (
      .clk(aclk), .reset(reset), .in_data(stream_in_out_data), .in_valid(stream_in_out_valid),
      .in_ready(input_buffer_in_ready), .out_data(input_buffer_out_data), .out_valid(input_buffer_out_valid),
      .out_ready(input_buffer_out_ready)
  );

  // stem: 1 pixel x 1 filter; 1 DSP = 1 unit x 1 kernel piece x 1 input
  assign stem_load_word = table_writer_gathered;
  assign stem_load_valid = table_writer_write[0];
  assign stem_load_restart = table_writer_restart;
  assign stem_out_ready = stem_codes_in0_ready;
  digits_resnet_stem stem (
      .clk(aclk), .reset(reset), .in0_data(input_buffer_out_data), .in0_valid(input_buffer_out_valid),
      .in0_ready(stem_in0_ready), .out_data(stem_out_data), .out_valid(stem_out_valid),
      .out_ready(stem_out_ready), .load_word(stem_load_word), .load_valid(stem_load_valid),
      .load_restart(stem_load_restart)
  );

  // stem_codes: 1 a cycle, by a search among 15 loaded thresholds
  assign stem_codes_load_word = table_writer_gathered;
  assign stem_codes_load_valid = table_writer_write[1];
  assign stem_codes_load_restart = table_writer_restart;
  assign stem_codes_out_ready = stem_codes_fork_in_ready;
  digits_resnet_stem_codes stem_codes (
      .clk(aclk), .reset(reset), .in0_data(stem_out_data), .in0_valid(stem_out_valid),
      .in0_ready(stem_codes_in0_ready), .out_data(stem_codes_out_data), .out_valid(stem_codes_out_valid),
      .out_ready(stem_codes_out_ready), .load_word(stem_codes_load_word), .load_valid(stem_codes_load_valid),
      .load_restart(stem_codes_load_restart)
  );
  assign stem_codes_fork_out0_ready = inner_in0_buffer_in_ready;
  assign stem_codes_fork_out1_ready = add_in1_buffer_in_ready;
  digits_resnet_stream_fork stem_codes_fork (
      .clk(aclk), .reset(reset), .in_data(stem_codes_out_data), .in_valid(stem_codes_out_valid),
      .in_ready(stem_codes_fork_in_ready), .out0_data(stem_codes_fork_out0_data),
      .out0_valid(stem_codes_fork_out0_valid), .out0_ready(stem_codes_fork_out0_ready),
      .out1_data(stem_codes_fork_out1_data), .out1_valid(stem_codes_fork_out1_valid),
      .out1_ready(stem_codes_fork_out1_ready)
  );

  // inner: 2 pixels x 4 filters; 1 DSP = 1 unit x 1 kernel piece x 1 input
  assign inner_load_word = table_writer_gathered;
  assign inner_load_valid = table_writer_write[2];
  assign inner_load_restart = table_writer_restart;
  assign inner_in0_buffer_out_ready = inner_in0_ready;
  digits_resnet_buffer inner_in0_buffer (
      .clk(aclk), .reset(reset), .in_data(stem_codes_fork_out0_data), .in_valid(stem_codes_fork_out0_valid),
      .in_ready(inner_in0_buffer_in_ready), .out_data(inner_in0_buffer_out_data),
      .out_valid(inner_in0_buffer_out_valid), .out_ready(inner_in0_buffer_out_ready)
  );
  assign inner_out_ready = inner_codes_in0_ready;
  digits_resnet_inner inner (
      .clk(aclk), .reset(reset), .in0_data(inner_in0_buffer_out_data), .in0_valid(inner_in0_buffer_out_valid),
      .in0_ready(inner_in0_ready), .out_data(inner_out_data), .out_valid(inner_out_valid),
      .out_ready(inner_out_ready), .load_word(inner_load_word), .load_valid(inner_load_valid),
      .load_restart(inner_load_restart)
  );

  // inner_codes: 1 a cycle, by a search among 15 loaded thresholds
  assign inner_codes_load_word = table_writer_gathered;
  assign inner_codes_load_valid = table_writer_write[3];
  assign inner_codes_load_restart = table_writer_restart;
  assign inner_codes_out_ready = outer_in0_ready;
  digits_resnet_inner_codes inner_codes (
      .clk(aclk), .reset(reset), .in0_data(inner_out_data), .in0_valid(inner_out_valid),
      .in0_ready(inner_codes_in0_ready), .out_data(inner_codes_out_data), .out_valid(inner_codes_out_valid),
      .out_ready(inner_codes_out_ready), .load_word(inner_codes_load_word),
      .load_valid(inner_codes_load_valid), .load_restart(inner_codes_load_restart)
  );

  // outer: 2 pixels x 4 filters; 1 DSP = 1 unit x 1 kernel piece x 1 input
  assign outer_load_word = table_writer_gathered;
  assign outer_load_valid = table_writer_write[4];
  assign outer_load_restart = table_writer_restart;
  assign outer_out_ready = add_in0_buffer_in_ready;
  digits_resnet_outer outer (
      .clk(aclk), .reset(reset), .in0_data(inner_codes_out_data), .in0_valid(inner_codes_out_valid),
      .in0_ready(outer_in0_ready), .out_data(outer_out_data), .out_valid(outer_out_valid),
      .out_ready(outer_out_ready), .load_word(outer_load_word), .load_valid(outer_load_valid),
      .load_restart(outer_load_restart)
  );

  // add: 1 a cycle, as factor * in0 + table[in1]
  assign add_load_word = table_writer_gathered;
  assign add_load_valid = table_writer_write[5];
  assign add_load_restart = table_writer_restart;
  assign add_in0_buffer_out_ready = add_in0_ready;
  digits_resnet_buffer_v2 add_in0_buffer (
      .clk(aclk), .reset(reset), .in_data(outer_out_data), .in_valid(outer_out_valid),
      .in_ready(add_in0_buffer_in_ready), .out_data(add_in0_buffer_out_data),
      .out_valid(add_in0_buffer_out_valid), .out_ready(add_in0_buffer_out_ready)
  );
  assign add_in1_buffer_out_ready = add_in1_ready;
  digits_resnet_buffer_v3 add_in1_buffer (
      .clk(aclk), .reset(reset), .in_data(stem_codes_fork_out1_data), .in_valid(stem_codes_fork_out1_valid),
      .in_ready(add_in1_buffer_in_ready), .out_data(add_in1_buffer_out_data),
      .out_valid(add_in1_buffer_out_valid), .out_ready(add_in1_buffer_out_ready)
  );
  assign add_out_ready = outer_codes_in0_ready;
  digits_resnet_add add (
      .clk(aclk), .reset(reset), .in0_data(add_in0_buffer_out_data), .in0_valid(add_in0_buffer_out_valid),
      .in0_ready(add_in0_ready), .in1_data(add_in1_buffer_out_data), .in1_valid(add_in1_buffer_out_valid),
      .in1_ready(add_in1_ready), .out_data(add_out_data), .out_valid(add_out_valid),
      .out_ready(add_out_ready), .load_word(add_load_word), .load_valid(add_load_valid),
      .load_restart(add_load_restart)
  );

  // outer_codes: 1 a cycle, by a search among 15 loaded thresholds
  assign outer_codes_load_word = table_writer_gathered;
  assign outer_codes_load_valid = table_writer_write[6];
  assign outer_codes_load_restart = table_writer_restart;
  assign outer_codes_out_ready = pool_in0_ready;
  digits_resnet_outer_codes outer_codes (
      .clk(aclk), .reset(reset), .in0_data(add_out_data), .in0_valid(add_out_valid),
      .in0_ready(outer_codes_in0_ready), .out_data(outer_codes_out_data), .out_valid(outer_codes_out_valid),
      .out_ready(outer_codes_out_ready), .load_word(outer_codes_load_word),
      .load_valid(outer_codes_load_valid), .load_restart(outer_codes_load_restart)
  );

  // pool: max of 2x2 at stride 2x2, 1 of 8 channels a cycle
  assign pool_out_ready = dense_in0_ready;
  digits_resnet_pool pool (
      .clk(aclk), .reset(reset), .in0_data(outer_codes_out_data), .in0_valid(outer_codes_out_valid),
      .in0_ready(pool_in0_ready), .out_data(pool_out_data), .out_valid(pool_out_valid),
      .out_ready(pool_out_ready)
  );

  // dense: 1 pixel x 1 filter; 1 DSP = 1 unit x 1 kernel piece x 1 input
  assign dense_load_word = table_writer_gathered;
  assign dense_load_valid = table_writer_write[7];
  assign dense_load_restart = table_writer_restart;
  assign dense_out_ready = stream_out_in_ready;
  digits_resnet_dense dense (
      .clk(aclk), .reset(reset), .in0_data(pool_out_data), .in0_valid(pool_out_valid),
      .in0_ready(dense_in0_ready), .out_data(dense_out_data), .out_valid(dense_out_valid),
      .out_ready(dense_out_ready), .load_word(dense_load_word), .load_valid(dense_load_valid),
      .load_restart(dense_load_restart)
  );

  // The output stream.
  assign m_axis_ready = m_axis_tready;
  digits_resnet_stream_out stream_out (
      .clk(aclk), .reset(reset), .in_data(dense_out_data), .in_valid(dense_out_valid),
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
  digits_resnet_table_writer_v6 table_writer (
      .clk(aclk), .load_word(top_load_word), .load_valid(top_load_valid), .load_restart(top_load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  // The stream of loads.
  assign s_axis_weights_ready = load_receiver_tready;
  assign s_axis_weights_tready = s_axis_weights_ready;
  digits_resnet_load_receiver load_receiver (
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
