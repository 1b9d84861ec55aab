#include "harness/verdict/attempt.h"

#include <string.h>
#include <unistd.h>

#include "harness/capture/input.h"
#include "harness/verdict/expect.h"
#include "harness/verdict/frame.h"
#include "harness/verdict/postmortem.h"

typedef struct {
    attempt_t *attempt;
    bench_t *bench;
    lcd_rule_set_t tested; /* by the input's own word */
} player_t;

static bool on_violation(void *context, scoreboard_t *scoreboard,
                         const lcd_violation_t *violation) {
    player_t *player = context;
    bench_t *bench = player->bench;
    findings_t *findings = &player->attempt->findings;
    uint32_t device = 0;
    while (&bench->devices[device].scoreboard != scoreboard) {
        device++;
    }
    if (findings->result->mismatch != NULL) {
        return false;
    }
    bench->halted = !findings_violation(findings, device, violation);
    bench->broken = bench->halted ? findings->result->mismatch->rule : violation->rule;
    return !bench->halted;
}

static void on_warning(void *context, const char *rule, const char *message) {
    player_t *player = context;
    findings_warn(&player->attempt->findings, rule, message);
}

static bool play_step(player_t *player, const step_t *step) {
    findings_t *findings = &player->attempt->findings;
    if (!bench_step(player->bench, step)) {
        return false;
    }
    if (step->kind == STEP_NOTE) {
        findings->note = *step->note;
        player->tested |= LCD_RULE_BIT(step->note->rule);
    } else if (step->kind == STEP_EXPECT) {
        lcd_rule_t rule = expect_check(findings, step->expectation);
        player->tested |= LCD_RULE_BIT(rule);
        player->bench->broken = findings->result->mismatch != NULL ? rule : LCD_RULE_NONE;
        return findings->result->mismatch == NULL;
    } else if (step->kind == STEP_CAPTURED_ACK) {
        expect_captured_ack(findings, step->value);
    }
    return true;
}

static void play(player_t *player, stimulus_t *stimulus) {
    /* Long enough for the last edge to pass the filter and the last byte to fall due. */
    static const step_t run_out = {.kind = STEP_WAIT, .delay_ns = LCD_DRIVER_DELAY_NS + 1000};
    const step_t *steps = NULL;
    if (!bench_power_up(player->bench)) {
        return;
    }
    for (size_t count; (count = stimulus->next(stimulus, &steps, &player->attempt->error)) > 0;) {
        for (size_t i = 0; i < count; i++) {
            if (!play_step(player, &steps[i])) {
                return;
            }
        }
    }
    bench_step(player->bench, &run_out);
}

static lcd_rule_set_t exercised_rules(const player_t *player) {
    const bench_t *bench = player->bench;
    lcd_rule_set_t rules = 0;
    for (uint32_t i = 0; i < bench->count; i++) {
        rules |= lcd_chip_exercised(&bench->devices[i].scoreboard.model);
    }
    /* The model does not judge the bus's timing, so it cannot tell a corner from the middle. */
    rules |= player->attempt->facts.stresses & ~player->attempt->set_aside &
             LCD_RULE_BIT(LCD_RULE_BUS_TIMING);
    /* Data that is stored out of sight is tested only if the input then shows it. */
    for (lcd_rule_t rule = LCD_RULE_RAM_FILL; rule <= LCD_RULE_RAM_BANK; rule++) {
        rules &= bench->devices[0].scoreboard.ram_visible ? rules : ~LCD_RULE_BIT(rule);
    }
    rules |= player->tested;
    for (lcd_rule_t rule = 0; rule < LCD_RULE_COUNT; rule++) {
        rules &=
            lcd_rule_section(rule, bench->setup.board.part) != NULL ? rules : ~LCD_RULE_BIT(rule);
    }
    return rules;
}

static void sum_up(const player_t *player) {
    const bench_t *bench = player->bench;
    run_result_t *result = player->attempt->result;
    for (uint32_t i = 0; i < bench->count; i++) {
        const scoreboard_t *scoreboard = &bench->devices[i].scoreboard;
        result_frame_t *frame = frame_measured(result, bench, i);
        if (frame != NULL) {
            frame->final = true;
            LIST_ADD(&result->arena, result->frames, frame);
        }
        result_add_device(result, lcd_chip_controller(&scoreboard->model));
        for (tally_kind_t kind = 0; kind < TALLY_COUNT; kind++) {
            result->comparisons[kind].total += (int64_t)scoreboard->tallies[kind].total;
            result->comparisons[kind].single += (int64_t)scoreboard->tallies[kind].single;
        }
    }
    result->time_ns = (int64_t)bench->progress.now_ns;
    result->clocks =
        (int64_t)scoreboard_clocks_until(&bench->devices[0].scoreboard, bench->progress.now_ns);
    result->clocks_evaluated = result->clocks - (int64_t)sim_clocks_skipped(bench->sim);
    result->exercised = exercised_rules(player);
    result->has |= RESULT_TIME | RESULT_COMPARISONS | RESULT_EXERCISED | RESULT_EVALUATED;
}

static void describe_capture(attempt_t *attempt, const capture_facts_t *capture) {
    result_set_capture(attempt->result, capture);
    for (uint32_t i = 0; i < capture->warning_count; i++) {
        findings_warn(&attempt->findings, capture->warnings[i].name, capture->warnings[i].message);
    }
}

static void run_bench(attempt_t *attempt, const run_settings_t *settings, stimulus_t *stimulus) {
    player_t player = {.attempt = attempt};
    bench_setup_t setup = {.design = settings->design,
                           .start = {.seed = settings->seed,
                                     .mutant = settings->mutant,
                                     .coverage_path = settings->coverage_path,
                                     .log_path = settings->verdict_only ? NULL : "/dev/stdout",
                                     .internals_path = attempt->internals_path,
                                     .internals_from_ns = attempt->internals_from_ns},
                           .board = stimulus->facts.board,
                           .choices = settings->context.choices,
                           .system_hz = settings->context.system_hz,
                           .lcd_clock_hz = settings->context.lcd_clock_hz,
                           .transfers = settings->transfers,
                           .observer = settings->observer,
                           .heartbeat = settings->heartbeat,
                           .on_violation = on_violation,
                           .on_warning = on_warning,
                           .context = &player};
    findings_t *findings = &attempt->findings;
    findings->bench = player.bench = bench_open(&setup, &attempt->error);
    if (player.bench == NULL) {
        return;
    }
    if (stimulus->facts.capture != NULL) {
        describe_capture(attempt, stimulus->facts.capture);
    }
    play(&player, stimulus);
    bench_stop_judging(player.bench);
    sum_up(&player);
    if (attempt->error.status == STATUS_PASS && findings->result->mismatch == NULL &&
        stimulus->facts.capture != NULL) {
        monitor_require_traffic(&player.bench->monitor, &setup.board, attempt->result->file,
                                &attempt->error);
    }
    if (attempt->error.status == STATUS_PASS && findings->result->mismatch != NULL &&
        !settings->verdict_only) {
        postmortem(player.bench, findings);
        attempt->error = (error_info_t){0}; /* the mismatch came first, and is the verdict */
    }
    bench_close(player.bench);
    findings->bench = NULL;
}

void attempt_make(attempt_t *attempt, const run_settings_t *settings,
                  const stimulus_input_t *input) {
    stimulus_context_t context = settings->context;
    context.omitted_stresses |= attempt->set_aside & ATTEMPT_STRESSES;
    attempt->result = result_new(input->name, context.board.part);
    attempt->findings = (findings_t){.result = attempt->result,
                                     .note = {.text = "", .rule = LCD_RULE_NONE},
                                     .waived = settings->waived,
                                     .unreported = attempt->set_aside & ~ATTEMPT_STRESSES};
    if (settings->transfers != NULL) {
        rewind(settings->transfers);
        if (ftruncate(fileno(settings->transfers), 0) != 0) {
            error_set(&attempt->error, STATUS_BAD_INPUT, "cannot empty the list of transfers");
        }
    }
    stimulus_t *stimulus = stimulus_open(input, &context, &attempt->error);
    if (stimulus == NULL) {
        return;
    }
    attempt->facts = stimulus->facts;
    if (stimulus->facts.skipped != NULL) {
        result_skip(attempt->result, stimulus->facts.skipped);
    } else {
        run_bench(attempt, settings, stimulus);
    }
    attempt->facts.skipped = NULL;
    attempt->facts.capture = NULL;
    stimulus->close(stimulus);
}
