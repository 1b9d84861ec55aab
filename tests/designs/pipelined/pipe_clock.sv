// This module divides the system clock down to CLK, and turns the chosen CLK into a tick.
module pipe_clock
  import pipe_pkg::*;
(
    input  logic     clk,
    input  logic     rst_n,
    input  variant_e variant,
    input  logic     osc,
    input  logic     ff,
    input  logic     clk_in,
    output logic     clk_out,
    output logic     tick
);
  // Half periods are counted in cycles of 10 MHz.
  logic [11:0] half, count;
  always_comb begin
    half = ff ? 12'd2538 : 12'd1894;
    if (variant == ALT_OSC_CORNERS) half = ff ? 12'd3448 : 12'd1397;
    if (variant == BUG_NARROW_DIVIDER) half[11] = 1'b0;
  end

  // The internal clock takes the same path as an external one, so a cascade ticks together.
  logic [2:0] past;
  assign tick = past[2:1] == (variant == ALT_MIRRORED ? 2'b10 : 2'b01);

  always_ff @(posedge clk)
    if (!rst_n) begin
      count   <= '0;
      clk_out <= 1'b0;
      past    <= {3{variant != ALT_MIRRORED}};
    end else begin
      past <= {past[1:0], osc ? clk_in : clk_out};
      if (!osc) begin
        count <= count + 1'b1;
        if (count >= half - 1'b1) begin
          count   <= '0;
          clk_out <= !clk_out;
        end
      end
    end
endmodule
