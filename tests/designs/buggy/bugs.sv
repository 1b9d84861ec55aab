// The bugs, by the value of the socket's `mutant` input. 0 is a correct chip that takes every
// reference choice. Tests read this table: name, number, part, the rule broken, a vector that shows
// it, and what is wrong. Numbers are cited elsewhere, so add new bugs at the end.
package bugs;
  localparam int SA0_IGNORED            =   1;  // PCF85162 bus.address        bus/address             answers both addresses, whatever SA0 is
  localparam int ADDRESS_MSB_IGNORED    =   2;  // PCF85162 bus.address        bus/address             does not compare the first address bit
  localparam int ADDRESS_SHIFTED        =   3;  // PCF85162 bus.address        bus/address             also answers its address shifted by one bit
  localparam int ADDRESS_HUNTING        =   4;  // PCF85162 bus.address        bus/address             finds its address inside another target's transfer
  localparam int FOREIGN_OBEYED         =   5;  // PCF85162 bus.address        bus/address             obeys the other SA0's transfers, without an ACK
  localparam int READ_ACKED             =   6;  // PCF85162 bus.write-only     bus/restart             acknowledges a read address
  localparam int READ_AS_WRITE          =   7;  // PCF85162 bus.write-only     bus/restart             refuses a read address, then takes what follows
  localparam int COMMAND_ACK_SELECTED   =   8;  // PCF85162 bus.ack-command    bus/acknowledge         acknowledges commands only while selected
  localparam int ADDRESS_ACK_SELECTED   =   9;  // PCF85162 bus.ack-command    bus/acknowledge         acknowledges its address only while selected
  localparam int CONTROL_NOT_ACKED      =  10;  // PCA85133 bus.ack-command    bus/acknowledge         gives no ACK to a control byte that announces data
  localparam int DATA_ACK_ALWAYS        =  11;  // PCF85162 bus.ack-data       bus/acknowledge         acknowledges data while not selected
  localparam int DATA_ACK_AFTER_COUNT   =  12;  // PCF85162 bus.ack-data       bus/acknowledge         judges the ACK after the counter has advanced
  localparam int ACK_ENDS_EARLY         =  13;  // PCF85162 bus.sda            bus/acknowledge         releases SDA while SCL is still high
  localparam int ACK_ENDS_LATE          =  14;  // PCF85162 bus.sda            bus/acknowledge         holds the ACK until the next SCL rise
  localparam int ACK_STARTS_EARLY       =  15;  // PCF85162 bus.sda            bus/acknowledge         pulls SDA while the eighth clock is high
  localparam int RESTART_KEEPS_PHASE    =  16;  // PCF85162 bus.restart        bus/restart             still expects data after a repeated START
  localparam int RESTART_KEEPS_BITS     =  17;  // PCF85162 bus.restart        bus/restart-inside-byte a START inside a byte keeps the bit count
  localparam int RESTART_AFTER_NACK     =  18;  // PCF85162 bus.restart        bus/restart             after a foreign address, only STOP wakes it
  localparam int EMPTY_TRANSFER         =  19;  // PCF85162 bus.format         bus/format              START then STOP at once hides the next START
  localparam int SCL_UNFILTERED         =  20;  // PCF85162 bus.filter         bus/spikes              has no filter on SCL
  localparam int SDA_UNFILTERED         =  21;  // PCF85162 bus.filter         bus/spikes              has no filter on SDA
  localparam int SCL_HIGH_SPIKES        =  22;  // PCF85162 bus.filter         bus/spikes              filters low spikes on SCL, but not high ones
  localparam int NEEDS_HOLD             =  23;  // PCF85162 bus.timing         bus/timing              reads zero data hold as START or STOP
  localparam int NEEDS_SETUP            =  24;  // PCF85162 bus.timing         bus/timing              samples SDA two system clocks before SCL rises
  localparam int SCL_TIMEOUT            =  25;  // PCF85162 bus.timing         bus/slow                gives up when SCL stays low for 25 ms
  localparam int NEEDS_BUS_FREE         =  26;  // PCF85162 bus.timing         bus/timing              misses a START within 2 us of a STOP
  localparam int SELECT_CONTINUES       =  27;  // PCF85162 cmd.continue       cmd/continue            device-select ignores C = 0
  localparam int BLINK_ENDS_COMMANDS    =  28;  // PCF85162 cmd.continue       cmd/continue            blink-select ignores C = 1
  localparam int CONTROL_DATA_STAYS     =  29;  // PCA85133 cmd.control        cmd/control             CO = 1 with RS = 1 takes all the rest as data
  localparam int CONTROL_LOW_BITS       =  30;  // PCA85133 cmd.control        cmd/control             RS counts only if bits 5 to 0 are clear
  localparam int CONTROL_ONE_COMMAND    =  31;  // PCA85133 cmd.control        cmd/control             CO = 0 with RS = 0 takes only one command
  localparam int MODE_BIT_4             =  32;  // PCF85162 cmd.decode         cmd/mode-set            ignores a mode-set whose unused bit is set
  localparam int MODE_CLEARS_POINTER    =  33;  // PCF85162 cmd.decode         cmd/fields-set          mode-set clears the data pointer
  localparam int STOP_CLEARS_POINTER    =  34;  // PCF85162 cmd.decode         cmd/fields-set          STOP clears the data pointer
  localparam int STOP_CLEARS_COUNTER    =  35;  // PCF85162 cmd.decode         cmd/fields-set          STOP clears the subaddress counter
  localparam int BLINK_CLEARS_BANKS     =  36;  // PCF85162 cmd.decode         cmd/fields-set          blink-select clears both bank selectors
  localparam int PAIRS_SWAPPED          =  37;  // PCF85162 ram.fill           ram/fill                1:2 fills row 1 before row 0
  localparam int STATIC_CLEARS_ROW      =  38;  // PCF85162 ram.fill           ram/fill                a static write clears row 1
  localparam int THIRD_CLEARS_ROW       =  39;  // PCF85162 ram.fill           ram/fill                a 1:3 write clears row 3
  localparam int CELL_STUCK_LOW         =  40;  // PCF85162 ram.fill           ram/fill                column 21, row 3 is stuck at 0
  localparam int CELL_STUCK_HIGH        =  41;  // PCA85133 ram.fill           lcd/every-element       column 70, row 1 is stuck at 1
  localparam int PARTIAL_CLEARED        =  42;  // PCF85162 ram.partial-column ram/one-third-standard  1:3 clears row 2 of a byte's third column
  localparam int PARTIAL_SET            =  43;  // PCF85162 ram.partial-column ram/one-third-standard  1:3 sets row 2 of a byte's third column
  localparam int THIRD_STEPS_TWO        =  44;  // PCF85162 ram.pointer        ram/pointer-advance     1:3 advances the pointer by 2
  localparam int POINTER_WAITS          =  45;  // PCF85162 ram.pointer        ram/pointer-advance     the pointer stands still while not selected
  localparam int STORES_UNSELECTED      =  46;  // PCF85162 ram.subaddress     ram/subaddress          stores data while not selected
  localparam int COUNTER_STANDS         =  47;  // PCF85162 ram.subaddress     ram/subaddress          the counter never steps
  localparam int A2_IGNORED             =  48;  // PCF85162 ram.subaddress     bus/acknowledge         stores without comparing pin A2
  localparam int STRADDLE_WRAPS         =  49;  // PCA85133 ram.straddle       cascade/straddle        bits past column 79 land in its own column 0
  localparam int STRADDLE_DROPPED       =  50;  // PCA85133 ram.straddle       cascade/straddle        the next device drops the bits past column 79
  localparam int STRADDLE_FIRST_ACKS    =  51;  // PCA85133 ram.straddle       cascade/straddle        the device where a byte starts gives the ACK
  localparam int INPUT_BANK_STATIC_ONLY =  52;  // PCF85162 ram.bank           ram/bank                1:2 ignores the input bank
  localparam int INPUT_BANK_ROW_1       =  53;  // PCF85162 ram.bank           ram/bank                static input bank 1 is row 1
  localparam int INPUT_BANK_IN_QUARTER  =  54;  // PCF85162 ram.bank           ram/bank                the input bank swaps rows in 1:4
  localparam int DISABLED_AT_VSS        =  55;  // PCF85162 lcd.disabled       lcd/disabled            outputs rest at VSS when disabled again
  localparam int DISABLED_BP_RUNS       =  56;  // PCF85162 lcd.disabled       lcd/disabled            backplanes keep running when disabled again
  localparam int FRAME_25               =  57;  // PCF85162 lcd.frame          lcd/drive-modes         a frame has 25 clocks
  localparam int FRAME_23_IN_THIRD      =  58;  // PCF85162 lcd.frame          lcd/drive-modes         a 1:3 frame has 23 clocks
  localparam int RUNS_WITHOUT_CLK       =  59;  // PCF85162 clock.stopped      clock/stopped           falls back on its oscillator when CLK stops
  localparam int PINS_LATE              =  60;  // PCF85162 lcd.backplane      lcd/drive-modes         pins settle 40 us after the CLK edge
  localparam int BP_REVERSED            =  61;  // PCF85162 lcd.backplane      lcd/drive-modes         1:4 scans from BP3 down to BP0
  localparam int BP3_COPIES_BP2         =  62;  // PCF85162 lcd.backplane      lcd/drive-modes         in 1:3, BP3 repeats BP2
  localparam int BP_PAIRS_IDLE          =  63;  // PCF85162 lcd.backplane      lcd/drive-modes         in 1:2, BP2 and BP3 are never selected
  localparam int POLARITY_BY_MODE       =  64;  // PCF85162 lcd.backplane      lcd/drive-modes         1:3 alone starts with the high phase
  localparam int SEGMENTS_CROSSED       =  65;  // PCF85162 lcd.segment        lcd/every-element       S12 and S13 are crossed
  localparam int LAST_SEGMENT_OFF       =  66;  // PCA85133 lcd.segment        lcd/every-element       the last segment, S79, is always off
  localparam int ROW_LAGS               =  67;  // PCF85162 lcd.segment        lcd/every-element       1:4 segments show the previous slot's row
  localparam int LATCH_SLOW             =  68;  // PCF85162 lcd.segment        lcd/every-element       takes new RAM content only every fourth frame
  localparam int SEGMENT_UNKNOWN        =  69;  // PCF85162 lcd.segment        lcd/every-element       S5 is X in place of VSS (Verilator: VLCD)
  localparam int HALF_BIAS_1_2_ONLY     =  70;  // PCF85162 lcd.bias           lcd/drive-modes         B counts only in 1:2
  localparam int STATIC_THIRDS          =  71;  // PCF85162 lcd.bias           lcd/drive-modes         static off segments use the 1/3 levels
  localparam int HALF_BIAS_FLAG_LOW     =  72;  // PCF85162 lcd.bias           lcd/drive-modes         the divider's middle resistor is never bypassed
  localparam int OUTPUT_FOLLOWS_INPUT   =  73;  // PCF85162 lcd.bank           lcd/bank                shows the input bank
  localparam int OUTPUT_BANK_ROW_1      =  74;  // PCF85162 lcd.bank           lcd/bank                static output bank 1 is row 1
  localparam int OUTPUT_BANK_IN_QUARTER =  75;  // PCF85162 lcd.bank           lcd/bank                the output bank swaps rows in 1:4
  localparam int STATIC_UNEVEN          =  76;  // PCF85162 lcd.dc             lcd/drive-modes         static phases last 13 and 11 clocks
  localparam int LAST_SLOT_ONE_PHASE    =  77;  // PCF85162 lcd.dc             lcd/drive-modes         the last 1:4 slot never inverts
  localparam int IDLE_BP_SWAPPED        =  78;  // PCF85162 lcd.rms            lcd/drive-modes         unselected backplanes swap 1/3 and 2/3
  localparam int OFF_LEVELS_SWAPPED     =  79;  // PCF85162 lcd.rms            lcd/drive-modes         off segments swap 1/3 and 2/3
  localparam int BLINK_DOUBLE           =  80;  // PCF85162 blink.rate         blink/rate-1            every blink period is twice too long
  localparam int BLINK_3_AS_2           =  81;  // PCF85162 blink.rate         lcd/long-run            BF = 3 blinks like BF = 2
  localparam int BLINK_DUTY             =  82;  // PCF85162 blink.duty         blink/rate-1            is blank for a quarter of the period
  localparam int BLINK_LONG_FRAME       =  83;  // PCF85162 blink.rate         blink/rate-1            each half period is a sixteenth too long
  localparam int ALTERNATE_IGNORED      =  84;  // PCF85162 blink.alternate    blink/alternate         1:2 blanks instead of changing bank
  localparam int ALTERNATE_STEADY       =  85;  // PCF85162 blink.alternate    blink/alternate         AB = 1 stops the blinking in 1:3 and 1:4
  localparam int OSCILLATOR_FAST        =  86;  // PCF85162 clock.source       clock/internal          the oscillator runs at 2800 Hz
  localparam int CLK_NOT_DRIVEN         =  87;  // PCF85162 clock.source       clock/internal          the oscillator does not reach pin CLK
  localparam int FF_IGNORED             =  88;  // PCA85133 clock.source       clock/internal-ff-low   runs at 1700 Hz whatever FF is
  localparam int SYNC_ABSENT            =  89;  // PCF85162 sync.assert        sync/assert             neither pulls nor watches SYNC
  localparam int SYNC_SHORT             =  90;  // PCF85162 sync.assert        sync/assert             pulls SYNC for 0.5 us
  localparam int SYNC_AT_BP0            =  91;  // PCF85162 sync.assert        sync/assert             pulls SYNC at the first backplane
  localparam int SYNC_ALWAYS_18         =  92;  // PCF85162 sync.assert        sync/assert             pulls SYNC at clock 18 in every mode
  localparam int SYNC_NEEDS_ENABLE      =  93;  // PCF85162 sync.assert        lcd/disabled            pulls SYNC only while enabled, though its frames run on
  localparam int SYNC_NOT_WATCHED       =  94;  // PCF85162 sync.follow        sync/follow             pulls SYNC but never watches it
  localparam int SYNC_OFF_BY_ONE        =  95;  // PCF85162 sync.follow        sync/follow             aligns one clock behind
  localparam int RESET_ENABLED          =  96;  // PCF85162 reset.state        reset/defaults          powers up enabled
  localparam int RESET_STATIC           =  97;  // PCF85162 reset.state        reset/defaults          powers up in static mode
  localparam int RESET_MISSES_POINTER   =  98;  // PCF85162 reset.state        reset/first-write       the data pointer has no reset
  localparam int RESET_INPUT_BANK       =  99;  // PCF85162 reset.state        reset/defaults          powers up with input bank 1
  localparam int RESET_BLINKING         = 100;  // PCF85162 reset.state        reset/no-blink          powers up blinking
  localparam int DUMMY_BYTE_DEAFENS     = 101;  // PCA85262 reset.none         reset/initialization    the dummy byte hides the next START
  localparam int FIRST_SELECT_LOST      = 102;  // PCA85262 reset.none         reset/first-write       the first device-select after power-on is lost
  localparam int NO_SYNC_AND_BAD_CELL   = 103;  // PCF85162 ram.fill           ram/fill                has no SYNC, and column 21, row 3 is stuck at 0
  localparam int SYNC_ODD_FRAMES        = 104;  // PCF85162 sync.assert        sync/assert             pulls SYNC in every other frame
  localparam int RESTART_CLEARS_BANK    = 105;  // PCF85162 bus.restart        cmd/outlast-bus         a repeated START clears the input bank
  localparam int READ_CLEARS_BLINK      = 106;  // PCF85162 cmd.decode         cmd/outlast-bus         a read address stops the blinking
  localparam int BANK_LOST_WHILE_OFF    = 107;  // PCF85162 ram.bank           ram/every-setting       ignores the input bank while E = 0 and B = 1
  localparam int SYNC_DEAF_AT_HALF      = 108;  // PCF85162 sync.follow        sync/follow-any         does not watch SYNC at 1/2 bias
  localparam int BLINK_GLITCH           = 109;  // PCF85162 blink.rate         blink/rate-1            blinking acts one system clock before the phase
  localparam int SYNC_DEAF_MASTER       = 110;  // PCF85162 sync.follow        sync/follow-master      does not watch SYNC while OSC is low
  localparam int SYNC_FOLLOWS_TWICE     = 111;  // PCF85162 sync.follow        sync/follow             stops watching SYNC after two alignments
  localparam int EIGHTH_WRAPS           = 112;  // PCA85133 ram.straddle       cascade/last-device     bits past the eighth device go to the first
  localparam int SELECT_KEEPS_STEP      = 113;  // PCF85162 ram.subaddress     ram/overflow            the counter still steps after a device-select
  localparam int MODE_CANCELS_STEP      = 114;  // PCF85162 ram.subaddress     ram/overflow            a mode-set cancels the counter's step
  localparam int STATIC_STEPS_AT_ONCE   = 115;  // PCF85162 ram.subaddress     firmware/static-refresh the counter steps at once in static, and later in other modes
  localparam int ACK_SLOW               = 116;  // PCF85162 bus.timing         bus/acknowledge         gives the ACK just over 1 us after SCL falls
  localparam int RELEASE_SLOW           = 117;  // PCF85162 bus.timing         bus/acknowledge         ends the ACK just over 1 us after SCL falls
  localparam int STRETCHES              = 118;  // PCF85162 bus.stretch        bus/acknowledge         pulls SCL for one system clock after each byte
  localparam int BYTE_256_IS_COMMAND    = 119;  // PCF85162 cmd.continue       bus/long-transfers      takes a transfer's 256th byte for a command
  localparam int DATA_1000_IS_CONTROL   = 120;  // PCA85133 cmd.control        bus/long-transfers      expects a control byte after 1,000 bytes of data
  localparam int FOREIGN_512_WAKES      = 121;  // PCF85162 bus.address        bus/long-transfers      takes the 512th byte of another's transfer for an address
  localparam int BYTE_65536_IS_COMMAND  = 122;  // PCF85162 cmd.continue       soak/long-transfers     takes a transfer's 65,536th byte for a command
  localparam int SCL_LONG_TIMEOUT       = 123;  // PCF85162 bus.timing         bus/slow                gives up when SCL stays low for 100 ms, except in an ACK
  localparam int SCL_HIGH_TIMEOUT       = 124;  // PCF85162 bus.timing         bus/slow                takes 25 ms with both lines high for an idle bus
  localparam int BANK_WAITS_FOR_STOP    = 125;  // PCF85162 lcd.bank           bus/no-stop             takes the output bank only at a START or STOP
  localparam int BLINK_WAITS_FOR_STOP   = 126;  // PCF85162 blink.rate         bus/no-stop             takes blink-select only at a START or STOP
  localparam int RAM_WAITS_FOR_STOP     = 127;  // PCF85162 ram.fill           bus/no-stop             shows new RAM content only after a START or STOP
  localparam int WRITE_LOST_AT_CLK      = 128;  // PCF85162 ram.fill           ram/write-at-clk        drops a byte that arrives in the system clock in which the pins move
  localparam int CLOCKS_WITHOUT_START   = 129;  // PCF85162 bus.format         bus/format              takes clocks after a STOP for an address
  localparam int INVERTED_AFTER_SET     = 130;  // PCF85162 lcd.segment        lcd/transitions         inverts the picture for a frame after every mode-set
  localparam int MIRRORED_IN_NEW_MODE   = 131;  // PCF85162 lcd.segment        lcd/transitions         segments have the other polarity for a frame after a change of mode
  localparam int RESTART_INVERTS        = 132;  // PCF85162 lcd.segment        lcd/transitions         a mode-set that changes nothing restarts the frame, inverted for one clock
  localparam int RESTART_GLITCHES       = 133;  // PCF85162 lcd.segment        lcd/transitions         every mode-set restarts the frame, and S3 glitches as it arrives
  localparam int RESTART_KEEPS_ROW      = 134;  // PCF85162 lcd.segment        lcd/transitions         every mode-set restarts the frame, whose first slot shows the row before
  localparam int LIT_ON_ENABLE          = 135;  // PCF85162 lcd.segment        lcd/transitions         lights every element for a frame when enabled again
  localparam int BP_ALL_IN_NEW_BIAS     = 136;  // PCF85162 lcd.backplane      lcd/transitions         selects all backplanes for a frame after a change of bias
  localparam int LIT_AFTER_SYNC         = 137;  // PCF85162 lcd.segment        sync/outside            lights every element for three clocks after following SYNC
  localparam int ROW_LAGS_AFTER_SYNC    = 138;  // PCF85162 lcd.segment        sync/outside            shows the previous slot's row for a frame after following SYNC
  localparam int BLINK_START_INVERTS    = 139;  // PCF85162 lcd.segment        lcd/transitions         blanks to VLCD, and inverts the picture for a frame as blinking starts
  localparam int STILL_PINS_DIP         = 140;  // PCF85162 lcd.segment        lcd/drive-modes         segments that keep their level pass through 1/3 with those that move
  localparam int FRAME_256_LONG         = 141;  // PCF85162 lcd.frame          lcd/long-run            every 256th frame has 25 clocks
  localparam int FRAME_1024_LONG        = 142;  // PCF85162 lcd.frame          lcd/long-run            every 1024th frame has 25 clocks
  localparam int BLINK_WRAPS_LATE       = 143;  // PCF85162 blink.rate         lcd/long-run            the blink divider loses a frame in every 512
  localparam int BLINK_STAYS_BLANK      = 144;  // PCF85162 blink.rate         blink/rate-1            BF = 0 in the off half leaves the display blank until that half ends
  localparam int BLINK_BRIEF            = 145;  // PCF85162 blink.rate         blink/modes             in 1:3 the off half lasts one frame
  localparam int SYNC_POLLED            = 146;  // PCF85162 sync.follow        sync/outside            looks at SYNC only as CLK falls
  localparam int SYNC_NEEDS_2_US        = 147;  // PCF85162 sync.follow        sync/outside            filters out SYNC pulses shorter than 2 us
  localparam int SYNC_DEAF_CLK_LOW      = 148;  // PCF85162 sync.follow        sync/outside            does not watch SYNC while CLK is low
  localparam int SYNC_DEAF_AFTER_10_US  = 149;  // PCF85162 sync.follow        sync/outside            watches SYNC only for 10 us after CLK rises
  localparam int SYNC_DEAF_IN_SLOT_1    = 150;  // PCF85162 sync.follow        sync/outside            does not watch SYNC in the second slot of 1:4
  localparam int SYNC_22_DEAF_MASTER    = 151;  // PCF85162 sync.follow        sync/outside-master     pulls SYNC at clock 22 in every mode, and is deaf while OSC is low
  localparam int CLK_OUT_HIGH_1_US      = 152;  // PCF85162 clock.source       clock/internal          pin CLK is high for 1 us in each period
  localparam int CLK_OUT_LOW_55_US      = 153;  // PCF85162 clock.source       clock/internal          pin CLK is low for 55 us in each period
  localparam int NEEDS_CLK_HIGH         = 154;  // PCF85162 clock.source       clock/external          misses the CLK period after a high time below 65 us
  localparam int NEEDS_CLK_LOW          = 155;  // PCF85162 clock.source       clock/external          misses the CLK period after a low time below 65 us
  localparam int PARKS_AT_SLOW_CLK      = 156;  // PCF85162 clock.source       clock/external          takes a CLK below 1 kHz for stopped, and parks its pins
  localparam int PARKS_WITHOUT_CLK      = 157;  // PCF85162 clock.stopped      clock/stopped           parks its pins at VLCD after 1.1 ms without CLK
  localparam int BUS_NEEDS_CLK          = 158;  // PCF85162 clock.stopped      clock/stopped           ignores the bus after 1.1 ms without CLK
  localparam int BLINK_MOSTLY_BLANK     = 159;  // PCF85162 blink.duty         blink/rate-1            is blank, at VLCD, for seven eighths of the period
  localparam int RAM_LATE               = 160;  // PCF85162 ram.fill           ram/fill                stores a byte 512 system clocks after its last bit
  localparam int LAST_CELL_STUCK        = 161;  // PCF8576D ram.fill           lcd/every-element       column 39, row 3 is stuck at 0
  localparam int LAST_SEGMENT_REPEATS   = 162;  // PCF8576D lcd.segment        lcd/every-element       S39 repeats S38
  localparam int POINTER_HAS_5_BITS     = 163;  // PCF8576D ram.pointer        ram/pointer-load        load-data-pointer drops P5
  localparam int STEP_WAITS_FOR_DATA    = 164;  // PCF8576D ram.subaddress     ram/overflow            the counter steps only when more data follows column 39
  localparam int HIGH_PHASE_FIRST       = 165;  // PCF8576D lcd.backplane      lcd/drive-modes         each slot starts with the high phase, unlike figures 7 to 11
  localparam int INVERTS_BY_HALF_FRAME  = 166;  // PCF8576D lcd.backplane      lcd/drive-modes         selects all backplanes in one polarity, then all in the other
  localparam int RESET_MISSES_BANK      = 167;  // PCF85162 reset.state        reset/first-write       the output bank has no reset
  localparam int RESET_BLINKS_SLOWLY    = 168;  // PCF85162 reset.state        lcd/drive-modes         powers up with BF = 2
  localparam int ADDRESS_WRONG          = 169;  // PCF85162 bus.address        bus/address             listens at 3Ch + SA0

  // These are no bugs. Each is a legal chip that a stricter checker would fail.
  localparam bit [31:0] CROSSES_LEVELS      = 901;  // a pin that moves passes through 1/3, and rings, for 28 us
  localparam bit [31:0] WRITES_CROSS_LEVELS = 902;  // the same, and RAM content reaches the pins between two edges of CLK
  localparam bit [31:0] RESTARTS_ALWAYS     = 903;  // every mode-set restarts the frame at once, the segments 1 us late
  localparam bit [31:0] KEEPS_ROW           = 904;  // a new mode or SYNC leaves the row as it is until the next slot, and the bias generator does not wait for CLK
  localparam bit [31:0] SEGMENTS_KEEP_MODE  = 905;  // the segments keep the old mode until the frame ends
  localparam bit [31:0] ALIGNS_AT_RELEASE   = 906;  // takes the end of a SYNC pulse for the end of its own
  localparam bit [31:0] FILTERS_CLK         = 907;  // acts 20 us after CLK rises, and only if it was low for 59 us

  // Only these need the timers of the display side. For all others the timers stop at 2, so that the
  // design comes to rest between two edges of CLK.
  function automatic bit keeps_time(int bug);
    case (bug)
      RUNS_WITHOUT_CLK, PINS_LATE, SYNC_SHORT, SYNC_NEEDS_2_US, SYNC_DEAF_AFTER_10_US,
      CLK_OUT_HIGH_1_US, NEEDS_CLK_HIGH, NEEDS_CLK_LOW, PARKS_AT_SLOW_CLK, PARKS_WITHOUT_CLK,
      BUS_NEEDS_CLK, STILL_PINS_DIP, CROSSES_LEVELS, WRITES_CROSS_LEVELS, RESTARTS_ALWAYS, FILTERS_CLK:
      return 1;
      default: return 0;
    endcase
  endfunction

  function automatic int count_on(int timer, int bug);
    return timer < 2 || keeps_time(bug) ? timer + 1 : timer;
  endfunction
endpackage
