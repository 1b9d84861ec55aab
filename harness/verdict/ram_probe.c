#include "harness/verdict/ram_probe.h"

#include <string.h>

#include "harness/verdict/naming.h"
#include "harness/verdict/readout.h"

const step_t *ram_probe_step(ram_probe_t *probe, const step_t *step) {
    bool drops = step->kind == STEP_DROP_CLOCKS || step->kind == STEP_DROP_SINGLY;
    probe->step = *step;
    probe->step.other = drops ? 0 : step->other;
    if (step->kind == STEP_EXPECT || (drops && step->other != probe->device)) {
        probe->step.kind = STEP_WAIT;
    }
    return &probe->step;
}

void ram_probe_take_byte(ram_probe_t *probe, const bench_t *bench) {
    const scoreboard_t *scoreboard = &bench->devices[0].scoreboard;
    if (scoreboard->judging) {
        probe->time_ns = bench->progress.now_ns;
        probe->place = monitor_place(&bench->monitor, lcd_chip_bus(&scoreboard->model));
    }
}

static void describe_origin(const ram_probe_t *probe, const step_note_t *step,
                            const lcd_controller_t *due) {
    run_result_t *result = probe->named;
    failure_t *mismatch = result->mismatch;
    result_note(result, "read through the pins, the RAM goes wrong at %.3f ms, with %s",
                (double)probe->time_ns / 1e6, probe->place.text);
    if (step->line != 0) {
        const char *text = step->text + strspn(step->text, " \t");
        result_note(result, "that byte is from %s:%llu%s%s",
                    step->file != NULL ? step->file : result->file, (unsigned long long)step->line,
                    *text != '\0' ? ": " : "", text);
    }
    mismatch->topic = step->rule;
    mismatch->expected_ram = result_ram(result, &due->ram, due->part->columns);
    mismatch->actual_ram = result_ram(result, &probe->ram, due->part->columns);
}

void ram_probe_answer(ram_probe_t *probe, bench_t *bench, const step_note_t *note,
                      const trail_t *trail, feed_t feed) {
    bench->halted = false;
    evidence_finish_byte(bench, lcd_chip_bus(&bench->devices[0].scoreboard.model), feed);
    byte_trail_t state = trail_of_byte(trail, bench, 0);
    evidence_take_bus(bench, 0, feed);
    if (!readout_ram(bench, 0, feed, &probe->ram)) {
        memset(&probe->ram, UINT8_MAX, sizeof probe->ram);
        return;
    }
    int32_t bit = lcd_ram_first_wrong(&probe->ram, &state.after.ram, state.after.part->columns);
    probe->wrong = bit >= 0;
    if (probe->named == NULL || (!probe->wrong && probe->wrong_ack == NULL)) {
        return;
    }
    if (probe->wrong) {
        describe_origin(probe, note, &state.after);
    }
    lcd_violation_t wrong_bit = {
        .signal = LCD_SIGNAL_RAM, .rule = LCD_RULE_RAM_FILL, .index = (uint32_t)bit};
    evidence_t evidence = {.violation = probe->wrong_ack != NULL ? *probe->wrong_ack : wrong_bit,
                           .readout = probe->wrong ? READOUT_WRONG : READOUT_RIGHT};
    state.trail.ram_before_byte = *probe->before;
    evidence_take_state(&evidence, &state);
    evidence_of_ram(&evidence, &probe->ram);
    evidence_reload(&evidence, bench, feed);
    naming_from_evidence(probe->named->mismatch, &evidence);
}
