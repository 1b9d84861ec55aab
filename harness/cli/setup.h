/* From the options to a session. */
#ifndef LCDCOSIM_CLI_SETUP_H
#define LCDCOSIM_CLI_SETUP_H

#include "harness/cli/options.h"

sim_options_t setup_sim_options(const options_t *options);

/* Checks all that can be checked without a simulator. `command` is the name that the report gives.
 * Free the session whatever the result. */
bool setup_session(session_t *session, const char *command, const options_t *options,
                   error_info_t *error);

#endif
