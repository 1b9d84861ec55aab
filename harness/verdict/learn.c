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

static const char probe_name[] = "vectors/probe/choices.vec";

static uint64_t stamp(const char *path) {
    struct stat info = {0};
    stat(path, &info);
    return (uint64_t)info.st_mtim.tv_sec * NS_PER_S + (uint64_t)info.st_mtim.tv_nsec +
           (uint64_t)info.st_size;
}

/* The folder stands for the design; the name for all else that the answer depends on. */
static char *note_path(const run_settings_t *settings, const char *probe_path) {
    const stimulus_context_t *context = &settings->context;
    const uint64_t key[] = {context->board.part->id, context->board.ff,    context->system_hz,
                            context->lcd_clock_hz,   context->ram_visible, settings->seed,
                            settings->mutant,        stamp(probe_path),    stamp("/proc/self/exe"),
                            context->without,        settings->zero_state};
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

static bool probe(const run_settings_t *settings, const char *probe_path, learned_t *learned,
                  error_info_t *error) {
    recording_t recording;
    recording_init(&recording);
    recording.heartbeat = settings->heartbeat;
    run_settings_t recorded = *settings;
    recorded.observer = &recording.observer;
    recorded.transfers = NULL;
    recorded.coverage_path = NULL;
    recorded.waived = ATTEMPT_STRESSES;
    attempt_t attempt = {.set_aside = ~ATTEMPT_STRESSES};
    attempt_make(&attempt, &recorded, &(stimulus_input_t){.path = probe_path, .name = probe_name});
    bool probed = attempt.error.status == STATUS_PASS ||
                  error_set(error, attempt.error.status, "%s", attempt.error.message);
    if (probed) {
        *learned = fit_choices(&recording);
    }
    result_free(attempt.result);
    recording_free(&recording);
    return probed;
}

lcd_choices_t learned_held(const learned_t *learned) {
    lcd_choices_t held = lcd_choices_held(&learned->seen);
    if (!learned->fits) {
        held.option[LCD_CHOICE_LATCH] = LCD_LATCH_VARIES;
    }
    return held;
}

bool learn_choices(const run_settings_t *settings, learned_t *learned, error_info_t *error) {
    char *probe_path = paths_bundled(probe_name);
    char *path = note_path(settings, probe_path);
    bool known = recall(path, learned);
    if (!known && probe(settings, probe_path, learned, error)) {
        remember(path, learned);
        known = true;
    }
    free(path);
    free(probe_path);
    return known;
}
