#include "harness/verdict/outcome.h"

problem_t *outcome_add_problem(job_outcome_t *outcome, status_t status, const char *message) {
    problem_t problem = {.status = status, .message = arena_text(&outcome->arena, message)};
    return LIST_ADD(&outcome->arena, outcome->problems,
                    arena_copy(&outcome->arena, &problem, sizeof problem));
}

size_t outcome_count(const job_outcome_t *outcome, run_verdict_t verdict) {
    size_t count = 0;
    for (size_t i = 0; i < outcome->runs.count; i++) {
        count += outcome->runs.items[i]->verdict == verdict;
    }
    return count;
}

static void add_count(int64_t *sum, int64_t count) {
    if (__builtin_add_overflow(*sum, count, sum)) {
        *sum = INT64_MAX;
    }
}

comparisons_t outcome_comparisons(const job_outcome_t *outcome, tally_kind_t kind) {
    comparisons_t sum = outcome->stored_comparisons[kind];
    for (size_t i = 0; i < outcome->runs.count; i++) {
        add_count(&sum.total, outcome->runs.items[i]->comparisons[kind].total);
        add_count(&sum.single, outcome->runs.items[i]->comparisons[kind].single);
    }
    return sum;
}

int64_t outcome_exercised(const job_outcome_t *outcome, lcd_rule_t rule) {
    int64_t count = outcome->stored_exercised[rule];
    for (size_t i = 0; i < outcome->runs.count; i++) {
        add_count(&count, (outcome->runs.items[i]->exercised & LCD_RULE_BIT(rule)) != 0);
    }
    return count;
}

rule_status_t outcome_rule_status(const job_outcome_t *outcome, lcd_rule_t rule) {
    rule_status_t status = outcome_exercised(outcome, rule) > 0 ? RULE_PASSED : RULE_NOT_EXERCISED;
    for (size_t i = 0; i < outcome->runs.count; i++) {
        const run_result_t *run = outcome->runs.items[i];
        for (size_t j = 0; j < run->failures.count; j++) {
            if (run->failures.items[j]->rule == rule) {
                if (!run->failures.items[j]->waived) {
                    return RULE_FAILED;
                }
                status = RULE_WAIVED;
            }
        }
    }
    return status;
}

/* A status that makes no sense, as in a report that was edited, is still no pass. */
static status_t worse(status_t status, int64_t other) {
    other = other >= STATUS_FAIL && other <= STATUS_SIMULATOR ? other : STATUS_SIMULATOR;
    return other > status ? (status_t)other : status;
}

status_t outcome_conclude(job_outcome_t *outcome) {
    status_t status = outcome_count(outcome, RUN_FAIL) > 0 ? STATUS_FAIL : STATUS_PASS;
    for (size_t i = 0; i < outcome->runs.count; i++) {
        const run_result_t *run = outcome->runs.items[i];
        if (run->verdict == RUN_ERROR) {
            status = worse(status, run->error->status);
        }
    }
    for (size_t i = 0; i < outcome->problems.count; i++) {
        status = worse(status, outcome->problems.items[i]->status);
    }
    if (status == STATUS_PASS && outcome_count(outcome, RUN_PASS) == 0 && !outcome->partial) {
        status = STATUS_BAD_INPUT;
        outcome_add_problem(outcome, status, "nothing ran, and an empty run is no pass");
    }
    return outcome->status = status;
}

run_verdict_t outcome_verdict(const job_outcome_t *outcome) {
    return outcome->status == STATUS_PASS   ? RUN_PASS
           : outcome->status == STATUS_FAIL ? RUN_FAIL
                                            : RUN_ERROR;
}

void outcome_free(job_outcome_t *outcome) {
    for (size_t i = 0; i < outcome->runs.count; i++) {
        result_free(outcome->runs.items[i]);
    }
    arena_free(&outcome->arena);
    *outcome = (job_outcome_t){0};
}
