#include "tests/sim/rig.h"

#include <unistd.h>

enum { DEADLINE_SECONDS = 600 };

void rig_set_deadline(void) {
    alarm(DEADLINE_SECONDS);
}

sim_options_t rig_options(way_t way) {
    static const char *verilog[] = {"tests/sim/designs/probe.v"};
    static const char *vhdl[] = {"tests/sim/designs/probe.vhd"};
    static const sim_kind_t kinds[] = {SIM_VERILATOR, SIM_VERILATOR, SIM_ICARUS, SIM_GHDL};
    return (sim_options_t){.kind = kinds[way],
                           .access = way == WAY_VPI ? SIM_ACCESS_VPI : SIM_ACCESS_AUTO,
                           .part = lcd_part(LCD_PCF85162),
                           .system_hz = 12000000,
                           .sources = {way == WAY_GHDL ? vhdl : verilog, 1},
                           .quiet = true};
}

const char *rig_socket_text(const char *name, const char *ports, const char *body) {
    return scratch_keep(
        memory_format("module %s (%s input rst_n, scl, sda, sa0, osc, ff, clk_in, sync_in, "
                      "input [2:0] a, output sda_pull, clk_out, sync_pull, half_bias, "
                      "output [7:0] bp, output [63:0] s);\n%s\nendmodule\n",
                      name, ports, body));
}

sim_options_t rig_socket(way_t way, const char *name, const char *body) {
    sim_options_t options = rig_options(way);
    const char **paths = memory_new(1, sizeof *paths);
    scratch_keep((char *)paths);
    paths[0] = scratch_write(name, rig_socket_text("socket", "input clk,", body));
    options.sources.items = paths;
    return options;
}

sim_design_t *rig_build(sim_options_t options) {
    error_info_t error = {0};
    sim_design_t *design = sim_build(&options, &error);
    cr_assert_not_null(design, "%s", error.message);
    return design;
}

const char *rig_refusal(sim_options_t options) {
    error_info_t error = {0};
    cr_assert_null(sim_build(&options, &error));
    cr_assert_eq(error.status, STATUS_BAD_INPUT, "%s", error.message);
    return scratch_keep(memory_format("%s", error.message));
}

rig_t rig_open(sim_options_t options, sim_start_t start) {
    return rig_open_strapped(options, start, 0);
}

rig_t rig_open_strapped(sim_options_t options, sim_start_t start, sim_inputs_t straps) {
    rig_t rig = {.design = rig_build(options)};
    start.device_count += start.device_count == 0;
    for (uint32_t device = 0; device < start.device_count; device++) {
        rig.inputs[device] = SIM_RST_N | straps;
    }
    error_info_t error = {0};
    rig.sim = sim_open(rig.design, &start, rig.inputs, &error);
    cr_assert_not_null(rig.sim, "%s", error.message);
    rig.outputs = sim_outputs(rig.sim);
    for (uint32_t device = 0; device < start.device_count; device++) {
        rig_set(&rig, device, straps);
    }
    rig_run(&rig, RIG_RELEASE_NS);
    for (uint32_t device = 0; device < start.device_count; device++) {
        rig_set(&rig, device, SIM_RST_N | straps);
    }
    return rig;
}

void rig_set(rig_t *rig, uint32_t device, sim_inputs_t inputs) {
    error_info_t error = {0};
    rig->inputs[device] = inputs;
    cr_assert(sim_set(rig->sim, rig->inputs, &rig->progress, &error), "%s", error.message);
}

void rig_advance(rig_t *rig, uint64_t until_ns) {
    error_info_t error = {0};
    cr_assert(sim_advance(rig->sim, until_ns, &rig->progress, &error), "%s", error.message);
}

void rig_run(rig_t *rig, uint64_t until_ns) {
    while (rig->progress.now_ns < until_ns) {
        rig_advance(rig, until_ns);
    }
}

void rig_close(rig_t *rig) {
    sim_close(rig->sim);
    sim_design_free(rig->design);
}
