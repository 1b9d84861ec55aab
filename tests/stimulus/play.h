/* Plays a vector without a bench, and describes what it did. */
#ifndef LCDCOSIM_TESTS_STIMULUS_PLAY_H
#define LCDCOSIM_TESTS_STIMULUS_PLAY_H

#include "harness/stimulus/stimulus.h"

typedef struct {
    stimulus_facts_t facts;
    /* The bus as a target would see it: S, P, each whole byte in hex (then + if the controller
     * pulled SDA in its ACK clock), and left-over bits in brackets. Spikes are filtered out. */
    char bus[1024];
    /* Every step but the notes, such as "1300:sda=1" or "clocks=48"; cut off when full. */
    char steps[8192];
    /* Each note, as "file:line rule text;". */
    char notes[1024];
    expectation_t expectation; /* the last one, with its text in `pattern` */
    char pattern[256];
    uint64_t time_ns; /* the sum of the delays */
    uint64_t step_count;
} played_t;

stimulus_context_t play_context(lcd_part_id_t part);

/* These fail the test if the vector is refused. The result holds until the next call. */
const played_t *play_input(const stimulus_input_t *input, const stimulus_context_t *context);
const played_t *play_in(const char *text, const stimulus_context_t *context);
const played_t *play(const char *text); /* for a PCF85162 */

/* Fails the test unless the vector is refused as bad input, with `message` in the error. */
void expect_refused(const char *text, const char *message);

#endif
