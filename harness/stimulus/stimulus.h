/* Every input, whatever its format, reaches the bench as one stream of steps.
 *
 * The stream starts when the bench has powered the board up and waited out the first millisecond,
 * with the bus idle and CLK running at the context's rate. */
#ifndef LCDCOSIM_STIMULUS_STIMULUS_H
#define LCDCOSIM_STIMULUS_STIMULUS_H

#include <stddef.h>

#include "harness/base/feature.h"
#include "harness/base/strlist.h"
#include "harness/stimulus/capture_options.h"
#include "harness/stimulus/expectation.h"
#include "model/choice.h"

typedef enum {
    STEP_WAIT,         /* nothing but the delay */
    STEP_SCL,          /* `value`: 1 releases the line, 0 pulls it low */
    STEP_SDA,          /* likewise */
    STEP_SYNC,         /* likewise, as a device outside the board would */
    STEP_RESET,        /* `value` is the level of rst_n; only the bench's power-up has it */
    STEP_CLK,          /* `value` is the level of the external CLK, as a dump shows it */
    STEP_WAIT_CLOCKS,  /* until just after the `value`th rising edge of CLK from now */
    STEP_WAIT_SYNC,    /* until SYNC is next released, or for `value` clocks if it is not */
    STEP_CLOCK,        /* from its next edge, the external CLK is high for `value` ns and low for
                          `other` ns; both 0 stops it where it is, at once */
    STEP_DROP_CLOCKS,  /* device `other` misses the next `value` whole CLK periods */
    STEP_DROP_SINGLY,  /* likewise, but it gets one period after each that it misses */
    STEP_NOTE,         /* `note` describes the steps that follow */
    STEP_EXPECT,       /* check `expectation` */
    STEP_CAPTURED_ACK, /* `value`: 1 if the recorded bus showed an ACK in the ACK clock that is
                          now high, which the reader has taken out */
} step_kind_t;

typedef struct {
    const char *file; /* NULL: the input itself; else a file that it includes */
    uint64_t line;    /* 0 where the format has no lines */
    const char *text; /* the line as written; may be empty */
    lcd_rule_t rule;  /* the rule that the input says it is testing here, or LCD_RULE_NONE */
    bool timed;       /* the note is a capture's, and stands at `capture_ns` on its clock */
    int64_t capture_ns;
} step_note_t;

/* Steps with no delay between them happen in one instant, in order, and the design settles after
 * each. Pointers hold until the stimulus is closed, or until the next step of the same kind. */
typedef struct {
    step_kind_t kind;
    uint32_t other;
    uint64_t delay_ns; /* passes before the step acts */
    union {
        uint64_t value;
        const step_note_t *note;
        const expectation_t *expectation;
    };
} step_t;

/* The soak tier is the full one with the longest runs added. */
typedef enum { TIER_FULL, TIER_QUICK, TIER_SOAK } stimulus_tier_t;

typedef struct stimulus_source stimulus_source_t;

/* The board, the design and the settings of a run, all of which an input may depend on. */
typedef struct {
    board_t board;         /* from the command line */
    bool exact;            /* the profile */
    lcd_choices_t choices; /* what the design is held to */
    uint32_t system_hz;    /* the system clock; 0 for none */
    uint32_t lcd_clock_hz; /* the external CLK, until the input sets another */
    bool ram_visible;
    bool analogue;         /* the design has input filters and an oscillator */
    feature_set_t without; /* what the design lacks */
    stimulus_tier_t tier;
    /* Stresses to leave out, so that a failure can be traced to one: bus.filter drops spikes,
     * bus.timing keeps the default timing and puts stalls off, bus.restart makes a STOP before each
     * repeated START, bus.format drops empty transfers and clocks outside a transfer, and
     * clock.stopped keeps CLK running. */
    lcd_rule_set_t omitted_stresses;
    capture_options_t capture;
    const stimulus_source_t *source; /* NULL, unless the design has been recorded */
} stimulus_context_t;

typedef struct {
    const char *path; /* its ending selects the reader */
    const char *name; /* as reports show it */
    const char *text; /* if not NULL, a vector in memory; `path` then only anchors its includes */
} stimulus_input_t;

/* What a design did on an input, in a simulator of the user's or on a board. */
typedef struct {
    const char *trace; /* the file of its outputs; NULL for a design that is to be simulated */
    int64_t offset;    /* where this input's part of that file begins */
    uint64_t end_ns;
    /* A dump has its own power-up, or none: its steps begin at `start_ns`, and the chip is judged
     * from `ready_ns`. */
    bool dumped, was_running;
    uint64_t start_ns, ready_ns;
} stimulus_record_t;

/* What is known of an input once it is open. */
typedef struct {
    board_t board;                  /* the context's, with whatever the input sets itself */
    const char *skipped;            /* why it does not apply in this context; else NULL */
    feature_set_t needs;            /* features that its lines need, beyond those of its board */
    lcd_rule_set_t topics;          /* the rules that its `rule` lines say it tests */
    lcd_rule_set_t stresses;        /* those that `omitted_stresses` could take out of it */
    uint64_t duration_ns;           /* an estimate, for scheduling */
    uint32_t seed_offset;           /* is added to the seed of state that has no reset */
    const capture_facts_t *capture; /* NULL for a vector; valid until the stimulus is closed */
    lcd_choice_set_t consulted;     /* the open choices that its conditions have asked about */
    const strlist_t *files;         /* those that a vector was read from; valid likewise */
    stimulus_record_t record;
} stimulus_facts_t;

typedef struct stimulus stimulus_t;
struct stimulus {
    stimulus_facts_t facts;
    /* Points `steps` at the next batch and returns its length, which is 0 at the end or on an
     * error. */
    size_t (*next)(stimulus_t *self, const step_t **steps, error_info_t *error);
    void (*close)(stimulus_t *self);
};

/* Opens the inputs of a recorded design, and gives each its `record`. */
struct stimulus_source {
    stimulus_t *(*open)(const stimulus_source_t *self, const stimulus_input_t *input,
                        const stimulus_context_t *context, error_info_t *error);
    /* The inputs that the design's choices are learned from. */
    const stimulus_input_t *probes;
    size_t probe_count;
    bool dumped; /* these are a dump's own runs, which may leave any choice open */
};

/* The features that an input is known to need before it is played. */
static inline feature_set_t stimulus_needs(const stimulus_t *stimulus) {
    return stimulus->facts.needs | feature_needs_of_board(&stimulus->facts.board);
}

#endif
