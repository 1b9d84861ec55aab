/* Checks the period of the internal clock, as it shows on pin CLK (PCF85162 rev. 5, 7.4.1 and Table
 * 20). */
#ifndef LCDCOSIM_MODEL_OSCILLATOR_H
#define LCDCOSIM_MODEL_OSCILLATOR_H

#include "violation.h"

typedef struct {
    uint64_t shortest_ns, longest_ns;
    uint64_t rose_ns;     /* 0 until the first edge after the reset */
    uint64_t deadline_ns; /* for the next rising edge */
    uint64_t period_ns;   /* the last period; 0 before there is one */
} lcd_oscillator_t;

/* A NULL range means that the oscillator is switched off. */
void lcd_oscillator_init(lcd_oscillator_t *oscillator, const lcd_clock_range_t *range);
void lcd_oscillator_rise(lcd_oscillator_t *oscillator, uint64_t time_ns);

/* Call when the deadline passes with no edge. */
void lcd_oscillator_miss(lcd_oscillator_t *oscillator);

bool lcd_oscillator_check(const lcd_oscillator_t *oscillator, lcd_violation_t *violation);

#endif
