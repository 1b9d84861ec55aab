#include <libxml/parser.h>
#include <libxml/xpath.h>

#include "harness/base/plain.h"
#include "tests/report/sample.h"

static const char *write_junit(json_t *root) {
    const char *path = scratch_path("report.xml");
    FILE *out = fopen(path, "w");
    error_info_t error = {0};
    cr_assert(report_write_junit(sample_read(root), out, &error));
    fclose(out);
    return path;
}

static const char *query(const char *path, const char *expression) {
    xmlDoc *document = xmlReadFile(path, NULL, XML_PARSE_NONET);
    cr_assert_not_null(document, "not XML:\n%s", file_text(path));
    xmlXPathContext *context = xmlXPathNewContext(document);
    xmlXPathObject *found = xmlXPathEval(BAD_CAST expression, context);
    const char *text = scratch_keep((char *)xmlXPathCastToString(found));
    xmlXPathFreeObject(found);
    xmlXPathFreeContext(context);
    xmlFreeDoc(document);
    return text;
}

Test(junit, has_a_case_for_each_run_and_problem) {
    json_t *root = sample_report(
        "{'problems': [{'status': 1, 'choice': 'latch', 'message': 'differs'}]}", sample_pass("{}"),
        sample_failure("{}"), sample_pass("{'verdict': 'skipped', 'reason': 'no filter'}"),
        sample_pass("{'verdict': 'error', 'error': {'status': 3, 'message': 'hung'}}"), NULL);
    const char *path = write_junit(root);
    cr_assert_str_eq(query(path,
                           "concat(count(//testcase), //testsuite/@tests, //testsuite/@failures,"
                           "//testsuite/@errors, //testsuite/@skipped)"),
                     "55211");
    cr_assert_str_eq(query(path, "//testcase[2]/failure/@type"), "ram.partial-column");
    ASSERT_CONTAINS(query(path, "//testcase[2]/failure"), "expected 1, design has 0");
    cr_assert_str_eq(query(path, "//testcase[3]/skipped/@message"), "no filter");
    cr_assert_str_eq(query(path, "//testcase[4]/error/@message"), "hung");
    cr_assert_str_eq(query(path, "//testcase[5]/@name"), "choice latch");
}

Test(junit, keeps_hostile_text_as_text) {
    json_t *run = sample_failure("{'mismatch': {'text': '</failure>]]>&amp;\\u0001'}}");
    json_object_set_new(run, "file", plain_json("<a>&lt;\"\x01\xff.vec"));
    const char *path = write_junit(sample_report("{}", run, NULL));
    cr_assert_str_eq(query(path, "//testcase/@name"), "<a>&lt;\"\\x01\\xff.vec");
    ASSERT_CONTAINS(query(path, "//failure"), "</failure>]]>&amp;\\x01");
}
