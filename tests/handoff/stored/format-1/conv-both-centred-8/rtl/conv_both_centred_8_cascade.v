// a at bits [0, 17] of port A
// w at bits [0] of port B
// The slices take their operands in cycles [0, 0, 2], and the sums are there in cycle 7.
// r0 is a sum in [-1748790, 1748790], plus 1748790, from bit 0 of P.
// r1 is a sum in [-1748790, 1748790], plus 1748868, from bit 17 of P.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_both_centred_8_cascade (
    input  wire clk,
    input  wire [23:0] a0,
    input  wire [11:0] w0,
    input  wire [23:0] a1,
    input  wire [11:0] w1,
    input  wire [23:0] a2,
    input  wire [11:0] w2,
    output wire [21:0] r0,
    output wire [21:0] r1
);
  localparam [63:0] TRUTH_0 = 64'ha569d93363871fff;
  localparam [63:0] TRUTH_1 = 64'hf0ccb4aa5a661e00;
  localparam [15:0] TRUTH_2 = 16'h359f;
  localparam [3:0] TRUTH_3 = 4'h7;
  reg  [3:0] dsp0_cancels_1 = 4'd0;
  wire [47:0] dsp0_p;
  wire [3:0] dsp0_carryout;
  wire [7:0] dsp0_xorout;
  wire dsp0_patterndetect;
  wire dsp0_patternbdetect;
  wire dsp0_overflow;
  wire dsp0_underflow;
  wire [29:0] dsp0_acout;
  wire [17:0] dsp0_bcout;
  wire [47:0] dsp0_pcout;
  wire dsp0_carrycascout;
  wire dsp0_multsignout;
  reg  [3:0] dsp1_cancels_1 = 4'd0;
  reg  [3:0] dsp1_cancels_2 = 4'd0;
  wire [47:0] dsp1_p;
  wire [3:0] dsp1_carryout;
  wire [7:0] dsp1_xorout;
  wire dsp1_patterndetect;
  wire dsp1_patternbdetect;
  wire dsp1_overflow;
  wire dsp1_underflow;
  wire [29:0] dsp1_acout;
  wire [17:0] dsp1_bcout;
  wire [47:0] dsp1_pcout;
  wire dsp1_carrycascout;
  wire dsp1_multsignout;
  reg  [3:0] dsp2_cancels_1 = 4'd0;
  wire [47:0] dsp2_p;
  wire [3:0] dsp2_carryout;
  wire [7:0] dsp2_xorout;
  wire dsp2_patterndetect;
  wire dsp2_patternbdetect;
  wire dsp2_overflow;
  wire dsp2_underflow;
  wire [29:0] dsp2_acout;
  wire [17:0] dsp2_bcout;
  wire [47:0] dsp2_pcout;
  wire dsp2_carrycascout;
  wire dsp2_multsignout;
  reg  [1:0] r0_top_at0_1 = 2'd0;
  wire r0_wrapped_at1;
  localparam [15:0] TRUTH_4 = 16'h8ce;
  reg  [1:0] r0_top_at1_1 = 2'd0;
  wire r0_wrapped_at2;
  reg  r0_wrapped_at1_1 = 1'b0;
  localparam [3:0] TRUTH_5 = 4'h8;
  localparam [3:0] TRUTH_6 = 4'h6;
  reg  [1:0] r0_wraps_1 = 2'd0;
  reg  [20:0] r0_field_1 = 21'd0;
  reg  [21:0] r0_2 = 22'd0;
  reg  [21:0] r1_less_tally_1 = 22'd0;
  reg  [21:0] r1_2 = 22'd0;

  always @(posedge clk) dsp0_cancels_1 <= ~{TRUTH_0[{w0[2:0],
      a0[22:20]}] ^ (w0[0] & a0[23]) ^ (a0[20] & w0[3]), TRUTH_1[{w0[2:0], a0[22:20]}], TRUTH_2[{w0[1:0],
      a0[21:20]}], TRUTH_3[{w0[0], a0[20]}]};
  DSP48E2 #(
      .AREG(1), .BREG(1), .DREG(0), .ADREG(0), .MREG(1), .PREG(1), .INMODEREG(0), .OPMODEREG(0),
      .ALUMODEREG(0), .CARRYINSELREG(0), .USE_MULT("MULTIPLY")
  ) dsp0 (
      .CLK(clk), .A({3'd0, a0[19:10], {7{a0[9]}}, a0[9:0]}), .B({{6{w0[11]}}, w0}), .C({2'd0, dsp0_cancels_1,
      21'h8e51, dsp0_cancels_1, 17'he512}), .D(27'd0), .CARRYIN(1'b0), .INMODE(5'd0), .OPMODE(9'd53),
      .ALUMODE(4'd0), .CARRYINSEL(3'd0), .ACIN(30'd0), .BCIN(18'd0), .PCIN(48'd0), .CARRYCASCIN(1'b0),
      .MULTSIGNIN(1'b0), .CEA1(1'b1), .CEA2(1'b1), .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1),
      .CEAD(1'b1), .CEM(1'b1), .CEP(1'b1), .CEINMODE(1'b1), .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1),
      .RSTA(1'b0), .RSTB(1'b0), .RSTC(1'b0), .RSTD(1'b0), .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0),
      .RSTCTRL(1'b0), .RSTALUMODE(1'b0), .RSTALLCARRYIN(1'b0), .P(dsp0_p), .CARRYOUT(dsp0_carryout),
      .XOROUT(dsp0_xorout), .PATTERNDETECT(dsp0_patterndetect), .PATTERNBDETECT(dsp0_patternbdetect),
      .OVERFLOW(dsp0_overflow), .UNDERFLOW(dsp0_underflow), .ACOUT(dsp0_acout), .BCOUT(dsp0_bcout),
      .PCOUT(dsp0_pcout), .CARRYCASCOUT(dsp0_carrycascout), .MULTSIGNOUT(dsp0_multsignout)
  );
  always @(posedge clk) dsp1_cancels_1 <= ~{TRUTH_0[{w1[2:0],
      a1[22:20]}] ^ (w1[0] & a1[23]) ^ (a1[20] & w1[3]), TRUTH_1[{w1[2:0], a1[22:20]}], TRUTH_2[{w1[1:0],
      a1[21:20]}], TRUTH_3[{w1[0], a1[20]}]};
  always @(posedge clk) dsp1_cancels_2 <= dsp1_cancels_1;
  DSP48E2 #(
      .AREG(2), .BREG(2), .ACASCREG(2), .BCASCREG(2), .DREG(0), .ADREG(0), .MREG(1), .PREG(1), .INMODEREG(0),
      .OPMODEREG(0), .ALUMODEREG(0), .CARRYINSELREG(0), .USE_MULT("MULTIPLY")
  ) dsp1 (
      .CLK(clk), .A({3'd0, a1[19:10], {7{a1[9]}}, a1[9:0]}), .B({{6{w1[11]}}, w1}), .C({2'd0, dsp1_cancels_2,
      21'h8e51, dsp1_cancels_2, 17'he512}), .D(27'd0), .CARRYIN(1'b0), .INMODE(5'd0), .OPMODE(9'd405),
      .ALUMODE(4'd0), .CARRYINSEL(3'd0), .ACIN(30'd0), .BCIN(18'd0), .PCIN(dsp0_pcout), .CARRYCASCIN(1'b0),
      .MULTSIGNIN(1'b0), .CEA1(1'b1), .CEA2(1'b1), .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1),
      .CEAD(1'b1), .CEM(1'b1), .CEP(1'b1), .CEINMODE(1'b1), .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1),
      .RSTA(1'b0), .RSTB(1'b0), .RSTC(1'b0), .RSTD(1'b0), .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0),
      .RSTCTRL(1'b0), .RSTALUMODE(1'b0), .RSTALLCARRYIN(1'b0), .P(dsp1_p), .CARRYOUT(dsp1_carryout),
      .XOROUT(dsp1_xorout), .PATTERNDETECT(dsp1_patterndetect), .PATTERNBDETECT(dsp1_patternbdetect),
      .OVERFLOW(dsp1_overflow), .UNDERFLOW(dsp1_underflow), .ACOUT(dsp1_acout), .BCOUT(dsp1_bcout),
      .PCOUT(dsp1_pcout), .CARRYCASCOUT(dsp1_carrycascout), .MULTSIGNOUT(dsp1_multsignout)
  );
  always @(posedge clk) dsp2_cancels_1 <= ~{TRUTH_0[{w2[2:0],
      a2[22:20]}] ^ (w2[0] & a2[23]) ^ (a2[20] & w2[3]), TRUTH_1[{w2[2:0], a2[22:20]}], TRUTH_2[{w2[1:0],
      a2[21:20]}], TRUTH_3[{w2[0], a2[20]}]};
  DSP48E2 #(
      .AREG(1), .BREG(1), .DREG(0), .ADREG(0), .MREG(1), .PREG(1), .INMODEREG(0), .OPMODEREG(0),
      .ALUMODEREG(0), .CARRYINSELREG(0), .USE_MULT("MULTIPLY")
  ) dsp2 (
      .CLK(clk), .A({3'd0, a2[19:10], {7{a2[9]}}, a2[9:0]}), .B({{6{w2[11]}}, w2}), .C({2'd0, dsp2_cancels_1,
      21'h8e51, dsp2_cancels_1, 17'he512}), .D(27'd0), .CARRYIN(1'b0), .INMODE(5'd0), .OPMODE(9'd405),
      .ALUMODE(4'd0), .CARRYINSEL(3'd0), .ACIN(30'd0), .BCIN(18'd0), .PCIN(dsp1_pcout), .CARRYCASCIN(1'b0),
      .MULTSIGNIN(1'b0), .CEA1(1'b1), .CEA2(1'b1), .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1),
      .CEAD(1'b1), .CEM(1'b1), .CEP(1'b1), .CEINMODE(1'b1), .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1),
      .RSTA(1'b0), .RSTB(1'b0), .RSTC(1'b0), .RSTD(1'b0), .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0),
      .RSTCTRL(1'b0), .RSTALUMODE(1'b0), .RSTALLCARRYIN(1'b0), .P(dsp2_p), .CARRYOUT(dsp2_carryout),
      .XOROUT(dsp2_xorout), .PATTERNDETECT(dsp2_patterndetect), .PATTERNBDETECT(dsp2_patternbdetect),
      .OVERFLOW(dsp2_overflow), .UNDERFLOW(dsp2_underflow), .ACOUT(dsp2_acout), .BCOUT(dsp2_bcout),
      .PCOUT(dsp2_pcout), .CARRYCASCOUT(dsp2_carrycascout), .MULTSIGNOUT(dsp2_multsignout)
  );

  // r0 has wrapped where its top bits have fallen since the last look.
  always @(posedge clk) r0_top_at0_1 <= dsp0_p[20:19];
  assign r0_wrapped_at1 = TRUTH_4[{dsp1_p[20:19], r0_top_at0_1}];
  always @(posedge clk) r0_top_at1_1 <= dsp1_p[20:19];
  assign r0_wrapped_at2 = TRUTH_4[{dsp2_p[20:19], r0_top_at1_1}];
  always @(posedge clk) r0_wrapped_at1_1 <= r0_wrapped_at1;
  always @(posedge clk) r0_wraps_1 <= {TRUTH_5[{r0_wrapped_at2, r0_wrapped_at1_1}], TRUTH_6[{r0_wrapped_at2,
      r0_wrapped_at1_1}]};

  // A result is its field, with its own wraps on top and without those of the lane below.
  always @(posedge clk) r0_field_1 <= dsp2_p[20:0];
  always @(posedge clk) r0_2 <= {r0_wraps_1[0], r0_field_1};
  always @(posedge clk) r1_less_tally_1 <= {dsp2_p[38:21], 4'd0} - ~{16'd0, ~dsp2_p[47:42]};
  always @(posedge clk) r1_2 <= {r1_less_tally_1[21:4] - ~{17'd0, ~r0_wraps_1[0]}, r1_less_tally_1[3:0]};
  assign r0 = r0_2;
  assign r1 = r1_2;

  wire unused = &{1'b0, dsp0_p[18:0], dsp0_p[47:21], dsp0_carryout, dsp0_xorout, dsp0_patterndetect,
      dsp0_patternbdetect, dsp0_overflow, dsp0_underflow, dsp0_acout, dsp0_bcout, dsp0_carrycascout,
      dsp0_multsignout, dsp1_p[18:0], dsp1_p[47:21], dsp1_carryout, dsp1_xorout, dsp1_patterndetect,
      dsp1_patternbdetect, dsp1_overflow, dsp1_underflow, dsp1_acout, dsp1_bcout, dsp1_carrycascout,
      dsp1_multsignout, dsp2_p[41:39], dsp2_carryout, dsp2_xorout, dsp2_patterndetect, dsp2_patternbdetect,
      dsp2_overflow, dsp2_underflow, dsp2_acout, dsp2_bcout, dsp2_pcout, dsp2_carrycascout, dsp2_multsignout,
      r0_wraps_1[1]};
endmodule

`default_nettype wire
