// The bundled core behind two-way pads. Mutant 1 drives SDA high except in an ACK, mutant 2 drives
// CLK while OSC is high, and mutant 3 drives SYNC high except in its pulse.
module padded_core (
    input wire clk, rst_n, scl, osc, sa0,
    input wire [2:0] a,
    input wire [31:0] mutant,
    inout wire sda, sync, lcd_clk,
    output wire half_bias,
    output wire [71:0] levels
);
  wire sda_pull, sync_pull, clk_out;

  lcdcosim_socket core (
      .clk(clk), .rst_n(rst_n), .scl(scl), .sda(sda), .sda_pull(sda_pull), .sa0(sa0), .a(a),
      .osc(osc), .ff(1'b1), .clk_in(lcd_clk), .clk_out(clk_out), .sync_in(sync),
      .sync_pull(sync_pull), .bp(levels[7:0]), .s(levels[71:8]), .half_bias(half_bias), .ram()
  );

  assign sda = sda_pull || mutant == 1 ? !sda_pull : 1'bz;
  assign sync = sync_pull || mutant == 3 ? !sync_pull : 1'bz;
  assign lcd_clk = !osc || mutant == 2 ? clk_out : 1'bz;
endmodule
