/* One pass of an input through the bench. A run may need several, to name a failure's rule. */
#ifndef LCDCOSIM_VERDICT_ATTEMPT_H
#define LCDCOSIM_VERDICT_ATTEMPT_H

#include "harness/verdict/findings.h"
#include "harness/verdict/run.h"

typedef struct {
    /* Stresses among these are left out of the input; failures of the others are passed over. */
    lcd_rule_set_t set_aside;
    const char *internals_path;
    uint64_t internals_from_ns;

    error_info_t error;
    stimulus_facts_t facts; /* its `skipped` is not kept */
    findings_t findings;
    run_result_t *result; /* the caller frees it */
} attempt_t;

/* The rules whose stress a stimulus can leave out. */
#define ATTEMPT_STRESSES                                                                           \
    (LCD_RULE_BIT(LCD_RULE_BUS_FILTER) | LCD_RULE_BIT(LCD_RULE_BUS_TIMING) |                       \
     LCD_RULE_BIT(LCD_RULE_BUS_RESTART))

/* `attempt` comes with the fields before `error` set, and the rest zero. */
void attempt_make(attempt_t *attempt, const run_settings_t *settings,
                  const stimulus_input_t *input);

#endif
