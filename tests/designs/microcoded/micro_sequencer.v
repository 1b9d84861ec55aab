// Runs one routine of the ROM for each byte, a word a clock, and holds the registers that commands
// set. The data pointer carries into the subaddress counter column by column, so bits past column
// 31 go to the next device. A byte is acknowledged by the device that takes its first bit.
module micro_sequencer (
    input  wire        clk,
    input  wire        rst,
    input  wire [31:0] mutant,
    input  wire [ 2:0] a,
    input  wire        opened,
    input  wire        stopped,
    input  wire        aborted,
    input  wire        rx_valid,
    input  wire [ 7:0] rx_byte,
    output wire        accept,
    output wire        write,
    output wire [ 4:0] write_column,
    output wire [ 1:0] write_row,
    output wire        write_bit,
    output wire [ 7:0] settings,      // E, B, M[1:0], O, AB, BF[1:0]
    output wire        blink_written
);
  wire alt_quarter_speed = mutant == 7;
  wire alt_drop_overhang = mutant == 8;
  wire alt_bank_ignored = mutant == 8;
  wire alt_abort_steps = mutant == 10;
  wire bug_command_ack_gated = mutant == 14;
  wire bug_ack_looks_ahead = mutant == 15;
  wire bug_needs_stop = mutant == 16;
  wire bug_device_clears_pointer = mutant == 24;
  wire bug_pointer_gated = mutant == 27;
  wire bug_short_carry = mutant == 28;
  wire bug_carry_at_end = mutant == 29;
  wire bug_bank_in_all_modes = mutant == 33;
  wire bug_reset_to_straps = mutant == 49;
  wire bug_reset_bank = mutant == 50;

  reg       busy;
  reg [5:0] pc;
  reg [7:0] operand;
  reg [1:0] prescaler;
  reg       is_data;  // the last command had C = 0
  reg       wrapped;  // the pointer has overflowed within this byte
  reg [4:0] pointer;
  reg [2:0] subaddress;
  reg enable, half, in_bank, out_bank, alternate;
  reg [1:0] mux, rate;

  wire [5:0] entry;
  wire [1:0] row;
  wire do_put, do_mode, do_pointer, do_device, do_bank, do_blink, do_continue, step, last;
  micro_rom rom (
      .mutant(mutant), .is_data(is_data), .mux(mux), .opcode(rx_byte[6:2]), .entry(entry),
      .pc(pc), .do_put(do_put), .do_mode(do_mode), .do_pointer(do_pointer),
      .do_device(do_device), .do_bank(do_bank), .do_blink(do_blink), .do_continue(do_continue),
      .row(row), .step(step), .last(last));

  wire run = busy && (!alt_quarter_speed || prescaler == 2'd0);
  wire selected = subaddress == a;
  wire banked = mux == 2'd1 || mux == 2'd2;

  wire [7:0] stride = mux == 2'd1 ? 8'd8 : mux == 2'd2 ? 8'd4 : mux == 2'd3 ? 8'd3 : 8'd2;
  wire [7:0] after_byte = {subaddress, pointer} + stride;

  assign accept = !is_data ? selected || !bug_command_ack_gated
                : bug_ack_looks_ahead ? after_byte[7:5] == a : selected;
  assign write = run && do_put && selected && !(alt_drop_overhang && wrapped);
  assign write_column = pointer;
  assign write_row = row ^ {in_bank && (banked || bug_bank_in_all_modes), 1'b0};
  assign write_bit = operand[7];
  assign settings = {enable, half, mux, out_bank, alternate, rate};
  assign blink_written = run && do_blink;

  always @(posedge clk)
    if (rst) begin
      busy       <= 1'b0;
      pc         <= 6'd0;
      operand    <= 8'd0;
      prescaler  <= 2'd0;
      is_data    <= 1'b0;
      wrapped    <= 1'b0;
      pointer    <= 5'd0;
      subaddress <= bug_reset_to_straps ? a : 3'd0;
      {enable, half, mux} <= 4'd0;
      {in_bank, out_bank} <= {1'b0, bug_reset_bank};
      {alternate, rate}   <= 3'd0;
    end else begin
      if (busy) prescaler <= prescaler + 2'd1;

      if (rx_valid) begin
        busy    <= 1'b1;
        pc      <= entry;
        operand <= rx_byte;
        wrapped <= 1'b0;
      end else if (run) begin
        busy <= !last;
        pc   <= pc + 6'd1;
        if (do_put) operand <= {operand[6:0], 1'b0};
        if (do_mode) {enable, half, mux} <= operand[3:0];
        if (do_pointer) pointer <= operand[4:0];
        if (do_device) subaddress <= operand[2:0];
        if (do_device && bug_device_clears_pointer) pointer <= 5'd0;
        if (do_bank && (banked || !alt_bank_ignored)) {in_bank, out_bank} <= operand[1:0];
        if (do_blink) {alternate, rate} <= operand[2:0];
        if (do_continue) is_data <= !operand[7];
        if (step && (selected || !bug_pointer_gated)) begin
          pointer <= pointer + 5'd1;
          if (&pointer && (last || !bug_carry_at_end)) begin
            wrapped <= 1'b1;
            if (bug_short_carry) subaddress[1:0] <= subaddress[1:0] + 2'd1;
            else subaddress <= subaddress + 3'd1;
          end
        end
      end else if (aborted && is_data && alt_abort_steps) begin
        pointer <= pointer + 5'd1;
      end

      if (bug_needs_stop ? stopped : opened) is_data <= 1'b0;
    end
endmodule
