// The low-pass filter behind each PWM or delta-sigma pin. It averages each pin over a window of
// about WINDOW_NS, and passes the levels on once two windows in a row agree.
//
// That takes up to three windows, which count against the 30 us in which a pin must settle. A
// window must hold at least three periods of the pulses, so they must run at 500 kHz or more.
module lcdcosim_pwm #(
    parameter integer PINS      = 36,
    parameter integer CLOCK_HZ  = 12000000,
    parameter integer WINDOW_NS = 6000
) (
    input  wire              clk,
    input  wire [  PINS-1:0] pulses,
    output reg  [3*PINS-1:0] sixths
);
  // A whole number of periods, for pulses that repeat after 2, 3, 4, 6, 8, 12 or 24 clocks.
  localparam integer CLOCKS = CLOCK_HZ / 1000 * WINDOW_NS / 1000000;
  localparam integer WINDOW = CLOCKS < 24 ? 24 : CLOCKS / 24 * 24;

  integer pin, taken = 0;
  integer highs[0:PINS-1];
  reg [31:0] rounded;
  reg [3*PINS-1:0] latest, previous;

  always @(posedge clk) begin
    for (pin = 0; pin < PINS; pin = pin + 1)
      highs[pin] = (taken == 0 ? 0 : highs[pin]) + {31'd0, pulses[pin]};
    taken = taken + 1;
    if (taken == WINDOW) begin
      for (pin = 0; pin < PINS; pin = pin + 1) begin
        rounded = (12 * highs[pin] + WINDOW) / (2 * WINDOW);
        latest[3*pin+:3] = rounded[2:0];
      end
      if (latest === previous) sixths <= latest;
      previous = latest;
      taken = 0;
    end
  end
endmodule
