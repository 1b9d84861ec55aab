// Pin SYNC: pulled for one period of CLK as the last backplane begins, and watched at all other
// times. Its input is delayed more than CLK's, so a neighbour's pull is seen after the tick that
// caused it.
module micro_sync (
    input  wire        clk,
    input  wire        rst,
    input  wire [31:0] mutant,
    input  wire        moved,
    input  wire        mid_tick,
    input  wire        sync_start,
    input  wire        sync_phase,
    input  wire        sync_in,
    output reg         sync_pull,
    output wire        realign
);
  wire alt_short = mutant == 3;
  wire alt_long = mutant == 10;
  wire bug_too_short = mutant == 46;
  wire bug_polled = mutant == 48;

  reg [6:0] seen;  // the pin's past levels, newest lowest
  reg [4:0] age;   // clocks since the pull began

  wire expired = alt_short && age == 5'd19 || bug_too_short && age == 5'd7;

  assign realign = !sync_pull && !seen[5] && (bug_polled ? mid_tick : seen[6]);

  always @(posedge clk)
    if (rst) begin
      seen      <= 7'd0;
      age       <= 5'd0;
      sync_pull <= 1'b0;
    end else begin
      seen <= {seen[5:0], sync_in};
      age  <= sync_pull ? age + 5'd1 : 5'd0;
      if (moved) sync_pull <= sync_start || alt_long && sync_pull && sync_phase;
      else if (expired) sync_pull <= 1'b0;
    end
endmodule
