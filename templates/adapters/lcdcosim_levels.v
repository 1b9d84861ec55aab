// Turns the voltage of each LCD pin, in sixths of VLCD, into the socket's codes. The other adapters
// end in this one. A pin at 1 or 5 sixths is at no level of the chip, and 7 stands for a short
// circuit between two levels.
module lcdcosim_levels #(
    parameter integer PINS = 36
) (
    input  wire [3*PINS-1:0] sixths,
    output reg  [2*PINS-1:0] codes,
    output reg               half_bias,
    output reg  [       7:0] pin_fault  // bit 7: a short circuit; below it, 1 + the pin; 0 for none
);
  integer pin;
  reg [2:0] level;
  reg any_half, any_third;

  initial half_bias = 1'b0;

  // The bias changes only when no pin is left at the old one, so that a pin which passes a middle
  // level on its way does not change the meaning of the others.
  /* verilator lint_off LATCH */
  always @* begin
    any_half  = 1'b0;
    any_third = 1'b0;
    for (pin = 0; pin < PINS; pin = pin + 1) begin
      any_half  = any_half || sixths[3*pin+:3] === 3'd3;
      any_third = any_third || sixths[3*pin+:3] === 3'd2 || sixths[3*pin+:3] === 3'd4;
    end
    if (any_half != any_third) half_bias = any_half;

    pin_fault = 8'd0;
    for (pin = PINS - 1; pin >= 0; pin = pin - 1) begin
      level = sixths[3*pin+:3];
      codes[2*pin+:2] = level[2:1];
      if (level === 3'd7) pin_fault = {1'b1, pin[6:0] + 7'd1};
      else if (!pin_fault[7] && level != 3'd0 && level != 3'd6
               && (half_bias ? level != 3'd3 : level[0]))
        pin_fault = {1'b0, pin[6:0] + 7'd1};
    end
  end
  /* verilator lint_on LATCH */
endmodule
