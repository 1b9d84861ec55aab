/* The designs of tests/designs/, and how to put one before the command. */
#ifndef LCDCOSIM_TESTS_VERDICTS_DESIGNS_H
#define LCDCOSIM_TESTS_VERDICTS_DESIGNS_H

#include "tests/support/command.h"

typedef enum {
    DESIGN_BUGGY,
    DESIGN_BLOCKRAM,
    DESIGN_CLOCKLESS,
    DESIGN_VHDL,
    DESIGN_MICROCODED,
    DESIGN_PIPELINED,
    DESIGN_GATED
} design_t;

typedef struct {
    design_t design;
    const char *part; /* NULL: PCF85162, or the only part that the design can be */
    uint32_t mutant;
    const char *options; /* more options and vectors, separated by spaces; or NULL */
} trial_t;

typedef struct {
    outcome_t outcome;
    json_t *report;
} verdict_t;

/* Runs `lcdcosim run`. Any end but a pass or a fail fails the test. Hundreds of trials would take
 * too long under the sanitizers, so the command is $LCDCOSIM_PLAIN if that is set. */
verdict_t judge(trial_t trial);

#define JUDGE(...) judge((trial_t){__VA_ARGS__})

/* The design's folder below tests/designs/. */
const char *design_folder(design_t design);

/* The rule that the report leads with. */
const char *verdict_cause(verdict_t verdict);

/* "passed", "failed", "waived" or "not exercised". */
const char *verdict_rule_status(verdict_t verdict, const char *rule);

/* True under `make verdicts`, which runs the whole suite where `make test` runs a part of it. */
bool exhaustive(void);

#endif
