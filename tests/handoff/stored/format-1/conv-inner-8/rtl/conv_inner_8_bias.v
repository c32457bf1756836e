// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_inner_8_bias (
    input  wire clk,
    input  wire reset,
    input  wire read,
    input  wire [151:0] sums,
    output wire has_room,
    output wire [263:0] out_data,
    output wire out_valid,
    input  wire out_ready,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  reg  [255:0] biases_row = {64'd0, 64'd0, 64'd0, 64'd0};
  reg  [263:0] biased = {8'd0, 64'd0, 64'd0, 64'd0, 64'd0};
  reg  fifo_write_1 = 1'b0;
  reg  fifo_write_2 = 1'b0;
  reg  fifo_write_3 = 1'b0;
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
  reg  [263:0] fifo_out_data = {8'd0, 64'd0, 64'd0, 64'd0, 64'd0};
  wire [255:0] table_writer_gathered;
  wire table_writer_row;
  wire table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [255:0] biases [0:1];
  (* ram_style = "distributed" *) reg [263:0] fifo [0:7];

  always @(posedge clk) biases_row <= biases[1'b0];
  always @(posedge clk) biased <= {{{14{sums[151]}}, sums[151:133]} + {biases_row[255], biases_row[255:224]},
      {{14{sums[132]}}, sums[132:114]} + {biases_row[223], biases_row[223:192]}, {{14{sums[113]}},
      sums[113:95]} + {biases_row[191], biases_row[191:160]}, {{14{sums[94]}},
      sums[94:76]} + {biases_row[159], biases_row[159:128]}, {{14{sums[75]}}, sums[75:57]} + {biases_row[127],
      biases_row[127:96]}, {{14{sums[56]}}, sums[56:38]} + {biases_row[95], biases_row[95:64]},
      {{14{sums[37]}}, sums[37:19]} + {biases_row[63], biases_row[63:32]}, {{14{sums[18]}},
      sums[18:0]} + {biases_row[31], biases_row[31:0]}};
  always @(posedge clk) if (reset) fifo_write_1 <= 1'b0; else fifo_write_1 <= read;
  always @(posedge clk) if (reset) fifo_write_2 <= 1'b0; else fifo_write_2 <= fifo_write_1;
  always @(posedge clk) if (reset) fifo_write_3 <= 1'b0; else fifo_write_3 <= fifo_write_2;
  always @(posedge clk) if (reset) fifo_head <= 4'd0; else if (fifo_write_3) fifo_head <= fifo_head + 4'd1;
  always @(posedge clk) if (reset) fifo_head_last <= 1'b0;
      else if (fifo_write_3) fifo_head_last <= fifo_head == 4'd14;
  assign fifo_head_wrap = fifo_write_3 & fifo_head_last;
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
  conv_inner_8_table_writer_v3 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write) biases[table_writer_row] <= table_writer_gathered;
  end

  // The contents of biases.
  initial begin
    biases[1'd0] = 256'h00004b8b0000316200001475ffffe72b00003216fffff7f60000165bfffff259;
  end

  always @(posedge clk) begin
    if (fifo_write_3) fifo[fifo_head[2:0]] <= biased;
  end

  wire unused = &{1'b0, fifo_head_wrap, fifo_tail_wrap, table_writer_restart};
endmodule

`default_nettype wire
