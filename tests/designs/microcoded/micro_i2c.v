// Oversampled, write-only I2C slave. It matches the address, acknowledges, and hands each later
// byte to the sequencer when its eighth clock falls. A byte that is cut short is dropped.
module micro_i2c (
    input  wire        clk,
    input  wire        rst,
    input  wire [31:0] mutant,
    input  wire        scl,       // filtered
    input  wire        sda,       // filtered
    input  wire        sa0,
    input  wire        accept,    // acknowledge the byte now arriving
    output reg         sda_pull,
    output reg         opened,    // pulse: our address has come
    output reg         stopped,   // pulse: STOP
    output reg         aborted,   // pulse: START or STOP inside one of our bytes
    output reg         rx_valid,  // pulse
    output reg  [ 7:0] rx_byte
);
  wire alt_after_ack = mutant == 7;
  wire bug_no_sa0 = mutant == 11;
  wire bug_keeps_hunting = mutant == 12;
  wire bug_no_rw = mutant == 13;
  wire bug_early_release = mutant == 17;
  wire bug_no_hold = mutant == 20;
  wire bug_watchdog = mutant == 21;

  localparam [1:0] IDLE = 2'd0, ADDRESS = 2'd1, PAYLOAD = 2'd2;

  reg [ 1:0] state;
  reg [ 3:0] count;    // clocks seen of this byte; the ninth is the acknowledge
  reg [ 7:0] shifter;
  reg        waiting;  // rx_byte is held back until the acknowledge ends
  reg [18:0] low_time;
  reg [ 6:1] scl_ago;  // bit n is the level n clocks ago
  reg [ 4:1] sda_ago;

  // An SDA edge is a START or STOP only if SCL is high for 300 ns on both sides of it. That gives
  // the hold time that I2C asks of a receiver. Data is taken 200 ns after SCL rises.
  wire steady = scl && &scl_ago;
  wire start = bug_no_hold ? scl_ago[1] && sda_ago[1] && !sda : steady && sda_ago[4] && !sda_ago[3];
  wire stop = bug_no_hold ? scl_ago[1] && !sda_ago[1] && sda : steady && !sda_ago[4] && sda_ago[3];
  wire sample = scl_ago[2] && !scl_ago[3];
  wire fall = !scl && scl_ago[1];

  wire ours = shifter[7:2] == 6'b011100 && (shifter[1] == sa0 || bug_no_sa0)
           && (!shifter[0] || bug_no_rw);

  always @(posedge clk) begin
    opened   <= 1'b0;
    stopped  <= 1'b0;
    aborted  <= 1'b0;
    rx_valid <= 1'b0;
    if (rst) begin
      state    <= IDLE;
      count    <= 4'd0;
      shifter  <= 8'd0;
      rx_byte  <= 8'd0;
      waiting  <= 1'b0;
      sda_pull <= 1'b0;
      low_time <= 19'd0;
      scl_ago  <= 6'b111111;
      sda_ago  <= 4'b1111;
    end else begin
      scl_ago  <= {scl_ago[5:1], scl};
      sda_ago  <= {sda_ago[3:1], sda};
      low_time <= scl || !bug_watchdog ? 19'd0 : low_time + 19'd1;

      if (start || stop || low_time[18]) begin
        state    <= start ? ADDRESS : IDLE;
        count    <= 4'd0;
        sda_pull <= 1'b0;
        stopped  <= stop;
        aborted  <= state == PAYLOAD && count > 4'd1 && count < 4'd9;
        rx_valid <= waiting;
        waiting  <= 1'b0;
      end else if (state != IDLE) begin
        if (sample) begin
          shifter <= {shifter[6:0], sda};
          count   <= count + 4'd1;
          if (bug_early_release) sda_pull <= 1'b0;
        end else if (fall && count == 4'd8) begin
          if (state == PAYLOAD) begin
            sda_pull <= accept;
            rx_byte  <= shifter;
            rx_valid <= !alt_after_ack;
            waiting  <= alt_after_ack;
          end else if (ours) begin
            sda_pull <= 1'b1;
            opened   <= 1'b1;
            state    <= PAYLOAD;
          end else if (!bug_keeps_hunting) begin
            state <= IDLE;
          end
        end else if (fall && count == 4'd9) begin
          sda_pull <= 1'b0;
          count    <= 4'd0;
          rx_valid <= waiting;
          waiting  <= 1'b0;
        end
      end
    end
  end
endmodule
