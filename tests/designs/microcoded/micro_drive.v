// The display register and the level selectors. The register takes one row of the RAM as a slot
// begins, so both phases of a slot show the same data. All pins are registered and move together.
module micro_drive (
    input  wire         clk,
    input  wire         rst,
    input  wire [ 31:0] mutant,
    input  wire         moved,
    input  wire [  1:0] slot,
    input  wire         second,
    input  wire         slot_start,
    input  wire         frame_start,
    input  wire         enable,
    input  wire         half,
    input  wire [  1:0] mux,
    input  wire         bank,
    input  wire         blank,
    input  wire [127:0] ram,
    output wire         reading,
    output reg  [  7:0] bp,
    output reg  [ 63:0] s,
    output reg          half_bias
);
  wire alt_high_first = mutant == 1;
  wire alt_frame_copy = mutant == 2 || mutant == 5;
  wire alt_slow_pins = mutant == 4;
  wire alt_blank_at_vlcd = mutant == 6;
  wire alt_at_once = mutant == 9;
  wire bug_static_bank_row = mutant == 34;
  wire bug_backplanes_run = mutant == 36;
  wire bug_spare_pin = mutant == 37;
  wire bug_static_thirds = mutant == 38;
  wire bug_last_column = mutant == 40;

  localparam [1:0] VSS = 2'd0, THIRD = 2'd1, TWO_THIRDS = 2'd2, VLCD = 2'd3;

  // First stage, after each tick: the display register, and the state that goes with it.
  reg [127:0] frame_copy;
  reg [ 31:0] shown;
  reg [  1:0] shown_row, now_slot, now_mux;
  reg now_enable, now_half, now_blank, now_flip;

  wire take = moved || alt_at_once;
  wire [1:0] row = bug_static_bank_row && mux == 2'd1 ? {1'b0, bank} : slot | {bank, 1'b0};
  assign reading = take && (slot_start || row != shown_row || enable != now_enable || alt_at_once);

  integer c;
  always @(posedge clk)
    if (rst) begin
      frame_copy <= 128'd0;
      shown      <= 32'd0;
      {shown_row, now_slot, now_mux} <= 6'd0;
      {now_enable, now_half, now_blank, now_flip} <= 4'd0;
    end else if (take) begin
      {shown_row, now_slot, now_mux} <= {row, slot, mux};
      {now_enable, now_half, now_blank, now_flip} <= {enable, half, blank, second ^ alt_high_first};
      if (frame_start) frame_copy <= ram;
      if (reading)
        for (c = 0; c < 32; c = c + 1)
          if (c < 31 || !bug_last_column)
            shown[c] <= alt_frame_copy && !frame_start ? frame_copy[{c[4:0], row}]
                                                       : ram[{c[4:0], row}];
    end

  // Second stage: the levels. Inverting a code mirrors its level about VLCD / 2.
  wire is_static = now_mux == 2'd1;
  wire rails_only = now_half || is_static && !bug_static_thirds;
  wire parked = !now_enable || now_blank && alt_blank_at_vlcd;

  wire [1:0] flip = {2{now_flip}};
  wire [1:0] bp_selected = VSS ^ flip;
  wire [1:0] bp_other = TWO_THIRDS ^ flip;
  wire [1:0] s_on = VLCD ^ flip;
  wire [1:0] s_off = (rails_only ? VSS : THIRD) ^ flip;

  reg [7:0] pin_slots;  // the slot of BP3, BP2, BP1 and BP0
  always @*
    case (now_mux)
      2'd1:    pin_slots = {2'd0, 2'd0, 2'd0, 2'd0};
      2'd2:    pin_slots = {2'd1, 2'd0, 2'd1, 2'd0};
      2'd3:    pin_slots = {bug_spare_pin ? 2'd0 : 2'd1, 2'd2, 2'd1, 2'd0};
      default: pin_slots = {2'd3, 2'd2, 2'd1, 2'd0};
    endcase

  reg [7:0] countdown;  // clocks until the pins move

  integer p;
  always @(posedge clk)
    if (rst) begin
      countdown <= 8'd0;
      bp        <= {4{VLCD}};
      s         <= {32{VLCD}};
      half_bias <= 1'b0;
    end else begin
      if (take) countdown <= alt_slow_pins ? 8'd250 : 8'd1;
      else if (countdown != 8'd0) countdown <= countdown - 8'd1;

      if (countdown == 8'd1) begin
        half_bias <= now_half && !is_static;
        for (p = 0; p < 4; p = p + 1)
          bp[2*p+:2] <= parked && !bug_backplanes_run ? VLCD
                      : pin_slots[2*p+:2] == now_slot ? bp_selected : bp_other;
        for (p = 0; p < 32; p = p + 1)
          s[2*p+:2] <= parked ? VLCD : shown[p] && !now_blank ? s_on : s_off;
      end
    end
endmodule
