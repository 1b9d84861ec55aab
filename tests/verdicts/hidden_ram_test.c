/* A design with no `ram` port: its RAM is read through the pins, to name a failure. */
#include <stdlib.h>

#include "harness/base/memory.h"
#include "tests/verdicts/bug_table.h"
#include "tests/verdicts/designs.h"

static verdict_t fail_by_pins(uint32_t mutant, const char *options) {
    verdict_t verdict =
        JUDGE(DESIGN_BUGGY, NULL, mutant, scratch_keep(memory_format("--pins-only %s", options)));
    ASSERT_STATUS(verdict.outcome, 1);
    return verdict;
}

/* 1:3 leaves row 2 of column 2 alone, and the picture that shows it comes three lines later. */
#define REWRITE                                                                                    \
    "send pointer 0, data ff*16\n"                                                                 \
    "send mode 1:3 off, device 0, pointer 0, data d2\n"                                            \
    "send mode 1:4 off, pointer 8, data 00 00\n"                                                   \
    "send mode 1:4 on\n"                                                                           \
    "wait 4 frames\n"

Test(hidden_ram, is_shown_with_the_byte_that_spoils_it) {
    static const char *const ways[] = {"a.vec", "--sim icarus --profile exact --fast-clk a.vec"};
    unsetenv("LCDCOSIM_PLAIN"); /* this takes the search through the sanitizers */
    scratch_write("a.vec", REWRITE);
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        verdict_t verdict = fail_by_pins(bug_named("PARTIAL_CLEARED")->number, ways[i]);
        cr_assert_str_eq(verdict_cause(verdict), "ram.partial-column");
        cr_assert_str_eq(json_text_at(verdict.report, "runs/0/mismatch/signal"), "S2");
        ASSERT_CONTAINS(verdict.outcome.out, "with byte 4 (display data, 1:3, pointer 0)\n");
        ASSERT_CONTAINS(verdict.outcome.out, "that byte is from a.vec:2: send mode 1:3 off");
        cr_assert_str_eq(json_text_at(verdict.report, "runs/0/mismatch/expected_ram/2"),
                         "00111111111111111111111111111111");
        cr_assert_str_eq(json_text_at(verdict.report, "runs/0/mismatch/actual_ram/2"),
                         "00011111111111111111111111111111");
    }
}

Test(hidden_ram, is_read_in_any_device_of_a_cascade) {
    scratch_write("a.vec", "devices 0:0 1:0 1:2\n"
                           "send to 39 device 2, pointer 18, data 00 ff 00\n"
                           "drop 1 clocks device 1:2\n"
                           "send mode 1:4 on\nsend to 39 mode 1:4 on\nwait 6 frames\n");
    verdict_t verdict = fail_by_pins(bug_named("CELL_STUCK_LOW")->number, "a.vec");
    cr_assert_str_eq(verdict_cause(verdict), "ram.fill");
    cr_assert_str_eq(json_text_at(verdict.report, "runs/0/mismatch/device"), "1:2");
    ASSERT_CONTAINS(verdict.outcome.out, "with byte 4 (display data, 1:4, pointer 20)\n");
}

Test(hidden_ram, tells_a_lost_register_from_a_broken_feature) {
    scratch_write("a.vec", "send pointer 0, data 00*16\n"
                           "send device 0, pointer 8, mode 1:3 on, data d2 4b\nwait 4 frames\n");
    cr_assert_str_eq(verdict_cause(fail_by_pins(bug_named("MODE_CLEARS_POINTER")->number, "a.vec")),
                     "cmd.decode");
    cr_assert_str_eq(verdict_cause(fail_by_pins(bug_named("THIRD_STEPS_TWO")->number, "a.vec")),
                     "ram.pointer");
}

Test(hidden_ram, tells_a_wrong_ack_from_a_wrong_selection) {
    scratch_write("a.vec", "send pointer 0, data 00*4\nsend device 1, pointer 0, data d2\n");
    cr_assert_str_eq(verdict_cause(fail_by_pins(bug_named("DATA_ACK_ALWAYS")->number, "a.vec")),
                     "bus.ack-data");
    scratch_write("b.vec", "send pointer 0, data 00*4\nsend device 1\nsend pointer 0, data d2\n");
    verdict_t stored = fail_by_pins(bug_named("STOP_CLEARS_COUNTER")->number, "b.vec");
    cr_assert_str_eq(verdict_cause(stored), "cmd.decode");
    cr_assert_not_null(json_at(stored.report, "runs/0/mismatch/actual_ram"));
}

Test(hidden_ram, is_not_blamed_for_a_fault_on_the_way_to_the_pins) {
    static const char *const names[] = {"SEGMENTS_CROSSED", "ROW_LAGS"};
    scratch_write("a.vec", "send mode 1:4 on, pointer 0, data c3*16\nwait 4 frames\n");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        verdict_t verdict = fail_by_pins(bug_named(names[i])->number, "a.vec");
        cr_assert_str_eq(verdict_cause(verdict), "lcd.segment", "%s", names[i]);
        cr_assert_null(json_at(verdict.report, "runs/0/mismatch/actual_ram"), "%s", names[i]);
    }
}

Test(hidden_ram, with_a_dead_cell_leaves_the_overflow_as_it_is) {
    verdict_t verdict = JUDGE(DESIGN_BUGGY, NULL, bug_named("CELL_STUCK_LOW")->number,
                              "--pins-only vectors/ram/overflow.vec");
    cr_assert_str_eq(json_text_at(verdict.report, "choices/overflow"), "next-byte");
    cr_assert_str_neq(verdict_rule_status(verdict, "ram.subaddress"), "failed");
}

Test(hidden_ram, is_waived_under_its_own_rule_alone) {
    uint32_t bug = bug_named("PARTIAL_CLEARED")->number;
    scratch_write("a.vec", REWRITE);
    verdict_t waived =
        JUDGE(DESIGN_BUGGY, NULL, bug, "--pins-only --waive ram.partial-column a.vec");
    ASSERT_STATUS(waived.outcome, 0);
    cr_assert_str_eq(verdict_cause(fail_by_pins(bug, "--waive lcd.segment a.vec")),
                     "ram.partial-column");
}
