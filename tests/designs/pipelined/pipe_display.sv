// The display engine keeps the frame, the blink divider and SYNC, and drives the glass.
// After a tick it fills the back latch from the RAM, swaps it forward and moves all pins together.
module pipe_display
  import pipe_pkg::*;
(
    input  logic                    clk,
    input  logic                    rst_n,
    input  variant_e                variant,
    input  logic                    tick,
    input  settings_t               settings,
    input  cells_t                  cells,
    output logic                    fetching,
    input  logic                    sync_in,
    output logic                    sync_pull,
    output logic [3:0][1:0]         bp,
    output logic [COLUMNS-1:0][1:0] s,
    output logic                    half_bias
);
  localparam int BEATS = 5;
  localparam int BEAT_COLUMNS = COLUMNS / BEATS;

  // A plan describes the pins for one period of CLK.
  typedef struct packed {
    logic       enable;
    logic       dark;
    logic       half_bias;
    mode_e      mode;
    logic [1:0] slot;
    logic [1:0] row;
    logic       inverted;
    logic       fetch;
  } plan_t;

  wire half_frame = variant == ALT_HALF_FRAME;

  // This function gives the place in the frame where the last backplane is first selected.
  function automatic logic [4:0] sync_place(mode_e mode);
    logic [4:0] place;
    case (mode)
      MUX1:    place = 5'd0;
      MUX2:    place = 5'd12;
      MUX3:    place = 5'd16;
      default: place = 5'd18;
    endcase
    return half_frame ? place >> 1 : place;
  endfunction

  settings_t shown, next_shown;
  logic [4:0] place, next_place;
  always_comb begin
    next_place = place >= (variant == BUG_LONG_FRAME && shown.mode == MUX2 ? 5'd24 : 5'd23) ? '0 : place + 1'b1;
    if (variant == ALT_RESTART && {settings.mode, settings.half_bias} != {shown.mode, shown.half_bias})
      next_place = '0;
    next_shown = variant == ALT_DEFERRED && next_place != 0 ? shown : settings;
  end

  // SYNC is delayed more than CLK, so a pull that comes with a clock edge is seen after the tick.
  logic [4:0] sync_past, sync_left;
  logic [8:0] prescale;
  logic [2:0] halves;
  cells_t snapshot;

  always_ff @(posedge clk)
    if (!rst_n) begin
      shown     <= '0;
      place     <= 5'd23;
      prescale  <= '1;
      halves    <= '1;
      sync_past <= '1;
      sync_left <= '0;
      sync_pull <= 1'b0;
    end else begin
      sync_past <= {sync_past[3:0], sync_in};
      if (sync_left != 0) sync_left <= sync_left - 1'b1;
      if (sync_left == 5'd1) sync_pull <= 1'b0;
      if (tick) begin
        shown     <= next_shown;
        place     <= next_place;
        sync_pull <= next_place == sync_place(next_shown.mode);
        sync_left <= variant == ALT_LAZY_PINS ? 5'd12 : variant == BUG_SHORT_SYNC ? 5'd8 : 5'd0;
        prescale  <= prescale + 1'b1;
        if (prescale >= (variant == BUG_BLINK_PRESCALE ? 9'd384 : 9'd383)) begin
          prescale <= '0;
          halves   <= halves + 1'b1;
        end
        if (variant == ALT_BLINK && next_shown.blink != shown.blink) begin
          prescale <= '0;
          halves   <= '0;
        end
        if (variant == ALT_SNAPSHOT && next_place == 0) snapshot <= cells;
      end
      if (sync_past[4:3] == 2'b10 && !sync_pull)
        place <= sync_place(variant == BUG_FOLLOW_MUX3 && shown.mode == MUX3 ? MUX4 : shown.mode);
    end

  plan_t plan, next_plan;
  logic [4:0] phase_length, slot_length, offset;
  logic [1:0] slot, row;
  logic blinked, swaps, bank, inverted;
  always_comb begin
    case (shown.mode)
      MUX1:    phase_length = 5'd12;
      MUX2:    phase_length = 5'd6;
      MUX3:    phase_length = 5'd4;
      default: phase_length = 5'd3;
    endcase
    slot_length = half_frame ? phase_length : phase_length << 1;
    offset = half_frame && place >= 5'd12 ? place - 5'd12 : place;
    slot = '0;
    for (int i = 0; i < 3; i++)
      if (offset >= slot_length && slot != shown.mode - 2'd1) begin
        offset -= slot_length;
        slot += 2'd1;
      end
    if (half_frame) inverted = place >= 5'd12;
    else if (variant == BUG_UNEVEN_PHASES && shown.mode == MUX3) inverted = offset > phase_length;
    else inverted = offset >= phase_length;

    blinked = shown.blink != 0 && halves[shown.blink-2'd1] != (variant == ALT_BLINK);
    swaps = shown.alternate && (has_banks(shown.mode) || variant == BUG_AB_NO_BLINK);
    bank = variant == BUG_AB_OR ? shown.bank | (blinked && swaps) : shown.bank ^ (blinked && swaps);
    row = slot;
    if (has_banks(shown.mode)) row[1] = bank;
    else if (variant == BUG_BANK_IN_MUX4 && shown.mode == MUX4) row[1] ^= shown.bank;

    next_plan.enable = shown.enable && !(variant == ALT_BLINK && blinked && !swaps);
    next_plan.dark = blinked && !swaps;
    next_plan.half_bias = shown.half_bias && shown.mode != MUX1 && !(variant == BUG_MUX3_BIAS && shown.mode == MUX3);
    next_plan.mode = shown.mode;
    next_plan.slot = slot;
    next_plan.row = row;
    next_plan.inverted = inverted != (variant == ALT_MIRRORED);
    next_plan.fetch = offset == 0 || row != plan.row || !plan.enable;
  end

  // The levels are worked out for the first phase, and complementing a code mirrors it.
  wire [1:0] flip = {2{plan.inverted}};
  wire rails = plan.half_bias || (plan.mode == MUX1 && (variant != BUG_STATIC_BIAS || shown.half_bias));
  wire [1:0] on_level = VLCD ^ flip;
  wire [1:0] off_level = (rails ? VSS : LOW_TAP) ^ flip;

  function automatic logic [1:0] backplane_level(logic [1:0] pin);
    logic [1:0] owner;
    case (plan.mode)
      MUX1:    owner = 2'd0;
      MUX2:    owner = {1'b0, pin[0]};
      MUX3:    owner = pin != 2'd3 ? pin : variant == BUG_SPARE_BP ? 2'd0 : 2'd1;
      default: owner = pin;
    endcase
    if (!plan.enable && !(variant == BUG_BP3_UNGATED && pin == 2'd3 && plan.mode == MUX3)) return VLCD;
    if (owner == plan.slot) return VSS ^ flip;
    return plan.half_bias ? HIGH_TAP : HIGH_TAP ^ flip;
  endfunction

  // The age counts system clocks from the tick, and rests at zero once the pins have moved.
  logic [7:0] age;
  logic [COLUMNS-1:0] back, front;
  wire [7:0] drive_age = variant == ALT_LAZY_PINS ? 8'd250 : 8'(BEATS + 3);

  assign fetching = plan.fetch && age >= 8'd2 && age < 8'(BEATS + 2);

  always_ff @(posedge clk)
    if (!rst_n) begin
      age       <= '0;
      plan      <= '0;
      back      <= '0;
      front     <= '0;
      bp        <= '1;
      s         <= '1;
      half_bias <= 1'b0;
    end else if (tick) begin
      age <= 8'd1;
    end else if (age != 0) begin
      age <= age == drive_age ? '0 : age + 1'b1;
      if (age == 8'd1) plan <= next_plan;
      if (fetching)
        for (int i = 0; i < BEAT_COLUMNS; i++) begin
          automatic logic [6:0] column = 7'((int'(age) - 2) * BEAT_COLUMNS + i);
          if (!(variant == BUG_STALE_CORNER && column == 7'(COLUMNS - 1) && plan.row == 2'd3))
            back[column] <= variant == ALT_SNAPSHOT ? snapshot[column][plan.row] : cells[column][plan.row];
        end
      if (plan.fetch && age == 8'(BEATS + 2)) front <= back;
      if (age == drive_age) begin
        half_bias <= plan.half_bias;
        for (int i = 0; i < 4; i++) bp[i] <= backplane_level(2'(i));
        for (int i = 0; i < COLUMNS; i++)
          s[i] <= !plan.enable ? VLCD : front[i] && !plan.dark ? on_level : off_level;
      end
    end
endmodule
