// 4 u4 x 3 s4, polynomial, exact. Latency 3.
// a at bits [0, 7, 14, 21] of port A
// w at bits [0, 7, 14] of port B
// r0 = a0*w0, in [-120, 105], at bit 0 of P
// r1 = a1*w0 + a0*w1, in [-240, 210], at bit 7 of P
// r2 = a2*w0 + a1*w1 + a0*w2, in [-360, 315], at bit 14 of P
// r3 = a3*w0 + a2*w1 + a1*w2, in [-360, 315], at bit 21 of P
// r4 = a3*w1 + a2*w2, in [-240, 210], at bit 28 of P
// r5 = a3*w2, in [-120, 105], at bit 35 of P
// Written by dsp-packing's own Verilog printer, from the description that it simulates.

`timescale 1ns / 1ps
`default_nettype none

module digits_resnet_multiplier_v2 (
    input  wire clk,
    input  wire ce,
    input  wire [3:0] a0,
    input  wire [3:0] a1,
    input  wire [3:0] a2,
    input  wire [3:0] a3,
    input  wire signed [3:0] w0,
    input  wire signed [3:0] w1,
    input  wire signed [3:0] w2,
    output wire signed [7:0] r0,
    output wire signed [8:0] r1,
    output wire signed [9:0] r2,
    output wire signed [9:0] r3,
    output wire signed [8:0] r4,
    output wire signed [7:0] r5
);
  reg  r0_sign_1 = 1'b0;
  localparam [15:0] TRUTH_0 = 16'h6ac0;
  localparam [3:0] TRUTH_1 = 4'h8;
  reg  [1:0] r2_low_1 = 2'd0;
  localparam [63:0] TRUTH_2 = 64'h1e665aaab4ccf000;
  reg  [2:0] r3_low_1 = 3'd0;
  reg  [2:0] r4_low_1 = 3'd0;
  reg  [1:0] r5_low_1 = 2'd0;
  reg  dsp_a0_bit0_1 = 1'b0;
  reg  dsp_a0_bit1_1 = 1'b0;
  reg  dsp_a0_bit2_1 = 1'b0;
  reg  dsp_a0_bit3_1 = 1'b0;
  reg  dsp_a1_bit0_1 = 1'b0;
  reg  dsp_a1_bit1_1 = 1'b0;
  reg  dsp_a1_bit2_1 = 1'b0;
  reg  dsp_a1_bit3_1 = 1'b0;
  reg  dsp_a2_bit0_1 = 1'b0;
  reg  dsp_a2_bit1_1 = 1'b0;
  reg  dsp_a2_bit2_1 = 1'b0;
  reg  dsp_a2_bit3_1 = 1'b0;
  reg  dsp_a3_bit0_1 = 1'b0;
  reg  dsp_a3_bit1_1 = 1'b0;
  reg  dsp_a3_bit2_1 = 1'b0;
  reg  dsp_a3_bit3_1 = 1'b0;
  wire [47:0] dsp_on_c;
  wire [38:0] dsp_on_c_term;
  wire [29:0] dsp_a_on_a;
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
  reg  r0_sign_2 = 1'b0;
  reg  r0_sign_3 = 1'b0;
  reg  [1:0] r2_low_2 = 2'd0;
  reg  [1:0] r2_low_3 = 2'd0;
  reg  [2:0] r3_low_2 = 3'd0;
  reg  [2:0] r3_low_3 = 3'd0;
  reg  [2:0] r4_low_2 = 3'd0;
  reg  [2:0] r4_low_3 = 3'd0;
  reg  [1:0] r5_low_2 = 2'd0;
  reg  [1:0] r5_low_3 = 2'd0;

  // The bits by which the results overlap. C takes them out of P, and they rejoin the results later.
  always @(posedge clk) if (ce) r0_sign_1 <= w0[3] & ~(a0 == 4'd0);
  always @(posedge clk) if (ce) r2_low_1 <= {TRUTH_0[{w0[1:0], a2[1:0]}] ^ TRUTH_0[{w1[1:0],
      a1[1:0]}] ^ (TRUTH_1[{w0[0], a2[0]}] & TRUTH_1[{w1[0], a1[0]}]) ^ TRUTH_0[{w2[1:0],
      a0[1:0]}] ^ ((TRUTH_1[{w0[0], a2[0]}] ^ TRUTH_1[{w1[0], a1[0]}]) & TRUTH_1[{w2[0], a0[0]}]),
      TRUTH_1[{w0[0], a2[0]}] ^ TRUTH_1[{w1[0], a1[0]}] ^ TRUTH_1[{w2[0], a0[0]}]};
  always @(posedge clk) if (ce) r3_low_1 <= {TRUTH_2[{w0[2:0], a3[2:0]}] ^ TRUTH_2[{w1[2:0],
      a2[2:0]}] ^ ((TRUTH_0[{w0[1:0], a3[1:0]}] & TRUTH_0[{w1[1:0], a2[1:0]}]) | ((TRUTH_0[{w0[1:0],
      a3[1:0]}] ^ TRUTH_0[{w1[1:0], a2[1:0]}]) & (TRUTH_1[{w0[0], a3[0]}] & TRUTH_1[{w1[0],
      a2[0]}]))) ^ TRUTH_2[{w2[2:0], a1[2:0]}] ^ (((TRUTH_0[{w0[1:0], a3[1:0]}] ^ TRUTH_0[{w1[1:0],
      a2[1:0]}] ^ (TRUTH_1[{w0[0], a3[0]}] & TRUTH_1[{w1[0], a2[0]}])) & TRUTH_0[{w2[1:0], a1[1:0]}]) |
      ((TRUTH_0[{w0[1:0], a3[1:0]}] ^ TRUTH_0[{w1[1:0], a2[1:0]}] ^ (TRUTH_1[{w0[0], a3[0]}] & TRUTH_1[{w1[0],
      a2[0]}]) ^ TRUTH_0[{w2[1:0], a1[1:0]}]) & ((TRUTH_1[{w0[0], a3[0]}] ^ TRUTH_1[{w1[0],
      a2[0]}]) & TRUTH_1[{w2[0], a1[0]}]))), TRUTH_0[{w0[1:0], a3[1:0]}] ^ TRUTH_0[{w1[1:0],
      a2[1:0]}] ^ (TRUTH_1[{w0[0], a3[0]}] & TRUTH_1[{w1[0], a2[0]}]) ^ TRUTH_0[{w2[1:0],
      a1[1:0]}] ^ ((TRUTH_1[{w0[0], a3[0]}] ^ TRUTH_1[{w1[0], a2[0]}]) & TRUTH_1[{w2[0], a1[0]}]),
      TRUTH_1[{w0[0], a3[0]}] ^ TRUTH_1[{w1[0], a2[0]}] ^ TRUTH_1[{w2[0], a1[0]}]};
  always @(posedge clk) if (ce) r4_low_1 <= {TRUTH_2[{w1[2:0], a3[2:0]}] ^ TRUTH_2[{w2[2:0],
      a2[2:0]}] ^ ((TRUTH_0[{w1[1:0], a3[1:0]}] & TRUTH_0[{w2[1:0], a2[1:0]}]) | ((TRUTH_0[{w1[1:0],
      a3[1:0]}] ^ TRUTH_0[{w2[1:0], a2[1:0]}]) & (TRUTH_1[{w1[0], a3[0]}] & TRUTH_1[{w2[0], a2[0]}]))),
      TRUTH_0[{w1[1:0], a3[1:0]}] ^ TRUTH_0[{w2[1:0], a2[1:0]}] ^ (TRUTH_1[{w1[0], a3[0]}] & TRUTH_1[{w2[0],
      a2[0]}]), TRUTH_1[{w1[0], a3[0]}] ^ TRUTH_1[{w2[0], a2[0]}]};
  always @(posedge clk) if (ce) r5_low_1 <= {TRUTH_0[{w2[1:0], a3[1:0]}], TRUTH_1[{w2[0], a3[0]}]};
  always @(posedge clk) if (ce) dsp_a0_bit0_1 <= a0[0];
  always @(posedge clk) if (ce) dsp_a0_bit1_1 <= a0[1];
  always @(posedge clk) if (ce) dsp_a0_bit2_1 <= a0[2];
  always @(posedge clk) if (ce) dsp_a0_bit3_1 <= a0[3];
  always @(posedge clk) if (ce) dsp_a1_bit0_1 <= a1[0];
  always @(posedge clk) if (ce) dsp_a1_bit1_1 <= a1[1];
  always @(posedge clk) if (ce) dsp_a1_bit2_1 <= a1[2];
  always @(posedge clk) if (ce) dsp_a1_bit3_1 <= a1[3];
  always @(posedge clk) if (ce) dsp_a2_bit0_1 <= a2[0];
  always @(posedge clk) if (ce) dsp_a2_bit1_1 <= a2[1];
  always @(posedge clk) if (ce) dsp_a2_bit2_1 <= a2[2];
  always @(posedge clk) if (ce) dsp_a2_bit3_1 <= a2[3];
  always @(posedge clk) if (ce) dsp_a3_bit0_1 <= a3[0];
  always @(posedge clk) if (ce) dsp_a3_bit1_1 <= a3[1];
  always @(posedge clk) if (ce) dsp_a3_bit2_1 <= a3[2];
  always @(posedge clk) if (ce) dsp_a3_bit3_1 <= a3[3];
  assign dsp_on_c_term = {11'd0, r5_low_1, dsp_a3_bit3_1, dsp_a3_bit2_1, dsp_a3_bit1_1, dsp_a3_bit0_1,
      r4_low_1, dsp_a2_bit3_1, dsp_a2_bit2_1, dsp_a2_bit1_1, dsp_a2_bit0_1, r3_low_1, dsp_a1_bit3_1,
      dsp_a1_bit2_1, dsp_a1_bit1_1, dsp_a1_bit0_1, 1'b0, r2_low_1, dsp_a0_bit3_1, dsp_a0_bit2_1,
      dsp_a0_bit1_1, dsp_a0_bit0_1, 1'b0} - ~{20'd0, dsp_a3_bit3_1, dsp_a3_bit2_1, dsp_a3_bit1_1,
      dsp_a3_bit0_1, 3'd0, dsp_a2_bit3_1, dsp_a2_bit2_1, dsp_a2_bit1_1, dsp_a2_bit0_1, 3'd0, dsp_a1_bit3_1,
      dsp_a1_bit2_1, dsp_a1_bit1_1, dsp_a1_bit0_1, 1'b0};
  assign dsp_on_c = {dsp_on_c_term[38:1], 2'd0, ~r0_sign_1, dsp_a0_bit3_1, dsp_a0_bit2_1, dsp_a0_bit1_1,
      dsp_a0_bit0_1, 3'd0};
  assign dsp_a_on_a = {5'd0, a3, 3'd0, a2, 3'd0, a1, 3'd0, a0};
  assign dsp_w_on_b = {w2[3:0], 3'd0, ~w1[3], w1[2:0], 3'd0, ~w0[3], w0[2:0]};
  DSP48E2 #(
      .AREG(1), .BREG(1), .DREG(0), .ADREG(0), .MREG(1), .PREG(1), .INMODEREG(0), .OPMODEREG(0),
      .ALUMODEREG(0), .CARRYINSELREG(0), .USE_MULT("MULTIPLY"), .RND(48'h1040808081)
  ) dsp (
      .CLK(clk), .A(dsp_a_on_a), .B(dsp_w_on_b), .C(dsp_on_c), .D(27'd0), .CARRYIN(1'b0), .INMODE(5'd0),
      .OPMODE(9'd309), .ALUMODE(4'd1), .CARRYINSEL(3'd0), .ACIN(30'd0), .BCIN(18'd0), .PCIN(48'd0),
      .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0), .CEA1(ce), .CEA2(ce), .CEB1(ce), .CEB2(ce), .CEC(ce), .CED(ce),
      .CEAD(ce), .CEM(ce), .CEP(ce), .CEINMODE(ce), .CECTRL(ce), .CEALUMODE(ce), .CECARRYIN(ce), .RSTA(1'b0),
      .RSTB(1'b0), .RSTC(1'b0), .RSTD(1'b0), .RSTM(1'b0), .RSTP(1'b0), .RSTINMODE(1'b0), .RSTCTRL(1'b0),
      .RSTALUMODE(1'b0), .RSTALLCARRYIN(1'b0), .P(dsp_p), .CARRYOUT(dsp_carryout), .XOROUT(dsp_xorout),
      .PATTERNDETECT(dsp_patterndetect), .PATTERNBDETECT(dsp_patternbdetect), .OVERFLOW(dsp_overflow),
      .UNDERFLOW(dsp_underflow), .ACOUT(dsp_acout), .BCOUT(dsp_bcout), .PCOUT(dsp_pcout),
      .CARRYCASCOUT(dsp_carrycascout), .MULTSIGNOUT(dsp_multsignout)
  );
  always @(posedge clk) if (ce) r0_sign_2 <= r0_sign_1;
  always @(posedge clk) if (ce) r0_sign_3 <= r0_sign_2;
  always @(posedge clk) if (ce) r2_low_2 <= r2_low_1;
  always @(posedge clk) if (ce) r2_low_3 <= r2_low_2;
  always @(posedge clk) if (ce) r3_low_2 <= r3_low_1;
  always @(posedge clk) if (ce) r3_low_3 <= r3_low_2;
  always @(posedge clk) if (ce) r4_low_2 <= r4_low_1;
  always @(posedge clk) if (ce) r4_low_3 <= r4_low_2;
  always @(posedge clk) if (ce) r5_low_2 <= r5_low_1;
  always @(posedge clk) if (ce) r5_low_3 <= r5_low_2;
  assign r0 = {r0_sign_3, dsp_p[6:0]};
  assign r1 = {~dsp_p[15], dsp_p[14:7]};
  assign r2 = {~dsp_p[23], dsp_p[22:16], r2_low_3};
  assign r3 = {~dsp_p[30], dsp_p[29:24], r3_low_3};
  assign r4 = {~dsp_p[36], dsp_p[35:31], r4_low_3};
  assign r5 = {dsp_p[42:37], r5_low_3};

  wire unused = &{1'b0, dsp_p[47:43], dsp_carryout, dsp_xorout, dsp_patterndetect, dsp_patternbdetect,
      dsp_overflow, dsp_underflow, dsp_acout, dsp_bcout, dsp_pcout, dsp_carrycascout, dsp_multsignout,
      dsp_on_c_term[0]};
endmodule

`default_nettype wire
