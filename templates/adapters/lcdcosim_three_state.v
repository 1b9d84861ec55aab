// A divider of two equal resistors on each pin: 0 is VSS, 1 is VLCD, and Z is half of it. Verilator
// keeps Z only within one module, so the socket reads each pin twice:
//
//     tri1 [35:0] pulled_up = pins;
//     tri0 [35:0] pulled_down = pins;
module lcdcosim_three_state #(
    parameter integer PINS = 36
) (
    input  wire [  PINS-1:0] pulled_up,
    input  wire [  PINS-1:0] pulled_down,
    output reg  [3*PINS-1:0] sixths
);
  integer pin;

  always @*
    for (pin = 0; pin < PINS; pin = pin + 1)
      sixths[3*pin+:3] = pulled_down[pin] ? 3'd6 : pulled_up[pin] ? 3'd3 : 3'd0;
endmodule
