/* Every simulator and access path must show the same values at the same times. */
#include "tests/sim/rig.h"

TestSuite(run, .init = rig_set_deadline);

Test(run, an_input_reaches_an_output_with_no_time_passing) {
    for (way_t way = 0; way < WAY_COUNT; way++) {
        rig_t rig = rig_open(rig_options(way), (sim_start_t){0});
        cr_assert_eq(rig.outputs->value.flags, 0);
        rig_set(&rig, 0, SIM_RST_N | SIM_SDA | SIM_FF | SIM_OSC | 5 << SIM_A_SHIFT);
        cr_assert_eq(rig.outputs->value.flags, SIM_SDA_PULL | SIM_HALF_BIAS);
        cr_assert_eq(rig.outputs->value.s[0] & 0xff, 0x15, "the spare input is low");
        cr_assert_eq(rig.outputs->unknown.s[0] & 0xff, 0);
        cr_assert_eq(rig.progress.changed, 1);
        rig_set(&rig, 0, SIM_RST_N | SIM_CLK_IN);
        cr_assert_eq(rig.outputs->value.flags, SIM_CLK_OUT);
        cr_assert_eq(rig.outputs->unknown.flags, 0, "H and L are levels");
        rig_set(&rig, 0, SIM_RST_N | SIM_CLK_IN);
        cr_assert_eq(rig.progress.changed, 0);
        cr_assert_eq(rig.progress.now_ns, RIG_RELEASE_NS);
        rig_close(&rig);
    }
}

static uint64_t clocks(const rig_t *rig) {
    return sim_clocks_until(rig->progress.now_ns, 12000000);
}

/* At 12 MHz, rising edge n comes at (n - 1/2) * 83 1/3 ns, and the reset covers 12 of them. */
Test(run, advancing_stops_at_the_edge_that_changes_an_output) {
    for (way_t way = 0; way < WAY_COUNT; way++) {
        rig_t rig = rig_open(rig_options(way), (sim_start_t){0});
        rig_advance(&rig, 1291);
        cr_assert(rig.progress.now_ns == 1291 && clocks(&rig) == 15);
        cr_assert_eq(rig.progress.changed, 0);
        rig_advance(&rig, 1292);
        cr_assert(rig.progress.changed == 1 && clocks(&rig) == 16);
        cr_assert_eq(rig.outputs->value.bp, 1);
        rig_advance(&rig, UINT64_MAX);
        cr_assert(rig.progress.now_ns == 1625 && rig.outputs->value.bp == 2);
        rig_set(&rig, 0, SIM_RST_N | SIM_SYNC_IN);
        rig_advance(&rig, 9000);
        cr_assert_eq(rig.progress.now_ns, 1667, "the falling edge");
        cr_assert_eq(rig.outputs->value.flags, SIM_SYNC_PULL);
        rig_run(&rig, 1000000);
        cr_assert_eq(clocks(&rig), 12000);
        cr_assert_eq(rig.outputs->value.bp, (12000 - 12) / 4 % 256, "the clock does not drift");
        rig_close(&rig);
    }
}

Test(run, each_device_of_a_cascade_has_its_own_pins) {
    for (way_t way = 0; way < WAY_COUNT; way++) {
        rig_t rig = rig_open(rig_options(way), (sim_start_t){.device_count = 16, .mutant = 200});
        for (uint32_t device = 1; device < 16; device++) {
            rig_set(&rig, device,
                    SIM_RST_N | (device & 7) << SIM_A_SHIFT | (device >= 8 ? SIM_SA0 : 0));
            cr_assert_eq(rig.progress.changed, 1U << device);
        }
        rig_advance(&rig, 9000);
        cr_assert(rig.progress.changed == 0xffff && rig.progress.now_ns == 1292);
        for (uint32_t device = 0; device < 16; device++) {
            cr_assert_eq(rig.outputs[device].value.s[0] & 15, device);
            cr_assert_eq(rig.outputs[device].value.s[0] >> 48, 200);
        }
        rig_close(&rig);
    }
}

Test(run, x_and_z_are_unknown) {
    for (way_t way = WAY_ICARUS; way < WAY_COUNT; way++) {
        rig_t rig = rig_open(rig_options(way), (sim_start_t){.mutant = FLAW_FLOAT});
        cr_assert_eq(rig.outputs->unknown.flags, SIM_SDA_PULL);
        cr_assert_eq(rig.outputs->unknown.s[0], 0xffffffff00);
        cr_assert_eq(rig.outputs->value.s[0] & 0xffffffff00, 0);
        cr_assert(rig.outputs->unknown.ram[1] == UINT64_MAX && rig.outputs->unknown.ram[2] == 0);
        rig_close(&rig);
    }
}

static uint32_t power_on_state(way_t way, uint32_t seed) {
    rig_t rig = rig_open(rig_options(way), (sim_start_t){.seed = seed});
    uint32_t state = (uint32_t)(rig.outputs->value.s[0] >> 8);
    rig_close(&rig);
    return state;
}

Test(run, the_seed_decides_state_that_is_not_reset) {
    for (uint32_t seed = 0; seed < 4; seed++) {
        cr_assert_eq(power_on_state(WAY_DIRECT, seed), power_on_state(WAY_DIRECT, seed));
        cr_assert_eq(power_on_state(WAY_DIRECT, seed), power_on_state(WAY_VPI, seed));
        cr_assert_neq(power_on_state(WAY_DIRECT, seed), power_on_state(WAY_DIRECT, seed + 1));
    }
}

Test(run, a_design_that_stops_says_why_and_when) {
    static const char *const causes[][3] = {
        [FLAW_FINISH] = {"probe.v:41: the design called $finish", "$finish", "finished"},
        [FLAW_STOP] = {"probe.v:42: the design called $stop", "$stop", "stopped @"},
        [FLAW_FATAL] = {"out of range", "probe.v:43: ", "out of range"},
        [FLAW_ASSERT] = {"bad count", "bad count", "bad count"},
        [FLAW_LOOP] = {"does not settle", "does not settle", "does not settle"},
    };
    for (way_t way = 0; way < WAY_COUNT; way++) {
        for (flaw_t flaw = FLAW_FINISH; flaw <= FLAW_LOOP; flaw++) {
            rig_t rig = rig_open(rig_options(way), (sim_start_t){.mutant = flaw});
            error_info_t error = {0};
            while (sim_advance(rig.sim, 9000, &rig.progress, &error)) {
                cr_assert_lt(rig.progress.now_ns, 9000, "way %d, flaw %d", way, flaw);
            }
            cr_assert_eq(error.status, STATUS_SIMULATOR);
            ASSERT_CONTAINS(error.message, causes[flaw][way == WAY_DIRECT ? 0 : way - 1]);
            ASSERT_CONTAINS(error.message, flaw == FLAW_LOOP ? "at 1792 ns" : "at 1875 ns");
            cr_assert_not(sim_set(rig.sim, rig.inputs, &rig.progress, &error));
            rig_close(&rig);
        }
    }
}

Test(run, what_a_design_prints_goes_to_the_log) {
    for (way_t way = 0; way < WAY_COUNT; way++) {
        const char *log = scratch_write("design.log", "before\n");
        rig_t rig = rig_open(rig_options(way), (sim_start_t){.log_path = log});
        rig_run(&rig, 3000);
        rig_close(&rig);
        ASSERT_CONTAINS(file_text(log), "before\n");
        ASSERT_CONTAINS(file_text(log), "count is 10");
    }
}

Test(run, a_design_needs_no_system_clock) {
    for (way_t way = WAY_ICARUS; way < WAY_COUNT; way++) {
        sim_options_t options = rig_options(way);
        options.system_hz = 0;
        rig_t rig = rig_open(options, (sim_start_t){0});
        rig_advance(&rig, 3600000000000);
        cr_assert(rig.progress.now_ns == 3600000000000);
        rig_set(&rig, 0, SIM_RST_N | SIM_SA0);
        rig_set(&rig, 0, SIM_RST_N | SIM_SCL | SIM_SA0);
        cr_assert_eq(rig.outputs->value.ram[0], 8);
        rig_close(&rig);
    }
}

Test(run, the_bundled_core_is_set_for_its_part) {
    for (way_t way = WAY_DIRECT; way < WAY_GHDL; way++) {
        sim_options_t options = rig_options(way);
        options.sources.count = 0;
        options.part = lcd_part(LCD_PCA85133);
        rig_t rig = rig_open(options, (sim_start_t){0});
        const sim_facts_t *facts = sim_facts(rig.design);
        cr_assert_eq(facts->ram, SIM_RAM_PORT);
        cr_assert_eq(facts->access, way == WAY_DIRECT ? SIM_ACCESS_DIRECT : SIM_ACCESS_VPI);
        /* After power-on all 80 segments are at VLCD (PCA85133 rev. 3, 7.1). */
        cr_assert(rig.outputs->value.s[1] == UINT64_MAX && rig.outputs->value.s[2] == UINT32_MAX);
        rig_close(&rig);
    }
}
