/* Sources that start with a byte-order mark, which the simulators refuse or misread. */
#ifndef LCDCOSIM_SIM_ENCODING_H
#define LCDCOSIM_SIM_ENCODING_H

#include "harness/sim/build.h"

/* Compiles with a plain copy in place of each such source. An error names the user's own files. */
bool encoding_compile(const simulator_t *simulator, build_t *build, error_info_t *error);

#endif
