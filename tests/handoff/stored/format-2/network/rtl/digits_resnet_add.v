// Adds its inputs: 1 a cycle, as in0 + 32 * in1.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_add (
    input  wire clk,
    input  wire reset,
    input  wire [12:0] in0_data,
    input  wire in0_valid,
    output wire in0_ready,
    input  wire [3:0] in1_data,
    input  wire in1_valid,
    output wire in1_ready,
    output wire [12:0] out_data,
    output wire out_valid,
    input  wire out_ready
);
  wire in0_accepts;
  wire in0_waiting_ready;
  (* keep = "true" *) reg  in0_waiting_valid = 1'b0;
  reg  [12:0] in0_waiting_data = 13'd0;
  (* keep = "true" *) reg  in0_waiting_full = 1'b0;
  wire in1_accepts;
  wire in1_waiting_ready;
  (* keep = "true" *) reg  in1_waiting_valid = 1'b0;
  reg  [3:0] in1_waiting_data = 4'd0;
  (* keep = "true" *) reg  in1_waiting_full = 1'b0;
  wire has_room;
  wire takes;
  reg  [12:0] in0_taken = 13'd0;
  reg  [3:0] in1_taken = 4'd0;
  reg  [12:0] field_0_sum0_1 = 13'd0;
  reg  results_write_1 = 1'b0;
  reg  results_write_2 = 1'b0;
  reg  [3:0] results_head = 4'd0;
  reg  results_head_last = 1'b0;
  wire results_head_wrap;
  wire results_read;
  reg  [3:0] results_tail = 4'd0;
  reg  results_tail_last = 1'b0;
  wire results_tail_wrap;
  wire results_ready;
  reg  results_read_1 = 1'b0;
  reg  [3:0] results_booked = 4'd8;
  wire [3:0] results_booked_change;
  wire results_out_ready;
  (* keep = "true" *) reg  results_out_valid = 1'b0;
  reg  [12:0] results_out_data = 13'd0;
  (* keep = "true" *) reg  results_out_full = 1'b0;
  (* ram_style = "distributed" *) reg [12:0] results [0:7];

  assign in0_accepts = ~in0_waiting_full | in0_waiting_ready;
  assign in0_ready = in0_accepts;
  assign in0_waiting_ready = takes;
  (* keep = "true" *) always @(posedge clk) if (reset) in0_waiting_valid <= 1'b0;
      else if (~in0_waiting_valid | in0_waiting_ready) in0_waiting_valid <= in0_valid;
  always @(posedge clk) if (in0_valid & (~in0_waiting_valid |
      in0_waiting_ready)) in0_waiting_data <= in0_data;
  (* keep = "true" *) always @(posedge clk) if (reset) in0_waiting_full <= 1'b0; else if (~in0_waiting_valid |
      in0_waiting_ready) in0_waiting_full <= in0_valid;
  assign in1_accepts = ~in1_waiting_full | in1_waiting_ready;
  assign in1_ready = in1_accepts;
  assign in1_waiting_ready = takes;
  (* keep = "true" *) always @(posedge clk) if (reset) in1_waiting_valid <= 1'b0;
      else if (~in1_waiting_valid | in1_waiting_ready) in1_waiting_valid <= in1_valid;
  always @(posedge clk) if (in1_valid & (~in1_waiting_valid |
      in1_waiting_ready)) in1_waiting_data <= in1_data;
  (* keep = "true" *) always @(posedge clk) if (reset) in1_waiting_full <= 1'b0; else if (~in1_waiting_valid |
      in1_waiting_ready) in1_waiting_full <= in1_valid;
  assign has_room = results_booked[3];
  assign takes = in0_waiting_valid & in1_waiting_valid & has_room;
  always @(posedge clk) in0_taken <= in0_waiting_data;
  always @(posedge clk) in1_taken <= in1_waiting_data;

  // Field 0.
  always @(posedge clk) field_0_sum0_1 <= in0_taken + {4'd0, in1_taken, 5'd0};

  // The results wait here for the next stage.
  always @(posedge clk) if (reset) results_write_1 <= 1'b0; else results_write_1 <= takes;
  always @(posedge clk) if (reset) results_write_2 <= 1'b0; else results_write_2 <= results_write_1;
  always @(posedge clk) if (reset) results_head <= 4'd0;
      else if (results_write_2) results_head <= results_head + 4'd1;
  always @(posedge clk) if (reset) results_head_last <= 1'b0;
      else if (results_write_2) results_head_last <= results_head == 4'd14;
  assign results_head_wrap = results_write_2 & results_head_last;
  assign results_read = ~(results_head == results_tail) & results_ready;
  always @(posedge clk) if (reset) results_tail <= 4'd0;
      else if (results_read) results_tail <= results_tail + 4'd1;
  always @(posedge clk) if (reset) results_tail_last <= 1'b0;
      else if (results_read) results_tail_last <= results_tail == 4'd14;
  assign results_tail_wrap = results_read & results_tail_last;
  assign results_ready = ~results_out_full | results_out_ready;
  always @(posedge clk) if (reset) results_read_1 <= 1'b0; else results_read_1 <= results_read;
  always @(posedge clk) if (reset) results_booked <= 4'd8;
      else results_booked <= results_booked + results_booked_change;
  assign results_booked_change = takes ? (results_read_1 ? 4'd0 : 4'd1) : (results_read_1 ? 4'd15 : 4'd0);
  assign results_out_ready = out_ready;
  (* keep = "true" *) always @(posedge clk) if (reset) results_out_valid <= 1'b0;
      else if (~results_out_valid | results_out_ready) results_out_valid <= ~(results_head == results_tail);
  always @(posedge clk) if (~results_out_valid |
      results_out_ready) results_out_data <= results[results_tail[2:0]];
  (* keep = "true" *) always @(posedge clk) if (reset) results_out_full <= 1'b0; else if (~results_out_valid |
      results_out_ready) results_out_full <= ~(results_head == results_tail);
  assign out_data = results_out_data;
  assign out_valid = results_out_valid;

  always @(posedge clk) begin
    if (results_write_2) results[results_head[2:0]] <= field_0_sum0_1;
  end

  wire unused = &{1'b0, results_head_wrap, results_tail_wrap};
endmodule

`default_nettype wire
