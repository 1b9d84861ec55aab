#include <stdlib.h>

#include "harness/base/memory.h"
#include "harness/base/plain.h"
#include "tests/report/sample.h"

static json_t *crashed(void) {
    return sample_pass("{'file': 'crash.vec', 'verdict': 'error', 'error': {'status': 3,"
                       "'message': 'it crashed', 'output': '1\\n2\\n3\\n4\\n5\\n6\\n'}}");
}

Test(text, a_failure_says_where_when_and_which_rule) {
    json_t *run = sample_failure("{'waveform': {'path': 'w/a.fst', 'save_file': 'w/a.gtkw'}}");
    const char *text = sample_text(sample_report("{}", sample_pass("{}"), run, NULL));
    ASSERT_CONTAINS(text,
                    "FAIL rewrite.vec:9  ram.partial-column (PCF85162 §7.6.4)\n"
                    "  at 1.412 ms, device 0:0, RAM column 2 row 2: expected 1, design has 0\n"
                    "  during byte 3 of: write 38 cb 00 ff   (display data, 1:3, pointer 0)\n"
                    "  waveform: gtkwave w/a.fst w/a.gtkw\n");
    ASSERT_CONTAINS(text, "  passed          1  bus.address\n"
                          "  failed          1  ram.partial-column: ");
    ASSERT_CONTAINS(text, "FAIL socket as PCF85162, exact profile: 1 of 2 runs passed, 1 failed\n");
}

Test(text, the_waveform_command_can_be_pasted) {
    json_t *run = sample_failure("{'waveform': {'path': 'a b\\u0027$.fst', 'save_file': '-a'}}");
    ASSERT_CONTAINS(sample_text(sample_report("{}", run, NULL)), "gtkwave 'a b'\\''$.fst' ./-a\n");
}

Test(text, a_pass_says_how_strict_it_was) {
    const char *text = sample_text(sample_report("{}", sample_pass("{}"), sample_pass("{}"), NULL));
    ASSERT_CONTAINS(text, "800 comparisons in 2000 clocks; 600 (75.00 %) had exactly one");
    ASSERT_CONTAINS(text, "steady, 99.99 %");
    ASSERT_CONTAINS(text, "through the ram port");
    ASSERT_LACKS(text, "good.vec");
}

Test(text, the_verdict_names_whatever_eased_it) {
    json_t *run = sample_failure("{'verdict': 'pass', 'mismatch': null}");
    json_object_set(json_at(run, "failures/0"), "waived", json_true());
    json_t *root = sample_report(
        "{'waivers': ['ram.partial-column', 'sync.follow'], 'tier': 'quick', 'fast_clk': true}",
        run, NULL);
    const char *text = sample_text(root);
    ASSERT_CONTAINS(text, "WAIVED rewrite.vec:9  ram.partial-column");
    ASSERT_CONTAINS(text, "  waived          1  ram.partial-column");
    ASSERT_CONTAINS(text,
                    "PASS socket as PCF85162, exact profile, quick tier, fast CLK: 1 of 1 run "
                    "passed; waived: ram.partial-column, sync.follow\n");
}

Test(text, unusual_backplanes_earn_a_note) {
    json_t *root = sample_report("{'profile': 'datasheet', 'choices_fit': true,"
                                 "'choices': {'inversion': 'line', 'polarity': 'low-first'}}",
                                 sample_pass("{}"), NULL);
    ASSERT_LACKS(sample_text(root), "share backplanes");
    json_string_set(json_at(root, "choices/polarity"), "high-first");
    ASSERT_CONTAINS(sample_text(root), "high-first        (reference: low-first)");
    ASSERT_CONTAINS(sample_text(root), "share backplanes");
    json_object_set(root, "choices_fit", json_false());
    ASSERT_CONTAINS(sample_text(root), "No legal chip");
}

Test(text, a_crash_shows_the_last_lines_printed) {
    ASSERT_CONTAINS(sample_text(sample_report("{}", crashed(), NULL)),
                    "ERROR crash.vec\n  it crashed\n  | 2\n  | 3\n  | 4\n  | 5\n  | 6\n");
}

Test(verdict, is_the_worst_of_the_runs) {
    cr_assert_eq(sample_read(sample_report("{}", sample_pass("{}"), NULL))->outcome.status,
                 STATUS_PASS);
    cr_assert_eq(sample_read(sample_report("{}", sample_failure("{}"), NULL))->outcome.status,
                 STATUS_FAIL);
    json_t *root = sample_report("{}", crashed(), sample_failure("{}"), NULL);
    cr_assert_eq(sample_read(root)->outcome.status, STATUS_SIMULATOR);
    ASSERT_CONTAINS(sample_text(root), "ERROR socket as");
}

Test(verdict, nothing_run_is_no_pass_except_in_a_shard) {
    json_t *skipped = sample_report("{}", sample_pass("{'verdict': 'skipped'}"), NULL);
    cr_assert_eq(sample_read(skipped)->outcome.status, STATUS_BAD_INPUT);
    ASSERT_CONTAINS(sample_text(skipped), "ERROR nothing ran");
    ASSERT_CONTAINS(sample_text(sample_report("{'shard': {'index': 2, 'count': 2}}", NULL)),
                    "PASS socket as PCF85162, exact profile: shard 2/2 got no work\n");
}

Test(plain, escapes_what_cannot_be_shown) {
    static const char *const cases[][2] = {
        {"tab\t§ € 😀", "tab\t§ € 😀"},
        {"\033[2J\r", "\\x1b[2J\\x0d"},
        {"caf\xe9", "caf\\xe9"},
        {"\xc0\xaf", "\\xc0\\xaf"},
        {"\xed\xa0\x80", "\\xed\\xa0\\x80"},
        {"\xef\xbf\xbf", "\\xef\\xbf\\xbf"},
        {"\xc2\x9b", "\\xc2\\x9b"},
        {"\xf4\x90\x80\x80", "\\xf4\\x90\\x80\\x80"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_assert_str_eq(scratch_keep(plain_text(cases[i][0])), cases[i][1]);
    }
}
