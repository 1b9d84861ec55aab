/* The text report of `lcdcosim mutate`. */
#ifndef LCDCOSIM_REPORT_MUTATION_TEXT_H
#define LCDCOSIM_REPORT_MUTATION_TEXT_H

#include "harness/report/report.h"

void mutation_print(FILE *out, const report_t *report, bool verbose);

#endif
