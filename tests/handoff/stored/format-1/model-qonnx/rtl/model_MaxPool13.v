// Pools 6x6x6 into 2x2x6: max of 3x3 at stride 3x3, 2 of 6 channels a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module model_MaxPool13 (
    input  wire clk,
    input  wire reset,
    input  wire [7:0] in0_data,
    input  wire in0_valid,
    output wire in0_ready,
    output wire [7:0] out_data,
    output wire out_valid,
    input  wire out_ready
);
  wire in0_accepts;
  wire across_out_ready;
  wire across_in_ready;
  wire [7:0] across_out_data;
  wire across_out_valid;
  wire down_out_ready;
  wire down_in_ready;
  wire [7:0] down_out_data;
  wire down_out_valid;

  assign in0_accepts = across_in_ready;
  assign in0_ready = in0_accepts;
  assign across_out_ready = down_in_ready;
  model_MaxPool13_across across (
      .clk(clk), .reset(reset), .in_data(in0_data), .in_valid(in0_valid), .in_ready(across_in_ready),
      .out_data(across_out_data), .out_valid(across_out_valid), .out_ready(across_out_ready)
  );
  assign down_out_ready = out_ready;
  model_MaxPool13_down down (
      .clk(clk), .reset(reset), .in_data(across_out_data), .in_valid(across_out_valid),
      .in_ready(down_in_ready), .out_data(down_out_data), .out_valid(down_out_valid),
      .out_ready(down_out_ready)
  );
  assign out_data = down_out_data;
  assign out_valid = down_out_valid;
endmodule

`default_nettype wire
