// The bundled core behind split pins, as a vendor's I/O buffer takes them. Its reset is active high.
// Mutant 1 drives SDA high after each ACK, and mutant 4 swaps the two bits of S1.
module split_top #(
    parameter integer SYS_CLK_HZ = 8000000
) (
    input wire sys_clk, sys_rst, i2c_scl, i2c_sda_i, lcd_sync_n_i, lcd_clk_i, osc_sel, strap_sa0,
    input wire [2:0] strap_a,
    input wire test_en_n,
    input wire [31:0] mutant,
    output wire i2c_sda_o, i2c_sda_t, lcd_sync_n_o, lcd_clk_o, lcd_clk_oe, bias_half, busy_led,
    output wire [1:0] com0, com1, com2, com3,
    output wire [63:0] seg_level
);
  wire pull, sync_pull;
  wire [63:0] s;
  reg pulled;

  lcdcosim_socket #(.CLOCK_HZ(SYS_CLK_HZ)) core (
      .clk(sys_clk), .rst_n(!sys_rst && test_en_n), .scl(i2c_scl), .sda(i2c_sda_i), .sda_pull(pull),
      .sa0(strap_sa0), .a(strap_a), .osc(osc_sel), .ff(1'b1), .clk_in(lcd_clk_i),
      .clk_out(lcd_clk_o), .sync_in(lcd_sync_n_i), .sync_pull(sync_pull),
      .bp({com3, com2, com1, com0}), .s(s), .half_bias(bias_half), .ram()
  );

  always @(posedge sys_clk) pulled <= pull;
  assign i2c_sda_o = !pull;
  assign i2c_sda_t = !(pull || (mutant == 1 && pulled));
  assign lcd_sync_n_o = !sync_pull;
  assign lcd_clk_oe = !osc_sel;
  assign busy_led = pull;
  assign seg_level = mutant == 4 ? {s[63:4], s[2], s[3], s[1:0]} : s;
endmodule
