// The oscillator, the place in the frame, the blink divider and SYNC.
module buggy_timing #(
    parameter int CLOCK_HZ = 12_000_000,
    parameter int FF_HIGH_HZ = 1850,
    parameter int FF_LOW_HZ = 1850
) (
    input  wire        clk,
    input  wire        rst_n,
    input  wire [31:0] bug,
    input  wire        osc,
    input  wire        ff,
    input  wire        clk_in,
    input  wire        sync_in,
    input  wire [ 3:0] mode_set,
    input  wire        mode_written,
    output reg         clk_out,
    output reg         clk_stopped,
    output reg         aligned,    // with `step`: another device's SYNC has moved the frame
    output reg         sync_pull,
    output reg         step,       // the pins are due for an update
    output reg  [ 4:0] position,   // CLK periods into the frame
    output reg  [ 7:0] frames
);
  import bugs::*;

  localparam int STOPPED = CLOCK_HZ / 500;
  localparam int LATE = CLOCK_HZ / 25_000;
  localparam int SHORT = CLOCK_HZ / 2_000_000;
  localparam int US = CLOCK_HZ / 1_000_000;

  reg oscillator, clk_before, sync_before, stretched, lingers;
  reg [1:0] mode;  // as of the last CLK edge
  int countdown, since_edge, alignments;
  int since_rise, clk_level_for, clk_high_for, sync_low_for, frame_count;
  reg accepted, pulled_by_other;

  wire lcd_clock = osc ? clk_in : oscillator;

  function automatic int half_period(input fast);
    case (bug)
      OSCILLATOR_FAST: half_period = CLOCK_HZ / 2 / 2800;
      FF_IGNORED: half_period = CLOCK_HZ / 2 / 1700;
      default: half_period = CLOCK_HZ / 2 / (fast ? FF_LOW_HZ : FF_HIGH_HZ);
    endcase
  endfunction

  function automatic [4:0] sync_position(input [1:0] m);
    case (m)
      1: sync_position = 0;
      2: sync_position = 12;
      3: sync_position = 16;
      default: sync_position = 18;
    endcase
    if (bug == SYNC_AT_BP0) sync_position = 0;
    if (bug == SYNC_ALWAYS_18) sync_position = 18;
    if (bug == SYNC_22_DEAF_MASTER) sync_position = 22;
  endfunction

  wire has_sync = bug != SYNC_ABSENT && bug != NO_SYNC_AND_BAD_CELL;
  wire watches = bug != SYNC_NOT_WATCHED && !(bug == SYNC_DEAF_AT_HALF && mode_set[2])
      && !(bug == SYNC_DEAF_MASTER && !osc) && !(bug == SYNC_FOLLOWS_TWICE && alignments == 2)
      && !(bug == SYNC_22_DEAF_MASTER && !osc) && !(bug == SYNC_DEAF_CLK_LOW && !lcd_clock)
      && !(bug == SYNC_DEAF_IN_SLOT_1 && mode_set[1:0] == 0 && position / 6 == 1);
  wire restarts_always = bug == RESTARTS_ALWAYS || bug == RESTART_GLITCHES
      || bug == RESTART_KEEPS_ROW || bug == RESTART_INVERTS;

  // Whether the design takes this system clock for the start of a CLK period.
  function automatic clk_rises;
    if (lcd_clock && !clk_before)
      case (bug)
        NEEDS_CLK_HIGH: accepted = clk_high_for >= 65 * US;
        NEEDS_CLK_LOW: accepted = clk_level_for >= 65 * US;
        FILTERS_CLK: accepted = clk_level_for >= 59 * US;
        default: accepted = 1;
      endcase
    clk_rises = accepted && since_rise == (bug == FILTERS_CLK ? 20 * US : 0);
  endfunction

  function automatic sync_is_seen;
    case (bug)
      SYNC_POLLED: sync_is_seen = !sync_in && clk_before && !lcd_clock;
      SYNC_NEEDS_2_US: sync_is_seen = !sync_in && sync_low_for == 2 * US;
      SYNC_DEAF_AFTER_10_US: sync_is_seen = sync_before && !sync_in && since_rise < 10 * US;
      ALIGNS_AT_RELEASE: sync_is_seen = !sync_before && sync_in && pulled_by_other;
      default: sync_is_seen = sync_before && !sync_in;
    endcase
  endfunction

  task automatic count_frame;
    frame_count = frame_count + 1;
    stretched = bug == BLINK_LONG_FRAME && frames[3:0] == 15 && !stretched
        || bug == BLINK_WRAPS_LATE && frame_count % 512 == 0;
    if (!stretched) frames <= frames + 1;
  endtask

  task automatic advance;
    reg [4:0] last, next;
    mode = mode_set[1:0];
    last = bug == FRAME_25 ? 24 : bug == FRAME_23_IN_THIRD && mode == 3 ? 22 : 23;
    if (bug == FRAME_256_LONG && frame_count % 256 == 255) last = 24;
    if (bug == FRAME_1024_LONG && frame_count % 1024 == 1023) last = 24;
    next = position >= last ? 0 : position + 1;
    if (next == 0) count_frame;
    lingers = bug == BLINK_GLITCH && next == 0;
    if (!lingers) position <= next;
    sync_pull <= has_sync && next == sync_position(mode)
        && (bug != SYNC_NEEDS_ENABLE || mode_set[3]) && (bug != SYNC_ODD_FRAMES || frames[0])
        && (bug != ALIGNS_AT_RELEASE || sync_in);
    step <= bug != PINS_LATE;
    since_edge = 0;
  endtask

  task automatic align;
    if (position != sync_position(mode)) alignments <= alignments + 1;
    position <= sync_position(mode);
    if (bug == SYNC_OFF_BY_ONE) position <= mode == 1 ? 23 : sync_position(mode) - 1;
    if (bug == ALIGNS_AT_RELEASE) position <= sync_position(mode) + 1;
    aligned <= position != sync_position(mode);
    step <= 1;
  endtask

  task automatic watch_pins;
    since_rise = lcd_clock && !clk_before ? 0 : count_on(since_rise, bug);
    clk_level_for = count_on(clk_level_for, bug);
    sync_low_for = sync_in ? 0 : count_on(sync_low_for, bug);
    if (sync_before && !sync_in) pulled_by_other = !sync_pull;
    clk_stopped <= since_rise >= (bug == PARKS_AT_SLOW_CLK ? 1000 : 1100) * US;
  endtask

  always @(posedge clk) begin
    {step, aligned} <= '0;
    if (!rst_n) begin
      {oscillator, clk_out, sync_pull, position, frames, alignments} <= '0;
      {mode, stretched, lingers, since_edge, accepted, pulled_by_other} = '0;
      {since_rise, sync_low_for, frame_count} = '0;
      clk_level_for = 100 * US;
      clk_high_for = 100 * US;
      countdown = half_period(!ff);
    end else begin
      since_edge = count_on(since_edge, bug);
      watch_pins;
      if (clk_rises()) advance;
      else if (bug == RUNS_WITHOUT_CLK && since_edge == STOPPED) advance;
      else if (bug == PINS_LATE && since_edge == LATE) step <= 1;
      else if (lingers && since_edge == 1) {position, step} <= {5'd0, 1'b1};
      else if (bug == SYNC_SHORT && since_edge == SHORT) sync_pull <= 0;
      if (sync_is_seen() && !sync_pull && has_sync && watches) align;
      if (mode_written && restarts_always) {position, step} <= {5'd0, 1'b1};
      if (clk_before && !lcd_clock) clk_high_for = clk_level_for;
      if (clk_before != lcd_clock) clk_level_for = 0;
      if (!osc) begin
        countdown = countdown - 1;
        if (countdown == 0) begin
          countdown = half_period(!ff);
          oscillator <= !oscillator;
          clk_out <= !oscillator ? bug != CLK_NOT_DRIVEN : bug == CLK_OUT_LOW_55_US;
        end
        if (bug == CLK_OUT_HIGH_1_US && oscillator && since_rise == US) clk_out <= 0;
        if (bug == CLK_OUT_LOW_55_US && !oscillator && countdown == 55 * US) clk_out <= 0;
      end
    end
    clk_before <= lcd_clock;
    sync_before <= sync_in;
  end
endmodule
