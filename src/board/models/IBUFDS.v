// A model of the differential input buffer, for simulators without the vendor's library.

`timescale 1ns / 1ps
`default_nettype none

module IBUFDS (
    output wire O,
    input  wire I,
    input  wire IB
);
  assign O = I & ~IB;
endmodule

`default_nettype wire
