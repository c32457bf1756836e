// a at bits [0, 22] of port A
// w at bits [0, 11] of port B
// The slices take their operands in cycles [0, 0, 2, 2, 4, 4], and the sums are there in cycle 8.
// r0 is a sum in [-720, 630], plus 720, from bit 0 of P.
// r1 is a sum in [-720, 630], plus 720, from bit 22 of P.
// r2 is a sum in [-720, 630], plus 720, from bit 11 of P.
// r3 is a sum in [-720, 630], plus 720, from bit 33 of P.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module network_inner_4_cascade_v2 (
    input  wire clk,
    input  wire [7:0] a0,
    input  wire [8:0] w0,
    input  wire [7:0] a1,
    input  wire [8:0] w1,
    input  wire [7:0] a2,
    input  wire [8:0] w2,
    input  wire [7:0] a3,
    input  wire [8:0] w3,
    input  wire [7:0] a4,
    input  wire [8:0] w4,
    input  wire [7:0] a5,
    input  wire [8:0] w5,
    output wire [10:0] r0,
    output wire [10:0] r1,
    output wire [10:0] r2,
    output wire [10:0] r3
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

  DSP48E2 #(
      .AREG(1), .BREG(1), .CREG(0), .DREG(0), .ADREG(0), .MREG(1), .PREG(1), .INMODEREG(0), .OPMODEREG(0),
      .ALUMODEREG(0), .CARRYINSELREG(0), .USE_MULT("MULTIPLY"), .RND(48'h5a0b41682d0)
  ) dsp0 (
      .CLK(clk), .A({4'd0, a0[7:4], 18'd0, a0[3:0]}), .B({{2{w0[8]}}, w0[8:4], {7{w0[3]}}, w0[3:0]}),
      .C(48'd0), .D(27'd0), .CARRYIN(1'b0), .INMODE(5'd0), .OPMODE(9'd261), .ALUMODE(4'd0), .CARRYINSEL(3'd0),
      .ACIN(30'd0), .BCIN(18'd0), .PCIN(48'd0), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0), .CEA1(1'b1),
      .CEA2(1'b1), .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1), .CEP(1'b1),
      .CEINMODE(1'b1), .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1), .RSTA(1'b0), .RSTB(1'b0),
      .RSTC(1'b0), .RSTD(1'b0), .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0), .RSTALUMODE(1'b0),
      .RSTALLCARRYIN(1'b0), .P(dsp0_p), .CARRYOUT(dsp0_carryout), .XOROUT(dsp0_xorout),
      .PATTERNDETECT(dsp0_patterndetect), .PATTERNBDETECT(dsp0_patternbdetect), .OVERFLOW(dsp0_overflow),
      .UNDERFLOW(dsp0_underflow), .ACOUT(dsp0_acout), .BCOUT(dsp0_bcout), .PCOUT(dsp0_pcout),
      .CARRYCASCOUT(dsp0_carrycascout), .MULTSIGNOUT(dsp0_multsignout)
  );
  DSP48E2 #(
      .AREG(2), .BREG(2), .ACASCREG(2), .BCASCREG(2), .CREG(0), .DREG(0), .ADREG(0), .MREG(1), .PREG(1),
      .INMODEREG(0), .OPMODEREG(0), .ALUMODEREG(0), .CARRYINSELREG(0), .USE_MULT("MULTIPLY")
  ) dsp1 (
      .CLK(clk), .A({4'd0, a1[7:4], 18'd0, a1[3:0]}), .B({{2{w1[8]}}, w1[8:4], {7{w1[3]}}, w1[3:0]}),
      .C(48'd0), .D(27'd0), .CARRYIN(1'b0), .INMODE(5'd0), .OPMODE(9'd21), .ALUMODE(4'd0), .CARRYINSEL(3'd0),
      .ACIN(30'd0), .BCIN(18'd0), .PCIN(dsp0_pcout), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0), .CEA1(1'b1),
      .CEA2(1'b1), .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1), .CEP(1'b1),
      .CEINMODE(1'b1), .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1), .RSTA(1'b0), .RSTB(1'b0),
      .RSTC(1'b0), .RSTD(1'b0), .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0), .RSTALUMODE(1'b0),
      .RSTALLCARRYIN(1'b0), .P(dsp1_p), .CARRYOUT(dsp1_carryout), .XOROUT(dsp1_xorout),
      .PATTERNDETECT(dsp1_patterndetect), .PATTERNBDETECT(dsp1_patternbdetect), .OVERFLOW(dsp1_overflow),
      .UNDERFLOW(dsp1_underflow), .ACOUT(dsp1_acout), .BCOUT(dsp1_bcout), .PCOUT(dsp1_pcout),
      .CARRYCASCOUT(dsp1_carrycascout), .MULTSIGNOUT(dsp1_multsignout)
  );
  DSP48E2 #(
      .AREG(1), .BREG(1), .CREG(0), .DREG(0), .ADREG(0), .MREG(1), .PREG(1), .INMODEREG(0), .OPMODEREG(0),
      .ALUMODEREG(0), .CARRYINSELREG(0), .USE_MULT("MULTIPLY")
  ) dsp2 (
      .CLK(clk), .A({4'd0, a2[7:4], 18'd0, a2[3:0]}), .B({{2{w2[8]}}, w2[8:4], {7{w2[3]}}, w2[3:0]}),
      .C(48'd0), .D(27'd0), .CARRYIN(1'b0), .INMODE(5'd0), .OPMODE(9'd21), .ALUMODE(4'd0), .CARRYINSEL(3'd0),
      .ACIN(30'd0), .BCIN(18'd0), .PCIN(dsp1_pcout), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0), .CEA1(1'b1),
      .CEA2(1'b1), .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1), .CEP(1'b1),
      .CEINMODE(1'b1), .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1), .RSTA(1'b0), .RSTB(1'b0),
      .RSTC(1'b0), .RSTD(1'b0), .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0), .RSTALUMODE(1'b0),
      .RSTALLCARRYIN(1'b0), .P(dsp2_p), .CARRYOUT(dsp2_carryout), .XOROUT(dsp2_xorout),
      .PATTERNDETECT(dsp2_patterndetect), .PATTERNBDETECT(dsp2_patternbdetect), .OVERFLOW(dsp2_overflow),
      .UNDERFLOW(dsp2_underflow), .ACOUT(dsp2_acout), .BCOUT(dsp2_bcout), .PCOUT(dsp2_pcout),
      .CARRYCASCOUT(dsp2_carrycascout), .MULTSIGNOUT(dsp2_multsignout)
  );
  DSP48E2 #(
      .AREG(2), .BREG(2), .ACASCREG(2), .BCASCREG(2), .CREG(0), .DREG(0), .ADREG(0), .MREG(1), .PREG(1),
      .INMODEREG(0), .OPMODEREG(0), .ALUMODEREG(0), .CARRYINSELREG(0), .USE_MULT("MULTIPLY")
  ) dsp3 (
      .CLK(clk), .A({4'd0, a3[7:4], 18'd0, a3[3:0]}), .B({{2{w3[8]}}, w3[8:4], {7{w3[3]}}, w3[3:0]}),
      .C(48'd0), .D(27'd0), .CARRYIN(1'b0), .INMODE(5'd0), .OPMODE(9'd21), .ALUMODE(4'd0), .CARRYINSEL(3'd0),
      .ACIN(30'd0), .BCIN(18'd0), .PCIN(dsp2_pcout), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0), .CEA1(1'b1),
      .CEA2(1'b1), .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1), .CEP(1'b1),
      .CEINMODE(1'b1), .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1), .RSTA(1'b0), .RSTB(1'b0),
      .RSTC(1'b0), .RSTD(1'b0), .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0), .RSTALUMODE(1'b0),
      .RSTALLCARRYIN(1'b0), .P(dsp3_p), .CARRYOUT(dsp3_carryout), .XOROUT(dsp3_xorout),
      .PATTERNDETECT(dsp3_patterndetect), .PATTERNBDETECT(dsp3_patternbdetect), .OVERFLOW(dsp3_overflow),
      .UNDERFLOW(dsp3_underflow), .ACOUT(dsp3_acout), .BCOUT(dsp3_bcout), .PCOUT(dsp3_pcout),
      .CARRYCASCOUT(dsp3_carrycascout), .MULTSIGNOUT(dsp3_multsignout)
  );
  DSP48E2 #(
      .AREG(1), .BREG(1), .CREG(0), .DREG(0), .ADREG(0), .MREG(1), .PREG(1), .INMODEREG(0), .OPMODEREG(0),
      .ALUMODEREG(0), .CARRYINSELREG(0), .USE_MULT("MULTIPLY")
  ) dsp4 (
      .CLK(clk), .A({4'd0, a4[7:4], 18'd0, a4[3:0]}), .B({{2{w4[8]}}, w4[8:4], {7{w4[3]}}, w4[3:0]}),
      .C(48'd0), .D(27'd0), .CARRYIN(1'b0), .INMODE(5'd0), .OPMODE(9'd21), .ALUMODE(4'd0), .CARRYINSEL(3'd0),
      .ACIN(30'd0), .BCIN(18'd0), .PCIN(dsp3_pcout), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0), .CEA1(1'b1),
      .CEA2(1'b1), .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1), .CEP(1'b1),
      .CEINMODE(1'b1), .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1), .RSTA(1'b0), .RSTB(1'b0),
      .RSTC(1'b0), .RSTD(1'b0), .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0), .RSTALUMODE(1'b0),
      .RSTALLCARRYIN(1'b0), .P(dsp4_p), .CARRYOUT(dsp4_carryout), .XOROUT(dsp4_xorout),
      .PATTERNDETECT(dsp4_patterndetect), .PATTERNBDETECT(dsp4_patternbdetect), .OVERFLOW(dsp4_overflow),
      .UNDERFLOW(dsp4_underflow), .ACOUT(dsp4_acout), .BCOUT(dsp4_bcout), .PCOUT(dsp4_pcout),
      .CARRYCASCOUT(dsp4_carrycascout), .MULTSIGNOUT(dsp4_multsignout)
  );
  DSP48E2 #(
      .AREG(2), .BREG(2), .ACASCREG(2), .BCASCREG(2), .CREG(0), .DREG(0), .ADREG(0), .MREG(1), .PREG(1),
      .INMODEREG(0), .OPMODEREG(0), .ALUMODEREG(0), .CARRYINSELREG(0), .USE_MULT("MULTIPLY")
  ) dsp5 (
      .CLK(clk), .A({4'd0, a5[7:4], 18'd0, a5[3:0]}), .B({{2{w5[8]}}, w5[8:4], {7{w5[3]}}, w5[3:0]}),
      .C(48'd0), .D(27'd0), .CARRYIN(1'b0), .INMODE(5'd0), .OPMODE(9'd21), .ALUMODE(4'd0), .CARRYINSEL(3'd0),
      .ACIN(30'd0), .BCIN(18'd0), .PCIN(dsp4_pcout), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0), .CEA1(1'b1),
      .CEA2(1'b1), .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1), .CEP(1'b1),
      .CEINMODE(1'b1), .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1), .RSTA(1'b0), .RSTB(1'b0),
      .RSTC(1'b0), .RSTD(1'b0), .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0), .RSTALUMODE(1'b0),
      .RSTALLCARRYIN(1'b0), .P(dsp5_p), .CARRYOUT(dsp5_carryout), .XOROUT(dsp5_xorout),
      .PATTERNDETECT(dsp5_patterndetect), .PATTERNBDETECT(dsp5_patternbdetect), .OVERFLOW(dsp5_overflow),
      .UNDERFLOW(dsp5_underflow), .ACOUT(dsp5_acout), .BCOUT(dsp5_bcout), .PCOUT(dsp5_pcout),
      .CARRYCASCOUT(dsp5_carrycascout), .MULTSIGNOUT(dsp5_multsignout)
  );
  assign r0 = dsp5_p[10:0];
  assign r1 = dsp5_p[32:22];
  assign r2 = dsp5_p[21:11];
  assign r3 = dsp5_p[43:33];

  wire unused = &{1'b0, dsp0_p, dsp0_carryout, dsp0_xorout, dsp0_patterndetect, dsp0_patternbdetect,
      dsp0_overflow, dsp0_underflow, dsp0_acout, dsp0_bcout, dsp0_carrycascout, dsp0_multsignout, dsp1_p,
      dsp1_carryout, dsp1_xorout, dsp1_patterndetect, dsp1_patternbdetect, dsp1_overflow, dsp1_underflow,
      dsp1_acout, dsp1_bcout, dsp1_carrycascout, dsp1_multsignout, dsp2_p, dsp2_carryout, dsp2_xorout,
      dsp2_patterndetect, dsp2_patternbdetect, dsp2_overflow, dsp2_underflow, dsp2_acout, dsp2_bcout,
      dsp2_carrycascout, dsp2_multsignout, dsp3_p, dsp3_carryout, dsp3_xorout, dsp3_patterndetect,
      dsp3_patternbdetect, dsp3_overflow, dsp3_underflow, dsp3_acout, dsp3_bcout, dsp3_carrycascout,
      dsp3_multsignout, dsp4_p, dsp4_carryout, dsp4_xorout, dsp4_patterndetect, dsp4_patternbdetect,
      dsp4_overflow, dsp4_underflow, dsp4_acout, dsp4_bcout, dsp4_carrycascout, dsp4_multsignout,
      dsp5_p[47:44], dsp5_carryout, dsp5_xorout, dsp5_patterndetect, dsp5_patternbdetect, dsp5_overflow,
      dsp5_underflow, dsp5_acout, dsp5_bcout, dsp5_pcout, dsp5_carrycascout, dsp5_multsignout};
endmodule

`default_nettype wire
