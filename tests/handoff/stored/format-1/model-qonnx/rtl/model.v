// 8 stages on 16 DSPs, with about 4796 LUTs and 0 block RAMs
// 144 cycles from frame to frame, and about 740 through the network
// The slowest stage is first
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module model (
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
  wire [7:0] stream_in_out_data;
  wire stream_in_out_valid;
  wire input_buffer_out_ready;
  wire input_buffer_in_ready;
  wire [7:0] input_buffer_out_data;
  wire input_buffer_out_valid;
  wire [31:0] first_load_word;
  wire first_load_valid;
  wire first_load_restart;
  wire first_out_ready;
  wire first_in0_ready;
  wire [41:0] first_out_data;
  wire first_out_valid;
  wire [31:0] Quant5_load_word;
  wire Quant5_load_valid;
  wire Quant5_load_restart;
  wire Quant5_in0_repack_out_ready;
  wire Quant5_in0_repack_in_ready;
  wire [27:0] Quant5_in0_repack_out_data;
  wire Quant5_in0_repack_out_valid;
  wire Quant5_out_ready;
  wire Quant5_in0_ready;
  wire [7:0] Quant5_out_data;
  wire Quant5_out_valid;
  wire Quant5_fork_out0_ready;
  wire Quant5_fork_out1_ready;
  wire Quant5_fork_in_ready;
  wire [7:0] Quant5_fork_out0_data;
  wire Quant5_fork_out0_valid;
  wire [7:0] Quant5_fork_out1_data;
  wire Quant5_fork_out1_valid;
  wire [31:0] second_load_word;
  wire second_load_valid;
  wire second_load_restart;
  wire second_in0_buffer_out_ready;
  wire second_in0_buffer_in_ready;
  wire [7:0] second_in0_buffer_out_data;
  wire second_in0_buffer_out_valid;
  wire second_in0_repack_out_ready;
  wire second_in0_repack_in_ready;
  wire [11:0] second_in0_repack_out_data;
  wire second_in0_repack_out_valid;
  wire second_out_ready;
  wire second_in0_ready;
  wire [27:0] second_out_data;
  wire second_out_valid;
  wire [31:0] Quant9_load_word;
  wire Quant9_load_valid;
  wire Quant9_load_restart;
  wire Quant9_out_ready;
  wire Quant9_in0_ready;
  wire [7:0] Quant9_out_data;
  wire Quant9_out_valid;
  wire [31:0] Add10_load_word;
  wire Add10_load_valid;
  wire Add10_load_restart;
  wire Add10_in0_buffer_out_ready;
  wire Add10_in0_buffer_in_ready;
  wire [7:0] Add10_in0_buffer_out_data;
  wire Add10_in0_buffer_out_valid;
  wire Add10_in1_buffer_out_ready;
  wire Add10_in1_buffer_in_ready;
  wire [7:0] Add10_in1_buffer_out_data;
  wire Add10_in1_buffer_out_valid;
  wire Add10_out_ready;
  wire Add10_in0_ready;
  wire Add10_in1_ready;
  wire [73:0] Add10_out_data;
  wire Add10_out_valid;
  wire [31:0] Quant12_load_word;
  wire Quant12_load_valid;
  wire Quant12_load_restart;
  wire Quant12_out_ready;
  wire Quant12_in0_ready;
  wire [7:0] Quant12_out_data;
  wire Quant12_out_valid;
  wire MaxPool13_out_ready;
  wire MaxPool13_in0_ready;
  wire [7:0] MaxPool13_out_data;
  wire MaxPool13_out_valid;
  wire [31:0] last_conv_load_word;
  wire last_conv_load_valid;
  wire last_conv_load_restart;
  wire last_conv_in0_repack_out_ready;
  wire last_conv_in0_repack_in_ready;
  wire [3:0] last_conv_in0_repack_out_data;
  wire last_conv_in0_repack_out_valid;
  wire last_conv_out_ready;
  wire last_conv_in0_ready;
  wire [12:0] last_conv_out_data;
  wire last_conv_out_valid;
  wire m_axis_ready;
  wire stream_out_in_ready;
  wire [31:0] stream_out_tdata;
  wire stream_out_tvalid;
  wire stream_out_tlast;
  wire [31:0] top_load_word;
  wire top_load_valid;
  wire top_load_restart;
  wire [31:0] table_writer_gathered;
  wire [7:0] table_writer_row;
  wire [6:0] table_writer_write;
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
  model_stream_in stream_in (
      .clk(aclk), .reset(reset), .waits(frames_wait), .tdata(s_axis_tdata), .tvalid(s_axis_tvalid),
      .tready(stream_in_tready), .moves(stream_in_moves), .out_data(stream_in_out_data),
      .out_valid(stream_in_out_valid), .out_ready(stream_in_out_ready)
  );
  assign s_axis_tready = stream_in_tready;
  assign input_buffer_out_ready = first_in0_ready;
  model_buffer input_buffer (
      .clk(aclk), .reset(reset), .in_data(stream_in_out_data), .in_valid(stream_in_out_valid),
      .in_ready(input_buffer_in_ready), .out_data(input_buffer_out_data), .out_valid(input_buffer_out_valid),
      .out_ready(input_buffer_out_ready)
  );

  // first: three rows in six; 2 pixels x 3 taps; 6 DSPs = 3 units x 1 kernel piece x 2 inputs
  assign first_load_word = table_writer_gathered;
  assign first_load_valid = table_writer_write[0];
  assign first_load_restart = table_writer_restart;
  assign first_out_ready = Quant5_in0_repack_in_ready;
  model_first first (
      .clk(aclk), .reset(reset), .in0_data(input_buffer_out_data), .in0_valid(input_buffer_out_valid),
      .in0_ready(first_in0_ready), .out_data(first_out_data), .out_valid(first_out_valid),
      .out_ready(first_out_ready), .load_word(first_load_word), .load_valid(first_load_valid),
      .load_restart(first_load_restart)
  );

  // Quant5: 2 a cycle, by a search among 15 loaded thresholds
  assign Quant5_load_word = table_writer_gathered;
  assign Quant5_load_valid = table_writer_write[1];
  assign Quant5_load_restart = table_writer_restart;
  assign Quant5_in0_repack_out_ready = Quant5_in0_ready;
  model_repack Quant5_in0_repack (
      .clk(aclk), .reset(reset), .in_data(first_out_data), .in_valid(first_out_valid),
      .in_ready(Quant5_in0_repack_in_ready), .out_data(Quant5_in0_repack_out_data),
      .out_valid(Quant5_in0_repack_out_valid), .out_ready(Quant5_in0_repack_out_ready)
  );
  assign Quant5_out_ready = Quant5_fork_in_ready;
  model_Quant5 Quant5 (
      .clk(aclk), .reset(reset), .in0_data(Quant5_in0_repack_out_data),
      .in0_valid(Quant5_in0_repack_out_valid), .in0_ready(Quant5_in0_ready), .out_data(Quant5_out_data),
      .out_valid(Quant5_out_valid), .out_ready(Quant5_out_ready), .load_word(Quant5_load_word),
      .load_valid(Quant5_load_valid), .load_restart(Quant5_load_restart)
  );
  assign Quant5_fork_out0_ready = second_in0_buffer_in_ready;
  assign Quant5_fork_out1_ready = Add10_in0_buffer_in_ready;
  model_stream_fork Quant5_fork (
      .clk(aclk), .reset(reset), .in_data(Quant5_out_data), .in_valid(Quant5_out_valid),
      .in_ready(Quant5_fork_in_ready), .out0_data(Quant5_fork_out0_data), .out0_valid(Quant5_fork_out0_valid),
      .out0_ready(Quant5_fork_out0_ready), .out1_data(Quant5_fork_out1_data),
      .out1_valid(Quant5_fork_out1_valid), .out1_ready(Quant5_fork_out1_ready)
  );

  // second: 3 pixels x 3 taps; 9 DSPs = 1 unit x 3 kernel pieces x 3 inputs
  assign second_load_word = table_writer_gathered;
  assign second_load_valid = table_writer_write[2];
  assign second_load_restart = table_writer_restart;
  assign second_in0_buffer_out_ready = second_in0_repack_in_ready;
  model_buffer second_in0_buffer (
      .clk(aclk), .reset(reset), .in_data(Quant5_fork_out0_data), .in_valid(Quant5_fork_out0_valid),
      .in_ready(second_in0_buffer_in_ready), .out_data(second_in0_buffer_out_data),
      .out_valid(second_in0_buffer_out_valid), .out_ready(second_in0_buffer_out_ready)
  );
  assign second_in0_repack_out_ready = second_in0_ready;
  model_repack_v2 second_in0_repack (
      .clk(aclk), .reset(reset), .in_data(second_in0_buffer_out_data), .in_valid(second_in0_buffer_out_valid),
      .in_ready(second_in0_repack_in_ready), .out_data(second_in0_repack_out_data),
      .out_valid(second_in0_repack_out_valid), .out_ready(second_in0_repack_out_ready)
  );
  assign second_out_ready = Quant9_in0_ready;
  model_second second (
      .clk(aclk), .reset(reset), .in0_data(second_in0_repack_out_data),
      .in0_valid(second_in0_repack_out_valid), .in0_ready(second_in0_ready), .out_data(second_out_data),
      .out_valid(second_out_valid), .out_ready(second_out_ready), .load_word(second_load_word),
      .load_valid(second_load_valid), .load_restart(second_load_restart)
  );

  // Quant9: 2 a cycle, by a search among 15 loaded thresholds
  assign Quant9_load_word = table_writer_gathered;
  assign Quant9_load_valid = table_writer_write[3];
  assign Quant9_load_restart = table_writer_restart;
  assign Quant9_out_ready = Add10_in1_buffer_in_ready;
  model_Quant9 Quant9 (
      .clk(aclk), .reset(reset), .in0_data(second_out_data), .in0_valid(second_out_valid),
      .in0_ready(Quant9_in0_ready), .out_data(Quant9_out_data), .out_valid(Quant9_out_valid),
      .out_ready(Quant9_out_ready), .load_word(Quant9_load_word), .load_valid(Quant9_load_valid),
      .load_restart(Quant9_load_restart)
  );

  // Add10: 2 a cycle, as table[in0] + table[in1]
  assign Add10_load_word = table_writer_gathered;
  assign Add10_load_valid = table_writer_write[4];
  assign Add10_load_restart = table_writer_restart;
  assign Add10_in0_buffer_out_ready = Add10_in0_ready;
  model_buffer_v2 Add10_in0_buffer (
      .clk(aclk), .reset(reset), .in_data(Quant5_fork_out1_data), .in_valid(Quant5_fork_out1_valid),
      .in_ready(Add10_in0_buffer_in_ready), .out_data(Add10_in0_buffer_out_data),
      .out_valid(Add10_in0_buffer_out_valid), .out_ready(Add10_in0_buffer_out_ready)
  );
  assign Add10_in1_buffer_out_ready = Add10_in1_ready;
  model_buffer_v3 Add10_in1_buffer (
      .clk(aclk), .reset(reset), .in_data(Quant9_out_data), .in_valid(Quant9_out_valid),
      .in_ready(Add10_in1_buffer_in_ready), .out_data(Add10_in1_buffer_out_data),
      .out_valid(Add10_in1_buffer_out_valid), .out_ready(Add10_in1_buffer_out_ready)
  );
  assign Add10_out_ready = Quant12_in0_ready;
  model_Add10 Add10 (
      .clk(aclk), .reset(reset), .in0_data(Add10_in0_buffer_out_data), .in0_valid(Add10_in0_buffer_out_valid),
      .in0_ready(Add10_in0_ready), .in1_data(Add10_in1_buffer_out_data),
      .in1_valid(Add10_in1_buffer_out_valid), .in1_ready(Add10_in1_ready), .out_data(Add10_out_data),
      .out_valid(Add10_out_valid), .out_ready(Add10_out_ready), .load_word(Add10_load_word),
      .load_valid(Add10_load_valid), .load_restart(Add10_load_restart)
  );

  // Quant12: 2 a cycle, by a search among 15 loaded thresholds
  assign Quant12_load_word = table_writer_gathered;
  assign Quant12_load_valid = table_writer_write[5];
  assign Quant12_load_restart = table_writer_restart;
  assign Quant12_out_ready = MaxPool13_in0_ready;
  model_Quant12 Quant12 (
      .clk(aclk), .reset(reset), .in0_data(Add10_out_data), .in0_valid(Add10_out_valid),
      .in0_ready(Quant12_in0_ready), .out_data(Quant12_out_data), .out_valid(Quant12_out_valid),
      .out_ready(Quant12_out_ready), .load_word(Quant12_load_word), .load_valid(Quant12_load_valid),
      .load_restart(Quant12_load_restart)
  );

  // MaxPool13: max of 3x3 at stride 3x3, 2 of 6 channels a cycle
  assign MaxPool13_out_ready = last_conv_in0_repack_in_ready;
  model_MaxPool13 MaxPool13 (
      .clk(aclk), .reset(reset), .in0_data(Quant12_out_data), .in0_valid(Quant12_out_valid),
      .in0_ready(MaxPool13_in0_ready), .out_data(MaxPool13_out_data), .out_valid(MaxPool13_out_valid),
      .out_ready(MaxPool13_out_ready)
  );

  // last_conv: 1 pixel x 1 filter; 1 DSP = 1 unit x 1 kernel piece x 1 input
  assign last_conv_load_word = table_writer_gathered;
  assign last_conv_load_valid = table_writer_write[6];
  assign last_conv_load_restart = table_writer_restart;
  assign last_conv_in0_repack_out_ready = last_conv_in0_ready;
  model_repack_v3 last_conv_in0_repack (
      .clk(aclk), .reset(reset), .in_data(MaxPool13_out_data), .in_valid(MaxPool13_out_valid),
      .in_ready(last_conv_in0_repack_in_ready), .out_data(last_conv_in0_repack_out_data),
      .out_valid(last_conv_in0_repack_out_valid), .out_ready(last_conv_in0_repack_out_ready)
  );
  assign last_conv_out_ready = stream_out_in_ready;
  model_last_conv last_conv (
      .clk(aclk), .reset(reset), .in0_data(last_conv_in0_repack_out_data),
      .in0_valid(last_conv_in0_repack_out_valid), .in0_ready(last_conv_in0_ready),
      .out_data(last_conv_out_data), .out_valid(last_conv_out_valid), .out_ready(last_conv_out_ready),
      .load_word(last_conv_load_word), .load_valid(last_conv_load_valid),
      .load_restart(last_conv_load_restart)
  );

  // The output stream.
  assign m_axis_ready = m_axis_tready;
  model_stream_out stream_out (
      .clk(aclk), .reset(reset), .in_data(last_conv_out_data), .in_valid(last_conv_out_valid),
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
  model_table_writer_v9 table_writer (
      .clk(aclk), .load_word(top_load_word), .load_valid(top_load_valid), .load_restart(top_load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  // The stream of loads.
  assign s_axis_weights_ready = load_receiver_tready;
  assign s_axis_weights_tready = s_axis_weights_ready;
  model_load_receiver load_receiver (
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
