/* Completes a mismatch: its evidence, its name, its pictures and its notes. */
#ifndef LCDCOSIM_VERDICT_FOLLOW_UP_H
#define LCDCOSIM_VERDICT_FOLLOW_UP_H

#include "harness/verdict/evidence.h"
#include "harness/verdict/findings.h"

/* May add failures of lcd.dc and lcd.rms. Returns whether the traffic on the bus may have caused
 * the mismatch. Unless `suspect_bytes` is NULL, a RAM that is out of sight is read too: see
 * attempt.h. */
bool follow_up(bench_t *bench, findings_t *findings, const trail_t *trail, feed_t feed,
               uint64_t *suspect_bytes);

/* Says how the bus stood, for a mismatch that this stress has caused. */
void follow_up_stress(run_result_t *result, const wire_trail_t *wires, lcd_rule_t stress);

#endif
