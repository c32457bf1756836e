// A model of the MMCM's first output, for simulators without the vendor's library. It needs no delays: CLKOUT0
// changes on edges of CLKIN1, at the right rate on average. So it is never faster than CLKIN1, even where it is set to be.

`timescale 1ns / 1ps
`default_nettype none

module MMCME4_BASE #(
    parameter real CLKIN1_PERIOD = 0.0,
    parameter integer DIVCLK_DIVIDE = 1,
    parameter real CLKFBOUT_MULT_F = 5.0,
    parameter real CLKOUT0_DIVIDE_F = 1.0
) (
    output reg  CLKOUT0 = 1'b0,
    output wire CLKOUT0B, CLKOUT1, CLKOUT1B, CLKOUT2, CLKOUT2B, CLKOUT3, CLKOUT3B, CLKOUT4, CLKOUT5, CLKOUT6,
    output wire CLKFBOUT, CLKFBOUTB, LOCKED,
    input  wire CLKIN1, CLKFBIN, RST, PWRDWN
);
  localparam real OSCILLATOR_MHZ = 1000.0 / CLKIN1_PERIOD * CLKFBOUT_MULT_F / DIVCLK_DIVIDE;
  localparam integer WHOLE = $rtoi(CLKOUT0_DIVIDE_F * 8.0) * DIVCLK_DIVIDE;
  localparam integer STEP = $rtoi(CLKFBOUT_MULT_F * 8.0) < WHOLE ? $rtoi(CLKFBOUT_MULT_F * 8.0) : WHOLE;

  integer phase = 0;
  always @(posedge CLKIN1 or negedge CLKIN1) begin
    phase <= phase + STEP - (phase + STEP >= WHOLE ? WHOLE : 0);
    if (phase + STEP >= WHOLE) CLKOUT0 <= ~CLKOUT0;
  end

  // It locks once the feedback has come round, and only if the oscillator is within its range.
  reg [6:0] turns = 0;
  always @(posedge CLKFBIN) turns <= RST || PWRDWN ? 7'd0 : turns + {6'd0, ~turns[6]};
  assign LOCKED = turns[6] && OSCILLATOR_MHZ >= 800.0 && OSCILLATOR_MHZ <= 1600.0;

  assign {CLKFBOUT, CLKFBOUTB, CLKOUT0B} = {CLKIN1, ~CLKIN1, ~CLKOUT0};
  assign {CLKOUT1, CLKOUT1B, CLKOUT2, CLKOUT2B, CLKOUT3, CLKOUT3B, CLKOUT4, CLKOUT5, CLKOUT6} = 9'd0;
endmodule

`default_nettype wire
