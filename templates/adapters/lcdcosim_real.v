// Voltages, each as the 64 bits of $realtobits. A pin is at a level if it is within a twelfth of
// VLCD of it. With VLCD = 0.0 the highest voltage so far is taken for VLCD, which every pin has
// while the display is off; give the true value if the model of the output stage overshoots.
module lcdcosim_real #(
    parameter integer PINS = 36,
    parameter real    VLCD = 0.0
) (
    input  wire [64*PINS-1:0] voltages,
    output reg  [ 3*PINS-1:0] sixths
);
  integer pin, nearest;
  real full = VLCD;

  /* verilator lint_off LATCH */
  always @(voltages) begin
    for (pin = 0; pin < PINS; pin = pin + 1)
      if (VLCD == 0.0 && $bitstoreal(voltages[64*pin+:64]) > full)
        full = $bitstoreal(voltages[64*pin+:64]);
    for (pin = 0; pin < PINS; pin = pin + 1) begin
      nearest = full > 0.0 ? $rtoi(6.0 * $bitstoreal(voltages[64*pin+:64]) / full + 1.5) - 1 : 0;
      sixths[3*pin+:3] = nearest < 0 ? 3'd1 : nearest > 6 ? 3'd5 : nearest[2:0];
    end
  end
  /* verilator lint_on LATCH */
endmodule
