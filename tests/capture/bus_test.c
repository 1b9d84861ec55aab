/* What is done to the recorded bus on its way to the bench. */
#include "harness/capture/decoded.h"
#include "tests/capture/bus.h"

static const char *vcd_of(const char *script) {
    return save_vcd(record(script), "bus.vcd");
}

/* The recording in ns, with `extra` after the change at `us`. */
static const char *vcd_with(const char *script, uint64_t us, const char *extra) {
    const char *text = file_text(
        save_changes(record(script), "bus.vcd", VCD_HEADER("1 ns"), "#%.0f %dc %dd\n", 1e-3));
    const char *line = strstr(text, TEXT("#%lu000 ", us));
    cr_assert_not_null(line);
    line = strchr(line, '\n') + 1;
    return scratch_write("bus.vcd", TEXT("%.*s%s\n%s", (int)(line - text), text, extra, line));
}

Test(acks, only_those_of_the_board_are_taken_out) {
    const char *path = vcd_of("S 70+ c8+ 01- P S 72+ 00+ S a1+ 70+ 70- P");
    ASSERT_SCRIPT(REPLAY(path), "S 70-+ c8-+ 01-- P S 72+ 00+ S a1+ 70+ 70- P");
    ASSERT_SCRIPT(replay_with(path, (capture_options_t){0}, "1:0"),
                  "S 70+ c8+ 01- P S 72-+ 00-+ S a1+ 70+ 70- P");
}

Test(acks, no_pulse_is_left_behind) {
    /* START 1, address 2, release 1; none in ff or its ACK; 2 for STOP. */
    cr_assert_eq(REPLAY(vcd_of("S 70+ ff+ P")).sda_edges, 6);
}

Test(acks, a_line_that_stays_low_throughout_is_released_and_taken_again) {
    replay_t replay = REPLAY(vcd_of("S 0 1 1 1 0 0 0 0 0  0 0 0 0 0 0 0 0 0 P"));
    ASSERT_SCRIPT(replay, "S 70-+ 00-+ P");
    cr_assert_geq(replay.least_setup_ns, 3000);
}

Test(acks, every_neighbouring_bit_and_condition_survives) {
    static const char *const bytes[] = {"00", "01", "80", "ff"};
    for (size_t i = 0; i < 16; i++) {
        const char *one = bytes[i / 4];
        const char *two = bytes[i % 4];
        ASSERT_SCRIPT(REPLAY(vcd_of(TEXT("S 70+ %s+ %s+ S 70+ %s+ P", one, two, one))),
                      TEXT("S 70-+ %s-+ %s-+ S 70-+ %s-+ P", one, two, one));
    }
}

Test(acks, a_stop_in_the_ack_clock_is_the_controllers) {
    ASSERT_SCRIPT(REPLAY(vcd_of("S 0 1 1 1 0 0 0 0 P S 70+ P")), "S 70+ P S 70-+ P");
}

Test(acks, a_target_that_answers_reads_stays_on_the_bus) {
    replay_t replay = REPLAY(vcd_of("S 70+ c8+ S 71+ 5a+ 00- P S 71- P"));
    ASSERT_SCRIPT(replay, "S 70-+ c8-+ S 71++ 5a+ 00- P S 71-- P");
    cr_assert_str_eq(replay.warnings, "capture-other-target ");
}

Test(timing, stretched_clocks_and_gaps_are_kept) {
    const recording_t *recording = record("S a1+ ~25000 33- P ~900000 S 70+ c8+ P");
    replay_t replay = REPLAY(save_vcd(recording, "bus.vcd"), .verbatim = true);
    ASSERT_SCRIPT(replay, "S a1+ 33- P S 70-+ c8-+ P");
    cr_assert_eq(replay.ns, recording->changes[recording->change_count - 1].us * 1000);
    cr_assert_eq(replay.last_start_ns, (int64_t)recording->rows[4].us * 1000);
    /* 96 periods of CLK at 2400 Hz. */
    cr_assert_eq(REPLAY(scratch_path("bus.vcd")).ns, replay.ns + 40000000);
}

Test(timing, hours_of_idle_bus_are_cut_unless_kept) {
    const char *path = vcd_of("S 70+ c8+ P ~7200000000 S 70+ 00+ P");
    replay_t replay = REPLAY(path);
    cr_assert_str_eq(replay.warnings, "capture-idle ");
    cr_assert_eq(replay.ns / 100000000, 10);
    cr_assert_eq(replay.last_start_ns / 1000000000, 7200);
    cr_assert_eq(REPLAY(path, .max_idle_ns = 5000000).ns / 1000000, 45);
    replay = REPLAY(path, .max_idle_ns = CAPTURE_KEEP_IDLE);
    cr_assert_eq(replay.ns / 1000000000, 7200);
    cr_assert_str_empty(replay.warnings);
}

Test(timing, many_short_gaps_are_cut_too) {
    const char *script = "S 70+ c8+ P";
    for (size_t i = 0; i < 100; i++) {
        script = TEXT("%s ~90000 S 70+ P", script);
    }
    cr_assert_eq(REPLAY(vcd_of(script)).ns / 100000000, 10);
}

Test(timing, a_capture_of_another_bus_is_hurried_through) {
    cr_assert_lt(REPLAY(vcd_of("S a0+ P ~3000000 S a0+ P")).ns, 300000);
}

Test(edges, sda_moves_while_scl_is_low_when_both_share_a_sample) {
    /* START with SCL's fall; 70 and c8 with SDA moving at each rise, then at each fall. */
    const char *rows = "logic,logic\n1,1\n1,0\n1,1\n0,0\n";
    for (const char *bit = "011100000"; *bit != '\0'; bit++) {
        rows = TEXT("%s1,%c\n0,%c\n", rows, *bit, bit[1] != '\0' ? *bit : '1');
    }
    for (const char *bit = "1100100000"; bit[1] != '\0'; bit++) {
        rows = TEXT("%s1,%c\n0,%c\n", rows, *bit, bit[1]);
    }
    replay_t replay = REPLAY(scratch_write("a.csv", TEXT("%s1,0\n1,1\n", rows)), .scl = "0");
    ASSERT_SCRIPT(replay, "S P S 70-+ c8-+ P");
    cr_assert_geq(replay.least_setup_ns, LCD_DATA_SETUP_NS);
    cr_assert_str_eq(replay.warnings, "capture-rate ");
}

Test(edges, spikes_are_played_but_not_decoded) {
    replay_t replay =
        REPLAY(vcd_with("S 70+ c8+ P", 45, "#46000 0c #46050 1c #47000 0d #47020 1d"));
    ASSERT_SCRIPT(replay, "S 70-+ c8-+ P");
    cr_assert_eq(replay.spikes, 2);
    cr_assert_str_empty(replay.warnings);
}

Test(edges, a_spike_in_the_ack_goes_with_it) {
    replay_t replay = REPLAY(vcd_with("S 70+ c8+ P", 115, "#116000 1d #116040 0d"));
    ASSERT_SCRIPT(replay, "S 70-+ c8-+ P");
    cr_assert_eq(replay.spikes, 0);
}

Test(edges, glitches_are_left_out_with_a_warning) {
    replay_t replay = REPLAY(vcd_with("S 70+ c8+ P", 45, "#46000 0c #46083 1c"));
    ASSERT_SCRIPT(replay, "S 70-+ c8-+ P");
    cr_assert_str_eq(replay.warnings, "capture-glitch ");
}

Test(edges, data_that_seems_to_move_just_before_scl_falls_is_no_stop) {
    replay_t replay = REPLAY(vcd_with("S 70+ c8+ P", 35, "#39920 1d"));
    ASSERT_SCRIPT(replay, "S 70-+ c8-+ P");
    cr_assert_str_eq(replay.warnings, "capture-skew ");
}

Test(ends, a_transfer_without_its_start_is_left_out) {
    replay_t replay = REPLAY(vcd_of("0 70+ 55+ P S 70+ c8+ P"));
    ASSERT_SCRIPT(replay, "S 70-+ c8-+ P");
    cr_assert_str_eq(replay.warnings, "capture-start capture-power-on ");
}

Test(ends, a_transfer_without_its_stop_is_played_as_it_is) {
    replay_t replay = REPLAY(vcd_of("S 70+ c8+"));
    ASSERT_SCRIPT(replay, "S 70-+ c8-+");
    cr_assert_str_eq(replay.warnings, "capture-end ");
}

Test(ends, the_file_is_read_once_with_a_shelf) {
    capture_cache_t *cache = capture_cache_new();
    const char *path = vcd_of("S 70+ c8+ P");
    ASSERT_SCRIPT(replay_with(path, (capture_options_t){.cache = cache}, "0:0"), "S 70-+ c8-+ P");
    remove(path);
    ASSERT_SCRIPT(replay_with(path, (capture_options_t){.cache = cache}, "0:0"), "S 70-+ c8-+ P");
    capture_cache_free(cache);
}
