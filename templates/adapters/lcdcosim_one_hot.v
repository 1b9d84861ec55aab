// Four analogue switches for each LCD pin, to VSS, 1/3, 2/3 and VLCD. With all four open, the glass
// holds its charge. Two closed at once are a short circuit, unless `half_bias` has joined them.
module lcdcosim_one_hot #(
    parameter integer PINS = 36
) (
    input  wire [4*PINS-1:0] selects,  // VSS lowest
    input  wire              half_bias,
    output reg  [3*PINS-1:0] sixths
);
  integer pin;
  reg [3:0] held[0:PINS-1];

  /* verilator lint_off LATCH */
  always @(selects or half_bias)
    for (pin = 0; pin < PINS; pin = pin + 1) begin
      if (selects[4*pin+:4] !== 4'b0000) held[pin] = selects[4*pin+:4];
      case (held[pin])
        4'b0001: sixths[3*pin+:3] = 3'd0;
        4'b0010: sixths[3*pin+:3] = half_bias ? 3'd3 : 3'd2;
        4'b0100: sixths[3*pin+:3] = half_bias ? 3'd3 : 3'd4;
        4'b1000: sixths[3*pin+:3] = 3'd6;
        default: sixths[3*pin+:3] = held[pin] === 4'b0110 && half_bias ? 3'd3 : 3'd7;
      endcase
      // A short circuit that has opened again leaves the pin at no level.
      if (sixths[3*pin+:3] == 3'd7 && selects[4*pin+:4] == 4'b0000) sixths[3*pin+:3] = 3'd1;
`ifndef VERILATOR
      if (^held[pin] === 1'bx) sixths[3*pin+:3] = 3'bxxx;
`endif
    end
  /* verilator lint_on LATCH */
endmodule
