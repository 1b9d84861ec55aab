#include "tests/verdicts/designs.h"

#include <stdlib.h>

#include "harness/base/memory.h"

typedef struct {
    const char *folder;
    const char *sources; /* in the order of compilation */
    const char *options;
} design_files_t;

static const design_files_t DESIGNS[] = {
    /* Its lowest clock rate is the quickest to simulate. */
    [DESIGN_BUGGY] = {"buggy",
                      "bugs.sv buggy_bus.sv buggy_decoder.sv buggy_drive.sv buggy_socket.sv "
                      "buggy_timing.sv",
                      "--top buggy_socket -G CLOCK_HZ=6000000 --clock-hz 6000000"},
    [DESIGN_BLOCKRAM] = {"blockram",
                         "segdrv_pkg.sv segdrv_host.sv segdrv_i2c.sv segdrv_scan.sv "
                         "segdrv_socket.sv segdrv_timer.sv segdrv_top.sv",
                         "--top segdrv_socket --clock-hz 8000000"},
    [DESIGN_CLOCKLESS] = {"clockless",
                          "asic_chip.v asic_display.v asic_filter.v asic_registers.v "
                          "asic_serial.v asic_socket.v",
                          "--top asic_socket --clock-hz 0"},
    [DESIGN_VHDL] = {"vhdl", "lcd_types.vhd lcd_receiver.vhd lcd_scanner.vhd lcd_socket.vhd",
                     "--top lcd_socket --sim ghdl --clock-hz 0 --analogue"},
};

typedef struct {
    const char *items[64];
    size_t count;
} arguments_t;

#define FORMAT(...) scratch_keep(memory_format(__VA_ARGS__))

static void add(arguments_t *arguments, const char *argument) {
    cr_assert_lt(arguments->count + 1, COUNT_OF(arguments->items));
    arguments->items[arguments->count++] = argument;
}

/* Returns NULL when no word is left. */
static const char *next_word(const char **text) {
    *text += strspn(*text, " ");
    int length = (int)strcspn(*text, " ");
    const char *word = length > 0 ? FORMAT("%.*s", length, *text) : NULL;
    *text += length;
    return word;
}

static void add_words(arguments_t *arguments, const char *text) {
    for (const char *word = next_word(&text); word != NULL; word = next_word(&text)) {
        add(arguments, word);
    }
}

static void add_design(arguments_t *arguments, const design_files_t *design) {
    const char *sources = design->sources;
    for (const char *name = next_word(&sources); name != NULL; name = next_word(&sources)) {
        add(arguments, "--rtl");
        add(arguments, checkout_path(FORMAT("tests/designs/%s/%s", design->folder, name)));
    }
    add_words(arguments, design->options);
}

verdict_t judge(trial_t trial) {
    const char *part = trial.part != NULL ? trial.part : "PCF85162";
    const char *quote = trial.design == DESIGN_VHDL ? "" : "\"";
    arguments_t arguments = {.items = {command_path(), "run"}, .count = 2};
    add_design(&arguments, &DESIGNS[trial.design]);
    add_words(&arguments, FORMAT("--part %s -G PART=%s%s%s --mutant %u --json report.json", part,
                                 quote, part, quote, trial.mutant));
    /* Tests already run side by side, and a busy machine is no hang. */
    add_words(&arguments, "--jobs 1 --timeout 120");
    add_words(&arguments, trial.options != NULL ? trial.options : "");

    outcome_t outcome = command_run(scratch_folder(), arguments.items);
    cr_assert_leq(outcome.status, 1, "exit status %d:\n%s%s", outcome.status, outcome.out,
                  outcome.err);
    return (verdict_t){outcome, file_json(scratch_path("report.json"))};
}

const char *verdict_rule_status(verdict_t verdict, const char *rule) {
    const json_t *rules = json_at(verdict.report, "rules");
    for (size_t index = 0; index < json_array_size(rules); index++) {
        const json_t *entry = json_array_get(rules, index);
        if (strcmp(json_text_at(entry, "rule"), rule) == 0) {
            return json_text_at(entry, "status");
        }
    }
    return "(none)";
}

bool exhaustive(void) {
    return getenv("VERDICTS_EXHAUSTIVE") != NULL;
}
