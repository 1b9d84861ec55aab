/* The report for a terminal or a CI log: what went wrong first, the verdict last. */
#include <inttypes.h>
#include <stdlib.h>

#include "harness/base/plain.h"
#include "harness/picture/terminal.h"
#include "harness/report/failure_text.h"
#include "harness/report/mutation_text.h"
#include "harness/report/report.h"
#include "harness/report/summary_text.h"
#include "model/rule.h"

enum { WARNINGS_SHOWN = 20 };

/* One bug tends to fail many runs, so each cause is shown once in full. A user's own inputs may
 * differ more, and those with a waveform are shown in full too. */
static size_t print_failures(FILE *out, const report_t *report, bool verbose, bool users_inputs) {
    run_result_t *const *runs = report->outcome.runs.items;
    size_t *places = NULL;
    size_t count = outcome_rank_failures(runs, report->outcome.runs.count, &places);
    bool in_list = false;
    for (size_t i = 0; i < count; i++) {
        const run_result_t *run = runs[places[i]];
        bool leads = i == 0 || result_rule(run) != result_rule(runs[places[i - 1]]);
        bool in_full =
            verbose || leads || (users_inputs && (run->waveform != NULL || run->error != NULL));
        if (in_full) {
            fputs(i > 0 ? "\n" : "", out);
            failure_print_run(out, run);
            terminal_draw_failure(out, run, report->glass);
        } else if (run->error != NULL) {
            plain_print(out, "%sERROR %s  %s\n", in_list ? "" : "\n", run->file,
                        run->error->message);
        } else if (run->mismatch != NULL) {
            fputs(in_list ? "" : "\nProbably from the same cause:\n", out);
            failure_print_heading(out, "FAIL", run, run->mismatch);
            if (run->waveform != NULL) {
                failure_print_waveform(out, run->waveform);
            }
        }
        in_list = !in_full;
    }
    free(places);
    return count;
}

/* One bug may fail thousands of random sequences, so only those that were saved are shown. */
static size_t print_reproducers(FILE *out, const report_t *report) {
    size_t shown = 0;
    size_t others = 0;
    for (size_t i = 0; i < report->outcome.runs.count; i++) {
        const run_result_t *run = report->outcome.runs.items[i];
        if (run->reproducer != NULL) {
            fputs(shown++ > 0 ? "\n" : "", out);
            failure_print_run(out, run);
        } else {
            others += result_went_wrong(run);
        }
    }
    if (others > 0) {
        fprintf(out, "\nand %zu more that did not pass, which --verbose lists\n", others);
    }
    return shown + others;
}

static size_t print_problems(FILE *out, const report_t *report) {
    for (size_t i = 0; i < report->outcome.problems.count; i++) {
        const problem_t *problem = report->outcome.problems.items[i];
        plain_print(out, "%s %s\n", problem->status == STATUS_FAIL ? "FAIL" : "ERROR",
                    problem->message);
    }
    return report->outcome.problems.count;
}

/* The first failure of each waived rule. */
static size_t print_waived(FILE *out, const report_t *report, bool verbose) {
    lcd_rule_set_t shown = 0;
    for (size_t i = 0; i < report->outcome.runs.count; i++) {
        const run_result_t *run = report->outcome.runs.items[i];
        for (size_t j = 0; j < run->failures.count; j++) {
            const failure_t *failure = run->failures.items[j];
            lcd_rule_set_t rule = LCD_RULE_BIT(failure->rule);
            if (failure->waived && (verbose || !(shown & rule))) {
                shown |= rule;
                failure_print_heading(out, "WAIVED", run, failure);
                fputs("  ", out);
                failure_print_finding(out, failure);
                fputc('\n', out);
            }
        }
    }
    return shown != 0;
}

static void print_warning(FILE *out, const run_result_t *run, const warning_t *warning) {
    plain_print(out, "WARNING %s", warning->file != NULL ? warning->file : run->file);
    if (warning->line > 0) {
        fprintf(out, ":%" PRId64, warning->line);
    }
    plain_print(out, "  %s: %s", warning->rule, warning->message);
    if (warning->count > 1) {
        fprintf(out, " (%" PRId64 " times)", warning->count);
    }
    fputc('\n', out);
}

static size_t print_warnings(FILE *out, const report_t *report, bool verbose) {
    size_t count = 0;
    for (size_t i = 0; i < report->outcome.runs.count; i++) {
        const run_result_t *run = report->outcome.runs.items[i];
        const char *assumption = run->capture != NULL ? run->capture->assumption : NULL;
        if (assumption != NULL && (count++ < WARNINGS_SHOWN || verbose)) {
            plain_print(out, "NOTE %s  %s\n", run->file, assumption);
        }
        for (size_t j = 0; j < run->warnings.count; j++) {
            if (count++ < WARNINGS_SHOWN || verbose) {
                print_warning(out, run, run->warnings.items[j]);
            }
        }
    }
    if (count > WARNINGS_SHOWN && !verbose) {
        fprintf(out, "and %zu more warnings, which --verbose lists\n", count - WARNINGS_SHOWN);
    }
    return count;
}

static size_t print_others(FILE *out, const report_t *report, bool passed, bool skipped) {
    size_t count = 0;
    for (size_t i = 0; i < report->outcome.runs.count; i++) {
        const run_result_t *run = report->outcome.runs.items[i];
        const result_waveform_t *waveform = run->waveform;
        if (run->verdict == RUN_SKIPPED && skipped) {
            plain_print(out, "skipped %s: %s\n", run->file, run->reason);
            count++;
        } else if (run->verdict == RUN_PASS && (passed || waveform != NULL)) {
            plain_print(out, "passed %s\n", run->file);
            if (waveform != NULL) {
                failure_print_waveform(out, waveform);
            }
            count++;
        }
    }
    return count;
}

static void end_paragraph(FILE *out, size_t printed) {
    fputs(printed > 0 ? "\n" : "", out);
}

void report_print_displays(const report_t *report, FILE *out) {
    for (size_t i = 0; i < report->outcome.runs.count; i++) {
        const run_result_t *run = report->outcome.runs.items[i];
        if (run->verdict != RUN_SKIPPED) {
            plain_print(out, "display of %s\n", run->file);
            terminal_draw_display(out, run, report->glass);
            fputc('\n', out);
        }
    }
}

void report_print(const report_t *report, bool verbose, FILE *out) {
    const json_t *root = report->root;
    if (report_is(root, "command", "mutate")) {
        mutation_print(out, report, verbose);
        return;
    }
    /* The suite makes unportable traffic on purpose, and holds vectors for other parts. */
    bool random = report_is(root, "command", "random");
    bool users_inputs = !report_flag(root, "suite") && !random;
    end_paragraph(out, print_others(out, report, verbose, verbose || users_inputs));
    end_paragraph(out, random && !verbose ? print_reproducers(out, report)
                                          : print_failures(out, report, verbose, users_inputs));
    end_paragraph(out, print_problems(out, report));
    end_paragraph(out, print_waived(out, report, verbose));
    end_paragraph(out, failure_print_advisories(out, &report->outcome));
    if (verbose || users_inputs) {
        end_paragraph(out, print_warnings(out, report, verbose));
    }
    const json_t *analogue = json_object_get(json_object_get(root, "design"), "analogue");
    if (!users_inputs && json_is_false(analogue)) {
        fputs("The input filters and the internal clock were not tested, as the design has no "
              "system\nclock. If its socket models them with delays, give --analogue.\n\n",
              out);
    }
    summary_print(out, report);
}
