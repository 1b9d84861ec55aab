#include "harness/report/report.h"

#include <string.h>

#include "harness/report/coverage.h"
#include "harness/report/serialise.h"

const char *report_text(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text != NULL ? text : "";
}

int64_t report_number(const json_t *object, const char *key) {
    return json_integer_value(json_object_get(object, key));
}

bool report_flag(const json_t *object, const char *key) {
    return json_is_true(json_object_get(object, key));
}

bool report_is(const json_t *object, const char *key, const char *text) {
    return strcmp(report_text(object, key), text) == 0;
}

const char *report_item(const json_t *array, size_t index) {
    const char *text = json_string_value(json_array_get(array, index));
    return text != NULL ? text : "";
}

json_t *report_member(json_t *object, const char *key) {
    if (json_object_get(object, key) == NULL) {
        json_object_set_new(object, key, json_object());
    }
    return json_object_get(object, key);
}

void report_add_run(report_t *report, run_result_t *run, json_t *more) {
    LIST_ADD(&report->outcome.arena, report->outcome.runs, run);
    json_array_append_new(json_object_get(report->root, "runs"),
                          more != NULL ? more : json_object());
}

bool report_read(report_t *report, json_t *root) {
    job_outcome_t *outcome = &report->outcome;
    const json_t *runs = json_object_get(root, "runs");
    const json_t *problems = json_object_get(root, "problems");
    const json_t *totals = json_object_get(root, "totals");
    report->root = root;
    report->abridged = totals != NULL;
    outcome->part = lcd_part_find(report_text(root, "part"));
    outcome->waived = deserialise_rules(json_object_get(root, "waivers"));
    for (size_t i = 0; i < json_array_size(json_object_get(root, "advisories")); i++) {
        const json_t *advisory = json_array_get(json_object_get(root, "advisories"), i);
        outcome->advised |= json_object_get(advisory, "file") == NULL
                                ? LCD_RULE_BIT(lcd_rule_find(report_text(advisory, "rule")))
                                : 0;
    }
    for (size_t i = 0; i < json_array_size(runs); i++) {
        run_result_t *run = deserialise_run(json_array_get(runs, i));
        if (run == NULL) {
            return false;
        }
        LIST_ADD(&outcome->arena, outcome->runs, run);
    }
    for (size_t i = 0; i < json_array_size(problems); i++) {
        LIST_ADD(&outcome->arena, outcome->problems,
                 deserialise_problem(&outcome->arena, json_array_get(problems, i)));
    }
    deserialise_comparisons(outcome->stored_comparisons, json_object_get(totals, "comparisons"));
    for (lcd_rule_t rule = 0; rule < LCD_RULE_COUNT; rule++) {
        outcome->stored_exercised[rule] =
            report_number(json_object_get(totals, "exercised"), lcd_rule_name(rule));
    }
    return outcome->part != NULL && json_is_array(runs);
}

status_t report_conclude(report_t *report) {
    report->outcome.partial = json_object_get(report->root, "shard") != NULL;
    coverage_conclude(report->root);
    return outcome_conclude(&report->outcome);
}

void report_free(report_t *report) {
    outcome_free(&report->outcome);
    json_decref(report->root);
    if (report->spool != NULL) {
        fclose(report->spool);
    }
    *report = (report_t){0};
}
