// A behavioural stand-in for the output buffer of Xilinx FPGAs.
module OBUF #(parameter DRIVE = 12, IOSTANDARD = "DEFAULT", SLEW = "SLOW") (
    output wire O,
    input  wire I
);
  assign O = I;
endmodule
