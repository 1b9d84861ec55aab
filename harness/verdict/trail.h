/* What happened before a failure, kept as the run goes so that naming.c can tell who is to blame.
 *
 * A wrong register shows only later, at some output. So for each register the trail keeps the rules
 * whose breach could have changed it since it was last set, or last seen to be right. */
#ifndef LCDCOSIM_VERDICT_TRAIL_H
#define LCDCOSIM_VERDICT_TRAIL_H

#include "harness/bench/bench.h"

#define RULE(name) LCD_RULE_BIT(LCD_RULE_##name)

typedef enum {
    REGISTER_POINTER,
    REGISTER_COUNTER,
    REGISTER_INPUT_BANK,
    REGISTER_MODE,
    REGISTER_BIAS,
    REGISTER_ENABLE,
    REGISTER_OUTPUT_BANK,
    REGISTER_BLINK,
    REGISTER_COUNT,
} register_id_t;

typedef struct {
    lcd_rule_set_t since[REGISTER_COUNT];
    lcd_rule_set_t since_byte[REGISTER_COUNT]; /* the part of that from the last byte on */
    lcd_rule_set_t
        advanced[REGISTER_COUNT]; /* what the last byte did, which cannot have misplaced itself */
    uint32_t confirmed;           /* a bit for each register that the last byte used */
    /* By register and drive mode, a bit for each value that has been seen to work. */
    uint64_t worked[REGISTER_COUNT][LCD_BACKPLANES];
    /* With the RAM out of sight: the rules behind the data that the pins have yet to show, and
     * behind the data that they have shown. */
    lcd_rule_set_t unshown, shown;
    lcd_rule_set_t this_transfer; /* rules that bear on where the interface stands in a transfer */
    lcd_ram_t ram_before_byte, ram_at_ack; /* the design's own */
    bool busy;
} device_trail_t;

/* A device just after a byte. A store may fall due when the next byte is already in, so the trail
 * keeps the bytes that the design's RAM was seen to lack. */
typedef struct {
    device_trail_t trail;
    lcd_controller_t before, after;
    lcd_byte_t byte;
    lcd_ram_t seen;
    uint64_t time_ns;
} byte_trail_t;

/* The latest timing on the controller's side of the bus. */
typedef struct {
    uint64_t moved_ns[2], moved_before_ns[2]; /* of SCL, then SDA */
    bool low[2];
    uint64_t low_ns, high_ns, hold_ns, longest_low_ns;
    uint32_t spike_count;
    bool spike_on_sda, spike_in_high;
    uint64_t spike_ns, spike_offset_ns; /* its width, and how long after an edge of SCL it came */
} wire_trail_t;

typedef struct {
    device_trail_t devices[BOARD_MAX_DEVICES];
    byte_trail_t lagging[BOARD_MAX_DEVICES][2]; /* the last two, the later one first */
    wire_trail_t wires;
    uint64_t bytes;     /* on the bus so far, whoever they were for */
    bool ram_trusted;   /* the RAM is out of sight, but has been read and found right */
    bool timing_tested; /* a byte for the board came at a limit of the bus's timing */
} trail_t;

void trail_init(trail_t *trail, const lcd_part_t *part);

/* Takes a device's LCD_EVENT_ bits. */
void trail_event(trail_t *trail, const bench_t *bench, uint32_t device, uint32_t events);

/* Takes a step that has just been played. */
void trail_step(trail_t *trail, const step_t *step, uint64_t now_ns);

/* Records that the device's pins have shown what its RAM holds. */
void trail_shown(device_trail_t *trail);

/* Whether the register has had the effect that it should, with the value and in the drive mode that
 * `state` has. */
bool trail_has_worked(const device_trail_t *trail, register_id_t id, const lcd_controller_t *state);

/* cmd.continue or cmd.control. */
lcd_rule_t trail_framing_rule(const lcd_part_t *part);

/* reset.state or reset.none. */
lcd_rule_t trail_reset_rule(const lcd_part_t *part);

/* The device as it is now. */
byte_trail_t trail_of_byte(const trail_t *trail, const bench_t *bench, uint32_t device);

#endif
