/* The files that the options name: checked before any work is done, and written at its end. */
#ifndef LCDCOSIM_CLI_OUTPUTS_H
#define LCDCOSIM_CLI_OUTPUTS_H

#include "harness/cli/options.h"
#include "harness/report/report.h"

/* Refuses an input that cannot be read, an output that cannot be written, and an output that is
 * also an input or another output. */
bool outputs_check(const options_t *options, error_info_t *error);

/* The files that the command line names, inputs and outputs. The caller frees the list. */
strlist_t outputs_named(const options_t *options);

/* Standard output, unless a report goes there. */
FILE *outputs_text_stream(const options_t *options);

/* Writes the report in every form that was asked for. */
void outputs_write_reports(report_t *report, const options_t *options, error_info_t *error);

/* Concludes the report, writes it in every form that was asked for, and prints it. Returns the
 * verdict's exit status. A file that cannot be written does not keep the others back. */
status_t outputs_deliver(report_t *report, const options_t *options, error_info_t *error);

#endif
