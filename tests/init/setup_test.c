/* A correct design passes as it stands in its project, and a mistake in the set-up is named. */
#include "harness/base/memory.h"
#include "tests/init/tops.h"

#define VENDOR "rtl/*.v tests/init/vendor/*.v"
#define TABLE "--top vendor_top -D TABLE=\"identity.txt\""
#define FILL "send pointer 0, data 1e a5 3c 77\nwait 100 us\n"

static outcome_t run_exact(const char *vector, uint32_t mutant, const char *options) {
    return run_script(vector, mutant, scratch_keep(memory_format("--profile exact %s", options)));
}

static void assert_start_matters(const char *options) {
    outcome_t outcome = run_exact(FILL, 1, options);
    ASSERT_STATUS(outcome, 1);
    ASSERT_CONTAINS(outcome.out, "it passes with --initial zero");
    ASSERT_STATUS(run_exact(FILL, 1, scratch_keep(memory_format("%s --initial zero", options))), 0);
}

Test(setup, a_vendors_top_passes_under_verilator_with_any_seed) {
    ASSERT_STATUS(init_top(VENDOR, TABLE), 0);
    for (uint32_t seed = 1; seed <= 8; seed++) {
        const char *options =
            scratch_keep(memory_format("--ram-memory dut.by_row --seed %u", seed));
        ASSERT_STATUS(run_exact(FILL, 0, options), 0);
    }
    assert_start_matters("--ram-memory dut.by_row");
}

Test(setup, and_under_icarus_in_a_cascade_too) {
    ASSERT_STATUS(init_top(VENDOR, TABLE), 0);
    ASSERT_STATUS(run_exact("devices 0:0 0:1\n" FILL, 0, "--sim icarus --ram-memory dut.flat"), 0);
    ASSERT_STATUS(run_exact(FILL, 0, "--sim icarus --ram-memory dut.flat --ram-layout rows"), 1);
    ASSERT_STATUS(run_exact(FILL, 0, "--sim icarus --ram-memory dut.by_row --ram-layout rows"), 0);
    ASSERT_REFUSED(run_exact(FILL, 0, "--sim icarus --ram-memory dut.pairs"), "'dut.pairs' has");
    assert_start_matters("--sim icarus");
}

Test(setup, a_missing_data_file_is_bad_input) {
    ASSERT_STATUS(init_top(VENDOR, "--top vendor_top -D TABLE=\"absent.txt\""), 0);
    static const char *const ways[] = {"--sim icarus", "--sim verilator"};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        outcome_t outcome = run_exact(FILL, 0, ways[i]);
        ASSERT_STATUS(outcome, 2);
        ASSERT_CONTAINS(scratch_keep(memory_format("%s%s", outcome.out, outcome.err)),
                        "absent.txt: a $readmem file is neither");
    }
}

#define SOCKET_PORTS                                                                               \
    "input wire clk, rst_n, scl, sda, sa0, osc, ff, clk_in, sync_in, input wire [2:0] a,\n"        \
    "output wire sda_pull, clk_out, sync_pull, half_bias, output wire [7:0] bp,\n"                 \
    "output wire [63:0] s"
#define IDLE_PINS "assign {clk_out, sync_pull, half_bias} = 0;\nassign {s, bp} = ~72'd0;\n"

static outcome_t run_socket(const char *text, const char *vector, const char *simulator) {
    return LCDCOSIM_IN_SCRATCH("run", "--profile=exact", "--sim", simulator, "--rtl",
                               scratch_write("socket.v", text), "--",
                               scratch_write("a.vec", vector));
}

Test(setup, plain_verilog_sees_an_initial_value_as_an_event) {
    outcome_t outcome = run_socket(
        "module socket (" SOCKET_PORTS ", input wire spare, output wire led);\n"
        "reg idle = 1'b0, pull;\nalways @* pull = idle;\nassign sda_pull = pull;\n" IDLE_PINS
        "endmodule\n",
        "write 20 00\n", "icarus");
    ASSERT_STATUS(outcome, 0);
    ASSERT_CONTAINS(outcome.err, "tied off: spare\n");
    ASSERT_CONTAINS(outcome.err, "left open: led\n");
}

Test(setup, a_failure_beside_a_combinational_loop_points_to_icarus) {
    const char *design = "module socket (" SOCKET_PORTS ");\nwire held, pulse;\n"
                         "assign pulse = held ^ sda;\nassign held = scl && !pulse ? held : sda;\n"
                         "assign sda_pull = pulse && !scl;\n" IDLE_PINS "endmodule\n";
    outcome_t outcome = run_socket(design, "write 38 00\n", "verilator");
    ASSERT_STATUS(outcome, 1);
    ASSERT_CONTAINS(outcome.err, "try --sim icarus");
    ASSERT_LACKS(run_socket(design, "wait 1 us\n", "verilator").err, "icarus");
}

Test(setup, a_component_with_no_entity_is_bad_input) {
    scratch_write("top.vhd", "entity top is end;\narchitecture a of top is\n"
                             "component pll end component;\nbegin\nu : pll;\nend;\n");
    ASSERT_REFUSED(init_top("", "--sim ghdl --rtl top.vhd --top top"), "\"pll\" is not bound");
    ASSERT_REFUSED(LCDCOSIM("run", "--sim=ghdl", "--initial=zero"), "give them initial values");
}
