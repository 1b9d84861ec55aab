// A pulse train on each pin. Mutant 4 gives the duty of 1/2 bias in 1/3 bias too.
module pulse_top (
    input wire clk, rst_n, scl, osc, sa0, a0, a1, a2,
    input wire [31:0] mutant,
    inout wire sda, sync_n, lcd_clk,
    output wire [35:0] lcd_pwm
);
  wire [71:0] levels;
  wire half_bias;

  padded_core core (clk, rst_n, scl, osc, sa0, {a2, a1, a0}, mutant, sda, sync_n, lcd_clk,
                    half_bias, levels);
  lcd_bias_generator pulses (clk, !rst_n, half_bias || mutant == 4, levels, lcd_pwm);
endmodule
