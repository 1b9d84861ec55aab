/* Checks the internal clock, as it shows on pin CLK (PCF85162 rev. 5, 7.4.1 and Table 20). Its
 * period must be in range. It is also the external clock of the rest of a cascade, and so must keep
 * the least high and low times. */
#ifndef LCDCOSIM_MODEL_OSCILLATOR_H
#define LCDCOSIM_MODEL_OSCILLATOR_H

#include "violation.h"

typedef struct {
    uint64_t shortest_ns, longest_ns;
    uint64_t rose_ns;     /* 0 until the first edge after the reset */
    uint64_t deadline_ns; /* for the next rising edge */
    uint64_t period_ns;   /* the last period; 0 before there is one */
    uint64_t least_level_ns;
    uint64_t moved_ns; /* the last edge of either kind; 0 until the first after the reset */
    uint64_t level_ns; /* the time between the last two edges; UINT64_MAX before there are two */
    bool high;
} lcd_oscillator_t;

/* A NULL range means that the oscillator is switched off. */
void lcd_oscillator_init(lcd_oscillator_t *oscillator, const lcd_clock_range_t *range,
                         uint32_t least_level_ns);
void lcd_oscillator_edge(lcd_oscillator_t *oscillator, uint64_t time_ns, bool high);

/* Call when the deadline passes with no edge. */
void lcd_oscillator_miss(lcd_oscillator_t *oscillator);

bool lcd_oscillator_check(const lcd_oscillator_t *oscillator, lcd_violation_t *violation);

#endif
