// A behavioural stand-in for the clock buffer of Xilinx FPGAs.
module BUFG (
    output wire O,
    input  wire I
);
  assign O = I;
endmodule
