#include <unistd.h>

#include "harness/base/memory.h"
#include "harness/base/strlist.h"
#include "harness/report/report.h"
#include "tests/support/command.h"

enum { DEBUG_STAGES = 150 };

#define SOCKET "my rtl; log #1/socket.sv"
#define MUTATE(...)                                                                                \
    LCDCOSIM_IN_SCRATCH("mutate", "--rtl", SOCKET, "-f", "core.f", "-G", "HZ=7000000", "-D",       \
                        "DEBUG=debug", "--clock-hz", "7000000", "--quick", "--fast-clk",           \
                        "--count", "14", __VA_ARGS__)

/* The core as a user's design, with much logic behind an output that the bench does not read. */
static void write_design(void) {
    strlist_t lines = {0};
    strlist_add(&lines,
                "module socket #(parameter HZ = 0) (\n"
                "  input clk, rst_n, scl, sda, sa0, osc, ff, clk_in, sync_in, input [2:0] a,\n"
                "  output sda_pull, clk_out, sync_pull, half_bias, `DEBUG,\n"
                "  output [7:0] bp, output [63:0] s, output [127:0] ram);\n"
                "  lcdcosim_socket #(.CLOCK_HZ(HZ)) core (.*);\n"
                "  wire stage0 = sda;");
    for (int stage = 0; stage < DEBUG_STAGES; stage++) {
        strlist_add(&lines, "  wire stage%d = stage%d %c scl;", stage + 1, stage,
                    "^&^|"[stage % 4]);
    }
    strlist_add(&lines, "  assign debug = stage%d;\nendmodule\n", DEBUG_STAGES);
    scratch_write(SOCKET, scratch_keep(strlist_join(&lines, "\n")));
    strlist_free(&lines);
    cr_assert_eq(symlink(checkout_path("rtl"), scratch_path("rtl")), 0);
    scratch_write("core.f", "-y rtl\n");
}

/* The `skip`th mutant, from 0, that has this text at this path. */
static const json_t *find_mutant(const json_t *report, const char *path, const char *text,
                                 size_t skip) {
    const json_t *runs = json_object_get(report, "runs");
    for (size_t i = 0; i < json_array_size(runs); i++) {
        if (strcmp(json_text_at(json_array_get(runs, i), path), text) == 0 && skip-- == 0) {
            return json_object_get(json_array_get(runs, i), "mutation");
        }
    }
    cr_assert_fail("too few mutants have %s %s", path, text);
    return NULL;
}

static const json_t *judge_in_shards(void) {
    outcome_t first = MUTATE("--shard", "1/2", "--json", "1.json");
    cr_assert_leq(first.status, 1, "%s", first.err);
    ASSERT_CONTAINS(first.out, " of 7 mutants caught or explained");
    cr_assert_leq(MUTATE("--shard", "2/2", "--json", "2.json").status, 1);
    ASSERT_REFUSED(LCDCOSIM_IN_SCRATCH("merge", "1.json"), "shard 2/2 is missing");
    ASSERT_REFUSED(LCDCOSIM_IN_SCRATCH("merge", "1.json", "2.json", "--html", "a.html"), "only");
    outcome_t merged = LCDCOSIM_IN_SCRATCH("merge", "2.json", "1.json", "--json", "all.json");
    ASSERT_CONTAINS(merged.out, " of 14 mutants caught or explained");
    const json_t *report = file_json(scratch_path("all.json"));
    cr_assert_str_eq(json_text_at(report, "runs/13/file"), "mutant 14");
    return report;
}

static int number_of(const json_t *mutation) {
    return (int)report_number(mutation, "number");
}

Test(command, catches_proves_and_holds_the_rest_to_their_reasons) {
    write_design();
    const json_t *report = judge_in_shards();
    const json_t *caught = find_mutant(report, "outcomes/datasheet/outcome", "caught", 0);
    const json_t *listed = find_mutant(report, "mutation/file", SOCKET, 0);
    const json_t *unlisted = find_mutant(report, "mutation/file", SOCKET, 1);
    cr_assert_not_null(find_mutant(report, "explanation/kind", "proved", 1));
    cr_assert_gt(report_number(unlisted, "line"), 6);

    scratch_write("a.reasons", scratch_keep(memory_format("legal: no pin shows it\n%s\n%s\n",
                                                          report_text(caught, "key"),
                                                          report_text(listed, "key"))));
    const char *only = scratch_keep(
        memory_format("%d,%d,%d", number_of(caught), number_of(listed), number_of(unlisted)));
    outcome_t outcome = MUTATE("--only", only, "--proof-time", "0", "--reasons", "a.reasons");
    ASSERT_STATUS(outcome, 1);
    ASSERT_CONTAINS(outcome.out,
                    scratch_keep(memory_format("REFUTED mutant %d ", number_of(caught))));
    ASSERT_CONTAINS(outcome.out,
                    scratch_keep(memory_format("legal mutant %d ", number_of(listed))));
    ASSERT_CONTAINS(outcome.out,
                    scratch_keep(memory_format("SURVIVED mutant %d %s  " SOCKET ":",
                                               number_of(unlisted), report_text(unlisted, "key"))));
    ASSERT_CONTAINS(outcome.out, "1 of 3 mutants caught or explained");
}

Test(command, a_design_that_fails_is_not_mutated) {
    write_design();
    outcome_t outcome = MUTATE("--clock-hz", "21000000", "--only", "1");
    ASSERT_STATUS(outcome, 1);
    ASSERT_CONTAINS(outcome.err, "the unmutated netlist breaks");
}

Test(command, bad_usage) {
    ASSERT_REFUSED(LCDCOSIM("mutate", "a.vec"), "mutate takes no file");
    ASSERT_REFUSED(LCDCOSIM("mutate", "--count", "9", "--only", "3,10"), "from 1 to 9");
    ASSERT_REFUSED(LCDCOSIM("mutate", "--only", "3;4"), "--only: '3;4'");
    ASSERT_REFUSED(LCDCOSIM("mutate", "--reasons", "gone"), "gone: cannot read");
}
