#include "tests/support/command.h"

Test(init, the_skeleton_compiles_and_fails_by_rule) {
    ASSERT_STATUS(LCDCOSIM_IN_SCRATCH("init", "--part", "pca85133", "new/my clone"), 0);
    const char *vector = scratch_write("a.vec", "write 38 00\n");
    outcome_t outcome = PROGRAM(scratch_path("new/my clone/ci.sh"), vector, "--profile=exact");
    ASSERT_STATUS(outcome, 1);
    ASSERT_CONTAINS(outcome.out, "bus.a");
    cr_assert_str_eq(json_text_at(file_json(scratch_path("new/my clone/report.json")), "part"),
                     "PCA85133");
}

Test(init, the_vhdl_skeleton_does_too) {
    ASSERT_STATUS(LCDCOSIM_IN_SCRATCH("init", "--sim", "ghdl", "."), 0);
    const char *vector = scratch_write("a.vec", "write 38 00\n");
    outcome_t outcome = PROGRAM(scratch_path("ci.sh"), vector, "--profile=exact");
    ASSERT_STATUS(outcome, 1);
    ASSERT_CONTAINS(outcome.out, "bus.a");
}

Test(init, overwrites_nothing) {
    const char *script = scratch_write("ci.sh", "mine");
    ASSERT_REFUSED(LCDCOSIM("init", scratch_folder()), "ci.sh exists already");
    cr_assert_str_eq(file_text(script), "mine");
    cr_assert_not(file_exists(scratch_path("socket.v")));
    ASSERT_REFUSED(LCDCOSIM("init"), "one folder");
    ASSERT_REFUSED(LCDCOSIM("init", scratch_path("ci.sh/below")), "cannot make the folder");
}
