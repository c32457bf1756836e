// Pools 8x8x8 into 4x4x8: max of 2x2 at stride 2x2, 1 of 8 channels a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_pool (
    input  wire clk,
    input  wire reset,
    input  wire [3:0] in0_data,
    input  wire in0_valid,
    output wire in0_ready,
    output wire [3:0] out_data,
    output wire out_valid,
    input  wire out_ready
);
  wire in0_accepts;
  wire across_out_ready;
  wire across_in_ready;
  wire [3:0] across_out_data;
  wire across_out_valid;
  wire down_out_ready;
  wire down_in_ready;
  wire [3:0] down_out_data;
  wire down_out_valid;

  assign in0_accepts = across_in_ready;
  assign in0_ready = in0_accepts;
  assign across_out_ready = down_in_ready;
  digits_resnet_pool_across across (
      .clk(clk), .reset(reset), .in_data(in0_data), .in_valid(in0_valid), .in_ready(across_in_ready),
      .out_data(across_out_data), .out_valid(across_out_valid), .out_ready(across_out_ready)
  );
  assign down_out_ready = out_ready;
  digits_resnet_pool_down down (
      .clk(clk), .reset(reset), .in_data(across_out_data), .in_valid(across_out_valid),
      .in_ready(down_in_ready), .out_data(down_out_data), .out_valid(down_out_valid),
      .out_ready(down_out_ready)
  );
  assign out_data = down_out_data;
  assign out_valid = down_out_valid;
endmodule

`default_nettype wire
