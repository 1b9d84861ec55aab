// This package holds the types that the stages of the PCA85133 clone share.
package pipe_pkg;
  localparam int COLUMNS = 80;

  // A name that starts with ALT is a legal variant, and one that starts with BUG is a fault.
  typedef enum logic [5:0] {
    PLAIN = 0,
    ALT_HALF_FRAME = 1, ALT_MIRRORED, ALT_RESTART, ALT_SNAPSHOT, ALT_BLINK,
    ALT_BUS_TIMING, ALT_LAZY_PINS, ALT_OSC_CORNERS, ALT_LOOSE_DECODE, ALT_DEFERRED,
    BUG_ADDRESS_MSB = 11, BUG_READ_ACK, BUG_RESTART_COUNT, BUG_SDA_UNFILTERED, BUG_SLOW_RELEASE,
    BUG_NO_HOLD, BUG_WATCHDOG, BUG_ACK_ALL_DATA, BUG_STALE_RS, BUG_DATA_ENDS_CONTROL,
    BUG_WIDE_RS = 21, BUG_BLINK_CLEARS_BANK, BUG_MODE_CLEARS_POINTER, BUG_START_CLEARS_DEVICE,
    BUG_BYTE_COUNT_WRAP, BUG_NINTH_BIT, BUG_STATIC_ROW_1, BUG_COLLISION, BUG_IDLE_STEP,
    BUG_WRAP_TO_ZERO,
    BUG_POINTER_79 = 31, BUG_DEVICE_CARRY, BUG_STRADDLE_ACK, BUG_SPILL_BANK, BUG_BANK_IN_MUX3,
    BUG_BP3_UNGATED, BUG_SPARE_BP, BUG_STALE_CORNER, BUG_MUX3_BIAS, BUG_STATIC_BIAS,
    BUG_BANK_IN_MUX4 = 41, BUG_UNEVEN_PHASES, BUG_LONG_FRAME, BUG_BLINK_PRESCALE, BUG_AB_NO_BLINK,
    BUG_AB_OR, BUG_NARROW_DIVIDER, BUG_SHORT_SYNC, BUG_FOLLOW_MUX3, BUG_RESET_BANK
  } variant_e;

  // The codes are those of the mode-set command.
  typedef enum logic [1:0] {MUX4, MUX1, MUX2, MUX3} mode_e;

  typedef enum logic [1:0] {VSS, LOW_TAP, HIGH_TAP, VLCD} level_e;

  typedef struct packed {
    logic       enable;
    logic       half_bias;
    mode_e      mode;
    logic       bank;
    logic       alternate;
    logic [1:0] blink;
  } settings_t;

  // A token reports a matching address, a whole byte or a byte that was cut short.
  typedef enum logic [1:0] {TOKEN_OPEN, TOKEN_BYTE, TOKEN_CUT} token_e;

  typedef struct packed {
    token_e     kind;
    logic [7:0] value;
  } token_t;

  typedef enum logic [1:0] {JOB_DATA, JOB_POINTER, JOB_DEVICE} job_e;

  // A job carries the mode and the input bank that were in force when its byte arrived.
  typedef struct packed {
    job_e       kind;
    mode_e      mode;
    logic       bank;
    logic [7:0] value;
  } job_t;

  typedef struct packed {
    logic [6:0] column;
    logic [3:0] mask;
    logic [3:0] bits;
  } store_t;

  typedef logic [COLUMNS-1:0][3:0] cells_t;

  function automatic logic has_banks(mode_e mode);
    return mode == MUX1 || mode == MUX2;
  endfunction

  function automatic logic [3:0] columns_per_byte(mode_e mode);
    case (mode)
      MUX1:    return 4'd8;
      MUX2:    return 4'd4;
      MUX3:    return 4'd3;
      default: return 4'd2;
    endcase
  endfunction
endpackage
