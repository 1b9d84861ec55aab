// The registers and the RAM get one clock pulse for each byte that concerns them.
module gate_store (
    input  wire [ 50:0] m,
    input  wire         command_clk,
    input  wire         data_clk,
    input  wire         data_gate,
    input  wire [  7:0] octet,
    input  wire [  1:0] strap,
    output wire         selected,
    output wire         was_selected,
    output reg  [127:0] ram,
    output wire [  7:0] settings,
    output reg          settings_req,
    input  wire         settings_ack
);
  `include "gate_variants.vh"

  reg enable, half, in_bank, out_bank, alternate;
  reg [1:0] mode, rate, subaddress;
  reg [4:0] pointer;
  // This flag says that a byte has ended on the last column, so that the next one moves on.
  reg full;

  assign settings = {enable, half, mode, out_bank, alternate, rate};

  wire banked = ^mode;
  wire is_mode = octet[6:5] == 2'b10 && !(m[MODE_BIT4] && octet[4]);
  wire is_pointer = octet[6:5] == 2'b00;
  wire is_device = octet[6:4] == 3'b110 && (octet[3:2] == 2'b00 || m[LOOSE_DECODE]);
  wire is_bank = octet[6:3] == 4'b1111 && (!octet[2] || m[LOOSE_DECODE]);
  wire is_blink = octet[6:3] == 4'b1110;

  always @(posedge command_clk) begin
    if (is_mode) {enable, half, mode} <= octet[3:0];
    if (is_bank && (banked || !m[BANK_IGNORED])) {in_bank, out_bank} <= octet[1:0];
    if (is_blink) {alternate, rate} <= octet[2:0];
    if (is_mode || is_bank || is_blink) settings_req <= !settings_ack;
  end

  function [1:0] after(input [1:0] value, input no_carry);
    after = {value[1] ^ (value[0] && !no_carry), !value[0]};
  endfunction

  wire no_carry = m[SUB_CARRY] && !subaddress[1];
  wire [1:0] owner = full ? after(subaddress, no_carry) : subaddress;
  wire [1:0] neighbour = after(owner, no_carry);
  wire [5:0] stride = mode == 2'd1 ? 6'd8 : mode == 2'd2 ? 6'd4 : mode == 2'd3 ? 6'd3 : 6'd2;
  wire [5:0] sum = m[POINTER_CARRY] && mode == 2'd3 && pointer == 5'd15 ? 6'd2
                                                                       : {1'b0, pointer} + stride;
  wire defer = sum == 6'd32 && !m[STEP_AT_ONCE];

  assign selected = owner == strap;
  assign was_selected = subaddress == strap;

  // Both kinds of byte move the address, so it is clocked by either pulse.
  wire address_clk = command_clk || data_clk;

  always @(posedge address_clk)
    if (data_gate) begin
      if (selected || !m[POINTER_WAITS]) begin
        pointer <= sum[4:0];
        subaddress <= sum[5] && !defer ? neighbour : owner;
        full <= defer;
      end
    end else begin
      if (is_pointer) pointer <= octet[4:0];
      if (is_device) subaddress <= octet[1:0];
      if (is_pointer || is_device) full <= 1'b0;
      if (m[MODE_CLEARS] && is_mode && octet[1:0] != mode) pointer <= 5'd0;
    end

  // Bit 5 of a column number marks a bit that has run over into the next device.
  always @(posedge data_clk) begin : write
    integer i;
    reg [5:0] column;
    reg [1:0] row, device;
    reg bank, mine;
    bank = m[BANK_CROSSED] && mode == 2'd2 ? out_bank : in_bank;
    bank = bank && (banked || m[BANK_IN_THIRD] && mode == 2'd3);
    for (i = 0; i < 8; i = i + 1) begin
      case (mode)
        2'd1: {column, row} = {i[5:0], 2'd0};
        2'd2: {column, row} = {i[6:1], 1'b0, i[0]};
        2'd3: {column, row} = i[7:0] + i[7:0] / 8'd3;
        2'd0: {column, row} = i[7:0];
      endcase
      if (m[ODD_POINTER] && mode == 2'd0) column = column ^ {1'b0, pointer};
      else column = column + {1'b0, pointer};
      row[1] = row[1] ^ bank;
      device = column[5] ? neighbour : owner;
      mine = device == strap || m[STORE_A1] && device == {1'b0, strap[0]};
      if (mine) begin
        ram[{column[4:0], row}] <= octet[7-i];
        if (m[STATIC_ROW] && mode == 2'd1 && bank) ram[{column[4:0], 2'd3}] <= octet[7-i];
        if (m[THIRD_COLUMN] && mode == 2'd3 && i == 7) ram[{column[4:0], 2'd2}] <= 1'b0;
      end
    end
  end
endmodule
