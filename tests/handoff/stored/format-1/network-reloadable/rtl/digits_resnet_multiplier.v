// 2 u4 x 4 s4, exact. Latency 4.
// a at bits [0, 22] of port A
// w at bits [0, 4, 8, 13] of port B
// r0 = a0*w0, in [-120, 105], at bit 0 of P
// r1 = a1*w0, in [-120, 105], at bit 22 of P
// r2 = a0*w1, in [-120, 105], at bit 4 of P
// r3 = a1*w1, in [-120, 105], at bit 26 of P
// r4 = a0*w2, in [-120, 105], at bit 8 of P
// r5 = a1*w2, in [-120, 105], at bit 30 of P
// r6 = a0*w3, in [-120, 105], at bit 13 of P
// r7 = a1*w3, in [-120, 105], at bit 35 of P
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_multiplier (
    input  wire clk,
    input  wire ce,
    input  wire [3:0] a0,
    input  wire [3:0] a1,
    input  wire signed [3:0] w0,
    input  wire signed [3:0] w1,
    input  wire signed [3:0] w2,
    input  wire signed [3:0] w3,
    output wire signed [7:0] r0,
    output wire signed [7:0] r1,
    output wire signed [7:0] r2,
    output wire signed [7:0] r3,
    output wire signed [7:0] r4,
    output wire signed [7:0] r5,
    output wire signed [7:0] r6,
    output wire signed [7:0] r7
);
  reg  r0_sign_1 = 1'b0;
  reg  r0_sign_2 = 1'b0;
  localparam [63:0] TRUTH_0 = 64'h1e665aaab4ccf000;
  localparam [15:0] TRUTH_1 = 16'h6ac0;
  localparam [3:0] TRUTH_2 = 4'h8;
  reg  [2:0] r2_low_1 = 3'd0;
  reg  [2:0] r2_low_2 = 3'd0;
  reg  r2_sign_1 = 1'b0;
  reg  r2_sign_2 = 1'b0;
  reg  [2:0] r4_low_1 = 3'd0;
  reg  [2:0] r4_low_2 = 3'd0;
  reg  r4_sign_1 = 1'b0;
  reg  r4_sign_2 = 1'b0;
  reg  [1:0] r6_low_1 = 2'd0;
  reg  [1:0] r6_low_2 = 2'd0;
  reg  r1_sign_1 = 1'b0;
  reg  r1_sign_2 = 1'b0;
  reg  [2:0] r3_low_1 = 3'd0;
  reg  [2:0] r3_low_2 = 3'd0;
  reg  r3_sign_1 = 1'b0;
  reg  r3_sign_2 = 1'b0;
  reg  [2:0] r5_low_1 = 3'd0;
  reg  [2:0] r5_low_2 = 3'd0;
  reg  r5_sign_1 = 1'b0;
  reg  r5_sign_2 = 1'b0;
  reg  [1:0] r7_low_1 = 2'd0;
  reg  [1:0] r7_low_2 = 2'd0;
  wire [47:0] dsp_on_c;
  wire [29:0] dsp_a_on_a;
  wire [26:0] dsp_w_on_d;
  wire [17:0] dsp_w_on_b;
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
  reg  [2:0] r2_low_3 = 3'd0;
  reg  [2:0] r2_low_4 = 3'd0;
  reg  r2_sign_3 = 1'b0;
  reg  r2_sign_4 = 1'b0;
  reg  [2:0] r4_low_3 = 3'd0;
  reg  [2:0] r4_low_4 = 3'd0;
  reg  r4_sign_3 = 1'b0;
  reg  r4_sign_4 = 1'b0;
  reg  [1:0] r6_low_3 = 2'd0;
  reg  [1:0] r6_low_4 = 2'd0;
  reg  r1_sign_3 = 1'b0;
  reg  r1_sign_4 = 1'b0;
  reg  [2:0] r3_low_3 = 3'd0;
  reg  [2:0] r3_low_4 = 3'd0;
  reg  r3_sign_3 = 1'b0;
  reg  r3_sign_4 = 1'b0;
  reg  [2:0] r5_low_3 = 3'd0;
  reg  [2:0] r5_low_4 = 3'd0;
  reg  r5_sign_3 = 1'b0;
  reg  r5_sign_4 = 1'b0;
  reg  [1:0] r7_low_3 = 2'd0;
  reg  [1:0] r7_low_4 = 2'd0;

  // The bits by which the results overlap. C takes them out of P, and they rejoin the results later.
  always @(posedge clk) if (ce) r0_sign_1 <= w0[3] & ~(a0 == 4'd0);
  always @(posedge clk) if (ce) r0_sign_2 <= r0_sign_1;
  always @(posedge clk) if (ce) r2_low_1 <= {TRUTH_0[{w1[2:0], a0[2:0]}], TRUTH_1[{w1[1:0], a0[1:0]}],
      TRUTH_2[{w1[0], a0[0]}]};
  always @(posedge clk) if (ce) r2_low_2 <= r2_low_1;
  always @(posedge clk) if (ce) r2_sign_1 <= w1[3] & ~(a0 == 4'd0);
  always @(posedge clk) if (ce) r2_sign_2 <= r2_sign_1;
  always @(posedge clk) if (ce) r4_low_1 <= {TRUTH_0[{w2[2:0], a0[2:0]}], TRUTH_1[{w2[1:0], a0[1:0]}],
      TRUTH_2[{w2[0], a0[0]}]};
  always @(posedge clk) if (ce) r4_low_2 <= r4_low_1;
  always @(posedge clk) if (ce) r4_sign_1 <= w2[3] & ~(a0 == 4'd0);
  always @(posedge clk) if (ce) r4_sign_2 <= r4_sign_1;
  always @(posedge clk) if (ce) r6_low_1 <= {TRUTH_1[{w3[1:0], a0[1:0]}], TRUTH_2[{w3[0], a0[0]}]};
  always @(posedge clk) if (ce) r6_low_2 <= r6_low_1;
  always @(posedge clk) if (ce) r1_sign_1 <= w0[3] & ~(a1 == 4'd0);
  always @(posedge clk) if (ce) r1_sign_2 <= r1_sign_1;
  always @(posedge clk) if (ce) r3_low_1 <= {TRUTH_0[{w1[2:0], a1[2:0]}], TRUTH_1[{w1[1:0], a1[1:0]}],
      TRUTH_2[{w1[0], a1[0]}]};
  always @(posedge clk) if (ce) r3_low_2 <= r3_low_1;
  always @(posedge clk) if (ce) r3_sign_1 <= w1[3] & ~(a1 == 4'd0);
  always @(posedge clk) if (ce) r3_sign_2 <= r3_sign_1;
  always @(posedge clk) if (ce) r5_low_1 <= {TRUTH_0[{w2[2:0], a1[2:0]}], TRUTH_1[{w2[1:0], a1[1:0]}],
      TRUTH_2[{w2[0], a1[0]}]};
  always @(posedge clk) if (ce) r5_low_2 <= r5_low_1;
  always @(posedge clk) if (ce) r5_sign_1 <= w2[3] & ~(a1 == 4'd0);
  always @(posedge clk) if (ce) r5_sign_2 <= r5_sign_1;
  always @(posedge clk) if (ce) r7_low_1 <= {TRUTH_1[{w3[1:0], a1[1:0]}], TRUTH_2[{w3[0], a1[0]}]};
  always @(posedge clk) if (ce) r7_low_2 <= r7_low_1;
  assign dsp_on_c = {10'd0, ~r5_sign_2, r7_low_2, 1'b0, ~r3_sign_2, r5_low_2, ~r1_sign_2, r3_low_2, 10'd0,
      ~r4_sign_2, r6_low_2, 1'b0, ~r2_sign_2, r4_low_2, ~r0_sign_2, r2_low_2, 4'd0};
  assign dsp_a_on_a = {4'd0, a1, 18'd0, a0};
  assign dsp_w_on_d = {{9{w3[3]}}, w3[3], w3[3:0], 2'd0, w2[2:0], 1'b0, w1[2:0], 1'b0, w0[2:0]};
  assign dsp_w_on_b = {6'd0, w2[3], 3'd0, w1[3], 3'd0, w0[3], 3'd0};
  DSP48E2 #(
      .AREG(2), .BREG(1), .ACASCREG(2), .MREG(1), .PREG(1), .INMODEREG(0), .OPMODEREG(0), .ALUMODEREG(0),
      .CARRYINSELREG(0), .BMULTSEL("AD"), .PREADDINSEL("B"), .USE_MULT("MULTIPLY"), .RND(48'h2220208881)
  ) dsp (
      .CLK(clk), .A(dsp_a_on_a), .B(dsp_w_on_b), .C(dsp_on_c), .D(dsp_w_on_d), .CARRYIN(1'b0), .INMODE(5'd12),
      .OPMODE(9'd309), .ALUMODE(4'd1), .CARRYINSEL(3'd0), .ACIN(30'd0), .BCIN(18'd0), .PCIN(48'd0),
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
  always @(posedge clk) if (ce) r2_low_3 <= r2_low_2;
  always @(posedge clk) if (ce) r2_low_4 <= r2_low_3;
  always @(posedge clk) if (ce) r2_sign_3 <= r2_sign_2;
  always @(posedge clk) if (ce) r2_sign_4 <= r2_sign_3;
  always @(posedge clk) if (ce) r4_low_3 <= r4_low_2;
  always @(posedge clk) if (ce) r4_low_4 <= r4_low_3;
  always @(posedge clk) if (ce) r4_sign_3 <= r4_sign_2;
  always @(posedge clk) if (ce) r4_sign_4 <= r4_sign_3;
  always @(posedge clk) if (ce) r6_low_3 <= r6_low_2;
  always @(posedge clk) if (ce) r6_low_4 <= r6_low_3;
  always @(posedge clk) if (ce) r1_sign_3 <= r1_sign_2;
  always @(posedge clk) if (ce) r1_sign_4 <= r1_sign_3;
  always @(posedge clk) if (ce) r3_low_3 <= r3_low_2;
  always @(posedge clk) if (ce) r3_low_4 <= r3_low_3;
  always @(posedge clk) if (ce) r3_sign_3 <= r3_sign_2;
  always @(posedge clk) if (ce) r3_sign_4 <= r3_sign_3;
  always @(posedge clk) if (ce) r5_low_3 <= r5_low_2;
  always @(posedge clk) if (ce) r5_low_4 <= r5_low_3;
  always @(posedge clk) if (ce) r5_sign_3 <= r5_sign_2;
  always @(posedge clk) if (ce) r5_sign_4 <= r5_sign_3;
  always @(posedge clk) if (ce) r7_low_3 <= r7_low_2;
  always @(posedge clk) if (ce) r7_low_4 <= r7_low_3;
  assign r0 = {r0_sign_4, dsp_p[6:0]};
  assign r1 = {r1_sign_4, dsp_p[28:22]};
  assign r2 = {r2_sign_4, dsp_p[10:7], r2_low_4};
  assign r3 = {r3_sign_4, dsp_p[32:29], r3_low_4};
  assign r4 = {r4_sign_4, dsp_p[14:11], r4_low_4};
  assign r5 = {r5_sign_4, dsp_p[36:33], r5_low_4};
  assign r6 = {dsp_p[20:15], r6_low_4};
  assign r7 = {dsp_p[42:37], r7_low_4};

  wire unused = &{1'b0, dsp_p[21], dsp_p[47:43], dsp_carryout, dsp_xorout, dsp_patterndetect,
      dsp_patternbdetect, dsp_overflow, dsp_underflow, dsp_acout, dsp_bcout, dsp_pcout, dsp_carrycascout,
      dsp_multsignout};
endmodule

`default_nettype wire
