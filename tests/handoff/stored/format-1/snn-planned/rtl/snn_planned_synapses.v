// Sums the weights of the inputs that spike, for 18 neurons at once.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module snn_planned_synapses (
    input  wire clk,
    input  wire reset,
    input  wire adds,
    input  wire completes,
    input  wire [2:0] weight_row,
    input  wire [7:0] spikes,
    output wire [179:0] sums,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  reg  [173:0] weights0_row = {46'd0, 64'd0, 64'd0};
  reg  [2:0] weight_row_1 = 3'd0;
  reg  [173:0] weights1_row = {46'd0, 64'd0, 64'd0};
  reg  [1:0] spikes1_late_1 = 2'd0;
  reg  [2:0] weight_row_2 = 3'd0;
  reg  [173:0] weights2_row = {46'd0, 64'd0, 64'd0};
  reg  [1:0] spikes2_late_1 = 2'd0;
  reg  [1:0] spikes2_late_2 = 2'd0;
  reg  [2:0] weight_row_3 = 3'd0;
  reg  [173:0] weights3_row = {46'd0, 64'd0, 64'd0};
  reg  [1:0] spikes3_late_1 = 2'd0;
  reg  [1:0] spikes3_late_2 = 2'd0;
  reg  [1:0] spikes3_late_3 = 2'd0;
  wire [41:0] column0_row0_sums;
  wire [41:0] column1_row0_sums;
  wire [41:0] column2_row0_sums;
  reg  completes_1 = 1'b0;
  reg  completes_2 = 1'b0;
  reg  completes_3 = 1'b0;
  reg  completes_4 = 1'b0;
  reg  completes_5 = 1'b0;
  reg  adds_1 = 1'b0;
  reg  adds_2 = 1'b0;
  reg  adds_3 = 1'b0;
  reg  adds_4 = 1'b0;
  reg  adds_5 = 1'b0;
  reg  adds_6 = 1'b0;
  reg  close_6 = 1'b0;
  wire [9:0] neuron0_sum;
  wire [9:0] neuron1_sum;
  wire [9:0] neuron2_sum;
  wire [9:0] neuron3_sum;
  wire [9:0] neuron4_sum;
  wire [9:0] neuron5_sum;
  wire [9:0] neuron6_sum;
  wire [9:0] neuron7_sum;
  wire [9:0] neuron8_sum;
  wire [9:0] neuron9_sum;
  wire [9:0] neuron10_sum;
  wire [9:0] neuron11_sum;
  wire [9:0] neuron12_sum;
  wire [9:0] neuron13_sum;
  wire [9:0] neuron14_sum;
  wire [9:0] neuron15_sum;
  wire [9:0] neuron16_sum;
  wire [9:0] neuron17_sum;
  wire [191:0] table_writer_gathered;
  wire [2:0] table_writer_row;
  wire [3:0] table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [173:0] weights0 [0:6];
  (* ram_style = "distributed" *) reg [173:0] weights1 [0:6];
  (* ram_style = "distributed" *) reg [173:0] weights2 [0:6];
  (* ram_style = "distributed" *) reg [173:0] weights3 [0:6];

  // The weights and spikes for slice 0 of every cascade.
  always @(posedge clk) weights0_row <= weights0[weight_row];

  // The weights and spikes for slice 1 of every cascade.
  always @(posedge clk) weight_row_1 <= weight_row;
  always @(posedge clk) weights1_row <= weights1[weight_row_1];
  always @(posedge clk) spikes1_late_1 <= spikes[3:2];

  // The weights and spikes for slice 2 of every cascade.
  always @(posedge clk) weight_row_2 <= weight_row_1;
  always @(posedge clk) weights2_row <= weights2[weight_row_2];
  always @(posedge clk) spikes2_late_1 <= spikes[5:4];
  always @(posedge clk) spikes2_late_2 <= spikes2_late_1;

  // The weights and spikes for slice 3 of every cascade.
  always @(posedge clk) weight_row_3 <= weight_row_2;
  always @(posedge clk) weights3_row <= weights3[weight_row_3];
  always @(posedge clk) spikes3_late_1 <= spikes[7:6];
  always @(posedge clk) spikes3_late_2 <= spikes3_late_1;
  always @(posedge clk) spikes3_late_3 <= spikes3_late_2;

  // The cascades.
  snn_planned_cascade column0_row0 (
      .clk(clk), .spikes0(spikes[1:0]), .weights0(weights0_row[57:0]), .spikes1(spikes1_late_1),
      .weights1(weights1_row[57:0]), .spikes2(spikes2_late_2), .weights2(weights2_row[57:0]),
      .spikes3(spikes3_late_3), .weights3(weights3_row[57:0]), .sums(column0_row0_sums)
  );
  snn_planned_cascade column1_row0 (
      .clk(clk), .spikes0(spikes[1:0]), .weights0(weights0_row[115:58]), .spikes1(spikes1_late_1),
      .weights1(weights1_row[115:58]), .spikes2(spikes2_late_2), .weights2(weights2_row[115:58]),
      .spikes3(spikes3_late_3), .weights3(weights3_row[115:58]), .sums(column1_row0_sums)
  );
  snn_planned_cascade column2_row0 (
      .clk(clk), .spikes0(spikes[1:0]), .weights0(weights0_row[173:116]), .spikes1(spikes1_late_1),
      .weights1(weights1_row[173:116]), .spikes2(spikes2_late_2), .weights2(weights2_row[173:116]),
      .spikes3(spikes3_late_3), .weights3(weights3_row[173:116]), .sums(column2_row0_sums)
  );

  // Each neuron's terms are added up, chunk after chunk.
  always @(posedge clk) if (reset) completes_1 <= 1'b0; else completes_1 <= completes;
  always @(posedge clk) if (reset) completes_2 <= 1'b0; else completes_2 <= completes_1;
  always @(posedge clk) if (reset) completes_3 <= 1'b0; else completes_3 <= completes_2;
  always @(posedge clk) if (reset) completes_4 <= 1'b0; else completes_4 <= completes_3;
  always @(posedge clk) if (reset) completes_5 <= 1'b0; else completes_5 <= completes_4;
  always @(posedge clk) if (reset) adds_1 <= 1'b0; else adds_1 <= adds;
  always @(posedge clk) if (reset) adds_2 <= 1'b0; else adds_2 <= adds_1;
  always @(posedge clk) if (reset) adds_3 <= 1'b0; else adds_3 <= adds_2;
  always @(posedge clk) if (reset) adds_4 <= 1'b0; else adds_4 <= adds_3;
  always @(posedge clk) if (reset) adds_5 <= 1'b0; else adds_5 <= adds_4;
  always @(posedge clk) if (reset) adds_6 <= 1'b0; else adds_6 <= adds_5;
  always @(posedge clk) close_6 <= completes_5 | reset;
  snn_planned_collector neuron0 (
      .clk(clk), .terms(column0_row0_sums[6:0]), .add(adds_6), .close(close_6), .sum(neuron0_sum)
  );
  snn_planned_collector neuron1 (
      .clk(clk), .terms(column0_row0_sums[13:7]), .add(adds_6), .close(close_6), .sum(neuron1_sum)
  );
  snn_planned_collector neuron2 (
      .clk(clk), .terms(column0_row0_sums[20:14]), .add(adds_6), .close(close_6), .sum(neuron2_sum)
  );
  snn_planned_collector neuron3 (
      .clk(clk), .terms(column0_row0_sums[27:21]), .add(adds_6), .close(close_6), .sum(neuron3_sum)
  );
  snn_planned_collector neuron4 (
      .clk(clk), .terms(column0_row0_sums[34:28]), .add(adds_6), .close(close_6), .sum(neuron4_sum)
  );
  snn_planned_collector neuron5 (
      .clk(clk), .terms(column0_row0_sums[41:35]), .add(adds_6), .close(close_6), .sum(neuron5_sum)
  );
  snn_planned_collector neuron6 (
      .clk(clk), .terms(column1_row0_sums[6:0]), .add(adds_6), .close(close_6), .sum(neuron6_sum)
  );
  snn_planned_collector neuron7 (
      .clk(clk), .terms(column1_row0_sums[13:7]), .add(adds_6), .close(close_6), .sum(neuron7_sum)
  );
  snn_planned_collector neuron8 (
      .clk(clk), .terms(column1_row0_sums[20:14]), .add(adds_6), .close(close_6), .sum(neuron8_sum)
  );
  snn_planned_collector neuron9 (
      .clk(clk), .terms(column1_row0_sums[27:21]), .add(adds_6), .close(close_6), .sum(neuron9_sum)
  );
  snn_planned_collector neuron10 (
      .clk(clk), .terms(column1_row0_sums[34:28]), .add(adds_6), .close(close_6), .sum(neuron10_sum)
  );
  snn_planned_collector neuron11 (
      .clk(clk), .terms(column1_row0_sums[41:35]), .add(adds_6), .close(close_6), .sum(neuron11_sum)
  );
  snn_planned_collector neuron12 (
      .clk(clk), .terms(column2_row0_sums[6:0]), .add(adds_6), .close(close_6), .sum(neuron12_sum)
  );
  snn_planned_collector neuron13 (
      .clk(clk), .terms(column2_row0_sums[13:7]), .add(adds_6), .close(close_6), .sum(neuron13_sum)
  );
  snn_planned_collector neuron14 (
      .clk(clk), .terms(column2_row0_sums[20:14]), .add(adds_6), .close(close_6), .sum(neuron14_sum)
  );
  snn_planned_collector neuron15 (
      .clk(clk), .terms(column2_row0_sums[27:21]), .add(adds_6), .close(close_6), .sum(neuron15_sum)
  );
  snn_planned_collector neuron16 (
      .clk(clk), .terms(column2_row0_sums[34:28]), .add(adds_6), .close(close_6), .sum(neuron16_sum)
  );
  snn_planned_collector neuron17 (
      .clk(clk), .terms(column2_row0_sums[41:35]), .add(adds_6), .close(close_6), .sum(neuron17_sum)
  );
  assign sums = {neuron17_sum, neuron16_sum, neuron15_sum, neuron14_sum, neuron13_sum, neuron12_sum,
      neuron11_sum, neuron10_sum, neuron9_sum, neuron8_sum, neuron7_sum, neuron6_sum, neuron5_sum,
      neuron4_sum, neuron3_sum, neuron2_sum, neuron1_sum, neuron0_sum};

  // A load's way into the tables.
  snn_planned_table_writer table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write[0]) weights0[table_writer_row] <= table_writer_gathered[173:0];
  end

  // The contents of weights0.
  initial begin
    weights0[3'd0] = 174'h006eeef9ebe4bf6c8460038722d0a7a1c0860101718f;
    weights0[3'd1] = 174'h3432671c3cff59dc6744dce73ee113a42ecd99c7b9cb;
    weights0[3'd2] = 174'h07e37b8bbce05b706ce42dff66e7dc86d988062189f2;
    weights0[3'd3] = 174'h3610934390ef2512f49fe17b41e760bbd07fbd2fca35;
    weights0[3'd4] = 174'h0070e84451dfd9fbe3980f0f8200abddcec958d0be47;
    weights0[3'd5] = 174'h001df7f7af04dd536779fa1ce2068880ee809bd80c08;
    weights0[3'd6] = 174'h35be007a3e0cddccf839d707e017373f184ae5de0203;
  end

  always @(posedge clk) begin
    if (table_writer_write[1]) weights1[table_writer_row] <= table_writer_gathered[173:0];
  end

  // The contents of weights1.
  initial begin
    weights1[3'd0] = 174'h386c9841f19cd8f2df7dbf17e6cdff1e1100f9cfc7c4;
    weights1[3'd1] = 174'h37ae7b83a117df4f7763199782d01f9d0e3fc2de3de5;
    weights1[3'd2] = 174'h03cd5f717cf73a1bf8dbc2e7bc1f647b27c119c937c9;
    weights1[3'd3] = 174'h317e14799f1782e0e0e429e03dfed063f0be872e784f;
    weights1[3'd4] = 174'h022efb623f839dbc9b19ebfbfa2f8f5df081dfc805ae;
    weights1[3'd5] = 174'h3bf287d41f63dd6e7786e6e343bfd784c7bf86f83018;
    weights1[3'd6] = 174'h00000000000000000000000000000000000000000000;
  end

  always @(posedge clk) begin
    if (table_writer_write[2]) weights2[table_writer_row] <= table_writer_gathered[173:0];
  end

  // The contents of weights2.
  initial begin
    weights2[3'd0] = 174'h3c237f00326b78f07743f65efe0ecf652eb7582fca58;
    weights2[3'd1] = 174'h3bd3782e737064fc6000f59b41c98c1fd932a636f5bc;
    weights2[3'd2] = 174'h006f949d8007fe01fc78df02fb01047bc70c82cf4245;
    weights2[3'd3] = 174'h3b8c989d80073d019300080025c6c402e92f9cd0fbc9;
    weights2[3'd4] = 174'h34537b53ff0f66a390221dec85e9df41c0f77bf80a46;
    weights2[3'd5] = 174'h0bdf6c0e6f78bf21f319f91be221d4831187e6173a6f;
    weights2[3'd6] = 174'h00000000000000000000000000000000000000000000;
  end

  always @(posedge clk) begin
    if (table_writer_write[3]) weights3[table_writer_row] <= table_writer_gathered[173:0];
  end

  // The contents of weights3.
  initial begin
    weights3[3'd0] = 174'h3fc16f1e13605e4c87013a9c58004b8228f4fde9c035;
    weights3[3'd1] = 174'h3e02047f8383dcc0e3dbd7079ce0d8db2141da2883dc;
    weights3[3'd2] = 174'h099ee060438c1d7218473b98bd2fdc1925f002e10be5;
    weights3[3'd3] = 174'h33af874ff267445cdf211e147926c31a1703e01e0de9;
    weights3[3'd4] = 174'h057f07d1e19719b0f380c3f877f763fee1c986088dd0;
    weights3[3'd5] = 174'h0a2df3500ff7459c945fcf77e4110bfcef74e4090779;
    weights3[3'd6] = 174'h00000000000000000000000000000000000000000000;
  end

  wire unused = &{1'b0, table_writer_gathered[191:174], table_writer_restart};
endmodule

`default_nettype wire
