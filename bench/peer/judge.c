/* The model and the bench's own comparison, as a shared library for the cocotb test. */
#include <string.h>

#include "bench/events.h"
#include "harness/base/board.h"
#include "harness/bench/scoreboard.h"

enum { LINE_BITS = 5, LINE_SYNC = 1 << 4, FLAG_BITS = 4, MAX_BITS = 8192 };

void judge_open(const char *part, uint32_t devices);

/* `time_ns` counts from the end of the reset, and `bits` is cascade.v's `seen`, highest bit first.
 * Returns the name of the first rule that was broken, or NULL. */
const char *judge_clock(uint64_t time_ns, const char *bits);

static scoreboard_t scoreboards[BOARD_MAX_DEVICES];
static uint32_t scoreboard_count;
static char last_bits[MAX_BITS];
static const char *broken;

static bool on_violation(void *context, scoreboard_t *scoreboard,
                         const lcd_violation_t *violation) {
    (void)context;
    (void)scoreboard;
    broken = broken != NULL ? broken : lcd_rule_name(violation->rule);
    return false;
}

void judge_open(const char *part, uint32_t devices) {
    scoreboard_count = devices;
    for (uint32_t i = 0; i < devices; i++) {
        lcd_straps_t straps = {.sa0 = (uint8_t)(i / 8), .a = i % 8, .osc = true, .ff = true};
        scoreboards[i].listener = on_violation;
        scoreboards[i].ram_visible = true;
        scoreboards[i].system_hz = EVENTS_SYSTEM_HZ;
        scoreboard_init(&scoreboards[i], lcd_part_find(part), straps, NULL);
    }
}

/* Moves `*end` back over `count` bits, and adds them to `words`. */
static void take_bits(const char **end, uint64_t *words, uint32_t count) {
    for (uint32_t bit = 0; bit < count; bit++) {
        words[bit / 64] |= (uint64_t)(*--*end == '1') << bit % 64;
    }
}

static void read_outputs(scoreboard_t *scoreboard, const char **end) {
    uint32_t columns = lcd_chip_part(&scoreboard->model)->columns;
    sim_outputs_t outputs = {0};
    uint64_t head = 0;
    take_bits(end, &head, FLAG_BITS + 2 * LCD_BACKPLANES);
    take_bits(end, outputs.value.s, 2 * columns);
    take_bits(end, outputs.value.ram, LCD_ROWS * columns);
    outputs.value.flags = head & ((1U << FLAG_BITS) - 1);
    outputs.value.bp = (uint32_t)(head >> FLAG_BITS);
    scoreboard_read(scoreboard, &outputs);
}

static uint32_t pins_of(const scoreboard_t *scoreboard, uint64_t lines) {
    bool sync = (lines & LINE_SYNC) || scoreboard->seen.sync_pull == LCD_BIT_1;
    return (lines & EVENT_SCL ? LCD_PIN_SCL : 0U) | (lines & EVENT_SDA ? LCD_PIN_SDA : 0U) |
           (lines & EVENT_CLK ? LCD_PIN_CLK : 0U) | (sync ? LCD_PIN_SYNC : 0U);
}

const char *judge_clock(uint64_t time_ns, const char *bits) {
    size_t length = strlen(bits);
    const char *end = bits + length;
    uint64_t lines = 0;
    take_bits(&end, &lines, LINE_BITS);
    bool changed = memcmp(bits, last_bits, length - LINE_BITS) != 0;
    memcpy(last_bits, bits, length);
    for (scoreboard_t *scoreboard = scoreboards; scoreboard < scoreboards + scoreboard_count;
         scoreboard++) {
        while (lcd_chip_deadline(&scoreboard->model) < time_ns) {
            lcd_chip_tick(&scoreboard->model, lcd_chip_deadline(&scoreboard->model),
                          lcd_chip_pins(&scoreboard->model));
            scoreboard_judge(scoreboard);
        }
        if (changed) {
            read_outputs(scoreboard, &end);
        }
        lcd_chip_tick(&scoreboard->model, time_ns, pins_of(scoreboard, lines));
        scoreboard_judge(scoreboard);
    }
    return broken;
}
