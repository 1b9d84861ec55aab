#include <inttypes.h>
#include <stdlib.h>

#include "harness/base/memory.h"
#include "harness/cli/commands.h"
#include "harness/cli/outputs.h"
#include "harness/cli/setup.h"
#include "harness/random/reproducer.h"
#include "harness/random/sampler.h"
#include "harness/report/coverage.h"

/* A job of more sequences than this gets abridged entries in its report. */
enum { MOST_IN_FULL = 200 };

static bool check_arguments(const options_t *options, error_info_t *error) {
    return options->work.files.count == 0 ||
           error_set(error, STATUS_BAD_INPUT,
                     "random takes no file, but got '%s'; see lcdcosim run",
                     options->work.files.items[0]);
}

static void add_sequence(batch_t *batch, const random_scope_t *scope, uint64_t number,
                         recipe_t recipe) {
    uint32_t seed = batch->session->settings.seed;
    sequence_t sequence;
    generate_sequence(&sequence, scope, recipe);
    char *name = memory_format("random-%u-%" PRIu64, seed, number);
    char *path = memory_format("%s.vec", name);
    char *heading = memory_format("Sequence %s, for the %s", name, sequence.board.part->name);
    char *text = sequence_text(&sequence, heading);
    /* State without a reset starts differently in each sequence. */
    batch_add(batch, path, name, text)->seed = (uint32_t)(seed + number);
    free(text);
    free(heading);
    free(path);
    free(name);
}

static bool add_sequences(batch_t *batch, const random_scope_t *scope, pick_t *picks,
                          const options_t *options, error_info_t *error) {
    steering_t steering;
    steer_begin(&steering, scope, options->seed, options->first);
    for (uint32_t i = 0; i < options->count; i++) {
        picks[i] = steer_next(&steering);
        add_sequence(batch, scope, (uint64_t)options->first + i, picks[i].recipe);
        if (options->save_vectors != NULL &&
            !reproducer_save(options->save_vectors, batch->jobs[i].name, batch->jobs[i].text,
                             error)) {
            return false;
        }
    }
    return true;
}

static lcd_rule_set_t rules_broken(const run_result_t *run) {
    lcd_rule_set_t rules = 0;
    for (size_t i = 0; i < run->failures.count; i++) {
        rules |= LCD_RULE_BIT(run->failures.items[i]->rule);
    }
    return rules;
}

/* A run that passed thanks to a waiver does not count for the rule that it broke. */
static void report_bins(const batch_t *batch, const random_scope_t *scope) {
    uint32_t counts[BIN_COUNT] = {0};
    for (size_t i = 0; i < batch->count; i++) {
        run_result_t *run = batch->jobs[i].run;
        if (result_is(run, RUN_PASS)) {
            lcd_rule_set_t broken = rules_broken(run);
            for (bin_t bin = 0; bin < BIN_COUNT; bin++) {
                counts[bin] += run->bins[bin] == '1' &&
                               !(broken & LCD_RULE_BIT(bin_rule(bin, scope->context.board.part)));
            }
        }
        if (run != NULL) {
            run->bins = NULL;
        }
    }
    json_object_set_new(report_member(batch->session->report.root, "coverage"), "bins",
                        bins_json(scope, counts));
}

static status_t run_sequences(session_t *session, const options_t *options, error_info_t *error) {
    status_t status = STATUS_PASS;
    random_scope_t scope = {session->settings.context, options->devices != NULL};
    batch_t batch = {.session = session};
    session->report.abridged = options->count > MOST_IN_FULL;
    sampler_t *sampler = memory_new(1, sizeof *sampler);
    sampler_init(sampler);
    session->settings.sampler = &sampler->sampler;
    pick_t *picks = memory_new(options->count, sizeof *picks);
    json_object_set_new(session->report.root, "random",
                        json_pack("{s:I,s:I}", "first", (json_int_t)options->first, "count",
                                  (json_int_t)options->count));
    if (add_sequences(&batch, &scope, picks, options, error) && batch_survey(&batch, error) &&
        batch_run(&batch, error)) {
        report_bins(&batch, &scope);
        session->settings.sampler = NULL;
        strlist_t command = options_spell_run(options);
        reproducers_write(&batch, &scope, picks, &command, error);
        strlist_free(&command);
        status = outputs_deliver(&session->report, options, error);
    }
    free(picks);
    free(sampler);
    batch_free(&batch);
    return status;
}

status_t random_command(const options_t *options, error_info_t *error) {
    if (!check_arguments(options, error)) {
        return error->status;
    }
    status_t status = STATUS_PASS;
    session_t session;
    if (setup_session(&session, "random", options, error) && session_build(&session, error)) {
        status = run_sequences(&session, options, error);
        session_add_notes(&session, status, error);
    }
    session_free(&session);
    return status;
}
