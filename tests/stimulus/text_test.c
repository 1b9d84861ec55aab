/* Text as people save it, and files that include others. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "harness/base/memory.h"
#include "harness/base/text.h"
#include "harness/capture/input.h"
#include "tests/stimulus/play.h"
#include "tests/support/scratch.h"

/* Every line followed by |, then the error if there is one. */
static const char *read_all(const char *bytes, size_t size) {
    char *result = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&result, &length);
    error_info_t error = {0};
    text_t *text = text_open(scratch_write_bytes("text", bytes, size), "text", &error);
    text_line_t line;
    for (uint64_t number = 1; text_read(text, &line, &error); number++) {
        if (line.number != number || line.length != strlen(line.chars)) {
            cr_assert_fail("a wrong number or length for '%s'", line.chars);
        }
        fprintf(out, "%s|", line.chars);
    }
    text_close(text);
    fputs(error.message, out);
    fclose(out);
    return scratch_keep(result);
}

#define READ(literal) read_all(literal, sizeof(literal) - 1)

Test(text, line_endings) {
    cr_expect_str_eq(READ("a\nb\r\nc\rd\n\n\r\ne\tf"), "a|b|c|d|||e\tf|");
    cr_expect_str_eq(READ("a\r"), "a|");
    cr_expect_str_eq(READ(""), "");
}

Test(text, encodings) {
    cr_expect_str_eq(READ("\xef\xbb\xbfx\xc3\xa9\n"), "x\u00e9|");
    cr_expect_str_eq(READ("\xff\xfex\0\xe9\0\r\0\n\0y\0"), "x\u00e9|y|");
    cr_expect_str_eq(READ("\xfe\xff\0x\xd8\x3d\xde\x00\0\n"), "x\U0001f600|");
    cr_expect_str_eq(READ("x\0\n\0y\0"), "x|y|");
    cr_expect_str_eq(READ("\0x\0\n\0y"), "x|y|");
    cr_expect_str_eq(READ("\xff\xfe\0\0x\0\0\0"), "x|");
    cr_expect_str_eq(READ("caf\xe9 \xb5s\x1a"), "caf\u00e9 \u00b5s|");
}

Test(text, always_gives_valid_utf8) {
    cr_expect_str_eq(READ("x\xa0y\xc2\xa0z\xe2\x80\x8b\x1b"), "x y z\ufffd|");
    cr_expect_str_eq(READ("\xc0\xaf\xed\xb0\xb0\xe2"), "\u00c0\u00af\u00ed\u00b0\u00b0\u00e2|");
    cr_expect_str_eq(READ("\xff\xfe\x3d\xd8x\0\x00\xdc"), "\ufffdx\ufffd|");
}

Test(text, lines_cross_the_chunks_of_a_large_file) {
    /* An odd number of code units, so that chunks end at every place in the line. */
    static const char line[] = "x\0\x3d\xd8\x00\xde\r\0\n\0";
    enum { LINES = 40000, SIZE = sizeof line - 1 };
    static char bytes[LINES * SIZE];
    static char expected[LINES * 6 + 1];
    for (size_t i = 0; i < LINES; i++) {
        memcpy(bytes + i * SIZE, line, SIZE);
        memcpy(expected + i * 6, "x\U0001f600|", 7);
    }
    cr_expect_eq(strcmp(read_all(bytes, sizeof bytes), expected), 0);
}

Test(text, refusals) {
    static char bytes[TEXT_MAX_LINE + 1];
    memset(bytes, 0xe9, sizeof bytes);
    cr_expect_eq(strlen(read_all(bytes, TEXT_MAX_LINE)), 2 * TEXT_MAX_LINE + 1);
    cr_expect_str_eq(read_all(bytes, sizeof bytes),
                     "text:1: the line is longer than the limit of 1048576 bytes");
    cr_expect_str_eq(READ("some text\nand \0 more"),
                     "some text|text:2: a NUL byte; this is not text");
}

Test(text, includes_are_found_beside_their_file) {
    scratch_write("my lib/inner.vec", "define ping\nwrite 39\nend\nstop");
    scratch_write("my lib/outer.vec", "include ../my lib/inner.vec");
    stimulus_input_t input = {.path = scratch_write("a.VEC", "include \"my lib/outer.vec\"\nping"),
                              .name = "a.VEC"};
    stimulus_context_t context = play_context(LCD_PCF85162);
    cr_expect_str_eq(play_input(&input, &context)->notes,
                     "my lib/inner.vec:4 none stop;:2 none write 39;");
}

Test(text, files_that_are_no_vector) {
    stimulus_context_t context = play_context(LCD_PCF85162);
    const char *const cases[][2] = {
        {scratch_write("a.pdf", "write 38"), "unknown kind of file"},
        {scratch_write("self.vec", "include self.vec"), "nested past the limit"},
        {scratch_path("missing.vec"), "cannot read"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        error_info_t error = {0};
        stimulus_input_t input = {.path = cases[i][0], .name = "file"};
        cr_expect_null(stimulus_open(&input, &context, &error));
        cr_expect_not_null(strstr(error.message, cases[i][1]), "%s", error.message);
    }
}
