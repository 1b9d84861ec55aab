// The I2C bit level: filters, START and STOP, bytes in and the ACK out.
// Each line is the majority of three samples, so a spike moves an edge by one sample at most.
// START and STOP need SCL high for two samples on either side, which allows for that.
module buggy_bus #(
    parameter int CLOCK_HZ = 12_000_000
) (
    input  wire        clk,
    input  wire        rst_n,
    input  wire [31:0] bug,
    input  wire        scl,
    input  wire        sda,
    input  wire        ack,       // the answer to `data`, from the clock after `received`
    output reg         start,
    output reg         stop,
    output reg         received,
    output reg  [ 7:0] data,
    output wire        sda_pull,
    output wire        scl_pull
);
  import bugs::*;

  localparam int TIMEOUT = CLOCK_HZ / 40;
  localparam int BUS_FREE = CLOCK_HZ / 500_000;
  localparam int MICROSECOND = CLOCK_HZ / 1_000_000;

  reg [2:0] scl_samples, sda_samples;
  reg [3:0] scl_past, sda_past;  // filtered, the newest in bit 0
  reg [3:0] bits;
  reg busy, ack_slot, ack_held, deaf, clocked;
  int low_time, high_time, free_time;

  wire at_rest = &{scl, scl_samples, scl_past, sda, sda_samples, sda_past};

  wire ack_waits = bug == ACK_SLOW && !scl_past[0] && low_time < MICROSECOND;

  assign sda_pull = ack_slot && ack && !ack_waits || ack_held;
  assign scl_pull = bug == STRETCHES && received;

  function automatic majority(input [2:0] samples);
    majority = samples[0] & samples[1] | samples[2] & (samples[0] | samples[1]);
  endfunction

  task automatic sample_lines;
    scl_samples = {scl_samples[1:0], scl};
    sda_samples = {sda_samples[1:0], sda};
    scl_past = {scl_past[2:0], majority(scl_samples)};
    sda_past = {sda_past[2:0], majority(sda_samples)};
    if (bug == SCL_UNFILTERED) scl_past[0] = scl_samples[1];
    if (bug == SDA_UNFILTERED) sda_past[0] = sda_samples[1];
    if (bug == SCL_HIGH_SPIKES && scl_samples[1]) scl_past[0] = 1;
  endtask

  task automatic on_start;
    if (!deaf && free_time == 0) begin
      start <= 1;
      if (!(bug == RESTART_KEEPS_BITS && busy && bits > 1)) bits = 0;
      busy = 1;
      clocked = 0;
    end
    deaf = 0;
  endtask

  task automatic on_stop;
    stop <= 1;
    deaf = bug == EMPTY_TRANSFER && busy && !clocked;
    busy = bug == CLOCKS_WITHOUT_START;
    if (busy) bits = 0;
    if (bug == NEEDS_BUS_FREE) free_time = BUS_FREE;
  endtask

  task automatic on_rise;
    if (bits < 8) data <= {data[6:0], bug == NEEDS_SETUP ? sda_past[3] : sda_past[0]};
    bits = bits + 1;
    ack_held <= 0;
    if (bug == ACK_ENDS_EARLY) ack_slot <= 0;
    if (bug == ACK_STARTS_EARLY && bits == 8) ack_held <= ack;
  endtask

  task automatic on_fall;
    if (bits != 0) clocked = 1;
    if (bits == 8) received <= 1;
    if (bits >= 9) begin
      bits = 0;
      ack_slot <= 0;
      ack_held <= (bug == ACK_ENDS_LATE || bug == RELEASE_SLOW) && ack;
    end
  endtask

  task automatic follow_lines;
    reg rise;
    rise = bug == SCL_UNFILTERED || bug == SCL_HIGH_SPIKES ? scl_past[1:0] == 2'b01
                                                            : scl_past[2:0] == 3'b011;
    if (busy && rise) on_rise;
    if (busy && scl_past[1:0] == 2'b10) on_fall;
    if ((bug == NEEDS_HOLD ? &scl_past[3:2] : &scl_past) && sda_past[2] != sda_past[1]) begin
      if (sda_past[1]) on_stop;
      else on_start;
    end
  endtask

  always @(posedge clk) begin
    start <= 0;
    stop <= 0;
    received <= 0;
    if (!rst_n) begin
      {scl_samples, sda_samples, scl_past, sda_past} = '1;
      {bits, busy, deaf, clocked, low_time, high_time, free_time} = '0;
      {ack_slot, ack_held} <= '0;
    end else if (busy || free_time != 0 || !at_rest) begin
      sample_lines;
      follow_lines;
      if (received) ack_slot <= 1;
      if (free_time != 0) free_time = free_time - 1;
      low_time = scl_past[0] ? 0 : low_time + 1;
      high_time = scl_past[0] && sda_past[0] ? high_time + 1 : 0;
      if (bug == RELEASE_SLOW && low_time == MICROSECOND) ack_held <= 0;
      if (bug == SCL_TIMEOUT && low_time == TIMEOUT
          || bug == SCL_HIGH_TIMEOUT && high_time == TIMEOUT
          || bug == SCL_LONG_TIMEOUT && low_time == 4 * TIMEOUT && !ack_slot) begin
        busy = 0;
        ack_slot <= 0;
      end
    end
  end
endmodule
