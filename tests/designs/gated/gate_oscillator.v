// The oscillator divides 8 MHz down to 4802 Hz, and rests while the clock is external.
module gate_oscillator (
    input  wire [50:0] m,
    input  wire        clk,
    input  wire        run,
    output reg         out
);
  `include "gate_variants.vh"

  reg [10:0] left;

  always @(posedge clk)
    if (!run) begin
      left <= 11'd0;
      out  <= 1'b0;
    end else if (left != 11'd0) left <= left - 11'd1;
    else begin
      out <= !out;
      if (m[SLOW_OSC]) left <= out ? 11'd1739 : 11'd519;
      else if (m[OSC_DUTY]) left <= out ? 11'd1265 : 11'd399;
      else if (m[OSC_RANGE]) left <= 11'd1159;
      else left <= 11'd832;
    end
endmodule
