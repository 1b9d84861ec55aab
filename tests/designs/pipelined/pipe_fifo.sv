// This queue holds four tokens between the bus front end and the decoder.
module pipe_fifo
  import pipe_pkg::*;
(
    input  logic   clk,
    input  logic   rst_n,
    input  logic   in_valid,
    output logic   in_ready,
    input  token_t in,
    output logic   out_valid,
    input  logic   out_ready,
    output token_t out
);
  token_t slots[4];

  // The top bit of each index tells a full queue from an empty one.
  logic [2:0] head, tail;

  assign in_ready  = (head ^ tail) != 3'b100;
  assign out_valid = head != tail;
  assign out       = slots[head[1:0]];

  always_ff @(posedge clk)
    if (!rst_n) begin
      head <= '0;
      tail <= '0;
    end else begin
      if (in_valid && in_ready) begin
        slots[tail[1:0]] <= in;
        tail <= tail + 1'b1;
      end
      if (out_valid && out_ready) head <= head + 1'b1;
    end
endmodule
