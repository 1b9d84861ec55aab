// The decoder follows the control bytes, keeps the settings and hands RAM work to the write engine.
module pipe_decoder
  import pipe_pkg::*;
(
    input  logic      clk,
    input  logic      rst_n,
    input  variant_e  variant,
    input  logic      in_valid,
    output logic      in_ready,
    input  token_t    in,
    output logic      out_valid,
    input  logic      out_ready,
    output job_t      out,
    input  logic      claims_next,
    output logic      ack_next,
    output settings_t settings
);
  typedef enum logic [2:0] {SET_MODE, SET_POINTER, SET_DEVICE, SET_BANKS, SET_BLINK, UNKNOWN} command_e;

  logic want_control, more_controls, is_data, input_bank;
  logic [7:0] received;

  wire loose = variant == ALT_LOOSE_DECODE;
  wire data_next = is_data && !want_control;
  wire needs_claim = variant == BUG_STALE_RS ? is_data : data_next;

  assign ack_next = !needs_claim || claims_next || variant == BUG_ACK_ALL_DATA;
  assign in_ready = !out_valid || out_ready;

  command_e command;
  always_comb
    casez (in.value[7:2])
      6'b0?????: command = SET_POINTER;
      6'b1100??: command = SET_MODE;
      6'b1101??: command = loose ? SET_MODE : UNKNOWN;
      6'b11100?: command = SET_DEVICE;
      6'b11101?: command = loose ? SET_DEVICE : UNKNOWN;
      6'b11110?: command = SET_BLINK;
      6'b111110: command = SET_BANKS;
      6'b111111: command = loose ? SET_BANKS : UNKNOWN;
      default:   command = UNKNOWN;
    endcase

  // A token gives rise to one job at most.
  logic has_job;
  job_t job;
  always_comb begin
    has_job = 1'b0;
    job     = '{JOB_POINTER, settings.mode, input_bank, 8'h00};
    if (in.kind == TOKEN_OPEN) begin
      has_job  = variant == BUG_START_CLEARS_DEVICE;
      job.kind = JOB_DEVICE;
    end else if (in.kind == TOKEN_CUT) begin
      has_job = variant == ALT_DEFERRED && data_next;
    end else if (!want_control) begin
      if (is_data || command == SET_POINTER || command == SET_DEVICE) begin
        has_job   = 1'b1;
        job.kind  = is_data ? JOB_DATA : command == SET_DEVICE ? JOB_DEVICE : JOB_POINTER;
        job.value = in.value;
      end else begin
        has_job = variant == BUG_MODE_CLEARS_POINTER && command == SET_MODE;
      end
    end
  end

  always_ff @(posedge clk)
    if (!rst_n) begin
      want_control  <= 1'b1;
      more_controls <= 1'b0;
      is_data       <= 1'b0;
      input_bank    <= 1'b0;
      received      <= '0;
      settings      <= '{1'b0, 1'b0, MUX4, variant == BUG_RESET_BANK, 1'b0, 2'd0};
      out_valid     <= 1'b0;
      out           <= '0;
    end else begin
      if (out_ready) out_valid <= 1'b0;
      if (in_valid && in_ready) begin
        out_valid <= has_job;
        out       <= job;
        if (in.kind == TOKEN_OPEN) begin
          want_control <= 1'b1;
          is_data      <= 1'b0;
          received     <= '0;
        end else if (in.kind == TOKEN_BYTE) begin
          received <= received + 1'b1;
          if (want_control) begin
            want_control  <= 1'b0;
            more_controls <= in.value[7] && !(variant == BUG_DATA_ENDS_CONTROL && in.value[6]);
            is_data       <= in.value[6] || (variant == BUG_WIDE_RS && in.value[5]);
          end else begin
            want_control <= more_controls || (variant == BUG_BYTE_COUNT_WRAP && &received);
            if (!is_data)
              case (command)
                SET_MODE: begin
                  settings.enable    <= in.value[3];
                  settings.half_bias <= in.value[2];
                  settings.mode      <= mode_e'(in.value[1:0]);
                end
                SET_BANKS:
                if (variant != ALT_RESTART || has_banks(settings.mode)) begin
                  input_bank    <= in.value[1];
                  settings.bank <= in.value[0];
                end
                SET_BLINK: begin
                  settings.alternate <= in.value[2];
                  settings.blink     <= in.value[1:0];
                  if (variant == BUG_BLINK_CLEARS_BANK) settings.bank <= 1'b0;
                end
                default: ;
              endcase
          end
        end
      end
    end
endmodule
