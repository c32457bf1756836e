// The 18 neurons of a group take turns at 3 update units.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module snn_planned_neurons (
    input  wire clk,
    input  wire reset,
    input  wire completes,
    input  wire [179:0] sums,
    output wire has_room,
    output wire [17:0] out_data,
    output wire out_valid,
    input  wire out_ready,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  reg  completes_1 = 1'b0;
  reg  completes_2 = 1'b0;
  reg  completes_3 = 1'b0;
  reg  completes_4 = 1'b0;
  reg  completes_5 = 1'b0;
  reg  completes_6 = 1'b0;
  reg  is_updating = 1'b0;
  reg  [2:0] turn = 3'd0;
  reg  turn_last = 1'b0;
  wire turn_wrap;
  reg  [2:0] neuron = 3'd0;
  reg  neuron_last = 1'b0;
  wire neuron_wrap;
  reg  [2:0] step = 3'd4;
  reg  step_last = 1'b1;
  wire step_wrap;
  reg  is_updating_1 = 1'b0;
  reg  is_updating_2 = 1'b0;
  reg  is_updating_3 = 1'b0;
  reg  is_updating_4 = 1'b0;
  reg  [2:0] neuron_1 = 3'd0;
  reg  [2:0] neuron_2 = 3'd0;
  reg  [2:0] neuron_3 = 3'd0;
  reg  [2:0] neuron_4 = 3'd0;
  reg  [22:0] thresholds_row = 23'd0;
  wire update_unit0_fires;
  wire update_unit1_fires;
  wire update_unit2_fires;
  reg  [17:0] group_spikes = 18'd0;
  reg  groups_write_1 = 1'b0;
  reg  groups_write_2 = 1'b0;
  reg  groups_write_3 = 1'b0;
  reg  groups_write_4 = 1'b0;
  reg  groups_write_5 = 1'b0;
  reg  groups_write_6 = 1'b0;
  reg  groups_write_7 = 1'b0;
  reg  groups_write_8 = 1'b0;
  reg  groups_write_9 = 1'b0;
  reg  groups_write_10 = 1'b0;
  reg  groups_write_11 = 1'b0;
  reg  groups_write_12 = 1'b0;
  reg  groups_write_13 = 1'b0;
  reg  groups_write_14 = 1'b0;
  reg  groups_write_15 = 1'b0;
  reg  groups_write_16 = 1'b0;
  reg  [5:0] groups_head = 6'd0;
  reg  groups_head_last = 1'b0;
  wire groups_head_wrap;
  wire groups_read;
  reg  [5:0] groups_tail = 6'd0;
  reg  groups_tail_last = 1'b0;
  wire groups_tail_wrap;
  wire groups_ready;
  reg  groups_read_1 = 1'b0;
  reg  [5:0] groups_booked = 6'd32;
  wire [5:0] groups_booked_change;
  wire groups_out_ready;
  reg  groups_out_valid = 1'b0;
  reg  [17:0] groups_out_data = 18'd0;
  wire [31:0] table_writer_gathered;
  wire table_writer_row;
  wire table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [22:0] thresholds [0:1];
  (* ram_style = "distributed" *) reg [17:0] groups [0:31];

  always @(posedge clk) if (reset) completes_1 <= 1'b0; else completes_1 <= completes;
  always @(posedge clk) if (reset) completes_2 <= 1'b0; else completes_2 <= completes_1;
  always @(posedge clk) if (reset) completes_3 <= 1'b0; else completes_3 <= completes_2;
  always @(posedge clk) if (reset) completes_4 <= 1'b0; else completes_4 <= completes_3;
  always @(posedge clk) if (reset) completes_5 <= 1'b0; else completes_5 <= completes_4;
  always @(posedge clk) if (reset) completes_6 <= 1'b0; else completes_6 <= completes_5;
  always @(posedge clk) if (reset) is_updating <= 1'b0; else is_updating <= completes_6 |
      (is_updating & ~turn_last);
  always @(posedge clk) if (reset | turn_wrap) turn <= 3'd0; else if (is_updating) turn <= turn + 3'd1;
  always @(posedge clk) if (reset) turn_last <= 1'b0; else if (is_updating) turn_last <= turn == 3'd4;
  assign turn_wrap = is_updating & turn_last;
  always @(posedge clk) if (reset | neuron_wrap) neuron <= 3'd0;
      else if (is_updating) neuron <= neuron + 3'd1;
  always @(posedge clk) if (reset) neuron_last <= 1'b0; else if (is_updating) neuron_last <= neuron == 3'd4;
  assign neuron_wrap = is_updating & neuron_last;
  always @(posedge clk) if (reset) step <= 3'd4; else if (neuron_wrap) step <= step_last ?
      3'd0 : (step + 3'd1);
  always @(posedge clk) if (reset) step_last <= 1'b1; else if (neuron_wrap) step_last <= step == 3'd3;
  assign step_wrap = neuron_wrap & step_last;
  always @(posedge clk) if (reset) is_updating_1 <= 1'b0; else is_updating_1 <= is_updating;
  always @(posedge clk) if (reset) is_updating_2 <= 1'b0; else is_updating_2 <= is_updating_1;
  always @(posedge clk) if (reset) is_updating_3 <= 1'b0; else is_updating_3 <= is_updating_2;
  always @(posedge clk) if (reset) is_updating_4 <= 1'b0; else is_updating_4 <= is_updating_3;
  always @(posedge clk) neuron_1 <= neuron;
  always @(posedge clk) neuron_2 <= neuron_1;
  always @(posedge clk) neuron_3 <= neuron_2;
  always @(posedge clk) neuron_4 <= neuron_3;
  always @(posedge clk) thresholds_row <= thresholds[1'b0];

  // The update units. Each turn's spikes are shifted into the top of the group's.
  snn_planned_update_unit update_unit0 (
      .clk(clk), .sum(turn[2] ? (turn[0] ? sums[159:150] : sums[129:120]) : (turn[1] ? (turn[0] ?
      sums[99:90] : sums[69:60]) : (turn[0] ? sums[39:30] : sums[9:0]))), .read_neuron(neuron),
      .is_first_step(step_last), .write_neuron(neuron_4), .write(is_updating_4),
      .offset(thresholds_row[11:0]), .threshold(thresholds_row[22:12]), .fires(update_unit0_fires)
  );
  snn_planned_update_unit update_unit1 (
      .clk(clk), .sum(turn[2] ? (turn[0] ? sums[169:160] : sums[139:130]) : (turn[1] ? (turn[0] ?
      sums[109:100] : sums[79:70]) : (turn[0] ? sums[49:40] : sums[19:10]))), .read_neuron(neuron),
      .is_first_step(step_last), .write_neuron(neuron_4), .write(is_updating_4),
      .offset(thresholds_row[11:0]), .threshold(thresholds_row[22:12]), .fires(update_unit1_fires)
  );
  snn_planned_update_unit update_unit2 (
      .clk(clk), .sum(turn[2] ? (turn[0] ? sums[179:170] : sums[149:140]) : (turn[1] ? (turn[0] ?
      sums[119:110] : sums[89:80]) : (turn[0] ? sums[59:50] : sums[29:20]))), .read_neuron(neuron),
      .is_first_step(step_last), .write_neuron(neuron_4), .write(is_updating_4),
      .offset(thresholds_row[11:0]), .threshold(thresholds_row[22:12]), .fires(update_unit2_fires)
  );
  always @(posedge clk) group_spikes <= {update_unit2_fires, update_unit1_fires, update_unit0_fires,
      group_spikes[17:3]};

  // A group starts its last chunk only when this FIFO has a place for its spikes.
  always @(posedge clk) if (reset) groups_write_1 <= 1'b0; else groups_write_1 <= completes;
  always @(posedge clk) if (reset) groups_write_2 <= 1'b0; else groups_write_2 <= groups_write_1;
  always @(posedge clk) if (reset) groups_write_3 <= 1'b0; else groups_write_3 <= groups_write_2;
  always @(posedge clk) if (reset) groups_write_4 <= 1'b0; else groups_write_4 <= groups_write_3;
  always @(posedge clk) if (reset) groups_write_5 <= 1'b0; else groups_write_5 <= groups_write_4;
  always @(posedge clk) if (reset) groups_write_6 <= 1'b0; else groups_write_6 <= groups_write_5;
  always @(posedge clk) if (reset) groups_write_7 <= 1'b0; else groups_write_7 <= groups_write_6;
  always @(posedge clk) if (reset) groups_write_8 <= 1'b0; else groups_write_8 <= groups_write_7;
  always @(posedge clk) if (reset) groups_write_9 <= 1'b0; else groups_write_9 <= groups_write_8;
  always @(posedge clk) if (reset) groups_write_10 <= 1'b0; else groups_write_10 <= groups_write_9;
  always @(posedge clk) if (reset) groups_write_11 <= 1'b0; else groups_write_11 <= groups_write_10;
  always @(posedge clk) if (reset) groups_write_12 <= 1'b0; else groups_write_12 <= groups_write_11;
  always @(posedge clk) if (reset) groups_write_13 <= 1'b0; else groups_write_13 <= groups_write_12;
  always @(posedge clk) if (reset) groups_write_14 <= 1'b0; else groups_write_14 <= groups_write_13;
  always @(posedge clk) if (reset) groups_write_15 <= 1'b0; else groups_write_15 <= groups_write_14;
  always @(posedge clk) if (reset) groups_write_16 <= 1'b0; else groups_write_16 <= groups_write_15;
  always @(posedge clk) if (reset) groups_head <= 6'd0;
      else if (groups_write_16) groups_head <= groups_head + 6'd1;
  always @(posedge clk) if (reset) groups_head_last <= 1'b0;
      else if (groups_write_16) groups_head_last <= groups_head == 6'd62;
  assign groups_head_wrap = groups_write_16 & groups_head_last;
  assign groups_read = ~(groups_head == groups_tail) & groups_ready;
  always @(posedge clk) if (reset) groups_tail <= 6'd0;
      else if (groups_read) groups_tail <= groups_tail + 6'd1;
  always @(posedge clk) if (reset) groups_tail_last <= 1'b0;
      else if (groups_read) groups_tail_last <= groups_tail == 6'd62;
  assign groups_tail_wrap = groups_read & groups_tail_last;
  assign groups_ready = ~groups_out_valid | groups_out_ready;
  always @(posedge clk) if (reset) groups_read_1 <= 1'b0; else groups_read_1 <= groups_read;
  always @(posedge clk) if (reset) groups_booked <= 6'd32;
      else groups_booked <= groups_booked + groups_booked_change;
  assign groups_booked_change = completes ? (groups_read_1 ? 6'd0 : 6'd1) : (groups_read_1 ? 6'd63 : 6'd0);
  assign groups_out_ready = out_ready;
  always @(posedge clk) if (reset) groups_out_valid <= 1'b0; else if (~groups_out_valid |
      groups_out_ready) groups_out_valid <= ~(groups_head == groups_tail);
  always @(posedge clk) if (~(groups_head == groups_tail) & groups_ready) groups_out_data <= groups[groups_tail[4:0]];
  assign has_room = groups_booked[5];
  assign out_data = groups_out_data;
  assign out_valid = groups_out_valid;

  // A load's way into the tables.
  snn_planned_table_writer_v2 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write) thresholds[table_writer_row] <= table_writer_gathered[22:0];
  end

  // The contents of thresholds.
  initial begin
    thresholds[1'd0] = 23'h004e3c;
  end

  always @(posedge clk) begin
    if (groups_write_16) groups[groups_head[4:0]] <= group_spikes;
  end

  wire unused = &{1'b0, step_wrap, groups_head_wrap, groups_tail_wrap, table_writer_gathered[31:23],
      table_writer_restart};
endmodule

`default_nettype wire
