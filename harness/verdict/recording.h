/* One device's pins over a run, to be judged again under other choices. */
#ifndef LCDCOSIM_VERDICT_RECORDING_H
#define LCDCOSIM_VERDICT_RECORDING_H

#include "harness/base/error.h"
#include "harness/bench/observer.h"
#include "model/inspect.h"

#include <stdio.h>

typedef struct {
    uint64_t time_ns;
    uint32_t pins;
    uint32_t changed; /* the lcd_signal_t that differ from the entry before */
} recording_entry_t;

/* The entries are kept in a temporary file, since a dump may be of any length. */
typedef struct {
    observer_t observer;
    const lcd_part_t *part;
    bool was_running; /* in some run, the chip's power-on was not seen */
    FILE *file;
    uint64_t count, most;
    bool begins; /* the next sample is the first of a run */
    recording_entry_t last;
    lcd_outputs_t outputs;
    volatile uint64_t *heartbeat; /* counted up during a replay; may be NULL */
} recording_t;

/* How many outputs the model rejects, by signal. */
typedef struct {
    uint32_t backplanes, sync, others;
    uint32_t acks; /* the part of `others` that is on SDA */
} violation_counts_t;

static inline bool violations_within(violation_counts_t these, violation_counts_t limit) {
    return these.backplanes <= limit.backplanes && these.others <= limit.others &&
           these.sync <= limit.sync;
}

/* Starts a recording of the first device, of at most `most` changes. Give `observer` to the bench,
 * and set `begins` before each run. */
bool recording_init(recording_t *recording, uint64_t most, error_info_t *error);
bool recording_finish(recording_t *recording, error_info_t *error);
void recording_free(recording_t *recording);

/* Gives up once any kind has more violations than its `limit`. */
violation_counts_t recording_judge(const recording_t *recording, const lcd_choices_t *choices,
                                   violation_counts_t limit);

#endif
