/* The sampler sees the wires alone, so a plain vector serves as well as a random sequence. */
#include "harness/random/sampler.h"

#include "harness/base/memory.h"
#include "harness/cli/setup.h"
#include "tests/support/command.h"

static const char *bins_of(const char *vector, bool exact) {
    static sampler_t sampler;
    options_t options = options_default();
    session_t session;
    error_info_t error = {0};
    cr_assert(setup_session(&session, "run", &options, &error) && session_build(&session, &error),
              "%s", error.message);
    sampler_init(&sampler);
    session.settings.sampler = &sampler.sampler;
    if (!exact) {
        session.settings.context.choices = lcd_choices_held(&(lcd_choices_t){{0}});
    }
    run_result_t *run = run_input(&session.settings, &(stimulus_input_t){"a.vec", "a.vec", vector});
    cr_assert_eq(run->verdict, RUN_PASS);
    const char *bins = scratch_keep(memory_format("%s", run->bins));
    result_free(run);
    session_free(&session);
    return bins;
}

#define HAS(bins, coverpoint, mode) ((bins)[bin_of(coverpoint, mode, LCD_BIT_0)] == '1')

Test(sampler, measures_the_traffic_on_the_wires) {
    const char *bins = bins_of("bus fast hold 0 ns\nspikes sda 50 ns in high\nsend mode 1:3 off, "
                               "pointer 0, data ff no-stop\n"
                               "spikes off\nbits 101\nstop\nwrite 38\n",
                               true);
    cr_assert(HAS(bins, AT_PACE_FIRST + PACE_ZERO_HOLD, 0));
    cr_assert_not(HAS(bins, AT_PACE_FIRST + PACE_FAST, 0));
    cr_assert(HAS(bins, AT_SPIKES_FIRST + SPIKES_SDA_IN_HIGH - 1, 0));
    cr_assert_not(HAS(bins, AT_SPIKES_FIRST + SPIKES_SDA_IN_LOW - 1, 0));
    cr_assert(HAS(bins, AT_FIRST_COLUMN, LCD_MUX_3));
    cr_assert(HAS(bins, AT_STOP_IN_DATA, 0));
    cr_assert_not(HAS(bins, AT_STALL, 0));
}

Test(sampler, counts_the_display_only_after_a_frame_of_strict_checks) {
    const char *vector = "send mode 1:2 on, pointer 0, data 5a*8\nwait 38 clocks\n";
    cr_assert(HAS(bins_of(vector, true), AT_SHOWN, LCD_MUX_2));
    /* The same traffic, while the model still allows the frame to restart. */
    cr_assert_not(HAS(bins_of(vector, false), AT_SHOWN, LCD_MUX_2));
}
