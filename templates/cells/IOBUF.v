// A behavioural stand-in for the two-way buffer of Xilinx FPGAs. Its parameters have no effect.
module IOBUF #(parameter DRIVE = 12, IBUF_LOW_PWR = "TRUE", IOSTANDARD = "DEFAULT", SLEW = "SLOW") (
    output wire O,
    inout  wire IO,
    input  wire I,
    input  wire T
);
  assign IO = T ? 1'bz : I;
  assign O  = IO;
endmodule
