// Holds the spikes of 4 steps, and plays each step once for every group of neurons.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module snn_planned_schedule (
    input  wire clk,
    input  wire reset,
    input  wire has_room,
    input  wire [7:0] in_data,
    input  wire in_valid,
    output wire in_ready,
    output wire adds,
    output wire completes,
    output wire [2:0] weight_row,
    output wire [7:0] spikes
);
  wire in_accepts;
  wire stores;
  reg  [2:0] stored_chunk = 3'd0;
  reg  stored_chunk_last = 1'b0;
  wire stored_chunk_wrap;
  reg  [1:0] stored_step = 2'd0;
  reg  stored_step_last = 1'b0;
  wire stored_step_wrap;
  wire issues;
  reg  [2:0] chunk = 3'd0;
  reg  chunk_last = 1'b0;
  wire chunk_wrap;
  reg  [2:0] row = 3'd0;
  reg  row_last = 1'b0;
  wire row_wrap;
  reg  [1:0] step = 2'd0;
  reg  step_last = 1'b0;
  wire step_wrap;
  reg  [7:0] spikes_1 = 8'd0;
  reg  [2:0] steps_free = 3'd3;
  wire [2:0] steps_free_change;
  reg  [2:0] steps_waiting = 3'd7;
  wire [2:0] steps_waiting_change;
  (* ram_style = "distributed" *) reg [7:0] spike_buffer [0:31];

  assign in_accepts = ~steps_free[2];
  assign in_ready = in_accepts;

  // Storing the steps, in a ring.
  assign stores = in_valid & in_accepts;
  always @(posedge clk) if (reset | stored_chunk_wrap) stored_chunk <= 3'd0;
      else if (stores) stored_chunk <= stored_chunk + 3'd1;
  always @(posedge clk) if (reset) stored_chunk_last <= 1'b0;
      else if (stores) stored_chunk_last <= stored_chunk == 3'd5;
  assign stored_chunk_wrap = stores & stored_chunk_last;
  always @(posedge clk) if (reset) stored_step <= 2'd0;
      else if (stored_chunk_wrap) stored_step <= stored_step + 2'd1;
  always @(posedge clk) if (reset) stored_step_last <= 1'b0;
      else if (stored_chunk_wrap) stored_step_last <= stored_step == 2'd2;
  assign stored_step_wrap = stored_chunk_wrap & stored_step_last;

  // Playing them: for each step, each group of neurons takes each chunk of inputs.
  assign issues = ~steps_waiting[2] & has_room;
  always @(posedge clk) if (reset | chunk_wrap) chunk <= 3'd0; else if (issues) chunk <= chunk + 3'd1;
  always @(posedge clk) if (reset) chunk_last <= 1'b0; else if (issues) chunk_last <= chunk == 3'd5;
  assign chunk_wrap = issues & chunk_last;
  always @(posedge clk) if (reset | row_wrap) row <= 3'd0; else if (issues) row <= row + 3'd1;
  always @(posedge clk) if (reset) row_last <= 1'b0; else if (issues) row_last <= row == 3'd5;
  assign row_wrap = issues & row_last;
  always @(posedge clk) if (reset) step <= 2'd0; else if (row_wrap) step <= step + 2'd1;
  always @(posedge clk) if (reset) step_last <= 1'b0; else if (row_wrap) step_last <= step == 2'd2;
  assign step_wrap = row_wrap & step_last;
  always @(posedge clk) spikes_1 <= spike_buffer[{step, chunk}];

  // Each level is one less than its count of steps, so that its sign says "none".
  always @(posedge clk) if (reset) steps_free <= 3'd3; else steps_free <= steps_free + steps_free_change;
  assign steps_free_change = row_wrap ? (stored_chunk_wrap ? 3'd0 : 3'd1) : (stored_chunk_wrap ? 3'd7 : 3'd0);
  always @(posedge clk) if (reset) steps_waiting <= 3'd7;
      else steps_waiting <= steps_waiting + steps_waiting_change;
  assign steps_waiting_change = stored_chunk_wrap ? (row_wrap ? 3'd0 : 3'd1) : (row_wrap ? 3'd7 : 3'd0);
  assign adds = issues;
  assign completes = chunk_wrap;
  assign weight_row = row;
  assign spikes = spikes_1;

  always @(posedge clk) begin
    if (stores) spike_buffer[{stored_step, stored_chunk}] <= in_data;
  end

  wire unused = &{1'b0, stored_step_wrap, step_wrap};
endmodule

`default_nettype wire
