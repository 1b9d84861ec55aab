/* The sections of the page, and what they are built from. A section with nothing to say writes
 * nothing. */
#ifndef LCDCOSIM_REPORT_HTML_PARTS_H
#define LCDCOSIM_REPORT_HTML_PARTS_H

#include "harness/picture/markup.h"
#include "harness/report/report.h"

void html_rules(markup_t *page, const report_t *report);
void html_choices(markup_t *page, const json_t *root);
void html_coverage(markup_t *page, const report_t *report);
void html_runs(markup_t *page, const report_t *report);
void html_measurements(markup_t *page, const report_t *report);
void html_plots(markup_t *page, const report_t *report);

/* A heading and an open table. `columns` ends with NULL. */
void html_begin_table(markup_t *page, const char *heading, const char *const *columns);
#define HTML_COLUMNS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The class that colours a verdict. */
const char *html_verdict_tone(run_verdict_t verdict);

#endif
