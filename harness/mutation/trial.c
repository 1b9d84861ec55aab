#include "harness/mutation/trial.h"

#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"
#include "harness/runner/shard.h"
#include "harness/verdict/learn.h"

/* Short vectors that between them reach most of any design. */
static const char *const openers[] = {
    "vectors/lcd/drive-modes.vec",   "vectors/ram/fill.vec",      "vectors/bus/acknowledge.vec",
    "vectors/ram/straddle.vec",      "vectors/ram/bank.vec",      "vectors/reset/defaults.vec",
    "vectors/lcd/every-element.vec", "vectors/clock/internal.vec"};

typedef struct {
    const trial_t *trial;
    mutant_t *const *mutants;
    error_info_t *error;
} trial_work_t;

static size_t opener_rank(const job_t *job) {
    size_t rank = 0;
    while (rank < COUNT_OF(openers) && strcmp(job->name, openers[rank]) != 0) {
        rank++;
    }
    return rank;
}

/* The openers, and then the rest from the cheapest up. */
suite_order_t trial_order(const batch_t *suite) {
    suite_order_t order = {suite->session, memory_new(suite->count, sizeof(job_t *)), suite->count,
                           0};
    uint64_t *urgencies = memory_new(suite->count, sizeof *urgencies);
    for (size_t i = 0; i < suite->count; i++) {
        size_t rank = opener_rank(&suite->jobs[i]);
        bool opens = rank < COUNT_OF(openers);
        urgencies[i] = UINT64_MAX - rank - (opens ? 0 : suite->jobs[i].cost);
        order.openers += opens;
    }
    size_t *places = shard_rank(urgencies, suite->count);
    for (size_t i = 0; i < suite->count; i++) {
        order.jobs[i] = &suite->jobs[places[i]];
    }
    free(places);
    free(urgencies);
    return order;
}

const char *trial_profile(bool exact) {
    return exact ? "exact" : "datasheet";
}

json_t *trial_outcome(const mutant_t *mutant, bool exact) {
    return json_object_get(json_object_get(mutant->run, "outcomes"), trial_profile(exact));
}

static json_t *stopped(json_t *error) {
    return json_pack("{s:s,s:o}", "outcome", "stopped", "error", error);
}

/* Returns NULL if the mutant passes. */
static json_t *run_vector(const job_t *job, run_settings_t settings) {
    stimulus_input_t input = job_input(job);
    settings.context.board = job->board;
    run_result_t *run = run_input(&settings, &input);
    json_t *outcome = NULL;
    if (run->verdict == RUN_ERROR) {
        error_info_t error = {0};
        error_set(&error, (status_t)run->error->status, "%s", run->error->message);
        outcome = stopped(error_to_json(&error));
    } else if (run->verdict == RUN_FAIL) {
        outcome = json_pack("{s:s,s:s,s:s,s:I}", "outcome", "caught", "vector", job->name, "rule",
                            lcd_rule_name(run->mismatch->rule), "time_ns",
                            (json_int_t)run->mismatch->time_ns);
    }
    result_free(run);
    return outcome;
}

/* The vector that caught it under the other profile goes first. */
static json_t *run_vectors(const trial_t *trial, const mutant_t *mutant, run_settings_t settings) {
    const char *likeliest = report_text(trial_outcome(mutant, !trial->exact), "vector");
    json_t *outcome = NULL;
    for (size_t pass = 0; pass < 2; pass++) {
        for (size_t i = trial->from; i < trial->to && outcome == NULL; i++) {
            const job_t *job = trial->suite->jobs[i];
            if ((strcmp(job->name, likeliest) == 0) == (pass == 0)) {
                outcome = run_vector(job, settings);
            }
        }
    }
    return outcome;
}

static json_t *other_choices(const lcd_choices_t *seen, const lcd_part_t *part) {
    json_t *choices = json_object();
    for (lcd_choice_t choice = 0; choice < LCD_CHOICE_COUNT; choice++) {
        if (seen->option[choice] != LCD_REFERENCE && lcd_choice_applies(choice, part)) {
            json_object_set_new(choices, lcd_choice_name(choice),
                                json_string(lcd_option_name(choice, seen->option[choice])));
        }
    }
    return choices;
}

static json_t *try_mutant(void *context, const pool_task_t *task) {
    const trial_work_t *work = context;
    const trial_t *trial = work->trial;
    const mutant_t *mutant = work->mutants[task->number];
    run_settings_t settings = trial->suite->session->settings;
    settings.design = mutant->design;
    settings.mutant = mutant->number;
    settings.verdict_only = true;
    settings.heartbeat = task->heartbeat;
    settings.context.exact = trial->exact;
    settings.context.choices = (lcd_choices_t){0};
    learned_t learned = {.fits = true};
    if (!trial->exact) {
        error_info_t trouble = {0};
        /* The probe runs as for any new design, held to nothing that was learned. */
        settings.context.choices = learned_held(&learned);
        if (!learn_choices(&settings, &learned, &trouble)) {
            return stopped(error_to_json(&trouble));
        }
        settings.context.choices = learned_held(&learned);
    }
    json_t *outcome = run_vectors(trial, mutant, settings);
    if (outcome == NULL) {
        outcome = json_pack("{s:s,s:o,s:b}", "outcome", "survived", "choices",
                            other_choices(&learned.seen, settings.context.board.part),
                            "choices_fit", learned.fits);
    }
    return outcome;
}

static bool take_outcome(void *context, const pool_task_t *task, const pool_result_t *result) {
    const trial_work_t *work = context;
    json_t *outcome = result->value != NULL ? result->value : stopped(error_to_json(&result->loss));
    json_object_set_new(json_object_get(work->mutants[task->number]->run, "outcomes"),
                        trial_profile(work->trial->exact), outcome);
    /* Trouble with a vector or a file is not the mutant's doing, and must not count as a catch. */
    const json_t *error = json_object_get(outcome, "error");
    return report_number(error, "status") != STATUS_BAD_INPUT ||
           error_from_json(work->error, error);
}

bool trial_run(const trial_t *trial, mutant_t *const *mutants, size_t count, error_info_t *error) {
    trial_work_t work = {trial, mutants, error};
    pool_t pool = session_pool(trial->suite->session, trial->label);
    pool.count = count;
    pool.context = &work;
    pool.work = try_mutant;
    pool.finish = take_outcome;
    return pool_run(&pool, error) && error->status == STATUS_PASS;
}
