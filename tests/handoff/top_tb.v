// The board around the top: a 300 MHz clock, a terminal on the UART, and a finger on the reset button.
// Prints each line with the time of its end in microseconds, and the pass and fail LEDs.
`timescale 1ns / 1ps
module top_tb;
  parameter BAUD = 115200, LINES = 1;
  localparam real BIT = 1.0e9 / BAUD;
  reg clock = 0, button = 0;
  wire tx;
  wire [3:0] led;
  reg [7:0] character;
  integer k, lines = 0;

`ifdef OWN_BAUD
  zcu104_top top (.clk_p(clock), .clk_n(!clock), .cpu_reset(button), .uart_rx(1'b1), .uart_tx(tx), .led(led));
`else
  zcu104_top #(.BAUD(BAUD)) top (.clk_p(clock), .clk_n(!clock), .cpu_reset(button), .uart_rx(1'b1), .uart_tx(tx), .led(led));
`endif
  always #1.667 clock = !clock;

  initial begin
    while (lines < LINES) begin
      @(negedge tx) #(BIT / 2);
      for (k = 0; k < 8; k = k + 1) #(BIT) character[k] = tx;
      #(BIT) if (tx !== 1'b1) $write("<no stop bit>");
      if (character == 10) begin
        $display("|%0d|%b", $rtoi($realtime / 1000), led[3:2]);
        lines = lines + 1;
        // The button bounces.
        repeat (6) #3000 button = !button;
      end else if (character != 13) $write("%c", character);
    end
    $finish;
  end

  initial begin
    repeat (100) #1000000;
    $finish;
  end
endmodule
