// The bundled core behind an oscillator of the kind that clones often have: a phase accumulator
// that runs whatever OSC is, and a multiplexer after it.
//
// With `mutant` 1 a counter of clocks reaches an output too, though only after eight months, so the
// design never rests.
module divider_socket (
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
    output wire         half_bias,
    output wire [127:0] ram,
    input  wire         mutant
);
  localparam [23:0] INCREMENT = 24'd2586;  // 1850 Hz from 12 MHz

  reg [23:0] phase;
  reg [47:0] uptime;
  wire core_pull;

  always @(posedge clk) begin
    phase  <= rst_n ? phase + INCREMENT : 24'd0;
    uptime <= rst_n ? uptime + 48'd1 : 48'd0;
  end

  assign clk_out  = phase[23];
  assign sda_pull = core_pull || (mutant && &uptime);

  lcdcosim_socket core (
      .clk(clk), .rst_n(rst_n), .scl(scl), .sda(sda), .sda_pull(core_pull), .sa0(sa0), .a(a),
      .osc(1'b1), .ff(ff), .clk_in(osc ? clk_in : clk_out), .clk_out(), .sync_in(sync_in),
      .sync_pull(sync_pull), .bp(bp), .s(s), .half_bias(half_bias), .ram(ram)
  );
endmodule
