#include "harness/base/memory.h"
#include "tests/picture/sample.h"

static const char *drawn(const char *glass, json_t *first, json_t *second) {
    return sample_drawing(terminal_draw_display, sample_run(first, second), glass);
}

static const char *refusal(const char *text) {
    error_info_t error = {0};
    cr_assert_null(glass_load(scratch_write("a.glass", text), &error));
    cr_assert_eq(error.status, STATUS_BAD_INPUT);
    return scratch_keep(memory_format("%s", error.message));
}

Test(glass, the_bundled_wiring_follows_the_data_sheet_in_every_mode) {
    /* The transmitted byte of each mode; p is the point, and - the bit that 1:3 skips. */
    static const char *const bytes[] = {"cbafgedp", "abfgecdp", "bpcadgfe-", "acbpfegd"};
    /* No two segments are on in the same set of these. */
    static const char *const digits[] = {"abdeg", "bcfgp", "acdfg", "abc"};
    for (uint32_t slots = 1; slots <= 4; slots++) {
        char bits[64] = "";
        size_t length = 0;
        for (size_t digit = 0; digit < COUNT_OF(digits); digit++) {
            for (const char *segment = bytes[slots - 1]; *segment != '\0'; segment++) {
                bits[length++] = strchr(digits[digit], *segment) != NULL ? '1' : '0';
            }
        }
        ASSERT_CONTAINS(drawn("seven-segment", sample_frame(0, slots, 2, bits), NULL),
                        "   ---         ---   ---\n"
                        "      | |   | |         |\n"
                        "   ---   ---   ---\n"
                        "  |         |     |     |\n"
                        "   ---       . ---\n");
    }
}

Test(glass, fourteen_segments_and_icons_span_a_cascade) {
    const char *glass = scratch_write(
        "a.glass", "glass 1\n"
                   "fourteen BP0/S0 BP1/S0 BP2/S0 BP3/S0 BP0/S1 BP1/S1 BP2/S1 BP3/S1 "
                   "BP0/S32 BP1/S32 BP2/S32 BP3/S32 BP0/S33 BP1/S33 -\n"
                   "icon BP2/S33 off\nicon BP3/S33 low battery\nicon BP0/S64 absent\n");
    cr_assert_str_eq(
        drawn(glass, sample_frame(0, 4, 3, "00001110"), sample_frame(1, 4, 3, "00100101")),
        "\n"
        "  |  /\n"
        "   -         low battery  absent?\n"
        "  |  \\\n"
        "\n");
}

Test(glass, a_spreadsheet_export_reads_the_same) {
    json_t *frame = sample_frame(0, 4, 3, "1111001101100000");
    const char *clean = scratch_write(
        "clean.glass", "glass 1\nseven BP0/S0 BP2/S0 BP1/S0 BP3/S1 BP1/S1 BP0/S1 BP2/S1 -\n"
                       "repeat 1 every 2\nrow\nicon BP3/S0 low battery\n");
    const char *saved = scratch_write(
        "saved.csv",
        "\xef\xbb\xbfsep=;\r\nGlass of the meter;;\r\n;;\r\n\"Glass\";\"1.00\";;\r\n"
        "\"# kind\";a;b\r\nSeven;bp0/s0;BP2/S0;BP1/S0;BP3/S1;BP1/S1;BP0/S1;BP2/S1;-\r\n"
        "repeat\t1\tevery\t2\r\nrow;;;\r\nicon,BP3/S0,\"low battery\",,");
    ASSERT_CONTAINS(drawn(clean, frame, NULL), "\n  low battery\n");
    cr_assert_str_eq(drawn(saved, frame, NULL), drawn(clean, frame, NULL));
}

Test(glass, mistakes_are_named_with_their_line) {
    ASSERT_CONTAINS(refusal(""), "a.glass: not a glass file");
    ASSERT_CONTAINS(refusal("icon BP0/S0 a\nglass 1\n"), "a.glass:1: the line 'glass 1' must");
    ASSERT_CONTAINS(refusal("glass 2\n"), "a.glass:1: glass format 2 is newer");
    ASSERT_CONTAINS(refusal("glass 1\n"), "no digit or icon");
    ASSERT_CONTAINS(refusal("glass 1\n\nseven BP0/S0\n"), "a.glass:3: 'seven' takes 8 elements");
    ASSERT_CONTAINS(refusal("glass 1\nicon BP4/S0 a\n"), ":2: 'BP4/S0' is no element");
    ASSERT_CONTAINS(refusal("glass 1\nicon BP0/S4294967296 a\n"), "is no element");
    ASSERT_CONTAINS(refusal("glass 1\nrepeat all every 2\n"), "must follow a digit");
    ASSERT_CONTAINS(refusal("glass 1\nicon BP0/S0 a\nrepeat all every 0\n"), ":3: 'repeat' takes");
    ASSERT_CONTAINS(refusal("glass 1\nicon BP0/S0 a\nrepeat 700 every 2\n"), "pass S1279");
    ASSERT_CONTAINS(refusal("glass 1\nnine BP0/S0\n"), "'nine' is not seven");
}
