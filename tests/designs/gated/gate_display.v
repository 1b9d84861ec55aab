// The display engine runs on the LCD clock alone, and drives every pin from a register.
module gate_display (
    input  wire [ 50:0] m,
    input  wire         lcd_clk,
    input  wire [127:0] ram,
    input  wire [  7:0] settings,
    input  wire         settings_req,
    output reg          settings_ack,
    input  wire         sync_in,
    output wire         sync_pull,
    output reg  [  7:0] bp,
    output reg  [ 63:0] s,
    output reg          half_bias
);
  `include "gate_variants.vh"

  localparam [1:0] QUARTER = 2'd0, STATIC = 2'd1, DUPLEX = 2'd2, THIRD = 2'd3;

  // The 24 states of a Johnson counter are the 24 clocks of a frame.
  reg [11:0] johnson;
  reg [7:0] active, frames;
  reg [1:0] req_seen;
  reg [127:0] picture;
  reg [2:0] blink_ring;
  reg [9:0] blink_count;
  reg sync_rise, sync_fall, sync_slot, sync_after, sync_req, sync_ack, sync_level;

  function [11:0] pattern(input [4:0] place);
    pattern = place <= 5'd12 ? ~(12'hfff << place) : 12'hfff << (place - 5'd12);
  endfunction

  function [4:0] place_of(input [11:0] code);
    integer k;
    begin
      place_of = 5'd0;
      for (k = 0; k < 12; k = k + 1) place_of = place_of + {4'd0, code[k]};
      if (code[11]) place_of = 5'd24 - place_of;
    end
  endfunction

  // This is the clock of the frame in which the last backplane is first selected.
  function [4:0] sync_place(input [1:0] drive, input half_frame);
    sync_place = (drive == QUARTER ? 5'd18 : drive == THIRD ? 5'd16 :
                  drive == DUPLEX ? 5'd12 : 5'd0) >> half_frame;
  endfunction

  // The pull lasts for the first half of a clock, so a pulse in the next clock has its own edge.
  assign sync_pull = m[LATE_SETTINGS] ? sync_slot : sync_slot && sync_rise != sync_fall;

  // The edge of a foreign pulse sets a toggle, however short the pulse is.
  always @(negedge sync_in) if (!sync_pull) sync_req <= !sync_ack;

  // A pull of a whole clock can hide the edge of a pulse that follows it, so the level is sampled.
  always @(negedge lcd_clk) begin
    sync_fall  <= sync_rise;
    sync_level <= !sync_in && !sync_slot && (m[SAMPLED_SYNC] || m[LATE_SETTINGS] && sync_after);
  end

  always @(posedge lcd_clk) begin : engine
    integer n;
    reg [11:0] next;
    reg [127:0] shown;
    reg [7:0] now;
    reg [4:0] place, span, phase;
    reg [1:0] mode, rate, slot, row, own, on_level, off_level, idle_level;
    reg enable, half, bank, alternate, jump, take, second, high, dark, swap, flat, lit, pull;

    // The counter steps, leaves an illegal pattern, or follows another device.
    next = {johnson[10:0], !johnson[11]};
    if (!m[NO_RECOVERY] && johnson != pattern(place_of(johnson))) next = 12'd0;
    if (m[LONG_FRAME] && next == 12'd0) begin
      frames <= frames + 8'd1;
      if (&frames) next = johnson;
    end
    jump = 1'b0;
    if (sync_level || sync_req != sync_ack && !m[SAMPLED_SYNC]) begin
      mode  = m[SYNC_PLACE] && active[5:4] == THIRD ? QUARTER : active[5:4];
      place = sync_place(mode, m[HALF_FRAME]) + 5'd1;
      jump  = next != pattern(place);
      next  = pattern(place);
    end
    sync_ack <= sync_req;

    // The settings are copied once their toggle has passed the synchroniser.
    req_seen <= {req_seen[0], settings_req};
    take = req_seen[1] != settings_ack && (!m[LATE_SETTINGS] || next == 12'd0 || jump);
    now  = take ? settings : active;
    if (take) settings_ack <= req_seen[1];
    if (m[MODE_RESTART] && now[6:4] != active[6:4]) next = 12'd0;
    active  <= now;
    johnson <= next;
    {enable, half, mode, bank, alternate, rate} = now;

    // The place in the frame gives the slot and the polarity.
    place = place_of(next);
    span  = mode == QUARTER ? 5'd3 : mode == THIRD ? 5'd4 : mode == DUPLEX ? 5'd6 : 5'd12;
    if (m[HALF_FRAME]) begin
      second = place >= 5'd12;
      phase  = (second ? place - 5'd12 : place) / span;
      slot   = phase[1:0];
    end else begin
      phase = place / span;
      {slot, second} = phase[2:0];
    end
    if (m[UNEVEN_PHASES] && mode == QUARTER && place == 5'd21) second = 1'b0;
    high = second ^ m[MIRRORED];

    pull = place == sync_place(mode, m[HALF_FRAME]) && !(m[STATIC_SYNC] && mode == STATIC);
    sync_slot  <= pull;
    sync_after <= sync_slot;
    if (pull) sync_rise <= !sync_fall;

    shown = picture;
    if (take || jump || (m[FRAME_LATCH] ? place == 5'd0 : place % span == 5'd0)) shown = ram;
    picture <= shown;

    // The blink divider rests while nothing blinks, which also keeps a cascade in step.
    if (rate == 2'd0 || !enable) begin
      blink_ring  <= 3'b001;
      blink_count <= 10'd0;
    end else begin
      blink_ring <= {blink_ring[1:0], blink_ring[1:0] == 2'b00};
      if (blink_ring[2])
        blink_count <= m[BLINK_SHORT] && rate == 2'd3 && blink_count == 10'd1022
                     ? 10'd0 : blink_count + 10'd1;
    end
    dark = rate != 2'd0 && (blink_count[4'd6+{2'd0, rate}] ^ m[BLINK_AT_VLCD]);
    swap = dark && alternate && ^mode;
    if (alternate && (^mode || m[NO_FALLBACK] && mode == THIRD)) dark = 1'b0;
    bank = m[ALTERNATE_OR] ? bank | swap : bank ^ swap;
    bank = bank && (^mode || m[BANK_IN_QUARTER] && mode == QUARTER);
    row  = slot ^ {bank, 1'b0};
    flat = !enable || dark && m[BLINK_AT_VLCD];

    if (m[THIRD_BIAS] && mode == THIRD) half = 1'b0;
    half_bias <= half && mode != STATIC;
    on_level   = {2{!high}};
    idle_level = half || high ? 2'd1 : 2'd2;
    if (half || mode == STATIC && !m[STATIC_LEVELS]) off_level = {2{high}};
    else off_level = high ? 2'd2 : 2'd1;

    for (n = 0; n < 4; n = n + 1) begin
      case (mode)
        STATIC:  own = 2'd0;
        DUPLEX:  own = {1'b0, n[0]};
        THIRD:   own = n == 3 ? {1'b0, !m[SPARE_BP]} : n[1:0];
        QUARTER: own = n[1:0];
      endcase
      bp[2*n+:2] <= flat ? 2'd3 : own == slot ? {2{high}} : idle_level;
    end

    for (n = 0; n < 32; n = n + 1) begin
      lit = shown[{n[4:0], row}];
      if (n == 17 && m[WRONG_COLUMN] && mode == DUPLEX && slot[0]) lit = shown[{5'd16, row}];
      if (flat && !(n == 31 && m[LAST_SEGMENT])) s[2*n+:2] <= 2'd3;
      else s[2*n+:2] <= lit && !dark ? on_level : off_level;
    end
  end
endmodule
