/* One device's pins over a run, to be judged again under other choices. */
#ifndef LCDCOSIM_VERDICT_RECORDING_H
#define LCDCOSIM_VERDICT_RECORDING_H

#include "harness/bench/observer.h"
#include "model/inspect.h"

typedef struct {
    uint64_t time_ns;
    uint32_t pins;
    uint32_t changed; /* the lcd_signal_t that differ from the entry before */
    lcd_outputs_t outputs;
} recording_entry_t;

typedef struct {
    observer_t observer;
    const lcd_part_t *part;
    lcd_straps_t straps;
    recording_entry_t *entries;
    size_t count, capacity;
    volatile uint64_t *heartbeat; /* counted up by each replay; may be NULL */
} recording_t;

/* How many outputs the model rejects, by signal. */
typedef struct {
    uint32_t backplanes, sync, others;
} violation_counts_t;

/* Starts a recording of the first device; give `observer` to the bench. */
void recording_init(recording_t *recording);
void recording_free(recording_t *recording);

/* Gives up once the backplanes have more than `limit` violations. */
violation_counts_t recording_judge(const recording_t *recording, const lcd_choices_t *choices,
                                   uint32_t limit);

#endif
