#include "harness/mutation/reasons.h"
#include "tests/support/command.h"

static void assert_refused_text(const char *text, const char *cause) {
    error_info_t error = {0};
    cr_assert_null(reasons_read(scratch_write("a.reasons", text), &error));
    cr_assert_eq(error.status, STATUS_BAD_INPUT);
    ASSERT_CONTAINS(error.message, cause);
}

Test(reasons, each_key_takes_the_reason_above_it) {
    error_info_t error = {0};
    json_t *reasons = reasons_read(scratch_write("a.reasons", "\xef\xbb\xbf# a comment\r\n"
                                                              "Legal: one line\r\n"
                                                              "\tand another \r\n"
                                                              "  0123ABCD  # where it is\r\n"
                                                              "  89abcdef\r\n\r\n"
                                                              "equivalent: why\r\n"
                                                              "00000000"),
                                   &error);
    cr_assert_eq(json_object_size(reasons), 3, "%s", error.message);
    cr_assert_str_eq(json_text_at(reasons, "0123abcd/reason"), "one line and another");
    cr_assert_str_eq(json_text_at(reasons, "89abcdef/kind"), "legal");
    cr_assert_str_eq(json_text_at(reasons, "00000000/kind"), "equivalent");
    json_decref(reasons);
}

Test(reasons, mistakes_are_refused_with_their_line) {
    assert_refused_text("0123abcd\n", "a.reasons:1: a key needs a reason");
    assert_refused_text("legal:\n0123abcd\n", "a.reasons:2: a key needs a reason");
    assert_refused_text("legal: a\n0123abcd\n0123abc\n", "a.reasons:3: expected");
    assert_refused_text("legal: a\n0123abcd\nlegal: b\n0123abcd\n", ":4: this key has a reason");
}

Test(reasons, the_bundled_lists_can_be_read) {
    static const char *const paths[] = {"tests/mutation/PCF85162.reasons",
                                        "tests/mutation/PCA85133.reasons"};
    for (size_t i = 0; i < 2; i++) {
        error_info_t error = {0};
        json_t *reasons = reasons_read(paths[i], &error);
        cr_assert_not_null(reasons, "%s", error.message);
        json_decref(reasons);
    }
}
