/* What a failure says beside its rule, and how names, waivers and the rule table hang together. */
#include "harness/base/memory.h"

#include "tests/verdicts/bug_table.h"
#include "tests/verdicts/designs.h"
#include <stdio.h>
#include <stdlib.h>

static verdict_t fail(const char *bug, const char *options) {
    unsetenv("LCDCOSIM_PLAIN"); /* these take the diagnosis through the sanitizers */
    verdict_t verdict = JUDGE(DESIGN_BUGGY, NULL, bug_named(bug)->number, options);
    ASSERT_STATUS(verdict.outcome, 1);
    return verdict;
}

Test(naming, the_evidence_beats_the_vectors_topic) {
    scratch_write("cell.vec", "rule reset.state\nsend pointer 20, data ff\nwait 1 ms\n");
    verdict_t verdict = fail("CELL_STUCK_LOW", "--profile exact cell.vec");
    cr_assert_str_eq(verdict_cause(verdict), "ram.fill");
    ASSERT_CONTAINS(verdict.outcome.out, "expected RAM  row 0  xxxxxxxxxxxxxxxxxxxx11xx");
    ASSERT_CONTAINS(verdict.outcome.out, "  wrong at column 21\n");
    cr_assert_eq(json_text_at(verdict.report, "runs/0/mismatch/actual_ram/3")[21], '0');
    /* Its vector failed, so the rule has not passed, although the model checked the defaults. */
    cr_assert_str_eq(verdict_rule_status(verdict, "reset.state"), "not exercised");
}

Test(naming, a_lost_register_is_told_from_a_broken_feature) {
    scratch_write(
        "a.vec",
        "send pointer 0, data 00*16\nsend pointer 8, mode 1:3 off, data d2 4b\nwait 1 ms\n");
    cr_assert_str_eq(verdict_cause(fail("MODE_CLEARS_POINTER", "--profile exact a.vec")),
                     "cmd.decode");
    cr_assert_str_eq(verdict_cause(fail("THIRD_STEPS_TWO", "--profile exact a.vec")),
                     "ram.pointer");
}

Test(naming, a_failure_says_what_else_was_seen) {
    static const char *const cases[][3] = {
        {"PINS_LATE", "--profile exact vectors/lcd/drive-modes.vec",
         "past the deadline, and came 10 us late\n"},
        {"RAM_LATE", "vectors/ram/fill.vec", "it kept its old value past the deadline, and came "},
        {"RAM_WAITS_FOR_STOP", "vectors/ram/fill.vec",
         "until the transfer was ended with a STOP\n"},
        {"BLINK_GLITCH", "vectors/blink/rate-1.vec", "it was a transient, which lasted 16"},
        {"FRAME_25", "vectors/lcd/drive-modes.vec", "frame lasts 25 periods of CLK\n"},
        {"SDA_UNFILTERED", "vectors/bus/spikes.vec", "the last spike was 50 ns on SDA, "},
        {"NEEDS_HOLD", "vectors/bus/timing.vec", "the data hold time was 0 ns;"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ASSERT_CONTAINS(fail(cases[i][0], cases[i][1]).outcome.out, cases[i][2]);
    }
}

#define SOME_VECTORS                                                                               \
    "--fast-clk vectors/reset/defaults.vec vectors/cmd/continue.vec vectors/ram/bank.vec "         \
    "vectors/ram/pointer-advance.vec vectors/ram/subaddress.vec"

/* The first vector that fails suspects the counter, and only a later one shows the pointer. */
Test(naming, is_the_same_with_fail_fast_and_after_a_merge) {
#define VECTORS "--fast-clk vectors/ram/subaddress.vec vectors/ram/pointer-advance.vec"
    verdict_t whole = fail("POINTER_WAITS", VECTORS);
    cr_assert_str_eq(verdict_cause(whole), "ram.pointer");
    cr_assert_str_eq(json_text_at(whole.report, "runs/0/mismatch/first_guess"), "ram.subaddress");
    cr_assert_eq(json_array_size(json_at(whole.report, "causes")), 1);
    ASSERT_CONTAINS(whole.outcome.out, "subaddress.vec:17  ram.pointer");

    verdict_t fast = fail("POINTER_WAITS", VECTORS " --fail-fast");
    cr_assert_str_eq(verdict_cause(fast), "ram.pointer");
    cr_assert_str_eq(json_text_at(fast.report, "runs/1/verdict"), "skipped");

    for (uint32_t shard = 1; shard <= 2; shard++) {
        fail("POINTER_WAITS", scratch_keep(memory_format(VECTORS " --shard %u/2", shard)));
        cr_assert_eq(rename(scratch_path("report.json"), scratch_path(shard == 1 ? "1" : "2")), 0);
    }
    ASSERT_STATUS(LCDCOSIM_IN_SCRATCH("merge", "1", "2", "--json", "merged.json"), 1);
    cr_assert(json_equal(json_at(file_json(scratch_path("merged.json")), "causes"),
                         json_at(whole.report, "causes")));
}

Test(naming, a_cause_that_its_own_vectors_clear_or_show_decides) {
    static const char *const cases[][3] = {
        {"WRITE_LOST_AT_CLK", "vectors/cmd/continue.vec vectors/ram/write-at-clk.vec", "ram.fill"},
        {"CLK_NOT_DRIVEN", "vectors/cascade/internal-clock.vec", "clock.source"},
        {"BLINK_3_AS_2", "--fast-clk vectors/cmd/outlast-bus.vec vectors/lcd/long-run.vec",
         "blink.rate"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_expect_str_eq(verdict_cause(fail(cases[i][0], cases[i][1])), cases[i][2]);
    }
}

Test(naming, a_refused_address_is_sent_again) {
    scratch_write("a.vec", "write 38 40\n");
    verdict_t wrong = fail("ADDRESS_WRONG", "--profile exact a.vec");
    cr_assert_str_eq(verdict_cause(wrong), "bus.address");
    cr_assert_null(strstr(wrong.outcome.out, "suspects: bus.ack-command, reset.state"));

    verdict_t deaf = JUDGE(DESIGN_BUGGY, "PCA85262", bug_named("DUMMY_BYTE_DEAFENS")->number,
                           "vectors/reset/first-write.vec");
    cr_assert_str_eq(verdict_cause(deaf), "reset.none");
}

/* The output bank starts at 0 or at 1, so some copies of one vector fail and the others pass. */
Test(naming, a_missing_reset_gets_a_chance_in_each_vector) {
    enum { COPIES = 16 };
    static const char *const heads[] = {"", "own-power-up\n"};
    for (size_t own = 0; own < COUNT_OF(heads); own++) {
        const char *options = "--profile exact --fast-clk";
        for (uint32_t copy = 0; copy < COPIES; copy++) {
            const char *name = scratch_keep(memory_format("%u.vec", copy));
            scratch_write(name, scratch_keep(memory_format(
                                    "%ssend pointer 0, data 00*16\nsend mode static on, device 0, "
                                    "pointer 0, data ff\nwait 2 frames\n",
                                    heads[own])));
            options = scratch_keep(memory_format("%s %s", options, name));
        }
        verdict_t verdict =
            JUDGE(DESIGN_BUGGY, NULL, bug_named("RESET_MISSES_BANK")->number, options);
        size_t failed = json_array_size(json_at(verdict.report, "causes/0/files"));
        cr_assert_eq(failed > 0 && failed < COPIES, own, "%zu fail", failed);
        cr_assert(failed == 0 || strcmp(verdict_cause(verdict), "reset.state") == 0);
    }
}

Test(waivers, cover_one_deviation_under_every_name) {
    verdict_t verdict = JUDGE(DESIGN_BUGGY, NULL, bug_named("DATA_ACK_ALWAYS")->number,
                              "--waive bus.ack-data " SOME_VECTORS);
    ASSERT_STATUS(verdict.outcome, 0);
    cr_assert_str_eq(verdict_rule_status(verdict, "bus.ack-data"), "waived");
    cr_assert_str_neq(verdict_rule_status(verdict, "ram.subaddress"), "waived");
}

Test(waivers, of_a_plain_rule_cover_no_other_cause) {
    cr_assert_str_eq(verdict_cause(fail("COUNTER_STANDS", "--waive bus.ack-data " SOME_VECTORS)),
                     "ram.subaddress");
    cr_assert_str_eq(verdict_cause(fail("THIRD_STEPS_TWO", "--waive ram.fill " SOME_VECTORS)),
                     "ram.pointer");
    cr_assert_str_eq(verdict_cause(fail("DATA_ACK_ALWAYS", "--waive ram.subaddress " SOME_VECTORS)),
                     "bus.ack-data");
}

Test(table, passes_no_rule_on_a_label_or_an_empty_expectation) {
    scratch_write("a.vec", "rule blink.rate\nsend mode 1:4 off\nexpect acks AA\nrule "
                           "sync.follow\nwait 2 frames\nexpect aligned\n"
                           "rule lcd.dc\nexpect no-dc\nrule bus.timing\nbus fast\nwait 1 us\n");
    verdict_t verdict = JUDGE(DESIGN_BUGGY, .options = "--profile exact a.vec");
    ASSERT_STATUS(verdict.outcome, 0);
    static const char *const rules[] = {"blink.rate", "sync.follow", "lcd.dc", "bus.timing"};
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        cr_expect_str_eq(verdict_rule_status(verdict, rules[i]), "not exercised", "%s", rules[i]);
    }
    cr_assert_str_eq(verdict_rule_status(verdict, "bus.ack-command"), "passed");
}
