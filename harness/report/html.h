/* The report as one page that needs no other file and runs no script. */
#ifndef LCDCOSIM_REPORT_HTML_H
#define LCDCOSIM_REPORT_HTML_H

#include "harness/report/report.h"

bool html_write(const report_t *report, FILE *out, error_info_t *error);

#endif
