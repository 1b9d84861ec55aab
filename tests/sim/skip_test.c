/* Skipping clocks at rest changes nothing that can be seen, whatever the design. */
#include <inttypes.h>
#include <stdio.h>

#include "harness/sim/runtime/clock.h"
#include "tests/sim/rig.h"

TestSuite(skip, .init = rig_set_deadline);

/* The values of `mutant` in designs/restless.sv that are named here. */
enum {
    STILL = 0,
    DIVIDER = 1,
    FALLING = 4,
    HALF_PERIOD = 5,
    LATE_GLITCH = 12,
    SAMPLED = 13,
    UNSETTLED = 27
};

enum { EVENTS = 24, FIRST_EVENT_NS = 400000, LONGEST_GAP_NS = 1 << 18, STRAPS = SIM_OSC };

typedef struct {
    const char *history; /* each change of the outputs, what was printed, and why it stopped */
    double evaluated;    /* as a share of the clocks */
    const char *why_awake;
} trace_t;

static sim_options_t restless(way_t way) {
    static const char *sources[] = {"tests/sim/designs/restless.sv"};
    sim_options_t options = rig_options(way);
    options.sources.items = sources;
    options.ram_memory = "memory";
    return options;
}

static void record(FILE *history, const rig_t *rig) {
    for (uint32_t device = 0; device < RIG_DEVICES; device++) {
        const sim_ports_t *ports = &rig->outputs[device].value;
        if (rig->progress.changed >> device & 1) {
            fprintf(history, "%" PRIu64 " ns, %u: %x %x %" PRIx64 " %" PRIx64 "\n",
                    rig->progress.now_ns, device, ports->flags, ports->bp, ports->s[0],
                    ports->ram[0]);
        }
    }
}

static bool run_until(rig_t *rig, uint64_t until_ns, FILE *history) {
    error_info_t error = {0};
    while (rig->progress.now_ns < until_ns) {
        if (!sim_advance(rig->sim, until_ns, &rig->progress, &error)) {
            fputs(error.message, history);
            return false;
        }
        record(history, rig);
    }
    return true;
}

/* After a long silence, SCL, SDA and CLK move on one device after another, at gaps of any length.
 */
static trace_t trace(sim_options_t options, sim_start_t start, uint64_t silence_ns) {
    start.log_path = scratch_write("design.log", "");
    rig_t rig = rig_open_strapped(options, start, STRAPS);
    char *text = NULL;
    size_t size = 0;
    FILE *history = open_memstream(&text, &size);
    uint64_t random = 1;
    uint64_t until_ns = silence_ns;
    for (uint32_t event = 0; event < EVENTS && run_until(&rig, until_ns, history); event++) {
        static const sim_inputs_t pins[] = {SIM_SCL, SIM_SDA, SIM_SCL, SIM_CLK_IN, SIM_SCL};
        uint32_t device = event % (start.device_count > 0 ? start.device_count : 1);
        rig_set(&rig, device, rig.inputs[device] ^ pins[event % COUNT_OF(pins)]);
        record(history, &rig);
        random = random * 6364136223846793005U + 1442695040888963407U;
        until_ns += 1 + (random >> 32) % (LONGEST_GAP_NS >> (event % 3 == 1 ? 9 : 0));
    }
    double clocks = (double)sim_clocks_until(rig.progress.now_ns, options.system_hz);
    trace_t result = {.evaluated = 1 - (double)sim_clocks_skipped(rig.sim) / clocks};
    sim_close(rig.sim);
    char *why = sim_why_awake(rig.design);
    result.why_awake = why != NULL ? scratch_keep(why) : "";
    sim_design_free(rig.design);
    fputs(file_text(start.log_path), history);
    fclose(history);
    result.history = scratch_keep(text);
    return result;
}

/* Returns the trace with skipping, which must be that without. */
static trace_t trace_both_ways(sim_options_t options, sim_start_t start, uint64_t silence_ns) {
    trace_t skipping = trace(options, start, silence_ns);
    options.no_skip = true;
    trace_t every = trace(options, start, silence_ns);
    cr_assert(every.evaluated == 1 && every.why_awake[0] == '\0');
    cr_assert(strcmp(skipping.history, every.history) == 0, "mutant %u:\n%.900s\nis not\n%.900s",
              start.mutant, skipping.history, every.history);
    return skipping;
}

static trace_t trace_mutant(way_t way, uint32_t devices, uint32_t mutant) {
    sim_start_t start = {.device_count = devices, .mutant = mutant, .fixed_straps = true};
    return trace_both_ways(restless(way), start, FIRST_EVENT_NS);
}

Test(skip, a_design_rests_if_it_repeats_or_only_unobserved_state_runs) {
    for (uint32_t mutant = STILL; mutant <= FALLING; mutant++) {
        for (way_t way = WAY_DIRECT; way <= WAY_VPI; way++) {
            trace_t seen = trace_mutant(way, way == WAY_VPI ? 3 : 1, mutant);
            cr_expect_lt(seen.evaluated, 0.05, "mutant %u: %g", mutant, seen.evaluated);
            cr_expect_str_empty(seen.why_awake);
        }
    }
}

Test(skip, nothing_that_shows_is_missed) {
    trace_t still = trace_mutant(WAY_DIRECT, 1, STILL);
    for (uint32_t mutant = HALF_PERIOD; mutant <= UNSETTLED; mutant++) {
        cr_expect(mutant == LATE_GLITCH ||
                      strcmp(trace_mutant(WAY_DIRECT, 1, mutant).history, still.history) != 0,
                  "mutant %u shows nothing", mutant);
        trace_mutant(WAY_VPI, 2, mutant);
    }
}

/* Rising edge n comes at (n - 1/2) * 83 1/3 ns, and the reset covers 12 of them. */
Test(skip, a_glitch_after_a_million_idle_clocks_is_seen) {
    sim_start_t start = {.mutant = LATE_GLITCH, .fixed_straps = true};
    const char *history = trace(restless(WAY_DIRECT), start, 84000000).history;
    ASSERT_CONTAINS(history, "83334292 ns");
    ASSERT_CONTAINS(history, "83334375 ns");
}

Test(skip, the_register_that_keeps_a_design_awake_is_named) {
    ASSERT_CONTAINS(trace_mutant(WAY_DIRECT, 1, SAMPLED).why_awake, "because count keeps changing");
}

Test(skip, no_state_is_ignored_while_a_strap_may_move) {
    trace_t seen = trace(restless(WAY_DIRECT), (sim_start_t){.mutant = DIVIDER}, FIRST_EVENT_NS);
    cr_assert_gt(seen.evaluated, 0.99);

    sim_start_t start = {.mutant = DIVIDER, .fixed_straps = true};
    rig_t rig = rig_open_strapped(restless(WAY_DIRECT), start, STRAPS);
    rig_run(&rig, FIRST_EVENT_NS);
    error_info_t error = {0};
    cr_assert_not(sim_set(rig.sim, (sim_inputs_t[]){SIM_RST_N}, &rig.progress, &error));
    ASSERT_CONTAINS(error.message, "a strap moved");
    rig_close(&rig);
}

/* 50 MHz has a whole number of nanoseconds to an edge, and a prime has none for a second. */
Test(skip, the_clock_is_in_step_after_any_rest) {
    static const uint32_t rates[] = {50000000, 12000000, 499999993, 7};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        system_clock_t stepped = clock_start(rates[i]);
        for (uint32_t edge = 0; edge < 1000; edge++) {
            system_clock_t sought = stepped;
            clock_seek(&sought, stepped.next_ns - 1);
            cr_assert(memcmp(&sought, &stepped, sizeof sought) == 0);
            clock_pass_edge(&stepped);
        }
        clock_seek(&stepped, 9000 * NS_PER_S + 123456789);
        cr_assert_eq((stepped.edges + 1) / 2,
                     sim_clocks_until(9000 * NS_PER_S + 123456789, rates[i]));
    }
}

Test(skip, a_design_that_reads_the_time_is_not_skipped) {
    const char *body =
        "reg q; assign sda_pull = q;\nalways @(posedge clk) q <= $time / 100 == 3000;";
    trace_t seen = trace_both_ways(rig_socket(WAY_DIRECT, "time.v", body),
                                   (sim_start_t){.fixed_straps = true}, FIRST_EVENT_NS);
    ASSERT_CONTAINS(seen.history, "300042 ns");
    cr_assert_eq(seen.evaluated, 1);
    ASSERT_CONTAINS(seen.why_awake, "the design uses $time (time.v:3)");
}
