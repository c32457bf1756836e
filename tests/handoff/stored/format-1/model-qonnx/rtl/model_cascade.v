// a at bits [0, 11] of port B
// w at bits [0, 11, 22] of port A
// The slices take their operands in cycles [0, 0], and the sums are there in cycle 5.
// r0 is a sum in [-720, 630], plus 720, from bit 0 of P.
// r1 is a sum in [-1440, 1260], plus 1440, from bit 11 of P.
// r2 is a sum in [-1440, 1260], plus 1442, from bit 22 of P.
// r3 is a sum in [-720, 630], plus 722, from bit 33 of P.
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module model_cascade (
    input  wire clk,
    input  wire [11:0] a0,
    input  wire [14:0] w0,
    input  wire [11:0] a1,
    input  wire [14:0] w1,
    output wire [10:0] r0,
    output wire [11:0] r1,
    output wire [11:0] r2,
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
  reg  [1:0] r1_top_at0_1 = 2'd0;
  wire r1_wrapped_at1;
  localparam [15:0] TRUTH_0 = 16'h8ce;
  reg  [1:0] r2_top_at0_1 = 2'd0;
  wire r2_wrapped_at1;
  reg  [10:0] r0_1 = 11'd0;
  reg  [11:0] r1_1 = 12'd0;
  wire [12:0] r2_1_term;
  reg  [11:0] r2_1 = 12'd0;
  wire [11:0] r3_1_term;
  reg  [10:0] r3_1 = 11'd0;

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

  // r1 has wrapped where its top bits have fallen since the last look.
  always @(posedge clk) r1_top_at0_1 <= dsp0_p[21:20];
  assign r1_wrapped_at1 = TRUTH_0[{dsp1_p[21:20], r1_top_at0_1}];

  // r2 has wrapped where its top bits have fallen since the last look.
  always @(posedge clk) r2_top_at0_1 <= dsp0_p[32:31];
  assign r2_wrapped_at1 = TRUTH_0[{dsp1_p[32:31], r2_top_at0_1}];

  // A result is its field, with its own wraps on top and without those of the lane below.
  always @(posedge clk) r0_1 <= dsp1_p[10:0];
  always @(posedge clk) r1_1 <= {1'b0, dsp1_p[21:11]} + {r1_wrapped_at1, 11'd0};
  assign r2_1_term = {1'b0, dsp1_p[32:22], 1'b0} - ~{12'd1 | {r2_wrapped_at1, 11'd0}, ~r1_wrapped_at1};
  always @(posedge clk) r2_1 <= r2_1_term[12:1];
  assign r3_1_term = {dsp1_p[43:33], 1'b0} - ~{11'd1, ~r2_wrapped_at1};
  always @(posedge clk) r3_1 <= r3_1_term[11:1];
  assign r0 = r0_1;
  assign r1 = r1_1;
  assign r2 = r2_1;
  assign r3 = r3_1;

  wire unused = &{1'b0, dsp0_p[19:0], dsp0_p[30:22], dsp0_p[47:33], dsp0_carryout, dsp0_xorout,
      dsp0_patterndetect, dsp0_patternbdetect, dsp0_overflow, dsp0_underflow, dsp0_acout, dsp0_bcout,
      dsp0_carrycascout, dsp0_multsignout, dsp1_p[47:44], dsp1_carryout, dsp1_xorout, dsp1_patterndetect,
      dsp1_patternbdetect, dsp1_overflow, dsp1_underflow, dsp1_acout, dsp1_bcout, dsp1_pcout,
      dsp1_carrycascout, dsp1_multsignout, r2_1_term[0], r3_1_term[0]};
endmodule

`default_nettype wire
