/* Asks what a RAM that is out of sight holds after some byte of the input: see origin.h. */
#ifndef LCDCOSIM_VERDICT_RAM_PROBE_H
#define LCDCOSIM_VERDICT_RAM_PROBE_H

#include "harness/verdict/evidence.h"
#include "harness/verdict/findings.h"

typedef struct {
    uint64_t last_byte; /* counted from 1 */
    uint32_t device;    /* it has the board to itself, which is much quicker than a cascade */
    /* If `named` is not NULL, its mismatch is named from that byte and the RAM `before` it. */
    run_result_t *named;
    const lcd_ram_t *before;
    const lcd_violation_t *wrong_ack; /* of that byte; or NULL */

    step_t step;
    uint64_t time_ns;
    description_t place; /* of the byte in its transfer */
    bool wrong;
    lcd_ram_t ram; /* unknown if the pins show no valid frame */
} ram_probe_t;

/* A step of the input, as it is to be played to that device alone. */
const step_t *ram_probe_step(ram_probe_t *probe, const step_t *step);

/* Call when each byte's last bit is in. */
void ram_probe_take_byte(ram_probe_t *probe, const bench_t *bench);

/* Call once the input has come to the last byte, or to a mismatch. */
void ram_probe_answer(ram_probe_t *probe, bench_t *bench, const step_note_t *note,
                      const trail_t *trail, feed_t feed);

#endif
