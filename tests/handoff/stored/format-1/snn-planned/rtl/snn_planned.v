// 50 inputs x 18 neurons, s4 weights, 5 steps, leak v >> 2, reset by subtraction
// 12 slices: 3 x 1 cascades of 4, each slice adding 2 words of 6 lanes of 8 bits, exactly
// 7 cycles a step: 1 groups of 18 neurons x 7 chunks of 8 inputs; 3 update units, 12-bit potentials
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module snn_planned (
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
  wire has_room;
  wire schedule_in_ready;
  wire schedule_adds;
  wire schedule_completes;
  wire [2:0] schedule_weight_row;
  wire [7:0] schedule_spikes;
  wire [31:0] synapses_load_word;
  wire synapses_load_valid;
  wire synapses_load_restart;
  wire [179:0] synapses_sums;
  wire [31:0] neurons_load_word;
  wire neurons_load_valid;
  wire neurons_load_restart;
  wire neurons_out_ready;
  wire neurons_has_room;
  wire [17:0] neurons_out_data;
  wire neurons_out_valid;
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
  wire [1:0] table_writer_write;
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
  assign stream_in_out_ready = schedule_in_ready;
  snn_planned_stream_in stream_in (
      .clk(aclk), .reset(reset), .waits(frames_wait), .tdata(s_axis_tdata), .tvalid(s_axis_tvalid),
      .tready(stream_in_tready), .moves(stream_in_moves), .out_data(stream_in_out_data),
      .out_valid(stream_in_out_valid), .out_ready(stream_in_out_ready)
  );
  assign s_axis_tready = stream_in_tready;

  // The layer's parts.
  assign has_room = neurons_has_room;
  snn_planned_schedule schedule (
      .clk(aclk), .reset(reset), .has_room(has_room), .in_data(stream_in_out_data),
      .in_valid(stream_in_out_valid), .in_ready(schedule_in_ready), .adds(schedule_adds),
      .completes(schedule_completes), .weight_row(schedule_weight_row), .spikes(schedule_spikes)
  );
  assign synapses_load_word = table_writer_gathered;
  assign synapses_load_valid = table_writer_write[0];
  assign synapses_load_restart = table_writer_restart;
  snn_planned_synapses synapses (
      .clk(aclk), .reset(reset), .adds(schedule_adds), .completes(schedule_completes),
      .weight_row(schedule_weight_row), .spikes(schedule_spikes), .sums(synapses_sums),
      .load_word(synapses_load_word), .load_valid(synapses_load_valid), .load_restart(synapses_load_restart)
  );
  assign neurons_load_word = table_writer_gathered;
  assign neurons_load_valid = table_writer_write[1];
  assign neurons_load_restart = table_writer_restart;
  assign neurons_out_ready = stream_out_in_ready;
  snn_planned_neurons neurons (
      .clk(aclk), .reset(reset), .completes(schedule_completes), .sums(synapses_sums),
      .has_room(neurons_has_room), .out_data(neurons_out_data), .out_valid(neurons_out_valid),
      .out_ready(neurons_out_ready), .load_word(neurons_load_word), .load_valid(neurons_load_valid),
      .load_restart(neurons_load_restart)
  );

  // The output stream.
  assign m_axis_ready = m_axis_tready;
  snn_planned_stream_out stream_out (
      .clk(aclk), .reset(reset), .in_data(neurons_out_data), .in_valid(neurons_out_valid),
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
  snn_planned_table_writer_v3 table_writer (
      .clk(aclk), .load_word(top_load_word), .load_valid(top_load_valid), .load_restart(top_load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  // The stream of loads.
  assign s_axis_weights_ready = load_receiver_tready;
  assign s_axis_weights_tready = s_axis_weights_ready;
  snn_planned_load_receiver load_receiver (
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
