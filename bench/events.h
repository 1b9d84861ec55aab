/* A vector expanded beforehand, for the contenders that cannot read one.
 *
 * The file holds a 64-bit word for each pin event: the time in nanoseconds, and below it a byte of
 * what the board drives from then on. The last word marks the end. */
#ifndef LCDCOSIM_BENCH_EVENTS_H
#define LCDCOSIM_BENCH_EVENTS_H

#include <stdint.h>

enum { EVENTS_SYSTEM_HZ = 12000000, EVENT_TIME_SHIFT = 8 };
enum { EVENT_RST_N = 1 << 0, EVENT_SCL = 1 << 1, EVENT_SDA = 1 << 2, EVENT_CLK = 1 << 3 };

/* Powers up and makes CLK as the bench does. Returns the number of system clocks in the run. */
uint64_t events_expand(const char *vector, const char *part, const char *path);

#endif
