// 1 u4 x 4 s4, exact. Latency 4.
// a at bits [0] of port B
// w at bits [0, 7, 14, 21] of port A
// r0 = a0*w0, in [-120, 105], at bit 0 of P
// r1 = a0*w1, in [-120, 105], at bit 7 of P
// r2 = a0*w2, in [-120, 105], at bit 14 of P
// r3 = a0*w3, in [-120, 105], at bit 21 of P
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_multiplier (
    input  wire clk,
    input  wire ce,
    input  wire [3:0] a0,
    input  wire signed [3:0] w0,
    input  wire signed [3:0] w1,
    input  wire signed [3:0] w2,
    input  wire signed [3:0] w3,
    output wire signed [7:0] r0,
    output wire signed [7:0] r1,
    output wire signed [7:0] r2,
    output wire signed [7:0] r3
);
  reg  r0_sign_1 = 1'b0;
  reg  r0_sign_2 = 1'b0;
  reg  r1_sign_1 = 1'b0;
  reg  r1_sign_2 = 1'b0;
  reg  r2_sign_1 = 1'b0;
  reg  r2_sign_2 = 1'b0;
  wire [47:0] dsp_on_c;
  wire [17:0] dsp_a_on_b;
  wire [26:0] dsp_w_on_d;
  wire [29:0] dsp_w_on_a;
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
  reg  r0_sign_3 = 1'b0;
  reg  r0_sign_4 = 1'b0;
  reg  r1_sign_3 = 1'b0;
  reg  r1_sign_4 = 1'b0;
  reg  r2_sign_3 = 1'b0;
  reg  r2_sign_4 = 1'b0;

  // The bits by which the results overlap. C takes them out of P, and they rejoin the results later.
  always @(posedge clk) if (ce) r0_sign_1 <= w0[3] & ~(a0 == 4'd0);
  always @(posedge clk) if (ce) r0_sign_2 <= r0_sign_1;
  always @(posedge clk) if (ce) r1_sign_1 <= w1[3] & ~(a0 == 4'd0);
  always @(posedge clk) if (ce) r1_sign_2 <= r1_sign_1;
  always @(posedge clk) if (ce) r2_sign_1 <= w2[3] & ~(a0 == 4'd0);
  always @(posedge clk) if (ce) r2_sign_2 <= r2_sign_1;
  assign dsp_on_c = {26'd0, r2_sign_2, 6'd0, r1_sign_2, 6'd0, r0_sign_2, 7'd0};
  assign dsp_a_on_b = {14'd0, a0};
  assign dsp_w_on_d = {{2{w3[3]}}, w3[3:0], 4'd0, w2[2:0], 4'd0, w1[2:0], 4'd0, w0[2:0]};
  assign dsp_w_on_a = {12'd0, w2[3], 6'd0, w1[3], 6'd0, w0[3], 3'd0};
  DSP48E2 #(
      .AREG(1), .BREG(2), .BCASCREG(2), .MREG(1), .PREG(1), .INMODEREG(0), .OPMODEREG(0), .ALUMODEREG(0),
      .CARRYINSELREG(0), .AMULTSEL("AD"), .USE_MULT("MULTIPLY")
  ) dsp (
      .CLK(clk), .A(dsp_w_on_a), .B(dsp_a_on_b), .C(dsp_on_c), .D(dsp_w_on_d), .CARRYIN(1'b0), .INMODE(5'd12),
      .OPMODE(9'd53), .ALUMODE(4'd0), .CARRYINSEL(3'd0), .ACIN(30'd0), .BCIN(18'd0), .PCIN(48'd0),
      .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0), .CEA1(ce), .CEA2(ce), .CEB1(ce), .CEB2(ce), .CEC(ce), .CED(ce),
      .CEAD(ce), .CEM(ce), .CEP(ce), .CEINMODE(ce), .CECTRL(ce), .CEALUMODE(ce), .CECARRYIN(ce), .RSTA(1'b0),
      .RSTB(1'b0), .RSTC(1'b0), .RSTD(1'b0), .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0),
      .RSTALUMODE(1'b0), .RSTALLCARRYIN(1'b0), .P(dsp_p), .CARRYOUT(dsp_carryout), .XOROUT(dsp_xorout),
      .PATTERNDETECT(dsp_patterndetect), .PATTERNBDETECT(dsp_patternbdetect), .OVERFLOW(dsp_overflow),
      .UNDERFLOW(dsp_underflow), .ACOUT(dsp_acout), .BCOUT(dsp_bcout), .PCOUT(dsp_pcout),
      .CARRYCASCOUT(dsp_carrycascout), .MULTSIGNOUT(dsp_multsignout)
  );
  always @(posedge clk) if (ce) r0_sign_3 <= r0_sign_2;
  always @(posedge clk) if (ce) r0_sign_4 <= r0_sign_3;
  always @(posedge clk) if (ce) r1_sign_3 <= r1_sign_2;
  always @(posedge clk) if (ce) r1_sign_4 <= r1_sign_3;
  always @(posedge clk) if (ce) r2_sign_3 <= r2_sign_2;
  always @(posedge clk) if (ce) r2_sign_4 <= r2_sign_3;
  assign r0 = {r0_sign_4, dsp_p[6:0]};
  assign r1 = {r1_sign_4, dsp_p[13:7]};
  assign r2 = {r2_sign_4, dsp_p[20:14]};
  assign r3 = dsp_p[28:21];

  wire unused = &{1'b0, dsp_p[47:29], dsp_carryout, dsp_xorout, dsp_patterndetect, dsp_patternbdetect,
      dsp_overflow, dsp_underflow, dsp_acout, dsp_bcout, dsp_pcout, dsp_carrycascout, dsp_multsignout};
endmodule

`default_nettype wire
