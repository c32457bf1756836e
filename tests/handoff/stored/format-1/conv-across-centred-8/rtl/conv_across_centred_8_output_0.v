// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_across_centred_8_output_0 (
    input  wire clk,
    input  wire reset,
    input  wire read,
    input  wire [21:0] sums,
    output wire has_room,
    output wire [21:0] out_data,
    output wire out_valid,
    input  wire out_ready
);
  reg  fifo_write_1 = 1'b0;
  reg  fifo_write_2 = 1'b0;
  reg  [3:0] fifo_head = 4'd0;
  reg  fifo_head_last = 1'b0;
  wire fifo_head_wrap;
  wire fifo_read;
  reg  [3:0] fifo_tail = 4'd0;
  reg  fifo_tail_last = 1'b0;
  wire fifo_tail_wrap;
  wire fifo_ready;
  reg  fifo_read_1 = 1'b0;
  reg  [3:0] fifo_booked = 4'd8;
  wire [3:0] fifo_booked_change;
  wire fifo_out_ready;
  reg  fifo_out_valid = 1'b0;
  reg  [21:0] fifo_out_data = 22'd0;
  (* ram_style = "distributed" *) reg [21:0] fifo [0:7];

  always @(posedge clk) if (reset) fifo_write_1 <= 1'b0; else fifo_write_1 <= read;
  always @(posedge clk) if (reset) fifo_write_2 <= 1'b0; else fifo_write_2 <= fifo_write_1;
  always @(posedge clk) if (reset) fifo_head <= 4'd0; else if (fifo_write_2) fifo_head <= fifo_head + 4'd1;
  always @(posedge clk) if (reset) fifo_head_last <= 1'b0;
      else if (fifo_write_2) fifo_head_last <= fifo_head == 4'd14;
  assign fifo_head_wrap = fifo_write_2 & fifo_head_last;
  assign fifo_read = ~(fifo_head == fifo_tail) & fifo_ready;
  always @(posedge clk) if (reset) fifo_tail <= 4'd0; else if (fifo_read) fifo_tail <= fifo_tail + 4'd1;
  always @(posedge clk) if (reset) fifo_tail_last <= 1'b0;
      else if (fifo_read) fifo_tail_last <= fifo_tail == 4'd14;
  assign fifo_tail_wrap = fifo_read & fifo_tail_last;
  assign fifo_ready = ~fifo_out_valid | fifo_out_ready;
  always @(posedge clk) if (reset) fifo_read_1 <= 1'b0; else fifo_read_1 <= fifo_read;
  always @(posedge clk) if (reset) fifo_booked <= 4'd8; else fifo_booked <= fifo_booked + fifo_booked_change;
  assign fifo_booked_change = read ? (fifo_read_1 ? 4'd0 : 4'd1) : (fifo_read_1 ? 4'd15 : 4'd0);
  assign fifo_out_ready = out_ready;
  always @(posedge clk) if (reset) fifo_out_valid <= 1'b0; else if (~fifo_out_valid |
      fifo_out_ready) fifo_out_valid <= ~(fifo_head == fifo_tail);
  always @(posedge clk) if (~(fifo_head == fifo_tail) & fifo_ready) fifo_out_data <= fifo[fifo_tail[2:0]];
  assign has_room = fifo_booked[3];
  assign out_data = fifo_out_data;
  assign out_valid = fifo_out_valid;

  always @(posedge clk) begin
    if (fifo_write_2) fifo[fifo_head[2:0]] <= sums;
  end

  wire unused = &{1'b0, fifo_head_wrap, fifo_tail_wrap};
endmodule

`default_nettype wire
