// The bus front end turns SCL and SDA into tokens and drives the acknowledge.
// It cannot stall the bus, so it relies on the later stages draining within one byte time.
module pipe_bus
  import pipe_pkg::*;
(
    input  logic     clk,
    input  logic     rst_n,
    input  variant_e variant,
    input  logic     scl,
    input  logic     sda,
    input  logic     sa0,
    input  logic     ack_next,
    output logic     sda_pull,
    output logic     out_valid,
    input  logic     out_ready,
    output token_t   out
);
  typedef enum logic [1:0] {IDLE, ADDRESS, PAYLOAD} state_e;

  // Each line must agree in two samples before its history takes the new level.
  logic [2:0] scl_raw, sda_raw;
  logic [5:0] scl_past;
  logic [4:0] sda_past;
  wire scl_steady = scl_raw[2] == scl_raw[1];
  wire sda_steady = sda_raw[2] == sda_raw[1] || variant == BUG_SDA_UNFILTERED;

  always_ff @(posedge clk)
    if (!rst_n) begin
      scl_raw  <= '1;
      sda_raw  <= '1;
      scl_past <= '1;
      sda_past <= '1;
    end else begin
      scl_raw  <= {scl_raw[1:0], scl};
      sda_raw  <= {sda_raw[1:0], sda};
      scl_past <= {scl_past[4:0], scl_steady ? scl_raw[2] : scl_past[0]};
      sda_past <= {sda_past[3:0], sda_steady ? sda_raw[2] : sda_past[0]};
    end

  // An SDA edge is a START or a STOP only if SCL is high well before it and well after it.
  logic start, stop;
  always_comb
    if (variant == BUG_NO_HOLD) begin
      start = &scl_past[3:1] && sda_past[1:0] == 2'b10;
      stop  = &scl_past[3:1] && sda_past[1:0] == 2'b01;
    end else begin
      start = &scl_past && sda_past[4:3] == 2'b10;
      stop  = &scl_past && sda_past[4:3] == 2'b01;
    end

  wire sample = scl_past[3:2] == 2'b01;
  wire fall = scl_past[1:0] == 2'b10;

  state_e state;
  logic [3:0] count;
  logic [7:0] shift;
  logic ack, pull;
  logic [6:0] pull_past;
  logic [18:0] stalled;

  wire [7:0] arriving = {shift[6:0], sda_past[0]};
  wire named = arriving[6:1] == {5'b11100, sa0} && (!arriving[7] || variant == BUG_ADDRESS_MSB);
  wire mid_byte = count >= 4'd2 && count <= 4'd7;
  wire early = variant == ALT_BUS_TIMING;

  always_ff @(posedge clk)
    if (!rst_n) begin
      state     <= IDLE;
      count     <= '0;
      shift     <= '0;
      ack       <= 1'b0;
      pull      <= 1'b0;
      pull_past <= '0;
      stalled   <= '0;
      out_valid <= 1'b0;
      out       <= '0;
    end else begin
      pull_past <= {pull_past[5:0], pull};
      stalled   <= variant == BUG_WATCHDOG && state != IDLE && !scl_past[0] ? stalled + 1'b1 : '0;
      if (out_ready) out_valid <= 1'b0;

      if (start || stop || stalled[18]) begin
        state <= start ? ADDRESS : IDLE;
        pull  <= 1'b0;
        if (!(variant == BUG_RESTART_COUNT && start && state != IDLE && mid_byte)) count <= '0;
        if (state == PAYLOAD && mid_byte) begin
          out_valid <= 1'b1;
          out       <= '{TOKEN_CUT, 8'h00};
        end
      end else if (state != IDLE && sample) begin
        count <= count + 1'b1;
        if (count < 4'd8) shift <= arriving;
        if (count == 4'd7) begin
          ack <= state == PAYLOAD ? ack_next : named && (!arriving[0] || variant == BUG_READ_ACK);
          if (state == PAYLOAD && early) begin
            out_valid <= 1'b1;
            out       <= '{TOKEN_BYTE, arriving};
          end
        end
      end else if (state != IDLE && fall && count == 4'd8) begin
        pull <= ack;
        if (state == ADDRESS ? ack : !early) begin
          out_valid <= 1'b1;
          out       <= '{state == ADDRESS ? TOKEN_OPEN : TOKEN_BYTE, shift};
        end
      end else if (state != IDLE && fall && count == 4'd9) begin
        pull  <= 1'b0;
        count <= '0;
        if (state == ADDRESS) state <= ack && !shift[0] ? PAYLOAD : IDLE;
      end
    end

  always_comb
    case (variant)
      ALT_BUS_TIMING:   sda_pull = pull_past[2];
      BUG_SLOW_RELEASE: sda_pull = pull || pull_past[6];
      default:          sda_pull = pull;
    endcase
endmodule
