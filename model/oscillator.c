#include "oscillator.h"

#include <stddef.h>

enum {
    SECOND_NS = 1000000000,
    /* A divider that is right on average still has to place each edge on a system clock. */
    JITTER_PARTS = 1000,
    /* A divider without a reset may have to run through all its counts first. */
    START_NS = 50000000,
};

void lcd_oscillator_init(lcd_oscillator_t *oscillator, const lcd_clock_range_t *range,
                         uint32_t least_level_ns) {
    *oscillator = (lcd_oscillator_t){.deadline_ns = UINT64_MAX, .level_ns = UINT64_MAX};
    if (range != NULL) {
        oscillator->shortest_ns = SECOND_NS / range->max_hz;
        oscillator->shortest_ns -= oscillator->shortest_ns / JITTER_PARTS;
        oscillator->longest_ns = SECOND_NS / range->min_hz;
        oscillator->longest_ns += oscillator->longest_ns / JITTER_PARTS;
        oscillator->least_level_ns = least_level_ns - least_level_ns / JITTER_PARTS;
        oscillator->deadline_ns = START_NS;
    }
}

void lcd_oscillator_edge(lcd_oscillator_t *oscillator, uint64_t time_ns, bool high) {
    if (oscillator->longest_ns == 0 || time_ns < LCD_POWER_ON_NS) {
        return;
    }
    oscillator->level_ns = oscillator->moved_ns != 0 ? time_ns - oscillator->moved_ns : UINT64_MAX;
    oscillator->moved_ns = time_ns;
    oscillator->high = high;
    if (!high) {
        return;
    }
    oscillator->period_ns = oscillator->rose_ns != 0 ? time_ns - oscillator->rose_ns : 0;
    oscillator->rose_ns = time_ns;
    /* The wait is long enough that a slow clock is reported with its period, not as missing. */
    oscillator->deadline_ns = time_ns + 4 * oscillator->longest_ns;
}

void lcd_oscillator_miss(lcd_oscillator_t *oscillator) {
    oscillator->deadline_ns = oscillator->period_ns = UINT64_MAX;
}

bool lcd_oscillator_check(const lcd_oscillator_t *oscillator, lcd_violation_t *violation) {
    uint64_t period = oscillator->period_ns;
    if (oscillator->level_ns < oscillator->least_level_ns && period != UINT64_MAX) {
        *violation = (lcd_violation_t){.signal = LCD_SIGNAL_CLK,
                                       .actual = oscillator->level_ns,
                                       .detail = oscillator->high ? "low" : "high",
                                       .rule = LCD_RULE_CLOCK_SOURCE};
        return false;
    }
    if (period == 0 || (period >= oscillator->shortest_ns && period <= oscillator->longest_ns)) {
        return true;
    }
    *violation = (lcd_violation_t){.signal = LCD_SIGNAL_CLK,
                                   .actual = period == UINT64_MAX ? 0 : period,
                                   .rule = LCD_RULE_CLOCK_SOURCE};
    return false;
}
