/* Wrong designs fail, and under the name of the rule that they break. */
#include <criterion/criterion.h>
#include <criterion/parameterized.h>
#include <stdio.h>
#include <stdlib.h>

#include "harness/base/memory.h"
#include "model/rule.h"
#include "tests/verdicts/bug_table.h"
#include "tests/verdicts/designs.h"

#define WAIVE_SYNC "--waive sync.assert --waive sync.follow"

static verdict_t judge_bug(const bug_t *bug, const char *options, bool whole_suite) {
    bool soak = strncmp(bug->vector, "soak/", strlen("soak/")) == 0;
    const char *all =
        scratch_keep(whole_suite && !soak ? memory_format("%s", options)
                                          : memory_format("%s %s vectors/%s.vec", options,
                                                          soak ? "--soak" : "", bug->vector));
    return JUDGE(DESIGN_BUGGY, bug->part, bug->number, all);
}

static bool lists(const json_t *names, const char *rule) {
    bool found = false;
    for (size_t index = 0; index < json_array_size(names); index++) {
        found |= strcmp(json_string_value(json_array_get(names, index)), rule) == 0;
    }
    return found;
}

static bool is_among(const bug_t *bug, const char *const *names, size_t count) {
    bool found = false;
    for (size_t index = 0; index < count; index++) {
        found |= strcmp(bug->name, names[index]) == 0;
    }
    return found;
}

/* One vector must at least suspect the bug's rule. The whole suite must lead with it. */
static void assert_caught_by(const bug_t *bug, const char *options, bool whole_suite) {
    verdict_t verdict = judge_bug(bug, options, whole_suite);
    cr_assert_eq(verdict.outcome.status, 1, "bug %u, %s, passes", bug->number, bug->name);
    bool named = strcmp(verdict_cause(verdict), bug->rule) == 0;
    if (strcmp(bug->rule, "lcd.rms") == 0) {
        /* RMS is measured over a frame, so a wrong level always fails before it. */
        named |= strcmp(verdict_rule_status(verdict, bug->rule), "failed") == 0;
    } else if (!whole_suite) {
        named |= lists(json_at(verdict.report, "runs/0/mismatch/suspects"), bug->rule);
    }
    cr_assert(named, "bug %u, %s, does not fail as %s:\n%s", bug->number, bug->name, bug->rule,
              verdict.outcome.out);
}

static void assert_caught(const bug_t *bug, const char *options) {
    assert_caught_by(bug, options, exhaustive());
}

static const char *strict_if_needed(const bug_t *bug) {
    return lcd_rule_is_advisory(lcd_rule_find(bug->rule)) ? "--strict" : "";
}

Test(bugs, are_numbered_in_order_and_break_every_rule) {
    size_t count = read_bugs();
    lcd_rule_set_t broken = 0;
    for (size_t index = 0; index < count; index++) {
        cr_assert_eq(bugs[index].number, index + 1, "%s", bugs[index].name);
        broken |= LCD_RULE_BIT(lcd_rule_find(bugs[index].rule));
    }
    for (lcd_rule_t rule = 0; rule <= LCD_RULE_BUS_STRETCH; rule++) {
        cr_expect(broken & LCD_RULE_BIT(rule), "no bug breaks %s", lcd_rule_name(rule));
    }
}

ParameterizedTestParameters(bugs, fail_under_their_rule) {
    return cr_make_param_array(bug_t, bugs, read_bugs());
}

ParameterizedTest(bug_t *bug, bugs, fail_under_their_rule) {
    assert_caught(bug, strict_if_needed(bug));
}

/* The PCF8576D has no control bytes, FF pin or column 70. It has a power-on reset, and its counter
 * never waits to step. */
static bool applies_to_pcf8576d(const bug_t *bug) {
    static const char *const others[] = {"CONTROL_NOT_ACKED", "FF_IGNORED",
                                         "CELL_STUCK_HIGH",   "SELECT_KEEPS_STEP",
                                         "MODE_CANCELS_STEP", "STATIC_STEPS_AT_ONCE"};
    return strcmp(bug->rule, "cmd.control") != 0 && strcmp(bug->rule, "reset.none") != 0 &&
           !is_among(bug, others, COUNT_OF(others));
}

/* `make test` takes only those that depend on the RAM's end. */
ParameterizedTestParameters(bugs, of_other_parts_fail_as_a_pcf8576d_too) {
    static bug_t chosen[COUNT_OF(bugs)];
    size_t count = 0;
    for (size_t index = 0, total = read_bugs(); index < total; index++) {
        const bug_t *bug = &bugs[index];
        if (strcmp(bug->part, "PCF8576D") != 0 && applies_to_pcf8576d(bug) &&
            (exhaustive() || strcmp(bug->rule, "ram.straddle") == 0)) {
            chosen[count] = *bug;
            snprintf(chosen[count++].part, sizeof bug->part, "PCF8576D");
        }
    }
    return cr_make_param_array(bug_t, chosen, count);
}

ParameterizedTest(bug_t *bug, bugs, of_other_parts_fail_as_a_pcf8576d_too) {
    assert_caught_by(bug, strict_if_needed(bug), false);
}

Test(bugs, that_need_an_illegal_format_are_only_advised_of) {
    const char *const inputs[] = {"--quick --fast-clk", "own.vec"};
    scratch_write("own.vec", "start\nstop\nwrite 38 40\nexpect acks AA\n");
    for (size_t index = 0; index < COUNT_OF(inputs); index++) {
        verdict_t verdict =
            JUDGE(DESIGN_BUGGY, NULL, bug_named("EMPTY_TRANSFER")->number, inputs[index]);
        ASSERT_STATUS(verdict.outcome, 0);
        cr_assert_str_eq(json_text_at(verdict.report, "advisories/0/rule"), "bus.format");
    }
}

Test(bugs, that_no_data_sheet_forbids_are_only_advised_of) {
    static const char *const cases[][2] = {{"BLINK_DUTY", "vectors/blink/rate-1.vec"},
                                           {"BLINK_MOSTLY_BLANK", "vectors/blink/rate-1.vec"},
                                           {"BUS_NEEDS_CLK", "vectors/clock/stopped.vec"},
                                           {"PARKS_WITHOUT_CLK", "stop.vec"},
                                           {"PARKS_WITHOUT_CLK", "drop.vec"}};
    scratch_write("stop.vec", "write 38 c8\nwait 4 frames\nclock stop\nwait 3 ms\n"
                              "expect frozen 2 ms\n");
    scratch_write("drop.vec", "write 38 c8\nwait 4 frames\ndrop 20 clocks\nwait 4 frames\n");
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        const bug_t *bug = bug_named(cases[index][0]);
        const char *options = scratch_keep(memory_format("--fast-clk %s", cases[index][1]));
        verdict_t verdict = JUDGE(DESIGN_BUGGY, NULL, bug->number, options);
        ASSERT_STATUS(verdict.outcome, 0);
        cr_assert_str_eq(json_text_at(verdict.report, "advisories/0/rule"), bug->rule);
    }
}

/* `make test` takes a few bugs of the RAM. */
ParameterizedTestParameters(bugs, are_found_by_the_pins_alone) {
    static const char *const few[] = {"CELL_STUCK_LOW",  "PAIRS_SWAPPED",       "PARTIAL_CLEARED",
                                      "THIRD_STEPS_TWO", "INPUT_BANK_ROW_1",    "STORES_UNSELECTED",
                                      "FOREIGN_OBEYED",  "RESET_MISSES_POINTER"};
    static bug_t chosen[COUNT_OF(bugs)];
    size_t count = 0;
    for (size_t index = 0, total = read_bugs(); index < total; index++) {
        if (exhaustive() || is_among(&bugs[index], few, COUNT_OF(few))) {
            chosen[count++] = bugs[index];
        }
    }
    return cr_make_param_array(bug_t, chosen, count);
}

ParameterizedTest(bug_t *bug, bugs, are_found_by_the_pins_alone) {
    /* The pins cannot tell a late store from a display that is late to show it. */
    static const char *const late[] = {"RAM_LATE", "RAM_WAITS_FOR_STOP"};
    if (is_among(bug, late, COUNT_OF(late))) {
        snprintf(bug->rule, sizeof bug->rule, "lcd.segment");
    }
    /* This one has two faults, and at the pins the missing SYNC shows first. */
    const char *more =
        strcmp(bug->name, "NO_SYNC_AND_BAD_CELL") == 0 ? WAIVE_SYNC : strict_if_needed(bug);
    assert_caught(bug, scratch_keep(memory_format("--pins-only %s", more)));
}

Test(bugs, x_on_a_pin_fails_under_icarus) {
    scratch_write("on.vec", "send mode 1:4 on, pointer 0, data ff*16\nwait 1 frame\n");
    const char *options = "--sim icarus --profile exact --fast-clk on.vec";
    ASSERT_STATUS(JUDGE(DESIGN_BUGGY, .options = options).outcome, 0);

    verdict_t verdict = JUDGE(DESIGN_BUGGY, NULL, bug_named("SEGMENT_UNKNOWN")->number, options);
    ASSERT_STATUS(verdict.outcome, 1);
    cr_assert_str_eq(json_text_at(verdict.report, "runs/0/mismatch/signal"), "S5");
    ASSERT_CONTAINS(json_text_at(verdict.report, "runs/0/mismatch/actual"), "X");
}

Test(bugs, a_pull_on_scl_fails_under_every_simulator) {
    static const char *const ways[] = {"--access vpi", "--sim icarus --profile exact"};
    scratch_write("one.vec", "write 38 40\n");
    for (size_t index = 0; index < COUNT_OF(ways); index++) {
        const char *options = scratch_keep(memory_format("%s one.vec", ways[index]));
        verdict_t verdict = JUDGE(DESIGN_BUGGY, NULL, bug_named("STRETCHES")->number, options);
        cr_assert_str_eq(verdict_cause(verdict), "bus.stretch");
    }
    verdict_t vhdl = JUDGE(DESIGN_VHDL, NULL, 3, "one.vec");
    cr_assert_str_eq(verdict_cause(vhdl), "bus.stretch");

    verdict_t with_port = JUDGE(DESIGN_VHDL, .options = "one.vec");
    cr_assert_str_eq(verdict_rule_status(with_port, "bus.stretch"), "passed");
    verdict_t without = JUDGE(DESIGN_CLOCKLESS, .options = "one.vec");
    cr_assert_str_eq(verdict_rule_status(without, "bus.stretch"), "not exercised");
}

Test(bugs, at_one_strap_alone_are_found) {
    static const struct {
        const char *name;
        uint32_t sa0, a;
        const char *vector;
    } cases[] = {
        {"READ_ACKED", 1, 3, "straps-bus"},
        {"SDA_UNFILTERED", 0, 6, "straps-bus"},
        {"INPUT_BANK_ROW_1", 1, 5, "largest"},
        {"PARTIAL_SET", 0, 4, "largest"},
        {"HALF_BIAS_FLAG_LOW", 1, 2, "straps-display"},
        {"SYNC_NOT_WATCHED", 0, 5, "straps-display"},
        {"BLINK_DOUBLE", 0, 3, "straps-blink"},
    };
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        uint32_t strap = 1 + 8 * cases[index].sa0 + cases[index].a;
        const char *options =
            scratch_keep(memory_format("--fast-clk vectors/cascade/%s.vec", cases[index].vector));
        verdict_t verdict =
            JUDGE(DESIGN_BUGGY, NULL, 1000 * strap + bug_named(cases[index].name)->number, options);
        cr_assert_str_eq(json_text_at(verdict.report, "runs/0/mismatch/device"),
                         scratch_keep(memory_format("%u:%u", cases[index].sa0, cases[index].a)),
                         "%s:\n%s", cases[index].name, verdict.outcome.out);
    }
}

Test(bugs, a_late_store_is_told_from_a_wrong_one) {
    verdict_t verdict =
        JUDGE(DESIGN_BUGGY, NULL, bug_named("RAM_LATE")->number, "vectors/ram/fill.vec");
    ASSERT_STATUS(verdict.outcome, 1);
    cr_assert_not_null(
        strstr(verdict.outcome.out, "kept its old value past the deadline, and came"), "%s",
        verdict.outcome.out);
}

Test(waivers, let_a_design_without_sync_pass) {
    verdict_t verdict = JUDGE(DESIGN_BUGGY, NULL, bug_named("SYNC_ABSENT")->number,
                              exhaustive() ? WAIVE_SYNC : WAIVE_SYNC " --quick --fast-clk");
    ASSERT_STATUS(verdict.outcome, 0);
    cr_assert_str_eq(verdict_rule_status(verdict, "sync.assert"), "waived");
    cr_assert_str_eq(verdict_rule_status(verdict, "lcd.backplane"), "passed");
    cr_assert(json_is_true(json_at(verdict.report, "choices_fit")));
}

Test(waivers, carry_a_run_past_wrong_ram_and_wrong_pins) {
    static const char *const names[] = {"THIRD_CLEARS_ROW", "BLINK_DOUBLE", "PINS_LATE"};
    for (size_t index = 0; index < COUNT_OF(names); index++) {
        const bug_t *bug = bug_named(names[index]);
        const char *options =
            scratch_keep(memory_format("--waive %s vectors/%s.vec", bug->rule, bug->vector));
        verdict_t verdict = JUDGE(DESIGN_BUGGY, bug->part, bug->number, options);
        ASSERT_STATUS(verdict.outcome, 0);
        cr_assert_str_eq(verdict_rule_status(verdict, bug->rule), "waived");
    }
}

Test(waivers, hide_no_other_bug) {
    assert_caught(bug_named("NO_SYNC_AND_BAD_CELL"), WAIVE_SYNC);
    assert_caught(bug_named("FRAME_25"), WAIVE_SYNC);
    assert_caught(bug_named("BP_REVERSED"), WAIVE_SYNC);
    assert_caught(bug_named("SYNC_SHORT"), "--waive sync.follow");
}
