// 6 lanes, 8 bits apart, each summing one neuron's weights on top of a bias of 64.
// Slice k adds the low half of weights<k> if bit 0 of spikes<k> is high, and the high half if bit 1 is.
// Its inputs come k cycles after those of slice 0, and the sums 2 cycles after the last.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module snn_planned_cascade (
    input  wire clk,
    input  wire [1:0] spikes0,
    input  wire [57:0] weights0,
    input  wire [1:0] spikes1,
    input  wire [57:0] weights1,
    input  wire [1:0] spikes2,
    input  wire [57:0] weights2,
    input  wire [1:0] spikes3,
    input  wire [57:0] weights3,
    output wire [41:0] sums
);
  wire [47:0] ab0;
  wire [47:0] c0;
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
  wire [47:0] ab1;
  wire [47:0] c1;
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
  wire [47:0] ab2;
  wire [47:0] c2;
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
  wire [47:0] ab3;
  wire [47:0] c3;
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

  assign ab0 = {{3{weights0[28]}}, weights0[28:24], {3{weights0[23]}}, weights0[23:19], {3{weights0[18]}},
      weights0[18:14], {3{weights0[13]}}, weights0[13:9], {3{weights0[8]}}, weights0[8:4], {4{weights0[3]}},
      weights0[3:0]};
  assign c0 = {{3{weights0[57]}}, weights0[57:53], {3{weights0[52]}}, weights0[52:48], {3{weights0[47]}},
      weights0[47:43], {3{weights0[42]}}, weights0[42:38], {3{weights0[37]}}, weights0[37:33],
      {4{weights0[32]}}, weights0[32:29]};
  DSP48E2 #(
      .AREG(1), .BREG(1), .MREG(0), .PREG(1), .USE_MULT("NONE"), .RND(48'h404040404040)
  ) dsp0 (
      .CLK(clk), .A(ab0[47:18]), .B(ab0[17:0]), .C(c0), .D(27'd0), .CARRYIN(1'b0), .INMODE(5'd0),
      .OPMODE({5'd16, spikes0[1], spikes0, spikes0[0]}), .ALUMODE(4'd0), .CARRYINSEL(3'd0), .ACIN(30'd0),
      .BCIN(18'd0), .PCIN(48'd0), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0), .CEA1(1'b1), .CEA2(1'b1),
      .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1), .CEP(1'b1), .CEINMODE(1'b1),
      .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1), .RSTA(1'b0), .RSTB(1'b0), .RSTC(1'b0), .RSTD(1'b0),
      .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0), .RSTALUMODE(1'b0), .RSTALLCARRYIN(1'b0),
      .P(dsp0_p), .CARRYOUT(dsp0_carryout), .XOROUT(dsp0_xorout), .PATTERNDETECT(dsp0_patterndetect),
      .PATTERNBDETECT(dsp0_patternbdetect), .OVERFLOW(dsp0_overflow), .UNDERFLOW(dsp0_underflow),
      .ACOUT(dsp0_acout), .BCOUT(dsp0_bcout), .PCOUT(dsp0_pcout), .CARRYCASCOUT(dsp0_carrycascout),
      .MULTSIGNOUT(dsp0_multsignout)
  );
  assign ab1 = {{3{weights1[28]}}, weights1[28:24], {3{weights1[23]}}, weights1[23:19], {3{weights1[18]}},
      weights1[18:14], {3{weights1[13]}}, weights1[13:9], {3{weights1[8]}}, weights1[8:4], {4{weights1[3]}},
      weights1[3:0]};
  assign c1 = {{3{weights1[57]}}, weights1[57:53], {3{weights1[52]}}, weights1[52:48], {3{weights1[47]}},
      weights1[47:43], {3{weights1[42]}}, weights1[42:38], {3{weights1[37]}}, weights1[37:33],
      {4{weights1[32]}}, weights1[32:29]};
  DSP48E2 #(
      .AREG(1), .BREG(1), .MREG(0), .PREG(1), .USE_MULT("NONE")
  ) dsp1 (
      .CLK(clk), .A(ab1[47:18]), .B(ab1[17:0]), .C(c1), .D(27'd0), .CARRYIN(1'b0), .INMODE(5'd0),
      .OPMODE({5'd1, spikes1[1], spikes1, spikes1[0]}), .ALUMODE(4'd0), .CARRYINSEL(3'd0), .ACIN(30'd0),
      .BCIN(18'd0), .PCIN(dsp0_pcout), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0), .CEA1(1'b1), .CEA2(1'b1),
      .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1), .CEP(1'b1), .CEINMODE(1'b1),
      .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1), .RSTA(1'b0), .RSTB(1'b0), .RSTC(1'b0), .RSTD(1'b0),
      .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0), .RSTALUMODE(1'b0), .RSTALLCARRYIN(1'b0),
      .P(dsp1_p), .CARRYOUT(dsp1_carryout), .XOROUT(dsp1_xorout), .PATTERNDETECT(dsp1_patterndetect),
      .PATTERNBDETECT(dsp1_patternbdetect), .OVERFLOW(dsp1_overflow), .UNDERFLOW(dsp1_underflow),
      .ACOUT(dsp1_acout), .BCOUT(dsp1_bcout), .PCOUT(dsp1_pcout), .CARRYCASCOUT(dsp1_carrycascout),
      .MULTSIGNOUT(dsp1_multsignout)
  );
  assign ab2 = {{3{weights2[28]}}, weights2[28:24], {3{weights2[23]}}, weights2[23:19], {3{weights2[18]}},
      weights2[18:14], {3{weights2[13]}}, weights2[13:9], {3{weights2[8]}}, weights2[8:4], {4{weights2[3]}},
      weights2[3:0]};
  assign c2 = {{3{weights2[57]}}, weights2[57:53], {3{weights2[52]}}, weights2[52:48], {3{weights2[47]}},
      weights2[47:43], {3{weights2[42]}}, weights2[42:38], {3{weights2[37]}}, weights2[37:33],
      {4{weights2[32]}}, weights2[32:29]};
  DSP48E2 #(
      .AREG(1), .BREG(1), .MREG(0), .PREG(1), .USE_MULT("NONE")
  ) dsp2 (
      .CLK(clk), .A(ab2[47:18]), .B(ab2[17:0]), .C(c2), .D(27'd0), .CARRYIN(1'b0), .INMODE(5'd0),
      .OPMODE({5'd1, spikes2[1], spikes2, spikes2[0]}), .ALUMODE(4'd0), .CARRYINSEL(3'd0), .ACIN(30'd0),
      .BCIN(18'd0), .PCIN(dsp1_pcout), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0), .CEA1(1'b1), .CEA2(1'b1),
      .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1), .CEP(1'b1), .CEINMODE(1'b1),
      .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1), .RSTA(1'b0), .RSTB(1'b0), .RSTC(1'b0), .RSTD(1'b0),
      .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0), .RSTALUMODE(1'b0), .RSTALLCARRYIN(1'b0),
      .P(dsp2_p), .CARRYOUT(dsp2_carryout), .XOROUT(dsp2_xorout), .PATTERNDETECT(dsp2_patterndetect),
      .PATTERNBDETECT(dsp2_patternbdetect), .OVERFLOW(dsp2_overflow), .UNDERFLOW(dsp2_underflow),
      .ACOUT(dsp2_acout), .BCOUT(dsp2_bcout), .PCOUT(dsp2_pcout), .CARRYCASCOUT(dsp2_carrycascout),
      .MULTSIGNOUT(dsp2_multsignout)
  );
  assign ab3 = {{3{weights3[28]}}, weights3[28:24], {3{weights3[23]}}, weights3[23:19], {3{weights3[18]}},
      weights3[18:14], {3{weights3[13]}}, weights3[13:9], {3{weights3[8]}}, weights3[8:4], {4{weights3[3]}},
      weights3[3:0]};
  assign c3 = {{3{weights3[57]}}, weights3[57:53], {3{weights3[52]}}, weights3[52:48], {3{weights3[47]}},
      weights3[47:43], {3{weights3[42]}}, weights3[42:38], {3{weights3[37]}}, weights3[37:33],
      {4{weights3[32]}}, weights3[32:29]};
  DSP48E2 #(
      .AREG(1), .BREG(1), .MREG(0), .PREG(1), .USE_MULT("NONE")
  ) dsp3 (
      .CLK(clk), .A(ab3[47:18]), .B(ab3[17:0]), .C(c3), .D(27'd0), .CARRYIN(1'b0), .INMODE(5'd0),
      .OPMODE({5'd1, spikes3[1], spikes3, spikes3[0]}), .ALUMODE(4'd0), .CARRYINSEL(3'd0), .ACIN(30'd0),
      .BCIN(18'd0), .PCIN(dsp2_pcout), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0), .CEA1(1'b1), .CEA2(1'b1),
      .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1), .CEP(1'b1), .CEINMODE(1'b1),
      .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1), .RSTA(1'b0), .RSTB(1'b0), .RSTC(1'b0), .RSTD(1'b0),
      .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0), .RSTALUMODE(1'b0), .RSTALLCARRYIN(1'b0),
      .P(dsp3_p), .CARRYOUT(dsp3_carryout), .XOROUT(dsp3_xorout), .PATTERNDETECT(dsp3_patterndetect),
      .PATTERNBDETECT(dsp3_patternbdetect), .OVERFLOW(dsp3_overflow), .UNDERFLOW(dsp3_underflow),
      .ACOUT(dsp3_acout), .BCOUT(dsp3_bcout), .PCOUT(dsp3_pcout), .CARRYCASCOUT(dsp3_carrycascout),
      .MULTSIGNOUT(dsp3_multsignout)
  );
  assign sums = {dsp3_p[46:40], dsp3_p[38:32], dsp3_p[30:24], dsp3_p[22:16], dsp3_p[14:8], dsp3_p[6:0]};

  wire unused = &{1'b0, dsp0_p, dsp0_carryout, dsp0_xorout, dsp0_patterndetect, dsp0_patternbdetect,
      dsp0_overflow, dsp0_underflow, dsp0_acout, dsp0_bcout, dsp0_carrycascout, dsp0_multsignout, dsp1_p,
      dsp1_carryout, dsp1_xorout, dsp1_patterndetect, dsp1_patternbdetect, dsp1_overflow, dsp1_underflow,
      dsp1_acout, dsp1_bcout, dsp1_carrycascout, dsp1_multsignout, dsp2_p, dsp2_carryout, dsp2_xorout,
      dsp2_patterndetect, dsp2_patternbdetect, dsp2_overflow, dsp2_underflow, dsp2_acout, dsp2_bcout,
      dsp2_carrycascout, dsp2_multsignout, dsp3_p[7], dsp3_p[15], dsp3_p[23], dsp3_p[31], dsp3_p[39],
      dsp3_p[47], dsp3_carryout, dsp3_xorout, dsp3_patterndetect, dsp3_patternbdetect, dsp3_overflow,
      dsp3_underflow, dsp3_acout, dsp3_bcout, dsp3_pcout, dsp3_carrycascout, dsp3_multsignout};
endmodule

`default_nettype wire
