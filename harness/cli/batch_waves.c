/* Decides which runs get a waveform and under which names, and has the pool write them. */
#include <stdlib.h>
#include <string.h>

#include "harness/base/fst_pipe.h"
#include "harness/base/memory.h"
#include "harness/base/paths.h"
#include "harness/cli/batch.h"
#include "harness/cli/janitor.h"
#include "harness/cli/outputs.h"
#include "harness/report/plain.h"
#include "harness/report/wave.h"

enum { UNASKED_WAVES = 5 };

typedef struct {
    job_t *job;
    char *path;
    bool asked; /* by --wave */
} order_t;

typedef struct {
    const batch_t *batch;
    order_t orders[1 + UNASKED_WAVES];
    size_t count;
    error_info_t *error;
} plan_t;

static char *stem_of(const char *path) {
    const char *slash = strrchr(path, '/');
    const char *name = slash != NULL ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    return memory_format("%.*s", (int)(dot != NULL ? (size_t)(dot - name) : strlen(name)), name);
}

/* Over the whole batch, so that shards which share a folder agree on the names. */
static size_t count_namesakes(const batch_t *batch, const job_t *job, const char *stem) {
    size_t count = 0;
    for (const job_t *earlier = batch->jobs; earlier < job; earlier++) {
        char *other = stem_of(earlier->name);
        count += strcmp(other, stem) == 0;
        free(other);
    }
    return count;
}

static bool is_taken(const plan_t *plan, const char *path) {
    const options_t *options = plan->batch->session->options;
    char *save_file = wave_save_path(path);
    char *internals = outputs_internals_path(path);
    bool taken = outputs_is_named(options, path) || outputs_is_named(options, save_file) ||
                 outputs_is_named(options, internals);
    for (size_t i = 0; i < plan->count; i++) {
        taken |= strcmp(path, plan->orders[i].path) == 0;
    }
    free(internals);
    free(save_file);
    return taken;
}

static char *unasked_path(const plan_t *plan, const job_t *job) {
    const char *folder = plan->batch->session->options->wave_dir;
    const char *slash = paths_has_ending(folder, "/") ? "" : "/";
    const char *ending = fst_pipe_available() ? "fst" : "vcd";
    char *stem = stem_of(job->name);
    char *path = NULL;
    for (size_t number = 1 + count_namesakes(plan->batch, job, stem);
         path == NULL || is_taken(plan, path); number++) {
        free(path);
        path = number == 1 ? memory_format("%s%s%s.%s", folder, slash, stem, ending)
                           : memory_format("%s%s%s-%zu.%s", folder, slash, stem, number, ending);
    }
    free(stem);
    return path;
}

static job_t *first_with(const batch_t *batch, const char *verdict, bool showcase_only) {
    for (job_t *job = batch->jobs; job < batch->jobs + batch->count; job++) {
        if (report_is(job->run, "verdict", verdict) && (job->showcase || !showcase_only)) {
            return job;
        }
    }
    return NULL;
}

static void make_plan(plan_t *plan) {
    const batch_t *batch = plan->batch;
    const char *asked_path = batch->session->options->wave;
    job_t *asked = NULL;
    if (asked_path != NULL) {
        asked = first_with(batch, "fail", false);
        asked = asked != NULL ? asked : first_with(batch, "pass", true);
        asked = asked != NULL ? asked : first_with(batch, "pass", false);
        if (asked != NULL) {
            plan->orders[plan->count++] =
                (order_t){asked, fst_pipe_writable_path(asked_path), true};
        } else {
            plain_print(stderr, "lcdcosim: %s is not written: no run came to an end\n", asked_path);
        }
    }
    size_t most = plan->count + UNASKED_WAVES;
    for (job_t *job = batch->jobs; job < batch->jobs + batch->count && plan->count < most; job++) {
        if (job != asked && report_is(job->run, "verdict", "fail")) {
            char *path = unasked_path(plan, job);
            plan->orders[plan->count++] = (order_t){job, path, false};
        }
    }
}

/* The simulator writes where it is told, bit by bit. The user must get all of it or nothing. */
static bool copy_whole(const char *from, const char *to, error_info_t *error) {
    outfile_t file;
    bool copied = outfile_open(&file, to, error) &&
                  (outfile_append(&file, from) ||
                   error_set(error, STATUS_BAD_INPUT, "%s: the simulator wrote no signals", to)) &&
                  outfile_commit(&file, error);
    outfile_discard(&file);
    return copied;
}

static bool fill_order(const session_t *session, const order_t *order, const pool_task_t *task,
                       error_info_t *error) {
    run_settings_t settings = job_settings(order->job, session, task);
    stimulus_input_t input = job_input(order->job);
    json_t *run = order->job->run;
    if (!session->options->wave_internals) {
        return run_write_wave(&settings, &input, run, order->path, order->asked, NULL, error);
    }
    char *path = outputs_internals_path(order->path);
    char *draft =
        memory_format("%s/internals-%zu%s", janitor_folder(), task->number, strrchr(path, '.'));
    bool written =
        run_write_wave(&settings, &input, run, order->path, order->asked, draft, error) &&
        copy_whole(draft, path, error);
    json_object_set_new(json_object_get(run, "waveform"), "internals", plain_json(path));
    free(path);
    free(draft);
    return written;
}

static json_t *write_wave(void *context, const pool_task_t *task) {
    const plan_t *plan = context;
    const order_t *order = &plan->orders[task->number];
    const session_t *session = plan->batch->session;
    error_info_t error = {0};
    bool written = (order->asked || paths_make_folder(session->options->wave_dir, &error)) &&
                   fill_order(session, order, task, &error);
    return written ? json_pack("{s:O}", "waveform", json_object_get(order->job->run, "waveform"))
                   : json_pack("{s:o}", "error", error_to_json(&error));
}

static bool take_wave(void *context, const pool_task_t *task, const pool_result_t *result) {
    const plan_t *plan = context;
    const order_t *order = &plan->orders[task->number];
    error_info_t trouble = result->loss;
    error_from_json(&trouble, json_object_get(result->value, "error"));
    if (trouble.status == STATUS_PASS) {
        json_object_update(order->job->run, result->value);
    } else if (order->asked) {
        error_set(plan->error, trouble.status, "--wave: %s", trouble.message);
    } else {
        json_object_set_new(order->job->run, "waveform_error", plain_json(trouble.message));
    }
    json_decref(result->value);
    return true;
}

static void warn_if_not_fst(const plan_t *plan) {
    const options_t *options = plan->batch->session->options;
    bool wanted = false;
    for (size_t i = 0; i < plan->count; i++) {
        wanted |= !plan->orders[i].asked || options->wave_internals ||
                  paths_has_ending(options->wave, ".fst");
    }
    if (wanted && !fst_pipe_available()) {
        fputs(
            "lcdcosim: writing .vcd in place of .fst, which needs GTKWave's vcd2fst and fst2vcd\n",
            stderr);
    }
}

bool batch_write_waves(batch_t *batch, error_info_t *error) {
    plan_t plan = {.batch = batch, .error = error};
    make_plan(&plan);
    warn_if_not_fst(&plan);
    pool_t pool = session_pool(batch->session, "writing waveforms");
    pool.count = plan.count;
    pool.echo = false; /* the design has said it all once */
    pool.context = &plan;
    pool.work = write_wave;
    pool.finish = take_wave;
    pool_run(&pool, error);
    for (size_t i = 0; i < plan.count; i++) {
        free(plan.orders[i].path);
    }
    return error->status == STATUS_PASS;
}
