/* Finds out when one device is at rest: its inputs and outputs are steady, it prints nothing, and
 * its state is what it was one or more clocks ago. It then repeats those clocks until an input
 * moves, so they need not be evaluated.
 *
 * The state is copied now and then, and compared with that copy at the rising edges that follow.
 * When to copy decides only how soon rest is found, never whether the answer is right. */
#ifndef LCDCOSIM_SIM_RUNTIME_REST_H
#define LCDCOSIM_SIM_RUNTIME_REST_H

#include "link.h"

enum { REST_CAUSES = 16 };

typedef struct {
    /* A byte of the state that differed last time, and its value in the copy. While it differs
     * there is no need to compare the rest. */
    const uint8_t *witness;
    uint8_t expected;
    uint64_t clocks; /* the rising edges evaluated so far, as are the other times here */
    uint64_t next_copy;
    uint64_t period; /* of the last rest, in clocks */

    link_snapshot_t snapshot;
    const link_setup_t *setup;
    uint32_t witness_offset;
    uint64_t copied_at, prints_at_copy;
    uint64_t woken_at, examine_after;
    uint32_t copies; /* since an input moved */
    /* For each kind of input change: how long the design takes to settle, in quarters of a clock.
     */
    uint8_t settling[REST_CAUSES];
    uint8_t *cause;
    uint64_t credit, credited_at, price;
    bool enabled;
} rest_t;

/* `snapshot` gives the state, its size and its members. `setup` must outlive the detector. */
void rest_open(rest_t *rest, link_snapshot_t snapshot, const link_setup_t *setup);
void rest_close(rest_t *rest);

/* These inputs have moved, after `skipped` clocks that were not evaluated. */
void rest_restart(rest_t *rest, uint32_t moved, uint32_t inputs, uint64_t skipped);

/* Drops the copy, because an output has changed since it was made. */
static inline void rest_forget(rest_t *rest) {
    static const uint8_t zero = 0;
    rest->witness = &zero;
    rest->expected = 1;
}

/* No rest will be found from now on. */
static inline void rest_disable(rest_t *rest) {
    rest_forget(rest);
    rest->next_copy = UINT64_MAX;
    rest->enabled = false;
}

bool rest_look(rest_t *rest, uint64_t prints);

/* Call it after each rising edge. `prints` counts what the design has printed. */
static inline bool rest_found(rest_t *rest, const uint64_t *prints) {
    return __builtin_expect(++rest->clocks >= rest->next_copy || *rest->witness == rest->expected,
                            0) &&
           rest_look(rest, *prints);
}

#endif
