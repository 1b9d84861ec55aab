// A behavioural stand-in for the I/O cell of iCE40 FPGAs, with plain or registered input, output and
// enable. It stops the simulation if PIN_TYPE asks for the input latch or a double-rate output.
// PULLUP has no effect, since the bench has the pull-ups.
module SB_IO #(
    parameter [5:0] PIN_TYPE    = 6'b000000,
    parameter [0:0] PULLUP      = 1'b0,
    parameter [0:0] NEG_TRIGGER = 1'b0,
    parameter       IO_STANDARD = "SB_LVCMOS"
) (
    inout  wire PACKAGE_PIN,
    input  wire LATCH_INPUT_VALUE, CLOCK_ENABLE, INPUT_CLK, OUTPUT_CLK, OUTPUT_ENABLE,
    input  wire D_OUT_0, D_OUT_1,
    output wire D_IN_0,
    output reg  D_IN_1
);
  initial
    if (PIN_TYPE[1] || (PIN_TYPE[5:4] != 2'b00 && PIN_TYPE[3:2] == 2'b00))
      $fatal(1, "the stand-in for SB_IO has no input latch and no double-rate output");

  // The cell counts an open CLOCK_ENABLE as high. With two states, an open input reads as low, so
  // the enable is obeyed only once it has been seen high.
  reg enable_seen = 1'b0;
  always @(posedge CLOCK_ENABLE) enable_seen <= 1'b1;
  wire clocked = !enable_seen || CLOCK_ENABLE !== 1'b0;

  wire input_clock = INPUT_CLK ^ NEG_TRIGGER, output_clock = OUTPUT_CLK ^ NEG_TRIGGER;
  reg in_q = 1'b0, out_q = 1'b0, enable_q = 1'b0;
  always @(posedge input_clock) if (clocked) in_q <= PACKAGE_PIN;
  always @(negedge input_clock) if (clocked) D_IN_1 <= PACKAGE_PIN;
  always @(posedge output_clock) if (clocked) {out_q, enable_q} <= {D_OUT_0, OUTPUT_ENABLE};

  wire level = PIN_TYPE[3:2] == 2'b10 ? D_OUT_0 : out_q ^ PIN_TYPE[3];
  wire drives = PIN_TYPE[5] ? (PIN_TYPE[4] ? enable_q : OUTPUT_ENABLE) : PIN_TYPE[4];
  generate
    if (PIN_TYPE[5:4] != 2'b00) begin : driver
      assign PACKAGE_PIN = drives ? level : 1'bz;
    end
  endgenerate
  assign D_IN_0 = PIN_TYPE[0] ? PACKAGE_PIN : in_q;
endmodule
