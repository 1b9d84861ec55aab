// A behavioural output stage that gives voltages. With mutant 4, S0 reaches only 85 % of its level.
module voltage_top (
    input wire clk_i, rst_ni, scl_i, osc_i, sa0_i,
    input wire [2:0] a_i,
    input wire [31:0] mutant,
    input real vlcd_i,
    inout wire sda_io, sync_io, lcd_clk_io,
    output real bp_o[4],
    output real seg_o[32]
);
  wire [71:0] levels;
  wire half_bias;

  padded_core core (clk_i, rst_ni, scl_i, osc_i, sa0_i, a_i, mutant, sda_io, sync_io, lcd_clk_io,
                    half_bias, levels);

  function automatic real share(input [1:0] code, input half);
    share = half && ^code ? 0.5 : code / 3.0;
  endfunction

  for (genvar pin = 0; pin < 4; pin++) assign bp_o[pin] = vlcd_i * share(levels[2*pin+:2], half_bias);
  for (genvar pin = 0; pin < 32; pin++)
    assign seg_o[pin] = vlcd_i * share(levels[8+2*pin+:2], half_bias) * (mutant == 4 && pin == 0 ? 0.85 : 1.0);
endmodule
