#include "harness/verdict/follow_up.h"

#include "harness/base/units.h"
#include "harness/verdict/frame.h"
#include "harness/verdict/naming.h"
#include "harness/verdict/readout.h"

static description_t duration(uint64_t ns) {
    return ns < 10 * NS_PER_US   ? describe("%u ns", (uint32_t)ns)
           : ns < 10 * NS_PER_MS ? describe("%.0f us", (double)ns / 1e3)
                                 : describe("%.0f ms", (double)ns / 1e6);
}

void follow_up_stress(run_result_t *result, const wire_trail_t *wires, lcd_rule_t stress) {
    if (stress == LCD_RULE_BUS_FILTER && wires->spike_count > 0) {
        result_note(result, "the last spike was %s on %s, %s after SCL %s",
                    duration(wires->spike_ns).text, wires->spike_on_sda ? "SDA" : "SCL",
                    duration(wires->spike_offset_ns).text, wires->spike_in_high ? "rose" : "fell");
    }
    if (stress == LCD_RULE_BUS_FILTER || stress == LCD_RULE_BUS_TIMING) {
        result_note(result, "the data hold time was %s; SCL was low for %s and high for %s",
                    duration(wires->hold_ns).text, duration(wires->low_ns).text,
                    duration(wires->high_ns).text);
    }
    if (stress == LCD_RULE_BUS_TIMING && wires->longest_low_ns >= NS_PER_MS) {
        result_note(result, "SCL had stood low for up to %s", duration(wires->longest_low_ns).text);
    }
    static const char *const without[LCD_RULE_COUNT] = {
        [LCD_RULE_BUS_FILTER] = "without its spikes",
        [LCD_RULE_BUS_TIMING] = "with the default timing",
        [LCD_RULE_BUS_RESTART] = "with a STOP before each repeated START",
        [LCD_RULE_BUS_FORMAT] = "without its empty transfers and stray clocks",
        [LCD_RULE_CLOCK_STOPPED] = "if CLK keeps running"};
    result_note(result, "the input passes %s", without[stress]);
}

static void note_evidence(run_result_t *result, const evidence_t *evidence) {
    description_t delay = duration(evidence->recovered_ns);
    if (evidence->recovered_ns != 0) {
        result_note(result,
                    evidence->moved ? "it was a transient, which lasted %s"
                                    : "it kept its old value past the deadline, and came %s late",
                    delay.text);
    }
    if (evidence->pins.examined && !evidence->pins.right && evidence->pins.period > 1 &&
        evidence->pins.period != LCD_FRAME_CLOCKS) {
        result->mismatch->frame_clocks = evidence->pins.period;
        result_note(result, "the design's frame lasts %u periods of CLK", evidence->pins.period);
    }
}

static void add_damage(findings_t *findings, lcd_rule_t rule, const damage_t *damage,
                       uint64_t time_ns) {
    if (damage->count > 0 && rule != findings->result->mismatch->rule) {
        findings_fail(findings, findings->device,
                      (failure_t){.rule = rule,
                                  .time_ns = (int64_t)time_ns,
                                  .signal = damage->element.text,
                                  .expected = damage->expected.text,
                                  .actual = damage->actual.text});
    }
}

static bool is_data_ack(const lcd_violation_t *violation) {
    return violation->signal == LCD_SIGNAL_SDA && violation->rule == LCD_RULE_BUS_ACK_DATA;
}

/* Once wrong pins have been passed over, the RAM may be wrong from a waived fault, which must not
 * lend its name to this one. */
static bool may_be_hidden_ram(const evidence_t *evidence, const bench_t *bench,
                              const findings_t *findings) {
    /* The frames that were measured may have fallen in the other half of a blink. */
    bool blinks = evidence->model.settings.blink != LCD_NO_BLINK && evidence->recovered_ns == 0;
    return !bench->devices[evidence->device].scoreboard.ram_visible && !bench_is_recorded(bench) &&
           (findings->waived_signals & LCD_SIGNAL_LCD) == 0 &&
           (is_data_ack(&evidence->violation) ||
            evidence->violation.rule == LCD_RULE_BUS_ACK_COMMAND ||
            (evidence->pins.examined && (!evidence->pins.right || blinks)));
}

bool follow_up(bench_t *bench, findings_t *findings, const trail_t *trail, feed_t feed,
               uint64_t *suspect_bytes) {
    run_result_t *result = findings->result;
    failure_t *mismatch = result->mismatch;
    evidence_t evidence = {.violation = findings->violation, .device = findings->device};
    uint32_t rises = lcd_bus_rises(lcd_chip_bus(&bench->devices[0].scoreboard.model));
    uint64_t bytes_begun = trail->bytes + (rises > 0 && rises < 8);
    evidence_gather(&evidence, bench, trail, feed);
    mismatch->actual_frame =
        bench_clk_runs(bench) ? frame_measured(result, bench, evidence.device) : NULL;
    mismatch->expected_frame =
        mismatch->actual_frame != NULL ? frame_expected(result, bench, evidence.device) : NULL;
    if (evidence.violation.signal == 0) {
        return true; /* an expectation has named it */
    }
    note_evidence(result, &evidence);
    if (lcd_rule_is_advisory(mismatch->rule)) {
        return false;
    }
    uint64_t measured_ns = bench->progress.now_ns;
    evidence_reload(&evidence, bench, feed);
    if (evidence.awaited_stop) {
        result_note(result, "it kept its old value until the transfer was ended with a STOP");
    }
    if (suspect_bytes != NULL && may_be_hidden_ram(&evidence, bench, findings)) {
        evidence_take_bus(bench, evidence.device, feed);
        evidence.readout = readout_check(bench, evidence.device, feed);
        bool ack_alone = evidence.readout == READOUT_RIGHT && is_data_ack(&evidence.violation);
        *suspect_bytes = evidence.readout == READOUT_WRONG || ack_alone ? bytes_begun : 0;
    }
    bool bus_suspected = naming_from_evidence(mismatch, &evidence);
    add_damage(findings, LCD_RULE_LCD_DC, &evidence.pins.dc, measured_ns);
    add_damage(findings, LCD_RULE_LCD_RMS, &evidence.pins.rms, measured_ns);
    return bus_suspected;
}
