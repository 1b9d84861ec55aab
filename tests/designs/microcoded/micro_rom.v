// The microcode, and the table that picks a routine for a byte. A word is an operation, a RAM row
// and two flags: STEP moves the data pointer on afterwards, and LAST ends the routine.
module micro_rom (
    input  wire [31:0] mutant,
    input  wire        is_data,
    input  wire [ 1:0] mux,
    input  wire [ 6:2] opcode,
    output reg  [ 5:0] entry,
    input  wire [ 5:0] pc,
    output wire        do_put,      // store the operand's top bit, and shift in a zero
    output wire        do_mode,
    output wire        do_pointer,
    output wire        do_device,
    output wire        do_bank,
    output wire        do_blink,
    output wire        do_continue, // take bit C
    output wire [ 1:0] row,
    output wire        step,
    output wire        last
);
  wire alt_loose_decode = mutant == 10;
  wire bug_bit4_decoded = mutant == 22;
  wire bug_bank_ends_early = mutant == 23;
  wire bug_blink_runs_on = mutant == 25;
  wire bug_step_missing = mutant == 26;
  wire bug_ninth_bit = mutant == 30;
  wire bug_rows_crossed = mutant == 31;

  localparam [2:0] PUT = 3'd0, MODE = 3'd1, POINTER = 3'd2, DEVICE = 3'd3, BANK = 3'd4,
                   BLINK = 3'd5, CONTINUE = 3'd6, NOP = 3'd7;
  localparam [1:0] R0 = 2'd0, R1 = 2'd1, R2 = 2'd2, R3 = 2'd3;
  localparam [1:0] NEXT = 2'b00, LAST = 2'b01, STEP = 2'b10, STEP_LAST = 2'b11;

  localparam [5:0] AT_MUX4 = 6'd0, AT_STATIC = 6'd8, AT_MUX2 = 6'd16, AT_MUX3 = 6'd24,
                   AT_MODE = 6'd33, AT_POINTER = 6'd35, AT_DEVICE = 6'd37, AT_BLINK = 6'd39,
                   AT_BANK = 6'd41, AT_UNDEFINED = 6'd43;

  always @*
    if (is_data)
      case (mux)
        2'd1:    entry = AT_STATIC;
        2'd2:    entry = AT_MUX2;
        2'd3:    entry = AT_MUX3;
        default: entry = AT_MUX4;
      endcase
    else
      casez (opcode)
        5'b00???: entry = AT_POINTER;
        5'b100??: entry = AT_MODE;
        5'b101??: entry = bug_bit4_decoded ? AT_UNDEFINED : AT_MODE;
        5'b1100?: entry = AT_DEVICE;
        5'b1101?: entry = alt_loose_decode ? AT_DEVICE : AT_UNDEFINED;
        5'b1110?: entry = AT_BLINK;
        5'b11110: entry = AT_BANK;
        5'b11111: entry = alt_loose_decode ? AT_BANK : AT_UNDEFINED;
        default:  entry = AT_UNDEFINED;
      endcase

  reg [6:0] word;
  always @*
    case (pc)
      // Data, 1:4
      6'd0:  word = {PUT, R0, NEXT};
      6'd1:  word = {PUT, R1, NEXT};
      6'd2:  word = {PUT, R2, NEXT};
      6'd3:  word = {PUT, R3, STEP};
      6'd4:  word = {PUT, R0, NEXT};
      6'd5:  word = {PUT, R1, NEXT};
      6'd6:  word = {PUT, R2, NEXT};
      6'd7:  word = {PUT, R3, STEP_LAST};
      // Data, static
      6'd8, 6'd9, 6'd10, 6'd11, 6'd12, 6'd13, 6'd14: word = {PUT, R0, STEP};
      6'd15: word = {PUT, R0, STEP_LAST};
      // Data, 1:2
      6'd16: word = {PUT, R0, NEXT};
      6'd17: word = {PUT, R1, STEP};
      6'd18: word = {PUT, R0, NEXT};
      6'd19: word = {PUT, R1, STEP};
      6'd20: word = {PUT, R0, NEXT};
      6'd21: word = {PUT, R1, STEP};
      6'd22: word = {PUT, bug_rows_crossed ? R1 : R0, NEXT};
      6'd23: word = {PUT, bug_rows_crossed ? R0 : R1, STEP_LAST};
      // Data, 1:3
      6'd24: word = {PUT, R0, NEXT};
      6'd25: word = {PUT, R1, NEXT};
      6'd26: word = {PUT, R2, STEP};
      6'd27: word = {PUT, R0, NEXT};
      6'd28: word = {PUT, R1, NEXT};
      6'd29: word = {PUT, R2, STEP};
      6'd30: word = {PUT, R0, NEXT};
      6'd31: word = {PUT, R1, NEXT};
      6'd32: word = {bug_ninth_bit ? PUT : NOP, R2, bug_step_missing ? LAST : STEP_LAST};
      // Commands
      6'd33: word = {MODE, R0, NEXT};
      6'd34: word = {CONTINUE, R0, LAST};
      6'd35: word = {POINTER, R0, NEXT};
      6'd36: word = {CONTINUE, R0, LAST};
      6'd37: word = {DEVICE, R0, NEXT};
      6'd38: word = {CONTINUE, R0, LAST};
      6'd39: word = {BLINK, R0, NEXT};
      6'd40: word = {CONTINUE, R0, bug_blink_runs_on ? NEXT : LAST};
      6'd41: word = {BANK, R0, bug_bank_ends_early ? LAST : NEXT};
      6'd42: word = {CONTINUE, R0, LAST};
      // An undefined command only passes on its bit C.
      6'd43: word = {CONTINUE, R0, LAST};
      default: word = {NOP, R0, LAST};
    endcase

  assign do_put      = word[6:4] == PUT;
  assign do_mode     = word[6:4] == MODE;
  assign do_pointer  = word[6:4] == POINTER;
  assign do_device   = word[6:4] == DEVICE;
  assign do_bank     = word[6:4] == BANK;
  assign do_blink    = word[6:4] == BLINK;
  assign do_continue = word[6:4] == CONTINUE;
  assign {row, step, last} = word[3:0];
endmodule
