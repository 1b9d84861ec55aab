// Pins that are 0, 1, or left to a divider. Mutant 4 drives BP1 low where it should let go.
module divider_top (
    input wire CLK50, nRST, SCL, OSC, SA0,
    input wire [2:0] A,
    input wire [31:0] mutant,
    inout wire SDA, SYNC, LCD_CLK,
    output wire [3:0] COM,
    output wire [31:0] SEG
);
  wire [71:0] levels;

  padded_core core (CLK50, nRST, SCL, OSC, SA0, A, mutant, SDA, SYNC, LCD_CLK, , levels);

  wire [35:0] driven, high;
  genvar pin;
  generate
    for (pin = 0; pin < 36; pin = pin + 1) begin : pins
      assign high[pin] = &levels[2*pin+:2];
      assign driven[pin] = !(^levels[2*pin+:2]) || (mutant == 4 && pin == 1);
      if (pin < 4) assign COM[pin] = driven[pin] ? high[pin] : 1'bz;
      else assign SEG[pin-4] = driven[pin] ? high[pin] : 1'bz;
    end
  endgenerate
endmodule
