// A behavioural stand-in for the input buffer of Xilinx FPGAs.
module IBUF #(parameter IBUF_LOW_PWR = "TRUE", IOSTANDARD = "DEFAULT") (
    output wire O,
    input  wire I
);
  assign O = I;
endmodule
