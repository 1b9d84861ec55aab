#include "harness/runner/batch.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/base/memory.h"
#include "harness/base/plain.h"
#include "harness/base/units.h"
#include "harness/capture/input.h"
#include "harness/report/coverage.h"
#include "harness/report/serialise.h"
#include "harness/runner/janitor.h"
#include "harness/runner/shard.h"
#include "harness/verdict/listing.h"
#include "harness/verdict/naming.h"

typedef struct {
    session_t *session;
    job_t **queue;
    size_t count;
    error_info_t *error;
    bool for_evidence; /* the runs serve to name a failure, and are not reported */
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
    settings.waived |= job->also_waived;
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
        bool skipped = facts->skipped != NULL || (stimulus_needs(stimulus) & context.without) != 0;
        job->cost = skipped ? 0 : duration_us * facts->board.device_count;
        job->topics = facts->topics;
        job->captured = facts->capture != NULL;
        stimulus->close(stimulus);
    }
    return true;
}

/* The result of a job that gave none of its own: it ended in `error`, or else was skipped. */
static run_result_t *empty_run(const job_t *job, const error_info_t *error) {
    run_result_t *run = result_new(job->name, job->board.part);
    run->has |= RESULT_EXERCISED;
    if (error != NULL) {
        result_set_error(run, error);
    } else {
        result_skip(run, "--fail-fast");
    }
    return run;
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
    settings.coverage_path =
        schedule->session->sim.coverage && !schedule->for_evidence && job->also_waived == 0 ? counts
                                                                                            : NULL;
    run_result_t *run = run_input(&settings, &input);
    free(counts);
    listing_add(run, &input);
    if (task->spool != NULL && (fflush(task->spool) != 0 || ferror(task->spool))) {
        error_info_t error = {0};
        error_set(&error, STATUS_BAD_INPUT, "cannot keep the transfers in a temporary file: %s",
                  strerror(errno));
        result_set_error(run, &error);
    }
    if (schedule->session->report.abridged) {
        result_abridge(run);
    }
    json_t *answer = serialise_run(run, 0);
    result_free(run);
    return answer;
}

static bool stops_batch(const schedule_t *schedule, const run_result_t *run) {
    return schedule->session->work.fail_fast && !schedule->for_evidence && result_went_wrong(run);
}

static bool take_run(void *context, const pool_task_t *task, const pool_result_t *result) {
    const schedule_t *schedule = context;
    job_t *job = schedule->queue[task->number];
    job->run =
        result->value != NULL ? deserialise_run(result->value) : empty_run(job, &result->loss);
    json_decref(result->value);
    if (job->run->error != NULL && *result->output != '\0') {
        job->run->error->output = result_text(job->run, result->output);
    }
    if (task->spool != NULL && result->loss.status == STATUS_PASS &&
        (job->transfers = report_take_transfers(&schedule->session->report, task->spool,
                                                schedule->error)) == NULL) {
        return false;
    }
    if (schedule->session->sim.coverage) {
        char *counts = coverage_path(task);
        coverage_take_verilator(schedule->session->report.root, counts);
        unlink(counts);
        free(counts);
    }
    return !stops_batch(schedule, job->run);
}

static schedule_t make_schedule(batch_t *batch, error_info_t *error) {
    const work_options_t *options = &batch->session->work;
    schedule_t schedule = {batch->session, memory_new(batch->count, sizeof(job_t *)), 0, error,
                           false};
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

static void forget_run(job_t *job) {
    result_free(job->run);
    json_decref(job->transfers);
    job->run = NULL;
    job->transfers = NULL;
}

/* Runs the jobs that have no run yet, up to one that stops the batch. Returns how many jobs count.
 * Later ones may have finished too, depending on -j, but the report must not depend on that. */
static size_t run_missing(const schedule_t *all) {
    schedule_t missing = *all;
    missing.queue = memory_new(all->count, sizeof(job_t *));
    missing.count = 0;
    for (size_t i = 0; i < all->count && !stops_batch(all, all->queue[i]->run); i++) {
        if (all->queue[i]->run == NULL) {
            missing.queue[missing.count++] = all->queue[i];
        }
    }
    pool_t pool =
        session_pool(all->session, all->for_evidence ? "looking for the cause" : "running");
    pool.spools = all->session->report.spool != NULL && !all->for_evidence;
    pool.count = missing.count;
    pool.context = &missing;
    pool.work = run_job;
    pool.finish = take_run;
    pool_run(&pool, all->error);
    free(missing.queue);
    size_t counted = 0;
    while (counted < all->count && !stops_batch(all, all->queue[counted++]->run)) {
    }
    for (size_t i = counted; i < all->count; i++) {
        forget_run(all->queue[i]);
    }
    return counted;
}

/* Under --fail-fast, the later vectors for the failure's suspects are still run, to name it. */
static void run_for_evidence(const schedule_t *schedule, size_t counted) {
    const failure_t *mismatch = counted > 0 && schedule->queue[counted - 1]->run != NULL
                                    ? schedule->queue[counted - 1]->run->mismatch
                                    : NULL;
    if (mismatch == NULL || mismatch->suspects == LCD_RULE_BIT(mismatch->first_guess)) {
        return;
    }
    schedule_t evidence = {schedule->session, memory_new(schedule->count, sizeof(job_t *)), 0,
                           schedule->error, true};
    for (size_t i = counted; i < schedule->count; i++) {
        if (schedule->queue[i]->topics & mismatch->suspects) {
            evidence.queue[evidence.count++] = schedule->queue[i];
        }
    }
    run_missing(&evidence);
    free(evidence.queue);
}

/* Names the failures from all runs so far. Returns whether some turn out to be waived, and so have
 * to be run again. */
static bool name_failures(const batch_t *batch) {
    const session_t *session = batch->session;
    run_result_t **runs = memory_new(batch->count, sizeof(run_result_t *));
    size_t count = 0;
    for (size_t i = 0; i < batch->count; i++) {
        runs[count] = batch->jobs[i].run;
        count += runs[count] != NULL;
    }
    naming_from_runs(runs, count, session->sim.part, session->settings.waived,
                     session->work.shard.count == 0);
    free(runs);
    bool again = false;
    for (job_t *job = batch->jobs; job < batch->jobs + batch->count; job++) {
        const failure_t *mismatch = job->run != NULL ? job->run->mismatch : NULL;
        if (mismatch != NULL && mismatch->covered &&
            (job->also_waived & LCD_RULE_BIT(mismatch->first_guess)) == 0) {
            job->also_waived |= LCD_RULE_BIT(mismatch->first_guess);
            forget_run(job);
            again = true;
        }
    }
    return again;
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
        outcome_add_problem(&batch->session->report.outcome, STATUS_BAD_INPUT,
                            "no shard has anything to run");
    }
    return places;
}

static void enter_runs(const batch_t *batch) {
    report_t *report = &batch->session->report;
    json_t *places = batch->session->work.shard.count > 0 ? mark_shard(batch) : NULL;
    for (size_t i = 0; i < batch->count; i++) {
        const job_t *job = &batch->jobs[i];
        if (job->run != NULL) {
            bool listed = job->transfers != NULL || report->abridged;
            report_add_run(report, job->run,
                           listed ? job->transfers : json_pack("{s:[]}", "transfers"));
            json_array_append_new(places, json_integer((json_int_t)i));
        }
    }
}

bool batch_run(batch_t *batch, error_info_t *error) {
    report_t *report = &batch->session->report;
    if (!report->abridged && batch->session->keep_transfers &&
        (report->spool = janitor_file(error)) == NULL) {
        return false;
    }
    schedule_t schedule = make_schedule(batch, error);
    for (bool again = true; again;) {
        size_t counted = run_missing(&schedule);
        run_for_evidence(&schedule, counted);
        again = error->status == STATUS_PASS && name_failures(batch);
        for (size_t i = counted; i < schedule.count; i++) {
            forget_run(schedule.queue[i]);
            schedule.queue[i]->run = again ? NULL : empty_run(schedule.queue[i], NULL);
        }
    }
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
