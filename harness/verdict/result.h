/* The result of one run. docs/reports.md describes each member under its name in the JSON report.
 * An optional text or object is NULL when it is absent. All of it lives in the result's arena. */
#ifndef LCDCOSIM_VERDICT_RESULT_H
#define LCDCOSIM_VERDICT_RESULT_H

#include "harness/base/arena.h"
#include "harness/bench/scoreboard.h"
#include "harness/stimulus/capture_options.h"

typedef enum { RUN_PASS, RUN_FAIL, RUN_ERROR, RUN_SKIPPED, RUN_VERDICT_COUNT } run_verdict_t;

typedef LIST_OF(const char) text_list_t;

/* The levels of a device's pins over one frame: for each pin, a symbol for each CLK period. */
typedef struct {
    const char *device, *mode, *bias;
    text_list_t bp, s;
    bool final;
} result_frame_t;

typedef struct {
    int64_t line;
    const char *text;
} result_line_t;

typedef struct {
    lcd_rule_t rule;
    const char *section;
    int64_t time_ns;
    const char *device, *signal, *expected, *actual;
    bool by_model; /* an expectation disagrees with the model, whatever the design does */
    const char *file;
    int64_t line;
    const char *text, *during;
    bool waived;
    /* See naming.h. A report of an earlier release has neither a first guess nor a topic. */
    lcd_rule_t first_guess, topic;
    lcd_rule_set_t suspects;
    bool covered;
    text_list_t notes, expected_ram, actual_ram;
    result_frame_t *expected_frame, *actual_frame;
    int64_t frame_clocks; /* the length of the design's frame if that is wrong; else 0 */
    LIST_OF(result_line_t) listing;
} failure_t;

typedef struct {
    const char *rule, *message;
    const char *file; /* if the line is that of an included file */
    int64_t line, time_ns, last_time_ns, count;
} warning_t;

typedef struct {
    const char *device, *mode, *bias, *kind, *element;
    double value, low, high;
} measurement_t;

typedef struct {
    int64_t sa0, a;
    text_list_t ram;
} result_device_t;

typedef struct {
    const char *format, *scl, *sda, *assumption;
    int64_t first_ns, last_ns, idle_cut_ns, scl_threshold_mv, sda_threshold_mv;
} result_capture_t;

typedef struct {
    int64_t status;
    const char *message, *output;
} result_error_t;

typedef struct {
    const char *path, *save_file, *internals;
} result_waveform_t;

typedef struct {
    const char *path, *text, *error;
    text_list_t command;
    bool shrunk;
    int64_t transfers;
} reproducer_t;

typedef struct {
    int64_t total, single;
} comparisons_t;

/* Groups of members that not every run has. */
enum {
    RESULT_BASICS = 1 << 0,  /* part, clocks, mismatch and failures; a mutant has none */
    RESULT_DETAILS = 1 << 1, /* devices, warnings, measurements and frames */
    RESULT_TIME = 1 << 2,
    RESULT_COMPARISONS = 1 << 3,
    RESULT_EXERCISED = 1 << 4,
    RESULT_EVALUATED = 1 << 5,
};

typedef struct {
    arena_t arena;
    uint32_t has; /* the groups above */
    const char *file, *part;
    run_verdict_t verdict;
    const char *reason;
    const char *needs; /* the missing feature for which it was skipped */
    result_error_t *error;
    int64_t clocks, clocks_evaluated, time_ns;
    LIST_OF(result_device_t) devices;
    result_capture_t *capture;
    comparisons_t comparisons[TALLY_COUNT];
    lcd_rule_set_t topics, exercised, set_aside;
    LIST_OF(warning_t) warnings;
    failure_t *mismatch;
    LIST_OF(failure_t) failures, advisories;
    LIST_OF(measurement_t) measurements;
    LIST_OF(result_frame_t) frames;
    const char
        *bins; /* a 0 or 1 for each bin of a run_sampler_t; it is counted, and not reported */
    reproducer_t *reproducer;
    result_waveform_t *waveform;
    const char *waveform_error;
} run_result_t;

/* Makes an object of this type in the result's arena, from the members given. */
#define RESULT_NEW(result, type, ...)                                                              \
    ((type *)arena_copy(&(result)->arena, &(type){__VA_ARGS__}, sizeof(type)))

/* A run that has passed so far. */
run_result_t *result_new(const char *file, const lcd_part_t *part);

/* A copy of the text that lasts as long as the result; NULL for NULL. */
const char *result_text(run_result_t *result, const char *text);

/* Adds a sentence to the notes of the run's mismatch. */
void result_note(run_result_t *result, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* A text for each row, with a symbol for each column. */
text_list_t result_ram(run_result_t *result, const lcd_ram_t *ram, uint32_t columns);

void result_add_device(run_result_t *result, const lcd_controller_t *controller);
void result_set_capture(run_result_t *result, const capture_facts_t *capture);

/* These two set the verdict as well. */
void result_set_error(run_result_t *result, const error_info_t *error);
void result_skip(run_result_t *result, const char *reason);

/* Keeps one warning for each rule, with a count, and returns that count. Returns 0 for a repeat
 * within one instant, as when every device at an address reports the same byte. */
int64_t result_warn(run_result_t *result, warning_t warning);

/* Drops the details, which a job of very many runs cannot afford to keep. */
void result_abridge(run_result_t *result);

/* The rule of the mismatch, or LCD_RULE_NONE. */
lcd_rule_t result_rule(const run_result_t *result);

/* These take NULL, for a run that another shard has. */
bool result_is(const run_result_t *result, run_verdict_t verdict);
bool result_went_wrong(const run_result_t *result);
void result_free(run_result_t *result);

#endif
