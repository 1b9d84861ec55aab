#include "harness/cli/reproducer.h"

#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"
#include "harness/base/outfile.h"
#include "harness/base/paths.h"
#include "harness/base/units.h"
#include "harness/random/shrink.h"
#include "harness/report/failure_text.h"
#include "harness/report/plain.h"

enum { MOST_REPRODUCERS = 5 };

/* Shrinking is limited in simulated time, so that it ends alike on every machine. */
static const int64_t shrink_budget_ns = 30 * NS_PER_S;

typedef struct {
    const session_t *session;
    const random_scope_t *scope;
    job_t jobs[MOST_REPRODUCERS]; /* copies, which share their runs with the batch */
    recipe_t recipes[MOST_REPRODUCERS];
    size_t count;
} cases_t;

typedef struct {
    run_settings_t settings;
    stimulus_input_t input;
    const char *rule;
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

/* Empty for an error that came before any mismatch. */
static const char *rule_broken(const json_t *run) {
    return report_text(json_object_get(run, "mismatch"), "rule");
}

static shrink_answer_t judge(void *context, const sequence_t *sequence) {
    trial_t *trial = context;
    if (trial->spent_ns > shrink_budget_ns) {
        return SHRINK_ENOUGH;
    }
    char *text = sequence_text(sequence, "");
    trial->input.text = text;
    json_t *run = run_input(&trial->settings, &trial->input);
    bool same = report_is(run, "verdict", "fail") && strcmp(rule_broken(run), trial->rule) == 0;
    trial->spent_ns += report_number(run, "time_ns") * sequence->board.device_count;
    json_decref(run);
    free(text);
    return same ? SHRINK_FAILS : SHRINK_DIFFERS;
}

/* The run's `reproducer`, with the vector as its `text`. */
static json_t *describe_vector(const cases_t *cases, const job_t *job, const sequence_t *sequence,
                               bool shrunk) {
    const options_t *options = cases->session->options;
    char *path = vector_path(options->wave_dir, job->name);
    json_t *command = reproducer_command(options, path, job->seed);
    char *command_line = report_printed(failure_print_command, command);
    char *heading =
        memory_format("Sequence %s, %s%s\n%s", job->name, shrunk ? "shrunk; it breaks " : "whole",
                      shrunk ? rule_broken(job->run) : "", command_line);
    char *text = sequence_text(sequence, heading);
    json_t *reproducer =
        json_pack("{s:o,s:o,s:b,s:i,s:o}", "path", plain_json(path), "command", command, "shrunk",
                  shrunk, "transfers", sequence_transfer_count(sequence), "text", plain_json(text));
    free(text);
    free(heading);
    free(command_line);
    free(path);
    return reproducer;
}

/* Returns the members that the run gains. */
static json_t *shrink_case(void *context, const pool_task_t *task) {
    const cases_t *cases = context;
    const job_t *job = &cases->jobs[task->number];
    if (!report_is(job->run, "verdict", "fail")) {
        return json_object();
    }
    trial_t trial = {job_settings(job, cases->session, task), job_input(job), rule_broken(job->run),
                     0};
    sequence_t sequence;
    generate_sequence(&sequence, cases->scope, cases->recipes[task->number]);
    shrink_sequence(&sequence, judge, &trial);

    json_t *reproducer = describe_vector(cases, job, &sequence, true);
    trial.input.name = report_text(reproducer, "path");
    trial.input.text = report_text(reproducer, "text");
    json_t *run = run_input(&trial.settings, &trial.input);
    return json_pack("{s:o,s:O,s:O*}", "reproducer", reproducer, "mismatch",
                     json_object_get(run, "mismatch"), "set_aside",
                     json_object_get(run, "set_aside"));
}

/* If a trial crashed the simulator, the sequence is kept whole, as an error's is. */
static bool take_case(void *context, const pool_task_t *task, const pool_result_t *result) {
    const cases_t *cases = context;
    const job_t *job = &cases->jobs[task->number];
    if (json_is_object(json_object_get(result->value, "mismatch"))) {
        json_object_del(job->run, "set_aside");
        json_object_update(job->run, result->value);
    } else {
        sequence_t sequence;
        generate_sequence(&sequence, cases->scope, cases->recipes[task->number]);
        json_object_set_new(job->run, "reproducer", describe_vector(cases, job, &sequence, false));
    }
    json_decref(result->value);
    return true;
}

static bool is_new_case(const cases_t *cases, const json_t *run) {
    bool fresh = report_went_wrong(run);
    for (size_t i = 0; i < cases->count; i++) {
        fresh &= strcmp(rule_broken(run), rule_broken(cases->jobs[i].run)) != 0;
    }
    return fresh;
}

/* Like a waveform, a vector that cannot be written leaves the verdict as it is. */
static void save_case(job_t *job, const char *folder) {
    json_t *reproducer = json_object_get(job->run, "reproducer");
    const char *text = report_text(reproducer, "text");
    error_info_t trouble = {0};
    if (!reproducer_save(folder, job->name, text, &trouble)) {
        json_object_set_new(reproducer, "error", plain_json(trouble.message));
    }
    job->text = memory_format("%s", text);
}

bool reproducers_write(batch_t *batch, const random_scope_t *scope, const pick_t *picks,
                       error_info_t *error) {
    cases_t cases = {.session = batch->session, .scope = scope};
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
        save_case(&cases.jobs[i], batch->session->options->wave_dir);
    }
    batch_t saved = {.session = batch->session, .jobs = cases.jobs, .count = cases.count};
    bool any_failed = report_count(batch->session->report.root, "fail") > 0;
    bool written = batch_write_waves(any_failed ? &saved : batch, error);
    for (size_t i = 0; i < cases.count; i++) {
        free(cases.jobs[i].text);
    }
    return written;
}
