// The write engine owns the data pointer and the subaddress counter.
// It cuts each data byte into columns and offers them to the RAM one at a time.
module pipe_writer
  import pipe_pkg::*;
(
    input  logic       clk,
    input  logic       rst_n,
    input  variant_e   variant,
    input  logic [2:0] a,
    input  mode_e      mode,
    output logic       claims_next,
    input  logic       in_valid,
    output logic       in_ready,
    input  job_t       in,
    output logic       out_valid,
    input  logic       out_ready,
    output store_t     out
);
  localparam logic [6:0] LAST = 7'(COLUMNS - 1);

  // The counter has a fourth bit, so that bits which run off device 7 match no strap.
  logic [3:0] device;
  logic [6:0] pointer;
  logic [3:0] left;
  logic [7:0] bits;
  mode_e job_mode;
  logic job_bank, spilled;

  wire [3:0] next_device =
      device[3] ? device : variant == BUG_DEVICE_CARRY ? {device[3:2], device[1:0] + 2'd1} : device + 4'd1;
  wire selected = device == {1'b0, a};

  // The device that receives the last column of a byte is the one that acknowledges it.
  wire straddles = pointer <= LAST && pointer + 7'(columns_per_byte(mode)) > LAST + 7'd1;
  assign claims_next = straddles ? next_device == {1'b0, a} || (variant == BUG_STRADDLE_ACK && selected) : selected;

  logic [3:0] mask, column_bits;
  logic upper;
  always_comb begin
    column_bits = {bits[4], bits[5], bits[6], bits[7]};
    case (job_mode)
      MUX1:    mask = 4'b0001;
      MUX2:    mask = 4'b0011;
      MUX3:    mask = left == 4'd1 && variant != BUG_NINTH_BIT ? 4'b0011 : 4'b0111;
      default: mask = 4'b1111;
    endcase
    column_bits &= mask;
    upper = job_bank && (has_banks(job_mode) || (variant == BUG_BANK_IN_MUX3 && job_mode == MUX3));
    if (variant == BUG_SPILL_BANK && spilled) upper = 1'b0;
    if (variant == BUG_STATIC_ROW_1 && job_mode == MUX1 && !upper) mask = 4'b0011;
    out = upper ? '{pointer, mask << 2, column_bits << 2} : '{pointer, mask, column_bits};
  end

  assign in_ready  = left == 0;
  assign out_valid = left != 0 && selected;

  always_ff @(posedge clk)
    if (!rst_n) begin
      device   <= '0;
      pointer  <= '0;
      left     <= '0;
      bits     <= '0;
      job_mode <= MUX4;
      job_bank <= 1'b0;
      spilled  <= 1'b0;
    end else if (left != 0) begin
      if (!out_valid || out_ready) begin
        left    <= left - 1'b1;
        bits    <= bits << (job_mode == MUX4 ? 3'd4 : {1'b0, job_mode});
        pointer <= pointer == LAST ? '0 : pointer + 1'b1;
        if (pointer == LAST) begin
          device  <= next_device;
          spilled <= 1'b1;
        end
      end
    end else begin
      if (variant != ALT_LOOSE_DECODE) device[3] <= 1'b0;
      spilled <= 1'b0;
      if (variant == BUG_WRAP_TO_ZERO && spilled) pointer <= '0;
      if (in_valid)
        case (in.kind)
          JOB_DEVICE: device <= {1'b0, in.value[2:0]};
          JOB_POINTER:
          if (variant == ALT_LOOSE_DECODE && in.value[6:0] > LAST) pointer <= in.value[6:0] - 7'(COLUMNS);
          else if (variant != BUG_POINTER_79 || in.value[6:0] != LAST) pointer <= in.value[6:0];
          default:
          if (pointer <= LAST) begin
            left     <= variant == BUG_IDLE_STEP && !selected && in.mode == MUX3 ? 4'd2 : columns_per_byte(in.mode);
            bits     <= in.value;
            job_mode <= in.mode;
            job_bank <= in.bank;
          end
        endcase
    end
endmodule
