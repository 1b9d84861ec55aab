/* A capture, read and checked once: the edges to replay, and what was found on the way. */
#ifndef LCDCOSIM_CAPTURE_DECODED_H
#define LCDCOSIM_CAPTURE_DECODED_H

#include "harness/capture/sink.h"
#include "harness/stimulus/stimulus.h"

typedef struct {
    char *path;
    address_set_t addresses;
    bool cached;

    capture_facts_t facts;
    spool_t edges; /* as in edges.h, from the first START on */
    bool has_spikes;
    bool addressed;    /* some transfer is for the board */
    bool begins_late;  /* there are signs that the chip was running before */
    uint64_t gap_ns;   /* the longest gap that is to be replayed */
    uint64_t total_ns; /* with the gaps cut to that */
} decoded_capture_t;

/* Takes the capture from the options' cache, or reads it and adds it there. A cache must be used
 * with only one set of options. */
decoded_capture_t *decoded_open(const stimulus_input_t *input, const board_t *board,
                                const capture_options_t *options, error_info_t *error);

/* Frees the capture unless it is in a cache. It may be NULL. */
void decoded_close(decoded_capture_t *decoded);

capture_cache_t *capture_cache_new(void);
/* The argument may be NULL. */
void capture_cache_free(capture_cache_t *cache);

#endif
