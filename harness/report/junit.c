/* The report as JUnit XML: a test case for each run, and one for each problem. */
#include <libxml/tree.h>
#include <stdlib.h>

#include "harness/base/memory.h"
#include "harness/base/plain.h"
#include "harness/report/failure_text.h"
#include "harness/report/report.h"

typedef struct {
    xmlNode *node;
    char *class_name;
    size_t tests, failures, errors, skipped;
} suite_t;

static void set_text(xmlNode *node, const char *name, const char *value) {
    char *plain = plain_text(value);
    xmlNewProp(node, BAD_CAST name, BAD_CAST plain);
    free(plain);
}

static void set_count(xmlNode *node, const char *name, size_t count) {
    char *text = memory_format("%zu", count);
    set_text(node, name, text);
    free(text);
}

static xmlNode *add_element(xmlNode *parent, const char *name, const char *content) {
    char *plain = content != NULL ? plain_text(content) : NULL;
    xmlNode *node = xmlNewTextChild(parent, NULL, BAD_CAST name, BAD_CAST plain);
    free(plain);
    return node;
}

static xmlNode *add_case(suite_t *suite, const char *name) {
    xmlNode *test = add_element(suite->node, "testcase", NULL);
    set_text(test, "classname", suite->class_name);
    set_text(test, "name", name);
    suite->tests++;
    return test;
}

static void add_trouble(suite_t *suite, xmlNode *test, bool failure, const char *type,
                        const char *message, const char *details) {
    xmlNode *node = add_element(test, failure ? "failure" : "error", details);
    set_text(node, "type", type);
    set_text(node, "message", message);
    suite->failures += failure;
    suite->errors += !failure;
}

static void print_headline(FILE *out, const run_result_t *run) {
    if (run->mismatch != NULL) {
        fprintf(out, "%s ", lcd_rule_name(run->mismatch->rule));
        failure_print_finding(out, run->mismatch);
    }
}

static void print_remarks(FILE *out, const run_result_t *run) {
    for (size_t i = 0; i < run->failures.count; i++) {
        if (run->failures.items[i]->waived) {
            failure_print_heading(out, "WAIVED", run, run->failures.items[i]);
        }
    }
    for (size_t i = 0; i < run->advisories.count; i++) {
        failure_print_heading(out, "ADVISORY", run, run->advisories.items[i]);
    }
    for (size_t i = 0; i < run->warnings.count; i++) {
        const warning_t *warning = run->warnings.items[i];
        fprintf(out, "WARNING %s: %s\n", warning->rule, warning->message);
    }
}

static void add_run(suite_t *suite, const run_result_t *run) {
    xmlNode *test = add_case(suite, run->file);
    char *details = failure_printed(failure_print_run, run);
    char *headline = failure_printed(print_headline, run);
    char *remarks = failure_printed(print_remarks, run);
    if (run->verdict == RUN_FAIL) {
        add_trouble(suite, test, true, lcd_rule_name(result_rule(run)), headline, details);
    } else if (run->verdict == RUN_ERROR) {
        add_trouble(suite, test, false, "error", run->error->message, details);
    } else if (run->verdict == RUN_SKIPPED) {
        set_text(add_element(test, "skipped", NULL), "message", run->reason);
        suite->skipped++;
    }
    if (*remarks != '\0') {
        add_element(test, "system-out", remarks);
    }
    free(remarks);
    free(headline);
    free(details);
}

static void add_problem(suite_t *suite, const problem_t *problem) {
    const char *choice = problem->choice != NULL ? problem->choice : "";
    const char *message = problem->message;
    char *name = *choice != '\0' ? memory_format("choice %s", choice) : memory_format("set-up");
    add_trouble(suite, add_case(suite, name), problem->status == STATUS_FAIL,
                *choice != '\0' ? choice : "error", message, message);
    free(name);
}

static void add_property(xmlNode *properties, const char *name, const char *value) {
    xmlNode *property = add_element(properties, "property", NULL);
    set_text(property, "name", name);
    set_text(property, "value", value);
}

static void add_properties(xmlNode *suite, const json_t *root) {
    const json_t *waivers = json_object_get(root, "waivers");
    xmlNode *properties = add_element(suite, "properties", NULL);
    add_property(properties, "top", report_text(json_object_get(root, "design"), "top"));
    add_property(properties, "profile", report_text(root, "profile"));
    add_property(properties, "tier", report_text(root, "tier"));
    add_property(properties, "fast_clk", report_flag(root, "fast_clk") ? "true" : "false");
    for (size_t i = 0; i < json_array_size(waivers); i++) {
        add_property(properties, "waived", report_item(waivers, i));
    }
    const json_t *without = json_object_get(root, "without");
    for (size_t i = 0; i < json_array_size(without); i++) {
        add_property(properties, "without", report_item(without, i));
    }
}

static void set_totals(xmlNode *node, const suite_t *suite) {
    set_text(node, "name", suite->class_name);
    set_count(node, "tests", suite->tests);
    set_count(node, "failures", suite->failures);
    set_count(node, "errors", suite->errors);
}

bool report_write_junit(const report_t *report, FILE *out, error_info_t *error) {
    xmlDoc *document = xmlNewDoc(BAD_CAST "1.0");
    xmlNode *top = xmlNewNode(NULL, BAD_CAST "testsuites");
    xmlDocSetRootElement(document, top);
    suite_t suite = {.node = add_element(top, "testsuite", NULL),
                     .class_name = memory_format("lcdcosim.%s", report_text(report->root, "part"))};
    add_properties(suite.node, report->root);
    for (size_t i = 0; i < report->outcome.runs.count; i++) {
        add_run(&suite, report->outcome.runs.items[i]);
    }
    for (size_t i = 0; i < report->outcome.problems.count; i++) {
        add_problem(&suite, report->outcome.problems.items[i]);
    }
    set_totals(top, &suite);
    set_totals(suite.node, &suite);
    set_count(suite.node, "skipped", suite.skipped);

    xmlChar *text = NULL;
    int length = 0;
    xmlDocDumpFormatMemoryEnc(document, &text, &length, "UTF-8", 1);
    if (text != NULL) {
        fwrite(text, 1, (size_t)length, out);
        xmlFree(text);
    }
    xmlFreeDoc(document);
    free(suite.class_name);
    return length > 0 || error_set(error, STATUS_BAD_INPUT, "cannot make the JUnit report");
}
