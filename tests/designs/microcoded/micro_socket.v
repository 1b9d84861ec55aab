// A microcoded PCF85162 for a 10 MHz system clock, with the ports of the lcdcosim socket.
// `mutant` 0 is the design itself, 1 to 10 are legal variants and 11 to 50 have one bug each: see
// mutants.tsv. Each module names the numbers that it acts on, as alt_* and bug_* wires.
module micro_socket (
    input  wire         clk,
    input  wire         rst_n,      // synchronous
    input  wire         scl,
    input  wire         sda,
    output wire         sda_pull,
    input  wire         sa0,
    input  wire [  2:0] a,
    input  wire         osc,
    input  wire         ff,         // not a pin of this part
    input  wire         clk_in,
    output wire         clk_out,
    input  wire         sync_in,
    output wire         sync_pull,
    output wire [  7:0] bp,
    output wire [ 63:0] s,
    output wire [127:0] ram,
    output wire         half_bias,
    input  wire [ 31:0] mutant
);
  wire rst = !rst_n;

  // Bus side: filters, byte receiver, sequencer and RAM.
  wire alt_brief_vote = mutant == 3;
  wire bug_raw_scl = mutant == 18;
  wire bug_raw_sda = mutant == 19;

  wire scl_clean, sda_clean;
  micro_filter scl_filter (
      .clk(clk), .rst(rst), .brief(alt_brief_vote), .bypass(bug_raw_scl),
      .pin(scl), .level(scl_clean));
  micro_filter sda_filter (
      .clk(clk), .rst(rst), .brief(alt_brief_vote), .bypass(bug_raw_sda),
      .pin(sda), .level(sda_clean));

  wire accept, opened, stopped, aborted, rx_valid;
  wire [7:0] rx_byte;
  micro_i2c i2c (
      .clk(clk), .rst(rst), .mutant(mutant), .scl(scl_clean), .sda(sda_clean), .sa0(sa0),
      .accept(accept), .sda_pull(sda_pull), .opened(opened), .stopped(stopped),
      .aborted(aborted), .rx_valid(rx_valid), .rx_byte(rx_byte));

  wire write, write_bit, blink_written;
  wire [4:0] write_column;
  wire [1:0] write_row;
  wire [7:0] requested;
  micro_sequencer sequencer (
      .clk(clk), .rst(rst), .mutant(mutant), .a(a), .opened(opened), .stopped(stopped),
      .aborted(aborted), .rx_valid(rx_valid), .rx_byte(rx_byte), .accept(accept),
      .write(write), .write_column(write_column), .write_row(write_row), .write_bit(write_bit),
      .settings(requested), .blink_written(blink_written));

  wire reading;
  micro_ram store (
      .clk(clk), .rst(rst), .mutant(mutant), .write(write), .column(write_column),
      .row(write_row), .value(write_bit), .reading(reading), .bits(ram));

  // Display side: CLK, frame, SYNC, blinking and the pins.
  wire tick, mid_tick;
  micro_clock clock (
      .clk(clk), .rst(rst), .mutant(mutant), .osc(osc), .clk_in(clk_in), .clk_out(clk_out),
      .tick(tick), .mid_tick(mid_tick));

  wire enable, half, out_bank, alternate;
  wire [1:0] mux, rate, slot;
  wire realign, moved, second, slot_start, frame_start, frame_end, sync_start, sync_phase;
  micro_frame frame (
      .clk(clk), .rst(rst), .mutant(mutant), .tick(tick), .realign(realign),
      .requested(requested), .settings({enable, half, mux, out_bank, alternate, rate}),
      .moved(moved), .slot(slot), .second(second), .slot_start(slot_start),
      .frame_start(frame_start), .frame_end(frame_end), .sync_start(sync_start),
      .sync_phase(sync_phase));

  micro_sync sync (
      .clk(clk), .rst(rst), .mutant(mutant), .moved(moved), .mid_tick(mid_tick),
      .sync_start(sync_start), .sync_phase(sync_phase), .sync_in(sync_in),
      .sync_pull(sync_pull), .realign(realign));

  wire blank, bank;
  micro_blink blink (
      .clk(clk), .rst(rst), .mutant(mutant), .frame_end(frame_end), .written(blink_written),
      .mux(mux), .out_bank(out_bank), .alternate(alternate), .rate(rate),
      .blank(blank), .bank(bank));

  micro_drive drive (
      .clk(clk), .rst(rst), .mutant(mutant), .moved(moved), .slot(slot), .second(second),
      .slot_start(slot_start), .frame_start(frame_start), .enable(enable), .half(half),
      .mux(mux), .bank(bank), .blank(blank), .ram(ram), .reading(reading),
      .bp(bp), .s(s), .half_bias(half_bias));
endmodule
