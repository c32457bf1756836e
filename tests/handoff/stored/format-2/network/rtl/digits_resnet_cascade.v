// a at bits [0] of port B
// w at bits [0, 22] of port A
// The DSPs take their operands in cycles [0], and the sums are there in cycle 3.
// r0 is a sum in [-120, 105], plus 120, from bit 0 of P.
// r1 is a sum in [-120, 105], plus 120, from bit 22 of P.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_cascade (
    input  wire clk,
    input  wire [3:0] a0,
    input  wire [8:0] w0,
    output wire [7:0] r0,
    output wire [7:0] r1
);
  wire [47:0] dsp_p;
  wire [3:0] dsp_carryout;
  wire [7:0] dsp_xorout;
  wire dsp_patterndetect;
  wire dsp_patternbdetect;
  wire dsp_overflow;
  wire dsp_underflow;
  wire [29:0] dsp_acout;
  wire [17:0] dsp_bcout;
  wire [47:0] dsp_pcout;
  wire dsp_carrycascout;
  wire dsp_multsignout;

  DSP48E2 #(
      .AREG(1), .BREG(1), .CREG(0), .DREG(0), .ADREG(0), .MREG(1), .PREG(1), .INMODEREG(0), .OPMODEREG(0),
      .ALUMODEREG(0), .CARRYINSELREG(0), .USE_MULT("MULTIPLY"), .RND(48'h1e000078)
  ) dsp (
      .CLK(clk), .A({3'd0, w0[8:4], {18{w0[3]}}, w0[3:0]}), .B({14'd0, a0}), .C(48'd0), .D(27'd0),
      .CARRYIN(1'b0), .INMODE(5'd0), .OPMODE(9'd261), .ALUMODE(4'd0), .CARRYINSEL(3'd0), .ACIN(30'd0),
      .BCIN(18'd0), .PCIN(48'd0), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0), .CEA1(1'b1), .CEA2(1'b1),
      .CEB1(1'b1), .CEB2(1'b1), .CEC(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1), .CEP(1'b1), .CEINMODE(1'b1),
      .CECTRL(1'b1), .CEALUMODE(1'b1), .CECARRYIN(1'b1), .RSTA(1'b0), .RSTB(1'b0), .RSTC(1'b0), .RSTD(1'b0),
      .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0), .RSTALUMODE(1'b0), .RSTALLCARRYIN(1'b0),
      .P(dsp_p), .CARRYOUT(dsp_carryout), .XOROUT(dsp_xorout), .PATTERNDETECT(dsp_patterndetect),
      .PATTERNBDETECT(dsp_patternbdetect), .OVERFLOW(dsp_overflow), .UNDERFLOW(dsp_underflow),
      .ACOUT(dsp_acout), .BCOUT(dsp_bcout), .PCOUT(dsp_pcout), .CARRYCASCOUT(dsp_carrycascout),
      .MULTSIGNOUT(dsp_multsignout)
  );
  assign r0 = dsp_p[7:0];
  assign r1 = dsp_p[29:22];

  wire unused = &{1'b0, dsp_p[21:8], dsp_p[47:30], dsp_carryout, dsp_xorout, dsp_patterndetect,
      dsp_patternbdetect, dsp_overflow, dsp_underflow, dsp_acout, dsp_bcout, dsp_pcout, dsp_carrycascout,
      dsp_multsignout};
endmodule

`default_nettype wire
