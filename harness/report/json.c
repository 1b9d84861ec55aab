/* Writes the report as JSON, with each run's transfers spliced in from the spool. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "harness/base/plain.h"
#include "harness/report/report.h"
#include "harness/report/serialise.h"

/* Deeper values stand on one line: a run's member, or an item of such a member's list. */
enum { DEPTH_OF_RUN = 2, DEPTH_OF_ITEM = 4 };

json_t *report_take_transfers(report_t *report, FILE *transfers, error_info_t *error) {
    char block[1 << 14];
    fseeko(report->spool, 0, SEEK_END);
    json_int_t offset = ftello(report->spool);
    json_int_t length = 0;
    rewind(transfers);
    for (size_t count; (count = fread(block, 1, sizeof block, transfers)) > 0;) {
        length += (json_int_t)fwrite(block, 1, count, report->spool);
    }
    if (fflush(report->spool) != 0 || ferror(report->spool) || ferror(transfers)) {
        error_set(error, STATUS_BAD_INPUT, "cannot keep the transfers in a temporary file: %s",
                  strerror(errno));
        return NULL;
    }
    return json_pack("{s:{s:I,s:I}}", "transfers", "offset", offset, "length", length);
}

static void start_line(FILE *out, int32_t depth) {
    fprintf(out, "\n%*s", 2 * depth, "");
}

static void splice_transfers(FILE *spool, const json_t *place, int32_t depth, FILE *out) {
    int64_t length = report_number(place, "length");
    bool line_ended = true;
    fseeko(spool, report_number(place, "offset"), SEEK_SET);
    fputc('[', out);
    for (int64_t i = 0; i < length; i++) {
        if (line_ended) {
            fputs(i > 0 ? "," : "", out);
            start_line(out, depth + 1);
        }
        int byte = getc_unlocked(spool);
        line_ended = byte == '\n';
        if (!line_ended) {
            putc_unlocked(byte, out);
        }
    }
    if (length > 0) {
        start_line(out, depth);
    }
    fputc(']', out);
}

static void write_value(const report_t *report, json_t *value, int32_t depth, FILE *out);

static void write_members(const report_t *report, json_t *object, int32_t depth, FILE *out) {
    const char *separator = "{";
    const char *key;
    json_t *member;
    json_object_foreach(object, key, member) {
        fputs(separator, out);
        separator = ",";
        start_line(out, depth + 1);
        json_t *name = json_string(key);
        json_dumpf(name, out, JSON_ENCODE_ANY);
        json_decref(name);
        fputs(": ", out);
        if (report->spool != NULL && strcmp(key, "transfers") == 0 && json_is_object(member)) {
            splice_transfers(report->spool, member, depth + 1, out);
        } else {
            write_value(report, member, depth + 1, out);
        }
    }
    start_line(out, depth);
    fputc('}', out);
}

static void write_items(const report_t *report, const json_t *array, int32_t depth, FILE *out) {
    for (size_t i = 0; i < json_array_size(array); i++) {
        fputc(i == 0 ? '[' : ',', out);
        start_line(out, depth + 1);
        write_value(report, json_array_get(array, i), depth + 1, out);
    }
    start_line(out, depth);
    fputc(']', out);
}

static void write_value(const report_t *report, json_t *value, int32_t depth, FILE *out) {
    bool is_run = depth == DEPTH_OF_RUN && json_object_get(value, "verdict") != NULL;
    if (json_object_size(value) > 0 && (depth < DEPTH_OF_RUN || is_run)) {
        write_members(report, value, depth, out);
    } else if (json_is_object(json_array_get(value, 0)) && depth < DEPTH_OF_ITEM) {
        write_items(report, value, depth, out);
    } else {
        json_dumpf(value, out, JSON_ENCODE_ANY | JSON_REAL_PRECISION(12));
    }
}

static json_t *rule_table(const job_outcome_t *outcome) {
    json_t *rules = json_array();
    for (lcd_rule_t rule = 0; rule < LCD_RULE_COUNT; rule++) {
        const char *section = lcd_rule_section(rule, outcome->part);
        if (lcd_part_rules(outcome->part) & LCD_RULE_BIT(rule)) {
            json_array_append_new(
                rules, json_pack("{s:s,s:s,s:s}", "rule", lcd_rule_name(rule), "section", section,
                                 "status", rule_status_names[outcome_rule_status(outcome, rule)]));
        }
    }
    return rules;
}

static json_t *causes(const job_outcome_t *outcome) {
    json_t *list = json_array();
    json_t *files = NULL;
    size_t *places = NULL;
    size_t count = outcome_rank_failures(outcome->runs.items, outcome->runs.count, &places);
    lcd_rule_t last = LCD_RULE_NONE;
    for (size_t i = 0; i < count; i++) {
        const run_result_t *run = outcome->runs.items[places[i]];
        if (run->mismatch != NULL && run->mismatch->rule != last) {
            last = run->mismatch->rule;
            files = json_array();
            json_array_append_new(
                list, json_pack("{s:s,s:o}", "rule", lcd_rule_name(last), "files", files));
        }
        json_array_append_new(run->mismatch != NULL ? files : NULL, plain_json(run->file));
    }
    free(places);
    return list;
}

static json_t *advisories(const job_outcome_t *outcome) {
    json_t *list = json_array();
    for (lcd_rule_t rule = 0; rule < LCD_RULE_COUNT; rule++) {
        const run_result_t *run = NULL;
        const failure_t *first =
            lcd_rule_is_advisory(rule) ? outcome_advisory(outcome, rule, &run) : NULL;
        if (first != NULL || (outcome->advised & LCD_ADVISORIES & LCD_RULE_BIT(rule))) {
            json_array_append_new(list,
                                  json_pack("{s:s,s:s*,s:s,s:o*}", "rule", lcd_rule_name(rule),
                                            "section", lcd_rule_section(rule, outcome->part),
                                            "message", lcd_rule_summary(rule), "file",
                                            first != NULL ? plain_json(run->file) : NULL));
        }
    }
    return list;
}

static json_t *totals(const job_outcome_t *outcome) {
    json_t *exercised = json_object();
    comparisons_t comparisons[TALLY_COUNT];
    for (lcd_rule_t rule = 0; rule < LCD_RULE_COUNT; rule++) {
        json_object_set_new(exercised, lcd_rule_name(rule),
                            json_integer(outcome_exercised(outcome, rule)));
    }
    for (tally_kind_t kind = 0; kind < TALLY_COUNT; kind++) {
        comparisons[kind] = outcome_comparisons(outcome, kind);
    }
    return json_pack("{s:o,s:o}", "exercised", exercised, "comparisons",
                     serialise_comparisons(comparisons));
}

/* The report's own members, joined with the outcome. */
static json_t *document(const report_t *report) {
    const job_outcome_t *outcome = &report->outcome;
    json_t *root = json_copy(report->root);
    json_t *problems = json_array();
    json_t *runs = json_array();
    for (size_t i = 0; i < outcome->problems.count; i++) {
        json_array_append_new(problems, serialise_problem(outcome->problems.items[i]));
    }
    for (size_t i = 0; i < outcome->runs.count; i++) {
        json_t *run = serialise_run(outcome->runs.items[i],
                                    report->abridged ? RESULT_COMPARISONS | RESULT_EXERCISED : 0);
        json_object_update(run, json_array_get(json_object_get(root, "runs"), i));
        json_array_append_new(runs, run);
    }
    json_object_update_new(root, json_pack("{s:s,s:o,s:o}", "verdict",
                                           run_verdict_names[outcome_verdict(outcome)], "problems",
                                           problems, "runs", runs));
    if (!report_is(root, "command", "mutate") && !report_is(root, "command", "explain")) {
        json_object_set_new(root, "rules", rule_table(outcome));
        json_object_set_new(root, "causes", causes(outcome));
        json_object_set_new(root, "advisories", advisories(outcome));
    }
    if (report->abridged) {
        json_object_set_new(root, "totals", totals(outcome));
    }
    return root;
}

bool report_write_json(const report_t *report, FILE *out, error_info_t *error) {
    json_t *root = document(report);
    write_value(report, root, 0, out);
    json_decref(root);
    fputc('\n', out);
    return report->spool == NULL || !(ferror(report->spool) || feof(report->spool)) ||
           error_set(error, STATUS_BAD_INPUT, "cannot read the transfers back from their file");
}
