#include "harness/verdict/origin.h"

#include <string.h>

#include "harness/base/units.h"

/* Each step of the search plays the input again, which takes too long for a later failure. */
#define LATEST_FAILURE_NS (20 * NS_PER_S)

static void replay(attempt_t *failed, const run_settings_t *settings, const stimulus_input_t *input,
                   ram_probe_t *probe) {
    run_settings_t quiet = run_settings_quiet(settings);
    attempt_t attempt = {
        .set_aside = failed->set_aside, .shift_ns = failed->shift_ns, .probe = probe};
    probe->device = failed->findings.device;
    attempt_make(&attempt, &quiet, input);
    result_free(attempt.result);
    if (probe->named != NULL && probe->wrong) {
        failed->wires = attempt.wires;
        failed->bus_suspected = true;
    }
}

void origin_find(attempt_t *failed, const run_settings_t *settings, const stimulus_input_t *input) {
    if ((uint64_t)failed->result->mismatch->time_ns > LATEST_FAILURE_NS) {
        return;
    }
    uint64_t right = 0;
    uint64_t wrong = failed->suspect_bytes;
    lcd_ram_t before;
    memset(&before, UINT8_MAX, sizeof before);
    /* A wrong ACK usually belongs to the first wrong byte, so that is tried first. */
    bool on_ack = failed->findings.violation.signal == LCD_SIGNAL_SDA;
    for (uint64_t byte = on_ack ? wrong - 1 : wrong / 2; byte > right;
         byte = right + (wrong - right) / 2) {
        ram_probe_t probe = {.last_byte = byte};
        replay(failed, settings, input, &probe);
        if (probe.wrong) {
            wrong = byte;
        } else {
            right = byte;
            before = probe.ram;
        }
    }
    ram_probe_t last = {.last_byte = wrong, .named = failed->result, .before = &before};
    last.wrong_ack = on_ack && wrong == failed->suspect_bytes ? &failed->findings.violation : NULL;
    replay(failed, settings, input, &last);
}
