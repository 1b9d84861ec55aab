/* The clones that were written without sight of the checker, against their own lists of mutants. */
#include <criterion/criterion.h>
#include <criterion/parameterized.h>
#include <stdio.h>
#include <stdlib.h>

#include "harness/base/memory.h"
#include "tests/verdicts/designs.h"

/* No pointers: Criterion copies each one into the process of its test. */
typedef struct {
    design_t design;
    uint32_t number;
    bool pins_only;
    char rules[64]; /* between commas; "-" for a legal variant */
} mutant_t;

/* tests/designs/README.md gives the reason for each. The rule is NULL for a bug that passes. */
static const struct {
    design_t design;
    uint32_t number;
    const char *rule;
} KNOWN_MISSES[] = {
    {DESIGN_MICROCODED, 29, NULL},          {DESIGN_MICROCODED, 45, "lcd.backplane"},
    {DESIGN_PIPELINED, 19, "cmd.control"},  {DESIGN_PIPELINED, 28, "bus.timing"},
    {DESIGN_PIPELINED, 31, "ram.straddle"}, {DESIGN_GATED, 26, "ram.bank"},
};

/* `make test` takes two legal variants and a few bugs of one clone, on the quick tier. */
static bool is_sampled(const mutant_t *mutant) {
    uint32_t number = mutant->number;
    return mutant->design == DESIGN_MICROCODED &&
           (number == 0 || number == 7 || number == 24 || number == 26 || number == 41);
}

ParameterizedTestParameters(blind, get_their_verdicts) {
    static mutant_t mutants[512];
    size_t count = 0;
    for (design_t design = DESIGN_MICROCODED; design <= DESIGN_GATED; design++) {
        char line[512];
        snprintf(line, sizeof line, "tests/designs/%s/mutants.tsv", design_folder(design));
        FILE *table = fopen(line, "re");
        while (table != NULL && 2 * count < COUNT_OF(mutants) &&
               fgets(line, sizeof line, table) != NULL) {
            mutant_t *mutant = &mutants[count];
            char *rest = NULL;
            *mutant = (mutant_t){.design = design, .number = (uint32_t)strtoul(line, &rest, 10)};
            count += rest != line && sscanf(rest, "%*s %63s", mutant->rules) == 1 &&
                     (exhaustive() || is_sampled(mutant));
        }
        if (table != NULL) {
            fclose(table);
        }
    }
    size_t again = exhaustive() ? count : 0;
    for (size_t i = 0; i < again; i++) {
        mutants[count] = mutants[i];
        mutants[count++].pins_only = true;
    }
    return cr_make_param_array(mutant_t, mutants, count);
}

ParameterizedTest(mutant_t *mutant, blind, get_their_verdicts) {
    const char *rules = strcmp(mutant->rules, "-") == 0 ? NULL : mutant->rules;
    for (size_t i = 0; i < COUNT_OF(KNOWN_MISSES); i++) {
        bool missed =
            KNOWN_MISSES[i].design == mutant->design && KNOWN_MISSES[i].number == mutant->number;
        rules = missed ? KNOWN_MISSES[i].rule : rules;
    }
    const char *options = mutant->pins_only ? "--pins-only"
                          : exhaustive()    ? ""
                                            : "--quick --fast-clk";
    verdict_t verdict = JUDGE(mutant->design, NULL, mutant->number, options);
    const char *cause = verdict_cause(verdict);
    cr_assert(rules == NULL ? verdict.outcome.status == 0
                            : verdict.outcome.status == 1 && strstr(rules, cause) != NULL,
              "%s, mutant %u %s, should give %s:\n%s", design_folder(mutant->design),
              mutant->number, options, rules != NULL ? rules : "a pass", verdict.outcome.out);
}

/* After the reset the model knows no bit of the RAM, so only the design's own shows the store. */
Test(blind, a_refused_byte_that_was_stored_is_no_mere_ack) {
    verdict_t verdict = JUDGE(DESIGN_MICROCODED, NULL, 49, "vectors/reset/first-write.vec");
    ASSERT_STATUS(verdict.outcome, 1);
    cr_assert_str_eq(verdict_cause(verdict), "reset.state");
}
