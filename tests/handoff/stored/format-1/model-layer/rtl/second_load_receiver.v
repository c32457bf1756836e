// Receives loads of 147 words.
// A load waits for the frames inside the design, and frames wait for a whole load.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module second_load_receiver (
    input  wire clk,
    input  wire reset,
    input  wire beat_enters,
    input  wire frame_leaves,
    input  wire [31:0] tdata,
    input  wire tvalid,
    input  wire tlast,
    output wire tready,
    output wire [31:0] load_word,
    output wire load_restart,
    output wire load_valid,
    output wire load_error,
    output wire frames_wait
);
  reg  [4:0] frame_beat = 5'd0;
  reg  frame_beat_last = 1'b0;
  wire frame_beat_wrap;
  reg  frame_is_entering = 1'b0;
  reg  frame_begins_1 = 1'b0;
  reg  frame_leaves_1 = 1'b0;
  reg  [10:0] frames_inside = 11'd2047;
  wire [10:0] frames_inside_change;
  reg  too_many_inside = 1'b0;
  reg  loading = 1'b0;
  wire takes;
  wire ends;
  reg  [31:0] word_1 = 32'd0;
  reg  takes_1 = 1'b0;
  reg  ends_1 = 1'b0;
  reg  is_too_long = 1'b0;
  reg  [7:0] words_stored = 8'd0;
  reg  words_stored_last = 1'b0;
  wire words_stored_wrap;
  reg  is_torn = 1'b0;
  reg  has_failed = 1'b0;
  reg  settling_1 = 1'b0;
  reg  settling_2 = 1'b0;
  reg  settling_3 = 1'b0;
  reg  settling_4 = 1'b0;
  reg  closed = 1'b0;

  always @(posedge clk) if (reset | frame_beat_wrap) frame_beat <= 5'd0;
      else if (beat_enters) frame_beat <= frame_beat + 5'd1;
  always @(posedge clk) if (reset) frame_beat_last <= 1'b0;
      else if (beat_enters) frame_beat_last <= frame_beat == 5'd25;
  assign frame_beat_wrap = beat_enters & frame_beat_last;
  always @(posedge clk) if (reset) frame_is_entering <= 1'b0;
      else if (beat_enters) frame_is_entering <= ~frame_beat_last;
  always @(posedge clk) if (reset) frame_begins_1 <= 1'b0;
      else frame_begins_1 <= beat_enters & ~frame_is_entering;
  always @(posedge clk) if (reset) frame_leaves_1 <= 1'b0; else frame_leaves_1 <= frame_leaves;
  always @(posedge clk) if (reset) frames_inside <= 11'd2047;
      else frames_inside <= frames_inside + frames_inside_change;
  assign frames_inside_change = frame_begins_1 ? (frame_leaves_1 ? 11'd0 : 11'd1) : (frame_leaves_1 ?
      11'd2047 : 11'd0);
  always @(posedge clk) too_many_inside <= ~frames_inside[10] & frames_inside[9];

  // The stream of loads.
  always @(posedge clk) if (reset | ends) loading <= 1'b0; else loading <= loading |
      (tvalid & (frames_inside[10] & ~frame_begins_1 & ~frame_is_entering));
  assign tready = loading & ~reset;
  assign takes = tvalid & tready;
  assign ends = takes & tlast;
  always @(posedge clk) if (takes) word_1 <= tdata;
  assign load_word = word_1;
  always @(posedge clk) if (reset) takes_1 <= 1'b0; else takes_1 <= takes;
  always @(posedge clk) if (reset) ends_1 <= 1'b0; else ends_1 <= ends;

  // A load must have exactly as many words as the tables.
  assign load_restart = reset | ends_1;
  always @(posedge clk) if (load_restart) is_too_long <= 1'b0;
      else if (words_stored_wrap) is_too_long <= 1'b1;
  assign load_valid = takes_1 & ~is_too_long;
  always @(posedge clk) if (load_restart | words_stored_wrap) words_stored <= 8'd0;
      else if (load_valid) words_stored <= words_stored + 8'd1;
  always @(posedge clk) if (load_restart) words_stored_last <= 1'b0;
      else if (load_valid) words_stored_last <= words_stored == 8'd145;
  assign words_stored_wrap = load_valid & words_stored_last;
  always @(posedge clk) if (takes_1) is_torn <= ~(words_stored_wrap & ends_1);
  always @(posedge clk) has_failed <= ends_1 ? ~words_stored_wrap : (has_failed | is_too_long |
      (reset & (is_torn | takes_1)));
  assign load_error = has_failed;

  // Frames wait until the last row has been written.
  always @(posedge clk) settling_1 <= loading | loading;
  always @(posedge clk) settling_2 <= settling_1 | loading;
  always @(posedge clk) settling_3 <= settling_2 | loading;
  always @(posedge clk) settling_4 <= settling_3 | loading;
  always @(posedge clk) closed <= settling_4 | loading | is_torn | too_many_inside;
  assign frames_wait = ~frame_is_entering & (tvalid | loading | closed);
endmodule

`default_nettype wire
