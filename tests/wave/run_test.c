/* Waveforms of real runs. */
#include <inttypes.h>
#include <stdlib.h>

#include "harness/base/memory.h"
#include "tests/support/command.h"

Test(run, sigrok_decodes_the_transfers_that_were_sent) {
    scratch_write("a.vec", "write 38 c8 00 a5\n"
                           "bus fast hold 0 ns\n"
                           "write 39 5a no-stop\n"
                           "read 38 1\n"
                           "wait 1 frames\n");
    ASSERT_STATUS(LCDCOSIM_IN_SCRATCH("run", "a.vec", "--wave", "a.vcd"), 0);
    outcome_t decoded =
        PROGRAM("sigrok-cli", "-l", "1", "-i", scratch_path("a.vcd"), "-I", "vcd:compress=1000",
                "-P", "i2c:scl=scl:sda=sda", "-A", "i2c=addr-data");
    static const char *const events[] = {"Start",
                                         "Write",
                                         "Address write: 38",
                                         "ACK",
                                         "Data write: C8",
                                         "ACK",
                                         "Data write: 00",
                                         "ACK",
                                         "Data write: A5",
                                         "ACK",
                                         "Stop",
                                         "Start",
                                         "Write",
                                         "Address write: 39",
                                         "NACK",
                                         "Data write: 5A",
                                         "NACK",
                                         "Start repeat",
                                         "Read",
                                         "Address read: 38",
                                         "NACK",
                                         "Data read: FF",
                                         "NACK",
                                         "Stop"};
    const char *expected = "";
    for (size_t index = 0; index < COUNT_OF(events); index++) {
        expected = scratch_keep(memory_format("%si2c-1: %s\n", expected, events[index]));
    }
    cr_assert_str_eq(decoded.out, expected);
    cr_assert_str_empty(decoded.err);
    ASSERT_CONTAINS(file_text(scratch_path("a.vcd")), "mode-set");
}

Test(run, the_save_file_opens_on_the_failure_and_names_only_real_signals) {
    scratch_write("a.vec", "send mode 1:4 on, pointer 6, data ff\n"
                           "expect ram row 2 column 7 0\n");
    ASSERT_STATUS(LCDCOSIM_IN_SCRATCH("run", "a.vec", "--wave", "a.vcd", "--json", "a.json"), 1);
    int64_t time_ns =
        json_integer_value(json_at(file_json(scratch_path("a.json")), "runs/0/mismatch/time_ns"));
    const char *save = file_text(scratch_path("a.gtkw"));
    const char *wave = file_text(scratch_path("a.vcd"));
    ASSERT_CONTAINS(save, scratch_keep(memory_format(" %" PRId64 "\n", time_ns)));
    ASSERT_CONTAINS(save, "bench.device_0_0.design.ram_column7_row2\n");
    for (const char *name = save; (name = strstr(name, "bench.")) != NULL;) {
        const char *end = strchr(name, '\n');
        name = (const char *)memrchr(name, '.', (size_t)(end - name)) + 1;
        ASSERT_CONTAINS(wave, scratch_keep(memory_format(" %.*s $end", (int)(end - name), name)));
    }
}

/* Leaves PATH with a link to every program but GTKWave's converters. */
static void hide_converters(void) {
    static const char script[] =
        "mkdir \"$1\" && IFS=: && for folder in $PATH; do cp -sn \"$folder\"/* \"$1\"; done;"
        "rm \"$1/vcd2fst\" \"$1/fst2vcd\"";
    ASSERT_STATUS(PROGRAM("sh", "-c", script, "sh", scratch_path("bin")), 0);
    setenv("PATH", scratch_path("bin"), 1);
}

Test(run, without_gtkwave_it_writes_vcd_and_says_so) {
    hide_converters();
    scratch_write("a.vec", "send mode 1:4 on, pointer 6, data ff\nexpect ram row 2 column 7 0\n");
    outcome_t outcome = LCDCOSIM_IN_SCRATCH("run", "a.vec");
    ASSERT_STATUS(outcome, 1);
    ASSERT_CONTAINS(outcome.err, "writing .vcd in place of .fst");
    ASSERT_CONTAINS(outcome.out, "gtkwave waves/a.vcd waves/a.gtkw");

    ASSERT_STATUS(LCDCOSIM_IN_SCRATCH("run", "a.vec", "--wave", "b.fst"), 1);
    ASSERT_CONTAINS(file_text(scratch_path("b.vcd")), "$enddefinitions");
    cr_assert_not(file_exists(scratch_path("b.fst")));
    ASSERT_REFUSED(LCDCOSIM_IN_SCRATCH("run", "b.vcd", "--wave", "b.fst"), "b.vcd");
    ASSERT_LACKS(LCDCOSIM_IN_SCRATCH("run", "a.vec", "--wave", "c.vcd").err, "in place of");
}

Test(run, the_model_has_a_level_where_several_are_legal) {
    scratch_write("a.vec", "write 38 00 ff*16\nwrite 38 48\nwait 2 frames\n");
    ASSERT_STATUS(LCDCOSIM_IN_SCRATCH("run", "a.vec", "--wave", "a.vcd"), 0);
    const char *enabled = strstr(file_text(scratch_path("a.vcd")), "mode-set");
    cr_assert_not_null(enabled);
    ASSERT_CONTAINS(enabled, "\nsany ");
    ASSERT_LACKS(enabled, "\nrnan ");
}
