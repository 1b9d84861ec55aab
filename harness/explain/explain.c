#include "harness/explain/explain.h"

#include <inttypes.h>
#include <stdlib.h>

#include "harness/base/memory.h"
#include "harness/base/plain.h"
#include "harness/base/units.h"
#include "harness/capture/input.h"
#include "harness/explain/bus_timing.h"
#include "harness/explain/commentary.h"

typedef struct {
    commentary_t commentary;
    bus_timing_t timing;
    bool timing_is_real;
    bool captured;
    uint64_t now_ns;
    int64_t offset_ns; /* added to `now_ns` for the times that are printed */
    uint64_t clk_period_ns;
    bool scl, sda; /* as the controller drives them */
} player_t;

static void set_lines(player_t *player, uint64_t time_ns) {
    commentary_t *commentary = &player->commentary;
    bool sda = player->sda;
    /* The model's ACK is not put on the SDA of a capture, where it could hide a STOP that really
     * came. */
    for (uint32_t i = 0; i < commentary->board.device_count && !player->captured; i++) {
        sda = sda && !lcd_bus_must_pull(&commentary->buses[i]);
    }
    for (uint32_t i = 0; i < commentary->board.device_count; i++) {
        lcd_bus_set(&commentary->buses[i], time_ns, player->scl, sda);
    }
}

static void warn_of_breach(player_t *player, bus_breach_t breach) {
    if (breach.what != NULL && player->timing_is_real) {
        description_t message =
            describe("%s is %" PRIu64 " ns; the least allowed is %" PRIu64 " ns", breach.what,
                     breach.measured_ns, breach.least_ns);
        commentary_warn(&player->commentary, lcd_rule_name(LCD_RULE_BUS_TIMING), message.text);
    }
}

/* Times the edges in the order in which the model takes them: if both lines move at once, SDA moves
 * while SCL is low. */
static void time_edges(player_t *player, const lcd_bus_t *bus) {
    bus_timing_t *timing = &player->timing;
    lcd_line_t scl = lcd_bus_scl(bus);
    lcd_line_t sda = lcd_bus_sda(bus);
    if (timing->scl && !scl.level) {
        warn_of_breach(player, bus_timing_scl(timing, scl.moved_ns, false));
    }
    if (timing->sda != sda.level) {
        warn_of_breach(player, bus_timing_sda(timing, sda.moved_ns, sda.level));
    }
    if (!timing->scl && scl.level) {
        warn_of_breach(player, bus_timing_scl(timing, scl.moved_ns, true));
    }
}

static void pass_time(player_t *player, uint64_t delay_ns) {
    commentary_t *commentary = &player->commentary;
    const lcd_bus_t *first = &commentary->buses[0];
    player->now_ns += delay_ns;
    for (uint64_t deadline; (deadline = lcd_bus_deadline(first)) <= player->now_ns;) {
        uint32_t rises = lcd_bus_rises(first);
        uint8_t shift = lcd_bus_bits(first);
        for (uint32_t i = 0; i < commentary->board.device_count; i++) {
            lcd_bus_step(&commentary->buses[i], deadline);
        }
        commentary->time_ns = (int64_t)(deadline - LCD_SPIKE_NS - 1) + player->offset_ns;
        time_edges(player, first);
        if (lcd_bus_events(first) != 0) {
            commentary_take(commentary, rises, shift);
        }
        set_lines(player, deadline);
    }
}

static void play_step(player_t *player, const step_t *step) {
    pass_time(player, step->delay_ns);
    switch (step->kind) {
    case STEP_SCL:
    case STEP_SDA:
        *(step->kind == STEP_SCL ? &player->scl : &player->sda) = step->value;
        set_lines(player, player->now_ns);
        break;
    case STEP_WAIT_CLOCKS:
        pass_time(player, step->value * player->clk_period_ns);
        break;
    case STEP_CLOCK:
        player->clk_period_ns = step->value + step->other;
        break;
    case STEP_NOTE:
        player->commentary.file = step->note->file;
        player->commentary.line = step->note->line;
        if (step->note->timed) {
            player->captured = true;
            player->offset_ns = step->note->capture_ns - (int64_t)player->now_ns;
        }
        break;
    case STEP_CAPTURED_ACK:
        player->commentary.captured = step->value ? ACK_CAPTURED : NACK_CAPTURED;
        break;
    default:
        break;
    }
}

static void take_capture_facts(player_t *player, const capture_facts_t *capture, bool has_setup) {
    commentary_t *commentary = &player->commentary;
    player->timing = bus_timing_idle(capture->resolution_ns);
    player->timing_is_real = capture->scl[0] != '\0';
    /* A decoded table starts at its first transfer, so it says nothing about the time since
     * power-on. */
    if (!has_setup && player->timing_is_real && commentary->board.part->power_on_reset) {
        commentary->reset_ends_ns = capture->first_ns + LCD_POWER_ON_NS;
    }
    if (capture->assumption != NULL) {
        plain_print(commentary->listing.out, "%s\n", capture->assumption);
    }
    for (uint32_t i = 0; i < capture->warning_count; i++) {
        commentary_warn(commentary, capture->warnings[i].name, capture->warnings[i].message);
    }
}

static void sum_up(const commentary_t *commentary, const error_info_t *error) {
    for (uint32_t i = 0; i < commentary->board.device_count; i++) {
        result_add_device(commentary->result, lcd_bus_controller(&commentary->buses[i]));
    }
    if (error->status != STATUS_PASS) {
        result_set_error(commentary->result, error);
    }
}

run_result_t *explain_input(const stimulus_input_t *input, const stimulus_context_t *context,
                            explain_outputs_t *outputs, error_info_t *error) {
    stimulus_t *stimulus = stimulus_open(input, context, error);
    if (stimulus == NULL) {
        return NULL;
    }
    const stimulus_facts_t *facts = &stimulus->facts;
    if (facts->skipped != NULL) {
        error_set(error, STATUS_BAD_INPUT, "%s skips itself: %s", input->name, facts->skipped);
        stimulus->close(stimulus);
        return NULL;
    }
    const board_t *board = &facts->board;
    uint32_t lcd_clock_hz = board->internal_clock
                                ? board->part->internal_clock[board->ff].typical_hz
                                : context->lcd_clock_hz;
    player_t *player = memory_new(1, sizeof *player);
    *player = (player_t){.timing = bus_timing_idle(0),
                         .timing_is_real = true,
                         .now_ns = LCD_POWER_ON_NS,
                         .clk_period_ns = NS_PER_S / lcd_clock_hz,
                         .scl = true,
                         .sda = true};
    commentary_init(&player->commentary, board, &context->choices, outputs);
    run_result_t *run = player->commentary.result = result_new(input->name, board->part);
    if (facts->capture != NULL) {
        take_capture_facts(player, facts->capture, context->capture.setup != NULL);
    }
    const step_t *steps = NULL;
    for (size_t count; (count = stimulus->next(stimulus, &steps, error)) > 0;) {
        for (size_t i = 0; i < count; i++) {
            play_step(player, &steps[i]);
        }
    }
    pass_time(player, LCD_DRIVER_DELAY_NS);
    commentary_finish(&player->commentary);
    if (facts->capture != NULL) {
        monitor_require_traffic(&player->commentary.monitor, board, input->name, error);
    }
    sum_up(&player->commentary, error);
    outputs->transfer_count = player->commentary.transfer_count;
    if (facts->capture != NULL) {
        result_set_capture(run, facts->capture);
    }
    free(player);
    stimulus->close(stimulus);
    return run;
}
