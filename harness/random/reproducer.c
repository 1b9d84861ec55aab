#include "harness/random/reproducer.h"

#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"
#include "harness/base/outfile.h"
#include "harness/base/paths.h"
#include "harness/base/units.h"
#include "harness/random/shrink.h"
#include "harness/report/failure_text.h"
#include "harness/report/serialise.h"
#include "harness/runner/waves.h"

enum { MOST_REPRODUCERS = 5 };

/* Shrinking is limited in simulated time, so that it ends alike on every machine. */
static const int64_t shrink_budget_ns = 30 * NS_PER_S;

typedef struct {
    const session_t *session;
    const random_scope_t *scope;
    const strlist_t *command;
    job_t jobs[MOST_REPRODUCERS]; /* copies, which share their runs with the batch */
    recipe_t recipes[MOST_REPRODUCERS];
    size_t count;
} cases_t;

typedef struct {
    run_settings_t settings;
    stimulus_input_t input;
    lcd_rule_t rule;
    int64_t spent_ns;
} trial_t;

static char *vector_path(const char *folder, const char *name) {
    return memory_format("%s%s%s.vec", folder, paths_has_ending(folder, "/") ? "" : "/", name);
}

bool reproducer_save(const char *folder, const char *name, const char *text, error_info_t *error) {
    char *path = vector_path(folder, name);
    outfile_t file;
    bool opened = paths_make_folder(folder, error) && outfile_open(&file, path, error);
    free(path);
    if (opened) {
        fputs(text, file.stream);
    }
    return opened && outfile_commit(&file, error);
}

static shrink_answer_t judge(void *context, const sequence_t *sequence) {
    trial_t *trial = context;
    if (trial->spent_ns > shrink_budget_ns) {
        return SHRINK_ENOUGH;
    }
    char *text = sequence_text(sequence, "");
    trial->input.text = text;
    run_result_t *run = run_input(&trial->settings, &trial->input);
    bool same = run->verdict == RUN_FAIL && result_rule(run) == trial->rule;
    trial->spent_ns += run->time_ns * sequence->board.device_count;
    result_free(run);
    free(text);
    return same ? SHRINK_FAILS : SHRINK_DIFFERS;
}

static void print_command(FILE *out, const run_result_t *run) {
    failure_print_command(out, &run->reproducer->command);
}

/* Gives the job's run its `reproducer`. */
static void describe_vector(const cases_t *cases, const job_t *job, const sequence_t *sequence,
                            bool shrunk) {
    run_result_t *run = job->run;
    char *path = vector_path(cases->session->work.wave_dir, job->name);
    strlist_t words = {0};
    strlist_extend(&words, "", cases->command);
    strlist_add(&words, "--seed");
    strlist_add(&words, "%u", job->seed);
    strlist_add(&words, "%s%s", *path == '-' ? "./" : "", path);
    run->reproducer = RESULT_NEW(run, reproducer_t, .path = result_text(run, path),
                                 .shrunk = shrunk, .transfers = sequence_transfer_count(sequence));
    for (size_t i = 0; i < words.count; i++) {
        LIST_ADD(&run->arena, run->reproducer->command, result_text(run, words.items[i]));
    }
    char *command_line = failure_printed(print_command, run);
    char *heading =
        memory_format("Sequence %s, %s%s\n%s", job->name, shrunk ? "shrunk; it breaks " : "whole",
                      shrunk ? lcd_rule_name(result_rule(run)) : "", command_line);
    char *text = sequence_text(sequence, heading);
    run->reproducer->text = result_text(run, text);
    free(text);
    free(heading);
    free(command_line);
    strlist_free(&words);
    free(path);
}

/* Answers with the run of the shrunk vector. */
static json_t *shrink_case(void *context, const pool_task_t *task) {
    const cases_t *cases = context;
    const job_t *job = &cases->jobs[task->number];
    if (job->run->verdict != RUN_FAIL) {
        return json_object();
    }
    trial_t trial = {job_settings(job, cases->session, task), job_input(job), result_rule(job->run),
                     0};
    sequence_t sequence;
    generate_sequence(&sequence, cases->scope, cases->recipes[task->number]);
    shrink_sequence(&sequence, judge, &trial);
    describe_vector(cases, job, &sequence, true);
    trial.input.name = job->run->reproducer->path;
    trial.input.text = job->run->reproducer->text;
    run_result_t *run = run_input(&trial.settings, &trial.input);
    run->reproducer = job->run->reproducer;
    return serialise_run(run, 0);
}

/* If a trial crashed the simulator, the sequence is kept whole, as an error's is. */
static bool take_case(void *context, const pool_task_t *task, const pool_result_t *result) {
    const cases_t *cases = context;
    const job_t *job = &cases->jobs[task->number];
    run_result_t *shrunk = deserialise_run(result->value);
    if (shrunk != NULL && shrunk->mismatch != NULL) {
        job->run->reproducer = shrunk->reproducer;
        job->run->mismatch = shrunk->mismatch;
        job->run->set_aside = shrunk->set_aside;
        arena_adopt(&job->run->arena, &shrunk->arena);
    } else {
        sequence_t sequence;
        generate_sequence(&sequence, cases->scope, cases->recipes[task->number]);
        describe_vector(cases, job, &sequence, false);
    }
    result_free(shrunk);
    json_decref(result->value);
    return true;
}

static bool is_new_case(const cases_t *cases, const run_result_t *run) {
    bool fresh = result_went_wrong(run);
    for (size_t i = 0; fresh && i < cases->count; i++) {
        fresh = result_rule(run) != result_rule(cases->jobs[i].run);
    }
    return fresh;
}

/* Like a waveform, a vector that cannot be written leaves the verdict as it is. */
static void save_case(job_t *job, const char *folder) {
    const char *text = job->run->reproducer->text;
    error_info_t trouble = {0};
    if (!reproducer_save(folder, job->name, text, &trouble)) {
        job->run->reproducer->error = result_text(job->run, trouble.message);
    }
    job->text = memory_format("%s", text);
}

bool reproducers_write(batch_t *batch, const random_scope_t *scope, const pick_t *picks,
                       const strlist_t *command, error_info_t *error) {
    cases_t cases = {.session = batch->session, .scope = scope, .command = command};
    for (size_t i = 0; i < batch->count && cases.count < MOST_REPRODUCERS; i++) {
        if (is_new_case(&cases, batch->jobs[i].run)) {
            cases.jobs[cases.count] = batch->jobs[i];
            cases.recipes[cases.count++] = picks[i].recipe;
        }
    }
    pool_t pool = session_pool(batch->session, "shrinking");
    pool.count = cases.count;
    pool.echo = false;
    pool.context = &cases;
    pool.work = shrink_case;
    pool.finish = take_case;
    if (!pool_run(&pool, error)) {
        return false;
    }
    for (size_t i = 0; i < cases.count; i++) {
        save_case(&cases.jobs[i], batch->session->work.wave_dir);
    }
    batch_t saved = {.session = batch->session, .jobs = cases.jobs, .count = cases.count};
    bool any_failed = outcome_count(&batch->session->report.outcome, RUN_FAIL) > 0;
    bool written = waves_write(any_failed ? &saved : batch, error);
    for (size_t i = 0; i < cases.count; i++) {
        free(cases.jobs[i].text);
    }
    return written;
}
