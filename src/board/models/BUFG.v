// A model of the global clock buffer, for simulators without the vendor's library.

`timescale 1ns / 1ps
`default_nettype none

module BUFG (
    output wire O,
    input  wire I
);
  assign O = I;
endmodule

`default_nettype wire
