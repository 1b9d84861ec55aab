// The blink divider and the output bank selector. The divider counts frames, 32, 64 or 128 to a
// blink period, so that the picture changes between frames.
module micro_blink (
    input  wire        clk,
    input  wire        rst,
    input  wire [31:0] mutant,
    input  wire        frame_end,
    input  wire        written,    // pulse: blink-select
    input  wire [ 1:0] mux,
    input  wire        out_bank,
    input  wire        alternate,
    input  wire [ 1:0] rate,
    output wire        blank,      // show every element off
    output wire        bank        // show rows 2 and 3
);
  wire alt_restart = mutant == 6;
  wire bug_or_for_xor = mutant == 35;
  wire bug_late_wrap = mutant == 42;
  wire bug_alternate_in_all_modes = mutant == 43;

  reg [7:0] frames;

  wire [3:0] taps = {frames[6:4], 1'b0};
  wire dark = taps[rate];
  wire banked = mux == 2'd1 || mux == 2'd2;
  wire swapping = alternate && (banked || bug_alternate_in_all_modes);
  wire swap = dark && swapping;

  assign blank = dark && !swapping;
  assign bank  = banked && (bug_or_for_xor ? out_bank || swap : out_bank ^ swap);

  always @(posedge clk)
    if (rst || alt_restart && written) frames <= 8'd0;
    else if (frame_end) frames <= frames == (bug_late_wrap ? 8'd128 : 8'd127) ? 8'd0 : frames + 8'd1;
endmodule
