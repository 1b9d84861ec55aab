// This is a low-power PCA85262. Like that part it has no reset, so rst_n is unused: every
// counter finds its own way out of an illegal state, and the host sets the registers.
module gate_socket (
    input  wire         clk,
    input  wire         rst_n,
    input  wire         scl,
    input  wire         sda,
    output wire         sda_pull,
    input  wire         sa0,
    input  wire [  2:0] a,
    input  wire         osc,
    input  wire         ff,
    input  wire         clk_in,
    output wire         clk_out,
    input  wire         sync_in,
    output wire         sync_pull,
    output wire [  7:0] bp,
    output wire [ 63:0] s,
    output wire [127:0] ram,
    output wire         half_bias,
    input  wire [ 31:0] mutant
);
  `include "gate_variants.vh"

  wire [50:0] m = 51'd1 << mutant;
  wire unused = &{rst_n, ff, a[2]};

  wire scl_clk, sda_bit, condition, condition_sda;
  wire command_clk, data_clk, data_gate, selected, was_selected;
  wire settings_req, settings_ack;
  wire [7:0] octet, settings;
  wire lcd_clk = (osc ? clk_in : clk_out) ^ m[MIRRORED];

  gate_filter filter (
      .m(m), .clk(clk), .scl(scl), .sda(sda),
      .scl_clk(scl_clk), .sda_bit(sda_bit), .condition(condition), .condition_sda(condition_sda)
  );

  gate_oscillator oscillator (.m(m), .clk(clk), .run(!osc), .out(clk_out));

  gate_receiver receiver (
      .m(m), .scl_clk(scl_clk), .sda_bit(sda_bit),
      .condition(condition), .condition_sda(condition_sda),
      .sa0(sa0), .selected(selected), .was_selected(was_selected),
      .sda_pull(sda_pull), .octet(octet),
      .command_clk(command_clk), .data_clk(data_clk), .data_gate(data_gate)
  );

  gate_store store (
      .m(m), .command_clk(command_clk), .data_clk(data_clk), .data_gate(data_gate),
      .octet(octet), .strap(a[1:0]),
      .selected(selected), .was_selected(was_selected), .ram(ram),
      .settings(settings), .settings_req(settings_req), .settings_ack(settings_ack)
  );

  gate_display display (
      .m(m), .lcd_clk(lcd_clk), .ram(ram),
      .settings(settings), .settings_req(settings_req), .settings_ack(settings_ack),
      .sync_in(sync_in), .sync_pull(sync_pull), .bp(bp), .s(s), .half_bias(half_bias)
  );
endmodule
