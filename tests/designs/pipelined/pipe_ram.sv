// The display RAM takes one column a clock, and holds writes back while a row is being fetched.
module pipe_ram
  import pipe_pkg::*;
(
    input  logic     clk,
    input  variant_e variant,
    input  logic     fetching,
    input  logic     in_valid,
    output logic     in_ready,
    input  store_t   in,
    output cells_t   cells
);
  assign in_ready = !fetching || variant == BUG_COLLISION;

  always_ff @(posedge clk)
    if (in_valid && !fetching) cells[in.column] <= cells[in.column] & ~in.mask | in.bits;
endmodule
