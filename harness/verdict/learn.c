#include "harness/verdict/learn.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <xxhash.h>

#include "harness/base/memory.h"
#include "harness/base/outfile.h"
#include "harness/base/paths.h"
#include "harness/base/units.h"
#include "harness/verdict/attempt.h"
#include "harness/verdict/fit.h"

/* Many times what a working design gives under the probe; one whose pins never rest is cut off. */
enum { MOST_CHANGES = 200000 };

static uint64_t stamp(const char *path) {
    struct stat info = {0};
    stat(path, &info);
    return (uint64_t)info.st_mtim.tv_sec * NS_PER_S + (uint64_t)info.st_mtim.tv_nsec +
           (uint64_t)info.st_size;
}

static bool is_sync_waived(const run_settings_t *settings) {
    return (settings->waived & RULE(SYNC_ASSERT)) != 0;
}

/* The folder stands for the design; the name for all else that the answer depends on. */
static char *note_path(const run_settings_t *settings, const char *probe_path) {
    const stimulus_context_t *context = &settings->context;
    const uint64_t key[] = {
        context->board.part->id, context->board.ff, context->system_hz,   context->lcd_clock_hz,
        context->ram_visible,    settings->seed,    settings->mutant,     stamp(probe_path),
        stamp("/proc/self/exe"), context->without,  settings->zero_state, is_sync_waived(settings)};
    return memory_format("%s/learned-%016" PRIx64, sim_facts(settings->design)->cache_folder,
                         (uint64_t)XXH3_64bits(key, sizeof key));
}

static bool recall(const char *path, learned_t *learned) {
    FILE *note = fopen(path, "rbe");
    bool whole = note != NULL && fread(learned, sizeof *learned, 1, note) == 1;
    if (note != NULL) {
        fclose(note);
    }
    for (lcd_choice_t choice = 0; whole && choice < LCD_CHOICE_COUNT; choice++) {
        whole = learned->seen.option[choice] < lcd_option_count(choice);
    }
    return whole;
}

/* A note that cannot be written only costs the next run its time. */
static void remember(const char *path, const learned_t *learned) {
    error_info_t ignored = {0};
    outfile_t note;
    if (outfile_open(&note, path, &ignored)) {
        fwrite(learned, sizeof *learned, 1, note.stream);
        outfile_commit(&note, &ignored);
    }
}

static bool record(const run_settings_t *settings, const stimulus_input_t *input,
                   recording_t *recording, error_info_t *error) {
    run_settings_t recorded = *settings;
    recorded.observer = &recording->observer;
    recorded.transfers = NULL;
    recorded.coverage_path = NULL;
    recorded.waived = ATTEMPT_STRESSES;
    attempt_t attempt = {.set_aside = ~ATTEMPT_STRESSES};
    recording->begins = true;
    attempt_make(&attempt, &recorded, input);
    result_free(attempt.result);
    return attempt.error.status == STATUS_PASS ||
           error_set(error, attempt.error.status, "%s", attempt.error.message);
}

static bool probe(const run_settings_t *settings, const stimulus_input_t *inputs, size_t count,
                  learned_t *learned, error_info_t *error) {
    const stimulus_source_t *source = settings->context.source;
    recording_t recording;
    bool probed = recording_init(
        &recording, source != NULL && source->dumped ? UINT64_MAX : MOST_CHANGES, error);
    recording.heartbeat = settings->heartbeat;
    for (size_t i = 0; probed && i < count; i++) {
        probed = record(settings, &inputs[i], &recording, error);
    }
    probed = probed && recording_finish(&recording, error);
    if (probed) {
        *learned = fit_choices(&recording, is_sync_waived(settings));
    }
    recording_free(&recording);
    return probed;
}

static bool explains_acks(const run_settings_t *settings, const learned_t *learned) {
    const stimulus_source_t *source = settings->context.source;
    run_settings_t trial = *settings;
    trial.context.choices = learned_held(learned);
    trial.verdict_only = true;
    bool explained = true;
    for (size_t i = 0; explained && i < source->probe_count; i++) {
        run_result_t *result = run_input(&trial, &source->probes[i]);
        explained = result->mismatch == NULL;
        result_free(result);
    }
    return explained;
}

/* Where only the line shows the ACKs, the board judges them, and a replay of one chip cannot. */
static void learn_overflow_from_line(const run_settings_t *settings, learned_t *learned) {
    learned_t other = *learned;
    uint8_t count = lcd_option_count(LCD_CHOICE_OVERFLOW);
    for (uint8_t i = 0; i < count; i++) {
        other.seen.option[LCD_CHOICE_OVERFLOW] =
            (uint8_t)((learned->seen.option[LCD_CHOICE_OVERFLOW] + i) % count);
        if (explains_acks(settings, &other)) {
            *learned = other;
            return;
        }
    }
}

static bool learn_from_record(const run_settings_t *settings, learned_t *learned,
                              error_info_t *error) {
    const stimulus_source_t *source = settings->context.source;
    if (!probe(settings, source->probes, source->probe_count, learned, error)) {
        return false;
    }
    if ((sim_hidden(settings->design)->flags & SIM_SDA_PULL) &&
        lcd_choice_applies(LCD_CHOICE_OVERFLOW, settings->context.board.part)) {
        learn_overflow_from_line(settings, learned);
    }
    return true;
}

lcd_choices_t learned_held(const learned_t *learned) {
    lcd_choices_t held = lcd_choices_held(&learned->seen);
    if (!learned->fits) {
        held.option[LCD_CHOICE_LATCH] = LCD_LATCH_VARIES;
    }
    return held;
}

/* State with no reset may have spoilt this one run, and wrong choices would fail all the others. */
static bool probe_from_any_start(const run_settings_t *settings, const char *path,
                                 learned_t *learned, error_info_t *error) {
    const stimulus_input_t input = {.path = path, .name = LEARN_PROBE};
    if (!probe(settings, &input, 1, learned, error)) {
        return false;
    }
    run_settings_t zero = *settings;
    zero.zero_state = true;
    learned_t again;
    error_info_t ignored = {0};
    if (!learned->fits && !settings->zero_state && settings->simulator == SIM_VERILATOR &&
        probe(&zero, &input, 1, &again, &ignored) && again.fits) {
        learned->seen = again.seen;
    }
    return true;
}

bool learn_choices(const run_settings_t *settings, learned_t *learned, error_info_t *error) {
    if (settings->context.source != NULL) {
        return learn_from_record(settings, learned, error);
    }
    char *probe_path = paths_bundled(LEARN_PROBE);
    char *path = note_path(settings, probe_path);
    bool known = recall(path, learned);
    if (!known && probe_from_any_start(settings, probe_path, learned, error)) {
        remember(path, learned);
        known = true;
    }
    free(path);
    free(probe_path);
    return known;
}
