#include "tests/support/command.h"

Test(command, the_example_reads_pi) {
    outcome_t outcome = LCDCOSIM_IN_SCRATCH("run", checkout_path("examples/digits.vec"), "--glass",
                                            "seven-segment", "--show", "--svg", "a.svg");
    ASSERT_STATUS(outcome, 0);
    ASSERT_CONTAINS(outcome.out, "\n      |     | |   |     | |     |   |     | |     |         |");
    ASSERT_CONTAINS(outcome.out, "\n   --- .                   ---   ---   ---   ---   ---   ---");
    ASSERT_CONTAINS(file_text(scratch_path("a.svg")), "<title>BP3/S0 on: 0.577 RMS</title>");
}

/* The core stores a bank-select in 1:4, so it shows another bank than these choices call for. */
Test(command, a_failure_prints_expected_and_actual) {
    scratch_write("choices", "bank-in-multiplex ignored\n");
    scratch_write(
        "a.vec",
        "send pointer 0, data 80 02 00*14\nsend bank 0 1, mode static on\nwait 4 frames\n");
    outcome_t outcome = LCDCOSIM_IN_SCRATCH("run", "a.vec", "--choices", "choices", "--fast-clk");
    ASSERT_STATUS(outcome, 1);
    ASSERT_CONTAINS(outcome.out, "\n  expected      ");
    ASSERT_CONTAINS(outcome.out, "\n  BP0 #...............................              BP0 ...#");
}

Test(command, pictures_that_do_not_differ_are_left_out) {
    scratch_write("a.vec", "write 38 c8 00 80 00*15\nwait 4 frames\nexpect shown row 0 0\n");
    outcome_t outcome = LCDCOSIM_IN_SCRATCH("run", "a.vec");
    ASSERT_STATUS(outcome, 1);
    ASSERT_LACKS(outcome.out, "BP0 #");
}

Test(command, a_bad_glass_is_refused_and_a_good_one_never_overwritten) {
    scratch_write("bad.glass", "glass 1\nicon S0 a\n");
    scratch_write("good.glass", "glass 1\nicon BP0/S0 a\n");
    ASSERT_REFUSED(LCDCOSIM_IN_SCRATCH("run", "--glass", "bad.glass"), "bad.glass:2: 'S0' is no");
    ASSERT_REFUSED(LCDCOSIM_IN_SCRATCH("run", "--glass", "nine-segment"), "nine-segment");
    ASSERT_REFUSED(LCDCOSIM_IN_SCRATCH("run", "--glass", "good.glass", "--svg", "good.glass"),
                   "also an input");
}
