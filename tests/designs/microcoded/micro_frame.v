// Frame timing: a token walks round a one-hot ring of 24 stages, one for each period of CLK. Masks
// over the ring give the slot, the polarity and the place of SYNC. New settings act from a tick.
module micro_frame (
    input  wire        clk,
    input  wire        rst,
    input  wire [31:0] mutant,
    input  wire        tick,
    input  wire        realign,      // another device has pulled SYNC
    input  wire [ 7:0] requested,    // E, B, M[1:0], O, AB, BF[1:0]
    output reg  [ 7:0] settings,     // the same, in force
    output reg         moved,        // pulse: the clock after a tick
    output wire [ 1:0] slot,         // the selected backplane
    output wire        second,       // the second polarity
    output wire        slot_start,
    output wire        frame_start,
    output wire        frame_end,    // pulse: the tick that ends a frame
    output wire        sync_start,   // the first period of the last backplane
    output wire        sync_phase    // the whole first phase of the last backplane
);
  wire alt_half_frame = mutant == 2;
  wire alt_per_frame = mutant == 5;
  wire alt_restart = mutant == 6;
  wire alt_at_once = mutant == 9;
  wire bug_uneven_phases = mutant == 39;
  wire bug_extra_stage = mutant == 41;
  wire bug_fixed_target = mutant == 47;

  reg [23:0] ring;
  reg        lingering;  // the extra stage, which decodes like stage 23

  wire [1:0] mux = settings[5:4];
  wire [1:0] last_slot = mux - 2'd1;

  // Stage 0 is the lowest bit of each mask.
  reg [23:0] slot_bit1, slot_bit0, seconds, starts, sync_place;
  always @* begin
    case ({alt_half_frame, mux})
      //                                      slot bit 1   slot bit 0   second
      3'b0_10: {slot_bit1, slot_bit0, seconds} = {24'h000000, 24'hfff000, 24'hfc0fc0};
      3'b0_11: {slot_bit1, slot_bit0, seconds} = {24'hff0000, 24'h00ff00, 24'hf0f0f0};
      3'b0_00: {slot_bit1, slot_bit0, seconds} = {24'hfff000, 24'hfc0fc0, 24'he38e38};
      3'b1_10: {slot_bit1, slot_bit0, seconds} = {24'h000000, 24'hfc0fc0, 24'hfff000};
      3'b1_11: {slot_bit1, slot_bit0, seconds} = {24'hf00f00, 24'h0f00f0, 24'hfff000};
      3'b1_00: {slot_bit1, slot_bit0, seconds} = {24'hfc0fc0, 24'he38e38, 24'hfff000};
      default: {slot_bit1, slot_bit0, seconds} = {24'h000000, 24'h000000, 24'hfff000};
    endcase
    if (bug_uneven_phases && mux == 2'd3) seconds[20] = 1'b0;

    case ({alt_half_frame, mux})
      3'b0_10: {starts, sync_place} = {24'h001001, 24'h001000};
      3'b0_11: {starts, sync_place} = {24'h010101, 24'h010000};
      3'b0_00: {starts, sync_place} = {24'h041041, 24'h040000};
      3'b1_10: {starts, sync_place} = {24'h041041, 24'h000040};
      3'b1_11: {starts, sync_place} = {24'h111111, 24'h000100};
      3'b1_00: {starts, sync_place} = {24'h249249, 24'h000200};
      default: {starts, sync_place} = {24'h000001, 24'h000001};
    endcase
  end

  wire linger = bug_extra_stage && ring[23] && !lingering;

  assign slot        = {|(ring & slot_bit1), |(ring & slot_bit0)};
  assign second      = |(ring & seconds);
  assign slot_start  = |(ring & starts);
  assign frame_start = ring[0];
  assign frame_end   = tick && ring[23] && !linger;
  assign sync_start  = |(ring & sync_place);
  assign sync_phase  = slot == last_slot && !second;

  always @(posedge clk)
    if (rst) begin
      ring      <= 24'd1;
      lingering <= 1'b0;
      settings  <= 8'd0;
      moved     <= 1'b0;
    end else begin
      moved <= tick;
      if (alt_at_once || (alt_per_frame ? frame_end : tick)) settings <= requested;

      if (realign) begin
        ring      <= bug_fixed_target ? 24'h040000 : sync_place;
        lingering <= 1'b0;
      end else if (tick) begin
        lingering <= linger;
        if (alt_restart && requested[5:4] != mux) ring <= 24'd1;
        else if (!linger) ring <= {ring[22:0], ring[23]};
      end
    end
endmodule
