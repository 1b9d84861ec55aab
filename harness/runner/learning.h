/* Decides which open choices a session's runs are held to. */
#ifndef LCDCOSIM_RUNNER_LEARNING_H
#define LCDCOSIM_RUNNER_LEARNING_H

#include "harness/runner/session.h"

/* Under the datasheet profile: probes the design, compares what it finds with --choices, and
 * writes --save-choices. Under either profile, puts the choices in the settings and the report.
 * A design that does not survive the probe is a problem in the report, not an error. */
bool learning_settle_choices(session_t *session, error_info_t *error);

#endif
