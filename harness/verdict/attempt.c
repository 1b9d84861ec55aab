#include "harness/verdict/attempt.h"

#include <string.h>
#include <unistd.h>

#include "harness/bench/power.h"
#include "harness/capture/input.h"
#include "harness/stimulus/vector/vector.h"
#include "harness/verdict/expect.h"
#include "harness/verdict/follow_up.h"
#include "harness/verdict/frame.h"

typedef struct {
    attempt_t *attempt;
    bench_t *bench;
    stimulus_context_t context;
    stimulus_t *stimulus;
    const step_t *steps; /* what is left of the input's present batch */
    size_t step_count;
    step_t unfinished; /* the rest of a step that a mismatch has interrupted */
    bool interrupted;
    lcd_rule_set_t tested; /* by expectations */
    feature_set_t missed;  /* the input has asked for a bias that the design lacks */
    trail_t trail;
    run_sampler_t *sampler;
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

static void sample(const player_t *player, uint32_t events) {
    if (player->sampler != NULL) {
        player->sampler->sample(player->sampler, &player->trail.wires, events);
    }
}

/* The bias that a chip with these settings must drive, if it is certain. */
static feature_set_t bias_in_use(const lcd_settings_t *settings) {
    if (settings->enabled != LCD_BIT_1 || (settings->mode & LCD_STATIC) ||
        settings->half_bias == LCD_BIT_EITHER) {
        return 0;
    }
    return settings->half_bias == LCD_BIT_1 ? FEATURE_HALF_BIAS : FEATURE_THIRD_BIAS;
}

static void on_event(void *context, uint32_t device, uint32_t events) {
    player_t *player = context;
    trail_event(&player->trail, player->bench, device, events);
    if (player->attempt->result->mismatch == NULL) {
        const lcd_chip_t *model = &player->bench->devices[device].scoreboard.model;
        player->missed |=
            bias_in_use(&lcd_chip_controller(model)->settings) & player->context.without;
    }
    const sim_ports_t *hidden = player->bench->devices[0].scoreboard.hidden;
    if ((events & LCD_EVENT_ACK) && device + 1 == player->bench->count && hidden != NULL &&
        (hidden->flags & SIM_SDA_PULL) && player->attempt->result->mismatch == NULL) {
        player->bench->halted = !expect_ack_on_line(&player->attempt->findings);
    }
    if ((events & LCD_EVENT_BYTE) && player->attempt->probe != NULL) {
        ram_probe_take_byte(player->attempt->probe, player->bench);
    }
    if (device == 0) {
        sample(player, events);
    }
}

static const step_t *next_step(void *context) {
    player_t *player = context;
    if (player->interrupted) {
        player->interrupted = false;
        return &player->unfinished;
    }
    if (player->step_count == 0) {
        player->step_count =
            player->stimulus->next(player->stimulus, &player->steps, &player->attempt->error);
    }
    if (player->step_count == 0) {
        return NULL;
    }
    player->step_count--;
    const step_t *step = player->steps++;
    return player->attempt->probe != NULL ? ram_probe_step(player->attempt->probe, step) : step;
}

static void put_back(void *context, const step_t *step) {
    player_t *player = context;
    player->unfinished = *step;
    player->interrupted = true;
}

static bool play_lines(void *context, const char *lines) {
    player_t *player = context;
    error_info_t error = {0};
    const step_t *steps = NULL;
    player->context.board = player->bench->setup.board;
    stimulus_t *vector = vector_open(&(stimulus_input_t){"", "", lines}, &player->context, &error);
    bool good = vector != NULL;
    for (size_t count; good && (count = vector->next(vector, &steps, &error)) > 0;) {
        for (size_t i = 0; good && i < count; i++) {
            good = bench_step(player->bench, &steps[i]);
        }
    }
    if (vector != NULL) {
        vector->close(vector);
    }
    return good;
}

static bool shift(const player_t *player) {
    return bench_step(player->bench,
                      &(step_t){.kind = STEP_WAIT, .delay_ns = player->attempt->shift_ns});
}

static bool play_step(player_t *player, const step_t *step) {
    findings_t *findings = &player->attempt->findings;
    const sim_progress_t *progress = &player->bench->progress;
    uint64_t due_ns = progress->now_ns + step->delay_ns;
    if (!bench_step(player->bench, step)) {
        player->interrupted = true;
        player->unfinished = *step;
        if (step->kind == STEP_WAIT_CLOCKS || step->kind == STEP_WAIT_SYNC) {
            player->unfinished.value = player->bench->clocks_left;
        }
        player->unfinished.delay_ns = due_ns - lcd_earlier(due_ns, progress->now_ns);
        return false;
    }
    if (step->kind == STEP_NOTE) {
        findings->note = *step->note;
    } else if (step->kind == STEP_EXPECT) {
        player->tested |= expect_check(findings, step->expectation);
        if (step->expectation->kind == EXPECT_SHOWN || step->expectation->kind == EXPECT_LEVELS) {
            trail_shown(&player->trail.devices[step->expectation->device]);
        }
        player->bench->broken = result_rule(findings->result);
        return findings->result->mismatch == NULL;
    } else if (step->kind == STEP_CAPTURED_ACK) {
        expect_captured_ack(findings, step->value);
    } else if (step->kind == STEP_WAIT_CLOCKS) {
        return shift(player);
    } else {
        trail_step(&player->trail, step, due_ns);
        sample(player, 0);
    }
    return true;
}

static void play(player_t *player) {
    static const step_t run_out = {.kind = STEP_WAIT, .delay_ns = POWER_RUN_OUT_NS};
    if (!bench_power_up(player->bench) || !shift(player)) {
        return;
    }
    for (const step_t *step; (step = next_step(player)) != NULL;) {
        const ram_probe_t *probe = player->attempt->probe;
        if (!play_step(player, step) || player->missed != 0 ||
            (probe != NULL && player->trail.bytes >= probe->last_byte)) {
            return;
        }
    }
    const stimulus_record_t *record = &player->bench->setup.record;
    if (!record->dumped && bench_step(player->bench, &run_out) && record->trace != NULL &&
        player->bench->progress.now_ns != record->end_ns) {
        error_set(&player->attempt->error, STATUS_BAD_INPUT,
                  "%s: the trace goes on after its input has ended", record->trace);
    }
}

static lcd_rule_set_t exercised_rules(const player_t *player) {
    const bench_t *bench = player->bench;
    const lcd_rule_set_t of_ram = 2 * RULE(RAM_BANK) - RULE(RAM_FILL);
    lcd_rule_set_t rules = player->tested | (player->trail.timing_tested ? RULE(BUS_TIMING) : 0);
    for (uint32_t i = 0; i < (bench->setup.record.dumped ? 1 : bench->count); i++) {
        const scoreboard_t *scoreboard = &bench->devices[i].scoreboard;
        const device_trail_t *trail = &player->trail.devices[i];
        /* Data that is stored out of sight is tested only if the pins then show it. */
        lcd_rule_set_t shown =
            trail->shown | (lcd_chip_is_steady(&scoreboard->model) ? trail->unshown : 0);
        rules |= lcd_chip_exercised(&scoreboard->model) &
                 ~(scoreboard->ram_visible ? 0 : of_ram & ~shown);
    }
    rules &= ~scoreboard_hidden_rules(&bench->devices[0].scoreboard);
    /* With one bias, nothing has shown that B selects it. */
    rules &= ~(player->context.without & FEATURE_BIASES ? RULE(LCD_BIAS) : 0);
    return rules & lcd_part_rules(bench->setup.board.part);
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
    result->clocks = (int64_t)scoreboard_clocks_until(
        &bench->devices[0].scoreboard, bench->progress.now_ns - bench->setup.record.start_ns);
    result->clocks_evaluated = result->clocks - (int64_t)sim_clocks_skipped(bench->sim);
    result->exercised =
        result->comparisons[TALLY_LCD].total + result->comparisons[TALLY_SDA].total > 0
            ? exercised_rules(player)
            : 0;
    result->has |= RESULT_TIME | RESULT_COMPARISONS | RESULT_EXERCISED | RESULT_EVALUATED;
}

static void describe_capture(attempt_t *attempt, const capture_facts_t *capture) {
    result_set_capture(attempt->result, capture);
    for (uint32_t i = 0; i < capture->warning_count; i++) {
        findings_warn(&attempt->findings, capture->warnings[i].name, capture->warnings[i].message);
    }
}

/* Whatever the run has found so far is dropped. */
static void skip_for(attempt_t *attempt, feature_set_t missed) {
    run_result_t *result = result_new(attempt->result->file, attempt->facts.board.part);
    result->needs = feature_name(missed);
    result_skip(result, describe("needs %s, which the design lacks", result->needs).text);
    result_free(attempt->result);
    attempt->findings.result = attempt->result = result;
}

static void examine(player_t *player, const run_settings_t *settings) {
    attempt_t *attempt = player->attempt;
    feed_t feed = {next_step, put_back, play_lines, player};
    attempt->wires = player->trail.wires;
    if (attempt->probe != NULL) {
        ram_probe_answer(attempt->probe, player->bench, &attempt->findings.note, &player->trail,
                         feed);
    } else if (attempt->result->mismatch != NULL &&
               (!settings->verdict_only || settings->waived != 0)) {
        /* A run for a waveform has its name already. */
        attempt->bus_suspected =
            follow_up(player->bench, &attempt->findings, &player->trail, feed,
                      settings->observer == NULL ? &attempt->suspect_bytes : NULL);
    }
}

static void run_bench(attempt_t *attempt, const run_settings_t *settings, stimulus_t *stimulus) {
    player_t player = {.attempt = attempt, .context = settings->context, .stimulus = stimulus};
    trail_init(&player.trail, stimulus->facts.board.part);
    player.trail.ram_trusted = attempt->probe != NULL;
    bench_setup_t setup = {.design = settings->design,
                           .start = {.seed = settings->seed + stimulus->facts.seed_offset,
                                     .zero_state = settings->zero_state,
                                     .mutant = settings->mutant,
                                     .coverage_path = settings->coverage_path,
                                     .log_path = settings->verdict_only ? NULL : "/dev/stdout",
                                     .internals_path = attempt->internals_path,
                                     .internals_from_ns = attempt->internals_from_ns},
                           .board = stimulus->facts.board,
                           .record = stimulus->facts.record,
                           .choices = settings->context.choices,
                           .system_hz = settings->context.system_hz,
                           .lcd_clock_hz = settings->context.lcd_clock_hz,
                           .transfers = settings->transfers,
                           .observer = settings->observer,
                           .heartbeat = settings->heartbeat,
                           .on_violation = on_violation,
                           .on_warning = on_warning,
                           .on_event = on_event,
                           .context = &player};
    if (attempt->probe != NULL) {
        setup.board.devices[0] = setup.board.devices[attempt->probe->device];
        setup.board.device_count = 1;
    }
    findings_t *findings = &attempt->findings;
    findings->bench = player.bench = bench_open(&setup, &attempt->error);
    if (player.bench == NULL) {
        return;
    }
    if (stimulus->facts.capture != NULL) {
        describe_capture(attempt, stimulus->facts.capture);
    }
    if (settings->sampler != NULL) {
        player.sampler = settings->sampler;
        player.sampler->begin(player.sampler, &settings->context, player.bench);
    }
    play(&player);
    if (player.sampler != NULL) {
        player.sampler->end(player.sampler, attempt->result);
        player.sampler = NULL;
    }
    bench_stop_judging(player.bench);
    sum_up(&player);
    if (player.missed != 0) {
        skip_for(attempt, player.missed);
    } else if (attempt->error.status == STATUS_PASS && findings->result->mismatch == NULL &&
               stimulus->facts.capture != NULL && !setup.record.dumped && attempt->probe == NULL) {
        monitor_require_traffic(&player.bench->monitor, &setup.board, attempt->result->file,
                                &attempt->error);
    }
    if (attempt->error.status == STATUS_PASS) {
        examine(&player, settings);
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
    attempt->findings =
        (findings_t){.result = attempt->result,
                     .note = {.text = "", .rule = LCD_RULE_NONE},
                     .waived = settings->waived | (settings->strict ? 0 : LCD_ADVISORIES),
                     .unreported = attempt->set_aside & ~ATTEMPT_STRESSES};
    if (settings->transfers != NULL) {
        rewind(settings->transfers);
        if (ftruncate(fileno(settings->transfers), 0) != 0) {
            error_set(&attempt->error, STATUS_BAD_INPUT, "cannot empty the list of transfers");
        }
    }
    attempt->bus_suspected = true;
    stimulus_t *stimulus = stimulus_open(input, &context, &attempt->error);
    if (stimulus == NULL) {
        return;
    }
    attempt->facts = stimulus->facts;
    attempt->findings.stresses = stimulus->facts.stresses;
    feature_set_t missed = stimulus_needs(stimulus) & context.without;
    if (stimulus->facts.skipped != NULL) {
        result_skip(attempt->result, stimulus->facts.skipped);
    } else if (missed != 0) {
        skip_for(attempt, missed);
    } else {
        attempt->result->topics = stimulus->facts.topics;
        run_bench(attempt, settings, stimulus);
    }
    attempt->facts.skipped = NULL;
    attempt->facts.capture = NULL;
    attempt->facts.files = NULL;
    stimulus->close(stimulus);
}
