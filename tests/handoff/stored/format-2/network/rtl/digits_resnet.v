// 9 stages on 8 DSPs, with about 2240 LUTs and 2.5 block RAMs
// 1152 cycles from frame to frame, and about 2804 through the network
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
    output wire m_axis_tlast
);
  (* keep = "true" *) reg  reset = 1'b1;
  wire stream_in_out_ready;
  wire stream_in_tready;
  wire [3:0] stream_in_out_data;
  wire stream_in_out_valid;
  (* keep = "true" *) reg  stem_reset = 1'b1;
  wire stem_out_ready;
  wire stem_in0_ready;
  wire [9:0] stem_out_data;
  wire stem_out_valid;
  (* keep = "true" *) reg  stem_codes_reset = 1'b1;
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
  (* keep = "true" *) reg  inner_reset = 1'b1;
  wire inner_in0_buffer_out_ready;
  wire inner_in0_buffer_in_ready;
  wire [3:0] inner_in0_buffer_out_data;
  wire inner_in0_buffer_out_valid;
  wire inner_in0_repack_out_ready;
  wire inner_in0_repack_in_ready;
  wire [11:0] inner_in0_repack_out_data;
  wire inner_in0_repack_out_valid;
  wire inner_out_ready;
  wire inner_in0_ready;
  wire [12:0] inner_out_data;
  wire inner_out_valid;
  (* keep = "true" *) reg  inner_codes_reset = 1'b1;
  wire inner_codes_out_ready;
  wire inner_codes_in0_ready;
  wire [3:0] inner_codes_out_data;
  wire inner_codes_out_valid;
  (* keep = "true" *) reg  outer_reset = 1'b1;
  wire outer_in0_repack_out_ready;
  wire outer_in0_repack_in_ready;
  wire [11:0] outer_in0_repack_out_data;
  wire outer_in0_repack_out_valid;
  wire outer_out_ready;
  wire outer_in0_ready;
  wire [12:0] outer_out_data;
  wire outer_out_valid;
  (* keep = "true" *) reg  add_reset = 1'b1;
  wire add_in0_buffer_out_ready;
  wire add_in0_buffer_in_ready;
  wire [12:0] add_in0_buffer_out_data;
  wire add_in0_buffer_out_valid;
  wire add_in1_buffer_out_ready;
  wire add_in1_buffer_in_ready;
  wire [3:0] add_in1_buffer_out_data;
  wire add_in1_buffer_out_valid;
  wire add_in1_buffer_out_ready_v2;
  wire add_in1_buffer_v2_in_ready;
  wire [3:0] add_in1_buffer_v2_out_data;
  wire add_in1_buffer_v2_out_valid;
  wire add_out_ready;
  wire add_in0_ready;
  wire add_in1_ready;
  wire [12:0] add_out_data;
  wire add_out_valid;
  (* keep = "true" *) reg  outer_codes_reset = 1'b1;
  wire outer_codes_out_ready;
  wire outer_codes_in0_ready;
  wire [3:0] outer_codes_out_data;
  wire outer_codes_out_valid;
  (* keep = "true" *) reg  pool_reset = 1'b1;
  wire pool_out_ready;
  wire pool_in0_ready;
  wire [3:0] pool_out_data;
  wire pool_out_valid;
  (* keep = "true" *) reg  dense_reset = 1'b1;
  wire dense_out_ready;
  wire dense_in0_ready;
  wire [12:0] dense_out_data;
  wire dense_out_valid;
  wire m_axis_ready;
  wire stream_out_in_ready;
  wire [31:0] stream_out_tdata;
  wire stream_out_tvalid;
  wire stream_out_tlast;

  (* keep = "true" *) always @(posedge aclk) reset <= ~aresetn;

  // The input stream s_axis.
  assign stream_in_out_ready = stem_in0_ready;
  digits_resnet_stream_in stream_in (
      .clk(aclk), .reset(reset), .waits(1'b0), .tdata(s_axis_tdata), .tvalid(s_axis_tvalid),
      .tready(stream_in_tready), .out_data(stream_in_out_data), .out_valid(stream_in_out_valid),
      .out_ready(stream_in_out_ready)
  );
  assign s_axis_tready = stream_in_tready;

  // stem: 1 pixel x 4 filters; 1 DSP = 1 unit x 1 kernel piece x 1 input
  (* keep = "true" *) always @(posedge aclk) stem_reset <= ~aresetn;
  assign stem_out_ready = stem_codes_in0_ready;
  digits_resnet_stem stem (
      .clk(aclk), .reset(stem_reset), .in0_data(stream_in_out_data), .in0_valid(stream_in_out_valid),
      .in0_ready(stem_in0_ready), .out_data(stem_out_data), .out_valid(stem_out_valid),
      .out_ready(stem_out_ready)
  );

  // stem_codes: 1 a cycle, by a shift
  (* keep = "true" *) always @(posedge aclk) stem_codes_reset <= ~aresetn;
  assign stem_codes_out_ready = stem_codes_fork_in_ready;
  digits_resnet_stem_codes stem_codes (
      .clk(aclk), .reset(stem_codes_reset), .in0_data(stem_out_data), .in0_valid(stem_out_valid),
      .in0_ready(stem_codes_in0_ready), .out_data(stem_codes_out_data), .out_valid(stem_codes_out_valid),
      .out_ready(stem_codes_out_ready)
  );
  assign stem_codes_fork_out0_ready = inner_in0_buffer_in_ready;
  assign stem_codes_fork_out1_ready = add_in1_buffer_in_ready;
  digits_resnet_stream_fork stem_codes_fork (
      .clk(aclk), .reset(stem_codes_reset), .in_data(stem_codes_out_data), .in_valid(stem_codes_out_valid),
      .in_ready(stem_codes_fork_in_ready), .out0_data(stem_codes_fork_out0_data),
      .out0_valid(stem_codes_fork_out0_valid), .out0_ready(stem_codes_fork_out0_ready),
      .out1_data(stem_codes_fork_out1_data), .out1_valid(stem_codes_fork_out1_valid),
      .out1_ready(stem_codes_fork_out1_ready)
  );

  // inner: 4 pixels x 3 taps; 3 DSPs = 1 unit x 1 kernel piece x 3 inputs
  (* keep = "true" *) always @(posedge aclk) inner_reset <= ~aresetn;
  assign inner_in0_buffer_out_ready = inner_in0_repack_in_ready;
  digits_resnet_buffer inner_in0_buffer (
      .clk(aclk), .reset(inner_reset), .in_data(stem_codes_fork_out0_data),
      .in_valid(stem_codes_fork_out0_valid), .in_ready(inner_in0_buffer_in_ready),
      .out_data(inner_in0_buffer_out_data), .out_valid(inner_in0_buffer_out_valid),
      .out_ready(inner_in0_buffer_out_ready)
  );
  assign inner_in0_repack_out_ready = inner_in0_ready;
  digits_resnet_repack inner_in0_repack (
      .clk(aclk), .reset(inner_reset), .in_data(inner_in0_buffer_out_data),
      .in_valid(inner_in0_buffer_out_valid), .in_ready(inner_in0_repack_in_ready),
      .out_data(inner_in0_repack_out_data), .out_valid(inner_in0_repack_out_valid),
      .out_ready(inner_in0_repack_out_ready)
  );
  assign inner_out_ready = inner_codes_in0_ready;
  digits_resnet_inner inner (
      .clk(aclk), .reset(inner_reset), .in0_data(inner_in0_repack_out_data),
      .in0_valid(inner_in0_repack_out_valid), .in0_ready(inner_in0_ready), .out_data(inner_out_data),
      .out_valid(inner_out_valid), .out_ready(inner_out_ready)
  );

  // inner_codes: 1 a cycle, by a shift
  (* keep = "true" *) always @(posedge aclk) inner_codes_reset <= ~aresetn;
  assign inner_codes_out_ready = outer_in0_repack_in_ready;
  digits_resnet_inner_codes inner_codes (
      .clk(aclk), .reset(inner_codes_reset), .in0_data(inner_out_data), .in0_valid(inner_out_valid),
      .in0_ready(inner_codes_in0_ready), .out_data(inner_codes_out_data), .out_valid(inner_codes_out_valid),
      .out_ready(inner_codes_out_ready)
  );

  // outer: 4 pixels x 3 taps; 3 DSPs = 1 unit x 1 kernel piece x 3 inputs
  (* keep = "true" *) always @(posedge aclk) outer_reset <= ~aresetn;
  assign outer_in0_repack_out_ready = outer_in0_ready;
  digits_resnet_repack outer_in0_repack (
      .clk(aclk), .reset(outer_reset), .in_data(inner_codes_out_data), .in_valid(inner_codes_out_valid),
      .in_ready(outer_in0_repack_in_ready), .out_data(outer_in0_repack_out_data),
      .out_valid(outer_in0_repack_out_valid), .out_ready(outer_in0_repack_out_ready)
  );
  assign outer_out_ready = add_in0_buffer_in_ready;
  digits_resnet_outer outer (
      .clk(aclk), .reset(outer_reset), .in0_data(outer_in0_repack_out_data),
      .in0_valid(outer_in0_repack_out_valid), .in0_ready(outer_in0_ready), .out_data(outer_out_data),
      .out_valid(outer_out_valid), .out_ready(outer_out_ready)
  );

  // add: 1 a cycle, as in0 + 32 * in1
  (* keep = "true" *) always @(posedge aclk) add_reset <= ~aresetn;
  assign add_in0_buffer_out_ready = add_in0_ready;
  digits_resnet_buffer_v2 add_in0_buffer (
      .clk(aclk), .reset(add_reset), .in_data(outer_out_data), .in_valid(outer_out_valid),
      .in_ready(add_in0_buffer_in_ready), .out_data(add_in0_buffer_out_data),
      .out_valid(add_in0_buffer_out_valid), .out_ready(add_in0_buffer_out_ready)
  );
  assign add_in1_buffer_out_ready = add_in1_buffer_v2_in_ready;
  digits_resnet_buffer_v3 add_in1_buffer (
      .clk(aclk), .reset(add_reset), .in_data(stem_codes_fork_out1_data),
      .in_valid(stem_codes_fork_out1_valid), .in_ready(add_in1_buffer_in_ready),
      .out_data(add_in1_buffer_out_data), .out_valid(add_in1_buffer_out_valid),
      .out_ready(add_in1_buffer_out_ready)
  );
  assign add_in1_buffer_out_ready_v2 = add_in1_ready;
  digits_resnet_buffer add_in1_buffer_v2 (
      .clk(aclk), .reset(add_reset), .in_data(add_in1_buffer_out_data), .in_valid(add_in1_buffer_out_valid),
      .in_ready(add_in1_buffer_v2_in_ready), .out_data(add_in1_buffer_v2_out_data),
      .out_valid(add_in1_buffer_v2_out_valid), .out_ready(add_in1_buffer_out_ready_v2)
  );
  assign add_out_ready = outer_codes_in0_ready;
  digits_resnet_add add (
      .clk(aclk), .reset(add_reset), .in0_data(add_in0_buffer_out_data), .in0_valid(add_in0_buffer_out_valid),
      .in0_ready(add_in0_ready), .in1_data(add_in1_buffer_v2_out_data),
      .in1_valid(add_in1_buffer_v2_out_valid), .in1_ready(add_in1_ready), .out_data(add_out_data),
      .out_valid(add_out_valid), .out_ready(add_out_ready)
  );

  // outer_codes: 1 a cycle, by a shift
  (* keep = "true" *) always @(posedge aclk) outer_codes_reset <= ~aresetn;
  assign outer_codes_out_ready = pool_in0_ready;
  digits_resnet_outer_codes outer_codes (
      .clk(aclk), .reset(outer_codes_reset), .in0_data(add_out_data), .in0_valid(add_out_valid),
      .in0_ready(outer_codes_in0_ready), .out_data(outer_codes_out_data), .out_valid(outer_codes_out_valid),
      .out_ready(outer_codes_out_ready)
  );

  // pool: max of 2x2 at stride 2x2, 1 of 8 channels a cycle
  (* keep = "true" *) always @(posedge aclk) pool_reset <= ~aresetn;
  assign pool_out_ready = dense_in0_ready;
  digits_resnet_pool pool (
      .clk(aclk), .reset(pool_reset), .in0_data(outer_codes_out_data), .in0_valid(outer_codes_out_valid),
      .in0_ready(pool_in0_ready), .out_data(pool_out_data), .out_valid(pool_out_valid),
      .out_ready(pool_out_ready)
  );

  // dense: 1 pixel x 2 filters; 1 DSP = 1 unit x 1 kernel piece x 1 input
  (* keep = "true" *) always @(posedge aclk) dense_reset <= ~aresetn;
  assign dense_out_ready = stream_out_in_ready;
  digits_resnet_dense dense (
      .clk(aclk), .reset(dense_reset), .in0_data(pool_out_data), .in0_valid(pool_out_valid),
      .in0_ready(dense_in0_ready), .out_data(dense_out_data), .out_valid(dense_out_valid),
      .out_ready(dense_out_ready)
  );

  // The output stream m_axis.
  assign m_axis_ready = m_axis_tready;
  digits_resnet_stream_out stream_out (
      .clk(aclk), .reset(reset), .in_data(dense_out_data), .in_valid(dense_out_valid),
      .in_ready(stream_out_in_ready), .tdata(stream_out_tdata), .tvalid(stream_out_tvalid),
      .tready(m_axis_ready), .tlast(stream_out_tlast)
  );
  assign m_axis_tdata = stream_out_tdata;
  assign m_axis_tvalid = stream_out_tvalid;
  assign m_axis_tlast = stream_out_tlast;

  wire unused = &{1'b0, s_axis_tlast};
endmodule

`default_nettype wire
