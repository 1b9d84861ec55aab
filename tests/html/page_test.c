/* The page, from real runs. `make test-browser` installs Chromium and also looks through that. */
#include <libxml/HTMLparser.h>
#include <libxml/xpath.h>
#include <stdlib.h>

#include "harness/base/memory.h"
#include "harness/report/html.h"
#include "tests/support/command.h"

#define HOSTILE "\"'></pre></title></svg><img src=x onerror=alert(1)><script>alert(2)</script>&lt;"

static const char vector[] = "send mode 1:2 1/2 on, pointer 0, data 9c 00*7\n"
                             "wait 4 frames\n"
                             "expect rms row 0 column 0 0.791\n"
                             "expect frame 24 clocks\n"
                             "# " HOSTILE "\n";

/* The value of an XPath expression over a page. */
static const char *query(const char *html, const char *expression) {
    htmlDocPtr page =
        htmlReadDoc((const xmlChar *)html, NULL, "UTF-8", HTML_PARSE_NOERROR | HTML_PARSE_NONET);
    xmlXPathContextPtr context = xmlXPathNewContext(page);
    xmlXPathObjectPtr result = xmlXPathEval((const xmlChar *)expression, context);
    char *text = (char *)xmlXPathCastToString(result);
    xmlXPathFreeObject(result);
    xmlXPathFreeContext(context);
    xmlFreeDoc(page);
    return scratch_keep(text);
}

static void assert_inert(const char *html) {
    cr_assert_str_eq(
        query(html, "count(//script | //img | //link | //@src | //@href | //@onerror)"), "0");
}

static json_t *failing_report(void) {
    const char *name = "<img src=x onerror=alert(1)>\x1b\xff.vec";
    /* The core stores a bank-select in 1:4, so it shows another bank than these choices call for.
     */
    scratch_write("choices", "bank-in-multiplex ignored\n");
    scratch_write(
        name, "# " HOSTILE
              "\nsend pointer 0, data 80 02 00*14\nsend bank 0 1, mode static on\nwait 4 frames\n");
    ASSERT_STATUS(LCDCOSIM_IN_SCRATCH("run", name, "--choices", "choices", "--fast-clk", "--shard",
                                      "1/1", "--json", "a.json"),
                  1);
    return file_json(scratch_path("a.json"));
}

static const char *page_of(const json_t *root) {
    FILE *out = fopen(scratch_path("b.html"), "w");
    report_t report = {0};
    cr_assert(report_read(&report, json_deep_copy(root)));
    html_write(&report, out, &(error_info_t){0});
    report_free(&report);
    fclose(out);
    return file_text(scratch_path("b.html"));
}

/* Appends the hostile text to each string that is not needed to reach the others. */
static void poison(json_t *value) {
    const char *key;
    size_t index;
    json_t *member;
    if (json_is_string(value)) {
        json_string_set(value, scratch_keep(memory_format("%s" HOSTILE, json_string_value(value))));
    }
    json_array_foreach(value, index, member) {
        poison(member);
    }
    json_object_foreach(value, key, member) {
        if (strcmp(key, "verdict") != 0 && strcmp(key, "kind") != 0) {
            poison(member);
        }
    }
}

static void poison_all_but_the_part(json_t *report) {
    poison(report);
    json_object_set_new(report, "part", json_string("PCF85162"));
}

Test(page, a_pass_has_rules_figures_and_waveforms) {
    scratch_write("a.vec", vector);
    ASSERT_STATUS(LCDCOSIM_IN_SCRATCH("run", "a.vec", "--html", "a.html"), 0);
    const char *html = file_text(scratch_path("a.html"));
    ASSERT_CONTAINS(query(html, "//h1"), "PASS");
    cr_assert_str_eq(query(html, "//tr[td='ram.partial-column']/td[3]"), "7.6.4");
    cr_assert_str_eq(query(html, "//tr[td='RMS voltage / VLCD']/td[@class='good']"), "0.791");
    cr_assert_str_eq(query(html, "//tr[td='Frame, CLK periods']/td[@class='good']"), "24");
    const char *plot = query(html, "//figure[figcaption/b='1:2, 1/2 bias']/svg");
    ASSERT_CONTAINS(plot, "0.791 RMS");
    ASSERT_CONTAINS(plot, "0.354 RMS");
}

Test(page, a_failure_has_its_picture_and_vector_after_a_merge) {
    failing_report();
    ASSERT_STATUS(LCDCOSIM_IN_SCRATCH("merge", "a.json", "--html", "merged.html"), 1);
    const char *html = file_text(scratch_path("merged.html"));
    ASSERT_CONTAINS(query(html, "//section/pre"),
                    "FAIL <img src=x onerror=alert(1)>\\x1b\\xff.vec");
    ASSERT_CONTAINS(query(html, "//section/svg"), "expected");
    ASSERT_CONTAINS(query(html, "//section//mark"), "4  wait 4 frames");
    ASSERT_CONTAINS(query(html, "//pre[@class='listing']"), HOSTILE);
    assert_inert(html);
}

Test(page, coverage_is_rounded_down_and_lists_what_was_missed) {
    json_t *report = file_json(scratch_write(
        "a.json", "{\"part\": \"PCF85162\", \"runs\": [], "
                  "\"coverage\": {\"lines\": {\"hit\": 99999, \"total\": 100000}, \"functional\": "
                  "{\"hit\": 1, \"total\": 2, \"groups\": [{\"name\": \"banks\", \"hit\": 1, "
                  "\"total\": 2, \"missed\": [\"<script>\"]}]}}}"));
    const char *html = page_of(report);
    cr_assert_str_eq(query(html, "//tr[contains(td, 'lines')]/td[4]"), "99.99 %");
    cr_assert_str_eq(query(html, "//tr[td='banks']//details/div"), "<script>");
}

Test(page, every_string_of_the_report_stays_text) {
    json_t *report = failing_report();
    poison_all_but_the_part(report);
    const char *html = page_of(report);
    assert_inert(html);
    ASSERT_CONTAINS(query(html, "//title"), HOSTILE);
}

Test(page, every_string_stays_text_in_chromium) {
    if (getenv("LCDCOSIM_BROWSER") == NULL) {
        cr_skip_test("`make test-browser` runs this");
    }
    json_t *report = failing_report();
    poison_all_but_the_part(report);
    page_of(report);
    /* Chromium's sandbox does not start for root, which CI often is. */
    outcome_t browser =
        PROGRAM(getenv("LCDCOSIM_BROWSER"), "--headless", "--no-sandbox", "--disable-gpu",
                "--disable-background-networking", "--dump-dom",
                scratch_keep(memory_format("--user-data-dir=%s", scratch_path("profile"))),
                scratch_path("b.html"));
    ASSERT_STATUS(browser, 0);
    assert_inert(browser.out);
    const char *signal = json_text_at(report, "runs/0/mismatch/signal");
    ASSERT_CONTAINS(query(browser.out, "//section/pre"), signal);
    ASSERT_CONTAINS(query(browser.out, "//section/pre"), "<img src=x onerror=alert(1)>\\x1b");
}
