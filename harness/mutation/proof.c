#include "harness/mutation/proof.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "harness/base/memory.h"
#include "harness/base/paths.h"
#include "harness/mutation/yosys.h"
#include "harness/report/report.h"
#include "harness/sim/tool.h"

/* The bench's reset lasts 20 us. A longer count would only make the proof deeper. */
enum { RESETS_PER_SECOND = 50000, MAX_RESET_CLOCKS = 32 };

static bool is_strap(const char *name) {
    return strcmp(name, "sa0") == 0 || strcmp(name, "a") == 0 || strcmp(name, "osc") == 0 ||
           strcmp(name, "ff") == 0;
}

static bool is_watched(const netlist_t *netlist, const char *name) {
    static const char *const pins[] = {"sda_pull", "clk_out", "sync_pull", "bp", "s", "half_bias"};
    bool watched = strcmp(name, "ram") == 0 && !netlist->options->hide_ram;
    for (size_t i = 0; i < COUNT_OF(pins); i++) {
        watched |= strcmp(name, pins[i]) == 0;
    }
    return watched;
}

static void add_port(const netlist_t *netlist, const char *name, const json_t *port,
                     strlist_t *head, strlist_t *body) {
    size_t top_bit = json_array_size(json_object_get(port, "bits")) - 1;
    if (is_strap(name)) {
        strlist_add(body, "  reg [%zu:0] %s; always @(posedge clk) %s <= %s;", top_bit, name, name,
                    name);
    } else if (is_watched(netlist, name)) {
        strlist_add(head, "  output wire [%zu:0] seen_%s,", top_bit, name);
        strlist_add(body, "  wire [%zu:0] %s; assign seen_%s = rst_n ? %s : 0;", top_bit, name,
                    name, name);
    } else if (!report_is(port, "direction", "input")) {
        strlist_add(body, "  wire [%zu:0] \\%s ;", top_bit, name);
    } else if (strcmp(name, "rst_n") != 0) {
        strlist_add(head, "  input wire [%zu:0] \\%s ,", top_bit, name);
    }
}

static bool save_bench(const netlist_t *netlist, uint32_t reset_clocks, error_info_t *error) {
    strlist_t head = {0};
    strlist_t body = {0};
    const char *name;
    json_t *port;
    strlist_add(&head, "module lcdcosim_proof (");
    json_object_foreach(netlist_ports(netlist), name, port) {
        add_port(netlist, name, port, &head, &body);
    }
    strlist_add(&head, "  input wire lcdcosim_release, input wire [%d:0] mutant);",
                NETLIST_MUTANT_BITS - 1);
    strlist_add(&head, "  reg rst_n = 0; reg [5:0] lcdcosim_clocks = 1;");
    strlist_add(&head, "  always @(posedge clk)");
    strlist_add(&head, "    if (lcdcosim_clocks != %u) lcdcosim_clocks <= lcdcosim_clocks + 1;",
                reset_clocks);
    strlist_add(&head, "    else if (lcdcosim_release) rst_n <= 1;");
    strlist_extend(&head, "", &body);
    strlist_add(&head, "  " NETLIST_TOP " netlist (.*);");
    strlist_add(&head, "endmodule");
    bool saved = strlist_save(&head, netlist->folder, "proof.sv", error);
    strlist_free(&body);
    strlist_free(&head);
    return saved;
}

bool proof_prepare(const netlist_t *netlist, const strlist_t *mutations) {
    uint32_t reset_clocks = netlist->options->system_hz / RESETS_PER_SECOND;
    reset_clocks = reset_clocks < MAX_RESET_CLOCKS ? reset_clocks : MAX_RESET_CLOCKS;
    strlist_t script = {0};
    netlist_load(&script);
    strlist_extend(&script, "", mutations);
    strlist_add(&script, "read_verilog -sv proof.sv; hierarchy -top lcdcosim_proof");
    strlist_add(&script, "proc -noopt; flatten; memory_collect; memory_map");
    strlist_add(&script, "select -assert-none t:$*latch* t:$sr");
    strlist_add(&script, "async2sync; dffunmap; opt_clean; techmap; setundef -zero -undriven");
    strlist_add(&script, "opt_expr -keepdc; opt_clean; aigmap");
    strlist_add(&script, "select -assert-none t:$_*FF* w:clk %%a %%co:+$_DFF_P_[C] %%d");
    /* -zinit makes each register's first value an input, which a miter then shares. */
    strlist_add(&script, "write_aiger -zinit -symbols proof.aig");
    error_info_t unfit = {0};
    /* A memory that the bench reads is no output, so the proof would overlook it. */
    bool prepared = reset_clocks > 0 && netlist->options->ram_memory == NULL &&
                    save_bench(netlist, reset_clocks, &unfit) &&
                    yosys_run(&script, netlist->folder, &unfit);
    strlist_free(&script);
    return prepared;
}

static void add_circuit(strlist_t *script, uint32_t mutant) {
    strlist_add(script, "read_aiger ../proof.aig; logic");
    for (uint32_t bit = 0; bit < NETLIST_MUTANT_BITS; bit++) {
        strlist_add(script, "cof mutant[%u] %u", bit, mutant >> bit & 1);
    }
    strlist_add(script, "strash; write_aiger %u.aig", mutant);
}

bool proof_holds(const netlist_t *netlist, uint32_t mutant, uint32_t seconds) {
    char *folder = memory_format("%s/proof-%u", netlist->folder, mutant);
    strlist_t script = {0};
    strlist_t command = {0};
    strlist_t log = {0};
    add_circuit(&script, 0);
    add_circuit(&script, mutant);
    /* Without -a, newer releases of ABC call an output that is already constant undecided. */
    strlist_add(&script, "miter -n 0.aig %u.aig; &get; &lcorr; &scorr; &put; pdr -a", mutant);
    strlist_split(&command, "yosys-abc -s -f proof.abc");
    error_info_t error = {0};
    /* ABC inherits this limit on CPU time. Its own time limits are not obeyed by every step. */
    bool ended =
        setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds}) == 0 &&
        paths_make_folder(folder, &error) && strlist_save(&script, folder, "proof.abc", &error) &&
        tool_run_all(&command, 1, folder, &error) && strlist_add_lines(&log, folder, "job0.log");
    bool holds = false;
    for (size_t i = 0; ended && i < log.count; i++) {
        holds |= strstr(log.items[i], "All = 1. Proved = 1.") != NULL;
    }
    paths_remove_tree(folder);
    strlist_free(&log);
    strlist_free(&command);
    strlist_free(&script);
    free(folder);
    return holds;
}
