/* The Verilated models of a cascade, for C. The clock is the only signal that it knows. */
#ifndef LCDCOSIM_SIM_RUNTIME_SHIM_H
#define LCDCOSIM_SIM_RUNTIME_SHIM_H

#include <stddef.h>

#include "link.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct shim shim_t;

/* The models are named device0, device1 and so on. A design that stops says so in `state`. */
shim_t *shim_open(const link_setup_t *setup, link_state_t *state);
void shim_close(shim_t *shim);

/* Verilator keeps its current context in a global. Call this before any other use. */
void shim_enter(shim_t *shim);

/* Where a public variable is kept, and the size of one word of it; or NULL. */
void *shim_storage(shim_t *shim, const char *scope, const char *name, size_t *word_size);

/* Until its reset ends a design's state is random, so assertions and toggles count from here. */
void shim_end_reset(shim_t *shim);

/* One device's model and its clock pin, for the caller to keep. */
typedef struct {
    void *model;
    uint8_t *clk;
} shim_device_t;

shim_device_t shim_device(shim_t *shim, uint32_t index);

/* The device's whole state, as `now`, `size` and `members`. */
link_snapshot_t shim_snapshot(shim_device_t device);

/* Counts how often any design has printed. */
extern uint64_t shim_prints;

void shim_set_time(shim_t *shim, uint64_t now_ns);
void shim_evaluate(shim_device_t device);

/* When the next # delay ends, rounded up; UINT64_MAX if none is pending. */
uint64_t shim_next_event(shim_t *shim);
void shim_run_events(shim_t *shim, uint64_t until_ns);

void shim_dump(shim_t *shim, uint64_t now_ns);

#ifdef __cplusplus
}
#endif

#endif
