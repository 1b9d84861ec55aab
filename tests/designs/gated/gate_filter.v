// The filter turns the bus pins into a clean clock, a data bit and a strobe for START and STOP.
// It needs clk at 8 MHz, where a spike can spoil at most one of three samples.
module gate_filter (
    input  wire [50:0] m,
    input  wire        clk,
    input  wire        scl,
    input  wire        sda,
    output reg         scl_clk,
    output wire        sda_bit,
    output reg         condition,
    output wire        condition_sda
);
  `include "gate_variants.vh"

  function vote(input [2:0] v);
    vote = v[0] & v[1] | v[1] & v[2] | v[0] & v[2];
  endfunction

  // Bit k of a history is the voted level k clocks ago.
  reg [3:0] scl_raw, sda_raw;
  reg [5:1] scl_past;
  reg [3:1] sda_past;
  reg [18:0] low_time;
  wire scl_now = vote(scl_raw[3:1]);
  wire sda_now = m[RAW_SDA] ? sda_raw[2] : vote(sda_raw[3:1]);

  // An SDA edge is a condition only if SCL is high from three clocks before it to two after it.
  // This bridges a zero hold time, even when a spike has moved one of the edges.
  wire framed = &scl_past[5:3] && (m[NO_HOLD] || &{scl_past[2:1], scl_now});
  wire expired = m[TIMEOUT] && !scl_now && low_time[18];

  assign sda_bit = sda_past[1];
  assign condition_sda = sda_past[2] || expired;

  always @(posedge clk) begin
    scl_raw <= {scl_raw[2:0], scl};
    sda_raw <= {sda_raw[2:0], sda};
    scl_past <= {scl_past[4:1], scl_now};
    sda_past <= {sda_past[2:1], sda_now};
    // The rise is delayed more than the fall, which gives the data bit time to settle.
    scl_clk <= &scl_past[2:1] || m[SLOW_ACK] && scl_clk && |scl_past;
    condition <= framed && sda_past[2] != sda_past[3] || expired;
    if (!m[TIMEOUT] || scl_now) low_time <= 19'd0;
    else if (!low_time[18]) low_time <= low_time + 19'd1;
  end
endmodule
