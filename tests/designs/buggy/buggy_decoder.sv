// The byte level: address, command framing, commands, and display data into the RAM.
module buggy_decoder #(
    parameter int COLUMNS = 32,
    parameter int SUBADDRESSES = 8
) (
    input  wire                 clk,
    input  wire                 rst_n,
    input  wire [         31:0] bug,
    input  wire                 sa0,
    input  wire [          2:0] a,
    input  wire                 start,
    input  wire                 stop,
    input  wire                 received,
    input  wire [          7:0] data,
    input  wire                 step,          // the pins are due for an update
    output reg                  ack,
    output reg  [          3:0] mode_set,      // E, B, M1, M0
    output reg                  mode_written,  // for one system clock after each mode-set
    output reg  [          1:0] bank_select,   // I, O
    output reg  [          2:0] blink_select,  // AB, BF1, BF0
    output wire [4*COLUMNS-1:0] ram
);
  import bugs::*;

  localparam bit CONTROL_BYTES = COLUMNS == 80;
  localparam bit CHAINED = COLUMNS > 32;  // the data sheet defines writing past the last column
  localparam [2:0] IGNORING = 0, ADDRESS = 1, CONTROL = 2, COMMAND = 3, DISPLAY_DATA = 4;
  localparam [6:0] POINTER_MASK = 7'(2 ** $clog2(COLUMNS) - 1);
  localparam [2:0] COUNTER_MASK = 3'(SUBADDRESSES - 1);

  reg [2:0] phase, counter;
  reg [6:0] pointer;
  reg one_byte, silent, in_data, deaf, selected_once;
  reg step_due;  // the counter steps with the next byte of display data
  int bytes, data_bytes;  // since the START
  reg [4*COLUMNS-1:0] cells, cells_at_stop;
  reg [2:0] blink_sent;
  reg output_bank_sent;

  reg [4*COLUMNS-1:0] cells_late;
  reg [8:0] lag;  // clocks for which `cells_late` has been behind

  assign ram = bug == RAM_WAITS_FOR_STOP ? cells_at_stop : bug == RAM_LATE ? cells_late : cells;

  always @(posedge clk)
    if (!rst_n || bug != RAM_LATE || cells_late == cells) lag <= 0;
    else begin
      lag <= lag + 1;
      if (&lag) cells_late <= cells;
    end

  function automatic is_me(input [2:0] subaddress);
    is_me = ((subaddress ^ a) & COUNTER_MASK) == 0;
  endfunction

  // Whether this device follows the selected one. In a chain, none follows the eighth.
  function automatic is_next();
    is_next = is_me(counter + 3'd1) && !(CHAINED && counter == 7 && bug != EIGHTH_WRAPS);
  endfunction

  task automatic take_address;
    reg [6:0] wrong;
    reg mine;
    wrong = data[7:1] ^ {6'b011100, sa0};
    if (bug == ADDRESS_WRONG) wrong[2] = !wrong[2];
    if (bug == SA0_IGNORED) wrong[0] = 0;
    if (bug == ADDRESS_MSB_IGNORED) wrong[6] = 0;
    if (bug == ADDRESS_SHIFTED && data[7:1] == {5'b11100, sa0, 1'b0}) wrong = 0;
    mine = wrong == 0 && !data[0];
    silent = bug == FOREIGN_OBEYED && wrong == 1 && !data[0];
    ack <= mine && (bug != ADDRESS_ACK_SELECTED || is_me(counter))
        || bug == READ_ACKED && wrong == 0;
    if (mine || silent || bug == READ_AS_WRITE && wrong == 0)
      phase = in_data ? DISPLAY_DATA : CONTROL_BYTES ? CONTROL : COMMAND;
    else if (bug != ADDRESS_HUNTING) phase = IGNORING;
    if (bug == READ_CLEARS_BLINK && wrong == 0 && data[0]) blink_select <= 0;
    deaf = bug == DUMMY_BYTE_DEAFENS && data == 0 || bug == RESTART_AFTER_NACK && wrong != 0;
  endtask

  task automatic take_control;
    ack <= !(bug == CONTROL_NOT_ACKED && data[6]);
    phase = data[6] && !(bug == CONTROL_LOW_BITS && data[5:0] != 0) ? DISPLAY_DATA : COMMAND;
    one_byte = data[7];
    if (bug == CONTROL_DATA_STAYS && data[6]) one_byte = 0;
    if (bug == CONTROL_ONE_COMMAND && !data[6]) one_byte = 1;
  endtask

  task automatic take_command;
    reg [7:0] code;  // as the PCA85133 spells it
    reg more;
    code = CONTROL_BYTES ? data : {data[6:0] > POINTER_MASK, data[6:0]};
    if (!CONTROL_BYTES && data[6:5] == 2'b10 && bug != MODE_BIT_4) code[4] = 0;
    more = data[7];
    ack <= bug != COMMAND_ACK_SELECTED || is_me(counter);
    casez (code)
      8'b0???_????: begin
        pointer = code[6:0];
        if (bug == POINTER_HAS_5_BITS) pointer[5] = 0;
        step_due = 0;
      end
      8'b1100_????: begin
        mode_set <= code[3:0];
        mode_written <= 1;
        if (bug == MODE_CLEARS_POINTER) pointer = 0;
        if (bug == MODE_CANCELS_STEP) step_due = 0;
      end
      8'b1110_0???: begin
        if ((code[2:0] & ~COUNTER_MASK) == 0 && (bug != FIRST_SELECT_LOST || selected_once)) begin
          counter = code[2:0];
          if (bug != SELECT_KEEPS_STEP) step_due = 0;
        end
        selected_once = 1;
        if (bug == SELECT_CONTINUES) more = 1;
      end
      8'b1111_0???: begin
        blink_sent = code[2:0];
        if (bug != BLINK_WAITS_FOR_STOP) blink_select <= code[2:0];
        if (bug == BLINK_CLEARS_BANKS) bank_select <= 0;
        if (bug == BLINK_ENDS_COMMANDS) more = 0;
      end
      8'b1111_10??: begin
        output_bank_sent = code[0];
        bank_select <= {code[1], bug == BANK_WAITS_FOR_STOP ? bank_select[0] : code[0]};
      end
      default: ;
    endcase
    if (CONTROL_BYTES ? one_byte : !more) phase = CONTROL_BYTES ? CONTROL : DISPLAY_DATA;
  endtask

  // `column` counts on into the next device.
  task automatic store(input int column, input int row, input value);
    reg past, mine;
    int place;
    past = column >= COLUMNS;
    place = 4 * (past ? column - COLUMNS : column) + row;
    mine = past && bug != STRADDLE_WRAPS ? is_next() : is_me(counter);
    if (bug == STORES_UNSELECTED || bug == A2_IGNORED && is_me(counter ^ 3'd4)) mine = 1;
    if (bug == STRADDLE_DROPPED && past || bug == WRITE_LOST_AT_CLK && step) mine = 0;
    if (mine) cells[place] <= value;
    if (mine && place == 4 * 21 + 3 && (bug == CELL_STUCK_LOW || bug == NO_SYNC_AND_BAD_CELL))
      cells[place] <= 0;
    if (mine && place == 4 * 70 + 1 && bug == CELL_STUCK_HIGH) cells[place] <= 1;
    if (mine && place == 4 * 39 + 3 && bug == LAST_CELL_STUCK) cells[place] <= 0;
  endtask

  function automatic int row_of(input int rows, input int index);
    row_of = index % rows;
    if (bug == PAIRS_SWAPPED && rows == 2) row_of = row_of ^ 1;
    if (bank_select[1] && !(bug == BANK_LOST_WHILE_OFF && mode_set[3:2] == 2'b01))
      case (rows)
        1: row_of = bug == INPUT_BANK_ROW_1 ? 1 : 2;
        2: if (bug != INPUT_BANK_STATIC_ONLY) row_of = row_of + 2;
        4: if (bug == INPUT_BANK_IN_QUARTER) row_of = row_of ^ 2;
        default: ;
      endcase
  endfunction

  task automatic take_data;
    int rows, first, next;
    if (step_due) counter = counter + 1;
    rows = mode_set[1:0] == 0 ? 4 : int'(mode_set[1:0]);
    first = int'(pointer);
    next = first + 7 / rows + 1;
    for (int index = 0; index < 8; index++) begin
      store(first + index / rows, row_of(rows, index), data[7-index]);
      if (bug == STATIC_CLEARS_ROW && rows == 1 || bug == THIRD_CLEARS_ROW && rows == 3)
        store(first + index / rows, rows, 0);
    end
    if (rows == 3 && (bug == PARTIAL_CLEARED || bug == PARTIAL_SET))
      store(first + 2, 2, bug == PARTIAL_SET);
    case (bug)
      DATA_ACK_ALWAYS: ack <= 1;
      DATA_ACK_AFTER_COUNT: ack <= is_me(counter + 3'(next >= COLUMNS));
      STRADDLE_FIRST_ACKS: ack <= is_me(counter);
      default: ack <= next > COLUMNS ? is_next() : is_me(counter);
    endcase
    if (bug == THIRD_STEPS_TWO && rows == 3) next = next - 1;
    if (bug == POINTER_WAITS && !is_me(counter)) next = first;
    pointer = 7'(next % COLUMNS);
    step_due = next == COLUMNS && (!CHAINED || bug == STEP_WAITS_FOR_DATA)
        && !(bug == STATIC_STEPS_AT_ONCE && rows == 1);
    if (bug == COUNTER_STANDS) step_due = 0;
    else if (next >= COLUMNS && !step_due) counter = counter + 1;
  endtask

  task automatic on_start_or_stop;
    bytes = 0;
    data_bytes = 0;
    if (bug == RAM_WAITS_FOR_STOP) cells_at_stop <= cells;
    if (bug == BANK_WAITS_FOR_STOP) bank_select[0] <= output_bank_sent;
    if (bug == BLINK_WAITS_FOR_STOP) blink_select <= blink_sent;
  endtask

  task automatic count_byte;
    bytes++;
    if (phase == DISPLAY_DATA) data_bytes++;
    if (phase == DISPLAY_DATA && (bug == BYTE_256_IS_COMMAND && bytes == 256
                                  || bug == BYTE_65536_IS_COMMAND && bytes == 65536))
      phase = COMMAND;
    if (bug == DATA_1000_IS_CONTROL && data_bytes == 1001 && phase == DISPLAY_DATA) phase = CONTROL;
    if (bug == FOREIGN_512_WAKES && phase == IGNORING && bytes == 512) phase = ADDRESS;
  endtask

  always @(posedge clk) begin
    mode_written <= 0;
    if (!rst_n) begin
      {phase, one_byte, silent, in_data, deaf, selected_once, step_due} = '0;
      {blink_sent, output_bank_sent} = '0;
      pointer = bug == RESET_MISSES_POINTER ? pointer & POINTER_MASK : 0;
      counter = bug == FIRST_SELECT_LOST ? 2 : 0;
      ack <= 0;
      mode_set <= {bug == RESET_ENABLED, 2'b00, bug == RESET_STATIC};
      bank_select <= {bug == RESET_INPUT_BANK, bug == RESET_MISSES_BANK && bank_select[0]};
      blink_select <= {1'b0, bug == RESET_BLINKS_SLOWLY, bug == RESET_BLINKING};
    end else if (start) begin
      on_start_or_stop;
      in_data = bug == RESTART_KEEPS_PHASE && phase == DISPLAY_DATA;
      if (bug == RESTART_CLEARS_BANK && phase != IGNORING) bank_select[1] <= 0;
      phase = deaf ? IGNORING : ADDRESS;
      if (bug == DUMMY_BYTE_DEAFENS) deaf = 0;
      ack <= 0;
    end else if (stop) begin
      on_start_or_stop;
      phase = bug == CLOCKS_WITHOUT_START ? ADDRESS : IGNORING;
      if (bug == RESTART_AFTER_NACK) deaf = 0;
      if (bug == STOP_CLEARS_POINTER) pointer = 0;
      if (bug == STOP_CLEARS_COUNTER) counter = 0;
    end else if (received) begin
      ack <= 0;
      count_byte;
      case (phase)
        ADDRESS: take_address;
        CONTROL: take_control;
        COMMAND: take_command;
        DISPLAY_DATA: begin
          if (int'(pointer) < COLUMNS) take_data;
          if (CONTROL_BYTES && one_byte) phase = CONTROL;
        end
        default: ;
      endcase
      if (silent) ack <= 0;
    end
  end
endmodule
