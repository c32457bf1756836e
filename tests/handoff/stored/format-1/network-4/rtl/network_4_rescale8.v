// Turns values into codes: 1 a cycle, by a table of 16 loaded codes.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_4_rescale8 (
    input  wire clk,
    input  wire reset,
    input  wire [3:0] in0_data,
    input  wire in0_valid,
    output wire in0_ready,
    output wire [3:0] out_data,
    output wire out_valid,
    input  wire out_ready,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  wire in0_accepts;
  wire has_room;
  wire takes;
  reg  [3:0] in0_taken = 4'd0;
  reg  [2:0] word = 3'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [2:0] word_1 = 3'd0;
  reg  [3:0] field_0_codes_row = 4'd0;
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
  reg  results_out_valid = 1'b0;
  reg  [3:0] results_out_data = 4'd0;
  wire [31:0] table_writer_gathered;
  wire [6:0] table_writer_row;
  wire table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [3:0] field_0_codes [0:95];
  (* ram_style = "distributed" *) reg [3:0] results [0:7];

  assign in0_accepts = has_room;
  assign in0_ready = in0_accepts;
  assign has_room = results_booked[3];
  assign takes = in0_valid & has_room;
  always @(posedge clk) in0_taken <= in0_data;
  always @(posedge clk) if (reset | word_wrap) word <= 3'd0; else if (takes) word <= word + 3'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (takes) word_last <= word == 3'd4;
  assign word_wrap = takes & word_last;

  // The code of each rank.
  always @(posedge clk) word_1 <= word;
  always @(posedge clk) field_0_codes_row <= field_0_codes[{word_1, in0_taken}];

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
  assign results_ready = ~results_out_valid | results_out_ready;
  always @(posedge clk) if (reset) results_read_1 <= 1'b0; else results_read_1 <= results_read;
  always @(posedge clk) if (reset) results_booked <= 4'd8;
      else results_booked <= results_booked + results_booked_change;
  assign results_booked_change = takes ? (results_read_1 ? 4'd0 : 4'd1) : (results_read_1 ? 4'd15 : 4'd0);
  assign results_out_ready = out_ready;
  always @(posedge clk) if (reset) results_out_valid <= 1'b0; else if (~results_out_valid |
      results_out_ready) results_out_valid <= ~(results_head == results_tail);
  always @(posedge clk) if (~(results_head == results_tail) & results_ready) results_out_data <= results[results_tail[2:0]];
  assign out_data = results_out_data;
  assign out_valid = results_out_valid;

  // A load's way into the tables.
  network_4_table_writer_v8 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write) field_0_codes[table_writer_row] <= table_writer_gathered[3:0];
  end

  // The contents of field_0_codes.
  initial begin
    field_0_codes[7'd0] = 4'hf;
    field_0_codes[7'd1] = 4'hf;
    field_0_codes[7'd2] = 4'hf;
    field_0_codes[7'd3] = 4'hf;
    field_0_codes[7'd4] = 4'hf;
    field_0_codes[7'd5] = 4'hf;
    field_0_codes[7'd6] = 4'hf;
    field_0_codes[7'd7] = 4'hf;
    field_0_codes[7'd8] = 4'h0;
    field_0_codes[7'd9] = 4'h1;
    field_0_codes[7'd10] = 4'h2;
    field_0_codes[7'd11] = 4'h3;
    field_0_codes[7'd12] = 4'h4;
    field_0_codes[7'd13] = 4'h5;
    field_0_codes[7'd14] = 4'h6;
    field_0_codes[7'd15] = 4'h7;
    field_0_codes[7'd16] = 4'h0;
    field_0_codes[7'd17] = 4'h0;
    field_0_codes[7'd18] = 4'h0;
    field_0_codes[7'd19] = 4'h0;
    field_0_codes[7'd20] = 4'h0;
    field_0_codes[7'd21] = 4'h0;
    field_0_codes[7'd22] = 4'h0;
    field_0_codes[7'd23] = 4'h0;
    field_0_codes[7'd24] = 4'h1;
    field_0_codes[7'd25] = 4'h2;
    field_0_codes[7'd26] = 4'h2;
    field_0_codes[7'd27] = 4'h3;
    field_0_codes[7'd28] = 4'h4;
    field_0_codes[7'd29] = 4'h5;
    field_0_codes[7'd30] = 4'h6;
    field_0_codes[7'd31] = 4'h7;
    field_0_codes[7'd32] = 4'h0;
    field_0_codes[7'd33] = 4'h0;
    field_0_codes[7'd34] = 4'h0;
    field_0_codes[7'd35] = 4'h0;
    field_0_codes[7'd36] = 4'h0;
    field_0_codes[7'd37] = 4'h0;
    field_0_codes[7'd38] = 4'h0;
    field_0_codes[7'd39] = 4'h0;
    field_0_codes[7'd40] = 4'hf;
    field_0_codes[7'd41] = 4'he;
    field_0_codes[7'd42] = 4'hd;
    field_0_codes[7'd43] = 4'hc;
    field_0_codes[7'd44] = 4'hb;
    field_0_codes[7'd45] = 4'ha;
    field_0_codes[7'd46] = 4'h9;
    field_0_codes[7'd47] = 4'h8;
    field_0_codes[7'd48] = 4'hb;
    field_0_codes[7'd49] = 4'hb;
    field_0_codes[7'd50] = 4'hb;
    field_0_codes[7'd51] = 4'hb;
    field_0_codes[7'd52] = 4'hb;
    field_0_codes[7'd53] = 4'hb;
    field_0_codes[7'd54] = 4'hb;
    field_0_codes[7'd55] = 4'hb;
    field_0_codes[7'd56] = 4'hb;
    field_0_codes[7'd57] = 4'hb;
    field_0_codes[7'd58] = 4'hb;
    field_0_codes[7'd59] = 4'hb;
    field_0_codes[7'd60] = 4'hb;
    field_0_codes[7'd61] = 4'hd;
    field_0_codes[7'd62] = 4'h7;
    field_0_codes[7'd63] = 4'h7;
    field_0_codes[7'd64] = 4'h0;
    field_0_codes[7'd65] = 4'h0;
    field_0_codes[7'd66] = 4'h0;
    field_0_codes[7'd67] = 4'h0;
    field_0_codes[7'd68] = 4'h0;
    field_0_codes[7'd69] = 4'h0;
    field_0_codes[7'd70] = 4'h0;
    field_0_codes[7'd71] = 4'h0;
    field_0_codes[7'd72] = 4'hf;
    field_0_codes[7'd73] = 4'he;
    field_0_codes[7'd74] = 4'hd;
    field_0_codes[7'd75] = 4'hc;
    field_0_codes[7'd76] = 4'hb;
    field_0_codes[7'd77] = 4'ha;
    field_0_codes[7'd78] = 4'h9;
    field_0_codes[7'd79] = 4'h8;
    field_0_codes[7'd80] = 4'hf;
    field_0_codes[7'd81] = 4'hf;
    field_0_codes[7'd82] = 4'hf;
    field_0_codes[7'd83] = 4'hf;
    field_0_codes[7'd84] = 4'hf;
    field_0_codes[7'd85] = 4'hf;
    field_0_codes[7'd86] = 4'hf;
    field_0_codes[7'd87] = 4'hf;
    field_0_codes[7'd88] = 4'h0;
    field_0_codes[7'd89] = 4'h1;
    field_0_codes[7'd90] = 4'h2;
    field_0_codes[7'd91] = 4'h3;
    field_0_codes[7'd92] = 4'h4;
    field_0_codes[7'd93] = 4'h5;
    field_0_codes[7'd94] = 4'h6;
    field_0_codes[7'd95] = 4'h7;
  end

  always @(posedge clk) begin
    if (results_write_2) results[results_head[2:0]] <= field_0_codes_row;
  end

  wire unused = &{1'b0, results_head_wrap, results_tail_wrap, table_writer_gathered[31:4],
      table_writer_restart};
endmodule

`default_nettype wire
