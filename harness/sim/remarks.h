/* What a build has to say about the set-up, kept in its cache entry. */
#ifndef LCDCOSIM_SIM_REMARKS_H
#define LCDCOSIM_SIM_REMARKS_H

#include "harness/sim/build.h"

/* Picks, from the last tool's log, the warnings that may explain a failure. */
bool remarks_save_warnings(const build_t *build, const alias_t *alias, error_info_t *error);

/* Names the top's ports that the socket does not define. */
bool remarks_save_ports(const build_t *build, error_info_t *error);

void remarks_load(const char *entry, sim_facts_t *facts);

#endif
