// A clone of the PCF85162, PCA85162, PCA85262 or PCA85133, with the ports of lcdcosim's socket.
// docs/core.md describes it.
//
// Everything runs on clk, at 7 MHz to 100 MHz. The bus, CLK and SYNC may be asynchronous; rst_n is
// sampled on clk and must be low for at least 2 us.
`default_nettype none

module lcdcosim_socket #(
    parameter         PART     = "PCF85162",
    parameter integer CLOCK_HZ = 12000000,
    parameter integer COLUMNS  = PART == "PCA85133" ? 80 : 32,  // sizes the ports; do not set it
    parameter         OVERFLOW = "next-byte"  // or "at-once"; the PCA85133 has no such choice
) (
    input  wire                 clk,
    input  wire                 rst_n,
    input  wire                 scl,
    input  wire                 sda,
    output wire                 sda_pull,
    input  wire                 sa0,
    /* verilator lint_off UNUSEDSIGNAL */  // the PCA85262 has no A2
    input  wire [          2:0] a,
    /* verilator lint_on UNUSEDSIGNAL */
    input  wire                 osc,
    input  wire                 ff,
    input  wire                 clk_in,
    output wire                 clk_out,
    input  wire                 sync_in,
    output wire                 sync_pull,
    output wire [          7:0] bp,
    output wire [2*COLUMNS-1:0] s,
    output wire                 half_bias,
    output wire [4*COLUMNS-1:0] ram
);
  localparam [0:0] CONTROL_BYTE = PART == "PCA85133";
  localparam [0:0] POWER_ON_RESET = PART != "PCA85262";
  localparam integer SUBADDRESS_BITS = PART == "PCA85262" ? 2 : 3;
  localparam integer FF_HIGH_HZ = PART == "PCF85162" ? 1850
                                : PART == "PCA85162" ? 2640
                                : PART == "PCA85262" ? 4800
                                : PART == "PCA85133" ? 1970 : 0;
  localparam integer FF_LOW_HZ = PART == "PCA85133" ? 2640 : FF_HIGH_HZ;
  /* verilator lint_off WIDTH */  // the strings differ in length
  localparam [0:0] NEXT_BYTE = OVERFLOW == "next-byte";
  localparam [0:0] AT_ONCE = OVERFLOW == "at-once";
  /* verilator lint_on WIDTH */
  localparam [0:0] LOADS_ACROSS_DEVICES = PART == "PCA85133";

  // Verilog-2005 has no $error, so a missing module carries the message.
  generate
    if (FF_HIGH_HZ == 0) begin : bad_part
      PART_must_be_PCF85162_PCA85162_PCA85262_or_PCA85133 error ();
    end
    if (CLOCK_HZ < 7000000) begin : bad_clock
      CLOCK_HZ_must_be_at_least_7000000 error ();
    end
    if (!NEXT_BYTE && !AT_ONCE) begin : bad_overflow
      OVERFLOW_must_be_next_byte_or_at_once error ();
    end
  endgenerate

  // Without a power-on reset, rst_n only keeps SDA released and the oscillator still.
  wire reset = POWER_ON_RESET && !rst_n;

  // Below 10 MHz a bit has too few samples to spare for a filter that counts.
  localparam [0:0] VOTE = CLOCK_HZ < 10000000;

  wire scl_level, sda_level, lcd_clock, sync_level;

  lcd_input_filter #(.CLOCK_HZ(CLOCK_HZ), .VOTE(VOTE)) scl_filter (
      .clk(clk), .pin(scl), .level(scl_level)
  );

  lcd_input_filter #(.CLOCK_HZ(CLOCK_HZ), .VOTE(VOTE)) sda_filter (
      .clk(clk), .pin(sda), .level(sda_level)
  );

  // The internal clock takes the same path as an external one, so that the device that makes CLK
  // sees each edge when the others do.
  lcd_input_filter #(.CLOCK_HZ(CLOCK_HZ)) clock_filter (
      .clk(clk), .pin(osc ? clk_in : clk_out), .level(lcd_clock)
  );

  // The long filter puts a fall of SYNC after the CLK edge that caused it, even if it came first.
  lcd_input_filter #(.CLOCK_HZ(CLOCK_HZ), .SPIKE_NS(400)) sync_filter (
      .clk(clk), .pin(sync_in), .level(sync_level)
  );

  lcd_oscillator #(.CLOCK_HZ(CLOCK_HZ), .FF_HIGH_HZ(FF_HIGH_HZ), .FF_LOW_HZ(FF_LOW_HZ)) oscillator (
      .clk(clk), .stop(osc || !rst_n), .ff(ff), .clk_out(clk_out)
  );

  wire start, received, display_data_due, takes_last_bit;
  wire [7:0] data;

  lcd_i2c_controller #(.CLOCK_HZ(CLOCK_HZ)) i2c_controller (
      .clk(clk), .reset(reset), .release_sda(!rst_n), .scl(scl_level), .sda(sda_level), .sa0(sa0),
      .accept(!display_data_due || takes_last_bit),
      .start(start), .received(received), .data(data), .sda_pull(sda_pull)
  );

  wire load_data_pointer, device_select;
  wire bias_setting, enabled, input_bank, output_bank, alternate_banks;
  wire [1:0] last_backplane, blink_mode;

  lcd_command_decoder #(
      .CONTROL_BYTE(CONTROL_BYTE), .SUBADDRESS_BITS(SUBADDRESS_BITS)
  ) command_decoder (
      .clk(clk), .reset(reset), .start(start), .received(received), .data(data),
      .display_data_due(display_data_due), .load_data_pointer(load_data_pointer),
      .device_select(device_select), .last_backplane(last_backplane), .half_bias(bias_setting),
      .enabled(enabled), .input_bank(input_bank), .output_bank(output_bank),
      .alternate_banks(alternate_banks), .blink_mode(blink_mode)
  );

  wire store, store_value;
  wire [1:0] store_row;
  wire [$clog2(COLUMNS)-1:0] data_pointer;

  lcd_write_control #(
      .COLUMNS(COLUMNS), .SUBADDRESS_BITS(SUBADDRESS_BITS),
      .STEP_NEEDS_DATA(NEXT_BYTE && !LOADS_ACROSS_DEVICES), .DROP_PAST_LAST(LOADS_ACROSS_DEVICES)
  ) write_control (
      .clk(clk), .reset(reset), .subaddress(a[SUBADDRESS_BITS-1:0]),
      .last_backplane(last_backplane), .input_bank(input_bank), .data(data),
      .load_data_pointer(load_data_pointer), .device_select(device_select),
      .display_data(received && display_data_due),
      .takes_last_bit(takes_last_bit), .store(store), .data_pointer(data_pointer),
      .store_row(store_row), .store_value(store_value)
  );

  wire phase_begins;
  wire [4*COLUMNS-1:0] display_register;

  lcd_display_ram #(.COLUMNS(COLUMNS)) display_ram (
      .clk(clk), .store(store), .column(data_pointer), .row(store_row), .value(store_value),
      .phase_begins(phase_begins),
      .ram(ram), .display_register(display_register)
  );

  lcd_display_controller #(.CLOCK_HZ(CLOCK_HZ), .COLUMNS(COLUMNS)) display_controller (
      .clk(clk), .reset(reset), .lcd_clock(lcd_clock), .sync(sync_level),
      .last_backplane(last_backplane), .half_bias(bias_setting), .enabled(enabled),
      .output_bank(output_bank), .alternate_banks(alternate_banks), .blink_mode(blink_mode),
      .display_register(display_register),
      .phase_begins(phase_begins), .sync_pull(sync_pull), .bp(bp), .s(s),
      .join_middle_levels(half_bias)
  );
endmodule

`default_nettype wire
