// Timing: the place in the 24-clock frame, and SYNC (PCF85162 rev. 5, sections 7.4.3 and 14.1).
//
// Each rising edge of CLK advances the frame. SYNC is pulled for the first CLK period of the last
// backplane's slot; when another device pulls it first, the frame jumps to that period. The pins
// are driven 2 us after either event, so a jump that a CLK edge brings about in a cascade comes
// in time, and they go straight to their final level.
`default_nettype none

module lcd_timing #(
    parameter integer CLOCK_HZ = 12000000
) (
    input  wire       clk,
    input  wire       reset,
    input  wire       lcd_clock,       // filtered
    input  wire       sync,            // filtered, and delayed more than lcd_clock
    input  wire [1:0] last_backplane,  // may change only with `tick`
    output wire       tick,            // one clock for each rising edge of CLK
    output wire       frame_ends,      // with the tick that begins a frame
    output reg        phase_begins,
    output reg  [1:0] slot,
    output reg        second_phase,
    output reg        drive,           // one clock: time to set the pins
    output reg        sync_pull
);
  localparam [4:0] LAST_CLOCK = 5'd23;
  localparam integer DRIVE_DELAY = CLOCK_HZ / 500000;
  localparam integer WIDTH = $clog2(DRIVE_DELAY + 1);

  // Indexed by last_backplane.
  localparam [19:0] SYNC_CLOCKS = {5'd18, 5'd16, 5'd12, 5'd0};

  // The clocks at which a phase begins: bit 32 * last_backplane + clock.
  localparam [127:0] PHASE_STARTS = {
    8'd0, {8{3'd1}}, 8'd0, {6{4'd1}}, 8'd0, {4{6'd1}}, 8'd0, {2{12'd1}}
  };

  // The number of the phase that a clock of the frame is in: the slot, then the half of the slot.
  // Unless it is automatic, some releases of Verilator warn that a call has a side effect.
  function automatic [2:0] phase_at(input [4:0] frame_clock, input [1:0] mode);
    reg [2:0] eighth;
    begin
      case (frame_clock)
        5'd0, 5'd1, 5'd2:    eighth = 3'd0;
        5'd3, 5'd4, 5'd5:    eighth = 3'd1;
        5'd6, 5'd7, 5'd8:    eighth = 3'd2;
        5'd9, 5'd10, 5'd11:  eighth = 3'd3;
        5'd12, 5'd13, 5'd14: eighth = 3'd4;
        5'd15, 5'd16, 5'd17: eighth = 3'd5;
        5'd18, 5'd19, 5'd20: eighth = 3'd6;
        default:             eighth = 3'd7;
      endcase
      case (mode)
        2'd0:    phase_at = eighth >> 2;
        2'd1:    phase_at = eighth >> 1;
        2'd2:    phase_at = frame_clock[4:2];
        default: phase_at = eighth;
      endcase
    end
  endfunction

  reg             lcd_clock_q;
  reg             sync_q;
  reg [      4:0] frame_clock_q;
  reg             moved_q;
  reg [WIDTH-1:0] drive_delay_q;

  wire [4:0] sync_clock = SYNC_CLOCKS[5*last_backplane+:5];
  wire       follow = sync_q && !sync && !sync_pull;

  assign tick       = lcd_clock && !lcd_clock_q;
  assign frame_ends = tick && frame_clock_q == LAST_CLOCK;

  always @(posedge clk) begin
    lcd_clock_q <= lcd_clock;
    sync_q      <= sync;
    moved_q     <= reset || follow || tick;
    if (reset) begin
      frame_clock_q <= 5'd0;
    end else if (follow) begin
      frame_clock_q <= sync_clock;
    end else if (tick) begin
      if (frame_clock_q < LAST_CLOCK) frame_clock_q <= frame_clock_q + 5'd1;
      else frame_clock_q <= 5'd0;
    end
  end

  always @(posedge clk) begin
    phase_begins <= 1'b0;
    if (moved_q) begin
      {slot, second_phase} <= phase_at(frame_clock_q, last_backplane);
      phase_begins         <= PHASE_STARTS[{last_backplane, frame_clock_q}];
      sync_pull            <= frame_clock_q == sync_clock;
    end
  end

  always @(posedge clk) begin
    drive <= reset;
    if (follow || tick) begin
      drive_delay_q <= DRIVE_DELAY[WIDTH-1:0];
    end else if (drive_delay_q != 0) begin
      drive_delay_q <= drive_delay_q - 1'b1;
      if (drive_delay_q == 1) drive <= 1'b1;
    end
  end
endmodule

`default_nettype wire
