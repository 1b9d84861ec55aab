#include "harness/base/memory.h"
#include "tests/support/command.h"

static outcome_t explain(const char *part, const char *text) {
    outcome_t outcome = LCDCOSIM("explain", "--part", part, scratch_write("a.vec", text), "--json",
                                 scratch_path("a.json"));
    ASSERT_STATUS(outcome, 0);
    return outcome;
}

static const char *reported(const char *path) {
    return json_text_at(file_json(scratch_path("a.json")), path);
}

/* A VCD in microseconds, from bits: S is START, P is STOP, and each digit one clock. */
static const char *write_capture(uint32_t from_us, const char *symbols) {
    const char *text = "$timescale 1us $end $var wire 1 c SCL $end $var wire 1 d SDA $end\n"
                       "$enddefinitions $end\n#0 1c 1d\n";
    for (uint32_t at = from_us; *symbols != '\0'; symbols++, at += 12) {
        bool condition = *symbols == 'S' || *symbols == 'P';
        bool first = *symbols == 'S' || *symbols == '1';
        text = scratch_keep(memory_format("%s#%u %dd\n#%u 1c\n#%u %dd\n#%u %dc\n", text, at, first,
                                          at + 3, at + 6, first != condition, at + 9,
                                          *symbols == 'P'));
    }
    return scratch_write("a.vcd", text);
}

Test(explain, lists_commands_data_and_the_ram_that_changed) {
    outcome_t outcome = explain("PCF85162", "write 38 c3 e0 fa 04 b5 4e\n");
    ASSERT_CONTAINS(outcome.out, "mode-set 1:3, 1/3 bias, off");
    ASSERT_CONTAINS(outcome.out, "bank-select input 1, output 0");
    ASSERT_CONTAINS(outcome.out, "display data, 1:3, pointer 4");
    ASSERT_CONTAINS(outcome.out, "columns 4 to 9");
    ASSERT_CONTAINS(outcome.out, "row 2  11x01x\n");
    cr_assert_str_eq(reported("runs/0/transfers/0/acks"), "AAAAAAA");
}

Test(explain, names_the_file_of_an_included_line) {
    scratch_write("boot.vec", "\n\nwrite 38 40\n");
    outcome_t outcome = explain("PCF85162", "include boot.vec\nwrite 38 40\n");
    ASSERT_CONTAINS(outcome.out, "(line 3 of ");
    ASSERT_CONTAINS(outcome.out, "boot.vec)\n");
    ASSERT_CONTAINS(outcome.out, "(line 2)\n");
}

Test(explain, portable_traffic_earns_no_warning) {
    explain("PCF85162", "bus fast hold 0 ns\nwrite 38 f8 e0 00 ff*16\nwrite 38 48\nwrite 50 01\n");
    cr_assert_str_eq(reported("runs/0/warnings/0/rule"), "(none)");
}

Test(explain, each_fault_earns_its_warning) {
    static const char *const cases[][3] = {
        {"PCF85162", "write 38 00 ff*16\nwrite 38 00 00\n", "overflow"},
        {"PCF85162", "write 38 00 ff*17\n", "ram.subaddress"},
        {"PCA85133", "send device 7, pointer 79, data ff\n", "ram.subaddress"},
        {"PCF85162", "write 38 48\n", "unwritten-ram"},
        {"PCF85162", "bus 500 khz\nwrite 38 40\n", "bus.timing"},
        {"PCF85162", "bus setup 90 ns\nwrite 38 40\n", "bus.timing"},
        {"PCF85162", "read 38 1\n", "bus.write-only"},
        {"PCF85162", "write 70 40\n", "bus.address"},
        {"PCF85162", "write 38 1f ff\n", "straddle"},
        {"PCF85162", "write 38 7f\n", "undefined-command"},
        {"PCF85162", "write 38 7b\n", "bank-in-multiplex"},
        {"PCF85162", "write 38 00 no-stop\nbits 101\nstop\n", "aborted-byte"},
        {"PCA85133", "write 38 00 50\n", "pointer-range"},
        {"PCA85262", "write 38 40\n", "reset.none"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *warning = scratch_keep(memory_format("WARNING %s:", cases[i][2]));
        outcome_t outcome = explain(cases[i][0], cases[i][1]);
        ASSERT_CONTAINS(outcome.out, warning);
    }
}

Test(explain, a_choices_file_says_what_follows_a_full_ram) {
    const char *json = scratch_path("a.json");
    explain("PCF85162", "write 38 00 ff*16\nwrite 38 00 00\n");
    cr_assert_str_eq(reported("runs/0/transfers/1/acks"), "AAA");
    outcome_t outcome = LCDCOSIM("explain", scratch_path("a.vec"), "--json", json, "--choices",
                                 scratch_write("chip.choices", "overflow at-once\n"));
    ASSERT_CONTAINS(outcome.out, "the subaddress counter is 1, since the RAM was filled");
    cr_assert_str_eq(reported("runs/0/transfers/1/acks"), "AAN");
}

Test(explain, a_capture_keeps_its_own_acks_and_times) {
    const char *capture = write_capture(100, "S011100000010000001P");
    outcome_t outcome = LCDCOSIM("explain", capture, "--json", scratch_path("a.json"));
    ASSERT_STATUS(outcome, 0);
    ASSERT_CONTAINS(outcome.out, "0.106 ms  START");
    ASSERT_CONTAINS(outcome.out, "WARNING reset.state");
    ASSERT_CONTAINS(outcome.out, "WARNING captured-ack");
    cr_assert_str_eq(reported("runs/0/transfers/0/acks"), "AN");
    ASSERT_LACKS(LCDCOSIM("explain", write_capture(2000, "S011100000010000000P")).out, "WARNING");
}

Test(explain, a_capture_of_another_bus_is_bad_input_but_still_listed) {
    const char *capture = write_capture(2000, "S101000000000000010P");
    ASSERT_REFUSED(LCDCOSIM("explain", capture, "--json", scratch_path("a.json"), "--to-vector",
                            scratch_path("b.vec")),
                   "50h");
    cr_assert_str_eq(reported("runs/0/transfers/0/acks"), "AA");
    cr_assert_not(file_exists(scratch_path("b.vec")));
    const char *setup = scratch_write("setup.vec", "write 38 40\n");
    ASSERT_REFUSED(LCDCOSIM("explain", capture, "--setup", setup), "addresses seen: 50h");
}

Test(explain, frames_of_the_internal_clock_pass_at_its_typical_rate) {
    /* 1 ms from power-on, and 1850 periods at 1850 Hz (PCF85162 rev. 5, Table 20). */
    outcome_t outcome = explain("PCF85162", "clock internal\nwait 1850 clocks\nwrite 38 40\n");
    ASSERT_CONTAINS(outcome.out, "1000.999 ms  START");
}

Test(explain, a_saved_vector_gives_the_same_transfers_and_ram) {
    const char *first =
        scratch_write("first.vec", "write 38 c9 00 a5 no-stop\nread 50 2\nwait 3 s\n"
                                   "write 38 08 no-stop\nbits 110\nstop\n"
                                   "write 38 10 3c\nread 38 1\n");
    ASSERT_STATUS(LCDCOSIM("explain", first, "--json", scratch_path("first.json"), "--to-vector",
                           scratch_path("saved.vec")),
                  0);
    ASSERT_CONTAINS(file_text(scratch_path("saved.vec")), "bits 110\n");
    explain("PCF85162", file_text(scratch_path("saved.vec")));
    const json_t *before = file_json(scratch_path("first.json"));
    const json_t *after = file_json(scratch_path("a.json"));
    cr_assert(json_equal(json_at(before, "runs/0/transfers"), json_at(after, "runs/0/transfers")));
    cr_assert(json_equal(json_at(before, "runs/0/devices"), json_at(after, "runs/0/devices")));
}
