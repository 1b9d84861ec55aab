#include "harness/cli/batch.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/base/memory.h"
#include "harness/base/units.h"
#include "harness/capture/input.h"
#include "harness/cli/janitor.h"
#include "harness/cli/shard.h"
#include "harness/report/coverage.h"
#include "harness/report/html.h"
#include "harness/report/plain.h"

typedef struct {
    session_t *session;
    job_t **queue;
    size_t count;
    error_info_t *error;
    bool abridged;
} schedule_t;

job_t *batch_add(batch_t *batch, const char *path, const char *name, const char *text) {
    const run_settings_t *settings = &batch->session->settings;
    json_t *valid_name = plain_json(name);
    batch->jobs = memory_grow(batch->jobs, &batch->capacity, batch->count, sizeof *batch->jobs);
    batch->jobs[batch->count] = (job_t){.path = memory_format("%s", path),
                                        .name = memory_format("%s", json_string_value(valid_name)),
                                        .text = text != NULL ? memory_format("%s", text) : NULL,
                                        .board = settings->context.board,
                                        .seed = settings->seed,
                                        .mutant = settings->mutant};
    json_decref(valid_name);
    return &batch->jobs[batch->count++];
}

stimulus_input_t job_input(const job_t *job) {
    return (stimulus_input_t){.path = job->path, .name = job->name, .text = job->text};
}

run_settings_t job_settings(const job_t *job, const session_t *session, const pool_task_t *task) {
    run_settings_t settings = session->settings;
    settings.context.board = job->board;
    settings.seed = job->seed;
    settings.mutant = job->mutant;
    settings.heartbeat = task->heartbeat;
    settings.transfers = task->spool;
    return settings;
}

bool batch_survey(batch_t *batch, error_info_t *error) {
    for (job_t *job = batch->jobs; job < batch->jobs + batch->count; job++) {
        if (job->captured) {
            continue; /* may be huge, and does not depend on the design */
        }
        stimulus_input_t input = job_input(job);
        stimulus_context_t context = batch->session->settings.context;
        context.board = job->board;
        stimulus_t *stimulus = stimulus_open(&input, &context, error);
        if (stimulus == NULL) {
            return false;
        }
        const stimulus_facts_t *facts = &stimulus->facts;
        uint64_t duration_us = facts->duration_ns / NS_PER_US + LCD_POWER_ON_NS / NS_PER_US;
        job->cost = facts->skipped != NULL ? 0 : duration_us * facts->board.device_count;
        job->captured = facts->capture != NULL;
        stimulus->close(stimulus);
    }
    return true;
}

/* The entry of a job that gave none of its own. */
static json_t *empty_run(const job_t *job, const char *verdict, const char *key, json_t *why) {
    return json_pack("{s:s,s:s,s:s,s:o,s:i,s:[],s:[],s:[],s:n,s:[],s:[]}", "file", job->name,
                     "part", job->board.part->name, "verdict", verdict, key, why, "clocks", 0,
                     "transfers", "devices", "warnings", "mismatch", "failures", "exercised");
}

static char *coverage_path(const pool_task_t *task) {
    return memory_format("%s/coverage-%zu.dat", janitor_folder(), task->number);
}

static json_t *run_job(void *context, const pool_task_t *task) {
    const schedule_t *schedule = context;
    const job_t *job = schedule->queue[task->number];
    run_settings_t settings = job_settings(job, schedule->session, task);
    stimulus_input_t input = job_input(job);
    char *counts = coverage_path(task);
    settings.coverage_path = schedule->session->sim.coverage ? counts : NULL;
    json_t *run = run_input(&settings, &input);
    free(counts);
    html_add_listing(run, &input);
    if (task->spool != NULL && (fflush(task->spool) != 0 || ferror(task->spool))) {
        error_info_t error = {0};
        error_set(&error, STATUS_BAD_INPUT, "cannot keep the transfers in a temporary file: %s",
                  strerror(errno));
        return empty_run(job, "error", "error", error_to_json(&error));
    }
    return run;
}

static bool stops_batch(const schedule_t *schedule, const json_t *run) {
    return schedule->session->options->fail_fast && report_went_wrong(run);
}

static bool take_run(void *context, const pool_task_t *task, const pool_result_t *result) {
    const schedule_t *schedule = context;
    job_t *job = schedule->queue[task->number];
    job->run = result->value != NULL
                   ? result->value
                   : empty_run(job, "error", "error", error_to_json(&result->loss));
    json_t *error = json_object_get(job->run, "error");
    if (error != NULL && *result->output != '\0') {
        json_object_set_new(error, "output", plain_json(result->output));
    }
    if (task->spool != NULL && json_object_get(job->run, "transfers") == NULL &&
        !report_take_transfers(&schedule->session->report, job->run, task->spool,
                               schedule->error)) {
        return false;
    }
    if (schedule->session->sim.coverage) {
        char *counts = coverage_path(task);
        coverage_take_verilator(schedule->session->report.root, counts);
        unlink(counts);
        free(counts);
    }
    /* At once, to save memory, unless --fail-fast may yet throw the run away. */
    if (schedule->abridged && !schedule->session->options->fail_fast) {
        report_abridge(schedule->session->report.root, job->run);
    }
    return !stops_batch(schedule, job->run);
}

static schedule_t make_schedule(batch_t *batch, error_info_t *error) {
    const options_t *options = batch->session->options;
    schedule_t schedule = {batch->session, memory_new(batch->count, sizeof(job_t *)), 0, error,
                           batch->abridged};
    uint64_t *costs = memory_new(batch->count, sizeof *costs);
    for (size_t i = 0; i < batch->count; i++) {
        costs[i] = batch->jobs[i].cost;
    }
    bool *chosen = shard_choose(options->shard, costs, batch->count);
    size_t *order = shard_rank(costs, batch->count);
    for (size_t i = 0; i < batch->count; i++) {
        /* Whoever waits for the first failure is better served by the basic vectors first. */
        size_t place = options->fail_fast ? i : order[i];
        if (chosen[place]) {
            schedule.queue[schedule.count++] = &batch->jobs[place];
        }
    }
    free(order);
    free(chosen);
    free(costs);
    return schedule;
}

/* Some of them may have finished, depending on -j. The report must not. */
static void skip_after_stop(const schedule_t *schedule) {
    bool stopped = false;
    for (size_t i = 0; i < schedule->count; i++) {
        job_t *job = schedule->queue[i];
        if (stopped) {
            json_decref(job->run);
            job->run = empty_run(job, "skipped", "reason", json_string("--fail-fast"));
        }
        stopped |= stops_batch(schedule, job->run);
    }
}

static json_t *mark_shard(const batch_t *batch) {
    char *work = NULL;
    size_t length = 0;
    bool any_work = false;
    FILE *stream = open_memstream(&work, &length);
    for (const job_t *job = batch->jobs; job < batch->jobs + batch->count; job++) {
        fprintf(stream, "%s %" PRIu64 " %u", job->name, job->cost, job->seed);
        for (uint32_t i = 0; i < job->board.device_count; i++) {
            fprintf(stream, " %u:%u", job->board.devices[i].sa0, job->board.devices[i].a);
        }
        fputc('\n', stream);
        any_work |= job->cost > 0;
    }
    fclose(stream);
    json_t *places = shard_mark(batch->session, work);
    free(work);
    if (!any_work) {
        report_add_problem(batch->session->report.root, STATUS_BAD_INPUT,
                           "no shard has anything to run");
    }
    return places;
}

static void enter_runs(const batch_t *batch) {
    json_t *runs = json_object_get(batch->session->report.root, "runs");
    json_t *places = batch->session->options->shard.count > 0 ? mark_shard(batch) : NULL;
    for (size_t i = 0; i < batch->count; i++) {
        if (batch->jobs[i].run != NULL) {
            if (batch->abridged) {
                report_abridge(batch->session->report.root, batch->jobs[i].run);
            }
            json_array_append_new(runs, batch->jobs[i].run);
            json_array_append_new(places, json_integer((json_int_t)i));
        }
    }
}

bool batch_run(batch_t *batch, error_info_t *error) {
    report_t *report = &batch->session->report;
    pool_t pool = session_pool(batch->session, "running");
    pool.spools = !batch->abridged && batch->session->options->json != NULL;
    if (pool.spools && report->spool == NULL && (report->spool = janitor_file(error)) == NULL) {
        return false;
    }
    schedule_t schedule = make_schedule(batch, error);
    pool.count = schedule.count;
    pool.context = &schedule;
    pool.work = run_job;
    pool.finish = take_run;
    pool_run(&pool, error);
    skip_after_stop(&schedule);
    enter_runs(batch);
    free(schedule.queue);
    return error->status == STATUS_PASS;
}

void batch_free(batch_t *batch) {
    for (size_t i = 0; i < batch->count; i++) {
        free(batch->jobs[i].path);
        free(batch->jobs[i].name);
        free(batch->jobs[i].text);
    }
    free(batch->jobs);
}
