// This is the top of a PCA85133 clone that runs from one 10 MHz clock.
// Bytes stream from the bus through a queue, the decoder and the write engine into the RAM.
module pipe_socket
  import pipe_pkg::*;
(
    input  wire         clk,
    input  wire         rst_n,
    input  wire [ 31:0] mutant,
    input  wire         scl,
    input  wire         sda,
    output wire         sda_pull,
    input  wire         sa0,
    input  wire [  2:0] a,
    input  wire         osc,
    input  wire         ff,
    input  wire         clk_in,
    output wire         clk_out,
    input  wire         sync_in,
    output wire         sync_pull,
    output wire [  7:0] bp,
    output wire [159:0] s,
    output wire [319:0] ram,
    output wire         half_bias
);
  variant_e variant;
  assign variant = mutant <= 32'(BUG_RESET_BANK) ? variant_e'(mutant[5:0]) : PLAIN;

  token_t heard, queued;
  job_t job;
  store_t store;
  settings_t settings;
  logic heard_valid, heard_ready, queued_valid, queued_ready;
  logic job_valid, job_ready, store_valid, store_ready;
  logic ack_next, claims_next, fetching, tick;

  pipe_bus bus (
      .clk, .rst_n, .variant, .scl, .sda, .sa0, .ack_next, .sda_pull,
      .out_valid(heard_valid), .out_ready(heard_ready), .out(heard)
  );

  pipe_fifo fifo (
      .clk, .rst_n,
      .in_valid(heard_valid), .in_ready(heard_ready), .in(heard),
      .out_valid(queued_valid), .out_ready(queued_ready), .out(queued)
  );

  pipe_decoder decoder (
      .clk, .rst_n, .variant, .claims_next, .ack_next, .settings,
      .in_valid(queued_valid), .in_ready(queued_ready), .in(queued),
      .out_valid(job_valid), .out_ready(job_ready), .out(job)
  );

  pipe_writer writer (
      .clk, .rst_n, .variant, .a, .claims_next, .mode(settings.mode),
      .in_valid(job_valid), .in_ready(job_ready), .in(job),
      .out_valid(store_valid), .out_ready(store_ready), .out(store)
  );

  pipe_ram memory (
      .clk, .variant, .fetching, .cells(ram),
      .in_valid(store_valid), .in_ready(store_ready), .in(store)
  );

  pipe_clock clock (.clk, .rst_n, .variant, .osc, .ff, .clk_in, .clk_out, .tick);

  pipe_display display (
      .clk, .rst_n, .variant, .tick, .settings, .cells(ram), .fetching,
      .sync_in, .sync_pull, .bp, .s, .half_bias
  );
endmodule
