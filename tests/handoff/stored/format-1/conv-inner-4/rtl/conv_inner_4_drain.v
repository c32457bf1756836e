// Moves tiles of 8 channels out of the units, 8 a cycle.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_inner_4_drain (
    input  wire clk,
    input  wire reset,
    input  wire completes,
    input  wire [21:0] sums_0,
    input  wire [21:0] sums_1,
    input  wire [21:0] sums_2,
    input  wire [21:0] sums_3,
    input  wire [21:0] sums_4,
    input  wire [21:0] sums_5,
    input  wire [21:0] sums_6,
    input  wire [21:0] sums_7,
    input  wire [43:0] reference,
    output wire coming,
    output wire [175:0] columns,
    input  wire [31:0] load_word,
    input  wire load_valid,
    input  wire load_restart
);
  reg  draining = 1'b0;
  reg  [175:0] chosen0_1 = {48'd0, 64'd0, 64'd0};
  reg  [175:0] chosen_reference_1 = {48'd0, 64'd0, 64'd0};
  reg  [175:0] less_reference = {48'd0, 64'd0, 64'd0};
  reg  word = 1'b0;
  wire word_wrap;
  reg  word_1 = 1'b0;
  reg  [175:0] constants_row = {48'd0, 64'd0, 64'd0};
  reg  [175:0] plus_constants = {48'd0, 64'd0, 64'd0};
  reg  drained_1 = 1'b0;
  reg  drained_2 = 1'b0;
  wire [191:0] table_writer_gathered;
  wire table_writer_row;
  wire table_writer_write;
  wire table_writer_restart;
  (* ram_style = "distributed" *) reg [175:0] constants [0:1];

  always @(posedge clk) if (reset) draining <= 1'b0; else draining <= completes;
  always @(posedge clk) chosen0_1 <= {sums_7[21:11], sums_6[21:11], sums_5[21:11], sums_4[21:11],
      sums_3[21:11], sums_2[21:11], sums_1[21:11], sums_0[21:11], sums_7[10:0], sums_6[10:0], sums_5[10:0],
      sums_4[10:0], sums_3[10:0], sums_2[10:0], sums_1[10:0], sums_0[10:0]};
  always @(posedge clk) chosen_reference_1 <= {reference[43:33], reference[21:11], reference[43:33],
      reference[21:11], reference[43:33], reference[21:11], reference[43:33], reference[21:11],
      reference[32:22], reference[10:0], reference[32:22], reference[10:0], reference[32:22], reference[10:0],
      reference[32:22], reference[10:0]};
  always @(posedge clk) less_reference <= {chosen0_1[175:165] - chosen_reference_1[175:165],
      chosen0_1[164:154] - chosen_reference_1[164:154], chosen0_1[153:143] - chosen_reference_1[153:143],
      chosen0_1[142:132] - chosen_reference_1[142:132], chosen0_1[131:121] - chosen_reference_1[131:121],
      chosen0_1[120:110] - chosen_reference_1[120:110], chosen0_1[109:99] - chosen_reference_1[109:99],
      chosen0_1[98:88] - chosen_reference_1[98:88], chosen0_1[87:77] - chosen_reference_1[87:77],
      chosen0_1[76:66] - chosen_reference_1[76:66], chosen0_1[65:55] - chosen_reference_1[65:55],
      chosen0_1[54:44] - chosen_reference_1[54:44], chosen0_1[43:33] - chosen_reference_1[43:33],
      chosen0_1[32:22] - chosen_reference_1[32:22], chosen0_1[21:11] - chosen_reference_1[21:11],
      chosen0_1[10:0] - chosen_reference_1[10:0]};
  always @(posedge clk) if (reset) word <= 1'b0; else if (draining) word <= word + 1'b1;
  assign word_wrap = draining & word;
  always @(posedge clk) word_1 <= word;
  always @(posedge clk) constants_row <= constants[word_1];
  always @(posedge clk) plus_constants <= {less_reference[175:165] + constants_row[175:165],
      less_reference[164:154] + constants_row[164:154], less_reference[153:143] + constants_row[153:143],
      less_reference[142:132] + constants_row[142:132], less_reference[131:121] + constants_row[131:121],
      less_reference[120:110] + constants_row[120:110], less_reference[109:99] + constants_row[109:99],
      less_reference[98:88] + constants_row[98:88], less_reference[87:77] + constants_row[87:77],
      less_reference[76:66] + constants_row[76:66], less_reference[65:55] + constants_row[65:55],
      less_reference[54:44] + constants_row[54:44], less_reference[43:33] + constants_row[43:33],
      less_reference[32:22] + constants_row[32:22], less_reference[21:11] + constants_row[21:11],
      less_reference[10:0] + constants_row[10:0]};
  always @(posedge clk) if (reset) drained_1 <= 1'b0; else drained_1 <= draining;
  always @(posedge clk) if (reset) drained_2 <= 1'b0; else drained_2 <= drained_1;
  assign coming = drained_2;
  assign columns = plus_constants;

  // A load's way into the tables.
  conv_inner_4_table_writer_v2 table_writer (
      .clk(clk), .load_word(load_word), .load_valid(load_valid), .load_restart(load_restart),
      .gathered(table_writer_gathered), .row(table_writer_row), .write(table_writer_write),
      .restart(table_writer_restart)
  );

  always @(posedge clk) begin
    if (table_writer_write) constants[table_writer_row] <= table_writer_gathered[175:0];
  end

  // The contents of constants.
  initial begin
    constants[1'd0] = 176'hec7e57d2fc9fa000401ff0f19ee3e3fbb029fe02e7b2;
    constants[1'd1] = 176'h119f980a0090c9e13fb8090e9f23f6fe20bbe47f77fb;
  end

  wire unused = &{1'b0, word_wrap, table_writer_gathered[191:176], table_writer_restart};
endmodule

`default_nettype wire
