// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_three_in_six_4_bias (
    input  wire clk,
    input  wire reset,
    input  wire read,
    input  wire [27:0] sums,
    output wire has_room,
    output wire [65:0] out_data,
    output wire out_valid,
    input  wire out_ready,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  reg  [1:0] word = 2'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [1:0] word_1 = 2'd0;
  reg  [1:0] word_2 = 2'd0;
  reg  [63:0] biases_row = 64'd0;
  reg  [65:0] biased = {2'd0, 64'd0};
  reg  fifo_write_1 = 1'b0;
  reg  fifo_write_2 = 1'b0;
  reg  fifo_write_3 = 1'b0;
  reg  fifo_write_4 = 1'b0;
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
  reg  [65:0] fifo_out_data = {2'd0, 64'd0};
  wire [63:0] table_writer_gathered;
  wire [1:0] table_writer_row;
  wire table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [63:0] biases [0:3];
  (* ram_style = "distributed" *) reg [65:0] fifo [0:7];

  always @(posedge clk) if (reset) word <= 2'd0; else if (read) word <= word + 2'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (read) word_last <= word == 2'd2;
  assign word_wrap = read & word_last;
  always @(posedge clk) word_1 <= word;
  always @(posedge clk) word_2 <= word_1;
  always @(posedge clk) biases_row <= biases[word_2];
  always @(posedge clk) biased <= {{{19{sums[27]}}, sums[27:14]} + {biases_row[63], biases_row[63:32]},
      {{19{sums[13]}}, sums[13:0]} + {biases_row[31], biases_row[31:0]}};
  always @(posedge clk) if (reset) fifo_write_1 <= 1'b0; else fifo_write_1 <= read;
  always @(posedge clk) if (reset) fifo_write_2 <= 1'b0; else fifo_write_2 <= fifo_write_1;
  always @(posedge clk) if (reset) fifo_write_3 <= 1'b0; else fifo_write_3 <= fifo_write_2;
  always @(posedge clk) if (reset) fifo_write_4 <= 1'b0; else fifo_write_4 <= fifo_write_3;
  always @(posedge clk) if (reset) fifo_head <= 4'd0; else if (fifo_write_4) fifo_head <= fifo_head + 4'd1;
  always @(posedge clk) if (reset) fifo_head_last <= 1'b0;
      else if (fifo_write_4) fifo_head_last <= fifo_head == 4'd14;
  assign fifo_head_wrap = fifo_write_4 & fifo_head_last;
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

  // A load's way into the tables.
  conv_three_in_six_4_table_writer_v2 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write) biases[table_writer_row] <= table_writer_gathered;
  end

  // The contents of biases.
  initial begin
    biases[2'd0] = 64'hfffffe6300000031;
    biases[2'd1] = 64'hfffffeeb00000176;
    biases[2'd2] = 64'h0000009affffff7b;
    biases[2'd3] = 64'h0000003effffffdd;
  end

  always @(posedge clk) begin
    if (fifo_write_4) fifo[fifo_head[2:0]] <= biased;
  end

  wire unused = &{1'b0, word_wrap, fifo_head_wrap, fifo_tail_wrap, table_writer_restart};
endmodule

`default_nettype wire
