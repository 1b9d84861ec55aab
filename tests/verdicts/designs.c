#include "tests/verdicts/designs.h"

#include <stdlib.h>

#include "harness/base/memory.h"
#include "model/part.h"

typedef struct {
    const char *folder;
    const char *sources; /* in the order of compilation */
    const char *options;
    const char *only_part; /* NULL if it has the parameter PART */
} design_files_t;

static const design_files_t DESIGNS[] = {
    /* Its lowest clock rate is the quickest to simulate. */
    [DESIGN_BUGGY] = {"buggy",
                      "bugs.sv buggy_bus.sv buggy_decoder.sv buggy_drive.sv buggy_socket.sv "
                      "buggy_timing.sv",
                      "--top buggy_socket -G CLOCK_HZ=6000000 --clock-hz 6000000", NULL},
    [DESIGN_BLOCKRAM] = {"blockram",
                         "segdrv_pkg.sv segdrv_host.sv segdrv_i2c.sv segdrv_scan.sv "
                         "segdrv_socket.sv segdrv_timer.sv segdrv_top.sv",
                         "--top segdrv_socket --clock-hz 8000000", NULL},
    [DESIGN_CLOCKLESS] = {"clockless",
                          "asic_chip.v asic_display.v asic_filter.v asic_registers.v "
                          "asic_serial.v asic_socket.v",
                          "--top asic_socket --clock-hz 0", NULL},
    [DESIGN_VHDL] = {"vhdl", "lcd_types.vhd lcd_receiver.vhd lcd_scanner.vhd lcd_socket.vhd",
                     "--top lcd_socket --sim ghdl --clock-hz 0 --analogue", NULL},
    [DESIGN_MICROCODED] =
        {"microcoded",
         "micro_blink.v micro_clock.v micro_drive.v micro_filter.v micro_frame.v micro_i2c.v "
         "micro_ram.v micro_rom.v micro_sequencer.v micro_socket.v micro_sync.v",
         "--top micro_socket --clock-hz 10000000", "PCF85162"},
    [DESIGN_PIPELINED] = {"pipelined",
                          "pipe_pkg.sv pipe_bus.sv pipe_clock.sv pipe_decoder.sv pipe_display.sv "
                          "pipe_fifo.sv pipe_ram.sv pipe_socket.sv pipe_writer.sv",
                          "--top pipe_socket --clock-hz 10000000", "PCA85133"},
    [DESIGN_GATED] = {"gated",
                      "gate_display.v gate_filter.v gate_oscillator.v gate_receiver.v "
                      "gate_socket.v gate_store.v",
                      "--top gate_socket --clock-hz 8000000", "PCA85262"},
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
    const char *plain = getenv("LCDCOSIM_PLAIN");
    const char *only_part = DESIGNS[trial.design].only_part;
    const char *part = only_part != NULL ? only_part : trial.part != NULL ? trial.part : "PCF85162";
    const char *quote = trial.design == DESIGN_VHDL ? "" : "\"";
    arguments_t arguments = {.items = {plain == NULL ? command_path() : plain, "run"}, .count = 2};
    add_design(&arguments, &DESIGNS[trial.design]);
    add_words(&arguments, FORMAT("--part %s --mutant %u --json report.json", part, trial.mutant));
    add_words(&arguments, only_part != NULL ? "" : FORMAT("-G PART=%s%s%s", quote, part, quote));
    if (trial.design == DESIGN_VHDL) {
        add_words(&arguments, FORMAT("-G COLUMNS=%u", lcd_part_find(part)->columns));
    }
    /* Tests already run side by side, and a busy machine is no hang. */
    add_words(&arguments, "--jobs 1 --timeout 120");
    /* Waveforms would double the time of `make verdicts`, so their folder cannot be made. */
    add_words(&arguments, exhaustive() ? "--wave-dir /dev/null/waves" : "");
    add_words(&arguments, trial.options != NULL ? trial.options : "");

    outcome_t outcome = command_run(scratch_folder(), arguments.items);
    cr_assert_leq(outcome.status, 1, "exit status %d:\n%s%s", outcome.status, outcome.out,
                  outcome.err);
    return (verdict_t){outcome, file_json(scratch_path("report.json"))};
}

const char *design_folder(design_t design) {
    return DESIGNS[design].folder;
}

const char *verdict_cause(verdict_t verdict) {
    return json_text_at(verdict.report, "causes/0/rule");
}

const char *verdict_rule_status(verdict_t verdict, const char *rule) {
    return json_rule_status(verdict.report, rule);
}

bool exhaustive(void) {
    return getenv("VERDICTS_EXHAUSTIVE") != NULL;
}
