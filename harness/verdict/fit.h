/* Finds the options under which a recording has the fewest violations. Every candidate is a legal
 * chip, so no bug can be learned: it remains a violation. */
#ifndef LCDCOSIM_VERDICT_FIT_H
#define LCDCOSIM_VERDICT_FIT_H

#include "harness/verdict/learn.h"
#include "harness/verdict/recording.h"

/* With `sync_waived`, a design fits whatever it does on SYNC. */
learned_t fit_choices(const recording_t *recording, bool sync_waived);

#endif
