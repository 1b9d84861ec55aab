// Joins a two-way pad of a design to a line of the bench, and tells what the design drives on it.
//
// The socket holds the pad weakly at the line's level, so the design's own driver always wins.
// Under Verilator, strengths and Z exist only within one module, so two lines stand in the socket:
//
//     assign (weak0, weak1) sda_pad = sda ? 1'b1 : 1'bz;
//     lcdcosim_pad sda_adapter (.pad(sda_pad), .floats(sda_pad === 1'bz), .level(sda), ...);
//
// Under Verilator, a 1 from the design shows only while the line is low, which is when it does harm.
// The design must not have a pull-up of its own on the pad.
module lcdcosim_pad (
    inout  wire pad,
    input  wire floats,
    input  wire level,
    output wire drives_low,
    output wire drives_high
);
`ifdef VERILATOR
  // A net that nothing drives reads as 0.
  assign drives_low  = !floats && !pad;
  assign drives_high = !level && pad;
`else
  assign (weak0, weak1) pad = level ? 1'bz : 1'b0;

  // A switch passes the pad's strength on, and a resistor beats a weak level but not a strong one.
  wire up, down;
  nmos (up, pad, 1'b1);
  nmos (down, pad, 1'b1);
  pullup (up);
  pulldown (down);
  assign drives_low  = !up;
  assign drives_high = down;
`endif
endmodule
