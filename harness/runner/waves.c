#include "harness/runner/waves.h"

#include <stdlib.h>
#include <string.h>

#include "harness/base/fst_pipe.h"
#include "harness/base/memory.h"
#include "harness/base/paths.h"
#include "harness/base/plain.h"
#include "harness/base/units.h"
#include "harness/capture/input.h"
#include "harness/report/wave.h"
#include "harness/runner/janitor.h"
#include "harness/verdict/attempt.h"

enum { UNASKED_WAVES = 5 };

/* A waveform that was not asked for begins this many CLK periods before the failure. */
enum { WAVE_LEAD_CLOCKS = 4 * LCD_FRAME_CLOCKS };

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

char *waves_internals_path(const char *wave) {
    return memory_format("%.*s.internals.%s", (int)(strlen(wave) - strlen(".fst")), wave,
                         fst_pipe_available() ? "fst" : "vcd");
}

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
    const strlist_t *named = &plan->batch->session->named;
    char *save_file = wave_save_path(path);
    char *internals = waves_internals_path(path);
    bool taken = false;
    for (size_t i = 0; i < named->count; i++) {
        taken |= paths_same_file(path, named->items[i]) ||
                 paths_same_file(save_file, named->items[i]) ||
                 paths_same_file(internals, named->items[i]);
    }
    for (size_t i = 0; i < plan->count; i++) {
        taken |= strcmp(path, plan->orders[i].path) == 0;
    }
    free(internals);
    free(save_file);
    return taken;
}

static char *unasked_path(const plan_t *plan, const job_t *job) {
    const char *folder = plan->batch->session->work.wave_dir;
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

static job_t *first_passed(const batch_t *batch, bool showcase_only) {
    for (job_t *job = batch->jobs; job < batch->jobs + batch->count; job++) {
        if (result_is(job->run, RUN_PASS) && (job->showcase || !showcase_only)) {
            return job;
        }
    }
    return NULL;
}

static void make_plan(plan_t *plan) {
    const batch_t *batch = plan->batch;
    const char *asked_path = batch->session->work.wave;
    run_result_t **runs = memory_new(batch->count, sizeof(run_result_t *));
    for (size_t i = 0; i < batch->count; i++) {
        runs[i] = result_is(batch->jobs[i].run, RUN_FAIL) ? batch->jobs[i].run : NULL;
    }
    size_t *places = NULL;
    size_t failed = outcome_rank_failures(runs, batch->count, &places);
    job_t *asked = NULL;
    if (asked_path != NULL) {
        asked = failed > 0 ? &batch->jobs[places[0]] : NULL;
        asked = asked != NULL ? asked : first_passed(batch, true);
        asked = asked != NULL ? asked : first_passed(batch, false);
        if (asked != NULL) {
            plan->orders[plan->count++] =
                (order_t){asked, fst_pipe_writable_path(asked_path), true};
        } else {
            plain_print(stderr, "lcdcosim: %s is not written: no run came to an end\n", asked_path);
        }
    }
    size_t most = plan->count + UNASKED_WAVES;
    /* The run that leads each cause comes first. */
    for (size_t turn = 0; turn < 2 * failed && plan->count < most; turn++) {
        size_t i = turn < failed ? turn : turn - failed;
        job_t *job = &batch->jobs[places[i]];
        bool leads = i == 0 || result_rule(runs[places[i]]) != result_rule(runs[places[i - 1]]);
        if (job != asked && leads == (turn < failed)) {
            char *path = unasked_path(plan, job);
            plan->orders[plan->count++] = (order_t){job, path, false};
        }
    }
    free(places);
    free(runs);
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

static wave_focus_t focus_on(const failure_t *mismatch, const board_t *board) {
    if (mismatch == NULL) {
        return (wave_focus_t){0};
    }
    wave_focus_t focus = {
        .failed = true, .time_ns = (uint64_t)mismatch->time_ns, .signal = mismatch->signal};
    for (uint32_t i = 0; i < board->device_count; i++) {
        if (strcmp(mismatch->device,
                   describe_device(board->devices[i].sa0, board->devices[i].a).text) == 0) {
            focus.device = i;
        }
    }
    return focus;
}

/* Passes samples on, with the rule that the run settled on in place of the first guess. */
typedef struct {
    observer_t observer;
    observer_t *wave;
    lcd_rule_t rule;
    uint64_t failure_ns;
} relay_t;

static void relay_sample(observer_t *self, const bench_sample_t *sample) {
    relay_t *relay = (relay_t *)self;
    if (relay->rule == LCD_RULE_NONE || sample->time_ns < relay->failure_ns) {
        relay->wave->see(relay->wave, sample);
        return;
    }
    bench_sample_t named = *sample;
    named.broken = relay->rule;
    relay->wave->see(relay->wave, &named);
}

/* Runs the input again, and records all of it if it was asked for, or else the frames before the
 * mismatch. `internals` is a path for sim_start_t, or NULL. */
static bool record(run_settings_t settings, const order_t *order, const char *internals,
                   error_info_t *error) {
    const run_result_t *run = order->job->run;
    stimulus_input_t input = job_input(order->job);
    stimulus_t *stimulus = stimulus_open(&input, &settings.context, error);
    if (stimulus == NULL) {
        return false;
    }
    board_t board = stimulus->facts.board;
    stimulus->close(stimulus);

    wave_focus_t focus = focus_on(run->mismatch, &board);
    uint64_t lead_ns = WAVE_LEAD_CLOCKS * NS_PER_S / board.part->internal_clock[0].min_hz;
    uint64_t from_ns = order->asked || focus.time_ns < lead_ns ? 0 : focus.time_ns - lead_ns;
    wave_t *wave = wave_open(order->path, &board, settings.context.ram_visible, from_ns, error);
    if (wave == NULL) {
        return false;
    }
    wave_aim(wave, &focus);
    relay_t relay = {{from_ns, relay_sample}, wave_observer(wave), result_rule(run), focus.time_ns};
    settings.observer = &relay.observer;
    attempt_t attempt = {
        .set_aside = run->set_aside, .internals_path = internals, .internals_from_ns = from_ns};
    attempt_make(&attempt, &settings, &input);
    result_free(attempt.result);
    return wave_finish(wave, &focus, error);
}

static bool fill_order(const session_t *session, const order_t *order, const pool_task_t *task,
                       error_info_t *error) {
    run_settings_t settings = job_settings(order->job, session, task);
    if (!session->sim.internals) {
        return record(settings, order, NULL, error);
    }
    char *path = waves_internals_path(order->path);
    char *draft =
        memory_format("%s/internals-%zu%s", janitor_folder(), task->number, strrchr(path, '.'));
    bool written = record(settings, order, draft, error) && copy_whole(draft, path, error);
    free(path);
    free(draft);
    return written;
}

static json_t *write_wave(void *context, const pool_task_t *task) {
    const plan_t *plan = context;
    const order_t *order = &plan->orders[task->number];
    const session_t *session = plan->batch->session;
    error_info_t error = {0};
    bool written = (order->asked || paths_make_folder(session->work.wave_dir, &error)) &&
                   fill_order(session, order, task, &error);
    return written ? json_object() : json_pack("{s:o}", "error", error_to_json(&error));
}

static void name_waveform(run_result_t *run, const char *path, bool has_internals) {
    char *save_file = wave_save_path(path);
    char *internals = has_internals ? waves_internals_path(path) : NULL;
    run->waveform = RESULT_NEW(run, result_waveform_t, result_text(run, path),
                               result_text(run, save_file), result_text(run, internals));
    free(internals);
    free(save_file);
}

static bool take_wave(void *context, const pool_task_t *task, const pool_result_t *result) {
    const plan_t *plan = context;
    const order_t *order = &plan->orders[task->number];
    error_info_t trouble = result->loss;
    error_from_json(&trouble, json_object_get(result->value, "error"));
    if (trouble.status == STATUS_PASS) {
        name_waveform(order->job->run, order->path, plan->batch->session->sim.internals);
    } else if (order->asked) {
        error_set(plan->error, trouble.status, "--wave: %s", trouble.message);
    } else {
        order->job->run->waveform_error = result_text(order->job->run, trouble.message);
    }
    json_decref(result->value);
    return true;
}

static void warn_if_not_fst(const plan_t *plan) {
    const session_t *session = plan->batch->session;
    bool wanted = false;
    for (size_t i = 0; i < plan->count; i++) {
        wanted |= !plan->orders[i].asked || session->sim.internals ||
                  paths_has_ending(session->work.wave, ".fst");
    }
    if (wanted && !fst_pipe_available()) {
        fputs(
            "lcdcosim: writing .vcd in place of .fst, which needs GTKWave's vcd2fst and fst2vcd\n",
            stderr);
    }
}

bool waves_write(batch_t *batch, error_info_t *error) {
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
