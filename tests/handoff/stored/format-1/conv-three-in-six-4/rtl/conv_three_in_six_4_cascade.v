// a at bits [0, 11] of port B
// w at bits [0, 11, 22] of port A
// The slices take their operands in cycles [0, 0, 2, 2, 4, 4], and the sums are there in cycle 9.
// r0 is a sum in [-2160, 1890], plus 2160, from bit 0 of P.
// r1 is a sum in [-4320, 3780], plus 4322, from bit 11 of P.
// r2 is a sum in [-4320, 3780], plus 4324, from bit 22 of P.
// r3 is a sum in [-2160, 1890], plus 2164, from bit 33 of P.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_three_in_six_4_cascade (
    input  wire clk,
    input  wire [11:0] a0,
    input  wire [14:0] w0,
    input  wire [11:0] a1,
    input  wire [14:0] w1,
    input  wire [11:0] a2,
    input  wire [14:0] w2,
    input  wire [11:0] a3,
    input  wire [14:0] w3,
    input  wire [11:0] a4,
    input  wire [14:0] w4,
    input  wire [11:0] a5,
    input  wire [14:0] w5,
    output wire [11:0] r0,
    output wire [12:0] r1,
    output wire [12:0] r2,
    output wire [11:0] r3
);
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
  wire [47:0] dsp3_p;
  wire [3:0] dsp3_carryout;
  wire [7:0] dsp3_xorout;
  wire dsp3_patterndetect;
  wire dsp3_patternbdetect;
  wire dsp3_overflow;
  wire dsp3_underflow;
  wire [29:0] dsp3_acout;
  wire [17:0] dsp3_bcout;
  wire [47:0] dsp3_pcout;
  wire dsp3_carrycascout;
  wire dsp3_multsignout;
  wire [47:0] dsp4_p;
  wire [3:0] dsp4_carryout;
  wire [7:0] dsp4_xorout;
  wire dsp4_patterndetect;
  wire dsp4_patternbdetect;
  wire dsp4_overflow;
  wire dsp4_underflow;
  wire [29:0] dsp4_acout;
  wire [17:0] dsp4_bcout;
  wire [47:0] dsp4_pcout;
  wire dsp4_carrycascout;
  wire dsp4_multsignout;
  wire [47:0] dsp5_p;
  wire [3:0] dsp5_carryout;
  wire [7:0] dsp5_xorout;
  wire dsp5_patterndetect;
  wire dsp5_patternbdetect;
  wire dsp5_overflow;
  wire dsp5_underflow;
  wire [29:0] dsp5_acout;
  wire [17:0] dsp5_bcout;
  wire [47:0] dsp5_pcout;
  wire dsp5_carrycascout;
  wire dsp5_multsignout;
  reg  [1:0] r0_top_at2_1 = 2'd0;
  wire r0_wrapped_at3;
  localparam [15:0] TRUTH_0 = 16'h8ce;
  reg  [1:0] r0_top_at3_1 = 2'd0;
  reg  [1:0] r0_top_at3_2 = 2'd0;
  wire r0_wrapped_at5;
  reg  r0_wrapped_at3_1 = 1'b0;
  reg  r0_wraps_1 = 1'b0;
  reg  [1:0] r1_top_at0_1 = 2'd0;
  wire r1_wrapped_at1;
  reg  [1:0] r1_top_at1_1 = 2'd0;
  wire r1_wrapped_at2;
  reg  [1:0] r1_top_at2_1 = 2'd0;
  wire r1_wrapped_at3;
  reg  [1:0] r1_top_at3_1 = 2'd0;
  wire r1_wrapped_at4;
  reg  [1:0] r1_top_at4_1 = 2'd0;
  wire r1_wrapped_at5;
  reg  r1_wrapped_at1_1 = 1'b0;
  reg  r1_wrapped_at1_2 = 1'b0;
  reg  r1_wrapped_at1_3 = 1'b0;
  reg  r1_wrapped_at2_1 = 1'b0;
  reg  r1_wrapped_at2_2 = 1'b0;
  reg  r1_wrapped_at3_1 = 1'b0;
  localparam [15:0] TRUTH_1 = 16'h8000;
  localparam [15:0] TRUTH_2 = 16'h7ee8;
  localparam [15:0] TRUTH_3 = 16'h6996;
  reg  [2:0] r1_wraps_1 = 3'd0;
  reg  [1:0] r2_top_at0_1 = 2'd0;
  wire r2_wrapped_at1;
  reg  [1:0] r2_top_at1_1 = 2'd0;
  wire r2_wrapped_at2;
  reg  [1:0] r2_top_at2_1 = 2'd0;
  wire r2_wrapped_at3;
  reg  [1:0] r2_top_at3_1 = 2'd0;
  wire r2_wrapped_at4;
  reg  [1:0] r2_top_at4_1 = 2'd0;
  wire r2_wrapped_at5;
  reg  r2_wrapped_at1_1 = 1'b0;
  reg  r2_wrapped_at1_2 = 1'b0;
  reg  r2_wrapped_at1_3 = 1'b0;
  reg  r2_wrapped_at2_1 = 1'b0;
  reg  r2_wrapped_at2_2 = 1'b0;
  reg  r2_wrapped_at3_1 = 1'b0;
  reg  [2:0] r2_wraps_1 = 3'd0;
  reg  [11:0] r0_1 = 12'd0;
  wire [13:0] r1_1_term;
  reg  [12:0] r1_1 = 13'd0;
  wire [13:0] r2_1_term;
  reg  [12:0] r2_1 = 13'd0;
  wire [12:0] r3_1_term;
  reg  [11:0] r3_1 = 12'd0;

  DSP48E2 #(
      .AREG(1), .BREG(1), .CREG(0), .DREG(0), .ADREG(0), .MREG(1), .PREG(1), .INMODEREG(0), .OPMODEREG(0),
      .ALUMODEREG(0), .CARRYINSELREG(0), .USE_MULT("MULTIPLY"), .RND(48'h2d0b4168168)
  ) dsp0 (
      .CLK(clk), .A({3'd0, w0[14:10], {6{w0[9]}}, w0[9:5], {6{w0[4]}}, w0[4:0]}), .B({1'b0, a0[11:6], 5'd0,
      a0[5:0]}), .C(48'd0), .D(27'd0), .CARRYIN(1'b0), .INMODE(5'd0), .OPMODE(9'd261), .ALUMODE(4'd0),
      .CARRYINSEL(3'd0), .ACIN(30'd0), .BCIN(18'd0), .PCIN(48'd0), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0),
      .CEA1(1'b1), .CEA2(1'b1), .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1),
      .CEP(1'b1), .CEINMODE(1'b1), .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1), .RSTA(1'b0),
      .RSTB(1'b0), .RSTC(1'b0), .RSTD(1'b0), .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0),
      .RSTALUMODE(1'b0), .RSTALLCARRYIN(1'b0), .P(dsp0_p), .CARRYOUT(dsp0_carryout), .XOROUT(dsp0_xorout),
      .PATTERNDETECT(dsp0_patterndetect), .PATTERNBDETECT(dsp0_patternbdetect), .OVERFLOW(dsp0_overflow),
      .UNDERFLOW(dsp0_underflow), .ACOUT(dsp0_acout), .BCOUT(dsp0_bcout), .PCOUT(dsp0_pcout),
      .CARRYCASCOUT(dsp0_carrycascout), .MULTSIGNOUT(dsp0_multsignout)
  );
  DSP48E2 #(
      .AREG(2), .BREG(2), .ACASCREG(2), .BCASCREG(2), .CREG(0), .DREG(0), .ADREG(0), .MREG(1), .PREG(1),
      .INMODEREG(0), .OPMODEREG(0), .ALUMODEREG(0), .CARRYINSELREG(0), .USE_MULT("MULTIPLY"),
      .RND(48'h2d0b4168168)
  ) dsp1 (
      .CLK(clk), .A({3'd0, w1[14:10], {6{w1[9]}}, w1[9:5], {6{w1[4]}}, w1[4:0]}), .B({1'b0, a1[11:6], 5'd0,
      a1[5:0]}), .C(48'd0), .D(27'd0), .CARRYIN(1'b0), .INMODE(5'd0), .OPMODE(9'd277), .ALUMODE(4'd0),
      .CARRYINSEL(3'd0), .ACIN(30'd0), .BCIN(18'd0), .PCIN(dsp0_pcout), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0),
      .CEA1(1'b1), .CEA2(1'b1), .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1),
      .CEP(1'b1), .CEINMODE(1'b1), .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1), .RSTA(1'b0),
      .RSTB(1'b0), .RSTC(1'b0), .RSTD(1'b0), .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0),
      .RSTALUMODE(1'b0), .RSTALLCARRYIN(1'b0), .P(dsp1_p), .CARRYOUT(dsp1_carryout), .XOROUT(dsp1_xorout),
      .PATTERNDETECT(dsp1_patterndetect), .PATTERNBDETECT(dsp1_patternbdetect), .OVERFLOW(dsp1_overflow),
      .UNDERFLOW(dsp1_underflow), .ACOUT(dsp1_acout), .BCOUT(dsp1_bcout), .PCOUT(dsp1_pcout),
      .CARRYCASCOUT(dsp1_carrycascout), .MULTSIGNOUT(dsp1_multsignout)
  );
  DSP48E2 #(
      .AREG(1), .BREG(1), .CREG(0), .DREG(0), .ADREG(0), .MREG(1), .PREG(1), .INMODEREG(0), .OPMODEREG(0),
      .ALUMODEREG(0), .CARRYINSELREG(0), .USE_MULT("MULTIPLY"), .RND(48'h2d0b4168168)
  ) dsp2 (
      .CLK(clk), .A({3'd0, w2[14:10], {6{w2[9]}}, w2[9:5], {6{w2[4]}}, w2[4:0]}), .B({1'b0, a2[11:6], 5'd0,
      a2[5:0]}), .C(48'd0), .D(27'd0), .CARRYIN(1'b0), .INMODE(5'd0), .OPMODE(9'd277), .ALUMODE(4'd0),
      .CARRYINSEL(3'd0), .ACIN(30'd0), .BCIN(18'd0), .PCIN(dsp1_pcout), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0),
      .CEA1(1'b1), .CEA2(1'b1), .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1),
      .CEP(1'b1), .CEINMODE(1'b1), .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1), .RSTA(1'b0),
      .RSTB(1'b0), .RSTC(1'b0), .RSTD(1'b0), .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0),
      .RSTALUMODE(1'b0), .RSTALLCARRYIN(1'b0), .P(dsp2_p), .CARRYOUT(dsp2_carryout), .XOROUT(dsp2_xorout),
      .PATTERNDETECT(dsp2_patterndetect), .PATTERNBDETECT(dsp2_patternbdetect), .OVERFLOW(dsp2_overflow),
      .UNDERFLOW(dsp2_underflow), .ACOUT(dsp2_acout), .BCOUT(dsp2_bcout), .PCOUT(dsp2_pcout),
      .CARRYCASCOUT(dsp2_carrycascout), .MULTSIGNOUT(dsp2_multsignout)
  );
  DSP48E2 #(
      .AREG(2), .BREG(2), .ACASCREG(2), .BCASCREG(2), .CREG(0), .DREG(0), .ADREG(0), .MREG(1), .PREG(1),
      .INMODEREG(0), .OPMODEREG(0), .ALUMODEREG(0), .CARRYINSELREG(0), .USE_MULT("MULTIPLY"),
      .RND(48'h2d0b4168168)
  ) dsp3 (
      .CLK(clk), .A({3'd0, w3[14:10], {6{w3[9]}}, w3[9:5], {6{w3[4]}}, w3[4:0]}), .B({1'b0, a3[11:6], 5'd0,
      a3[5:0]}), .C(48'd0), .D(27'd0), .CARRYIN(1'b0), .INMODE(5'd0), .OPMODE(9'd277), .ALUMODE(4'd0),
      .CARRYINSEL(3'd0), .ACIN(30'd0), .BCIN(18'd0), .PCIN(dsp2_pcout), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0),
      .CEA1(1'b1), .CEA2(1'b1), .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1),
      .CEP(1'b1), .CEINMODE(1'b1), .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1), .RSTA(1'b0),
      .RSTB(1'b0), .RSTC(1'b0), .RSTD(1'b0), .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0),
      .RSTALUMODE(1'b0), .RSTALLCARRYIN(1'b0), .P(dsp3_p), .CARRYOUT(dsp3_carryout), .XOROUT(dsp3_xorout),
      .PATTERNDETECT(dsp3_patterndetect), .PATTERNBDETECT(dsp3_patternbdetect), .OVERFLOW(dsp3_overflow),
      .UNDERFLOW(dsp3_underflow), .ACOUT(dsp3_acout), .BCOUT(dsp3_bcout), .PCOUT(dsp3_pcout),
      .CARRYCASCOUT(dsp3_carrycascout), .MULTSIGNOUT(dsp3_multsignout)
  );
  DSP48E2 #(
      .AREG(1), .BREG(1), .CREG(0), .DREG(0), .ADREG(0), .MREG(1), .PREG(1), .INMODEREG(0), .OPMODEREG(0),
      .ALUMODEREG(0), .CARRYINSELREG(0), .USE_MULT("MULTIPLY"), .RND(48'h2d0b4168168)
  ) dsp4 (
      .CLK(clk), .A({3'd0, w4[14:10], {6{w4[9]}}, w4[9:5], {6{w4[4]}}, w4[4:0]}), .B({1'b0, a4[11:6], 5'd0,
      a4[5:0]}), .C(48'd0), .D(27'd0), .CARRYIN(1'b0), .INMODE(5'd0), .OPMODE(9'd277), .ALUMODE(4'd0),
      .CARRYINSEL(3'd0), .ACIN(30'd0), .BCIN(18'd0), .PCIN(dsp3_pcout), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0),
      .CEA1(1'b1), .CEA2(1'b1), .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1),
      .CEP(1'b1), .CEINMODE(1'b1), .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1), .RSTA(1'b0),
      .RSTB(1'b0), .RSTC(1'b0), .RSTD(1'b0), .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0),
      .RSTALUMODE(1'b0), .RSTALLCARRYIN(1'b0), .P(dsp4_p), .CARRYOUT(dsp4_carryout), .XOROUT(dsp4_xorout),
      .PATTERNDETECT(dsp4_patterndetect), .PATTERNBDETECT(dsp4_patternbdetect), .OVERFLOW(dsp4_overflow),
      .UNDERFLOW(dsp4_underflow), .ACOUT(dsp4_acout), .BCOUT(dsp4_bcout), .PCOUT(dsp4_pcout),
      .CARRYCASCOUT(dsp4_carrycascout), .MULTSIGNOUT(dsp4_multsignout)
  );
  DSP48E2 #(
      .AREG(2), .BREG(2), .ACASCREG(2), .BCASCREG(2), .CREG(0), .DREG(0), .ADREG(0), .MREG(1), .PREG(1),
      .INMODEREG(0), .OPMODEREG(0), .ALUMODEREG(0), .CARRYINSELREG(0), .USE_MULT("MULTIPLY"),
      .RND(48'h2d0b4168168)
  ) dsp5 (
      .CLK(clk), .A({3'd0, w5[14:10], {6{w5[9]}}, w5[9:5], {6{w5[4]}}, w5[4:0]}), .B({1'b0, a5[11:6], 5'd0,
      a5[5:0]}), .C(48'd0), .D(27'd0), .CARRYIN(1'b0), .INMODE(5'd0), .OPMODE(9'd277), .ALUMODE(4'd0),
      .CARRYINSEL(3'd0), .ACIN(30'd0), .BCIN(18'd0), .PCIN(dsp4_pcout), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0),
      .CEA1(1'b1), .CEA2(1'b1), .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1),
      .CEP(1'b1), .CEINMODE(1'b1), .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1), .RSTA(1'b0),
      .RSTB(1'b0), .RSTC(1'b0), .RSTD(1'b0), .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0),
      .RSTALUMODE(1'b0), .RSTALLCARRYIN(1'b0), .P(dsp5_p), .CARRYOUT(dsp5_carryout), .XOROUT(dsp5_xorout),
      .PATTERNDETECT(dsp5_patterndetect), .PATTERNBDETECT(dsp5_patternbdetect), .OVERFLOW(dsp5_overflow),
      .UNDERFLOW(dsp5_underflow), .ACOUT(dsp5_acout), .BCOUT(dsp5_bcout), .PCOUT(dsp5_pcout),
      .CARRYCASCOUT(dsp5_carrycascout), .MULTSIGNOUT(dsp5_multsignout)
  );

  // r0 has wrapped where its top bits have fallen since the last look.
  always @(posedge clk) r0_top_at2_1 <= dsp2_p[10:9];
  assign r0_wrapped_at3 = TRUTH_0[{dsp3_p[10:9], r0_top_at2_1}];
  always @(posedge clk) r0_top_at3_1 <= dsp3_p[10:9];
  always @(posedge clk) r0_top_at3_2 <= r0_top_at3_1;
  assign r0_wrapped_at5 = TRUTH_0[{dsp5_p[10:9], r0_top_at3_2}];
  always @(posedge clk) r0_wrapped_at3_1 <= r0_wrapped_at3;
  always @(posedge clk) r0_wraps_1 <= r0_wrapped_at3_1;

  // r1 has wrapped where its top bits have fallen since the last look.
  always @(posedge clk) r1_top_at0_1 <= dsp0_p[21:20];
  assign r1_wrapped_at1 = TRUTH_0[{dsp1_p[21:20], r1_top_at0_1}];
  always @(posedge clk) r1_top_at1_1 <= dsp1_p[21:20];
  assign r1_wrapped_at2 = TRUTH_0[{dsp2_p[21:20], r1_top_at1_1}];
  always @(posedge clk) r1_top_at2_1 <= dsp2_p[21:20];
  assign r1_wrapped_at3 = TRUTH_0[{dsp3_p[21:20], r1_top_at2_1}];
  always @(posedge clk) r1_top_at3_1 <= dsp3_p[21:20];
  assign r1_wrapped_at4 = TRUTH_0[{dsp4_p[21:20], r1_top_at3_1}];
  always @(posedge clk) r1_top_at4_1 <= dsp4_p[21:20];
  assign r1_wrapped_at5 = TRUTH_0[{dsp5_p[21:20], r1_top_at4_1}];
  always @(posedge clk) r1_wrapped_at1_1 <= r1_wrapped_at1;
  always @(posedge clk) r1_wrapped_at1_2 <= r1_wrapped_at1_1;
  always @(posedge clk) r1_wrapped_at1_3 <= r1_wrapped_at1_2;
  always @(posedge clk) r1_wrapped_at2_1 <= r1_wrapped_at2;
  always @(posedge clk) r1_wrapped_at2_2 <= r1_wrapped_at2_1;
  always @(posedge clk) r1_wrapped_at3_1 <= r1_wrapped_at3;
  always @(posedge clk) r1_wraps_1 <= {TRUTH_1[{r1_wrapped_at4, r1_wrapped_at3_1, r1_wrapped_at2_2,
      r1_wrapped_at1_3}], TRUTH_2[{r1_wrapped_at4, r1_wrapped_at3_1, r1_wrapped_at2_2, r1_wrapped_at1_3}],
      TRUTH_3[{r1_wrapped_at4, r1_wrapped_at3_1, r1_wrapped_at2_2, r1_wrapped_at1_3}]};

  // r2 has wrapped where its top bits have fallen since the last look.
  always @(posedge clk) r2_top_at0_1 <= dsp0_p[32:31];
  assign r2_wrapped_at1 = TRUTH_0[{dsp1_p[32:31], r2_top_at0_1}];
  always @(posedge clk) r2_top_at1_1 <= dsp1_p[32:31];
  assign r2_wrapped_at2 = TRUTH_0[{dsp2_p[32:31], r2_top_at1_1}];
  always @(posedge clk) r2_top_at2_1 <= dsp2_p[32:31];
  assign r2_wrapped_at3 = TRUTH_0[{dsp3_p[32:31], r2_top_at2_1}];
  always @(posedge clk) r2_top_at3_1 <= dsp3_p[32:31];
  assign r2_wrapped_at4 = TRUTH_0[{dsp4_p[32:31], r2_top_at3_1}];
  always @(posedge clk) r2_top_at4_1 <= dsp4_p[32:31];
  assign r2_wrapped_at5 = TRUTH_0[{dsp5_p[32:31], r2_top_at4_1}];
  always @(posedge clk) r2_wrapped_at1_1 <= r2_wrapped_at1;
  always @(posedge clk) r2_wrapped_at1_2 <= r2_wrapped_at1_1;
  always @(posedge clk) r2_wrapped_at1_3 <= r2_wrapped_at1_2;
  always @(posedge clk) r2_wrapped_at2_1 <= r2_wrapped_at2;
  always @(posedge clk) r2_wrapped_at2_2 <= r2_wrapped_at2_1;
  always @(posedge clk) r2_wrapped_at3_1 <= r2_wrapped_at3;
  always @(posedge clk) r2_wraps_1 <= {TRUTH_1[{r2_wrapped_at4, r2_wrapped_at3_1, r2_wrapped_at2_2,
      r2_wrapped_at1_3}], TRUTH_2[{r2_wrapped_at4, r2_wrapped_at3_1, r2_wrapped_at2_2, r2_wrapped_at1_3}],
      TRUTH_3[{r2_wrapped_at4, r2_wrapped_at3_1, r2_wrapped_at2_2, r2_wrapped_at1_3}]};

  // A result is its field, with its own wraps on top and without those of the lane below.
  always @(posedge clk) r0_1 <= {r0_wraps_1, dsp5_p[10:0]} + {r0_wrapped_at5, 11'd0};
  assign r1_1_term = {r1_wraps_1[1:0], dsp5_p[21:11], 1'b0} - ~{{12'd0, ~r0_wraps_1} | {1'b0, r1_wrapped_at5,
      11'd0}, ~r0_wrapped_at5};
  always @(posedge clk) r1_1 <= r1_1_term[13:1];
  assign r2_1_term = {r2_wraps_1[1:0], dsp5_p[32:22], 1'b0} - ~{{11'd0, ~r1_wraps_1[1:0]} | {1'b0,
      r2_wrapped_at5, 11'd0}, ~r1_wrapped_at5};
  always @(posedge clk) r2_1 <= r2_1_term[13:1];
  assign r3_1_term = {dsp5_p[44:33], 1'b0} - ~{10'd0, ~r2_wraps_1[1:0], ~r2_wrapped_at5};
  always @(posedge clk) r3_1 <= r3_1_term[12:1];
  assign r0 = r0_1;
  assign r1 = r1_1;
  assign r2 = r2_1;
  assign r3 = r3_1;

  wire unused = &{1'b0, dsp0_p[19:0], dsp0_p[30:22], dsp0_p[47:33], dsp0_carryout, dsp0_xorout,
      dsp0_patterndetect, dsp0_patternbdetect, dsp0_overflow, dsp0_underflow, dsp0_acout, dsp0_bcout,
      dsp0_carrycascout, dsp0_multsignout, dsp1_p[19:0], dsp1_p[30:22], dsp1_p[47:33], dsp1_carryout,
      dsp1_xorout, dsp1_patterndetect, dsp1_patternbdetect, dsp1_overflow, dsp1_underflow, dsp1_acout,
      dsp1_bcout, dsp1_carrycascout, dsp1_multsignout, dsp2_p[8:0], dsp2_p[19:11], dsp2_p[30:22],
      dsp2_p[47:33], dsp2_carryout, dsp2_xorout, dsp2_patterndetect, dsp2_patternbdetect, dsp2_overflow,
      dsp2_underflow, dsp2_acout, dsp2_bcout, dsp2_carrycascout, dsp2_multsignout, dsp3_p[8:0], dsp3_p[19:11],
      dsp3_p[30:22], dsp3_p[47:33], dsp3_carryout, dsp3_xorout, dsp3_patterndetect, dsp3_patternbdetect,
      dsp3_overflow, dsp3_underflow, dsp3_acout, dsp3_bcout, dsp3_carrycascout, dsp3_multsignout,
      dsp4_p[19:0], dsp4_p[30:22], dsp4_p[47:33], dsp4_carryout, dsp4_xorout, dsp4_patterndetect,
      dsp4_patternbdetect, dsp4_overflow, dsp4_underflow, dsp4_acout, dsp4_bcout, dsp4_carrycascout,
      dsp4_multsignout, dsp5_p[47:45], dsp5_carryout, dsp5_xorout, dsp5_patterndetect, dsp5_patternbdetect,
      dsp5_overflow, dsp5_underflow, dsp5_acout, dsp5_bcout, dsp5_pcout, dsp5_carrycascout, dsp5_multsignout,
      r1_wraps_1[2], r2_wraps_1[2], r1_1_term[0], r2_1_term[0], r3_1_term[0]};
endmodule

`default_nettype wire
