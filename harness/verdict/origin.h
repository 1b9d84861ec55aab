/* Finds the byte at which a RAM that is out of sight goes wrong.
 *
 * Such a fault shows only when a picture does, often many transfers later. So the input is played
 * again as far as some byte, the RAM is read through the pins, and the stretch between a right RAM
 * and a wrong one is halved until one byte is left. That byte is then named on the same evidence as
 * in a design with a `ram` port. */
#ifndef LCDCOSIM_VERDICT_ORIGIN_H
#define LCDCOSIM_VERDICT_ORIGIN_H

#include "harness/verdict/attempt.h"

/* Renames the mismatch of an attempt that has `suspect_bytes`, and adds both RAMs and a note. */
void origin_find(attempt_t *failed, const run_settings_t *settings, const stimulus_input_t *input);

#endif
