// The internal oscillator, a 24-bit phase accumulator, and the choice between it and pin CLK. Both
// go through the same synchroniser, so a master and its slaves tick together.
module micro_clock (
    input  wire        clk,
    input  wire        rst,
    input  wire [31:0] mutant,
    input  wire        osc,
    input  wire        clk_in,
    output reg         clk_out,
    output wire        tick,     // pulse: the active edge of CLK
    output wire        mid_tick  // pulse: the other edge
);
  wire alt_falling = mutant == 1;
  wire alt_fast = mutant == 3;
  wire alt_slow_narrow = mutant == 4;
  wire bug_wrong_base = mutant == 44;
  wire bug_long_debounce = mutant == 45;

  // f = increment * 10 MHz / 2^24
  wire [23:0] increment = alt_fast        ? 24'd4396   // 2620 Hz
                        : alt_slow_narrow ? 24'd2433   // 1450 Hz
                        : bug_wrong_base  ? 24'd1940   // 1156 Hz
                        :                   24'd3104;  // 1850 Hz

  reg [23:0] phase;
  reg [ 1:0] synchroniser;
  reg        level;
  reg [ 9:0] debounce;

  wire source = (osc ? clk_in : clk_out) ^ alt_falling;
  wire differs = synchroniser[1] != level;
  wire change = differs && (&debounce || !(bug_long_debounce && osc));

  assign tick     = change && !level;
  assign mid_tick = change && level;

  always @(posedge clk)
    if (rst) begin
      phase        <= 24'd0;
      clk_out      <= 1'b0;
      synchroniser <= 2'b11;  // so that leaving reset is never a tick
      level        <= 1'b1;
      debounce     <= 10'd0;
    end else begin
      if (!osc) phase <= phase + increment;
      clk_out      <= phase[23] && (phase[22] || !alt_slow_narrow);
      synchroniser <= {synchroniser[0], source};
      debounce     <= differs ? debounce + 10'd1 : 10'd0;
      if (change) level <= !level;
    end
endmodule
