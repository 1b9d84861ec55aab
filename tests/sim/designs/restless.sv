// Not an LCD driver: each value of `mutant` is one way to look at rest without being so, or to look
// busy while at rest. skip_test.c has the same numbers.
package restless_pkg;
  int unsigned count;
endpackage

interface restless_if;
  logic [15:0] count;
  logic osc;  // shares its name with a strap
endinterface

module restless_kept (
    input clk, rst_n, run,
    output due
);
  /* verilator no_inline_module */
  reg [15:0] count;
  always @(posedge clk) count <= rst_n ? count + run : 0;
  assign due = count == 3000;
endmodule

module restless (
    input clk, rst_n, scl, sda, sa0, osc, ff, clk_in, sync_in,
    input [2:0] a,
    input [7:0] mutant,
    output sda_pull, clk_out, sync_pull, half_bias,
    output reg [7:0] bp,
    output [63:0] s
);
  // These can rest.
  localparam STILL = 0, DIVIDER = 1, RIPPLE = 2, PERIODIC = 3, FALLING = 4;
  // These show only where the test for rest does not look.
  localparam HALF_PERIOD = 5, PRINTS = 6;
  // These hide a counter.
  localparam IN_ARRAY = 7, IN_PACKAGE = 8, IN_INTERFACE = 9, IN_MODULE = 10, IN_LATCHES = 11;
  // In these `count` shows in just one way.
  localparam LATE_GLITCH = 12, SAMPLED = 13, AS_CLOCK = 14, AS_RESET = 15, AS_ADDRESS = 16,
      AS_SELECTOR = 17, AS_LABEL = 18, AS_BOUND = 19, AS_EXIT = 20, BY_SIDE_EFFECT = 21,
      ONCE_ARMED = 22, BY_NAMESAKE = 23, IN_MEMORY = 24, PRINTED = 25, ASSERTED = 26,
      UNSETTLED = 27;

  // A pipeline that takes some clocks to settle, and a twin of its first stage that nothing reads.
  reg twin, first;
  reg [3:0] stages;
  always @(posedge clk) twin <= sda;
  always @(posedge clk) first <= sda;
  always @(posedge clk) stages <= {stages[2:0], first};
  assign sda_pull = stages[3];

  // An oscillator that OSC deselects only through a synchroniser and through a copy made in reset.
  reg [15:0] divider, next_divider;
  reg [1:0] osc_stages;
  reg osc_in_reset, level, half;
  always @* begin
    next_divider = divider + 1;
    if (next_divider == 50000) next_divider = 0;
  end
  always @(posedge clk or negedge rst_n)
    if (!rst_n) divider <= 0;
    else if (mutant == DIVIDER || mutant == RIPPLE) divider <= next_divider;
  always @(posedge divider[0]) if (mutant == RIPPLE) half <= !half;
  always @(posedge clk) begin
    osc_stages <= {osc_stages[0], osc};
    if (!rst_n) osc_in_reset <= osc;
    case (osc_in_reset)
      1'b0: level <= half;
      default: level <= osc_stages[1] ? clk_in : divider[9];
    endcase
  end
  assign sync_pull = level || (!osc && divider[3]);

  reg [2:0] seventh, third;
  always @(posedge clk) seventh <= rst_n && mutant == PERIODIC && seventh != 6 ? seventh + 1 : 0;
  always @(negedge clk) third <= rst_n && mutant == FALLING && third != 2 ? third + 1 : 0;

  assign half_bias = mutant == HALF_PERIOD && scl && !clk;
  always @(posedge clk) if (mutant == PRINTS && scl) $display("%0t", $time);

  reg [15:0] array[0:511];
  reg [15:0] master, slave;
  wire kept_due;
  restless_if bus ();
  restless_kept kept (clk, rst_n, mutant == IN_MODULE, kept_due);
  always @(posedge clk) begin
    array[500] <= rst_n ? array[500] + (mutant == IN_ARRAY) : 0;
    restless_pkg::count <= rst_n ? restless_pkg::count + (mutant == IN_PACKAGE) : 0;
    bus.count <= rst_n ? bus.count + (mutant == IN_INTERFACE) : 0;
    bus.osc <= !scl;
  end
  always_latch if (!clk) master = rst_n ? slave + (mutant == IN_LATCHES) : 0;
  always_latch if (clk) slave = master;

  reg [23:0] count;
  reg [3:0] memory[0:31];
  reg [7:0] marks, found;
  reg toggled, held, armed, touched;
  always @(posedge clk) count <= rst_n && mutant >= LATE_GLITCH ? count + 1 : 0;

  wire slow_clock = mutant == AS_CLOCK && count[11];
  wire slow_reset = mutant == AS_RESET && count[11];
  always @(posedge slow_clock or negedge rst_n) toggled <= rst_n && !toggled;
  always @(posedge scl or posedge slow_reset)
    if (slow_reset) held <= 0;
    else held <= 1;

  function automatic logic touch();
    touched = !touched;
    return 1;
  endfunction

  function automatic logic [7:0] lowest_one(input logic [3:0] bits);
    for (int i = 0; i < 4; i++) if (bits[i]) return 8'(i);
    return 4;
  endfunction

  reg unused;
  always @(posedge clk)
    if (!rst_n) {marks, found, armed, touched} = 0;
    else
      case (mutant)
        AS_ADDRESS: marks[count[13:11]] = 1;
        AS_SELECTOR:
        case (count)
          3000: found = 1;
          default: ;
        endcase
        AS_LABEL:
        case (1'b1)
          count[11]: ;
          default: found = {7'd0, scl};
        endcase
        AS_BOUND: begin
          found = 0;
          for (int i = 0; i < count[13:11]; i++) found = found + 1;
        end
        AS_EXIT: found = lowest_one(count[14:11]);
        BY_SIDE_EFFECT: if (count == 3000) unused = touch();
        ONCE_ARMED: if (scl && sda && !clk_in) armed = 1;
        IN_MEMORY: if (count == 3000) memory[3] = ~memory[3];
        PRINTED: if (count == 3000) $display("due");
        ASSERTED: assert (count != 3000);
        default: ;
      endcase

  wire ring = mutant == UNSETTLED && count == 3000 ? !ring : 1'b0;
  assign clk_out = divider[9] ^ ring;  // unobserved, since OSC is high

  always @(posedge scl or negedge rst_n)
    if (!rst_n) bp <= 0;
    else if (mutant == SAMPLED || armed) bp <= count[7:0];
    else if (mutant == BY_NAMESAKE) bp <= bus.osc ? count[7:0] : 0;
    else bp <= {seventh, third};

  assign s = {
    marks,
    found,
    toggled,
    held,
    touched,
    mutant == LATE_GLITCH && count == 1000000,
    array[500] == 3000 || restless_pkg::count == 3000 || bus.count == 3000 || slave == 3000,
    kept_due
  };
endmodule
