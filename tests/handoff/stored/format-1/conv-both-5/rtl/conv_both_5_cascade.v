// a at bits [0] of port B
// w at bits [0, 18] of port A
// The slices take their operands in cycles [0, 0, 2], and the sums are there in cycle 5.
// r0 is a sum in [-53568, 50220], plus 53568, from bit 0 of P.
// r1 is a sum in [-53568, 50220], plus 53568, from bit 18 of P.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module conv_both_5_cascade (
    input  wire clk,
    input  wire [7:0] a0,
    input  wire [17:0] w0,
    input  wire [7:0] a1,
    input  wire [17:0] w1,
    input  wire [7:0] a2,
    input  wire [17:0] w2,
    output wire [16:0] r0,
    output wire [16:0] r1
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

  DSP48E2 #(
      .AREG(1), .BREG(1), .CREG(0), .DREG(0), .ADREG(0), .MREG(1), .PREG(1), .INMODEREG(0), .OPMODEREG(0),
      .ALUMODEREG(0), .CARRYINSELREG(0), .USE_MULT("MULTIPLY"), .RND(48'h34500d140)
  ) dsp0 (
      .CLK(clk), .A({3'd0, w0[17:9], {9{w0[8]}}, w0[8:0]}), .B({{10{a0[7]}}, a0}), .C(48'd0), .D(27'd0),
      .CARRYIN(1'b0), .INMODE(5'd0), .OPMODE(9'd261), .ALUMODE(4'd0), .CARRYINSEL(3'd0), .ACIN(30'd0),
      .BCIN(18'd0), .PCIN(48'd0), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0), .CEA1(1'b1), .CEA2(1'b1),
      .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1), .CEP(1'b1), .CEINMODE(1'b1),
      .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1), .RSTA(1'b0), .RSTB(1'b0), .RSTC(1'b0), .RSTD(1'b0),
      .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0), .RSTALUMODE(1'b0), .RSTALLCARRYIN(1'b0),
      .P(dsp0_p), .CARRYOUT(dsp0_carryout), .XOROUT(dsp0_xorout), .PATTERNDETECT(dsp0_patterndetect),
      .PATTERNBDETECT(dsp0_patternbdetect), .OVERFLOW(dsp0_overflow), .UNDERFLOW(dsp0_underflow),
      .ACOUT(dsp0_acout), .BCOUT(dsp0_bcout), .PCOUT(dsp0_pcout), .CARRYCASCOUT(dsp0_carrycascout),
      .MULTSIGNOUT(dsp0_multsignout)
  );
  DSP48E2 #(
      .AREG(2), .BREG(2), .ACASCREG(2), .BCASCREG(2), .CREG(0), .DREG(0), .ADREG(0), .MREG(1), .PREG(1),
      .INMODEREG(0), .OPMODEREG(0), .ALUMODEREG(0), .CARRYINSELREG(0), .USE_MULT("MULTIPLY")
  ) dsp1 (
      .CLK(clk), .A({3'd0, w1[17:9], {9{w1[8]}}, w1[8:0]}), .B({{10{a1[7]}}, a1}), .C(48'd0), .D(27'd0),
      .CARRYIN(1'b0), .INMODE(5'd0), .OPMODE(9'd21), .ALUMODE(4'd0), .CARRYINSEL(3'd0), .ACIN(30'd0),
      .BCIN(18'd0), .PCIN(dsp0_pcout), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0), .CEA1(1'b1), .CEA2(1'b1),
      .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1), .CEP(1'b1), .CEINMODE(1'b1),
      .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1), .RSTA(1'b0), .RSTB(1'b0), .RSTC(1'b0), .RSTD(1'b0),
      .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0), .RSTALUMODE(1'b0), .RSTALLCARRYIN(1'b0),
      .P(dsp1_p), .CARRYOUT(dsp1_carryout), .XOROUT(dsp1_xorout), .PATTERNDETECT(dsp1_patterndetect),
      .PATTERNBDETECT(dsp1_patternbdetect), .OVERFLOW(dsp1_overflow), .UNDERFLOW(dsp1_underflow),
      .ACOUT(dsp1_acout), .BCOUT(dsp1_bcout), .PCOUT(dsp1_pcout), .CARRYCASCOUT(dsp1_carrycascout),
      .MULTSIGNOUT(dsp1_multsignout)
  );
  DSP48E2 #(
      .AREG(1), .BREG(1), .CREG(0), .DREG(0), .ADREG(0), .MREG(1), .PREG(1), .INMODEREG(0), .OPMODEREG(0),
      .ALUMODEREG(0), .CARRYINSELREG(0), .USE_MULT("MULTIPLY")
  ) dsp2 (
      .CLK(clk), .A({3'd0, w2[17:9], {9{w2[8]}}, w2[8:0]}), .B({{10{a2[7]}}, a2}), .C(48'd0), .D(27'd0),
      .CARRYIN(1'b0), .INMODE(5'd0), .OPMODE(9'd21), .ALUMODE(4'd0), .CARRYINSEL(3'd0), .ACIN(30'd0),
      .BCIN(18'd0), .PCIN(dsp1_pcout), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0), .CEA1(1'b1), .CEA2(1'b1),
      .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1), .CEP(1'b1), .CEINMODE(1'b1),
      .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1), .RSTA(1'b0), .RSTB(1'b0), .RSTC(1'b0), .RSTD(1'b0),
      .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0), .RSTALUMODE(1'b0), .RSTALLCARRYIN(1'b0),
      .P(dsp2_p), .CARRYOUT(dsp2_carryout), .XOROUT(dsp2_xorout), .PATTERNDETECT(dsp2_patterndetect),
      .PATTERNBDETECT(dsp2_patternbdetect), .OVERFLOW(dsp2_overflow), .UNDERFLOW(dsp2_underflow),
      .ACOUT(dsp2_acout), .BCOUT(dsp2_bcout), .PCOUT(dsp2_pcout), .CARRYCASCOUT(dsp2_carrycascout),
      .MULTSIGNOUT(dsp2_multsignout)
  );
  assign r0 = dsp2_p[16:0];
  assign r1 = dsp2_p[34:18];

  wire unused = &{1'b0, dsp0_p, dsp0_carryout, dsp0_xorout, dsp0_patterndetect, dsp0_patternbdetect,
      dsp0_overflow, dsp0_underflow, dsp0_acout, dsp0_bcout, dsp0_carrycascout, dsp0_multsignout, dsp1_p,
      dsp1_carryout, dsp1_xorout, dsp1_patterndetect, dsp1_patternbdetect, dsp1_overflow, dsp1_underflow,
      dsp1_acout, dsp1_bcout, dsp1_carrycascout, dsp1_multsignout, dsp2_p[17], dsp2_p[47:35], dsp2_carryout,
      dsp2_xorout, dsp2_patterndetect, dsp2_patternbdetect, dsp2_overflow, dsp2_underflow, dsp2_acout,
      dsp2_bcout, dsp2_pcout, dsp2_carrycascout, dsp2_multsignout};
endmodule

`default_nettype wire
