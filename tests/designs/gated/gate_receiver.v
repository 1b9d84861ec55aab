// The receiver runs on the filtered SCL. It lets the ninth pulse of a byte through to
// command_clk or data_clk, and holds octet steady during that pulse.
module gate_receiver (
    input  wire [50:0] m,
    input  wire        scl_clk,
    input  wire        sda_bit,
    input  wire        condition,
    input  wire        condition_sda,
    input  wire        sa0,
    input  wire        selected,
    input  wire        was_selected,
    output wire        sda_pull,
    output reg  [ 7:0] octet,
    output wire        command_clk,
    output wire        data_clk,
    output reg         data_gate
);
  `include "gate_variants.vh"

  localparam IDLE = 0, ADDRESS = 1, COMMAND = 2, DATA = 3;

  // Bit k of the ring is set when k clocks of the byte have risen.
  reg [8:0] ring;
  reg [3:0] state;
  reg condition_req, condition_ack, started, repeated;
  reg ack, ack_ended, command_gate;

  // A toggle carries the latest START or STOP to the next rise of SCL.
  always @(posedge condition) begin
    condition_req <= !condition_ack;
    started <= !condition_sda;
    repeated <= started && !condition_sda;
  end

  wire pending = condition_req != condition_ack;
  wire missed = m[DEAF_RESTART] && repeated && |ring[7:6] && !state[IDLE];
  wire ours = octet[7:3] == 5'b01110 && (!octet[2] || m[WIDE_ADDRESS]) && octet[1] == sa0;
  wire more = octet[7] || m[BLINK_CONTINUES] && octet[6:3] == 4'b1110;

  always @(posedge scl_clk) begin
    condition_ack <= condition_req;
    if (pending && !missed) begin
      state <= 4'd1 << (started ? ADDRESS : IDLE);
      ring  <= 9'd2;
      octet <= {octet[6:0], sda_bit};
    end else if (ack_ended) begin
      // The end of an ACK always begins a byte. An ACK that is present at power-on hides the
      // first START, and this keeps the next ACK from hiding the STOP as well.
      ring  <= 9'd2;
      octet <= {octet[6:0], sda_bit};
    end else if (!state[IDLE]) begin
      ring <= {ring[7:0], ring[8]};
      if (!ring[8]) octet <= {octet[6:0], sda_bit};
      else if (state[ADDRESS]) begin
        if (ours && !octet[0]) state <= 4'd1 << COMMAND;
        else if (ours || !m[ADDRESS_HUNT]) state <= 4'd1 << IDLE;
      end else if (state[COMMAND] && !more) state <= 4'd1 << DATA;
    end
  end

  wire complete = ring[8] && !pending && !ack && !state[IDLE];
  wire address_ok = ours && (!octet[0] || m[READ_ACK]);
  wire command_ok = !(m[COMMAND_NACK] && octet[6:2] == 5'b11110 && !was_selected);
  wire data_ok = m[DATA_ACK] ? was_selected : selected;

  // The gates move only while SCL is low, so the gated clocks have no glitches.
  always @(negedge scl_clk) begin
    ack <= complete && |(state[3:1] & {data_ok, command_ok, address_ok});
    ack_ended <= ack;
    command_gate <= complete && state[COMMAND];
    data_gate <= complete && state[DATA];
  end

  assign command_clk = scl_clk && command_gate;
  assign data_clk = scl_clk && data_gate;
  assign sda_pull = ack && !(m[SHORT_ACK] && ring[0]);
endmodule
