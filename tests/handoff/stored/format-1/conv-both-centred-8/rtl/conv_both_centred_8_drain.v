// Moves tiles of 4 channels out of the units, 2 a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_both_centred_8_drain (
    input  wire clk,
    input  wire reset,
    input  wire completes,
    input  wire [47:0] sums_0,
    input  wire [47:0] sums_1,
    input  wire [47:0] sums_2,
    input  wire [47:0] sums_3,
    output wire coming,
    output wire [95:0] columns,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  reg  draining = 1'b0;
  reg  in_tile = 1'b0;
  wire in_tile_wrap;
  reg  [95:0] chosen0_1 = {32'd0, 64'd0};
  reg  [5:0] word = 6'd0;
  reg  word_last = 1'b0;
  wire word_wrap;
  reg  [47:0] constants_row = 48'd0;
  reg  [95:0] plus_constants = {32'd0, 64'd0};
  reg  drained_1 = 1'b0;
  wire [63:0] table_writer_gathered;
  wire [5:0] table_writer_row;
  wire table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [47:0] constants [0:63];

  always @(posedge clk) if (reset) draining <= 1'b0; else draining <= completes | (draining & ~in_tile);
  always @(posedge clk) if (reset) in_tile <= 1'b0; else if (draining) in_tile <= in_tile + 1'b1;
  assign in_tile_wrap = draining & in_tile;
  always @(posedge clk) chosen0_1 <= in_tile ? {sums_3[47:24], sums_2[47:24], sums_3[23:0],
      sums_2[23:0]} : {sums_1[47:24], sums_0[47:24], sums_1[23:0], sums_0[23:0]};
  always @(posedge clk) if (reset) word <= 6'd0; else if (draining) word <= word + 6'd1;
  always @(posedge clk) if (reset) word_last <= 1'b0; else if (draining) word_last <= word == 6'd62;
  assign word_wrap = draining & word_last;
  always @(posedge clk) constants_row <= constants[word];
  always @(posedge clk) plus_constants <= {chosen0_1[95:72] + constants_row[47:24],
      chosen0_1[71:48] + constants_row[23:0], chosen0_1[47:24] + constants_row[47:24],
      chosen0_1[23:0] + constants_row[23:0]};
  always @(posedge clk) if (reset) drained_1 <= 1'b0; else drained_1 <= draining;
  assign coming = drained_1;
  assign columns = plus_constants;

  // A load's way into the tables.
  conv_both_centred_8_table_writer_v2 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write) constants[table_writer_row] <= table_writer_gathered[47:0];
  end

  // The contents of constants.
  initial begin
    constants[6'd0] = 48'h000000000000;
    constants[6'd1] = 48'h000000000000;
    constants[6'd2] = 48'h000000000000;
    constants[6'd3] = 48'h000000000000;
    constants[6'd4] = 48'h000000000000;
    constants[6'd5] = 48'h000000000000;
    constants[6'd6] = 48'h000000000000;
    constants[6'd7] = 48'h000000000000;
    constants[6'd8] = 48'h000000000000;
    constants[6'd9] = 48'h000000000000;
    constants[6'd10] = 48'h000000000000;
    constants[6'd11] = 48'h000000000000;
    constants[6'd12] = 48'h000000000000;
    constants[6'd13] = 48'h000000000000;
    constants[6'd14] = 48'h000000000000;
    constants[6'd15] = 48'h000000000000;
    constants[6'd16] = 48'h000000000000;
    constants[6'd17] = 48'h000000000000;
    constants[6'd18] = 48'h000000000000;
    constants[6'd19] = 48'h000000000000;
    constants[6'd20] = 48'h046992fe956c;
    constants[6'd21] = 48'hfe2dd40831c6;
    constants[6'd22] = 48'h0811e6fb7094;
    constants[6'd23] = 48'hff30d002d528;
    constants[6'd24] = 48'h000000000000;
    constants[6'd25] = 48'h000000000000;
    constants[6'd26] = 48'h000000000000;
    constants[6'd27] = 48'h000000000000;
    constants[6'd28] = 48'h000000000000;
    constants[6'd29] = 48'h000000000000;
    constants[6'd30] = 48'h000000000000;
    constants[6'd31] = 48'h000000000000;
    constants[6'd32] = 48'h000000000000;
    constants[6'd33] = 48'h000000000000;
    constants[6'd34] = 48'h000000000000;
    constants[6'd35] = 48'h000000000000;
    constants[6'd36] = 48'h000000000000;
    constants[6'd37] = 48'h000000000000;
    constants[6'd38] = 48'h000000000000;
    constants[6'd39] = 48'h000000000000;
    constants[6'd40] = 48'h000000000000;
    constants[6'd41] = 48'h000000000000;
    constants[6'd42] = 48'h000000000000;
    constants[6'd43] = 48'h000000000000;
    constants[6'd44] = 48'h000000000000;
    constants[6'd45] = 48'h000000000000;
    constants[6'd46] = 48'h000000000000;
    constants[6'd47] = 48'h000000000000;
    constants[6'd48] = 48'h000000000000;
    constants[6'd49] = 48'h000000000000;
    constants[6'd50] = 48'h000000000000;
    constants[6'd51] = 48'h000000000000;
    constants[6'd52] = 48'h000000000000;
    constants[6'd53] = 48'h000000000000;
    constants[6'd54] = 48'h000000000000;
    constants[6'd55] = 48'h000000000000;
    constants[6'd56] = 48'h000000000000;
    constants[6'd57] = 48'h000000000000;
    constants[6'd58] = 48'h000000000000;
    constants[6'd59] = 48'h000000000000;
    constants[6'd60] = 48'h000000000000;
    constants[6'd61] = 48'h000000000000;
    constants[6'd62] = 48'h000000000000;
    constants[6'd63] = 48'h000000000000;
  end

  wire unused = &{1'b0, in_tile_wrap, word_wrap, table_writer_gathered[63:48], table_writer_restart};
endmodule

`default_nettype wire
