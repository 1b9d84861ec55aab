#include <inttypes.h>
#include <string.h>

#include "harness/report/html_parts.h"
#include "harness/report/report.h"
#include "harness/report/serialise.h"
#include "harness/report/summary_text.h"
#include "model/choice.h"
#include "model/rule.h"

void html_begin_table(markup_t *page, const char *heading, const char *const *columns) {
    markup_element(page, "h2", NULL, "%s", heading);
    markup_begin(page, "table");
    markup_begin(page, "tr");
    for (; *columns != NULL; columns++) {
        markup_element(page, "th", NULL, "%s", *columns);
    }
    markup_end(page);
}

const char *html_verdict_tone(run_verdict_t verdict) {
    return verdict == RUN_PASS ? "good" : verdict == RUN_SKIPPED ? "open" : "bad";
}

void html_rules(markup_t *page, const report_t *report) {
    const lcd_part_t *part = report->outcome.part;
    html_begin_table(page, "Rules", HTML_COLUMNS("Rule", "Status", "Section", "Requirement"));
    for (lcd_rule_t rule = 0; rule < LCD_RULE_COUNT; rule++) {
        if ((lcd_part_rules(part) & LCD_RULE_BIT(rule)) == 0) {
            continue;
        }
        rule_status_t status = outcome_rule_status(&report->outcome, rule);
        markup_begin(page, "tr");
        markup_element(page, "td", "name", "%s", lcd_rule_name(rule));
        markup_element(page, "td",
                       status == RULE_PASSED   ? "good"
                       : status == RULE_FAILED ? "bad"
                                               : "open",
                       "%s", rule_status_names[status]);
        markup_element(page, "td", NULL, "%s", lcd_rule_section(rule, part));
        markup_element(page, "td", NULL, "%s", lcd_rule_summary(rule));
        markup_end(page);
    }
    markup_end(page);
    markup_element(page, "p", NULL, "Sections are those of the %s data sheet, rev. %s.", part->name,
                   part->revision);
}

void html_choices(markup_t *page, const json_t *root) {
    const json_t *choices = json_object_get(root, "choices");
    if (json_object_size(choices) == 0) {
        return;
    }
    bool exact = report_is(root, "profile", "exact");
    html_begin_table(page, "Open choices",
                     HTML_COLUMNS("Choice", exact ? "Demanded" : "Learned", "Reference"));
    for (lcd_choice_t choice = 0; choice < LCD_CHOICE_COUNT; choice++) {
        const char *option = report_text(choices, lcd_choice_name(choice));
        const char *reference = lcd_option_name(choice, LCD_REFERENCE);
        if (*option != '\0') {
            markup_begin(page, "tr");
            markup_element(page, "td", "name", "%s", lcd_choice_name(choice));
            markup_element(page, "td", strcmp(option, reference) != 0 ? "open" : NULL, "%s",
                           option);
            markup_element(page, "td", NULL, "%s", reference);
            markup_end(page);
        }
    }
    markup_end(page);
    if (json_is_false(json_object_get(root, "choices_fit"))) {
        markup_element(page, "p", "bad",
                       "No legal chip behaves as this design did: these are the nearest choices.");
    }
}

static void share_row(markup_t *page, const char *name, double hit, double total,
                      const json_t *missed) {
    if (total <= 0) {
        return;
    }
    markup_begin(page, "tr");
    markup_element(page, "td", NULL, "%s", name);
    markup_element(page, "td", "number", "%.0f", hit);
    markup_element(page, "td", "number", "%.0f", total);
    markup_element(page, "td", "number", "%.2f %%", summary_percent(hit, total));
    if (json_array_size(missed) > 0) {
        markup_begin(page, "td");
        markup_begin(page, "details");
        markup_element(page, "summary", NULL, "%zu missed", json_array_size(missed));
        for (size_t i = 0; i < json_array_size(missed); i++) {
            markup_element(page, "div", NULL, "%s", report_item(missed, i));
        }
        markup_end(page);
        markup_end(page);
    }
    markup_end(page);
}

static void coverage_row(markup_t *page, const char *name, const json_t *counts) {
    share_row(page, name, (double)report_number(counts, "hit"),
              (double)report_number(counts, "total"), json_object_get(counts, "missed"));
}

static void comparison_row(markup_t *page, const report_t *report, tally_kind_t kind,
                           const char *name) {
    comparisons_t sum = outcome_comparisons(&report->outcome, kind);
    share_row(page, name, (double)sum.single, (double)sum.total, NULL);
}

void html_coverage(markup_t *page, const report_t *report) {
    const json_t *root = report->root;
    const json_t *coverage = json_object_get(root, "coverage");
    const json_t *functional = json_object_get(coverage, "functional");
    const json_t *groups = json_object_get(functional, "groups");
    if (json_object_size(coverage) > 0) {
        html_begin_table(page, "Coverage", HTML_COLUMNS("Of", "Hit", "Total", "Share", ""));
        coverage_row(page, "The design's lines", json_object_get(coverage, "lines"));
        coverage_row(page, "The design's toggles", json_object_get(coverage, "toggles"));
        coverage_row(page, "All functional points", functional);
        for (size_t i = 0; i < json_array_size(groups); i++) {
            const json_t *group = json_array_get(groups, i);
            coverage_row(page, report_text(group, "name"), group);
        }
        markup_end(page);
    }
    if (outcome_count(&report->outcome, RUN_PASS) + outcome_count(&report->outcome, RUN_FAIL) > 0) {
        html_begin_table(page, "Comparisons",
                         HTML_COLUMNS("Of", "With one legal value", "Total", "Share"));
        comparison_row(page, report, TALLY_SDA, "SDA");
        comparison_row(page, report, TALLY_SYNC, "SYNC");
        comparison_row(page, report, TALLY_RAM, "RAM");
        comparison_row(page, report, TALLY_LCD, "BP and S");
        comparison_row(page, report, TALLY_LCD_STEADY,
                       "BP and S, with RAM known and the display steady");
        markup_end(page);
    }
}

static void run_notes(markup_t *page, const run_result_t *run, bool warn) {
    markup_begin(page, "td");
    markup_text(page, "%s", run->reason != NULL ? run->reason : "");
    for (size_t i = 0; i < run->failures.count; i++) {
        const failure_t *failure = run->failures.items[i];
        markup_element(page, "div", NULL, "%s %s at %s", lcd_rule_name(failure->rule),
                       failure->waived ? "waived" : "failed", failure->signal);
    }
    for (size_t i = 0; warn && i < run->warnings.count; i++) {
        const warning_t *warning = run->warnings.items[i];
        markup_element(page, "div", NULL, "warning %s: %s", warning->rule, warning->message);
    }
    markup_end(page);
}

void html_runs(markup_t *page, const report_t *report) {
    const json_t *root = report->root;
    if (report->outcome.runs.count == 0) {
        return;
    }
    html_begin_table(page, "Runs", HTML_COLUMNS("Input", "Verdict", "Clocks", "ms", "Notes"));
    for (size_t i = 0; i < report->outcome.runs.count; i++) {
        const run_result_t *run = report->outcome.runs.items[i];
        markup_begin(page, "tr");
        markup_element(page, "td", "path", "%s", run->file);
        markup_element(page, "td", html_verdict_tone(run->verdict), "%s",
                       run_verdict_names[run->verdict]);
        markup_element(page, "td", "number", "%" PRId64, run->clocks);
        markup_element(page, "td", "number", "%.1f", (double)run->time_ns / 1e6);
        /* The suite earns its warnings on purpose. */
        run_notes(page, run, !report_flag(root, "suite"));
        markup_end(page);
    }
    markup_end(page);
}
