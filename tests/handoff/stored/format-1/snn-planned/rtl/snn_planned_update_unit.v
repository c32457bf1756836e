// Updates one neuron a cycle. Potentials lie in [-1219, 1068], and count as 0 while `is_first_step` is high.
// `fires` follows `sum` and `read_neuron` by 3 cycles; `write` and `write_neuron` follow them by 4.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module snn_planned_update_unit (
    input  wire clk,
    input  wire [9:0] sum,
    input  wire [2:0] read_neuron,
    input  wire is_first_step,
    input  wire [2:0] write_neuron,
    input  wire write,
    input  wire [11:0] offset,
    input  wire [10:0] threshold,
    output wire fires
);
  reg  [11:0] potential_1 = 12'd0;
  reg  [9:0] sum_1 = 10'd0;
  wire [11:0] leaked_2_term;
  reg  [10:0] leaked_2 = 11'd0;
  reg  [11:0] drive_2 = 12'd0;
  reg  [12:0] margin_3 = 13'd0;
  reg  [11:0] potential_4 = 12'd0;
  (* ram_style = "distributed" *) reg [11:0] potentials [0:5];

  always @(posedge clk) if (is_first_step) potential_1 <= 12'd0; else potential_1 <= potentials[read_neuron];
  always @(posedge clk) sum_1 <= sum;
  assign leaked_2_term = potential_1 - {{2{potential_1[11]}}, potential_1[11:2]};
  always @(posedge clk) leaked_2 <= leaked_2_term[10:0];
  always @(posedge clk) drive_2 <= {2'd0, sum_1} + offset;
  always @(posedge clk) margin_3 <= {{2{leaked_2[10]}}, leaked_2} + {drive_2[11], drive_2};
  assign fires = ~margin_3[12];
  always @(posedge clk) potential_4 <= margin_3[11:0] + ({1'b0, threshold} & {12{margin_3[12]}});

  always @(posedge clk) begin
    if (write) potentials[write_neuron] <= potential_4;
  end

  wire unused = &{1'b0, leaked_2_term[11]};
endmodule

`default_nettype wire
