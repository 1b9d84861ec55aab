/* Samples functional coverage from a run. It rebuilds the transfers and the clock from what the
 * bench saw on the wires, and knows nothing of what the generator meant to send. */
#ifndef LCDCOSIM_RANDOM_SAMPLER_H
#define LCDCOSIM_RANDOM_SAMPLER_H

#include "harness/random/predictor.h"
#include "harness/verdict/run.h"

typedef struct {
    run_sampler_t sampler; /* give this to the run */
    const bench_t *bench;
    predictor_t covergroup;

    bool busy; /* between a START and the next START or STOP */
    transfer_t transfer;
    uint8_t bytes[TRANSFER_MAX_BYTES];
    size_t count;
    uint32_t rises, spike_count;
    uint8_t bits;

    bool dropping;          /* a device is missing CLK */
    uint32_t strict_clocks; /* in a row, with one legal level for every backplane */
} sampler_t;

void sampler_init(sampler_t *sampler);

#endif
