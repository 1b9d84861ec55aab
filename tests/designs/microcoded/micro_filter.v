// Synchroniser and majority vote for one bus line. The level changes when four of five samples
// say so; a bare majority would let spikes on both sides of a true edge double it. A 50 ns spike
// spoils at most one sample, and next to a true edge it can move that edge by one clock.
module micro_filter (
    input  wire clk,
    input  wire rst,
    input  wire brief,   // three of four samples decide
    input  wire bypass,  // no vote, same delay
    input  wire pin,
    output reg  level
);
  reg       meta;
  reg [4:0] window;

  wire [4:0] against = window ^ {5{level}};
  wire [2:0] of_four = {2'd0, against[0]} + {2'd0, against[1]} + {2'd0, against[2]}
                     + {2'd0, against[3]};
  wire [2:0] of_five = of_four + {2'd0, against[4]};
  wire outvoted = brief ? of_four >= 3'd3 : of_five >= 3'd4;

  always @(posedge clk)
    if (rst) begin
      meta   <= 1'b1;
      window <= 5'b11111;
      level  <= 1'b1;
    end else begin
      meta   <= pin;
      window <= {window[3:0], meta};
      level  <= bypass ? window[3] : level ^ outvoted;
    end
endmodule
