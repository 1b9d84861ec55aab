/* The system clock. It starts low, and edge n comes n half periods after time 0, rounded up to a
 * whole nanosecond. */
#ifndef LCDCOSIM_SIM_RUNTIME_CLOCK_H
#define LCDCOSIM_SIM_RUNTIME_CLOCK_H

#include <stdbool.h>
#include <stdint.h>

enum { NS_PER_HALF_SECOND = 500000000 };

typedef struct {
    uint64_t edges; /* those that have passed; the clock is high if their number is odd */
    uint64_t next_ns;
    int64_t early; /* the next edge is exactly `early` / `hz` nanoseconds before `next_ns` */
    int64_t hz;
    uint64_t whole_ns; /* half a period, with the remainder below */
    int64_t remainder;
} system_clock_t;

static inline void clock_pass_edge(system_clock_t *clock) {
    clock->edges++;
    clock->early -= clock->remainder;
    bool carry = clock->early < 0;
    clock->early += carry * clock->hz;
    clock->next_ns += clock->whole_ns + carry;
}

/* Passes every edge up to and including this time, in one step. */
static inline void clock_seek(system_clock_t *clock, uint64_t now_ns) {
    uint64_t hz = (uint64_t)clock->hz;
    uint64_t into_half_second = now_ns % NS_PER_HALF_SECOND * hz;
    clock->edges = now_ns / NS_PER_HALF_SECOND * hz + into_half_second / NS_PER_HALF_SECOND;
    /* The time to the next edge, in units of 1 / hz nanoseconds. */
    uint32_t ahead = NS_PER_HALF_SECOND - (uint32_t)(into_half_second % NS_PER_HALF_SECOND);
    uint32_t ahead_ns = (ahead + (uint32_t)hz - 1) / (uint32_t)hz;
    clock->next_ns = now_ns + ahead_ns;
    clock->early = (int64_t)(ahead_ns * hz - ahead);
}

/* With 0 Hz no edge ever comes. */
static inline system_clock_t clock_start(uint32_t hz) {
    if (hz == 0) {
        return (system_clock_t){.next_ns = UINT64_MAX};
    }
    system_clock_t clock = {
        .hz = hz, .whole_ns = NS_PER_HALF_SECOND / hz, .remainder = NS_PER_HALF_SECOND % hz};
    clock_seek(&clock, 0);
    return clock;
}

#endif
