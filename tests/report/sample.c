#include "tests/report/sample.h"

#include <stdarg.h>
#include <stdlib.h>

#include "harness/base/memory.h"

json_t *sample_json(const char *text) {
    char *copy = strdup(text);
    for (char *quote = copy; (quote = strchr(quote, '\'')) != NULL;) {
        *quote = '"';
    }
    json_error_t error;
    json_t *value = json_loads(copy, 0, &error);
    free(copy);
    cr_assert_not_null(value, "%s in %s", error.text, text);
    return value;
}

static json_t *changed(json_t *object, const char *changes) {
    json_t *members = sample_json(changes);
    json_object_update_recursive(object, members);
    json_decref(members);
    return object;
}

json_t *sample_pass(const char *changes) {
    return changed(sample_json("{'file': 'good.vec', 'part': 'PCF85162', 'verdict': 'pass',"
                               "'clocks': 1000, 'warnings': [], 'mismatch': null, 'failures': [],"
                               "'exercised': ['bus.address', 'ram.partial-column'],"
                               "'comparisons': {'sda': {'total': 100, 'single': 90},"
                               "'lcd': {'total': 300, 'single': 210},"
                               "'lcd_steady': {'total': 200000, 'single': 199999}}}"),
                   changes);
}

json_t *sample_failure(const char *changes) {
    json_t *run = sample_pass(
        "{'file': 'rewrite.vec', 'verdict': 'fail', 'mismatch': {'rule': 'ram.partial-column',"
        "'section': '7.6.4', 'time_ns': 1412000, 'device': '0:0', 'expected': '1', 'actual': '0',"
        "'signal': 'RAM column 2 row 2', 'source': 'design', 'file': 'rewrite.vec', 'line': 9,"
        "'text': 'write 38 cb 00 ff', 'during': 'byte 3 (display data, 1:3, pointer 0)',"
        "'waived': false}}");
    json_array_append(json_object_get(run, "failures"), json_object_get(run, "mismatch"));
    return changed(run, changes);
}

json_t *sample_report(const char *changes, ...) {
    json_t *root = sample_json("{'format': 1, 'part': 'PCF85162', 'profile': 'exact',"
                               "'tier': 'full', 'design': {'top': 'socket', 'ram': 'port'},"
                               "'waivers': [], 'problems': [], 'runs': []}");
    va_list runs;
    va_start(runs, changes);
    for (json_t *run; (run = va_arg(runs, json_t *)) != NULL;) {
        json_array_append_new(json_object_get(root, "runs"), run);
    }
    va_end(runs);
    scratch_keep((char *)root);
    return changed(root, changes);
}

report_t *sample_read(const json_t *root) {
    report_t *report = (report_t *)scratch_keep(memory_new(1, sizeof *report));
    cr_assert(report_read(report, json_deep_copy(root)));
    report_conclude(report);
    return report;
}

const char *sample_text(json_t *root) {
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    report_print(sample_read(root), false, out);
    fclose(out);
    return scratch_keep(text);
}
