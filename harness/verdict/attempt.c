#include "harness/verdict/attempt.h"

#include <string.h>
#include <unistd.h>

#include "harness/capture/input.h"
#include "harness/report/plain.h"
#include "harness/verdict/expect.h"
#include "harness/verdict/frame.h"
#include "harness/verdict/postmortem.h"
#include "harness/verdict/record.h"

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
    if (findings->mismatch != NULL) {
        return false;
    }
    bench->halted = !findings_violation(findings, device, violation);
    bench->broken = bench->halted ? findings->rule : violation->rule;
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
        player->bench->broken = findings->mismatch != NULL ? rule : LCD_RULE_NONE;
        return findings->mismatch == NULL;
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

static json_t *comparisons_json(const bench_t *bench) {
    static const char *const names[TALLY_COUNT] = {"sda", "sync", "ram", "lcd", "lcd_steady"};
    json_t *comparisons = json_object();
    for (tally_kind_t kind = 0; kind < TALLY_COUNT; kind++) {
        uint64_t total = 0;
        uint64_t single = 0;
        for (uint32_t i = 0; i < bench->count; i++) {
            total += bench->devices[i].scoreboard.tallies[kind].total;
            single += bench->devices[i].scoreboard.tallies[kind].single;
        }
        json_object_set_new(
            comparisons, names[kind],
            json_pack("{sI sI}", "total", (json_int_t)total, "single", (json_int_t)single));
    }
    return comparisons;
}

static json_t *exercised_json(const player_t *player) {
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
    return record_rules(rules);
}

static void sum_up(const player_t *player) {
    const bench_t *bench = player->bench;
    json_t *devices = json_array();
    for (uint32_t i = 0; i < bench->count; i++) {
        json_t *frame = frame_measured(bench, i);
        if (frame != NULL) {
            json_object_set_new(frame, "final", json_true());
            json_array_append_new(player->attempt->findings.frames, frame);
        }
        json_array_append_new(
            devices, record_device(lcd_chip_controller(&bench->devices[i].scoreboard.model)));
    }
    uint64_t clocks =
        scoreboard_clocks_until(&bench->devices[0].scoreboard, bench->progress.now_ns);
    json_object_update_new(player->attempt->result,
                           json_pack("{sI sI so so so}", "clocks", (json_int_t)clocks, "time_ns",
                                     (json_int_t)bench->progress.now_ns, "devices", devices,
                                     "comparisons", comparisons_json(bench), "exercised",
                                     exercised_json(player)));
}

static void describe_capture(attempt_t *attempt, const capture_facts_t *capture) {
    json_object_set_new(attempt->result, "capture", record_capture(capture));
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
                                     .log_path = settings->hurry ? NULL : "/dev/stdout",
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
    if (attempt->error.status == STATUS_PASS && findings->mismatch == NULL &&
        stimulus->facts.capture != NULL) {
        monitor_require_traffic(&player.bench->monitor, &setup.board, findings->input_name,
                                &attempt->error);
    }
    if (attempt->error.status == STATUS_PASS && findings->mismatch != NULL && !settings->hurry) {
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
    attempt->findings = (findings_t){.input_name = input->name,
                                     .waived = settings->waived,
                                     .unreported = attempt->set_aside & ~ATTEMPT_STRESSES};
    findings_init(&attempt->findings);
    attempt->result = json_pack("{so ss ss si s[]}", "file", plain_json(input->name), "part",
                                context.board.part->name, "verdict", "", "clocks", 0, "devices");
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
        json_object_set_new(attempt->result, "reason", plain_json(stimulus->facts.skipped));
    } else {
        run_bench(attempt, settings, stimulus);
    }
    attempt->facts.skipped = NULL;
    attempt->facts.capture = NULL;
    stimulus->close(stimulus);
}

void attempt_free(attempt_t *attempt) {
    findings_free(&attempt->findings);
    json_decref(attempt->result);
}
