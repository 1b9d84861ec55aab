// Four analogue switches for each pin, which break before they make. Mutant 4 makes before it breaks.
module switch_top (
    input wire clk_12m, resetn, i2c_scl, osc, sa0,
    input wire [2:0] strap_a,
    input wire [31:0] mutant,
    inout wire i2c_sda, lcd_sync_n, lcd_clk,
    output wire half_bias,
    output wire [15:0] com_sel,
    output wire [127:0] seg_sel
);
  wire [71:0] levels;
  wire [143:0] wanted;
  reg [143:0] earlier;

  padded_core core (clk_12m, resetn, i2c_scl, osc, sa0, strap_a, mutant, i2c_sda, lcd_sync_n,
                    lcd_clk, half_bias, levels);

  genvar pin;
  generate
    for (pin = 0; pin < 36; pin = pin + 1) assign wanted[4*pin+:4] = 4'd1 << levels[2*pin+:2];
  endgenerate
  always @(posedge clk_12m) earlier <= wanted;
  assign {seg_sel, com_sel} = mutant == 4 ? wanted | earlier : wanted & earlier;
endmodule
