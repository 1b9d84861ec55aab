/* Runs `lcdcosim init` on a top module, and then the script that it wrote. */
#ifndef LCDCOSIM_TESTS_INIT_TOPS_H
#define LCDCOSIM_TESTS_INIT_TOPS_H

#include "tests/support/command.h"

/* `sources` are patterns below the checkout, and `options` are words. Spaces separate both. The
 * files are written into the scratch folder's "verify". */
outcome_t init_top(const char *sources, const char *options);

/* Runs that ci.sh on one vector, given as text. */
outcome_t run_script(const char *vector, uint32_t mutant, const char *options);

#endif
