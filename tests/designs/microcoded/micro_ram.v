// The 32 x 4 display RAM, in flip-flops: written a bit at a time, read all at once. Bit
// 4 * column + row. Reset leaves it alone.
module micro_ram (
    input  wire         clk,
    input  wire         rst,
    input  wire [ 31:0] mutant,
    input  wire         write,
    input  wire [  4:0] column,
    input  wire [  1:0] row,
    input  wire         value,
    input  wire         reading,  // the display register loads in this clock
    output reg  [127:0] bits
);
  wire alt_cleared = mutant == 8;
  wire bug_read_wins = mutant == 32;

  always @(posedge clk)
    if (rst) begin
      if (alt_cleared) bits <= 128'd0;
    end else if (write && !(bug_read_wins && reading)) begin
      bits[{column, row}] <= value;
    end
endmodule
