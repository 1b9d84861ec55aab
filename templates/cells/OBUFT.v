// A behavioural stand-in for the three-state buffer of Xilinx FPGAs. Its parameters have no effect.
module OBUFT #(parameter DRIVE = 12, IOSTANDARD = "DEFAULT", SLEW = "SLOW") (
    output wire O,
    input  wire I,
    input  wire T
);
  assign O = T ? 1'bz : I;
endmodule
