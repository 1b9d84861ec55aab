#include "bench/events.h"

#include <err.h>
#include <stdio.h>

#include "harness/capture/input.h"
#include "model/bus.h"

enum { SECOND_NS = 1000000000, RESET_NS = 20000, RUN_OUT_NS = LCD_DRIVER_DELAY_NS + 1000 };

typedef struct {
    FILE *file;
    uint64_t now_ns;
    uint64_t lines;
    uint64_t clk_period_ns, next_clk_ns;
} expansion_t;

static void drive(expansion_t *expansion, uint64_t line, bool level) {
    expansion->lines = level ? expansion->lines | line : expansion->lines & ~line;
    uint64_t event = expansion->now_ns << EVENT_TIME_SHIFT | expansion->lines;
    fwrite(&event, sizeof event, 1, expansion->file);
}

static void wait_ns(expansion_t *expansion, uint64_t delay_ns) {
    uint64_t until_ns = expansion->now_ns + delay_ns;
    while (expansion->next_clk_ns <= until_ns) {
        bool rises = (expansion->lines & EVENT_CLK) == 0;
        expansion->now_ns = expansion->next_clk_ns;
        expansion->next_clk_ns += (expansion->clk_period_ns + !rises) / 2;
        drive(expansion, EVENT_CLK, rises);
    }
    expansion->now_ns = until_ns;
}

static void power_up(expansion_t *expansion, uint32_t lcd_clock_hz) {
    expansion->next_clk_ns = LCD_NEVER;
    drive(expansion, EVENT_SCL | EVENT_SDA, true);
    wait_ns(expansion, RESET_NS);
    drive(expansion, EVENT_RST_N, true);
    expansion->clk_period_ns = (SECOND_NS + lcd_clock_hz - 1) / lcd_clock_hz;
    expansion->next_clk_ns = RESET_NS + (expansion->clk_period_ns + 1) / 2;
    wait_ns(expansion, LCD_POWER_ON_NS + 1);
}

static void play(expansion_t *expansion, const step_t *step) {
    wait_ns(expansion, step->delay_ns);
    if (step->kind == STEP_SCL || step->kind == STEP_SDA) {
        drive(expansion, step->kind == STEP_SCL ? EVENT_SCL : EVENT_SDA, step->value);
    } else if (step->kind != STEP_WAIT && step->kind != STEP_NOTE) {
        errx(1, "a benchmark's vector may hold only transfers and waits for a time");
    }
}

uint64_t events_expand(const char *vector, const char *part, const char *path) {
    error_info_t error = {0};
    stimulus_context_t context = {.board = board_default(lcd_part_find(part)),
                                  .system_hz = EVENTS_SYSTEM_HZ};
    context.lcd_clock_hz = context.board.part->external_clock.max_hz;
    stimulus_t *stimulus =
        stimulus_open(&(stimulus_input_t){.path = vector, .name = vector}, &context, &error);
    if (stimulus == NULL) {
        errx(1, "%s", error.message);
    }
    expansion_t expansion = {.file = fopen(path, "wb")};
    if (expansion.file == NULL) {
        err(1, "%s", path);
    }
    power_up(&expansion, context.lcd_clock_hz);
    const step_t *steps = NULL;
    for (size_t count; (count = stimulus->next(stimulus, &steps, &error)) > 0;) {
        for (size_t i = 0; i < count; i++) {
            play(&expansion, &steps[i]);
        }
    }
    stimulus->close(stimulus);
    wait_ns(&expansion, RUN_OUT_NS);
    drive(&expansion, 0, false);
    if (ferror(expansion.file) || fclose(expansion.file) != 0) {
        err(1, "%s", path);
    }
    return expansion.now_ns * (EVENTS_SYSTEM_HZ / 1000000) / 1000;
}
